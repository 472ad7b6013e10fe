"""it-705 against a separate calculation."""

from random import Random

import pytest

from tests.laws import italy
from tests.laws.companies import assert_agrees, random_line, run, steps, table

YEARS = range(2005, 2025)


def company(draw):
    names = ("natural_catastrophe", "fire", "motor")
    lines = {name: random_line(draw, 2005, 2024) for name in names}
    for year in YEARS:
        severity = draw.choice([1, 1, 1, 1, 1.5, 2])
        for name, line in lines.items():
            row = line[year]
            row["claims"] = round(row["claims"] * severity)
            written = row["written_premium"] = round(row["earned_premium"] * draw.uniform(0.9, 1.2))
            separate, mixed = {"natural_catastrophe": (1, 0), "fire": (0.1, 0.5), "motor": (0, 0)}[
                name
            ]
            row["catastrophe_premium"] = round(written * separate)
            row["mixed_premium"] = round(written * mixed)
    for year in draw.sample(YEARS, 5):
        lines["fire"][year]["elected_use"] = draw.choice([0, 2_000])
    return lines


def test_random_companies_agree_and_reach_every_step():
    reached = set()
    for seed in range(10):
        draw = Random(seed)
        lines = company(draw)
        opening = draw.randrange(2 * 10**7) if seed % 2 else 0
        result = run("it-705", table(lines), YEARS, [{"opening": opening}])
        found = italy.balances(lines, YEARS, opening)
        assert_agrees(result, {("", year): held for year, held in found.items()}, seed)
        reached |= steps(result)
    assert reached == {"allocate", "use", "above_maximum"}


@pytest.mark.parametrize(("cells", "warned"), [({}, True), ({"mixed_premium": 500}, False)])
def test_a_table_without_catastrophe_cover_gets_a_notice(cells, warned):
    row = {"line": "fire", "year": 2020, "earned_premium": 1000, "claims": 100, **cells}
    result = run("it-705", [row], [2020], [{"opening": 500}])
    assert any("No line includes" in str(notice) for notice in result.notices) == warned
