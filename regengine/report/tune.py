"""The document of `tune`."""

from functools import partial
from itertools import groupby

from regengine.render.cells import Fixed, Percent, places_needed
from regengine.render.document import Chart, Document, Row, Section, Series, Table
from regengine.report.common import alerts_of, assumption_points, readings_of
from regengine.simulation.tune import CurvePoint, Tuning


def tuning_document(tuning: Tuning) -> Document:
    """Returns the best values of the parameters, and the curve along each of them."""
    sections, sheets = [], dict[str, Table]()
    for name, group in groupby(tuning.curve, lambda point: point.parameter):
        points = list(group)
        table = _curve(tuning, name, points)
        sections.append(Section(f"Across {name}", [table], partial(_charts, tuning, name, points)))
        sheets[f"Curve {len(sheets) + 1}"] = table
    return Document(
        title="Tuning a rule set",
        subject=tuning.rule_set,
        conclusion=_conclusion(tuning),
        sections=sections,
        assumptions=assumption_points(tuning.assumptions),
        readings=readings_of(tuning.assumptions),
        alerts=alerts_of(tuning.notices),
        sheets=lambda: sheets,
    )


def _figure(tuning: Tuning, value: float) -> Fixed:
    """An exact result is an amount. A simulated one is a share of premium."""
    return Fixed(value, 4) if tuning.is_exact else Percent(value, 3)


def _conclusion(tuning: Tuning) -> list[str]:
    best = " and ".join(f"{name} = {value:,.10g}" for name, value in tuning.best.items())
    unit = "" if tuning.is_exact else " of premium"
    sentences = [f"{tuning.rule_set} smooths best with {best}."]
    sentences.append(
        f"The result's standard deviation is then {_figure(tuning, tuning.sd)}{unit}, against"
        f" {_figure(tuning, tuning.raw_sd)} with no reserve."
    )
    if tuning.cost:
        sentences.append(f"That costs {_figure(tuning, tuning.cost)}{unit} in mean profit.")
    else:
        sentences.append("The mean profit is the same as with no reserve.")
    if tuning.is_exact:
        sentences.append("This is exact, for the long run.")
    else:
        sentences.append(
            "All values were simulated on the same draws. The standard error is"
            f" {_figure(tuning, tuning.sd_error)}, and less for a difference."
        )
    return sentences


def _curve(tuning: Tuning, name: str, points: list[CurvePoint]) -> Table:
    places = places_needed([point.value for point in points], most=6)
    rows: list[Row] = []
    best_rows = set()
    for index, point in enumerate(points):
        note = ""
        if point.value == tuning.best[name]:
            note = "best"
            best_rows.add(index)
        figures = [_figure(tuning, point.sd), _figure(tuning, point.cost)]
        rows.append([Fixed(point.value, places), *figures, note])
    return Table([name, "sd of the result", "cost in mean profit", ""], rows, strong=best_rows)


def _charts(tuning: Tuning, name: str, points: list[CurvePoint]) -> list[Chart]:
    values, is_ratio = [point.value for point in points], not tuning.is_exact
    best = [point.sd if point.value == tuning.best[name] else None for point in points]
    deviations = [
        Series("with the reserve", [point.sd for point in points]),
        Series("best", best, "marks"),
    ]
    costs = [Series("cost", [point.cost for point in points], colour=1)]
    return [
        Chart("The standard deviation of the result", values, deviations, is_ratio, name),
        Chart("The cost in mean profit", values, costs, is_ratio, name),
    ]
