"""Refuses at load a window that is too long, before any table is read."""

from collections.abc import Mapping
from decimal import Decimal, localcontext

from regengine.formula.evaluator import Evaluator
from regengine.formula.numbers import EXACT
from regengine.formula.tree import Call, Name, Node, fault_at
from regengine.formula.units import Value
from regengine.rulefile.parameters import UNREADABLE
from regengine.rulefile.ruleset import LONGEST_WINDOW, Parameter


class _UnknownAtLoadError(Exception):
    """The length rests on something that only a run knows, or on a definition with a fault."""


class _LargestValueEvaluator(Evaluator[None]):
    """Evaluates a formula with each parameter at the largest value that the file gives it."""

    def __init__(self, parameters: Mapping[str, Parameter], values: Mapping[str, Node]) -> None:
        super().__init__()
        self._parameters = parameters
        self._value_trees = values
        self._known: dict[str, Value] = {}

    def look_up(self, node: Name | Call, scope: None, year: int) -> Value:
        if not isinstance(node, Name):
            raise _UnknownAtLoadError
        if node.name not in self._known:
            self._known[node.name] = self._largest(node.name)
        return self._known[node.name]

    def _largest(self, name: str) -> Value:
        if name in self._value_trees:
            return self.evaluate(self._value_trees[name], None, 0)
        if name in self._parameters:
            values = self._parameters[name].all_values()
            if values and UNREADABLE not in values:
                return max(values)
        raise _UnknownAtLoadError


def check_length(
    tree: Node, parameters: Mapping[str, Parameter], values: Mapping[str, Node]
) -> None:
    """Raises FormulaError unless a window's length is whole and within the limit.

    `values` holds the trees of the named values that have no fault. A length that cannot be worked
    out from them and the parameters passes here, and is checked when a run uses it.
    """
    try:
        with localcontext(EXACT):
            length = _LargestValueEvaluator(parameters, values).evaluate(tree, None, 0)
    except _UnknownAtLoadError:
        return
    except ArithmeticError:  # such as a division by zero
        length = None
    if isinstance(length, Decimal) and 0 <= length <= LONGEST_WINDOW and length == int(length):
        return
    message = f"a window's length must be whole, and within the limit of {LONGEST_WINDOW} years"
    raise fault_at(tree, message, "check the number, or its parameter", code="out_of_range")
