"""The trace: each figure of a year with the figures that it came from, down to the input cells."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from regengine.formula.numbers import shown
from regengine.formula.tree import Call, Choose, Name, Node
from regengine.formula.units import Value
from regengine.ledger.evaluator import LedgerEvaluator, MemoryKey
from regengine.ledger.scope import Scope
from regengine.rulefile.ruleset import Clause, Formula, RuleSet
from regengine.words import one_line
from regengine.yamlfile.text import Text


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


@dataclass(slots=True)
class _Frame:
    formula: Formula
    found: list[tuple[Node, TraceNode]] = field(default_factory=list)
    not_taken: list[tuple[int, int, str]] = field(default_factory=list)


class TracingEvaluator(LedgerEvaluator):
    """Keeps a Figure for every formula that the year loop asks for."""

    def __init__(self, rules: RuleSet, as_of: int | None = None) -> None:
        super().__init__(rules, as_of)
        self.traced: dict[tuple[Formula, Scope], TraceNode] = {}
        self._figures: dict[MemoryKey, TraceNode] = {}
        self._frames: list[_Frame] = []

    def compute(self, formula: Formula, scope: Scope, year: int) -> Value:
        frame = _Frame(formula)
        self._frames.append(frame)
        try:
            value = super().compute(formula, scope, year)
        finally:
            self._frames.pop()
        figure = TraceNode(
            str(formula),
            value,
            shown(value, formula.tree.unit),
            scope.segment,
            year,
            str(formula),
            _substituted(frame),
            written_at=_line_of(formula.text),
            parts=_distinct([each for _, each in frame.found]),
        )
        if self._frames:
            self._frames[-1].found.append((formula.tree, figure))
        else:
            self.traced[formula, scope] = figure
        return value

    def look_up(self, node: Name | Call, scope: Scope, year: int) -> Value:
        if isinstance(node, Call) and node.function == "rounded":
            return self._rounded(node, scope, year)  # shown with its working, not as one figure
        value = super().look_up(node, scope, year)
        figure = self._figures[_key(node, scope.up[node.level], year)]
        if self._frames:
            self._frames[-1].found.append((node, figure))
        return value

    def work_out(self, node: Name | Call, scope: Scope, year: int) -> Value:
        frame = _Frame(self._frames[-1].formula)
        self._frames.append(frame)
        try:
            value = super().work_out(node, scope, year)
        finally:
            self._frames.pop()
        name = one_line(frame.formula.text[node.start : node.end])
        figure = TraceNode(name, value, shown(value, node.unit), scope.segment, year)
        inner = [each for _, each in frame.found]
        if isinstance(node, Name):
            figure = self._named(figure, scope, inner)
        elif node.function == "maximum":
            figure = _defined_by(figure, inner[-1], self.rules.accounts[node.target])
        else:
            window = self.rules.windows.get(node.over.name) if node.over else None
            parts = [
                part
                for each in inner
                for part in (each.parts if each.name == each.formula else [each])
            ]
            figure = replace(figure, parts=_distinct(parts), cite=window.cite if window else "")
        self._figures[_key(node, scope, year)] = figure
        return value

    def _choose(self, node: Choose, scope: Scope, year: int) -> Value:
        taken = node.then if self.evaluate(node.condition, scope, year) else node.otherwise
        self._frames[-1].not_taken += [(node.start, taken.start, ""), (taken.end, node.end, "")]
        return self.evaluate(taken, scope, year)

    def _pro_rata(self, node: Call, scope: Scope, year: int) -> Decimal:
        for argument in node.arguments:  # the shares are worked out once, but each needs its parts
            self.evaluate(argument, scope, year)
        return super()._pro_rata(node, scope, year)

    def _named(self, figure: TraceNode, scope: Scope, inner: list[TraceNode]) -> TraceNode:
        name, rules = figure.name, self.rules
        if name in rules.values:
            return _defined_by(figure, inner[-1], rules.values[name])
        if name in rules.inputs and inner:
            origin = "assumed" if rules.inputs[name].assumed else "default"
            return replace(_defined_by(figure, inner[-1], None), origin=origin)
        if name in rules.inputs:
            return replace(figure, origin=str(scope.years[min(figure.year, self.year)][name].place))
        if name in rules.parameters:
            setting = self.setting(rules.parameters[name], scope)
            since = f" from {setting.first_year}" if setting.first_year else ""
            text = figure.shown if rules.parameters[name].unit.money_power else str(setting.text)
            return replace(
                figure,
                shown=text,
                cite=setting.cite,
                origin=f"parameter{since}",
                written_at=_line_of(setting.text),
                year=self.year,
            )
        return figure


def worked_out(evaluator: LedgerEvaluator, formula: Formula, scope: Scope) -> str:
    """A formula with its values, from the accounts as `figures` holds them now."""
    tracer = TracingEvaluator(evaluator.rules, evaluator.as_of)
    tracer.begin(evaluator.year)
    tracer.balances, tracer.posted = evaluator.balances, evaluator.posted
    tracer.compute(formula, scope, evaluator.year)
    return tracer.traced[formula, scope].worked


def _line_of(text: str) -> str:
    if not isinstance(text, Text) or text.document.name.startswith("--"):
        return ""
    return f"{text.document.name}:{text.document.place(text.start, text.end).line}"


def _key(node: Name | Call, scope: Scope, year: int) -> MemoryKey:
    return (node.name if isinstance(node, Name) else node, scope, year)


def _defined_by(figure: TraceNode, inner: TraceNode, clause: Clause | None) -> TraceNode:
    parts = inner.parts
    if (
        len(parts) == 1
        and parts[0].name == inner.formula
        and not parts[0].formula
        and parts[0].parts
    ):
        parts = parts[0].parts  # the formula is one call, which needs no line of its own
    cite = clause.cite if clause else ""
    return replace(
        figure,
        formula=inner.formula,
        worked=inner.worked,
        parts=parts,
        cite=cite,
        written_at=inner.written_at,
    )


def _distinct(evaluator: list[TraceNode]) -> tuple[TraceNode, ...]:
    return tuple({(each.name, each.segment, each.year): each for each in evaluator}.values())


def _substituted(frame: _Frame) -> str:
    text, pieces, at = frame.formula.text, [], 0
    values = [(node.start, node.end, figure.shown) for node, figure in frame.found]
    for start, end, value in sorted(values + frame.not_taken, key=lambda s: (s[0], -s[1])):
        if start >= at:
            needs_brackets = value[:1] == "-" and text[:start].rstrip().endswith(tuple("+-*/"))
            pieces += [text[at:start], f"({value})" if needs_brackets else value]
            at = end
    return one_line("".join(pieces) + text[at:])
