"""The Italian decree 705 of 1996, calculated without the engine."""


def usable_share(loss_ratio):
    """The table of paragraph 3. A ratio in one of its gaps counts in the higher band."""
    if loss_ratio > 1.5:
        return 1
    if loss_ratio > 1.2:
        return 0.6
    return 0.3 if loss_ratio >= 1 else 0


def balances(lines, years, opening):
    """The closing balance of each line and year."""
    found = {}
    for name, line in lines.items():
        held = opening.get(name, 0)
        for year in years:
            row = line[year]
            ceiling = 0.75 * row["written_premium"]
            due = 0.02 * row["catastrophe_premium"] + 0.003 * row["mixed_premium"]
            held += min(due, max(0, ceiling - held))
            usable = held * usable_share(row["claims"] / row["earned_premium"])
            held -= min(usable, row.get("elected_use", usable))
            held = found[name, year] = min(held, ceiling)
    return found
