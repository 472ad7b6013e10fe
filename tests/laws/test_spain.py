"""es-rossp against a separate calculation."""

from random import Random

from tests.laws import spain
from tests.laws.companies import assert_agrees, random_line, run, steps, table

YEARS = range(2010, 2025)


def company(draw):
    lines = {name: random_line(draw, 2000, 2024) for name in ("nuclear", "agricultural", "credit")}
    lines["surety"] = random_line(draw, draw.choice([2000, 2007]), 2024, sizes=[10**7, 10**8])
    for line in lines.values():
        for row in line.values():
            premium = row["earned_premium"]
            row["written_premium"] = round(premium * draw.uniform(0.95, 1.1))
            row["gross_written_premium"] = round(premium * draw.uniform(1.1, 3))
            row["risk_premium"] = round(premium * draw.uniform(0.75, 0.85))
            row["safety_loading"] = round(premium * draw.uniform(0, 0.05))
            row["premium_deficiency"] = draw.choice([0, 0, 0.08])
    for line in lines.values():
        for year in draw.sample(YEARS, 3):
            line[year]["elected_addition"] = line[year]["earned_premium"]
    return lines


def test_random_companies_agree_and_reach_every_step():
    reached = set()
    for seed in range(12):
        draw = Random(seed)
        lines = company(draw)
        opening = {name: draw.randrange(10**6) for name in lines} if seed % 2 else {}
        result = run("es-rossp", table(lines), YEARS, opening)
        assert_agrees(result, spain.balances(lines, YEARS, opening), seed)
        reached |= steps(result)
    assert reached == {"addition", "excess_claims"}
