"""Finds the finest level at which a rule set's accounts can be computed apart.

A formula that reads the accounts of several lines ties them together. One in a step or a branch
that the parameters switch off is never evaluated, and so ties nothing.
"""

from collections.abc import Iterator
from decimal import localcontext

from regengine.formula.checker import GROUPS
from regengine.formula.evaluator import Evaluator
from regengine.formula.numbers import EXACT
from regengine.formula.tree import Call, Choose, Logic, Name, Node, parts_of
from regengine.formula.units import Level, Value
from regengine.rulefile.ruleset import Formula, RuleSet


class _NotFixedError(Exception):
    """The figure may differ from line to line or from year to year, or the company may choose."""


class _FixedEvaluator(Evaluator[None]):
    """Evaluates what the parameters alone settle."""

    def __init__(self, rules: RuleSet) -> None:
        super().__init__()
        self._rules = rules
        self._known: dict[str, Value] = {}

    def look_up(self, node: Name | Call, scope: None, year: int) -> Value:
        if not isinstance(node, Name):
            raise _NotFixedError
        if node.name not in self._known:
            self._known[node.name] = self._fixed_value(node.name)
        return self._known[node.name]

    def _fixed_value(self, name: str) -> Value:
        if name in self._rules.values:
            return self.evaluate(self._rules.values[name].formula.tree, None, 0)
        parameter = self._rules.parameters.get(name)
        if parameter is None or parameter.may_choose or len(set(parameter.all_values())) != 1:
            raise _NotFixedError
        return parameter.all_values()[0]

    def answer(self, test: Node) -> bool | None:
        """Returns the result that a test always has, or None if that depends on a company."""
        try:
            with localcontext(EXACT):
                return bool(self.evaluate(test, None, 0))
        except (_NotFixedError, ArithmeticError):
            is_conjunction = isinstance(test, Logic) and test.operator == "and"
            if is_conjunction and False in map(self.answer, parts_of(test)):
                return False
            return None


def grouping_level(rules: RuleSet) -> Level:
    """Returns the finest level at which no account and no formula ties two balances together."""
    levels = []
    for account in rules.accounts.values():
        levels.append(Level.COMPANY if account.maximum_is_shared else account.level)
    fixed = _FixedEvaluator(rules)
    to_visit = [formula.tree for formula in _formulas_in_use(rules, fixed)]
    visited = set()
    while to_visit:
        node = to_visit.pop()
        if node in visited or not any(read.what == "joins" for read in node.reads):
            continue
        visited.add(node)
        if isinstance(node, Call) and node.over and node.over.name in GROUPS:
            levels.append(GROUPS[node.over.name].whole)
        elif isinstance(node, Call) and node.function == "pro_rata":
            levels.append(node.arguments[0].level)
        to_visit += _parts_in_use(rules, node, fixed)
    return min(levels)


def _formulas_in_use(rules: RuleSet, fixed: _FixedEvaluator) -> Iterator[Formula]:
    for account in rules.accounts.values():
        yield from account.formulas()
    for step in rules.steps:
        if step.when and fixed.answer(step.when.tree) is False:
            yield step.when
            continue
        switched_off = [
            limit.amount
            for limit in step.limits
            if limit.when and fixed.answer(limit.when.tree) is False
        ]
        yield from (formula for formula in step.formulas() if formula not in switched_off)
    for test in (*rules.invariants, *rules.requirements, *rules.cautions):
        yield test.formula


def _parts_in_use(rules: RuleSet, node: Node, fixed: _FixedEvaluator) -> list[Node]:
    """The parts that an evaluation of the node may reach. A maximum is visited with its account."""
    if isinstance(node, Name) and node.name in rules.values:
        return [formula.tree for formula in rules.values[node.name].formulas()]
    if isinstance(node, Name) and node.name in rules.parameters:
        figure = rules.parameters[node.name].figure
        return [figure.tree] if figure else []
    if isinstance(node, Choose):
        answer = fixed.answer(node.condition)
        if answer is not None:
            return [node.condition, node.then if answer else node.otherwise]
    if isinstance(node, Logic) and fixed.answer(node.left) is (node.operator == "or"):
        return [node.left]
    return parts_of(node)
