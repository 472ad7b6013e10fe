"""us-mortgage against a separate calculation."""

from random import Random

import pytest

from tests.laws import new_york
from tests.laws.companies import assert_agrees, random_line, run, steps, table

YEARS = range(2000, 2025)


def company(draw):
    lines = {name: random_line(draw, 2000, 2024) for name in ("homes", "offices")}
    for year in YEARS:
        severity = draw.choice([0.2, 0.4, 0.6, 2])
        for line in lines.values():
            line[year]["kind"] = "mortgage_guaranty"
            line[year]["claims"] = round(line[year]["claims"] * severity)
        if draw.random() < 0.5:
            lines["homes"][year]["elected_withdraw"] = draw.choice([0, 50_000, 10**8])
    return lines


def test_random_companies_agree_and_reach_every_step():
    reached = set()
    for seed in range(10):
        lines = company(Random(seed))
        result = run("us-mortgage", table(lines), YEARS, {})
        found = new_york.balances(lines, YEARS)
        assert_agrees(result, {("", year): held for year, held in found.items()}, seed)
        reached |= steps(result)
    assert reached == {"release_matured", "contribute", "withdraw"}


@pytest.mark.parametrize(
    ("cells", "warned"),
    [
        ({"claims": 350}, False),
        ({"claims": 600}, True),
        ({"claims": 2000}, True),
        ({"claims": 600, "elected_withdraw": 100}, False),
    ],
)
def test_a_full_withdrawal_is_said_to_need_approval(cells, warned):
    row = {"line": "mortgage_guaranty", "year": 2020, "earned_premium": 1000, **cells}
    result = run("us-mortgage", [row], [2020], {})
    assert any("prior approval" in str(notice) for notice in result.notices) == warned
