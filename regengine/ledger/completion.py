"""Gives a company's opening position the layers and memos that its balances do not show."""

from dataclasses import dataclass, replace
from decimal import Decimal

from regengine.ledger.balances import CarriedBalance, Key, State
from regengine.ledger.books import Books, books_of_accounts, default_tolerance
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.inference.accounts import GroupAccounts
from regengine.ledger.inference.elections import permitted_variants
from regengine.ledger.inference.opening import PossibleOpening, Unreachable
from regengine.ledger.inference.settling import possible_states
from regengine.ledger.inference.trial import BookedYear
from regengine.ledger.scope import Scope
from regengine.ledger.state import Position
from regengine.options.model import RunOptions
from regengine.rulefile.ruleset import RuleSet


@dataclass(frozen=True, slots=True)
class Completion:
    """A position in its likeliest whole state, with the memos and layers that were filled in."""

    position: Position
    filled_in: dict[Key, CarriedBalance]
    unreachable: list[Unreachable]


def completed(
    position: Position, books: Books, rules: RuleSet, company: Scope, options: RunOptions
) -> Completion:
    """Returns the position with what its balances do not show.

    Where other states are possible, the extreme ones become its alternatives. `books` are the
    years that the user gave, which may show more than the last of them alone. They are empty for a
    closing state, whose balances need no test.
    """
    tolerance = default_tolerance(options.opening_scale or Decimal(1))
    variants = permitted_variants(rules)
    filled_in: dict[Key, CarriedBalance] = {}
    alternatives: list[State] = list(position.alternatives)
    unreachable: list[Unreachable] = []
    for scope in company.groups:
        accounts = GroupAccounts(rules, scope)
        booked = {
            key: position.balances[key] for key in accounts.holders if key in position.balances
        }
        is_known = not any(key in position.unknown for key in accounts.holders)
        if not (booked and is_known and (books or accounts.lacks_detail(booked))):
            continue
        evaluators = [LedgerEvaluator(variant, options.as_of) for variant in variants]
        last = PossibleOpening(accounts, evaluators, position.year, booked, tolerance)
        # A run asks nothing of the past, so a reserve that was begun late or small is no fault.
        unreachable += [each for each in last.unreachable if each.fault != "too_low"]
        if not last.lacks_detail:
            continue
        own_books = books_of_accounts(books, accounts.holders)
        own_books.setdefault(position.year, BookedYear(position.year, booked, {}))
        likeliest, *others = possible_states(accounts, evaluators, own_books, last, tolerance)
        for key, carried in likeliest.items():
            if key not in booked or (carried.layers and not booked[key].layers):
                filled_in[key] = carried
        # Groups do not affect each other, so one alternative can hold a state of each.
        while len(alternatives) < len(others):
            alternatives.append({})
        for number, state in enumerate(others):
            differing = {key: state[key] for key in state if state[key] != likeliest.get(key)}
            alternatives[number] = {**alternatives[number], **differing}
    balances = {**position.balances, **filled_in}
    whole = replace(position, balances=balances, alternatives=tuple(alternatives))
    return Completion(whole, filled_in, unreachable)
