"""How each function of the table is evaluated on many paths at once.

An evaluation takes the program that records it, the values, and for each value the test of whether
a filter keeps it. Each of these may be a vector, or be the same on all paths. Where the exact
evaluation would fail, a path gets a fault, and the arithmetic goes on with a harmless stand-in.
"""

from collections.abc import Callable, Iterable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from functools import partial, reduce
from typing import Any, Protocol

from regengine.formula.numbers import NIL

_HUGE = Decimal("1e150")  # beyond every figure, but finite, as a vector must be
_NOISE = Decimal("1e-9")  # in steps: what floating point may put a whole multiple off by


class Program(Protocol):
    """What an evaluation needs of the program that records it."""

    def apply(self, name: str, *values: Any) -> Any:
        """Returns the result of the array operation of this name, such as 'add'."""

    def select(self, test: Any, then: Any, otherwise: Any) -> Any:
        """Returns `then` on the paths where the test holds, and `otherwise` on the rest."""

    def any_of(self, tests: Iterable[Any]) -> Any:
        """Returns the test that at least one of these holds."""

    def faulty(self, value: Any, where: Any, reason: str = "") -> Any:
        """Returns the value with a fault on the paths where the test holds."""

    def rolling_total(self, values: Sequence[Any]) -> Any:
        """Returns the total of a window's values, which may keep earlier years' rounding errors."""


Values = Sequence[Any]
OnVectors = Callable[[Program, Values, Values], Any]


def ufunc(name: str, is_swapped: bool = False) -> OnVectors:
    """Returns the evaluation that is one NumPy ufunc. `is_swapped` reverses its operands."""

    def evaluate(program: Program, values: Values, keeps: Values) -> Any:
        operands = values[::-1] if is_swapped else values
        return program.apply(name, *operands)

    return evaluate


def negate(program: Program, values: Values, keeps: Values) -> Any:
    """Returns the one value with the opposite sign."""
    return -values[0]


def divide(program: Program, values: Values, keeps: Values = ()) -> Any:
    """Returns the first value over the second, with a fault where the second is zero."""
    dividend, divisor = values
    is_zero = program.apply("equal", divisor, 0)
    safe_divisor = divisor + program.apply("as_number", is_zero)
    quotient = program.apply("divide", dividend, safe_divisor)
    return program.faulty(quotient, is_zero, "division by zero")


def sqrt(program: Program, values: Values, keeps: Values) -> Any:
    """Returns the square root of the one value, with a fault where that is negative."""
    return program.apply("sqrt", _radicand(program, values[0]))


def power(program: Program, values: Values, keeps: Values) -> Any:
    """Returns the first value to the power of the second, which is the same on all paths."""
    base, exponent = values
    if exponent != int(exponent):
        base = _radicand(program, base)
    raised = program.apply("power", base, abs(exponent))
    return raised if exponent >= 0 else divide(program, [Decimal(1), raised])


def multiple(mode: str) -> OnVectors:
    """Returns the evaluation that rounds the first value to a multiple of the second."""

    def evaluate(program: Program, values: Values, keeps: Values) -> Any:
        steps = divide(program, values)
        if mode == ROUND_CEILING:
            whole = program.apply("ceil", steps - _NOISE)
        elif mode == ROUND_FLOOR:
            whole = program.apply("floor", steps + _NOISE)
        else:
            size = program.apply("absolute", steps) + (Decimal("0.5") + _NOISE)
            whole = program.apply("floor", size) * program.apply("sign", steps)
        step = values[1]
        is_negative = program.apply("less", step, 0)
        return program.faulty(whole * step, is_negative, "rounding to a step that is not positive")

    return evaluate


def poisson_quantile(program: Program, values: Values, keeps: Values) -> Any:
    """Returns the quantile for a mean and a probability, with a fault where one is out of range."""
    mean, probability = values
    is_out_of_range = program.any_of(
        [
            program.apply("less", mean, 0),
            program.apply("less_equal", probability, 0),
            program.apply("less_equal", 1, probability),
        ]
    )
    safe_values = [program.select(is_out_of_range, Decimal("0.5"), value) for value in values]
    quantile = program.apply("poisson_quantile", *safe_values)
    return program.faulty(quantile, is_out_of_range, "a Poisson mean or probability out of range")


def number_kept(program: Program, keeps: Values) -> Any:
    """Returns how many of the tests hold."""
    if all(keep is True for keep in keeps):
        return Decimal(len(keeps))
    return program.rolling_total([program.apply("as_number", keep) for keep in keeps])


def extreme(name: str) -> OnVectors:
    """Returns the evaluation of the 'minimum' or the 'maximum' of the values that are kept."""
    neutral = _HUGE if name == "minimum" else -_HUGE

    def evaluate(program: Program, values: Values, keeps: Values) -> Any:
        result = _combined(program, name, _kept(program, values, keeps, neutral))
        has_none = program.apply("equal", number_kept(program, keeps), 0)
        return program.faulty(result, has_none, "too few figures to take a mean or the like over")

    return evaluate


def total(program: Program, values: Values, keeps: Values) -> Any:
    """Returns the total of the values that are kept.

    It is no rolling total, so that a total of zeros is exactly zero.
    """
    return sum(_kept(program, values, keeps, NIL), NIL)


def mean(program: Program, values: Values, keeps: Values) -> Any:
    """Returns the mean of the values that are kept."""
    kept_total = program.rolling_total(_kept(program, values, keeps, NIL))
    return divide(program, [kept_total, number_kept(program, keeps)])


def deviation(lost_degrees: int) -> OnVectors:
    """Returns the evaluation of a standard deviation with the divisor n - `lost_degrees`."""

    def evaluate(program: Program, values: Values, keeps: Values) -> Any:
        kept = _kept(program, values, keeps, NIL)
        squares = program.rolling_total([value * value for value in kept])
        about_the_mean = squares - program.rolling_total(kept) * mean(program, values, keeps)
        variance = divide(program, [about_the_mean, number_kept(program, keeps) - lost_degrees])
        # Rounding can take a variance of zero just below it.
        return program.apply("sqrt", program.apply("maximum", variance, 0))

    return evaluate


def any_holds(program: Program, values: Values, keeps: Values) -> Any:
    """Returns whether at least one of the tests that are kept holds."""
    return _combined(program, "logical_or", _kept(program, values, keeps, False))


def all_hold(program: Program, values: Values, keeps: Values) -> Any:
    """Returns whether all of the tests that are kept hold."""
    return _combined(program, "logical_and", _kept(program, values, keeps, True))


def count(program: Program, values: Values, keeps: Values) -> Any:
    """Returns how many of the tests that are kept hold."""
    return number_kept(program, _kept(program, values, keeps, False))


def _kept(program: Program, values: Values, keeps: Values, neutral: Any) -> list[Any]:
    """The values, with one that has no effect on the result in place of each that is not kept."""
    return [program.select(keep, value, neutral) for value, keep in zip(values, keeps, strict=True)]


def _combined(program: Program, name: str, values: Values) -> Any:
    return reduce(partial(program.apply, name), values)


def _radicand(program: Program, value: Any) -> Any:
    """The value to take a root of. Where it is negative, it is 0 and has a fault."""
    is_negative = program.apply("less", value, 0)
    stand_in = program.apply("maximum", value, 0)
    return program.faulty(stand_in, is_negative, "a root of a negative number")
