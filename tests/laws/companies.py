"""Seeded random companies, and what the tests of the laws share."""

import pytest

import regengine

# The engine rounds each posting to a cent, and the separate calculations do not round.
TOLERANCE = 0.25


def random_line(draw, first, last, sizes=(170_000, 10**6, 10**7)):
    """A calm or wild line, whose premium may grow, fall or jump."""
    size, spread = draw.choice(sizes), draw.choice([0.03, 0.06, 0.2, 0.45])
    level, cost = draw.uniform(0.55, 0.85), draw.uniform(0.15, 0.35)
    trend = draw.choice([0.92, 1, 1.04])
    line = {}
    for year in range(first, last + 1):
        premium = round(size * trend ** max(0, year - last + 12) * draw.uniform(0.75, 1.25))
        line[year] = {
            "earned_premium": premium,
            "claims": round(premium * max(0, draw.gauss(level, spread))),
            "expenses": round(premium * cost * draw.uniform(0.9, 1.1)),
        }
    return line


def table(lines):
    return [
        {"line": name, "year": year, **row}
        for name, line in lines.items()
        for year, row in line.items()
    ]


def run(rules, rows, years, opening, **options):
    if isinstance(opening, dict):
        opening = [{"segment": name, "opening": held} for name, held in opening.items()]
    result = regengine.run(rules, rows, from_year=years[0], opening=opening or None, **options)
    assert not result.not_computed
    return result


def assert_agrees(result, expected, seed):
    found = {
        (each.segment, each.year): float(each.closing)
        for each in result.balances
        if each.account == "equalisation"
    }
    assert found == pytest.approx(expected, abs=TOLERANCE, rel=0), seed


def steps(result):
    return {each.step for each in result.journal if each.amount}
