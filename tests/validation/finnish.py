"""Karsten's Finnish system, and Pentikäinen's Reserves of Motor-Vehicle Insurance in Finland."""

import math
import statistics

import numpy as np
from scipy import optimize

import regengine
from regengine import risk
from tests.validation.rows import Reason, RecalculatedRow, Row, Table, unexplained

# In percent of premium: a line for each lag, and a figure for each company.
UNKNOWN = """
    11.7 16.4 11.2 28.6 25.3 29.9 26.4 16.1 13.2 17.0 14.5
    3.9 8.3 2.6 2.5 3.0 5.3 6.3 0.1 0.7 0.7 4.9
    0 0.3 0.9 0.4 0.9 0.5 1.3 0 0.1 1.3 0.6
    0 0.1 0.2 0.2 0.2 0.1 0.1 0 0 0 0.2
    0 0 0.3 0 0.1 0.2 0.1 0 0 0 0.7
    0 0 0 0.2 0.3 0 0 0 0 0 0.4
    0 0 0 0 0 0 0 0 0 0 0
    0 0 1.0 0 0 0 0 0 0 0 0
    0 0 0 0.2 0 0 0 0 0 0 0
"""
KNOWN = """
    17.1 12.4 11.8 12.7 12.5 16.9 10.2 13.4 19.6 20.9
    8.7 3.4 4.0 6.8 4.3 5.4 11.4 2.9 4.0 6.8
    5.6 2.5 1.6 1.6 1.7 1.6 4.7 10.4 2.8 2.5
    3.7 3.8 0.6 0.8 1.0 4.2 1.3 4.6 1.3 0.9
    2.0 0.6 2.9 0.4 0.1 0 0.1 0.5 1.2 0.6
    0.6 0 0.6 1.7 0.3 0 0 0 0.5 0.1
    0 0 0 0 0 0 0 0 0 0
    0 3.0 0 0 0 0 0 0 0 0
    0 3.8 0 0 0 0 0 0 0 0
    0 0.4 0 0 0 0 0 0 0 0
"""


def karstens_balance(limits, claims):
    """The balance of his company after a year with these claims."""
    row = {"line": "other", "earned_premium": 10**6, "expenses": 0, "claims": 10**6}
    row |= {"fluctuation_constant": "0.2", "claim_count": 1000, "retention": 10_000}
    row |= {"claim_moment_2": 2 * 10**6, "claim_moment_3": 5 * 10**9, "free_capital": 0}
    rows = [row | {"year": year} for year in range(1965, 1971)]
    rows[-1]["claims"] = claims
    settings = {"limits": limits, "correction": "10%"}
    opening = [{"opening": 500_000}]
    return regengine.run("fi-1953", rows, opening=opening, set=settings, from_year=1970).balances[0]


def poisson_bound(mean):
    """His y of §4.3: the number of terms of the Poisson distribution that add up to 99%."""
    terms = []
    while sum(terms) < 0.99:
        count = len(terms)
        terms.append(math.exp(count * math.log(mean) - mean - math.lgamma(count + 1)))
    return len(terms)


def karstens_company():
    his_year = karstens_balance("full", claims=10**6)
    sd = math.sqrt(2.4e9)
    third_moment_over_variance = 6e12 / 2.4e9
    rounded = Reason(
        "He rounds the standard deviation of 48,990 to 50,000, and then rounds the result."
    )
    # In a year with ten times the claims, the reserve falls to its minimum.
    yield RecalculatedRow(
        "§5.2, minimum",
        "310000",
        float(karstens_balance("full", claims=10**7).closing),
        reason=rounded,
        separate=0.976 * 200_000 + 2.270 * sd + 0.714 * third_moment_over_variance,
    )
    yield RecalculatedRow(
        "§5.3, approximate minimum",
        "450000",
        float(karstens_balance("approximate", claims=10**7).closing),
        reason=Reason(
            "His definition in §4.3 gives 147 claims of the largest size. In the example he"
            " estimates that number from the normal distribution, and gets 145."
        ),
        separate=10_000 * poisson_bound(120) - 10**6,
    )
    yield RecalculatedRow(
        "§5.4, maximum",
        "1120000",
        float(his_year.maximum),
        reason=rounded,
        separate=4.436 * 200_000 + 4.626 * sd + 0.658 * third_moment_over_variance,
    )
    yield RecalculatedRow(
        "§5.5, approximate maximum",
        "1000000",
        float(karstens_balance("approximate", claims=10**6).maximum),
        reason=Reason(
            "His example has two mistakes. It uses 1,000 claims where his formula needs 1,200, and"
            " an amount of 120,000 where it needs 1,200,000."
        ),
        separate=5 * 200_000 + 1_200_000 / math.sqrt(1200),
    )
    yield RecalculatedRow(
        "§5.6, transfer",
        "128000",
        float(his_year.closing - his_year.opening),
        reason=Reason("He rounds one part of the transfer, 102,470, up to 103,000."),
        separate=0.05 * 500_000 + 1.0247 * 100_000,
    )


def separate_skew(years):
    """The coefficient of the third moment, at 5% interest and 1% ruin, without regengine."""
    discounts = [1.05 ** (0.5 - year) for year in range(1, years + 1)]
    deviate = statistics.NormalDist().inv_cdf(0.99)
    cubes = sum(each**3 for each in discounts)
    squares = sum(each**2 for each in discounts)
    return (deviate**2 - 1) / 6 * cubes / squares


def coefficients():
    ours = risk.limits(claims=100, fluctuation_constant=0, cv=0, retention=1, paths=5000)
    minimum = ours.one_year_coefficients
    maximum = ours.horizon_coefficients
    yield Row("§7.9, minimum: loading", "0.976", minimum.loading)
    yield Row("§7.9, minimum: standard deviation", "2.270", minimum.deviation)
    yield Row("§7.9, minimum: third moment", "0.718", minimum.skew)
    yield Row("§7.15, maximum: loading", "4.436", maximum.loading)
    yield Row("§7.15, maximum: standard deviation", "4.626", maximum.deviation)
    yield RecalculatedRow(
        "§7.15, maximum: third moment",
        "0.658",
        maximum.skew,
        reason=Reason("He rounds the deviate of 2.32635 to 2.326."),
        separate=separate_skew(years=5),
    )
    yield RecalculatedRow(
        "§3.2, official minimum: third moment",
        "0.714",
        minimum.skew,
        reason=unexplained(
            "The official formula has 0.714. Karsten derives 0.718, as we do, and finds no cause"
            " for the difference. The rule set `fi-1953` uses 0.714, because that is the law."
        ),
        separate=separate_skew(years=1),
    )


def separate_root(loading):
    """The positive root of Pentikäinen's equation (13), without regengine."""
    return optimize.brentq(lambda root: math.exp(root) - 1 - (1 + loading) * root, loading, 1)


def bounds():
    shortcut = Reason(
        "He does not solve his equation (13), but takes twice the loading as its root. With that"
        " shortcut we get his figure, as the next row shows. `risk ruin` prints both."
    )
    for loading, ruin, evenness, for_ever, peak in (
        (0.05, 0.001, 1, "69", "48"),
        (0.1, 0.01, 0.7, "23", "10"),
    ):
        ours = risk.ruin(loading=loading, ruin=ruin, evenness=evenness)
        case = f"loading {loading:.0%}, ruin {100 * ruin:g}%"
        yield RecalculatedRow(
            f"formula (14), {case}",
            for_ever,
            ours.for_ever.high,
            reason=shortcut,
            separate=math.log(1 / ruin) / separate_root(loading),
        )
        yield Row(f"formula (14), {case}, by his shortcut", for_ever, ours.shortcut)
        yield RecalculatedRow(
            f"formula (17), {case}, k = {evenness}",
            peak,
            ours.one_year_peak.low,
            reason=Reason("His formula gives 9.47, which he rounds up to 10."),
            separate=statistics.NormalDist().inv_cdf(ruin) ** 2 * evenness / (4 * loading),
        )
    ours = risk.ruin(
        loading=0, ruin=0.01, premium=1, retention=1, swing=0.2, swing_years=4, one_year=True
    )
    yield Row("§13, claims 20% higher for 4 years: share of premium", "0.8", ours.standard_a)


def lag_tables():
    unknown = np.loadtxt(UNKNOWN.splitlines())
    known = np.loadtxt(KNOWN.splitlines())
    ours = risk.lags(
        unknown=unknown.T / 100, known=known.T / 100, unknown_margin=0.07, known_margin=0.036
    )
    unknown_means = [statistics.fmean(lag) for lag in unknown]
    unknown_sums = [sum(unknown_means[lag:]) for lag in range(len(unknown))]
    unknown_sums[0] += 7.0
    known_means = [statistics.fmean(lag) for lag in known]
    known_means[0] += 3.6
    reason = Reason(
        "He cuts the mean of 0.57 at lag 3 to 0.5. His coefficients for lags 1 to 3 are sums that"
        " include it."
    )
    for name, printed, values, separate in (
        (
            "unknown claims, mean q",
            "19.1 3.5 0.5 0.1 0.1 0.1 0.0 0.1 0.0",
            ours.unknown.observed,
            unknown_means,
        ),
        (
            "unknown claims, coefficient Q",
            "30.5 4.4 0.9 0.4 0.3 0.2 0.1 0.1 0.0",
            ours.unknown.coefficients,
            unknown_sums,
        ),
        (
            "known claims, coefficient K",
            "18.4 5.8 3.5 2.2 0.8 0.4 0.0 0.3 0.4 0.0",
            ours.known.coefficients,
            known_means,
        ),
    ):
        figures = zip(printed.split(), values, separate, strict=True)
        for lag, (his, value, other) in enumerate(figures, 1):
            figure = f"{name}, lag {lag}"
            yield RecalculatedRow(figure, his, 100 * value, reason=reason, separate=other)


def tables():
    note = "`run fi-1953`, for the company of his example."
    yield Table("Karsten §5", note, list(karstens_company()))
    note = (
        "The coefficients of the formulas for the minimum and the maximum, from `risk limits`. Two"
        " of his formulas do not agree with his §6.5, from which both are derived: §7.4 divides the"
        " second term of the variance by the number of claims, and §6.9 has a third moment in place"
        " of the mean. We follow §6.5."
    )
    yield Table("Karsten §7", note, list(coefficients()))
    note = (
        "`risk ruin`. Formula (14) is the reserve for an unlimited time, and formula (17) the most"
        " that one year can need. Both are multiples of the retention."
    )
    yield Table("Pentikäinen §13 to §15", note, list(bounds()))
    note = (
        "`risk lags`, in percent of premium. Lag 1 is the latest accident year. His coefficients"
        " for it include safety margins, of 7.0 for unknown claims and 3.6 for known claims. We add"
        " the same."
    )
    yield Table("Pentikäinen §4 and §9", note, list(lag_tables()))
