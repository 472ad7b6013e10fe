"""T. Pentikäinen, Reserves of Motor-Vehicle Insurance in Finland, §13 to §16."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from scipy.optimize import brentq

from regengine.errors import Notice, refusal
from regengine.messages import Message, mention
from regengine.risk.approximations import deviate_for
from regengine.risk.checks import check_ranges, missing_arguments, percentage_doubts, refuse_unused
from regengine.risk.floats import in_floats
from regengine.risk.sizes import ClaimSize, ModelledSize, claim_size, constant_size

_SMALLEST_LOADING = 1e-5


@dataclass(frozen=True, slots=True)
class Interval:
    """The two bounds on a reserve. `low` is None unless the evenness of the claims is known."""

    low: float | None
    high: float


@dataclass(frozen=True, slots=True)
class Ruin:
    """The result of `risk ruin`. A figure is None if the arguments are not enough to compute it.

    `evenness` is Pentikäinen's k, and `root` is his x. `reserve` follows from the adjustment
    coefficient. `standard_a`, `standard_b` and `standard_reserve` belong to his formula (18).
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
    notices: Sequence[Notice]


@in_floats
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
    """Returns bounds on the reserve that keeps the probability of ruin down to `ruin` for ever.

    The upper bounds need only the `retention`. The lower ones also need the `evenness`, or the size
    of a claim: `severity` and `cv`, or `sizes`. With a `premium` there are bounds for one year too,
    and `one_year` asks for only those.
    """
    check_ranges(loading=loading, ruin=ruin, retention=retention, evenness=evenness)
    check_ranges(premium=premium, swing=swing, swing_years=swing_years)
    _check_horizon(loading, premium, swing, swing_years, one_year)
    assumptions = [
        f"The loading is {100 * loading:g}%, and the probability of ruin {100 * ruin:g}%.",
        "Claims are independent, and their number is Poisson. There is no interest.",
    ]
    notices = percentage_doubts(loading=loading, ruin=ruin, swing=swing)

    size = None
    largest_claim = retention
    if any(each is not None for each in (severity, cv, model, sizes)):
        refuse_unused("together with the size of a claim", evenness=evenness)
        size = claim_size(model=model, severity=severity, cv=cv, sizes=sizes, retention=retention)
        largest_claim = _largest_claim(size, premium)
        if largest_claim is not None:
            evenness = size.moment(2) / (size.moment(1) * largest_claim)  # (11)
    elif retention is None:
        if premium is not None:
            raise missing_arguments("the reserve for one year", "retention")
        largest_claim = 1.0
        assumptions.append("No retention is given, so amounts are multiples of it.")

    log_odds = -math.log(ruin)
    coefficient = reserve = None
    if size is not None and not one_year:
        coefficient = _adjustment_coefficient(size, loading)
        reserve = log_odds / coefficient  # (8)

    root = for_ever = shortcut = None
    if largest_claim is not None and not one_year:
        root = _adjustment_coefficient(constant_size(1), loading)  # (13)
        for_ever = _interval(log_odds / root * largest_claim, evenness)  # (12) and (14)
        shortcut = log_odds / (2 * loading) * largest_claim

    deviate = deviate_for(ruin)
    peak = None
    if largest_claim is not None and loading >= _SMALLEST_LOADING:
        peak = _interval(deviate**2 / (4 * loading) * largest_claim, evenness)  # (17)

    for_one_year = standard_a = standard_b = standard_reserve = None
    if largest_claim is not None and premium is not None:
        fluctuation = deviate * math.sqrt(premium * largest_claim)
        for_one_year = _one_year_interval(fluctuation, loading * premium, evenness)
        if swing is not None and swing_years is not None:
            standard_a = swing * swing_years - loading
            standard_b = deviate
            standard_reserve = standard_a * premium + fluctuation  # (18)
        text = (
            "One year's claims are taken as normal, which understates the need where they are skew."
            " 'risk limits' gives exact quantiles."
        )
        notices.append(Notice(text, code="method_limitation"))
    return Ruin(
        retention=largest_claim,
        evenness=evenness,
        deviate=deviate,
        root=root,
        for_ever=for_ever,
        shortcut=shortcut,
        adjustment_coefficient=coefficient,
        reserve=reserve,
        one_year=for_one_year,
        one_year_peak=peak,
        standard_a=standard_a,
        standard_b=standard_b,
        standard_reserve=standard_reserve,
        assumptions=assumptions,
        notices=notices,
    )


def _check_horizon(
    loading: float,
    premium: float | None,
    swing: float | None,
    swing_years: float | None,
    one_year: bool,
) -> None:
    """An unlimited horizon needs a loading, and a horizon of one year needs a premium."""
    if loading < _SMALLEST_LOADING and not one_year:
        raise refusal(
            "without a positive loading, ruin is certain in the long run",
            mention("loading"),
            Message(f"give at least {_SMALLEST_LOADING:g}, or ask for ", mention("one_year", True)),
            code="out_of_range",
        )
    if (one_year or swing is not None) and premium is None:
        raise missing_arguments("the reserve for one year", "premium")
    if (swing is None) != (swing_years is None):
        raise missing_arguments("formula (18)", "swing", "swing_years")


def _largest_claim(size: ClaimSize, premium: float | None) -> float | None:
    """None for gamma claims without a retention, which still have an adjustment coefficient."""
    if size.cap < math.inf:
        return size.cap
    is_gamma = isinstance(size, ModelledSize) and size.model == "gamma"
    if premium is not None or not is_gamma:
        message = "with no limit to these claims, there is no bound"
        raise refusal(message, hint=Message("give ", mention("retention")), code="missing_option")
    return None


def _interval(high: float, evenness: float | None) -> Interval:
    if evenness is None:
        return Interval(low=None, high=high)
    return Interval(low=evenness * high, high=high)


def _one_year_interval(fluctuation: float, profit: float, evenness: float | None) -> Interval:
    """Formula (16). `fluctuation` is how far claims may rise if each is the largest claim."""
    low = None
    if evenness is not None:
        low = fluctuation * math.sqrt(evenness) - profit
    return Interval(low=low, high=fluctuation - profit)


def _adjustment_coefficient(size: ClaimSize, loading: float) -> float:
    """The positive root R of E exp(R X) = 1 + (1 + loading) R E X, where X is a claim."""
    loading_per_claim = loading * size.moment(1)

    def log_of_needed_over_given(log_rate: float) -> float:
        needed = max(size.needed_loading(math.exp(log_rate)), 1e-300)
        return math.log(needed / loading_per_claim)

    # The root is below this, since exp(x) - 1 - x is more than half of x squared.
    log_bound = math.log(2.02 * loading_per_claim / size.moment(2))
    log_lowest = log_bound
    while log_of_needed_over_given(log_lowest) > 0:
        log_lowest -= 1
    return math.exp(brentq(log_of_needed_over_given, log_lowest, log_bound + 1, xtol=1e-14))
