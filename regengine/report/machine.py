"""CSV and JSON. Exact amounts are written as they are, and a user's text stays text."""

import csv
import io
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, is_dataclass
from decimal import Decimal

from regengine.data.table import FORMULA_STARTS
from regengine.errors import TextPlace
from regengine.ledger.records import column_names


def csv_text(header: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    return out.getvalue()


def records_csv(records: Iterable[object], record: type) -> str:
    names = column_names(record)
    return csv_text(names, ([getattr(each, name) for name in names] for each in records))


def json_text(document: object) -> str:
    return json.dumps(plain(document), indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def plain(value: object) -> object:
    """Records as dictionaries of their public fields, and exact numbers as strings."""
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, TextPlace):
        return {"file": value.source, "line": value.line, "column": value.column}
    if is_dataclass(value):
        return {f.name: plain(getattr(value, f.name)) for f in fields(value) if f.name[0] != "_"}
    if isinstance(value, Mapping):
        return {str(key): plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    return value


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, str) and value.startswith(FORMULA_STARTS):
        return f"'{value}"  # or a spreadsheet would run it
    return value
