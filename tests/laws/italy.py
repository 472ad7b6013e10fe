"""The Italian decree 705 of 1996, calculated without the engine."""


def total(rows, column):
    return sum(row[column] for row in rows)


def usable_share(loss_ratio):
    """The table of paragraph 3. A ratio in one of its gaps counts in the higher band."""
    if loss_ratio > 1.5:
        return 1
    if loss_ratio > 1.2:
        return 0.6
    return 0.3 if loss_ratio >= 1 else 0


def balances(lines, years, held):
    """The company's closing balance in each year, from the opening balance `held`."""
    found = {}
    for year in years:
        rows = [line[year] for line in lines.values()]
        exposed = [row for row in rows if row["catastrophe_premium"] or row["mixed_premium"]]
        ceiling = 0.75 * total(exposed, "written_premium")
        due = 0.02 * total(rows, "catastrophe_premium") + 0.003 * total(rows, "mixed_premium")
        held += min(due, max(0, ceiling - held))
        usable = held * usable_share(total(exposed, "claims") / total(exposed, "earned_premium"))
        elected = [row["elected_use"] for row in rows if "elected_use" in row]
        held -= min(usable, sum(elected)) if elected else usable
        held = found[year] = min(held, ceiling)
    return found
