"""Synthetic companies for any rule set, drawn from the inputs that it declares.

A history is a few spells of like years. That keeps it short to shrink, and long spells are what
reach a liquidation, an old layer or a full reserve.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from hypothesis import strategies as st

from regengine.data.cells import Column
from regengine.formula.numbers import EXACT
from regengine.formula.units import COUNT, MONEY, YEAR, YES_NO, Level
from regengine.ledger.walk import history_needed
from regengine.rulefile.ruleset import Input, Parameter, RuleSet
from regengine.vocabulary import kinds


def _any_of(numbers: str) -> st.SearchStrategy[Decimal]:
    """The first is the one that shrinking prefers."""
    return st.sampled_from([Decimal(each) for each in numbers.split()])


_PREMIUMS = "1000000 30000000"
_SPELL_YEARS = st.sampled_from([1, 2, 3, 6, 12, 17])
_PREMIUM_CHANGES = _any_of("1 1 1 1 1 1 1 1 0.5 0.5 0.1 0.1 0.02 3 3 10 1.07 0.93 0 -0.1")
_LOSS_RATIOS = _any_of("0.5 0.1 0 0.3 0.7 0.9 1.2 3")
_SWINGS = _any_of("0 0.3 0.6 0.9 0.08")  # alternate years are this much better, and worse
_COST_RATIOS = _any_of("0.2 0.1 0.35")
_SHARES_OF_PREMIUM = _any_of("1 0.3 0.3 0.05 0.004 5 0 -0.01 -0.03 -0.1 -0.4")
_RATIOS = _any_of("0.5 0.2 0.9 0 1.5")
_COUNTS = _any_of("100 1 5000")
_NEAR_PREMIUM = ("written_premium", "gross_earned_premium")


class History(NamedTuple):
    settings: tuple[tuple[str, str], ...]
    rows: tuple[tuple[tuple[str, str], ...], ...]

    def table(self) -> list[dict[str, str]]:
        return [dict(row) for row in self.rows]


def histories(rules: RuleSet) -> st.SearchStrategy[History]:
    covered = [kind for kind in kinds() if rules.covers(kind)]
    alike: dict[object, list[str]] = {}
    for kind in covered:  # so that a kind which the file singles out is as likely as all the rest
        alike.setdefault(_treatment(rules, kind), []).append(kind)
    any_kind = st.sampled_from(sorted(alike.values(), key=len, reverse=True)).flatmap(
        st.sampled_from
    )
    warm_up = {kind: history_needed(rules, kind, in_full=False) for kind in covered}
    amounts = [
        s.value
        for p in rules.parameters.values()
        if p.unit == MONEY
        for _, t in p.periods
        for s in t.values()
    ]
    near = {
        each * factor
        for each in amounts
        if isinstance(each, Decimal) and each > 0
        for factor in (Decimal("1.2"), 4)
    }
    premiums = _any_of(" ".join([_PREMIUMS, *map(str, sorted(near))]))
    starts = [rules.file.in_force.first or 2000, *(year - 3 for year in rules.law_changes)]
    open_choices = {
        p.name: choices for p in rules.parameters.values() if (choices := _choices(p)) is not None
    }

    @st.composite
    def history(draw: st.DrawFn) -> History:
        lines = draw(st.lists(any_kind, min_size=1, max_size=3 if len(covered) > 1 else 1))
        settings = {
            name: value for name, choices in open_choices.items() if (value := draw(choices))
        }
        lines += [word for word in settings.values() if word in covered]  # as for a specialist
        entries = [each for each in rules.inputs.values() if draw(_is_given(rules, each))]
        before = max(warm_up[kind] for kind in lines)
        spells = [before] * bool(before) + draw(st.lists(_SPELL_YEARS, min_size=2, max_size=6))
        first = max(1800, draw(st.sampled_from(starts)) - before)
        rows: list[dict[str, str]] = []
        totals: dict[int, Decimal] = {}
        for number, kind in enumerate(lines, 1):
            name = kind if lines.count(kind) == 1 else f"{kind} {number}"
            for year, premium, cells in _line(draw, draw(premiums), first, spells, entries):
                totals[year] = totals.get(year, Decimal(0)) + premium
                rows.append({"line": name, "kind": kind, "year": str(year), **cells})
        own = [each.column for each in entries if each.column.level == Level.COMPANY]
        for years in _runs(first, spells) if own else ():
            cells = {column.name: _cell(draw, column, totals[years[0]]) for column in own}
            rows += [{"line": "", "kind": "", "year": str(year), **cells} for year in years]
        return History(tuple(settings.items()), tuple(tuple(row.items()) for row in rows))

    return history()


def _is_given(rules: RuleSet, entry: Input) -> st.SearchStrategy[bool]:
    if entry.name not in rules.file.inputs:  # an election, which mostly keeps a step from firing
        return st.sampled_from([False] * 5 + [True])
    return st.sampled_from([False, True, True] if entry.is_optional or entry.default else [True])


def _runs(first: int, spells: list[int]) -> Iterator[range]:
    for length in spells:
        if years := range(first, min(first + length, 2400)):
            yield years
        first += length


def _line(
    draw: st.DrawFn, size: Decimal, first: int, spells: list[int], entries: list[Input]
) -> Iterator[tuple[int, Decimal, dict[str, str]]]:
    others = [each.column for each in entries if each.column.level == Level.LINE]
    for years in _runs(first, spells):
        change = draw(_PREMIUM_CHANGES) if years[0] > first else 1
        premium = Decimal(round(size * change))
        size = max(premium, Decimal(100)) if change > 0 else size
        loss_ratio, swing, costs = (
            draw(_LOSS_RATIOS),
            draw(_SWINGS),
            draw(_COST_RATIOS) * abs(premium),
        )
        known = {
            "earned_premium": premium,
            "expenses": costs,
            "commissions": costs / 2,
            "claims": premium,
        }
        cells = {
            each.name: _text(known[each.name]) if each.name in known else _cell(draw, each, premium)
            for each in others
        }
        for year in years:
            claims = abs(premium) * loss_ratio * (1 + swing if (year - first) % 2 else 1 - swing)
            yield (
                year,
                premium,
                {**cells, "earned_premium": _text(premium), "claims": _text(claims)},
            )


def _cell(draw: st.DrawFn, column: Column, premium: Decimal) -> str:
    if column.unit == YES_NO:
        return draw(st.sampled_from(["no", "yes"]))
    if column.unit == YEAR:
        return draw(st.sampled_from(["2000", "1980", "2020"]))
    if column.name in _NEAR_PREMIUM:
        value = premium * draw(_any_of("1 1.25 0.8"))
    elif column.unit == MONEY:
        value = abs(premium) * draw(_SHARES_OF_PREMIUM)
    elif column.unit.money_power:  # a moment of one claim's size
        value = (
            min(abs(premium) * draw(_any_of("0.001 0.02")) + 1, Decimal("1e9"))
            ** column.unit.money_power
        )
    else:
        value = draw(_COUNTS if column.unit == COUNT else _RATIOS)
    least, most = column.range.least, column.range.most
    value = abs(value) if least == 0 else value if least is None else max(value, least)
    return _text(value if most is None else min(value, most))


def _text(number: Decimal) -> str:
    return f"{number.normalize(EXACT):zf}"


def _choices(parameter: Parameter) -> st.SearchStrategy[str] | None:
    """A choice, or a value that the file leaves open. An empty text keeps the file's."""
    words = parameter.unit.words or (("no", "yes") if parameter.unit == YES_NO else ())
    if parameter.periods:
        return st.one_of(st.just(""), st.sampled_from(["", *words])) if words else None
    if words:
        return st.sampled_from(words)
    column = Column(parameter.name, parameter.unit, parameter.level, parameter.range)
    return st.composite(lambda draw: _cell(draw, column, Decimal(1_000_000)))()


def _treatment(rules: RuleSet, kind: str) -> object:
    group = rules.class_of(kind)
    tables = [
        kind in table for p in rules.parameters.values() if p.by == "kind" for _, table in p.periods
    ]
    formulas = [*rules.formulas(), *(each.formula for each in rules.values.values())]
    is_named = any(re.search(rf"\b{kind}\b", formula.text) for formula in formulas)
    return (group and group.name, *tables, is_named and kind)
