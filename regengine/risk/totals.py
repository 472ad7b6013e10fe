"""The distribution of a sum of claims, by the fast Fourier transform."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from regengine.risk.checks import Floats
from regengine.risk.sizes import ClaimSize

_FEWEST_POINTS = 2**14
_MOST_POINTS = 2**22
_PRECISION = 2e-4  # as a share of the distance from the mean to the quantile
_LOG_ODDS = math.log(1e13)  # against a total that lies outside the grid

# It takes a grid's step and number of points, and returns the total's Fourier transform on it.
Transform = Callable[[float, int], Any]


@dataclass(frozen=True)
class LineClaims:
    """A year's claims of one line. Their number is Poisson, with the mean `count`."""

    count: float
    size: ClaimSize


@dataclass(frozen=True)
class Total:
    """The distribution of a sum: each amount of a grid, and the probability of at most that."""

    amounts: Floats
    cumulative: Floats

    def quantile(self, chance: Any) -> Any:
        """Returns the amount that is not exceeded with this probability, or an array of them."""
        positions = np.searchsorted(self.cumulative, chance)
        return self.amounts[np.minimum(positions, len(self.amounts) - 1)]


def cumulant(lines: Sequence[LineClaims], order: int) -> float:
    """Returns the mean (order 1), variance (2) or third central moment (3) of the lines' total."""
    return sum(line.count * line.size.moment(order) for line in lines)


def compound_poisson(lines: Sequence[LineClaims], chance: float) -> tuple[Total, float]:
    """Returns the distribution of the lines' total, and the error of its quantile at `chance`."""

    def transform(step: float, points: int) -> Any:
        counts = sum(line.count * line.size.on_grid(step, points) for line in lines)
        return np.exp(np.fft.rfft(counts) - np.sum(counts))

    return _on_finer_grids(
        transform,
        mean=cumulant(lines, 1),
        squares=cumulant(lines, 2),
        cap=max(line.size.cap for line in lines),
        chance=chance,
    )


def convolved(size: ClaimSize, times: int, chance: float) -> tuple[Total, float]:
    """Returns the distribution of a sum of `times` draws, and its quantile's error at `chance`."""

    def transform(step: float, points: int) -> Any:
        return np.fft.rfft(size.on_grid(step, points)) ** times

    return _on_finer_grids(
        transform,
        mean=times * size.moment(1),
        squares=times * size.moment(2),
        cap=size.cap,
        chance=chance,
    )


def _on_finer_grids(
    transform: Transform, *, mean: float, squares: float, cap: float, chance: float
) -> tuple[Total, float]:
    """Halves the step until the quantile settles. Its error is the last change, plus one step.

    `squares` is the expected sum of the squares of the claims, and `cap` is the largest claim.
    """
    lowest, highest = _possible_totals(mean, squares, cap)
    points = _FEWEST_POINTS
    step = 1.01 * (highest - lowest) / points
    if cap > step:
        step = cap / (cap // step)  # so that a claim at the cap is on the grid
    previous_quantile = math.inf
    while True:
        total = _on_grid(transform, lowest, step, points)
        quantile = float(total.quantile(chance))
        error = abs(quantile - previous_quantile) + step
        if error <= _PRECISION * abs(quantile - mean) or points == _MOST_POINTS:
            return total, error
        points *= 2
        step /= 2
        previous_quantile = quantile


def _possible_totals(mean: float, squares: float, cap: float) -> tuple[float, float]:
    """The lowest and the highest total that can occur in practice, by Bernstein's inequality."""
    cap_term = cap * _LOG_ODDS / 3
    lowest = max(0.0, mean - math.sqrt(2 * squares * _LOG_ODDS))
    highest = mean + cap_term + math.sqrt(cap_term**2 + 2 * squares * _LOG_ODDS)
    return lowest, highest


def _on_grid(transform: Transform, lowest: float, step: float, points: int) -> Total:
    """The transform wraps round, so the grid can start at the lowest total and not at zero."""
    first = int(lowest / step)
    chances = np.roll(np.fft.irfft(transform(step, points), points), -first)
    amounts = step * np.arange(first, first + points, dtype=float)
    # Rounding makes some chances slightly negative, but a search needs a sum that never falls.
    return Total(amounts, cumulative=np.maximum.accumulate(chances.cumsum()))
