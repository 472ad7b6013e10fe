"""`from_year` says what it leaves out, and `show_from` leaves out nothing but the sight of it."""

import pytest

import regengine
from regengine.report.run import run_document
from tests.support import ROOT, problem_of, rows, rule_set

COMPANY = ROOT / "tests" / "faults" / "books" / "company.csv"
SAVES_UP_TO_500 = rule_set("""
    accounts: {equalisation: {per: line, maximum: 0.5 * earned_premium}}
    steps:
      - {id: save, add: "min(earned_premium - claims, maximum - balance)"}
""")
# Fire saves 100 a year, hail 200, and motor nothing.
TABLE = [
    {"line": line, "year": year, "earned_premium": 1000, "claims": claims}
    for line, claims in (("fire", 900), ("hail", 800), ("motor", 1000))
    for year in range(2000, 2008)
]


def notices_of(result):
    return [each for each in result.notices if each.code == "earlier_years_left_out"]


def test_the_notice_gives_the_total_and_the_accounts_that_differ_most():
    (notice,) = notices_of(regengine.run(SAVES_UP_TO_500, TABLE, from_year=2001, to_year=2001))
    assert "The total closes 2001 at 300.00, against 600.00" in notice
    assert "hail (200.00 against 400.00), fire (100.00 against 200.00)." in notice
    assert "`show_from=2001`" in notice
    assert "`opening`" in notice
    assert notice.option == "show_from"


def test_a_difference_that_has_gone_by_the_last_year_is_still_told():
    (notice,) = notices_of(regengine.run(SAVES_UP_TO_500, TABLE, from_year=2001))
    assert "closes 2004 at 900.00, against 1,000.00" in notice
    assert "After 2004, the balances are the same." in notice


def test_explain_tells_only_of_the_balances_that_it_shows():
    def explained(segment, year):
        options = {"from_year": 2001, "year": year, "segment": segment}
        return notices_of(regengine.explain(SAVES_UP_TO_500, TABLE, **options))

    (notice,) = explained("fire", 2002)
    assert "'fire' closes 2002 at 200.00, against 300.00" in notice
    assert "show_from" not in notice
    assert "'fire' opens 2005 at 400.00, against 500.00" in explained("fire", 2005)[0]
    assert not explained("fire", 2006)
    assert not explained("motor", 2002)


def test_there_is_no_notice_where_nothing_is_left_out():
    opening = [{"year": 2002, "segment": "fire", "closing": 0}]
    motor = [row for row in TABLE if row["line"] == "motor"]
    assert not notices_of(regengine.run(SAVES_UP_TO_500, TABLE, from_year=2000))
    assert not notices_of(regengine.run(SAVES_UP_TO_500, TABLE, from_year=2003, opening=opening))
    assert not notices_of(regengine.run(SAVES_UP_TO_500, motor, from_year=2003))


def test_a_balance_from_before_a_gap_is_told_without_a_figure():
    table = [row for row in TABLE if row["line"] == "fire" and row["year"] != 2002]
    (notice,) = notices_of(regengine.run(SAVES_UP_TO_500, table, from_year=2003))
    assert "is not known: fire." in notice
    assert notice.option == "opening"


def test_the_hail_reserve_of_a_company_that_starts_late_is_named_with_both_figures():
    (notice,) = notices_of(regengine.run("de-rechversv", COMPANY, from_year=2020))
    assert "Hagel (5,618,665.06 against 10,145,462.13)" in notice


def test_show_from_shows_the_later_years_of_the_whole_run():
    whole = regengine.run(SAVES_UP_TO_500, TABLE)
    shown = regengine.run(SAVES_UP_TO_500, TABLE, show_from=2003)
    assert list(shown.balances) == [each for each in whole.balances if each.year >= 2003]
    assert list(shown.journal) == [each for each in whole.journal if each.year >= 2003]
    assert shown.closing == whole.closing
    assert shown.notices == whole.notices
    assert "from 2003 on" in shown.assumptions[-1].text
    assert shown.workings.years[""] == whole.workings.years[""][3:]
    assert min(year for _, year, _, _ in shown.workings.explanations) == 2003
    assert min(row[1] for row in run_document(shown).sheets()["Roll-forward"].rows) == 2003


def test_show_from_hides_earlier_gaps_but_says_that_there_are_some():
    table = rows("""
        company,year,earned_premium,claims
        A,2000,1000,
        B,2000,1000,
        B,2001,1000,900
        C,2001,1000,900
    """)
    shown = regengine.run(SAVES_UP_TO_500, table, show_from=2001)
    assert [(gap.company, gap.years) for gap in shown.not_computed] == [("B", (2001,))]
    assert "In 2 cases, earlier years could not be computed." in shown.assumptions[-1].text
    assert list(shown.workings.years) == ["C"]


@pytest.mark.parametrize(
    "options", [{"show_from": 1999}, {"show_from": 2008}, {"show_from": 2002, "from_year": 2003}]
)
def test_a_year_outside_the_run_is_refused(options):
    problem = problem_of(regengine.run, SAVES_UP_TO_500, TABLE, **options)
    assert (problem.code, problem.option) == ("no_years", "show_from")
