"""The solvency margins of the Report of Working Party on Fluctuation Reserves, appendix A."""

import math

from regengine import risk
from tests.validation.rows import Row, Table

ROUNDED = "The printed figure is rounded, in this case upward."
NOT_REPRODUCED = "Not reproduced: the printed p and q do not give it."
RUINS = (0.01, 0.001, 0.0003)


def from_shape(p, q, upper, expenses, ruin):
    mean, sd = p / (p + q), math.sqrt(p * q / (p + q + 1)) / (p + q)
    moments = {"mean": upper * mean, "sd": upper * sd}
    return risk.margin(
        method="beta", **moments, upper=upper, expense_ratio=expenses / 100, ruin=ruin
    )


def beta():
    for name, shape, expenses, ruins, printed, separate, reason in (
        (
            "Netherlands 1976-78",
            (6.68, 7.30, 1.5),
            30,
            RUINS,
            "116 126 131",
            "115.4 126.2 130.2",
            ROUNDED,
        ),
        ("Netherlands 1952-57", (12.9, 16.9, 1), 53, RUINS[2:], "78", "73.3", NOT_REPRODUCED),
        (
            "ten UK companies",
            (65.55, 33.33, 1),
            34,
            RUINS,
            "82 84 85",
            "76.7 79.8 81.0",
            NOT_REPRODUCED,
        ),
    ):
        for ruin, his, other in zip(ruins, printed.split(), separate.split(), strict=True):
            ours, case = from_shape(*shape, expenses, ruin), f"{name}, {100 * ruin:g}%"
            yield Row(f"{case}: highest ratio", his, 100 * ours.highest_ratio, reason, other)
            margins = str(int(his) + expenses - 100), f"{float(other) + expenses - 100:.1f}"
            yield Row(f"{case}: margin", margins[0], 100 * ours.margin, reason, margins[1])
    for name, mean, sd, upper, printed in (
        ("Netherlands 1976-78", 0.717, 0.194, 1.5, ("6.68", "7.30")),
        ("Netherlands 1952-57", 0.43, 0.089, 1, ("12.9", "16.9")),
        ("ten UK companies", 0.6629, 0.0473, 1, ("65.55", "33.33")),
    ):
        ours = risk.margin(method="beta", mean=mean, sd=sd, upper=upper, expense_ratio=0, ruin=0.01)
        for letter, his in zip("pq", printed, strict=True):
            reason = "The printed moments are rounded."
            yield Row(
                f"{name}: {letter}", his, getattr(ours, letter), reason, within=0.011 * float(his)
            )


def normal():
    for name, mean, sd, printed in (
        ("Italy", 1.068, 0.0523, ("21.2", "24.7")),
        ("ten UK companies", 0.9988, 0.0359, ("9.75", "12.19")),
    ):
        for ruin, deviate, his in zip((0.003, 0.0003), ("2.75", "3.43"), printed, strict=True):
            ours = risk.margin(method="normal", mean=mean, sd=sd, deviate=float(deviate))
            yield Row(f"{name}, {100 * ruin:g}%", his, 100 * ours.margin)
    for ruin, deviate in ((0.003, "2.75"), (0.0003, "3.43")):
        ours = risk.margin(method="normal", mean=1, sd=0.1, ruin=ruin)
        yield Row(f"deviate at {100 * ruin:g}%", deviate, ours.deviate)
    ours = risk.margin(method="normal", mean=1.068, sd=0.0523, ruin=0.003, investment_income=0.063)
    yield Row("Italy, 0.3%, with investment income", "14.9", 100 * ours.margin)


def tables():
    note = (
        "`risk margin --method beta`, in per cent of premium. The printed column heads 1%, 1% and"
        " 0.3% stand for 1%, 0.1% and 0.03%: the text says 3 in 10,000."
    )
    yield Table("Report of Working Party, appendix A, beta", note, [*beta()])
    note = "`risk margin --method normal`, with the printed deviates."
    yield Table("Report of Working Party, appendix A, normal", note, [*normal()])
