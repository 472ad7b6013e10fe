"""A report before it has a form. A page and a workbook are both drawn from this."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from regengine.analysis.explain import BalanceAccount
from regengine.report.text import Cell

Values = Sequence[Decimal | float | None]


@dataclass(frozen=True, slots=True)
class Tabular:
    """An empty row parts two groups. `explained` holds what opens from a row's last amounts."""

    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    explained: Mapping[int, BalanceAccount] = field(default_factory=dict)
    strong: frozenset[int] = frozenset()
    flagged: frozenset[int] = frozenset()


@dataclass(frozen=True, slots=True)
class Series:
    """`style` is line, area, faint, limit, floor, band or core (from `lower`), or marks."""

    label: str
    values: Values
    style: str = "line"
    lower: Values = ()
    colour: int = 0


@dataclass(frozen=True, slots=True)
class Chart:
    title: str
    x: Sequence[float]
    series: Sequence[Series]
    is_ratio: bool = False
    x_label: str = ""  # none for years


@dataclass(frozen=True, slots=True)
class Section:
    title: str
    text: str = ""
    charts: Sequence[Chart] = ()
    table: Tabular | None = None
    is_folded: bool = False


@dataclass(frozen=True, slots=True)
class Report:
    """`sheets` are the workbook's, after its summary. `tone` is good, bad or empty."""

    title: str
    subject: str
    conclusion: Sequence[str]
    summary: Tabular | None = None
    sections: Sequence[Section] = ()
    assumptions: Sequence[str] = ()
    notices: Sequence[str] = ()
    sheets: Mapping[str, Tabular] = field(default_factory=dict)
    tone: str = ""
