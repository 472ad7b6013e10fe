"""The function table: each operator and function with its units, help and two evaluations."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import reduce
from typing import Any

from regengine.formula import units, vectors
from regengine.formula.numbers import NIL
from regengine.formula.units import COUNT, MONEY, NUMBER, YES_NO, Unit, UnitError, Value

LARGEST_POISSON_MEAN = 10**12


class UndefinedError(ArithmeticError):
    """The function has no value for these arguments."""


@dataclass(frozen=True, slots=True)
class Function:
    """One entry of the table.

    `arguments` is the least and greatest number in a plain call, or None where there is no such
    call; `aggregates` allows the form `f(x over ...)`. `exact` and `vector` are None for the
    functions that the ledger answers. `names` says what a last argument names, if not a figure.
    """

    signature: str
    help: str
    unit: Callable[[Sequence[Unit]], Unit]
    exact: Callable[[Sequence[Any]], Value] | None = None
    vector: vectors.OnVectors | None = None
    arguments: tuple[int, int] | None = (1, 1)
    aggregates: bool = False
    names: str = ""


def _alike(given: Sequence[Unit]) -> Unit:
    return reduce(units.common, map(units.quantity, given))


def _takes(*wanted: Unit, gives: Unit) -> Callable[[Sequence[Unit]], Unit]:
    def rule(given: Sequence[Unit]) -> Unit:
        for unit, want in zip(given, wanted, strict=False):
            if not units.fits(unit, want):
                raise UnitError(f"expected {units.described(want)}, not {units.described(unit)}")
        return gives

    return rule


def _compared(given: Sequence[Unit]) -> Unit:
    _alike(given)
    return YES_NO


def _shared(given: Sequence[Unit]) -> Unit:
    units.quantity(given[1])
    return _takes(MONEY, gives=MONEY)(given)


def _some(values: Sequence[Decimal], least: int = 1) -> Sequence[Decimal]:
    if len(values) < least:
        raise UndefinedError("there are too few figures to take it over")
    return values


def _divide(values: Sequence[Decimal]) -> Decimal:
    if not values[1]:
        raise UndefinedError("division by zero")
    return values[0] / values[1]


def _power(values: Sequence[Decimal]) -> Decimal:
    if not values[0] and values[1] <= 0:
        raise UndefinedError("division by zero")
    if values[0] < 0 and values[1] != int(values[1]):
        raise UndefinedError("a root of a negative number")
    return values[0] ** values[1]


def _sqrt(values: Sequence[Decimal]) -> Decimal:
    if values[0] < 0:
        raise UndefinedError("a root of a negative number")
    return values[0].sqrt()


def _mean(values: Sequence[Decimal]) -> Decimal:
    return sum(_some(values), NIL) / len(values)


def _deviation(values: Sequence[Decimal], lost_degrees: int) -> Decimal:
    mean = _mean(_some(values, lost_degrees + 1))
    squares = sum([(value - mean) * (value - mean) for value in values], NIL)
    return (squares / (len(values) - lost_degrees)).sqrt()


def _poisson_quantile(values: Sequence[Decimal]) -> Decimal:
    from bisect import bisect_left

    from scipy.special import pdtr

    mean, probability = map(float, values)
    if not (0 <= mean <= LARGEST_POISSON_MEAN and 0 < probability < 1):
        raise UndefinedError("a Poisson mean or probability out of range")
    counts = range(int(mean + 40 * mean**0.5) + 50)
    return Decimal(bisect_left(counts, probability, key=lambda count: pdtr(count, mean)))


def _binary(
    sign: str,
    unit: Callable[[Sequence[Unit]], Unit],
    apply: Callable[[Any, Any], Value],
    vector: vectors.OnVectors,
) -> Function:
    return Function(f"a {sign} b", "", unit, lambda values: apply(values[0], values[1]), vector)


def _over(
    signature: str,
    text: str,
    exact: Callable[[Sequence[Any]], Value],
    vector: vectors.OnVectors,
    unit: Callable[[Sequence[Unit]], Unit] = _alike,
) -> Function:
    return Function(signature, text, unit, exact, vector, arguments=None, aggregates=True)


def _of_account(name: str, text: str) -> Function:
    return Function(f"{name}(account)", text, _takes(gives=MONEY), names="account")


OPERATORS: dict[str, Function] = {
    "+": _binary("+", lambda given: units.added(*given), operator.add, vectors.ufunc("add")),
    "-": _binary(
        "-", lambda given: units.subtracted(*given), operator.sub, vectors.ufunc("subtract")
    ),
    "*": _binary(
        "*",
        lambda given: units.product(given[0], given[1]),
        operator.mul,
        vectors.ufunc("multiply"),
    ),
    "/": Function(
        "a / b", "", lambda given: units.product(given[0], given[1], -1), _divide, vectors.divide
    ),
    "^": Function(
        "a ^ 2", "", lambda given: units.product(given[0], NUMBER), _power, vectors.power
    ),
    "<": _binary("<", _compared, operator.lt, vectors.ufunc("less")),
    "<=": _binary("<=", _compared, operator.le, vectors.ufunc("less_equal")),
    ">": _binary(">", _compared, operator.gt, vectors.ufunc("less", is_swapped=True)),
    ">=": _binary(">=", _compared, operator.ge, vectors.ufunc("less_equal", is_swapped=True)),
    "==": _binary("==", _compared, operator.eq, vectors.ufunc("equal")),
    "!=": _binary("!=", _compared, operator.ne, vectors.ufunc("not_equal")),
    "negate": Function("-a", "", _alike, lambda values: -values[0], vectors.negate),
    "not": Function(
        "not a",
        "",
        _takes(YES_NO, gives=YES_NO),
        lambda values: not values[0],
        vectors.ufunc("logical_not"),
    ),
}

FUNCTIONS: dict[str, Function] = {
    "min": Function(
        "min(a, b, ...), min(x over ...)",
        "The least.",
        _alike,
        lambda values: min(_some(values)),
        vectors.extreme("minimum"),
        arguments=(2, 50),
        aggregates=True,
    ),
    "max": Function(
        "max(a, b, ...), max(x over ...)",
        "The greatest.",
        _alike,
        lambda values: max(_some(values)),
        vectors.extreme("maximum"),
        arguments=(2, 50),
        aggregates=True,
    ),
    "abs": Function(
        "abs(x)",
        "The size, without the sign.",
        _alike,
        lambda values: abs(values[0]),
        vectors.ufunc("absolute"),
    ),
    "sqrt": Function(
        "sqrt(x)", "The square root.", lambda given: units.root(given[0]), _sqrt, vectors.sqrt
    ),
    "poisson_quantile": Function(
        "poisson_quantile(mean, probability)",
        "The least count that a Poisson variable stays at or below with this probability. "
        "The probabilities are computed in floating point.",
        _takes(NUMBER, NUMBER, gives=COUNT),
        _poisson_quantile,
        vectors.poisson_quantile,
        arguments=(2, 2),
    ),
    "sum": _over(
        "sum(x over ...)",
        "The total; 0 over nothing.",
        lambda values: sum(values, NIL),
        vectors.total,
    ),
    "mean": _over("mean(x over ...)", "The plain mean.", _mean, vectors.mean),
    "sd": _over(
        "sd(x over ...)",
        "The standard deviation, with divisor n - 1.",
        lambda values: _deviation(values, 1),
        vectors.deviation(1),
    ),
    "population_sd": _over(
        "population_sd(x over ...)",
        "The standard deviation, with divisor n.",
        lambda values: _deviation(values, 0),
        vectors.deviation(0),
    ),
    "any": _over(
        "any(test over ...)",
        "Whether it holds at least once.",
        any,
        vectors.any_holds,
        _takes(YES_NO, gives=YES_NO),
    ),
    "all": _over(
        "all(test over ...)",
        "Whether it holds every time.",
        all,
        vectors.all_hold,
        _takes(YES_NO, gives=YES_NO),
    ),
    "count": _over(
        "count(test over ...)",
        "How often it holds.",
        lambda values: Decimal(sum(values)),
        vectors.count,
        _takes(YES_NO, gives=COUNT),
    ),
    "previous": Function(
        "previous(x), previous(x, years)",
        "The figure one year earlier, or that many years earlier.",
        lambda given: _takes(given[0], COUNT, gives=given[0])(given),
        arguments=(1, 2),
    ),
    "next_year": Function(
        "next_year(x), next_year(x, test)",
        "The figure as next year would have it, with this year's inputs and law standing in. "
        "With a test, that only where it holds, and otherwise this year's figure.",
        lambda given: _takes(given[0], YES_NO, gives=given[0])(given),
        arguments=(1, 2),
    ),
    "given": Function(
        "given(input)",
        "Whether the table, or an assumption, supplies the input. A default does not count.",
        _takes(gives=YES_NO),
        names="input",
    ),
    "rounded": Function(
        "rounded(amount)", "The amount, rounded as a posting is.", _takes(MONEY, gives=MONEY)
    ),
    "pro_rata": Function(
        "pro_rata(total, weight)",
        "A line's or class's share of a coarser total. Shares are rounded by largest remainder, "
        "so that they add up to the rounded total.",
        _shared,
        arguments=(2, 2),
    ),
    "opening": _of_account("opening", "The balance at the start of the year."),
    "balance": _of_account("balance", "The running balance, after the steps so far."),
    "closing": _of_account("closing", "The balance at the end of the year. Not for steps."),
    "maximum": _of_account("maximum", "The account's maximum for the year, rounded."),
    "additions": _of_account("additions", "What was added so far this year."),
    "releases": _of_account("releases", "What was released so far this year."),
    "older_than": Function(
        "older_than(years), older_than(years, account)",
        "What is left of the layers added more than that many years ago.",
        _takes(COUNT, gives=MONEY),
        arguments=(2, 2),
        names="account",
    ),
    "posted": Function(
        "posted(step)",
        "What an earlier step added, released or moved this year, as a positive amount; "
        "for `set_to`, the change with its sign.",
        _takes(gives=MONEY),
        names="step",
    ),
}
