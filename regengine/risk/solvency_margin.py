"""The solvency margins in the Report of Working Party on Fluctuation Reserves: §3.1, §6, appendix
A.
"""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from scipy.special import betainccinv

from regengine.errors import refusal
from regengine.risk.approximations import chosen_deviate
from regengine.risk.checks import check, check_choice, doubts, lacking, refuse_unused

# With the arguments that each takes besides the moments.
METHODS = {
    "beta": ("ruin", "upper"),
    "three-sigma": (),
    "normal": ("ruin", "deviate", "investment_income"),
    "company": ("investment_income",),
    "k-year": ("ruin", "deviate", "years", "loading"),
}
_FIXED_DEVIATES = {"three-sigma": 3.0, "company": 2.5}
COMPANY_YEARS = 5
_NEAR_THE_BOUND = 0.9


@dataclass(frozen=True, slots=True)
class Margin:
    """The result of `risk margin`, in fractions of premium. What a method does not use is None.

    `mean` and `sd` are those of the ratio that `ratio` names. `p` and `q` are beta's.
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
    notices: Sequence[str]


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
    """A solvency margin, from moments or from each year's ratios, oldest first.

    Without expenses, 'normal' and 'company' take the ratios as operating ratios.
    """
    check_choice("method", method, METHODS)
    own = {"ruin": ruin, "deviate": deviate, "upper": upper, "years": years, "loading": loading}
    own |= {"investment_income": investment_income}
    check(mean=mean, sd=sd, expense_ratio=expense_ratio, **own)
    check(loss_ratios=loss_ratios, expense_ratios=expense_ratios)
    refuse_unused(f"in '{method}'", **{k: v for k, v in own.items() if k not in METHODS[method]})
    is_operating = method in ("normal", "company")
    assumptions = [] if ruin is None else [f"The probability of ruin is {100 * ruin:g}%."]
    notices = doubts(mean=mean, sd=sd, ruin=ruin, loading=loading)
    if loss_ratios is not None:
        refuse_unused("beside a table", mean=mean, sd=sd)
        ratios, expense_ratio = _observed(method, loss_ratios, expense_ratios, expense_ratio)
        mean, sd = statistics.fmean(ratios), statistics.stdev(ratios)
        assumptions.append(f"The moments are those of {len(ratios):,} ratios, and taken as true.")
        if method == "beta" and (outside := sum(not 0 <= x <= (upper or 1) for x in ratios)):
            notices.append(
                f"{outside:,} of the ratios lie outside 0 to {upper or 1:g}, where this beta"
                " distribution has none. The margin may be too low: see --upper."
            )
    if sd is None or (mean is None and method not in ("three-sigma", "k-year")):
        raise lacking("the margin", "mean", "sd")
    if is_operating and mean is not None:
        if expense_ratio is None and expense_ratios is None:
            assumptions.append("No expenses are given, so the mean is taken to include them.")
        mean += expense_ratio or 0
    level = _FIXED_DEVIATES.get(method, chosen_deviate(ruin, deviate))
    if level is None:
        raise lacking("the margin", "ruin")
    p = q = highest = None
    if method == "three-sigma":
        needed = level * sd
    elif method == "k-year":
        if loading is None and mean is not None and expense_ratio is not None:
            loading = 1 - mean - expense_ratio
        if years is None or loading is None:
            raise lacking("the margin", "years", "loading (or --mean and --expense-ratio)")
        needed = level * sd * math.sqrt(years) - years * loading
        notices += _earlier_peak(level * sd, loading, years)
        assumptions.append(f"The total of {years:g} independent years is normal.")
    elif method == "beta":
        if expense_ratio is None or ruin is None or mean is None:
            raise lacking("the margin", "expense_ratio")
        p, q = _beta(mean, sd, upper or 1)
        highest = (upper or 1) * float(betainccinv(p, q, ruin))
        needed = highest + expense_ratio - 1
        if highest > _NEAR_THE_BOUND * (upper or 1):
            notices.append(
                f"The highest ratio presses against the bound of {upper or 1:.0%}, which holds the"
                " margin down. Raise --upper if a worse year is possible."
            )
        assumptions.append(f"The loss ratio has a beta distribution from 0 to {upper or 1:g}.")
    else:
        assert mean is not None
        highest = mean + level * sd
        needed = highest - 1 - (investment_income or 0)
        income = f"{investment_income:.2%} of premium" if investment_income else "not counted"
        assumptions.append(f"Investment income is {income}.")
    if needed < 0:
        notices.append("The margin is negative, since expected profit outweighs this bound.")
    name = "operating ratio" if is_operating else "loss ratio"
    shown = None if method == "beta" else level
    figures = (mean, sd, expense_ratio, shown, loading, p, q, highest)
    return Margin(method, needed, name, *figures, assumptions, notices)


def _observed(
    method: str, losses: Sequence[float], expenses: Sequence[float] | None, fixed: float | None
) -> tuple[list[float], float | None]:
    """The ratios that the method looks at, and the expense ratio that they leave out."""
    ratios, fewest = list(map(float, losses)), COMPANY_YEARS if method == "company" else 2
    if len(ratios) < fewest:
        raise refusal(f"there are only {len(ratios)} ratios", hint=f"give at least {fewest} years")
    if expenses is not None:
        refuse_unused("beside each year's expenses", expense_ratio=fixed)
        if len(expenses) != len(ratios):
            raise refusal(
                "the expense ratios do not match the loss ratios", hint="give one for each"
            )
        if method in ("normal", "company"):
            ratios = [loss + float(cost) for loss, cost in zip(ratios, expenses, strict=True)]
        else:
            fixed = statistics.fmean(expenses)
    return ratios[-COMPANY_YEARS:] if method == "company" else ratios, fixed


def _beta(mean: float, sd: float, upper: float) -> tuple[float, float]:
    if not 0 < mean < upper:
        raise refusal(f"the mean of {mean:g} is not between 0 and {upper:g}", "--upper", "raise it")
    most = math.sqrt(mean * (upper - mean))
    if not 1e-5 * most < sd < 0.9999 * most:
        raise refusal(
            f"no beta distribution from 0 to {upper:g} has a mean of {mean:g} and an sd of {sd:g}",
            hint=f"the sd must be above 0 and below {most:.4g}: check it, or raise --upper",
        )
    weight = (most / sd) ** 2 - 1
    return weight * mean / upper, weight * (1 - mean / upper)


def _earlier_peak(one_year: float, loading: float, years: int) -> list[str]:
    """The formula tests the last year alone."""
    need, year = max((one_year * math.sqrt(k) - k * loading, k) for k in range(1, int(years) + 1))
    return [f"The need is highest in year {year}, at {need:.2%} of premium."] * (year < years)
