"""Each result of regengine.risk as a worksheet."""

import math
from collections.abc import Sequence
from dataclasses import astuple, fields
from itertools import zip_longest
from typing import Any

from regengine.report.document import Chart, Report, Section, Series, Tabular
from regengine.report.machine import csv_text
from regengine.report.text import Cell, Fixed, Percent, section, table, two_lines, wrapped
from regengine.risk import Lags, Limits, Margin, Period, Ruin, Surplus


def _figure(value: float | None, digits: int = 5) -> Cell:
    """To that many significant digits, unless its whole part has more or it is exact with fewer."""
    if value is None:
        return None
    most = max(0, min(12, digits - 1 - math.floor(math.log10(abs(value) or 1))))
    return Fixed(value, next((each for each in range(most) if round(value, each) == value), most))


def _percent(value: float | None) -> Cell:
    return None if value is None else Percent(value, 2)


def _steps(*rows: tuple[str, Cell, str]) -> Tabular:
    return Tabular(["figure", "value", "from"], [row for row in rows if row[1] is not None])


def _report(
    title: str, source: str, conclusion: list[str], steps: Tabular, result: Any, *more: Section
) -> Report:
    sheets = {each.title[:31]: each.table for each in more if each.table}
    return Report(
        source, title, conclusion, steps, more, result.assumptions, result.notices, sheets
    )


def surplus_sheet(r: Surplus) -> Report:
    combined = "the CV" if r.method == "text" else "that deviation"
    steps = _steps(
        ("retention", _figure(r.retention) or "none", ""),
        ("share of claims retained", _percent(r.retained_share), "figure 1"),
        *(
            (f"reserve of accident year {age}", _figure(part), "exhibit II")
            for age, part in enumerate(r.reserves_by_age, 1)
        ),
        ("reserves over a year's losses", _figure(r.reserve_factor), "exhibit II"),
        ("claims in the reserves, n", _figure(r.reserve_claims), ""),
        ("root of n times their CV", _figure(r.unit_cv), "figure 2"),
        ("root of n times their skewness", _figure(r.unit_skewness), "figure 3"),
        ("normal deviate", _figure(r.deviate), ""),
        ("surplus over reserves, mean known", _percent(r.fluctuation), "formula (1)"),
        ("surplus over reserves, in all", _percent(r.total), f"exhibit III, on {combined}"),
        ("reserves", _figure(r.reserves), "exhibit I, 3b"),
        ("surplus", _figure(r.surplus), "exhibit I, 5a"),
        ("net premium", _figure(r.net_premium), "exhibit I, 2f"),
        ("premium over surplus", _figure(r.premium_to_surplus, 3), "exhibit I, 5b"),
    )
    rows = [
        [
            _figure(each.retention, 2) or "none",
            *map(_percent, (each.retained_share, each.fluctuation, each.total)),
            _figure(each.surplus),
            _figure(each.premium_to_surplus, 3),
        ]
        for each in r.across
    ]
    header = ["retention", "claims retained", "mean known", "in all", "surplus", "premium over it"]
    limited = r.across[:-1]
    series = [
        Series("in all", [each.total for each in limited]),
        Series("if the mean is known", [each.fluctuation for each in limited], colour=1),
    ]
    chart = Chart(
        "Surplus over reserves", [e.retention or 0 for e in limited], series, True, "retention"
    )
    conclusion = [
        f"The minimum surplus is {r.total:.1%} of the reserves.",
        f"If their mean were known, {r.fluctuation:.1%} would do.",
    ]
    across = Section("Across retentions", "", [chart] * (len(limited) > 1), Tabular(header, rows))
    return _report("Minimum surplus", "Finger's model", conclusion, steps, r, across)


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


def margin_sheet(r: Margin) -> Report:
    name, formula = _MARGINS[r.method]
    steps = _steps(
        (f"{r.ratio}, mean", _percent(r.mean), ""),
        (f"{r.ratio}, sd", _percent(r.sd), ""),
        ("expense ratio", _percent(r.expense_ratio), "in that mean" * (r.ratio != "loss ratio")),
        ("loading", _percent(r.loading), ""),
        ("p", _figure(r.p), "the two moments"),
        ("q", _figure(r.q), "the two moments"),
        ("deviate", _figure(r.deviate), ""),
        (
            "highest ratio",
            _percent(r.highest_ratio),
            "its quantile" if r.p else "mean + deviate x sd",
        ),
        ("margin", _percent(r.margin), formula),
    )
    conclusion = [f"By {name}, the margin is {r.margin:.1%} of premium."]
    return _report("Solvency margin", "Report of Working Party", conclusion, steps, r)


def limits_sheet(r: Limits) -> Report:
    methods = {"Poisson test": r.poisson_test, "Normal Power": r.normal_power, "exact": r.exact}
    rows: list[list[Cell]] = [[name, *map(_figure, astuple(e))] for name, e in methods.items()]
    rows.append(["its error", _figure(r.grid_error, 2), _figure(r.simulation_error, 2), None, None])
    header = ["method", "one-year need", f"{r.years}-year need", "minimum", "maximum"]
    totals: list[list[Cell]] = [
        [name, *map(_figure, astuple(each)), _figure(need)]
        for name, each, need in (
            ("with the constants", r.moments, r.normal_power.one_year_need),
            ("with a random frequency", r.random_frequency, r.random_frequency_need),
        )
        if each
    ]
    factors: list[list[Cell]] = [
        [years, *(Fixed(value, 3) for value in astuple(each))]
        for years, each in ((1, r.one_year_coefficients), (r.years, r.horizon_coefficients))
    ]
    inputs: list[list[Cell]] = [
        [field.name, *(_figure(getattr(line, field.name), 7) for line in r.lines)]
        for field in fields(r.lines[0])
    ]
    conclusion = [
        (
            f"By their definitions, the minimum is {_figure(r.minimum)} and the maximum"
            f" {_figure(r.maximum)}."
        ),
        "The Poisson test's row has Karsten's approximate maximum, which may be far too low.",
    ]
    return _report(
        "The Finnish limits",
        "Pesonen and Karsten",
        conclusion,
        Tabular(header, rows),
        r,
        Section(
            "A year's claims",
            table=Tabular(["count", "mean", "sd", "skewness", "one-year need"], totals),
        ),
        Section(
            "Normal Power's coefficients",
            table=Tabular(["years", "loading", "deviation", "skew"], factors),
        ),
        Section(
            "Inputs of the Finnish rule set",
            table=Tabular(["column", *(f"line {n + 1}" for n in range(len(r.lines)))], inputs),
        ),
    )


def ruin_sheet(r: Ruin) -> Report:
    def both(what: str, bounds: Any, formula: str) -> list[tuple[str, Cell, str]]:
        ends = zip(("at least", "at most"), astuple(bounds), strict=True) if bounds else ()
        return [(f"{what}, {end}", _figure(value), formula) for end, value in ends]

    steps = _steps(
        ("largest claim, M", _figure(r.retention), ""),
        ("evenness of claims, k", _figure(r.evenness), "(11)"),
        ("root, x", _figure(r.root), "(13)"),
        *both("reserve for ever", r.for_ever, "(12) and (14)"),
        ("the same, with twice the loading for x", _figure(r.shortcut), "his shortcut"),
        ("adjustment coefficient, R", _figure(r.adjustment_coefficient), "(8')"),
        ("reserve for ever, from R", _figure(r.reserve), "(8)"),
        ("normal deviate, y", _figure(r.deviate), ""),
        *both("reserve for one year", r.one_year, "(16)"),
        *both("one year's peak over all premiums", r.one_year_peak, "(17)"),
        ("a", _figure(r.standard_a), "swing x its years - loading"),
        ("b", _figure(r.standard_b), "y"),
        ("a P + b x root of P M", _figure(r.standard_reserve), "(18)"),
    )
    conclusion = []
    if r.reserve or r.for_ever:
        amount = r.for_ever.high if r.for_ever and not r.reserve else r.reserve
        conclusion.append(
            f"A reserve of {_figure(amount)} keeps ruin within its probability for ever."
        )
    if r.one_year:
        amount = r.one_year.high if r.one_year.low is None else r.one_year.low
        conclusion.append(
            f"For one year, if claims are normal, it takes {_figure(max(0, amount))}."
        )
    return _report("Bounds on the reserve", "Pentikäinen", conclusion, steps, r)


def period_sheet(r: Period) -> Report:
    steps = _steps(
        ("loss ratio, mean", _percent(r.mean), ""),
        ("loss ratio, sd", _percent(r.sd), ""),
        ("highest loss ratio", _percent(r.highest_ratio), "§6.1"),
        ("equalisation period", _figure(r.period, 3), "§6.1"),
        ("in whole years, k", r.years, ""),
        ("deviate of their total", _figure(r.deviate, 4), "§6.2"),
        ("its error", _figure(r.grid_error or None, 1), "the grid"),
        ("discount over k / 2 years", _figure(r.discount, 4), "§6.2"),
        ("multiple of the sd", _figure(r.multiple, 3), "deviate x root of k x discount"),
        ("the law's multiple", _figure(r.legal_multiple, 3), "§6.2"),
        ("maximum over premium", _percent(r.maximum), "multiple x sd"),
    )
    conclusion = [
        (
            f"This line needs {r.multiple:.2f} standard deviations, where the German rule of 1978"
            f" has {r.legal_multiple:g}."
        ),
        f"Its equalisation period is {r.period:.1f} years.",
    ]
    return _report("The equalisation period", "Oakes", conclusion, steps, r)


def lags_sheet(r: Lags) -> Report:
    provisions = {"unknown": r.unknown, "known": r.known}
    columns: dict[str, Sequence[float]] = {}
    for name, each in provisions.items():
        if each:
            columns |= {f"{name} observed": each.observed, f"{name} coefficient": each.coefficients}
    rows: list[list[Cell]] = [
        [lag, *map(_percent, row)] for lag, row in enumerate(zip_longest(*columns.values()), 1)
    ]
    time = astuple(r.settlement) if r.settlement else (None,) * 4
    totals = [
        row
        for (name, each), formula in zip(provisions.items(), ("(2)", "(4)"), strict=True)
        if each
        for row in (
            (f"{name} claims, over a level premium", _percent(sum(each.coefficients)), formula),
            (f"reserve for {name} claims", _figure(each.reserve), formula),
        )
    ]
    steps = _steps(
        *totals,
        ("days to settle, weighted by amount", _figure(time[0], 4), "(3)"),
        ("its standard error", _figure(time[1], 2), ""),
        ("both, by settlement time, over premium", _percent(time[2]), "(3')"),
        ("reserve for both, by settlement time", _figure(time[3]), "(3)"),
    )
    by_lag = [Section("By lag", table=Tabular(["lag", *columns], rows))] * bool(rows)
    conclusion = ["A reserve is each accident year's premium times its coefficient."] * bool(rows)
    conclusion += ["The settlement time estimates known and unknown claims together."] * bool(
        r.settlement
    )
    return _report("Claims reserves from lags", "Pentikäinen", conclusion, steps, r, *by_lag)


def _tables(sheet: Report) -> list[tuple[str, Tabular]]:
    titled = [("", sheet.summary), *((each.title, each.table) for each in sheet.sections)]
    return [(title, each) for title, each in titled if each]


def worksheet_lines(sheet: Report) -> list[str]:
    lines = [f"{sheet.subject} ({sheet.title})", *wrapped(" ".join(sheet.conclusion))]
    for title, each in _tables(sheet):
        header = two_lines(each.header) if len(each.header) > 5 else each.header
        lines += ["", *[title] * bool(title), *table(header, each.rows)]
    return lines + section("Assumptions", sheet.assumptions)


def worksheet_csv(sheet: Report) -> str:
    """A row for each figure, unrounded."""
    rows = [
        [title or sheet.subject, row[0], column, float(cell)]
        for title, each in _tables(sheet)
        for row in each.rows
        for column, cell in zip(each.header[1:], row[1:], strict=True)
        if isinstance(cell, int | float)
    ]
    return csv_text(["table", "row", "column", "value"], rows)
