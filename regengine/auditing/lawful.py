"""The closings that the law allows from one opening, and the one nearest to the books."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import islice, product
from typing import NamedTuple

from regengine.formula.numbers import NIL
from regengine.ledger.balances import Key, State
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.scope import Scope
from regengine.ledger.year import ClosedYear, Elect, close_year
from regengine.rulefile.parameters import with_settings
from regengine.rulefile.ruleset import RuleSet, Step

_MOST_CORNER_STEPS = 6
_MOST_VARIANTS = 16

Elections = Mapping[
    tuple[str, Scope | None], Decimal | None
]  # by step and scope; None is all it may


class Outcome(NamedTuple):
    evaluator: LedgerEvaluator
    opening: State
    elections: Elections
    closed: ClosedYear
    closing: State

    def distance(self, booked: Mapping[Key, Decimal]) -> Decimal:
        return max(
            (abs(self.closing[key].balance - amount) for key, amount in booked.items()), default=NIL
        )


def electing(elections: Elections) -> Elect:
    return lambda evaluator, step, scope, most: elections.get(
        (step.name, scope), elections.get((step.name, None))
    )


def variants(rules: RuleSet, settings: Mapping[str, str]) -> list[RuleSet]:
    """The rule set itself, and with each other value that the company may choose."""
    fixed = {name.partition(".")[0] for name in settings}
    open_choices = {
        name: p.may_choose
        for name, p in rules.parameters.items()
        if p.may_choose and name not in fixed
    }
    found = [rules]
    for values in islice(product(*open_choices.values()), _MOST_VARIANTS):
        chosen = dict(zip(open_choices, values, strict=True))
        held = {
            name: {s.text for _, table in rules.parameters[name].periods for s in table.values()}
            for name in chosen
        }
        if any(held[name] != {value} for name, value in chosen.items()):
            found.append(with_settings(rules, chosen))
    return found


def outcome(
    evaluator: LedgerEvaluator, book: Scope, year: int, opening: State, elections: Elections
) -> Outcome:
    closed = close_year(evaluator, book, year, opening, electing(elections))
    return Outcome(evaluator, opening, elections, closed, closed.state())


def corner_elections(rules: RuleSet) -> list[Elections]:
    """Each elective step at nothing or at its most. The first has them all at their most."""
    names = [step.name for step in rules.steps if step.election]
    if len(names) <= _MOST_CORNER_STEPS:
        taken = [
            {name for name, is_on in zip(names, flags, strict=True) if is_on}
            for flags in product((True, False), repeat=len(names))
        ]
    else:
        taken = [
            set(names),
            set(),
            *({name} for name in names),
            *(set(names) - {name} for name in names),
        ]
    return [{(name, None): None if name in each else NIL for name in names} for each in taken]


def corners(
    evaluator: LedgerEvaluator, book: Scope, year: int, opening: State
) -> Iterator[Outcome]:
    return (
        outcome(evaluator, book, year, opening, each) for each in corner_elections(evaluator.rules)
    )


def nearest(best: Outcome, book: Scope, booked: Mapping[Key, Decimal]) -> Outcome:
    """From electing nothing, raises each step in its turn until its account meets the books.

    So where two steps could explain a change, the earlier one does.
    """
    for step in best.evaluator.rules.steps:
        for scope in (
            best.evaluator.members(book, step.level, best.closed.year) if step.election else ()
        ):
            key = (step.account.name, scope.up[step.account.level].segment)
            if key in booked:
                best = _raised(best, book, step, scope, key, booked[key])
    return best


def _raised(
    start: Outcome, book: Scope, step: Step, scope: Scope, key: Key, booked: Decimal
) -> Outcome:
    sign, evaluator = 1 if step.action == "add" else -1, start.evaluator

    def at(amount: Decimal | None) -> Outcome:
        return outcome(
            evaluator,
            book,
            start.closed.year,
            start.opening,
            {**start.elections, (step.name, scope): amount},
        )

    def short(trial: Outcome) -> Decimal:
        return sign * (booked - trial.closing[key].balance)

    if short(start) <= 0:
        return start
    if not short(guess := at(short(start))):
        return guess
    most = at(None)
    if short(most) > 0:
        return most if short(most) < short(start) else start
    low, high = (
        NIL,
        next(d.amount for d in most.closed.decisions if d.step is step and d.scope is scope),
    )
    while (middle := evaluator.rounded((low + high) / 2, step.account.unit)) not in (low, high):
        low, high = (middle, high) if short(at(middle)) > 0 else (low, middle)
    return at(high)
