"""§ 30 of the German RechVersV, calculated without the engine."""


def ceiling_and_change(row):
    premium, claims = row["earned_premium"], row["claims"]
    if row["kind"] == "nuclear":
        ceiling = min(row["largest_sum_insured"], 0.25 * row["sum_insured"])
        return ceiling, min(0.2 * ceiling, 0.75 * premium - claims)
    share, ceiling = 0.75, 15 * premium
    if row["kind"] == "terrorism":
        share = 1 - row.get("proven_expense_ratio", 0.1)
        if row.get("accepted_reinsurance"):
            ceiling = row["liability_limit"]
    kept = share * (premium - row.get("profit_refunds", 0))
    return ceiling, kept - claims - row.get("other_refunds", 0)


def balances(lines, years, opening):
    """The closing balance of each line and year."""
    found = {}
    for name, line in lines.items():
        held = opening.get(name, 0)
        for year in years:
            ceiling, change = ceiling_and_change(line[year])
            held = found[name, year] = max(0, min(held + change, ceiling))
    return found
