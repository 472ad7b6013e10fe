"""Where a search should look: the parts of a law that an edit has touched."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial

from regengine.checking.histories import Aim, number_text
from regengine.comparison.aspects import clause_aspects, meaning_of
from regengine.comparison.changes import Change, Law
from regengine.formula.evaluator import Prepared
from regengine.formula.functions import OPERATORS
from regengine.formula.numbers import EXACT, FIRST_YEAR, LAST_YEAR
from regengine.formula.tree import Among, Choose, Literal, Node, Operation, Read, parts_of
from regengine.formula.units import COUNT, MONEY, RATIO, YEAR, Unit, Value
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.scope import Scope
from regengine.rulefile.ruleset import Clause, Formula, Parameter, RuleSet, Step
from regengine.words import one_line

_COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_PARTS_THAT_ARE_READ = ("input", "parameter", "window", "value", "account")
_LARGEST_RATIO = 10
_LARGEST_COUNT = 200
_FINEST = Decimal("1e-20")
_SETTINGS_TO_TRY = {MONEY: ("100000", "2000000"), COUNT: ("1", "3"), RATIO: ("0.1",)}

Sighting = tuple[Node, str, int]  # a comparison, its segment or its band, and its year


@dataclass(slots=True)
class Touched:
    """What an edit has touched in one of the two laws, and how much of it companies have reached.

    `clauses` are by their kind and name. `branches` gives each changed branch of an `if` in words.
    `comparisons` are those in a changed clause, and those that read one.
    """

    clauses: dict[tuple[str, str], Clause] = field(default_factory=dict)
    limits: set[tuple[str, str]] = field(default_factory=set)  # by step and name
    branches: dict[Node, str] = field(default_factory=dict)
    comparisons: set[Node] = field(default_factory=set)
    branches_taken: set[Node] = field(default_factory=set)
    names_used: set[str] = field(default_factory=set)
    posted: set[tuple[str, str]] = field(default_factory=set)

    def not_reached(self) -> Iterator[str]:
        """Yields in words each changed part that no company has put to use."""
        steps_posted = {step for step, _ in self.posted}
        for part, name in self.clauses:
            if part == "step" and name not in steps_posted:
                yield f"the step '{name}' never posted"
            elif part in _PARTS_THAT_ARE_READ and name not in self.names_used:
                yield f"the {part} '{name}' was never read"
        for step, limit in sorted(self.limits - self.posted):
            if step in steps_posted:
                yield f"the limit '{limit}' of the step '{step}' never settled a posting"
        for branch, words in self.branches.items():
            if branch not in self.branches_taken:
                yield f"{words} was never taken"


def touched_in(law: Law, other: Law, changes: Sequence[Change]) -> Touched:
    """Returns the parts of `law` that the changes concern."""
    touched = Touched()
    parts, other_parts = law.parts(), other.parts()
    for change in changes:
        clause = parts.get(change.part, {}).get(change.name)
        if clause:
            touched.clauses[change.part, change.name] = clause
        if isinstance(clause, Step):
            for limit in clause.limits:
                if limit.name and limit.name in change.aspect.split()[1:2]:
                    touched.limits.add((clause.name, limit.name))
    changed_reads = {Read(part, name) for part, name in touched.clauses}
    for part, clauses in parts.items():
        for name, clause in clauses.items():
            is_changed = (part, name) in touched.clauses
            for node in _nodes_of(clause):
                if _is_comparison(node) and (is_changed or node.reads & changed_reads):
                    touched.comparisons.add(node)
            if is_changed:
                touched.branches |= _changed_branches(clause, other_parts[part].get(name))
    return touched


def _is_comparison(node: Node) -> bool:
    return isinstance(node, Operation) and node.operator in _COMPARISONS


def _changed_branches(clause: Clause, counterpart: Clause | None) -> dict[Node, str]:
    known = [meaning_of(node) for node in _nodes_of(counterpart)] if counterpart else []
    branches = {}
    for formula in _formulas_of(clause):
        for node in _nodes_in(formula.tree):
            if not isinstance(node, Choose):
                continue
            for branch in (node.then, node.otherwise):
                if not isinstance(branch, Choose) and meaning_of(branch) not in known:
                    text = one_line(formula.text[branch.start : branch.end])
                    branches[branch] = f"the branch '{text}' in {formula.owner}"
    return branches


def _formulas_of(clause: Clause) -> list[Formula]:
    return [each for each in clause_aspects(clause, None).values() if isinstance(each, Formula)]


def _nodes_of(clause: Clause) -> Iterator[Node]:
    for formula in _formulas_of(clause):
        yield from _nodes_in(formula.tree)


def _nodes_in(tree: Node) -> Iterator[Node]:
    yield tree
    for part in parts_of(tree):
        yield from _nodes_in(part)


def aim_at(laws: Sequence[Law], touched: Sequence[Touched], changes: Sequence[Change]) -> Aim:
    """Returns the kinds, choices, years and figures that the changes name or depend on."""
    words: set[str] = set()
    for change in changes:
        words |= _words(change.aspect) | (_words(change.old) ^ _words(change.new))
        words.add(change.name)
    figures: dict[Unit, set[Decimal]] = {}
    for law, own in zip(laws, touched, strict=True):
        words |= _words_nearby(law.rules, own)
        for clause in own.clauses.values():
            for node in _nodes_of(clause):
                if isinstance(node, Among):
                    words.update(word.name for word in node.words)
            for unit, value in _figures_of(clause, law.rules):
                if isinstance(value, Decimal) and value > 0:
                    figures.setdefault(unit, set()).add(value)
    years = {int(year) for year in figures.pop(YEAR, ())}
    years.update(int(word) for word in words if re.fullmatch("[0-9]{4}", word))
    return Aim(
        words=words,
        years=sorted(year for year in years if FIRST_YEAR <= year <= LAST_YEAR),
        figures={unit: sorted(values) for unit, values in figures.items()},
        settings=_settings_to_try([law.rules for law in laws]),
        chance_of_transfer=0.9 if any(map(_bears_on_transfers, touched)) else 0.3,
    )


def _words_nearby(rules: RuleSet, touched: Touched) -> set[str]:
    """The kinds, classes and choices in the values that a change reads, or that read it."""
    reads: set[Read] = set()
    for clause in touched.clauses.values():
        for formula in _formulas_of(clause):
            reads |= formula.tree.reads
    changed = {Read(part, name) for part, name in touched.clauses}
    words: set[str] = set()
    for name, value in rules.values.items():
        if Read("value", name) in reads or value.formula.tree.reads & changed:
            for node in _nodes_in(value.formula.tree):
                if isinstance(node, Among) and not node.negated:
                    words.update(word.name for word in node.words)
    return words


def _bears_on_transfers(touched: Touched) -> bool:
    return any(isinstance(each, Step) and each.partner for each in touched.clauses.values())


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", text))


def _figures_of(clause: Clause, rules: RuleSet) -> Iterator[tuple[Unit, Value]]:
    """Yields the values of a parameter, or the numbers and the parameters that a clause reads."""
    parameters = [clause] if isinstance(clause, Parameter) else []
    for formula in _formulas_of(clause):
        names = {read.name for read in formula.tree.reads if read.what == "parameter"}
        parameters += [rules.parameters[name] for name in names]
    for parameter in parameters:
        yield from ((parameter.unit, value) for value in parameter.all_values())
        if parameter.figure:
            unit = parameter.figure.tree.unit
            yield from ((unit, band.bound) for band in parameter.bounds.values())
    for node in _nodes_of(clause):
        if isinstance(node, Literal) and isinstance(node.value, Decimal):
            if node.value <= _LARGEST_RATIO:
                yield RATIO, node.value
            if node.value == int(node.value):
                yield COUNT if node.value <= _LARGEST_COUNT else YEAR, node.value


def _settings_to_try(rule_sets: Sequence[RuleSet]) -> dict[str, list[str]]:
    """The figures that a company may choose, and others for a parameter that is zero until set."""
    settings = {}
    old, new = rule_sets
    for name, before in old.parameters.items():
        after = new.parameters.get(name)
        if after is None or after.unit != before.unit:
            continue
        texts = [text for text in before.may_choose if text in after.may_choose]
        if set(before.all_values()) == set(after.all_values()) == {Decimal(0)}:
            for text in _SETTINGS_TO_TRY.get(before.unit, ()):
                if before.range.allows(Decimal(text)) and after.range.allows(Decimal(text)):
                    texts.append(number_text(Decimal(text)))
        if texts:
            settings[name] = texts
    return settings


class WatchingEvaluator(LedgerEvaluator):
    """Notes which touched branches are taken, and how near each touched comparison is to a tie.

    `distances` holds the left side less the right. `work` counts the formulas that are computed.
    """

    def __init__(self, rules: RuleSet, as_of: int | None, touched: Touched) -> None:
        super().__init__(rules, as_of)
        self.touched = touched
        self.distances: dict[Sighting, Decimal] = {}
        self.work = 0

    def compute(self, formula: Formula, scope: Scope, year: int) -> Value:
        self.work += 1
        return super().compute(formula, scope, year)

    def rounded(self, amount: Decimal, unit: Unit) -> Decimal:
        """Two ways to write one formula can differ in the last digit, and so at half a cent."""
        if amount.adjusted() < 30 and not self.rules.rounding.is_off:
            amount = amount.quantize(_FINEST, context=EXACT)
        return super().rounded(amount, unit)

    def banded_value(self, parameter: Parameter, figure: Decimal) -> Value:
        if parameter.figure and ("parameter", parameter.name) in self.touched.clauses:
            for key, band in parameter.bounds.items():
                self.distances[parameter.figure.tree, key, self.year] = figure - band.bound
        return super().banded_value(parameter, figure)

    def _prepare(self, node: Node) -> Prepared[Scope]:
        if isinstance(node, Operation) and node in self.touched.comparisons:
            prepared: Prepared[Scope] = partial(self._compare, node)
        else:
            prepared = super()._prepare(node)
        if node in self.touched.branches:
            return partial(self._take_branch, node, prepared)
        return prepared

    def _take_branch(self, node: Node, prepared: Prepared[Scope], scope: Scope, year: int) -> Value:
        self.touched.branches_taken.add(node)
        return prepared(scope, year)

    def _compare(self, node: Operation, scope: Scope, year: int) -> Value:
        left, right = (self.evaluate(operand, scope, year) for operand in node.operands)
        if isinstance(left, Decimal) and isinstance(right, Decimal):
            self.distances[node, scope.segment, year] = left - right
        compare = OPERATORS[node.operator].on_pair
        assert compare
        return compare(left, right)
