"""Rows of booked balances, sorted into years."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal

from regengine.data.balances import BookedBalance
from regengine.formula.numbers import NIL
from regengine.ledger.balances import CarriedBalance, Key
from regengine.ledger.inference.trial import BookedYear
from regengine.ledger.matching import BalanceMatcher

Books = dict[int, BookedYear]  # what one company booked


def default_tolerance(scale: Decimal) -> Decimal:
    """Returns by how much books of that scale may differ from the law and still count as equal."""
    # Rounded books err in their opening as well as in their closing.
    return 2 * scale if scale > 1 else Decimal("1.00")


def first_booked_years(rows: Iterable[BookedBalance]) -> dict[str, int]:
    """Returns the earliest year of each company's rows."""
    first_years: dict[str, int] = {}
    for row in rows:
        if row.year:
            first_years[row.company] = min(row.year, first_years.get(row.company, row.year))
    return first_years


def with_openings_as_closings(rows: Sequence[BookedBalance]) -> list[BookedBalance]:
    """Returns the rows, and each opening as the closing of the year before where that has no row.

    An opening of zero after a company's first year is that of an account which had not begun.
    """
    closed = {(row.company, row.account, row.segment, row.year) for row in rows}
    first_years = first_booked_years(rows)
    openings: dict[tuple[str, str, str, int], list[BookedBalance]] = {}
    for row in rows:
        if row.opening is None or row.year is None:
            continue
        year = row.year - 1
        key = (row.company, row.account, row.segment, year)
        if key not in closed and (row.opening or row.year == first_years[row.company]):
            opening = BookedBalance(
                row.company, year, row.account, row.segment, row.layer, row.opening, row.place
            )
            openings.setdefault(key, []).append(opening)
    added = []
    for parts in openings.values():
        added += [part for part in parts if part.amount] or [replace(parts[0], layer=None)]
    return [*added, *rows]


def books_of(rows: Iterable[BookedBalance], matcher: BalanceMatcher) -> Books:
    """Returns one company's books from rows that each have a year and a known account."""
    balances: dict[int, dict[Key, CarriedBalance]] = {}
    additions: dict[int, dict[Key, Decimal]] = {}
    for row in rows:
        assert row.year is not None
        key = (row.account, row.segment)
        of_year = balances.setdefault(row.year, {})
        earlier = of_year.get(key, CarriedBalance())
        is_further_layer = row.layer and earlier.layers
        if key in of_year and not is_further_layer:
            matcher.note_given_twice(row.place)
        if matcher.rules.accounts[row.account].schedule_of:
            if row.amount and not row.layer:
                matcher.note_undated_instalment(row.account, row.place)
        elif row.layer and row.layer > row.year and row.amount:
            matcher.note_bad_layer(row.account, row.year, row.place)
        amount = matcher.rounded(row.account, row.amount)
        layers = {**earlier.layers, row.layer: amount} if row.layer else {}
        of_year[key] = CarriedBalance(earlier.balance + amount, layers)
        if row.additions is not None:
            added = additions.setdefault(row.year, {})
            added[key] = added.get(key, NIL) + row.additions
    return {year: BookedYear(year, balances[year], additions.get(year, {})) for year in balances}


def books_of_accounts(books: Books, keys: Iterable[Key]) -> Books:
    """Returns the books of these accounts alone, without the years in which none has a row."""
    keys, selected = list(keys), {}
    for year, booked in books.items():
        balances = {key: booked.balances[key] for key in keys if key in booked.balances}
        additions = {key: booked.additions[key] for key in keys if key in booked.additions}
        if balances:
            selected[year] = BookedYear(year, balances, additions)
    return selected
