"""How old a layered balance may be, from what the books show of each year's addition.

The oldest layers go first, so a balance consists of the latest additions. Knowing each addition
within bounds therefore gives the youngest and the oldest layers that the balance can have.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from regengine.formula.numbers import NIL
from regengine.ledger.balances import CarriedBalance

LONG_AGO = 0


@dataclass(slots=True)
class Ages:
    least: dict[int, Decimal] = field(default_factory=dict)
    most: dict[int, Decimal] = field(default_factory=dict)

    def note(self, year: int, least: Decimal, most: Decimal) -> None:
        self.least[year], self.most[year] = max(least, NIL), max(most, NIL)

    def youngest(self, balance: Decimal) -> CarriedBalance:
        return _filled(balance, self.most, max(self.most, default=LONG_AGO))

    def oldest(self, balance: Decimal) -> CarriedBalance:
        return _filled(balance, self.least, LONG_AGO)


def _filled(
    balance: Decimal, additions: Mapping[int, Decimal], year_of_rest: int
) -> CarriedBalance:
    layers, rest = {}, balance
    for year in sorted(additions, reverse=True):
        layers[year] = min(rest, additions[year])
        rest -= layers[year]
    layers[year_of_rest] = layers.get(year_of_rest, NIL) + rest
    return CarriedBalance(balance, {year: layer for year, layer in sorted(layers.items()) if layer})
