"""How old a layered balance may be, from what the books show of each year's addition.

The oldest layers go first, so a balance consists of the latest additions. Knowing each addition
within bounds therefore gives the youngest and the oldest layers that the balance can have.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from regengine.formula.numbers import NIL
from regengine.ledger.balances import CarriedBalance

LONG_AGO = 0  # the year of a layer that is older than all that the books show


@dataclass(slots=True)
class Ages:
    """The least and the most that may have been added to one account, by year."""

    least: dict[int, Decimal] = field(default_factory=dict)
    most: dict[int, Decimal] = field(default_factory=dict)

    def note(self, year: int, least: Decimal, most: Decimal) -> None:
        """Notes the bounds of a year's addition. A negative bound counts as zero."""
        self.least[year] = max(least, NIL)
        self.most[year] = max(most, NIL)

    def youngest(self, balance: Decimal) -> CarriedBalance:
        """Returns a balance in the youngest layers that it can have."""
        return _in_layers(balance, self.most, year_of_rest=max(self.most, default=LONG_AGO))

    def oldest(self, balance: Decimal) -> CarriedBalance:
        """Returns a balance in the oldest layers that it can have."""
        return _in_layers(balance, self.least, year_of_rest=LONG_AGO)


def _in_layers(
    balance: Decimal, additions: Mapping[int, Decimal], year_of_rest: int
) -> CarriedBalance:
    layers = {}
    rest = balance
    for year in sorted(additions, reverse=True):
        layers[year] = min(rest, additions[year])
        rest -= layers[year]
    layers[year_of_rest] = layers.get(year_of_rest, NIL) + rest
    return CarriedBalance(balance, {year: layer for year, layer in sorted(layers.items()) if layer})
