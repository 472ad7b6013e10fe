"""'Ever', 'first year', nested and filled windows, and figures that are fixed for some years."""

from decimal import Decimal

import pytest

import regengine
from tests.support import problem_of, refusal_of, rule_set


def following(formula, more=""):
    return rule_set(f"""
        parameters:
          one: {{unit: money, value: 1}}
        windows:
          two: {{years: 2, includes_this_year: yes}}
          ends: {{years: 3, at_least: 1, includes_this_year: yes, where: has_history(pair)}}
          filled: {{years: 9, at_least: 3, where: claims >= 50 * one, filled_up_from: claims > 0}}
        values:
          pair: sum(claims over two)
          {more}
        accounts:
          equalisation: {{per: line}}
        steps:
          - {{id: follow, set_to: "{formula}"}}
        """)


def history(*claims, line="fire"):
    return [
        {"line": line, "year": 2000 + age, "earned_premium": 100, "claims": amount}
        for age, amount in enumerate(claims)
    ]


def results(rules, rows, **options):
    return {each.year: each.closing for each in regengine.run(rules, rows, **options).balances}


def test_ever_and_the_first_year():
    rules = following(
        "if ever(pair > 9 * one) then (year - first_year(pair > 9 * one) + 1) * one else 0"
    )
    assert list(results(rules, history(10, 0, 0, 20)).values()) == [0, 1, 2, 3]
    assert list(results(rules, history(1, 1, 9, 0, 0)).values()) == [0, 0, 1, 2, 3]


def test_a_first_year_that_never_came_is_not_zero():
    run = regengine.run(following("(year - first_year(claims > one)) * one"), history(0))
    assert "never held" in run.not_computed[0].reason


@pytest.mark.parametrize(
    "formula", ["if ever(pair > 9 * one) then one else 0", "max(pair over ends)"]
)
def test_a_gap_is_not_taken_for_a_short_history(formula):
    rows = history(1, 1, 1, 1)
    del rows[1]["claims"]
    assert not {2001, 2002, 2003} & results(following(formula), rows).keys()


def test_a_nested_window_takes_the_inner_windows_that_there_are():
    found = results(following("max(pair over ends)"), history(50, 1, 2, 3, 4))
    assert found == {2001: 51, 2002: 51, 2003: 51, 2004: 7}


def test_a_window_is_filled_up_with_the_latest_years_and_no_more():
    found = results(following("sum(claims over filled)"), history(1, 2, 0, 4, 50, 60, 70, 0))
    assert found == {2004: 7, 2005: 56, 2006: 114, 2007: 180}


FIXED = "rate: {is: claims, fixed_for: 3}"
RISING = history(*range(1, 9))


def test_a_fixed_value_is_renewed_after_its_years():
    rules = following("rate", FIXED)
    assert list(results(rules, RISING).values()) == [1, 1, 1, 4, 4, 4, 7, 7]
    assert list(results(rules, RISING, from_year=2001).values()) == [2, 2, 2, 5, 5, 5, 8]


def test_a_fixing_rolls_forward_and_is_explained():
    rules = following("rate", FIXED)
    state = regengine.run(rules, RISING, to_year=2003).closing
    assert list(results(rules, RISING, opening=state).values()) == [4, 4, 7, 7]
    (explained,) = regengine.explain(rules, RISING, year=2005).balances
    rate = next(each for each in explained.figures() if each.origin.startswith("fixed"))
    assert (rate.name, rate.origin, rate.parts[0].year) == ("rate", "fixed in 2003", 2003)


def test_an_opening_without_the_year_of_fixing_gives_a_range():
    run = regengine.run(following("rate", FIXED), RISING, opening=[{"year": 2006, "closing": 7}])
    assert [(each.lowest, each.highest) for each in run.ranges] == [(6, 8)]
    memo = {"year": 2006, "account": "rate_fixed_in", "closing": 2006}
    opening = [{"year": 2006, "account": "equalisation", "closing": 7}, memo]
    settled = regengine.run(following("rate", FIXED), RISING, opening=opening)
    assert (settled.balances[0].closing, settled.ranges) == (7, ())


def test_an_audit_accepts_any_year_of_fixing_but_only_one():
    def audit(*balances):
        books = [{"year": 2003 + age, "closing": each} for age, each in enumerate(balances)]
        return regengine.audit(following("rate", FIXED), RISING, booked=books, tolerance=0)

    assert audit(2, 5, 5, 5, 8).verdict == "conditional"
    assert [each.year for each in audit(2, 5, 5, 7).findings] == [2006]


def test_a_fixed_value_and_ever_cannot_read_the_accounts():
    assert "cannot read the accounts" in refusal_of(
        following, "a", "a: {is: opening, fixed_for: 2}"
    )
    assert "another year" in refusal_of(following, "if ever(opening > 0) then one else 0")


def test_a_steady_state_is_refused_where_all_years_count():
    rules = following("if ever(claims > one) then one else 0")
    problem = problem_of(regengine.steady_state, rules, premium=2, claims={0: 0.5, 2: 0.5})
    assert problem.code == "not_computable"


def test_a_step_takes_next_years_figures_with_this_years_accounts():
    rules = rule_set("""
        windows:
          before: {years: 1}
        accounts:
          equalisation: {per: line}
        steps:
          - {id: first, add: earned_premium}
          - id: second
            next_year_if: year == 2002
            add: mean(claims over before) + balance / 100
          - {id: third, next_year_if: year == 2002, add: balance / 100}
        """)
    run = regengine.run(rules, history(1, 20, 300), from_year=2002)
    assert [each.amount for each in run.journal] == [100, 301, Decimal("4.01")]
