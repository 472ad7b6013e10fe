"""The results of a simulation, and how they are summarised from its paths."""

import math
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from regengine.errors import Notice
from regengine.export import frame_of
from regengine.ledger.records import Assumption
from regengine.simulation.arrays.machine import Floats
from regengine.simulation.path_statistics import OUTPUTS, STATISTICS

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
class Simulated:
    """The result for one rule set with one choice of settings.

    `empty_years` is a number of years, and the other statistics are fractions of premium.
    `runs_out` is the chance that a reserve which was held falls to zero at least once.
    `failed_paths` counts the paths that could not be computed, which are in no statistic.
    """

    rule_set: str
    settings: Mapping[str, str]
    smoothed_mean: Spread
    smoothed_sd: Spread
    peak_reserve: Spread
    empty_years: Spread
    raw_mean: Spread
    raw_sd: Spread
    runs_out: float
    runs_out_error: float
    failed_paths: int
    fan: Sequence[FanYear]

    @property
    def label(self) -> str:
        """The settings that set this result apart from the others, as in 'mean=60%'."""
        return label_of(self.settings)

    @property
    def change_in_mean_result(self) -> float:
        """What the reserve adds to the mean result, as a share of premium. It is mostly a cost."""
        return self.raw_mean.mean - self.smoothed_mean.mean


@dataclass(frozen=True, slots=True)
class StatisticRow:
    """One statistic of one result. A chance has no percentiles."""

    rule_set: str
    settings: str
    statistic: str
    mean: float
    mean_error: float | None
    p05: float | None = None
    median: float | None = None
    p95: float | None = None


@dataclass(frozen=True, slots=True)
class Simulation:
    """The result of `simulate`. The four statistics at the top repeat those of the first result."""

    smoothed_mean: Spread
    smoothed_sd: Spread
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
        return min(self.results, key=lambda each: each.smoothed_sd.mean / (each.raw_sd.mean or 1))

    @property
    def statistics(self) -> list[StatisticRow]:
        """A row for each result and statistic, as CSV has them."""
        rows = []
        for result in self.results:
            rows += _statistic_rows(result)
        return rows

    def to_frame(self) -> Any:
        """Returns a pandas frame with a row for each result and statistic."""
        return frame_of(self.statistics, StatisticRow)


def label_of(settings: Mapping[str, str]) -> str:
    """Returns the settings as one text, such as 'mean=60% share=0.5'."""
    return " ".join(f"{name}={value}" for name, value in settings.items())


def summary_of(
    rule_set: str, settings: Mapping[str, str], outputs: Floats, paths: int, fan: list[FanYear]
) -> Simulated:
    """Returns the result of one case.

    `outputs` has a row for each of OUTPUTS, and a column for each path that was computed. `paths`
    is the number that were drawn.
    """
    by_name = dict(zip(OUTPUTS, outputs, strict=True))
    with ThreadPoolExecutor() as threads:
        spreads = threads.map(_spread, [by_name[name] for name in STATISTICS])
    computed = outputs.shape[1]
    chance = float(by_name["runs_out"].mean())
    return Simulated(
        rule_set=rule_set,
        settings=settings,
        **dict(zip(STATISTICS, spreads, strict=True)),
        runs_out=chance,
        runs_out_error=math.sqrt(chance * (1 - chance) / computed),
        failed_paths=paths - computed,
        fan=fan,
    )


def fan_of(years: range, reserve_ratios: Floats) -> list[FanYear]:
    """Returns each year's percentiles, from a row for each year and a column for each path."""
    percentiles = np.quantile(reserve_ratios, [0.05, 0.25, 0.5, 0.75, 0.95], axis=1).T
    return [FanYear(year, *row) for year, row in zip(years, percentiles.tolist(), strict=True)]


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
        spread: Spread = getattr(result, name)
        percentiles = {"p05": spread.p05, "median": spread.median, "p95": spread.p95}
        rows.append(row(name, spread.mean, spread.mean_error, **percentiles))
    rows.append(row("runs_out", result.runs_out, result.runs_out_error))
    return rows
