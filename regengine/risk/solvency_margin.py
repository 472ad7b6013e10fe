"""Solvency margins: Report of Working Party on Fluctuation Reserves, §3.1, §6 and appendix A."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, field

from scipy.special import betainccinv

from regengine.errors import Notice, refusal
from regengine.messages import Message, mention
from regengine.risk.approximations import chosen_deviate
from regengine.risk.checks import (
    check_choice,
    check_ranges,
    missing_arguments,
    percentage_doubts,
    refuse_unused,
)
from regengine.risk.floats import in_floats

# Each method, with the arguments that it takes besides the ratios.
METHODS = {
    "beta": ("ruin", "upper"),
    "three-sigma": (),
    "normal": ("ruin", "deviate", "investment_income"),
    "company": ("investment_income",),
    "k-year": ("ruin", "deviate", "years", "loading"),
}
COMPANY_YEARS = 5
_ON_OPERATING_RATIO = ("normal", "company")
_FIXED_DEVIATES = {"three-sigma": 3.0, "company": 2.5}
_NEAR_THE_BOUND = 0.9


@dataclass(frozen=True, slots=True)
class Margin:
    """The result of `risk margin`, in shares of premium. What a method does not use is None.

    `mean` and `sd` are those of the ratio that `ratio` names. `p` and `q` are the parameters of the
    beta distribution.
    """

    method: str
    margin: float
    ratio: str
    mean: float | None
    sd: float
    expense_ratio: float | None
    deviate: float | None
    loading: float | None
    p: float | None
    q: float | None
    highest_ratio: float | None
    assumptions: Sequence[str]
    notices: Sequence[Notice]


@dataclass(frozen=True, kw_only=True)
class _Outcome:
    """The part of the result that depends on the method."""

    margin: float
    deviate: float | None = None
    loading: float | None = None
    p: float | None = None
    q: float | None = None
    highest_ratio: float | None = None
    assumptions: list[str] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)


@in_floats
def margin(
    *,
    method: str,
    mean: float | None = None,
    sd: float | None = None,
    expense_ratio: float | None = None,
    loss_ratios: Sequence[float] | None = None,
    expense_ratios: Sequence[float] | None = None,
    ruin: float | None = None,
    deviate: float | None = None,
    upper: float | None = None,
    investment_income: float | None = None,
    years: int | None = None,
    loading: float | None = None,
) -> Margin:
    """Returns a solvency margin by one of `METHODS`, as a share of premium.

    The loss ratio is given by its `mean` and `sd`, or by each year's `loss_ratios`, oldest first.
    If no expenses are given, the methods 'normal' and 'company' take the ratios to include them.
    """
    check_choice("method", method, METHODS)
    check_ranges(mean=mean, sd=sd, expense_ratio=expense_ratio)
    check_ranges(loss_ratios=loss_ratios, expense_ratios=expense_ratios)
    _check_arguments_of(
        method,
        ruin=ruin,
        deviate=deviate,
        upper=upper,
        years=years,
        loading=loading,
        investment_income=investment_income,
    )
    upper = upper or 1
    notices = percentage_doubts(mean=mean, sd=sd, ruin=ruin, loading=loading)
    assumptions = []
    if ruin is not None:
        assumptions.append(f"The probability of ruin is {100 * ruin:g}%.")

    if loss_ratios is not None:
        refuse_unused("together with a table", mean=mean, sd=sd)
        ratios, expense_ratio = _observed(method, loss_ratios, expense_ratios, expense_ratio)
        mean = statistics.fmean(ratios)
        sd = statistics.stdev(ratios)
        assumptions.append(f"The moments are those of {len(ratios):,} ratios, and taken as true.")
        if method == "beta":
            notices += _notices_on_ratios_outside(ratios, upper)
    if sd is None or (mean is None and method not in ("three-sigma", "k-year")):
        raise missing_arguments("the margin", "mean", "sd")
    if method in _ON_OPERATING_RATIO and mean is not None:
        if expense_ratio is None and expense_ratios is None:
            assumptions.append("No expenses are given, so the mean is taken to include them.")
        mean += expense_ratio or 0
    deviate = _FIXED_DEVIATES.get(method, chosen_deviate(ruin, deviate))
    if deviate is None:
        raise missing_arguments("the margin", "ruin")

    if method == "three-sigma":
        outcome = _Outcome(margin=deviate * sd, deviate=deviate)
    elif method == "k-year":
        if loading is None and mean is not None and expense_ratio is not None:
            loading = 1 - mean - expense_ratio
        outcome = _for_several_years(sd, deviate, years, loading)
    elif method == "beta":
        assert mean is not None
        assert ruin is not None
        outcome = _by_beta_distribution(mean, sd, upper, expense_ratio, ruin)
    else:
        assert mean is not None
        outcome = _by_operating_ratio(mean, sd, deviate, investment_income)

    notices += outcome.notices
    if outcome.margin < 0:
        text = "The margin is negative, since the expected profit is larger than the fluctuation."
        notices.append(Notice(text, code="unusual_result"))
    return Margin(
        method=method,
        margin=outcome.margin,
        ratio="operating ratio" if method in _ON_OPERATING_RATIO else "loss ratio",
        mean=mean,
        sd=sd,
        expense_ratio=expense_ratio,
        deviate=outcome.deviate,
        loading=outcome.loading,
        p=outcome.p,
        q=outcome.q,
        highest_ratio=outcome.highest_ratio,
        assumptions=assumptions + outcome.assumptions,
        notices=notices,
    )


def _check_arguments_of(method: str, **arguments: float | None) -> None:
    check_ranges(**arguments)
    unused = {name: value for name, value in arguments.items() if name not in METHODS[method]}
    refuse_unused(f"by the method '{method}'", **unused)


def _observed(
    method: str,
    loss_ratios: Sequence[float],
    expense_ratios: Sequence[float] | None,
    expense_ratio: float | None,
) -> tuple[list[float], float | None]:
    """The yearly ratios that the method uses, and the expense ratio that they do not include."""
    ratios = [float(each) for each in loss_ratios]
    fewest = COMPANY_YEARS if method == "company" else 2
    if len(ratios) < fewest:
        message = f"there are only {len(ratios)} ratios"
        raise refusal(message, hint=f"give at least {fewest} years", code="too_few_years")
    if expense_ratios is not None:
        refuse_unused("together with each year's expenses", expense_ratio=expense_ratio)
        if len(expense_ratios) != len(ratios):
            message = "the expense ratios do not match the loss ratios"
            raise refusal(message, hint="give one for each", code="conflicting_options")
        if method in _ON_OPERATING_RATIO:
            years = zip(ratios, expense_ratios, strict=True)
            ratios = [claims + float(expenses) for claims, expenses in years]
        else:
            expense_ratio = statistics.fmean(expense_ratios)
    if method == "company":
        ratios = ratios[-COMPANY_YEARS:]
    return ratios, expense_ratio


def _by_operating_ratio(
    mean: float, sd: float, deviate: float, investment_income: float | None
) -> _Outcome:
    """The formula of Buoro, Pavesi and Zuchiatti."""
    highest_ratio = mean + deviate * sd
    income = f"{investment_income:.2%} of premium" if investment_income else "not counted"
    return _Outcome(
        margin=highest_ratio - 1 - (investment_income or 0),
        deviate=deviate,
        highest_ratio=highest_ratio,
        assumptions=[f"Investment income is {income}."],
    )


def _for_several_years(
    sd: float, deviate: float, years: int | None, loading: float | None
) -> _Outcome:
    """The formula of §3.1. It tests only the last year, although an earlier one may need more."""
    if years is None or loading is None:
        instead = ["years", "mean", "expense_ratio"]
        raise missing_arguments("the margin", "years", "loading", instead=instead)
    needs = {
        year: deviate * sd * math.sqrt(year) - year * loading for year in range(1, int(years) + 1)
    }
    highest_need, worst_year = max((need, year) for year, need in needs.items())
    notices = []
    if worst_year < years:
        text = f"The need is highest in year {worst_year}, at {highest_need:.2%} of premium."
        notices.append(Notice(text, code="method_limitation", option="years"))
    return _Outcome(
        margin=needs[int(years)],
        deviate=deviate,
        loading=loading,
        assumptions=[f"The total of {years:g} independent years is normal."],
        notices=notices,
    )


def _by_beta_distribution(
    mean: float, sd: float, upper: float, expense_ratio: float | None, ruin: float
) -> _Outcome:
    """Campagne's method."""
    if expense_ratio is None:
        raise missing_arguments("the margin", "expense_ratio")
    p, q = _beta_parameters(mean, sd, upper)
    highest_ratio = upper * float(betainccinv(p, q, ruin))
    notices = []
    if highest_ratio > _NEAR_THE_BOUND * upper:
        notices.append(
            Notice(
                f"The highest ratio is close to the bound of {upper:.0%}, which keeps the margin"
                " low. Raise ",
                mention("upper"),
                " if a worse year is possible.",
                code="unusual_result",
            )
        )
    return _Outcome(
        margin=highest_ratio + expense_ratio - 1,
        p=p,
        q=q,
        highest_ratio=highest_ratio,
        assumptions=[f"The loss ratio has a beta distribution from 0 to {upper:g}."],
        notices=notices,
    )


def _beta_parameters(mean: float, sd: float, upper: float) -> tuple[float, float]:
    """The p and q of the beta distribution from 0 to `upper` that has this mean and sd."""
    if not 0 < mean < upper:
        message = f"the mean of {mean:g} is not between 0 and {upper:g}"
        raise refusal(message, mention("upper"), "raise it", code="out_of_range")
    largest_sd = math.sqrt(mean * (upper - mean))
    if not 1e-5 * largest_sd < sd < 0.9999 * largest_sd:
        advice = f"the sd must be above 0 and below {largest_sd:.4g}: check it, or raise "
        raise refusal(
            f"no beta distribution from 0 to {upper:g} has a mean of {mean:g} and an sd of {sd:g}",
            hint=Message(advice, mention("upper")),
            code="not_computable",
        )
    p_plus_q = (largest_sd / sd) ** 2 - 1
    return p_plus_q * mean / upper, p_plus_q * (1 - mean / upper)


def _notices_on_ratios_outside(ratios: Sequence[float], upper: float) -> list[Notice]:
    outside = [ratio for ratio in ratios if not 0 <= ratio <= upper]
    if not outside:
        return []
    text = (
        f"{len(outside):,} of the ratios lie outside 0 to {upper:g}, where this beta distribution"
        " has none. The margin may be too low: see "
    )
    return [Notice(text, mention("upper"), ".", code="method_unreliable")]
