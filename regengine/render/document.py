"""What a job has to say, before it has a form. Text, a page and a workbook are drawn from this.

The parts that take long to compute are given as functions, so that a form which does not show
them does not wait for them.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from regengine.errors import Problem
from regengine.language import Language
from regengine.ledger.explanation import BalanceExplanation
from regengine.messages import Message
from regengine.render.cells import IN_ENGLISH, Cell, cell_text, is_figure

Values = Sequence[Decimal | float | None]
Row = Sequence[Cell]
GAP: Row = ()  # a row that parts two groups of rows


@dataclass(frozen=True, slots=True)
class Table:
    """Rows under a header. A column in which no row has anything is shown only in a workbook.

    `explain` gives the explanation behind the row with that index, where there is one.
    """

    header: Sequence[str]
    rows: Sequence[Row]
    explain: Callable[[int], BalanceExplanation | None] | None = None
    strong: Collection[int] = ()
    flagged: Collection[int] = ()
    indented: Collection[int] = ()  # rows that are details of the row above them
    explained_column: int | None = None  # the one to click on, if it is not 'closing' or 'booked'

    # For a terminal, which has little room:
    most_rows: int | None = None  # show only the first rows
    key_columns: int = 0  # the first columns say whose row it is; a split table repeats them
    prose_columns: int = 0  # the last columns hold sentences, so each row becomes a paragraph
    optional_columns: int = 0  # the last columns are left out if they do not fit
    has_footnotes: bool = False  # the last column goes under the table if it does not fit

    def filled_columns(self) -> list[int]:
        """Returns the index of each column in which some row has something to show."""
        return [
            column
            for column in range(len(self.header))
            if any(cell_text(row[column]) for row in self.rows if row)
        ]

    def opens_explanation(self, column: int) -> bool:
        """Returns whether a page shows a row's explanation on a click in this column."""
        return column == self.explained_column or self.header[column] in ("closing", "booked")

    def aligns_right(self, column: int) -> bool:
        """Returns whether a column holds figures other than years."""
        if self.header[column] == "year":
            return False
        return any(is_figure(row[column]) for row in self.rows if row)


@dataclass(frozen=True, slots=True)
class Line:
    """A sentence or a formula, at some depth of an outline.

    `rest` follows the text on the same line if both fit, and otherwise starts the next one.
    `label` stands in front, and the text wraps beside it.
    """

    text: str
    depth: int = 0
    rest: str = ""
    label: str = ""


@dataclass(frozen=True, slots=True)
class Outline:
    """Lines that belong together, each one under the last that is less deep."""

    lines: Sequence[Line]


@dataclass(frozen=True, slots=True)
class Points:
    """A list of sentences."""

    items: Sequence[str]


Block = str | Points | Outline | Table  # a string is a paragraph


@dataclass(frozen=True, slots=True)
class Series:
    """One curve of a chart. A band or its core runs from `lower` to `values`.

    So does a change, which only the chart of one year has.
    """

    label: str
    values: Values
    style: Literal["line", "area", "faint", "limit", "floor", "band", "core", "marks", "change"] = (
        "line"
    )
    lower: Values = ()
    colour: int = 0


@dataclass(frozen=True, slots=True)
class Chart:
    """Curves over years, or over whatever `x_label` names. For one year, each curve is a bar."""

    title: str
    x: Sequence[float]
    series: Sequence[Series]
    is_ratio: bool = False
    x_label: str = ""
    language: Language = Language()  # noqa: RUF009 (it is frozen)


@dataclass(frozen=True, slots=True)
class Section:
    """A part of a document. Only a page shows its charts."""

    title: str
    blocks: Sequence[Block] = ()
    charts: Callable[[], Sequence[Chart]] = tuple
    is_folded: bool = False  # a page shows it on a click
    is_detail: bool = False  # it is too long for a terminal

    @property
    def has_content(self) -> bool:
        """Whether any of its blocks has something in it. An empty section is not shown."""
        for block in self.blocks:
            match block:
                case Table(rows=content) | Outline(lines=content) | Points(items=content) if (
                    content
                ):
                    return True
                case str() if block:
                    return True
        return False


@dataclass(frozen=True, slots=True)
class Alert:
    """A notice, a finding or a gap, with the cases to which it applies."""

    label: str  # such as 'notice' or 'not computed'
    text: str
    cases: Sequence[str] = ()
    doubts_figures: bool = False

    @property
    def in_full(self) -> str:
        """Its text, after its label unless it is a plain notice."""
        return Message("" if self.label == "notice" else f"{self.label.capitalize()}: ", self.text)

    @property
    def needs_attention(self) -> bool:
        """Whether a page shows it at the top, and not among the notices."""
        return self.doubts_figures or self.label != "notice"


@dataclass(frozen=True, slots=True, kw_only=True)
class Document:
    """The whole of what one job says. Without a `subject`, a terminal prints no heading.

    `readings` are choices where the law is unclear, each with the name of its clause. `sheets` are
    the full tables for a workbook; without them, a workbook shows the sections.
    """

    title: str
    subject: str = ""
    conclusion: Sequence[str] = ()
    tone: Literal["", "good", "open", "bad"] = ""
    summary: Table | None = None
    sections: Sequence[Section] = ()
    assumptions: Sequence[str] = ()
    readings: Sequence[tuple[str, str]] = ()
    alerts: Sequence[Alert] = ()
    problems: Sequence[Problem] = ()
    tip: str = ""  # how to get more at a terminal
    sheets: Callable[[], Mapping[str, Table]] | None = None
    readings_in_full: Callable[[], Sequence[str]] | None = None  # for a page or a workbook
    language: Language = IN_ENGLISH  # of its numbers, and of the words that a renderer adds
    label: Callable[[str], str] = str  # what it calls a name of the rule file

    @property
    def heading(self) -> str:
        """The title and the subject on one line."""
        return f"{self.title}: {self.subject}" if self.subject else self.title

    @property
    def assumptions_in_full(self) -> list[str]:
        """The assumptions, and then the text of each reading."""
        if self.readings_in_full:
            return [*self.assumptions, *self.readings_in_full()]
        readings = [f"Reading of the law ({name}): {text}" for name, text in self.readings]
        return [*self.assumptions, *readings]
