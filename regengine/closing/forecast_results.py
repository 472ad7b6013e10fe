"""The results of a forecast."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from regengine.errors import Notice
from regengine.export import frame_of
from regengine.formula.context import computes_later
from regengine.ledger.records import Assumption, Balance, BalanceRange, Breach, NotComputed, Posting
from regengine.ledger.totals import CompanyYear


@dataclass(frozen=True, slots=True)
class LineForecast:
    """What a scenario takes for one line. A line without premium has no loss ratio."""

    company: str
    line: str
    earned_premium: Decimal
    loss_ratio: Decimal | None
    claims: Decimal


@dataclass(frozen=True, slots=True)
class Scenario:
    """Next year under one set of loss ratios. `totals` has each company's reserve and result."""

    name: str
    lines: Sequence[LineForecast]
    totals: Sequence[CompanyYear]
    balances: Sequence[Balance]
    journal: Sequence[Posting]
    findings: Sequence[Breach]
    not_computed: Sequence[NotComputed]
    ranges: Sequence[BalanceRange]


@dataclass(frozen=True, slots=True)
class RatioSpan:
    """The loss ratios from `lowest` to `highest`, both included."""

    lowest: Decimal
    highest: Decimal


@dataclass(frozen=True, slots=True)
class Threshold:
    """The loss ratios at which one reserve closes full, closes empty, or cannot be computed.

    `lines` all have that loss ratio, and the other lines are as in the first scenario. `fills_at`
    is the highest ratio at which the reserve is full, and `runs_out_at` the lowest at which it is
    empty; None means never. `is_certain` is False if they depend on what the opening does not show.
    """

    company: str
    account: str
    segment: str
    part_of: str
    lines: Sequence[str]
    opening: Decimal
    has_maximum: bool
    is_already_full: bool
    is_already_empty: bool
    fills_at: Decimal | None
    runs_out_at: Decimal | None
    full: Sequence[RatioSpan]
    empty: Sequence[RatioSpan]
    not_computed: Sequence[RatioSpan]
    is_certain: bool


@dataclass(frozen=True, slots=True)
class CurvePoint:
    """A company's totals at one loss ratio. What is not known is None."""

    loss_ratio: Decimal
    reserve: Decimal | None
    maximum: Decimal | None
    result_before: Decimal | None
    result_after: Decimal | None
    is_complete: bool


@dataclass(frozen=True, slots=True)
class Curve:
    """A company's totals against the loss ratio of `lines`. `held` has the other lines' ratios."""

    company: str
    lines: Sequence[str]
    held: Mapping[str, Decimal]
    points: Sequence[CurvePoint]


@computes_later
@dataclass(frozen=True, slots=True)
class Forecast:
    """The result of `forecast`: the year after the table's last, under each scenario.

    `thresholds` were searched from 0 to `highest_loss_ratio`. `earlier_findings` and `late_starts`
    are those of the table's own years, as far as they were computed on the way.
    """

    rule_set: str
    year: int
    growth: Decimal
    companies: Sequence[str]
    scenarios: Sequence[Scenario]
    thresholds: Sequence[Threshold]
    highest_loss_ratio: Decimal
    curves: Sequence[Curve]
    earlier_findings: Sequence[Breach]
    late_starts: Sequence[NotComputed]
    assumptions: Sequence[Assumption]
    notices: Sequence[Notice]

    @property
    def ok(self) -> bool:
        """Whether every scenario was computed in full, and no year has a finding."""
        if self.earlier_findings:
            return False
        return not any(each.findings or each.not_computed for each in self.scenarios)

    def to_frame(self, floats: bool = False) -> Any:
        """Returns the balances as a pandas frame, after a column `scenario`.

        Amounts are Decimal, or with `floats` floats.
        """
        names: list[str] = []
        balances: list[Balance] = []
        for scenario in self.scenarios:
            names += [scenario.name] * len(scenario.balances)
            balances += scenario.balances
        frame = frame_of(balances, Balance, floats)
        frame.insert(0, "scenario", names)
        return frame
