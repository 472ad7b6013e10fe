"""The parameter values that leave the result with the least standard deviation."""

import math
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from typing import Any

from regengine.errors import Notice, refusal
from regengine.export import frame_of
from regengine.formula.units import COUNT, YEAR
from regengine.ledger.records import Assumption
from regengine.ledger.settings import options_for_each
from regengine.messages import mention
from regengine.options.model import RunOptions
from regengine.options.simulation import SimulationOptions
from regengine.rulefile.ruleset import RuleSet
from regengine.rulefile.settings import with_settings
from regengine.simulation.blocks import Execution, run_paths
from regengine.simulation.chain import NoChainError
from regengine.simulation.inputs import SimulationInputs
from regengine.simulation.path_statistics import OUTPUTS
from regengine.simulation.projection import project
from regengine.simulation.results import label_of
from regengine.simulation.search import (
    ParameterRange,
    Point,
    best_point,
    expected_trials,
    points_along,
)
from regengine.simulation.simulate import without_settings_of
from regengine.simulation.steady_state import steady_state_of

_MOST_PARAMETERS = 4
_SD_DECIMALS = 12  # two deviations that agree this far differ only by rounding errors


@dataclass(frozen=True, slots=True)
class CurvePoint:
    """The result at one value of a parameter, with the other parameters at their best.

    `cost` is how much less the mean result is than with no reserve.
    """

    parameter: str
    value: float
    sd: float
    sd_error: float
    cost: float


@dataclass(frozen=True, slots=True)
class Tuning:
    """The result of `tune`.

    If `is_exact`, figures are amounts; if simulated, they are fractions of premium.
    """

    rule_set: str
    is_exact: bool
    best: Mapping[str, float]
    sd: float
    sd_error: float
    cost: float
    raw_sd: float
    curve: Sequence[CurvePoint]
    assumptions: Sequence[Assumption]
    notices: Sequence[Notice]

    def to_frame(self) -> Any:
        """Returns the curve as a pandas frame."""
        return frame_of(self.curve, CurvePoint)


@dataclass(frozen=True, slots=True, kw_only=True)
class _Trial:
    """The result with one value for each parameter."""

    sd: float
    sd_error: float
    cost: float
    raw_sd: float
    assumptions: Sequence[Assumption]
    notices: Sequence[Notice]


def tune_rules(
    rules: RuleSet,
    vary: Mapping[str, tuple[Decimal, Decimal]],
    scenario: SimulationOptions,
    step: Decimal | None,
    inputs: SimulationInputs,
    execution: Execution,
) -> Tuning:
    """Returns the best values of the parameters in `vary`, which gives the ends of each range.

    The result is exact where the rule set and the scenario make a Markov chain, with `step` between
    its balances. Otherwise it is simulated.
    """
    if not 1 <= len(vary) <= _MOST_PARAMETERS:
        message = f"give 1 to {_MOST_PARAMETERS} parameters to vary"
        raise refusal(message, mention("vary"), "write NAME=LOW:HIGH", code="bad_option")
    if scenario.years == 1:
        raise refusal(
            "tuning lowers the standard deviation over a path's years, and one year has none",
            mention("years"),
            "give 2 or more years",
            code="out_of_range",
        )
    ranges = [_range_of(rules, name, low, high) for name, (low, high) in vary.items()]
    tuner = _Tuner(rules, ranges, scenario, inputs, execution.progress)
    if scenario.claims and not scenario.growth and inputs.is_synthetic:
        try:
            return tuner.search(partial(tuner.exact_trial, step), is_exact=True)
        except NoChainError:
            pass  # such a rule set can still be simulated
    with execution.executor(scenario.paths * scenario.years) as executor:
        return tuner.search(partial(tuner.simulated_trial, executor), is_exact=False)


def _range_of(rules: RuleSet, name: str, low: Decimal, high: Decimal) -> ParameterRange:
    if low >= high:
        place = mention("vary", entry=name)
        raise refusal(f"{low} is not below {high}", place, "write LOW:HIGH", code="bad_option")
    for end in (low, high):
        with_settings(rules, {name: f"{end:f}"}, "vary")  # it refuses a wrong name or value
    parameter, _, _ = name.partition(".")
    is_whole = rules.parameters[parameter].unit in (COUNT, YEAR)
    return ParameterRange(name, low, high, is_whole)


class _Tuner:
    """Tries a rule set at points of its parameters' ranges."""

    def __init__(
        self,
        rules: RuleSet,
        ranges: Sequence[ParameterRange],
        scenario: SimulationOptions,
        inputs: SimulationInputs,
        progress: Callable[[int, int], None],
    ) -> None:
        self._rules = rules
        self._ranges = ranges
        self._names = [parameter.name for parameter in ranges]
        self._scenario = scenario
        self._inputs = inputs
        self._progress = progress
        (self._options,) = options_for_each([rules], inputs.options)

    def search(self, run_trial: Callable[[Point], _Trial], *, is_exact: bool) -> Tuning:
        """Returns the best point by one of the two kinds of trial. Each point is tried once."""
        trials: dict[Point, _Trial] = {}
        expected = expected_trials(self._ranges)

        def trial_at(point: Point) -> _Trial:
            if point not in trials:
                trials[point] = run_trial(point)
                self._progress(min(len(trials), expected), expected)
            return trials[point]

        best = best_point(self._ranges, lambda point: round(trial_at(point).sd, _SD_DECIMALS))
        curve = _curve_through(best, self._ranges, trial_at)
        trial = trial_at(best)
        return Tuning(
            rule_set=self._rules.id,
            is_exact=is_exact,
            best={name: float(value) for name, value in zip(self._names, best, strict=True)},
            sd=trial.sd,
            sd_error=trial.sd_error,
            cost=trial.cost,
            raw_sd=trial.raw_sd,
            curve=curve,
            assumptions=without_settings_of(self._names, trial.assumptions),
            notices=[*trial.notices, *_range_notices(best, self._ranges, curve)],
        )

    def exact_trial(self, step: Decimal | None, point: Point) -> _Trial:
        """Returns the long run at the point."""
        long_run = steady_state_of(self._rules, self._options_at(point), self._scenario, step)
        cost = round(long_run.raw_mean - long_run.profit_mean, 9)
        return _Trial(
            sd=long_run.profit_sd,
            sd_error=0.0,
            cost=cost or 0.0,  # never -0.0
            raw_sd=long_run.raw_sd,
            assumptions=long_run.assumptions,
            notices=long_run.notices,
        )

    def simulated_trial(self, executor: Executor | None, point: Point) -> _Trial:
        """Returns the means over the paths at the point. Every path must be computed."""
        options = self._options_at(point)
        runs = [(self._rules, options)]
        if self._inputs.is_synthetic:
            # With the ends of the ranges, every point gets the same history, and so the same draws.
            lows = tuple(parameter.low for parameter in self._ranges)
            highs = tuple(parameter.high for parameter in self._ranges)
            runs += [(self._rules, self._options_at(end)) for end in (lows, highs)]
        future = self._inputs.futures(runs, self._scenario)[0]
        projection = project(future)
        paths = self._scenario.paths
        outputs = run_paths(projection.statistics, future.draws, paths, executor)
        outputs = projection.computed_paths(outputs)
        if outputs.shape[1] < paths:
            raise refusal(
                f"some paths cannot be computed with {label_of(options.set)}",
                mention("vary"),
                "narrow the range; 'simulate' gives the reason",
                code="not_computable",
            )
        by_name = dict(zip(OUTPUTS, outputs, strict=True))
        return _Trial(
            sd=float(by_name["smoothed_sd"].mean()),
            sd_error=float(by_name["smoothed_sd"].std() / math.sqrt(paths)),
            cost=float((by_name["smoothed_mean"] - by_name["raw_mean"]).mean()),
            raw_sd=float(by_name["raw_sd"].mean()),
            assumptions=projection.assumptions,
            notices=projection.notices,
        )

    def _options_at(self, point: Point) -> RunOptions:
        settings = {name: f"{value:f}" for name, value in zip(self._names, point, strict=True)}
        return replace(self._options, set={**self._options.set, **settings})


def _curve_through(
    best: Point, ranges: Sequence[ParameterRange], trial_at: Callable[[Point], _Trial]
) -> list[CurvePoint]:
    curve = []
    for index, parameter in enumerate(ranges):
        values = sorted({*parameter.grid(), best[index]})
        for point in points_along(best, index, values):
            trial = trial_at(point)
            value = float(point[index])
            curve.append(CurvePoint(parameter.name, value, trial.sd, trial.sd_error, trial.cost))
    return curve


def _range_notices(
    best: Point, ranges: Sequence[ParameterRange], curve: list[CurvePoint]
) -> list[Notice]:
    notices = []
    for parameter, value in zip(ranges, best, strict=True):
        name = parameter.name
        deviations = {round(point.sd, _SD_DECIMALS) for point in curve if point.parameter == name}
        if len(deviations) == 1:
            text = f"{name} makes no difference in this range."
            notices.append(Notice(text, code="parameter_without_effect", option="vary"))
        elif value in (parameter.low, parameter.high):
            text = f"The best {name} lies at an end of its range, so a better one may lie beyond."
            notices.append(Notice(text, code="best_at_end_of_range", option="vary"))
    return notices
