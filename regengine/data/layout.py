"""Finds the table in a sheet: its header, its rows, and the titles and notes around it."""

from collections.abc import Sequence

from regengine.data.grid import Grid
from regengine.data.headers import KEYS, Headers
from regengine.data.long import find_long
from regengine.data.sources import Sheet
from regengine.data.table import Table
from regengine.data.wide import find_wide
from regengine.errors import closest, refusal, suggest
from regengine.vocabulary import folded, words_in
from regengine.words import listed, quoted


def find_tables(sheets: Sequence[Sheet], headers: Headers) -> list[Table]:
    """Every file must hold a table. A workbook's other sheets are passed over, with a notice."""
    grids = _chosen([each for each in sheets if isinstance(each, Grid)], headers.reading.sheet)
    tables = [each for each in sheets if isinstance(each, Table)]
    passed: dict[str, list[Grid]] = {}
    for grid in grids:
        is_shown = headers.reading.sheet or not grid.is_hidden
        if is_shown and (table := _table_in(grid, headers)):
            table.notices += [grid.notice] if grid.notice else []
            tables.append(table)
        else:
            passed.setdefault(grid.file, []).append(grid)
    for file, others in passed.items():
        own = [table for table in tables if table.grid and table.grid.file == file]
        if not own:
            raise _no_table(others, headers)
        if names := [
            grid.sheet + " (hidden)" * grid.is_hidden for grid in others if any(map(any, grid.rows))
        ]:
            own[0].notices.append(
                f"These sheets of {file} are not read, for no table is seen in them:"
                f" {listed(names)}."
            )
    if not any(table.rows for table in tables):
        raise refusal(
            "there are no rows of figures",
            listed(t.source for t in tables),
            "give a header and at least one row",
        )
    _check_told(tables, grids, headers)
    return tables


def _table_in(grid: Grid, headers: Headers) -> Table | None:
    return find_long(grid, headers) or (None if headers.key else find_wide(grid, headers))


def _chosen(grids: list[Grid], names: Sequence[str]) -> list[Grid]:
    sheets = [grid.sheet for grid in grids if grid.sheet]
    for name in names if sheets else ():
        if name not in sheets:
            raise refusal(f"there is no sheet {quoted(name)}", "--sheet", suggest(name, sheets))
    return [grid for grid in grids if not (names and grid.sheet) or grid.sheet in names]


def _no_table(grids: list[Grid], headers: Headers) -> Exception:
    if headers.key:
        hint = f"write it above the figures, or name theirs with --column '{headers.key}=HEADER'"
        return refusal(f"there is no header '{headers.key}'", grids[0].file, hint)
    first = next((row for grid in grids for row in grid.rows if sum(map(bool, row)) > 1), None)
    if first is None:
        return refusal(
            "there are no rows of figures", grids[0].file, "give a header and at least one row"
        )
    column = headers.essential[0]
    hint = (
        f"the first row has {listed(map(quoted, filter(None, first)), 6)}\n"
        f"Name the column with --column '{column}=HEADER'. If the years run across, name the rows: "
        "--column 'claims=LABEL'"
    )
    return refusal(
        f"there is no column '{column}', and no known item under a row of years",
        grids[0].file,
        hint,
    )


def _check_told(tables: list[Table], grids: list[Grid], headers: Headers) -> None:
    """What the user named must exist, or a default would take its place unseen."""
    if headers.is_balances or not grids:
        return
    reading, known = headers.reading, [*headers.wanted, *words_in("columns")]
    for flag, names in (
        ("--column", reading.column),
        ("--negative", reading.negative),
        ("--percent", reading.percent),
    ):
        for name in names:
            # An unknown name may be another rule set's, unless it looks like a slip.
            if name not in known and closest(name, known):
                raise refusal(f"{quoted(name)} is not a column's name", flag, suggest(name, known))
    found = {
        folded(header) for table in tables for parts in table.headers.values() for header in parts
    }
    for name, parts in reading.column.items():
        for part in parts if name in headers.wanted else ():
            if folded(part) not in found:
                hint = suggest(part, {each: None for table in tables for each in table.ignored})
                raise refusal(f"the table has no {quoted(part)}", f"--column {name}", hint)
            if name in KEYS and len(parts) > 1:
                raise refusal(f"{name} cannot be a sum", f"--column {name}", "name one header")
