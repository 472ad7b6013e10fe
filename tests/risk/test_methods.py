"""Against closed forms. The papers' own figures are under tests/validation."""

import json
import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from regengine import InputError, risk
from regengine.render.machine import json_text
from regengine.risk.checks import RANGES
from tests.support import refusal_of


@pytest.mark.parametrize("retention", [None, 300_000])
def test_exponential_claims_have_the_textbook_coefficient(retention):
    claims = {"model": "gamma", "severity": 1000, "cv": 1, "retention": retention}
    result = risk.ruin(loading=0.25, ruin=0.01, **claims)
    assert result.adjustment_coefficient == pytest.approx(0.25 / 1.25 / 1000)
    assert result.reserve == pytest.approx(5000 * math.log(100))


@pytest.mark.parametrize("claims", [{"cv": 2, "retention": 10}, {"sizes": [1, 2, 30]}])
def test_the_reserve_of_a_distribution_lies_within_pentikainens_bounds(claims):
    result = risk.ruin(loading=0.1, ruin=0.01, **claims)
    assert result.for_ever.low < result.reserve < result.for_ever.high


def test_the_one_year_bound_peaks_where_formula_17_says():
    results = [
        risk.ruin(loading=0.1, ruin=0.01, retention=1, evenness=0.7, premium=premium)
        for premium in range(60, 200)
    ]
    peak = results[0].one_year_peak
    assert max(each.one_year.high for each in results) == pytest.approx(peak.high, rel=1e-4)
    assert max(each.one_year.low for each in results) == pytest.approx(peak.low, rel=1e-4)


def test_the_period_of_a_gamma_line_follows_from_its_closed_form():
    result = risk.period(mean=0.6, sd=0.3, model="gamma")
    assert result.period == pytest.approx((stats.gamma.ppf(0.95, 4) / 4 - 1) / 0.05)
    shape = 4 * result.years
    exact = (stats.gamma.ppf(0.95, shape) - shape) / math.sqrt(shape)
    assert result.deviate == pytest.approx(exact, abs=result.grid_error)
    assert result.multiple == pytest.approx(exact * 19**0.5 * 1.055**-9.5, rel=1e-3)


def test_resampled_years_of_two_values_give_a_binomial_total():
    result = risk.period(loss_ratios=[-0.2, -0.2, -0.2, -0.2, 2.8], model="resample", years=10)
    total = 3 * stats.binom.ppf(0.95, 10, 0.2) - 2
    assert result.deviate == pytest.approx((total - 4) / (1.2 * math.sqrt(10)), abs=1e-3)


def test_margins_by_their_formulas():
    assert risk.margin(method="three-sigma", sd=0.08).margin == pytest.approx(0.24)
    years = {"loss_ratios": [9, 0.6, 0.7, 0.8, 0.7, 0.7], "expense_ratios": [0.3] * 6}
    assert risk.margin(method="company", **years).margin == pytest.approx(2.5 * math.sqrt(0.005))
    result = risk.margin(method="k-year", sd=0.1, deviate=2, years=16, mean=0.65, expense_ratio=0.3)
    assert result.margin == pytest.approx(0.2 * 4 - 16 * 0.05)
    assert "highest in year 4, at 20.00%" in result.notices[0]


def test_a_flat_beta_distribution_gives_a_straight_quantile():
    flat = {"mean": 0.75, "sd": 1.5 / math.sqrt(12), "upper": 1.5}
    result = risk.margin(method="beta", **flat, expense_ratio=0.3, ruin=0.1)
    assert (result.p, result.q, result.margin) == pytest.approx((1, 1, 0.65))


def test_reserves_from_lags():
    payments = {"amounts": [100, 300], "days": [73, 365], "paid_ratio": 0.5}
    result = risk.lags(unknown=[0.2, 0.05], known=[0.1, 0.02], premiums=[200, 100], **payments)
    assert result.unknown.reserve == pytest.approx(0.25 * 200 + 0.05 * 100)
    assert result.known.reserve == pytest.approx(0.1 * 200 + 0.02 * 100)
    assert result.settlement.reserve == pytest.approx(100 * (0.25 * 0.2 + 0.75 * 1))


BETA = {"method": "beta", "mean": 0.7, "sd": 0.1, "expense_ratio": 0.3, "ruin": 0.01}
FINGER = {"claims": 100, "cv": 2, "mean_cv": 0.2}


@pytest.mark.parametrize(
    ("function", "arguments", "said"),
    [
        (risk.margin, BETA | {"ruin": 1.5}, "ruin: 1.5 is outside its range"),
        (risk.margin, BETA | {"ruin": 0}, "ruin: 0 is outside its range"),
        (risk.margin, BETA | {"sd": 0.5}, "no beta distribution from 0 to 1 has"),
        (risk.margin, BETA | {"sd": math.nan}, "sd: nan is outside"),
        (risk.margin, BETA | {"mean": 71.7}, "write 71.7% or 0.717"),
        (risk.margin, BETA | {"mean": 1.1}, "upper: the mean of 1.1"),
        (risk.margin, BETA | {"expense_ratio": None}, "give `expense_ratio`"),
        (risk.margin, BETA | {"years": 3}, "years: it is not used by the method 'beta'"),
        (risk.ruin, {"loading": 0, "ruin": 0.01}, "ruin is certain"),
        (risk.ruin, {"loading": 0.1, "ruin": 0.01, "cv": 1}, "give `retention`"),
        (risk.surplus, FINGER | {"severity": 75_000, "retention": 2}, "unit of `severity`"),
        (risk.surplus, FINGER | {"pattern": [0.5, 0.3], "trend": 0}, "add up to 0.8"),
        (risk.surplus, FINGER | {"pattern": [0.5, 0.5]}, "give `trend`"),
        (risk.period, {"mean": 0.6, "sd": 0}, "no equalisation period"),
        (risk.lags, {"known": [0.1, 0.1], "premiums": [5]}, "go back 2 years"),
        (risk.lags, {"known": [[0.1, 0.1], [0.1]]}, "the same lags"),
    ],
)
def test_impossible_input_is_refused(function, arguments, said):
    assert said in refusal_of(function, **arguments)


def anywhere(name, *, most=math.inf):
    """Often an end of its range."""
    low, high = RANGES[name][0], min(most, RANGES[name][1])
    return st.sampled_from([low, high, (low + high) / 2, *np.clip([0.1, 1, 3], low, high).tolist()])


def arguments(needed, optional="", **more):
    return st.fixed_dictionaries(
        {name: anywhere(name) for name in needed.split()} | more,
        optional={name: anywhere(name) for name in optional.split()},
    )


MODEL = st.sampled_from(["lognormal", "gamma"])
PATTERN = st.just([0.1, 0.9])
CALLS = {
    risk.surplus: arguments("claims cv mean_cv", "retention severity ruin count_variance")
    | arguments("claims cv mean_cv trend loss_ratio", "interest deviate", pattern=PATTERN),
    risk.margin: arguments("mean sd expense_ratio ruin", "upper", method=st.just("beta"))
    | arguments("sd ruin loading years", method=st.just("k-year")),
    risk.ruin: arguments("loading ruin cv", "retention severity premium", model=MODEL),
    risk.period: arguments("mean sd", "interest confidence excess_share", model=MODEL),
    risk.limits: arguments(
        "claims cv retention fluctuation_constant", "interest", model=MODEL, paths=st.just(5000)
    ),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("function", CALLS, ids=lambda each: each.__name__)
@settings(max_examples=2 * settings().max_examples)
@given(data=st.data())
def test_any_input_gives_finite_figures_or_a_refusal(function, data):
    with suppress(InputError):
        assert json.loads(json_text(function(**data.draw(CALLS[function]))))  # it refuses a NaN


@pytest.mark.parametrize(
    ("function", "arguments", "said"),
    [
        (risk.margin, BETA | {"sd": 0.19}, "is close to the bound"),
        (risk.margin, BETA | {"ruin": 0.3}, "Did you mean 0.3%?"),
        (risk.ruin, {"loading": 5, "ruin": 0.01}, "`loading=5` is taken as 500%"),
        (risk.surplus, FINGER | {"mean_cv": 20}, "`mean_cv=20` is taken as 2000%"),
        (risk.period, {"mean": 0.7, "sd": 0.3, "years": 5}, "for the 5 years given"),
    ],
)
def test_a_likely_slip_gets_a_notice(function, arguments, said):
    assert said in " ".join(function(**arguments).notices)
