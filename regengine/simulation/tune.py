"""The parameter values that leave the result with the least standard deviation."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from regengine.errors import refusal
from regengine.export import frame_of
from regengine.formula.units import COUNT, YEAR
from regengine.ledger.records import Assumption
from regengine.ledger.settings import options_for_each
from regengine.options.model import RunOptions
from regengine.options.simulation import SimulationOptions
from regengine.rulefile.parameters import with_settings
from regengine.rulefile.ruleset import RuleSet
from regengine.simulation.blocks import executor_for, run_paths
from regengine.simulation.projection import OUTPUTS, project
from regengine.simulation.simulate import Setup, paths_without_fault
from regengine.simulation.steady_state import NoChainError, steady_state_of

POINTS = 21
_MOST_PARAMETERS, _MOST_ROUNDS, _HALVINGS = 4, 4, 5

Point = tuple[Decimal, ...]


@dataclass(frozen=True, slots=True)
class CurvePoint:
    """With the other parameters at their best.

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
    notices: Sequence[str]

    def to_frame(self) -> Any:
        """The curve as a pandas frame."""
        return frame_of(self.curve, CurvePoint)


@dataclass(frozen=True, slots=True)
class _Score:
    sd: float
    sd_error: float
    cost: float
    raw_sd: float
    assumptions: Sequence[Assumption]
    notices: Sequence[str]


@dataclass(frozen=True, slots=True)
class _Axis:
    name: str
    low: Decimal
    high: Decimal
    is_whole: bool

    def at(self, value: Decimal) -> Decimal:
        digits = Decimal(1).scaleb(0 if self.is_whole else (self.high - self.low).adjusted() - 3)
        return min(self.high, max(self.low, value.quantize(digits)))

    @property
    def spacing(self) -> Decimal:
        return (self.high - self.low) / (POINTS - 1)

    def grid(self) -> list[Decimal]:
        return sorted({self.at(self.low + index * self.spacing) for index in range(POINTS)})


def tune_rules(
    rules: RuleSet,
    vary: Mapping[str, tuple[Decimal, Decimal]],
    scenario: SimulationOptions,
    step: Decimal | None,
    setup: Setup,
) -> Tuning:
    if not 1 <= len(vary) <= _MOST_PARAMETERS:
        raise refusal(
            f"give 1 to {_MOST_PARAMETERS} parameters to vary", "--vary", "write NAME=LOW:HIGH"
        )
    axes = [_axis(rules, name, low, high) for name, (low, high) in vary.items()]
    (base,) = options_for_each([rules], setup.options)

    def options_at(point: Point) -> RunOptions:
        return replace(
            base,
            set={
                **base.set,
                **{axis.name: f"{value:f}" for axis, value in zip(axes, point, strict=True)},
            },
        )

    def exact(point: Point) -> _Score:
        chain = steady_state_of(rules, options_at(point), scenario, step)
        cost = round(chain.raw_mean - chain.profit_mean, 9) + 0.0
        return _Score(chain.profit_sd, 0.0, cost, chain.raw_sd, chain.assumptions, chain.notices)

    if scenario.claims and not scenario.growth and not setup.sheets:
        with suppress(NoChainError):
            return _searched(rules, axes, exact, True, setup)
    # The longest history that any point needs is drawn for all, so that they share their draws.
    ends = [
        (rules, options_at(tuple(getattr(axis, end) for axis in axes))) for end in ("low", "high")
    ] * (not setup.sheets)
    with executor_for(setup.workers, setup.scheduler, scenario.paths * scenario.years) as executor:

        def simulated(point: Point) -> _Score:
            future = setup.futures([(rules, options_at(point)), *ends], scenario)[0]
            projection = project(future)
            paths = paths_without_fault(
                run_paths(
                    projection.statistics, future.draws, scenario.paths, executor, lambda _: None
                ),
                projection,
            )
            if paths.shape[1] < scenario.paths:
                raise refusal(
                    f"some paths cannot be computed with {options_at(point).set}",
                    "--vary",
                    "narrow the range; 'simulate' gives the reason",
                )
            found = dict(zip(OUTPUTS, paths, strict=True))
            sd, cost = (
                found["smoothed_sd"],
                float((found["smoothed_mean"] - found["raw_mean"]).mean()),
            )
            return _Score(
                float(sd.mean()),
                float(sd.std() / math.sqrt(len(sd))),
                cost,
                float(found["raw_sd"].mean()),
                projection.assumptions,
                projection.notices,
            )

        return _searched(rules, axes, simulated, False, setup)


def _axis(rules: RuleSet, name: str, low: Decimal, high: Decimal) -> _Axis:
    if not low < high:
        raise refusal(f"{low} is not below {high}", f"--vary {name}", "write LOW:HIGH")
    for end in (low, high):
        with_settings(rules, {name: f"{end:f}"}, "--vary")
    return _Axis(name, low, high, rules.parameters[name.partition(".")[0]].unit in (COUNT, YEAR))


def _searched(
    rules: RuleSet,
    axes: list[_Axis],
    evaluate: Callable[[Point], _Score],
    is_exact: bool,
    setup: Setup,
) -> Tuning:
    """A grid along each parameter in turn, halved about its best point.

    The curve has kinks, so no slope is used.
    """
    scores: dict[Point, _Score] = {}
    expected = (POINTS + 2 * _HALVINGS) * len(axes) * (1 if len(axes) == 1 else _MOST_ROUNDS)

    def score(point: Point) -> _Score:
        if point not in scores:
            scores[point] = evaluate(point)
            setup.progress(min(len(scores), expected), expected)
        return scores[point]

    def along(point: Point, index: int, values: Sequence[Decimal]) -> list[Point]:
        return [(*point[:index], value, *point[index + 1 :]) for value in values]

    def least(points: list[Point]) -> Point:
        return min(points, key=lambda each: round(score(each).sd, 12))

    best = tuple(axis.at((axis.low + axis.high) / 2) for axis in axes)
    for _ in range(1 if len(axes) == 1 else _MOST_ROUNDS):
        before = best
        for index, axis in enumerate(axes):
            best = least([*along(best, index, axis.grid()), best])
            for halving in range(1, _HALVINGS + 1):
                best = least(
                    [
                        best,
                        *along(
                            best,
                            index,
                            [
                                axis.at(best[index] + sign * axis.spacing / 2**halving)
                                for sign in (-1, 1)
                            ],
                        ),
                    ]
                )
        if best == before:
            break
    curve = [
        CurvePoint(
            axis.name,
            float(point[index]),
            score(point).sd,
            score(point).sd_error,
            score(point).cost,
        )
        for index, axis in enumerate(axes)
        for point in along(best, index, sorted({*axis.grid(), best[index]}))
    ]
    found, names = score(best), [axis.name for axis in axes]
    assumptions = [
        each for each in found.assumptions if not (each.kind == "set" and each.name in names)
    ]
    return Tuning(
        rules.id,
        is_exact,
        dict(zip(names, map(float, best), strict=True)),
        found.sd,
        found.sd_error,
        found.cost,
        found.raw_sd,
        curve,
        assumptions,
        [*found.notices, *_remarks(axes, best, curve)],
    )


def _remarks(axes: list[_Axis], best: Point, curve: list[CurvePoint]) -> list[str]:
    remarks = []
    for axis, value in zip(axes, best, strict=True):
        if len({round(each.sd, 12) for each in curve if each.parameter == axis.name}) == 1:
            remarks.append(f"{axis.name} makes no difference in this range.")
        elif value in (axis.low, axis.high):
            remarks.append(
                f"The best {axis.name} lies at an end of its range, so a better one may lie beyond."
            )
    return remarks
