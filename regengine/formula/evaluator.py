"""Exact evaluation of a checked tree. What a name means is left to a subclass.

A node is evaluated for many lines and years, and what kind of node it is never changes. So each is
prepared once, as a Python function of a scope and a year that calls the functions of its parts.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Generic, TypeVar

from regengine.formula.functions import FUNCTIONS, OPERATORS
from regengine.formula.tree import Among, Call, Choose, Literal, Logic, Name, Node, Operation
from regengine.formula.units import Value

ScopeT = TypeVar("ScopeT")
Prepared = Callable[[ScopeT, int], Value]


class Evaluator(Generic[ScopeT]):
    """Evaluates a tree for one scope (a line, a class or a company) and one year.

    A branch that is not taken is not evaluated, so it cannot fail. A subclass gives names their
    meaning, in `look_up` or, if it has something to settle once for each, in `_prepare_look_up`.
    """

    def __init__(self) -> None:
        self.prepared: Callable[[Node], Prepared[ScopeT]] = cache(self._prepare)

    def evaluate(self, node: Node, scope: ScopeT, year: int) -> Value:
        """Returns the value of a node for the scope in that year."""
        return self.prepared(node)(scope, year)

    def look_up(self, node: Name | Call, scope: ScopeT, year: int) -> Value:
        """Returns the value of a name, or of a call that reads other years, lines or accounts."""
        raise NotImplementedError

    def _prepare(self, node: Node) -> Prepared[ScopeT]:
        match node:
            case Name():
                return self._prepare_look_up(node)
            case Literal(value=value):
                return lambda scope, year: value
            case Operation():
                return self._prepare_operation(node)
            case Logic():
                return self._prepare_logic(node)
            case Choose():
                return self._prepare_choice(node)
            case Among():
                return self._prepare_among(node)
            case Call() if node.over or FUNCTIONS[node.function].exact is None:
                return self._prepare_look_up(node)
            case Call():
                return self._prepare_call(node)
        raise LookupError("a node that failed its check has no value")

    def _prepare_look_up(self, node: Name | Call) -> Prepared[ScopeT]:
        return partial(self.look_up, node)

    def _prepare_operation(self, node: Operation) -> Prepared[ScopeT]:
        operator = OPERATORS[node.operator]
        left = self.prepared(node.operands[0])
        if operator.on_pair is None:
            exact = operator.exact
            assert exact
            return lambda scope, year: exact([left(scope, year)])
        on_pair = operator.on_pair
        right = self.prepared(node.operands[1])
        return lambda scope, year: on_pair(left(scope, year), right(scope, year))

    def _prepare_logic(self, node: Logic) -> Prepared[ScopeT]:
        left = self.prepared(node.left)
        right = self.prepared(node.right)
        if node.operator == "and":
            return lambda scope, year: left(scope, year) and right(scope, year)
        return lambda scope, year: left(scope, year) or right(scope, year)

    def _prepare_choice(self, node: Choose) -> Prepared[ScopeT]:
        condition = self.prepared(node.condition)
        then = self.prepared(node.then)
        otherwise = self.prepared(node.otherwise)

        def choose(scope: ScopeT, year: int) -> Value:
            if condition(scope, year):
                return then(scope, year)
            return otherwise(scope, year)

        return choose

    def _prepare_among(self, node: Among) -> Prepared[ScopeT]:
        subject = self.prepared(node.subject)
        words = [word.name for word in node.words]
        if node.negated:
            return lambda scope, year: subject(scope, year) not in words
        return lambda scope, year: subject(scope, year) in words

    def _prepare_call(self, node: Call) -> Prepared[ScopeT]:
        exact = FUNCTIONS[node.function].exact
        assert exact
        arguments = [self.prepared(argument) for argument in node.arguments]
        return lambda scope, year: exact([argument(scope, year) for argument in arguments])
