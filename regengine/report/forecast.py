"""The document of `forecast`."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Literal

from regengine.closing.forecast_results import Curve, Forecast, RatioSpan, Threshold
from regengine.export import column_names
from regengine.ledger.records import Balance, Breach, NotComputed
from regengine.render.cells import Signed, percent
from regengine.render.document import GAP, Block, Chart, Document, Row, Section, Series, Table
from regengine.report.common import (
    MOST_CHARTED,
    alerts_of,
    assumption_points,
    charts_left_out,
    readings_of,
    subject_of,
    title_for,
    who,
)
from regengine.words import counted, listed


def forecast_document(forecast: Forecast) -> Document:
    """Returns the document of a forecast: the scenarios, and when each reserve fills or empties."""
    return Document(
        title=f"Forecast for {forecast.year} under {forecast.rule_set}",
        subject=subject_of(forecast.companies),
        conclusion=_conclusion(forecast),
        tone=_tone(forecast),
        summary=_summary(forecast),
        sections=[
            *_chart_sections(forecast),
            Section("When each reserve fills and runs out", _threshold_blocks(forecast)),
            Section("Balances by scenario", [_balances(forecast)]),
            Section("Claims by scenario", [_claims(forecast)], is_folded=True, is_detail=True),
        ],
        assumptions=assumption_points(forecast.assumptions),
        readings=readings_of(forecast.assumptions),
        alerts=alerts_of(
            forecast.notices, _findings(forecast), _gaps(forecast), forecast.late_starts
        ),
    )


def balances_table(forecast: Forecast) -> Table:
    """Returns the balances with the columns that a run gives them, after a column `scenario`."""
    names = column_names(Balance)
    rows = []
    for scenario in forecast.scenarios:
        for balance in scenario.balances:
            rows.append([scenario.name, *(getattr(balance, name) for name in names)])
    return Table(["scenario", *names], rows)


def _tone(forecast: Forecast) -> Literal["", "open", "bad"]:
    if not forecast.ok:
        return "bad"
    return "open" if any(each.ranges for each in forecast.scenarios) else ""


def _reserve_in_words(forecast: Forecast) -> str:
    if not any(each.balances for each in forecast.scenarios):
        return "No reserve is computed."
    if len(forecast.companies) > 1:
        return f"{forecast.year} is computed under {counted(len(forecast.scenarios), 'scenario')}."
    reserves, what = [], "The reserve"
    for scenario in forecast.scenarios:
        (total,) = scenario.totals
        if total.reserve is not None:
            reserves.append(total.reserve)
        if not total.is_complete:
            what = "The part of the reserve that could be computed"
    lowest, highest = min(reserves), max(reserves)
    if lowest == highest:
        return f"{what} closes {forecast.year} at {lowest:,f}."
    return f"{what} closes {forecast.year} between {lowest:,f} and {highest:,f}."


def _conclusion(forecast: Forecast) -> list[str]:
    scenarios = forecast.scenarios
    sentences = [_reserve_in_words(forecast)]
    if any(each.ranges for each in scenarios):
        sentences.append("Some balances rest on what the opening does not show.")
    if findings := _findings(forecast):
        sentences.append(f"The forecast has {counted(len(findings), 'finding')}.")
    if any(each.not_computed for each in scenarios):
        sentences.append("Some lines or companies could not be computed.")
    return sentences


def _company(forecast: Forecast, name: str) -> str:
    return name if len(forecast.companies) > 1 else ""


def _summary(forecast: Forecast) -> Table:
    rows: list[Row] = []
    for scenario in forecast.scenarios:
        for each in scenario.totals:
            notes = [] if each.is_complete else ["partial"]
            if any(one.company == each.company for one in scenario.ranges):
                notes.append("not certain")
            transfer = Signed(each.transfer) if each.transfer else each.transfer
            labels = [scenario.name, _company(forecast, each.company)]
            amounts = [each.result_before, transfer, each.result_after, each.reserve, each.maximum]
            rows.append([*labels, *amounts, listed(notes)])
    amount_names = ["result before", "to reserve", "result after", "closing reserve", "maximum"]
    return Table(["scenario", "company", *amount_names, "note"], rows, key_columns=2)


def _balances(forecast: Forecast) -> Table:
    has_accounts = len({each.account for one in forecast.scenarios for each in one.balances}) > 1
    rows: list[Row] = []
    for scenario in forecast.scenarios:
        if rows and len(scenario.balances) > 1:
            rows.append(GAP)
        for each in scenario.balances:
            account = each.account if has_accounts else ""
            if each.part_of:
                account = f"of which {account}"
            labels = [scenario.name, _company(forecast, each.company), account, each.segment]
            amounts = [each.opening, each.additions, each.releases, each.closing, each.maximum]
            rows.append([*labels, *amounts])
    header = ["scenario", "company", "account", "segment", "opening", "additions", "releases"]
    return Table([*header, "closing", "maximum"], rows, key_columns=4, optional_columns=1)


def _claims(forecast: Forecast) -> Table:
    rows: list[Row] = []
    for scenario in forecast.scenarios:
        for each in scenario.lines:
            labels = [scenario.name, _company(forecast, each.company), each.line]
            premium, claims = (Decimal(f"{one:.2f}") for one in (each.earned_premium, each.claims))
            rows.append([*labels, premium, percent(each.loss_ratio), claims])
    return Table(["scenario", "company", "line", "earned premium", "loss ratio", "claims"], rows)


def _threshold_blocks(forecast: Forecast) -> list[Block]:
    if not forecast.thresholds:
        return []
    has_accounts = len({each.account for each in forecast.thresholds}) > 1
    has_held_lines = any(curve.held for curve in forecast.curves)
    curves = {(curve.company, curve.lines): curve for curve in forecast.curves}
    highest = forecast.highest_loss_ratio
    rows: list[Row] = []
    for each in forecast.thresholds:
        account = each.account if has_accounts or not each.segment else ""
        if each.part_of:
            account = f"of which {account}"
        notes = listed(_threshold_notes(each, highest))
        labels = [_company(forecast, each.company), account, each.segment]
        moving = _lines_of(curves[each.company, each.lines]) if has_held_lines else ""
        rows.append([*labels, moving, _fills(each, highest), _spans(each.empty, highest), notes])
    header = ["company", "account", "segment", "loss ratio of", "fills", "runs out", "note"]
    remark = "All lines have the same loss ratio here."
    if has_held_lines:
        remark = (
            "The lines that a row names have the same loss ratio, and the others are as in the"
            " first scenario."
        )
    return [
        Table(header, rows, key_columns=3),
        f"{remark} Loss ratios from 0% to {highest:,.0%} were tried.",
    ]


def _lines_of(curve: Curve) -> str:
    if not curve.held:
        return "all lines"
    if len(curve.held) < len(curve.lines):
        return f"all but {listed(curve.held, 3)}"
    return listed(curve.lines, 3)


def _fills(threshold: Threshold, highest: Decimal) -> str:
    return _spans(threshold.full, highest) if threshold.has_maximum else "never: no maximum"


def _threshold_notes(threshold: Threshold, highest: Decimal) -> list[str]:
    notes = []
    if threshold.is_already_full:
        notes.append("already full")
    if threshold.is_already_empty:
        notes.append("already empty")
    if not threshold.is_certain:
        notes.append("not certain")
    if threshold.not_computed:
        notes.append(f"not computed {_spans(threshold.not_computed, highest)}")
    return notes


def _spans(spans: Sequence[RatioSpan], highest: Decimal) -> str:
    texts = []
    for span in spans:
        if span.lowest == 0 and span.highest == highest:
            texts.append("at any ratio")
        elif span.lowest == span.highest:
            texts.append(f"at {span.lowest:,.2%}")
        elif span.lowest == 0:
            texts.append(f"at {span.highest:,.2%} or less")
        elif span.highest == highest:
            texts.append(f"at {span.lowest:,.2%} or more")
        else:
            texts.append(f"from {span.lowest:,.2%} to {span.highest:,.2%}")
    return listed(texts, 4) or "never"


def _chart_sections(forecast: Forecast) -> list[Section]:
    companies = list(dict.fromkeys(curve.company for curve in forecast.curves))
    sections = []
    for curve in forecast.curves:
        if curve.company in companies[:MOST_CHARTED]:
            title = title_for(curve.company, f"By the loss ratio of {_lines_of(curve)}", companies)
            sections.append(Section(title, charts=partial(_charts, forecast, curve)))
    return [*sections, Section("", charts_left_out(companies), is_detail=True)]


def _charts(forecast: Forecast, curve: Curve) -> list[Chart]:
    points = curve.points
    x, x_label = [float(each.loss_ratio) * 100 for each in points], "loss ratio, %"
    partial_note = "" if all(each.is_complete for each in points) else " (partial)"
    series = [Series(f"reserve{partial_note}", [each.reserve for each in points], "area")]
    if any(each.maximum for each in points):
        series.append(Series("maximum", [each.maximum for each in points], "limit"))
    asked = _ratios_asked(forecast, curve)
    if asked:
        marks = [each.reserve if each.loss_ratio in asked else None for each in points]
        series.append(Series("scenarios", marks, "marks"))
    charts = [Chart(f"The reserve at the end of {forecast.year}", x, series, x_label=x_label)]
    if any(each.result_before is not None for each in points):
        series = [
            Series("before", [each.result_before for each in points], "faint"),
            Series(f"after{partial_note}", [each.result_after for each in points]),
        ]
        if asked:
            marks = [each.result_after if each.loss_ratio in asked else None for each in points]
            series.append(Series("scenarios", marks, "marks"))
        charts.append(Chart("The result before and after transfers", x, series, x_label=x_label))
    return charts


def _ratios_asked(forecast: Forecast, curve: Curve) -> set[Decimal]:
    """The loss ratios of those scenarios that are points of the curve."""
    asked = set()
    for scenario in forecast.scenarios:
        own = {one.line: one.loss_ratio for one in scenario.lines if one.company == curve.company}
        for point in curve.points:
            ratios = {**curve.held, **dict.fromkeys(curve.lines, point.loss_ratio)}
            if ratios.items() <= own.items():
                asked.add(point.loss_ratio)
    return asked


def _findings(forecast: Forecast) -> list[Breach]:
    findings = list(forecast.earlier_findings)
    for scenario in forecast.scenarios:
        for each in scenario.findings:
            findings.append(replace(each, detail=f"{each.detail} (scenario {scenario.name})"))
    return findings


def _gaps(forecast: Forecast) -> list[NotComputed]:
    """A gap that not all scenarios share names its scenario."""
    gaps = []
    for scenario in forecast.scenarios:
        for gap in scenario.not_computed:
            if all(gap in other.not_computed for other in forecast.scenarios):
                gaps.append(gap)
            else:
                gaps.append(replace(gap, company=who(f"scenario {scenario.name}", gap.company)))
    return gaps
