"""Real insurers' histories. They are not ours to ship, so these tests skip without them."""

import csv

import pytest

import regengine
from tests.support import SCHEDULE_P, reference, rows


def test_one_insurer_with_twenty_years_gives_five(cli):
    done = cli(
        "run", "de-1978", reference("data/schedule_p_island.csv"), *SCHEDULE_P, "--format", "csv"
    )
    assert done.status == 0
    assert sorted(int(row["year"]) for row in rows(done.out)) == sorted([*range(2003, 2008)] * 4)
    assert "no known kind" in done.err
    for line in ("comauto", "othliab", "ppauto", "prodliab"):
        assert line in done.err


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
    held = {(each.company, each.segment, each.year) for each in result.balances if each.closing}
    for company, line, year in held:  # a line that fails the premium test needs no history
        if (company, line, year - 1) not in computed:
            assert all(premiums[company, line, each] > 0 for each in range(year - 15, year))
