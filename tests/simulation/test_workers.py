"""Workers start from any script, end with their parent, and do not die unnoticed."""

import os
import select
import subprocess
import sys
from concurrent.futures import BrokenExecutor

import pytest

import regengine
from regengine.simulation import blocks, workers
from tests.support import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it forks")

LINE = {"mean": 0.7, "sd": 0.2, "paths": 200, "years": 5}


def test_an_unguarded_script_runs_once_under_spawn(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(f"""
import multiprocessing, sys
sys.path.insert(0, {str(ROOT)!r})
import regengine
multiprocessing.set_start_method("spawn")
print(regengine.simulate("de-1978", workers=2, **{LINE}).smoothed_sd)
""")
    printed = subprocess.check_output([sys.executable, script], text=True, timeout=100)
    assert printed == f"{regengine.simulate('de-1978', workers=1, **LINE).smoothed_sd}\n"


def test_busy_workers_end_with_a_parent_that_is_killed():
    script = """
import time
from regengine.simulation.workers import WorkerPool
pool = WorkerPool(2)
sleepers = [pool.submit(time.sleep, 60) for _ in range(2)]
print("started", flush=True)
time.sleep(60)
"""
    command = [sys.executable, "-c", script]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE) as parent:
        assert parent.stdout.readline() == b"started\n"
        parent.kill()
        # The workers share the pipe, so it ends only when they have all ended.
        assert select.select([parent.stdout], [], [], 10)[0]
        assert parent.stdout.read() == b""


def test_a_fault_in_a_task_is_not_taken_for_a_death():
    with workers.WorkerPool(1) as pool:
        assert isinstance(pool.submit(int, "x").exception(), ValueError)
        assert isinstance(pool.submit(os._exit, 9).exception(), BrokenExecutor)


def test_a_dead_worker_is_an_error(cli, monkeypatch):
    class Dying(workers.WorkerPool):
        def submit(self, *arguments):
            return super().submit(os._exit, 9)

    monkeypatch.setattr(blocks, "WorkerPool", Dying)
    outcome = cli("simulate", "de-1978", "--mean", "0.7", "--sd", "0.2", "--workers", "2")
    assert (outcome.status, outcome.out) == (2, "")
    assert "--workers 1" in outcome.err


def test_windows_gets_at_most_61_workers(monkeypatch):
    assert workers.pool_size(100) == 100
    monkeypatch.setattr(sys, "platform", "win32")
    assert (workers.pool_size(100), workers.pool_size(3)) == (61, 3)
