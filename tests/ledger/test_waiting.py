"""A line without money needs no history until it grows, and is told what would supply it."""

import pytest

import regengine
from tests.support import ROOT, closings, oakes_history, rule_set

BOOKS = ROOT / "tests" / "faults" / "books"


def small_years(years):
    row = {"line": "fire", "earned_premium": 90_000, "claims": 40_000, "expenses": 30_000}
    return [{**row, "year": year} for year in years]


# Small until 2004. From 2005 the mean of three premiums is above the threshold.
GROWN = small_years(range(2000, 2005)) + oakes_history(first=2005)


def test_a_small_line_has_a_reserve_of_zero_that_can_be_audited():
    result = regengine.run("de-rechversv", BOOKS / "small.csv")
    assert result.ok
    assert closings(result) == {("Glas", year): 0 for year in range(1997, 2026)}
    clean = regengine.audit("de-rechversv", BOOKS / "small.csv", booked=BOOKS / "small_books.csv")
    assert clean.ok
    bad = regengine.audit("de-rechversv", BOOKS / "small.csv", booked=BOOKS / "small_bad.csv")
    assert [(each.year, each.highest) for each in bad.findings] == [(2025, 0)]


def test_a_line_that_grows_waits_for_ten_large_years_and_then_starts_as_a_new_one():
    result = regengine.run("de-rechversv", GROWN)
    new_line = regengine.run("de-rechversv", oakes_history(first=2005))
    assert result.ok
    assert [each.years for each in result.late_starts] == [tuple(range(2005, 2015))]
    assert [each.year for each in result.balances[:4]] == [2002, 2003, 2004, 2015]
    assert result.balances[3:] == new_line.balances
    assert result.balances[-1].closing > 0


@pytest.mark.parametrize("cut", [2004, 2009])
def test_a_wait_goes_on_from_a_closing_state(cut):
    state = regengine.run("de-rechversv", GROWN, to_year=cut).closing
    later = regengine.run("de-rechversv", GROWN, opening=state)
    assert later.balances == regengine.run("de-rechversv", GROWN).balances[3:]


def test_only_a_line_that_opens_without_money_may_wait():
    empty = regengine.run("de-rechversv", GROWN, opening=[{"year": 2006, "closing": 0}])
    assert [each.year for each in empty.balances] == list(range(2015, 2020))
    funded = regengine.run("de-rechversv", GROWN, opening=[{"year": 2006, "closing": 1}])
    assert not funded.balances
    assert funded.not_computed[0].years == tuple(range(2007, 2020))


def test_a_missing_row_of_a_small_line_does_not_stop_it_for_good():
    result = regengine.run("de-rechversv", [row for row in GROWN if row["year"] != 2003])
    assert [each.year for each in result.balances] == [2002, 2019]  # 2003 has left the window
    assert 2003 in result.late_starts[0].years


def test_a_missing_row_that_could_hide_an_addition_stops_an_empty_line_for_good():
    table = oakes_history(first=1990) + oakes_history(first=2006) + oakes_history(first=2021)
    result = regengine.run("de-rechversv", table, opening=[{"year": 2004, "closing": 0}])
    assert not result.balances


def test_the_rows_that_a_line_is_told_to_add_are_just_enough():
    table = small_years([2010, 2011]) + oakes_history(first=2012)[:5]
    (gap,) = regengine.run("de-rechversv", table, from_year=2016).not_computed
    assert gap.reason == (
        "too short a history: observation_period needs 10 years"
        " (add at least 6 earlier rows, or give market_loss_ratio)"
    )
    assert gap.detail == "has 4 usable years in 2016"
    earlier = oakes_history(first=2004)[:6]
    assert regengine.run("de-rechversv", earlier + table, from_year=2016).ok
    assert not regengine.run("de-rechversv", earlier[1:] + table, from_year=2016).ok


def test_earlier_rows_are_not_advised_where_they_would_lie_before_the_window():
    table = small_years(range(1990, 2020)) + oakes_history(first=2020)[:2]
    (gap,) = regengine.run("de-rechversv", table).not_computed
    assert gap.reason.endswith("needs 10 years (give market_loss_ratio)")


def test_an_input_whose_default_needs_history_is_named():
    table = [row for row in regengine.example() if int(row["year"]) >= 2024]
    (gap,) = regengine.run("fi-1953", table).not_computed
    assert gap.reason.endswith("(add at least 4 earlier rows, or give expected_claims_ratio)")


def test_a_figure_of_an_earlier_year_asks_for_the_rows_back_to_it():
    rules = rule_set("""
        accounts: {equalisation: {per: line}}
        steps: [{id: save, add: "previous(earned_premium - claims, 3)"}]
    """)
    (gap,) = regengine.run(rules, small_years([2000, 2001])).not_computed
    assert gap.reason.endswith("(add at least 2 earlier rows)")
