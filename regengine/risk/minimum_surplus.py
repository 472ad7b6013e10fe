"""R. J. Finger, A Model for Calculating Minimum Surplus Requirements."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass

from regengine.errors import refusal
from regengine.risk.approximations import MOST_SKEWNESS, chosen_deviate, normal_power
from regengine.risk.checks import check, check_choice, doubts, lacking, refuse_unused
from regengine.risk.sizes import size_of

METHODS = ("text", "exhibit")
_DEVIATE, _INTEREST, _MULTIPLES = 2.33, 0.05, (1, 2, 5, 10)


@dataclass(frozen=True, slots=True)
class AtRetention:
    """`fluctuation` is surplus over reserves if their mean is known, and `total` if it is not.

    `unit_cv` and `unit_skewness` are the reserves' own, times the root of their claim count.
    """

    retention: float | None
    retained_share: float
    unit_cv: float
    unit_skewness: float
    reserve_cv: float
    reserve_skewness: float
    fluctuation: float
    total: float
    reserves: float | None
    surplus: float | None
    net_premium: float | None
    premium_to_surplus: float | None


@dataclass(frozen=True, slots=True)
class Surplus(AtRetention):
    """The result of `risk surplus`. `reserve_factor` is the reserves over a year's losses."""

    method: str
    deviate: float
    reserve_factor: float | None
    reserves_by_age: Sequence[float]
    reserve_claims: float
    across: Sequence[AtRetention]
    assumptions: Sequence[str]
    notices: Sequence[str]


def surplus(
    *,
    claims: float,
    cv: float,
    mean_cv: float,
    retention: float | None = None,
    severity: float | None = None,
    pattern: Sequence[float] | None = None,
    trend: float | None = None,
    interest: float | None = None,
    loss_ratio: float | None = None,
    net_premium_share: float | None = None,
    ruin: float | None = None,
    deviate: float | None = None,
    count_variance: float = 1.2,
    method: str = "text",
    retained_share: float | None = None,
    unit_cv: float | None = None,
    unit_skewness: float | None = None,
    across: Sequence[float] | None = None,
) -> Surplus:
    """The surplus that the reserves of one line need, with lognormal claims.

    `claims` counts those in the reserves, or with a payment `pattern` those of one year.
    """
    check(claims=claims, mean_cv=mean_cv, ruin=ruin, deviate=deviate, count_variance=count_variance)
    check(loss_ratio=loss_ratio, net_premium_share=net_premium_share, across=across)
    check(retained_share=retained_share, unit_cv=unit_cv, unit_skewness=unit_skewness)
    check_choice("method", method, METHODS)
    if pattern is None:
        refuse_unused("without --pattern", trend=trend, interest=interest, loss_ratio=loss_ratio)
    if loss_ratio is None:
        refuse_unused("without --loss-ratio", net_premium_share=net_premium_share)
    interest = _INTEREST if interest is None else interest
    by_age = [] if pattern is None else reserves_by_age(pattern, trend, interest)
    factor = sum(by_age) or None
    count, chosen = claims * (factor or 1), chosen_deviate(ruin, deviate)
    level = _DEVIATE if chosen is None else chosen

    def at(limit: float | None, is_own: bool = False) -> AtRetention:
        size = size_of(None, severity, cv, None, limit)
        first, second, third = map(size.moment, (1, 2, 3))
        exact = (
            first / (severity or 1),
            math.sqrt(max(0, second / first**2 - 1) + count_variance),
            third / second**1.5,
        )
        share, spread, skew = (
            given if is_own and given is not None else own
            for given, own in zip((retained_share, unit_cv, unit_skewness), exact, strict=True)
        )
        own_cv, skewness = spread / math.sqrt(count), skew / math.sqrt(count)
        fluctuation = normal_power(own_cv, skewness, level)
        total = (
            normal_power(product_cv(own_cv, mean_cv), skewness, level)
            if method == "text"
            else product_cv(fluctuation, mean_cv)
        )
        kept = net_premium_share if is_own and net_premium_share else share
        reserves, premium = count * share, loss_ratio and claims * kept / loss_ratio
        amounts = [
            severity * each if severity and each is not None else None
            for each in (reserves, reserves * total, premium)
        ]
        ratio = premium / (reserves * total) if premium and total > 1e-12 else None
        figures = (share, spread, skew, own_cv, skewness, fluctuation, total)
        return AtRetention(limit, *figures, amounts[0], amounts[1], amounts[2], ratio)

    own = at(retention, is_own=True)
    limits = [each * (severity or 1) for each in _MULTIPLES] if across is None else across
    assumptions = [
        (
            f"Claims are lognormal, with a CV of {cv:g}. Their count's variance is"
            f" {count_variance:g} times its mean for the CV, and Poisson for the skewness."
        ),
        f"The mean is uncertain, with a CV of {mean_cv:g}.",
    ]
    if factor:
        assumptions.append(f"Payments fall at mid-year, and are discounted at {interest:.2%}.")
    if loss_ratio and not net_premium_share:
        assumptions.append("Reinsurance takes the same share of premium as of claims.")
    if (retained_share, unit_cv, unit_skewness) != (None,) * 3:
        assumptions.append("Given figures replace the exact ones, except across retentions.")
    notices = doubts(mean_cv=mean_cv, ruin=ruin, loss_ratio=loss_ratio, interest=interest)
    if method == "exhibit":
        notices.append(
            "Exhibit I combines the deviation, and not the CV, with the CV of the mean. That gives"
            " less than Finger's text does, and may give less than the uncertain mean needs alone."
        )
    if own.reserve_skewness > MOST_SKEWNESS:
        notices.append(
            f"The skewness is {own.reserve_skewness:.2f}. Above {MOST_SKEWNESS:g} the expansion is"
            " unreliable: 'risk limits' gives exact quantiles."
        )
    return Surplus(
        **asdict(own),
        method=method,
        deviate=level,
        reserve_factor=factor,
        reserves_by_age=by_age,
        reserve_claims=count,
        across=[*map(at, sorted(limits)), at(None)],
        assumptions=assumptions,
        notices=notices,
    )


def product_cv(first: float, second: float) -> float:
    """Of two independent variables: exhibit III."""
    return math.sqrt(first**2 + second**2 + (first * second) ** 2)


def reserves_by_age(pattern: Sequence[float], trend: float | None, interest: float) -> list[float]:
    """Each accident year's discounted reserve, over the last year's losses: exhibit II."""
    check(pattern=pattern, trend=trend, interest=interest)
    if trend is None:
        raise lacking("the reserve of a steady state", "trend")
    whole = sum(pattern)
    if not (math.isclose(whole, 1, rel_tol=0.005) or math.isclose(whole, 100, rel_tol=0.005)):
        raise refusal(f"the shares add up to {whole:g}", "--pattern", "they must add up to 100%")
    if len(pattern) > 100 or sum(pattern[1:]) < 1e-6 * whole:
        raise refusal(
            "it must run for 2 to 100 years, or there is no reserve", "--pattern", "as in 40%,60%"
        )
    return [
        float(
            sum(
                part * (1 + interest) ** (-0.5 - wait)
                for wait, part in enumerate(pattern[age + 1 :])
            )
        )
        / (whole * (1 + trend) ** age)
        for age in range(len(pattern) - 1)
    ]
