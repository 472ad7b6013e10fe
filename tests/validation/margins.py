"""The solvency margins of the Report of Working Party on Fluctuation Reserves, appendix A."""

import math

from scipy import integrate, optimize

from regengine import risk
from tests.validation.rows import Reason, RecalculatedRow, Row, Table, unexplained

ROUNDED_UP = Reason(
    "The printed figure is less than one percentage point above ours. It seems to be rounded up."
)
NOT_REPRODUCED = unexplained(
    "The beta distribution with the printed p and q does not give the printed figure. Ours is lower"
    " by about 4 to 5 percentage points."
)


def separate_quantile(p, q, ruin):
    """What a beta variable exceeds with this probability, by integrating the report's density."""

    def area_above(ratio):
        return integrate.quad(lambda x: x ** (p - 1) * (1 - x) ** (q - 1), ratio, 1, epsabs=0)[0]

    return optimize.brentq(lambda ratio: area_above(ratio) / area_above(0) - ruin, 0, 1)


def margins_of(name, *, p, q, upper, expenses, highest_ratios, reason):
    """The rows of one study. `highest_ratios` has the printed ratios, by probability of ruin."""
    mean = upper * p / (p + q)
    sd = upper * math.sqrt(p * q / (p + q + 1)) / (p + q)
    for ruin, printed in highest_ratios.items():
        ours = risk.margin(
            method="beta", mean=mean, sd=sd, upper=upper, expense_ratio=expenses / 100, ruin=ruin
        )
        separate = 100 * upper * separate_quantile(p, q, ruin)
        case = f"{name}, ruin {100 * ruin:g}%"
        yield RecalculatedRow(
            f"{case}: highest loss ratio",
            str(printed),
            100 * ours.highest_ratio,
            reason=reason,
            separate=separate,
        )
        yield RecalculatedRow(
            f"{case}: margin",
            str(printed + expenses - 100),
            100 * ours.margin,
            reason=reason,
            separate=separate + expenses - 100,
        )


def beta():
    yield from margins_of(
        "Netherlands 1976-78",
        p=6.68,
        q=7.30,
        upper=1.5,
        expenses=30,
        highest_ratios={0.01: 116, 0.001: 126, 0.0003: 131},
        reason=ROUNDED_UP,
    )
    yield from margins_of(
        "Netherlands 1952-57",
        p=12.9,
        q=16.9,
        upper=1,
        expenses=53,
        highest_ratios={0.0003: 78},
        reason=NOT_REPRODUCED,
    )
    yield from margins_of(
        "ten UK companies",
        p=65.55,
        q=33.33,
        upper=1,
        expenses=34,
        highest_ratios={0.01: 82, 0.001: 84, 0.0003: 85},
        reason=NOT_REPRODUCED,
    )


def beta_parameters():
    reason = Reason(
        "We compute p and q from the printed mean and standard deviation, which are rounded."
    )
    for name, mean, sd, upper, printed_p, printed_q in (
        ("Netherlands 1976-78", 0.717, 0.194, 1.5, "6.68", "7.30"),
        ("Netherlands 1952-57", 0.43, 0.089, 1, "12.9", "16.9"),
        ("ten UK companies", 0.6629, 0.0473, 1, "65.55", "33.33"),
    ):
        ours = risk.margin(method="beta", mean=mean, sd=sd, upper=upper, expense_ratio=0, ruin=0.01)
        # The report's formulas for the mean and the variance, solved for p and q.
        share = mean / upper
        p = share**2 * (1 - share) / (sd / upper) ** 2 - share
        q = p / share - p
        yield RecalculatedRow(f"{name}: p", printed_p, ours.p, reason=reason, separate=p)
        yield RecalculatedRow(f"{name}: q", printed_q, ours.q, reason=reason, separate=q)


def normal():
    deviates = {0.003: "2.75", 0.0003: "3.43"}
    for name, mean, sd, printed in (
        ("Italy", 1.068, 0.0523, ("21.2", "24.7")),
        ("ten UK companies", 0.9988, 0.0359, ("9.75", "12.19")),
    ):
        for (ruin, deviate), margin in zip(deviates.items(), printed, strict=True):
            ours = risk.margin(method="normal", mean=mean, sd=sd, deviate=float(deviate))
            yield Row(f"{name}, ruin {100 * ruin:g}%", margin, 100 * ours.margin)
    for ruin, deviate in deviates.items():
        ours = risk.margin(method="normal", mean=1, sd=0.1, ruin=ruin)
        yield Row(f"deviate for ruin {100 * ruin:g}%", deviate, ours.deviate)
    ours = risk.margin(method="normal", mean=1.068, sd=0.0523, ruin=0.003, investment_income=0.063)
    yield Row("Italy, ruin 0.3%, with investment income", "14.9", 100 * ours.margin)


def tables():
    note = (
        "`risk margin --method beta`, in percent of premium. p and q are the parameters of the beta"
        " distribution. In our copy the three probabilities of ruin read 1%, 1% and 0.3%. We take"
        " them as 1%, 0.1% and 0.03%, because the text calls the last one 3 in 10,000."
    )
    yield Table("Report of Working Party, appendix A, beta", note, [*beta(), *beta_parameters()])
    note = "`risk margin --method normal`, in percent of premium, with the printed deviates."
    yield Table("Report of Working Party, appendix A, normal", note, list(normal()))
