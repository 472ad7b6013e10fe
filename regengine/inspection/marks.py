"""The cells of each sheet, marked with how they were read. A fault does not end the marking."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal, NamedTuple

from regengine.data.cells import Column
from regengine.data.experience import Experience
from regengine.data.grid import Grid, column_letters
from regengine.data.headers import KEY_COLUMNS
from regengine.data.joining import read_experience, tables_for
from regengine.data.labels import is_a_number
from regengine.data.sources import Sheet
from regengine.data.table import LeftOut, Row, Table
from regengine.errors import InputError, Notice, Problem, RowPlace
from regengine.messages import mention
from regengine.options.model import RunOptions

MOST_ROWS, MOST_COLUMNS, MOST_CELLS = 2_000, 150, 30_000  # of one sheet
_MOST_LABELS = 500
_WHOSE = ("company", "line", "year")


class Mark(NamedTuple):
    """What a cell, a row or a column was read as, or why it was not read."""

    state: Literal["read", "left_out", "doubtful", "fault"]
    text: str


@dataclass(slots=True)
class MarkedSheet:
    """The first rows and columns of a sheet. The keys of the marks are indexes into `rows`."""

    name: str
    first_row: int = 1
    rows: Sequence[Sequence[str]] = ()
    is_whole: bool = True
    is_opened: bool = True
    row_marks: dict[int, Mark] = field(default_factory=dict)
    column_marks: dict[int, Mark] = field(default_factory=dict)
    cell_marks: dict[tuple[int, int], Mark] = field(default_factory=dict)


@dataclass(slots=True)
class Marking:
    """The marked sheets, the doubts about them, and the names that an answer can use."""

    sheets: Sequence[MarkedSheet] = ()
    problems: Sequence[Problem] = ()
    notices: Sequence[Notice] = ()
    columns: Sequence[str] = ()
    labels: Sequence[str] = ()
    sheet_names: Sequence[str] = ()
    companies: Sequence[str] = ()
    kinds: Mapping[str, str] = field(default_factory=dict)  # by line
    unknown_lines: Sequence[str] = ()
    own_kinds: Sequence[str] = ()  # the full names of those that the rule sets declare
    parameters: Sequence[str] = ()


def mark_sheets(sheets: Sequence[Sheet], columns: Sequence[Column], options: RunOptions) -> Marking:
    """Reads these columns of the sheets as far as it can, and returns what each cell became."""
    marking = Marking(columns=[column.name for column in columns])
    marking.own_kinds = list(dict.fromkeys(each.full_name for each in options.own_kinds))
    tables: list[Table] = []
    experience = None
    try:
        tables = tables_for(sheets, columns, options)
        marking.notices = [notice for table in tables for notice in table.notices]
        experience = read_experience(tables, columns, options)
    except InputError as error:
        marking.problems = error.problems
    if experience:
        marking.notices = [*_notices_of_missing_columns(experience), *experience.notices]
        marking.companies = [name for name in experience.companies if name]
        lines = [line for each in experience.companies.values() for line in each.lines.values()]
        marking.kinds = {line.name: line.kind for line in lines}
        marking.unknown_lines = sorted({line.name for line in lines if not line.has_known_kind})
    grids = [sheet for sheet in sheets if isinstance(sheet, Grid)]
    marking.sheet_names = [grid.sheet for grid in grids if grid.sheet]
    marking.sheets = [
        _marked(grid, tables, experience, marking.problems, options) for grid in grids
    ]
    marking.labels = _labels(marking.sheets, tables)
    return marking


def _notices_of_missing_columns(experience: Experience) -> list[Notice]:
    """Nearly every rule set needs these two."""
    return [
        Notice(
            f"The column {column} is not found. If the table has it, name its header with ",
            mention("column", {column: "HEADER"}),
            ".",
            code="column_not_used",
        )
        for column in ("earned_premium", "claims")
        if column not in experience.columns
    ]


def _marked(
    grid: Grid,
    tables: Sequence[Table],
    experience: Experience | None,
    problems: Sequence[Problem],
    options: RunOptions,
) -> MarkedSheet:
    is_passed_over = grid.sheet not in options.sheet if options.sheet else grid.is_hidden
    if grid.sheet and is_passed_over:
        return MarkedSheet(grid.source, is_opened=False)
    try:
        width = max(map(len, islice(grid.rows, MOST_ROWS)), default=0)
    except InputError:  # it is among the problems, if the sheet is needed
        return MarkedSheet(grid.source, is_opened=False)
    height = min(MOST_ROWS, MOST_CELLS // max(1, min(width, MOST_COLUMNS)))
    rows = [[str(cell) for cell in row[:MOST_COLUMNS]] for row in islice(grid.rows, height)]
    is_whole = len(grid.rows) <= height and width <= MOST_COLUMNS
    sheet = MarkedSheet(grid.source, grid.first_row, rows, is_whole)
    own_tables = [table for table in tables if table.source == grid.source]
    left_out = [each for table in own_tables for each in table.left_out]
    _mark_left_out(sheet, left_out)
    _mark_read(sheet, own_tables, experience)
    for problem in problems:
        if isinstance(problem.place, RowPlace) and problem.place.source == grid.source:
            _mark_fault(sheet, problem.place, problem.message)
    return sheet


def _mark_left_out(sheet: MarkedSheet, left_out: Iterable[LeftOut]) -> None:
    for each in left_out:
        mark = Mark("doubtful" if each.looks_like_data else "left_out", f"not read: {each.reason}")
        cells = []
        if each.column:
            sheet.column_marks[each.column - 1] = mark
            last = min(each.last_row - sheet.first_row, len(sheet.rows) - 1)
            first = each.first_row - sheet.first_row
            cells = [(row, each.column - 1) for row in range(first, last + 1)]
        elif each.row and (row := each.row - sheet.first_row) < len(sheet.rows):
            sheet.row_marks[row] = mark
            cells = [(row, column) for column in range(len(sheet.rows[row]))]
        sheet.cell_marks.update(dict.fromkeys(cells, mark))


def _mark_read(sheet: MarkedSheet, tables: Sequence[Table], experience: Experience | None) -> None:
    """A row or a column is marked with what all its figures have in common."""
    of_rows: dict[int, list[dict[str, str]]] = defaultdict(list)
    of_columns: dict[int, list[dict[str, str]]] = defaultdict(list)
    for table in tables:
        items = {key: column for column in table.headers for key in table.keys(column)}
        for row in table.rows:
            for key, (position, _) in row.origin.columns.items():
                cell = (row.place(key).row - sheet.first_row, position)
                is_shown = cell[0] < len(sheet.rows) and position < MOST_COLUMNS
                if not (is_shown and key in items and row.cells.get(key)):
                    continue
                if cell in sheet.cell_marks or items[key] in KEY_COLUMNS:
                    continue
                names = {role: row.text(role) for role in _WHOSE} | {"item": items[key]}
                text = ", ".join(filter(None, names.values()))
                if value := _value(row, items[key], experience):
                    text += f" = {value}"
                sheet.cell_marks[cell] = Mark("read", text)
                of_rows[cell[0]].append(names)
                of_columns[position].append(names)
    of_sheet = _shared([names for of_row in of_rows.values() for names in of_row])
    for marks, found in ((sheet.row_marks, of_rows), (sheet.column_marks, of_columns)):
        for index, figures in found.items():
            own = [name for role, name in _shared(figures).items() if role not in of_sheet]
            marks[index] = Mark("read", ", ".join(filter(None, own)) or "read")


def _shared(figures: Sequence[Mapping[str, str]]) -> dict[str, str]:
    if not figures:
        return {}
    first = figures[0].items()
    return {role: name for role, name in first if all(each[role] == name for each in figures)}


def _value(row: Row, column: str, experience: Experience | None) -> str:
    """The figure that the engine works with: after its scale and sign, and with any other parts."""
    company = experience and experience.companies.get(row.text("company"))
    year = row.cells.get("year", "")
    if not company or not (year.isascii() and year.isdigit()):
        return ""
    lines = list(company.lines.values())
    line = company.lines.get(row.text("line")) or (lines[0] if len(lines) == 1 else None)
    for years in (line.years if line else {}, company.years):
        if cell := years.get(int(year), {}).get(column):
            return str(cell.value) if isinstance(cell.value, str | bool) else f"{cell.value:,f}"
    return ""


def _mark_fault(sheet: MarkedSheet, place: RowPlace, message: str) -> None:
    row, mark = place.row - sheet.first_row, Mark("fault", str(message))
    if not 0 <= row < len(sheet.rows):
        return
    sheet.row_marks[row] = mark
    for column in range(len(sheet.rows[row])):
        if place.letter:
            is_meant = column_letters(column) == place.letter
        else:
            above = (each[column] for each in sheet.rows[:row] if column < len(each))
            is_meant = bool(place.column) and place.column in above
        if is_meant:
            sheet.cell_marks[row, column] = mark


def _labels(sheets: Sequence[MarkedSheet], tables: Sequence[Table]) -> list[str]:
    """The texts that could name a column, a line or a period. Those not read come first."""
    labels = dict.fromkeys(each.label for table in tables for each in table.left_out)
    labels |= dict.fromkeys(label for table in tables for label in table.ignored)
    for sheet in sheets:
        for row in sheet.rows:
            labels |= dict.fromkeys(cell for cell in row if not is_a_number(cell))
    return [str(label) for label in labels if label][:_MOST_LABELS]
