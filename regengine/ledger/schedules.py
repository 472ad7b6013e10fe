"""Releases that are spread over several years.

The money stays in its reserve until it is due. A memo beside it has the instalments by the year in
which they are due, so the schedules of several years simply add up.
"""

from decimal import Decimal

from regengine.formula.functions import OPERATORS
from regengine.formula.numbers import NIL
from regengine.formula.units import MONEY, Value
from regengine.ledger.balances import CarriedBalance, RunningBalance
from regengine.ledger.decisions import Decision, Instalments, Movement, is_nil
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.scope import Scope
from regengine.rulefile.ruleset import Account, Step


class Schedule(RunningBalance):
    """The instalments that are still to be released. One that is overdue is due this year."""

    __slots__ = ()

    def __init__(self, carried: CarriedBalance, year: int) -> None:
        by_year: dict[int, Decimal] = {}
        for due_in, amount in carried.layers.items():
            by_year[max(due_in, year)] = by_year.get(max(due_in, year), NIL) + amount
        super().__init__(CarriedBalance(carried.balance, by_year), is_layered=True)

    def carried(self) -> CarriedBalance:
        layers = {year: each for year, each in self.held_layers().items() if not is_nil(each)}
        return CarriedBalance(self.balance, layers)


def instalments_of(
    evaluator: LedgerEvaluator, step: Step, scope: Scope, runs: Value, wanted: Decimal
) -> Instalments:
    """Returns this year's amount in equal instalments, with what earlier schedules have due.

    What is already scheduled is not scheduled again.
    """
    assert step.schedule
    assert step.spread_over
    free = evaluator.balances[step.account.name, scope].balance
    for account in _schedules_of(evaluator, step.account):
        free -= evaluator.balances[account.name, scope].balance
    total = remaining = evaluator.pick(runs, evaluator.least(wanted, free), NIL)
    years = evaluator.years_of(step.spread_over, scope)
    new = {}
    for number in range(years):
        equal_part = evaluator.apply(OPERATORS["/"], [remaining, Decimal(years - number)])
        new[evaluator.year + number] = evaluator.rounded(equal_part, MONEY)
        remaining -= new[evaluator.year + number]
    earlier = evaluator.balances[step.schedule.name, scope].held_layers().get(evaluator.year, NIL)
    return Instalments(total, new, new[evaluator.year], evaluator.pick(runs, earlier, NIL))


def post_instalments(evaluator: LedgerEvaluator, decision: Decision) -> list[Movement]:
    """Takes from the step's schedule what was due, and puts the later instalments into it."""
    account, instalments, scope = decision.step.schedule, decision.instalments, decision.scope
    assert account
    assert instalments
    schedule = evaluator.balances[account.name, scope]
    movements = []
    due = instalments.of_earlier_years
    if not is_nil(due):
        schedule.release_layers(due, {evaluator.year: due})
        layers = {evaluator.year: -due}
        movements.append(Movement(decision, account, scope, -due, schedule.balance, layers))
    later = {year: part for year, part in instalments.new.items() if year > evaluator.year}
    total = sum(later.values(), NIL)
    if not is_nil(total):
        schedule.add_layers(total, later)
        movements.append(Movement(decision, account, scope, total, schedule.balance, later))
    return movements


def shorten_schedules(evaluator: LedgerEvaluator, decision: Decision) -> list[Movement]:
    """After a release, lets the last instalments lapse as far as the reserve no longer has them."""
    reserve = decision.step.account
    holder = decision.scope.up[reserve.level]
    movements = []
    for account, lapsed in lapse_instalments(evaluator, reserve, holder).items():
        balance = evaluator.balances[account.name, holder].balance
        layers = {year: -part for year, part in lapsed.items()}
        total = sum(layers.values(), NIL)
        movements.append(Movement(decision, account, holder, total, balance, layers))
    return movements


def lapse_instalments(
    evaluator: LedgerEvaluator, reserve: Account, holder: Scope
) -> dict[Account, dict[int, Decimal]]:
    """Cuts a reserve's schedules down to its balance. Returns what each lost, by year."""
    lapsed = {}
    needed = NIL
    available = evaluator.balances[reserve.name, holder].balance
    for account in _schedules_of(evaluator, reserve):
        schedule = evaluator.balances[account.name, holder]
        parts = {}
        for year, instalment in schedule.held_layers().items():
            needed += instalment
            lacking = evaluator.least(instalment, evaluator.greatest(needed - available, NIL))
            if not is_nil(lacking):
                parts[year] = lacking
        if parts:
            schedule.release_layers(sum(parts.values(), NIL), parts)
            lapsed[account] = parts
    return lapsed


def scheduled_for(evaluator: LedgerEvaluator, reserve: Account, holder: Scope) -> Decimal:
    """Returns the total of the instalments that are still to be released from a reserve."""
    total = NIL
    for account in _schedules_of(evaluator, reserve):
        total += evaluator.balances[account.name, holder].balance
    return total


def _schedules_of(evaluator: LedgerEvaluator, reserve: Account) -> list[Account]:
    return [each for each in evaluator.rules.accounts.values() if each.schedule_of == reserve.name]
