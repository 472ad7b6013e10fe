"""The results of `steady-state` and `tune`."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from regengine.analysis.simulation.steady_state import SteadyState
from regengine.analysis.simulation.tune import CurvePoint, Tuning
from regengine.report.document import Chart, Report, Section, Series, Tabular
from regengine.report.notices import assumption_lines, assumption_points
from regengine.report.text import Cell, Fixed, Percent, table, wrapped

_MOST_ROWS = 60
_BAR = 30


def _distribution(name: str, pairs: Sequence[tuple[float, float]]) -> list[str]:
    if len(pairs) > _MOST_ROWS:
        return [f"The {name} takes {len(pairs):,} values: --format json gives their probabilities."]
    most, below, rows = max(chance for _, chance in pairs), 0.0, []
    for value, chance in pairs:
        below += chance
        rows.append(
            [f"{value:,.15g}", f"{chance:.12f}", f"{below:.6f}", "#" * round(_BAR * chance / most)]
        )
    return table([name, "probability", "cumulative", ""], rows, right=[name])


def steady_state_lines(result: SteadyState) -> list[str]:
    return [
        *wrapped(
            f"In the long run under {result.rule_set}, profit has a mean of"
            f" {result.profit_mean:z,.6f} and a standard deviation of {result.profit_sd:,.6f}. With"
            f" no reserve they are {result.raw_mean:z,.6f} and {result.raw_sd:,.6f}. The reserve"
            f" holds {result.reserve_mean:,.6f} on average."
        ),
        "",
        *_distribution("reserve", [(each.reserve, each.probability) for each in result.states]),
        "",
        *_distribution("profit", [(each.profit, each.probability) for each in result.profits]),
        *assumption_lines(result.assumptions),
    ]


def _figure(tuning: Tuning, value: float) -> Cell:
    return Fixed(value, 4) if tuning.is_exact else Percent(value, 3)


def _conclusion(tuning: Tuning) -> Iterator[str]:
    best = " and ".join(f"{name} = {value:,.10g}" for name, value in tuning.best.items())
    unit = "" if tuning.is_exact else " of premium"
    yield f"{tuning.rule_set} smooths best with {best}."
    yield (
        f"The result's standard deviation is then {_figure(tuning, tuning.sd)}{unit}, against"
        f" {_figure(tuning, tuning.raw_sd)} with no reserve."
    )
    yield (
        f"That costs {_figure(tuning, tuning.cost)}{unit} in mean profit."
        if tuning.cost
        else "The mean profit is the same as with no reserve."
    )
    yield (
        "This is exact, for the long run."
        if tuning.is_exact
        else (
            "All values were simulated on the same draws. The standard error is"
            f" {_figure(tuning, tuning.sd_error)}, and less for a difference."
        )
    )


def _curves(tuning: Tuning) -> dict[str, list[CurvePoint]]:
    return {
        name: list(points) for name, points in groupby(tuning.curve, lambda each: each.parameter)
    }


def _curve_table(tuning: Tuning, name: str, points: list[CurvePoint]) -> Tabular:
    places = max(len(f"{each.value:.6f}".rstrip("0").partition(".")[2]) for each in points)
    rows = [
        [
            Fixed(e.value, places),
            _figure(tuning, e.sd),
            _figure(tuning, e.cost),
            "best" * (e.value == tuning.best[name]),
        ]
        for e in points
    ]
    return Tabular(
        [name, "sd of the result", "cost in mean profit", ""],
        rows,
        strong=frozenset(i for i, row in enumerate(rows) if row[-1]),
    )


def tuning_lines(tuning: Tuning) -> list[str]:
    lines = wrapped(" ".join(_conclusion(tuning)))
    for name, points in _curves(tuning).items():
        curve = _curve_table(tuning, name, points)
        lines += ["", *table(curve.header, curve.rows)]
    return lines + assumption_lines(tuning.assumptions)


def tuning_report(tuning: Tuning) -> Report:
    sections = []
    for name, points in _curves(tuning).items():
        values, is_ratio = [each.value for each in points], not tuning.is_exact
        best = Series(
            "best",
            [each.sd if each.value == tuning.best[name] else None for each in points],
            "marks",
        )
        charts = [
            Chart(
                "The standard deviation of the result",
                values,
                [Series("with the reserve", [e.sd for e in points]), best],
                is_ratio,
                name,
            ),
            Chart(
                "The cost in mean profit",
                values,
                [Series("cost", [e.cost for e in points], colour=1)],
                is_ratio,
                name,
            ),
        ]
        sections.append(
            Section(f"Across {name}", charts=charts, table=_curve_table(tuning, name, points))
        )
    sheets = {
        f"Curve {number}": each.table for number, each in enumerate(sections, 1) if each.table
    }
    points_made = assumption_points(tuning.assumptions, in_full=True)
    return Report(
        "Tuning a rule set",
        tuning.rule_set,
        list(_conclusion(tuning)),
        None,
        sections,
        points_made,
        tuning.notices,
        sheets,
    )
