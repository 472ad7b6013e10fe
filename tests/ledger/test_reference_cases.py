"""Balances from a separate floating-point calculation, and real insurers' histories."""

import csv

import pytest

import regengine
from tests.support import SCHEDULE_P, reference, rows

# The cases overlook that credit years before 1966 do not count (Abschnitt II Nr. 3 (1)).
AS_THE_CASES_HAVE_IT = {"de-rechversv": {"first_credit_year": 1960}}


@pytest.mark.parametrize(
    "name", ["de-1978", "fr-cgi", "nl-1972", "fi-1953", "de-rechversv", "uk-1996"]
)
def test_every_expected_balance_is_met_within_one(name):
    with reference(f"cases/expected-{name}.csv").open() as file:
        expected = list(csv.DictReader(file))
    first, last = min(row["year"] for row in expected), max(row["year"] for row in expected)
    result = regengine.run(
        name,
        reference("cases/companies.csv"),
        from_year=int(first),
        to_year=int(last),
        set=AS_THE_CASES_HAVE_IT.get(name),
    )
    found = {
        (b.company, str(b.year), b.account, b.segment): float(b.closing) for b in result.balances
    }
    assert not result.not_computed
    for row in expected:
        key = row["company"], row["year"], row["account"], row["segment"]
        assert found[key] == pytest.approx(float(row["closing"]), abs=1, rel=0), key


def test_the_rule_on_credit_years_before_1966_changes_credit_alone():
    path = reference("cases/companies.csv")
    by_law, by_cases = (
        regengine.run("de-rechversv", path, from_year=1990, set=settings).balances
        for settings in (None, AS_THE_CASES_HAVE_IT["de-rechversv"])
    )
    assert {a.segment for a, b in zip(by_law, by_cases, strict=True) if a != b} == {"credit"}
    with path.open() as file:
        table = [
            row for row in csv.DictReader(file) if row["line"] != "credit" or row["year"] >= "1966"
        ]
    without = regengine.run(
        "de-rechversv", table, from_year=1990, set=AS_THE_CASES_HAVE_IT["de-rechversv"]
    )
    assert without.balances == by_law


def test_one_insurer_with_twenty_years_gives_five(cli):
    done = cli(
        "run", "de-1978", reference("data/schedule_p_island.csv"), *SCHEDULE_P, "--format", "csv"
    )
    assert done.status == 0
    assert sorted(int(row["year"]) for row in rows(done.out)) == sorted([*range(2003, 2008)] * 4)
    assert "comauto, othliab, ppauto, prodliab" in done.err


@pytest.mark.parametrize("file", ["schedule_p_market.csv", "usda_crop_by_state.csv"])
def test_a_market_with_gaps_accounts_for_every_line(file):
    path = reference(f"data/{file}")
    result = regengine.run("de-1978", path, scale=1000, assume={"expenses": "0.3*earned_premium"})
    with path.open() as text:
        premiums = {
            (r["company"], r["line"], int(r["year"])): float(r["earned_premium"])
            for r in csv.DictReader(text)
        }
    computed = {(each.company, each.segment, each.year) for each in result.balances}
    failed = {
        (each.company, each.segment, year) for each in result.not_computed for year in each.years
    }
    assert computed
    assert failed
    assert not computed & failed
    assert {key[:2] for key in computed | failed} == {key[:2] for key in premiums}
    for company, line, year in computed:
        if (company, line, year - 1) not in computed:
            assert all(premiums[company, line, each] > 0 for each in range(year - 15, year))
