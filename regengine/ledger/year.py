"""One year of one group of accounts: open them, run the steps in order, and test the result."""

from dataclasses import dataclass, field
from decimal import Decimal, DecimalException

from regengine.formula.numbers import NIL, shown
from regengine.formula.units import MONEY, Level
from regengine.ledger.balances import CarriedBalance, Key, RunningBalance, State
from regengine.ledger.decisions import Decision, Movement
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.schedules import Schedule, lapse_instalments, scheduled_for
from regengine.ledger.scope import Scope
from regengine.ledger.steps import Elect, decide, elected_in_table, post
from regengine.ledger.transfers import run_transfers
from regengine.rulefile.ruleset import Account, RuleSet, Step, Test


class BrokenInvariantError(NotComputableError):
    """The steps gave a result that the rule file itself rules out."""


@dataclass(slots=True)
class ClosedYear:
    """What happened to one group of accounts in one year.

    `balances` and `maximums` are by account and holder. `findings` holds the requirements that
    are not met, and `cautions` the cautions that do not hold. `lapsed` has the instalments that the
    opening balance did not cover, by the year in which they were due.
    """

    year: int
    balances: dict[tuple[str, Scope], RunningBalance]
    maximums: dict[tuple[str, Scope], Decimal | None] = field(default_factory=dict)
    decisions: list[Decision] = field(default_factory=list)
    movements: list[Movement] = field(default_factory=list)
    findings: list[tuple[Test, Scope]] = field(default_factory=list)
    cautions: list[tuple[Test, Scope]] = field(default_factory=list)
    lapsed: dict[tuple[Account, Scope], dict[int, Decimal]] = field(default_factory=dict)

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
    closed = untested_year(evaluator, group, year, state, elect)
    for name, holder in closed.balances:
        _check_bounds(closed, rules.accounts[name], holder)
        if rules.accounts[name].part_of:
            _check_parts(rules, closed, rules.accounts[name].part_of, holder)
    _check_invariants(evaluator, group)
    closed.findings = failed_tests(evaluator, rules.requirements, group)
    for requirement, _ in closed.findings:
        evaluator.used.add(requirement)
    closed.cautions = failed_tests(evaluator, rules.cautions, group)
    return closed


def untested_year(
    evaluator: LedgerEvaluator, group: Scope, year: int, state: State, elect: Elect
) -> ClosedYear:
    """Returns the year with its maximums and postings, before any test of the result."""
    rules = evaluator.rules
    closed = open_year(evaluator, group, year, state)
    try:
        for name, holder in closed.balances:
            closed.maximums[name, holder] = evaluator.maximum(rules.accounts[name], holder)
        run_steps(evaluator, group, closed, elect)
    except DecimalException:
        raise NotComputableError("an amount is too large to hold", group, year) from None
    for step in rules.steps:
        if step.schedule:
            _allow_for_instalments(evaluator, closed, step.account)
    return closed


def check_start(evaluator: LedgerEvaluator, group: Scope, year: int) -> None:
    """Raises NotComputableError, as a lack of history, unless the group can start in this year."""
    evaluator.begin(year)
    try:
        for formula in evaluator.rules.start_needs:
            for scope in evaluator.members(group, formula.tree.level, year):
                if scope.keeps_reserves(year):
                    evaluator.compute(formula, scope, year)
    except NotComputableError as error:
        error.lacks_history = True
        raise


def open_year(evaluator: LedgerEvaluator, group: Scope, year: int, state: State) -> ClosedYear:
    """Opens the group's accounts from `state`, and returns the year after its transfers."""
    evaluator.begin(year)
    closed = ClosedYear(year, evaluator.balances)
    for account in evaluator.rules.accounts.values():
        evaluator.used.add(account)
        for holder in group.within(account.level):
            carried = state.get((account.name, holder.segment))
            if carried is None:
                carried = CarriedBalance(evaluator.rounded(NIL, account.unit))
            if holder.is_active(year, evaluator.law_year) and holder.holds(account, year):
                _open_account(evaluator, closed, account, holder, carried)
            elif account.unit == MONEY and isinstance(carried.balance, Decimal) and carried.balance:
                raise NotComputableError(why_no_account(holder, year), holder, year)
    for step in evaluator.rules.steps:
        if step.partner is None:  # the transfers come first
            break
        decisions, movements = run_transfers(evaluator, step, group)
        closed.decisions += decisions
        closed.movements += movements
    return closed


def why_no_account(holder: Scope, year: int) -> str:
    """Returns why a line or class cannot have the balance that it is given in a year."""
    if holder.counts_only:
        return "a balance is held for business that only counts in totals, and has no reserve"
    if year < holder.split_off_in:
        return f"a balance is held before the line is split off in {holder.split_off_in}"
    return "a balance is held in a year without a row, or before the law covers it"


def _open_account(
    evaluator: LedgerEvaluator,
    closed: ClosedYear,
    account: Account,
    holder: Scope,
    carried: CarriedBalance,
) -> None:
    if not account.schedule_of:
        running_balance = evaluator.balance_type(carried, account.is_layered)
        evaluator.balances[account.name, holder] = running_balance
        return
    evaluator.balances[account.name, holder] = Schedule(carried, evaluator.year)
    reserve = evaluator.rules.accounts[account.schedule_of]
    for schedule, parts in lapse_instalments(evaluator, reserve, holder).items():
        closed.lapsed[schedule, holder] = parts


def run_steps(evaluator: LedgerEvaluator, group: Scope, closed: ClosedYear, elect: Elect) -> None:
    """Runs every step on the open accounts, and adds its decisions and movements to `closed`."""
    for step in evaluator.rules.steps:
        if step.partner:
            continue
        scopes = evaluator.members(group, step.level, closed.year)
        scopes = [scope for scope in scopes if _takes_part(scope, step, closed.year)]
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
    for (memo, holder), fixed_in in evaluator.fixings.items():
        evaluator.balances[memo.name, holder].balance = Decimal(fixed_in)


def _takes_part(scope: Scope, step: Step, year: int) -> bool:
    return scope.holds(step.account, year) and (step.to is None or scope.holds(step.to, year))


def failed_tests(
    evaluator: LedgerEvaluator, tests: tuple[Test, ...], group: Scope
) -> list[tuple[Test, Scope]]:
    """Returns each test that does not hold this year, with the line, class or company it is for."""
    failed = []
    for test in tests:
        for scope in evaluator.members(group, test.formula.tree.level, evaluator.year):
            if test.formula.tree.reads_ledger and not scope.keeps_reserves(evaluator.year):
                continue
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


def _allow_for_instalments(
    evaluator: LedgerEvaluator, closed: ClosedYear, reserve: Account
) -> None:
    """A reserve may exceed its maximum by what is scheduled, and that is then its maximum."""
    for (name, holder), running_balance in closed.balances.items():
        maximum = evaluator.maximum(reserve, holder) if name == reserve.name else None
        if maximum is not None:
            allowed = maximum + scheduled_for(evaluator, reserve, holder)
            held = evaluator.least(running_balance.balance, allowed)
            closed.maximums[name, holder] = evaluator.greatest(maximum, held)


def _check_parts(rules: RuleSet, closed: ClosedYear, whole: str, part_holder: Scope) -> None:
    """Raises BrokenInvariantError if the parts of a reserve close above the reserve itself."""
    holder = part_holder.up[rules.accounts[whole].level]
    parts = NIL
    for (name, scope), running_balance in closed.balances.items():
        if rules.accounts[name].part_of == whole and holder in scope.up:
            parts += running_balance.balance
    balance = closed.balances[whole, holder].balance
    if parts > balance:
        reason = f"a fault in the rule file: the account '{whole}' closes below its parts"
        detail = f"{shown(balance, MONEY)} against {shown(parts, MONEY)}"
        raise BrokenInvariantError(reason, holder, closed.year, detail)


def _check_bounds(closed: ClosedYear, account: Account, holder: Scope) -> None:
    """Raises BrokenInvariantError if the account closes below zero or above its maximum."""
    balance = closed.balances[account.name, holder].balance
    maximum = closed.maximums[account.name, holder]
    if balance < 0 and not account.may_be_negative:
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
