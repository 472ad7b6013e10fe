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
from regengine.files import is_file, note_input, read_bytes, read_text
from regengine.ledger.case import Case, prepare
from regengine.messages import Message
from regengine.options.declaration import build
from regengine.options.model import RunOptions
from regengine.rulefile.loader import load_chain
from regengine.rulefile.ruleset import RuleSet

_MOST_RECORD_BYTES = 2**30
_DIFFERENCES_SHOWN = 20

_Figures = dict[str, tuple[str, ...]]

# What must come out again. Messages may be reworded between versions.
_FIGURES: _Figures = {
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
    "conditions": ("company", "year", "account", "segment"),
}
# A record of format 1 has no conditions. Under a law with layers or memos, its lawful ranges rest
# on a guess at what the books do not show, so that only the judgements can be compared.
_FIGURES_OF_FORMAT_1 = {part: keys for part, keys in _FIGURES.items() if part != "conditions"}
_GUESSED_IN_FORMAT_1 = ("lowest", "highest", "clean")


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
    verdict: str = ""  # as recorded. A record of format 1 has none

    @property
    def ok(self) -> bool:
        """Whether the record is unedited, and computes to the same figures."""
        return not self.differences


def verify_record(path: Path) -> Verification:
    """Returns whether the record at a path is unedited, and still computes to its figures."""
    as_written = RECORD_FORMAT.validated(read_text(path, _MOST_RECORD_BYTES), str(path))
    record = RECORD_FORMAT.migrated(as_written, str(path))
    _protect_audited_files(record, path.parent)
    differences = []
    if checksum(as_written) != record.sha256:
        differences.append("The record was edited after it was written.")
    try:
        case = _case_of(record, str(path))
        audit = _recomputed(case, record, str(path))
    except InputError as error:
        differences.append(Message("It cannot be computed again: ", error.problems[0].message))
    else:
        figures = _figures_to_compare(as_written["format"], case.rules)
        differences += _differences(_without_doubts(record.result), plain(audit), figures)
    findings = record.result.get("findings")
    return Verification(
        rule_set=str(record.result.get("rule_set", "")),
        written_by=record.engine,
        verified_by=version("regengine"),
        findings=len(findings) if isinstance(findings, list) else 0,
        differences=differences,
        sources=[_source_state(source, path.parent) for source in record.sources],
        verdict=str(record.result.get("verdict", "")),
    )


def _protect_audited_files(record: AuditRecord, folder: Path) -> None:
    """They are the evidence behind the record, although it can be computed without them."""
    for name in [each.name for each in record.rules] + [each.name for each in record.sources]:
        for path in (Path(name), folder / name, folder / PurePath(name).name):
            if is_file(path):
                note_input(path)


def _case_of(record: AuditRecord, source: str) -> Case:
    rules = load_chain([(file.name, file.text) for file in record.rules])
    options = build(RunOptions, record.options.model_dump())
    return prepare(rules, [made_table(source, record.data)], options)


def _recomputed(case: Case, record: AuditRecord, source: str) -> Audit:
    rows = [
        BookedBalance(
            company=row.company,
            year=row.year,
            account=row.account,
            segment=row.segment,
            layer=row.layer,
            amount=Decimal(row.closing),
            place=RowPlace(source, number),
            opening=_amount(row.opening),
            additions=_amount(row.additions),
            releases=_amount(row.releases),
        )
        for number, row in enumerate(record.booked, 1)
    ]
    return audit_case(case, rows, Decimal(record.options.tolerance), notices=(), progress=None)


def _amount(text: str | None) -> Decimal | None:
    return None if text is None else Decimal(text)


def _figures_to_compare(record_format: int, rules: RuleSet) -> _Figures:
    if record_format > 1:
        return _FIGURES
    if not any(account.is_layered or account.is_memo for account in rules.accounts.values()):
        return _FIGURES_OF_FORMAT_1
    return {
        part: tuple(key for key in keys if key not in _GUESSED_IN_FORMAT_1)
        for part, keys in _FIGURES_OF_FORMAT_1.items()
    }


def _without_doubts(result: dict[str, Any]) -> dict[str, Any]:
    """A condition on the books as a whole comes from their file, which is not read again."""
    conditions = result.get("conditions")
    if not isinstance(conditions, list):
        return result
    of_accounts = [each for each in conditions if isinstance(each, dict) and each.get("account")]
    return result | {"conditions": of_accounts}


def _differences(
    recorded: dict[str, Any], recomputed: dict[str, Any], figures: _Figures
) -> list[str]:
    """Returns the first few rows that only one of two audits has. Both are given as JSON."""
    differences = []
    for part, keys in figures.items():
        old_rows = dict.fromkeys(_rows_as_text(recorded.get(part), keys))
        new_rows = dict.fromkeys(_rows_as_text(recomputed.get(part), keys))
        for row in old_rows:
            if row not in new_rows:
                differences.append(f"{part}, only in the record: {row}")
        for row in new_rows:
            if row not in old_rows:
                differences.append(f"{part}, only now: {row}")
    shown = differences[:_DIFFERENCES_SHOWN]
    if len(differences) > len(shown):
        shown.append(f"and {len(differences) - len(shown):,} more")
    return shown


def _rows_as_text(rows: object, keys: Sequence[str]) -> list[str]:
    """An edited record may hold anything here, so what is not a list of rows is passed over."""
    if not isinstance(rows, list):
        return []
    texts = []
    for row in rows:
        if isinstance(row, dict):
            texts.append(", ".join(f"{key} {row.get(key)}" for key in keys if row.get(key) != ""))
    return texts


def _source_state(source: SourceFile, folder: Path) -> str:
    """Returns a sentence on whether the file that was audited lies in the record's folder."""
    path = folder / PurePath(source.name).name
    if not is_file(path) or path.stat().st_size > MOST_BYTES:
        return f"{source.name} is not beside the record."
    if hashlib.sha256(read_bytes(path, MOST_BYTES)).hexdigest() == source.sha256:
        return f"{source.name} beside the record is the file that was audited."
    return f"{source.name} beside the record is not the file that was audited."
