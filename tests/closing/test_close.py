"""The close of one year. The small rule files here give figures that can be checked by eye."""

import csv
import io
import json
from collections import Counter
from decimal import Decimal

import jsonschema
import pytest

import regengine
from regengine.language import Language
from regengine.render.cells import formula_text
from regengine.render.json_schema import output_schema
from tests.support import problem_of, rows, rule_set, rule_text, write_csv

SIMPLE = """
accounts:
  reserve: {per: line, maximum: 2 * earned_premium}
steps:
  - {id: allocate, cite: art. 1, add: 10% * earned_premium}
  - {id: cover, cite: art. 2, release: claims - earned_premium}
"""
TABLE = rows("""
    line,year,earned_premium,claims
    fire,2023,10000,5000
    fire,2024,10000,5000
    fire,2025,20000,5000
    hail,2023,10000,5000
    hail,2024,10000,12500
    hail,2025,10000,5000
""")
OPENING = rows("""
    year,segment,closing
    2023,fire,3000
    2023,hail,4000
""")
CLOSE = ("close", "trial.yaml", "table.csv", "--opening", "opening.csv")


@pytest.fixture
def files(tmp_path):
    (tmp_path / "trial.yaml").write_text(rule_text(SIMPLE))
    write_csv(tmp_path / "table.csv", TABLE)
    write_csv(tmp_path / "opening.csv", OPENING)
    return tmp_path


def closed(body=SIMPLE, table=TABLE, opening=OPENING, **options):
    return regengine.close(rule_set(body), table, opening=opening, **options)


def sides(close):
    return [(each.debit, each.credit, each.amount) for each in close.entries]


def figures(row):
    return [row.opening, row.additions, row.releases, row.transfers, row.closing]


def test_an_addition_is_an_expense_and_a_release_is_income():
    close = closed()
    assert close.year == 2024
    assert sides(close) == [
        ("Expense from additions to reserves", "Reserve, fire", 1000),
        ("Expense from additions to reserves", "Reserve, hail", 1000),
        ("Reserve, hail", "Income from releases of reserves", 2500),
    ]
    assert close.entries[2].text == "hail: cover 2024"
    assert figures(close.schedule[-2]) == [7000, 2000, 2500, 0, 6500]
    assert figures(close.schedule[-1]) == [None, None, None, None, 7000]


@pytest.mark.parametrize("law", ["de-rechversv", "fr-cgi", "lu-2007", "nl-1972", "uk-1996"])
def test_the_entries_lead_from_each_opening_to_its_closing(law):
    table = regengine.example()
    whole = regengine.run(law, table)
    year = whole.balances[-1].year
    close = regengine.close(law, table, opening=regengine.run(law, table, to_year=year - 1).closing)
    assert list(close.balances) == [each for each in whole.balances if each.year == year]
    credited = Counter()
    for entry in close.entries:
        assert entry.amount > 0
        credited[entry.credit] += entry.amount
        credited[entry.debit] -= entry.amount
    del credited["Expense from additions to reserves"], credited["Income from releases of reserves"]
    changes = [each.closing - each.opening for each in close.balances if not each.part_of]
    assert sorted(filter(None, credited.values())) == sorted(filter(None, changes))
    (company,) = close.companies
    assert company.voucher.debit == company.voucher.credit == sum(x.amount for x in close.entries)


def test_a_move_is_reserve_against_reserve_and_parts_and_memos_have_no_entries():
    body = """
    values:
      premium: sum(earned_premium over lines)
    accounts:
      first: {per: company}
      second: {per: company}
      inner: {per: company, part_of: first}
      noted: {per: company, memo: yes}
    steps:
      - {id: fill, add: 2.5% * premium}
      - {id: pass_on, move: 1% * premium, to: second}
      - {id: mark, account: inner, add: 0.25% * premium}
      - {id: forget, move: 0.15% * premium, to: noted}
    """
    opening = rows("year,account,closing\n2023,first,1000\n2023,second,0\n2023,inner,0")
    close = closed(body, opening=opening)
    assert sides(close) == [
        ("Expense from additions to reserves", "First", 500),
        ("First", "Second", 200),
        ("First", "Income from releases of reserves", 30),
    ]
    assert {row.account: figures(row) for row in close.schedule if row.year == 2024} == {
        "first": [1000, 500, 30, -200, 1270],
        "second": [0, 0, 0, 200, 200],
        "inner": [0, 50, 0, 0, 50],
        "": [1000, 500, 30, 0, 1470],
    }


@pytest.mark.parametrize(
    ("receiver", "credit", "transfers"),
    [("hail", "Reserve, hail", 0), ("outside", "Clearing account for portfolio transfers", -750)],
)
def test_a_hand_over_does_not_touch_the_result(receiver, credit, transfers):
    body = """
      given_to: {unit: line, per: line, description: the line that receives}
    accounts:
      reserve: {per: line}
    steps:
      - {id: give, hand_over: 25%, partner: given_to}
    """
    table = [dict(row, given_to="") for row in TABLE]
    table[1]["given_to"] = receiver
    close = closed(body, table)
    assert sides(close) == [("Reserve, fire", credit, 750)]
    assert figures(close.schedule[-2]) == [7000, 0, 0, transfers, 7000 + transfers]
    assert close.companies[0].effect_on_result == 0


def test_a_table_of_several_years_gives_the_opening_and_the_prior_year():
    books = rows("""
        year,segment,additions,closing
        2023,fire,0,3000
        2023,hail,0,4000
        2024,fire,1000,4000
        2024,hail,1000,2500
        2025,fire,1,1
        2025,hail,1,1
    """)
    close = closed(opening=books, year=2025)
    assert [each.closing for each in close.balances] == [6000, 3500]
    assert figures(close.schedule[-1]) == [7000, 2000, 2500, 0, 6500]


@pytest.mark.parametrize(
    ("options", "code", "words"),
    [
        ({"opening": None}, "missing_option", "booked last year"),
        ({"year": 2025}, "bad_balances", "close 2023, but the close of 2025"),
        ({"year": 2026}, "no_years", "no rows of 2026"),
        ({"opening": [dict(row, year=2024) for row in OPENING], "year": 2024}, "bad_balances", ""),
        ({"opening": [{"segment": "fire", "closing": 1}]}, "missing_column", "no year"),
    ],
)
def test_an_opening_or_a_year_that_does_not_fit_is_refused(options, code, words):
    problem = problem_of(closed, **options)
    assert (problem.code, words in problem.message) == (code, True)
    assert problem.option in ("year", "opening")


def test_next_year_is_the_same_command_with_the_state(cli, files):
    assert cli(*CLOSE, "--closing", "2024.json").status == 0
    again = (*CLOSE[:-1], "2024.json")
    result = json.loads(cli(*again, "--format", "json").out)
    jsonschema.validate(result, output_schema(regengine.Close))
    assert [each["closing"] for each in result["balances"]] == ["6000.00", "3500.00"]
    assert "2024 is closed already" in cli(*again, "--year", 2024).err
    assert "already uses that file" in cli(*again, "--closing", "2024.json").err
    assert "already uses that file" in cli(*again, "--entries", "table.csv").err
    assert "written as CSV" in cli(*again, "--entries", "entries.xlsx").err


def test_a_line_that_is_not_computed_leaves_no_total_that_looks_whole(cli, files):
    write_csv(files / "table.csv", [*TABLE[:4], dict(TABLE[4], claims=""), TABLE[5]])
    outcome = cli(*CLOSE, "--entries", "entries.csv")
    lines = [" ".join(line.split()) for line in outcome.out.splitlines()]
    assert outcome.status == 1
    assert "hail 4,000.00 not computed" in lines
    totals = [line for line in lines if line.startswith("total") and "2023" not in line]
    assert len(totals) == 3
    assert all(line.startswith("total (partial)") for line in totals)
    assert "entries.csv is not complete" in outcome.err


PROFILE = """\
format: 1
booking_accounts:
  - {reserve: {number: 0340}, expense: {number: 6340, name: =1+1}}
  - {segment: Hail, reserve: {number: 0341, name: Grêle}}
  - {segment: fier, income: Other}
"""


def test_the_profile_names_the_accounts_and_the_narrowest_counts(cli, files):
    (files / "profile.yaml").write_text(PROFILE, encoding="utf-8")
    cli("inspect", "table.csv", "--rules", "trial.yaml", "--profile", "profile.yaml",
        "--save-profile", "saved.yaml")  # fmt: skip
    outcome = cli(*CLOSE, "--profile", "saved.yaml", "--entries", "entries.csv")
    entries = rows((files / "entries.csv").read_text(encoding="utf-8"))
    assert [(each["credit_number"], each["credit"]) for each in entries[:2]] == [
        ("0340", "Reserve, fire"),
        ("0341", "Grêle"),
    ]
    assert entries[0]["debit"] == "'=1+1"
    assert "did you mean 'fire'?" in outcome.err


def test_an_account_that_the_profile_gives_twice_is_refused(tmp_path):
    profile = tmp_path / "profile.yaml"
    profile.write_text(PROFILE + "  - {segment: hail, reserve: Other}\n", encoding="utf-8")
    assert problem_of(closed, profile=profile).code == "given_twice"


@pytest.mark.parametrize(
    ("code", "amount", "heading", "debit"),
    [
        ("de", "6.500,00", "Buchungssätze", "Sollkonto"),
        ("fr", "6\u202f500,00", "débit", "compte débité"),
    ],
)
def test_the_language_reaches_the_text_the_page_and_the_entries(
    cli, files, code, amount, heading, debit
):
    command = (*CLOSE, "--language", code)
    text = cli(*command, "--entries", "entries.csv").out
    page = cli(*command, "--format", "html").out
    for output in (text, page):
        assert amount in output
        assert heading in output
        assert ",000.00" not in output
    assert f'<html lang="{code}">' in page
    assert page.count('<summary title="') == 2
    content = (files / "entries.csv").read_text(encoding="utf-8")
    header, first, *_ = csv.reader(io.StringIO(content), delimiter=";")
    assert (header[0], first[2]) == (f"\ufeff{debit}", "1000,00")
    assert cli(*command, "--format", "csv").out == cli(*CLOSE, "--format", "csv").out
    result = json.loads(cli(*command, "--format", "json").out)
    assert Decimal(result["entries"][0]["amount"]) == 1000


def test_a_formula_with_decimal_commas_parts_its_arguments_with_semicolons():
    formula = "min(1,234.50, 3.5% * line_2, 15) if line is 'a, 1.5'"
    expected = "min(1.234,50; 3,5\u00a0% * line_2; 15) if line is 'a, 1.5'"
    assert formula_text(formula, Language("de")) == expected


def test_articles_that_do_not_fit_stand_under_the_table(cli, files):
    cite = "article 1 of a law with a very long name, and of its second schedule"
    (files / "trial.yaml").write_text(rule_text(SIMPLE.replace("art. 1", f'"{cite}"')))
    lines = cli(*CLOSE).out.splitlines()
    assert f"[1] {cite}" in lines
    assert max(map(len, lines)) <= 100
