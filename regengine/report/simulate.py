"""The document of `simulate`."""

from functools import partial

from regengine.render.cells import Cell, Fixed, Percent, percent
from regengine.render.document import Chart, Document, Row, Section, Series, Table
from regengine.report.common import alerts_of, assumption_points, readings_of
from regengine.simulation.results import FAN_PATHS, Simulated, Simulation, Spread
from regengine.words import counted

_MOST_FANS = 12
_MEANING = (
    "The smoothed loss ratio is claims plus the change in the reserve, divided by premium. Each"
    " statistic is taken over the years of one path. Errors are standard errors of the simulation,"
    " and say nothing of how well its model fits."
)
_STATISTICS_HEADER = (
    "statistic",
    "mean",
    "its error",
    "5% of paths",
    "median",
    "95% of paths",
    "largest error",
)


def simulation_document(simulation: Simulation) -> Document:
    """Returns the statistics of each simulated case, and a fan chart of its reserve."""
    results = simulation.results
    sections = [Section("", [_MEANING])]
    for result in results[:_MOST_FANS]:
        blocks = [_statistics(result)] if len(results) > 1 else []
        fan = partial(_fan_charts, result, not simulation.is_synthetic)
        sections.append(Section(_name(result), blocks, fan, is_detail=True))
    remarks = [f"The fan charts are drawn from at most {FAN_PATHS:,} of the paths."]
    if len(results) > _MOST_FANS:
        remarks.append(f"Only the first {_MOST_FANS} cases are charted.")
    sections.append(Section("", remarks, is_detail=True))
    subject = "A synthetic line" if simulation.is_synthetic else "The company's own lines"
    return Document(
        title="Simulation of an equalisation reserve",
        subject=simulation.company or subject,
        conclusion=_conclusion(simulation),
        tone="" if simulation.ok else "bad",
        summary=_statistics(results[0]) if len(results) == 1 else _side_by_side(simulation),
        sections=sections,
        assumptions=assumption_points(simulation.assumptions),
        readings=readings_of(simulation.assumptions),
        alerts=alerts_of(simulation.notices),
        sheets=partial(_sheets, simulation),
    )


def _name(result: Simulated) -> str:
    return f"{result.rule_set} {result.label}".strip()


def _conclusion(simulation: Simulation) -> list[str]:
    best = simulation.smoothest
    subject = _name(best)
    if len(simulation.results) > 1:
        subject = f"Of the {len(simulation.results)} cases, {subject} smooths most: it"
    smoothing = (
        f"{subject} takes the loss ratio's standard deviation from {best.raw_sd.mean:.1%} to"
        f" {best.smoothed_sd.mean:.1%}, on average."
    )
    cost = (
        f"That changes the mean result by {best.change_in_mean_result:+.2%} of premium. The reserve"
        f" peaks at {best.peak_reserve.mean:.0%} of premium, and runs out at least once on"
        f" {best.runs_out:.1%} of the paths."
    )
    basis = (
        f"These figures are from {counted(simulation.paths, 'path')} of {simulation.years} years,"
        f" with the seed {simulation.seed}."
    )
    return [smoothing, cost, basis]


def _statistics(result: Simulated) -> Table:
    runs_out = [Percent(result.runs_out, 2), Percent(result.runs_out_error, 3)]
    rows: list[Row] = [
        _spread_row("loss ratio, mean", result.raw_mean, Percent),
        _spread_row("smoothed loss ratio, mean", result.smoothed_mean, Percent),
        _spread_row("loss ratio, sd", result.raw_sd, Percent),
        _spread_row("smoothed loss ratio, sd", result.smoothed_sd, Percent),
        _spread_row("peak reserve over premium", result.peak_reserve, Percent),
        _spread_row("years empty", result.empty_years, Fixed),
        ["chance of running out", *runs_out, None, None, None, None],
    ]
    return Table(_STATISTICS_HEADER, rows)


def _spread_row(name: str, spread: Spread, shown_as: type[Fixed]) -> list[Cell]:
    percentile_errors = (spread.p05_error, spread.median_error, spread.p95_error)
    errors = [error for error in percentile_errors if error is not None]
    return [
        name,
        shown_as(spread.mean, 2),
        None if spread.mean_error is None else shown_as(spread.mean_error, 3),
        shown_as(spread.p05, 2),
        shown_as(spread.median, 2),
        shown_as(spread.p95, 2),
        shown_as(max(errors), 3) if errors else None,
    ]


def _side_by_side(simulation: Simulation) -> Table:
    header = ["rule set", "settings", "smoothed mean", "sd before", "sd after", "its error"]
    header += ["peak reserve", "years empty", "runs out"]
    rows: list[Row] = [
        [
            result.rule_set,
            result.label,
            Percent(result.smoothed_mean.mean, 2),
            Percent(result.raw_sd.mean, 2),
            Percent(result.smoothed_sd.mean, 2),
            percent(result.smoothed_sd.mean_error, 3),
            Percent(result.peak_reserve.mean),
            Fixed(result.empty_years.mean, 1),
            Percent(result.runs_out),
        ]
        for result in simulation.results
    ]
    return Table(header, rows)


def _fan_charts(result: Simulated, has_calendar_years: bool) -> list[Chart]:
    fan = result.fan
    years = [each.year for each in fan] if has_calendar_years else range(1, len(fan) + 1)
    series = [
        Series("90% of paths", [each.p95 for each in fan], "band", [each.p05 for each in fan]),
        Series("half of them", [each.p75 for each in fan], "core", [each.p25 for each in fan]),
        Series("median", [each.median for each in fan]),
    ]
    return [Chart("The reserve, as a share of premium, by year", years, series, is_ratio=True)]


def _sheets(simulation: Simulation) -> dict[str, Table]:
    statistics: list[Row] = []
    fans: list[Row] = []
    for result in simulation.results:
        statistics += [[_name(result), *row] for row in _statistics(result).rows]
        for each in result.fan:
            percentiles = (each.p05, each.p25, each.median, each.p75, each.p95)
            fans.append([_name(result), each.year, *map(Percent, percentiles)])
    return {
        "Statistics": Table(["case", *_STATISTICS_HEADER], statistics),
        "Fan": Table(["case", "year", "5%", "25%", "median", "75%", "95%"], fans),
    }
