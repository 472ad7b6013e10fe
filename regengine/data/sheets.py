"""The tables of one sheet: of a history, of balances, or of a plain list of figures."""

from collections.abc import Mapping, Sequence

from regengine.data.block_header import Header
from regengine.data.blocks import blocks_from, first_header
from regengine.data.figures import tables_of
from regengine.data.grid import Grid, cell_at
from regengine.data.header_rows import HEADER_WITHIN
from regengine.data.headers import KEY_COLUMNS, HeaderMatcher
from regengine.data.periods import period_in, year_within
from regengine.data.table import Table

_ROWS_BELOW = 5


def tables_in(grid: Grid, matcher: HeaderMatcher, may_guess_year: bool = False) -> list[Table]:
    """Returns the tables of a sheet, or none unless its figures have years and items.

    With `may_guess_year`, the year may be one that only stands within the sheet's name.
    """
    if matcher.main_column:
        top = _header_of_list(grid, matcher)
        if top is None:
            return []
        return [table_under(grid, top, matcher.assign(grid.rows[top], grid.source), matcher)]
    header = first_header(grid, matcher)
    if header is None:
        return []
    blocks = blocks_from(header, grid, matcher)
    tables = tables_of(grid, blocks, matcher)
    if not header.gives("year"):
        has_own_years = len(blocks) > 1 or len(blocks[0].runs) > 2 or period_in(grid.sheet)
        if not (may_guess_year or has_own_years or "year" in matcher.options.layout):
            return []
        for table in tables:
            if "year" not in table.headers and (year := year_within(grid.sheet)):
                table.headers["year"] = ["year"]
                for row in table.rows:
                    row.cells["year"] = year
    has_items = any(table.headers.keys() - set(KEY_COLUMNS) for table in tables)
    has_years = any("year" in table.headers for table in tables)
    return (
        tables if has_years and (has_items or header.gives("item") or "year" in header.side) else []
    )


def table_under(
    grid: Grid, top: int, columns: Mapping[str, Sequence[int]], matcher: HeaderMatcher
) -> Table:
    """Returns the table under the header in row `top`, with the columns at the given positions."""
    header = Header(top, top, list(grid.rows[top]))
    for column, positions in columns.items():
        if column in KEY_COLUMNS:
            header.side[column] = positions[0]
        else:
            header.across |= {position: {"item": header.texts[position]} for position in positions}
    blocks = blocks_from(header, grid, matcher, is_fixed=True)
    (table,) = tables_of(grid, blocks, matcher, columns)
    return table


def _header_of_list(grid: Grid, matcher: HeaderMatcher) -> int | None:
    """The index of the row that names the most columns, the main one among them."""
    best, most_named = None, 0
    for index, row in enumerate(grid.rows[:HEADER_WITHIN]):
        named = {matcher.meaning(cell): at for at, cell in enumerate(row) if cell[:1].isalpha()}
        named.pop(None, None)
        if matcher.main_column not in named or len(named) <= most_named:
            continue
        # One known word may be a title, so the cells under it must bear it out.
        below = grid.rows[index + 1 : index + 1 + _ROWS_BELOW]
        entries = "".join(cell_at(each, named[matcher.main_column]) for each in below)
        if len(named) > 1 or any(map(str.isdigit, entries)):
            best, most_named = index, len(named)
    return best
