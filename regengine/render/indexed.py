"""Explanations with each figure written once, and referred to by its index.

Written out as a tree, the figures that several others share would repeat without end.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from regengine.formula.units import Value
from regengine.ledger.explanation import BalanceExplanation
from regengine.ledger.records import Balance
from regengine.ledger.step_explanation import StepExplanation
from regengine.ledger.trace_nodes import TraceNode, YearRow, YearTable


@dataclass(frozen=True, slots=True)
class IndexedYear:
    year: int
    shown: str
    status: str
    why: str
    cells: Mapping[str, int]
    parts: Sequence[int]


@dataclass(frozen=True, slots=True)
class IndexedTable:
    window: str
    figure: str
    columns: Sequence[str]
    years: Sequence[int]
    lengths: Sequence[int]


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
    table: IndexedTable | None


@dataclass(frozen=True, slots=True)
class IndexedStep:
    step: str
    part: str
    amount: Decimal
    limit: str
    cite: str
    condition: int | None
    limits: Sequence[int]
    settled_by: int | None
    looks_ahead: int | None


@dataclass(frozen=True, slots=True)
class IndexedBalance:
    balance: Balance
    steps: Sequence[IndexedStep]
    maximum: int | None
    reason: str


class FigureIndex:
    """Gathers the figures of one explanation after another in `figures`.

    The rows of their tables are in `years`.
    """

    def __init__(self) -> None:
        self.figures: list[IndexedFigure] = []
        self.years: list[IndexedYear] = []
        self._numbers: dict[TraceNode, int] = {}
        self._year_numbers: dict[YearRow, int] = {}

    def add(self, explanation: BalanceExplanation) -> IndexedBalance:
        """Returns the explanation with an index in the place of each figure."""
        steps = [self._step(step) for step in explanation.steps]
        maximum = self._number(explanation.maximum) if explanation.maximum else None
        return IndexedBalance(explanation.balance, steps, maximum, explanation.reason)

    def _step(self, step: StepExplanation) -> IndexedStep:
        return IndexedStep(
            step=step.step,
            part=step.part,
            amount=step.amount,
            limit=step.limit,
            cite=step.cite,
            condition=self._number(step.condition) if step.condition else None,
            limits=[self._number(limit) for limit in step.limits],
            settled_by=self._number(step.settled_by) if step.settled_by else None,
            looks_ahead=self._number(step.looks_ahead) if step.looks_ahead else None,
        )

    def _number(self, node: TraceNode) -> int:
        if node not in self._numbers:
            parts = [self._number(part) for part in node.parts]
            table = self._table(node.table) if node.table else None
            self._numbers[node] = len(self.figures)
            self.figures.append(
                IndexedFigure(
                    name=node.name,
                    value=node.value,
                    shown=node.shown,
                    segment=node.segment,
                    year=node.year,
                    formula=node.formula,
                    worked=node.worked,
                    cite=node.cite,
                    origin=node.origin,
                    written_at=node.written_at,
                    parts=parts,
                    table=table,
                )
            )
        return self._numbers[node]

    def _table(self, table: YearTable) -> IndexedTable:
        years = [self._year_number(row) for row in table.rows]
        lengths = [self._number(each) for each in table.lengths]
        return IndexedTable(table.window, table.figure, table.columns, years, lengths)

    def _year_number(self, row: YearRow) -> int:
        if row not in self._year_numbers:
            cells = {name: self._number(cell) for name, cell in row.cells.items()}
            parts = [self._number(part) for part in row.parts]
            self._year_numbers[row] = len(self.years)
            self.years.append(IndexedYear(row.year, row.shown, row.status, row.why, cells, parts))
        return self._year_numbers[row]

    def for_script(
        self, name_and_sides: Callable[[IndexedFigure], tuple[str, list[str]]]
    ) -> dict[str, list[list[object]]]:
        """Returns the figures and the years in the short form that a page's script reads."""
        figures = []
        for figure in self.figures:
            source = "; ".join(filter(None, [figure.origin, figure.cite]))
            entry: list[object] = [*name_and_sides(figure), source, figure.segment, figure.year]
            if table := figure.table:
                entry += [table.lengths, [table.window, table.figure, table.columns, table.years]]
            else:
                entry.append(figure.parts)
            figures.append(entry)
        years: list[list[object]] = [
            [row.year, row.shown, row.status, row.why, row.cells, row.parts] for row in self.years
        ]
        return {"figures": figures, "years": years}


def sides(figure: TraceNode | IndexedFigure) -> list[str]:
    """Returns the formula, the formula with its values, and the result, with none said twice."""
    return list(dict.fromkeys(filter(None, [figure.formula, figure.worked, figure.shown])))


def step_name(step: StepExplanation) -> str:
    """Returns a step's id, with the line or class that it ran for if the account is coarser."""
    return f"{step.step} ({step.part})" if step.part else step.step
