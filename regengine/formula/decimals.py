"""The exact evaluations of the function table."""

from bisect import bisect_left
from collections.abc import Sequence
from decimal import Decimal

from regengine.formula.numbers import NIL, to_multiple

LARGEST_POISSON_MEAN = 10**12


class UndefinedError(ArithmeticError):
    """The function has no value for these arguments."""


def divide(dividend: Decimal, divisor: Decimal) -> Decimal:
    """Returns the quotient. The divisor must not be zero."""
    if not divisor:
        raise UndefinedError("division by zero")
    return dividend / divisor


def power(base: Decimal, exponent: Decimal) -> Decimal:
    """Returns the base raised to the exponent."""
    if not base and exponent <= 0:
        raise UndefinedError("division by zero")
    if base < 0 and exponent != int(exponent):
        raise UndefinedError("a root of a negative number")
    return base**exponent


def sqrt(values: Sequence[Decimal]) -> Decimal:
    """Returns the square root of the only value."""
    if values[0] < 0:
        raise UndefinedError("a root of a negative number")
    return values[0].sqrt()


def multiple(values: Sequence[Decimal], mode: str) -> Decimal:
    """Takes a number and a step, and returns the multiple of the step that the number rounds to."""
    number, step = values
    if step <= 0:
        raise UndefinedError("rounding to a step that is not positive")
    return to_multiple(number, step, mode)


def least(values: Sequence[Decimal]) -> Decimal:
    """Returns the least of one or more values."""
    _require_at_least(1, values)
    return min(values)


def greatest(values: Sequence[Decimal]) -> Decimal:
    """Returns the greatest of one or more values."""
    _require_at_least(1, values)
    return max(values)


def total(values: Sequence[Decimal]) -> Decimal:
    """Returns the sum of the values, added from first to last."""
    return sum(values, NIL)


def count(tests: Sequence[bool]) -> Decimal:
    """Returns how many of the tests hold."""
    return Decimal(tests.count(True))


def mean(values: Sequence[Decimal]) -> Decimal:
    """Returns the arithmetic mean of one or more values."""
    _require_at_least(1, values)
    return total(values) / len(values)


def deviation(values: Sequence[Decimal], lost_degrees: int) -> Decimal:
    """Returns the standard deviation. Its divisor is the number of values less `lost_degrees`."""
    _require_at_least(lost_degrees + 1, values)
    centre = mean(values)
    squares = NIL
    for value in values:
        distance = value - centre
        squares += distance * distance
    return (squares / (len(values) - lost_degrees)).sqrt()


def poisson_quantile(values: Sequence[Decimal]) -> Decimal:
    """Takes a Poisson mean and a probability, and returns the least count that reaches it."""
    from scipy.special import pdtr

    expected, probability = map(float, values)
    if not (0 <= expected <= LARGEST_POISSON_MEAN and 0 < probability < 1):
        raise UndefinedError("a Poisson mean or probability out of range")
    # Forty standard deviations above the mean, no probability is left that a float can show.
    counts = range(int(expected + 40 * expected**0.5) + 50)
    return Decimal(bisect_left(counts, probability, key=lambda number: pdtr(number, expected)))


def _require_at_least(needed: int, values: Sequence[Decimal]) -> None:
    if len(values) < needed:
        raise UndefinedError("there are too few figures to take it over")
