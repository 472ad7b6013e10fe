"""M. W. Oakes, Fluctuation Reserves: The German System."""

import math

import numpy as np

import regengine
from regengine import risk
from tests.support import oakes_history
from tests.validation.rows import Reason, RecalculatedRow, Row, Table


def example():
    opening = [{"segment": "fire", "opening": 500_000}]
    for claims, printed in ((600_000, "134125"), (900_000, "-135875")):
        rows = oakes_history()
        rows.append(rows[-1] | {"year": 1979, "claims": claims})
        (ours,) = regengine.run("de-1978", rows, opening=opening, from_year=1979).balances
        yield Row(
            f"claims of {claims:,}: change in the reserve",
            printed,
            float(ours.closing - ours.opening),
        )
    yield Row("maximum", "975000", float(ours.maximum))


def simulated_deviate(sigma, sd):
    """The 95% deviate of the total of 17 lognormal years, and three of its standard errors."""
    draws = 200_000
    totals = np.random.default_rng(0).lognormal(-(sigma**2) / 2, sigma, (draws, 17)).sum(axis=1)
    deviates = (totals - 17) / (sd * math.sqrt(17))
    reach = 3 * math.sqrt(0.95 * 0.05 / draws)
    low, deviate, high = np.quantile(deviates, [0.95 - reach, 0.95, 0.95 + reach])
    return deviate, (high - low) / 2


def hail():
    # The lognormal line whose 95% ratio is 1 + 0.05 x 17.2 times its mean.
    sigma = 1.644854 - math.sqrt(1.644854**2 - 2 * math.log(1.86))
    sd = math.sqrt(math.expm1(sigma**2))
    ours = risk.period(mean=1, sd=sd)
    yield Row("equalisation period, in years", "17.2", ours.period)
    deviate, sampling_error = simulated_deviate(sigma, sd)
    yield RecalculatedRow(
        "deviate for the total of 17 years",
        "1.80",
        ours.deviate,
        reason=Reason(
            "His figure comes from German hail statistics that he does not print, so we cannot use"
            " the same data."
        ),
        separate=deviate,
        sampling_error=sampling_error,
    )
    yield Row("discount factor", "0.63", ours.discount)
    yield RecalculatedRow(
        "maximum in standard deviations, with his deviate of 1.8",
        "4.68",
        risk.period(mean=1, sd=sd, years=17, deviate=1.8).multiple,
        reason=Reason("He rounds the discount factor to 0.63 before he multiplies."),
        separate=1.8 * math.sqrt(17) * 1.055**-8.5,
    )


def tables():
    note = (
        "`run de-1978`, on a synthetic history that has the mean and the standard deviation of his"
        " example."
    )
    yield Table("Oakes §4.5", note, list(example()))
    note = (
        "`risk period`, for hail. We choose the lognormal loss ratio that has his period of 17.2"
        " years, so the first row only confirms that choice."
    )
    yield Table("Oakes §6", note, list(hail()))
