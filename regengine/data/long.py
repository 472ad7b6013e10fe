"""The long layout: a header, and under it one row for each company, line and year."""

import re
from collections.abc import Sequence

from regengine.data.grid import Grid, Unreadable
from regengine.data.headers import KEYS, Headers
from regengine.data.notation import year_in
from regengine.data.table import Problems, Row, Table, part_key
from regengine.errors import RowPlace
from regengine.vocabulary import is_total
from regengine.words import listed

HEADER_WITHIN = 200  # rows from the top


def cell_at(row: Sequence[str], index: int) -> str:
    return row[index] if index < len(row) else ""


def place_in(grid: Grid, row: int | None, column: int, header: str) -> RowPlace:
    """With no row, the place of a whole column."""
    letters, rest = "", column + 1
    while rest and grid.sheet:
        rest, digit = divmod(rest - 1, 26)
        letters = chr(65 + digit) + letters
    return RowPlace(grid.source, 0 if row is None else row + grid.first_row, header, letters)


def remark(grid: Grid, index: int) -> tuple[str, RowPlace]:
    return " ".join(filter(None, grid.rows[index])), RowPlace(grid.source, index + grid.first_row)


def find_long(grid: Grid, headers: Headers) -> Table | None:
    top = _header_row(grid, headers)
    if top is None:
        return None
    header = grid.rows[top]
    found = headers.assign(header, grid.source)
    positions = {
        part_key(name, n): index for name, parts in found.items() for n, index in enumerate(parts)
    }
    places = {key: place_in(grid, None, index, header[index]) for key, index in positions.items()}
    figures = [key for key in positions if key not in KEYS]
    rows: list[Row] = []
    table = Table(
        grid.source,
        {name: [header[index] for index in parts] for name, parts in found.items()},
        rows,
        grid,
        f"one row a year, under the header in row {top + grid.first_row}",
        titles=[remark(grid, index) for index in range(top) if any(grid.rows[index])],
        ignored=[
            text for index, text in enumerate(header) if text and index not in positions.values()
        ],
    )
    problems, short = Problems(), []
    for index in range(top + 1, len(grid.rows)):
        written = grid.rows[index]
        if not any(written) or written == header:
            continue
        row = Row(
            grid.source,
            index + grid.first_row,
            {k: cell_at(written, i) for k, i in positions.items()},
            places,
        )
        if not headers.key and _is_remark(row, figures):
            (table.notes if rows else table.titles).append(remark(grid, index))
        elif grid.is_text and any(written[len(header) :]):
            hint = "put a number or a name that holds the separator in quotes"
            problems.add(
                f"the row has {len(written)} cells, but the header has {len(header)}",
                row.place(),
                hint,
            )
        else:
            rows.append(row)
            if grid.is_text and len(written) <= max(positions.values(), default=0):
                short.append(str(row.number))
    problems.raise_any()
    if short:
        table.notices.append(
            f"{grid.source} has rows with fewer cells than its header; the last are taken as empty:"
            f" {listed(short)}."
        )
    return table


def _header_row(grid: Grid, headers: Headers) -> int | None:
    """The row that names the most columns, among those that name the one we cannot do without."""
    essential = headers.essential
    best, most = None, 0
    for index, row in enumerate(grid.rows[:HEADER_WITHIN]):
        meanings = [
            headers.meaning(cell) if cell and not cell[0].isdigit() else None for cell in row
        ]
        column = next((i for i, meaning in enumerate(meanings) if meaning in essential), None)
        known = len(set(filter(None, meanings)))
        if column is not None and known > most and sum(map(bool, map(year_in, row))) < 2:
            below = (cell_at(each, column) for each in grid.rows[index + 1 : index + 6])
            if known > 1 or any(
                year_in(cell) if "year" in essential else any(map(str.isdigit, cell))
                for cell in below
            ):
                best, most = index, known
    return best


def _is_remark(row: Row, figures: list[str]) -> bool:
    """A footnote, a row of units or a total of years, but no other row that has a figure."""
    year = row.cells.get("year", "")
    if year_in(year):
        return False
    cells = [row.cells[key] for key in figures]
    has_figure = any(
        isinstance(c, Unreadable) or re.fullmatch(r"\W*[0-9][\W0-9]*", c)
        for c in cells
        if c.lstrip("'") != "000"
    )
    return is_total(year) or not (has_figure or re.fullmatch(r"[0-9][\W0-9]*", year))
