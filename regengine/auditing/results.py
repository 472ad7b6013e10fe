"""The results of an audit."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any

from regengine.auditing.record import record_text
from regengine.auditing.workings import AuditWorkings, Checked, NearestYears
from regengine.data.balances import BookedBalance
from regengine.data.sources import Sheet
from regengine.errors import Notice
from regengine.export import frame_of, plain
from regengine.files import write_atomically
from regengine.formula.context import computes_later
from regengine.ledger.case import Case
from regengine.ledger.records import Assumption, NotComputed


@dataclass(frozen=True, slots=True)
class Finding:
    """A booked balance that the law does not allow, or a requirement that the books do not meet.

    `kind` is too_high, too_low, not_a_lawful_choice, not_booked, not_allowed, requirement,
    opening_differs, does_not_add_up, wrong_additions, wrong_layers or wrong_memo.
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
class Condition:
    """What must be true of an opening balance for the books to be lawful from `year` on.

    `settled_by` names the document that would show whether it is. A condition without an `account`
    is about the books as a whole.
    """

    company: str
    year: int
    account: str
    segment: str
    message: str
    settled_by: str


@computes_later
@dataclass(frozen=True)
class Audit:
    """The result of `audit`.

    A year in `not_checked` or `late_starts` was not tested, and so does not count as lawful.
    `verdict` is clean, conditional or findings. Books with no finding are conditional if there are
    `conditions`, or years that could not be checked.
    """

    rule_set: str
    tolerance: Decimal
    findings: Sequence[Finding]
    checked: Sequence[Checked]
    not_checked: Sequence[NotComputed]
    late_starts: Sequence[NotComputed]
    assumptions: Sequence[Assumption]
    notices: Sequence[Notice]
    verdict: str
    conditions: Sequence[Condition]
    _case: Case = field(repr=False, compare=False)
    _booked: Sequence[BookedBalance] = field(repr=False, compare=False)
    _nearest: NearestYears = field(repr=False, compare=False)
    _booked_sheets: Sequence[Sheet] = field(default=(), repr=False, compare=False)

    @property
    def ok(self) -> bool:
        """Whether every year was checked, and with no finding. There may be conditions."""
        return not (self.findings or self.not_checked)

    @cached_property
    def workings(self) -> AuditWorkings:
        """What a report shows besides the findings: totals, inputs and the nearest lawful years."""
        return AuditWorkings(self._case, self._nearest, self.checked, self.tolerance)

    def to_frame(self, checked: bool = False, floats: bool = False) -> Any:
        """Returns the findings, or with `checked` every tested balance, as a pandas frame.

        Amounts are Decimal, or with `floats` floats.
        """
        if checked:
            return frame_of(self.checked, Checked, floats)
        return frame_of(self.findings, Finding, floats)

    def record_json(self) -> str:
        """Returns the JSON that `save_record` writes."""
        return record_text(plain(self), self._case, self._booked, self._booked_sheets)

    def save_record(self, path: str | Path) -> None:
        """Writes to a file all that `verify` needs to compute this audit again."""
        write_atomically(Path(path), self.record_json(), self._case.files)
