"""A company's own future: each account, a single year, supplied columns, and the notices."""

import csv
import io
import json
from dataclasses import replace

import jsonschema
import openpyxl
import pytest

import regengine
from regengine.errors import Notice
from regengine.report.simulate import simulation_document
from regengine.rulefile.loader import load_text
from regengine.simulation import own_future
from tests.support import ROOT, problem_of, rule_set, rule_text, write_csv

COMPANY = ROOT / "tests/faults/books/company.csv"
LINE = {"mean": "70%", "sd": "15%", "paths": 200}

# The account holds what claims leave of 600, and has no memory.
MARGIN = """
    accounts:
      equalisation: {per: line, maximum: earned_premium}
      count_of_years: {per: line, memo: yes, unit: count}
    steps:
      - {id: follow, account: equalisation, set_to: "max(0, 60% * earned_premium - claims)"}
      - {id: count_years, account: count_of_years, set_to: opening + 1}
    """


def table(**claims_by_line):
    return [
        {"line": line, "year": 2020 + age, "earned_premium": 1000, "claims": amount, "expenses": 0}
        for line, claims in claims_by_line.items()
        for age, amount in enumerate(claims)
    ]


# Fire empties its account in one year of five, and hail in two others. Storm never has a balance.
THREE_LINES = table(fire=[900, 500, 500, 500, 500], hail=[400, 900, 900, 400, 400], storm=[700] * 5)


def codes_of(result):
    return [notice.code for notice in result.notices]


def test_accounts_run_out_although_their_total_never_does():
    (result,) = regengine.simulate(rule_set(MARGIN), THREE_LINES, years=2, paths=8000).results
    fire, hail, storm = result.accounts
    assert result.runs_out == 0
    for account, chance, balance in ((fire, 0.2, 100), (hail, 0.4, 200)):
        in_two_years = 1 - (1 - chance) ** 2
        assert (account.opening, account.starts_empty) == (balance, False)
        assert account.runs_out == pytest.approx(in_two_years, abs=4 * account.runs_out_error)
        assert account.runs_out_error == pytest.approx(
            (in_two_years * (1 - in_two_years) / 8000) ** 0.5, rel=0.05
        )
        assert account.empty_years.mean == pytest.approx(2 * chance, abs=0.03)
        assert account.peak.mean == pytest.approx(balance * (1 - chance**2), rel=0.03)
        assert account.closing.mean == pytest.approx(balance * (1 - chance), rel=0.03)
    assert (storm.starts_empty, storm.runs_out, storm.empty_years.mean) == (True, 0, 2)
    assert result.any_account_runs_out == pytest.approx(1 - 0.4**2, abs=0.02)
    assert result.most_at_risk is hail


def test_the_rows_of_the_totals_come_first_and_keep_their_names_to_themselves():
    rows = regengine.simulate([rule_set(MARGIN), "none"], THREE_LINES, years=2, paths=10).statistics
    names = {row.statistic for row in rows[:14]}
    assert len(names) == 7
    assert not any(row.account or row.segment for row in rows[:14])
    assert not names & {row.statistic for row in rows[14:]}


def test_a_synthetic_line_has_only_its_total():
    result = regengine.simulate("de-1978", years=3, **LINE)
    assert (result.results[0].accounts, result.results[0].any_account_runs_out) == ([], None)
    assert len(result.statistics) == 7


def test_the_german_company_is_told_of_the_line_most_at_risk():
    simulation = regengine.simulate("de-rechversv", COMPANY, paths=200, years=4)
    (result,) = simulation.results
    chances = {each.segment: each.runs_out for each in result.accounts}
    assert len(chances) == 6
    assert result.runs_out < max(chances.values()) <= result.any_account_runs_out
    assert result.any_account_runs_out <= sum(chances.values())
    conclusion = " ".join(simulation_document(simulation).conclusion)
    named = conclusion.partition("most at risk is ")[2].partition(" (")[0]
    assert chances[named] == max(chances.values())


def test_every_format_shows_the_accounts(cli, tmp_path):
    (tmp_path / "margin.yaml").write_text(rule_text(MARGIN), encoding="utf-8")
    write_csv(tmp_path / "lines.csv", THREE_LINES)
    command = ["simulate", "margin.yaml", "lines.csv", "--paths", 200, "--years", 2]
    document = json.loads(cli(*command, "--format", "json").out)
    released = ROOT / "tests/released/schemas/simulate.schema.json"
    jsonschema.validate(document, json.loads(released.read_text(encoding="utf-8")))
    (result,) = document["results"]
    assert [each["segment"] for each in result["accounts"]] == ["fire", "hail", "storm"]
    said = " ".join(cli(*command).out.split())
    assert "most at risk is hail" in said
    assert "empty at the start: storm" in said
    header = next(csv.reader(io.StringIO(cli(*command, "--format", "csv").out)))
    assert header[-3:] == ["p95", "account", "segment"]
    cli(*command, "-o", "s.html")
    assert "Each account" in (tmp_path / "s.html").read_text(encoding="utf-8")
    cli(*command, "-o", "s.xlsx")
    assert openpyxl.load_workbook(tmp_path / "s.xlsx")["Accounts"].max_row == 1 + 3


def test_one_year_has_a_spread_over_the_paths_and_none_over_years():
    """A profit of 10 is halved, and a loss finds nothing to draw on: 8 or 30, against 3 or 30."""
    simulation = regengine.simulate(
        "model-halmstad", set={"share": "50%"}, premium=13, claims={3: 0.5, 30: 0.5}, years=1
    )
    (result,) = simulation.results
    assert (result.raw_sd, result.smoothed_sd, simulation.smoothed_sd) == (None, None, None)
    by_name = {row.statistic: row.mean for row in simulation.statistics}
    assert not {"raw_sd", "smoothed_sd"} & by_name.keys()
    assert by_name["raw_sd_over_paths"] == pytest.approx(13.5 / 13, rel=0.01)
    assert by_name["smoothed_sd_over_paths"] == pytest.approx(11 / 13, rel=0.01)


@pytest.mark.parametrize("rules", ["de-1978", "de-1978,none"])
@pytest.mark.parametrize("paths", [1, 20])
def test_one_year_is_shown_without_a_deviation_that_does_not_exist(cli, rules, paths):
    command = ["simulate", rules, "--mean", "70%", "--sd", "15%", "--years", 1, "--paths", paths]
    said = " ".join(cli(*command).out.split())
    assert "of 1 year," in said
    assert ("has no standard deviation" in said) == (paths == 1)
    assert "nan" not in said.split()
    assert cli(*command, "-o", "s.html").status == 0


def test_tuning_refuses_one_year():
    problem = problem_of(regengine.tune, "model-halmstad", vary={"share": (0, 1)}, years=1, **LINE)
    assert (problem.code, problem.option) == ("out_of_range", "years")


WITH_DEFAULTS = (
    rule_text("")
    + """\
  profit: {unit: money, per: company, default: income}
  income: {unit: money, per: company, default: sum(earned_premium - claims over lines) + gains}
  gains: {unit: money, per: company, default: "0"}
  budget: {unit: money, per: company, default: previous(sum(claims over lines))}
  ratio: {unit: ratio, per: company, default: sum(claims / earned_premium over lines)}
accounts:
  equalisation: {per: company, maximum: 99 * sum(earned_premium over lines)}
steps:
  - {id: follow, set_to: COLUMN}
"""
)


def shown_by_an_account(column, **supplied):
    """The column's 5th and 95th percentiles in the second year, with a growth of 10%."""
    rules = load_text(WITH_DEFAULTS.replace("COLUMN", column), "trial.yaml")
    rows = table(fire=[900, 500, 500, 500, 500])
    rows[-1] |= supplied
    result = regengine.simulate(rules, rows, years=2, paths=400, growth="10%")
    closing = result.results[0].accounts[0].closing
    return [closing.p05 / 1.21, closing.p95 / 1.21], " ".join(a.text for a in result.assumptions)


@pytest.mark.parametrize(
    ("column", "supplied", "bad_year", "unchanged"),
    [
        ("income", {}, 100, 500),
        ("income", {"income": 2000}, 1600, 2000),
        ("income", {"income": 2000, "gains": 70}, 1600, 2000),
        ("income", {"gains": 70}, 170, 570),
        ("profit", {"profit": 3000}, 2600, 3000),
        ("profit", {"profit": 3000, "income": 2000}, 2600, 3000),
        ("gains", {"gains": 70}, 70, 70),
        ("budget", {"budget": 800}, 800, 800),
        ("ratio * sum(earned_premium over lines)", {"ratio": "65%"}, 650, 650),
    ],
)
def test_a_supplied_column_is_kept_in_place_of_its_default(column, supplied, bad_year, unchanged):
    figures, assumptions = shown_by_an_account(column, **supplied)
    assert figures == pytest.approx([bad_year, unchanged])
    assert all(name in assumptions for name in supplied)
    assert ("keeps its difference" in assumptions) == bool({"income", "profit"} & supplied.keys())


def test_a_law_that_is_not_in_force_gets_a_notice():
    rows = table(credit=[900, 500, 500, 500, 500])
    result = regengine.simulate("eu-credit-1", rows, years=3, paths=5)
    (notice,) = [each for each in result.notices if each.code == "law_not_in_force"]
    assert "includes 2025-2027" in notice
    in_force = regengine.simulate("eu-credit-1", rows, years=3, paths=5, as_of=2010)
    assert "law_not_in_force" not in codes_of(in_force)


@pytest.mark.parametrize(("rules", "notices"), [("eu-credit-1", 1), ("de-rechversv", 0)])
def test_a_synthetic_line_is_told_only_of_a_law_that_has_ended(rules, notices):
    assert codes_of(regengine.simulate(rules, years=2, **LINE)).count("law_not_in_force") == notices


@pytest.mark.parametrize("year", [2022, 2024])
def test_what_the_run_says_of_its_opening_is_said_once(year):
    opening = [{"year": year, "account": "equalisation", "segment": "fire", "closing": 1}]
    options = {"opening": opening, "opening_scale": 100, "years": 2, "paths": 5}
    result = regengine.simulate(rule_set(MARGIN), THREE_LINES, growth=[0, 0.1], **options)
    assert codes_of(result).count("no_opening_balance") == 1
    assert len([each for each in result.assumptions if "multiplied by 100" in each.text]) == 1


def test_only_the_notices_of_the_opening_are_passed_on(monkeypatch):
    codes = ["opening_not_settled", "opening_not_reachable", "option_not_used"]
    run_case = own_future.run_case
    notices = [Notice(code, code=code) for code in codes]
    monkeypatch.setattr(
        own_future, "run_case", lambda case, **how: replace(run_case(case, **how), notices=notices)
    )
    assert codes_of(regengine.simulate(rule_set(MARGIN), THREE_LINES, paths=5)) == codes[:2]


def test_cautions_are_tested_for_every_group():
    caution = "cautions:\n      - {that: opening(equalisation) == 0, otherwise: It is not empty.}"
    result = regengine.simulate(rule_set(MARGIN + caution), THREE_LINES, years=2, paths=5)
    assert result.notices == ["It is not empty. (fire 2025, hail 2025)"]
