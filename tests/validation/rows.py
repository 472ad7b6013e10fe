"""A published figure beside ours."""

from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True)
class Row:
    """Ours should round to `printed`, or a `span` of ours should hold it.

    Where it does not, `reason` says why. Ours must then match `separate`, which is calculated
    without the product, or else lie `within` that distance of the printed figure.
    """

    figure: str
    printed: str
    ours: float
    reason: str = ""
    separate: str | float | None = None
    within: float | None = None
    span: tuple[float, float] | None = None

    @property
    def agrees(self):
        if self.span:
            return self.span[0] - 0.05 <= float(self.printed) <= self.span[1] + 0.05
        return is_near(self.ours, self.printed, None if self.reason else self.within)

    @property
    def is_explained(self):
        other = self.printed if self.separate is None else self.separate
        return bool(self.reason) and (bool(self.span) or is_near(self.ours, other, self.within))

    @property
    def shown(self):
        if self.span:
            return f"{self.ours:.1f} ({self.span[0]:.1f} to {self.span[1]:.1f})"
        digits = max(0, -exponent(self.printed) + 1)
        return f"{self.ours:z.{min(10, digits)}f}"


@dataclass(frozen=True)
class Table:
    source: str
    note: str
    rows: list[Row]


def exponent(text):
    return Decimal(text).as_tuple().exponent


def is_near(value, figure, within=None):
    if not isinstance(figure, str):
        return abs(value - figure) <= (within or 1e-6 * abs(figure))
    return abs(value - float(figure)) <= (within or 0.5 * 10 ** exponent(figure)) + 1e-13
