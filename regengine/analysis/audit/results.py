"""The results of an audit."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any

from regengine.analysis.explain import BalanceAccount
from regengine.data.balances import HeldBalance
from regengine.data.sources import Sheet
from regengine.ledger.case import Case
from regengine.ledger.records import Assumption, Balance, NotComputed, Posting, frame_of


@dataclass(frozen=True, slots=True)
class Finding:
    """`kind` is too_high, too_low, not_a_lawful_choice, not_booked, not_allowed or requirement.

    `booked` is None where the books have no row. A requirement may have no bound on one side.
    """

    company: str
    year: int
    account: str
    segment: str
    booked: Decimal | None
    lowest: Decimal | None
    highest: Decimal | None
    cite: str
    kind: str
    message: str
    calculation: str


@dataclass(frozen=True, slots=True)
class Checked:
    """One balance that was tested.

    `clean` is that of a run from the audit's opening, and `drift` the books' lead on it.
    """

    company: str
    year: int
    account: str
    segment: str
    opening: Decimal
    booked: Decimal | None
    lowest: Decimal
    highest: Decimal
    is_lawful: bool
    clean: Decimal | None
    drift: Decimal | None


@dataclass(slots=True)
class Working:
    """For each checked balance, the lawful year that comes nearest to the books."""

    balances: list[Balance] = field(default_factory=list)
    journal: list[Posting] = field(default_factory=list)
    explained: dict[tuple[str, int, str, str], BalanceAccount] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Audit:
    """The result of `audit`.

    Years in `not_checked` and `late_starts` are in no count of clean ones.
    """

    rule_set: str
    tolerance: Decimal
    findings: Sequence[Finding]
    checked: Sequence[Checked]
    not_checked: Sequence[NotComputed]
    late_starts: Sequence[NotComputed]
    assumptions: Sequence[Assumption]
    notices: Sequence[str]
    _case: Case = field(repr=False, compare=False)
    _booked: Sequence[HeldBalance] = field(repr=False, compare=False)
    _working: Working = field(repr=False, compare=False)
    _booked_sheets: Sequence[Sheet] = field(default=(), repr=False, compare=False)

    @property
    def ok(self) -> bool:
        """Whether every year was checked, and with no finding."""
        return not (self.findings or self.not_checked)

    def to_frame(self, checked: bool = False) -> Any:
        """The findings, or every checked balance, as a pandas frame."""
        return frame_of(self.checked, Checked) if checked else frame_of(self.findings, Finding)

    def save_record(self, path: str | Path) -> None:
        """Writes all that `verify` needs to compute this audit again."""
        from regengine.analysis.audit.record import record_text
        from regengine.files import write_atomically

        write_atomically(Path(path), record_text(self))
