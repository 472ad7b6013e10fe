"""One sheet as it was saved: rows of cells, before any of them has a meaning."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from numbers import Real
from typing import NamedTuple, Protocol, overload

from regengine.errors import Notice, RowPlace, refusal

MOST_BYTES = 100 * 2**20
MOST_UNPACKED_BYTES = 500 * 2**20
MOST_ROWS = 1_000_000
MOST_CELLS = 25_000_000


class Exact(str):
    """A cell that was stored as a number or a date, so the file's decimal mark does not apply."""


class InPercent(Exact):
    """A stored number that its format shows as a percentage. Its text is the fraction."""


class Shortened(Exact):
    """A stored number that its format shows in thousands, millions or billions."""

    shown_in = 1


class InThousands(Shortened):
    shown_in = 10**3


class InMillions(Shortened):
    shown_in = 10**6


class InBillions(Shortened):
    shown_in = 10**9


class Labelled(Exact):
    """A stored number whose format only adds a word such as TEUR to it."""

    factor = 1


class OfThousands(Labelled):
    factor = 10**3


class OfMillions(Labelled):
    factor = 10**6


class OfBillions(Labelled):
    factor = 10**9


class Unreadable(str):
    """A cell with no value to read. Its text says why."""


class NotFinite(Unreadable):
    """A cell that holds NaN or an infinite number."""


class Remark(NamedTuple):
    """The text of a title or a note beside a table, and its row."""

    text: str
    place: RowPlace


class MergedAcross(NamedTuple):
    """Cells of one row that are merged. Only the first holds the text. All count from 0."""

    row: int
    first_column: int
    last_column: int


class LoadedSheet(NamedTuple):
    """The cells of a workbook's sheet. Each row ends with its last filled cell."""

    rows: Sequence[Sequence[str]]
    merged_across: Sequence[MergedAcross]


class ClosedSheet(Protocol):
    """A sheet of a workbook, before its cells are read."""

    def load(self) -> LoadedSheet:
        """Returns its cells. Raises InputError if it is damaged or too large."""

    def is_empty(self) -> bool:
        """Returns whether it has no filled cell, without loading it."""


class LazyRows(Sequence[Sequence[str]]):
    """The rows of a workbook's sheet, which are loaded on first use and then kept."""

    def __init__(self, sheet: ClosedSheet) -> None:
        self._sheet: ClosedSheet | LoadedSheet = sheet

    def loaded(self) -> LoadedSheet:
        """Returns the sheet's cells."""
        if not isinstance(self._sheet, LoadedSheet):
            self._sheet = self._sheet.load()
        return self._sheet

    def is_empty(self) -> bool:
        """Returns whether the sheet has no filled cell, without loading it."""
        if isinstance(self._sheet, LoadedSheet):
            return not self._sheet.rows
        return self._sheet.is_empty()

    @overload
    def __getitem__(self, index: int) -> Sequence[str]: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Sequence[str]]: ...
    def __getitem__(self, index: int | slice) -> Sequence[str] | Sequence[Sequence[str]]:
        return self.loaded().rows[index]

    def __iter__(self) -> Iterator[Sequence[str]]:
        return iter(self.loaded().rows)

    def __len__(self) -> int:
        return len(self.loaded().rows)


@dataclass(frozen=True, slots=True)
class Grid:
    """The cells of one sheet, or of a text file or a frame.

    The methods take indexes into `rows`, which count from 0. Their places count from `first_row`.
    Rows may differ in length. A workbook's sheet is loaded when its rows are first used, which
    may raise InputError, so leave alone the rows of a sheet that is not to be read.
    """

    file: str
    rows: Sequence[Sequence[str]]
    form: str  # how it was saved, in words
    sheet: str = ""
    first_row: int = 1
    is_text: bool = False
    is_hidden: bool = False
    notice: Notice | None = None  # about how its file was read
    sha256: str = ""  # of its file

    @property
    def source(self) -> str:
        """The name of the file, and of the sheet if it has one."""
        return f"{self.file}, sheet '{self.sheet}'" if self.sheet else self.file

    @property
    def is_empty(self) -> bool:
        """Whether no cell is filled. Asking does not load a workbook's sheet."""
        if isinstance(self.rows, LazyRows):
            return self.rows.is_empty()
        return not any(any(row) for row in self.rows)

    @property
    def merged_across(self) -> Sequence[MergedAcross]:
        """The texts and numbers that are merged across several columns."""
        return self.rows.loaded().merged_across if isinstance(self.rows, LazyRows) else ()

    def row_place(self, row: int) -> RowPlace:
        """Returns the place of a whole row."""
        return RowPlace(self.source, row + self.first_row)

    def column_place(self, column: int, header: str) -> RowPlace:
        """Returns the place of a whole column, which has the row number 0."""
        return RowPlace(self.source, 0, header, self._letters(column))

    def cell_place(self, row: int, column: int, header: str) -> RowPlace:
        """Returns the place of one cell, under the given header."""
        return RowPlace(self.source, row + self.first_row, header, self._letters(column))

    def remark(self, row: int) -> Remark:
        """Returns a row as one text, for a row that is a title or a note."""
        text = " ".join(cell for cell in self.rows[row] if cell)
        return Remark(text, self.row_place(row))

    def remarks_above(self, row: int) -> list[Remark]:
        """Returns each row above the given one as a remark, except the empty rows."""
        return [self.remark(index) for index in range(row) if any(self.rows[index])]

    def _letters(self, column: int) -> str:
        """Only a workbook's columns have letters."""
        return column_letters(column) if self.sheet else ""


def column_letters(column: int) -> str:
    """Returns the name of a workbook's column: A to Z, then AA."""
    letters = ""
    rest = column + 1
    while rest:
        rest, digit = divmod(rest - 1, 26)
        letters = chr(ord("A") + digit) + letters
    return letters


def cell_at(row: Sequence[str], index: int) -> str:
    """Returns a cell of a row. Past the row's end, the cell is empty."""
    return row[index] if index < len(row) else ""


def cell_of(value: object) -> str:
    """Returns a value from a workbook or from Python as the text of a cell."""
    if isinstance(value, str):
        return value.strip()
    if value is None:
        return ""
    if isinstance(value, bool):
        return Exact("yes" if value else "no")
    if isinstance(value, date):
        return Exact(value.isoformat()[:10])
    if isinstance(value, int) or (isinstance(value, Decimal) and value.is_finite()):
        return Exact(Decimal(value))
    if not isinstance(value, Real | Decimal):
        return str(value).strip()
    number = float(value)
    if not math.isfinite(number):
        return NotFinite(f"{number} is not a number")
    if number.is_integer() and abs(number) < 1e20:
        return Exact(int(number))
    return Exact(f"{number:.15g}")  # the digits that a spreadsheet keeps


def check_extent(rows: int, columns: int, source: str) -> None:
    """Refuses a sheet with so many rows and columns that it would not fit in memory."""
    if rows > MOST_ROWS:
        message = f"more rows than the limit of {MOST_ROWS:,}"
    elif rows * columns > MOST_CELLS:
        message = (
            f"more cells, the empty ones between them included, than the limit of {MOST_CELLS:,}"
        )
    else:
        return
    hint = "split the table, or remove what is not needed"
    raise refusal(message, source, hint, code="limit_exceeded")
