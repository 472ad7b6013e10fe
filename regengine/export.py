"""Result records in general forms: as columns, as a pandas frame, and as plain JSON values."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass
from decimal import Decimal
from typing import Any, get_type_hints

from regengine.errors import TextPlace
from regengine.messages import Spelling, worded


def column_names(record_class: type) -> list[str]:
    """Returns those fields of a record that a table has a column for."""
    return [each.name for each in fields(record_class) if each.metadata.get("column", True)]


def frame_of(records: Sequence[object], record_class: type, floats: bool = False) -> Any:
    """Returns a pandas frame with a row for each record. With `floats`, amounts are floats."""
    try:
        import pandas
    except ImportError:
        raise ImportError("to_frame() needs pandas: pip install pandas") from None
    names = column_names(record_class)
    rows = [[getattr(record, name) for name in names] for record in records]
    frame = pandas.DataFrame(rows, columns=names)
    if floats:
        for name, annotation in get_type_hints(record_class).items():
            if name in names and annotation in (Decimal, Decimal | None):
                frame[name] = frame[name].astype(float)
    return frame


def plain(value: object, spelling: Spelling | None = None) -> Any:
    """Returns records as dictionaries of their public fields, and exact numbers as strings.

    A sentence that mentions an option gets the front's `spelling` of it.
    """
    if isinstance(value, str):
        return worded(value, spelling)
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, TextPlace):
        return {"file": worded(value.source, spelling), "line": value.line, "column": value.column}
    if is_dataclass(value):
        names = [each.name for each in fields(value) if not each.name.startswith("_")]
        return {name: plain(getattr(value, name), spelling) for name in names}
    if isinstance(value, Mapping):
        return {str(key): plain(each, spelling) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [plain(each, spelling) for each in value]
    return value
