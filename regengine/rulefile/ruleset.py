"""A checked rule set: immutable records whose formulas are ready to evaluate."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from regengine.data.cells import Column
from regengine.formula.numbers import Range, Rounding
from regengine.formula.tree import Call, Node, Read, parts_of
from regengine.formula.units import Level, Unit, Value
from regengine.language import ENGLISH
from regengine.rulefile import model
from regengine.vocabulary import OwnKind, common_kind, kinds
from regengine.words import one_line
from regengine.yamlfile.text import SourceText, Text

OTHERWISE = "otherwise"
FLOOR = "at_least"  # the journal's name for the floor of an elective step
LONGEST_WINDOW = 200
STATUSES = ("in_force", "past", "model")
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
class Kind(Clause):
    """A kind of line that the rule file declares, `under` a common one."""

    under: str
    aliases: tuple[str, ...]


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class LineClass(Clause):
    """A group of kinds of line. With `counts_only`, its lines have no reserve of their own.

    `kinds_as_written` are its kinds before any class `joins` another.
    """

    kinds: tuple[str, ...]
    kinds_as_written: tuple[str, ...]
    first_year: int | None = None
    counts_only: bool = False
    joins: str = ""
    joins_if: str = ""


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


class Band(NamedTuple):
    """Where an entry of a table by a figure begins: at `bound`, or just above it."""

    bound: Decimal
    is_above: bool = False


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Parameter(Clause):
    """A figure or a choice that the law fixes, or leaves to the company.

    `periods` holds whole tables with their first years, in order, and `by` says what their keys
    are. A single value is a table with the one key 'otherwise'. A table by an input or a value has
    that as its `figure`, and the meaning of its keys in `bounds`.

    `for_segments` holds what a run sets for single lines, kinds or classes, by their folded names.
    """

    unit: Unit
    level: Level
    by: str
    range: Range
    periods: tuple[tuple[int | None, Mapping[str, Setting]], ...]
    may_choose: tuple[str, ...] = ()
    figure: Formula | None = None
    bounds: Mapping[str, Band] = field(default_factory=dict)
    is_interpolated: bool = False
    for_segments: Mapping[str, Setting] = field(default_factory=dict)

    def table(self, year: int) -> Mapping[str, Setting]:
        """Returns the values in force in a year. Before the first date, the earliest stand in."""
        for first, table in reversed(self.periods):
            if first is None or first <= year:
                return table
        return self.periods[0][1] if self.periods else {}

    def bands(self, year: int) -> list[tuple[Band, Setting]]:
        """Returns the entries of a table by a figure, the lowest first, without 'otherwise'."""
        table = self.table(year)
        bands = [(self.bounds[key], table[key]) for key in table if key != OTHERWISE]
        return sorted(bands, key=lambda pair: pair[0])

    def all_values(self) -> list[Value]:
        """Returns the value of every entry of every period, and those set for single lines."""
        tables = [*(table for _, table in self.periods), self.for_segments]
        return [setting.value for table in tables for setting in table.values()]


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Window(Clause):
    """A run of years to take a mean or another figure over."""

    years: Formula
    at_least: Formula | None
    includes_this_year: bool
    where: Formula | None
    if_too_few: Formula | None
    filled_up_from: Formula | None = None

    def formulas(self) -> list[Formula]:
        """Returns its lengths and its conditions."""
        parts = (self.years, self.at_least, self.where, self.if_too_few, self.filled_up_from)
        return [formula for formula in parts if formula]


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class NamedValue(Clause):
    """A named formula. Where `needs` fails it has no value, and `otherwise` is the reason.

    A value that is `fixed_for` some years has the year of its last fixing in the memo `fixed_in`.
    """

    formula: Formula
    unit: Unit
    needs: Formula | None = None
    otherwise: str = ""
    fixed_for: Formula | None = None
    fixed_in: "Account | None" = None

    def formulas(self) -> list[Formula]:
        """Returns its formula, its condition and the length of its fixing."""
        return [formula for formula in (self.formula, self.needs, self.fixed_for) if formula]


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Account(Clause):
    """A reserve, or a memo that is carried from year to year.

    A memo that is the `schedule_of` a reserve holds the instalments that are still to be released
    from it, each under the year in which it is due.
    """

    level: Level
    unit: Unit
    maximum: Formula | None = None
    maximum_is_shared: bool = False
    is_layered: bool = False
    is_memo: bool = False
    next_year_if: Formula | None = None
    part_of: str = ""
    schedule_of: str = ""

    @property
    def counts_in_total(self) -> bool:
        """Whether its balance is added to the company's reserve. A memo's or a part's is not."""
        return not (self.is_memo or self.part_of)

    @property
    def may_be_negative(self) -> bool:
        """Whether it is a plain memo, with no layers and no instalments."""
        return self.is_memo and not (self.is_layered or self.schedule_of)

    def formulas(self) -> list[Formula]:
        """Returns its maximum, and the condition on which that looks ahead."""
        return [formula for formula in (self.next_year_if, self.maximum) if formula]


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Limit(Clause):
    """One of the amounts that a step takes the least of. A step's only amount has no name."""

    amount: Formula
    when: Formula | None = None


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Step(Clause):
    """One movement of a year. It posts the least of its limits, or less by an `election`.

    The one limit of a transfer between lines is its weight or its share.
    """

    action: str  # add, release, move or set_to; or split_by or hand_over, which have a `partner`
    account: Account
    to: Account | None
    level: Level
    when: Formula | None
    limits: tuple[Limit, ...]
    election: Input | None
    at_least: Formula | None = None
    spread_over: Formula | None = None
    schedule: Account | None = None
    next_year_if: Formula | None = None
    keeps_years: bool = False
    partner: Input | None = None

    def __str__(self) -> str:
        if self.partner:
            return self._transfer_in_words(self.partner.name)
        parts = []
        if self.level != self.account.level:
            parts.append(f"for each {self.level.word}")
        if self.when:
            parts.append(f"when {self.when}")
        movement = f"{self._action_in_words()} {self._amount_in_words()}"
        parts.append(f"may {movement}" if self.election else movement)
        if self.at_least:
            parts.append(f"and at least {self.at_least}")
        if self.spread_over:
            parts.append(f"spread over {self.spread_over} years")
        if self.keeps_years:
            parts.append("with the years of its layers")
        if self.next_year_if:
            parts.append(f"with next year's figures if {self.next_year_if}")
        return ", ".join(parts)

    def _transfer_in_words(self, column: str) -> str:
        account, amount = self.account.name, self.limits[0].amount
        if self.action == "split_by":
            return f"share by {amount} the opening of {account} of the line named in {column}"
        return f"hand over {amount} of the opening of {account} to the line named in {column}"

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
        """Returns the step's condition, each limit's condition and amount, and then the rest."""
        formulas = [self.when] if self.when else []
        for limit in self.limits:
            if limit.when:
                formulas.append(limit.when)
            formulas.append(limit.amount)
        further = (self.at_least, self.spread_over, self.next_year_if)
        return formulas + [formula for formula in further if formula]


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
    own_kinds: Mapping[str, Kind]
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
    _labels: Mapping[tuple[str, str], str] = field(default_factory=dict)  # by language and name

    def __repr__(self) -> str:
        return f"<RuleSet {self.id}: {self.title}>"

    @property
    def source(self) -> str:
        """The name of its own file, as against those that it extends."""
        return self.file.id.document.name

    @property
    def status(self) -> str:
        """'in_force', 'past' or 'model'. Where the file does not say, it follows from the dates."""
        in_force = self.file.in_force
        if self.file.status:
            return self.file.status
        if in_force.last:
            return "past"
        return "in_force" if in_force.first else "model"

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

    @property
    def beside_the_reserve(self) -> list[str]:
        """The names of the memo accounts and of the parts of a reserve, which no total counts."""
        return [name for name, account in self.accounts.items() if not account.counts_in_total]

    @property
    def kinds(self) -> tuple[str, ...]:
        """The names of the common kinds of line, and then of the file's own."""
        return (*kinds(), *self.own_kinds)

    @property
    def kinds_for_tables(self) -> tuple[OwnKind, ...]:
        """The file's own kinds, as the reader of a table needs them."""
        return tuple(
            OwnKind(each.name, each.under, each.aliases) for each in self.own_kinds.values()
        )

    def label(self, name: str, language: str = ENGLISH) -> str:
        """Returns what a paper in that language calls a name of the file, a choice or 'title'.

        Without a label in that language it is the English one, and else the name in plain words.
        """
        for code in (language, ENGLISH):
            if label := self._labels.get((code, name)):
                return label
        return self.title if name == "title" else name.replace("_", " ")

    def kind_of(self, kind: str) -> str:
        """Returns the name under which this law knows a line's kind, which may be a full name."""
        common, _, name = kind.partition("/")
        if name in self.own_kinds and self.own_kinds[name].under == common:
            return name
        return common_kind(kind)

    def common_kind_of(self, kind: str) -> str:
        """Returns the common kind that one of the file's own is under, or a common kind itself."""
        return self.own_kinds[kind].under if kind in self.own_kinds else kind

    def class_of(self, kind: str) -> LineClass | None:
        """Returns the class that a kind of line belongs to, or None if it is in no class."""
        kind = self.kind_of(kind)
        for line_class in self.classes.values():
            if kind in line_class.kinds:
                return line_class
        return None

    def covers(self, kind: str) -> bool:
        """Returns whether lines of this kind take part, if only in the totals."""
        if self.outside and self.kind_of(kind) in self.outside.kinds:
            return False
        return not self.classes or self.class_of(kind) is not None

    def reserves_for(self, kind: str) -> bool:
        """Returns whether the steps keep a reserve for lines of this kind."""
        line_class = self.class_of(kind)
        if line_class and line_class.counts_only:
            return False
        return self.covers(kind)

    def leaves_out_by_default(self, kind: str) -> bool:
        """Returns whether a kind takes no part only because the file puts it in no class."""
        is_named = self.outside is not None and self.kind_of(kind) in self.outside.kinds
        return not (is_named or self.covers(kind))

    def totals_over_lines(self) -> list[Formula]:
        """Returns the formulas that take a figure over all lines, with no condition on which."""
        formulas = [*self.formulas(), *(value.formula for value in self.values.values())]
        for entry in self.inputs.values():
            if formula := entry.assumed or entry.default:
                formulas.append(formula)
        return [formula for formula in formulas if _is_over_all_lines(formula.tree)]

    def clauses(self) -> Iterator[Clause]:
        """Yields every named part of the rule set, section by section."""
        yield from self.own_kinds.values()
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
            yield from account.formulas()
        yield from self.start_needs
        for step in self.steps:
            yield from step.formulas()
        for test in (*self.invariants, *self.requirements, *self.cautions):
            yield test.formula

    def unused(self) -> list[Text]:
        """Returns the inputs, parameters, windows and values that no result depends on, by name."""
        formulas = list(self.formulas())
        formulas += [entry.needed_if for entry in self.inputs.values() if entry.needed_if]
        used = {step.partner.name for step in self.steps if step.partner}
        used.update(line_class.joins_if for line_class in self.classes.values())
        for formula in formulas:
            used.update(read.name for read in formula.tree.reads if read.what in _READS_OF_NAMES)
        file = self.file
        names = (*file.inputs, *file.parameters, *file.windows, *file.values)
        return [name for name in names if name not in used]


def _is_over_all_lines(node: Node) -> bool:
    """A total of accounts, or one that names its kinds or classes, misses no other line."""
    if isinstance(node, Call) and node.over and node.over.name == "lines":
        names_its_lines = node.where is not None and Read("line") in node.where.reads
        return not (node.arguments[0].reads_ledger or names_its_lines)
    return any(map(_is_over_all_lines, parts_of(node)))
