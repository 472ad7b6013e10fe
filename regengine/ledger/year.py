"""One year of one book: open the accounts, run the steps in order, test the result."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal, DecimalException
from functools import partial
from typing import Any, NamedTuple

from regengine.formula.numbers import NIL, shown
from regengine.formula.units import MONEY, Level
from regengine.ledger.figures import Figures, NotComputableError
from regengine.ledger.holding import Held, Holding, Key, State
from regengine.ledger.scope import Scope
from regengine.rulefile.ruleset import Account, Limit, Step, Test

# What the company chose to post, given the most that it may. None means all of it.
Elect = Callable[[Figures, Step, Scope, Decimal], Decimal | None]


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
    holdings: dict[tuple[str, Scope], Holding]
    maximums: dict[tuple[str, Scope], Decimal | None] = field(default_factory=dict)
    decisions: list[Decision] = field(default_factory=list)
    movements: list[Movement] = field(default_factory=list)
    findings: list[tuple[Test, Scope]] = field(default_factory=list)
    cautions: list[tuple[Test, Scope]] = field(default_factory=list)

    def state(self) -> dict[Key, Held]:
        return {(name, scope.segment): each.held() for (name, scope), each in self.holdings.items()}


def elected_in_data(figures: Figures, step: Step, scope: Scope, most: Decimal) -> Decimal | None:
    """A class's election is the total of those that its lines give."""
    entry, year = step.election, figures.year
    assert entry
    givers = figures.members(scope, entry.column.level, year)
    amounts: list[Any] = [
        figures.input(entry, each, year) for each in givers if figures.is_given(entry, each, year)
    ]
    if not amounts and not _is_nil(most):
        figures.absent.add(entry.name)
    return sum(amounts, NIL) if amounts else None


def _is_nil(amount: object) -> bool:
    return isinstance(amount, Decimal) and not amount


def close_year(
    figures: Figures, book: Scope, year: int, state: State, elect: Elect = elected_in_data
) -> ClosedYear:
    """Raises NotComputableError where any figure of the book is lacking. `state` is not changed."""
    closed = open_year(figures, book, year, state)
    try:
        for name, holder in closed.holdings:
            closed.maximums[name, holder] = figures.maximum(figures.rules.accounts[name], holder)
        run_steps(figures, book, closed, elect)
    except DecimalException:
        raise NotComputableError("an amount is too large to hold", book, year) from None
    _check_maximums(figures, closed)
    for test, scope in failed_tests(figures, figures.rules.invariants, book):
        reason = (
            f"a fault in the rule file: the invariant '{test.formula}' at {test.formula.text.place}"
            " is broken"
        )
        raise BrokenInvariantError(reason, scope, year)
    closed.findings = failed_tests(figures, figures.rules.requirements, book)
    figures.used.update(test for test, _ in closed.findings)
    closed.cautions = failed_tests(figures, figures.rules.cautions, book)
    return closed


def open_year(figures: Figures, book: Scope, year: int, state: State) -> ClosedYear:
    figures.begin(year)
    for account in figures.rules.accounts.values():
        figures.used.add(account)
        for holder in book.within(account.level):
            held = state.get((account.name, holder.segment)) or Held(
                figures.rounded(NIL, account.unit)
            )
            if holder.is_active(year, figures.law_year):
                figures.holdings[account.name, holder] = figures.holding(held, account.is_layered)
            elif account.unit == MONEY and held.balance:
                reason = "a balance is held in a year without a row, or before the law covers it"
                raise NotComputableError(reason, holder, year)
    return ClosedYear(year, figures.holdings)


def run_steps(figures: Figures, book: Scope, closed: ClosedYear, elect: Elect) -> None:
    for step in figures.rules.steps:
        scopes = figures.members(book, step.level, closed.year)
        # With an account each, all see the same balances. On a shared one they take turns.
        turns = [scopes] if step.level == step.account.level else [[scope] for scope in scopes]
        for turn in turns:
            for decision in [_decide(figures, step, scope, elect) for scope in turn]:
                _post(figures, decision, closed)


def _decide(figures: Figures, step: Step, scope: Scope, elect: Elect) -> Decision:
    year, unit = figures.year, step.account.unit
    runs = figures.compute(step.when, scope, year) if step.when else True
    if runs is False:
        return Decision(step, scope)
    limits, least = [], None
    for limit in sorted(step.limits, key=lambda each: each.when is not None):
        applies = (
            figures.guarded(runs, partial(figures.compute, limit.when, scope, year), False)
            if limit.when
            else True
        )
        if applies is not False:
            amount = figures.guarded(
                runs if applies is True else applies,
                partial(figures.amount, limit.amount, scope, year),
            )
            least = (
                amount
                if least is None
                else figures.pick(applies, figures.least(least, amount), least)
            )
            limits.append((limit, amount))
    assert least is not None
    limits.sort(key=lambda pair: step.limits.index(pair[0]))
    figures.used.update((step, *(limit for limit, _ in limits)))
    wanted = figures.rounded(least, unit)
    balance = figures.holdings[step.account.name, scope.up[step.account.level]].balance
    allowed = wanted = (
        wanted - balance if step.action == "set_to" else figures.greatest(wanted, NIL)
    )
    if step.action in ("release", "move"):
        allowed = figures.least(
            wanted, figures.greatest(balance, NIL) if step.account.is_memo else balance
        )
    amount, elected = allowed, elect(figures, step, scope, allowed) if step.election else None
    if elected is not None:
        elected = figures.rounded(elected, unit)
        amount = figures.least(allowed, elected)
    return Decision(
        step, scope, tuple(limits), wanted, allowed, figures.pick(runs, amount, NIL), elected
    )


def _post(figures: Figures, decision: Decision, closed: ClosedYear) -> None:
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
            (step.account, is_up, figures.greatest(part, NIL))
            for is_up, part in ((True, amount), (False, -amount))
        ]
    for account, is_addition, part in moves:
        if not _is_nil(part):
            holder = decision.scope.up[account.level]
            holding = figures.holdings[account.name, holder]
            layers = holding.add(part, closed.year) if is_addition else holding.release(part)
            closed.movements.append(
                Movement(
                    decision,
                    account,
                    holder,
                    part if is_addition else -part,
                    holding.balance,
                    layers,
                )
            )
    figures.posted[step.name, decision.scope] = amount
    figures.accounts_moved()


def _check_maximums(figures: Figures, closed: ClosedYear) -> None:
    for (name, holder), holding in closed.holdings.items():
        account, maximum = figures.rules.accounts[name], closed.maximums[name, holder]
        balance, breach = holding.balance, ""
        if balance < 0 and (account.is_layered or not account.is_memo):
            breach = "below zero"
        elif maximum is not None:
            if account.maximum_is_shared:
                holder = holder.up[Level.COMPANY]
                balance = sum(
                    (h.balance for key, h in closed.holdings.items() if key[0] == name), NIL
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
    figures: Figures, tests: tuple[Test, ...], book: Scope
) -> list[tuple[Test, Scope]]:
    return [
        (test, scope)
        for test in tests
        for scope in figures.members(book, test.formula.tree.level, figures.year)
        if not figures.compute(test.formula, scope, figures.year)
    ]
