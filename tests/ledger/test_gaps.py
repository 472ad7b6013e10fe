"""Nothing missing becomes zero, and one line's trouble stays its own."""

import regengine
from regengine.rulefile.loader import load_text
from tests.support import closings, oakes_history, problem_of, refusal_of, rows, rule_text


def with_later_years(line, years, first=1964):
    history = oakes_history(line, first)
    return history + [{**history[-1], "year": year} for year in years]


def test_a_gap_stops_its_line_for_good_and_no_other():
    table = with_later_years("fire", [1979, 1980, 1981]) + with_later_years("motor", [1979, 1981])
    result = regengine.run("de-1978", table)
    assert set(closings(result)) == {
        ("fire", 1979),
        ("fire", 1980),
        ("fire", 1981),
        ("motor", 1979),
    }
    (failure,) = result.not_computed
    assert (failure.segment, failure.years) == ("motor", (1980, 1981))
    assert "no row" in failure.reason


def test_a_large_line_with_a_short_history_is_not_shown_as_zero():
    table = [
        {"year": year, "earned_premium": 10**6, "claims": 1, "expenses": 1}
        for year in range(1990, 1999)
    ]
    result = regengine.run("de-1978", table)
    assert not result.balances
    assert "needs 15 years" in result.not_computed[0].reason


def test_a_later_start_is_a_failure_only_if_its_years_were_asked_for():
    table = with_later_years("fire", [1979, 1980]) + with_later_years("motor", [1980], first=1965)
    by_default, asked = (
        regengine.run("de-1978", table),
        regengine.run("de-1978", table, from_year=1979),
    )
    assert by_default.balances == asked.balances
    assert by_default.ok
    assert by_default.late_starts == asked.not_computed
    assert [(each.segment, each.years) for each in asked.not_computed] == [("motor", (1979,))]


def test_a_line_in_run_off_is_liquidated_through_years_without_premium():
    table = oakes_history() + [
        {"line": "fire", "year": year, "earned_premium": 0, "claims": 0, "expenses": 0}
        for year in range(1979, 1984)
    ]
    opening = [{"year": 1980, "closing": 500}]
    assert list(closings(regengine.run("de-1978", table, opening=opening)).values()) == [
        400,
        300,
        200,
    ]


DUTCH = """
    line,year,earned_premium,claims,expenses,commissions
    fire,1980,1000,0,0,0
    fire,1981,1000,0,0,0
    motor,1980,{premium},0,0,0
"""


def test_a_company_account_needs_every_line_until_a_row_of_zeros_ends_it():
    open_line = regengine.run("nl-1972", rows(DUTCH.format(premium=500)))
    assert str(open_line.not_computed[0]) == "1981: motor in 1981"
    assert regengine.run("nl-1972", rows(DUTCH.format(premium=0))).ok


def test_an_empty_cell_is_not_zero_and_filling_it_is_reported():
    table = rows("""
        line,year,earned_premium,claims,expenses
        hail,2000,1000,400,200
        hail,2001,1000,400,
    """)
    assert regengine.run("fr-cgi", table).not_computed[0].reason == "the table gives no expenses"
    filled = regengine.run("fr-cgi", table, assume={"expenses": "0.4 * earned_premium"})
    assert list(closings(filled).values()) == [300, 450]
    assert any("expenses" in notice and "hail 2001" in notice for notice in filled.notices)


def test_a_constant_default_outside_its_range_is_refused_at_its_line():
    text = rule_text("""
          share: {unit: ratio, per: line, description: a share, range: {max: 1}, default: 200%}
        accounts: {equalisation: {per: line}}
        steps: [{id: save, add: share * earned_premium}]
    """)
    table = [{"year": 2000, "earned_premium": 1, "claims": 0}]
    problem = problem_of(regengine.run, load_text(text, "trial.yaml"), table)
    assert (problem.code, problem.place.line, problem.option) == ("out_of_range", 7, None)


def test_a_column_is_required_only_where_a_figure_needs_it():
    table = rows(DUTCH.format(premium=0))
    assert "'sum_insured'" in refusal_of(
        regengine.run, "nl-1972", [{**table[0], "line": "nuclear"}]
    )
    assert "'premium_reserve'" in refusal_of(
        regengine.run, "nl-1972", table, set={"insurer": "life"}
    )


def test_a_company_whose_rows_end_before_the_years_asked_for_is_reported():
    table = rows("""
        company,line,year,earned_premium,claims,expenses
        A,hail,2000,1000,400,200
        B,hail,2001,1000,400,200
    """)
    assert [str(each) for each in regengine.run("fr-cgi", table, from_year=2001).not_computed] == [
        "A, 2001: its last is of 2000"
    ]


def test_what_a_result_rests_on_is_reported_with_it():
    table = [row for row in regengine.example() if row["line"] in ("hail", "")]
    table = [{**row, "fluctuation_constant": ""} for row in table]
    result = regengine.run("fi-1953", table, set={"correction.hail": "0.1"}, scale=1000)
    reported = {(each.kind, each.name) for each in result.assumptions}
    assert {
        ("default", "fluctuation_constant"),
        ("unverified", "assumed_constant"),
        ("set", "correction.hail"),
        ("scale", "scale"),
        ("reading", "total"),
    } <= reported


def test_options_that_change_nothing_and_years_outside_the_law_get_a_notice():
    result = regengine.run(
        "nl-1972",
        regengine.example(),
        assume={"expenses": "claims", "retention": "5"},
        set={"life_yearly_share": 0, "life_ceiling_share": 0},
    )
    notices = " ".join(result.notices)
    assert "expenses is not used: the table gives it" in notices
    assert "retention is not used" in notices
    assert "life_ceiling_share is not used" in notices
    assert "includes 2001-2025" in notices
