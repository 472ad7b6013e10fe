"""What its place in a rule file demands of a formula: a unit, a level, and what it may read."""

from dataclasses import dataclass
from typing import Literal

from regengine.formula import units
from regengine.formula.tree import RUNNING_READS, Node, fault_at
from regengine.formula.units import ANY, MONEY, YES_NO, Level, Unit

# When in the year a formula is evaluated: as the table is read, before the steps, in a step, or
# after the last step.
Moment = Literal["data", "opening", "step", "closing"]

# What is not yet known at each moment, and what to do instead.
_NOT_KNOWN_YET: dict[Moment, tuple[set[str], str]] = {
    "data": (
        {"opening", "maximum", "closing", "next_year", *RUNNING_READS},
        "use inputs and parameters only",
    ),
    "opening": ({"closing", *RUNNING_READS}, "it is fixed before the steps run: use 'opening'"),
    "step": ({"closing"}, "the year is not closed yet: use 'balance'"),
    "closing": (set(), ""),
}


@dataclass(frozen=True, slots=True)
class Demand:
    """The unit that a formula must have, its finest level, and the moment when it is evaluated.

    `account` is the one that a bare `balance` or `maximum` means, if that is not the main account.
    """

    unit: Unit = ANY
    level: Level = Level.LINE
    moment: Moment = "closing"
    account: str = ""

    def check(self, tree: Node) -> None:
        """Raises FormulaError if a checked tree does not meet the demand."""
        self._check_unit(tree)
        self._check_level(tree)
        self._check_moment(tree)

    def _check_unit(self, tree: Node) -> None:
        if units.fits(tree.unit, self.unit):
            return
        message = f"expected {units.described(self.unit)}, but this is {units.described(tree.unit)}"
        hint = "check the units"
        if self.unit == MONEY:
            hint = "multiply a ratio by an amount; a fixed amount is a parameter of unit money"
        elif self.unit == YES_NO:
            hint = "compare it with something, as in x > 0"
        raise fault_at(tree, message, hint, code="wrong_unit")

    def _check_level(self, tree: Node) -> None:
        if tree.level <= self.level:
            return
        if self.level == Level.CLASS:
            group = "lines_of_class"
        elif tree.level == Level.LINE:
            group = "lines"
        else:
            group = "classes"
        message = f"a figure of each {tree.level.word} is used for the whole {self.level.word}"
        raise fault_at(tree, message, f"total it: sum(... over {group})", code="wrong_level")

    def _check_moment(self, tree: Node) -> None:
        not_known, hint = _NOT_KNOWN_YET[self.moment]
        for read in sorted(tree.reads):
            if read.what in not_known:
                message = f"{read.what}({read.name or '...'}) cannot be read here"
                raise fault_at(tree, message, hint, code="not_known_yet")
