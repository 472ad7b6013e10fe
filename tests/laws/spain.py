"""Article 45 of the Spanish ROSSP, calculated without the engine."""

from statistics import mean, stdev


def limit(name, line, year):
    """Article 45.2, with the bases raised by article 45.4."""
    row = line[year]
    raised = 1 + row.get("premium_deficiency", 0)
    if name == "nuclear":
        return 3 * row["written_premium"] * raised
    if name == "credit":
        return 1.34 * raised * mean(line[y]["written_premium"] for y in range(year - 4, year + 1))
    if name.startswith("agri"):
        return 2 * mean(line[y]["claims"] for y in range(year - 5, year))
    years = [y for y in range(year - 9, year + 1) if y in line]
    ratios = [line[y]["claims"] / line[y]["risk_premium"] for y in years]
    share = max(0.35, 2 * stdev(ratios)) if len(years) == 10 and max(ratios) >= 1 else 0.35
    return share * row["risk_premium"] * raised


def balances(lines, years, opening):
    """The closing balance of each line and year."""
    found = {}
    for name, line in lines.items():
        held = opening.get(name, 0)
        for year in years:
            row = line[year]
            raised = 1 + row.get("premium_deficiency", 0)
            premium, loading = row["written_premium"], row.get("safety_loading", 0)
            least = max(loading, 0.02 * premium) * raised
            if name == "credit":
                result = row["earned_premium"] - row["claims"] - row["expenses"]
                least = max(loading * raised, 0.75 * result)
                total = sum(each[year]["gross_written_premium"] for each in lines.values())
                if row["gross_written_premium"] < min(0.04 * total, 2_500_000):
                    least = 0
            room = max(0, limit(name, line, year) - held)
            held += min(max(least, row.get("elected_addition", 0)), room)
            held = found[name, year] = max(0, held - max(0, row["claims"] - row["risk_premium"]))
    return found
