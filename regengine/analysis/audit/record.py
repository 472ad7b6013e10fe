"""The audit record: all that an audit rested on and found, and its later verification."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from importlib.metadata import version
from pathlib import Path, PurePath
from typing import Annotated, Any, Literal

from pydantic import Field

from regengine.analysis.audit.auditor import audit_case
from regengine.analysis.audit.results import Audit
from regengine.data.balances import HeldBalance
from regengine.data.grid import MOST_BYTES, Grid
from regengine.data.table import made_table
from regengine.errors import InputError, RowPlace
from regengine.files import is_file, read_bytes, read_text
from regengine.ledger.case import prepare
from regengine.ledger.options import Options
from regengine.ledger.records import plain
from regengine.ledger.state import Amount, Stored, Year, parse_stored
from regengine.rulefile.loader import load_chain
from regengine.words import listed

_MOST_RECORD_BYTES = 2**30
_DIFFERENCES_SHOWN = 20

# What must come out again. Messages may be reworded between versions.
_FIGURES = {
    "findings": ("company", "year", "account", "segment", "kind", "booked", "lowest", "highest"),
    "checked": (
        "company",
        "year",
        "account",
        "segment",
        "opening",
        "booked",
        "lowest",
        "highest",
        "is_lawful",
        "clean",
    ),
    "not_checked": ("company", "segment", "years"),
}


class RuleText(Stored):
    name: str
    text: str


class SourceFile(Stored):
    role: Literal["data", "booked"]
    name: str
    sha256: str


class RecordedOptions(Stored):
    from_year: Year | None
    to_year: Year | None
    company: list[str]
    set: dict[str, str]
    assume: dict[str, str]
    as_of: Year | None
    tolerance: Amount


class BookedRow(Stored):
    company: str
    year: Year | None
    account: str
    segment: str
    layer: Year | None
    closing: Amount


class AuditRecord(Stored):
    """An audit, with everything needed to compute it again."""

    format: Literal[1]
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


@dataclass(frozen=True, slots=True)
class Verification:
    """The result of `verify`.

    `sources` says of each source file whether one like it lies beside the record.
    """

    rule_set: str
    written_by: str
    verified_by: str
    findings: int
    differences: Sequence[str]
    sources: Sequence[str]

    @property
    def ok(self) -> bool:
        """Whether the record is unedited, and computes to the same figures."""
        return not self.differences


def _digest(document: dict[str, Any]) -> str:
    content = {key: value for key, value in document.items() if key != "sha256"}
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def record_text(audit: Audit) -> str:
    """Files go by their names alone, so that the folder makes no difference."""
    case, options = audit._case, audit._case.options
    roles = (("data", case.sheets), ("booked", audit._booked_sheets))
    grids = [
        (role, each)
        for role, sheets in roles
        for each in sheets
        if isinstance(each, Grid) and each.sha256
    ]
    result = json.dumps(plain(audit))
    for path in sorted(
        {*(each.file for _, each in grids), *(each.name for each in case.rules.documents)},
        key=len,
        reverse=True,
    ):
        result = result.replace(json.dumps(path)[1:-1], json.dumps(PurePath(path).name)[1:-1])
    sources = dict.fromkeys((role, PurePath(each.file).name, each.sha256) for role, each in grids)
    document = {
        "format": 1,
        "content": "audit record",
        "engine": version("regengine"),
        "sources": [dict(zip(SourceFile.model_fields, each, strict=True)) for each in sources],
        "rules": [
            {"name": PurePath(each.name).name, "text": each.text} for each in case.rules.documents
        ],
        "options": {
            "from_year": options.start,
            "to_year": options.end,
            "company": list(options.companies),
            "set": dict(sorted(options.settings.items())),
            "assume": dict(sorted(options.assumptions.items())),
            "as_of": options.as_of,
            "tolerance": f"{audit.tolerance:f}",
        },
        "data": list(_data_rows(audit)),
        "booked": [
            {
                "company": r.company,
                "year": r.year,
                "account": r.account,
                "segment": r.segment,
                "layer": r.layer,
                "closing": f"{r.amount:f}",
            }
            for r in audit._booked
        ],
        "result": json.loads(result),
    }
    return json.dumps(document | {"sha256": _digest(document)}, indent=1, ensure_ascii=False) + "\n"


def _data_rows(audit: Audit) -> Iterator[dict[str, str]]:
    for name in audit._case.companies:
        company = audit._case.experience.companies[name]
        for line, year, cells in company.rows():
            values = {key: cell.value for key, cell in sorted(cells.items())}
            texts = {
                key: ("yes" if v else "no") if isinstance(v, bool) else str(plain(v))
                for key, v in values.items()
            }
            yield {
                "company": name,
                "line": line,
                "kind": company.lines[line].kind if line else "",
                "year": str(year),
                **texts,
            }


def verify_record(path: Path) -> Verification:
    record = parse_stored(
        AuditRecord,
        read_text(path, _MOST_RECORD_BYTES),
        str(path),
        "an audit record",
        "give a file written by --record",
    )
    differences = (
        []
        if _digest(record.model_dump()) == record.sha256
        else ["The record was edited after it was written."]
    )
    try:
        again = plain(_recomputed(record, str(path)))
        assert isinstance(again, dict)
        differences += _differences(record.result, again)
    except InputError as error:
        differences.append(f"It cannot be computed again: {error.problems[0].message}")
    findings = record.result.get("findings")
    return Verification(
        str(record.result.get("rule_set", "")),
        record.engine,
        version("regengine"),
        len(findings) if isinstance(findings, list) else 0,
        differences,
        [_source_state(each, path.parent) for each in record.sources],
    )


def _recomputed(record: AuditRecord, source: str) -> Audit:
    given = record.options
    rules = load_chain([(each.name, each.text) for each in record.rules])
    options = Options(
        given.from_year, given.to_year, given.company, given.set, given.assume, given.as_of
    )
    rows = [
        HeldBalance(
            r.company,
            r.year,
            r.account,
            r.segment,
            r.layer,
            Decimal(r.closing),
            RowPlace(source, number),
        )
        for number, r in enumerate(record.booked, 1)
    ]
    return audit_case(
        prepare(rules, [made_table(source, record.data)], options),
        rows,
        Decimal(given.tolerance),
        (),
        None,
    )


def _differences(recorded: dict[str, Any], again: dict[str, Any]) -> list[str]:
    found = []
    for part, keys in _FIGURES.items():
        then, now = (
            (
                {
                    listed((str(row.get(key)) for key in keys if row.get(key) != ""), 20): None
                    for row in rows
                    if isinstance(row, dict)
                }
                if isinstance(rows := result.get(part), list)
                else {}
            )
            for result in (recorded, again)
        )
        found += [f"{part}, only in the record: {each}" for each in then if each not in now]
        found += [f"{part}, only now: {each}" for each in now if each not in then]
    rest = len(found) - _DIFFERENCES_SHOWN
    return found[:_DIFFERENCES_SHOWN] + [f"and {rest:,} more"] * (rest > 0)


def _source_state(source: SourceFile, folder: Path) -> str:
    path = folder / PurePath(source.name).name
    if not is_file(path) or path.stat().st_size > MOST_BYTES:
        return f"{source.name} is not beside the record."
    is_same = hashlib.sha256(read_bytes(path, MOST_BYTES)).hexdigest() == source.sha256
    return (
        f"{source.name} beside the record is"
        f" {'the file that was audited' if is_same else 'not the file that was audited'}."
    )
