"""The results of a run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, is_dataclass
from decimal import Decimal
from typing import Any

from regengine.errors import TextPlace
from regengine.words import year_spans


@dataclass(frozen=True, slots=True)
class Balance:
    """One account's year. `segment` is its line or class, and empty for a whole company."""

    company: str
    year: int
    account: str
    segment: str
    opening: Decimal
    additions: Decimal
    releases: Decimal
    closing: Decimal
    maximum: Decimal | None
    layers: Mapping[int, Decimal] = field(default_factory=dict, metadata={"column": False})


@dataclass(frozen=True, slots=True)
class Posting:
    """One line of the journal. Additions are positive, releases negative.

    `part` is the line or class that a step ran for, where the account is coarser. `limit` names
    the limit that bound, or is 'balance' or 'election'. `balance` is the one after the posting.
    """

    company: str
    year: int
    account: str
    segment: str
    step: str
    part: str
    amount: Decimal
    balance: Decimal
    limit: str
    cite: str
    memo: bool
    layers: Mapping[int, Decimal] = field(default_factory=dict, metadata={"column": False})


@dataclass(frozen=True, slots=True)
class Breach:
    """A finding of a run: the company does not meet a requirement, or elects more than it may."""

    company: str
    year: int
    segment: str
    requirement: str
    message: str
    detail: str
    cite: str


@dataclass(frozen=True, slots=True)
class NotComputed:
    """Years for which a line, class or company has no figures, and why."""

    company: str
    segment: str
    years: tuple[int, ...]
    reason: str
    detail: str

    def __str__(self) -> str:
        who = ", ".join(
            part for part in (self.company, self.segment, year_spans(self.years)) if part
        )
        return f"{who}: {self.detail}" if self.detail else who


@dataclass(frozen=True, slots=True)
class Assumption:
    """Something that a result rests on besides the table and the plain text of the law.

    `kind` is one of scale, table, assumed, default, absent, set, as_of, opening, currency, reading,
    unverified, audit and simulation.
    """

    kind: str
    name: str
    text: str


def column_names(record: type) -> list[str]:
    return [each.name for each in fields(record) if each.metadata.get("column", True)]


def frame_of(records: Sequence[object], record: type) -> Any:
    try:
        import pandas
    except ImportError:
        raise ImportError("to_frame() needs pandas: pip install pandas") from None
    names = column_names(record)
    return pandas.DataFrame(
        [[getattr(each, name) for name in names] for each in records], columns=names
    )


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
