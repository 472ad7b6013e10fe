"""Audits that start from booked balances: schedules, verdicts, and what the books do not show."""

import json
from pathlib import Path

import pytest

import regengine
from tests.support import ROOT, oakes_history, rows, write_csv

BOOKS = ROOT / "tests" / "faults" / "books"


def audit_of(rule_set, table, books, **options):
    return regengine.audit(rule_set, BOOKS / table, booked=BOOKS / books, **options)


def found(audit):
    return [(each.year, each.kind) for each in audit.findings]


def codes(result):
    return {notice.code for notice in result.notices}


def hail(first, last, claims=600):
    """With claims of 600 the profit is 200, of which 150 may be added. The ceiling is 2,000."""
    row = {"line": "hail", "earned_premium": 1000, "claims": claims, "expenses": 200}
    return [row | {"year": year} for year in range(first, last + 1)]


def test_only_the_instalment_that_the_history_leaves_is_lawful():
    """2025 is the third of five years, so 300,000 loses a third, or all."""
    audit = audit_of("de-rechversv", "liq.csv", "liq_books_225.csv")
    assert [(each.lowest, each.highest) for each in audit.findings] == [(0, 200_000)]


@pytest.mark.parametrize("from_year", [None, 2025])
def test_one_year_of_a_schedule_is_audited_from_its_opening(from_year):
    audit = audit_of("de-rechversv", "liq.csv", "spiegel.csv", from_year=from_year)
    assert audit.verdict == "clean"
    assert [(each.year, each.opening) for each in audit.checked] == [(2025, 300_000)]


def test_each_opening_must_be_last_years_closing():
    audit = audit_of("de-rechversv", "liq.csv", "broken_continuity.csv")
    assert found(audit) == [(2024, "opening_differs"), (2025, "opening_differs")]


def test_a_layer_cannot_outlive_the_only_year_with_a_profit():
    """The profit of 2008 serves ten years, and returns in 2019."""
    assert found(audit_of("fr-cgi", "fr_old.csv", "fr_old_books.csv")) == [(2019, "not_allowed")]


def test_no_clawback_exceeds_what_one_year_allowed():
    """75% of a profit of 200,000 is 150,000, so 750,000 of 900,000 must stay."""
    (finding,) = audit_of("fr-cgi", "fr_prof.csv", "fr_raid_books.csv").findings
    assert (finding.kind, finding.lowest) == ("too_low", 750_000)


def test_a_release_that_may_be_a_clawback_is_conditional():
    audit = audit_of("fr-cgi", "fr_one.csv", "fr_one_books.csv")
    (condition,) = audit.conditions
    assert (audit.verdict, audit.findings, audit.ok) == ("conditional", (), True)
    assert condition.message == "lawful only if at least 300,000.00 of the opening dates from 2010"
    assert "'layer'" in condition.settled_by


@pytest.mark.parametrize(("layer", "verdict"), [(2010, "clean"), (2012, "findings")])
def test_the_layers_settle_a_condition(layer, verdict):
    books = [
        {"year": 2020, "layer": layer, "closing": 300},
        {"year": 2021, "layer": "", "closing": 0},
    ]
    assert regengine.audit("fr-cgi", hail(2020, 2021, 800), booked=books).verdict == verdict


def test_a_conditional_verdict_is_never_green_and_fails_only_if_strict(cli):
    command = ["audit", "fr-cgi", BOOKS / "fr_one.csv", "--booked", BOOKS / "fr_one_books.csv"]
    assert (cli(*command).status, cli(*command, "--strict").status) == (0, 1)
    page = cli(*command, "--format", "html").out
    body = page[page.index("<body") :]
    assert "dates from 2010" in body
    assert "conclusion open" in body
    assert "conclusion good" not in body


@pytest.mark.parametrize(
    ("movements", "kinds"),
    [
        ("300,100,0,400", []),
        ("300,100,0,450", ["does_not_add_up"]),
        ("300,0,0,400", ["does_not_add_up"]),
        ("300,160,0,460", ["too_high"]),
        ("300,400,300,400", ["wrong_additions"]),  # it would renew the layers
    ],
)
def test_a_schedule_adds_up_and_adds_no_more_than_the_year_allows(movements, kinds):
    books = rows(f"year,opening,additions,releases,closing\n1978,{movements}")
    audit = regengine.audit("fr-cgi", hail(1973, 1978), booked=books)
    assert [each.kind for each in audit.findings] == kinds


def test_an_opening_that_no_history_reaches_is_pointed_out_and_the_audit_goes_on():
    """The table begins before the law does, and its five years can have added 750."""
    books = [{"year": 1977, "closing": 900}, {"year": 1978, "closing": 1050}]
    audit = regengine.audit("fr-cgi", hail(1973, 1978), booked=books)
    (notice,) = [each for each in audit.notices if each.code == "opening_not_reachable"]
    assert "at most 750.00" in notice
    assert (audit.verdict, audit.findings) == ("conditional", ())
    assert [(each.opening, each.is_lawful) for each in audit.checked] == [(900, True)]


def test_layers_that_the_year_cannot_give_are_a_finding():
    books = rows(
        """
        year,layer,closing
        1975,1975,150
        1976,1975,50
        1976,1976,250
        """
    )
    assert found(regengine.audit("fr-cgi", hail(1973, 1976), booked=books)) == [
        (1976, "wrong_layers")
    ]


@pytest.mark.parametrize(("count", "kinds"), [(3, []), (1, [(2025, "wrong_memo")])])
def test_a_booked_memo_is_tested_too(count, kinds):
    books = rows(
        f"""
        year,account,closing
        2024,equalisation,300000
        2025,equalisation,200000
        2025,years_in_liquidation,{count}
        """
    )
    assert found(regengine.audit("de-rechversv", BOOKS / "liq.csv", booked=books)) == kinds


def test_books_in_thousands_get_a_hint_until_their_scale_is_given():
    books = [{"year": 2024, "closing": 300}, {"year": 2025, "closing": 200}]
    as_given = regengine.audit("de-rechversv", BOOKS / "liq.csv", booked=books)
    scaled = regengine.audit("de-rechversv", BOOKS / "liq.csv", booked=books, booked_scale=1000)
    assert "books_look_too_small" in codes(as_given)
    assert "books_look_too_small" not in codes(scaled)
    assert "books_look_too_small" not in codes(audit_of("de-rechversv", "liq.csv", "spiegel.csv"))


def test_a_record_holds_the_schedule_and_the_conditions(cli):
    write_csv(Path("table.csv"), hail(2020, 2021, 800))
    Path("books.csv").write_text("year,opening,additions,releases,closing\n2021,300,0,100,100\n")
    cli("audit", "fr-cgi", "table.csv", "--booked", "books.csv", "--record", "record.json")
    result = json.loads(Path("record.json").read_text())["result"]
    assert [each["kind"] for each in result["findings"]] == ["does_not_add_up"]
    assert len(result["conditions"]) == 1
    assert cli("verify", "record.json").status == 0


def test_a_frame_has_floats_if_asked():
    audit = audit_of("de-rechversv", "liq.csv", "spiegel.csv")
    assert audit.to_frame(checked=True, floats=True)["booked"].dtype == float
    assert audit.to_frame(checked=True)["booked"].dtype == object


def two_german_lines():
    """Both lines must hold a reserve at the end of 2015, and lose all of it in 2016."""
    table = []
    for line in ("fire", "marine"):
        table += oakes_history(line, first=2000)
        table += [table[-1] | {"year": 2015, "claims": 600_000}]
        table += [table[-1] | {"year": 2016, "claims": 3_000_000}]
    return table


@pytest.mark.parametrize("fire", [[], [{"year": 2015, "segment": "fire", "closing": 0}]])
def test_a_compulsory_reserve_that_is_left_out_of_the_opening_is_not_clean(fire):
    """The year 2015 alone adds 134,125 to an empty account."""
    books = [
        {"year": 2015, "segment": "marine", "closing": 134_125},
        {"year": 2016, "segment": "marine", "closing": 0},
    ]
    audit = regengine.audit("de-1978", two_german_lines(), booked=books + fire)
    assert (audit.verdict, [each.segment for each in audit.conditions]) == ("conditional", ["fire"])
    assert ("no_opening_balance" in codes(audit)) == (not fire)


def test_an_empty_opening_in_a_schedule_is_not_taken_for_zero():
    books = rows("segment,year,opening,closing\nmarine,2016,134125,0\nfire,2016,,0")
    audit = regengine.audit("de-1978", two_german_lines(), booked=books)
    assert [(each.segment, each.years) for each in audit.not_checked] == [("fire", (2016,))]


@pytest.mark.parametrize("rule_set", ["uk-1996", "fi-1953"])
def test_an_impossible_opening_is_pointed_out_where_reserves_are_computed_together(rule_set):
    """No maximum comes near a thousand times the company's premium."""
    table = regengine.example()
    balances = [each for each in regengine.run(rule_set, table).balances if each.year >= 2024]
    books = [
        {key: getattr(each, key) for key in ("year", "account", "segment", "closing")}
        for each in balances
    ]
    assert "opening_not_reachable" not in codes(regengine.audit(rule_set, table, booked=books))
    books[0]["closing"] = 10**11
    assert "opening_not_reachable" in codes(regengine.audit(rule_set, table, booked=books))


def test_a_layer_cannot_appear_in_a_year_that_is_past():
    books = rows("year,layer,closing\n2020,2012,100\n2021,2016,100")
    audit = regengine.audit("fr-cgi", hail(2020, 2021, 800), booked=books)
    assert found(audit) == [(2021, "wrong_layers")]


def test_books_in_millions_are_not_clean_under_a_tolerance_that_hides_all():
    books = [{"year": 2024, "closing": "0.3"}, {"year": 2025, "closing": "0.25"}]
    options = {"booked": books, "booked_scale": 10**6}
    assert regengine.audit("de-rechversv", BOOKS / "liq.csv", **options).verdict == "conditional"
    narrow = regengine.audit("de-rechversv", BOOKS / "liq.csv", tolerance=10_000, **options)
    assert found(narrow) == [(2025, "too_high")]


@pytest.mark.parametrize(("total", "verdict"), [(200_001, "clean"), (100_000, "conditional")])
def test_a_total_that_is_not_its_rows_is_a_condition_that_a_record_keeps(cli, total, verdict):
    schedule = (
        f"segment,year,opening,closing\nFeuer,2025,300000,200000\nTotal,2025,300000,{total}\n"
    )
    Path("books.csv").write_text(schedule)
    cli("audit", "de-rechversv", BOOKS / "liq.csv", "--booked", "books.csv", "--record", "r.json")
    verification = regengine.verify("r.json")
    assert (verification.ok, verification.verdict) == (True, verdict)


def test_a_condition_that_another_implies_is_not_stated():
    """All that dates from 2014 or earlier returns in 2025, and an addition can hide only 150."""
    books = rows("year,opening,closing\n2025,400,400")
    audit = regengine.audit("fr-cgi", hail(2024, 2025), booked=books)
    assert len(audit.conditions) == 1


def test_a_finnish_line_without_a_row_is_named():
    table = [row for row in regengine.example() if int(row["year"]) >= 2020]
    books = rows("segment,year,opening,closing\nfire,2025,400000,400000")
    audit = regengine.audit("fi-1953", table, booked=books)
    (notice,) = [each for each in audit.notices if each.code == "no_opening_balance"]
    assert "storm" in notice
