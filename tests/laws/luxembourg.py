"""The Luxembourg regulation of 5 December 2007, calculated without the engine."""

from math import ceil
from statistics import mean, stdev


def ratios(line, first, last):
    years = [y for y in range(first, last + 1) if y in line]
    return [line[y]["claims"] / line[y]["earned_premium"] for y in years]


def multiple(line, year):
    """Article 12 (2)."""
    seen = ratios(line, year - 29, year)
    return max(2.5, ceil(12 * max(stdev(seen[i : i + 10]) for i in range(len(seen) - 9))) / 2)


def credit_year(line, year, held, ceiling):
    """Article 16: the closing balance and the maximum of the credit part."""
    seen, premium = ratios(line, year - 30, year - 1), line[year]["earned_premium"]
    deviation = stdev(seen)
    top, bottom = max(ceiling, 6 * deviation * premium), 3 * deviation * premium
    gain = mean(seen) * premium - line[year]["claims"]
    held += min(gain, max(0, top - held)) if gain > 0 else max(gain, min(0, bottom - held))
    return min(held, top), top


def balances(lines, company, years, held=0, credit=0):
    """The whole provision and its credit part, by year."""
    found = {}
    for year in years:
        fixed_in = year - (year - years[0]) % 5
        maximum = premiums = result = extra = 0
        for name, line in lines.items():
            row = line[year]
            premium = mean(line[y]["earned_premium"] for y in range(year - 4, year + 1))
            ceiling = premium * (row["multiple"] if "multiple" in row else multiple(line, fixed_in))
            if name == "credit":
                credit, top = credit_year(line, year, credit, ceiling)
                extra, ceiling = max(0, credit - ceiling), top
            maximum += ceiling
            premiums += premium
            result += row["earned_premium"] - row["claims"] - row["expenses"]
        maximum = min(maximum, 17.5 * premiums + extra)
        financial = company[year]["financial_balance"]
        rate = company[year]["bond_yield"] * (1 if year >= 2011 else 0.6)
        interest = max(0, min(financial, rate * (company[year]["other_provisions"] + held)))
        before = held
        held = max(credit, min(held + result + interest, max(held, maximum)))
        if held < 0.3 * maximum:
            held += max(0, financial - interest)
        held += min(0, result + financial - (held - before))
        held = max(credit, min(held, maximum))
        found[year] = held, credit
    return found
