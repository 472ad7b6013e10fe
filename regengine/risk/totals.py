"""The distribution of a sum, by the fast Fourier transform."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from regengine.risk.checks import Floats
from regengine.risk.sizes import Size

_FEWEST_POINTS, _MOST_POINTS = 2**14, 2**22
_PRECISION = 2e-4  # of the distance from the mean to the quantile
_LOG_ODDS = math.log(1e13)  # against a total outside the grid


@dataclass(frozen=True)
class Total:
    amounts: Floats
    cumulative: Floats

    def quantile(self, chance: Any) -> Any:
        places = np.searchsorted(self.cumulative, chance)
        return self.amounts[np.minimum(places, len(self.amounts) - 1)]


def compound_poisson(lines: Sequence[tuple[float, Size]], chance: float) -> tuple[Total, float]:
    """Of lines given by expected count and size. Also the error of the quantile at `chance`."""

    def transform(step: float, points: int) -> Any:
        rates = sum(count * size.on_grid(step, points) for count, size in lines)
        return np.exp(np.fft.rfft(rates) - np.sum(rates))

    mean, variance = (sum(n * size.moment(order) for n, size in lines) for order in (1, 2))
    return _refined(transform, mean, variance, max(size.cap for _, size in lines), chance)


def convolved(size: Size, times: int, chance: float) -> tuple[Total, float]:
    def transform(step: float, points: int) -> Any:
        return np.fft.rfft(size.on_grid(step, points)) ** times

    return _refined(transform, times * size.moment(1), times * size.moment(2), size.cap, chance)


def _refined(
    transform: Callable[[float, int], Any], mean: float, squares: float, cap: float, chance: float
) -> tuple[Total, float]:
    """Halves the step until the quantile settles. Its error is the last change, plus one step.

    The transform wraps round, so the grid need only span the totals that can occur. Bernstein's
    inequality bounds those.
    """
    reach = cap * _LOG_ODDS / 3
    low = max(0.0, mean - math.sqrt(2 * squares * _LOG_ODDS))
    high = mean + reach + math.sqrt(reach**2 + 2 * squares * _LOG_ODDS)
    points, step, before = _FEWEST_POINTS, 1.01 * (high - low) / _FEWEST_POINTS, math.inf
    step = cap / (cap // step) if cap > step else step  # so that a claim at the cap is on the grid
    while True:
        first = int(low / step)
        chances = np.roll(np.fft.irfft(transform(step, points), points), -first)
        amounts = step * np.arange(first, first + points, dtype=float)
        total = Total(amounts, np.maximum.accumulate(chances.cumsum()))
        quantile = float(total.quantile(chance))
        error = abs(quantile - before) + step
        if error <= _PRECISION * abs(quantile - mean) or points == _MOST_POINTS:
            return total, error
        points, step, before = 2 * points, step / 2, quantile
