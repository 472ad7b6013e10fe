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


Key = tuple[str, str]  # account and segment
State = Mapping[Key, CarriedBalance]


class RunningBalance:
    """A balance in the course of a year. `layers` is None unless the account is layered.

    `start` is the opening as formulas see it: after any transfer between lines.
    """

    __slots__ = ("additions", "balance", "layers", "opening", "releases", "start")

    def __init__(self, carried: CarriedBalance, is_layered: bool) -> None:
        self.opening = carried.balance
        self.start = carried.balance
        self.balance = carried.balance
        self.additions = NIL
        self.releases = NIL
        self.layers = dict(sorted(carried.layers.items())) if is_layered else None

    @property
    def closing(self) -> Decimal:
        """The balance, under the name that it has once all the steps have run."""
        return self.balance

    def add(self, amount: Decimal, year: int) -> dict[int, Decimal]:
        """Adds an amount to the layer of that year, and returns the change of each layer."""
        self.balance += amount
        self.additions += amount
        if self.layers is None:
            return {}
        self.layers[year] = self.layers.get(year, NIL) + amount
        return {year: amount}

    def release(self, amount: Decimal) -> dict[int, Decimal]:
        """Releases an amount, oldest layers first, and returns the change of each layer."""
        self.balance -= amount
        self.releases += amount
        if self.layers is None:
            return {}
        changes = {}
        remaining = amount
        for year, layer in self.layers.items():
            taken = min(layer, remaining)
            if taken:
                self.layers[year] = layer - taken
                changes[year] = -taken
                remaining -= taken
        return changes

    def held_layers(self) -> dict[int, Decimal]:
        """Returns what is left of each layer, the oldest first."""
        return dict(self.layers or {})

    def add_layers(self, amount: Decimal, parts: Mapping[int, Decimal]) -> None:
        """Adds an amount, of which each part goes to the layer of its own year."""
        self._change_layers(parts, 1)
        self.balance += amount
        self.additions += amount

    def release_layers(self, amount: Decimal, parts: Mapping[int, Decimal]) -> None:
        """Releases an amount, of which each part comes from the layer of its own year."""
        self._change_layers(parts, -1)
        self.balance -= amount
        self.releases += amount

    def _change_layers(self, parts: Mapping[int, Decimal], sign: int) -> None:
        if self.layers is not None:
            layers = self.held_layers()
            for year, part in parts.items():
                layers[year] = layers.get(year, NIL) + sign * part
            self.layers = {year: layers[year] for year in sorted(layers)}

    def added_before(self, year: int) -> Decimal:
        """Returns what is left of the layers that were added before that year."""
        layers = self.layers or {}
        return sum((layer for added_in, layer in layers.items() if added_in < year), NIL)

    def carried(self) -> CarriedBalance:
        """Returns the balance to carry into next year, without the layers that are used up."""
        if self.layers is None:
            return CarriedBalance(self.balance)
        layers = {year: layer for year, layer in self.layers.items() if layer}
        return CarriedBalance(self.balance, layers)
