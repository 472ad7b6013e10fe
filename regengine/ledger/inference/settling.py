"""Completes opening balances that lack their layers or memos, so that a run can start from them."""

from collections.abc import Mapping
from decimal import Decimal

from regengine.ledger.balances import CarriedBalance, Key, State
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.inference.accounts import GroupAccounts, Possibility, lacks_layers
from regengine.ledger.inference.ages import Span
from regengine.ledger.inference.history import BookedHistory
from regengine.ledger.inference.opening import PossibleOpening
from regengine.ledger.inference.trial import BookedYear
from regengine.ledger.name_evaluator import NotComputableError


def possible_states(
    accounts: GroupAccounts,
    evaluators: list[LedgerEvaluator],
    books: Mapping[int, BookedYear],
    last: PossibleOpening,
    tolerance: Decimal,
) -> list[State]:
    """Returns whole states behind a group's balances of a year: the likeliest, then the extremes.

    `books` has that year, and any earlier ones that the user gave. `last` opens from that year.
    """
    first = year = last.year
    while first - 1 in books:
        first -= 1

    def opened_in(start: int) -> BookedHistory:
        opening = last
        if start < year:
            opening = PossibleOpening(accounts, evaluators, start, books[start].balances, tolerance)
        return BookedHistory(accounts, evaluators, tolerance, opening, in_any_order=True)

    history = opened_in(first)
    for later in range(first + 1, year + 1):
        try:
            history.follow(books[later])
        except NotComputableError:
            history = opened_in(later)
    states = []
    if history.opening and history.opening.year == year:
        states.append(history.opening.likeliest())
    for possibility in history.possibilities:
        states += _extreme_states(possibility)
    distinct: list[State] = []
    for state in states:
        as_booked = _as_booked(state, books[year].balances, accounts)
        if as_booked not in distinct:
            distinct.append(as_booked)
    return distinct


def _extreme_states(possibility: Possibility) -> list[State]:
    """The youngest and the oldest layers, and those that give one year as much or as little.

    A balance that is released late also takes up room for longest, so the youngest and the oldest
    layers alone do not bound a run of several years.
    """
    youngest = possibility.youngest()
    states: list[State] = [youngest, possibility.oldest()]
    for key, ages in possibility.ages.items():
        balance = possibility.balances[key]
        for year in ages.years:
            least, most = ages.older_part(balance, year)
            if least < most:
                late = ages.with_older_part(balance, year, Span(most, most)).youngest(balance)
                early = ages.with_older_part(balance, year, Span(least, least)).oldest(balance)
                states += [youngest | {key: late}, youngest | {key: early}]
    return states


def _as_booked(state: State, booked: State, accounts: GroupAccounts) -> dict[Key, CarriedBalance]:
    """All that the books show, with only the memos and the layers that they lack from `state`."""
    completed = {key: state[key] for key in accounts.memos if key in state}
    for key, carried in booked.items():
        is_inferred = key in accounts.layered and lacks_layers(carried)
        completed[key] = state[key] if is_inferred else carried
    return completed
