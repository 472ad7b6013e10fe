"""Sorts the rows of booked balances by company, year and account."""

from collections.abc import Sequence

from regengine.auditing.schedule import schedule_findings
from regengine.auditing.tally import Tally
from regengine.data.balances import BookedBalance
from regengine.errors import closest, refusal
from regengine.ledger.balances import Key
from regengine.ledger.books import Books, books_of, first_booked_years, with_openings_as_closings
from regengine.ledger.inference.trial import BookedYear
from regengine.ledger.matching import BalanceMatcher
from regengine.words import listed, quoted


def books_by_company(rows: Sequence[BookedBalance], tally: Tally) -> dict[str, Books]:
    """Returns each company's books. Raises InputError for rows that cannot be understood.

    A balance for which the law has no account is no such row, but a finding for the tally.
    """
    case = tally.case
    matcher = BalanceMatcher(case.rules, case.companies, is_selection=bool(case.options.company))
    known_rows: dict[str, list[BookedBalance]] = {}
    years: dict[str, set[int]] = {}
    given = matcher.completed(rows)
    for row in with_openings_as_closings(given):
        if row.year is None:
            hint = "add a 'year' column"
            raise refusal(
                "the balances have no year", row.place.source, hint, code="missing_column"
            )
        years.setdefault(row.company, set()).add(row.year)
        key = (row.account, row.segment)
        segments = matcher.segments(row.company, row.account)
        is_at_wrong_level = not row.segment or segments == [""]
        if row.segment in segments:
            known_rows.setdefault(row.company, []).append(row)
        elif row.account in case.rules.accounts and is_at_wrong_level:
            matcher.check_account(row.company, key, row.place, is_zero=False)
        elif abs(row.amount) > tally.tolerance and tally.is_audited(row.year):
            message = _no_such_account_message(row, matcher)
            tally.note_not_allowed(row.company, row.year, key, row.amount, message)
    books = {}
    for company, booked_years in years.items():
        without_rows = {year: BookedYear(year, {}, {}) for year in booked_years}
        books[company] = without_rows | books_of(known_rows.get(company, []), matcher)
    matcher.problems.raise_any()
    tally.empty_openings = _empty_openings(given)
    for finding in schedule_findings(given, tally.tolerance):
        if tally.is_audited(finding.year):
            tally.findings.append(finding)
    return books


def _empty_openings(rows: Sequence[BookedBalance]) -> set[tuple[str, Key]]:
    """The accounts with an empty opening in a company's first year, where others have one."""
    first_years = first_booked_years(rows)
    first_rows = [row for row in rows if row.year == first_years.get(row.company)]
    given, empty = set(), set()
    for row in first_rows:
        if row.opening is None:
            empty.add((row.company, (row.account, row.segment)))
        else:
            given.add((row.company, (row.account, row.segment)))
    with_schedule = {company for company, _ in given}
    return {(company, key) for company, key in empty - given if company in with_schedule}


def _no_such_account_message(row: BookedBalance, matcher: BalanceMatcher) -> str:
    rules = matcher.rules
    if row.account in rules.accounts:
        name = row.segment
        known = matcher.segments(row.company, row.account)
    else:
        name = row.account
        known = list(rules.accounts)
    message = f"{rules.id} allows no reserve for {quoted(name)}"
    similar = closest(name, known)
    if similar:
        return f"{message}; did you mean '{similar}'?"
    return f"{message}; it has {listed(known) or 'none'}."
