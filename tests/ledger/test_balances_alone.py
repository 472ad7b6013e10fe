"""Runs that open from balances without layers or memos."""

import openpyxl
import pytest

import regengine
from tests.support import ROOT, closings

BOOKS = ROOT / "tests" / "faults" / "books"
LIQUIDATION = BOOKS / "liq.csv"
# Two years that break even, and nothing known of those before.
HAIL = [
    {"line": "hail", "year": year, "earned_premium": 1000, "claims": 800, "expenses": 200}
    for year in (2020, 2021)
]
OPENING = [{"year": 2020, "closing": 300}]


def unsettled(result):
    return [notice for notice in result.notices if notice.code == "opening_not_settled"]


def test_a_liquidation_goes_on_with_its_next_instalment():
    """The table shows that 2025 is the third of five years, so a third of 300,000 is released."""
    run = regengine.run("de-rechversv", LIQUIDATION, opening=BOOKS / "liq_open.csv")
    assert closings(run) == {("Feuer", 2025): 200_000}
    assert (run.ranges, run.notices) == ((), ())
    assert any("years_in_liquidation Feuer = 2" in each.text for each in run.assumptions)


@pytest.mark.parametrize("name", ["balances.csv", "balances.xlsx"])
def test_a_run_that_is_split_through_its_table_of_balances_is_the_same(cli, name):
    cli("run", "de-rechversv", LIQUIDATION, "--to", "2024", "-o", name)
    second = regengine.run("de-rechversv", LIQUIDATION, opening=name)
    whole = regengine.run("de-rechversv", LIQUIDATION)
    assert second.balances == whole.balances[-1:]


def test_open_layers_give_a_range_and_the_column_that_settles_it():
    """Any part of the 300 may date from 2010, and return in 2021."""
    run = regengine.run("fr-cgi", HAIL, opening=OPENING)
    assert [(each.year, each.lowest, each.highest) for each in run.ranges] == [(2021, 0, 300)]
    (notice,) = unsettled(run)
    assert "between 0.00 and 300.00" in notice
    assert "'layer'" in notice


@pytest.mark.parametrize(("layer", "closing"), [(2010, 0), (2011, 300)])
def test_the_column_settles_it(layer, closing):
    run = regengine.run("fr-cgi", HAIL, opening=[OPENING[0] | {"layer": layer}])
    assert (closings(run), run.ranges, unsettled(run)) == ({("hail", 2021): closing}, (), [])


def test_there_is_no_notice_where_nothing_depends_on_the_layers():
    """A loss of 1,000 takes all 300, whatever their age."""
    table = [HAIL[0], HAIL[1] | {"claims": 1800}]
    run = regengine.run("fr-cgi", table, opening=OPENING)
    assert (closings(run), unsettled(run)) == ({("hail", 2021): 0}, [])


def test_every_job_that_opens_from_the_balances_tells_of_the_range():
    assert unsettled(regengine.explain("fr-cgi", HAIL, year=2021, opening=OPENING))
    assert unsettled(regengine.compare(HAIL, rules=["fr-cgi"], opening=OPENING))
    assert unsettled(regengine.diff("fr-cgi@2023", "fr-cgi@2024", HAIL, opening=OPENING))


def test_a_simulation_tells_that_its_start_is_not_settled():
    table = [HAIL[0] | {"year": year, "claims": 600 + year % 3} for year in range(2015, 2021)]
    assert unsettled(regengine.simulate("fr-cgi", table, opening=OPENING, paths=20, years=2))


def test_a_page_tells_of_the_range_before_it_shows_the_balances(cli):
    books = BOOKS / "fr_one_books.csv"
    arguments = ["--opening", books, "--from", 2021, "--format", "html"]
    page = cli("run", "fr-cgi", BOOKS / "fr_one.csv", *arguments).out
    assert (
        page.index("are not certain") < page.index("may lie between") < page.index("Roll-forward")
    )


def test_a_workbook_lists_the_ranges(cli):
    books = BOOKS / "fr_one_books.csv"
    cli("run", "fr-cgi", BOOKS / "fr_one.csv", "--opening", books, "--from", 2021, "-o", "r.xlsx")
    cells = [row for row in openpyxl.load_workbook("r.xlsx")["Ranges"].values if 2021 in row]
    assert [row[-2:] for row in cells] == [(0, 300_000)]


def test_the_years_of_a_report_begin_with_the_first_balance():
    """The table begins in 1995, and the law needs ten earlier years."""
    run = regengine.run("de-rechversv", LIQUIDATION)
    assert run.workings.years[""][0].year == 2005


def test_an_opening_above_all_that_the_table_can_have_left_gets_a_notice():
    """Nothing is added in a liquidation, and its third year begins far below the premium."""
    opening = [{"year": 2024, "closing": 5_000_000}]
    run = regengine.run("de-rechversv", LIQUIDATION, opening=opening)
    assert [notice.code for notice in run.notices] == ["opening_not_reachable"]


def test_an_opening_in_thousands_gets_a_hint_until_its_scale_is_given():
    opening = [{"year": 2024, "closing": 300}]
    run = regengine.run("de-rechversv", LIQUIDATION, opening=opening)
    assert [notice.option for notice in run.notices] == ["opening_scale"]
    assert not regengine.run(
        "de-rechversv", LIQUIDATION, opening=opening, opening_scale=1000
    ).notices
