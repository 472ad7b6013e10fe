"""A cached figure is dropped when the law, the year or an account changes what it reads."""

from decimal import localcontext

import pytest

import regengine
from regengine.formula.numbers import EXACT
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.trace import TracingEvaluator
from regengine.ledger.walk import Walk
from regengine.ledger.year import close_year
from tests.histories import settings_for
from tests.support import SHIPPED, closings, rule_set

CLAIMS = {2000: 1, 2001: 10, 2002: 100, 2003: 1000}
TABLE = [{"year": year, "earned_premium": 1, "claims": claims} for year, claims in CLAIMS.items()]
HISTORY = "years: 4, at_least: 1, includes_this_year: yes"


def holding(amount, window=HISTORY):
    """A rule set that sets its account to the amount. Both parameters change in 2002."""
    return rule_set(f"""
        parameters:
          floor: {{unit: money, from: {{2000: 0, 2002: 5}}}}
          factor: {{unit: count, from: {{2000: 1, 2002: 2}}}}
        windows: {{past: {{{window}}}}}
        accounts: {{equalisation: {{per: line}}}}
        steps: [{{id: hold, set_to: "{amount}"}}]
    """)


def held(rules):
    return list(closings(regengine.run(rules, TABLE)).values())


@pytest.mark.parametrize(
    ("amount", "window", "expected"),
    [
        ("sum(claims over past)", f"{HISTORY}, where: claims > floor", [1, 11, 110, 1110]),
        ("sum(claims over past where claims > floor)", HISTORY, [1, 11, 110, 1110]),
        ("sum(factor * claims over past)", HISTORY, [1, 11, 222, 2222]),
        ("sum(claims over past)", "years: factor, includes_this_year: yes", [1, 10, 110, 1100]),
    ],
)
def test_a_change_of_the_law_reaches_the_earlier_years_of_a_window(amount, window, expected):
    assert held(holding(amount, window)) == expected


def test_the_stand_in_for_next_year_does_not_pass_for_that_year_later():
    rules = holding(
        "next_year(sum(claims over past))", f"{HISTORY}, where: claims != 10 * earned_premium"
    )
    assert held(rules) == [2, 1, 201, 2100]


def test_a_year_that_is_closed_again_does_not_see_the_later_rows():
    """An audit goes back to earlier years with the same evaluator."""
    rules = rule_set(f"""
        windows: {{past: {{{HISTORY}, where: claims < 500 * earned_premium}}}}
        values: {{total: sum(claims over past)}}
        accounts: {{equalisation: {{per: line}}}}
        steps: [{{id: hold, set_to: total + next_year(total)}}]
    """)
    case = regengine.run(rules, TABLE)._case
    evaluator = LedgerEvaluator(case.rules)
    (line,) = case.companies[""].children
    found = []
    with localcontext(EXACT):
        for year in (2003, 2002, 2001):
            closed = close_year(evaluator, line, year, {})
            found.append(closed.balances["equalisation", line].balance)
    assert found == [111 + 110, 111 + 211, 11 + 21]


def test_a_posting_changes_a_value_that_reads_the_balance_but_not_the_opening_or_maximum():
    rules = rule_set("""
        values: {room: maximum - balance, growth: opening + 100 * earned_premium}
        accounts: {equalisation: {per: line, maximum: growth}}
        steps:
          - {id: first, add: room / 2}
          - {id: second, add: room / 2}
    """)
    result = regengine.run(rules, TABLE[:2])
    assert [each.amount for each in result.journal] == [50, 25, 50, 25]
    assert [each.maximum for each in result.balances] == [100, 175]


def test_an_explanation_lists_every_year_of_a_window_that_earlier_years_read_too():
    rules = holding("sum(claims over past)")
    (balance,) = regengine.explain(rules, TABLE, year=2003).balances
    cells = {figure.year: figure.value for figure in balance.figures() if figure.name == "claims"}
    assert cells == CLAIMS


@pytest.mark.parametrize("name", SHIPPED)
def test_saving_work_changes_no_figure_and_nothing_that_a_result_rests_on(name):
    case = regengine.run(name, regengine.example(), set=settings_for(name), to_year=2012)._case
    (company,) = case.companies

    def walked(evaluator):
        walk = Walk(case, company, evaluator)
        decisions = [closed.decisions for closed in walk]
        basis = (evaluator.used, evaluator.settings_used, evaluator.filled, evaluator.absent)
        return decisions, walk.gaps(), walk.position(), basis

    assert walked(LedgerEvaluator(case.rules)) == walked(TracingEvaluator(case.rules))
