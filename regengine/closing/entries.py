"""A year's postings as booking entries, each with one account to debit and one to credit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from regengine.closing.ledger_accounts import ChartOfAccounts, LedgerAccount
from regengine.formula.numbers import NIL
from regengine.ledger.records import Posting
from regengine.rulefile.ruleset import RuleSet

ADDITION = "addition"
RELEASE = "release"
TRANSFER = "transfer"  # between two reserves or two lines
HAND_OVER = "hand_over"  # to another insurer


@dataclass(frozen=True, slots=True)
class BookingEntry:
    """One entry for the books. `debit` and `credit` are names, and `amount` is always positive.

    `kind` is addition, release, transfer or hand_over. Only the first two change the result.
    `account` and `segment` are those of the reserve; in a transfer, of the one that gives.
    """

    debit: str
    credit: str
    amount: Decimal
    text: str
    debit_number: str
    credit_number: str
    company: str
    year: int
    kind: str
    account: str
    segment: str
    step: str
    cite: str


@dataclass(frozen=True, slots=True)
class VoucherLine:
    """One account of a compound entry, with its amount on one of the two sides."""

    number: str
    name: str
    text: str
    debit: Decimal | None
    credit: Decimal | None


@dataclass(frozen=True, slots=True)
class Voucher:
    """One company's entries as compound entries, with the total of each side."""

    groups: Sequence[Sequence[VoucherLine]]
    debit: Decimal
    credit: Decimal


class Booking(NamedTuple):
    """A posting to a reserve, with the posting that receives it if it is a transfer."""

    kind: str
    posting: Posting
    received: Posting | None = None


def bookings_of(rules: RuleSet, journal: Sequence[Posting]) -> Iterator[Booking]:
    """Yields what the books must show of a journal. Memos and parts of a reserve are left out."""
    steps = {step.name: step for step in rules.steps}
    waiting = [each for each in reversed(journal) if rules.accounts[each.account].counts_in_total]
    while waiting:
        posting = waiting.pop()
        step = steps[posting.step]
        if posting.amount > 0:
            yield Booking(ADDITION, posting)
        elif (step.to or step.partner) and waiting and _receives(waiting[-1], posting):
            yield Booking(TRANSFER, posting, waiting.pop())
        elif step.partner:
            yield Booking(HAND_OVER, posting)
        else:
            yield Booking(RELEASE, posting)


def _receives(posting: Posting, given: Posting) -> bool:
    """The journal has what a transfer receives directly after what it gives."""
    is_same_step = (posting.company, posting.step) == (given.company, given.step)
    return is_same_step and posting.amount == given.amount.copy_negate()


def entry_of(booking: Booking, chart: ChartOfAccounts) -> BookingEntry:
    """Returns the entry of a booking, with the names and the language of the chart."""
    posting = booking.posting
    debit, credit = _sides(booking, chart)
    text = f"{chart.rules.label(posting.step, chart.language.code)} {posting.year}"
    if whose := _whose(booking, chart):
        text = f"{whose}: {text}"
    return BookingEntry(
        debit=debit.name,
        credit=credit.name,
        amount=posting.amount.copy_abs(),
        text=text,
        debit_number=debit.number,
        credit_number=credit.number,
        company=posting.company,
        year=posting.year,
        kind=booking.kind,
        account=posting.account,
        segment=posting.segment,
        step=posting.step,
        cite=posting.cite,
    )


def _sides(booking: Booking, chart: ChartOfAccounts) -> tuple[LedgerAccount, LedgerAccount]:
    posting = booking.posting
    reserve = chart.account_for("reserve", posting)
    if booking.received:
        return reserve, chart.account_for("reserve", booking.received)
    if booking.kind == ADDITION:
        return chart.account_for("expense", posting), reserve
    return reserve, chart.account_for("income" if booking.kind == RELEASE else "clearing", posting)


def _whose(booking: Booking, chart: ChartOfAccounts) -> str:
    segment, part = chart.segment_of(booking.posting), chart.part_of(booking.posting)
    receiver = chart.segment_of(booking.received) if booking.received else ""
    if segment and receiver not in ("", segment):
        return chart.language.say("{giver} to {receiver}", giver=segment, receiver=receiver)
    if booking.kind in (ADDITION, RELEASE) and segment and part:
        return f"{segment} ({part})"
    return segment or part


def voucher_of(entries: Sequence[BookingEntry]) -> Voucher:
    """Returns the entries in groups that each balance, with an expense or income as one sum."""
    by_account: dict[tuple[str, str, str], list[BookingEntry]] = {}
    transfers = []
    for entry in entries:
        if entry.kind == ADDITION:
            by_account.setdefault((entry.kind, entry.debit_number, entry.debit), []).append(entry)
        elif entry.kind == TRANSFER:
            transfers.append([_debited(entry), _credited(entry)])
        else:
            by_account.setdefault((entry.kind, entry.credit_number, entry.credit), []).append(entry)
    groups = transfers
    for (kind, number, name), own in by_account.items():
        total = sum((entry.amount for entry in own), NIL)
        if kind == ADDITION:
            groups.append([VoucherLine(number, name, "", total, None), *map(_credited, own)])
        else:
            groups.append([*map(_debited, own), VoucherLine(number, name, "", None, total)])
    lines = [line for group in groups for line in group]
    debit = sum((line.debit for line in lines if line.debit), NIL)
    credit = sum((line.credit for line in lines if line.credit), NIL)
    return Voucher(groups, debit, credit)


def _debited(entry: BookingEntry) -> VoucherLine:
    text = _short_text(entry, entry.debit)
    return VoucherLine(entry.debit_number, entry.debit, text, entry.amount, None)


def _credited(entry: BookingEntry) -> VoucherLine:
    text = _short_text(entry, entry.credit)
    return VoucherLine(entry.credit_number, entry.credit, text, None, entry.amount)


def _short_text(entry: BookingEntry, account_name: str) -> str:
    """A voucher has the year in its heading, and the account's name may already say the line."""
    text = entry.text.removesuffix(f" {entry.year}")
    whose, _, step = text.partition(": ")
    return step if step and account_name.endswith(f" {whose}") else text
