"""Keeps the number of possibilities small, without ever losing one that is lawful."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal

from regengine.ledger.inference.accounts import GroupAccounts, Possibility
from regengine.ledger.inference.opening import extreme_memos

_MOST_AGES_APART = 12


def merged(possibilities: Iterable[Possibility], accounts: GroupAccounts) -> list[Possibility]:
    """Returns the possibilities in their order, without those that others already cover."""
    by_balances: dict[tuple[object, ...], list[Possibility]] = {}
    for possibility in possibilities:
        due = [(key, *each.layers.items()) for key, each in possibility.instalments.items()]
        alike = by_balances.setdefault((*sorted(possibility.balances.items()), *sorted(due)), [])
        _add_to(alike, possibility)
    found = [possibility for alike in by_balances.values() for possibility in alike]
    return _with_extreme_memos(found, accounts) if accounts.money_memos else found


def _add_to(alike: list[Possibility], new: Possibility) -> None:
    """Adds to possibilities with the same balances. If they are many, the last is widened."""
    for index, known in enumerate(alike):
        is_last_place = index + 1 == _MOST_AGES_APART
        if is_last_place or _includes(known, new) or _includes(new, known):
            ages = {key: own.widened_by(new.ages[key]) for key, own in known.ages.items()}
            alike[index] = replace(known, ages=ages, origins=known.origins | new.origins)
            return
    alike.append(new)


def _includes(wide: Possibility, narrow: Possibility) -> bool:
    return all(ages.includes(narrow.ages[key]) for key, ages in wide.ages.items())


def _with_extreme_memos(found: list[Possibility], accounts: GroupAccounts) -> list[Possibility]:
    """Of those that differ only in an amount on a memo, the least and the most stand for all."""
    groups: dict[tuple[object, ...], list[Possibility]] = {}
    for possibility in found:
        reserves = tuple(possibility.balances.get(key) for key in accounts.reserves)
        groups.setdefault((reserves, possibility.origins), []).append(possibility)
    kept = []
    for group in groups.values():
        extremes = extreme_memos([_memos(each, accounts) for each in group], accounts)
        kept += [each for each in group if _memos(each, accounts) in extremes]
    return kept


def _memos(possibility: Possibility, accounts: GroupAccounts) -> dict[tuple[str, str], Decimal]:
    return {key: possibility.balances[key] for key in accounts.memos if key in possibility.balances}
