"""Rule sets over many random futures."""

import math
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from itertools import product

from regengine.errors import Notice, refusal
from regengine.ledger.records import Assumption
from regengine.ledger.run import merged_assumptions
from regengine.ledger.settings import options_for_each
from regengine.messages import mention
from regengine.options.model import RunOptions
from regengine.options.simulation import MOST_CASES, SimulationOptions
from regengine.rulefile.ruleset import RuleSet
from regengine.simulation.blocks import Execution, run_blocks, run_paths
from regengine.simulation.futures import Future
from regengine.simulation.inputs import SimulationInputs
from regengine.simulation.projection import Projection, project
from regengine.simulation.results import FAN_PATHS, Simulated, Simulation, fan_of, summary_of

Settings = Mapping[str, str]
Grid = Mapping[str, Sequence[str]]  # the values to try, by parameter
LabelledScenario = tuple[Settings, SimulationOptions]  # with the settings that set it apart


@dataclass(frozen=True, slots=True)
class _Variant:
    """A rule set at one point of the grid. `settings` has those of the point that apply to it."""

    name: str
    settings: Settings
    rules: RuleSet
    options: RunOptions


@dataclass(frozen=True, slots=True)
class _SimulatedCase:
    """A variant in one scenario. `settings` sets it apart from the other cases of its rule set."""

    name: str
    settings: Settings
    future: Future


def simulate_rules(
    rule_sets: Sequence[RuleSet],
    scenarios: Sequence[LabelledScenario],
    grid: Grid,
    inputs: SimulationInputs,
    execution: Execution,
) -> Simulation:
    """Returns the simulation of each rule set, in each scenario and at each point of the grid.

    All scenarios have the same years, paths and seed.
    """
    cases = _cases(rule_sets, scenarios, grid, inputs)
    _, scenario = scenarios[0]
    all_paths = len(cases) * scenario.paths
    finished_paths = 0

    def advance(paths: int) -> None:
        nonlocal finished_paths
        finished_paths += paths
        execution.progress(finished_paths, all_paths)

    results = []
    assumptions = []
    notices: list[Notice] = []
    with execution.executor(all_paths * scenario.years) as executor:
        for case in cases:
            projection = project(case.future, by_account=not inputs.is_synthetic)
            result = _simulate_case(case, projection, scenario.paths, executor, advance)
            results.append(result)
            assumptions.append(without_settings_of(list(grid), projection.assumptions))
            notices += projection.notices
            if result.failed_paths:
                notices.append(_failed_paths_notice(result, projection))
    return Simulation(
        smoothed_mean=results[0].smoothed_mean,
        smoothed_sd=results[0].smoothed_sd,
        peak_reserve=results[0].peak_reserve,
        empty_years=results[0].empty_years,
        company=cases[0].future.company,
        is_synthetic=inputs.is_synthetic,
        years=scenario.years,
        paths=scenario.paths,
        seed=scenario.seed,
        results=results,
        assumptions=merged_assumptions([case.name for case in cases], assumptions),
        notices=list(dict.fromkeys(notices)),
    )


def without_settings_of(varied: Sequence[str], given: Sequence[Assumption]) -> list[Assumption]:
    """Returns the assumptions without those that state the value of a varied parameter."""
    return [each for each in given if not (each.kind == "set" and each.name in varied)]


def _cases(
    rule_sets: Sequence[RuleSet],
    scenarios: Sequence[LabelledScenario],
    grid: Grid,
    inputs: SimulationInputs,
) -> list[_SimulatedCase]:
    points = math.prod(len(values) for values in grid.values())
    if len(rule_sets) * len(scenarios) * points > MOST_CASES:
        message = f"that makes more cases than the limit of {MOST_CASES}"
        raise refusal(message, mention("grid"), "take fewer values", code="limit_exceeded")
    variants = _variants(rule_sets, grid, inputs.options)
    runs = [(variant.rules, variant.options) for variant in variants]
    cases = []
    for label, scenario in scenarios:
        for variant, future in zip(variants, inputs.futures(runs, scenario), strict=True):
            cases.append(_SimulatedCase(variant.name, {**label, **variant.settings}, future))
    return cases


def _variants(rule_sets: Sequence[RuleSet], grid: Grid, options: RunOptions) -> list[_Variant]:
    """A rule set that lacks a parameter of the grid is not repeated for each of its values."""
    ids = [rules.id for rules in rule_sets]
    variants = {}
    for values in product(*grid.values()):
        point = dict(zip(grid, values, strict=True))
        at_point = replace(options, set={**options.set, **point})
        for rules, own in zip(rule_sets, options_for_each(rule_sets, at_point), strict=True):
            name = rules.id if ids.count(rules.id) == 1 else rules.source
            settings = _settings_in_effect(point, own)
            variants[name, tuple(settings.items())] = _Variant(name, settings, rules, own)
    return list(variants.values())


def _settings_in_effect(point: Settings, options: RunOptions) -> Settings:
    settings = {}
    for target, value in point.items():
        _, _, parameter = target.rpartition(":")  # a target may start with a rule set's id
        if options.set.get(parameter) == value:
            settings[target] = value
    return settings


def _simulate_case(
    case: _SimulatedCase,
    projection: Projection,
    paths: int,
    executor: Executor | None,
    advance: Callable[[int], None],
) -> Simulated:
    draws = case.future.draws
    outputs = run_paths(projection.statistics, draws, paths, executor, advance)
    outputs = projection.computed_paths(outputs)
    yearly = run_blocks(projection.yearly, draws, range(1), min(paths, FAN_PATHS))
    reserve_ratios = projection.computed_paths(yearly)[:-1]
    fan = fan_of(case.future.years, reserve_ratios)
    return summary_of(case.name, case.settings, outputs, paths, fan, projection.accounts)


def _failed_paths_notice(result: Simulated, projection: Projection) -> Notice:
    return Notice(
        f"{result.rule_set}: {result.failed_paths:,} paths could not be computed, and are left"
        f" out, which may bias the rest: {projection.why_paths_fail}.",
        code="paths_left_out",
    )
