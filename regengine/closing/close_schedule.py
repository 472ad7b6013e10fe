"""The schedule for the notes to the accounts: how each reserve moved, beside the year before."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from regengine.closing.entries import ADDITION, RELEASE, Booking
from regengine.formula.numbers import NIL
from regengine.formula.units import Level
from regengine.ledger.case import Case
from regengine.ledger.records import Balance


@dataclass(frozen=True, slots=True)
class ScheduleRow:
    """One reserve over all its lines, or with an empty `account` the company's total.

    `additions` and `releases` pass through the result, and `transfers` do not. Of the year before,
    what the opening balances do not show is null. A row that is not `is_complete` lacks a line.
    """

    company: str
    year: int
    account: str
    opening: Decimal | None
    additions: Decimal | None
    releases: Decimal | None
    transfers: Decimal | None
    closing: Decimal
    part_of: str
    is_complete: bool


def schedule_of(
    case: Case, balances: Sequence[Balance], bookings: Sequence[Booking], is_complete: bool
) -> list[ScheduleRow]:
    """Returns one company's rows: each reserve, the total, and the total of the year before."""
    if not balances:
        return []
    rows = []
    for account in dict.fromkeys(balance.account for balance in balances):
        own = [balance for balance in balances if balance.account == account]
        booked = [booking for booking in bookings if booking.posting.account == account]
        rows.append(_row(case, account, own, booked, is_complete))
    counted = [balance for balance in balances if not balance.part_of]
    if counted:
        rows.append(_row(case, "", counted, bookings, is_complete))
        rows += _year_before(case, counted[0].company, counted[0].year - 1)
    return rows


def _row(
    case: Case,
    account: str,
    balances: Sequence[Balance],
    bookings: Sequence[Booking],
    is_complete: bool,
) -> ScheduleRow:
    first = balances[0]
    opening = sum((each.opening for each in balances), NIL)
    closing = sum((each.closing for each in balances), NIL)
    additions = releases = case.rules.rounding.apply(NIL)
    if first.part_of:  # it has no entries
        additions += sum(each.additions for each in balances)
        releases += sum(each.releases for each in balances)
    for booking in bookings:
        if booking.kind == ADDITION:
            additions += booking.posting.amount
        elif booking.kind == RELEASE:
            releases -= booking.posting.amount
    return ScheduleRow(
        company=first.company,
        year=first.year,
        account=account,
        opening=opening,
        additions=additions,
        releases=releases,
        transfers=closing - opening - additions + releases,
        closing=closing,
        part_of=first.part_of,
        is_complete=is_complete,
    )


def _year_before(case: Case, company: str, year: int) -> list[ScheduleRow]:
    """Its figures are those of the books. None is computed, since the books may differ."""
    assert case.opening
    position = case.opening.positions.get(company)
    if position is None:
        return []
    accounts, rounded = case.rules.accounts, case.rules.rounding.apply
    keys = [key for key in position.balances if accounts[key[0]].counts_in_total]
    closing = rounded(sum((position.balances[key].balance for key in keys), NIL))
    is_complete = not position.unknown
    books = case.opening.books.get(company, {})
    opening = additions = releases = transfers = None
    if is_complete and year in books and year - 1 in books:
        earlier = books[year - 1].balances
        if all(key in earlier or not position.balances[key].balance for key in keys):
            held = [each for key, each in earlier.items() if accounts[key[0]].counts_in_total]
            opening = rounded(sum((each.balance for each in held), NIL))
    if opening is not None and not _may_have_transfers(case, company, year):
        added = books[year].additions
        if all(key in added for key in keys):
            total = rounded(sum((added[key] for key in keys), NIL))
            if total >= 0 and opening + total >= closing:
                additions, releases, transfers = total, opening + total - closing, rounded(NIL)
    amounts = (opening, additions, releases, transfers, closing)
    return [ScheduleRow(company, year, "", *amounts, part_of="", is_complete=is_complete)]


def _may_have_transfers(case: Case, company: str, year: int) -> bool:
    """A table of balances counts a transfer among its additions, so they cannot be told apart."""
    for step in case.rules.steps:
        if step.to and step.to.counts_in_total and step.account.counts_in_total:
            return True
        for line in case.companies[company].within(Level.LINE):
            if (step.name, year) in line.partners:
                return True
    return False
