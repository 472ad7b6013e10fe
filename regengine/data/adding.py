"""Adds up the rows of one line and year, where the user asks for it."""

from decimal import Decimal

from regengine.data.cells import Column
from regengine.data.experience import Cell, Line
from regengine.data.grid import cell_at
from regengine.data.headers import AMOUNTS
from regengine.data.labels import is_like_a_figure
from regengine.data.table import PART, Problems, Row, Table
from regengine.errors import Notice, RowPlace
from regengine.formula.numbers import EXACT
from regengine.formula.units import COUNT, MONEY

_Key = tuple[int, int, str]  # a line's identity, a year and a column
_FEWEST_TO_SHOW_A_TREND = 4


class Adder:
    """Remembers the parts of each sum, so that a missing or repeated one is found."""

    def __init__(self, problems: Problems) -> None:
        self._problems = problems
        self._parts: dict[_Key, list[Cell]] = {}
        self._empty: dict[_Key, RowPlace] = {}
        self._first_rows: dict[tuple[str, ...], int] = {}
        self._of_months: set[_Key] = set()

    def check_row(self, table: Table, row: Row) -> None:
        """Reports a row that is an exact copy of an earlier one."""
        if table.grid:
            written = table.grid.rows[row.number - table.grid.first_row]
            names = [row.cells.get(key, "") for key in ("company", "line", "year", PART)]
            first = self._first_rows.setdefault((table.source, *names, *written), row.number)
            if first != row.number:
                hint = "keep one, or tell them apart in a further column"
                message = f"this row is a copy of row {first}"
                self._problems.add(message, row.place(), hint, code="given_twice")

    def note_empty(self, line: Line, year: int, column: Column, row: Row) -> None:
        """Notes a row that lacks its part of a figure."""
        if column.name in AMOUNTS:
            self._empty.setdefault((id(line), year, column.name), row.place(column.name))

    def add(self, line: Line, year: int, column: Column, row: Row, cell: Cell) -> bool:
        """Adds a figure to the line's earlier ones. Returns False if it is not one to add."""
        key = (id(line), year, column.name)
        if column.unit not in (MONEY, COUNT):
            return False
        parts = self._parts.setdefault(key, [])
        parts.append(cell)
        if PART in row.cells:
            self._of_months.add(key)
        if len(parts) == 1:
            return False
        if PART in row.cells and column.name not in AMOUNTS:
            message = f"{column.name} may be a stock, so it is not added up over a year"
            hint = "give it in one row of each year"
            self._problems.add(message, cell.place, hint, code="conflicting_figures")
        first = line.years[year][column.name]
        total = EXACT.add(Decimal(first.value), Decimal(cell.value))
        line.years[year][column.name] = Cell(total, first.place)
        return True

    def finish(self) -> list[Notice]:
        """Reports the sums that lack a part, and returns a notice if the parts look cumulative."""
        for key, place in self._empty.items():
            if key in self._parts:
                message = f"a part of {key[2]} in {key[1]} is empty"
                self._problems.add(message, place, "write 0 if there is none", code="missing_cell")
        for key, parts in self._parts.items():
            amounts = [Decimal(each.value) for each in parts]
            if key in self._of_months and key[2] == "earned_premium" and _look_cumulative(amounts):
                text = (
                    f"The premiums of {key[1]} rise as figures for the year to date do, but are"
                    " added up. If they are such, give only the last of each year."
                )
                return [Notice(text, code="doubtful_sum", place=parts[0].place)]
        return []


def _look_cumulative(amounts: list[Decimal]) -> bool:
    is_rising = amounts == sorted(set(amounts)) and len(amounts) >= _FEWEST_TO_SHOW_A_TREND
    return is_rising and 0 < 2 * amounts[-1] / 3 > amounts[0] * len(amounts) / 2


def telling_apart(table: Table, first_row: int, second_row: int) -> str | None:
    """Returns the header of a column of names that is not read, in which two rows differ."""
    if not table.grid:
        return None
    rows, offset = table.grid.rows, table.grid.first_row
    for header, position in table.unread_positions.items():
        first, second = (cell_at(rows[each - offset], position) for each in (first_row, second_row))
        if first != second and not is_like_a_figure(first):
            return header
    return None
