"""The result of `simulate`, as text and as a report."""

from collections.abc import Iterator
from dataclasses import astuple

from regengine.analysis.simulation.results import (
    Simulated,
    Simulation,
    Spread,
    label_of,
)
from regengine.analysis.simulation.simulate import FAN_PATHS
from regengine.report.document import Chart, Report, Section, Series, Tabular
from regengine.report.notices import assumption_lines, assumption_points
from regengine.report.text import Cell, Fixed, Percent, table, two_lines, wrapped
from regengine.words import counted, printable

_STATISTICS = {
    "raw_mean": "loss ratio, mean",
    "smoothed_mean": "smoothed loss ratio, mean",
    "raw_sd": "loss ratio, sd",
    "smoothed_sd": "smoothed loss ratio, sd",
    "peak_reserve": "peak reserve over premium",
    "empty_years": "years empty",
}
_MEANING = (
    "The smoothed loss ratio is claims plus the change in the reserve, over premium. Each statistic"
    " is taken over one path's years. Errors are standard errors of the simulation, and say nothing"
    " of how well its model fits."
)
_MOST_FANS = 12


def _name(result: Simulated) -> str:
    return f"{result.rule_set} {label_of(result.settings)}".strip()


def _cell(statistic: str, value: float | None, places: int) -> Cell:
    return (
        None
        if value is None
        else Fixed(value, places)
        if statistic == "empty_years"
        else Percent(value, places)
    )


def _detail(result: Simulated) -> Tabular:
    def row(statistic: str, spread: Spread) -> list[Cell]:
        errors = [
            each
            for each in (spread.p05_error, spread.median_error, spread.p95_error)
            if each is not None
        ]
        figures = (
            (spread.mean, 2),
            (spread.mean_error, 3),
            (spread.p05, 2),
            (spread.median, 2),
            (spread.p95, 2),
            (max(errors, default=None), 3),
        )
        return [
            _STATISTICS[statistic],
            *(_cell(statistic, value, places) for value, places in figures),
        ]

    rows = [row(name, getattr(result, name)) for name in _STATISTICS]
    rows.append(
        [
            "chance of running out",
            Percent(result.runs_out, 2),
            Percent(result.runs_out_error, 3),
            None,
            None,
            None,
            None,
        ]
    )
    return Tabular(
        [
            "statistic",
            "mean",
            "its error",
            "5% of paths",
            "median",
            "95% of paths",
            "largest error",
        ],
        rows,
    )


def _side_by_side(simulation: Simulation) -> Tabular:
    rows = [
        [
            each.rule_set,
            label_of(each.settings),
            *(
                Percent(spread.mean, 2)
                for spread in (each.smoothed_mean, each.raw_sd, each.smoothed_sd)
            ),
            _cell("", each.smoothed_sd.mean_error, 3),
            Percent(each.peak_reserve.mean),
            Fixed(each.empty_years.mean, 1),
            Percent(each.runs_out),
        ]
        for each in simulation.results
    ]
    return Tabular(
        [
            "rule set",
            "settings",
            "smoothed mean",
            "sd before",
            "sd after",
            "its error",
            "peak reserve",
            "years empty",
            "runs out",
        ],
        rows,
    )


def conclusion(simulation: Simulation) -> Iterator[str]:
    results = simulation.results
    best = min(results, key=lambda each: each.smoothed_sd.mean / (each.raw_sd.mean or 1))
    lead = (
        f"Of the {len(results)} cases, {_name(best)} smooths most: it"
        if len(results) > 1
        else _name(best)
    )
    yield (
        f"{lead} takes the loss ratio's standard deviation from {best.raw_sd.mean:.1%} to"
        f" {best.smoothed_sd.mean:.1%}, on average."
    )
    yield (
        f"That changes the mean result by {best.raw_mean.mean - best.smoothed_mean.mean:+.2%} of"
        f" premium. The reserve peaks at {best.peak_reserve.mean:.0%} of premium, and runs out at"
        f" least once on {best.runs_out:.1%} of the paths."
    )
    yield (
        f"These figures are from {counted(simulation.paths, 'path')} of {simulation.years} years,"
        f" with the seed {simulation.seed}."
    )


def _summary(simulation: Simulation) -> Tabular:
    return (
        _detail(simulation.results[0])
        if len(simulation.results) == 1
        else _side_by_side(simulation)
    )


def simulation_lines(simulation: Simulation) -> list[str]:
    summary = _summary(simulation)
    return [
        *([printable(simulation.company)] if simulation.company else []),
        *wrapped(" ".join(conclusion(simulation))),
        "",
        *table(two_lines(summary.header), summary.rows),
        "",
        *wrapped(_MEANING),
        *assumption_lines(simulation.assumptions),
    ]


def _fan(result: Simulated, is_calendar: bool) -> Chart:
    years, p05, p25, median, p75, p95 = zip(*map(astuple, result.fan), strict=True)
    series = [
        Series("90% of paths", p95, "band", p05),
        Series("half of them", p75, "core", p25),
        Series("median", median),
    ]
    return Chart(
        "The reserve, as a share of premium, by year",
        years if is_calendar else range(1, len(years) + 1),
        series,
        is_ratio=True,
    )


def simulation_report(simulation: Simulation) -> Report:
    results, is_own = simulation.results, not simulation.is_synthetic
    sections = [
        Section(
            _name(each),
            charts=[_fan(each, is_own)],
            table=_detail(each) if len(results) > 1 else None,
        )
        for each in results[:_MOST_FANS]
    ]
    details = [[_name(each), *row] for each in results for row in _detail(each).rows]
    fans: list[list[Cell]] = [
        [_name(each), year.year, *map(Percent, astuple(year)[1:])]
        for each in results
        for year in each.fan
    ]
    return Report(
        "Simulation of an equalisation reserve",
        simulation.company or ("The company's own lines" if is_own else "A synthetic line"),
        list(conclusion(simulation)),
        _summary(simulation),
        sections,
        [
            _MEANING,
            f"The fans are drawn from at most {FAN_PATHS:,} of the paths.",
            *assumption_points(simulation.assumptions, in_full=True),
        ],
        [
            *simulation.notices,
            *[f"Only the first {_MOST_FANS} cases are charted."] * (len(results) > _MOST_FANS),
        ],
        {
            "Statistics": Tabular(["case", *_detail(results[0]).header], details),
            "Fan": Tabular(["case", "year", "5%", "25%", "median", "75%", "95%"], fans),
        },
        "" if simulation.ok else "bad",
    )
