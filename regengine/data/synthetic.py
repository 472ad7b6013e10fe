"""A synthetic insurer with every column that the shipped rule sets need. No figure is real."""

import math
import random
from typing import NamedTuple

COMPANY = "Synthetic Mutual"
YEARS = range(1976, 2026)
_SEED = 1980
_INFLATION = 1.02


class _Profile(NamedTuple):
    premium: int
    growth: float
    mean_loss_ratio: float
    spread: float  # of the logarithm of the loss ratio
    cost_ratio: float
    fluctuation_constant: str


_LINES = {
    "motor": _Profile(9_000_000, 1.030, 0.72, 0.10, 0.24, "0.25"),
    "fire": _Profile(5_000_000, 1.030, 0.64, 0.22, 0.30, "0.4"),
    "storm": _Profile(2_500_000, 1.040, 0.60, 0.65, 0.27, "0.4"),
    "hail": _Profile(1_200_000, 1.025, 0.66, 0.55, 0.22, "0.4"),
    "credit": _Profile(1_000_000, 1.030, 0.60, 0.45, 0.30, "0.5"),
    "nuclear": _Profile(400_000, 1.020, 0.35, 1.10, 0.14, "0.4"),
}


def synthetic_insurer() -> list[dict[str, str]]:
    """The same rows every time: only `random()` is promised to repeat across Python versions."""
    uniform = random.Random(_SEED).random

    def normal() -> float:
        return math.sqrt(-2 * math.log(1 - uniform())) * math.cos(2 * math.pi * uniform())

    rows: list[dict[str, object]] = []
    for age, year in enumerate(YEARS):
        mean_claim = 4_000 * _INFLATION**age
        total_premium = total_result = 0
        for name, line in _LINES.items():
            premium = round(line.premium * line.growth**age * (1 + 0.02 * normal()))
            claims = round(
                premium
                * line.mean_loss_ratio
                * math.exp(line.spread * normal() - line.spread**2 / 2)
            )
            expenses = round(premium * (line.cost_ratio + 0.01 * normal()))
            total_premium += premium
            total_result += premium - claims - expenses
            rows.append(
                {
                    "company": COMPANY,
                    "line": name,
                    "year": year,
                    "earned_premium": premium,
                    "written_premium": round(premium * 1.02),
                    "gross_earned_premium": premium,
                    "claims": claims,
                    "expenses": expenses,
                    "commissions": round(expenses * 0.6),
                    "sum_insured": premium * 6 if name == "nuclear" else "",
                    "fluctuation_constant": line.fluctuation_constant,
                    "claim_count": round(premium * line.mean_loss_ratio / mean_claim),
                    "claim_moment_2": int(round(5 * mean_claim**2, -3)),
                    "claim_moment_3": int(round(60 * mean_claim**3, -6)),
                    "retention": round(50 * mean_claim),
                }
            )
        gains = round(0.02 * total_premium * normal())
        income = total_result + round(0.04 * total_premium) + gains
        rows.append(
            {
                "company": COMPANY,
                "year": year,
                "taxable_income": income,
                "profit_before_tax": income,
                "investment_gains": gains,
                "free_equity": round(0.45 * total_premium),
                "free_capital": round(0.55 * total_premium),
            }
        )
    columns = list({column: None for row in rows for column in row})
    return [{column: str(row.get(column, "")) for column in columns} for row in rows]
