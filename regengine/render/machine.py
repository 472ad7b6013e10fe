"""CSV and JSON. Exact amounts are written as they are, and a user's text stays text."""

import csv
import io
import json
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from regengine.data.table import FORMULA_STARTS
from regengine.export import column_names, plain
from regengine.formula.numbers import BadValueError, parse_number
from regengine.messages import Spelling


def csv_text(header: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    """Returns a header and its rows as CSV."""
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    return out.getvalue()


def local_csv(header: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    """Returns CSV for a German or French spreadsheet: with semicolons and decimal commas.

    It starts with a byte order mark, without which Excel does not read it as UTF-8.
    """
    out = io.StringIO()
    writer = csv.writer(out, delimiter=";", lineterminator="\n")
    for row in (header, *rows):
        writer.writerow(
            f"{each:f}".replace(".", ",") if isinstance(each, Decimal) else _cell(each)
            for each in row
        )
    return "\ufeff" + out.getvalue()


def records_csv(records: Iterable[object], record_class: type) -> str:
    """Returns CSV with a row for each record, and a column for each of its fields."""
    names = column_names(record_class)
    return csv_text(names, ([getattr(record, name) for name in names] for record in records))


def company_csv(rows: Sequence[Mapping[str, str]]) -> str:
    """Returns the table of a synthetic company, as CSV that `run` can read."""
    columns = columns_of(rows)
    cells = [[number_or_text(row.get(column, "")) for column in columns] for row in rows]
    return csv_text(columns, cells)


def columns_of(rows: Sequence[Mapping[str, str]]) -> list[str]:
    """Returns every column that some row has, in the order in which they first appear."""
    return list(dict.fromkeys(column for row in rows for column in row))


def number_or_text(text: str) -> Decimal | str:
    """Returns a cell of a table that the engine made as a number, if it is one."""
    try:
        return parse_number(text)
    except BadValueError:
        return text


def json_text(result: object, spelling: Spelling | None = None) -> str:
    """Returns a result as JSON, with the options that it mentions in a front's spelling."""
    return json.dumps(plain(result, spelling), indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, str) and value.startswith(FORMULA_STARTS):
        return f"'{value}"  # or a spreadsheet would run it
    return value
