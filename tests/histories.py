"""Random companies that every shipped rule set can run."""

from decimal import Decimal

from hypothesis import strategies as st

import regengine

LAST_YEAR = 2030


def settings_for(name):
    """Values for the parameters that a rule set leaves to the company."""
    parameters = regengine.rules(name).parameters.values()
    return {
        each.name: "500000" if each.unit.money_power else "0.5"
        for each in parameters
        if not each.periods
    }


def companies(name, elections=False):
    return st.randoms(use_true_random=True).map(lambda random: company(name, random, elections))


def company(name, random, elections=False):
    """Rows of one company, with calm and wild lines, jumps in premium, and odd cents."""
    rules = regengine.rules(name)
    covered = [kind for kind in rules.kinds if rules.covers(kind)]
    lines = random.choices(covered, k=random.randint(1, 3))
    if not any(map(rules.reserves_for, lines)):
        lines[0] = random.choice([kind for kind in covered if rules.reserves_for(kind)] or covered)
    lines += random.sample(["nuclear", "fire", "credit", "war", "hail"], random.randint(0, 2))
    years = range(LAST_YEAR - random.randint(33, 42), LAST_YEAR + 1)

    def money(amount):
        return Decimal(round(amount * 100)) / 100

    rows = []
    for number, kind in enumerate(lines):
        premium = random.choice([2e5, 3e6, 4e7])
        mean, spread = random.choice([0.4, 0.7, 0.9]), random.choice([0.07, 0.3, 1])
        for year in years:
            premium = max(130_000, premium * random.choice([1, 1, 1, 1.1, 0.95, 0.4, 2.5]))
            row = {
                "line": f"line {number}",
                "kind": kind,
                "year": year,
                "earned_premium": money(premium),
                "written_premium": money(premium * random.uniform(0.9, 1.1)),
                "claims": money(premium * mean * random.lognormvariate(-(spread**2) / 2, spread)),
                "expenses": money(premium * random.uniform(0.2, 0.3)),
                "commissions": money(premium * 0.1),
                "sum_insured": money(premium * random.uniform(0.5, 3)),
                "claim_count": 1 + round(premium / 5000),
                "claim_moment_2": 10**8,
                "claim_moment_3": 10**13,
                "retention": 10**5,
                "risk_premium": money(premium * 0.7),
                "largest_sum_insured": money(premium * 0.6),
                "insured_count": round(premium / 100),
            }
            rows.append(row)
    for year in years:
        size = float(sum(row["earned_premium"] for row in rows if row["year"] == year))
        rows.append(
            {
                "year": year,
                "investment_gains": money(size * random.gauss(0, 0.03)),
                "free_equity": money(size * random.uniform(-0.02, 1)),
                "premium_reserve": money(size * 5),
                "reserve_strengthening": money(size * random.choice([0, 0, 0.02])),
                "financial_balance": money(size * (year % 5 - 1) / 50),
                "other_provisions": money(size),
                "bond_yield": "3%",
                "minimum_capital_requirement": money(size / 20),
                "free_capital": money(size * random.uniform(0, 0.5)),
            }
        )
    for step in rules.steps if elections else ():
        for row in rows:
            is_its_row = step.election and ("line" in row) == bool(step.election.column.level)
            if is_its_row and random.random() < 0.4:
                row[step.election.name] = money(random.choice([0, 1e3, 1e5]) * random.random())
    return rows
