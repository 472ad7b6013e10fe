"""The audit record: a file with all that an audit rested on, and all that it found."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from importlib.metadata import version
from pathlib import PurePath
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field, create_model

from regengine.data.balances import BookedBalance
from regengine.data.grid import Grid
from regengine.data.sources import Sheet
from regengine.export import plain
from regengine.ledger.case import Case
from regengine.options.declaration import Form, declared
from regengine.options.model import RunOptions
from regengine.stored import Amount, JsonObject, Stored, StoredFormat, Year

_OPTIONS = {name: option for name, option in declared(RunOptions).items() if option.in_record}
_TYPES: dict[Form, Any] = {
    Form.SWITCH: bool,
    Form.TEXT: str | None,
    Form.YEAR: Year | None,
    Form.WHOLE_NUMBER: int | None,
    Form.NUMBER: Amount | None,
    Form.NAMES: list[str],
    Form.PAIRS: dict[str, str],
    Form.SETTINGS: dict[str, str],
}

if TYPE_CHECKING:

    class RecordedOptions(Stored):
        tolerance: Amount

else:
    RecordedOptions = create_model(
        "RecordedOptions",
        __base__=Stored,
        **{name: (_TYPES[option.form], ...) for name, option in _OPTIONS.items()},
        tolerance=(Amount, ...),
    )


class RuleText(Stored):
    name: str
    text: str


class SourceFile(Stored):
    role: Literal["data", "booked"]
    name: str
    sha256: str


class BookedRow(Stored):
    company: str
    year: Year | None
    account: str
    segment: str
    layer: Year | None
    closing: Amount
    opening: Amount | None
    additions: Amount | None
    releases: Amount | None


class AuditRecord(Stored):
    """An audit, with everything needed to compute it again."""

    format: Literal[2]
    content: Literal["audit record"]
    engine: str
    """The version of regengine that wrote it."""
    sources: list[SourceFile]
    rules: Annotated[list[RuleText], Field(min_length=1, max_length=11)]
    """The rule file, and then each file that it extends."""
    options: RecordedOptions
    data: Annotated[list[dict[str, str]], Field(min_length=1)]
    """The experience as it was read: in whole units, under the columns' own names."""
    booked: Annotated[list[BookedRow], Field(min_length=1)]
    result: dict[str, Any]
    """The audit, as audit.schema.json describes it."""
    sha256: str
    """Of all the other keys. It shows an edit, but is no signature."""


def _with_movements(record: JsonObject) -> JsonObject:
    """Format 2 has the other columns of a schedule, which an audit of format 1 did not read."""
    unread = {"opening": None, "additions": None, "releases": None}
    return record | {"booked": [row | unread for row in record["booked"]]}


RECORD_FORMAT = StoredFormat(
    "record",
    "an audit record",
    "give the record that an audit saved",
    AuditRecord,
    [_with_movements],
)


def checksum(document: JsonObject) -> str:
    """Returns the SHA-256 of a record's JSON, without the key that holds it."""
    content = {key: value for key, value in document.items() if key != "sha256"}
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def record_text(
    audit: JsonObject, case: Case, booked: Sequence[BookedBalance], booked_sheets: Sequence[Sheet]
) -> str:
    """Returns the record of an audit, which is given as its JSON.

    Files go by their names alone, so that the folder makes no difference.
    """
    sources, paths = [], [each.name for each in case.rules.documents]
    for role, sheets in (("data", case.sheets), ("booked", booked_sheets)):
        for sheet in sheets:
            if isinstance(sheet, Grid) and sheet.sha256:
                paths.append(sheet.file)
                source = {"role": role, "name": PurePath(sheet.file).name, "sha256": sheet.sha256}
                if source not in sources:
                    sources.append(source)
    document = {
        "format": RECORD_FORMAT.version,
        "content": "audit record",
        "engine": version("regengine"),
        "sources": sources,
        "rules": [
            {"name": PurePath(each.name).name, "text": each.text} for each in case.rules.documents
        ],
        "options": _recorded_options(case.options) | {"tolerance": audit["tolerance"]},
        "data": _data_rows(case),
        "booked": [_booked_row(row) for row in booked],
        "result": _without_folders(audit, paths),
    }
    document["sha256"] = checksum(document)
    return json.dumps(document, indent=1, ensure_ascii=False) + "\n"


def _recorded_options(options: RunOptions) -> JsonObject:
    recorded = {}
    for name in _OPTIONS:
        value = getattr(options, name)
        if isinstance(value, Mapping):
            value = dict(sorted(value.items()))
        recorded[name] = plain(value)
    return recorded


def _without_folders(audit: JsonObject, paths: list[str]) -> Any:
    """Shortens each path to its file's name, wherever the audit quotes it."""
    text = json.dumps(audit)
    for path in sorted(set(paths), key=len, reverse=True):
        text = text.replace(json.dumps(path)[1:-1], json.dumps(PurePath(path).name)[1:-1])
    return json.loads(text)


def _data_rows(case: Case) -> list[dict[str, str]]:
    rows = []
    for name in case.companies:
        company = case.experience.companies[name]
        for line, year, cells in company.rows():
            kind = company.lines[line].kind if line else ""
            row = {"company": name, "line": line, "kind": kind, "year": str(year)}
            for column, cell in sorted(cells.items()):
                if isinstance(cell.value, bool):
                    row[column] = "yes" if cell.value else "no"
                else:
                    row[column] = str(plain(cell.value))
            rows.append(row)
    return rows


def _booked_row(row: BookedBalance) -> JsonObject:
    return {
        "company": row.company,
        "year": row.year,
        "account": row.account,
        "segment": row.segment,
        "layer": row.layer,
        "closing": f"{row.amount:f}",
        "opening": plain(row.opening),
        "additions": plain(row.additions),
        "releases": plain(row.releases),
    }
