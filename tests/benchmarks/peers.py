"""de-1978 written by hand, as the peers of `simulate`: python -m tests.benchmarks.peers NAME PATHS

Each peer takes loss ratios, with a row for each year and a column for each path, and returns four
statistics for each path. All amounts are shares of a level premium.
"""

import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np

MEAN = 0.7
SD = 0.15
COSTS = 0.3
HISTORY = 15
YEARS = 100
PREMIUM = 1e7
EMPTY_BELOW = 0.005 / PREMIUM  # half a cent


def draw(seed, paths):
    """Returns lognormal loss ratios for the years of history and those that follow."""
    variance = np.log1p((SD / MEAN) ** 2)
    shape = (HISTORY + YEARS, paths)
    return np.random.default_rng(seed).lognormal(np.log(MEAN) - variance / 2, variance**0.5, shape)


def closing_reserve(ratio, mean, sd, required, reserve, years_released):
    """Returns the reserve after a year. One that is not required is released over five years."""
    margin = np.maximum(0, 0.95 - COSTS - mean)
    target = np.maximum(0, 4.5 * sd - 3 * margin)
    change = (
        0.035 * target + np.maximum(0, mean - ratio) - np.maximum(0, ratio - mean - 0.6 * margin)
    )
    after_instalment = reserve - reserve / np.maximum(1, 5 - years_released)
    return np.where(required, np.clip(reserve + change, 0, target), after_instalment)


def close_year(ratio, mean, sd, worst, reserve, years_released):
    """Returns the reserve after a year, and for how many years it has then not been required."""
    required = (sd >= 0.05) & (worst + COSTS > 1)
    closing = closing_reserve(ratio, mean, sd, required, reserve, years_released)
    return closing, np.where(required, 0, years_released + 1)


def statistics(ratios, reserves):
    """Returns each path's smoothed mean and deviation, its peak reserve and its empty years."""
    smoothed = ratios[HISTORY:] + np.diff(reserves, axis=0, prepend=0)
    empty_years = (reserves < EMPTY_BELOW).sum(0)
    return np.array([smoothed.mean(0), smoothed.std(0, ddof=1), reserves.max(0), empty_years])


def plain(ratios):
    """Returns the statistics from a loop that takes each year's window afresh."""
    paths = ratios.shape[1]
    reserves = np.empty((YEARS, paths))
    reserve = np.zeros(paths)
    years_released = np.zeros(paths)
    for year in range(YEARS):
        window = ratios[year : year + HISTORY]
        mean = window.mean(0)
        sd = window.std(0, ddof=1)
        worst = window.max(0)
        ratio = ratios[year + HISTORY]
        reserve, years_released = close_year(ratio, mean, sd, worst, reserve, years_released)
        reserves[year] = reserve
    return statistics(ratios, reserves)


def rolling(ratios):
    """Returns the statistics from the same loop, with running totals for the window."""
    paths = ratios.shape[1]
    reserves = np.empty((YEARS, paths))
    reserve = np.zeros(paths)
    years_released = np.zeros(paths)
    total = ratios[:HISTORY].sum(0)
    squares = (ratios[:HISTORY] ** 2).sum(0)
    for year in range(YEARS):
        mean = total / HISTORY
        sd = np.sqrt(np.maximum(0, squares - total * mean) / (HISTORY - 1))
        worst = ratios[year : year + HISTORY].max(0)
        ratio = ratios[year + HISTORY]
        reserve, years_released = close_year(ratio, mean, sd, worst, reserve, years_released)
        reserves[year] = reserve
        oldest = ratios[year]
        total += ratio - oldest
        squares += ratio * ratio - oldest * oldest
    return statistics(ratios, reserves)


def openfisca(style, ratios):
    """Returns the statistics from OpenFisca, in one of OPENFISCA_STYLES."""
    from tests.benchmarks import openfisca_peer

    return statistics(ratios, getattr(openfisca_peer, style)(ratios))


class Peer(NamedTuple):
    """A peer's function, and the number of paths that it is given at a time."""

    run: Callable
    block_size: int


OPENFISCA_STYLES = ("by_value", "condensed")
PEERS = {
    "plain": Peer(plain, 5_000),
    "rolling": Peer(rolling, 5_000),
    **{style: Peer(partial(openfisca, style), 50_000) for style in OPENFISCA_STYLES},
}


def run_block(name, seed):
    """Returns the named peer's statistics for one block of paths."""
    peer = PEERS[name]
    return peer.run(draw(seed, peer.block_size))


def main(name, paths, workers="1"):
    """Prints the means and percentiles of the statistics. The arguments are as typed."""
    seeds = range(int(paths) // PEERS[name].block_size)
    if workers == "1":
        blocks = [run_block(name, seed) for seed in seeds]
    else:
        with ProcessPoolExecutor(int(workers)) as pool:
            blocks = list(pool.map(partial(run_block, name), seeds))
    by_path = np.concatenate(blocks, axis=1)
    print(by_path.mean(1), np.quantile(by_path, [0.05, 0.5, 0.95], axis=1))


if __name__ == "__main__":
    main(*sys.argv[1:])
