"""de-1978 written by hand, as the peers of `simulate`: python -m tests.benchmarks.peers NAME PATHS

Each takes loss ratios, a row for each year, and gives four statistics for each path.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

MEAN, SD, COSTS, HISTORY, YEARS = 0.7, 0.15, 0.3, 15, 100
EMPTY = 0.005 / 1e7


def draw(seed, paths):
    variance = np.log1p((SD / MEAN) ** 2)
    shape = (HISTORY + YEARS, paths)
    return np.random.default_rng(seed).lognormal(np.log(MEAN) - variance / 2, variance**0.5, shape)


def close_year(ratio, mean, sd, required, reserve, wound):
    margin = np.maximum(0, 0.95 - COSTS - mean)
    target = np.maximum(0, 4.5 * sd - 3 * margin)
    change = (
        0.035 * target + np.maximum(0, mean - ratio) - np.maximum(0, ratio - mean - 0.6 * margin)
    )
    rest = reserve - reserve / np.maximum(1, 5 - wound)
    return np.where(required, np.clip(reserve + change, 0, target), rest)


def step(ratio, mean, sd, worst, reserve, wound):
    required = (sd >= 0.05) & (worst + COSTS > 1)
    return close_year(ratio, mean, sd, required, reserve, wound), np.where(required, 0, wound + 1)


def statistics(ratios, reserves):
    smoothed = ratios[HISTORY:] + np.diff(reserves, axis=0, prepend=0)
    empty_years = (reserves < EMPTY).sum(0)
    return np.array([smoothed.mean(0), smoothed.std(0, ddof=1), reserves.max(0), empty_years])


def plain(ratios):
    reserves = np.empty((YEARS, ratios.shape[1]))
    reserve, wound = np.zeros((2, ratios.shape[1]))
    for year in range(YEARS):
        window = ratios[year : year + HISTORY]
        moments = window.mean(0), window.std(0, ddof=1), window.max(0)
        reserve, wound = step(ratios[year + HISTORY], *moments, reserve, wound)
        reserves[year] = reserve
    return statistics(ratios, reserves)


def rolling(ratios):
    """The same loop, with running totals for the window."""
    reserves = np.empty((YEARS, ratios.shape[1]))
    reserve, wound = np.zeros((2, ratios.shape[1]))
    total, squares = ratios[:HISTORY].sum(0), (ratios[:HISTORY] ** 2).sum(0)
    for year in range(YEARS):
        old, new, mean = ratios[year], ratios[year + HISTORY], total / HISTORY
        sd = np.sqrt(np.maximum(0, squares - total * mean) / (HISTORY - 1))
        worst = ratios[year : year + HISTORY].max(0)
        reserve, wound = step(new, mean, sd, worst, reserve, wound)
        reserves[year] = reserve
        total += new - old
        squares += new * new - old * old
    return statistics(ratios, reserves)


def openfisca(style, ratios):
    from tests.benchmarks import openfisca_peer

    return statistics(ratios, getattr(openfisca_peer, style)(ratios))


STYLES = ("by_value", "condensed")
PEERS = {
    "plain": (plain, 5_000),
    "rolling": (rolling, 5_000),
    **{style: (partial(openfisca, style), 50_000) for style in STYLES},
}


def one_block(name, seed):
    peer, size = PEERS[name]
    return peer(draw(seed, size))


def main(name, paths, workers="1"):
    seeds = range(int(paths) // PEERS[name][1])
    with ProcessPoolExecutor(int(workers)) as pool:
        each = map if workers == "1" else pool.map
        found = np.concatenate(list(each(one_block, [name] * len(seeds), seeds)), axis=1)
    print(found.mean(1), np.quantile(found, [0.05, 0.5, 0.95], axis=1))


if __name__ == "__main__":
    main(*sys.argv[1:])
