"""The trace: each figure of a year with the figures that it came from, down to the input cells."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from regengine.formula.evaluator import Prepared
from regengine.formula.numbers import shown
from regengine.formula.tree import Call, Choose, Name, Node
from regengine.formula.units import Value
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.scope import Scope
from regengine.messages import Message
from regengine.rulefile.ruleset import Formula, Input, Parameter, RuleSet
from regengine.words import one_line
from regengine.yamlfile.text import Text

_FigureKey = tuple[str | Call, Scope, int]


@dataclass(frozen=True, slots=True, eq=False)
class TraceNode:
    """One figure of an explanation.

    `worked` is `formula` with values in the place of names, and of each `if` only the branch
    taken. `origin` says what a figure is if not a formula's: a cell, a parameter, a default.
    `written_at` is the rule file and line of its formula or value.
    """

    name: str
    value: Value
    shown: str
    segment: str
    year: int
    formula: str = ""
    worked: str = ""
    cite: str = ""
    origin: str = ""
    written_at: str = ""
    parts: Sequence["TraceNode"] = field(default=(), repr=False)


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

    def add(self, node: Node, figure: TraceNode) -> None:
        self.parts.append(figure)
        self.values.append(_Replacement(node.start, node.end, figure.shown))


class TracingEvaluator(LedgerEvaluator):
    """Keeps a TraceNode in `traced` for every formula that the year loop asks for."""

    saves_work = False

    def __init__(self, rules: RuleSet, as_of: int | None = None) -> None:
        super().__init__(rules, as_of)
        self.traced: dict[tuple[Formula, Scope], TraceNode] = {}
        self._figures: dict[_FigureKey, TraceNode] = {}
        self._frames: list[_Frame] = []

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
        )
        if self._frames:
            self._frames[-1].add(formula.tree, figure)
        else:
            self.traced[formula, scope] = figure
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
        )
        if isinstance(node, Name):
            figure = self._traced_name(figure, scope, frame.parts)
        else:
            figure = self._traced_call(figure, node, frame.parts)
        self._figures[_key(node, scope, year)] = figure
        return value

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
            return replace(_defined_by(figure, read[-1]), origin=origin)
        row = scope.years[min(figure.year, self.year)]
        return replace(figure, origin=str(row[entry.name].place))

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

    def _traced_call(self, figure: TraceNode, node: Call, read: list[TraceNode]) -> TraceNode:
        if node.function == "maximum" and read:
            return _defined_by(figure, read[-1], self.rules.accounts[node.target].cite)
        parts: list[TraceNode] = []
        for part in read:
            if part.name == part.formula:  # a window's length or filter, which has no name
                parts += part.parts
            else:
                parts.append(part)
        cite = ""
        if node.over and node.over.name in self.rules.windows:
            cite = self.rules.windows[node.over.name].cite
        return replace(figure, parts=_distinct(parts), cite=cite)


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
    if len(parts) == 1:
        only = parts[0]
        is_one_call = only.name == definition.formula and not only.formula
        if is_one_call and only.parts:  # the call needs no line of its own
            parts = only.parts
    return replace(
        figure,
        formula=definition.formula,
        worked=definition.worked,
        parts=parts,
        cite=cite,
        written_at=definition.written_at,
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
        if value.startswith("-") and text[:start].rstrip().endswith(("+", "-", "*", "/")):
            value = f"({value})"
        pieces += [text[copied_to:start], value]
        copied_to = end
    pieces.append(text[copied_to:])
    return one_line("".join(pieces))
