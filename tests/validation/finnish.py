"""Karsten's Finnish system, and Pentikäinen's Reserves of Motor-Vehicle Insurance in Finland."""

import math
from dataclasses import astuple

import numpy as np

import regengine
from regengine import risk
from tests.validation.rows import Row, Table

# In per cent of premium: a line for each lag, and a figure for each company.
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


def karstens_company():
    row = {"line": "other", "earned_premium": 10**6, "expenses": 0, "claims": 10**6}
    row |= {"fluctuation_constant": "0.2", "claim_count": 1000, "retention": 10_000}
    row |= {"claim_moment_2": 2 * 10**6, "claim_moment_3": 5 * 10**9, "free_capital": 0}
    rows, opening = [row | {"year": year} for year in range(1965, 1971)], [{"opening": 500_000}]

    def limits(form):
        """His year, and one so bad that the reserve falls to its minimum."""
        choices = {"set": {"limits": form, "correction": "10%"}, "from_year": 1970}
        bad = [*rows[:-1], rows[-1] | {"claims": 10**7}]
        return [
            regengine.run("fi-1953", t, opening=opening, **choices).balances[0] for t in (rows, bad)
        ]

    (usual, lowest), (rough, roughly_lowest) = limits("full"), limits("approximate")
    sd, rounded = math.sqrt(2.4e9), "He rounds the sd of 48,990 to 50,000, and then the result."
    yield Row("§5.2, minimum", "310000", float(lowest.closing), rounded, 195_200 + 2.27 * sd + 1785)
    normal = "By his definition y(120) is 147. His 145 is a normal approximation."
    yield Row("§5.3, its test", "450000", float(roughly_lowest.closing), normal, "470000")
    yield Row(
        "§5.4, maximum", "1120000", float(usual.maximum), rounded, 887_200 + 4.626 * sd + 1645
    )
    slips = "He has 1,000 claims for 1,200, and 120,000 for 1,200,000."
    yield Row(
        "§5.5, its test", "1000000", float(rough.maximum), slips, 1e6 + 1.2e6 / math.sqrt(1200)
    )
    change = float(usual.closing - usual.opening)
    yield Row("§5.6, transfer", "128000", change, "He rounds 102,470 to 103,000.", "127470")


def coefficients():
    ours = risk.limits(claims=100, fluctuation_constant=0, cv=0, retention=1, paths=5000)
    for where, each, printed in (
        ("§7.9, minimum", ours.one_year_coefficients, ("0.976", "2.270", "0.718")),
        ("§7.15, maximum", ours.horizon_coefficients, ("4.436", "4.626", "0.658")),
    ):
        for name, his, value in zip(
            ("loading", "deviation", "skew"), printed, astuple(each), strict=True
        ):
            yield Row(
                f"{where}: {name}", his, value, "He takes the deviate as 2.326.", within=0.001
            )
    reason = "Karsten cannot explain the official figure either. `fi-1953` keeps it, as the law."
    yield Row("§3.2, the official skew", "0.714", ours.one_year_coefficients.skew, reason, "0.718")


def bounds():
    shortcut = "He takes twice the loading for the root of (13). The worksheet gives both."
    for loading, ruin, k, printed, exact, peak in (
        (0.05, 0.001, 1, "69", "71.4", "48"),
        (0.1, 0.01, 0.7, "23", "24.5", "10"),
    ):
        ours, case = (
            risk.ruin(loading=loading, ruin=ruin, evenness=k),
            f"loading {loading}, ruin {ruin}",
        )
        yield Row(f"(14), {case}", printed, ours.for_ever.high, shortcut, exact)
        yield Row(f"(14), {case}, by his shortcut", printed, ours.shortcut)
        reason = "He rounds 9.47 up."
        yield Row(f"(17), {case}, k = {k}", peak, ours.one_year_peak.low, reason, "9.5")
    ours = risk.ruin(
        loading=0, ruin=0.01, premium=1, retention=1, swing=0.2, swing_years=4, one_year=True
    )
    yield Row("§13, a swing of 20% for 4 years", "0.8", ours.standard_a)


def lag_tables():
    unknown, known = (np.loadtxt(each.splitlines()).T / 100 for each in (UNKNOWN, KNOWN))
    ours = risk.lags(unknown=unknown, known=known, unknown_margin=0.07, known_margin=0.036)
    for name, printed, values in (
        ("unknown, mean q", "19.1 3.5 0.5 0.1 0.1 0.1 0.0 0.1 0.0", ours.unknown.observed),
        ("unknown, Q", "30.5 4.4 0.9 0.4 0.3 0.2 0.1 0.1 0.0", ours.unknown.coefficients),
        ("known, K", "18.4 5.8 3.5 2.2 0.8 0.4 0.0 0.3 0.4 0.0", ours.known.coefficients),
    ):
        for lag, (his, value) in enumerate(zip(printed.split(), values, strict=True), 1):
            reason = "His means are rounded or cut to one place, and then added."
            yield Row(f"{name}, lag {lag}", his, 100 * value, reason, within=0.1)


def tables():
    yield Table("Karsten §5", "`run fi-1953`, on his company.", [*karstens_company()])
    note = (
        "`risk limits`. His §7.4 divides the variance's second term by n, and his §6.9 has a third"
        " moment where the mean belongs. We follow §6.5, from which both derive."
    )
    yield Table("Karsten §7", note, [*coefficients()])
    yield Table(
        "Pentikäinen §13 to §15", "`risk ruin`, in multiples of the retention.", [*bounds()]
    )
    note = (
        "`risk lags`, in per cent of premium, with the margins of 7.0 and 3.6 that his first lags"
        " hold."
    )
    yield Table("Pentikäinen §4 and §9", note, [*lag_tables()])
