"""A plain table of figures, such as a list of claims, in which every row counts."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from regengine.data.cells import Cells, Column
from regengine.data.headers import Headers
from regengine.data.layout import find_tables
from regengine.data.sources import Sheet
from regengine.data.table import Row, Table
from regengine.errors import RowPlace, refusal
from regengine.options.model import ImportOptions
from regengine.vocabulary import is_total


class Record(NamedTuple):
    figures: dict[str, Decimal]
    place: RowPlace


def read_records(
    sheets: Sequence[Sheet],
    reading: ImportOptions,
    needed: Sequence[Column],
    optional: Sequence[Column] = (),
) -> tuple[list[Record], list[str]]:
    """The rows, and notices. The first needed column marks the header."""
    columns = [*needed, *optional]
    tables = find_tables(sheets, Headers([c.name for c in columns], reading, needed[0].name))
    present = [c for c in columns if c in needed or any(c.name in t.headers for t in tables)]
    for table in tables:
        for name in (each.name for each in present if each.name not in table.headers):
            hint = f"add it, or name its header with --column '{name}=HEADER'"
            raise refusal(f"there is no column '{name}'", table.source, hint)
    cells, records = Cells(tables, present, reading), []
    for table in tables:
        for row in table.rows:
            if _is_total(table, row):
                cells.notices.append(f"{row.place()} is a total, and is left out.")
                continue
            for name in (each.name for each in present if not row.cells.get(each.name)):
                cells.problems.add(
                    "the figure is missing", row.place(name), "write 0 if there is none"
                )
            values = {each.name: cells.value(table, row, each) for each in present}
            figures = {name: Decimal(value) for name, value in values.items() if value is not None}
            records.append(Record(figures, row.place()))
    cells.finish()
    return records, cells.notices


def _is_total(table: Table, row: Row) -> bool:
    written = table.grid.rows[row.number - table.grid.first_row] if table.grid else ()
    return any(is_total(cell, wholly=True) for cell in written if cell[:1].isalpha())
