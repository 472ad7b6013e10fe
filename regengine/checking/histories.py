"""Synthetic companies for one or two rule sets, drawn from the inputs that they declare.

A history is a few periods, within each of which the years are alike. Long periods are what reach a
liquidation, an old layer or a full reserve, and periods of one year try many cases in few rows.

A seed finds the same companies only as long as the draws keep their order.
"""

import re
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal, localcontext
from random import Random
from typing import TypeVar

from regengine.data.cells import Column
from regengine.data.plausibility import check_plausibility
from regengine.data.table import made_table
from regengine.formula.numbers import EXACT, FIRST_YEAR, LAST_YEAR, Range
from regengine.formula.units import COUNT, LINE_NAME, MONEY, RATIO, YEAR, YES_NO, Level, Unit
from regengine.ledger.case import Case, prepare
from regengine.ledger.kind_groups import treatment_in_tables
from regengine.ledger.walk import history_needed
from regengine.options.model import RunOptions
from regengine.rulefile.ruleset import LONGEST_WINDOW, Input, Parameter, RuleSet

Row = Mapping[str, str]
Item = TypeVar("Item")


def _numbers(text: str) -> list[Decimal]:
    """A number that stands twice is drawn twice as often."""
    return [Decimal(number) for number in text.split()]


_PREMIUMS = _numbers("1000000 30000000")
_PERIOD_LENGTHS = (1, 2, 3, 6, 12, 17)
_FEWEST_YEARS = 12  # after those that the windows need
_MOST_YEARS = 250
_MOST_AIMED_LINES = 5
_PREMIUM_CHANGES = _numbers("1 1 1 1 1 1 1 1 0.5 0.5 0.1 0.1 0.02 3 3 10 1.07 0.93")
_SMALL_PREMIUM_CHANGES = _numbers("1 1 1 1 1 1 1.25 0.8 0.5 2")
_NO_PREMIUM = _numbers("0 0 -0.1")
_LOSS_RATIOS = _numbers("0.5 0.1 0 0.3 0.7 0.9 1.2 3")
_GOOD_LOSS_RATIOS = _numbers("0 0.1 0.3 0.5 0.6")
_SWINGS = _numbers("0 0.3 0.6 0.9 0.08")  # alternate years are this much better, and worse
_COST_RATIOS = _numbers("0.2 0.1 0.35")
_SHARES_OF_PREMIUM = _numbers("1 0.3 0.3 0.1 0.05 0.02 0.004 5 0 -0.01 -0.03 -0.1 -0.4")
_CLAIM_SIZES = _numbers("0.001 0.02")  # as shares of premium
_LARGEST_CLAIM = Decimal("1e9")
_RATIOS = _numbers("0.5 0.2 0.9 0 1.5 0.05")
_COUNTS = _numbers("100 1 5000 3")
_OTHER_PREMIUMS = ("written_premium", "gross_earned_premium")
_OTHER_PREMIUM_FACTORS = _numbers("1 1.25 0.8")
_CENT = Decimal("0.01")


@dataclass(frozen=True, slots=True)
class History:
    """One company's rows, and the settings and the first year to run them with."""

    rows: Sequence[Row]
    settings: Mapping[str, str]
    from_year: int | None = None

    def case(self, rules: RuleSet, options: RunOptions) -> Case:
        """Reads the rows as any table is read. Raises InputError if the rule set refuses them."""
        return prepare(rules, [made_table("the search", self.rows)], options)


def require_plausible(case: Case) -> None:
    """Raises InputError if the table would be refused as a file, as for its signs.

    A company that is shown to the user must pass, or it could not be saved and run again.
    """
    check_plausibility(dict(case.experience.companies), case.options, False)


@dataclass(frozen=True, slots=True)
class Aim:
    """What to draw more often: kinds, classes and choices by their `words`, years and figures.

    `figures` are by unit. `settings` holds further values to try for some parameters.
    """

    words: Collection[str] = ()
    years: Sequence[int] = ()
    figures: Mapping[Unit, Sequence[Decimal]] = field(default_factory=dict)
    settings: Mapping[str, Sequence[str]] = field(default_factory=dict)
    chance_of_transfer: float = 0.3  # of trying to add one; a company may have no place for it


@dataclass(frozen=True, slots=True)
class _Style:
    """What sets one company apart from another, besides its figures."""

    is_eventful: bool  # each year is a period of its own
    is_profitable: bool  # most years are good, so that reserves fill and layers grow old
    has_odd_cents: bool
    may_lose_premium: bool


class HistoryDrawer:
    """Draws companies that all of the given rule sets can read.

    The parameters and columns that are `fixed` are left out, since the user has settled them.
    """

    def __init__(
        self,
        rule_sets: Sequence[RuleSet],
        seed: int,
        aim: Aim | None = None,
        fixed: Collection[str] = (),
    ) -> None:
        self.rule_sets = rule_sets
        self.random = Random(seed)
        self.aim = aim or Aim()
        self.drawn = 0
        self.kind_groups = _kinds_treated_alike(rule_sets)
        self.covered = [kind for group in self.kind_groups for kind in group]
        aimed = [list(filter(self._is_aimed_at, group)) for group in self.kind_groups]
        self.aimed_groups = [group for group in aimed if group]
        self.inputs = _inputs_to_draw(rule_sets, fixed)
        self.parameters = _parameters_to_draw(rule_sets, fixed)
        self.amounts = _parameter_values(rule_sets, MONEY)
        self.first_years = [rules.file.in_force.first or 2000 for rules in rule_sets]
        for rules in rule_sets:
            self.first_years += [year - 3 for year in rules.law_changes]
        self._past_years: dict[tuple[str, bool], int] = {}

    def draw(self) -> History:
        """Returns the next company. The first ones have a premium in every year."""
        self.drawn += 1
        style = _Style(
            is_eventful=self._chance(0.4),
            is_profitable=self._chance(0.4),
            has_odd_cents=self._chance(0.25),
            may_lose_premium=self.drawn > 3 and self._chance(0.3),
        )
        with localcontext(EXACT):
            settings = self._settings()
            line_kinds = self._line_kinds(settings)
            periods = self._periods(line_kinds, style)
            return History(self._rows(line_kinds, periods, style), settings)

    def _chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def _any_of(self, usual: Sequence[Item], aimed: Sequence[Item] = ()) -> Item:
        if aimed and self._chance(0.5):
            return self.random.choice(aimed)
        return self.random.choice(usual)

    def _figure(self, usual: Sequence[Decimal], unit: Unit) -> Decimal:
        """One of the usual figures, or now and then exactly one that is aimed at."""
        aimed = self.aim.figures.get(unit) or _band_bounds(self.rule_sets, unit)
        if aimed and self._chance(0.15):
            return self.random.choice(aimed)
        return self.random.choice(usual)

    def _is_aimed_at(self, kind: str) -> bool:
        for rules in self.rule_sets:
            line_class = rules.class_of(kind)
            if line_class and line_class.name in self.aim.words:
                return True
        return kind in self.aim.words

    def _settings(self) -> dict[str, str]:
        settings = {}
        for name, versions in self.parameters.items():
            has_value = all(parameter.periods for parameter in versions)
            words = _shared_words(versions) or self.aim.settings.get(name, ())
            if has_value and (not words or self._chance(0.6)):
                continue
            if words:
                aimed = [word for word in words if word in self.aim.words]
                settings[name] = self._any_of(words, aimed)
            else:
                parameter = versions[0]
                column = Column(name, parameter.unit, parameter.level, parameter.range)
                settings[name] = self._cell(column, _PREMIUMS[0], self._first_year())
        return settings

    def _line_kinds(self, settings: Mapping[str, str]) -> list[str]:
        """A kind that the rules single out is as likely as all those that they treat alike."""
        line_kinds: list[str] = []
        for _ in range(self.random.randint(1, 3)):
            if line_kinds and self._chance(0.1):
                line_kinds.append(line_kinds[-1])
            else:
                line_kinds.append(self._any_of(self._any_of(self.kind_groups, self.aimed_groups)))
        if 1 < len(self.aimed_groups) <= _MOST_AIMED_LINES and self._chance(0.3):
            line_kinds = [self._any_of(group) for group in self.aimed_groups]  # they may interact
        # A setting that names a kind, as for a specialist insurer, needs a line of that kind.
        return line_kinds + [word for word in settings.values() if word in self.covered]

    def _first_year(self) -> int:
        aimed = [year - self._any_of((1, 2, 3, 6, 12, 17)) for year in self.aim.years]
        return self._any_of(self.first_years, aimed)

    def _years_of_history(self, line_kinds: list[str]) -> int:
        in_full = self._chance(0.3)
        for kind in line_kinds:
            if (kind, in_full) not in self._past_years:
                needs = [history_needed(rules, kind, in_full) for rules in self.rule_sets]
                self._past_years[kind, in_full] = max(needs)
        return max(self._past_years[kind, in_full] for kind in line_kinds)

    def _periods(self, line_kinds: list[str], style: _Style) -> list[range]:
        """If the windows need past years, those are a period of their own before the others."""
        past_years = self._years_of_history(line_kinds)
        terms = [int(count) + 2 for count in self.aim.figures.get(COUNT, ())]
        terms = [years for years in terms if 0 < years <= LONGEST_WINDOW]
        lengths: list[int] = []
        # A window may read another, so that a first balance can need twice the history.
        wanted = self._any_of((_FEWEST_YEARS, 20, 30, _FEWEST_YEARS + past_years))
        while sum(lengths) < wanted:
            lengths.append(1 if style.is_eventful else self._any_of(_PERIOD_LENGTHS, terms))
        start = max(FIRST_YEAR, self._first_year() - past_years)
        start = min(start, LAST_YEAR - past_years - _FEWEST_YEARS)
        end = min(start + _MOST_YEARS, LAST_YEAR + 1)
        periods = []
        for length in [past_years, *lengths]:
            years = range(start, min(start + length, end))
            if years:
                periods.append(years)
            start += length
        return periods

    def _is_given(self, entry: Input) -> bool:
        if not any(entry.name in rules.file.inputs for rules in self.rule_sets):
            return self._chance(0.15)  # an election, which mostly keeps a step from posting
        if entry.is_optional or entry.default:
            return self._chance(0.6)
        return True

    def _rows(self, line_kinds: list[str], periods: list[range], style: _Style) -> list[Row]:
        entries = [self._any_of(versions) for versions in self.inputs.values()]
        partners = [entry.name for entry in entries if entry.column.unit == LINE_NAME]
        entries = [entry for entry in entries if entry.name not in partners]
        columns = [entry.column for entry in entries if self._is_given(entry)]
        line_columns = [column for column in columns if column.level != Level.COMPANY]
        company_columns = [column for column in columns if column.level == Level.COMPANY]
        rows: list[Row] = []
        total_premium: dict[int, Decimal] = {}
        for number, kind in enumerate(line_kinds, 1):
            name = kind if line_kinds.count(kind) == 1 else f"{kind} {number}"
            # A law that does not know the kind is left to judge by the line's name.
            kind_cell = kind if all(kind in rules.kinds for rules in self.rule_sets) else ""
            own_periods = periods
            if number > 1 and len(periods) > 2 and self._chance(0.1):  # a line that is new
                own_periods = periods[self.random.randint(1, 2) :]
            for year, cells in self._line_years(own_periods, line_columns, style):
                premium = Decimal(cells["earned_premium"])
                total_premium[year] = total_premium.get(year, Decimal(0)) + premium
                rows.append({"line": name, "kind": kind_cell, "year": str(year), **cells})
        if partners and self._chance(self.aim.chance_of_transfer):
            self._add_transfer(rows, self._any_of(partners), periods[0].stop)
        if company_columns:
            for years in periods:
                premium = total_premium[years[0]]
                cells = {each.name: self._cell(each, premium, years[0]) for each in company_columns}
                rows += [{"line": "", "kind": "", "year": str(year), **cells} for year in years]
        return rows

    def _add_transfer(self, rows: list[Row], column: str, first_year: int) -> None:
        """Lets one row name another line that has been there since the year before."""
        index = self.random.randrange(len(rows))
        line, year = rows[index]["line"], int(rows[index]["year"])
        last_year = [row["line"] for row in rows if int(row["year"]) == year - 1]
        others = [name for name in last_year if name != line]
        if others and year > first_year:
            rows[index] = {**rows[index], column: self._any_of(others)}

    def _size(self) -> Decimal:
        """Besides two usual premiums, some at and a little above each amount that the law names."""
        sizes = list(_PREMIUMS)
        for amount in self.amounts:
            sizes += [amount * Decimal("1.2"), amount * 4]
        return self._any_of(sizes)

    def _line_years(
        self, periods: Sequence[range], columns: Sequence[Column], style: _Style
    ) -> Iterator[tuple[int, Row]]:
        """The years of one line, whose premium may change with each period."""
        size = self._size()
        thresholds = self.aim.figures.get(MONEY, self.amounts)
        for years in periods:
            if years is not periods[0]:
                is_gentle = style.is_eventful and self._chance(0.8)
                size *= self._any_of(_SMALL_PREMIUM_CHANGES if is_gentle else _PREMIUM_CHANGES)
            size = min(max(Decimal(round(size)), Decimal(100)), Decimal("1e15"))
            if thresholds and self._chance(0.1):
                size = self._any_of(thresholds)
            premium = size
            if style.has_odd_cents:
                premium += self.random.randint(1, 9999) * _CENT
            if style.may_lose_premium and years is not periods[0] and self._chance(0.2):
                premium *= self._any_of(_NO_PREMIUM)  # the line later returns at its earlier size
            is_good = style.is_profitable and years is not periods[0] and self._chance(0.75)
            loss_ratio = self._figure(_GOOD_LOSS_RATIOS if is_good else _LOSS_RATIOS, RATIO)
            swing = self._any_of(_SWINGS)
            cells = self._period_cells(columns, premium, years[0])
            for year in years:
                factor = 1 + swing if year % 2 else 1 - swing
                yield year, {**cells, "claims": money_text(abs(premium) * loss_ratio * factor)}

    def _period_cells(self, columns: Sequence[Column], premium: Decimal, year: int) -> Row:
        """The cells that all years of a period share. That of the claims is left to be filled."""
        costs = self._any_of(_COST_RATIOS) * abs(premium)
        # A table needs premium and claims even if the rule set does not.
        cells = {"earned_premium": money_text(premium), "claims": ""}
        for column in columns:
            if column.name in ("expenses", "gross_expenses"):
                cells[column.name] = money_text(costs)
            elif column.name == "commissions":
                cells[column.name] = money_text(costs / 2)
            elif column.name not in cells:
                cells[column.name] = self._cell(column, premium, year)
        return cells

    def _cell(self, column: Column, premium: Decimal, year: int) -> str:
        """A value that suits the column's unit and range, in this year and at this premium."""
        if column.unit == YES_NO:
            return self._any_of(("no", "yes"))
        if column.unit.words:
            return self._any_of(column.unit.words)
        if column.unit == YEAR:
            value = Decimal(max(FIRST_YEAR, year - self._any_of((0, 1, 3, 20))))
        elif column.name in _OTHER_PREMIUMS:
            value = premium * self._any_of(_OTHER_PREMIUM_FACTORS)
        elif column.unit == MONEY:
            value = self._figure([abs(premium) * self._any_of(_SHARES_OF_PREMIUM)], MONEY)
        elif column.unit.money_power:  # a moment of the size of one claim
            claim = round(abs(premium) * self._any_of(_CLAIM_SIZES)) + 1
            value = min(Decimal(claim), _LARGEST_CLAIM) ** column.unit.money_power
        elif column.unit == COUNT:
            value = self._figure(_COUNTS, COUNT)
        else:
            value = self._figure(_RATIOS, column.unit)
        value = _within(column.range, value)
        return money_text(value) if column.unit == MONEY else number_text(value)


def _kinds_treated_alike(rule_sets: Sequence[RuleSet]) -> list[list[str]]:
    """The kinds that any of the rule sets covers, in groups that none of them tells apart."""
    words = set()
    for rules in rule_sets:
        formulas = [*rules.formulas(), *(value.formula for value in rules.values.values())]
        formulas += [entry.default for entry in rules.inputs.values() if entry.default]
        for formula in formulas:
            words.update(re.findall(r"\w+", formula.text))
    groups: dict[Hashable, list[str]] = {}
    for kind in dict.fromkeys(kind for rules in rule_sets for kind in rules.kinds):
        if any(rules.covers(kind) for rules in rule_sets):
            treatments = tuple(treatment_in_tables(rules, kind) for rules in rule_sets)
            groups.setdefault(kind if kind in words else treatments, []).append(kind)
    return list(groups.values())


def _inputs_to_draw(rule_sets: Sequence[RuleSet], fixed: Collection[str]) -> dict[str, list[Input]]:
    """Each column, as each rule set declares it.

    A step's own column is drawn only if all have that step, or a new name would seem to matter.
    """
    step_names = [{step.name for step in rules.steps} for rules in rule_sets]
    inputs: dict[str, list[Input]] = {}
    for rules in rule_sets:
        entries = [rules.inputs[name] for name in rules.file.inputs]
        for step in rules.steps:
            if step.election and all(step.name in names for names in step_names):
                entries.append(step.election)
        for entry in entries:
            if entry.name not in fixed:
                inputs.setdefault(entry.name, []).append(entry)
    return inputs


def _parameters_to_draw(
    rule_sets: Sequence[RuleSet], fixed: Collection[str]
) -> dict[str, list[Parameter]]:
    """Those that all the rule sets have, and those that any of them leaves without a value."""
    versions: dict[str, list[Parameter]] = {}
    for rules in rule_sets:
        for name, parameter in rules.parameters.items():
            if name not in fixed:
                versions.setdefault(name, []).append(parameter)
    return {
        name: parameters
        for name, parameters in versions.items()
        if len(parameters) == len(rule_sets) or not parameters[0].periods
    }


def _shared_words(versions: Sequence[Parameter]) -> list[str]:
    """The choices that every version of a parameter allows."""
    choices = [("no", "yes") if each.unit == YES_NO else each.unit.words for each in versions]
    return [word for word in choices[0] if all(word in words for words in choices)]


def _parameter_values(rule_sets: Sequence[RuleSet], unit: Unit) -> list[Decimal]:
    values = set(_band_bounds(rule_sets, unit))
    for rules in rule_sets:
        for parameter in rules.parameters.values():
            if parameter.unit == unit:
                values.update(each for each in parameter.all_values() if isinstance(each, Decimal))
    return sorted(value for value in values if value > 0)


def _band_bounds(rule_sets: Sequence[RuleSet], unit: Unit) -> list[Decimal]:
    """Where the bands of the tables by a figure of this unit begin."""
    bounds = []
    for rules in rule_sets:
        for parameter in rules.parameters.values():
            if parameter.figure and parameter.figure.tree.unit == unit:
                bounds += [band.bound for band in parameter.bounds.values()]
    return bounds


def _within(allowed: Range, value: Decimal) -> Decimal:
    if allowed.least == 0:
        value = abs(value)  # so that not all negative draws become 0
    elif allowed.least is not None:
        value = max(value, allowed.least)
    if allowed.most is not None:
        value = min(value, allowed.most)
    return value


def number_text(number: Decimal) -> str:
    """Returns a number as a cell holds it, without an exponent or needless zeros."""
    return f"{number.normalize(EXACT):zf}"


def money_text(amount: Decimal) -> str:
    """Returns an amount as a cell holds it, in whole cents."""
    return number_text(amount.quantize(_CENT, context=EXACT))
