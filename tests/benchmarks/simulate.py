"""`simulate` beside NumPy and OpenFisca-core: python -m tests.benchmarks.simulate

It needs the extra 'benchmark'.
"""

import math
import statistics
import subprocess
import sys
import time
from decimal import Decimal

import psutil

import regengine
from regengine.api.keywords import run_options
from regengine.options.simulation import SimulationOptions
from regengine.simulation.blocks import run_blocks
from regengine.simulation.futures import synthetic_futures
from regengine.simulation.projection import project
from tests.benchmarks import peers
from tests.benchmarks.measure import REGENGINE, measure, verdict

PATHS = 1_000_000
ROUNDS = 5
# OpenFisca is too slow for all paths. It is timed on these two numbers, and extrapolated.
FEWER_PATHS = 250_000
FEWEST_PATHS = 50_000

OURS = [*REGENGINE, "simulate", "de-1978", "--mean", peers.MEAN, "--sd", peers.SD, "--paths", PATHS]
PEER = [sys.executable, "-m", "tests.benchmarks.peers"]
COMMANDS = {
    "simulate, 2 cores": [*OURS, "--workers", 2],
    "simulate, 1 core": [*OURS, "--workers", 1],
    "plain NumPy, 1 core": [*PEER, "plain", PATHS],
    "plain NumPy, 2 cores": [*PEER, "plain", PATHS, 2],
    "NumPy with running totals, 1 core": [*PEER, "rolling", PATHS],
}


def check_agreement(future):
    """Exits unless each peer gives our four statistics on the same draws, path by path."""
    draws = future.draws
    ratios = draws.empty_block()
    draws.fill(0, ratios)
    ours = run_blocks(project(future).statistics, draws, range(1), draws.block_size)[:4]
    for name, peer in peers.PEERS.items():
        # OpenFisca's figures have 32 bits, so a few fall on the other side of a threshold.
        is_rough = name in peers.OPENFISCA_STYLES
        tolerance = 1e-4 if is_rough else 1e-9
        least_share = 0.999 if is_rough else 1
        share = (abs(peer.run(ratios) - ours) < tolerance).all(axis=0).mean()
        print(f"{name} agrees within {tolerance} on {share:.2%} of {draws.block_size:,} paths")
        if share < least_share:
            sys.exit("They do not agree, so their times say nothing.")


def median_seconds(commands):
    """Returns each command's median time. They take turns, so that a busy spell slows them all."""
    times = {name: [] for name in commands}
    for _ in range(ROUNDS):
        for name, command in commands.items():
            seconds, _ = measure(command, repeats=1, statuses=[0])
            times[name].append(seconds)
    return {name: statistics.median(seconds) for name, seconds in times.items()}


def seconds_for_all_paths():
    """Returns the time of each contender. OpenFisca's start is not scaled up with its paths."""
    commands = dict(COMMANDS)
    for paths in (FEWER_PATHS, FEWEST_PATHS):
        for style in peers.OPENFISCA_STYLES:
            commands[style, paths] = [*PEER, style, paths]
    seconds = median_seconds(commands)
    for style in peers.OPENFISCA_STYLES:
        fewest = seconds.pop((style, FEWEST_PATHS))
        per_path = (seconds.pop((style, FEWER_PATHS)) - fewest) / (FEWER_PATHS - FEWEST_PATHS)
        seconds[f"OpenFisca, {style}"] = fewest + per_path * (PATHS - FEWEST_PATHS)
    return seconds


def seconds_of_draws(draws):
    """Returns the time that it takes only to draw the loss ratios of all paths."""
    start = time.perf_counter()
    ratios = draws.empty_block()
    for block in range(math.ceil(PATHS / draws.block_size)):
        draws.fill(block, ratios)
    return time.perf_counter() - start


def megabytes_of_all_processes(command):
    """Returns the most memory that the command and its workers held together."""
    process = psutil.Popen([str(word) for word in command], stdout=subprocess.DEVNULL)
    most = 0
    while process.poll() is None:
        try:
            family = [process, *process.children(recursive=True)]
            most = max(most, sum(each.memory_info().rss for each in family))
        except psutil.NoSuchProcess:
            continue
        time.sleep(0.02)
    return most / 2**20


def main():
    """Prints the times, and whether each target is met."""
    scenario = SimulationOptions(mean=Decimal(str(peers.MEAN)), sd=Decimal(str(peers.SD)))
    (future,) = synthetic_futures([(regengine.rules("de-1978"), run_options({}))], scenario)
    check_agreement(future)
    seconds = seconds_for_all_paths()
    seconds["the draws alone, 1 core"] = seconds_of_draws(future.draws)
    two_cores = seconds["simulate, 2 cores"]
    one_core = seconds["simulate, 1 core"]
    print(f"{'':36}seconds  over 2 cores  over 1 core")
    for name, taken in seconds.items():
        print(f"{name:36}{taken:7.1f}{taken / two_cores:14.2f}{taken / one_core:13.2f}")
    print(f"1.5 times plain NumPy: {verdict(seconds['plain NumPy, 1 core'] >= 1.5 * two_cores)}")
    for style in peers.OPENFISCA_STYLES:
        is_met = seconds[f"OpenFisca, {style}"] >= 5 * two_cores
        print(f"5 times OpenFisca, {style}: {verdict(is_met)}")
    megabytes = megabytes_of_all_processes(COMMANDS["simulate, 2 cores"])
    print(f"all processes together, {megabytes:.0f} MB; under 500: {verdict(megabytes < 500)}")


if __name__ == "__main__":
    main()
