"""A closed year as records: its balances, its postings and its findings."""

from collections.abc import Iterator

from regengine.formula.numbers import shown
from regengine.formula.units import MONEY
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.records import Balance, Breach, Posting
from regengine.ledger.scope import Scope
from regengine.ledger.trace import worked_out
from regengine.ledger.year import ClosedYear
from regengine.rulefile.ruleset import RuleSet


def balances_of(rules: RuleSet, company: str, closed: ClosedYear) -> Iterator[Balance]:
    for name, holder in closed.balances:
        if not rules.accounts[name].is_memo:
            yield balance_of(rules, company, closed, name, holder)


def balance_of(
    rules: RuleSet, company: str, closed: ClosedYear, account: str, holder: Scope
) -> Balance:
    running, rounded = closed.balances[account, holder], rules.rounding.apply
    return Balance(
        company=company,
        year=closed.year,
        account=account,
        segment=holder.segment,
        opening=rounded(running.opening),
        additions=rounded(running.additions),
        releases=rounded(running.releases),
        closing=rounded(running.balance),
        maximum=closed.maximums[account, holder],
        layers=running.held().layers,
    )


def postings_of(company: str, closed: ClosedYear) -> Iterator[Posting]:
    for decision, account, holder, amount, balance, layers in closed.movements:
        if account.unit == MONEY:
            yield Posting(
                company=company,
                year=closed.year,
                account=account.name,
                segment=holder.segment,
                step=decision.step.name,
                part="" if decision.scope is holder else decision.scope.segment,
                amount=amount,
                balance=balance,
                limit=decision.bound,
                cite=decision.cite,
                memo=account.is_memo,
                layers=layers,
            )


def breaches_of(evaluator: LedgerEvaluator, company: str, closed: ClosedYear) -> Iterator[Breach]:
    """Call it while `figures` still holds this book's accounts."""
    for test, scope in closed.findings:
        worked = worked_out(evaluator, test.formula, scope)
        message = test.otherwise or "A requirement is not met."
        yield Breach(
            company,
            closed.year,
            scope.segment,
            test.name,
            message,
            f"{test.formula} is {worked}",
            test.cite,
        )
    for decision in closed.decisions:
        step, unit = decision.step, decision.step.account.unit
        if step.election and decision.elected is not None and decision.elected > decision.amount:
            yield Breach(
                company,
                closed.year,
                decision.scope.segment,
                step.election.name,
                f"The table elects more than the step '{step.name}' allows, so the limit was"
                " posted.",
                f"{shown(decision.elected, unit)} against {shown(decision.amount, unit)}",
                decision.cite,
            )
