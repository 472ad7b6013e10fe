"""fr-credit, fr-group and fr-captive against a separate calculation."""

from random import Random

from tests.laws import france
from tests.laws.companies import assert_agrees, random_line, run, steps, table

STEPS = {"clawback", "cover_loss", "allocate", "above_ceiling"}


def lines_of(draw, kinds, first, last):
    """Lines that share a collapse of premium in the last years, so that their ceiling falls."""
    lines = {}
    for number, kind in enumerate(kinds):
        line = lines[f"line {number}"] = random_line(draw, first, last)
        profitable = draw.random() < 0.6
        for year, row in line.items():
            row["kind"] = kind
            if profitable:
                row["claims"] //= 2
            if year > last - 5:
                for column in ("earned_premium", "claims", "expenses"):
                    row[column] //= 4
    return lines


def test_random_credit_insurers_agree_and_reach_every_step():
    years, reached = range(2003, 2025), set()
    for seed in range(8):
        draw = Random(seed)
        lines = lines_of(draw, ["credit", "credit", "surety", "state_export_credit"], 1998, 2024)
        for line in lines.values():
            for row in line.values():
                row["written_premium"] = round(row["earned_premium"] * draw.uniform(0.9, 1.2))
        result = run("fr-credit", table(lines), years, {})
        credit = {name: line for name, line in lines.items() if line[2024]["kind"] == "credit"}
        expected = {("credit", year): held for year, held in france.credit(credit, years).items()}
        assert_agrees(result, expected, seed)
        reached |= steps(result)
    assert reached == STEPS


def test_random_group_insurers_agree_and_reach_every_step():
    years, reached = range(2003, 2025), set()
    for seed in range(8):
        draw = Random(seed)
        lines = lines_of(draw, ["group_life", "group_disability", "group_life"], 2003, 2024)
        for line in lines.values():
            size = draw.choice([8_000, 16_000, 60_000, 450_000])
            for row in line.values():
                row["insured_count"] = round(size * draw.uniform(0.7, 1.4))
                row["technical_interest"] = round(row["earned_premium"] * draw.uniform(0, 0.03))
        for year in draw.sample(years[1:], 3):
            giver, receiver = draw.sample(list(lines), 2)
            lines[giver][year]["transferred_to"] = draw.choice([receiver, receiver, "outside"])
            if draw.random() < 0.7:
                lines[giver][year]["transferred_share"] = draw.choice([0.25, 0.6])
        result = run("fr-group", table(lines), years, {})
        assert_agrees(result, france.group(lines, years), seed)
        reached |= steps(result)
    assert reached == STEPS | {"transfer"}


def test_random_captives_agree_and_reach_every_step():
    years, reached = range(2023, 2045), set()
    for seed in range(8):
        draw = Random(seed)
        lines = lines_of(draw, ["property", "cyber", "liability", "motor"], 2021, 2044)
        size = draw.choice([10**5, 10**6, 10**7])
        capital = {year: round(size * draw.uniform(0.5, 1.5)) for year in range(2021, 2045)}
        for year, amount in capital.items():
            lines["line 0"][year]["minimum_capital_requirement"] = amount
        result = run("fr-captive", table(lines), years, {})
        listed = {name: line for name, line in lines.items() if line[2024]["kind"] != "motor"}
        found = france.captive(listed, years, capital)
        assert_agrees(result, {("listed_risks", year): held for year, held in found.items()}, seed)
        reached |= steps(result)
    assert reached == STEPS
