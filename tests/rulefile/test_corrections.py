"""Readings of the shipped laws, each with a figure that is calculated from the text."""

import pytest

import regengine
from tests.support import ROOT

FOLDER = ROOT / "tests" / "faults" / "law"


def run_file(rules, name, **options):
    opening = FOLDER / f"{name}_open.csv"
    if opening.exists():
        options["opening"] = opening
    return regengine.run(rules, FOLDER / f"{name}.csv", **options)


def last_total(result):
    assert not result.not_computed
    last_year = max(each.year for each in result.balances)
    return sum(
        each.closing
        for each in result.balances
        if each.year == last_year and each.account == "equalisation"
    )


@pytest.mark.parametrize(
    ("rules", "name", "options", "expected"),
    [
        ("nl-1972", "nl_inv", {}, 600),
        ("nl-2001", "nl_inv", {}, 600),
        ("nl-1972", "nl_art5", {}, 720),
        ("nl-1972", "nl_art5", {"set": {"addition_uses_up_profit": "yes"}}, 420),
        ("nl-1972", "nl_art8", {}, 1500),
        ("nl-1972", "nl_art8", {"set": {"catastrophe_excess_first": "yes"}}, 2187.5),
        ("uk-1996", "uk_young_zeros", {}, 330_000),
        ("uk-1996", "uk_kinds", {"from_year": 2000}, 300_000),
        ("uk-1996", "uk_pre1996", {}, 300_000),
        ("uk-1996", "uk_pre1996", {"set": {"applies_in_any_year": "yes"}}, 1_500_000),
        ("uk-1996", "uk_pre1996", {"as_of": 1996}, 1_500_000),
        ("fr-cgi", "fr_space", {}, 300),
        ("fr-cgi", "fr_storm", {}, 360),
        ("fr-cgi", "fr_storm", {"set": {"storm_joins_natural_perils": "yes"}}, 0),
    ],
)
def test_the_reserve_closes_as_calculated(rules, name, options, expected):
    assert last_total(run_file(rules, name, **options)) == expected


def test_a_finnish_cut_of_transfers_takes_nothing_that_a_line_held():
    by_balances = run_file("fi-1953", "fi_max")
    by_transfers = run_file("fi-1953", "fi_max", set={"limits_cut": "transfers"})
    assert last_total(by_transfers) == last_total(by_balances)
    assert any(each.closing < each.opening for each in by_balances.balances)
    assert all(each.closing >= each.opening for each in by_transfers.balances)


@pytest.mark.parametrize("kind", ["fire", "marine", "credit"])
@pytest.mark.parametrize("premiums", [[10, 1, 1, 1], [10, 10, 10, 10, 10, 10], [2, 1]])
def test_british_rows_without_premium_count_the_same_as_no_rows(kind, premiums):
    def row(line, year, millions):
        premium = millions * 1_000_000
        return {"line": line, "year": year, "earned_premium": premium, "claims": 0, "expenses": 0}

    def closings(table):
        result = regengine.run("uk-1996", table)
        assert not result.not_computed
        return {(each.year, each.account): each.closing for each in result.balances if each.closing}

    years = range(1996, 2014)
    written = dict(enumerate([*premiums, 0], start=2000))  # a line ends with a row of zeros
    table = [row("motor", year, 10) for year in years]
    table += [row(kind, year, millions) for year, millions in written.items()]
    zeros = [row(kind, year, 0) for year in years if year not in written]
    assert closings(table + zeros) == closings(table)
