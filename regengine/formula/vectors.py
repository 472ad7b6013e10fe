"""The vector evaluations of the function table.

Each takes the program, the values, and for each value whether a filter lets it through.
"""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

from regengine.simulation.arrays.program import Program

Values = Sequence[Any]
OnVectors = Callable[[Program, Values, Values], Any]

_NIL, _FAR = Decimal(0), Decimal("1e150")
_TOO_FEW = "too few figures to take a mean or the like over"


def ufunc(name: str, is_swapped: bool = False) -> OnVectors:
    return lambda p, values, _: p.apply(name, *(values[::-1] if is_swapped else values))


def negate(p: Program, values: Values, _: Values) -> Any:
    return -values[0]


def divide(p: Program, values: Values, _: Values = ()) -> Any:
    is_nil = p.apply("equal", values[1], 0)
    return p.faulty(
        p.apply("divide", values[0], values[1] + p.apply("as_number", is_nil)),
        is_nil,
        "division by zero",
    )


def _root(p: Program, value: Any) -> Any:
    return p.faulty(
        p.apply("maximum", value, 0), p.apply("less", value, 0), "a root of a negative number"
    )


def sqrt(p: Program, values: Values, _: Values) -> Any:
    return p.apply("sqrt", _root(p, values[0]))


def power(p: Program, values: Values, _: Values) -> Any:
    base, exponent = values
    raised = p.apply("power", base if exponent == int(exponent) else _root(p, base), abs(exponent))
    return raised if exponent >= 0 else divide(p, [Decimal(1), raised])


def poisson_quantile(p: Program, values: Values, _: Values) -> Any:
    mean, probability = values
    is_wrong = p.any_of(
        [
            p.apply("less", mean, 0),
            p.apply("less_equal", probability, 0),
            p.apply("less_equal", 1, probability),
        ]
    )
    safe = (p.select(is_wrong, Decimal("0.5"), each) for each in values)
    return p.faulty(
        p.apply("poisson_quantile", *safe), is_wrong, "a Poisson mean or probability out of range"
    )


def _kept(p: Program, values: Values, keeps: Values, otherwise: Any) -> list[Any]:
    return [p.select(keep, value, otherwise) for value, keep in zip(values, keeps, strict=True)]


def number_kept(p: Program, keeps: Values) -> Any:
    return (
        Decimal(len(keeps))
        if all(each is True for each in keeps)
        else p.rolled([p.apply("as_number", each) for each in keeps])
    )


def extreme(name: str) -> OnVectors:
    def evaluate(p: Program, values: Values, keeps: Values) -> Any:
        found = p.spanning(name, _kept(p, values, keeps, _FAR if name == "minimum" else -_FAR))
        return p.faulty(found, p.apply("equal", number_kept(p, keeps), 0), _TOO_FEW)

    return evaluate


def total(p: Program, values: Values, keeps: Values) -> Any:
    """Not rolled, so that a total of zeros is exactly zero."""
    return sum(_kept(p, values, keeps, _NIL), _NIL)


def mean(p: Program, values: Values, keeps: Values) -> Any:
    return divide(p, [p.rolled(_kept(p, values, keeps, _NIL)), number_kept(p, keeps)])


def deviation(lost_degrees: int) -> OnVectors:
    def evaluate(p: Program, values: Values, keeps: Values) -> Any:
        kept = _kept(p, values, keeps, _NIL)
        squares = p.rolled([each * each for each in kept]) - p.rolled(kept) * mean(p, values, keeps)
        return p.apply(
            "sqrt",
            p.apply("maximum", divide(p, [squares, number_kept(p, keeps) - lost_degrees]), 0),
        )

    return evaluate


def any_holds(p: Program, values: Values, keeps: Values) -> Any:
    return p.spanning("logical_or", _kept(p, values, keeps, False))


def all_hold(p: Program, values: Values, keeps: Values) -> Any:
    return p.spanning("logical_and", _kept(p, values, keeps, True))


def count(p: Program, values: Values, keeps: Values) -> Any:
    return number_kept(p, _kept(p, values, keeps, False))
