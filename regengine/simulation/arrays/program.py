"""The second number system: a figure that differs from path to path is a `Vector`.

Evaluating a formula on vectors computes nothing. It records array operations, each only once, which
`machine` then runs on any number of paths. What is the same on all paths stays an exact number.
"""

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import reduce
from typing import Any, NamedTuple

TESTS = frozenset(
    {"less", "less_equal", "equal", "not_equal", "logical_and", "logical_or", "logical_not"}
)
_COMMUTES = frozenset(
    {"add", "multiply", "minimum", "maximum", "equal", "not_equal", "logical_and", "logical_or"}
)
_SHORTEST_ROLLED = 4


class Operation(NamedTuple):
    """`name` is a numpy ufunc, one of the machine's own, 'input' or 'constant'."""

    name: str
    operands: tuple[int, ...] = ()
    value: float | bool | int = 0

    @property
    def is_test(self) -> bool:
        return self.name in TESTS or (self.name == "constant" and isinstance(self.value, bool))


class Vector:
    """Always finite.

    `fault` marks the paths on which it stands in for a figure that has no value.
    """

    __slots__ = ("fault", "node", "program")

    def __init__(self, program: "Program", node: int, fault: "Vector | bool" = False) -> None:
        self.program, self.node, self.fault = program, node, fault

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
    return value.fault if isinstance(value, Vector) else False


def without_fault(value: Any) -> Any:
    return value if fault_of(value) is False else Vector(value.program, value.node)


class Program:
    def __init__(self) -> None:
        self.operations: list[Operation] = []
        self.reasons: dict[str, None] = {}  # why a path may have a fault
        self._nodes: dict[tuple[Operation, bool], int] = {}
        self._floors: list[float] = []  # what each node is known not to fall below
        self._choices: dict[int, dict[int, Any]] = {}  # by each test, what a selection then is
        self._totals: dict[tuple[int, ...], tuple[Any, Any]] = {}

    def input(self, row: int) -> Vector:
        return Vector(self, self._record(Operation("input", value=row)))

    def node(self, value: Any) -> int:
        if isinstance(value, Vector):
            return value.node
        return self._record(
            Operation("constant", value=value if isinstance(value, bool) else float(value))
        )

    def _record(self, operation: Operation) -> int:
        node = self._nodes.setdefault((operation, operation.is_test), len(self.operations))
        if node == len(self.operations):
            self.operations.append(operation)
            self._floors.append(_floor(operation, [self._floors[e] for e in operation.operands]))
        return node

    def apply(self, name: str, *values: Any) -> Any:
        if not any(isinstance(each, Vector) for each in values):
            return _folded(name, values)
        result = self._simplified(name, [without_fault(each) for each in values])
        if result is None:
            nodes = [self.node(each) for each in values]
            result = Vector(
                self,
                self._record(Operation(name, tuple(sorted(nodes) if name in _COMMUTES else nodes))),
            )
        faults = [fault for fault in map(fault_of, values) if fault is not False]
        return self.faulty(result, self.any_of(faults)) if faults else result

    def _simplified(self, name: str, values: list[Any]) -> Any:
        if len(values) != 2:
            return None
        left, right = (
            values[::-1] if name in _COMMUTES and not isinstance(values[0], Vector) else values
        )
        if isinstance(right, Vector):
            return self._cancelled(name, left, right) if isinstance(left, Vector) else None
        if name in ("logical_and", "logical_or"):
            return left if right == (name == "logical_and") else right
        if right == 0 and name in ("add", "subtract", "multiply"):
            return Decimal(0) if name == "multiply" else left
        floor = self._floors[left.node]
        if name in ("equal", "less") and float(right) < floor:
            return False
        if (right == 1 and name in ("multiply", "divide")) or (
            name == "maximum" and float(right) <= floor
        ):
            return left
        inner = self.operations[left.node]
        if name == "divide" and inner.name == "multiply" and self.node(right) in inner.operands:
            # (ratio * premium) / premium.
            return Vector(self, sum(inner.operands) - self.node(right))
        return left * (1 / Decimal(right)) if name == "divide" else None

    def _cancelled(self, name: str, left: Vector, right: Vector) -> Any:
        if left.node == right.node and name in ("minimum", "maximum", "logical_and", "logical_or"):
            return left
        first, second = self.operations[left.node], self.operations[right.node]
        if name == "add" and second.name == "subtract" and second.operands[1] == left.node:
            return Vector(self, second.operands[0])  # a + (b - a)
        if name == "subtract" and first.name == "add" and second.name == "maximum":
            for rest, gain in (first.operands, first.operands[::-1]):
                change, loss = self._above_zero(gain), self._above_zero(right.node)
                if change is None or loss is None:
                    continue
                if self.operations[loss.node] == Operation("subtract", (self.node(0), change.node)):
                    return Vector(self, rest) + change  # a + max(b, 0) - max(-b, 0)
        return None

    def _above_zero(self, node: int) -> Vector | None:
        """The x of max(x, 0)."""
        name, operands, _ = self.operations[node]
        is_one = name == "maximum" and self.node(0) in operands
        return Vector(self, sum(operands) - self.node(0)) if is_one else None

    def faulty(self, value: Any, where: Vector | bool, reason: str = "") -> Any:
        if where is False:
            return value
        if reason:
            self.reasons[reason] = None
        return Vector(
            self,
            self.node(value),
            self.any_of([fault_of(value), without_fault(where), fault_of(where)]),
        )

    def any_of(self, tests: Iterable[Any]) -> Any:
        return reduce(
            lambda a, b: b if a is False else a if b is False else self.apply("logical_or", a, b),
            tests,
            False,
        )

    def select(self, test: Any, then: Any, otherwise: Any) -> Any:
        """By arithmetic, which is exact on finite numbers and faster than a branch."""
        if not isinstance(test, Vector):
            return then if test else otherwise
        holds, first, second = without_fault(test), without_fault(then), without_fault(otherwise)
        fails = self.apply("logical_not", holds)
        if self.node(first) == self.node(second):
            chosen = first
        elif self.operations[self.node(first)].is_test:
            chosen = self.any_of(
                [self.apply("logical_and", holds, first), self.apply("logical_and", fails, second)]
            )
        else:
            chosen = first * self.apply("as_number", holds) + second * self.apply(
                "as_number", fails
            )
            self._choices[self.node(chosen)] = {holds.node: first, self.node(fails): second}
        taken = (
            self.apply("logical_and", side, fault_of(value))
            for side, value in ((holds, then), (fails, otherwise))
        )
        return self.faulty(chosen, self.any_of([test.fault, *taken]))

    def given(self, test: Vector, value: Any, depth: int = 2) -> Any:
        """For use only where `test` holds: the value without the selections that it settles."""
        if not isinstance(value, Vector):
            return value
        name, operands, _ = self.operations[value.node]
        settled = self._choices.get(value.node, {}).get(test.node)
        if settled is None and depth and operands:
            parts = [self.given(test, Vector(self, each), depth - 1) for each in operands]
            if tuple(map(self.node, parts)) != operands:
                settled = self.apply(name, *parts)
        return value if settled is None else self.faulty(settled, value.fault)

    def spanning(self, name: str, values: Sequence[Any]) -> Any:
        """For an operation that may count a value twice.

        Overlapping windows then share their halves.
        """
        if len(values) == 1:
            return values[0]
        half = 1 << (len(values) - 1).bit_length() - 1
        return self.apply(
            name, self.spanning(name, values[:half]), self.spanning(name, values[-half:])
        )

    def rolled(self, values: Sequence[Any]) -> Any:
        """A total, from that of the window a year earlier where there is one."""
        plain = [without_fault(each) for each in values]
        nodes = tuple(map(self.node, plain))
        if len(values) >= _SHORTEST_ROLLED and nodes[:-1] in self._totals:
            dropped, earlier = self._totals[nodes[:-1]]
            total = earlier + plain[-1] - dropped
        else:
            total = sum(plain, Decimal(0))
        self._totals.setdefault(nodes, (Decimal(0), total))
        if values:
            self._totals.setdefault(nodes[1:], (plain[0], total))
        return self.faulty(total, self.any_of(map(fault_of, values)))


def _floor(operation: Operation, floors: list[float]) -> float:
    match operation.name:
        case "constant":
            return float(operation.value)
        case "sqrt" | "absolute" | "as_number":
            return 0.0
        case "maximum":
            return max(floors)
        case "minimum":
            return min(floors)
        case "add":
            return sum(floors)
        case "multiply" | "divide" if min(floors) >= 0:
            return 0.0
    return -math.inf


def _folded(name: str, values: Sequence[Any]) -> Decimal | bool:
    from regengine.simulation.arrays.machine import function_named

    result = function_named(name)(
        *(each if isinstance(each, bool) else float(each) for each in values)
    )
    return bool(result) if name in TESTS else Decimal(repr(float(result)))
