"""Runs the jobs in other processes, so that the page stays alive and any job can be stopped."""

import asyncio
from collections.abc import Callable
from concurrent.futures import BrokenExecutor
from pathlib import Path

from regengine.errors import Problem
from regengine.simulation.workers import WorkerPool
from regengine.web.work import Outcome, Task, doubt_of, perform, warm_up

Progress = Callable[[int, int], None]

_MOST_IDLE = 3
_SECONDS_OF_GRACE = 1  # waiting so long for a dropped job is cheaper than a new process


class Workers:
    """The processes of one workbench. One is always kept ready."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._idle: list[WorkerPool] = []
        self._all: set[WorkerPool] = set()

    async def run(self, task: Task, progress: Progress = lambda done, total: None) -> Outcome:
        """Returns the outcome of a task. If this is cancelled, the task is stopped."""
        worker = self._idle.pop() if self._idle else self._started()
        if not self._idle:
            self._idle.append(self._started())
        loop = asyncio.get_running_loop()

        def pass_on(done: int, total: int) -> None:
            loop.call_soon_threadsafe(progress, done, total)

        worker.progress = pass_on
        answer: asyncio.Future[Outcome] = asyncio.wrap_future(
            worker.submit(perform, self._folder, task)
        )
        try:
            return await asyncio.shield(answer)
        except BrokenExecutor:
            message = "the process that was computing this has ended, perhaps for lack of memory"
            return Outcome(doubts=[doubt_of(Problem(message, code="worker_died"))])
        except asyncio.CancelledError:
            await asyncio.wait([answer], timeout=_SECONDS_OF_GRACE)
            raise
        finally:
            if answer.done() and not answer.exception() and len(self._idle) < _MOST_IDLE:
                self._idle.append(worker)
            else:
                answer.cancel()
                self._all.discard(worker)
                worker.shutdown()

    def _started(self) -> WorkerPool:
        worker = WorkerPool(1, may_fork=False)  # a fork would hold the server's sockets
        worker.submit(warm_up)
        self._all.add(worker)
        return worker

    def stop(self) -> None:
        """Ends all the processes at once."""
        for worker in self._all:
            worker.shutdown()
        self._all.clear()
        self._idle.clear()


class Lane:
    """Runs one task at a time. A new one takes the place of the one before it."""

    def __init__(self, workers: Workers) -> None:
        self._workers = workers
        self._turn = asyncio.Lock()
        self._running: asyncio.Task[None] | None = None

    def start(
        self,
        task: Task,
        deliver: Callable[[Outcome], None],
        progress: Progress = lambda done, total: None,
        delay: float = 0,
    ) -> None:
        """Calls `deliver` with the outcome, unless another task comes first.

        `delay` is how many seconds to wait for that, as for the next key of someone who types.
        """

        async def run() -> None:
            await asyncio.sleep(delay)
            async with self._turn:
                outcome = await self._workers.run(task, progress)
            deliver(outcome)

        self.cancel()
        self._running = asyncio.create_task(run())

    def cancel(self) -> None:
        """Drops the task that is running, if there is one."""
        if self._running:
            self._running.cancel()
            self._running = None
