"""A checked rule set: immutable records whose formulas are ready to evaluate."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from regengine.data.cells import Column
from regengine.formula.numbers import Range, Rounding
from regengine.formula.tree import Node
from regengine.formula.units import Level, Unit, Value
from regengine.rulefile import model
from regengine.words import one_line
from regengine.yamlfile.text import SourceText, Text

OTHERWISE = "otherwise"
LONGEST_WINDOW = 200
_READS_OF_NAMES = ("input", "parameter", "window", "value")


@dataclass(frozen=True, slots=True, eq=False)
class Formula:
    """A formula as the file writes it, with its checked tree and the part that it belongs to."""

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


def clause_fields(name: str, entry: model.Sourced) -> dict[str, Any]:
    """Returns the keyword arguments that every Clause takes, from its entry in the file."""
    return {
        "name": str(name),
        "cite": entry.cite,
        "description": entry.description,
        "reading": entry.reading,
        "unverified": entry.unverified,
    }


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class LineClass(Clause):
    """A group of kinds of line. With `counts_only`, its lines have no reserve of their own."""

    kinds: tuple[str, ...]
    first_year: int | None = None
    counts_only: bool = False


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Input(Clause):
    """A column that the rule set reads. `default` is the file's formula, `assumed` the run's."""

    column: Column
    default: Formula | None = None
    assumed: Formula | None = None
    needed_if: Formula | None = None
    if_absent: str = ""
    is_optional: bool = False


class Setting(NamedTuple):
    """One value of a parameter, with the text that it was read from and its standing in the law."""

    value: Value
    text: str
    cite: str = ""
    unverified: str = ""
    first_year: int | None = None


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Parameter(Clause):
    """A figure or a choice that the law fixes, or leaves to the company.

    `periods` holds whole tables with their first years, in order, and `by` says what their keys
    are. A single value is a table with the one key 'otherwise'.
    """

    unit: Unit
    level: Level
    by: str
    range: Range
    periods: tuple[tuple[int | None, Mapping[str, Setting]], ...]
    may_choose: tuple[str, ...] = ()

    def table(self, year: int) -> Mapping[str, Setting]:
        """Returns the values in force in a year. Before the first date, the earliest stand in."""
        for first, table in reversed(self.periods):
            if first is None or first <= year:
                return table
        return self.periods[0][1] if self.periods else {}

    def all_values(self) -> list[Value]:
        """Returns the value of every entry of every period."""
        return [setting.value for _, table in self.periods for setting in table.values()]


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Window(Clause):
    """A run of years to take a mean or another figure over."""

    years: Formula
    at_least: Formula | None
    includes_this_year: bool
    where: Formula | None
    if_too_few: Formula | None


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class NamedValue(Clause):
    """A named formula. Where `needs` fails it has no value, and `otherwise` is the reason."""

    formula: Formula
    unit: Unit
    needs: Formula | None = None
    otherwise: str = ""


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Account(Clause):
    """A reserve, or a memo that is carried from year to year."""

    level: Level
    unit: Unit
    maximum: Formula | None
    maximum_is_shared: bool
    is_layered: bool
    is_memo: bool


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Limit(Clause):
    """One of the amounts that a step takes the least of. A step's only amount has no name."""

    amount: Formula
    when: Formula | None = None


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Step(Clause):
    """One movement of a year. It posts the least of its limits, or less by an `election`."""

    action: str  # add, release, move or set_to
    account: Account
    to: Account | None
    level: Level
    when: Formula | None
    limits: tuple[Limit, ...]
    election: Input | None

    def __str__(self) -> str:
        parts = []
        if self.level != self.account.level:
            parts.append(f"for each {self.level.word}")
        if self.when:
            parts.append(f"when {self.when}")
        movement = f"{self._action_in_words()} {self._amount_in_words()}"
        parts.append(f"may {movement}" if self.election else movement)
        return ", ".join(parts)

    def _action_in_words(self) -> str:
        account = self.account.name
        if self.action == "add":
            return f"add to {account}"
        if self.action == "release":
            return f"release from {account}"
        if self.to:
            return f"move from {account} to {self.to.name}"
        return f"set {account} to"

    def _amount_in_words(self) -> str:
        if not self.limits[0].name:
            return str(self.limits[0].amount)
        amounts = []
        for limit in self.limits:
            amount = f"{limit.name} ({limit.amount})"
            amounts.append(f"{amount} if {limit.when}" if limit.when else amount)
        return f"the least of {'; '.join(amounts)}"

    def formulas(self) -> list[Formula]:
        """Returns the step's condition, and then the condition and the amount of each limit."""
        formulas = [self.when] if self.when else []
        for limit in self.limits:
            if limit.when:
                formulas.append(limit.when)
            formulas.append(limit.amount)
        return formulas


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Test(Clause):
    """An invariant, a requirement or a caution. `otherwise` is reported where it fails."""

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

    def __repr__(self) -> str:
        return f"<RuleSet {self.id}: {self.title}>"

    @property
    def source(self) -> str:
        """The name of its own file, as against those that it extends."""
        return self.file.id.document.name

    @property
    def book_level(self) -> Level:
        """The same as `grouping_level`, for programs that use this name."""
        return self.grouping_level

    @property
    def main_account(self) -> Account:
        """The first account of the file, which is the main reserve."""
        return next(iter(self.accounts.values()))

    @property
    def law_changes(self) -> list[int]:
        """The years from which a value of a parameter, or a class, applies."""
        years = {line_class.first_year for line_class in self.classes.values()}
        for parameter in self.parameters.values():
            years.update(first for first, _ in parameter.periods)
        return sorted(year for year in years if year is not None)

    @property
    def counters(self) -> list[str]:
        """The names of the memo accounts that hold something other than money."""
        return [name for name, account in self.accounts.items() if not account.unit.money_power]

    def class_of(self, kind: str) -> LineClass | None:
        """Returns the class that a kind of line belongs to, or None if it is in no class."""
        for line_class in self.classes.values():
            if kind in line_class.kinds:
                return line_class
        return None

    def covers(self, kind: str) -> bool:
        """Returns whether lines of this kind take part, if only in the totals."""
        if self.outside and kind in self.outside.kinds:
            return False
        return not self.classes or self.class_of(kind) is not None

    def reserves_for(self, kind: str) -> bool:
        """Returns whether the steps keep a reserve for lines of this kind."""
        line_class = self.class_of(kind)
        if line_class and line_class.counts_only:
            return False
        return self.covers(kind)

    def clauses(self) -> Iterator[Clause]:
        """Yields every named part of the rule set, section by section."""
        if self.outside:
            yield self.outside
        for section in (self.classes, self.inputs, self.parameters, self.windows, self.values):
            yield from section.values()
        yield from self.accounts.values()
        for step in self.steps:
            yield step
            yield from (limit for limit in step.limits if limit.name)
        yield from (*self.invariants, *self.requirements, *self.cautions)

    def provisions(self) -> Iterator[Clause]:
        """Returns the same as `clauses`, for programs that use this name."""
        return self.clauses()

    def formulas(self) -> Iterator[Formula]:
        """Yields the formulas that closing a year evaluates. They read all others that matter."""
        for account in self.accounts.values():
            if account.maximum:
                yield account.maximum
        yield from self.start_needs
        for step in self.steps:
            yield from step.formulas()
        for test in (*self.invariants, *self.requirements, *self.cautions):
            yield test.formula

    def unused(self) -> list[Text]:
        """Returns the inputs, parameters, windows and values that no result depends on, by name."""
        formulas = list(self.formulas())
        formulas += [entry.needed_if for entry in self.inputs.values() if entry.needed_if]
        used: set[str] = set()
        for formula in formulas:
            used.update(read.name for read in formula.tree.reads if read.what in _READS_OF_NAMES)
        file = self.file
        names = (*file.inputs, *file.parameters, *file.windows, *file.values)
        return [name for name in names if name not in used]
