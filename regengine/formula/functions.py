"""The function table: each operator and function with its units, help and two evaluations."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP
from functools import partial, reduce
from typing import Any

from regengine.formula import decimals, units, vectors
from regengine.formula.units import COUNT, MONEY, NUMBER, YEAR, YES_NO, Unit, UnitError, Value

# Takes the units of the arguments, and returns that of the result or raises UnitError.
UnitRule = Callable[[Sequence[Unit]], Unit]
OnDecimals = Callable[[Sequence[Any]], Value]
OnPair = Callable[[Any, Any], Value]


@dataclass(frozen=True, slots=True)
class Function:
    """One entry of the table.

    `exact` and `vector` are None for the functions that the ledger answers. `arguments` is the
    least and the greatest number of arguments in a plain call, or None if there is no plain call.
    `aggregates` allows the form `f(x over ...)`. `names` is 'account', 'input' or 'step' where the
    last argument is the name of one, and not a figure. An operator with two operands also has
    `on_pair`, which is `exact` without the list around them.
    """

    signature: str
    help: str
    unit: UnitRule
    exact: OnDecimals | None = None
    vector: vectors.OnVectors | None = None
    arguments: tuple[int, int] | None = (1, 1)
    aggregates: bool = False
    names: str = ""
    on_pair: OnPair | None = None


def _common_unit(given: Sequence[Unit]) -> Unit:
    return reduce(units.common, map(units.quantity, given))


def _require_unit(unit: Unit, wanted: Unit) -> None:
    if not units.fits(unit, wanted):
        message = f"expected {units.described(wanted)}, not {units.described(unit)}"
        raise UnitError(message, wanted, unit)


def _takes(*wanted: Unit, gives: Unit) -> UnitRule:
    def rule(given: Sequence[Unit]) -> Unit:
        for unit, wanted_unit in zip(given, wanted, strict=False):
            _require_unit(unit, wanted_unit)
        return gives

    return rule


def _unit_of_first(*, second: Unit) -> UnitRule:
    """The result has the unit of the first argument. A second one, if any, must fit `second`."""

    def rule(given: Sequence[Unit]) -> Unit:
        if len(given) > 1:
            _require_unit(given[1], second)
        return given[0]

    return rule


def _unit_of_quotient(dividend: Unit, divisor: Unit) -> Unit:
    return units.product(dividend, divisor, -1)


def _unit_of_power(base: Unit, exponent: Unit) -> Unit:
    """The checker raises a power of money further, since only it knows the exponent's value."""
    return units.product(base, NUMBER)


def _unit_of_comparison(left: Unit, right: Unit) -> Unit:
    _common_unit([left, right])
    return YES_NO


def _unit_of_share(given: Sequence[Unit]) -> Unit:
    total, weight = given
    units.quantity(weight)
    _require_unit(total, MONEY)
    return MONEY


def _unit_of_multiple(given: Sequence[Unit]) -> Unit:
    """The step may be a plain number even for money, as in round(x, 1000)."""
    figure, step = given
    return units.quantity(figure) if step == NUMBER else _common_unit(given)


def _binary(
    sign: str, unit: Callable[[Unit, Unit], Unit], on_pair: OnPair, vector: vectors.OnVectors
) -> Function:
    return Function(
        signature=f"a {sign} b",
        help="",
        unit=lambda given: unit(*given),
        exact=lambda values: on_pair(*values),
        vector=vector,
        on_pair=on_pair,
    )


def _comparison(sign: str, on_pair: OnPair, vector: vectors.OnVectors) -> Function:
    return _binary(sign, _unit_of_comparison, on_pair, vector)


def _aggregate(
    signature: str,
    help: str,
    *,
    exact: OnDecimals,
    vector: vectors.OnVectors,
    unit: UnitRule = _common_unit,
) -> Function:
    return Function(signature, help, unit, exact, vector, arguments=None, aggregates=True)


def _rounding(name: str, help: str, mode: str) -> Function:
    exact = partial(decimals.multiple, mode=mode)
    vector = vectors.multiple(mode)
    return Function(f"{name}(x, step)", help, _unit_of_multiple, exact, vector, arguments=(2, 2))


def _of_account(name: str, help: str) -> Function:
    return Function(f"{name}(account)", help, unit=_takes(gives=MONEY), names="account")


OPERATORS: dict[str, Function] = {
    "+": _binary("+", units.added, operator.add, vectors.ufunc("add")),
    "-": _binary("-", units.subtracted, operator.sub, vectors.ufunc("subtract")),
    "*": _binary("*", units.product, operator.mul, vectors.ufunc("multiply")),
    "/": _binary("/", _unit_of_quotient, decimals.divide, vectors.divide),
    "^": _binary("^", _unit_of_power, decimals.power, vectors.power),
    "<": _comparison("<", operator.lt, vectors.ufunc("less")),
    "<=": _comparison("<=", operator.le, vectors.ufunc("less_equal")),
    ">": _comparison(">", operator.gt, vectors.ufunc("less", is_swapped=True)),
    ">=": _comparison(">=", operator.ge, vectors.ufunc("less_equal", is_swapped=True)),
    "==": _comparison("==", operator.eq, vectors.ufunc("equal")),
    "!=": _comparison("!=", operator.ne, vectors.ufunc("not_equal")),
    "negate": Function(
        signature="-a",
        help="",
        unit=_common_unit,
        exact=lambda values: -values[0],
        vector=vectors.negate,
    ),
    "not": Function(
        signature="not a",
        help="",
        unit=_takes(YES_NO, gives=YES_NO),
        exact=lambda values: not values[0],
        vector=vectors.ufunc("logical_not"),
    ),
}

FUNCTIONS: dict[str, Function] = {
    "min": Function(
        "min(a, b, ...), min(x over ...)",
        "The smallest of the figures.",
        unit=_common_unit,
        exact=decimals.least,
        vector=vectors.extreme("minimum"),
        arguments=(2, 50),
        aggregates=True,
    ),
    "max": Function(
        "max(a, b, ...), max(x over ...)",
        "The largest of the figures.",
        unit=_common_unit,
        exact=decimals.greatest,
        vector=vectors.extreme("maximum"),
        arguments=(2, 50),
        aggregates=True,
    ),
    "abs": Function(
        "abs(x)",
        "The absolute value.",
        unit=_common_unit,
        exact=lambda values: abs(values[0]),
        vector=vectors.ufunc("absolute"),
    ),
    "sqrt": Function(
        "sqrt(x)",
        "The square root.",
        unit=lambda given: units.root(given[0]),
        exact=decimals.sqrt,
        vector=vectors.sqrt,
    ),
    "round": _rounding(
        "round", "The nearest multiple of the step. A half goes away from 0.", ROUND_HALF_UP
    ),
    "round_up": _rounding(
        "round_up", "The least multiple of the step that is not below x.", ROUND_CEILING
    ),
    "round_down": _rounding(
        "round_down", "The greatest multiple of the step that is not above x.", ROUND_FLOOR
    ),
    "poisson_quantile": Function(
        "poisson_quantile(mean, probability)",
        "The smallest count that a Poisson variable with this mean does not exceed, with at least "
        "this probability. The probabilities are computed in floating point.",
        unit=_takes(NUMBER, NUMBER, gives=COUNT),
        exact=decimals.poisson_quantile,
        vector=vectors.poisson_quantile,
        arguments=(2, 2),
    ),
    "sum": _aggregate(
        "sum(x over ...)",
        "The total. It is 0 if there are no figures.",
        exact=decimals.total,
        vector=vectors.total,
    ),
    "mean": _aggregate(
        "mean(x over ...)", "The arithmetic mean.", exact=decimals.mean, vector=vectors.mean
    ),
    "sd": _aggregate(
        "sd(x over ...)",
        "The standard deviation, with divisor n - 1.",
        exact=partial(decimals.deviation, lost_degrees=1),
        vector=vectors.deviation(1),
    ),
    "population_sd": _aggregate(
        "population_sd(x over ...)",
        "The standard deviation, with divisor n.",
        exact=partial(decimals.deviation, lost_degrees=0),
        vector=vectors.deviation(0),
    ),
    "any": _aggregate(
        "any(test over ...)",
        "Whether the test holds at least once.",
        unit=_takes(YES_NO, gives=YES_NO),
        exact=any,
        vector=vectors.any_holds,
    ),
    "all": _aggregate(
        "all(test over ...)",
        "Whether the test holds every time.",
        unit=_takes(YES_NO, gives=YES_NO),
        exact=all,
        vector=vectors.all_hold,
    ),
    "count": _aggregate(
        "count(test over ...)",
        "The number of times that the test holds.",
        unit=_takes(YES_NO, gives=COUNT),
        exact=decimals.count,
        vector=vectors.count,
    ),
    "previous": Function(
        "previous(x), previous(x, years)",
        "The figure one year earlier, or that many years earlier.",
        unit=_unit_of_first(second=COUNT),
        arguments=(1, 2),
    ),
    "ever": Function(
        "ever(test)",
        "Whether the test has held in this year or in any earlier year of the table. A year with "
        "too short a history for the test does not count.",
        unit=_takes(YES_NO, gives=YES_NO),
    ),
    "first_year": Function(
        "first_year(test)",
        "The first year in which the test held, among those that `ever` looks at. If there is "
        "none, it has no value.",
        unit=_takes(YES_NO, gives=YEAR),
    ),
    "has_history": Function(
        "has_history(x)",
        "Whether the table goes back far enough for all the windows of x. A gap in the table is "
        "still an error.",
        unit=_takes(gives=YES_NO),
    ),
    "next_year": Function(
        "next_year(x), next_year(x, test)",
        "The figure as it would be next year, if this year's inputs and law stayed the same. "
        "If a test is given and does not hold, the result is this year's figure.",
        unit=_unit_of_first(second=YES_NO),
        arguments=(1, 2),
    ),
    "given": Function(
        "given(input)",
        "Whether the table, or an assumption, supplies the input or the election. A default does "
        "not count.",
        unit=_takes(gives=YES_NO),
        names="input",
    ),
    "rounded": Function(
        "rounded(amount)",
        "The amount, rounded in the same way as a posting.",
        unit=_takes(MONEY, gives=MONEY),
    ),
    "pro_rata": Function(
        "pro_rata(total, weight)",
        "A line's or class's share of a total, in proportion to its weight. Shares are rounded by "
        "largest remainder, so that they add up to the rounded total.",
        unit=_unit_of_share,
        arguments=(2, 2),
    ),
    "opening": _of_account("opening", "The balance at the start of the year."),
    "balance": _of_account("balance", "The running balance, after the steps so far."),
    "closing": _of_account("closing", "The balance at the end of the year. A step cannot read it."),
    "maximum": _of_account("maximum", "The account's maximum for the year, rounded."),
    "additions": _of_account("additions", "The total added so far this year."),
    "releases": _of_account("releases", "The total released so far this year."),
    "older_than": Function(
        "older_than(years), older_than(years, account)",
        "The part of the balance that was added more than that many years ago.",
        unit=_takes(COUNT, gives=MONEY),
        arguments=(2, 2),
        names="account",
    ),
    "posted": Function(
        "posted(step)",
        "The amount that an earlier step added, released or moved this year, as a positive "
        "number. For `set_to` and a transfer, it is the change in the balance, with its sign.",
        unit=_takes(gives=MONEY),
        names="step",
    ),
    "scheduled": Function(
        "scheduled(step)",
        "What a step with `spread_over` has still to release in instalments.",
        unit=_takes(gives=MONEY),
        names="step",
    ),
}
