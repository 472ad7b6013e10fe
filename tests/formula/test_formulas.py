import statistics
from decimal import Decimal, localcontext

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import poisson

import regengine
from regengine.formula.functions import FUNCTIONS
from regengine.formula.numbers import EXACT, Rounding
from tests.support import problem_of, refusal_of, rule_set


def with_formula(formula):
    return rule_set(f"""
        classes: {{all: [otherwise]}}
        windows: {{past: {{years: 2}}}}
        values:
          x: >-
            {formula}
        accounts: {{equalisation: {{per: line}}}}
        steps: [{{id: hold, set_to: x * earned_premium}}]
    """)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("2 + 3 * 4", "14"),
        ("(2 + 3) * 4", "20"),
        ("10 - 4 - 3", "3"),
        ("12 / 4 / 3", "1"),
        ("10 + -2 ^ 2", "6"),
        ("2 ^ -1", "0.5"),
        ("-1 + 2", "1"),
        ("1e3 * 3.5%", "35"),
        ("1_000 * .5", "500"),
        ("if 1 < 2 < 2 then 1 else 2", "2"),
        ("if yes or no and no then 1 else 2", "1"),
        ("if not 1 > 2 and 0.1 + 0.2 == 0.3 then 1 else 2", "1"),
        ("if kind not in [fire, hail] and kind is not motor then 1 else 1 / 0", "1"),
        ("if no and 1 / 0 > 1 then 1 else 2", "2"),
        ("max(1, min(7, 5), abs(-3)) + sqrt(16)", "9"),
        ("year - 1990", "10"),
        (
            "count(claims == 0 over lines) + sum(claims over lines where no) / earned_premium * 0",
            "1",
        ),
    ],
)
def test_a_formula_means_what_arithmetic_says(formula, expected):
    result = regengine.run(
        with_formula(formula), [{"year": 2000, "earned_premium": 1, "claims": 0}]
    )
    assert result.balances[0].closing == Decimal(expected)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("claims + 5%", "cannot mix money with a ratio"),
        ("1 - claims", "cannot mix a plain number with money"),
        ("claims", "expected money, but this is money^2"),
        ("sqrt(claims)", "square root of money"),
        ("year * 2", "a year cannot be multiplied"),
        ("if claims then 1 else 0", "expected yes or no"),
        ("(1 > 0) + 1", "expected a quantity"),
        ("if kind is hial then 1 else 0", "did you mean 'hail'?"),
        ("maen(claims over past)", "did you mean 'mean'?"),
        ("mean(claims)", "write mean(x over ...)"),
        ("mean(claims over passt)", "did you mean 'past'?"),
        ("sum(claims over classes)", "this is a figure of each line"),
        ("previous(balance)", "the accounts of another year"),
        ("previous(1, count(claims > 0 over past))", "a number of years cannot depend on"),
        ("closing / claims", "the year is not closed yet"),
        ("posted(hold) / claims", "before that step has run"),
        ("maximum / claims", "has no 'maximum'"),
        ("x + 1", "a cycle: x -> x"),
        ("2 ^ 99", "an exponent must be a small plain number"),
        ("min(3,5%, 1)", "'3,5' is not a number"),
        ("claims.real", "'.' has no meaning"),
        ("1 +", "ends too soon"),
        ("if yes then 1", "expected 'else'"),
    ],
)
def test_a_faulty_formula_is_refused_at_load(formula, message):
    assert message in refusal_of(with_formula, formula)


@pytest.mark.parametrize(
    ("formula", "is_about_money"),
    [
        ("claims + 5%", True),
        ("sqrt(claims)", True),
        ("claims ^ 0.5", True),
        ("year + year", False),
        ("(1 > 0) + 1", False),
    ],
)
def test_the_hint_on_amounts_is_given_only_where_money_is_at_fault(formula, is_about_money):
    problem = problem_of(with_formula, formula)
    assert problem.code == "wrong_unit"
    assert ("an amount is a ratio times an amount" in problem.hint) == is_about_money


@given(st.lists(st.decimals(-100, 100, places=4), min_size=2, max_size=30))
def test_the_statistics_agree_with_the_standard_library(values):
    for name, peer in [
        ("mean", statistics.mean),
        ("sd", statistics.stdev),
        ("population_sd", statistics.pstdev),
    ]:
        assert abs(FUNCTIONS[name].exact(values) - peer(values)) < Decimal("1e-20")


@pytest.mark.parametrize("mean", [0.001, 0.5, 7, 120, 54321.5])
def test_the_poisson_quantile_agrees_with_scipy(mean):
    assert FUNCTIONS["poisson_quantile"].exact([Decimal(mean), Decimal("0.99")]) == poisson.ppf(
        0.99, mean
    )


@given(st.decimals(0, 10**9, places=2), st.lists(st.integers(0, 10**6), min_size=1).filter(any))
def test_rounded_shares_add_up_and_stay_within_a_cent(total, weights):
    with localcontext(EXACT):
        shares = Rounding().apportion(total, list(map(Decimal, weights)))
        assert sum(shares) == total
        for share, weight in zip(shares, weights, strict=True):
            assert abs(share - total * weight / sum(weights)) < Decimal("0.01")
