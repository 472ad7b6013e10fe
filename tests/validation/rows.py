"""A published figure beside ours."""

from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True)
class Row:
    """Ours must round to `printed`, or lie `within` that of it.

    If it does not, `reason` says why, and ours must round to `separate`, a calculation that does
    not
    use the product.
    """

    figure: str
    printed: str
    ours: float
    reason: str = ""
    separate: str | float | None = None
    within: float | None = None

    @property
    def agrees(self):
        return is_near(self.ours, self.printed, self.within)

    @property
    def shown(self):
        return f"{self.ours:z.{min(12, places(self.printed) + 1)}f}"


@dataclass(frozen=True)
class Table:
    source: str
    note: str
    rows: list[Row]


def places(text):
    return max(0, -Decimal(text).as_tuple().exponent)


def is_near(value, figure, within=None):
    if not isinstance(figure, str):
        return abs(value - figure) <= (within or 1e-6 * abs(figure))
    return abs(value - float(figure)) <= (within or 0.5 * 10 ** -places(figure)) + 1e-13
