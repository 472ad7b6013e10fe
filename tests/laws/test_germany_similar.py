"""de-rechversv-30 against a separate calculation."""

from random import Random

import pytest

from tests.laws import germany_similar
from tests.laws.companies import assert_agrees, random_line, run, steps, table

YEARS = range(2010, 2025)
KINDS = {
    "drugs": "pharmaceutical_liability",
    "plants": "nuclear",
    "direct": "terrorism",
    "accepted": "terrorism",
}


def company(draw):
    lines = {name: random_line(draw, 2010, 2024, sizes=[10**6]) for name in KINDS}
    for name, line in lines.items():
        for row in line.values():
            row["kind"] = KINDS[name]
            if name == "plants":
                row["largest_sum_insured"] = draw.randrange(10**6, 2 * 10**6)
                row["sum_insured"] = draw.randrange(2 * 10**6, 10**7)
            else:
                row["profit_refunds"] = draw.randrange(50_000)
                row["other_refunds"] = draw.randrange(20_000)
            if row["kind"] == "terrorism" and draw.random() < 0.5:
                row["proven_expense_ratio"] = draw.choice([0.04, 0.18])
            if name == "accepted":
                row["accepted_reinsurance"] = True
                row["liability_limit"] = draw.randrange(10**6, 3 * 10**6)
    return lines


def test_random_companies_agree_and_reach_every_step():
    reached = set()
    for seed in range(10):
        draw = Random(seed)
        lines = company(draw)
        opening = {name: draw.randrange(2 * 10**7) for name in lines} if seed % 2 else {}
        result = run("de-rechversv-30", table(lines), YEARS, opening)
        assert_agrees(result, germany_similar.balances(lines, YEARS, opening), seed)
        reached |= steps(result)
    assert reached == {"allocate", "cover_loss", "above_maximum"}


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"line": "terrorism", "liability_limit": 300}, "only for accepted terrorism"),
        ({"largest_sum_insured": 100, "sum_insured": 900, "other_refunds": 50}, "premium refunds"),
        ({"largest_sum_insured": 900, "sum_insured": 100}, "of all plants"),
    ],
)
def test_a_figure_that_does_not_fit_its_line_gets_a_notice(cells, words):
    row = {"line": "nuclear", "year": 2020, "earned_premium": 1000, "claims": 100, **cells}
    (notice,) = run("de-rechversv-30", [row], [2020], {}).notices
    assert words in str(notice)
