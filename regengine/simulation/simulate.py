"""Rule sets over many random futures."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np

from regengine.data.sources import Sheet
from regengine.errors import refusal
from regengine.ledger.opening import OpeningSource
from regengine.ledger.run import merged_assumptions
from regengine.ledger.settings import options_for_each
from regengine.options.model import RunOptions
from regengine.options.simulation import MOST_CASES, SimulationOptions
from regengine.rulefile.ruleset import RuleSet
from regengine.simulation.arrays.machine import Floats
from regengine.simulation.blocks import executor_for, run_blocks, run_paths
from regengine.simulation.futures import Future, synthetic_futures
from regengine.simulation.own_future import own_future
from regengine.simulation.projection import OUTPUTS, Projection, project
from regengine.simulation.results import FanYear, Simulation, label_of, summarised
from regengine.words import listed

Progress = Callable[[int, int], None]
FAN_PATHS = 4_000


@dataclass(frozen=True, slots=True)
class Setup:
    """All that a simulation needs besides its rule sets and its scenario."""

    options: RunOptions
    sheets: Sequence[Sheet] = ()
    opening: OpeningSource | None = None
    workers: int | None = None
    scheduler: str | Executor | None = None
    progress: Progress = field(default=lambda done, total: None)

    def futures(
        self, pairs: Sequence[tuple[RuleSet, RunOptions]], scenario: SimulationOptions
    ) -> list[Future]:
        if self.sheets:
            return [
                own_future(rules, options, self.sheets, scenario, self.opening)
                for rules, options in pairs
            ]
        if (
            self.opening is not None
            or self.options.from_year
            or self.options.to_year
            or self.options.company
        ):
            raise refusal(
                "--opening, --from, --to and --company need a company's table",
                hint="give one, or leave them out",
            )
        return synthetic_futures(pairs, scenario)


def simulate_rules(
    rule_sets: Sequence[RuleSet],
    scenarios: Sequence[tuple[Mapping[str, str], SimulationOptions]],
    grid: Mapping[str, Sequence[str]],
    setup: Setup,
) -> Simulation:
    if len(rule_sets) * len(scenarios) * math.prod(map(len, grid.values())) > MOST_CASES:
        raise refusal(
            f"that makes more cases than the limit of {MOST_CASES}", "--grid", "take fewer values"
        )
    cases = list(_cases(rule_sets, scenarios, grid, setup))
    first = scenarios[0][1]
    total, done = len(cases) * first.paths, 0

    def advance(paths: int) -> None:
        nonlocal done
        done += paths
        setup.progress(done, total)

    results, assumed, notices = [], [], list[str]()
    with executor_for(setup.workers, setup.scheduler, total * first.years) as executor:
        for name, settings, future in cases:
            projection = project(future)
            assumed.append(
                [e for e in projection.assumptions if e.kind != "set" or e.name not in grid]
            )
            outputs = paths_without_fault(
                run_paths(projection.statistics, future.draws, first.paths, executor, advance),
                projection,
            )
            results.append(
                summarised(
                    name, settings, outputs, first.paths, _fan(projection, future, first.paths)
                )
            )
            notices += projection.notices
            if failed := results[-1].failed_paths:
                notices.append(
                    f"{name}: {failed:,} paths could not be computed, and are left out, which may"
                    f" bias the rest: {_why(projection)}."
                )
    mean, sd, peak, empty = (getattr(results[0], name) for name in OUTPUTS[:4])
    assumptions = merged_assumptions([name for name, _, _ in cases], assumed)
    return Simulation(
        mean,
        sd,
        peak,
        empty,
        cases[0][2].company,
        not setup.sheets,
        first.years,
        first.paths,
        first.seed,
        results,
        assumptions,
        list(dict.fromkeys(notices)),
    )


def _cases(
    rule_sets: Sequence[RuleSet],
    scenarios: Sequence[tuple[Mapping[str, str], SimulationOptions]],
    grid: Mapping[str, Sequence[str]],
    setup: Setup,
) -> Iterator[tuple[str, Mapping[str, str], Future]]:
    """A rule set that lacks a parameter of the grid runs once."""
    ids = [rules.id for rules in rule_sets]
    runs: dict[tuple[str, str], tuple[dict[str, str], RuleSet, RunOptions]] = {}
    for values in product(*grid.values()):
        point = dict(zip(grid, values, strict=True))
        options = replace(setup.options, set={**setup.options.set, **point})
        for rules, own in zip(rule_sets, options_for_each(rule_sets, options), strict=True):
            varied = {
                name: value
                for name, value in point.items()
                if own.set.get(name.rpartition(":")[2]) == value
            }
            runs[rules.id if ids.count(rules.id) == 1 else rules.source, label_of(varied)] = (
                varied,
                rules,
                own,
            )
    for label, scenario in scenarios:
        futures = setup.futures([(rules, own) for _, rules, own in runs.values()], scenario)
        for ((name, _), (varied, _, _)), future in zip(runs.items(), futures, strict=True):
            yield name, {**label, **varied}, future


def _why(projection: Projection) -> str:
    return listed(projection.reasons, 3) or "a number too large to hold"


def paths_without_fault(outputs: Floats, projection: Projection) -> Floats:
    """The paths without a fault. The last output marks the others."""
    is_sound = (outputs[-1] == 0) & np.isfinite(outputs).all(0)
    if not is_sound.any():
        raise refusal(
            f"no path could be computed: {_why(projection)}",
            hint="check the options against the rule set",
        )
    return outputs if is_sound.all() else outputs[:, is_sound]


def _fan(projection: Projection, future: Future, paths: int) -> list[FanYear]:
    """From the first paths, which are enough for a chart."""
    yearly = paths_without_fault(
        run_blocks(projection.yearly, future.draws, range(1), min(paths, FAN_PATHS)), projection
    )[:-1]
    percentiles = np.quantile(yearly, [0.05, 0.25, 0.5, 0.75, 0.95], axis=1).T
    return [
        FanYear(year, *map(float, row)) for year, row in zip(future.years, percentiles, strict=True)
    ]
