"""M. W. Oakes, Fluctuation Reserves: The German System."""

import math

import numpy as np

import regengine
from regengine import risk
from tests.support import oakes_history
from tests.validation.rows import Row, Table


def example():
    opening = [{"segment": "fire", "opening": 500_000}]
    for claims, printed in ((600_000, "134125"), (900_000, "-135875")):
        rows = oakes_history()
        rows.append(rows[-1] | {"year": 1979, "claims": claims})
        (ours,) = regengine.run("de-1978", rows, opening=opening, from_year=1979).balances
        yield Row(f"claims of {claims:,}: change", printed, float(ours.closing - ours.opening))
    yield Row("maximum", "975000", float(ours.maximum))


def hail():
    # The lognormal line whose 95% ratio is 1 + 0.05 x 17.2 times its mean.
    sigma = 1.644854 - math.sqrt(1.644854**2 - 2 * math.log(1.86))
    line = {"mean": 1, "sd": math.sqrt(math.expm1(sigma**2))}
    ours, his = risk.period(**line), risk.period(**line, years=17, deviate=1.8)
    totals = np.random.default_rng(0).lognormal(-(sigma**2) / 2, sigma, (200_000, 17)).sum(1)
    simulated = (np.quantile(totals, 0.95) - 17) / (line["sd"] * math.sqrt(17))
    yield Row("period, to which the line is fitted", "17.2", ours.period)
    reason = (
        "He convolved hail data that he does not print. Ours is the lognormal line of that period."
    )
    yield Row("deviate of the total", "1.80", ours.deviate, reason, simulated, 0.015)
    yield Row("discount", "0.63", ours.discount)
    yield Row(
        "multiple, with his 1.8", "4.68", his.multiple, "He rounds the discount to 0.63.", "4.71"
    )


def tables():
    yield Table(
        "Oakes §4.5", "`run de-1978`, on a synthetic history with his moments.", [*example()]
    )
    yield Table("Oakes §6", "`risk period`, for hail.", [*hail()])
