"""R. J. Finger, A Model for Calculating Minimum Surplus Requirements."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace

from regengine.errors import Notice, refusal
from regengine.messages import Message, mention
from regengine.risk.approximations import MOST_SKEWNESS, chosen_deviate, normal_power
from regengine.risk.checks import (
    check_choice,
    check_ranges,
    missing_arguments,
    percentage_doubts,
    refuse_unused,
)
from regengine.risk.floats import in_floats
from regengine.risk.sizes import claim_size

METHODS = ("text", "exhibit")

# The defaults are Finger's own. His retentions are multiples of the mean claim.
_DEVIATE = 2.33
_INTEREST = 0.05
_RETENTIONS = (1, 2, 5, 10)


@dataclass(frozen=True, slots=True)
class AtRetention:
    """The surplus that one retention needs. A retention of None means no reinsurance.

    `fluctuation` is the surplus as a share of the reserves if their mean is known, and `total` if
    it is not. `unit_cv` and `unit_skewness` are the CV and the skewness of the reserves, times the
    square root of the number of claims in them.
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
    """The result of `risk surplus`, at the retention that was given and `across` some others.

    `reserve_factor` is the reserves divided by a year's losses.
    """

    method: str
    deviate: float
    reserve_factor: float | None
    reserves_by_age: Sequence[float]
    reserve_claims: float
    across: Sequence[AtRetention]
    assumptions: Sequence[str]
    notices: Sequence[Notice]


@dataclass(frozen=True, kw_only=True)
class _Line:
    """The arguments that are the same at every retention."""

    claims: float
    reserve_claims: float
    severity: float | None
    cv: float
    count_variance: float
    mean_cv: float
    loss_ratio: float | None
    deviate: float
    method: str


@dataclass(frozen=True, kw_only=True)
class _Retained:
    """What a retention leaves of the claims. Finger reads these values from his figures 1 to 3."""

    retention: float | None
    share: float
    unit_cv: float
    unit_skewness: float


@in_floats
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
    """Returns the surplus that the reserves of one line need, if claims are lognormal.

    `claims` is the number of claims in the reserves. With a payment `pattern`, it is the number in
    one year. `retained_share`, `unit_cv` and `unit_skewness` replace the exact values, so that
    those from Finger's charts can be used.
    """
    check_ranges(claims=claims, mean_cv=mean_cv, ruin=ruin, deviate=deviate)
    check_ranges(count_variance=count_variance, loss_ratio=loss_ratio)
    check_ranges(net_premium_share=net_premium_share, across=across)
    check_ranges(retained_share=retained_share, unit_cv=unit_cv, unit_skewness=unit_skewness)
    check_choice("method", method, METHODS)
    if pattern is None:
        circumstance = Message("without ", mention("pattern"))
        refuse_unused(circumstance, trend=trend, interest=interest, loss_ratio=loss_ratio)
    if loss_ratio is None:
        circumstance = Message("without ", mention("loss_ratio"))
        refuse_unused(circumstance, net_premium_share=net_premium_share)
    if interest is None:
        interest = _INTEREST

    by_age = []
    reserve_factor = None
    if pattern is not None:
        by_age = _reserves_by_age(pattern, trend, interest)
        reserve_factor = sum(by_age)
    deviate = chosen_deviate(ruin, deviate)
    line = _Line(
        claims=claims,
        reserve_claims=claims * (reserve_factor or 1),
        severity=severity,
        cv=cv,
        count_variance=count_variance,
        mean_cv=mean_cv,
        loss_ratio=loss_ratio,
        deviate=_DEVIATE if deviate is None else deviate,
        method=method,
    )
    exact = _retained(line, retention)
    retained = replace(
        exact,
        share=exact.share if retained_share is None else retained_share,
        unit_cv=exact.unit_cv if unit_cv is None else unit_cv,
        unit_skewness=exact.unit_skewness if unit_skewness is None else unit_skewness,
    )
    result = _at_retention(line, retained, net_premium_share)

    assumptions = [
        (
            f"Claims are lognormal, with a CV of {cv:g}. Their count's variance is"
            f" {count_variance:g} times its mean for the CV, and Poisson for the skewness."
        ),
        f"The mean is uncertain, with a CV of {mean_cv:g}.",
    ]
    if pattern is not None:
        assumptions.append(f"Payments fall at mid-year, and are discounted at {interest:.2%}.")
    if loss_ratio is not None and net_premium_share is None:
        assumptions.append("Reinsurance takes the same share of premium as of claims.")
    if any(each is not None for each in (retained_share, unit_cv, unit_skewness)):
        assumptions.append("Given figures replace the exact ones, except across retentions.")
    notices = percentage_doubts(
        mean_cv=mean_cv, ruin=ruin, loss_ratio=loss_ratio, interest=interest
    )
    notices += _notices_on_method(method, result.reserve_skewness)
    return Surplus(
        **asdict(result),
        method=method,
        deviate=line.deviate,
        reserve_factor=reserve_factor,
        reserves_by_age=by_age,
        reserve_claims=line.reserve_claims,
        across=_across_retentions(line, across),
        assumptions=assumptions,
        notices=notices,
    )


def product_cv(first: float, second: float) -> float:
    """Returns the CV of the product of two independent variables with these CVs: exhibit III."""
    return math.sqrt(first**2 + second**2 + (first * second) ** 2)


def _retained(line: _Line, retention: float | None) -> _Retained:
    size = claim_size(severity=line.severity, cv=line.cv, retention=retention)
    mean = size.moment(1)
    second_moment = size.moment(2)
    squared_cv = max(0, second_moment / mean**2 - 1)
    return _Retained(
        retention=retention,
        share=mean / (line.severity or 1),
        unit_cv=math.sqrt(squared_cv + line.count_variance),
        unit_skewness=size.moment(3) / second_moment**1.5,
    )


def _at_retention(
    line: _Line, retained: _Retained, net_premium_share: float | None = None
) -> AtRetention:
    """The steps of exhibit I."""
    reserve_cv = retained.unit_cv / math.sqrt(line.reserve_claims)
    skewness = retained.unit_skewness / math.sqrt(line.reserve_claims)
    fluctuation = normal_power(reserve_cv, skewness, line.deviate)
    if line.method == "text":
        total = normal_power(product_cv(reserve_cv, line.mean_cv), skewness, line.deviate)
    else:
        total = product_cv(fluctuation, line.mean_cv)

    # These amounts are multiples of the mean claim, which need not be given.
    reserves = line.reserve_claims * retained.share
    needed_surplus = reserves * total
    net_premium = premium_to_surplus = None
    if line.loss_ratio is not None:
        net_premium = line.claims * (net_premium_share or retained.share) / line.loss_ratio
        if total > 1e-12:
            premium_to_surplus = net_premium / needed_surplus
    return AtRetention(
        retention=retained.retention,
        retained_share=retained.share,
        unit_cv=retained.unit_cv,
        unit_skewness=retained.unit_skewness,
        reserve_cv=reserve_cv,
        reserve_skewness=skewness,
        fluctuation=fluctuation,
        total=total,
        reserves=_in_money(reserves, line.severity),
        surplus=_in_money(needed_surplus, line.severity),
        net_premium=_in_money(net_premium, line.severity),
        premium_to_surplus=premium_to_surplus,
    )


def _in_money(multiple: float | None, severity: float | None) -> float | None:
    if multiple is None or severity is None:
        return None
    return severity * multiple


def _across_retentions(line: _Line, retentions: Sequence[float] | None) -> list[AtRetention]:
    """The surplus at each retention from the lowest up, and then without reinsurance."""
    if retentions is None:
        retentions = [multiple * (line.severity or 1) for multiple in _RETENTIONS]
    return [_at_retention(line, _retained(line, each)) for each in [*sorted(retentions), None]]


def _reserves_by_age(pattern: Sequence[float], trend: float | None, interest: float) -> list[float]:
    """Each accident year's discounted reserve, divided by the last year's losses: exhibit II."""
    check_ranges(pattern=pattern, trend=trend, interest=interest)
    if trend is None:
        raise missing_arguments("the reserve of a steady state", "trend")
    _check_pattern(pattern)
    reserves = []
    for age in range(len(pattern) - 1):
        unpaid = enumerate(pattern[age + 1 :])
        discounted = sum(share * (1 + interest) ** (-0.5 - wait) for wait, share in unpaid)
        reserves.append(float(discounted) / (sum(pattern) * (1 + trend) ** age))
    return reserves


def _check_pattern(pattern: Sequence[float]) -> None:
    """The shares may be fractions or percentages."""
    whole = sum(pattern)
    if not (math.isclose(whole, 1, rel_tol=0.005) or math.isclose(whole, 100, rel_tol=0.005)):
        message = f"the shares add up to {whole:g}"
        raise refusal(message, mention("pattern"), "they must add up to 100%", code="out_of_range")
    if len(pattern) > 100 or sum(pattern[1:]) < 1e-6 * whole:
        message = "it must run for 2 to 100 years, or there is no reserve"
        raise refusal(message, mention("pattern"), "as in 40%,60%", code="out_of_range")


def _notices_on_method(method: str, skewness: float) -> list[Notice]:
    notices = []
    if method == "exhibit":
        text = (
            "Exhibit I combines the deviation, and not the CV, with the CV of the mean. That gives"
            " less than Finger's text does, and may give less than the uncertain mean needs alone."
        )
        notices.append(Notice(text, code="method_limitation", option="method"))
    if skewness > MOST_SKEWNESS:
        text = (
            f"The skewness is {skewness:.2f}. Above {MOST_SKEWNESS:g} the expansion is unreliable:"
            " 'risk limits' gives exact quantiles."
        )
        notices.append(Notice(text, code="method_unreliable"))
    return notices
