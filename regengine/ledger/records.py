"""The results of a run."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from regengine.words import year_spans


@dataclass(frozen=True, slots=True)
class Balance:
    """One account's year. `segment` is its line or class, and empty for a whole company.

    A balance that is `part_of` another account is already in that one's, and in no total again.
    """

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
    part_of: str = field(default="", metadata={"column": False})


@dataclass(frozen=True, slots=True)
class BalanceRange:
    """A closing balance that depends on layers or memos which the opening does not show."""

    company: str
    year: int
    account: str
    segment: str
    closing: Decimal
    lowest: Decimal
    highest: Decimal


@dataclass(frozen=True, slots=True)
class Posting:
    """One line of the journal. Additions are positive, releases negative.

    `part` is the line or class that a step ran for, where the account is coarser, or the other
    line of a transfer. `limit` names the limit that bound, or is 'balance', 'election' or
    'at_least'. `balance` is the one after the posting.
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
        parts = [self.company, self.segment, year_spans(self.years)]
        subject = ", ".join(part for part in parts if part)
        says_more = self.detail not in ("", f"in {year_spans(self.years)}")
        return f"{subject}: {self.detail}" if says_more else subject


@dataclass(frozen=True, slots=True)
class Assumption:
    """Something that a result rests on besides the table and the plain text of the law.

    `kind` is one of scale, table, assumed, default, absent, set, as_of, part, opening, currency,
    reading, unverified, audit and simulation.
    """

    kind: str
    name: str
    text: str
