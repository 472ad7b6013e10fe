"""Tells the sheets of balances from those of the history, which may be in the same workbook."""

from collections.abc import Sequence
from dataclasses import replace

from regengine.data.balance_layout import find_balances, header_of_balances
from regengine.data.dates import BALANCES, MOVEMENTS, heading_of
from regengine.data.decimal_mark import number_or_none
from regengine.data.grid import Grid, cell_at
from regengine.data.header_rows import HEADER_WITHIN, periods_in_row
from regengine.data.headers import KEY_COLUMNS, HeaderMatcher
from regengine.data.notation import year_in
from regengine.data.own_papers import balances_of_paper
from regengine.data.sheets import tables_in
from regengine.data.table import Table, no_rows
from regengine.errors import InputError, refusal
from regengine.messages import Message, mention
from regengine.options.model import ImportOptions
from regengine.words import listed, quoted

_COLUMNS = ("company", "year", "account", "segment", "layer", *BALANCES, *MOVEMENTS)
# The other sheets of the workbooks that the engine writes only explain the roll-forward.
_ROLL_FORWARD = "Roll-forward"
_SHEETS_OF_A_RUN = {_ROLL_FORWARD, "Journal", "Inputs"}


def balance_matcher(options: ImportOptions) -> HeaderMatcher:
    """Returns the matcher for balances, without the headers that are given for the history."""
    given = {name: each for name, each in options.column.items() if name in (*_COLUMNS, "line")}
    return HeaderMatcher(_COLUMNS, replace(options, column=given))


def balances_of_file(grids: list[Grid], options: ImportOptions) -> tuple[list[Table], list[Grid]]:
    """Returns a file's tables of balances, and its sheets that hold neither those nor history.

    Years with bare figures under them, and a column of balances within the history, are read only
    if the file has nothing plainer. Raises InputError if it has no balances.
    """
    grids = balances_of_paper(grids) or grids
    if {grid.sheet for grid in grids} >= _SHEETS_OF_A_RUN:
        grids = [grid for grid in grids if grid.sheet == _ROLL_FORWARD]
    matcher = balance_matcher(options)
    history, others = [], []
    hidden = [grid for grid in grids if grid.is_hidden]
    for grid in grids:
        if grid.is_hidden:
            continue
        named = _columns_named_in(grid, HeaderMatcher((), options))
        if named - {*KEY_COLUMNS, *BALANCES} and not named & {*MOVEMENTS}:
            history.append(grid)
        else:
            others.append(grid)

    for candidates, may_be_bare in ((others, False), (others, True), (history, False)):
        tables = []
        for grid in candidates:
            tables += _tables_in(grid, matcher, may_be_bare)
        if tables:
            read = {table.source for table in tables}
            return tables, [grid for grid in others if grid.source not in read] + hidden
    if not others and not history:
        raise no_rows(grids[0].file)
    raise _no_balances(others or history, matcher)


def holds_only_balances(grid: Grid, history: HeaderMatcher) -> bool:
    """Returns whether a sheet holds balances, and none of the figures that `history` wants."""
    named = _columns_named_in(grid, history)
    if any(column in history.wanted and column not in KEY_COLUMNS for column in named):
        return False
    matcher = balance_matcher(history.options)
    if header_of_balances(grid, matcher) is not None:
        return True
    return _has_years_across(grid, matcher) and (_is_named_so(grid) or bool(named & {*BALANCES}))


def _columns_named_in(grid: Grid, matcher: HeaderMatcher) -> set[str]:
    """The columns that the sheet's name or any text near its top stands for."""
    texts = {cell for row in grid.rows[:HEADER_WITHIN] for cell in row if cell[:1].isalpha()}
    named = set()
    for text in (grid.sheet, *texts):
        heading = heading_of(text)
        column = matcher.meaning(text)
        if heading and column not in matcher.wanted and not matcher.given_column(text):
            column = heading.column if heading.column in _COLUMNS else None
        if column:
            named.add(column)
    return named


def _is_named_so(grid: Grid) -> bool:
    heading = heading_of(grid.sheet)
    return heading is not None and heading.column not in MOVEMENTS


def _tables_in(grid: Grid, matcher: HeaderMatcher, may_be_bare: bool) -> list[Table]:
    tables = find_balances(grid, matcher)
    if not tables and _has_years_across(grid, matcher):
        has_labels = _columns_named_in(grid, matcher) & {*BALANCES}
        if may_be_bare or has_labels or _is_named_so(grid):
            tables = [each for each in tables_in(grid, matcher) if each.headers.keys() & BALANCES]
    if tables and grid.notice:
        tables[0].notices.append(grid.notice)
    return tables


def _has_years_across(grid: Grid, matcher: HeaderMatcher) -> bool:
    """A row of figures can have a year in it too, or an amount that looks like one."""
    top = _row_of_years(grid)
    if top is None:
        return False
    row = grid.rows[top]
    if any(number_or_none(cell) and not year_in(cell) for cell in row):
        return False
    if any(matcher.meaning(cell) in KEY_COLUMNS for cell in row):
        return True
    years = [position for position, cell in enumerate(row) if year_in(cell)]
    for above in grid.rows[:top]:
        keys = [at for at, cell in enumerate(above) if matcher.meaning(cell) in KEY_COLUMNS]
        if any(cell_at(row, at) for at in keys) and all(cell_at(above, at) for at in years):
            return False
    return True


def _row_of_years(grid: Grid) -> int | None:
    """The index of the first row with several years, or else of the fullest with one."""
    lone_years = {}  # the position of the year, by the index of its row
    for index, row in enumerate(grid.rows[:HEADER_WITHIN]):
        positions = list(periods_in_row(row))
        if len(positions) > 1:
            return index
        if positions:
            lone_years[index] = positions[0]
    if not lone_years:
        return None
    fullest = max(lone_years, key=lambda index: sum(map(bool, grid.rows[index])))
    # A title's year may stand above the header's. Three in one column are years running down.
    return fullest if list(lone_years.values()).count(lone_years[fullest]) < 3 else None


def _no_balances(grids: list[Grid], matcher: HeaderMatcher) -> InputError:
    rows = [row for grid in grids for row in grid.rows[:HEADER_WITHIN] if sum(map(bool, row)) > 1]
    if not rows:
        return no_rows(grids[0].file)

    def keys_named(row: Sequence[str]) -> int:
        return sum(matcher.meaning(cell) in KEY_COLUMNS for cell in row)

    headers = [cell for cell in max(rows, key=keys_named) if cell]
    unknown = [cell for cell in headers if matcher.meaning(cell) not in _COLUMNS]
    hint = Message(
        f"the headers are {listed(map(quoted, headers), 12)}\n",
        "Name the one that holds the balances at the end of the year with ",
        mention("column", {"closing": unknown[0] if len(unknown) == 1 else "HEADER"}),
    )
    return refusal("there is no column 'closing'", grids[0].file, hint, code="missing_column")
