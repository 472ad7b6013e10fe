"""The closings that the law allows from one opening, and the one nearest to the books."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import islice, product
from typing import NamedTuple

from regengine.formula.numbers import NIL
from regengine.ledger.balances import Key, State
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.scope import Scope
from regengine.ledger.year import ClosedYear, close_year
from regengine.rulefile.ruleset import Parameter, RuleSet, Step
from regengine.rulefile.settings import with_settings

_MOST_STEPS_COMBINED = 6  # each further elective step doubles the combinations
_MOST_VARIANTS = 16

# What the company posts in elective steps, by the step's name and its line, class or company.
# A scope of None stands for every scope. An amount of None is all that the step may post.
Elections = Mapping[tuple[str, Scope | None], Decimal | None]


class Outcome(NamedTuple):
    """One lawful way through a year: from an opening, with these elections, to a closing."""

    evaluator: LedgerEvaluator
    opening: State
    elections: Elections
    closed: ClosedYear
    closing: State

    def distance(self, booked: Mapping[Key, Decimal]) -> Decimal:
        """Returns the largest difference between a booked balance and its closing here."""
        gaps = [abs(self.closing[key].balance - amount) for key, amount in booked.items()]
        return max(gaps, default=NIL)

    def moves_layers(self, key: Key) -> bool:
        """Returns whether layers came into a balance or left it with their own years."""
        for movement in self.closed.movements:
            is_its_own = (movement.account.name, movement.holder.segment) == key
            if is_its_own and movement.decision.step.keeps_years:
                return True
        return False

    def additions(self, key: Key) -> Decimal:
        """Returns what the year added to one balance."""
        for (name, holder), running in self.closed.balances.items():
            if (name, holder.segment) == key:
                return running.additions
        return NIL


def permitted_variants(rules: RuleSet) -> list[RuleSet]:
    """Returns the rule set itself, and then with each other value that the company may choose."""
    choices = {}
    for name, parameter in rules.parameters.items():
        if parameter.may_choose:
            choices[name] = parameter.may_choose
    variants = [rules]
    for values in islice(product(*choices.values()), _MOST_VARIANTS):
        chosen = dict(zip(choices, values, strict=True))
        if any(_values_of(rules.parameters[name]) != {value} for name, value in chosen.items()):
            variants.append(with_settings(rules, chosen))
    return variants


def _values_of(parameter: Parameter) -> set[str]:
    values = set()
    for _, table in parameter.periods:
        for setting in table.values():
            values.add(setting.text)
    return values


def close_with_elections(
    evaluator: LedgerEvaluator, group: Scope, year: int, opening: State, elections: Elections
) -> ClosedYear:
    """Closes a year of a group of accounts with these elections, in place of the table's."""

    def elected(_: LedgerEvaluator, step: Step, scope: Scope, most: Decimal) -> Decimal | None:
        amount = elections.get((step.name, scope), elections.get((step.name, None)))
        return most if amount is None else amount

    return close_year(evaluator, group, year, opening, elected)


def outcome_of(
    evaluator: LedgerEvaluator, group: Scope, year: int, opening: State, elections: Elections
) -> Outcome:
    """Returns the outcome of one year. Raises NotComputableError if a figure is lacking."""
    closed = close_with_elections(evaluator, group, year, opening, elections)
    return Outcome(evaluator, opening, elections, closed, closed.state())


def no_elections(rules: RuleSet) -> Elections:
    """Returns the elections of a company that posts nothing that it need not."""
    return {(step.name, None): NIL for step in rules.steps if step.election}


def extreme_elections(rules: RuleSet) -> list[Elections]:
    """Returns the ways for each elective step to post nothing or its most.

    In the first, all post their most. Of many steps, only one at a time differs from the rest.
    """
    names = [step.name for step in rules.steps if step.election]
    keys = [(name, None) for name in names]
    if len(names) <= _MOST_STEPS_COMBINED:
        combinations = product((None, NIL), repeat=len(keys))
        return [dict(zip(keys, amounts, strict=True)) for amounts in combinations]
    everything: Elections = dict.fromkeys(keys, None)
    nothing = no_elections(rules)
    only_one: list[Elections] = [{**nothing, key: None} for key in keys]
    all_but_one: list[Elections] = [{**everything, key: NIL} for key in keys]
    return [everything, nothing, *only_one, *all_but_one]


def extreme_outcomes(
    evaluator: LedgerEvaluator, group: Scope, year: int, opening: State
) -> Iterator[Outcome]:
    """Yields the outcome of a year for each of the extreme elections."""
    for elections in extreme_elections(evaluator.rules):
        yield outcome_of(evaluator, group, year, opening, elections)


def nearest_outcome(
    start: Outcome, group: Scope, booked: Mapping[Key, Decimal], latest_first: bool = False
) -> Outcome:
    """Returns the outcome nearest to the booked balances. `start` is that of electing nothing.

    Each step in its turn is raised until its account meets the books. So where two steps could
    explain a change, the earlier one does, or with `latest_first` the later one.
    """
    evaluator = start.evaluator
    nearest = start
    steps = evaluator.rules.steps
    for step in reversed(steps) if latest_first else steps:
        if not step.election:
            continue
        for scope in evaluator.members(group, step.level, start.closed.year):
            key = (step.account.name, scope.up[step.account.level].segment)
            if key in booked and scope.holds(step.account, start.closed.year):
                nearest = _with_step_raised(nearest, group, step, scope, key, booked[key])
    return nearest


def _with_step_raised(
    start: Outcome, group: Scope, step: Step, scope: Scope, key: Key, booked: Decimal
) -> Outcome:
    """Returns the outcome in which one step posts what brings its account nearest to `booked`."""
    evaluator = start.evaluator
    direction = 1 if step.action == "add" else -1

    def electing(amount: Decimal | None) -> Outcome:
        elections = {**start.elections, (step.name, scope): amount}
        return outcome_of(evaluator, group, start.closed.year, start.opening, elections)

    def shortfall(outcome: Outcome) -> Decimal:
        return direction * (booked - outcome.closing[key].balance)

    if shortfall(start) <= 0:
        return start
    first_guess = electing(_amount_posted(start.closed, step, scope) + shortfall(start))
    if shortfall(first_guess) == 0:
        return first_guess
    fullest = electing(None)
    if shortfall(fullest) > 0:
        return fullest if shortfall(fullest) < shortfall(start) else start
    # A later step changes what this one posts, so the amount is found by bisection.
    too_little = NIL
    enough = _amount_posted(fullest.closed, step, scope)
    while True:
        middle = evaluator.rounded((too_little + enough) / 2, step.account.unit)
        if middle in (too_little, enough):
            return electing(enough)
        if shortfall(electing(middle)) > 0:
            too_little = middle
        else:
            enough = middle


def _amount_posted(closed: ClosedYear, step: Step, scope: Scope) -> Decimal:
    return next(
        decision.amount
        for decision in closed.decisions
        if decision.step is step and decision.scope is scope
    )
