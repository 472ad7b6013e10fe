"""lu-2007 against a separate calculation."""

from random import Random

import pytest

from tests.laws import luxembourg
from tests.laws.companies import TOLERANCE, random_line, run, steps, table

YEARS = range(2009, 2017)
STEPS = {"credit_gain", "credit_loss", "credit_above_maximum", "profit", "loss"}
STEPS |= {"cover_credit_part", "below_minimum", "negative_result", "above_maximum"}


def test_random_companies_agree_and_reach_every_step():
    reached = set()
    for seed in range(6):
        draw = Random(seed)
        names = ["fire", "marine", "credit"] if seed % 4 else ["fire", "marine"]
        lines = {name: random_line(draw, draw.choice([1975, 1990]), 2016) for name in names}
        for name in names:
            if draw.random() < 0.4:
                multiple = draw.choice([0, 4, 25, 40])
                for row in lines[name].values():
                    row["multiple"] = multiple
        if seed == 2:  # Losses elsewhere leave nothing but the credit part.
            for row in lines["fire"].values():
                row["expenses"] += 10**7
        company = {
            year: {
                "financial_balance": draw.randint(-200_000, 500_000),
                "other_provisions": draw.randrange(10**7),
                "bond_yield": draw.randint(-5, 50) / 1000,
            }
            for year in YEARS
        }
        held = draw.choice([10**6, 10**7, 10**8]) if seed % 2 else 0
        credit = held // 2 if "credit" in names else 0
        opening = [{"account": "equalisation", "opening": held}]
        opening += [{"account": "credit", "opening": credit}]
        rows = table(lines) + [{"year": year, **row} for year, row in company.items()]
        result = run("lu-2007", rows, YEARS, opening if held else None)
        found = {(each.account, each.year): float(each.closing) for each in result.balances}
        for year, expected in luxembourg.balances(lines, company, YEARS, held, credit).items():
            pair = found["equalisation", year], found["credit", year]
            assert pair == pytest.approx(expected, abs=TOLERANCE, rel=0), (seed, year)
        reached |= steps(result)
    assert reached == STEPS
