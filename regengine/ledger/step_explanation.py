"""What one step did to a balance, with the traced figures behind it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from regengine.formula.context import computes_later
from regengine.formula.numbers import NIL, shown
from regengine.formula.units import MONEY
from regengine.ledger.decisions import Decision, Instalments, Transfer
from regengine.ledger.scope import Scope
from regengine.ledger.trace import TraceNode, TracingEvaluator
from regengine.rulefile.ruleset import FLOOR


@computes_later
@dataclass(frozen=True, slots=True)
class StepExplanation:
    """What one step did to a balance. `amount` is signed; `limits` is empty if it did not run.

    `limit` names the one that bound, or is 'balance', 'election' or 'at_least'. `settled_by` is
    the floor or the instalments, where these and not a limit give the amount. `looks_ahead` is the
    condition on which the step took next year's figures, if it did.
    """

    step: str
    part: str
    amount: Decimal
    limit: str
    cite: str
    condition: TraceNode | None
    limits: Sequence[TraceNode]
    settled_by: TraceNode | None = None
    looks_ahead: TraceNode | None = None

    @property
    def least(self) -> TraceNode:
        """The least of the step's amounts. A step that did not run has none."""
        return min(self.limits, key=lambda limit: limit.value)

    @property
    def calculation(self) -> str:
        """The figures behind the least amount, through any names that only stand for another."""
        node = self.settled_by or self.least
        while node.formula.isidentifier() and node.parts and node.parts[0].formula:
            node = node.parts[0]
        return node.worked if node.worked != node.shown else node.formula


def explain_step(
    tracer: TracingEvaluator, decision: Decision, holder: Scope, amount: Decimal
) -> StepExplanation:
    """Returns a decision's explanation. `amount` is what it posted to the holder's account."""
    step = decision.step
    scope = decision.scope
    if decision.transfer:
        limits = [_of_transfer(tracer, decision, decision.transfer)]
    else:
        limits = [
            replace(tracer.traced[limit.amount, scope], name=limit.name, cite=limit.cite)
            for limit, _ in decision.limits
        ]
    settled_by = looks_ahead = None
    if decision.instalments:
        settled_by = _of_instalments(tracer, decision, decision.instalments)
    elif step.at_least and decision.overruled_by == FLOOR:
        settled_by = replace(tracer.traced[step.at_least, scope], name=FLOOR)
    if step.next_year_if and decision.looks_ahead:
        looks_ahead = tracer.traced[step.next_year_if, scope]
    return StepExplanation(
        step=step.name,
        part=decision.part_for(holder),
        amount=amount,
        limit=decision.bound,
        cite=decision.cite,
        condition=tracer.traced[step.when, scope] if step.when else None,
        limits=limits,
        settled_by=settled_by,
        looks_ahead=looks_ahead,
    )


def _of_instalments(
    tracer: TracingEvaluator, decision: Decision, instalments: Instalments
) -> TraceNode:
    assert decision.step.spread_over
    years = tracer.traced[decision.step.spread_over, decision.scope]
    formula = f"this year's amount / {years.formula}"
    worked = f"{shown(sum(instalments.new.values(), NIL), MONEY)} / {years.shown}"
    if instalments.of_earlier_years:
        formula += " + the instalments of earlier years"
        worked += f" + {shown(instalments.of_earlier_years, MONEY)}"
    return _figure(tracer, decision, "instalments", formula, worked, years.parts)


def _of_transfer(tracer: TracingEvaluator, decision: Decision, transfer: Transfer) -> TraceNode:
    formula = decision.step.limits[0].amount
    whose = f"the opening of {transfer.giver.segment}"
    opening = shown(transfer.opening, MONEY)
    if not transfer.weights:
        share = tracer.traced[formula, transfer.giver]
        worked = f"{opening} * {share.shown}"
        return _figure(tracer, decision, "", f"{whose} * {formula}", worked, share.parts)
    assert transfer.receiver
    weights = {line: tracer.traced[formula, line] for line in transfer.weights}
    in_words = f"{whose} * {formula} of {transfer.receiver.segment} / that of all its parts"
    total = " + ".join(weight.shown for weight in weights.values())
    worked = f"{opening} * {weights[transfer.receiver].shown} / ({total})"
    parts = [part for weight in weights.values() for part in weight.parts]
    return _figure(tracer, decision, "", in_words, worked, parts)


def _figure(
    tracer: TracingEvaluator,
    decision: Decision,
    name: str,
    formula: str,
    worked: str,
    parts: Sequence[TraceNode],
) -> TraceNode:
    """The amount of a decision as a figure, where the engine and no one formula works it out."""
    return TraceNode(
        name=name,
        value=decision.amount,
        shown=shown(decision.amount, MONEY),
        segment=decision.scope.segment,
        year=tracer.year,
        formula=formula,
        worked=worked,
        parts=tuple(parts),
    )
