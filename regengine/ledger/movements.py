"""A reserve's way from its opening to its closing in one year, step by step."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from regengine.formula.numbers import EXACT, NIL


@dataclass(frozen=True, slots=True)
class StepMovement:
    """What one step posted in all, and the reserve before and after that."""

    step: str
    amount: Decimal
    before: Decimal
    after: Decimal


@dataclass(frozen=True, slots=True)
class YearMovement:
    """One year of a balance, or of a company's whole reserve."""

    year: int
    opening: Decimal
    steps: Sequence[StepMovement]
    closing: Decimal
    maximum: Decimal | None
    is_complete: bool = True


def step_movements(
    opening: Decimal, postings: Iterable[tuple[str, Decimal]]
) -> tuple[StepMovement, ...]:
    """Adds up postings by their step. A step whose postings cancel out is left out."""
    totals: dict[str, Decimal] = {}
    for step, amount in postings:
        totals[step] = EXACT.add(totals.get(step, NIL), amount)
    movements = []
    before = opening
    for step, amount in totals.items():
        if amount:
            after = EXACT.add(before, amount)
            movements.append(StepMovement(step, amount, before, after))
            before = after
    return tuple(movements)
