"""The trace: each figure of a year with the figures that it came from, down to the input cells."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from regengine.formula.checker import GROUPS
from regengine.formula.evaluator import Prepared
from regengine.formula.functions import OPERATORS
from regengine.formula.numbers import shown
from regengine.formula.tree import Among, Call, Choose, Literal, Name, Node, Operation
from regengine.formula.units import YES_NO, Value
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.scope import Scope
from regengine.ledger.trace_nodes import Outcome, TraceNode, YearTable
from regengine.ledger.windows import Evaluate, Expression, WindowReader
from regengine.ledger.year_tables import RowMaker, YearRead
from regengine.messages import Message
from regengine.rulefile.ruleset import Formula, Input, Parameter, RuleSet
from regengine.words import one_line
from regengine.yamlfile.text import Text

__all__ = ["TraceNode", "TracingEvaluator", "worked_out"]

_FigureKey = tuple[str | Call, Scope, int]
_LOOKUPS = ("previous", "next_year", "ever", "first_year", "pro_rata")


class _Replacement(NamedTuple):
    """A stretch of a formula's text, and what the working shows in its place."""

    start: int
    end: int
    text: str


@dataclass(slots=True)
class _Frame:
    """What has been read so far while one formula, name or call is evaluated."""

    formula: Formula
    parts: list[TraceNode] = field(default_factory=list)
    values: list[_Replacement] = field(default_factory=list)
    not_taken: list[_Replacement] = field(default_factory=list)
    outcomes: list[Outcome] = field(default_factory=list)
    sides: tuple[Value, ...] = ()  # of the comparison that was made last
    by_year: dict[Formula | Node, dict[int, YearRead]] = field(default_factory=dict)

    def add(self, node: Node, figure: TraceNode) -> None:
        self.parts.append(figure)
        self.values.append(_Replacement(node.start, node.end, figure.shown))


class _TracingWindowReader(WindowReader):
    """Notes what each year of a window read, in the frame of the statistic."""

    def __init__(self, evaluator: LedgerEvaluator, frames: list[_Frame]) -> None:
        super().__init__(evaluator)
        self._frames = frames

    def by_year(
        self,
        evaluate: Evaluate[Expression],
        expression: Expression,
        scope: Scope,
        years: Sequence[int],
    ) -> list[Value]:
        if not self._frames:
            return super().by_year(evaluate, expression, scope, years)
        frame = self._frames[-1]
        reads = frame.by_year.setdefault(expression, {})
        values = []
        for year in years:
            first = len(frame.parts)
            value = evaluate(expression, scope, year)
            parts: Sequence[TraceNode] = frame.parts[first:]
            outcomes: Sequence[Outcome] = frame.outcomes
            if isinstance(expression, Formula):  # it has a frame and a figure of its own
                parts, outcomes = parts[-1].parts, parts[-1].outcomes
            outcome = outcomes[-1] if isinstance(value, bool) else None
            reads[year] = YearRead(value, tuple(parts), outcome)
            values.append(value)
        return values


class TracingEvaluator(LedgerEvaluator):
    """Keeps a TraceNode in `traced` for every formula that the year loop asks for."""

    saves_work = False

    def __init__(self, rules: RuleSet, as_of: int | None = None) -> None:
        self._frames: list[_Frame] = []  # the window reader needs them
        super().__init__(rules, as_of)
        self.traced: dict[tuple[Formula, Scope], TraceNode] = {}
        self._figures: dict[_FigureKey, TraceNode] = {}
        self._rows = RowMaker(rules)

    def _new_window_reader(self) -> WindowReader:
        return _TracingWindowReader(self, self._frames)

    def compute(self, formula: Formula, scope: Scope, year: int) -> Value:
        frame = _Frame(formula)
        self._frames.append(frame)
        try:
            value = super().compute(formula, scope, year)
        finally:
            self._frames.pop()
        text = str(formula)
        figure = TraceNode(
            name=text,
            value=value,
            shown=shown(value, formula.tree.unit),
            segment=scope.segment,
            year=year,
            formula=text,
            worked=_substituted(frame),
            written_at=_line_of(formula.text),
            parts=_distinct(frame.parts),
            outcomes=_outcomes_of(frame),
        )
        if self._frames:
            self._frames[-1].add(formula.tree, figure)
        else:
            self.traced[formula, scope] = figure
        return value

    def _prepare(self, node: Node) -> Prepared[Scope]:
        prepared = super()._prepare(node)
        return partial(self._test, node, prepared) if node.unit == YES_NO else prepared

    def _prepare_operation(self, node: Operation) -> Prepared[Scope]:
        if node.unit == YES_NO and len(node.operands) == 2:
            return partial(self._compare, node)
        prepared = super()._prepare_operation(node)
        if node.unit != YES_NO and len(node.operands) == 1:
            return partial(self._negate, node, prepared)
        return prepared

    def _test(self, node: Node, untraced: Prepared[Scope], scope: Scope, year: int) -> Value:
        """Keeps the outcome of a test, with those of the tests within it as its parts."""
        if not self._frames:
            return untraced(scope, year)
        frame = self._frames[-1]
        first = len(frame.outcomes)
        holds = untraced(scope, year)
        sides = frame.sides if isinstance(node, Operation) and len(node.operands) == 2 else ()
        if isinstance(node, Among) and isinstance(node.subject, Name):
            sides = (frame.parts[-1].value,)
        outcome = Outcome(
            node=node,
            holds=bool(holds),
            segment=scope.up[min(node.level, scope.level)].segment,
            year=year,
            parts=tuple(frame.outcomes[first:]),
            sides=sides,
            figure=frame.parts[-1] if isinstance(node, Name | Call) else None,
        )
        frame.outcomes[first:] = [outcome]
        return holds

    def _compare(self, node: Operation, scope: Scope, year: int) -> Value:
        sides = [self.evaluate(operand, scope, year) for operand in node.operands]
        if self._frames:
            self._frames[-1].sides = tuple(sides)
        holds: Value = self.apply(OPERATORS[node.operator], sides)
        return holds

    def _negate(self, node: Operation, untraced: Prepared[Scope], scope: Scope, year: int) -> Value:
        """Shows '-result' as 100.00 for a result of -100.00, and not with two minus signs."""
        value = untraced(scope, year)
        frame = self._frames[-1]
        if frame.values and isinstance(value, Decimal) and value >= 0:
            start, end, figure = frame.values[-1]
            if (start, end) == (node.start + 1, node.end):
                frame.values.append(_Replacement(node.start, end, figure.removeprefix("-")))
        return value

    def _prepare_look_up(self, node: Name | Call) -> Prepared[Scope]:
        if isinstance(node, Call) and node.function == "rounded":
            return partial(self._rounded, node)  # shown with its working, not as one figure
        return partial(self._look_up, node, super()._prepare_look_up(node))

    def _prepare_work_out(self, node: Name | Call) -> Prepared[Scope]:
        return partial(self._work_out, node, super()._prepare_work_out(node))

    def _prepare_choice(self, node: Choose) -> Prepared[Scope]:
        return partial(self._choose, node)

    def _look_up(
        self, node: Name | Call, untraced: Prepared[Scope], scope: Scope, year: int
    ) -> Value:
        """Adds the figure to the parts of what reads it, whether or not it was in the cache."""
        value = untraced(scope, year)
        if self._frames:
            self._frames[-1].add(node, self._figures[_key(node, scope.up[node.level], year)])
        return value

    def _work_out(
        self, node: Name | Call, untraced: Prepared[Scope], scope: Scope, year: int
    ) -> Value:
        """Keeps a TraceNode for each figure that goes into the cache."""
        frame = _Frame(self._frames[-1].formula)
        self._frames.append(frame)
        try:
            value = untraced(scope, year)
        finally:
            self._frames.pop()
        figure = TraceNode(
            name=one_line(frame.formula.text[node.start : node.end]),
            value=value,
            shown=shown(value, node.unit),
            segment=scope.segment,
            year=self.year if isinstance(node, Call) and node.reads_ledger else year,
            kind=self._kind_of(node),
        )
        if isinstance(node, Name):
            figure = self._traced_name(figure, scope, frame.parts)
        else:
            figure = self._traced_call(figure, node, frame)
        self._figures[_key(node, scope, year)] = figure
        return value

    def _kind_of(self, node: Name | Call) -> str:
        if isinstance(node, Call):
            return "lookup" if node.over or node.function in _LOOKUPS else ""
        if node.name in self.rules.values:
            return "value"
        if node.name in self.rules.inputs:
            return "input"
        return "parameter" if node.name in self.rules.parameters else ""

    def _choose(self, node: Choose, scope: Scope, year: int) -> Value:
        taken = node.then if self.evaluate(node.condition, scope, year) else node.otherwise
        before = _Replacement(node.start, taken.start, "")
        after = _Replacement(taken.end, node.end, "")
        self._frames[-1].not_taken += [before, after]
        return self.evaluate(taken, scope, year)

    def _pro_rata(self, node: Call, scope: Scope, year: int) -> Decimal:
        for argument in node.arguments:  # the shares are worked out once, but each needs its parts
            self.evaluate(argument, scope, year)
        return super()._pro_rata(node, scope, year)

    def _traced_name(self, figure: TraceNode, scope: Scope, read: list[TraceNode]) -> TraceNode:
        """Returns the figure with its source. Its own formula, if any, is the last one `read`."""
        name = figure.name
        rules = self.rules
        if name in rules.values:
            defined = _defined_by(figure, read[-1], rules.values[name].cite)
            if rules.values[name].fixed_in:
                return replace(defined, origin=f"fixed in {read[-1].year}")
            return defined
        if name in rules.inputs:
            return self._traced_input(figure, rules.inputs[name], scope, read)
        if name in rules.parameters and self.is_by_figure(rules.parameters[name], scope):
            return self._traced_table(figure, rules.parameters[name], read[-1])
        if name in rules.parameters:
            return self._traced_parameter(figure, rules.parameters[name], scope)
        return figure

    def _traced_input(
        self, figure: TraceNode, entry: Input, scope: Scope, read: list[TraceNode]
    ) -> TraceNode:
        if read:
            origin = "assumed" if entry.assumed else "default"
            row = next((part.row for part in read[-1].parts if part.row), "")
            return replace(_defined_by(figure, read[-1]), origin=origin, row=row)
        place = scope.years[min(figure.year, self.year)][entry.name].place
        return replace(figure, origin=str(place), row=f"{place.source}, row {place.row}")

    def _traced_parameter(self, figure: TraceNode, parameter: Parameter, scope: Scope) -> TraceNode:
        setting = self.setting(parameter, scope)
        origin = "parameter"
        if setting.first_year:
            origin += f" from {setting.first_year}"
        return replace(
            figure,
            shown=figure.shown if parameter.unit.money_power else str(setting.text),
            cite=setting.cite,
            origin=origin,
            written_at=_line_of(setting.text),
            year=self.year,
        )

    def _traced_table(self, figure: TraceNode, parameter: Parameter, key: TraceNode) -> TraceNode:
        """Shows the table of a parameter by a figure, with that figure as its part."""
        table = parameter.table(self.law_year)
        entries = ", ".join(f"{band}: {setting.text}" for band, setting in table.items())
        how = "interpolated" if parameter.is_interpolated else "by band"
        setting = list(table.values())[-1]
        return replace(
            figure,
            formula=f"{how} for {parameter.by}",
            worked=f"{how} for {key.shown} in ({entries})",
            parts=key.parts,
            cite=setting.cite,
            written_at=_line_of(setting.text),
        )

    def _traced_call(self, figure: TraceNode, node: Call, frame: _Frame) -> TraceNode:
        read = frame.parts
        if node.function == "maximum" and read:
            return _defined_by(figure, read[-1], self.rules.accounts[node.target].cite)
        parts: list[TraceNode] = []
        for part in read:
            if part.name == part.formula:  # a window's length or filter, which has no name
                parts += part.parts
            else:
                parts.append(part)
        outcomes = []
        if node.unit == YES_NO:
            outcomes = [each for each in frame.outcomes if each.node in node.arguments[:1]]
        cite, table = "", None
        if node.over and node.over.name not in GROUPS:
            table = self._table(node, node.over.name, figure.segment, frame)
            cite = table.cite
        return replace(figure, parts=_distinct(parts), cite=cite, table=table, outcomes=outcomes)

    def _table(self, node: Call, name: str, segment: str, frame: _Frame) -> YearTable:
        window, argument = self.rules.windows[name], node.arguments[0]
        lengths: list[TraceNode] = []
        for part in frame.parts[: 2 if window.at_least else 1]:  # a window's lengths are read first
            lengths += part.parts
        return YearTable(
            window=name,
            cite=window.cite,
            figure=one_line(frame.formula.text[argument.start : argument.end]),
            rows=self._rows.rows(node, segment, frame.by_year),
            lengths=_distinct(lengths),
        )


def _outcomes_of(frame: _Frame) -> Sequence[Outcome]:
    """The outcome of a test, or that of the condition by which an amount is a plain 0."""
    node = frame.formula.tree
    if node.unit == YES_NO:
        return frame.outcomes[-1:]
    condition = None
    while isinstance(node, Choose):
        condition = next(each for each in frame.outcomes if each.node is node.condition)
        node = node.then if condition.holds else node.otherwise
    if condition and isinstance(node, Literal) and not node.value:
        return (condition,)
    return frame.parts[-1].outcomes if isinstance(node, Name) else ()


def worked_out(evaluator: LedgerEvaluator, formula: Formula, scope: Scope) -> str:
    """Returns a formula with its values filled in, from the evaluator's accounts as they stand."""
    tracer = TracingEvaluator(evaluator.rules, evaluator.as_of)
    tracer.begin(evaluator.year)
    tracer.balances = evaluator.balances
    tracer.posted = evaluator.posted
    tracer.compute(formula, scope, evaluator.year)
    return tracer.traced[formula, scope].worked


def _line_of(text: str) -> str:
    """Returns the file and line of a text, or nothing if an option gave it."""
    if not isinstance(text, Text) or isinstance(text.document.name, Message):
        return ""
    return f"{text.document.name}:{text.document.place(text.start, text.end).line}"


def _key(node: Name | Call, scope: Scope, year: int) -> _FigureKey:
    return (node.name if isinstance(node, Name) else node, scope, year)


def _defined_by(figure: TraceNode, definition: TraceNode, cite: str = "") -> TraceNode:
    """Returns the figure with the formula, the working and the parts of its definition."""
    parts = definition.parts
    table = None
    if len(parts) == 1:
        only = parts[0]
        is_one_call = only.name == definition.formula and not only.formula
        if is_one_call and only.parts:  # the call needs no line of its own
            parts, table = only.parts, only.table
    return replace(
        figure,
        formula=definition.formula,
        worked=definition.worked,
        parts=parts,
        cite=cite,
        written_at=definition.written_at,
        table=table,
        outcomes=definition.outcomes,
    )


def _distinct(figures: list[TraceNode]) -> tuple[TraceNode, ...]:
    by_key = {(each.name, each.segment, each.year): each for each in figures}
    return tuple(by_key.values())


def _substituted(frame: _Frame) -> str:
    """Returns the frame's formula with values for its names, and without the branches not taken."""
    text = frame.formula.text
    # Of two stretches that start together, the longer comes first and covers the other.
    replacements = sorted(frame.values + frame.not_taken, key=lambda each: (each.start, -each.end))
    pieces = []
    copied_to = 0
    for start, end, value in replacements:
        if start < copied_to:
            continue
        follows_operator = text[:start].rstrip().endswith(("+", "-", "*", "/"))
        if value.startswith("-") and (follows_operator or text[end:].lstrip().startswith("^")):
            value = f"({value})"
        pieces += [text[copied_to:start], value]
        copied_to = end
    pieces.append(text[copied_to:])
    return one_line("".join(pieces))
