"""`expenses` is for own account under every rule set, and `gross_expenses` before reinsurance."""

from pathlib import Path

import pytest

import regengine
from tests.support import rule_set

CODE = "gross_and_net_expenses"


def table(gross=2_000_000, **columns):
    rows = []
    for year in range(1990, 2025):
        claims = 500_000 if year % 2 else 900_000
        row = {"line": "hail", "year": year, "earned_premium": 1_000_000, "claims": claims}
        rows.append(row | {"gross_earned_premium": gross} | columns)
    return rows


def closings(rules, rows, **options):
    return [(b.closing, b.maximum) for b in regengine.run(rules, rows, **options).balances]


def has_notice(rules, rows, **options):
    return CODE in [notice.code for notice in regengine.run(rules, rows, **options).notices]


@pytest.mark.parametrize("rules", ["de-rechversv", "de-1978"])
def test_germany_reads_the_gross_figure(rules):
    expected = closings(rules, table(1_000_000, expenses=200_000))  # a cost ratio of 20%
    assert any(closing for closing, _ in expected)
    assert closings(rules, table(expenses=400_000)) == expected
    assert closings(rules, table(gross_expenses=400_000)) == expected
    assert closings(rules, table(expenses=1, Bruttokosten=400_000)) == expected
    assert closings(rules, table(cost_ratio="20%")) == expected
    assert closings(rules, table(), assume={"gross_expenses": "400000"}) == expected
    with pytest.raises(regengine.InputError, match="needs the column 'expenses'"):
        regengine.run(rules, table())


def test_a_cost_ratio_gives_net_expenses_from_net_premium():
    assert closings("fr-cgi", table(cost_ratio="20%")) == closings(
        "fr-cgi", table(expenses=200_000)
    )


@pytest.mark.parametrize("rules", ["de-rechversv", "fr-cgi"])
def test_the_notice_is_given_where_one_figure_serves_for_both(rules):
    assert has_notice(rules, table(expenses=5))
    assert has_notice(rules, table(expenses=5, gross_expenses=None))
    assert has_notice(rules, table(), assume={"expenses": "5"})
    assert not has_notice(rules, table(1_000_000, expenses=5))
    assert not has_notice(rules, table(expenses=5, gross_expenses=9))
    assert not has_notice(rules, table(expenses=5), assume={"gross_expenses": "9"})
    assert not has_notice(rules, table(cost_ratio="20%"))


def test_columns_that_are_only_compared_cause_no_error_and_are_no_inputs():
    rows = table("n/a", expenses=5, Bruttokosten="?", **{"gross costs": 1})
    assert closings("fr-cgi", rows) == closings("fr-cgi", table(expenses=5))
    run = regengine.run("fr-cgi", table(expenses=5, gross_expenses=9))
    assert "gross" not in str(run.workings.inputs)


def test_a_comparison_has_the_notice_once():
    data = Path(__file__).parents[1] / "faults" / "books" / "company.csv"
    comparison = regengine.compare(data, rules=["de-rechversv", "fr-cgi"])
    assert [notice.code for notice in comparison.notices].count(CODE) == 1


REINSURED = {"line": "fire", "earned_premium": 500, "gross_earned_premium": 1000, "claims": 300}


def test_net_expenses_can_be_assumed_from_gross_ones():
    table = [REINSURED | {"line": "hail", "year": 2020, "gross_expenses": 200}]
    assume = {"expenses": "gross_expenses * earned_premium / gross_earned_premium"}
    result = regengine.compare(table, rules=["de-rechversv", "fr-cgi"], assume=assume)
    assert {each.result_before for each in result.years} == {500 - 300 - 100}


def test_a_rule_file_without_gross_expenses_gets_the_cost_ratio_of_gross_premium():
    rules = rule_set(
        """
        # more inputs
          expenses: {unit: money, per: line, description: gross expenses}
          gross_earned_premium: {unit: money, per: line, description: gross premium}
        accounts:
          reserve: {cite: a, per: line}
        steps:
          - {id: add, cite: a, add: expenses / gross_earned_premium * earned_premium}
        """
    )
    run = regengine.run(rules, [REINSURED | {"year": 2020, "cost_ratio": "20%"}])
    assert run.balances[0].closing == 100
