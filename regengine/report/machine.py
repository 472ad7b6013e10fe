"""CSV and JSON. Exact amounts are written as they are, and a user's text stays text."""

import csv
import io
import json
from collections.abc import Iterable, Sequence
from decimal import Decimal

from regengine.data.table import FORMULA_STARTS
from regengine.ledger.records import column_names, plain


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


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, str) and value.startswith(FORMULA_STARTS):
        return f"'{value}"  # or a spreadsheet would run it
    return value
