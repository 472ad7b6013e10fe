"""A plain table of figures, such as a list of claims, in which every row counts."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from regengine.data.cells import CellReader, Column
from regengine.data.headers import HeaderMatcher
from regengine.data.layout import find_tables
from regengine.data.sources import Sheet
from regengine.data.table import Row, Table
from regengine.errors import Notice, RowPlace, refusal
from regengine.messages import Message, mention
from regengine.options.model import ImportOptions
from regengine.vocabulary import is_total


class Record(NamedTuple):
    """The figures of one row by column, and the place of the row."""

    figures: dict[str, Decimal]
    place: RowPlace


def read_records(
    sheets: Sequence[Sheet],
    options: ImportOptions,
    needed: Sequence[Column],
    optional: Sequence[Column] = (),
) -> tuple[list[Record], list[Notice]]:
    """Returns the rows of the sheets, and notices.

    The header is the row that names the first needed column. If one table has an optional column,
    all must have it.
    """
    names = [column.name for column in (*needed, *optional)]
    tables = find_tables(sheets, HeaderMatcher(names, options, main_column=needed[0].name))
    columns = list(needed)
    for column in optional:
        if any(column.name in table.headers for table in tables):
            columns.append(column)
    for table in tables:
        _require_columns(table, columns)

    cells = CellReader(tables, columns, options)
    records = []
    for table in tables:
        for row in table.rows:
            if _is_total(table, row):
                text = f"{row.place()} is a total, and is left out."
                cells.notices.append(Notice(text, code="totals_left_out", place=row.place()))
            else:
                records.append(_record_in(table, row, columns, cells))
    cells.finish()
    return records, cells.notices


def _require_columns(table: Table, columns: list[Column]) -> None:
    for column in columns:
        if column.name not in table.headers:
            message = f"there is no column '{column.name}'"
            hint = Message(
                "add it, or name its header with ", mention("column", {column.name: "HEADER"})
            )
            raise refusal(message, table.source, hint, code="missing_column")


def _record_in(table: Table, row: Row, columns: list[Column], cells: CellReader) -> Record:
    for column in columns:
        if not row.cells.get(column.name):
            place = row.place(column.name)
            hint = "write 0 if there is none"
            cells.problems.add("the figure is missing", place, hint, code="missing_cell")
    figures = {}
    for column in columns:
        value = cells.value(table, row, column)
        if value is not None:
            figures[column.name] = Decimal(value)
    return Record(figures, row.place())


def _is_total(table: Table, row: Row) -> bool:
    """The word for a total may stand in any cell, also in a column that is not read."""
    if not table.grid:
        return False
    written = table.grid.rows[row.number - table.grid.first_row]
    return any(is_total(cell, wholly=True) for cell in written if cell[:1].isalpha())
