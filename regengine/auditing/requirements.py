"""Tests a rule set's requirements on the booked balances, and not on the lawful ones."""

from decimal import Decimal

from regengine.auditing.results import Finding
from regengine.ledger.balances import CarriedBalance, State
from regengine.ledger.explanation import Bounds, bounds_of
from regengine.ledger.inference.elections import Outcome, close_with_elections
from regengine.ledger.scope import Scope
from regengine.ledger.trace import worked_out
from regengine.ledger.year import ClosedYear, failed_tests
from regengine.rulefile.ruleset import RuleSet, Test


def requirement_findings(
    company: str, group: Scope, nearest: Outcome, booked: State, tolerance: Decimal
) -> list[Finding]:
    """Returns a finding for each requirement that a year's booked balances do not meet.

    `nearest` is the lawful year closest to the books, and gives every figure that they do not.
    Raises NotComputableError if a requirement lacks a figure.
    """
    evaluator = nearest.evaluator
    rules = evaluator.rules
    if not rules.requirements:
        return []
    closed = _closed_as_booked(group, nearest, booked)
    findings = []
    for test, scope in failed_tests(evaluator, rules.requirements, group):
        bounds = bounds_of(evaluator, test, scope)
        if _is_within_tolerance(bounds, tolerance):
            continue
        account = _account_tested(test, rules)
        highest = bounds.highest
        if highest is None and rules.accounts[account].maximum_is_shared:
            highest = next(most for (name, _), most in closed.maximums.items() if name == account)
        finding = Finding(
            company=company,
            year=closed.year,
            account=account,
            segment=scope.segment,
            booked=bounds.balance,
            lowest=bounds.lowest,
            highest=highest,
            cite=test.cite,
            kind="requirement",
            message=test.otherwise or "A requirement is not met.",
            calculation=f"{test.formula} is {worked_out(evaluator, test.formula, scope)}",
        )
        findings.append(finding)
    return findings


def _closed_as_booked(group: Scope, nearest: Outcome, booked: State) -> ClosedYear:
    """Closes the year again, and leaves the evaluator with the booked reserves as its closings."""
    evaluator = nearest.evaluator
    year = nearest.closed.year
    closed = close_with_elections(evaluator, group, year, nearest.opening, nearest.elections)
    for (name, holder), running in closed.balances.items():
        if not evaluator.rules.accounts[name].is_memo:
            running.balance = booked.get((name, holder.segment), CarriedBalance()).balance
    evaluator.accounts_moved()
    return closed


def _is_within_tolerance(bounds: Bounds, tolerance: Decimal) -> bool:
    bound = bounds.highest if bounds.lowest is None else bounds.lowest
    if bounds.balance is None or bound is None:
        return False
    return abs(bounds.balance - bound) <= tolerance


def _account_tested(test: Test, rules: RuleSet) -> str:
    for read in sorted(test.formula.tree.reads):
        if read.what == "closing":
            return read.name
    return rules.main_account.name
