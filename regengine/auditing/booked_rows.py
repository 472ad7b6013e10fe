"""Sorts the rows of booked balances by company, year and account."""

from collections.abc import Sequence

from regengine.auditing.tally import Tally
from regengine.data.balances import BookedBalance
from regengine.errors import closest, refusal
from regengine.ledger.balances import CarriedBalance, Key
from regengine.ledger.matching import BalanceMatcher
from regengine.words import listed, quoted

Books = dict[int, dict[Key, CarriedBalance]]  # what one company booked, by year


def books_by_company(rows: Sequence[BookedBalance], tally: Tally) -> dict[str, Books]:
    """Returns each company's books. Raises InputError for rows that cannot be understood.

    A balance for which the law has no account is no such row, but a finding for the tally.
    """
    case = tally.case
    matcher = BalanceMatcher(case.rules, case.companies, is_selection=bool(case.options.company))
    books: dict[str, Books] = {}
    for row in matcher.completed(rows):
        if row.year is None:
            hint = "add a 'year' column"
            raise refusal(
                "the balances have no year", row.place.source, hint, code="missing_column"
            )
        balances = books.setdefault(row.company, {}).setdefault(row.year, {})
        key = (row.account, row.segment)
        segments = matcher.segments(row.company, row.account)
        is_at_wrong_level = not row.segment or segments == [""]
        if row.segment in segments:
            _add_row(row, balances, matcher)
        elif row.account in case.rules.accounts and is_at_wrong_level:
            matcher.check_account(row.company, key, row.place, is_zero=False)
        elif abs(row.amount) > tally.tolerance and tally.is_audited(row.year):
            message = _no_such_account_message(row, matcher)
            tally.note_not_allowed(row.company, row.year, key, row.amount, message)
    matcher.problems.raise_any()
    return books


def _add_row(
    row: BookedBalance, balances: dict[Key, CarriedBalance], matcher: BalanceMatcher
) -> None:
    """Adds a whole balance, or one layer of it, to the balances of its year."""
    key = (row.account, row.segment)
    earlier = balances.get(key, CarriedBalance())
    is_further_layer = row.layer and earlier.layers
    if key in balances and not is_further_layer:
        matcher.note_given_twice(row.place)
    amount = matcher.rounded(row.account, row.amount)
    layers = {**earlier.layers, row.layer: amount} if row.layer else {}
    balances[key] = CarriedBalance(earlier.balance + amount, layers)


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
