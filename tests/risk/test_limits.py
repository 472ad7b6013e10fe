import math

import numpy as np
import pytest
from scipy import optimize, special, stats

import regengine
from regengine import risk
from tests.support import refusal_of

HALF_YEAR = math.sqrt(1.05)
QUICK = {"fluctuation_constant": 0, "years": 1, "paths": 5000}


def quantile_of(result):
    return result.exact.one_year_need * HALF_YEAR + sum(line.risk_premium for line in result.lines)


@pytest.mark.parametrize("claims", [5, 50, 1000, 100_000])
def test_the_grid_agrees_with_the_series_for_gamma_claims(claims):
    """A sum of gamma claims is gamma, so the total is a Poisson mixture of them."""
    counts = np.arange(max(1, stats.poisson.ppf(1e-12, claims)), stats.poisson.isf(1e-12, claims))
    chances = stats.poisson.pmf(counts, claims)
    exact = optimize.brentq(
        lambda total: chances @ special.gammaincc(counts / 4, total / 4) - 0.01, 1, 10 * claims
    )
    result = risk.limits(claims=claims, model="gamma", cv=2, retention=120, **QUICK)
    assert abs(quantile_of(result) - exact) <= result.grid_error * HALF_YEAR
    assert result.grid_error < 0.001 * result.exact.one_year_need


@pytest.mark.parametrize(("claims", "retention"), [(5, 2), (5, 50), (40, 10), (500, 5)])
def test_the_grid_agrees_with_panjers_recursion_for_limited_lognormal_claims(claims, retention):
    step, size = 0.025, stats.lognorm(math.sqrt(math.log(5)), scale=5**-0.5)
    edges = (np.arange(round(retention / step)) + 0.5) * step
    single = np.diff([0, *size.cdf(edges), 1])
    weights = (claims * np.arange(len(single)) * single)[:0:-1]
    total = np.zeros(len(weights) + 40_000)
    total[len(weights)], cumulative, point = (first := math.exp(claims * (single[0] - 1))), first, 0
    while cumulative < 0.99:
        point += 1
        total[len(weights) + point] = weights @ total[point : point + len(weights)] / point
        cumulative += total[len(weights) + point]
    result = risk.limits(claims=claims, cv=2, retention=retention, **QUICK)
    assert quantile_of(result) == pytest.approx(point * step, rel=0.003)


def test_claims_of_one_size_give_the_poisson_quantile():
    result = risk.limits(claims=100, sizes=[10_000], **QUICK | {"fluctuation_constant": 0.2})
    assert quantile_of(result) == pytest.approx(146 * 10_000)
    assert result.poisson_test.minimum == 470_000  # Karsten §5.3, with y(120) = 147


def test_the_maximum_agrees_with_a_simulation_of_each_claim():
    """With no loading and much interest ruin comes early, which the last year would miss."""
    random, sizes = np.random.default_rng(1), np.array([1.0, 2.5, 9.0])
    totals = random.poisson(2, (400_000, 8, 3)) @ sizes
    deficits = ((totals - 25) * 1.1 ** (-0.5 - np.arange(8))).cumsum(1)
    result = risk.limits(claims=6, sizes=sizes, fluctuation_constant=0, interest=0.1, years=8)
    each_year, last_year = np.quantile([deficits.max(1), deficits[:, -1]], 0.99, axis=1)
    assert result.maximum == pytest.approx(each_year, abs=4 * result.simulation_error)
    assert result.maximum > last_year + 4 * result.simulation_error


def test_two_like_lines_are_one_of_twice_the_size():
    line = {"cv": 1, "retention": 8, "fluctuation_constant": 0.3, "paths": 5000}
    two, one = risk.limits(claims=[30, 70], **line), risk.limits(claims=100, **line)
    assert (two.minimum, two.maximum) == pytest.approx((one.minimum, one.maximum))


def test_the_moments_give_the_rule_set_the_same_limits():
    result = risk.limits(claims=900, severity=1000, cv=2, retention=10**4, fluctuation_constant=0.2)
    line = result.lines[0]
    row = {name: f"{getattr(line, name):.4f}" for name in line.__slots__}
    row |= {"earned_premium": row.pop("risk_premium"), "expenses": 0, "claims": 0, "year": 1970}
    run = regengine.run("fi-1953", [row | {"free_capital": 0, "expected_claims_ratio": 1}])
    assert float(run.balances[0].maximum) == pytest.approx(result.normal_power.maximum, rel=2e-4)
    assert result.maximum == pytest.approx(result.normal_power.maximum, rel=0.005)
    assert result.notices == []


def test_a_random_frequency_has_the_moments_of_a_negative_binomial_count():
    result = risk.limits(claims=50, sizes=[1], frequency_cv=0.2, **QUICK)
    variance, skewness = stats.nbinom.stats(25, 25 / 75, moments="vs")
    assert result.random_frequency.sd**2 == pytest.approx(variance)
    assert result.random_frequency.skewness == pytest.approx(skewness)


def test_floors_free_capital_and_the_warning_on_normal_power():
    result = risk.limits(claims=5, cv=3, retention=200, free_capital=30, **QUICK)
    assert (result.minimum, result.maximum) == (170, 400)
    assert "Normal Power is out of its range" in result.notices[0]


def test_a_large_whole_number_as_the_size_of_every_claim_does_not_overflow():
    result = risk.limits(claims=100, severity=10**7, cv=0, retention=10**8, **QUICK)
    assert result.moments.skewness == pytest.approx(0.1)


def test_lists_of_unequal_length_are_refused():
    said = refusal_of(risk.limits, claims=[1, 2, 3], cv=[1, 2], retention=5, **QUICK)
    assert "cv: it has 2 values, and there are 3 lines" in said
