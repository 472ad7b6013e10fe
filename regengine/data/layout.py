"""Finds the table in each sheet: its header, its rows, and the titles and notes around it."""

from collections.abc import Sequence
from itertools import chain

from regengine.data.adding import skip_named_rows
from regengine.data.balance_sheets import balances_of_file, holds_only_balances
from regengine.data.currencies import check_currencies
from regengine.data.grid import Grid, Remark
from regengine.data.headers import KEY_COLUMNS, HeaderMatcher
from regengine.data.labels import ROLES, is_a_figure
from regengine.data.left_out import notice_of_figures
from regengine.data.meanings import settle_bases, settle_ratios
from regengine.data.sheets import tables_in
from regengine.data.sources import Sheet
from regengine.data.table import Table, no_rows
from regengine.data.triangles import is_a_triangle, triangle_error
from regengine.data.years import settle_years
from regengine.errors import InputError, Notice, closest, refusal, suggest
from regengine.messages import Message, joined, mention
from regengine.options.model import ImportOptions
from regengine.vocabulary import folded, scale_named, words_in
from regengine.words import listed, quoted

_LONGEST_COVER = 60  # rows


def find_tables(sheets: Sequence[Sheet], matcher: HeaderMatcher) -> list[Table]:
    """Returns the tables in the sheets, with the columns that the matcher wants.

    Every file must hold a table. A workbook's other sheets are left out, with a notice unless
    they hold balances.
    """
    chosen_names = matcher.options.sheet
    grids = _chosen_grids([sheet for sheet in sheets if isinstance(sheet, Grid)], chosen_names)
    tables = [sheet for sheet in sheets if isinstance(sheet, Table)]
    if not chosen_names and not matcher.main_column:
        grids = _without_balances(grids, matcher)
    for of_file in _by_file(grids):
        tables += _tables_of_file(of_file, matcher)
    if not matcher.main_column:
        skip_named_rows(tables, matcher.options)
        settle_years(tables, matcher.options)
        settle_bases(tables, matcher.wanted, matcher.options)
        check_currencies(tables)
        for table in tables:
            settle_ratios(table)
    for table in tables:
        if notice := notice_of_figures(table):
            table.notices.append(notice)
    if not any(table.rows for table in tables):
        raise no_rows(listed(table.source for table in tables))
    # What the user named must exist, or a default would take its place unseen.
    if grids:
        _check_given_columns(matcher)
        _check_given_headers(tables, matcher)
        _check_stated_layout(tables, matcher.options)
    return tables


def find_balance_tables(sheets: Sequence[Sheet], options: ImportOptions) -> list[Table]:
    """Returns the tables of balances in the sheets.

    Every file must hold one. A workbook's other sheets are left out, with a notice unless they
    hold the history.
    """
    tables = [sheet for sheet in sheets if isinstance(sheet, Table)]
    for grids in _by_file([sheet for sheet in sheets if isinstance(sheet, Grid)]):
        tables_of_file, unread = balances_of_file(grids, options)
        if notice := _notice_of_unread_sheets(grids[0].file, unread):
            tables_of_file[0].notices.append(notice)
        tables += tables_of_file
    if not any(table.rows for table in tables):
        raise no_rows(listed(table.source for table in tables))
    return tables


def _by_file(grids: list[Grid]) -> list[list[Grid]]:
    by_file: dict[str, list[Grid]] = {}
    for grid in grids:
        by_file.setdefault(grid.file, []).append(grid)
    return list(by_file.values())


def _without_balances(grids: list[Grid], matcher: HeaderMatcher) -> list[Grid]:
    """The grids without the sheets of balances, unless a file has nothing else."""
    kept = []
    for of_file in _by_file(grids):
        others = []
        if len(of_file) > 1:
            others = [
                grid for grid in of_file if grid.is_hidden or not holds_only_balances(grid, matcher)
            ]
        kept += others or of_file
    return kept


def _chosen_grids(grids: list[Grid], names: Sequence[str]) -> list[Grid]:
    """The named sheets of the workbooks, and every grid that is not from a workbook."""
    sheet_names = [grid.sheet for grid in grids if grid.sheet]
    if not names or not sheet_names:
        return grids
    for name in names:
        if name not in sheet_names:
            message = f"there is no sheet {quoted(name)}"
            hint = suggest(name, sheet_names)
            raise refusal(message, mention("sheet"), hint, code="unknown_name")
    return [grid for grid in grids if not grid.sheet or grid.sheet in names]


def _tables_of_file(grids: list[Grid], matcher: HeaderMatcher) -> list[Table]:
    """A year within a sheet's name or title counts only if no sheet has years of its own."""
    is_chosen = bool(matcher.options.sheet)
    to_read = [grid for grid in grids if is_chosen or not grid.is_hidden]
    to_read = [grid for grid in to_read if not matcher.is_skipped(grid.sheet)]
    triangles = [grid for grid in to_read if not matcher.main_column and is_a_triangle(grid)]
    tables: list[Table] = []
    for may_guess_year in (False, True):
        for grid in to_read:
            if not any(grid is each for each in triangles):
                tables += tables_in(grid, matcher, may_guess_year)
        if tables:
            break
    read = {table.source for table in tables}
    unread = [grid for grid in grids if grid.source not in read]
    if not tables:
        raise (
            triangle_error(triangles[0].source)
            if triangles
            else _no_table(to_read or grids, matcher)
        )
    unread = [grid for grid in unread if not matcher.is_skipped(grid.sheet)]
    if notice := _notice_of_unread_sheets(grids[0].file, unread):
        tables[0].notices.append(notice)
    for grid in unread:
        if any(grid is each for each in to_read):
            tables[0].notes += _notes_of_a_cover(grid)
    if grids[0].notice:
        tables[0].notices.append(grids[0].notice)
    return tables


def _notes_of_a_cover(grid: Grid) -> list[Remark]:
    """A short sheet without figures may give the scale of the others."""
    if len(grid.rows) > _LONGEST_COVER or any(is_a_figure(each) for each in chain(*grid.rows)):
        return []
    return [each for each in grid.remarks_above(len(grid.rows)) if scale_named(each.text)]


def _notice_of_unread_sheets(file: str, grids: list[Grid]) -> Notice | None:
    filled = [grid for grid in grids if not grid.is_empty]
    visible = [grid.sheet for grid in filled if not grid.is_hidden]
    hidden = [grid.sheet for grid in filled if grid.is_hidden]
    sentences: list[str] = []
    if visible:
        start = f"These sheets of {file} are not read, for no table is seen in them"
        sentences.append(f"{start}: {listed(visible)}.")
    if hidden:
        start = f"These sheets of {file} are hidden, and are read only if they are named with "
        sentences.append(Message(start, mention("sheet"), f": {listed(hidden)}."))
    return Notice(joined(" ", sentences), code="sheets_not_read", place=file) if filled else None


def _no_table(grids: list[Grid], matcher: HeaderMatcher) -> InputError:
    """The error for a file in none of whose grids a table was found."""
    file = grids[0].file
    column = matcher.main_column or "year"
    name_the_header = mention("column", {column: "HEADER"})
    if matcher.main_column:
        hint = Message("write it above the figures, or name theirs with ", name_the_header)
        return refusal(f"there is no header '{column}'", file, hint, code="missing_column")
    opened = [grid for grid in grids if matcher.options.sheet or not grid.is_hidden]
    first_cells = _first_row_of_several_cells(opened)
    if not first_cells:
        return no_rows(file)
    hint = Message(
        f"the first row has {listed(map(quoted, first_cells), 6)}\n",
        "Name the column with ",
        name_the_header,
        ". If the years run across, name the rows: ",
        mention("column", {"claims": "LABEL"}),
        ". If each sheet or heading is a year, say so with ",
        mention("layout", {"year": "sheet"}),
    )
    message = f"there is no column '{column}', and no known item under a row of years"
    return refusal(message, file, hint, code="missing_column")


def _first_row_of_several_cells(grids: list[Grid]) -> list[str]:
    for grid in grids:
        for row in grid.rows:
            filled = [cell for cell in row if cell]
            if len(filled) > 1:
                return filled
    return []


def _check_given_columns(matcher: HeaderMatcher) -> None:
    """An unknown name may be that of another rule set's column, unless it looks misspelt."""
    options = matcher.options
    known = [*matcher.wanted, *words_in("columns"), *ROLES]
    given = {"column": options.column, "negative": options.negative, "percent": options.percent}
    for keyword, names in given.items():
        for name in names:
            if name not in known and (name == "COLUMN" or closest(name, known)):
                message = f"{quoted(name)} is not a column's name"
                raise refusal(message, mention(keyword), suggest(name, known), code="unknown_name")


def _check_given_headers(tables: list[Table], matcher: HeaderMatcher) -> None:
    found: set[str] = set()
    for table in tables:
        for headers in table.headers.values():
            found.update(folded(header) for header in headers)
    for column, given_headers in matcher.options.column.items():
        if column not in matcher.wanted:
            continue
        place = mention("column", entry=column)
        for header in given_headers:
            if folded(header) not in found:
                message = f"the table has no {quoted(header)}"
                raise refusal(message, place, _other_headers(header, tables), code="missing_column")
            if column in KEY_COLUMNS and len(given_headers) > 1:
                message = f"{column} cannot be a sum"
                raise refusal(message, place, "name one header", code="bad_option")


def _check_stated_layout(tables: list[Table], options: ImportOptions) -> None:
    for what, where in options.layout.items():
        if what != "item" and not any(what in table.headers for table in tables):
            message = f"no {where} of the table names a {what}"
            hint = Message("see how it is read with 'inspect', or leave out ", mention("layout"))
            raise refusal(message, mention("layout", entry=what), hint, code="missing_column")


def _other_headers(header: str, tables: list[Table]) -> str:
    """A hint for a header that is not there: a like one, or else all that the tables have."""
    ignored = [name for table in tables for name in table.ignored]
    read = [name for table in tables for names in table.headers.values() for name in names]
    headers = dict.fromkeys([*ignored, *read])
    return suggest(header, headers, f"its headers are {listed(map(quoted, headers), 12)}")
