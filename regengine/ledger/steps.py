"""One step of a rule set: what it decides for a line, class or company, and what that posts."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from regengine.formula.numbers import NIL
from regengine.formula.units import Value
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.scope import Scope
from regengine.rulefile.ruleset import Account, Limit, Step

# Takes the most that a step may post, and returns what the company chose. None means all of it.
Elect = Callable[[LedgerEvaluator, Step, Scope, Decimal], Decimal | None]


class Decision(NamedTuple):
    """What one step did for one line, class or company, and why."""

    step: Step
    scope: Scope
    limits: tuple[tuple[Limit, Decimal], ...] = ()  # empty where its condition failed
    wanted: Decimal = NIL  # the least of the limits
    allowed: Decimal = NIL  # that, as far as the balance goes
    amount: Decimal = NIL  # as posted(step) gives it
    elected: Decimal | None = None

    @property
    def least(self) -> Limit | None:
        """The first limit with the smallest amount, or None if the step did not run."""
        if not self.limits:
            return None
        limit, _ = min(self.limits, key=lambda pair: pair[1])
        return limit

    @property
    def overruled_by(self) -> str:
        """What kept the amount below the least limit: 'election', 'balance' or nothing."""
        if self.amount < self.allowed:
            return "election"
        if self.allowed < self.wanted:
            return "balance"
        return ""

    @property
    def bound(self) -> str:
        """What settled the amount: the name of a limit, 'election' or 'balance'."""
        if overruled_by := self.overruled_by:
            return overruled_by
        least = self.least
        return least.name if least else ""

    @property
    def cite(self) -> str:
        """The article of the limit that settled the amount, or else that of the step."""
        least = self.least
        if least and least.cite and not self.overruled_by:
            return least.cite
        return self.step.cite


class Movement(NamedTuple):
    """What one decision added to one account, or released from it."""

    decision: Decision
    account: Account
    holder: Scope
    amount: Decimal  # additions are positive
    balance: Decimal  # after the movement
    layers: Mapping[int, Decimal]  # what it put into or took from each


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
    if not _is_nil(most):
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
    amounts, least = _limit_amounts(evaluator, step, scope, runs)
    evaluator.used.add(step)
    evaluator.used.update(amounts)
    wanted, allowed = _wanted_and_allowed(evaluator, step, scope, least)
    amount = allowed
    elected = None
    if step.election:
        elected = elect(evaluator, step, scope, allowed)
    if elected is not None:
        elected = evaluator.rounded(elected, step.account.unit)
        amount = evaluator.least(allowed, elected)
    limits = [(limit, amounts[limit]) for limit in step.limits if limit in amounts]
    return Decision(
        step,
        scope,
        limits=tuple(limits),
        wanted=wanted,
        allowed=allowed,
        amount=evaluator.pick(runs, amount, NIL),
        elected=elected,
    )


def _limit_amounts(
    evaluator: LedgerEvaluator, step: Step, scope: Scope, runs: Value
) -> tuple[dict[Limit, Decimal], Decimal]:
    """Returns the amount of each limit that applies, and the least of them.

    Limits without a condition come first, so that the others have an amount to fall back on.
    """
    amounts = {}
    least = None
    for limit in step.limits:
        if limit.when is None:
            amount = evaluator.compute_if(runs, limit.amount, scope, NIL)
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
        amount = evaluator.compute_if(guard, limit.amount, scope, NIL)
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
    if _is_nil(amount):
        return []
    if step.action == "set_to":
        decrease = -amount
        added = evaluator.greatest(amount, NIL)
        released = evaluator.greatest(decrease, NIL)
        movements = _add(evaluator, decision, step.account, added)
        movements += _release(evaluator, decision, step.account, released)
    elif step.action == "add":
        movements = _add(evaluator, decision, step.account, amount)
    else:
        movements = _release(evaluator, decision, step.account, amount)
        if step.to:
            movements += _add(evaluator, decision, step.to, amount)
    evaluator.posted[step.name, decision.scope] = amount
    evaluator.accounts_moved()
    return movements


def _add(
    evaluator: LedgerEvaluator, decision: Decision, account: Account, amount: Decimal
) -> list[Movement]:
    if _is_nil(amount):
        return []
    holder = decision.scope.up[account.level]
    running_balance = evaluator.balances[account.name, holder]
    layers = running_balance.add(amount, evaluator.year)
    return [Movement(decision, account, holder, amount, running_balance.balance, layers)]


def _release(
    evaluator: LedgerEvaluator, decision: Decision, account: Account, amount: Decimal
) -> list[Movement]:
    if _is_nil(amount):
        return []
    holder = decision.scope.up[account.level]
    running_balance = evaluator.balances[account.name, holder]
    layers = running_balance.release(amount)
    return [Movement(decision, account, holder, -amount, running_balance.balance, layers)]


def _is_nil(amount: object) -> bool:
    """A vector is never known to be nil."""
    return isinstance(amount, Decimal) and not amount
