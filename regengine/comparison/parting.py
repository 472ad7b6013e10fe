"""The first step at which two laws part for a synthetic company, with the working under each."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal, DecimalException, localcontext
from itertools import accumulate
from typing import NamedTuple

from regengine.checking.histories import History
from regengine.comparison.outcomes import POSTING, Difference, Figure, Side, lines_of
from regengine.errors import InputError
from regengine.formula.numbers import EXACT, NIL
from regengine.ledger.decisions import Decision, Movement
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.steps import elected_in_table
from regengine.ledger.trace import TraceNode, TracingEvaluator
from regengine.ledger.walk import Walk
from regengine.ledger.year import ClosedYear, open_year, run_steps

_MOST_FIGURES = 6


@dataclass(frozen=True, slots=True)
class Working:
    """What one law does where the two part. `step` is empty if it has no such step.

    `limit` names what settled the amount. `lines` holds each formula with its figures.
    """

    step: str = ""
    amount: Decimal = NIL
    limit: str = ""
    cite: str = ""
    lines: Sequence[str] = ()


@dataclass(frozen=True, slots=True)
class Parting:
    """The first posting that differs. Where only a maximum does, `step` is empty."""

    year: int
    account: str
    segment: str
    step: str
    old: Working
    new: Working


class _Posted(NamedTuple):
    figure: Figure
    movement: Movement


class _TracedYear:
    """One year of one law, traced as far as it can be computed, even if it breaks an invariant."""

    def __init__(self, side: Side, history: History, year: int) -> None:
        self.side = side
        self.groups: list[ClosedYear] = []
        self.ran_all_steps = True
        case = side.case(history)
        self.tracer = TracingEvaluator(case.rules, case.options.as_of)
        walk = Walk(case, "")
        walk.years = range(walk.years.start, year)
        list(walk)
        for group in walk.groups:
            if not group.unknown and group.is_due(walk.evaluator, year):
                try:
                    closed = open_year(self.tracer, group.scope, year, group.state)
                    self.groups.append(closed)
                    for name, holder in closed.balances:
                        self.tracer.maximum(case.rules.accounts[name], holder)
                    run_steps(self.tracer, group.scope, closed, elected_in_table)
                except (NotComputableError, DecimalException):
                    self.ran_all_steps = False

    def postings(self) -> list[_Posted]:
        postings = []
        for closed in self.groups:
            for movement in closed.movements:
                if movement.account.name in self.side.account_names:
                    key = self.side.figure(POSTING, movement.account.name, movement.holder)
                    step, part = movement.decision.step.name, lines_of(movement.decision.scope)
                    figure = Figure(POSTING, key.account, key.lines, step, part)
                    postings.append(_Posted(figure, movement))
        return postings

    def position(self, step: str) -> int:
        return [each.name for each in self.side.rules.steps].index(step)

    def comparable(self, postings: list[_Posted], other: "_TracedYear") -> list[_Posted]:
        """The postings in the order of their steps, without those that the other did not get to."""
        if not other.ran_all_steps:
            postings = [each for each in postings if other.decision(each.figure)]
        return sorted(postings, key=lambda each: self.position(each.figure.step))

    def decision(self, figure: Figure) -> Decision | None:
        for closed in self.groups:
            for decision in closed.decisions:
                if (decision.step.name, lines_of(decision.scope)) == (figure.step, figure.part):
                    return decision
        return None

    def roots(self, decision: Decision | None) -> list[TraceNode]:
        """The step's condition and its amounts, each under the name that it is shown with."""
        if decision is None:
            return []
        roots = []
        if decision.step.when:
            roots.append(
                replace(self.tracer.traced[decision.step.when, decision.scope], name="when")
            )
        for limit, _ in decision.limits:
            if traced := self.tracer.traced.get((limit.amount, decision.scope)):
                roots.append(replace(traced, name=limit.name or "amount"))
        further = {"at least": decision.step.at_least, "spread over": decision.step.spread_over}
        for name, formula in further.items():
            if formula and (traced := self.tracer.traced.get((formula, decision.scope))):
                roots.append(replace(traced, name=name))
        return roots


def first_parting(sides: Sequence[Side], history: History, year: int) -> Parting | None:
    """Returns the first posting of that year which differs, or None if none can be named."""
    with localcontext(EXACT), suppress(InputError):
        old, new = (_TracedYear(side, history, year) for side in sides)
        old_left, new_left = _unmatched(old.postings(), new.postings(), sides[0])
        old_left = old.comparable(old_left, new)
        new_left = new.comparable(new_left, old)
        if old_left or new_left:
            return _parting_of(year, old, new, old_left, new_left)
    return None


def _unmatched(
    old: list[_Posted], new: list[_Posted], side: Side
) -> tuple[list[_Posted], list[_Posted]]:
    """Returns each side's postings that the other does not make."""
    old_left: list[_Posted] = []
    new_left: list[_Posted] = []
    for key in dict.fromkeys((each.figure.account, each.figure.lines) for each in [*old, *new]):
        before = [each for each in old if (each.figure.account, each.figure.lines) == key]
        after = [each for each in new if (each.figure.account, each.figure.lines) == key]
        if key[0] not in side.by_step:
            before, after = _after_last_agreement(before, after)
        old_left += _not_among(before, after)
        new_left += _not_among(after, before)
    return old_left, new_left


def _not_among(postings: list[_Posted], others: list[_Posted]) -> list[_Posted]:
    made = {(each.figure, each.movement.amount) for each in others}
    return [each for each in postings if (each.figure, each.movement.amount) not in made]


def _after_last_agreement(
    old: list[_Posted], new: list[_Posted]
) -> tuple[list[_Posted], list[_Posted]]:
    """Steps that are renamed or split are passed over while they add and release the same."""
    old_totals, new_totals = _running_totals(old), _running_totals(new)
    agreed = [totals for totals in old_totals if totals in new_totals][-1]
    return old[old_totals.index(agreed) :], new[new_totals.index(agreed) :]


def _running_totals(postings: list[_Posted]) -> list[tuple[Decimal, Decimal]]:
    amounts = [each.movement.amount for each in postings]
    added = accumulate((max(amount, NIL) for amount in amounts), initial=NIL)
    released = accumulate((min(amount, NIL) for amount in amounts), initial=NIL)
    return list(zip(added, released, strict=True))


def _parting_of(
    year: int, old: _TracedYear, new: _TracedYear, old_left: list[_Posted], new_left: list[_Posted]
) -> Parting:
    candidates = [(new.position(each.figure.step), each) for each in new_left[:1]]
    candidates += [(old.position(each.figure.step), each) for each in old_left[:1]]
    _, first = min(candidates, key=lambda pair: pair[0])
    old_decision, old_amount = _counterpart(first.figure, old, old_left, new)
    new_decision, new_amount = _counterpart(first.figure, new, new_left, old)
    old_lines, new_lines = _working_lines(old.roots(old_decision), new.roots(new_decision))
    return Parting(
        year=year,
        account=first.figure.account,
        segment=first.movement.decision.scope.segment,
        step=first.figure.step,
        old=_working(old_decision, old_amount, old_lines),
        new=_working(new_decision, new_amount, new_lines),
    )


def _counterpart(
    figure: Figure, traced: _TracedYear, unmatched: list[_Posted], other: _TracedYear
) -> tuple[Decision | None, Decimal]:
    """Returns this side's step of that name, or else one that only this side has in its place."""
    if decision := traced.decision(figure):
        amounts = [each.movement.amount for each in traced.postings() if each.figure == figure]
        return decision, sum(amounts, NIL)
    for each in unmatched:
        is_same_reserve = (each.figure.account, each.figure.lines) == (figure.account, figure.lines)
        if is_same_reserve and not other.decision(each.figure):
            return each.movement.decision, each.movement.amount
    return None, NIL


def _working(decision: Decision | None, amount: Decimal, lines: list[str]) -> Working:
    if decision is None:
        return Working()
    return Working(decision.step.name, amount, decision.bound, decision.cite, lines)


def parting_of_maximums(sides: Sequence[Side], history: History, found: Difference) -> Parting:
    """Returns the working of a maximum that differs."""
    roots: list[list[TraceNode]] = []
    cites = []
    for side in sides:
        with localcontext(EXACT):
            traced = _TracedYear(side, history, found.year).tracer.traced
        (name,) = [own for own, name in side.account_names.items() if name == found.account]
        account = side.rules.accounts[name]
        cites.append(account.cite)
        roots.append([])
        for (formula, scope), node in traced.items():
            if formula is account.maximum and found.segment in ("", scope.segment):
                roots[-1].append(replace(node, name="maximum"))
    old_lines, new_lines = _working_lines(*roots)
    old = Working(amount=found.old or NIL, cite=cites[0], lines=old_lines)
    new = Working(amount=found.new or NIL, cite=cites[1], lines=new_lines)
    return Parting(found.year, found.account, found.segment, "", old, new)


def _working_lines(old: list[TraceNode], new: list[TraceNode]) -> tuple[list[str], list[str]]:
    """Returns each side's formulas, and then the named figures behind them that differ."""
    old_figures = {(each.name, each.segment, each.year): each for each in _named_behind(old)}
    new_figures = {(each.name, each.segment, each.year): each for each in _named_behind(new)}
    differing: list[tuple[str, str, int]] = []
    for key, figure in new_figures.items():
        is_new_name = all(key[0] != name for name, _, _ in differing)
        if key in old_figures and old_figures[key].value != figure.value and is_new_name:
            differing.append(key)
    differing = differing[-_MOST_FIGURES:]  # the deepest are nearest to the cause
    old_lines = [_equation(each, old) for each in [*old, *(old_figures[key] for key in differing)]]
    new_lines = [_equation(each, new) for each in [*new, *(new_figures[key] for key in differing)]]
    return old_lines, new_lines


def _named_behind(roots: list[TraceNode]) -> Iterator[TraceNode]:
    """Yields the figures level by level, from those that the roots read down to the inputs."""
    waiting = [part for root in roots for part in root.parts]
    seen = set()
    for node in waiting:
        if node not in seen:
            seen.add(node)
            waiting += node.parts
            if node.name.isidentifier():
                yield node


def _equation(figure: TraceNode, roots: list[TraceNode]) -> str:
    elsewhere = []
    if figure.segment not in ("", roots[0].segment):
        elsewhere.append(figure.segment)
    if figure.year != roots[0].year:
        elsewhere.append(str(figure.year))
    name = f"{figure.name} ({', '.join(elsewhere)})" if elsewhere else figure.name
    sides = dict.fromkeys(filter(None, [figure.formula, figure.worked, figure.shown]))
    return f"{name}: {' = '.join(sides)}"
