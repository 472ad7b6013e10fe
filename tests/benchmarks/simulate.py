"""`simulate` beside NumPy and OpenFisca-core: python -m tests.benchmarks.simulate

It needs the extra 'benchmark'.
"""

import statistics
import subprocess
import sys
import time
from decimal import Decimal

import numpy as np
import psutil

import regengine
from regengine.api.keywords import run_options
from regengine.options.simulation import SimulationOptions
from regengine.simulation.blocks import run_blocks
from regengine.simulation.futures import synthetic_futures
from regengine.simulation.projection import project
from tests.benchmarks import peers
from tests.benchmarks.measure import REGENGINE, measure, verdict

PATHS, FEWER, FEWEST, ROUNDS = 1_000_000, 250_000, 50_000, 5
OURS = [*REGENGINE, "simulate", "de-1978", "--mean", peers.MEAN, "--sd", peers.SD, "--paths", PATHS]
PEER = [sys.executable, "-m", "tests.benchmarks.peers"]
COMMANDS = {
    "simulate, 2 cores": [*OURS, "--workers", 2],
    "simulate, 1 core": [*OURS, "--workers", 1],
    "plain NumPy, 1 core": [*PEER, "plain", PATHS],
    "plain NumPy, 2 cores": [*PEER, "plain", PATHS, 2],
    "NumPy with running totals, 1 core": [*PEER, "rolling", PATHS],
    **{f"OpenFisca, {style}": [*PEER, style, FEWER] for style in peers.STYLES},
    **{style: [*PEER, style, FEWEST] for style in peers.STYLES},
}


def check_agreement(future):
    """On the same draws, path by path. OpenFisca's 32-bit figures may fall across a threshold."""
    future.draws.fill(0, ratios := future.draws.empty())
    ours = run_blocks(project(future).statistics, future.draws, range(1), future.draws.block)[:4]
    for name, (peer, _) in peers.PEERS.items():
        within, share = (1e-4, 0.999) if name in peers.STYLES else (1e-9, 1)
        agreed = (abs(peer(ratios) - ours) < within).all(0).mean()
        print(f"{name} agrees within {within} on {agreed:.2%} of {ratios.shape[1]:,} paths")
        if agreed < share:
            sys.exit("They do not agree, so their times say nothing.")


def seconds_of_draws(draws):
    start, ratios = time.perf_counter(), draws.empty()
    for block in range(-(-PATHS // draws.block)):
        draws.fill(block, ratios)
    return time.perf_counter() - start


def megabytes_of_all_processes(command):
    process, most = psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL), 0
    while process.poll() is None:
        try:
            family = [process, *process.children(recursive=True)]
            most = max(most, sum(each.memory_info().rss for each in family))
        except psutil.NoSuchProcess:
            continue
        time.sleep(0.02)
    return most / 2**20


def main():
    scenario = SimulationOptions(mean=Decimal(str(peers.MEAN)), sd=Decimal(str(peers.SD)))
    (future,) = synthetic_futures([(regengine.rules("de-1978"), run_options({}))], scenario)
    check_agreement(future)
    rounds = [[measure(each, 1, [0])[0] for each in COMMANDS.values()] for _ in range(ROUNDS)]
    seconds = dict(zip(COMMANDS, map(statistics.median, np.transpose(rounds)), strict=True))
    # OpenFisca's start is counted once, and not scaled up with its paths.
    for style in peers.STYLES:
        first, name = seconds.pop(style), f"OpenFisca, {style}"
        seconds[name] = first + (seconds[name] - first) * (PATHS - FEWEST) / (FEWER - FEWEST)
    seconds["the draws alone, 1 core"] = seconds_of_draws(future.draws)
    two, one = seconds["simulate, 2 cores"], seconds["simulate, 1 core"]
    print(f"{'':36}seconds  over 2 cores  over 1 core")
    for name, each in seconds.items():
        print(f"{name:36}{each:7.1f}{each / two:14.2f}{each / one:13.2f}")
    megabytes = megabytes_of_all_processes(COMMANDS["simulate, 2 cores"])
    print(f"1.5 times plain NumPy: {verdict(seconds['plain NumPy, 1 core'] >= 1.5 * two)}")
    for style in peers.STYLES:
        print(f"5 times OpenFisca, {style}: {verdict(seconds[f'OpenFisca, {style}'] >= 5 * two)}")
    print(f"all processes together, {megabytes:.0f} MB; under 500: {verdict(megabytes < 500)}")


if __name__ == "__main__":
    main()
