"""The worked examples of HMRC's General Insurance Manual."""

import regengine
from tests.validation.rows import Row, Table


def credit(premium, surplus, opening):
    row = {"line": "credit", "earned_premium": premium, "claims": premium - surplus, "expenses": 0}
    rows = [row | {"year": year} for year in range(1996, 2002)]
    run = regengine.run("eu-credit-1", rows, opening=[{"opening": opening}], from_year=2001)
    return float(run.balances[0].closing)


def tables():
    rows = [
        Row("GIM7240: the transfer in", "7.5", credit(75, 30, 105) - 105),
        Row("GIM7120: a reserve above its ceiling", "1000000", credit(640_000, 100_000, 10**6)),
    ]
    yield Table("HMRC, General Insurance Manual", "`run eu-credit-1`.", rows)
