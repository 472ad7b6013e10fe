"""Array operations as a graph, in which each stands only once, and the function behind each."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

Node = int  # the position of an operation in its graph

# The operations whose result is yes or no.
TESTS = frozenset(
    {"less", "less_equal", "equal", "not_equal", "logical_and", "logical_or", "logical_not"}
)


class Operation(NamedTuple):
    """A function of earlier nodes, by the name that `function_named` knows it by.

    Two names have no operands: a 'constant' has its `value`, and an 'input' the number of its row.
    """

    name: str
    operands: tuple[Node, ...] = ()
    value: float | bool | int = 0

    @property
    def is_test(self) -> bool:
        """Whether the result is yes or no, and not a number."""
        return self.name in TESTS or (self.name == "constant" and isinstance(self.value, bool))


class Graph:
    """Operations in an order in which they can be run.

    `lower_bounds` has, for each node, a number that it is known not to fall below on any path.
    """

    def __init__(self) -> None:
        self.operations: list[Operation] = []
        self.lower_bounds: list[float] = []
        self._nodes: dict[tuple[Operation, bool], Node] = {}

    def record(self, operation: Operation) -> Node:
        """Returns the node of the operation, which is added unless it is already there."""
        key = (operation, operation.is_test)  # Python takes the constants True and 1.0 as equal
        if key not in self._nodes:
            self._nodes[key] = len(self.operations)
            self.operations.append(operation)
            self.lower_bounds.append(self._lower_bound(operation))
        return self._nodes[key]

    def constant(self, value: Any) -> Node:
        """Returns the node of a number, or of yes or no."""
        if not isinstance(value, bool):
            value = float(value)
        return self.record(Operation("constant", value=value))

    def _lower_bound(self, operation: Operation) -> float:
        if operation.name == "constant":
            return float(operation.value)
        if operation.name == "maximum":
            return max(self.lower_bounds[operand] for operand in operation.operands)
        return -math.inf


@cache
def function_named(name: str) -> Callable[..., Any]:
    """Returns a NumPy ufunc, or one of our own functions, which are called in the same way."""
    function: Callable[..., Any] = _OWN_FUNCTIONS.get(name) or getattr(np, name)
    return function


def _as_number(test: Any, out: Any = None) -> Any:
    return np.float64(test) if out is None else np.copyto(out, test)


def _poisson_quantile(mean: Any, probability: Any, out: Any = None) -> Any:
    from scipy.stats import poisson

    quantile = np.where(mean > 0, poisson.ppf(probability, np.maximum(mean, 1e-300)), 0.0)
    return quantile if out is None else np.copyto(out, quantile)


_OWN_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "as_number": _as_number,
    "poisson_quantile": _poisson_quantile,
}
