"""Explanations with each figure written once.

As a tree, shared figures would repeat without end.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from regengine.analysis.explain import BalanceAccount
from regengine.formula.units import Value
from regengine.ledger.records import Balance
from regengine.ledger.trace import Figure


@dataclass(frozen=True, slots=True)
class IndexedFigure:
    name: str
    value: Value
    shown: str
    segment: str
    year: int
    formula: str
    worked: str
    cite: str
    origin: str
    written_at: str
    parts: Sequence[int]


@dataclass(frozen=True, slots=True)
class IndexedStep:
    step: str
    part: str
    amount: Decimal
    limit: str
    cite: str
    condition: int | None
    limits: Sequence[int]


@dataclass(frozen=True, slots=True)
class IndexedBalance:
    balance: Balance
    steps: Sequence[IndexedStep]
    maximum: int | None


def indexed(accounts: Sequence[BalanceAccount]) -> tuple[list[IndexedBalance], list[IndexedFigure]]:
    index: dict[Figure, int] = {}
    figures: list[IndexedFigure] = []

    def number(f: Figure) -> int:
        if f not in index:
            parts = [number(part) for part in f.parts]
            index[f] = len(figures)
            figures.append(
                IndexedFigure(
                    f.name,
                    f.value,
                    f.shown,
                    f.segment,
                    f.year,
                    f.formula,
                    f.worked,
                    f.cite,
                    f.origin,
                    f.written_at,
                    parts,
                )
            )
        return index[f]

    balances = [
        IndexedBalance(
            account.balance,
            [
                IndexedStep(
                    s.step,
                    s.part,
                    s.amount,
                    s.limit,
                    s.cite,
                    number(s.condition) if s.condition else None,
                    [number(each) for each in s.limits],
                )
                for s in account.steps
            ],
            number(account.maximum) if account.maximum else None,
        )
        for account in accounts
    ]
    return balances, figures
