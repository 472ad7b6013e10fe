"""A pool of worker processes that end with their parent, and never run the caller's script.

Each worker has two pipes of its own, whose other ends only the parent holds. So each side learns
at once that the other has ended, even in the middle of a message. With the one queue that the
workers of a standard pool share, it could wait for ever.
"""

import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from queue import SimpleQueue
from typing import IO, Any, NamedTuple, NoReturn

_MOST_ON_WINDOWS = 61

_NEW_WORKER = """\
import signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
sys.path[:] = sys.argv[1:]
results, sys.stdout = sys.stdout.buffer, sys.stderr
from regengine.simulation.workers import serve
serve(sys.stdin.buffer, results)
"""


class _Worker(NamedTuple):
    tasks: IO[bytes]
    results: IO[bytes]
    kill: Callable[[], object]
    wait: Callable[[], object]


class _Progress(NamedTuple):
    done: int
    total: int


_to_parent: IO[bytes] | None = None  # in a worker


def tell_progress(done: int, total: int) -> None:
    """In a worker's task, passes on how far it is to the `progress` of its pool."""
    if _to_parent:
        pickle.dump(_Progress(done, total), _to_parent)
        _to_parent.flush()


def pool_size(asked: int | None) -> int:
    """Returns how many workers to start: as many as were asked for, or one for each core."""
    if asked:
        size = asked
    elif hasattr(os, "sched_getaffinity"):
        size = len(os.sched_getaffinity(0))
    else:
        size = os.cpu_count() or 1
    return min(size, _MOST_ON_WINDOWS) if sys.platform == "win32" else size


class WorkerPool(Executor):
    """Starts its workers with the first task. A worker that dies raises BrokenExecutor."""

    def __init__(self, size: int, may_fork: bool = True) -> None:
        self.progress: Callable[[int, int], None] = lambda done, total: None
        self._size = size
        self._may_fork = may_fork
        self._workers: list[_Worker] = []
        self._idle: SimpleQueue[_Worker] = SimpleQueue()
        self._threads = ThreadPoolExecutor(size)

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **named: Any) -> Future[Any]:
        """Gives a call to the next free worker."""
        try:
            while len(self._workers) < self._size:
                is_forked = self._may_fork and _may_fork()
                worker = _forked_worker(self._workers) if is_forked else _new_worker()
                self._workers.append(worker)
                self._idle.put(worker)
        except OSError as error:
            raise BrokenExecutor from error
        return self._threads.submit(self._call, (function, arguments, named))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Ends the workers at once. Work that is not finished is dropped."""
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._workers:
            with suppress(OSError):  # it has died already
                worker.kill()
        self._threads.shutdown()
        for worker in self._workers:
            worker.results.close()
            with suppress(OSError):  # part of a task was still to be sent
                worker.tasks.close()
            with suppress(ChildProcessError):  # the caller's program has waited for it
                worker.wait()
        self._workers.clear()

    def _call(self, task: object) -> Any:
        message = pickle.dumps(task)
        worker = self._idle.get()
        try:
            worker.tasks.write(message)
            worker.tasks.flush()
            while isinstance(answer := pickle.load(worker.results), _Progress):
                self.progress(*answer)
            result, failure = answer
        except (OSError, EOFError, ValueError, pickle.UnpicklingError) as error:
            raise BrokenExecutor from error
        finally:
            self._idle.put(worker)
        if failure:
            raise failure
        return result


def _may_fork() -> bool:
    """A fork need not import anything, so it starts sooner. Beside other threads it is not safe."""
    return (
        sys.platform == "linux"
        and threading.active_count() == 1
        and multiprocessing.get_start_method(allow_none=True) in (None, "fork")
    )


def _new_worker() -> _Worker:
    command = [sys.executable, "-P", "-c", _NEW_WORKER, *map(os.path.abspath, sys.path)]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    assert process.stdin
    assert process.stdout
    return _Worker(process.stdin, process.stdout, process.kill, process.wait)


def _forked_worker(others: Sequence[_Worker]) -> _Worker:
    tasks_in, tasks_out = os.pipe()
    results_in, results_out = os.pipe()
    if child := os.fork():
        os.close(tasks_in)
        os.close(results_out)
        tasks, results = os.fdopen(tasks_out, "wb"), os.fdopen(results_in, "rb")
        kill, wait = partial(os.kill, child, signal.SIGKILL), partial(os.waitpid, child, 0)
        return _Worker(tasks, results, kill, wait)
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops the workers
        os.close(tasks_out)
        os.close(results_in)
        for other in others:
            other.tasks.close()
            other.results.close()
        serve(os.fdopen(tasks_in, "rb"), os.fdopen(results_out, "wb"))
    finally:
        os._exit(1)


def serve(tasks: IO[bytes], results: IO[bytes]) -> NoReturn:
    """Is the life of a worker: it answers each task, and ends when the parent's pipe closes."""
    global _to_parent
    _to_parent = results
    waiting: SimpleQueue[Any] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                waiting.put(pickle.load(tasks))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    try:
        while True:
            function, arguments, named = waiting.get()
            answer: tuple[object, Exception | None]
            try:
                answer = (function(*arguments, **named), None)
            except Exception as failure:
                answer = (None, failure)
            pickle.dump(answer, results, pickle.HIGHEST_PROTOCOL)
            results.flush()
    finally:
        os._exit(1)
