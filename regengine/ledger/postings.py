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
    """Yields the year's balance of every account that is not a memo account."""
    for name, holder in closed.balances:
        if not rules.accounts[name].is_memo:
            yield balance_of(rules, company, closed, name, holder)


def balance_of(
    rules: RuleSet, company: str, closed: ClosedYear, account: str, holder: Scope
) -> Balance:
    """Returns the year's balance of one account, for the line, class or company that holds it."""
    running_balance = closed.balances[account, holder]
    rounded = rules.rounding.apply
    return Balance(
        company=company,
        year=closed.year,
        account=account,
        segment=holder.segment,
        opening=rounded(running_balance.opening),
        additions=rounded(running_balance.additions),
        releases=rounded(running_balance.releases),
        closing=rounded(running_balance.balance),
        maximum=closed.maximums[account, holder],
        layers=running_balance.carried().layers,
        part_of=rules.accounts[account].part_of,
    )


def postings_of(company: str, closed: ClosedYear) -> Iterator[Posting]:
    """Yields the year's journal: a posting for each movement of money, in the order of posting."""
    for movement in closed.movements:
        if movement.account.unit != MONEY:
            continue
        decision = movement.decision
        yield Posting(
            company=company,
            year=closed.year,
            account=movement.account.name,
            segment=movement.holder.segment,
            step=decision.step.name,
            part=decision.part_for(movement.holder),
            amount=movement.amount,
            balance=movement.balance,
            limit=decision.bound,
            cite=decision.cite,
            memo=movement.account.is_memo,
            layers=movement.layers,
        )


def breaches_of(evaluator: LedgerEvaluator, company: str, closed: ClosedYear) -> Iterator[Breach]:
    """Yields the requirements that are not met, and then the elections that are out of bounds.

    Call it while the evaluator still holds the accounts of this year.
    """
    for requirement, scope in closed.findings:
        yield Breach(
            company=company,
            year=closed.year,
            segment=scope.segment,
            requirement=requirement.name,
            message=requirement.otherwise or "A requirement is not met.",
            detail=f"{requirement.formula} is {worked_out(evaluator, requirement.formula, scope)}",
            cite=requirement.cite,
        )
    for decision in closed.decisions:
        if decision.elected is None or decision.elected == decision.amount:
            continue
        step = decision.step
        assert step.election
        unit = step.account.unit
        fault = f"more than the step '{step.name}' allows, so the limit"
        if decision.elected < decision.amount:
            fault = f"less than the step '{step.name}' requires, so that least amount"
        yield Breach(
            company=company,
            year=closed.year,
            segment=decision.scope.segment,
            requirement=step.election.name,
            message=f"The table elects {fault} was posted.",
            detail=f"{shown(decision.elected, unit)} against {shown(decision.amount, unit)}",
            cite=decision.cite,
        )
