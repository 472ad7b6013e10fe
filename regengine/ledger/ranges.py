"""How far a run's balances could differ, where its opening leaves layers or memos open."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from regengine.errors import Notice
from regengine.ledger.balances import Key, State
from regengine.ledger.case import Case
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.records import BalanceRange
from regengine.ledger.state import Position
from regengine.ledger.walk import Walk, keys_of
from regengine.words import listed, year_spans

_Closings = dict[tuple[int, Key], Decimal]


@dataclass(frozen=True, slots=True)
class Spread:
    """One company's balances that depend on what is open, and the other states it may end in."""

    ranges: Sequence[BalanceRange] = ()
    alternatives: tuple[State, ...] = ()


def spread_of(case: Case, company: str) -> Spread:
    """Returns what follows from running each alternative to the company's opening."""
    position = case.opening.positions.get(company) if case.opening else None
    if position is None or not position.alternatives:
        return Spread()
    evaluator = LedgerEvaluator(case.rules, case.options.as_of)
    open_keys = {key for alternative in position.alternatives for key in alternative}
    shown, last_state = _run_from(case, company, position, open_keys, evaluator)
    lowest, highest = dict(shown), dict(shown)
    alternatives: list[State] = []
    for alternative in position.alternatives:
        other = replace(position, balances={**position.balances, **alternative})
        closings, state = _run_from(case, company, other, set(alternative), evaluator)
        for where in closings.keys() & shown.keys():
            lowest[where] = min(lowest[where], closings[where])
            highest[where] = max(highest[where], closings[where])
        differing = {key: state[key] for key in last_state if key in state}
        differing = {key: each for key, each in differing.items() if each != last_state[key]}
        if differing and differing not in alternatives:
            alternatives.append(differing)
    ranges = [
        BalanceRange(company, year, *key, closing, lowest[year, key], highest[year, key])
        for (year, key), closing in sorted(shown.items())
        if lowest[year, key] < highest[year, key]
    ]
    return Spread(ranges, tuple(alternatives))


def _run_from(
    case: Case, company: str, position: Position, keys: set[Key], evaluator: LedgerEvaluator
) -> tuple[_Closings, State]:
    """The reserves by year and the last state, of the groups that have any of these accounts."""
    assert case.opening
    opening = replace(case.opening, positions={company: position})
    walk = Walk(replace(case, opening=opening), company, evaluator)
    walk.groups = [group for group in walk.groups if keys & set(keys_of(case.rules, group.scope))]
    closings = {}
    for closed in walk:
        for key, carried in closed.state().items():
            if not case.rules.accounts[key[0]].is_memo:
                closings[closed.year, key] = case.rules.rounding.apply(carried.balance)
    return closings, {key: each for group in walk.groups for key, each in group.state.items()}


def range_notices(case: Case, ranges: Sequence[BalanceRange]) -> Iterator[Notice]:
    """Yields a notice for each account that has ranges, with the last and the widest of them."""
    by_account: dict[tuple[str, str, str], list[BalanceRange]] = {}
    for each in ranges:
        by_account.setdefault((each.company, each.account, each.segment), []).append(each)
    for (company, account, segment), own in by_account.items():
        assert case.opening
        whose = listed(filter(None, [company if len(case.companies) > 1 else "", account, segment]))
        widest = max(reversed(own), key=lambda each: each.highest - each.lowest)
        figures = [
            f"{each.year} is shown as {each.closing:,f}, but may lie between {each.lowest:,f} and"
            f" {each.highest:,f}"
            for each in dict.fromkeys([widest, own[-1]])
        ]
        unknown, remedy = _what_is_open(case, company, (account, segment))
        years = year_spans(each.year for each in own)
        text = (
            f"{whose}: the opening does not show {unknown}, and the table's earlier years do not"
            f" settle that. Under {case.law} it affects {years}. The closing balance of"
            f" {'; that of '.join(figures)}. To settle it, add {remedy} to the opening balances."
        )
        place = case.opening.source
        yield Notice(text, code="opening_not_settled", place=place, option="opening")


def _what_is_open(case: Case, company: str, key: Key) -> tuple[str, str]:
    """What the account's group may have had otherwise, and what in a table would say so."""
    assert case.opening
    rules, alternatives = case.rules, case.opening.positions[company].alternatives
    groups = [keys_of(rules, scope) for scope in case.companies[company].groups]
    own_keys = next(keys for keys in groups if key in keys)
    unknown, remedies = [], []
    if any(rules.accounts[name].is_layered for name, _ in own_keys):
        unknown.append("in which years the balance was added")
        remedies.append("a column 'layer'")
    memos = [each for each in own_keys if rules.accounts[each[0]].is_memo]
    open_memos = [each for each in memos if any(each in other for other in alternatives)]
    for name in dict.fromkeys(name for name, _ in open_memos or memos):
        if rules.accounts[name].schedule_of:
            unknown.append("which instalments are still to be released")
            remedies.append(
                f"a row with '{name}' as its 'account' for each instalment, with the year in which"
                " it is due as its 'layer', or one such row of 0"
            )
            continue
        unknown.append(f"the memo '{name}'")
        remedies.append(
            f"a row with '{name}' as its 'account' and the memo's value as its 'closing'"
        )
    return " or ".join(unknown), " and ".join(remedies)
