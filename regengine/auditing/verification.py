"""The job `verify`: computes an audit record again, and compares the figures."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from importlib.metadata import version
from pathlib import Path, PurePath
from typing import Any

from regengine.auditing.auditor import audit_case
from regengine.auditing.record import RECORD_FORMAT, AuditRecord, SourceFile, checksum
from regengine.auditing.results import Audit
from regengine.data.balances import BookedBalance
from regengine.data.grid import MOST_BYTES
from regengine.data.table import made_table
from regengine.errors import InputError, RowPlace
from regengine.export import plain
from regengine.files import is_file, read_bytes, read_text
from regengine.ledger.case import prepare
from regengine.options.declaration import build
from regengine.options.model import RunOptions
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


def verify_record(path: Path) -> Verification:
    """Returns whether the record at a path is unedited, and still computes to its figures."""
    as_written = RECORD_FORMAT.validated(read_text(path, _MOST_RECORD_BYTES), str(path))
    record = RECORD_FORMAT.migrated(as_written, str(path))
    differences = []
    if checksum(as_written) != record.sha256:
        differences.append("The record was edited after it was written.")
    try:
        differences += _differences(record.result, plain(_recomputed(record, str(path))))
    except InputError as error:
        differences.append(f"It cannot be computed again: {error.problems[0].message}")
    findings = record.result.get("findings")
    return Verification(
        rule_set=str(record.result.get("rule_set", "")),
        written_by=record.engine,
        verified_by=version("regengine"),
        findings=len(findings) if isinstance(findings, list) else 0,
        differences=differences,
        sources=[_source_state(each, path.parent) for each in record.sources],
    )


def _recomputed(record: AuditRecord, source: str) -> Audit:
    rules = load_chain([(each.name, each.text) for each in record.rules])
    options = build(RunOptions, record.options.model_dump())
    case = prepare(rules, [made_table(source, record.data)], options)
    rows = [
        BookedBalance(
            row.company,
            row.year,
            row.account,
            row.segment,
            row.layer,
            Decimal(row.closing),
            RowPlace(source, number),
        )
        for number, row in enumerate(record.booked, 1)
    ]
    return audit_case(case, rows, Decimal(record.options.tolerance), (), None)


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
