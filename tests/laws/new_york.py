"""§ 6502(a)(2) of the New York Insurance Law, calculated without the engine."""


def balances(lines, years):
    """The company's closing balance in each year."""
    layers, found = {}, {}
    for year in years:
        rows = [line[year] for line in lines.values()]
        premium = sum(row["earned_premium"] for row in rows)
        layers[year] = 0.5 * premium
        # At the end of the tenth year after it, all of a year's contribution is 120 months old.
        layers.pop(year - 10, None)
        excess = max(0, sum(row["claims"] for row in rows) - 0.35 * premium)
        approved = [row["elected_withdraw"] for row in rows if "elected_withdraw" in row]
        wanted = min(excess, sum(approved)) if approved else excess
        for added in sorted(layers):
            taken = min(layers[added], wanted)
            layers[added] -= taken
            wanted -= taken
        found[year] = sum(layers.values())
    return found
