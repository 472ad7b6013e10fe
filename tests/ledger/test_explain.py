import json
import random

import pytest

import regengine
from tests.histories import company, settings_for
from tests.support import SHIPPED, oakes_history, problem_of, write_csv


@pytest.fixture
def oakes(tmp_path):
    history = oakes_history()
    return write_csv(
        tmp_path / "oakes.csv", [*history, {**history[-1], "year": 1979, "claims": 600_000}]
    )


def test_the_first_screen_has_the_formula_its_values_and_the_article(cli, oakes):
    done = cli("explain", "de-1978", oakes, "--year", 1979)
    assert done.status == 0
    assert "the 1979 closing balance is 134,125.00" in done.out
    assert "interest_rate * target = 3.5% * 975,000.00 = 34,125.00" in done.out
    assert "(4.5 * 25% - 3 * 5%) * 1,000,000.00" in done.out
    assert "Oakes §4.4" in done.out
    assert "oakes.csv" not in done.out


def test_depth_reaches_every_input_row(cli, oakes):
    done = cli("explain", "de-1978", "oakes.csv", "--year", 1979, "--depth", "all")
    text = " ".join(done.out.split())
    assert all(f"oakes.csv, row {row} " in text for row in range(2, 17))
    assert "oakes.csv, row 17, column 'claims'" in text


def test_one_figure_can_be_followed(cli, oakes):
    done = cli("explain", "de-1978", oakes, "--year", 1979, "--figure", "mean_cost_ratio")
    assert "year gross_expenses gross_earned_premium cost_ratio" in " ".join(done.out.split())
    assert "interest" not in done.out
    assert (
        "did you mean 'target'"
        in cli("explain", "de-1978", oakes, "--year", 1979, "--figure", "targt").err
    )


@pytest.mark.parametrize("name", SHIPPED)
def test_an_explanation_accounts_for_the_whole_balance_of_the_run(name):
    table, settings = regengine.example(), settings_for(name)
    if name == "fr-group":
        table = company(name, random.Random(0))
    year = 2024 if name == "fr-captive" else 2005
    explained = regengine.explain(name, table, year=year, set=settings).balances
    ran = [each for each in regengine.run(name, table, set=settings).balances if each.year == year]
    assert sorted((each.balance for each in explained), key=repr) == sorted(ran, key=repr)
    for each in explained:
        assert (
            each.balance.opening + sum(step.amount for step in each.steps) == each.balance.closing
        )


def test_each_share_of_a_total_traces_back_to_the_total():
    for each in regengine.explain("fi-1953", regengine.example(), year=2025).balances:
        assert {"total", "weight", "minimum"} <= {figure.name for figure in each.figures()}


@pytest.mark.parametrize("name", ["de-1978", "fr-cgi", "nl-1972", "fi-1953"])
def test_the_default_fits_a_screen(cli, insurer, name):
    assert len(cli("explain", name, insurer, "--year", 2005).out.splitlines()) <= 50


def test_a_year_without_figures_gives_its_reason(cli, oakes):
    done = cli("explain", "de-1978", oakes, "--year", 1970)
    assert (done.status, "needs 15 years" in " ".join(done.out.split())) == (1, True)
    assert cli("explain", "de-1978", oakes, "--year", 2030).status == 2


def test_json_refers_to_each_figure_by_index(cli, oakes):
    document = json.loads(cli("explain", "de-1978", oakes, "--year", 1979, "--format", "json").out)
    interest = document["figures"][document["balances"][0]["steps"][0]["limits"][0]]
    assert [document["figures"][index]["name"] for index in interest["parts"]] == [
        "interest_rate",
        "target",
    ]


@pytest.mark.parametrize(
    ("choice", "code", "option"),
    [
        ({"year": 2030}, "no_years", "year"),
        ({"year": 1979, "account": "equalization"}, "unknown_name", "account"),
        ({"year": 1979, "segment": "fier"}, "unknown_name", "segment"),
    ],
)
def test_a_choice_that_names_no_balance_is_refused(oakes, choice, code, option):
    problem = problem_of(regengine.explain, "de-1978", oakes, **choice)
    assert (problem.code, problem.option) == (code, option)


@pytest.mark.parametrize("young", ["A young", "Z young"])
def test_a_company_without_enough_history_is_not_computed_wherever_its_name_sorts(young):
    old = [row | {"company": "Old"} for row in oakes_history() + oakes_history(first=1979)]
    new = [row | {"company": young} for row in oakes_history(first=1975)]
    result = regengine.explain("de-1978", old + new, year=1980)
    assert ([gap.company for gap in result.not_computed], result.late_starts) == ([young], [])
