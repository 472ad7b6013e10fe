"""The number system of simulation: a figure that differs from path to path is a `Vector`.

Evaluating a formula on vectors computes nothing. It records array operations, which `machine` then
runs on any number of paths. What is the same on all paths stays an exact number, or yes or no.
"""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from regengine.formula.numbers import NIL
from regengine.simulation.arrays.cancellations import cancelled
from regengine.simulation.arrays.graph import TESTS, Graph, Node, Operation, function_named

_COMMUTATIVE = frozenset(
    {"add", "multiply", "minimum", "maximum", "equal", "not_equal", "logical_and", "logical_or"}
)
_SHORTEST_ROLLING_WINDOW = 4  # a shorter one is added up as fast


class Vector:
    """A figure with a value on each path. Arithmetic on it is recorded in its program.

    `fault` marks the paths on which the figure has no value. The vector has a finite stand-in
    there, so that a path which does not need the figure is not spoilt by it.
    """

    __slots__ = ("fault", "node", "program")

    def __init__(self, program: "Program", node: Node, fault: "Vector | bool" = False) -> None:
        self.program = program
        self.node = node
        self.fault = fault

    def __bool__(self) -> bool:
        raise TypeError("a vector is neither true nor false")

    def __add__(self, other: object) -> Any:
        return self.program.apply("add", self, other)

    __radd__ = __add__

    def __sub__(self, other: object) -> Any:
        return self.program.apply("subtract", self, other)

    def __rsub__(self, other: object) -> Any:
        return self.program.apply("subtract", other, self)

    def __neg__(self) -> Any:
        return self.program.apply("subtract", 0, self)

    def __mul__(self, other: object) -> Any:
        return self.program.apply("multiply", self, other)

    __rmul__ = __mul__


def fault_of(value: object) -> Vector | bool:
    """Returns the test of the paths on which a figure has no value, or False if there are none."""
    return value.fault if isinstance(value, Vector) else False


def _without_fault(value: Any) -> Any:
    return value if fault_of(value) is False else Vector(value.program, value.node)


class _EarlierWindow(NamedTuple):
    """The total of a window, and the value that leaves it when it moves on by a year."""

    total: Any
    leaving: Any


class Program:
    """Records operations in its `graph`. Each method takes vectors and exact values alike.

    `fault_reasons` says why a path may have a fault.
    """

    def __init__(self) -> None:
        self.graph = Graph()
        self.fault_reasons: list[str] = []
        self._windows: dict[tuple[Node, ...], _EarlierWindow] = {}  # by the values that stay

    def input(self, row: int) -> Vector:
        """Returns the vector that stands for a row of the machine's input."""
        return Vector(self, self.graph.record(Operation("input", value=row)))

    def node(self, value: Any) -> Node:
        """Returns the node of a vector, or that of an exact value as a constant."""
        return value.node if isinstance(value, Vector) else self.graph.constant(value)

    def apply(self, name: str, *values: Any) -> Any:
        """Returns the result of the named operation. It has the faults of all the values."""
        if not any(isinstance(value, Vector) for value in values):
            return _computed_now(name, values)
        result = _settled_by_constant(name, values)
        if result is None:
            result = self._recorded(name, values)
        return self.faulty(result, self.any_of(map(fault_of, values)))

    def faulty(self, value: Any, where: Vector | bool, reason: str = "") -> Any:
        """Returns the value with a fault on the paths where the test holds, or has no value."""
        if where is False:
            return value
        if reason and reason not in self.fault_reasons:
            self.fault_reasons.append(reason)
        fault = self.any_of([fault_of(value), _without_fault(where), fault_of(where)])
        return Vector(self, self.node(value), fault)

    def any_of(self, tests: Iterable[Any]) -> Any:
        """Returns the test that at least one of these holds. It is False if there are none."""
        result: Any = False
        for test in tests:
            if result is False:
                result = test
            elif test is not False:
                result = self.apply("logical_or", result, test)
        return result

    def select(self, test: Any, then: Any, otherwise: Any) -> Any:
        """Returns `then` on the paths where the test holds, and `otherwise` on the rest.

        A fault of either counts only on the paths that take it.
        """
        if not isinstance(test, Vector):
            return then if test else otherwise
        holds = _without_fault(test)
        fails = self.apply("logical_not", holds)
        chosen = self._blend(holds, _without_fault(then), fails, _without_fault(otherwise))
        faults = [
            test.fault,
            self.apply("logical_and", holds, fault_of(then)),
            self.apply("logical_and", fails, fault_of(otherwise)),
        ]
        return self.faulty(chosen, self.any_of(faults))

    def rolling_total(self, values: Sequence[Any]) -> Any:
        """Returns the total of a window's values, the oldest first.

        Where the same window was added up a year earlier, only the value that enters it and the one
        that leaves it are posted to that total.
        """
        terms = [_without_fault(value) for value in values]
        nodes = tuple(map(self.node, terms))
        earlier = self._windows.get(nodes[:-1])
        if earlier and len(terms) >= _SHORTEST_ROLLING_WINDOW:
            total = earlier.total + terms[-1] - earlier.leaving
        else:
            total = sum(terms, NIL)
        if terms:
            # Next year the window either grows by a value, or moves on by one.
            self._windows.setdefault(nodes, _EarlierWindow(total, leaving=NIL))
            self._windows.setdefault(nodes[1:], _EarlierWindow(total, leaving=terms[0]))
        return self.faulty(total, self.any_of(map(fault_of, values)))

    def _recorded(self, name: str, values: Sequence[Any]) -> Any:
        operation = Operation(name, tuple(map(self.node, values)))
        simpler = cancelled(self.graph, operation)
        if simpler is not None:
            return Vector(self, simpler)
        if name == "divide" and not isinstance(values[1], Vector):
            return _times_reciprocal(*values)
        return Vector(self, self.graph.record(operation))

    def _blend(self, holds: Vector, then: Any, fails: Vector, otherwise: Any) -> Any:
        """Selects by arithmetic, which is exact on finite numbers and faster than a branch."""
        if self.node(then) == self.node(otherwise):
            return then
        if self.graph.operations[self.node(then)].is_test:
            first = self.apply("logical_and", holds, then)
            second = self.apply("logical_and", fails, otherwise)
            return self.any_of([first, second])
        return then * self.apply("as_number", holds) + otherwise * self.apply("as_number", fails)


def _computed_now(name: str, values: Sequence[Any]) -> Decimal | bool:
    """The result of an operation on values that are the same on all paths."""
    operands = [value if isinstance(value, bool) else float(value) for value in values]
    result = function_named(name)(*operands)
    return bool(result) if name in TESTS else Decimal(repr(float(result)))


def _times_reciprocal(vector: Vector, divisor: Any) -> Any:
    """Divides by a constant through a multiplication, which is faster.

    It also rounds differently, and so settles the side on which a path falls that lies exactly on a
    threshold. A true division would give other results for the same seed.
    """
    return _without_fault(vector) * (1 / Decimal(divisor))


def _settled_by_constant(name: str, values: Sequence[Any]) -> Any:
    """The result of an operation on a vector and a constant, if it needs no work. Else None."""
    if len(values) != 2:
        return None
    vector, constant = values
    if name in _COMMUTATIVE and isinstance(constant, Vector):
        vector, constant = constant, vector
    if isinstance(constant, Vector):
        return None
    vector = _without_fault(vector)
    if name in ("equal", "less", "maximum"):
        return _settled_by_lower_bound(name, vector, float(constant))
    return _settled_by_identity(name, vector, constant)


def _settled_by_identity(name: str, vector: Vector, constant: Any) -> Any:
    """Such as x + 0, x * 1, x * 0, and 'x and no'."""
    if name == "logical_and":
        return vector if constant else False
    if name == "logical_or":
        return True if constant else vector
    if name in ("add", "subtract") and constant == 0:
        return vector
    if name in ("multiply", "divide") and constant == 1:
        return vector
    if name == "multiply" and constant == 0:
        return NIL
    return None


def _settled_by_lower_bound(name: str, vector: Vector, constant: float) -> Any:
    """For example, max(x, 1) is never 0, so a division by it needs no test for a fault."""
    lower_bound = vector.program.graph.lower_bounds[vector.node]
    if name == "maximum":
        return vector if constant <= lower_bound else None
    return False if constant < lower_bound else None
