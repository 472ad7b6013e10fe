"""Runs a recorded program on blocks of paths, in as few buffers as it can."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from regengine.simulation.arrays.graph import Node, Operation, function_named
from regengine.simulation.arrays.program import Program

Floats = NDArray[np.float64]

_CACHE_LINE = 64  # bytes
_EXTREMES = ("minimum", "maximum")


class Register(NamedTuple):
    """What an instruction reads or writes.

    An 'input' has the number of its row as `value`. A 'constant' is a single value, and 'filled'
    has the same value for each path. 'numbers' and 'tests' are buffers for results.
    """

    kind: Literal["input", "constant", "filled", "numbers", "tests"]
    value: float | bool | int = 0


# The name of an array function, and the registers, by position, for its arguments and its result.
# Thousands of these go to a worker with every task, and a named tuple is far slower to pickle.
Instruction = tuple[str, tuple[int, ...], int]


@dataclass(frozen=True, slots=True)
class Plan:
    """A program that is ready to run, and can be sent to another process.

    `outputs` are the positions of the registers that hold the results at the end.
    """

    registers: Sequence[Register]
    instructions: Sequence[Instruction]
    outputs: Sequence[int]


def plan_of(program: Program, outputs: Sequence[Any]) -> Plan:
    """Returns the plan that computes these figures, without the operations that none needs."""
    output_nodes = [program.node(output) for output in outputs]
    return _Planner(program.graph.operations, output_nodes).plan()


class _Planner:
    """Gives each needed node a register, and takes a buffer back after its last use."""

    def __init__(self, operations: Sequence[Operation], outputs: Sequence[Node]) -> None:
        self._operations = operations
        self._outputs = outputs
        self._last_use = _last_uses(operations, outputs)
        self._registers: list[Register] = []
        self._register_of: dict[Node, int] = {}
        self._filled_register_of: dict[Node, int] = {}
        self._free: dict[Register, list[int]] = {Register("numbers"): [], Register("tests"): []}

    def plan(self) -> Plan:
        instructions = []
        for node in sorted(self._last_use):
            name, operands, value = self._operations[node]
            if name == "input":
                self._register_of[node] = self._add(Register("input", value))
            elif name == "constant":
                self._register_of[node] = self._add(Register("constant", value))
            else:
                arguments = tuple(self._argument(name, operand) for operand in operands)
                self._free_operands_of(node)
                self._register_of[node] = self._buffer_for(node)
                instructions.append((name, arguments, self._register_of[node]))
        outputs = [self._register_of[node] for node in self._outputs]
        return Plan(self._registers, instructions, outputs)

    def _add(self, register: Register) -> int:
        self._registers.append(register)
        return len(self._registers) - 1

    def _argument(self, function: str, node: Node) -> int:
        """NumPy takes the extremes much faster against an array than against a single number.

        Only 0 and 1 recur often enough to be worth the room in the cache.
        """
        name, _, value = self._operations[node]
        if function in _EXTREMES and name == "constant" and value in (0, 1):
            if node not in self._filled_register_of:
                self._filled_register_of[node] = self._add(Register("filled", value))
            return self._filled_register_of[node]
        return self._register_of[node]

    def _free_operands_of(self, node: Node) -> None:
        for operand in dict.fromkeys(self._operations[node].operands):
            position = self._register_of[operand]
            register = self._registers[position]
            if self._last_use[operand] == node and register in self._free:
                self._free[register].append(position)

    def _buffer_for(self, node: Node) -> int:
        """The buffer that was freed last is taken, since it is still in the cache."""
        buffer = Register("tests" if self._operations[node].is_test else "numbers")
        free = self._free[buffer]
        return free.pop() if free else self._add(buffer)


def _last_uses(operations: Sequence[Operation], outputs: Sequence[Node]) -> dict[Node, Node]:
    """For each node that the outputs need, the last one that reads it. Outputs last to the end."""
    last_use = dict.fromkeys(outputs, len(operations))
    for node in reversed(range(len(operations))):
        if node in last_use:
            for operand in operations[node].operands:
                last_use.setdefault(operand, node)
    return last_use


class Machine:
    """Runs a plan on `inputs`, which has a row for each input and a column for each path.

    The caller may put other values into `inputs`, and run it again.
    """

    def __init__(self, plan: Plan, inputs: Floats) -> None:
        self.paths = inputs.shape[1]
        arrays = [_array_for(register, inputs) for register in plan.registers]
        self._calls = [_bound_call(instruction, arrays) for instruction in plan.instructions]
        self._outputs = [arrays[position] for position in plan.outputs]

    def run(self) -> Floats:
        """Returns a row for each output of the plan, and a column for each path."""
        with np.errstate(all="ignore"):  # an overflow shows in the outputs
            for call in self._calls:
                call()
        rows = [np.broadcast_to(output, self.paths) for output in self._outputs]
        return np.array(rows, dtype=float)


def aligned_zeros(rows: int, columns: int, dtype: type = float) -> Any:
    """Returns zeros that start on a cache line, where the processor works fastest on arrays."""
    size = rows * columns * np.dtype(dtype).itemsize
    memory = np.zeros(size + _CACHE_LINE, np.uint8)
    start = -memory.ctypes.data % _CACHE_LINE
    return memory[start : start + size].view(dtype).reshape(rows, columns)


def _array_for(register: Register, inputs: Floats) -> Any:
    if register.kind == "input":
        return inputs[int(register.value)]
    if register.kind == "constant":
        return np.array(register.value)
    (row,) = aligned_zeros(1, inputs.shape[1], bool if register.kind == "tests" else float)
    if register.kind == "filled":
        row.fill(register.value)
    return row


def _bound_call(instruction: Instruction, arrays: list[Any]) -> Callable[[], Any]:
    """The result's array goes by position, which is faster. NumPy deprecates that for extremes."""
    name, argument_positions, result_position = instruction
    function = function_named(name)
    arguments = [arrays[position] for position in argument_positions]
    if name in _EXTREMES:
        return partial(function, *arguments, out=arrays[result_position])
    return partial(function, *arguments, arrays[result_position])
