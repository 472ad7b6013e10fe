"""A checked rule set: immutable records whose formulas are ready to evaluate."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from regengine.data.cells import Column
from regengine.formula.numbers import Range, Rounding
from regengine.formula.tree import Node
from regengine.formula.units import Level, Unit, Value
from regengine.rulefile import model
from regengine.words import one_line
from regengine.yamlfile.text import SourceText, Text

OTHERWISE = "otherwise"
LONGEST_WINDOW = 200
_NAMED = ("input", "parameter", "window", "value")


@dataclass(frozen=True, slots=True, eq=False)
class Formula:
    text: Text
    tree: Node
    owner: str  # such as "step 'allocate'"

    def __str__(self) -> str:
        return one_line(self.text)


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Clause:
    """Any named part of a rule set, with its standing in the law."""

    name: str
    cite: str = ""
    description: str = ""
    reading: str = ""
    unverified: str = ""


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class LineClass(Clause):
    kinds: tuple[str, ...]
    first_year: int | None = None
    counts_only: bool = False


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Input(Clause):
    column: Column
    default: Formula | None = None
    assumed: Formula | None = None
    needed_if: Formula | None = None
    if_absent: str = ""
    is_optional: bool = False


class Setting(NamedTuple):
    """One value of a parameter."""

    value: Value
    text: str
    cite: str = ""
    unverified: str = ""
    first_year: int | None = None


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Parameter(Clause):
    """`periods` holds whole tables by first year, in order. A lone value is an `otherwise`."""

    unit: Unit
    level: Level
    by: str
    range: Range
    periods: tuple[tuple[int | None, Mapping[str, Setting]], ...]
    may_choose: tuple[str, ...] = ()

    def table(self, year: int) -> Mapping[str, Setting]:
        """The values in force. Before the first date, the earliest ones stand in."""
        begun = [table for first, table in self.periods if first is None or first <= year]
        return begun[-1] if begun else self.periods[0][1] if self.periods else {}


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Window(Clause):
    years: Formula
    at_least: Formula | None
    includes_this_year: bool
    where: Formula | None
    if_too_few: Formula | None


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class NamedValue(Clause):
    formula: Formula
    unit: Unit
    needs: Formula | None = None
    otherwise: str = ""


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Account(Clause):
    level: Level
    unit: Unit
    maximum: Formula | None
    maximum_is_shared: bool
    is_layered: bool
    is_memo: bool


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Limit(Clause):
    """A step with a single amount has one limit, with no name."""

    amount: Formula
    when: Formula | None = None


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Step(Clause):
    action: str  # add, release, move or set_to
    account: Account
    to: Account | None
    level: Level
    when: Formula | None
    limits: tuple[Limit, ...]
    election: Input | None

    def __str__(self) -> str:
        amounts = [
            (f"{limit.name} ({limit.amount})" if limit.name else str(limit.amount))
            + (f" if {limit.when}" if limit.when else "")
            for limit in self.limits
        ]
        amount = f"the least of {'; '.join(amounts)}" if self.limits[0].name else amounts[0]
        verb = {
            "add": f"add to {self.account.name}",
            "release": f"release from {self.account.name}",
            "move": f"move from {self.account.name} to {self.to.name if self.to else ''}",
            "set_to": f"set {self.account.name} to",
        }[self.action]
        before = [
            f"for each {self.level.word}" if self.level != self.account.level else "",
            f"when {self.when}" if self.when else "",
        ]
        return ", ".join(
            [*filter(None, before), f"{'may ' if self.election else ''}{verb} {amount}"]
        )

    def formulas(self) -> list[Formula]:
        formulas = [self.when, *(f for limit in self.limits for f in (limit.when, limit.amount))]
        return [formula for formula in formulas if formula]


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Test(Clause):
    formula: Formula
    otherwise: str


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class RuleSet:
    """One regime's law, checked and ready to run."""

    id: str
    title: str
    file: model.RuleFile
    rounding: Rounding
    outside: LineClass | None
    classes: Mapping[str, LineClass]
    inputs: Mapping[str, Input]
    parameters: Mapping[str, Parameter]
    windows: Mapping[str, Window]
    values: Mapping[str, NamedValue]
    accounts: Mapping[str, Account]
    start_needs: tuple[Formula, ...]
    steps: tuple[Step, ...]
    invariants: tuple[Test, ...]
    requirements: tuple[Test, ...]
    cautions: tuple[Test, ...]
    documents: tuple[SourceText, ...] = ()  # its own file, and then each that it extends
    grouping_level: Level  # the finest level at which accounts can be kept apart

    @property
    def source(self) -> str:
        """The name of its own file, as against those that it extends."""
        return self.file.id.document.name

    @property
    def book_level(self) -> Level:
        """The same as `grouping_level`, for programs that use this name."""
        return self.grouping_level

    def provisions(self) -> Iterator[Clause]:
        """Returns the same as `clauses`, for programs that use this name."""
        return self.clauses()

    def formulas(self) -> Iterator[Formula]:
        """Those that the year loop evaluates, and through them all that matter."""
        yield from (account.maximum for account in self.accounts.values() if account.maximum)
        yield from self.start_needs
        yield from (formula for step in self.steps for formula in step.formulas())
        yield from (t.formula for t in (*self.invariants, *self.requirements, *self.cautions))

    def unused(self) -> list[Text]:
        """The inputs, parameters, windows and values that no result depends on."""
        needs = (each.needed_if for each in self.inputs.values() if each.needed_if)
        read = {
            read.name
            for f in (*self.formulas(), *needs)
            for read in f.tree.reads
            if read.what in _NAMED
        }
        file = self.file
        names = (*file.inputs, *file.parameters, *file.windows, *file.values)
        return [name for name in names if name not in read]

    def __repr__(self) -> str:
        return f"<RuleSet {self.id}: {self.title}>"

    @property
    def main_account(self) -> Account:
        return next(iter(self.accounts.values()))

    @property
    def law_changes(self) -> list[int]:
        """The years from which a parameter or a class applies."""
        dates = {first for each in self.parameters.values() for first, _ in each.periods}
        return sorted(filter(None, dates | {each.first_year for each in self.classes.values()}))

    @property
    def counters(self) -> list[str]:
        """The memo accounts that hold something other than money."""
        return [name for name, each in self.accounts.items() if not each.unit.money_power]

    def class_of(self, kind: str) -> LineClass | None:
        return next((each for each in self.classes.values() if kind in each.kinds), None)

    def covers(self, kind: str) -> bool:
        if self.outside and kind in self.outside.kinds:
            return False
        return not self.classes or self.class_of(kind) is not None

    def reserves_for(self, kind: str) -> bool:
        group = self.class_of(kind)
        return self.covers(kind) and not (group and group.counts_only)

    def clauses(self) -> Iterator[Clause]:
        if self.outside:
            yield self.outside
        for part in (self.classes, self.inputs, self.parameters, self.windows, self.values):
            yield from part.values()
        yield from self.accounts.values()
        for step in self.steps:
            yield step
            yield from (limit for limit in step.limits if limit.name)
        yield from (*self.invariants, *self.requirements, *self.cautions)
