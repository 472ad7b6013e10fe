"""What is said of the paths of a simulation."""

import math
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import numpy as np

from regengine.export import frame_of
from regengine.ledger.records import Assumption
from regengine.simulation.arrays.machine import Floats
from regengine.simulation.projection import OUTPUTS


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
    """One rule set under one set of settings. `empty_years` counts, and the rest are fractions.

    `runs_out` is the chance that a reserve which was held falls to zero at least once. Paths in
    `failed_paths` could not be computed, and are in no statistic.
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
    notices: Sequence[str]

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
        return statistic_rows(self)

    def to_frame(self) -> Any:
        """A row for each result and statistic, as a pandas frame."""
        return frame_of(statistic_rows(self), StatisticRow)


def label_of(settings: Mapping[str, str]) -> str:
    return " ".join(f"{name}={value}" for name, value in settings.items())


def statistic_rows(simulation: Simulation) -> list[StatisticRow]:
    rows = []
    for each in simulation.results:
        who = (each.rule_set, label_of(each.settings))
        spreads = {name: getattr(each, name) for name in OUTPUTS[:6]}
        rows += [
            StatisticRow(*who, name, s.mean, s.mean_error, s.p05, s.median, s.p95)
            for name, s in spreads.items()
        ]
        rows.append(StatisticRow(*who, "runs_out", each.runs_out, each.runs_out_error))
    return rows


def _spread(values: Floats) -> Spread:
    """A percentile's error is half the width between the percentiles one binomial deviation either
    side.
    """
    count, chances = len(values), np.array([0.05, 0.5, 0.95])
    width = np.sqrt(chances * (1 - chances) / count)
    below, at, above = np.quantile(
        values, np.clip([chances - width, chances, chances + width], 0, 1)
    )
    errors: list[float | None] = (
        [sd := float(values.std(ddof=1)), sd / math.sqrt(count), *map(float, (above - below) / 2)]
        if count > 1
        else [None] * 5
    )
    p05, median, p95 = map(float, at)
    return Spread(float(values.mean()), p05, median, p95, *errors)


def summarised(
    name: str, settings: Mapping[str, str], outputs: Floats, paths: int, fan: list[FanYear]
) -> Simulated:
    count, chance = outputs.shape[1], float(outputs[OUTPUTS.index("runs_out")].mean())
    with ThreadPoolExecutor() as threads:
        spreads = dict(zip(OUTPUTS[:6], threads.map(_spread, outputs[:6]), strict=True))
    error = math.sqrt(chance * (1 - chance) / count)
    return Simulated(
        name,
        settings,
        **spreads,
        runs_out=chance,
        runs_out_error=error,
        failed_paths=paths - count,
        fan=fan,
    )
