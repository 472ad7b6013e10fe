"""One step of a rule set: what it decides for a line, class or company, and what that posts."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from regengine.formula.numbers import NIL
from regengine.formula.units import Value
from regengine.ledger.decisions import Decision, Movement, is_nil
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.schedules import instalments_of, post_instalments, shorten_schedules
from regengine.ledger.scope import Scope
from regengine.rulefile.ruleset import Account, Limit, Step

# Takes the most that a step may post, and returns what the company chose. None is no choice.
Elect = Callable[[LedgerEvaluator, Step, Scope, Decimal], Decimal | None]


def elected_in_table(
    evaluator: LedgerEvaluator, step: Step, scope: Scope, most: Decimal
) -> Decimal | None:
    """Returns the amount that the table elects for the step, or None if it elects none.

    A class's election is the total of those that its lines give.
    """
    entry = step.election
    assert entry
    year = evaluator.year
    amounts: list[Any] = []
    for member in evaluator.members(scope, entry.column.level, year):
        if evaluator.is_given(entry, member, year):
            amounts.append(evaluator.input(entry, member, year))
    if amounts:
        total: Decimal = sum(amounts, NIL)
        return total
    if not is_nil(most):
        evaluator.absent.add(entry.name)
    return None


def decide(evaluator: LedgerEvaluator, step: Step, scope: Scope, elect: Elect) -> Decision:
    """Returns what the step is to post for the scope. No account is changed yet."""
    # On vectors, a test that differs from path to path is neither True nor False.
    runs: Value = True
    if step.when:
        runs = evaluator.compute(step.when, scope, evaluator.year)
    if runs is False:
        return Decision(step, scope)
    looks_ahead: Value = False
    if step.next_year_if:
        looks_ahead = evaluator.compute_if(runs, step.next_year_if, scope, False)
    amounts, least = _limit_amounts(evaluator, step, scope, runs, looks_ahead)
    evaluator.used.add(step)
    evaluator.used.update(amounts)
    wanted, allowed = _wanted_and_allowed(evaluator, step, scope, least)
    amount = allowed
    elected = floor = instalments = None
    if step.at_least:
        floor = evaluator.amount_if(runs, step.at_least, scope, looks_ahead)
        floor = evaluator.greatest(evaluator.rounded(floor, step.account.unit), NIL)
        amount = floor = evaluator.least(allowed, floor)
    if step.election:
        elected = elect(evaluator, step, scope, allowed)
    if elected is not None:
        elected = evaluator.rounded(elected, step.account.unit)
        amount = evaluator.least(allowed, elected)
        if floor is not None:
            amount = evaluator.greatest(amount, floor)
    if step.schedule:
        instalments = instalments_of(evaluator, step, scope, runs, wanted)
        amount = instalments.due
    limits = [(limit, amounts[limit]) for limit in step.limits if limit in amounts]
    return Decision(
        step,
        scope,
        limits=tuple(limits),
        wanted=wanted,
        allowed=allowed,
        amount=evaluator.pick(runs, amount, NIL),
        elected=elected,
        floor=floor,
        looks_ahead=looks_ahead,
        instalments=instalments,
    )


def _limit_amounts(
    evaluator: LedgerEvaluator, step: Step, scope: Scope, runs: Value, looks_ahead: Value
) -> tuple[dict[Limit, Decimal], Decimal]:
    """Returns the amount of each limit that applies, and the least of them.

    Limits without a condition come first, so that the others have an amount to fall back on.
    """
    amounts = {}
    least = None
    for limit in step.limits:
        if limit.when is None:
            amount = evaluator.amount_if(runs, limit.amount, scope, looks_ahead)
            amounts[limit] = amount
            least = amount if least is None else evaluator.least(least, amount)
    assert least is not None  # a rule file does not load unless one limit always applies
    for limit in step.limits:
        if limit.when is None:
            continue
        applies = evaluator.compute_if(runs, limit.when, scope, False)
        if applies is False:
            continue
        guard = runs if applies is True else applies
        amount = evaluator.amount_if(guard, limit.amount, scope, looks_ahead)
        amounts[limit] = amount
        least = evaluator.pick(applies, evaluator.least(least, amount), least)
    return amounts, least


def _wanted_and_allowed(
    evaluator: LedgerEvaluator, step: Step, scope: Scope, least: Decimal
) -> tuple[Decimal, Decimal]:
    """Returns the posting that the least limit asks for, and as much of it as the account has."""
    account = step.account
    rounded = evaluator.rounded(least, account.unit)
    balance = evaluator.balances[account.name, scope.up[account.level]].balance
    if step.action == "set_to":
        change = rounded - balance
        return change, change
    wanted = evaluator.greatest(rounded, NIL)
    if step.action == "add":
        return wanted, wanted
    if account.is_memo:  # only a memo account can be below zero
        balance = evaluator.greatest(balance, NIL)
    return wanted, evaluator.least(wanted, balance)


def post(evaluator: LedgerEvaluator, decision: Decision) -> list[Movement]:
    """Posts a decision to the evaluator's accounts, and returns the movements that it makes."""
    step = decision.step
    amount = decision.amount
    if is_nil(amount) and decision.instalments is None:
        return []
    if step.action == "set_to":
        decrease = -amount
        added = evaluator.greatest(amount, NIL)
        released = evaluator.greatest(decrease, NIL)
        movements = _add(evaluator, decision, step.account, added)
        movements += _release(evaluator, decision, step.account, released)
    elif step.action == "add":
        movements = _add(evaluator, decision, step.account, amount)
    elif step.keeps_years:
        movements = _move_layers(evaluator, decision)
    else:
        movements = _release(evaluator, decision, step.account, amount)
        if step.to:
            movements += _add(evaluator, decision, step.to, amount)
    if decision.instalments:
        movements += post_instalments(evaluator, decision)
    if step.action != "add":
        movements += shorten_schedules(evaluator, decision)
    evaluator.posted[step.name, decision.scope] = amount
    evaluator.accounts_moved()
    return movements


def _move_layers(evaluator: LedgerEvaluator, decision: Decision) -> list[Movement]:
    """Moves the oldest layers to the other account, where they keep their years."""
    step, amount = decision.step, decision.amount
    assert step.to
    giver, receiver = (decision.scope.up[each.level] for each in (step.account, step.to))
    source = evaluator.balances[step.account.name, giver]
    target = evaluator.balances[step.to.name, receiver]
    parts = {}
    remaining = amount
    for year, layer in source.held_layers().items():
        part = evaluator.least(layer, remaining)
        if not is_nil(part):
            parts[year] = part
            remaining -= part
    source.release_layers(amount, parts)
    target.add_layers(amount, parts)
    taken = {year: -part for year, part in parts.items()}
    return [
        Movement(decision, step.account, giver, -amount, source.balance, taken),
        Movement(decision, step.to, receiver, amount, target.balance, parts),
    ]


def _add(
    evaluator: LedgerEvaluator, decision: Decision, account: Account, amount: Decimal
) -> list[Movement]:
    if is_nil(amount):
        return []
    holder = decision.scope.up[account.level]
    running_balance = evaluator.balances[account.name, holder]
    layers = running_balance.add(amount, evaluator.year)
    return [Movement(decision, account, holder, amount, running_balance.balance, layers)]


def _release(
    evaluator: LedgerEvaluator, decision: Decision, account: Account, amount: Decimal
) -> list[Movement]:
    if is_nil(amount):
        return []
    holder = decision.scope.up[account.level]
    running_balance = evaluator.balances[account.name, holder]
    layers = running_balance.release(amount)
    return [Movement(decision, account, holder, -amount, running_balance.balance, layers)]
