"""Whether a failed test keeps the law from adding to a balance, and which test that is."""

from collections.abc import Sequence

from regengine.formula.tree import Name
from regengine.ledger.reasons import Cause, Reason, causes_of
from regengine.ledger.records import Balance
from regengine.ledger.step_explanation import StepExplanation
from regengine.ledger.trace_nodes import Outcome, TraceNode
from regengine.rulefile.ruleset import RuleSet


def reason_for(
    rules: RuleSet, balance: Balance, steps: Sequence[StepExplanation], maximum: TraceNode | None
) -> Reason | None:
    """Returns the reason if tests stopped every step that adds, or made the maximum 0.

    The reserve is not required if the maximum hangs on such a test. A test that only stops the
    steps, such as one for a profit, says no more than that nothing is added.
    """
    causes = _causes_of_stopped_steps(rules, balance.account, steps)
    if causes:
        is_required = maximum is None or not _tests_of(causes) & _tests_behind(maximum)
    elif maximum and maximum.outcomes and not balance.closing:
        causes = causes_of(maximum.outcomes[0], maximum.cite)
        is_required = False
    else:
        return None
    return Reason(is_required, causes, balance.segment, balance.year, rules)


def _causes_of_stopped_steps(
    rules: RuleSet, account: str, steps: Sequence[StepExplanation]
) -> list[Cause]:
    """It is empty unless a test stopped each step that could add to the account."""
    adding = set()
    for step in rules.steps:
        receiver = step.account if step.action in ("add", "set_to") else step.to
        if receiver and receiver.name == account:
            adding.add(step.name)
    causes: dict[tuple[object, ...], Cause] = {}
    for each in steps:
        if each.step not in adding:
            continue
        deciding = each.least if each.limits else each.condition
        if each.amount > 0 or deciding is None or not deciding.outcomes:
            return []
        for cause in causes_of(deciding.outcomes[0], each.cite):
            causes.setdefault(_identity(cause.outcome), cause)
    return list(causes.values())


def _identity(outcome: Outcome) -> tuple[object, ...]:
    """A named input or parameter is the same test in every formula that reads it."""
    test = outcome.node.name if isinstance(outcome.node, Name) else outcome.node
    return test, outcome.segment, outcome.year


def _tests_of(causes: Sequence[Cause]) -> set[tuple[object, ...]]:
    return {_identity(cause.outcome) for cause in causes}


def _tests_behind(maximum: TraceNode) -> set[tuple[object, ...]]:
    """The deciding tests of the yes/no names that the maximum reads, itself or through values."""
    tests: set[tuple[object, ...]] = set()
    waiting, seen = [maximum], set()
    while waiting:
        figure = waiting.pop()
        if figure in seen or figure.table:
            continue
        seen.add(figure)
        if isinstance(figure.value, bool) and figure.kind in ("input", "parameter"):
            tests.add((figure.name, figure.segment, figure.year))
        for outcome in figure.outcomes:
            tests |= _tests_of(causes_of(outcome))
        if not isinstance(figure.value, bool):
            waiting += figure.parts
    return tests
