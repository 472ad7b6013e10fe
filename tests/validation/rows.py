"""A published figure beside ours, and the bound that ours must keep."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

_FLOAT_NOISE = 1e-13
_SAME_RESULT = 1e-6  # the relative difference between two ways of computing the same figure


@dataclass(frozen=True)
class Reason:
    """What is known about a difference from a printed figure."""

    text: str
    is_explained: bool = True

    def __str__(self):
        return self.text if self.is_explained else f"**Unexplained.** {self.text}"


def unexplained(text):
    """Returns the entry for a difference whose cause is not known."""
    return Reason(text, is_explained=False)


@dataclass(frozen=True)
class Row:
    """Ours must round to the printed figure, or lie within `precision` of it if that is given."""

    figure: str
    printed: str
    ours: float
    precision: float | None = None

    @property
    def last_digit(self):
        """One unit in the last place of the printed figure."""
        return 10.0 ** -decimal_places(self.printed)

    @property
    def agrees(self):
        allowed = self.precision or self.last_digit / 2
        return abs(self.ours - float(self.printed)) <= allowed + _FLOAT_NOISE

    @property
    def passes(self):
        return self.agrees

    @property
    def shown(self):
        places = min(10, decimal_places(self.printed) + 1)
        return f"{self.ours:z.{places}f}"


@dataclass(frozen=True, kw_only=True)
class RecalculatedRow(Row):
    """Ours may differ from the printed figure, for `reason`. It must equal `separate` instead.

    `separate` is calculated from the paper's inputs and formulas, without regengine. If that is
    done by simulation, `sampling_error` is how far from it ours may lie.
    """

    reason: Reason
    separate: float
    sampling_error: float = 0

    @property
    def passes(self):
        allowed = self.sampling_error or _SAME_RESULT * abs(self.separate)
        return abs(self.ours - self.separate) <= allowed + _FLOAT_NOISE


@dataclass(frozen=True, kw_only=True)
class BandRow(Row):
    """The printed figure comes from one simulated path. It must lie in the band of our paths."""

    low: float
    high: float

    @property
    def agrees(self):
        rounding = 0.05  # the report prints one decimal place
        return self.low - rounding <= float(self.printed) <= self.high + rounding

    @property
    def shown(self):
        return f"{self.ours:.1f} ({self.low:.1f} to {self.high:.1f})"


@dataclass(frozen=True)
class Table:
    """The figures of one part of a paper.

    `note` stands above them. `summary` is a small table after the note, with its header first.
    """

    source: str
    note: str
    rows: list[Row]
    summary: Sequence[Sequence[object]] = ()


def decimal_places(printed):
    """Returns how many digits the printed figure has after its point."""
    return -Decimal(printed).as_tuple().exponent
