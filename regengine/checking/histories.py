"""Synthetic companies for any rule set, drawn from the inputs that it declares.

A history is a few periods, within each of which the years are alike. That keeps it short to shrink,
and long periods are what reach a liquidation, an old layer or a full reserve.

A seed finds the same companies only as long as the draws keep their order.
"""

import re
from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from hypothesis import strategies as st

from regengine.data.cells import Column
from regengine.formula.numbers import EXACT, FIRST_YEAR, LAST_YEAR, Range
from regengine.formula.units import COUNT, MONEY, YEAR, YES_NO, Level
from regengine.ledger.walk import history_needed
from regengine.rulefile.ruleset import Input, Parameter, RuleSet
from regengine.vocabulary import kinds

Row = dict[str, str]


def _any_of(numbers: str) -> st.SearchStrategy[Decimal]:
    """Shrinking prefers the first number. One that stands twice is drawn twice as often."""
    return st.sampled_from([Decimal(number) for number in numbers.split()])


_PREMIUMS = (Decimal(1_000_000), Decimal(30_000_000))
_PERIOD_LENGTHS = st.sampled_from([1, 2, 3, 6, 12, 17])
_PREMIUM_CHANGES = _any_of("1 1 1 1 1 1 1 1 0.5 0.5 0.1 0.1 0.02 3 3 10 1.07 0.93 0 -0.1")
_LOSS_RATIOS = _any_of("0.5 0.1 0 0.3 0.7 0.9 1.2 3")
_SWINGS = _any_of("0 0.3 0.6 0.9 0.08")  # alternate years are this much better, and worse
_COST_RATIOS = _any_of("0.2 0.1 0.35")
_SHARES_OF_PREMIUM = _any_of("1 0.3 0.3 0.05 0.004 5 0 -0.01 -0.03 -0.1 -0.4")
_CLAIM_SIZES = _any_of("0.001 0.02")  # as shares of premium
_LARGEST_CLAIM = Decimal("1e9")
_RATIOS = _any_of("0.5 0.2 0.9 0 1.5")
_COUNTS = _any_of("100 1 5000")
_OTHER_PREMIUMS = ("written_premium", "gross_earned_premium")
_OTHER_PREMIUM_FACTORS = _any_of("1 1.25 0.8")


class History(NamedTuple):
    """One company's settings and rows. They are tuples of pairs, so that it can be hashed."""

    settings: tuple[tuple[str, str], ...]
    rows: tuple[tuple[tuple[str, str], ...], ...]

    def table(self) -> list[Row]:
        """Returns each row as its cells by column."""
        return [dict(row) for row in self.rows]


class _LineYear(NamedTuple):
    year: int
    premium: Decimal
    cells: Row


def histories(rules: RuleSet) -> st.SearchStrategy[History]:
    """Returns the hypothesis strategy that draws a company for this rule set."""
    drawer = _HistoryDrawer(rules)

    @st.composite
    def history(draw: st.DrawFn) -> History:
        return drawer.history(draw)

    return history()


class _HistoryDrawer:
    """Works out once what there is to draw from, for all companies of one rule set."""

    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        self.covered = [kind for kind in kinds() if rules.covers(kind)]
        self.kinds = _any_kind(rules, self.covered)
        self.premiums = _any_premium(rules)
        self.past_years = {
            kind: history_needed(rules, kind, in_full=False) for kind in self.covered
        }
        self.first_years = [rules.file.in_force.first or 2000]
        self.first_years += [year - 3 for year in rules.law_changes]
        self.settings: dict[str, st.SearchStrategy[str]] = {}
        for parameter in rules.parameters.values():
            strategy = _any_setting(parameter)
            if strategy is not None:
                self.settings[parameter.name] = strategy

    def history(self, draw: st.DrawFn) -> History:
        most_lines = 3 if len(self.covered) > 1 else 1
        line_kinds = draw(st.lists(self.kinds, min_size=1, max_size=most_lines))
        settings = {}
        for name, strategy in self.settings.items():
            if value := draw(strategy):
                settings[name] = value
        # A setting that names a kind, as for a specialist insurer, needs a line of that kind.
        line_kinds += [word for word in settings.values() if word in self.covered]
        columns = []
        for entry in self.rules.inputs.values():
            if draw(_is_given(self.rules, entry)):
                columns.append(entry.column)
        periods = self.periods(draw, line_kinds)
        rows = self.rows(draw, line_kinds, periods, columns)
        return History(tuple(settings.items()), tuple(tuple(row.items()) for row in rows))

    def periods(self, draw: st.DrawFn, line_kinds: list[str]) -> list[range]:
        """If the windows need past years, those are a period of their own before the others."""
        past_years = max(self.past_years[kind] for kind in line_kinds)
        lengths = draw(st.lists(_PERIOD_LENGTHS, min_size=2, max_size=6))
        start = max(FIRST_YEAR, draw(st.sampled_from(self.first_years)) - past_years)
        periods = []
        for length in [past_years, *lengths]:
            years = range(start, min(start + length, LAST_YEAR))
            if years:
                periods.append(years)
            start += length
        return periods

    def rows(
        self, draw: st.DrawFn, line_kinds: list[str], periods: list[range], columns: list[Column]
    ) -> list[Row]:
        line_columns = [column for column in columns if column.level == Level.LINE]
        company_columns = [column for column in columns if column.level == Level.COMPANY]
        rows = []
        total_premium: dict[int, Decimal] = {}
        for number, kind in enumerate(line_kinds, 1):
            name = kind if line_kinds.count(kind) == 1 else f"{kind} {number}"
            size = draw(self.premiums)
            for year, premium, cells in _line_years(draw, size, periods, line_columns):
                total_premium[year] = total_premium.get(year, Decimal(0)) + premium
                rows.append({"line": name, "kind": kind, "year": str(year), **cells})
        if company_columns:
            for years in periods:
                premium = total_premium[years[0]]
                cells = {column.name: _cell(draw, column, premium) for column in company_columns}
                rows += [{"line": "", "kind": "", "year": str(year), **cells} for year in years]
        return rows


def _any_kind(rules: RuleSet, covered: Iterable[str]) -> st.SearchStrategy[str]:
    """A kind that the file singles out is as likely as all those that it treats alike."""
    alike: dict[Hashable, list[str]] = {}
    for kind in covered:
        alike.setdefault(_treatment(rules, kind), []).append(kind)
    groups = sorted(alike.values(), key=len, reverse=True)
    return st.sampled_from(groups).flatmap(st.sampled_from)


def _treatment(rules: RuleSet, kind: str) -> Hashable:
    """A key that is equal for two kinds which no class, table or formula tells apart."""
    formulas = [*rules.formulas(), *(value.formula for value in rules.values.values())]
    if any(re.search(rf"\b{kind}\b", formula.text) for formula in formulas):
        return kind
    has_own_entry = []
    for parameter in rules.parameters.values():
        if parameter.by == "kind":
            has_own_entry += [kind in table for _, table in parameter.periods]
    return rules.class_of(kind), tuple(has_own_entry)


def _any_premium(rules: RuleSet) -> st.SearchStrategy[Decimal]:
    """Besides two usual sizes, some a little above each amount that the law names."""
    near_thresholds = set()
    for parameter in rules.parameters.values():
        if parameter.unit != MONEY:
            continue
        for amount in parameter.all_values():
            if isinstance(amount, Decimal) and amount > 0:
                near_thresholds.update([amount * Decimal("1.2"), amount * 4])
    return st.sampled_from([*_PREMIUMS, *sorted(near_thresholds)])


def _any_setting(parameter: Parameter) -> st.SearchStrategy[str] | None:
    """A choice, or a value that the file leaves open. An empty text keeps the file's value."""
    words = ("no", "yes") if parameter.unit == YES_NO else parameter.unit.words
    if parameter.periods and words:
        return st.one_of(st.just(""), st.sampled_from(["", *words]))
    if parameter.periods:
        return None
    if words:
        return st.sampled_from(words)
    column = Column(parameter.name, parameter.unit, parameter.level, parameter.range)

    @st.composite
    def figure(draw: st.DrawFn) -> str:
        return _cell(draw, column, premium=Decimal(1_000_000))

    return figure()


def _is_given(rules: RuleSet, entry: Input) -> st.SearchStrategy[bool]:
    if entry.name not in rules.file.inputs:  # an election, which mostly keeps a step from posting
        return st.sampled_from([False, False, False, False, False, True])
    if entry.is_optional or entry.default:
        return st.sampled_from([False, True, True])
    return st.sampled_from([True])


def _line_years(
    draw: st.DrawFn, size: Decimal, periods: Sequence[range], columns: Sequence[Column]
) -> list[_LineYear]:
    """The years of one line, whose premium starts at `size` and may change with each period."""
    line_years = []
    for years in periods:
        first_year = periods[0].start
        change = Decimal(1) if years.start == first_year else draw(_PREMIUM_CHANGES)
        premium = Decimal(round(size * change))
        if change > 0:  # after a period without premium, the line returns at its earlier size
            size = max(premium, Decimal(100))
        loss_ratio = draw(_LOSS_RATIOS)
        swing = draw(_SWINGS)
        cells = _period_cells(draw, columns, premium)
        for year in years:
            is_worse_year = (year - first_year) % 2 == 1
            claims = abs(premium) * loss_ratio * (1 + swing if is_worse_year else 1 - swing)
            line_years.append(_LineYear(year, premium, {**cells, "claims": _text(claims)}))
    return line_years


def _period_cells(draw: st.DrawFn, columns: Sequence[Column], premium: Decimal) -> Row:
    """The cells that all years of a period share. That of the claims is left to be filled."""
    costs = draw(_COST_RATIOS) * abs(premium)
    standard = {
        "earned_premium": _text(premium),
        "claims": "",
        "expenses": _text(costs),
        "commissions": _text(costs / 2),
    }
    cells = {}
    for column in columns:
        if column.name in standard:
            cells[column.name] = standard[column.name]
        else:
            cells[column.name] = _cell(draw, column, premium)
    cells["earned_premium"] = _text(premium)  # a table needs it even if the rule set does not
    return cells


def _cell(draw: st.DrawFn, column: Column, premium: Decimal) -> str:
    """A value that suits the column's unit and range, for a line or a company of this premium."""
    if column.unit == YES_NO:
        return draw(st.sampled_from(["no", "yes"]))
    if column.unit == YEAR:
        return draw(st.sampled_from(["2000", "1980", "2020"]))
    if column.name in _OTHER_PREMIUMS:
        value = premium * draw(_OTHER_PREMIUM_FACTORS)
    elif column.unit == MONEY:
        value = abs(premium) * draw(_SHARES_OF_PREMIUM)
    elif column.unit.money_power:  # a moment of the size of one claim
        claim = min(abs(premium) * draw(_CLAIM_SIZES) + 1, _LARGEST_CLAIM)
        value = claim**column.unit.money_power
    elif column.unit == COUNT:
        value = draw(_COUNTS)
    else:
        value = draw(_RATIOS)
    return _text(_within(column.range, value))


def _within(allowed: Range, value: Decimal) -> Decimal:
    if allowed.least == 0:
        value = abs(value)  # so that not all negative draws become 0
    elif allowed.least is not None:
        value = max(value, allowed.least)
    if allowed.most is not None:
        value = min(value, allowed.most)
    return value


def _text(number: Decimal) -> str:
    return f"{number.normalize(EXACT):zf}"
