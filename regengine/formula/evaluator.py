"""Exact evaluation of a checked tree. What a name means is left to a subclass."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from regengine.formula.functions import FUNCTIONS, OPERATORS
from regengine.formula.tree import Among, Call, Choose, Literal, Logic, Name, Node, Operation
from regengine.formula.units import Value

S = TypeVar("S")


class Evaluator(ABC, Generic[S]):
    """Evaluates for one scope (a line, a class or a company) and one year.

    A branch that is not taken is not evaluated, so it cannot fail.
    """

    def __init__(self) -> None:
        self._by_type: dict[type[Node], Callable[[Any, S, int], Value]] = {
            Literal: lambda node, scope, year: node.value,
            Name: self.look_up,
            Operation: self._operation,
            Logic: self._logic,
            Choose: self._choose,
            Among: self._among,
            Call: self._call,
        }

    @abstractmethod
    def look_up(self, node: Name | Call, scope: S, year: int) -> Value:
        """The value of a name, or of a call that needs other years, other lines or the accounts."""

    def evaluate(self, node: Node, scope: S, year: int) -> Value:
        return self._by_type[type(node)](node, scope, year)

    def _operation(self, node: Operation, scope: S, year: int) -> Value:
        exact = OPERATORS[node.operator].exact
        assert exact
        return exact([self.evaluate(operand, scope, year) for operand in node.operands])

    def _logic(self, node: Logic, scope: S, year: int) -> Value:
        left = self.evaluate(node.left, scope, year)
        return left if left == (node.operator == "or") else self.evaluate(node.right, scope, year)

    def _choose(self, node: Choose, scope: S, year: int) -> Value:
        taken = node.then if self.evaluate(node.condition, scope, year) else node.otherwise
        return self.evaluate(taken, scope, year)

    def _among(self, node: Among, scope: S, year: int) -> Value:
        subject = self.evaluate(node.subject, scope, year)
        return any(word.name == subject for word in node.words) != node.negated

    def _call(self, node: Call, scope: S, year: int) -> Value:
        exact = FUNCTIONS[node.function].exact
        if exact is None or node.over:
            return self.look_up(node, scope, year)
        return exact([self.evaluate(argument, scope, year) for argument in node.arguments])
