"""Runs a plan on all paths, block by block, in this process or through an executor."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, as_completed
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from regengine.errors import InputError, refusal
from regengine.messages import Message, mention
from regengine.simulation.arrays.machine import Floats, Machine, Plan
from regengine.simulation.draws import Draws
from regengine.simulation.workers import WorkerPool, pool_size

_MOST_BLOCKS_IN_A_TASK = 14
_PATH_YEARS_WORTH_PROCESSES = 10**7


@dataclass(frozen=True, slots=True, kw_only=True)
class Execution:
    """Where the paths are run. `progress` is called with the work done and the work in all."""

    workers: int | None
    scheduler: str | Executor | None
    progress: Callable[[int, int], None]

    @contextmanager
    def executor(self, path_years: int) -> Iterator[Executor | None]:
        """Opens the executor for a job of this size. It is None if this process does the work."""
        is_small = path_years < _PATH_YEARS_WORTH_PROCESSES
        if isinstance(self.scheduler, Executor):
            yield self.scheduler
        elif self.scheduler is not None:
            with _dask_executor(self.scheduler) as executor:
                yield executor
        elif self.workers == 1 or (self.workers is None and is_small):
            yield None
        else:
            with WorkerPool(pool_size(self.workers)) as pool:
                yield pool


def run_blocks(plan: Plan, draws: Draws, blocks: range, paths: int) -> Floats:
    """Runs the plan on some blocks of a job that has `paths` paths in all.

    Returns a row for each output of the plan, and a column for each path in these blocks.
    """
    remaining = paths - blocks.start * draws.block_size
    count = min(remaining, len(blocks) * draws.block_size)
    ratios = draws.empty_block()
    machine = Machine(plan, ratios[:, :count])
    outputs = np.empty((len(plan.outputs), len(blocks), machine.paths))
    for index, block in enumerate(blocks):
        draws.fill(block, ratios)
        outputs[:, index] = machine.run()
    return outputs.reshape(len(plan.outputs), -1)[:, :count]


def run_paths(
    plan: Plan,
    draws: Draws,
    paths: int,
    executor: Executor | None,
    advance: Callable[[int], None] | None = None,
) -> Floats:
    """Returns a row for each output of the plan, and a column for each path.

    Each path has its own column, so the number of workers and their order do not matter. Whenever
    some paths are finished, `advance` is called with their number.
    """
    tasks = _tasks(range(math.ceil(paths / draws.block_size)))
    outputs = np.empty((len(plan.outputs), paths))

    def store(task: range, result: Floats) -> None:
        outputs[:, task.start * draws.block_size : task.stop * draws.block_size] = result
        if advance:
            advance(result.shape[1])

    if executor is None:
        for task in tasks:
            store(task, run_blocks(plan, draws, task, paths))
        return outputs
    waiting = {}
    try:
        for task in tasks:
            waiting[executor.submit(run_blocks, plan, draws, task, paths)] = task
        for finished in as_completed(list(waiting)):
            store(waiting.pop(finished), finished.result())
    except BrokenExecutor:
        raise _dead_worker() from None
    finally:
        for unfinished in waiting:
            unfinished.cancel()
    return outputs


def _tasks(blocks: range) -> list[range]:
    """Cuts the blocks into ever smaller tasks, so that the workers finish together."""
    tasks = []
    while blocks:
        size = min(_MOST_BLOCKS_IN_A_TASK, math.ceil(len(blocks) / 3))
        tasks.append(blocks[:size])
        blocks = blocks[size:]
    return tasks


def _dead_worker() -> InputError:
    message = "a worker process ended before its work was done, so there is no result"
    hint = Message("it may have run out of memory; try again with ", mention("workers", 1))
    return refusal(message, hint=hint, code="worker_died")


@contextmanager
def _dask_executor(address: str) -> Iterator[Executor]:
    place = mention("scheduler")
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        hint = "install regengine with its extra: pip install '.[dask]'"
        raise refusal("Dask is not installed", place, hint, code="no_cluster") from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError):
        message = f"no Dask scheduler answers at {address}"
        raise refusal(message, place, "write it as tcp://HOST:PORT", code="no_cluster") from None
    with client:
        if not client.nthreads():
            hint = "start one, with regengine installed"
            raise refusal("the cluster has no workers", place, hint, code="no_cluster")
        try:
            yield client.get_executor(pure=False)
        except KilledWorker:
            raise _dead_worker() from None
