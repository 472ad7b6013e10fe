"""Articles 39 quinquies G II, GA and GB of the French tax code, calculated without the engine."""

from itertools import pairwise
from statistics import mean

RATES = [(10_000, 1), (20_000, 0.87), (100_000, 0.33), (500_000, 0.23)]


def take_oldest(layers, amount):
    for year in sorted(layers):
        taken = min(layers[year], max(0, amount))
        layers[year] -= taken
        amount -= taken


def close(layers, year, result, share, ceiling, life):
    """Move the yearly additions in `layers` through one year, and return their total."""
    layers.pop(year - life - 1, None)
    take_oldest(layers, -result)
    layers[year] = max(0, min(share * result, ceiling - sum(layers.values())))
    take_oldest(layers, sum(layers.values()) - ceiling)
    return sum(layers.values())


def technical_result(row):
    return row["earned_premium"] - row["claims"] - row["expenses"]


def credit(lines, years):
    """Article GA: one provision for the whole credit branch."""
    layers, found = {}, {}
    for year in years:
        result = sum(technical_result(line[year]) for line in lines.values())
        before = range(year - 5, year)
        premium = mean(sum(line[y]["written_premium"] for line in lines.values()) for y in before)
        found[year] = close(layers, year, result, 0.75, 1.34 * premium, 10)
    return found


def group_rate(insured):
    """Article GB II, between its points as article 16 G of annexe II words it."""
    for (fewer, higher), (more, lower) in pairwise(RATES):
        if fewer < insured <= more:
            return lower + (higher - lower) * (more - insured) / (more - fewer)
    return 1 if insured <= 10_000 else 0.23


def group(lines, years):
    """Article GB: one provision for each contract. A transfer takes effect as the year opens."""
    layers, found = {name: {} for name in [*lines, "outside"]}, {}
    for year in years:
        for name, line in lines.items():
            if receiver := line[year].get("transferred_to"):
                for added, held in layers[name].items():
                    passed = held * line[year].get("transferred_share", 1)
                    layers[name][added] -= passed
                    layers[receiver][added] = layers[receiver].get(added, 0) + passed
        for name, line in lines.items():
            row = line[year]
            result = technical_result(row) + row.get("technical_interest", 0)
            ceiling = group_rate(row["insured_count"]) * row["earned_premium"]
            found[name, year] = close(layers[name], year, result, 0.75, ceiling, 10)
    return found


def captive(lines, years, minimum_capital):
    """Article 16 A II of annexe II: one provision for all the listed risks."""
    layers, found = {}, {}
    for year in years:
        result = sum(technical_result(line[year]) for line in lines.values())
        ceiling = 10 * mean(minimum_capital[y] for y in range(year - 2, year + 1))
        found[year] = close(layers, year, result, 0.9, ceiling, 15)
    return found
