"""Runs a plan on all paths, block by block, in this process or through an executor."""

import math
import os
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, as_completed
from contextlib import contextmanager

import numpy as np

from regengine.errors import refusal
from regengine.simulation.arrays.machine import Floats, Machine, Plan
from regengine.simulation.draws import Draws

_BLOCKS_A_TASK = 14
_WORTH_PROCESSES = 10**7  # path-years


def run_blocks(plan: Plan, draws: Draws, blocks: range, paths: int) -> Floats:
    """Those of the first `paths` that lie in these blocks."""
    inputs = draws.empty()
    count = min(paths - blocks.start * draws.block, len(blocks) * draws.block)
    machine = Machine(plan, inputs[:, :count])
    results = np.empty((len(plan.outputs), len(blocks), machine.paths))
    for index, block in enumerate(blocks):
        draws.fill(block, inputs)
        results[:, index] = machine.run()
    return results.reshape(len(plan.outputs), -1)[:, :count]


def run_paths(
    plan: Plan, draws: Draws, paths: int, executor: Executor | None, advance: Callable[[int], None]
) -> Floats:
    """A row for each output.

    Each path has its place, so the workers' number and order do not matter.
    """
    blocks = range(math.ceil(paths / draws.block))
    tasks = []
    while blocks:  # ever smaller, so that the workers end together
        size = min(_BLOCKS_A_TASK, math.ceil(len(blocks) / 3))
        tasks.append(blocks[:size])
        blocks = blocks[size:]
    outputs = np.empty((len(plan.outputs), paths))

    def keep(task: range, result: Floats) -> None:
        outputs[:, task.start * draws.block : task.stop * draws.block] = result
        advance(result.shape[1])

    if executor is None:
        for task in tasks:
            keep(task, run_blocks(plan, draws, task, paths))
        return outputs
    waiting = {executor.submit(run_blocks, plan, draws, task, paths): task for task in tasks}
    try:
        for done in as_completed(list(waiting)):
            keep(waiting.pop(done), done.result())
    finally:
        for each in waiting:
            each.cancel()
    return outputs


def _ignore_interrupts() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops the workers


@contextmanager
def executor_for(
    workers: int | None, scheduler: str | Executor | None, path_years: int
) -> Iterator[Executor | None]:
    if workers is not None and not 1 <= workers <= 1024:
        raise refusal(f"{workers} is outside its range", "--workers", "write 1 or more")
    if isinstance(scheduler, Executor):
        yield scheduler
    elif scheduler is not None:
        with _dask(scheduler) as executor:
            yield executor
    elif workers == 1 or (workers is None and path_years < _WORTH_PROCESSES):
        yield None
    else:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        with ProcessPoolExecutor(workers or cores, initializer=_ignore_interrupts) as pool:
            yield pool


@contextmanager
def _dask(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise refusal(
            "Dask is not installed",
            "--scheduler",
            "install regengine with its extra: pip install '.[dask]'",
        ) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError):
        raise refusal(
            f"no Dask scheduler answers at {address}", "--scheduler", "write it as tcp://HOST:PORT"
        ) from None
    with client:
        if not client.nthreads():
            raise refusal(
                "the cluster has no workers", "--scheduler", "start one, with regengine installed"
            )
        yield client.get_executor(pure=False)
