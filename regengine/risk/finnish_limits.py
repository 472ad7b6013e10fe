"""The Finnish minimum and maximum: Pesonen's definitions, and Karsten's §6 and §7."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.stats import poisson

from regengine.errors import Notice, refusal
from regengine.messages import Message, mention
from regengine.risk.approximations import MOST_SKEWNESS
from regengine.risk.checks import Floats, check_ranges, missing_arguments, percentage_doubts
from regengine.risk.finnish_moments import (
    Coefficients,
    LineMoments,
    Moments,
    coefficients_for,
    moments_from,
    with_random_frequency,
)
from regengine.risk.floats import in_floats
from regengine.risk.sizes import claim_size
from regengine.risk.totals import LineClaims, Total, compound_poisson, cumulant

ByLine = float | Sequence[float]
_MOST_RETENTION = 2.5  # in standard deviations: Karsten §6.11
_FEWEST_RUINED_PATHS = 50
_MOST_GRID_ERROR = 0.005  # as a share of the quantile


@dataclass(frozen=True, slots=True)
class Bounds:
    """What one method gives.

    The two needs are the reserves that last for one year, and for each year of the horizon. The
    minimum is the first, but at least the largest claim, less free capital. The maximum is the
    second, but at least twice the largest claim.
    """

    one_year_need: float
    horizon_need: float
    minimum: float
    maximum: float


@dataclass(frozen=True, slots=True)
class Limits:
    """The result of `risk limits`. `minimum` and `maximum` are those of the exact method.

    `grid_error` is the error of the minimum, and `simulation_error` is the standard error of the
    maximum.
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
    notices: Sequence[Notice]


@dataclass(frozen=True)
class _Company:
    """All lines together. In `claims`, each line's count is raised by its fluctuation constant."""

    lines: Sequence[LineMoments]
    claims: Sequence[LineClaims]
    free_capital: float

    @property
    def premium(self) -> float:
        return sum(line.risk_premium for line in self.lines)

    @property
    def largest_claim(self) -> float:
        return max(line.retention for line in self.lines)

    def moments(self) -> Moments:
        return moments_from(
            mean=cumulant(self.claims, 1),
            variance=cumulant(self.claims, 2),
            third_central_moment=cumulant(self.claims, 3),
        )

    def bounds(self, one_year_need: float, horizon_need: float) -> Bounds:
        return Bounds(
            one_year_need=one_year_need,
            horizon_need=horizon_need,
            minimum=max(0.0, max(one_year_need, self.largest_claim) - self.free_capital),
            maximum=max(horizon_need, 2 * self.largest_claim),
        )


@in_floats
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
    """Returns the minimum and the maximum by the Poisson test, by Normal Power, and exactly.

    `claims` is the expected number of claims in a year. Their size is given by `severity` and `cv`,
    or by a list in `sizes`. For several lines, give a list with an entry for each line; a single
    value then applies to all of them.
    """
    check_ranges(free_capital=free_capital, interest=interest, ruin=ruin, years=years, paths=paths)
    check_ranges(claims=claims, fluctuation_constant=fluctuation_constant)
    check_ranges(frequency_cv=frequency_cv, seed=seed)
    _check_enough_paths(paths, ruin)
    years = int(years)
    by_line = _arguments_by_line(
        claims=claims,
        fluctuation_constant=fluctuation_constant,
        severity=severity,
        cv=cv,
        sizes=_lists_of_sizes(sizes),
        retention=retention,
    )
    company = _company(by_line, model, free_capital or 0)
    moments = company.moments()
    poisson_test = _poisson_test(company, moments.mean, ruin, years)

    coefficients = [coefficients_for(interest, ruin, year) for year in range(1, years + 1)]
    needs = [each.need(moments, company.premium) for each in coefficients]

    total, quantile_error = compound_poisson(company.claims, 1 - ruin)
    highest_claims = float(total.quantile(1 - ruin))
    half_year = math.sqrt(1 + interest)  # claims are paid in the middle of the year
    deficits = _worst_deficits(total, company.premium, interest, years, int(paths), int(seed))
    horizon_need, simulation_error = _quantile_and_error(deficits, ruin)
    exact = company.bounds((highest_claims - company.premium) / half_year, horizon_need)

    assumptions = _assumptions(interest, ruin, paths, seed, free_capital)
    random_frequency = random_frequency_need = None
    if frequency_cv is not None:
        random_frequency = with_random_frequency(company.lines, frequency_cv)
        random_frequency_need = coefficients[0].need(random_frequency, company.premium)
        assumptions.append(
            "The random frequency has a gamma distribution, and is one for all lines."
        )

    relative_error = quantile_error / (highest_claims or company.largest_claim)
    notices = _notices_on_accuracy(moments, company.largest_claim, relative_error)
    notices += percentage_doubts(ruin=ruin, interest=interest, frequency_cv=frequency_cv)
    notices += percentage_doubts(fluctuation_constant=fluctuation_constant)
    notices += _notices_on_bounds(exact, poisson_test, company.largest_claim)
    if sizes is not None:
        text = "A list of claims holds none larger than those seen, so the tail may be thin."
        notices.append(Notice(text, code="method_limitation"))
    return Limits(
        minimum=exact.minimum,
        maximum=exact.maximum,
        grid_error=quantile_error / half_year,
        simulation_error=simulation_error,
        poisson_test=poisson_test,
        normal_power=company.bounds(needs[0], max(needs)),
        exact=exact,
        years=years,
        lines=company.lines,
        moments=moments,
        one_year_coefficients=coefficients[0],
        horizon_coefficients=coefficients[-1],
        random_frequency=random_frequency,
        random_frequency_need=random_frequency_need,
        assumptions=assumptions,
        notices=notices,
    )


def _check_enough_paths(paths: int, ruin: float) -> None:
    if paths * ruin < _FEWEST_RUINED_PATHS:
        enough = mention("paths", math.ceil(_FEWEST_RUINED_PATHS / ruin))
        hint = Message("give at least ", enough, ", or a larger ", mention("ruin"))
        message = "too few paths would be ruined to find the maximum"
        raise refusal(message, mention("paths"), hint, code="out_of_range")


def _lists_of_sizes(sizes: Sequence[Any] | None) -> Sequence[Sequence[float]] | None:
    """A plain list of amounts is the list of one line."""
    if sizes is None:
        return None
    if len(sizes) and np.ndim(next(iter(sizes))) > 0:
        return sizes
    return [sizes]


def _arguments_by_line(**arguments: Any) -> list[dict[str, Any]]:
    """The arguments of each line. An argument with one value applies to all lines."""
    lists = {}
    for name, given in arguments.items():
        lists[name] = list(given) if isinstance(given, Iterable) else [given]
    line_count = max(map(len, lists.values()))
    lines: list[dict[str, Any]] = [{} for _ in range(line_count)]
    for name, values in lists.items():
        if len(values) == 1:
            values = values * line_count
        if len(values) != line_count:
            message = f"it has {len(values)} values, and there are {line_count} lines"
            hint = "give one for all, or one for each"
            raise refusal(message, mention(name), hint, code="conflicting_options")
        for line, value in zip(lines, values, strict=True):
            line[name] = value
    return lines


def _company(by_line: list[dict[str, Any]], model: str | None, free_capital: float) -> _Company:
    lines = []
    claims = []
    for given in by_line:
        size = claim_size(
            model=model,
            severity=given["severity"],
            cv=given["cv"],
            sizes=given["sizes"],
            retention=given["retention"],
        )
        if size.cap == math.inf:
            raise missing_arguments("the largest claim", "retention")
        line = LineMoments(
            risk_premium=given["claims"] * size.moment(1),
            claim_count=given["claims"],
            claim_moment_2=size.moment(2),
            claim_moment_3=size.moment(3),
            retention=size.cap,
            fluctuation_constant=given["fluctuation_constant"],
        )
        lines.append(line)
        claims.append(LineClaims(line.claim_count * (1 + line.fluctuation_constant), size))
    return _Company(lines, claims, free_capital)


def _poisson_test(company: _Company, mean_claims: float, ruin: float, years: int) -> Bounds:
    """Karsten's minimum as if every claim were the largest (§3.3), and his rough maximum (§3.5)."""
    expected_count = mean_claims / company.largest_claim
    highest_count = max(2.0, 1 + float(poisson.isf(ruin, expected_count)))
    claim_count = sum(line.count for line in company.claims)
    return company.bounds(
        one_year_need=company.largest_claim * highest_count - company.premium,
        horizon_need=years * (mean_claims - company.premium) + mean_claims / math.sqrt(claim_count),
    )


def _worst_deficits(
    total: Total, premium: float, interest: float, years: int, paths: int, seed: int
) -> Floats:
    """For each simulated path, the largest discounted deficit at the end of any of its years."""
    random = np.random.default_rng(seed)
    deficits = np.zeros(paths)
    worst = np.full(paths, -np.inf)
    for year in range(years):
        # Quantiles are found faster in order, so the draws are sorted and then shuffled.
        claims = random.permutation(total.quantile(np.sort(random.random(paths))))
        deficits += (claims - premium) * (1 + interest) ** (-0.5 - year)
        np.maximum(worst, deficits, out=worst)
    return worst


def _quantile_and_error(deficits: Floats, ruin: float) -> tuple[float, float]:
    """The deficit that is exceeded with the probability `ruin`, and its standard error."""
    error_of_chance = math.sqrt(ruin * (1 - ruin) / len(deficits))
    chances = [1 - ruin - error_of_chance, 1 - ruin, 1 - ruin + error_of_chance]
    below, quantile, above = np.quantile(deficits, chances)
    return float(quantile), float(above - below) / 2


def _assumptions(
    interest: float, ruin: float, paths: int, seed: int, free_capital: float | None
) -> list[str]:
    assumptions = [
        "Premium equals expected claims. Each line's count is Poisson, raised by its constant.",
        f"Interest is {interest:.2%}, and the probability of ruin {100 * ruin:g}%.",
        f"The exact maximum is from {int(paths):,} paths, with the seed {seed}.",
    ]
    if free_capital is None:
        assumptions.append("No free capital is given, so the minimum is before it.")
    else:
        assumptions.append(f"The minimum is after free capital of {free_capital:,.10g}.")
    return assumptions


def _notices_on_accuracy(
    moments: Moments, largest_claim: float, relative_error: float
) -> list[Notice]:
    notices = []
    if largest_claim >= _MOST_RETENTION * moments.sd or moments.skewness > MOST_SKEWNESS:
        text = (
            "Normal Power is out of its range: the largest claim is"
            f" {largest_claim / moments.sd:.1f} standard deviations (under {_MOST_RETENTION} is"
            f" safe), and the skewness is {moments.skewness:.2f} (up to {MOST_SKEWNESS:g}). Use the"
            " exact figures."
        )
        notices.append(Notice(text, code="method_unreliable"))
    if relative_error > _MOST_GRID_ERROR:
        text = (
            "The steps of the grid are large for these claims, so the quantile may be wrong by"
            f" {relative_error:.1%}."
        )
        notices.append(Notice(text, code="coarse_grid"))
    return notices


def _notices_on_bounds(exact: Bounds, poisson_test: Bounds, largest_claim: float) -> list[Notice]:
    notices = []
    if largest_claim > exact.one_year_need or 2 * largest_claim > exact.horizon_need:
        text = (
            "A floor decides a limit: the minimum must cover the largest claim, and the maximum two"
            " such claims. Is the retention in the unit of the claims?"
        )
        notices.append(Notice(text, code="unusual_result", option="retention"))
    if poisson_test.maximum < poisson_test.minimum:
        text = "The approximate maximum is below the Poisson test's minimum: do not use it."
        notices.append(Notice(text, code="method_unreliable"))
    return notices
