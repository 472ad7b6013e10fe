"""The long layout: a header, and under it one row for each company, line and year."""

import re
from collections.abc import Mapping, Sequence

from regengine.data.decimal_mark import number_or_none
from regengine.data.grid import Grid, Unreadable, cell_at
from regengine.data.headers import KEY_COLUMNS, HeaderMatcher
from regengine.data.notation import is_dash, year_in
from regengine.data.table import Problems, Row, Table, part_key
from regengine.errors import Notice
from regengine.vocabulary import is_total, scale_named
from regengine.words import listed

HEADER_WITHIN = 200  # rows from the top
QUOTE_THE_SEPARATOR = "put a number or a name that holds the separator in quotes"

_LIKE_A_FIGURE = re.compile(r"\W*[0-9][\W0-9]*")
_LIKE_A_YEAR = re.compile(r"[0-9][\W0-9]*")


def find_long(grid: Grid, matcher: HeaderMatcher) -> Table | None:
    """Returns the table in a grid, or None if the grid has no header row of this layout."""
    top = _header_row(grid, matcher)
    if top is None:
        return None
    return table_under(grid, top, matcher.assign(grid.rows[top], grid.source), matcher)


def table_under(
    grid: Grid, top: int, columns: Mapping[str, Sequence[int]], matcher: HeaderMatcher
) -> Table:
    """Returns the table under the header in row `top`, with the columns at the given positions."""
    header = grid.rows[top]
    headers = {}
    positions = {}
    for column, indexes in columns.items():
        headers[column] = [header[index] for index in indexes]
        for part, index in enumerate(indexes):
            positions[part_key(column, part)] = index
    ignored = [
        text for index, text in enumerate(header) if text and index not in positions.values()
    ]
    table = Table(
        source=grid.source,
        headers=headers,
        rows=[],
        grid=grid,
        layout=f"one row a year, under the header in row {top + grid.first_row}",
        titles=grid.remarks_above(top),
        ignored=ignored,
    )
    _fill(table, grid, top, positions, matcher)
    return table


def _fill(
    table: Table, grid: Grid, top: int, positions: dict[str, int], matcher: HeaderMatcher
) -> None:
    """Gives the table the rows under its header, each as a row of figures, a title or a note."""
    header = grid.rows[top]
    places = {key: grid.column_place(index, header[index]) for key, index in positions.items()}
    figure_keys = [key for key in positions if key not in KEY_COLUMNS]
    last_position = max(positions.values(), default=0)
    problems = Problems()
    rows: list[Row] = []
    short_rows = []
    for index in range(top + 1, len(grid.rows)):
        written = grid.rows[index]
        if not any(written) or written == header:
            continue
        cells = {key: cell_at(written, position) for key, position in positions.items()}
        row = Row(table.source, index + grid.first_row, cells, places)
        is_balance = matcher.is_balances and _is_named_balance(row, figure_keys)
        if not matcher.main_column and not is_balance and _is_remark(row, figure_keys):
            if rows:
                table.notes.append(grid.remark(index))
            else:
                table.titles.append(grid.remark(index))
        elif grid.is_text and any(written[len(header) :]):
            message = f"the row has {len(written)} cells, but the header has {len(header)}"
            problems.add(message, row.place(), QUOTE_THE_SEPARATOR, code="bad_row")
        else:
            rows.append(row)
            if grid.is_text and len(written) <= last_position:
                short_rows.append(row)
    problems.raise_any()
    table.rows = rows
    if short_rows:
        table.notices.append(_notice_of_short_rows(short_rows))


def _notice_of_short_rows(rows: list[Row]) -> Notice:
    numbers = listed(str(row.number) for row in rows)
    return Notice(
        f"{rows[0].source} has rows with fewer cells than its header; the last are taken as empty:"
        f" {numbers}.",
        code="short_rows",
        place=rows[0].place(),
    )


def _header_row(grid: Grid, matcher: HeaderMatcher) -> int | None:
    """The index of the row that names the most columns, an essential one among them."""
    essential = matcher.essential
    best = None
    most_named = 0
    for index, row in enumerate(grid.rows[:HEADER_WITHIN]):
        named = _named_columns(row, matcher)
        essential_positions = [named[column] for column in essential if column in named]
        if not essential_positions or len(named) <= most_named:
            continue
        years = [cell for cell in row if year_in(cell)]
        if len(years) > 1:  # the years run across
            continue
        # One known word may be a title, so the cells under it must bear it out.
        if len(named) > 1 or _has_entries_below(grid, index, essential_positions[0], essential):
            best = index
            most_named = len(named)
    return best


def _named_columns(row: Sequence[str], matcher: HeaderMatcher) -> dict[str, int]:
    """Each column that the row names, with the position at which it first does."""
    named: dict[str, int] = {}
    for position, cell in enumerate(row):
        if cell and not cell[0].isdigit():
            column = matcher.meaning(cell)
            if column:
                named.setdefault(column, position)
    return named


def _has_entries_below(grid: Grid, index: int, position: int, essential: Sequence[str]) -> bool:
    below = [cell_at(row, position) for row in grid.rows[index + 1 : index + 6]]
    if "year" in essential:
        return any(year_in(cell) for cell in below)
    return any(character.isdigit() for character in "".join(below))


def _is_named_balance(row: Row, figure_keys: list[str]) -> bool:
    """A row of balances may have no year to show that it is one, so a name and a figure do."""
    is_named = any(row.cells.get(key) for key in KEY_COLUMNS)
    for key in figure_keys:
        cell = row.cells[key]
        if is_named and (is_dash(cell) or any(character.isdigit() for character in cell)):
            return True
        if number_or_none(cell) and not scale_named(cell):
            return True
    return False


def _is_remark(row: Row, figure_keys: list[str]) -> bool:
    """A footnote, a row of units or a total of years is one. No other row with a figure is."""
    year = row.cells.get("year", "")
    if year_in(year):
        return False
    if is_total(year):
        return True
    if _LIKE_A_YEAR.fullmatch(year):
        return False
    return not any(_is_like_a_figure(row.cells[key]) for key in figure_keys)


def _is_like_a_figure(cell: str) -> bool:
    if cell.lstrip("'") == "000":  # in a row of units, it stands for thousands
        return False
    return isinstance(cell, Unreadable) or bool(_LIKE_A_FIGURE.fullmatch(cell))
