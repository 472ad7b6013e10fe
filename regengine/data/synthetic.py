"""A synthetic insurer with every column that the shipped rule sets need. No figure is real."""

import math
import random
from typing import NamedTuple

COMPANY = "Synthetic Mutual"
YEARS = range(1976, 2026)
_SEED = 1980
_INFLATION = 1.02


class _LineModel(NamedTuple):
    premium: int  # in the first year
    growth: float
    mean_loss_ratio: float
    spread: float  # of the logarithm of the loss ratio
    cost_ratio: float
    fluctuation_constant: str


_LINES = {
    "motor": _LineModel(
        premium=9_000_000,
        growth=1.030,
        mean_loss_ratio=0.72,
        spread=0.10,
        cost_ratio=0.24,
        fluctuation_constant="0.25",
    ),
    "fire": _LineModel(
        premium=5_000_000,
        growth=1.030,
        mean_loss_ratio=0.64,
        spread=0.22,
        cost_ratio=0.30,
        fluctuation_constant="0.4",
    ),
    "storm": _LineModel(
        premium=2_500_000,
        growth=1.040,
        mean_loss_ratio=0.60,
        spread=0.65,
        cost_ratio=0.27,
        fluctuation_constant="0.4",
    ),
    "hail": _LineModel(
        premium=1_200_000,
        growth=1.025,
        mean_loss_ratio=0.66,
        spread=0.55,
        cost_ratio=0.22,
        fluctuation_constant="0.4",
    ),
    "credit": _LineModel(
        premium=1_000_000,
        growth=1.030,
        mean_loss_ratio=0.60,
        spread=0.45,
        cost_ratio=0.30,
        fluctuation_constant="0.5",
    ),
    "nuclear": _LineModel(
        premium=400_000,
        growth=1.020,
        mean_loss_ratio=0.35,
        spread=1.10,
        cost_ratio=0.14,
        fluctuation_constant="0.4",
    ),
}


def synthetic_insurer() -> list[dict[str, str]]:
    """Returns the insurer's table: for each year, a row for each line and one for the company.

    The rows are the same every time.
    """
    generator = random.Random(_SEED)
    rows: list[dict[str, object]] = []
    for age, year in enumerate(YEARS):
        total_premium = 0
        total_result = 0
        for name, line in _LINES.items():
            premium, claims, expenses = _draw_year(line, age, generator)
            total_premium += premium
            total_result += premium - claims - expenses
            rows.append(_line_row(name, year, premium, claims, expenses))
        rows.append(_company_row(year, total_premium, total_result, generator))
    columns = dict.fromkeys(column for row in rows for column in row)
    table = []
    for row in rows:
        table.append({column: str(row.get(column, "")) for column in columns})
    return table


def _normal(generator: random.Random) -> float:
    """A standard normal draw, by Box and Muller: only `random()` repeats across Python versions."""
    radius = math.sqrt(-2 * math.log(1 - generator.random()))
    return radius * math.cos(2 * math.pi * generator.random())


def _draw_year(line: _LineModel, age: int, generator: random.Random) -> tuple[int, int, int]:
    """A line's premium, claims and expenses, `age` years after the first."""
    premium = round(line.premium * line.growth**age * (1 + 0.02 * _normal(generator)))
    fluctuation = math.exp(line.spread * _normal(generator) - line.spread**2 / 2)
    claims = round(premium * line.mean_loss_ratio * fluctuation)
    expenses = round(premium * (line.cost_ratio + 0.01 * _normal(generator)))
    return premium, claims, expenses


def _line_row(name: str, year: int, premium: int, claims: int, expenses: int) -> dict[str, object]:
    line = _LINES[name]
    mean_claim = 4_000 * _INFLATION ** (year - YEARS.start)
    return {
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
        "risk_premium": round(premium * line.mean_loss_ratio),
        "largest_sum_insured": premium * 2 if name == "nuclear" else "",
    }


def _company_row(
    year: int, premium: int, technical_result: int, generator: random.Random
) -> dict[str, object]:
    gains = round(0.02 * premium * _normal(generator))
    income = technical_result + round(0.04 * premium) + gains
    return {
        "company": COMPANY,
        "year": year,
        "taxable_income": income,
        "profit_before_tax": income,
        "investment_gains": gains,
        "free_equity": round(0.45 * premium),
        "free_capital": round(0.55 * premium),
        "financial_balance": round(0.04 * premium) + gains,
        "other_provisions": round(0.8 * premium),
        "bond_yield": "0.03",
        "minimum_capital_requirement": round(0.08 * premium),
    }
