"""The close of one year, from booked balances: its movements, its entries and its schedule."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal, localcontext
from typing import Any

from regengine.closing.close_schedule import ScheduleRow, schedule_of
from regengine.closing.entries import BookingEntry, Voucher, bookings_of, entry_of, voucher_of
from regengine.closing.ledger_accounts import ChartOfAccounts
from regengine.data.profile import BookingAccounts
from regengine.errors import Notice
from regengine.export import frame_of
from regengine.formula.context import computes_later
from regengine.formula.numbers import EXACT, NIL
from regengine.language import Language
from regengine.ledger.case import Case
from regengine.ledger.records import Assumption, Balance, BalanceRange, Breach, NotComputed, Posting
from regengine.ledger.run import Run, run_case
from regengine.ledger.state import ClosingState
from regengine.ledger.totals import total_maximum, year_total
from regengine.ledger.walk import keys_of


@dataclass(frozen=True, slots=True)
class AccountYear:
    """A balance with the postings that lead to it, and their sum."""

    balance: Balance
    postings: Sequence[Posting]
    change: Decimal


@dataclass(frozen=True, slots=True)
class OpenAccount:
    """A reserve whose year could not be computed. Its opening is None where that is not known."""

    account: str
    segment: str
    opening: Decimal | None


@dataclass(frozen=True, slots=True)
class CompanyClose:
    """One company's year. Unless it `is_complete`, its sums leave out what was not computed."""

    company: str
    accounts: Sequence[AccountYear]
    left_open: Sequence[OpenAccount]
    opening: Decimal
    change: Decimal
    closing: Decimal
    maximum: Decimal | None
    effect_on_result: Decimal  # releases less additions, without transfers
    voucher: Voucher
    schedule: Sequence[ScheduleRow]
    is_complete: bool


@computes_later
@dataclass(frozen=True)
class Close:
    """The result of `close`. A line in `not_computed` has no balance and no entries.

    `language` is that of the names and texts in `entries`. `schedule` is for the notes.
    """

    rule_set: str
    year: int
    language: str
    balances: Sequence[Balance]
    entries: Sequence[BookingEntry]
    schedule: Sequence[ScheduleRow]
    journal: Sequence[Posting]
    findings: Sequence[Breach]
    not_computed: Sequence[NotComputed]
    assumptions: Sequence[Assumption]
    notices: Sequence[Notice]
    ranges: Sequence[BalanceRange]
    _run: Run = field(repr=False, compare=False)
    _companies: Sequence[CompanyClose] = field(repr=False, compare=False)

    @property
    def ok(self) -> bool:
        """Whether everything was computed, with no finding."""
        return self._run.ok

    @property
    def run(self) -> Run:
        """The run of this one year."""
        return self._run

    @property
    def closing(self) -> ClosingState:
        """The state to open next year with."""
        return self._run.closing

    @property
    def companies(self) -> Sequence[CompanyClose]:
        """Each company's accounts, sums and compound entries."""
        return self._companies

    def to_frame(self, entries: bool = False, floats: bool = False) -> Any:
        """Returns the balances, or the entries, as a pandas frame.

        Amounts are Decimal, or with `floats` floats.
        """
        if entries:
            return frame_of(self.entries, BookingEntry, floats)
        return frame_of(self.balances, Balance, floats)


def close_case(case: Case, language: Language, accounts: Sequence[BookingAccounts]) -> Close:
    """Returns the close of a case of one year, with entries to the given booking accounts."""
    year = case.options.from_year
    assert year
    chart = ChartOfAccounts(case.rules, language, accounts)
    run = run_case(case)
    notices = [each for each in run.notices if _bears_on_a_close(each, case)]
    run = replace(run, notices=(*notices, *_notices_of_names(case, chart)))
    balances, journal = _by_company(run.balances), _by_company(run.journal)
    incomplete = {gap.company for gap in run.not_computed}
    entries: list[BookingEntry] = []
    companies = []
    with localcontext(EXACT):
        for name in case.companies:
            if not case.years(name) and name not in incomplete:
                continue  # its rows begin in a later year
            bookings = list(bookings_of(case.rules, journal[name]))
            own = [entry_of(booking, chart) for booking in bookings]
            entries += own
            is_complete = name not in incomplete
            schedule = schedule_of(case, balances[name], bookings, is_complete)
            companies.append(
                _company(case, run, name, balances[name], journal[name], own, schedule)
            )
    return Close(
        rule_set=run.rule_set,
        year=year,
        language=language.code,
        balances=run.balances,
        entries=tuple(entries),
        schedule=tuple(row for company in companies for row in company.schedule),
        journal=run.journal,
        findings=run.findings,
        not_computed=run.not_computed,
        assumptions=run.assumptions,
        notices=run.notices,
        ranges=run.ranges,
        _run=run,
        _companies=tuple(companies),
    )


def _bears_on_a_close(notice: Notice, case: Case) -> bool:
    """With gross expenses alone, only the technical result is unknown, and a close shows none."""
    return notice.code != "gross_and_net_expenses" or "expenses" in case.experience.columns


def _by_company(records: Sequence[Any]) -> Mapping[str, list[Any]]:
    groups = defaultdict(list)
    for record in records:
        groups[record.company].append(record)
    return groups


def _notices_of_names(case: Case, chart: ChartOfAccounts) -> list[Notice]:
    segments: dict[str, None] = {}
    for company in case.companies.values():
        for _, segment in keys_of(case.rules, company):
            segments[segment] = None
    if case.options.company:  # the profile may also name the lines of the other companies
        for other in case.experience.companies.values():
            segments.update(dict.fromkeys(other.lines))
    return chart.notices(case.experience.companies, segments, str(case.options.profile))


def _company(
    case: Case,
    run: Run,
    name: str,
    balances: Sequence[Balance],
    journal: Sequence[Posting],
    entries: Sequence[BookingEntry],
    schedule: Sequence[ScheduleRow],
) -> CompanyClose:
    postings = defaultdict(list)
    for posting in journal:
        postings[posting.account, posting.segment].append(posting)
    accounts = [
        AccountYear(each, postings[each.account, each.segment], each.closing - each.opening)
        for each in balances
    ]
    zero = case.rules.rounding.apply(NIL)
    effect = zero
    for row in schedule:
        if not row.account and row.year == case.options.from_year:
            effect += (row.releases or NIL) - (row.additions or NIL)
    total = year_total(balances)
    failed = {gap.segment for gap in run.not_computed if gap.company == name}
    return CompanyClose(
        company=name,
        accounts=accounts,
        left_open=_left_open(case, name, failed),
        opening=zero + total.opening,
        change=zero + total.closing - total.opening,
        closing=zero + total.closing,
        maximum=total_maximum(case.rules, balances),
        effect_on_result=effect,
        voucher=voucher_of(entries),
        schedule=schedule,
        is_complete=not failed,
    )


def _left_open(case: Case, company: str, failed: set[str]) -> list[OpenAccount]:
    """Returns the reserves of the groups that failed, or all if the company has no rows."""
    assert case.opening
    position = case.opening.positions.get(company)
    booked = {}
    if position and position.year + 1 == case.options.from_year:
        booked = dict(position.balances)
    accounts = []
    for group in case.companies[company].groups:
        if group.segment not in failed and (case.years(company) or not failed):
            continue
        for key in keys_of(case.rules, group):
            if case.rules.accounts[key[0]].counts_in_total:
                opening = case.rules.rounding.apply(booked[key].balance) if key in booked else None
                accounts.append(OpenAccount(*key, opening))
    return accounts
