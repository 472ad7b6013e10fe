"""One year of one book: open the accounts, run the steps in order, test the result."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal, DecimalException
from functools import partial
from typing import Any, NamedTuple

from regengine.formula.numbers import NIL, shown
from regengine.formula.units import MONEY, Level
from regengine.ledger.balances import CarriedBalance, Key, RunningBalance, State
from regengine.ledger.evaluator import LedgerEvaluator, NotComputableError
from regengine.ledger.scope import Scope
from regengine.rulefile.ruleset import Account, Limit, Step, Test

# What the company chose to post, given the most that it may. None means all of it.
Elect = Callable[[LedgerEvaluator, Step, Scope, Decimal], Decimal | None]


class BrokenInvariantError(NotComputableError):
    """The steps gave a result that the rule file itself rules out."""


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
        return min(self.limits, key=lambda pair: pair[1])[0] if self.limits else None

    @property
    def overruled_by(self) -> str:
        return (
            "election"
            if self.amount < self.allowed
            else "balance"
            if self.allowed < self.wanted
            else ""
        )

    @property
    def bound(self) -> str:
        return self.overruled_by or (self.least.name if self.least else "")

    @property
    def cite(self) -> str:
        is_own = self.least and self.least.cite and not self.overruled_by
        return self.least.cite if self.least and is_own else self.step.cite


class Movement(NamedTuple):
    decision: Decision
    account: Account
    holder: Scope
    amount: Decimal  # additions are positive
    balance: Decimal
    layers: Mapping[int, Decimal]  # what it put into or took from each


@dataclass(slots=True)
class ClosedYear:
    year: int
    balances: dict[tuple[str, Scope], RunningBalance]
    maximums: dict[tuple[str, Scope], Decimal | None] = field(default_factory=dict)
    decisions: list[Decision] = field(default_factory=list)
    movements: list[Movement] = field(default_factory=list)
    findings: list[tuple[Test, Scope]] = field(default_factory=list)
    cautions: list[tuple[Test, Scope]] = field(default_factory=list)

    def state(self) -> dict[Key, CarriedBalance]:
        return {(name, scope.segment): each.held() for (name, scope), each in self.balances.items()}


def elected_in_data(
    evaluator: LedgerEvaluator, step: Step, scope: Scope, most: Decimal
) -> Decimal | None:
    """A class's election is the total of those that its lines give."""
    entry, year = step.election, evaluator.year
    assert entry
    givers = evaluator.members(scope, entry.column.level, year)
    amounts: list[Any] = [
        evaluator.input(entry, each, year)
        for each in givers
        if evaluator.is_given(entry, each, year)
    ]
    if not amounts and not _is_nil(most):
        evaluator.absent.add(entry.name)
    return sum(amounts, NIL) if amounts else None


def _is_nil(amount: object) -> bool:
    return isinstance(amount, Decimal) and not amount


def close_year(
    evaluator: LedgerEvaluator, book: Scope, year: int, state: State, elect: Elect = elected_in_data
) -> ClosedYear:
    """Raises NotComputableError where any figure of the book is lacking. `state` is not changed."""
    closed = open_year(evaluator, book, year, state)
    try:
        for name, holder in closed.balances:
            closed.maximums[name, holder] = evaluator.maximum(
                evaluator.rules.accounts[name], holder
            )
        run_steps(evaluator, book, closed, elect)
    except DecimalException:
        raise NotComputableError("an amount is too large to hold", book, year) from None
    _check_maximums(evaluator, closed)
    for test, scope in failed_tests(evaluator, evaluator.rules.invariants, book):
        reason = (
            f"a fault in the rule file: the invariant '{test.formula}' at {test.formula.text.place}"
            " is broken"
        )
        raise BrokenInvariantError(reason, scope, year)
    closed.findings = failed_tests(evaluator, evaluator.rules.requirements, book)
    evaluator.used.update(test for test, _ in closed.findings)
    closed.cautions = failed_tests(evaluator, evaluator.rules.cautions, book)
    return closed


def open_year(evaluator: LedgerEvaluator, book: Scope, year: int, state: State) -> ClosedYear:
    evaluator.begin(year)
    for account in evaluator.rules.accounts.values():
        evaluator.used.add(account)
        for holder in book.within(account.level):
            held = state.get((account.name, holder.segment)) or CarriedBalance(
                evaluator.rounded(NIL, account.unit)
            )
            if holder.is_active(year, evaluator.law_year):
                evaluator.balances[account.name, holder] = evaluator.running(
                    held, account.is_layered
                )
            elif account.unit == MONEY and held.balance:
                reason = "a balance is held in a year without a row, or before the law covers it"
                raise NotComputableError(reason, holder, year)
    return ClosedYear(year, evaluator.balances)


def run_steps(evaluator: LedgerEvaluator, book: Scope, closed: ClosedYear, elect: Elect) -> None:
    for step in evaluator.rules.steps:
        scopes = evaluator.members(book, step.level, closed.year)
        # With an account each, all see the same balances. On a shared one they take turns.
        turns = [scopes] if step.level == step.account.level else [[scope] for scope in scopes]
        for turn in turns:
            for decision in [_decide(evaluator, step, scope, elect) for scope in turn]:
                _post(evaluator, decision, closed)


def _decide(evaluator: LedgerEvaluator, step: Step, scope: Scope, elect: Elect) -> Decision:
    year, unit = evaluator.year, step.account.unit
    runs = evaluator.compute(step.when, scope, year) if step.when else True
    if runs is False:
        return Decision(step, scope)
    limits, least = [], None
    for limit in sorted(step.limits, key=lambda each: each.when is not None):
        applies = (
            evaluator.guarded(runs, partial(evaluator.compute, limit.when, scope, year), False)
            if limit.when
            else True
        )
        if applies is not False:
            amount = evaluator.guarded(
                runs if applies is True else applies,
                partial(evaluator.amount, limit.amount, scope, year),
            )
            least = (
                amount
                if least is None
                else evaluator.pick(applies, evaluator.least(least, amount), least)
            )
            limits.append((limit, amount))
    assert least is not None
    limits.sort(key=lambda pair: step.limits.index(pair[0]))
    evaluator.used.update((step, *(limit for limit, _ in limits)))
    wanted = evaluator.rounded(least, unit)
    balance = evaluator.balances[step.account.name, scope.up[step.account.level]].balance
    allowed = wanted = (
        wanted - balance if step.action == "set_to" else evaluator.greatest(wanted, NIL)
    )
    if step.action in ("release", "move"):
        allowed = evaluator.least(
            wanted, evaluator.greatest(balance, NIL) if step.account.is_memo else balance
        )
    amount, elected = allowed, elect(evaluator, step, scope, allowed) if step.election else None
    if elected is not None:
        elected = evaluator.rounded(elected, unit)
        amount = evaluator.least(allowed, elected)
    return Decision(
        step, scope, tuple(limits), wanted, allowed, evaluator.pick(runs, amount, NIL), elected
    )


def _post(evaluator: LedgerEvaluator, decision: Decision, closed: ClosedYear) -> None:
    closed.decisions.append(decision)
    step, amount = decision.step, decision.amount
    if _is_nil(amount):
        return
    moves = [
        (step.account, step.action == "add", amount),
        *([(step.to, True, amount)] if step.to else []),
    ]
    if step.action == "set_to":
        moves = [
            (step.account, is_up, evaluator.greatest(part, NIL))
            for is_up, part in ((True, amount), (False, -amount))
        ]
    for account, is_addition, part in moves:
        if not _is_nil(part):
            holder = decision.scope.up[account.level]
            running = evaluator.balances[account.name, holder]
            layers = running.add(part, closed.year) if is_addition else running.release(part)
            closed.movements.append(
                Movement(
                    decision,
                    account,
                    holder,
                    part if is_addition else -part,
                    running.balance,
                    layers,
                )
            )
    evaluator.posted[step.name, decision.scope] = amount
    evaluator.accounts_moved()


def _check_maximums(evaluator: LedgerEvaluator, closed: ClosedYear) -> None:
    for (name, holder), running in closed.balances.items():
        account, maximum = evaluator.rules.accounts[name], closed.maximums[name, holder]
        balance, breach = running.balance, ""
        if balance < 0 and (account.is_layered or not account.is_memo):
            breach = "below zero"
        elif maximum is not None:
            if account.maximum_is_shared:
                holder = holder.up[Level.COMPANY]
                balance = sum(
                    (h.balance for key, h in closed.balances.items() if key[0] == name), NIL
                )
            breach = "above its maximum" if balance > maximum else ""
        if breach:
            detail = shown(balance, account.unit)
            detail += (
                "" if maximum is None else f" against a maximum of {shown(maximum, account.unit)}"
            )
            reason = f"a fault in the rule file: the account '{name}' closes {breach}"
            raise BrokenInvariantError(reason, holder, closed.year, detail)


def failed_tests(
    evaluator: LedgerEvaluator, tests: tuple[Test, ...], book: Scope
) -> list[tuple[Test, Scope]]:
    return [
        (test, scope)
        for test in tests
        for scope in evaluator.members(book, test.formula.tree.level, evaluator.year)
        if not evaluator.compute(test.formula, scope, evaluator.year)
    ]
