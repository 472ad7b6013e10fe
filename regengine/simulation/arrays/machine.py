"""Runs a recorded program on blocks of paths, in as few buffers as it can."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from regengine.simulation.arrays.program import Program

Floats = NDArray[np.float64]

_CACHE_LINE = 64
_WANT_ARRAYS = ("minimum", "maximum")  # numpy runs these much slower on a lone number


def aligned(rows: int, columns: int, kind: type = float) -> Any:
    """Zeros that start on a cache line, where vector instructions are fastest."""
    size = rows * columns * np.dtype(kind).itemsize
    memory = np.zeros(size + _CACHE_LINE, np.uint8)
    start = -memory.ctypes.data % _CACHE_LINE
    return memory[start : start + size].view(kind).reshape(rows, columns)


def _as_number(test: Any, out: Any = None) -> Any:
    return np.float64(test) if out is None else np.copyto(out, test)


def _poisson_quantile(mean: Any, probability: Any, out: Any = None) -> Any:
    from scipy.stats import poisson

    found = np.where(mean > 0, poisson.ppf(probability, np.maximum(mean, 1e-300)), 0.0)
    return found if out is None else np.copyto(out, found)


@cache
def function_named(name: str) -> Callable[..., Any]:
    own: dict[str, Any] = {"as_number": _as_number, "poisson_quantile": _poisson_quantile}
    function: Callable[..., Any] = own.get(name) or getattr(np, name)
    return function


@dataclass(frozen=True, slots=True)
class Plan:
    """`slots` says what each register is: a row of the input, a constant, or a buffer of a type."""

    slots: Sequence[tuple[str, Any]]
    steps: Sequence[tuple[str, tuple[int, ...], int]]
    outputs: Sequence[int]


def planned(program: Program, outputs: Sequence[Any]) -> Plan:
    """Drops what no output needs, and gives each buffer back after its last use."""
    results = [program.node(each) for each in outputs]
    operations, last_use = program.operations, dict.fromkeys(results, len(program.operations))
    for node in reversed(range(len(operations))):
        for operand in operations[node].operands if node in last_use else ():
            last_use.setdefault(operand, node)
    slots: list[tuple[str, Any]] = []
    steps, where, filled = [], dict[int, int](), dict[int, int]()
    free: dict[bool, list[int]] = {False: [], True: []}

    def new(kind: str, value: Any) -> int:
        slots.append((kind, value))
        return len(slots) - 1

    for node in sorted(last_use):
        name, operands, value = operation = operations[node]
        if not operands:
            where[node] = new(name, value)
            continue
        for each in operands if name in _WANT_ARRAYS else ():
            constant = operations[each]
            if constant.name == "constant" and constant.value in (0, 1) and each not in filled:
                filled[each] = new("filled", constant.value)
        arguments = tuple(
            filled.get(each, where[each]) if name in _WANT_ARRAYS else where[each]
            for each in operands
        )
        for each in dict.fromkeys(operands):
            if last_use[each] == node and operations[each].operands:
                free[operations[each].is_test].append(where[each])
        spare = free[operation.is_test]
        # The last one freed is still in the cache.
        where[node] = spare.pop() if spare else new("buffer", operation.is_test)
        steps.append((name, arguments, where[node]))
    return Plan(slots, steps, [where[node] for node in results])


def _call(step: tuple[str, tuple[int, ...], int], registers: list[Any]) -> Callable[[], Any]:
    name, arguments, out = step
    function, arrays = function_named(name), [registers[each] for each in arguments]
    if name in _WANT_ARRAYS:
        return partial(function, *arrays, out=registers[out])
    return partial(function, *arrays, registers[out])  # faster than by keyword


class Machine:
    """Fill `inputs`, a row for each input and a column for each path, and call `run`."""

    def __init__(self, plan: Plan, inputs: Floats) -> None:
        self.paths = inputs.shape[1]
        makers: dict[str, Callable[[Any], Any]] = {
            "input": lambda row: inputs[row],
            "constant": np.array,
            "filled": lambda value: np.add(row := aligned(1, self.paths)[0], value, row),
            "buffer": lambda is_test: aligned(1, self.paths, bool if is_test else float)[0],
        }
        registers = [makers[kind](value) for kind, value in plan.slots]
        self._calls = [_call(step, registers) for step in plan.steps]
        self._outputs = [registers[each] for each in plan.outputs]

    def run(self) -> Floats:
        with np.errstate(all="ignore"):  # an overflow shows in the outputs
            for call in self._calls:
                call()
        return np.array([np.broadcast_to(each, self.paths) for each in self._outputs], dtype=float)
