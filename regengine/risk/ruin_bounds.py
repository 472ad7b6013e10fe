"""T. Pentikäinen, Reserves of Motor-Vehicle Insurance in Finland, §13 to §16."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from scipy.optimize import brentq

from regengine.errors import refusal
from regengine.risk.approximations import deviate_for
from regengine.risk.checks import check, doubts, lacking, refuse_unused
from regengine.risk.sizes import Modelled, Size, modelled, size_of

_LEAST_LOADING = 1e-5


@dataclass(frozen=True, slots=True)
class Interval:
    """`low` needs the evenness of the claims."""

    low: float | None
    high: float


@dataclass(frozen=True, slots=True)
class Ruin:
    """The result of `risk ruin`. What the arguments do not settle is None.

    `evenness` is Pentikäinen's k, and `root` his x. `reserve` is from the adjustment coefficient.
    """

    retention: float | None
    evenness: float | None
    deviate: float
    root: float | None
    for_ever: Interval | None
    shortcut: float | None
    adjustment_coefficient: float | None
    reserve: float | None
    one_year: Interval | None
    one_year_peak: Interval | None
    standard_a: float | None
    standard_b: float | None
    standard_reserve: float | None
    assumptions: Sequence[str]
    notices: Sequence[str]


def ruin(
    *,
    loading: float,
    ruin: float,
    retention: float | None = None,
    evenness: float | None = None,
    severity: float | None = None,
    cv: float | None = None,
    model: str | None = None,
    sizes: Sequence[float] | None = None,
    premium: float | None = None,
    swing: float | None = None,
    swing_years: float | None = None,
    one_year: bool = False,
) -> Ruin:
    """The reserve that holds ruin to a probability: for ever, and with `premium` for one year."""
    check(loading=loading, ruin=ruin, retention=retention, evenness=evenness, premium=premium)
    check(swing=swing, swing_years=swing_years)
    if loading < _LEAST_LOADING and not one_year:
        raise refusal(
            "without a positive loading, ruin is certain in the long run",
            "--loading",
            f"give at least {_LEAST_LOADING:g}, or ask for --one-year",
        )
    if (one_year or swing is not None) and premium is None:
        raise lacking("the reserve for one year", "premium")
    if (swing is None) != (swing_years is None):
        raise lacking("formula (18)", "swing", "swing_years")
    assumptions = [
        f"The loading is {100 * loading:g}%, and the probability of ruin {100 * ruin:g}%.",
        "Claims are independent, and their number is Poisson. There is no interest.",
    ]
    size, largest = None, retention
    if any(each is not None for each in (severity, cv, model, sizes)):
        refuse_unused("beside the size of a claim", evenness=evenness)
        size = size_of(model, severity, cv, sizes, retention)
        largest = size.cap if size.cap < math.inf else None
        if largest is None and (premium or (isinstance(size, Modelled) and size.model != "gamma")):
            raise refusal(
                "with no limit to these claims, there is no bound", hint="give --retention"
            )
        evenness = largest and size.moment(2) / (size.moment(1) * largest)
    elif retention is None:
        if premium is not None:
            raise lacking("the reserve for one year", "retention")
        largest = 1.0
        assumptions.append("No retention is given, so amounts are multiples of it.")

    def scaled(high: float) -> Interval:
        return Interval(evenness and evenness * high, high)

    deviate, odds = deviate_for(ruin), -math.log(ruin)
    root = for_ever = shortcut = coefficient = year = peak = a = standard = None
    if not one_year:
        coefficient = _adjustment_coefficient(size, loading) if size else None
        if largest:
            root = _adjustment_coefficient(modelled("", 1, 0, 1), loading)  # (13): claims all alike
            for_ever, shortcut = scaled(odds / root * largest), odds / (2 * loading) * largest
    if largest and loading >= _LEAST_LOADING:
        peak = scaled(deviate**2 / (4 * loading) * largest)
    notices = doubts(loading=loading, ruin=ruin, swing=swing)
    if largest and premium:
        spread, profit = deviate * math.sqrt(premium * largest), loading * premium
        year = Interval(evenness and spread * math.sqrt(evenness) - profit, spread - profit)
        if swing is not None and swing_years is not None:
            a = swing * swing_years - loading
            standard = a * premium + spread
        notices.append(
            "One year's claims are taken as normal, which understates the need where they are skew."
            " 'risk limits' gives exact quantiles."
        )
    figures = (largest, evenness, deviate, root, for_ever, shortcut, coefficient)
    formula = (a, None if a is None else deviate, standard)
    return Ruin(
        *figures, coefficient and odds / coefficient, year, peak, *formula, assumptions, notices
    )


def _adjustment_coefficient(size: Size, loading: float) -> float:
    """The positive root R of E exp(R x) = 1 + (1 + loading) R E x."""
    wanted = loading * size.moment(1)
    most = 2.02 * wanted / size.moment(2)  # since exp(x) - 1 - x is above half x squared

    def gap(log_rate: float) -> float:
        return math.log(max(size.tilted_excess(math.exp(log_rate)), 1e-300) / wanted)

    least = math.log(most)
    while gap(least) > 0:
        least -= 1
    return math.exp(brentq(gap, least, math.log(most) + 1, xtol=1e-14))
