"""Reserves that pass between lines at the start of a year: split, merged or handed over.

Every layer and every instalment passes in the same proportion, and keeps its year.
"""

from decimal import Decimal

from regengine.formula.decimals import UndefinedError
from regengine.formula.functions import OPERATORS
from regengine.formula.units import MONEY, Level
from regengine.ledger.decisions import Decision, Movement, Transfer, is_nil
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.scope import Scope
from regengine.rulefile.ruleset import Account, Step


def run_transfers(
    evaluator: LedgerEvaluator, step: Step, group: Scope
) -> tuple[list[Decision], list[Movement]]:
    """Makes the transfers of a step that the table names for this year, and returns them.

    Each has a decision for the line that gives, and one for the line that receives.
    """
    key = (step.name, evaluator.year)
    lines = evaluator.members(group, Level.LINE, evaluator.year)
    partners = {line: line.partners[key] for line in lines if key in line.partners}
    if not partners:
        return [], []
    assert step.partner
    evaluator.used.update([step, step.partner])
    find_amounts = _splits if step.action == "split_by" else _hand_overs
    decisions = []
    movements = []
    for transfer, amount in find_amounts(evaluator, step, partners):
        ends = [line for line in (transfer.giver, transfer.receiver) if line]
        limits = ((step.limits[0], amount),)
        pair = [
            Decision(step, line, limits, amount, amount, amount, transfer=transfer) for line in ends
        ]
        decisions += pair
        if not is_nil(amount):
            movements += _post(evaluator, pair, amount)
    for running_balance in evaluator.balances.values():
        running_balance.start = running_balance.balance
    evaluator.openings_moved()
    return decisions, movements


def _splits(
    evaluator: LedgerEvaluator, step: Step, parents: dict[Scope, Scope | None]
) -> list[tuple[Transfer, Decimal]]:
    """The old line keeps the share of its own weight, and each new line gets that of its weight."""
    found = []
    for parent in dict.fromkeys(parents.values()):
        assert parent
        lines = [parent, *(line for line in parents if parents[line] is parent)]
        opening = _opening(evaluator, step.account, parent)
        formula = step.limits[0].amount
        weights = {line: evaluator.amount(formula, line, evaluator.year) for line in lines}
        try:
            shares = evaluator.share(opening, list(weights.values()))
        except UndefinedError as error:
            reason = f"{error} in {formula.owner}: {formula}"
            raise NotComputableError(reason, parent, evaluator.year) from None
        for line, share in zip(lines[1:], shares[1:], strict=True):
            found.append((Transfer(parent, line, opening, weights), share))
    return found


def _hand_overs(
    evaluator: LedgerEvaluator, step: Step, receivers: dict[Scope, Scope | None]
) -> list[tuple[Transfer, Decimal]]:
    found = []
    formula = step.limits[0].amount
    for giver, receiver in receivers.items():
        share = evaluator.amount(formula, giver, evaluator.year)
        if isinstance(share, Decimal) and not 0 <= share <= 1:
            reason = f"a share must be from 0 to 100% in {formula.owner}: {formula}"
            raise NotComputableError(reason, giver, evaluator.year)
        opening = _opening(evaluator, step.account, giver)
        amount = evaluator.rounded(share * opening, MONEY)
        found.append((Transfer(giver, receiver, opening, {}), amount))
    return found


def _opening(evaluator: LedgerEvaluator, account: Account, line: Scope) -> Decimal:
    if (account.name, line) not in evaluator.balances:
        reason = "a line of a transfer keeps no reserve in that year"
        raise NotComputableError(reason, line, evaluator.year)
    return evaluator.balances[account.name, line].balance


def _post(evaluator: LedgerEvaluator, pair: list[Decision], amount: Decimal) -> list[Movement]:
    """Moves the amount, and the same share of what is scheduled for release."""
    reserve = pair[0].step.account
    openings = [_opening(evaluator, reserve, decision.scope) for decision in pair]
    amounts = {reserve: amount}
    for account in evaluator.rules.accounts.values():
        if account.schedule_of == reserve.name:
            scheduled = evaluator.balances[account.name, pair[0].scope].balance
            divisor = evaluator.greatest(openings[0], evaluator.rules.rounding.step)
            share = evaluator.apply(OPERATORS["/"], [scheduled * amount, divisor])
            amounts[account] = evaluator.rounded(share, MONEY)
    movements = []
    for account, moved in amounts.items():
        if not is_nil(moved):
            movements += _move(evaluator, account, pair, moved)
    for decision, sign in zip(pair, (-1, 1), strict=False):
        key = (decision.step.name, decision.scope)
        evaluator.posted[key] = evaluator.posted.get(key, Decimal(0)) + sign * amount
    return movements


def _move(
    evaluator: LedgerEvaluator, account: Account, pair: list[Decision], amount: Decimal
) -> list[Movement]:
    giving, *receiving = pair
    source = evaluator.balances[account.name, giving.scope]
    layers = source.held_layers()
    parts = {}
    if layers:
        shares = evaluator.share(amount, list(layers.values()))
        parts = {year: part for year, part in zip(layers, shares, strict=True) if not is_nil(part)}
    source.release_layers(amount, parts)
    taken = {year: -part for year, part in parts.items()}
    movements = [Movement(giving, account, giving.scope, -amount, source.balance, taken)]
    for decision in receiving:
        target = evaluator.balances[account.name, decision.scope]
        target.add_layers(amount, parts)
        movements.append(Movement(decision, account, decision.scope, amount, target.balance, parts))
    return movements
