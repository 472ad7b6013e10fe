"""The search for the least value of a function, along one parameter after another.

A reserve's limits put kinks into the function, so the search uses no slopes.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

_GRID_POINTS = 21
_HALVINGS = 5
_MOST_ROUNDS = 4
_SIGNIFICANT_DIGITS = 4  # of a range's width

Point = tuple[Decimal, ...]  # a value for each parameter


@dataclass(frozen=True, slots=True)
class ParameterRange:
    """The values that one parameter may take in the search, ends included."""

    name: str
    low: Decimal
    high: Decimal
    is_whole: bool

    @property
    def spacing(self) -> Decimal:
        """The distance between two values of the grid."""
        return (self.high - self.low) / (_GRID_POINTS - 1)

    def grid(self) -> list[Decimal]:
        """Returns evenly spaced values from the low end to the high end."""
        values = (self.low + index * self.spacing for index in range(_GRID_POINTS))
        return sorted({self.nearest(value) for value in values})

    def nearest(self, value: Decimal) -> Decimal:
        """Returns the value, rounded to the digits that are searched and kept within the range."""
        if self.is_whole:
            last_digit = Decimal(1)
        else:
            width = self.high - self.low
            last_digit = Decimal(1).scaleb(width.adjusted() + 1 - _SIGNIFICANT_DIGITS)
        return min(self.high, max(self.low, value.quantize(last_digit)))


def best_point(ranges: Sequence[ParameterRange], objective: Callable[[Point], float]) -> Point:
    """Returns the point with the least objective that the search finds. It may be a local one."""
    best = tuple(each.nearest((each.low + each.high) / 2) for each in ranges)
    for _ in range(_rounds(ranges)):
        before = best
        for index, parameter in enumerate(ranges):
            best = _best_along(parameter, index, best, objective)
        if best == before:
            break
    return best


def points_along(point: Point, index: int, values: Iterable[Decimal]) -> list[Point]:
    """Returns a copy of the point for each value, with that value at the index."""
    return [(*point[:index], value, *point[index + 1 :]) for value in values]


def expected_trials(ranges: Sequence[ParameterRange]) -> int:
    """Returns about how many points a search of these ranges tries, if it takes every round."""
    return (_GRID_POINTS + 2 * _HALVINGS) * len(ranges) * _rounds(ranges)


def _rounds(ranges: Sequence[ParameterRange]) -> int:
    return 1 if len(ranges) == 1 else _MOST_ROUNDS


def _best_along(
    parameter: ParameterRange, index: int, start: Point, objective: Callable[[Point], float]
) -> Point:
    """Tries the grid, and then ever nearer neighbours of the best. Of equals, the first wins."""
    best = min([*points_along(start, index, parameter.grid()), start], key=objective)
    for halving in range(1, _HALVINGS + 1):
        distance = parameter.spacing / 2**halving
        lower = parameter.nearest(best[index] - distance)
        higher = parameter.nearest(best[index] + distance)
        best = min([best, *points_along(best, index, [lower, higher])], key=objective)
    return best
