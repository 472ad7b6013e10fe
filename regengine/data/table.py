"""A user's table as named columns of text, with the place of each cell."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from regengine.data.grid import Exact, Grid, Remark
from regengine.errors import InputError, Notice, Place, Problem, RowPlace, refusal

MOST_PROBLEMS = 20
PART = "part of a year"  # the key of a row that is a month or a quarter
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


class Origin(NamedTuple):
    """Where a row's figures stand in their sheet, which tells what is lost if it is left out."""

    columns: dict[str, tuple[int, range]]  # by key: a position, and the rows under its header
    across: frozenset[str] = frozenset()  # the names that stand above them, such as the year


class Row(NamedTuple):
    """One row of a table. Its cells and their places are under the keys that `Table.keys` gives.

    To save memory, rows may share the places of whole columns. Those have the row number 0.
    """

    source: str
    number: int
    cells: dict[str, str]
    places: dict[str, RowPlace]
    origin: Origin = Origin({})

    def place(self, key: str = "") -> RowPlace:
        """Returns the place of a cell, or without a key that of the whole row."""
        known = self.places.get(key)
        if known is None:
            return RowPlace(self.source, self.number, key)
        if known.row:
            return known
        return RowPlace(self.source, self.number, known.column, known.letter)

    def text(self, key: str) -> str:
        """Returns the name in a cell, with its accents and spaces in one standard form.

        An apostrophe that only keeps a spreadsheet from running the name as a formula is dropped.
        """
        text = self.cells.get(key, "")
        if not (text.isascii() and text.isprintable()):
            text = re.sub(r"\s", " ", unicodedata.normalize("NFC", text))
        if text[:1] == "'" and text[1:].startswith(FORMULA_STARTS):
            return text[1:]
        return text


class LeftOut(NamedTuple):
    """A row or a column whose numbers are not read. A row has no `column`, and a column no `row`.

    Both count as the sheet shows them, from 1. A column belongs to the rows from `first_row` to
    `last_row`. One that `looks_like_data` gets a notice.
    """

    label: str
    reason: str
    row: int | None = None
    column: int | None = None
    first_row: int = 0
    last_row: int = 0
    looks_like_data: bool = False

    @property
    def where(self) -> str:
        """The row or the column, in words."""
        return f"column {self.column}" if self.column else f"row {self.row}"


@dataclass(slots=True)
class Table:
    """Rows of named cells, and how they were found. A table that the engine made has no `grid`.

    `headers` gives each column's headers as they are written. A column with several is their sum.
    """

    source: str
    headers: dict[str, list[str]]
    rows: Sequence[Row]
    grid: Grid | None = None
    layout: str = ""  # in words
    titles: list[Remark] = field(default_factory=list)  # above the figures
    notes: list[Remark] = field(default_factory=list)  # between and below them
    ignored: list[str] = field(default_factory=list)  # the headers that are not read
    notices: list[Notice] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)
    unread_positions: dict[str, int] = field(default_factory=dict)  # of `ignored`, in the sheet
    units: set[str] = field(default_factory=set)  # that its rows or headings name
    has_development: bool = False  # a column that only a claims triangle has

    def keys(self, column: str) -> list[str]:
        """Returns the keys of a column's cells in each row: one for each of its headers."""
        return [part_key(column, index) for index in range(len(self.headers.get(column, ())))]

    def headers_by_key(self, columns: Iterable[str]) -> dict[str, str]:
        """Returns the header above each of the cells that some columns have in a row."""
        headers: dict[str, str] = {}
        for column in columns:
            headers.update(zip(self.keys(column), self.headers.get(column, ()), strict=True))
        return headers

    def leave_out(
        self, row: Row, label: str, reason: str, role: str, keys: Iterable[str] | None = None
    ) -> None:
        """Notes that a row's figures, or some of them, are not read because of one of its names."""
        origin = row.origin
        for key in origin.columns if keys is None else keys:
            if not row.cells.get(key):
                continue
            if role in origin.across:
                position, rows = origin.columns[key]
                self.left_out.append(LeftOut(label, reason, None, position + 1, rows[0], rows[-1]))
            else:
                self.left_out.append(LeftOut(label, reason, row.place(key).row))

    def has(self, column: str) -> bool:
        """Returns whether the column holds at least one entry."""
        return column in self.headers and any(row.cells.get(column) for row in self.rows)


def part_key(column: str, index: int) -> str:
    """Returns the key of one part of a sum. That of the first part is the column's own name."""
    return f"{column}+{index}" if index else column


def unit_key(key: str) -> str:
    """Returns the key under which a row has the words that may name the scale of that cell."""
    return f"{key} unit"


def made_table(source: str, records: Iterable[Mapping[str, str]], first_row: int = 1) -> Table:
    """Returns a table of the engine's own rows, whose numbers are written as in a rule file."""
    rows = []
    headers = {}
    for number, record in enumerate(records, first_row):
        cells: dict[str, str] = {column: Exact(text) for column, text in record.items()}
        rows.append(Row(source, number, cells, places={}))
        for column in record:
            headers[column] = [column]
    return Table(source, headers, rows)


def no_rows(place: Place) -> InputError:
    """Returns the error to raise for a file or a table without any figures."""
    hint = "give a header and at least one row"
    return refusal("there are no rows of figures", place, hint, code="no_rows")


class Problems:
    """Gathers the faults of a table, so that a user can correct them all at once."""

    def __init__(self) -> None:
        self.found: list[Problem] = []

    def add(self, message: str, place: Place, hint: str, *, code: str) -> None:
        """Notes a fault, unless it is known. One more than MOST_PROBLEMS raises them at once."""
        problem = Problem(message, place, hint, code=code)
        if problem in self.found:
            return
        if len(self.found) == MOST_PROBLEMS:
            stop = Problem(f"stopped after {MOST_PROBLEMS} faults", code="limit_exceeded")
            raise InputError(*self.found, stop)
        self.found.append(problem)

    def raise_any(self) -> None:
        """Raises an InputError with all the faults, if there are any."""
        if self.found:
            raise InputError(*self.found)
