"""Synthetic insurers' balances, from a separate floating-point calculation."""

import pytest

import regengine
from tests.support import REFERENCE, ROOT, rows

SHIPPED_CASES = ROOT / "tests" / "cases"
# The full cases hold the shipped insurer and a second one.
CASES = REFERENCE / "cases" if (REFERENCE / "cases").is_dir() else SHIPPED_CASES
RULE_SETS = ["de-1978", "fr-cgi", "nl-1972", "fi-1953", "de-rechversv", "uk-1996"]

AS_THE_CASES_HAVE_IT = {
    # The cases overlook that credit years before 1966 do not count (Abschnitt II Nr. 3 (1)).
    "de-rechversv": {"first_credit_year": 1960},
    "nl-1972": {"addition_uses_up_profit": "yes"},
}


def rows_in(path):
    return rows(path.read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", RULE_SETS)
def test_every_expected_balance_is_met_within_one(name):
    expected = rows_in(CASES / f"expected-{name}.csv")
    years = [int(row["year"]) for row in expected]
    result = regengine.run(
        name,
        CASES / "companies.csv",
        from_year=min(years),
        to_year=max(years),
        set=AS_THE_CASES_HAVE_IT.get(name),
    )
    found = {
        (each.company, str(each.year), each.account, each.segment): float(each.closing)
        for each in result.balances
    }
    assert not result.not_computed
    assert len([row for row in expected if float(row["closing"]) > 0]) > len(expected) / 2
    for row in expected:
        key = row["company"], row["year"], row["account"], row["segment"]
        assert found[key] == pytest.approx(float(row["closing"]), abs=1, rel=0), key


def test_the_shipped_cases_are_one_whole_insurer_of_the_full_ones():
    for name in ["companies", *(f"expected-{rule_set}" for rule_set in RULE_SETS)]:
        of_alder = [row for row in rows_in(CASES / f"{name}.csv") if row["company"] == "Alder"]
        assert rows_in(SHIPPED_CASES / f"{name}.csv") == of_alder


def test_the_rule_on_credit_years_before_1966_changes_credit_alone():
    def balances(table, settings=None):
        return regengine.run("de-rechversv", table, from_year=1990, set=settings).balances

    table = rows_in(SHIPPED_CASES / "companies.csv")
    settings = AS_THE_CASES_HAVE_IT["de-rechversv"]
    by_law = balances(table)
    pairs = zip(by_law, balances(table, settings), strict=True)
    assert {of_law.segment for of_law, of_cases in pairs if of_law != of_cases} == {"credit"}
    from_1966 = [row for row in table if row["line"] != "credit" or row["year"] >= "1966"]
    assert balances(from_1966, settings) == by_law
