"""Gathers the cells of a workbook's sheet, within the limits of the whole file."""

from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from regengine.data.grid import (
    MOST_CELLS,
    MOST_ROWS,
    Exact,
    LoadedSheet,
    MergedAcross,
    Unreadable,
    cell_at,
    column_letters,
)
from regengine.errors import InputError, refusal
from regengine.messages import Message, mention
from regengine.words import listed

NO_VALUE = Unreadable("the cell holds a formula with no stored value")
NOT_CALCULATED = Unreadable(f"{NO_VALUE}, only a 0 that was never calculated")
ERROR = Unreadable("the cell holds an error, such as #DIV/0! or #N/A")

_LEAST_WIDTH = 10  # a row counts as so many cells, since even an empty one takes time to read
# A cell is far if so many empty rows or columns part it from those before it.
_FAR_ROWS = 1000
_FAR_COLUMNS = 50
_MOST_FAR_CELLS_NAMED = 3


class Area(NamedTuple):
    """A rectangle of cells, with its last row and column. All count from 0."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(slots=True)
class Extent:
    """How far the filled cells of a sheet reach."""

    sheet: str
    rows: int = 0
    columns: int = 0
    far_cells: list[str] = field(default_factory=list)

    @property
    def cells(self) -> int:
        """How many cells count towards the limit."""
        return self.rows * max(self.columns, _LEAST_WIDTH)


class SheetCells:
    """The rows of one sheet while it is read. `opened` are the file's sheets that are loaded."""

    def __init__(self, file: str, sheet: str, opened: list[Extent]) -> None:
        self.rows: list[list[str]] = []
        self.merged: list[Area] = []
        self._file = file
        self._opened = opened
        self._room = MOST_CELLS - sum(extent.cells for extent in opened)
        self._extent = Extent(sheet)
        self._no_cells: list[str] = []  # one list stands for all the empty rows

    def put(self, row: int, column: int, cell: str) -> None:
        """Sets a cell that is not empty. Raises InputError if it lies beyond the limits."""
        if row >= self._extent.rows or column >= self._extent.columns:
            self.extend_to(row, column)
        cells = self.rows[row]
        if not cells:
            cells = self.rows[row] = []
        if column == len(cells):
            cells.append(cell)
        else:
            cells.extend([""] * (column + 1 - len(cells)))
            cells[column] = cell

    def extend_to(self, row: int, column: int) -> None:
        """Makes room for a cell. Raises InputError if it lies beyond the limits."""
        extent = self._extent
        if row >= extent.rows + _FAR_ROWS or column >= extent.columns + _FAR_COLUMNS:
            extent.far_cells.append(f"{column_letters(column)}{row + 1}")
        extent.rows = max(extent.rows, row + 1)
        extent.columns = max(extent.columns, column + 1)
        if extent.rows > MOST_ROWS or extent.cells > self._room:
            raise self._too_large()
        self.rows.extend([self._no_cells] * (extent.rows - len(self.rows)))

    def at(self, row: int, column: int) -> str:
        """Returns a cell. Past the sheet's end, it is empty."""
        return cell_at(self.rows[row], column) if row < len(self.rows) else ""

    def finish(self) -> LoadedSheet:
        """Returns the sheet, which from now on counts towards the file's limit."""
        across = []
        for area in sorted(self.merged):
            if self.at(area.top, area.left):
                self._repeat_name_downwards(area)
                if area.right > area.left:
                    across.append(MergedAcross(area.top, area.left, area.right))
        self._opened.append(self._extent)
        return LoadedSheet(self.rows, across)

    def _repeat_name_downwards(self, area: Area) -> None:
        """A name holds for all the rows that it is merged across. A number must count only once."""
        name = self.at(area.top, area.left)
        if isinstance(name, Exact | Unreadable):
            return
        for row in range(area.top + 1, min(area.bottom + 1, len(self.rows))):
            if self.at(row, area.left):
                break
            self.put(row, area.left, name)

    def _too_large(self) -> InputError:
        """The sheet to blame is the largest, which need not be the one that passed the limit."""
        blamed = self._extent
        if blamed.rows > MOST_ROWS:
            message = f"more rows than the limit of {MOST_ROWS:,}"
        else:
            blamed = max([*self._opened, blamed], key=lambda extent: extent.cells)
            message = (
                f"more cells, the empty ones between them included, than the limit of"
                f" {MOST_CELLS:,} for all the sheets that are read"
            )
        remedy = "split the table, or remove what is not needed"
        if blamed.far_cells:
            addresses = listed(blamed.far_cells, _MOST_FAR_CELLS_NAMED)
            message += f"; far from the other cells, there is something in {addresses}"
            remedy = "go there, delete the contents and save the workbook"

        hint = Message(
            remedy, ". Or name only the sheets that hold the history, with ", mention("sheet")
        )
        return refusal(
            message, f"{self._file}, sheet '{blamed.sheet}'", hint, code="limit_exceeded"
        )


class SheetEntry(NamedTuple):
    """A sheet as its workbook lists it."""

    name: str
    is_hidden: bool


class Book(Protocol):
    """A workbook whose sheets are listed, and can be read one at a time. It can be pickled."""

    form: str
    sheets: list[SheetEntry]

    def read(self, index: int, cells: SheetCells) -> None:
        """Puts the filled cells and the merged areas of one sheet into `cells`."""

    def is_empty(self, index: int) -> bool:
        """Returns whether a sheet has no filled cell, without loading it."""


class _FilledCellError(Exception):
    """Stops the reading of a sheet at its first filled cell."""


class _FirstCell(SheetCells):
    def extend_to(self, row: int, column: int) -> None:
        raise _FilledCellError


def has_filled_cell(book: Book, index: int) -> bool:
    """Returns whether a sheet has a filled cell, and reads it no further than the first."""
    try:
        book.read(index, _FirstCell("", "", []))
    except _FilledCellError:
        return True
    return False
