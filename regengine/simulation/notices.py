"""What a simulation says of its opening balances, and of the years in which its law is in force."""

from regengine.errors import Notice
from regengine.ledger.basis import Basis
from regengine.ledger.case import Case
from regengine.ledger.earlier_years import earlier_years_notices
from regengine.ledger.records import Assumption
from regengine.ledger.run import Run
from regengine.ledger.state import Position
from regengine.simulation.futures import Future

_OF_THE_OPENING = frozenset(
    {
        "balances_rounded",
        "history_restated",
        "history_shortened",
        "no_opening_balance",
        "opening_not_reachable",
        "opening_not_settled",
        "opening_of_other_rules",
        "option_changed",
    }
)


def opening_notices(case: Case, run: Run, start: Position) -> list[Notice]:
    """Returns the notices about the opening of a run, whose closing position is `start`."""
    from_reading = case.opening.notices if case.opening else []
    notices = earlier_years_notices(case, run.balances)
    for notice in run.notices:
        if notice.code in _OF_THE_OPENING or notice in from_reading:
            notices.append(notice)
    is_said = any(notice.code == "opening_not_settled" for notice in notices)
    if case.opening and start.alternatives and not is_said:
        text = (
            f"The opening balances do not settle the layers or memos of {case.rules.id}, so the"
            " simulation starts from the likeliest state. A 'layer' column, or a row for the memo,"
            " settles it."
        )
        place = case.opening.source
        notices.append(Notice(text, code="opening_not_settled", place=place, option="opening"))
    return notices


def opening_assumptions(case: Case, run: Run) -> list[Assumption]:
    """Returns what a run assumes about the opening balances that it was given, if any."""
    if case.opening is None:
        return []
    return [each for each in run.assumptions if each.kind == "opening"]


def law_notices(future: Future, basis: Basis) -> list[Notice]:
    """Returns a notice if the law is not in force. `basis` must have noted the simulated years.

    The years of a synthetic line are invented, so for it the notice is of a law that has ended.
    """
    rules = future.case.rules
    if not future.is_synthetic or future.case.options.as_of:
        return [notice for notice in basis.notices() if notice.code == "law_not_in_force"]
    if rules.file.in_force.last is None:
        return []
    text = f"{rules.id} is not in force after {rules.file.in_force.last}."
    return [Notice(text, code="law_not_in_force", option="as_of")]
