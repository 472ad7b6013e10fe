"""What one account holds for one line, class or company."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from regengine.formula.numbers import NIL


@dataclass(frozen=True, slots=True)
class CarriedBalance:
    """A balance between two years. A layered one has its parts by the year of their addition."""

    balance: Decimal = NIL
    layers: Mapping[int, Decimal] = field(default_factory=dict)


Key = tuple[str, str]  # account, segment
State = Mapping[Key, CarriedBalance]


class RunningBalance:
    """A balance in the course of a year."""

    __slots__ = ("additions", "balance", "layers", "opening", "releases")

    def __init__(self, held: CarriedBalance, is_layered: bool) -> None:
        self.opening = self.balance = held.balance
        self.additions = self.releases = NIL
        self.layers = dict(sorted(held.layers.items())) if is_layered else None

    @property
    def closing(self) -> Decimal:
        return self.balance

    def add(self, amount: Decimal, year: int) -> dict[int, Decimal]:
        """Returns the change of each layer, as `release` does."""
        self.balance += amount
        self.additions += amount
        if self.layers is None:
            return {}
        self.layers[year] = self.layers.get(year, NIL) + amount
        return {year: amount}

    def release(self, amount: Decimal) -> dict[int, Decimal]:
        """Takes from the oldest layers first."""
        self.balance -= amount
        self.releases += amount
        changes, layers = {}, self.layers or {}
        for year, layer in layers.items():
            if taken := min(layer, amount):
                layers[year], changes[year] = layer - taken, -taken
                amount -= taken
        return changes

    def added_before(self, year: int) -> Decimal:
        return sum((layer for added, layer in (self.layers or {}).items() if added < year), NIL)

    def held(self) -> CarriedBalance:
        return CarriedBalance(
            self.balance, {year: part for year, part in (self.layers or {}).items() if part}
        )
