"""The loss ratios at which a reserve fills and runs out, found by closing the year at many.

A law need not be monotone or continuous in the claims. So the whole range is scanned, and each
change between two neighbouring ratios is then narrowed down by halving.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import groupby, pairwise
from typing import NamedTuple

from regengine.closing.forecast_ratios import HIGHEST_RATIO
from regengine.closing.forecast_results import Curve, CurvePoint, RatioSpan, Threshold
from regengine.closing.forecast_table import NextYearTable
from regengine.formula.numbers import NIL
from regengine.formula.units import Level
from regengine.ledger.balances import Key
from regengine.ledger.case import Case
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.opening import Opening
from regengine.ledger.postings import balances_of
from regengine.ledger.records import Balance, NotComputed
from regengine.ledger.scope import Scope
from regengine.ledger.state import Position
from regengine.ledger.totals import company_years
from regengine.ledger.walk import Walk, keys_of

# Ratios are counted in ticks of 0.01%.
_TICK = Decimal("0.0001")
_LAST_TICK = int(HIGHEST_RATIO / _TICK)
_SCANNED = (
    *range(0, 15_000, 200),
    *range(15_000, 30_000, 1_000),
    *range(30_000, 100_000, 5_000),
    *range(100_000, _LAST_TICK + 1, 100_000),
)
_SHORTEST_CURVE = 15_000


class _Level(NamedTuple):
    """How a reserve closes. One whose maximum is 0 is empty, and not full."""

    is_full: bool
    is_empty: bool


class _Outcome(NamedTuple):
    """The year of one group of accounts at one loss ratio."""

    balances: Mapping[Key, Balance]
    gaps: Sequence[NotComputed]


class _RepeatingEvaluator(LedgerEvaluator):
    """Keeps its prepared formulas from one trial to the next."""

    def rows_changed(self) -> None:
        self._law_changed()  # which drops every figure that `begin` keeps


class Sweep:
    """One company's next year, as the loss ratio of some lines moves and the others are held.

    `ratios` are those of the first scenario, and `asked` all that scenarios give these lines.
    """

    def __init__(
        self,
        table: NextYearTable,
        company: str,
        lines: Sequence[str],
        ratios: Mapping[str, Decimal],
        asked: Collection[Decimal],
    ) -> None:
        self._table = table
        self._rules = table.case.rules
        self._company = company
        self._lines = tuple(lines)
        self._ratios = ratios
        self._asked = {int(ratio / _TICK) for ratio in asked}
        self._position = table.positions[company]
        self._groups = table.case.companies[company].groups
        self._evaluator = _RepeatingEvaluator(self._rules, table.case.options.as_of)
        self._outcomes: dict[tuple[Scope, int], _Outcome] = {}

    def thresholds(self) -> list[Threshold]:
        """Returns those of each reserve that belongs to a moving line, or to the whole company."""
        thresholds = []
        ticks = sorted({*_SCANNED, *self._asked})
        for group in self._groups:
            for key in self._reserves_of(group):
                if any(key in self._outcome(group, tick).balances for tick in ticks):
                    thresholds.append(self._threshold(group, key, ticks))
        accounts = list(self._rules.accounts)
        return sorted(thresholds, key=lambda each: (accounts.index(each.account), each.segment))

    def curve(self, thresholds: Sequence[Threshold]) -> Curve:
        """Returns the company's totals up to a little beyond the highest ratio that was asked for.

        It has a point at each side of every threshold on the way.
        """
        end = max(_SHORTEST_CURVE, max(self._asked, default=0) * 5 // 4)
        ticks = {*_SCANNED, *self._asked, end}
        for each in thresholds:
            for span in (*each.full, *each.empty, *each.not_computed):
                ticks.update(_edges_of(span))
        points = [self._point(tick) for tick in sorted(ticks) if tick <= end]
        held = {}
        for line in self._table.set_loss_ratios(self._company, self._ratios):
            if line.line not in self._lines and line.loss_ratio is not None:
                held[line.line] = line.loss_ratio
        return Curve(self._company, self._lines, held, tuple(points))

    def _reserves_of(self, group: Scope) -> list[Key]:
        keys = []
        for account in self._rules.accounts.values():
            if account.is_memo:
                continue
            for holder in group.within(account.level):
                moves = any(line.segment in self._lines for line in holder.within(Level.LINE))
                if moves or holder.level == Level.COMPANY:
                    keys.append((account.name, holder.segment))
        return keys

    def _threshold(self, group: Scope, key: Key, ticks: Sequence[int]) -> Threshold:
        levels = {tick: self._level(self._outcome(group, tick), key) for tick in ticks}
        to_narrow = list(pairwise(ticks))
        while to_narrow:
            low, high = to_narrow.pop()
            if high - low > 1 and levels[low] != levels[high]:
                middle = (low + high) // 2
                levels[middle] = self._level(self._outcome(group, middle), key)
                to_narrow += [(low, middle), (middle, high)]
        full = _spans({tick: bool(level and level.is_full) for tick, level in levels.items()})
        empty = _spans({tick: bool(level and level.is_empty) for tick, level in levels.items()})
        computed = [self._outcome(group, tick) for tick, level in levels.items() if level]
        balance = computed[0].balances[key]
        return Threshold(
            company=self._company,
            account=balance.account,
            segment=balance.segment,
            part_of=balance.part_of,
            lines=self._lines,
            opening=balance.opening,
            has_maximum=balance.maximum is not None,
            is_already_full=bool(full) and all(self._opens_full(each, key) for each in computed),
            is_already_empty=balance.opening <= 0,
            fills_at=full[-1].highest if full else None,
            runs_out_at=empty[0].lowest if empty else None,
            full=full,
            empty=empty,
            not_computed=_spans({tick: level is None for tick, level in levels.items()}),
            is_certain=self._is_certain(group, key, (*full, *empty)),
        )

    def _under_maximum(self, outcome: _Outcome, key: Key) -> list[Balance]:
        """The balances whose total the reserve's maximum limits."""
        account, _ = key
        if self._rules.accounts[account].maximum_is_shared:
            return [each for each in outcome.balances.values() if each.account == account]
        return [outcome.balances[key]]

    def _level(self, outcome: _Outcome, key: Key) -> _Level | None:
        balance = outcome.balances.get(key)
        if balance is None:
            return None
        total = sum((each.closing for each in self._under_maximum(outcome, key)), NIL)
        is_full = balance.maximum is not None and 0 < balance.maximum <= total
        return _Level(is_full, balance.closing <= 0)

    def _opens_full(self, outcome: _Outcome, key: Key) -> bool:
        maximum = outcome.balances[key].maximum
        total = sum((each.opening for each in self._under_maximum(outcome, key)), NIL)
        return maximum is not None and total > 0 and maximum <= total

    def _is_certain(self, group: Scope, key: Key, spans: Sequence[RatioSpan]) -> bool:
        """Whether each other possible opening gives the same at both sides of every threshold."""
        ticks = {0, _LAST_TICK}
        for span in spans:
            ticks.update(_edges_of(span))
        own_keys = set(keys_of(self._rules, group))
        for alternative in self._position.alternatives:
            if own_keys.isdisjoint(alternative):
                continue
            other = replace(self._position, balances={**self._position.balances, **alternative})
            for tick in ticks:
                shown = self._level(self._outcome(group, tick), key)
                if self._level(self._close(group, tick, other), key) != shown:
                    return False
        return True

    def _point(self, tick: int) -> CurvePoint:
        balances: list[Balance] = []
        gaps: list[NotComputed] = []
        for group in self._groups:
            outcome = self._outcome(group, tick)
            balances += outcome.balances.values()
            gaps += outcome.gaps
        self._move_to(tick)
        results = self._table.results([self._company])
        case = self._case_from(self._position)
        (total,) = company_years(self._rules.id, case, balances, gaps, results)
        return CurvePoint(
            loss_ratio=tick * _TICK,
            reserve=total.reserve,
            maximum=total.maximum,
            result_before=total.result_before,
            result_after=total.result_after,
            is_complete=total.is_complete,
        )

    def _outcome(self, group: Scope, tick: int) -> _Outcome:
        if (group, tick) not in self._outcomes:
            self._outcomes[group, tick] = self._close(group, tick, self._position)
        return self._outcomes[group, tick]

    def _close(self, group: Scope, tick: int, position: Position) -> _Outcome:
        self._move_to(tick)
        walk = Walk(self._case_from(position), self._company, self._evaluator)
        walk.groups = [each for each in walk.groups if each.scope is group]
        balances = {}
        for closed in walk:
            for balance in balances_of(self._rules, self._company, closed):
                balances[balance.account, balance.segment] = balance
        failures, _ = walk.gaps()
        return _Outcome(balances, failures)

    def _move_to(self, tick: int) -> None:
        moving = dict.fromkeys(self._lines, tick * _TICK)
        self._table.set_loss_ratios(self._company, {**self._ratios, **moving})
        self._evaluator.rows_changed()

    def _case_from(self, position: Position) -> Case:
        case, name = self._table.case, self._company
        opening = Opening("", {name: position})
        return replace(case, companies={name: case.companies[name]}, opening=opening)


def _spans(holds: Mapping[int, bool]) -> tuple[RatioSpan, ...]:
    """The stretches of neighbouring ticks at which something holds."""
    spans = []
    for does_hold, stretch in groupby(sorted(holds), holds.__getitem__):
        if does_hold:
            ticks = list(stretch)
            spans.append(RatioSpan(ticks[0] * _TICK, ticks[-1] * _TICK))
    return tuple(spans)


def _edges_of(span: RatioSpan) -> list[int]:
    """The ticks at each end of a span, and those just outside it."""
    low, high = int(span.lowest / _TICK), int(span.highest / _TICK)
    return [tick for tick in (low - 1, low, high, high + 1) if 0 <= tick <= _LAST_TICK]
