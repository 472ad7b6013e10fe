"""The documents of `risk`. Each is a worksheet: its figures in order, with the source of each."""

import math
from collections.abc import Sequence
from dataclasses import astuple, fields
from itertools import zip_longest

from regengine.render.cells import Cell, Fixed, percent
from regengine.render.document import Chart, Document, Row, Section, Series, Table
from regengine.render.machine import csv_text
from regengine.report.common import alerts_of
from regengine.risk import Lags, Limits, Margin, Period, Ruin, Surplus
from regengine.risk.ruin_bounds import Interval

_LONGEST_SHEET_NAME = 31

Result = Lags | Limits | Margin | Period | Ruin | Surplus
WorksheetRow = tuple[str, Cell, str]  # a figure's name, its value and its source

# Each method's name in a sentence, and its formula.
_MARGINS = {
    "beta": ("Campagne's beta distribution", "highest ratio + expenses - 100%"),
    "three-sigma": ("de Mori's three standard deviations", "deviate x sd"),
    "normal": (
        "the normal operating ratio of Buoro, Pavesi and Zuchiatti",
        "highest ratio - 100% - income",
    ),
    "company": (
        "the company formula of Buoro, Pavesi and Zuchiatti",
        "highest ratio - 100% - income",
    ),
    "k-year": ("the reserve for several years", "deviate x sd x root of years - years x loading"),
}


def risk_document(result: Result) -> Document:
    """Returns the worksheet of any result of regengine.risk."""
    match result:
        case Surplus():
            return _surplus(result)
        case Margin():
            return _margin(result)
        case Limits():
            return _limits(result)
        case Ruin():
            return _ruin(result)
        case Period():
            return _period(result)
        case Lags():
            return _lags(result)


def worksheet_csv(document: Document) -> str:
    """Returns a worksheet as CSV, with one row for each figure, unrounded."""
    tables = _tables_by_title(document.sections)
    if document.summary:
        tables = {document.subject: document.summary} | tables
    rows = []
    for title, table in tables.items():
        for name, *cells in table.rows:
            for column, cell in zip(table.header[1:], cells, strict=True):
                if isinstance(cell, int | float):
                    rows.append([title, name, column, float(cell)])
    return csv_text(["table", "row", "column", "value"], rows)


def _surplus(result: Surplus) -> Document:
    """Finger's minimum surplus, and how it changes with the retention."""
    combined = "the CV" if result.method == "text" else "that deviation"
    by_age = [
        (f"reserve of accident year {age}", _figure(reserve), "exhibit II")
        for age, reserve in enumerate(result.reserves_by_age, 1)
    ]
    steps = _steps(
        ("retention", _figure(result.retention) or "none", ""),
        ("share of claims retained", _percent(result.retained_share), "figure 1"),
        *by_age,
        ("reserves over a year's losses", _figure(result.reserve_factor), "exhibit II"),
        ("claims in the reserves, n", _figure(result.reserve_claims), ""),
        ("root of n times their CV", _figure(result.unit_cv), "figure 2"),
        ("root of n times their skewness", _figure(result.unit_skewness), "figure 3"),
        ("normal deviate", _figure(result.deviate), ""),
        ("surplus over reserves, mean known", _percent(result.fluctuation), "formula (1)"),
        ("surplus over reserves, in all", _percent(result.total), f"exhibit III, on {combined}"),
        ("reserves", _figure(result.reserves), "exhibit I, 3b"),
        ("surplus", _figure(result.surplus), "exhibit I, 5a"),
        ("net premium", _figure(result.net_premium), "exhibit I, 2f"),
        ("premium over surplus", _figure(result.premium_to_surplus, 3), "exhibit I, 5b"),
    )
    header = ["retention", "claims retained", "mean known", "in all", "surplus", "premium over it"]
    rows: list[Row] = [
        [
            _figure(each.retention, 2) or "none",
            _percent(each.retained_share),
            _percent(each.fluctuation),
            _percent(each.total),
            _figure(each.surplus),
            _figure(each.premium_to_surplus, 3),
        ]
        for each in result.across
    ]
    conclusion = [
        f"The minimum surplus is {result.total:.1%} of the reserves.",
        f"If their mean were known, {result.fluctuation:.1%} would be enough.",
    ]
    across = Section("Across retentions", [Table(header, rows)], lambda: _surplus_charts(result))
    return _worksheet("Minimum surplus", "Finger's model", conclusion, steps, result, [across])


def _surplus_charts(result: Surplus) -> list[Chart]:
    limited = [each for each in result.across if each.retention is not None]
    if len(limited) < 2:
        return []
    series = [
        Series("in all", [each.total for each in limited]),
        Series("if the mean is known", [each.fluctuation for each in limited], colour=1),
    ]
    retentions = [each.retention or 0 for each in limited]
    return [Chart("Surplus over reserves", retentions, series, is_ratio=True, x_label="retention")]


def _margin(result: Margin) -> Document:
    """A solvency margin, from the moments to the result."""
    method, formula = _MARGINS[result.method]
    expenses_source = "" if result.ratio == "loss ratio" else "in that mean"
    highest_source = "its quantile" if result.p else "mean + deviate x sd"
    steps = _steps(
        (f"{result.ratio}, mean", _percent(result.mean), ""),
        (f"{result.ratio}, sd", _percent(result.sd), ""),
        ("expense ratio", _percent(result.expense_ratio), expenses_source),
        ("loading", _percent(result.loading), ""),
        ("p", _figure(result.p), "the two moments"),
        ("q", _figure(result.q), "the two moments"),
        ("deviate", _figure(result.deviate), ""),
        ("highest ratio", _percent(result.highest_ratio), highest_source),
        ("margin", _percent(result.margin), formula),
    )
    conclusion = [f"By {method}, the margin is {result.margin:.1%} of premium."]
    return _worksheet("Solvency margin", "Report of Working Party", conclusion, steps, result)


def _limits(result: Limits) -> Document:
    """The Finnish minimum and maximum by three methods, and what they are made of."""
    errors = [_figure(result.grid_error, 2), _figure(result.simulation_error, 2)]
    methods = Table(
        ["method", "one-year need", f"{result.years}-year need", "minimum", "maximum"],
        [
            ["Poisson test", *map(_figure, astuple(result.poisson_test))],
            ["Normal Power", *map(_figure, astuple(result.normal_power))],
            ["exact", *map(_figure, astuple(result.exact))],
            ["its error", *errors, None, None],
        ],
    )
    figures = [*astuple(result.moments), result.normal_power.one_year_need]
    claims: list[Row] = [["with the constants", *map(_figure, figures)]]
    if result.random_frequency:
        figures = [*astuple(result.random_frequency), result.random_frequency_need]
        claims.append(["with a random frequency", *map(_figure, figures)])
    coefficients: list[Row] = [
        [1, *(Fixed(value, 3) for value in astuple(result.one_year_coefficients))],
        [result.years, *(Fixed(value, 3) for value in astuple(result.horizon_coefficients))],
    ]
    inputs: list[Row] = [
        [field.name, *(_figure(getattr(line, field.name), 7) for line in result.lines)]
        for field in fields(result.lines[0])
    ]
    lines = [f"line {number}" for number, _ in enumerate(result.lines, 1)]
    tables = {
        "A year's claims": Table(["count", "mean", "sd", "skewness", "one-year need"], claims),
        "Normal Power's coefficients": Table(
            ["years", "loading", "deviation", "skew"], coefficients
        ),
        "Inputs of the Finnish rule set": Table(["column", *lines], inputs),
    }
    minimum, maximum = _figure(result.minimum), _figure(result.maximum)
    conclusion = [
        f"By their definitions, the minimum is {minimum} and the maximum {maximum}.",
        "The Poisson test's row has Karsten's approximate maximum, which may be far too low.",
    ]
    sections = [Section(title, [table]) for title, table in tables.items()]
    return _worksheet(
        "The Finnish limits", "Pesonen and Karsten", conclusion, methods, result, sections
    )


def _ruin(result: Ruin) -> Document:
    """Pentikäinen's bounds, each with the number of his formula."""
    steps = _steps(
        ("largest claim, M", _figure(result.retention), ""),
        ("evenness of claims, k", _figure(result.evenness), "(11)"),
        ("root, x", _figure(result.root), "(13)"),
        *_both_ends("reserve for ever", result.for_ever, "(12) and (14)"),
        ("the same, with twice the loading for x", _figure(result.shortcut), "his shortcut"),
        ("adjustment coefficient, R", _figure(result.adjustment_coefficient), "(8')"),
        ("reserve for ever, from R", _figure(result.reserve), "(8)"),
        ("normal deviate, y", _figure(result.deviate), ""),
        *_both_ends("reserve for one year", result.one_year, "(16)"),
        *_both_ends("one year's peak over all premiums", result.one_year_peak, "(17)"),
        ("a", _figure(result.standard_a), "swing x its years - loading"),
        ("b", _figure(result.standard_b), "y"),
        ("a P + b x root of P M", _figure(result.standard_reserve), "(18)"),
    )
    conclusion = []
    for_ever = result.reserve
    if not for_ever and result.for_ever:
        for_ever = result.for_ever.high
    if for_ever:
        amount = _figure(for_ever)
        conclusion.append(f"A reserve of {amount} keeps ruin within its probability for ever.")
    if bounds := result.one_year:
        amount = _figure(max(0, bounds.high if bounds.low is None else bounds.low))
        conclusion.append(f"For one year, if claims are normal, it takes {amount}.")
    return _worksheet("Bounds on the reserve", "Pentikäinen", conclusion, steps, result)


def _both_ends(name: str, bounds: Interval | None, source: str) -> list[WorksheetRow]:
    if bounds is None:
        return []
    return [
        (f"{name}, at least", _figure(bounds.low), source),
        (f"{name}, at most", _figure(bounds.high), source),
    ]


def _period(result: Period) -> Document:
    """A line's equalisation period, and its own multiple beside that of the German law."""
    steps = _steps(
        ("loss ratio, mean", _percent(result.mean), ""),
        ("loss ratio, sd", _percent(result.sd), ""),
        ("highest loss ratio", _percent(result.highest_ratio), "§6.1"),
        ("equalisation period", _figure(result.period, 3), "§6.1"),
        ("in whole years, k", result.years, ""),
        ("deviate of their total", _figure(result.deviate, 4), "§6.2"),
        ("its error", _figure(result.grid_error or None, 1), "the grid"),
        ("discount over k / 2 years", _figure(result.discount, 4), "§6.2"),
        ("multiple of the sd", _figure(result.multiple, 3), "deviate x root of k x discount"),
        ("the law's multiple", _figure(result.legal_multiple, 3), "§6.2"),
        ("maximum over premium", _percent(result.maximum), "multiple x sd"),
    )
    multiple = (
        f"This line needs {result.multiple:.2f} standard deviations, where the German rule of 1978"
        f" has {result.legal_multiple:g}."
    )
    conclusion = [multiple, f"Its equalisation period is {result.period:.1f} years."]
    return _worksheet("The equalisation period", "Oakes", conclusion, steps, result)


def _lags(result: Lags) -> Document:
    """Pentikäinen's claims reserves, and the coefficients for each lag."""
    steps: list[WorksheetRow] = []
    columns: dict[str, Sequence[float]] = {}
    for name, claims, source in (
        ("unknown", result.unknown, "(2)"),
        ("known", result.known, "(4)"),
    ):
        if claims:
            share = _percent(claims.total_coefficient)
            steps.append((f"{name} claims, over a level premium", share, source))
            steps.append((f"reserve for {name} claims", _figure(claims.reserve), source))
            columns[f"{name} observed"] = claims.observed
            columns[f"{name} coefficient"] = claims.coefficients
    conclusion, sections = [], []
    if columns:
        conclusion.append("A reserve is each accident year's premium times its coefficient.")
        rows: list[Row] = [
            [lag, *map(_percent, ratios)]
            for lag, ratios in enumerate(zip_longest(*columns.values()), 1)
        ]
        sections.append(Section("By lag", [Table(["lag", *columns], rows)]))
    if time := result.settlement:
        conclusion.append("The settlement time estimates known and unknown claims together.")
        steps += [
            ("days to settle, weighted by amount", _figure(time.mean_days, 4), "(3)"),
            ("its standard error", _figure(time.mean_days_error, 2), ""),
            ("both, by settlement time, over premium", _percent(time.factor), "(3')"),
            ("reserve for both, by settlement time", _figure(time.reserve), "(3)"),
        ]
    return _worksheet(
        "Claims reserves from lags", "Pentikäinen", conclusion, _steps(*steps), result, sections
    )


def _figure(value: float | None, digits: int = 5) -> Cell:
    """To that many significant digits, unless its whole part has more or it is exact with fewer."""
    if value is None:
        return None
    whole_digits = 1 + math.floor(math.log10(abs(value) or 1))
    most_places = max(0, min(12, digits - whole_digits))
    for places in range(most_places):
        if round(value, places) == value:
            return Fixed(value, places)
    return Fixed(value, most_places)


def _percent(ratio: float | None) -> Cell:
    return percent(ratio, 2)


def _steps(*rows: WorksheetRow) -> Table:
    """A figure that the method does not use has no row."""
    return Table(["figure", "value", "from"], [row for row in rows if row[1] is not None])


def _tables_by_title(sections: Sequence[Section]) -> dict[str, Table]:
    return {
        section.title: block
        for section in sections
        for block in section.blocks
        if isinstance(block, Table)
    }


def _worksheet(
    subject: str,
    source: str,
    conclusion: list[str],
    steps: Table,
    result: Result,
    sections: Sequence[Section] = (),
) -> Document:
    tables = _tables_by_title(sections)
    return Document(
        title=source,
        subject=subject,
        conclusion=conclusion,
        summary=steps,
        sections=sections,
        assumptions=result.assumptions,
        alerts=alerts_of(result.notices),
        sheets=lambda: {title[:_LONGEST_SHEET_NAME]: table for title, table in tables.items()},
    )
