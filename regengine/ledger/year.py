"""One year of one group of accounts: open them, run the steps in order, and test the result."""

from dataclasses import dataclass, field
from decimal import Decimal, DecimalException

from regengine.formula.numbers import NIL, shown
from regengine.formula.units import MONEY, Level
from regengine.ledger.balances import CarriedBalance, Key, RunningBalance, State
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.scope import Scope
from regengine.ledger.steps import Decision, Elect, Movement, decide, elected_in_table, post
from regengine.rulefile.ruleset import Account, Test


class BrokenInvariantError(NotComputableError):
    """The steps gave a result that the rule file itself rules out."""


@dataclass(slots=True)
class ClosedYear:
    """What happened to one group of accounts in one year.

    `balances` and `maximums` are by account and holder. `findings` holds the requirements that
    are not met, and `cautions` the cautions that do not hold.
    """

    year: int
    balances: dict[tuple[str, Scope], RunningBalance]
    maximums: dict[tuple[str, Scope], Decimal | None] = field(default_factory=dict)
    decisions: list[Decision] = field(default_factory=list)
    movements: list[Movement] = field(default_factory=list)
    findings: list[tuple[Test, Scope]] = field(default_factory=list)
    cautions: list[tuple[Test, Scope]] = field(default_factory=list)

    def state(self) -> dict[Key, CarriedBalance]:
        """Returns the balances to carry into next year, by account and segment."""
        state = {}
        for (name, holder), running_balance in self.balances.items():
            state[name, holder.segment] = running_balance.carried()
        return state


def close_year(
    evaluator: LedgerEvaluator,
    group: Scope,
    year: int,
    state: State,
    elect: Elect = elected_in_table,
) -> ClosedYear:
    """Computes a year of the group's accounts from their opening `state`, which is not changed.

    Raises NotComputableError if any figure that the group needs has no value.
    """
    rules = evaluator.rules
    closed = open_year(evaluator, group, year, state)
    try:
        for name, holder in closed.balances:
            closed.maximums[name, holder] = evaluator.maximum(rules.accounts[name], holder)
        run_steps(evaluator, group, closed, elect)
    except DecimalException:
        raise NotComputableError("an amount is too large to hold", group, year) from None
    for name, holder in closed.balances:
        _check_bounds(closed, rules.accounts[name], holder)
    _check_invariants(evaluator, group)
    closed.findings = failed_tests(evaluator, rules.requirements, group)
    for requirement, _ in closed.findings:
        evaluator.used.add(requirement)
    closed.cautions = failed_tests(evaluator, rules.cautions, group)
    return closed


def check_start(evaluator: LedgerEvaluator, group: Scope, year: int) -> None:
    """Raises NotComputableError, as a lack of history, unless the group can start in this year."""
    evaluator.begin(year)
    try:
        for formula in evaluator.rules.start_needs:
            for scope in evaluator.members(group, formula.tree.level, year):
                evaluator.compute(formula, scope, year)
    except NotComputableError as error:
        error.lacks_history = True
        raise


def open_year(evaluator: LedgerEvaluator, group: Scope, year: int, state: State) -> ClosedYear:
    """Opens the group's accounts from `state`, and returns the year with nothing posted yet."""
    evaluator.begin(year)
    for account in evaluator.rules.accounts.values():
        evaluator.used.add(account)
        for holder in group.within(account.level):
            carried = state.get((account.name, holder.segment))
            if carried is None:
                carried = CarriedBalance(evaluator.rounded(NIL, account.unit))
            if holder.is_active(year, evaluator.law_year):
                running_balance = evaluator.balance_type(carried, account.is_layered)
                evaluator.balances[account.name, holder] = running_balance
            elif account.unit == MONEY and carried.balance:
                reason = "a balance is held in a year without a row, or before the law covers it"
                raise NotComputableError(reason, holder, year)
    return ClosedYear(year, evaluator.balances)


def run_steps(evaluator: LedgerEvaluator, group: Scope, closed: ClosedYear, elect: Elect) -> None:
    """Runs every step on the open accounts, and adds its decisions and movements to `closed`."""
    for step in evaluator.rules.steps:
        scopes = evaluator.members(group, step.level, closed.year)
        if step.level == step.account.level:
            # With an account each, all see the balances as they were before the step.
            decisions = [decide(evaluator, step, scope, elect) for scope in scopes]
            for decision in decisions:
                closed.movements += post(evaluator, decision)
            closed.decisions += decisions
        else:
            # On a shared account they take turns, and each sees what the last one left.
            for scope in scopes:
                decision = decide(evaluator, step, scope, elect)
                closed.movements += post(evaluator, decision)
                closed.decisions.append(decision)


def failed_tests(
    evaluator: LedgerEvaluator, tests: tuple[Test, ...], group: Scope
) -> list[tuple[Test, Scope]]:
    """Returns each test that does not hold this year, with the line, class or company it is for."""
    failed = []
    for test in tests:
        for scope in evaluator.members(group, test.formula.tree.level, evaluator.year):
            if not evaluator.compute(test.formula, scope, evaluator.year):
                failed.append((test, scope))
    return failed


def _check_invariants(evaluator: LedgerEvaluator, group: Scope) -> None:
    broken = failed_tests(evaluator, evaluator.rules.invariants, group)
    if broken:
        invariant, scope = broken[0]
        formula = invariant.formula
        reason = (
            f"a fault in the rule file: the invariant '{formula}' at {formula.text.place} is broken"
        )
        raise BrokenInvariantError(reason, scope, evaluator.year)


def _check_bounds(closed: ClosedYear, account: Account, holder: Scope) -> None:
    """Raises BrokenInvariantError if the account closes below zero or above its maximum."""
    balance = closed.balances[account.name, holder].balance
    maximum = closed.maximums[account.name, holder]
    may_be_negative = account.is_memo and not account.is_layered
    if balance < 0 and not may_be_negative:
        breach = "below zero"
    elif maximum is None:
        return
    else:
        if account.maximum_is_shared:
            holder = holder.up[Level.COMPANY]
            balance = _total_balance(closed, account)
        if balance <= maximum:
            return
        breach = "above its maximum"
    detail = shown(balance, account.unit)
    if maximum is not None:
        detail += f" against a maximum of {shown(maximum, account.unit)}"
    reason = f"a fault in the rule file: the account '{account.name}' closes {breach}"
    raise BrokenInvariantError(reason, holder, closed.year, detail)


def _total_balance(closed: ClosedYear, account: Account) -> Decimal:
    total = NIL
    for (name, _), running_balance in closed.balances.items():
        if name == account.name:
            total += running_balance.balance
    return total
