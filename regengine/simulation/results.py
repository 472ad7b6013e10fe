"""The results of a simulation, and how they are summarised from its paths."""

import math
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np

from regengine.errors import Notice
from regengine.export import frame_of
from regengine.formula.context import computes_later
from regengine.ledger.records import Assumption
from regengine.simulation.arrays.machine import Floats
from regengine.simulation.path_statistics import ACCOUNT_OUTPUTS, OUTPUTS, STATISTICS

FAN_PATHS = 4_000  # the first paths, which are enough for a chart


@dataclass(frozen=True, slots=True)
class Spread:
    """A statistic over the paths. Each error is a standard error, and None with a single path."""

    mean: float
    p05: float
    median: float
    p95: float
    sd: float | None
    mean_error: float | None
    p05_error: float | None
    median_error: float | None
    p95_error: float | None


@dataclass(frozen=True, slots=True)
class FanYear:
    """Percentiles of the reserve over premium in one year."""

    year: int
    p05: float
    p25: float
    median: float
    p75: float
    p95: float


@dataclass(frozen=True, slots=True)
class AccountOpening:
    """An account of one line, class or company, with its balance before the simulated years."""

    account: str
    segment: str
    balance: Decimal
    is_empty: bool


@dataclass(frozen=True, slots=True)
class SimulatedAccount:
    """The result for one account. `segment` is its line or class, and empty for a whole company.

    `opening`, `peak` and `closing` are amounts. `runs_out` is the chance that a balance which was
    held falls to zero at least once, so it is 0 for an account that `starts_empty` and stays so.
    """

    account: str
    segment: str
    opening: float
    starts_empty: bool
    runs_out: float
    runs_out_error: float
    empty_years: Spread
    peak: Spread
    closing: Spread


@computes_later
@dataclass(frozen=True, slots=True)
class Simulated:
    """The result for one rule set with one choice of settings.

    `empty_years` is a number of years, and the other statistics are fractions of premium.
    `runs_out` is the chance that a reserve which was held falls to zero at least once.
    `failed_paths` counts the paths that could not be computed, which are in no statistic.

    These are of the total of all accounts. For a company's table, `accounts` has each of them, and
    `any_account_runs_out` is the chance that at least one runs out. Without accounts it is None.

    A path of one year has no standard deviation, so `smoothed_sd` and `raw_sd` are then None.
    """

    rule_set: str
    settings: Mapping[str, str]
    smoothed_mean: Spread
    smoothed_sd: Spread | None
    peak_reserve: Spread
    empty_years: Spread
    raw_mean: Spread
    raw_sd: Spread | None
    runs_out: float
    runs_out_error: float
    failed_paths: int
    fan: Sequence[FanYear]
    accounts: Sequence[SimulatedAccount] = ()
    any_account_runs_out: float | None = None
    any_account_runs_out_error: float | None = None

    @property
    def label(self) -> str:
        """The settings that set this result apart from the others, as in 'mean=60%'."""
        return label_of(self.settings)

    @property
    def change_in_mean_result(self) -> float:
        """What the reserve adds to the mean result, as a share of premium. It is mostly a cost."""
        return self.raw_mean.mean - self.smoothed_mean.mean

    @property
    def sd_before(self) -> float | None:
        """The loss ratio's standard deviation: the mean of the paths' own, over their years.

        With one year it is that over the paths. With one year and one path it is None.
        """
        return self.raw_sd.mean if self.raw_sd else self.raw_mean.sd

    @property
    def sd_after(self) -> float | None:
        """The same as `sd_before`, for the smoothed loss ratio."""
        return self.smoothed_sd.mean if self.smoothed_sd else self.smoothed_mean.sd

    @property
    def most_at_risk(self) -> SimulatedAccount | None:
        """The account that is likeliest to run out, or None if none runs out on any path."""
        at_risk = [each for each in self.accounts if each.runs_out]
        return max(at_risk, key=lambda each: (each.runs_out, each.empty_years.mean), default=None)


@dataclass(frozen=True, slots=True)
class StatisticRow:
    """One statistic of one result. A chance has no percentiles.

    `account` and `segment` are empty in the rows of the total.
    """

    rule_set: str
    settings: str
    statistic: str
    mean: float
    mean_error: float | None
    p05: float | None = None
    median: float | None = None
    p95: float | None = None
    account: str = ""
    segment: str = ""


@computes_later
@dataclass(frozen=True, slots=True)
class Simulation:
    """The result of `simulate`. The four statistics at the top repeat those of the first result."""

    smoothed_mean: Spread
    smoothed_sd: Spread | None
    peak_reserve: Spread
    empty_years: Spread
    company: str
    is_synthetic: bool
    years: int
    paths: int
    seed: int
    results: Sequence[Simulated]
    assumptions: Sequence[Assumption]
    notices: Sequence[Notice]

    @property
    def ok(self) -> bool:
        """Whether every path was computed."""
        return not any(each.failed_paths for each in self.results)

    @property
    def smoothest(self) -> Simulated:
        """The result that keeps the smallest share of the loss ratio's standard deviation."""
        return min(self.results, key=lambda each: (each.sd_after or 0) / (each.sd_before or 1))

    @property
    def statistics(self) -> list[StatisticRow]:
        """A row for each result and statistic, as CSV has them. Those of accounts come last."""
        rows = []
        for result in self.results:
            rows += _statistic_rows(result)
        for result in self.results:
            rows += _account_rows(result)
        return rows

    def to_frame(self) -> Any:
        """Returns a pandas frame with a row for each result and statistic."""
        return frame_of(self.statistics, StatisticRow)


def label_of(settings: Mapping[str, str]) -> str:
    """Returns the settings as one text, such as 'mean=60% share=0.5'."""
    return " ".join(f"{name}={value}" for name, value in settings.items())


def summary_of(
    rule_set: str,
    settings: Mapping[str, str],
    outputs: Floats,
    paths: int,
    fan: list[FanYear],
    accounts: Sequence[AccountOpening],
) -> Simulated:
    """Returns the result of one case.

    `outputs` has the rows of a projection's statistics, and a column for each path that was
    computed. `paths` is the number that were drawn.
    """
    names = OUTPUTS[:-1]  # the last one is the fault
    by_name = dict(zip(names, outputs[: len(names)], strict=True))
    with ThreadPoolExecutor() as threads:
        in_order = threads.map(_spread, [by_name[name] for name in STATISTICS])
    spreads = dict(zip(STATISTICS, in_order, strict=True))
    has_sd = len(fan) > 1
    chance, error = _chance(by_name["runs_out"])
    any_chance = any_error = None
    of_accounts = []
    if accounts:
        any_chance, any_error = _chance(outputs[len(names)])
        rows = outputs[len(names) + 1 : -1].reshape(len(accounts), len(ACCOUNT_OUTPUTS), -1)
        of_accounts = [_account_summary(*pair) for pair in zip(accounts, rows, strict=True)]
    return Simulated(
        rule_set=rule_set,
        settings=settings,
        smoothed_mean=spreads["smoothed_mean"],
        smoothed_sd=spreads["smoothed_sd"] if has_sd else None,
        peak_reserve=spreads["peak_reserve"],
        empty_years=spreads["empty_years"],
        raw_mean=spreads["raw_mean"],
        raw_sd=spreads["raw_sd"] if has_sd else None,
        runs_out=chance,
        runs_out_error=error,
        failed_paths=paths - outputs.shape[1],
        fan=fan,
        accounts=of_accounts,
        any_account_runs_out=any_chance,
        any_account_runs_out_error=any_error,
    )


def fan_of(years: range, reserve_ratios: Floats) -> list[FanYear]:
    """Returns each year's percentiles, from a row for each year and a column for each path."""
    percentiles = np.quantile(reserve_ratios, [0.05, 0.25, 0.5, 0.75, 0.95], axis=1).T
    return [FanYear(year, *row) for year, row in zip(years, percentiles.tolist(), strict=True)]


def _account_summary(opening: AccountOpening, outputs: Floats) -> SimulatedAccount:
    by_name = dict(zip(ACCOUNT_OUTPUTS, outputs, strict=True))
    chance, error = _chance(by_name["runs_out"])
    return SimulatedAccount(
        account=opening.account,
        segment=opening.segment,
        opening=float(opening.balance),
        starts_empty=opening.is_empty,
        runs_out=chance,
        runs_out_error=error,
        empty_years=_spread(by_name["empty_years"]),
        peak=_spread(by_name["peak"]),
        closing=_spread(by_name["closing"]),
    )


def _chance(happens: Floats) -> tuple[float, float]:
    """The share of the paths on which something happens, and its standard error."""
    chance = float(happens.mean())
    return chance, math.sqrt(chance * (1 - chance) / len(happens))


def _spread(values: Floats) -> Spread:
    """The share of paths below a percentile is binomial.

    So a percentile's error is half the distance between the percentiles that lie one standard
    deviation of that share below it and above it.
    """
    count = len(values)
    shares = np.array([0.05, 0.5, 0.95])
    deviations = np.sqrt(shares * (1 - shares) / count)
    around = np.clip([shares - deviations, shares, shares + deviations], 0, 1)
    below, percentiles, above = np.quantile(values, around)
    p05, median, p95 = percentiles.tolist()
    sd = mean_error = p05_error = median_error = p95_error = None
    if count > 1:
        sd = float(values.std(ddof=1))
        mean_error = sd / math.sqrt(count)
        p05_error, median_error, p95_error = ((above - below) / 2).tolist()
    return Spread(
        mean=float(values.mean()),
        p05=p05,
        median=median,
        p95=p95,
        sd=sd,
        mean_error=mean_error,
        p05_error=p05_error,
        median_error=median_error,
        p95_error=p95_error,
    )


def _statistic_rows(result: Simulated) -> list[StatisticRow]:
    row = partial(StatisticRow, result.rule_set, result.label)
    rows = []
    for name in STATISTICS:
        spread: Spread | None = getattr(result, name)
        if spread:
            rows.append(row(name, **_columns_of(spread)))
    rows.append(row("runs_out", result.runs_out, result.runs_out_error))
    if result.raw_sd is None and result.sd_before is not None and result.sd_after is not None:
        rows.append(row("smoothed_sd_over_paths", result.sd_after, None))
        rows.append(row("raw_sd_over_paths", result.sd_before, None))
    return rows


def _account_rows(result: Simulated) -> list[StatisticRow]:
    """The names differ from the total's, so a program that looks one of those up finds one row."""
    if result.any_account_runs_out is None:
        return []
    of_result = partial(StatisticRow, result.rule_set, result.label)
    chance, error = result.any_account_runs_out, result.any_account_runs_out_error
    rows = [of_result("any_account_runs_out", chance, error)]
    for each in result.accounts:
        row = partial(of_result, account=each.account, segment=each.segment)
        rows += [
            row("account_opening", each.opening, None),
            row("account_runs_out", each.runs_out, each.runs_out_error),
            row("account_empty_years", **_columns_of(each.empty_years)),
            row("account_peak", **_columns_of(each.peak)),
            row("account_closing", **_columns_of(each.closing)),
        ]
    return rows


def _columns_of(spread: Spread) -> dict[str, Any]:
    return {name: getattr(spread, name) for name in ("mean", "mean_error", "p05", "median", "p95")}
