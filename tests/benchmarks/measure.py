"""Time and peak memory of a command, in a new process each time."""

import os
import statistics
import subprocess
import sys
import time

REGENGINE = [sys.executable, "-m", "regengine"]


def measure(command, repeats=3, statuses=(0, 1)):
    """The median seconds, and the greatest resident megabytes."""
    seconds, megabytes = [], []
    for _ in range(repeats):
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds.append(time.perf_counter() - start)
        megabytes.append(usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
        if os.waitstatus_to_exitcode(status) not in statuses:
            sys.exit(f"failed: {' '.join(map(str, command))}")
    return statistics.median(seconds), max(megabytes)


def verdict(is_met):
    return "met" if is_met else "MISSED"
