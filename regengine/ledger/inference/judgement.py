"""What the trials of one booked year come to: the lawful range, and what is outside it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from regengine.formula.numbers import NIL
from regengine.ledger.balances import Key, State
from regengine.ledger.inference.accounts import GroupAccounts
from regengine.ledger.inference.elections import Outcome
from regengine.ledger.inference.trial import Trial


@dataclass(frozen=True, slots=True)
class WrongDetail:
    """Additions, layers or a memo that the books show, and that no lawful year has."""

    key: Key
    what: str  # additions, layers or memo
    booked: Decimal
    lowest: Decimal | None = None
    highest: Decimal | None = None


@dataclass(slots=True)
class Judgement:
    """`violations` are the reserves whose booked closing is not lawful.

    `nearest` is the lawful year that comes nearest to the books. `choices` has the nearest closing
    from each possible opening, under each value that the company may choose for a parameter.
    """

    lowest: dict[Key, Decimal]
    highest: dict[Key, Decimal]
    nearest: Outcome
    choices: Mapping[Key, frozenset[Decimal]]
    violations: set[Key] = field(default_factory=set)
    wrong_details: list[WrongDetail] = field(default_factory=list)


def judge(
    accounts: GroupAccounts, trials: Sequence[Trial], rows: State, tolerance: Decimal
) -> Judgement:
    """Returns the judgement on the booked `rows`. A year is lawful if any trial gives it."""
    booked = trials[0].reserves
    nearest = [outcome for trial in trials for outcome in trial.nearest]
    outcomes = nearest + [outcome for trial in trials for outcome in trial.extremes]
    closings = {key: [each.closing[key].balance for each in outcomes] for key in booked}
    judgement = Judgement(
        lowest={key: min(values) for key, values in closings.items()},
        highest={key: max(values) for key, values in closings.items()},
        nearest=min(nearest, key=lambda outcome: outcome.distance(booked)),
        choices={key: frozenset(each.closing[key].balance for each in nearest) for key in booked},
    )
    for key, amount in booked.items():
        if not judgement.lowest[key] - tolerance <= amount <= judgement.highest[key] + tolerance:
            judgement.violations.add(key)
    if not judgement.violations and not _may_fit_untried(accounts, trials, tolerance):
        _note_what_no_one_year_gives(judgement, trials, tolerance)
    for key in booked.keys() - rows.keys():
        # A reserve does not end by being left out of the books.
        was_held = all(trial.opening.balances.get(key) for trial in trials)
        if was_held and judgement.highest[key] > tolerance:
            judgement.violations.add(key)
    return judgement


def _may_fit_untried(accounts: GroupAccounts, trials: Sequence[Trial], tolerance: Decimal) -> bool:
    """Whether the books may follow from an opening that lies between those that were tried."""
    if any(trial.is_rough for trial in trials):
        return True
    amounts = {
        tuple(trial.opening.balances.get(key, NIL) for key in accounts.money_memos)
        for trial in trials
    }
    if len(amounts) == 1:
        return False
    for key, amount in trials[0].reserves.items():
        if not any(_is_within(trial, key, amount, tolerance) for trial in trials):
            return True
    return False


def _is_within(trial: Trial, key: Key, amount: Decimal, tolerance: Decimal) -> bool:
    closings = [outcome.closing[key].balance for outcome in trial.extremes]
    return min(closings) - tolerance <= amount <= max(closings) + tolerance


def _note_what_no_one_year_gives(
    judgement: Judgement, trials: Sequence[Trial], tolerance: Decimal
) -> None:
    """Each balance may be within its own range, and yet no choice gives them all together."""
    nearest = judgement.nearest
    has_one_law = len({trial.nearest[0].evaluator for trial in trials}) == 1
    for key, amount in trials[0].reserves.items():
        closing = nearest.closing[key].balance
        if abs(closing - amount) <= tolerance:
            continue
        judgement.violations.add(key)
        if nearest.elections and has_one_law:  # the other balances have narrowed this one's range
            if amount > closing:
                judgement.highest[key] = closing
            else:
                judgement.lowest[key] = closing
