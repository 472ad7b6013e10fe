"""The arguments match the options, and each error and notice about them can be read as data."""

import inspect

import pytest

from regengine import risk
from regengine.options import risk as risk_options
from tests.support import problem_of

# These name a table, or a part of one. The functions take the numbers that were read from it.
ABOUT_A_TABLE = {"line", "settlements"}

BETA = {"method": "beta", "mean": 0.7, "sd": 0.1, "expense_ratio": 0.3, "ruin": 0.01}
FINGER = {"claims": 100, "cv": 2, "mean_cv": 0.2}
FINNISH = {"claims": 100, "fluctuation_constant": 0.2, "cv": 1, "retention": 5, "paths": 5000}
PAYMENTS = {"amounts": [1, 2], "days": [10, 20]}


@pytest.mark.parametrize("name", [name for name in risk.__all__ if name.islower()])
def test_each_option_is_an_argument_of_the_function_of_that_name(name):
    options = getattr(risk_options, name.upper()).keys() - ABOUT_A_TABLE
    assert options
    assert options - inspect.signature(getattr(risk, name)).parameters.keys() == set()


@pytest.mark.parametrize(
    ("function", "arguments", "code", "place", "option"),
    [
        (risk.margin, BETA | {"ruin": 1.5}, "out_of_range", "ruin", "ruin"),
        (risk.margin, BETA | {"method": "betta"}, "not_a_choice", "method", "method"),
        (risk.margin, BETA | {"years": 3}, "conflicting_options", "years", "years"),
        (risk.margin, BETA | {"sd": 0.5}, "not_computable", "", "upper"),
        (risk.margin, BETA | {"expense_ratio": None}, "missing_option", "", "expense_ratio"),
        (risk.surplus, FINGER | {"trend": 0.1}, "conflicting_options", "trend", "trend"),
        (risk.surplus, FINGER | {"cv": 1e-5}, "out_of_range", "cv", "cv"),
        (risk.limits, FINNISH | {"paths": 100}, "out_of_range", "paths", "paths"),
        (risk.limits, FINNISH | {"years": 2.5}, "not_a_number", "years", "years"),
        (risk.limits, FINNISH | {"cv": None}, "missing_option", "", "cv"),
        (risk.ruin, {"loading": 0, "ruin": 0.01}, "out_of_range", "loading", "one_year"),
        (risk.period, {"loss_ratios": [0.5, 0.7]}, "too_few_years", "", None),
        (risk.lags, {}, "missing_option", "", "amounts"),
        (risk.lags, PAYMENTS | {"days": [10]}, "bad_option", "amounts", "amounts"),
    ],
)
def test_an_error_has_its_code_place_and_option(function, arguments, code, place, option):
    problem = problem_of(function, **arguments)
    assert (problem.code, problem.place, problem.option) == (code, place, option)


def test_a_hint_names_each_argument_that_would_serve():
    assert problem_of(risk.lags, **PAYMENTS).hint == "give `paid`, or `paid_ratio`"


@pytest.mark.parametrize(
    ("function", "arguments", "code", "option"),
    [
        (risk.margin, BETA | {"ruin": 0.3}, "doubtful_percentage", "ruin"),
        (risk.margin, BETA | {"sd": 0.19}, "unusual_result", "upper"),
        (risk.surplus, FINGER | {"method": "exhibit"}, "method_limitation", "method"),
        (risk.limits, FINNISH | {"retention": 200}, "method_unreliable", None),
        (risk.period, {"mean": 0.7, "sd": 0.3, "years": 5}, "unusual_result", "years"),
    ],
)
def test_a_notice_has_its_code_and_option(function, arguments, code, option):
    notice = function(**arguments).notices[0]
    assert (notice.code, notice.option) == (code, option)
