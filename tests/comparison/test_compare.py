import statistics
from decimal import Decimal

import pytest

import regengine
from tests.support import amendment, refusal_of, rows

TABLE = rows("""
    line,year,earned_premium,claims,expenses
    hail,2000,1000,400,200
    hail,2001,1000,900,200
    hail,2002,1000,1300,200
    hail,2003,100,0,0
    motor,2000,3000,2000,1000
    motor,2001,3000,2000,1000
    motor,2002,3000,2000,1000
    motor,2003,300,200,100
""")


def test_the_years_and_the_summary_of_a_company_worked_by_hand():
    low = amendment("fr-cgi", "parameters: {ceiling: {value: 25%}}")
    result = regengine.compare(TABLE, rules=["fr-cgi", low], tax_rate="30%")
    french = [each for each in result.years if each.rule_set == "fr-cgi"]
    assert [(e.reserve, e.result_before, e.result_after) for e in french] == [
        (300, 400, 100),
        (200, -100, 0),
        (0, -500, -300),
        (75, 100, 25),
    ]
    none, summary, capped = result.summaries
    assert (none.rule_set, none.sd_after, none.premium_covered) == ("none", none.sd_before, 0)
    assert (summary.closing_ratio, summary.peak_ratio, summary.premium_covered) == (
        Decimal("0.1875"),
        Decimal("0.1875"),
        Decimal("0.25"),
    )
    assert (
        summary.years_empty,
        summary.years_at_maximum,
        capped.years_at_maximum,
        summary.tax_deferred,
    ) == (1, 0, 2, Decimal("22.5"))
    assert float(summary.sd_after) == pytest.approx(statistics.stdev([100, 0, -300, 25]), abs=0.005)
    assert float(summary.sd_before_ratio) == pytest.approx(
        statistics.stdev([0.1, -0.025, -0.125, 0.25]), abs=1e-6
    )


def test_all_rule_sets_start_together_once_each_has_its_history():
    table = regengine.example()
    result = regengine.compare(table, rules=["fr-cgi", "de-1978"])
    assert {each.year for each in result.years} == set(range(1976 + 30, 2026))
    alone = regengine.run("fr-cgi", table, from_year=2006)
    assert result.summaries[1].closing == sum(
        each.closing for each in alone.balances if each.year == 2025
    )


def test_without_a_choice_it_takes_what_can_run_and_says_what_the_rest_lack():
    result = regengine.compare(TABLE, scale=1000)  # large enough for the German premium test
    lacks = {each.rule_set: each.detail for each in result.left_out}
    assert "fr-cgi" in result.rule_sets
    assert lacks["nl-1972"] == "needs the column 'commissions'"
    assert "too short a history" in lacks["de-1978"]
    assert "'commissions'" in refusal_of(regengine.compare, TABLE, rules=["nl-1972"])


def test_what_could_not_be_computed_is_no_zero_and_is_not_ranked(cli, insurer):
    result = regengine.compare(TABLE, rules=["de-1978"], scale=1000)
    assert (result.ok, result.summaries[1].closing, result.summaries[1].years_empty) == (
        False,
        None,
        0,
    )
    done = cli("compare", insurer, "--rules", "de-1978,fr-cgi", "--from", 2000)
    assert (
        done.status,
        "de-1978 (partial)" in done.out,
        "fr-cgi steadies the result:" in done.out,
    ) == (1, True, True)


def test_it_says_what_limits_it(cli, insurer):
    done = cli("compare", insurer, "--rules", "de-1978,nl-1972")
    text = " ".join(done.out.split())
    assert "DEM 250,000.00; no currency is converted" in text
    assert "insurer = non_life" in text
    assert "nl-1972 is in force from 1972 to 2000" in done.err


def test_a_missing_column_of_the_result_is_not_blamed_on_a_rule_set():
    table = [{"year": 2020, "earned_premium": 100, "claims": 50}]
    with pytest.raises(regengine.InputError, match=r"the result, .* needs the column 'expenses'"):
        regengine.compare(table, rules=["uk-1996"])
