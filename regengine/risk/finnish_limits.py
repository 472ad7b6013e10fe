"""The Finnish minimum and maximum: Pesonen's definitions, and Karsten's §6 and §7."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.stats import poisson

from regengine.errors import refusal
from regengine.risk.approximations import MOST_SKEWNESS, deviate_for, normal_power
from regengine.risk.checks import check, doubts, lacking
from regengine.risk.sizes import Size, size_of
from regengine.risk.totals import Total, compound_poisson
from regengine.words import flag

ByLine = float | Sequence[float]
_MOST_RETENTION = 2.5  # in standard deviations, Karsten §6.11
_FEWEST_RUINS = 50


@dataclass(frozen=True, slots=True)
class LineMoments:
    """Under the names of the columns that the Finnish rule set reads, but for the risk premium."""

    risk_premium: float
    claim_count: float
    claim_moment_2: float
    claim_moment_3: float
    retention: float
    fluctuation_constant: float


@dataclass(frozen=True, slots=True)
class Moments:
    """Of a year's total claims."""

    mean: float
    sd: float
    skewness: float


@dataclass(frozen=True, slots=True)
class Coefficients:
    """A need is these times the loading, the sd, and the third moment over the variance."""

    loading: float
    deviation: float
    skew: float

    def need(self, total: Moments, premium: float) -> float:
        spread = total.sd * (self.deviation + self.skew * total.skewness)
        return self.loading * (total.mean - premium) + spread


@dataclass(frozen=True, slots=True)
class Bounds:
    """A need is that of the definition.

    A limit also has its floor; a minimum, less free capital.
    """

    one_year_need: float
    horizon_need: float
    minimum: float
    maximum: float


@dataclass(frozen=True, slots=True)
class Limits:
    """The result of `risk limits`. `minimum` and `maximum` are the exact ones.

    `grid_error` is that of the minimum. `simulation_error` is the maximum's standard error.
    """

    minimum: float
    maximum: float
    grid_error: float
    simulation_error: float
    poisson_test: Bounds
    normal_power: Bounds
    exact: Bounds
    years: int
    lines: Sequence[LineMoments]
    moments: Moments
    one_year_coefficients: Coefficients
    horizon_coefficients: Coefficients
    random_frequency: Moments | None
    random_frequency_need: float | None
    assumptions: Sequence[str]
    notices: Sequence[str]


def limits(
    *,
    claims: ByLine,
    fluctuation_constant: ByLine,
    retention: ByLine | None = None,
    severity: ByLine | None = None,
    cv: ByLine | None = None,
    model: str | None = None,
    sizes: Sequence[float] | Sequence[Sequence[float]] | None = None,
    free_capital: float | None = None,
    interest: float = 0.05,
    ruin: float = 0.01,
    years: int = 5,
    frequency_cv: float | None = None,
    paths: int = 200_000,
    seed: int = 0,
) -> Limits:
    """Both limits by three methods. For several lines, give a list with an entry for each."""
    check(free_capital=free_capital, interest=interest, ruin=ruin, years=years, paths=paths)
    check(claims=claims, fluctuation_constant=fluctuation_constant)
    check(frequency_cv=frequency_cv, seed=seed)
    if paths * ruin < _FEWEST_RUINS:
        hint = f"give at least {math.ceil(_FEWEST_RUINS / ruin):,}, or a larger --ruin"
        raise refusal("too few paths would be ruined to find the maximum", "--paths", hint)
    lists: Any = [sizes] if sizes is not None and not any(map(np.ndim, sizes[:1])) else sizes
    given = {"claims": claims, "fluctuation_constant": fluctuation_constant, "severity": severity}
    lines, raised = [], list[tuple[float, Size]]()
    for count, constant, *form in _by_line(
        given | {"cv": cv, "sizes": lists, "retention": retention}
    ):
        size = size_of(model, *form)
        if size.cap == math.inf:
            raise lacking("the largest claim", "retention")
        first, second, third = map(size.moment, (1, 2, 3))
        lines.append(LineMoments(count * first, count, second, third, size.cap, constant))
        raised.append((count * (1 + constant), size))
    premium, largest = sum(e.risk_premium for e in lines), max(e.retention for e in lines)
    mean, variance, third = (sum(n * size.moment(k) for n, size in raised) for k in (1, 2, 3))
    moments = Moments(mean, math.sqrt(variance), third / variance**1.5)

    def bounds(one_year: float, horizon: float) -> Bounds:
        least = max(0.0, max(one_year, largest) - (free_capital or 0))
        return Bounds(one_year, horizon, least, max(horizon, 2 * largest))

    each_year = [coefficients(interest, ruin, year) for year in range(1, int(years) + 1)]
    needs = [each.need(moments, premium) for each in each_year]
    large_claims = max(2.0, 1 + float(poisson.isf(ruin, mean / largest)))
    shortcut = years * (mean - premium) + mean / math.sqrt(sum(n for n, _ in raised))
    total, grid_error = compound_poisson(raised, 1 - ruin)
    half_year = math.sqrt(1 + interest)
    horizon, error = _simulated(total, premium, interest, ruin, int(years), int(paths), int(seed))
    exact = bounds((float(total.quantile(1 - ruin)) - premium) / half_year, horizon)
    mixed = None if frequency_cv is None else _random_frequency(lines, frequency_cv)
    assumptions = [
        "Premium equals expected claims. Each line's count is Poisson, raised by its constant.",
        f"Interest is {interest:.2%}, and the probability of ruin {100 * ruin:g}%.",
        f"The exact maximum is from {int(paths):,} paths, with the seed {seed}.",
        (
            "No free capital is given, so the minimum is before it."
            if free_capital is None
            else f"The minimum is after free capital of {free_capital:,.10g}."
        ),
    ]
    if mixed:
        assumptions.append(
            "The random frequency has a gamma distribution, and is one for all lines."
        )
    notices = _warnings(moments, largest, grid_error / float(total.quantile(1 - ruin) or largest))
    notices += doubts(ruin=ruin, interest=interest, frequency_cv=frequency_cv)
    notices += doubts(fluctuation_constant=fluctuation_constant)
    if largest > exact.one_year_need or 2 * largest > exact.horizon_need:
        notices.append(
            "A floor binds: the minimum covers the largest claim, and the maximum two. Is the"
            " retention in the unit of the claims?"
        )
    test = bounds(largest * large_claims - premium, shortcut)
    if test.maximum < test.minimum:
        notices.append(
            "The approximate maximum is below the Poisson test's minimum: do not use it."
        )
    if sizes is not None:
        notices.append(
            "A list of claims holds none larger than those seen, so the tail may be thin."
        )
    return Limits(
        exact.minimum,
        exact.maximum,
        grid_error / half_year,
        error,
        test,
        bounds(needs[0], max(needs)),
        exact,
        int(years),
        lines,
        moments,
        each_year[0],
        each_year[-1],
        mixed,
        each_year[0].need(mixed, premium) if mixed else None,
        assumptions,
        notices,
    )


def _by_line(given: dict[str, Any]) -> list[tuple[Any, ...]]:
    """One value serves for all lines."""
    lists = {k: list(v) if isinstance(v, Iterable) else [v] for k, v in given.items()}
    count = max(map(len, lists.values()))
    for name, values in lists.items():
        if len(values) not in (1, count):
            message = f"it has {len(values)} values, and there are {count} lines"
            raise refusal(message, flag(name), "give one for all, or one for each")
    return list(zip(*(values * (count // len(values)) for values in lists.values()), strict=True))


def coefficients(interest: float, ruin: float, years: int) -> Coefficients:
    """Normal Power on the discounted claims of that many years: Karsten §7.9 and §7.14."""
    discounts = (1 + interest) ** (0.5 - np.arange(1, years + 1))
    first, second, third = (float((discounts**order).sum()) for order in (1, 2, 3))
    deviate = deviate_for(ruin)
    skew = normal_power(1, third / second, deviate) - deviate
    return Coefficients(first, math.sqrt(second) * deviate, skew)


def _simulated(
    total: Total, premium: float, interest: float, ruin: float, years: int, paths: int, seed: int
) -> tuple[float, float]:
    """The reserve that lasts through each year, and not only to the last, with its error."""
    random, deficit = np.random.default_rng(seed), np.zeros(paths)
    worst = np.full(paths, -np.inf)
    for year in range(years):
        claims = random.permutation(total.quantile(np.sort(random.random(paths))))  # found faster
        deficit += (claims - premium) * (1 + interest) ** (-0.5 - year)
        np.maximum(worst, deficit, out=worst)
    width = math.sqrt(ruin * (1 - ruin) / paths)
    below, at, above = np.quantile(worst, [1 - ruin - width, 1 - ruin, 1 - ruin + width])
    return float(at), float(above - below) / 2


def _random_frequency(lines: Sequence[LineMoments], cv: float) -> Moments:
    """Karsten §6.5 and §6.9, in place of the fluctuation constants."""
    mean = sum(each.risk_premium for each in lines)
    second = sum(each.claim_count * each.claim_moment_2 for each in lines)
    third = sum(each.claim_count * each.claim_moment_3 for each in lines)
    variance = second + (mean * cv) ** 2
    third += 3 * mean * second * cv**2 + mean**3 * 2 * cv**4
    return Moments(mean, math.sqrt(variance), third / variance**1.5)


def _warnings(moments: Moments, largest: float, relative_error: float) -> list[str]:
    found = []
    if largest >= _MOST_RETENTION * moments.sd or moments.skewness > MOST_SKEWNESS:
        found.append(
            f"Normal Power is out of its range: the largest claim is {largest / moments.sd:.1f}"
            f" standard deviations (under {_MOST_RETENTION} is safe), and the skewness is"
            f" {moments.skewness:.2f} (up to {MOST_SKEWNESS:g}). Use the exact figures."
        )
    if relative_error > 0.005:
        found.append(
            "The grid is coarse beside these claims: the quantile may be off by"
            f" {relative_error:.1%}."
        )
    return found
