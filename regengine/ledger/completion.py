"""Gives a company's opening position the layers and memos that its balances do not show."""

from dataclasses import replace
from decimal import Decimal

from regengine.ledger.balances import CarriedBalance, Key, State
from regengine.ledger.books import Books, books_of_accounts, default_tolerance
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.inference.accounts import GroupAccounts
from regengine.ledger.inference.elections import permitted_variants
from regengine.ledger.inference.settling import possible_states
from regengine.ledger.inference.trial import BookedYear
from regengine.ledger.scope import Scope
from regengine.ledger.state import Position
from regengine.options.model import RunOptions
from regengine.rulefile.ruleset import RuleSet


def completed(
    position: Position, books: Books, rules: RuleSet, company: Scope, options: RunOptions
) -> tuple[Position, dict[Key, CarriedBalance]]:
    """Returns the position in its likeliest whole state, and the balances that were filled in.

    Where other states are possible, the extreme ones become its alternatives. `books` are the
    years that the user gave, which may show more than the last of them alone.
    """
    tolerance = default_tolerance(options.opening_scale or Decimal(1))
    variants = permitted_variants(rules, options.set)
    filled_in: dict[Key, CarriedBalance] = {}
    alternatives: list[State] = list(position.alternatives)
    for scope in company.within(rules.grouping_level):
        accounts = GroupAccounts(rules, scope)
        booked = {
            key: position.balances[key] for key in accounts.holders if key in position.balances
        }
        is_known = not any(key in position.unknown for key in accounts.holders)
        if not (booked and is_known and accounts.lacks_detail(booked)):
            continue
        own_books = books_of_accounts(books, accounts.holders)
        own_books.setdefault(position.year, BookedYear(position.year, booked, {}))
        evaluators = [LedgerEvaluator(variant, options.as_of) for variant in variants]
        likeliest, *others = possible_states(
            accounts, evaluators, own_books, position.year, tolerance
        )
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
    return replace(position, balances=balances, alternatives=tuple(alternatives)), filled_in
