"""The records of a trace: a figure, the years of a statistic, and the outcome of a test."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from regengine.formula.context import computes_later
from regengine.formula.tree import Node
from regengine.formula.units import Value

LEFT_OUT = "left out"
FILLED_UP = "filled up"


@dataclass(frozen=True, slots=True, eq=False)
class TraceNode:
    """One figure of an explanation.

    `worked` is `formula` with values in the place of names, and of each `if` only the branch
    taken. `origin` says what a figure is if not a formula's: a cell, a parameter, a default.
    `written_at` is the rule file and line of its formula or value. `row` is the file and row of
    an input's cell.

    `kind` is 'input', 'parameter' or 'value' for a name of the rule file, and 'lookup' for a call
    that reads other years or lines. A statistic over a window has its years in `table`.

    `outcomes` are the tests that gave a yes or a no, or the one that made an amount 0.
    """

    name: str
    value: Value
    shown: str
    segment: str
    year: int
    formula: str = ""
    worked: str = ""
    cite: str = ""
    origin: str = ""
    written_at: str = ""
    parts: Sequence["TraceNode"] = field(default=(), repr=False)
    kind: str = ""
    row: str = ""
    table: "YearTable | None" = field(default=None, repr=False)
    outcomes: Sequence["Outcome"] = field(default=(), repr=False)


@dataclass(frozen=True, slots=True, eq=False)
class Outcome:
    """How one yes/no part of a formula came out, with the outcomes of the tests within it.

    `sides` are the values that it compared. `figure` is what a name or a call stood for.
    """

    node: Node
    holds: bool
    segment: str
    year: int
    parts: Sequence["Outcome"] = ()
    sides: Sequence[Value] = ()
    figure: TraceNode | None = None


@computes_later
@dataclass(frozen=True, slots=True, eq=False)
class YearRow:
    """One year of a statistic. `status` is LEFT_OUT, FILLED_UP or empty.

    `shown` is the figure that went into the statistic. `cells` has the inputs and other figures
    behind it, by their columns, and `parts` all that was read for this year. `why` says which test
    a year failed that was left out, or that only fills the window up.
    """

    year: int
    shown: str
    status: str
    why: str
    cells: Mapping[str, TraceNode]
    parts: Sequence[TraceNode]

    @property
    def note(self) -> str:
        """The status with its cause."""
        return f"{self.status}: {self.why}" if self.why else self.status

    @property
    def source(self) -> str:
        """The rows of the user's table that its inputs stand in."""
        return "; ".join(dict.fromkeys(cell.row for cell in self.cells.values() if cell.row))


@dataclass(frozen=True, slots=True, eq=False)
class YearTable:
    """The years of a window, with the `figure` that a statistic is taken of.

    `lengths` are the figures that gave the window its length.
    """

    window: str
    cite: str
    figure: str
    rows: Sequence[YearRow]
    lengths: Sequence[TraceNode]

    @property
    def columns(self) -> list[str]:
        """The names of the cells that any row has: the inputs, and then the others."""
        is_input = {}
        for row in self.rows:
            for name, cell in row.cells.items():
                is_input[name] = cell.kind == "input"
        return sorted(is_input, key=lambda name: not is_input[name])
