"""The report of a run."""

from collections.abc import Iterator
from statistics import stdev

from regengine.analysis.compare import ComparedYear
from regengine.ledger.records import Breach
from regengine.ledger.run import Run
from regengine.report.document import Report, Section, Tabular
from regengine.report.notices import assumption_points
from regengine.report.papers import gaps_table, records_table, run_sheets
from regengine.report.text import Cell, percent_of
from regengine.report.views import MOST_CHARTED, RunView, results_of, subject_of, whose
from regengine.words import counted, year_spans


def run_report(run: Run, is_page: bool) -> Report:
    rules, companies = run._case.rules, list(run._case.companies)
    view = (
        RunView.of(run, results_of(run._case))
        if is_page
        else RunView.of(run, results_of(run._case), 0)
    )
    sections = [
        Section(whose("The reserve and the result", each, companies), charts=view.charts(each))
        for each in list(view.years)[:MOST_CHARTED]
    ]
    if run.findings:
        sections.append(Section("Findings", table=records_table(run.findings, Breach)))
    if gaps := [*run.not_computed, *run.late_starts]:
        sections.append(
            Section(
                "Not computed",
                "These have no figures, and are in no total.",
                table=gaps_table(gaps),
                is_folded=len(gaps) > 12,
            )
        )
    sections += [
        view.roll_forward(whose("Roll-forward", each, companies), each, len(companies) > 2)
        for each in view.years
    ]
    return Report(
        f"Equalisation reserve under {rules.id}",
        subject_of(companies, rules.title),
        list(_conclusion(run, view)),
        _summary(view) if len(view.years) > 1 or not is_page else None,
        sections,
        [f"The rule set is {rules.title}.", *assumption_points(run.assumptions, in_full=True)],
        [
            *run.notices,
            *[f"Only the first {MOST_CHARTED} companies are charted."]
            * (is_page and len(view.years) > MOST_CHARTED),
        ],
        {} if is_page else run_sheets([(rules.id, run)]),
        "" if run.ok else "bad",
    )


def _last(years: list[ComparedYear]) -> ComparedYear:
    return next(each for each in reversed(years) if each.reserve is not None)


def _conclusion(run: Run, view: RunView) -> Iterator[str]:
    if len(view.years) == 1 and run.balances:
        (years,) = view.years.values()
        last = _last(years)
        share = percent_of(last.reserve, last.premium)
        part = (
            "The reserve" if last.is_complete else "The part of the reserve that could be computed"
        )
        yield f"{part} closes {last.year} at {last.reserve:,f}" + (
            f", or {share} of that year's premium." if share else "."
        )
        assert last.transfer is not None
        change = (
            f"{'rose' if last.transfer > 0 else 'fell'} by {abs(last.transfer):,f}"
            if last.transfer
            else "did not change"
        )
        yield f"It {change} in that year" + (
            f", against a maximum of {last.maximum:,f}." if last.maximum else "."
        )
        before, after = (
            [percent_of(getattr(each, part), each.premium) for each in years]
            for part in ("result_before", "result_after")
        )
        if len(years) > 2 and None not in (*before, *after):
            was, now = (stdev(float(each or 0) for each in values) for values in (before, after))
            yield (
                f"Over {year_spans(each.year for each in years)}, the result's standard deviation"
                f" is {was:.1%} of premium before transfers, and {now:.1%} after."
            )
    else:
        yield (
            f"Reserves are computed for {counted(len(view.years), 'company', 'companies')}."
            if run.balances
            else "No reserve is computed."
        )
    if run.findings:
        yield f"The run has {counted(len(run.findings), 'finding')}."
    if run.not_computed:
        yield (
            f"In {counted(len(run.not_computed), 'case')}, years of a line or a company could not"
            " be computed."
        )


def _summary(view: RunView) -> Tabular:
    rows: list[list[Cell]] = [
        [
            e.company,
            e.year,
            e.reserve,
            percent_of(e.reserve, e.premium),
            e.transfer,
            e.maximum,
            "" if e.is_complete else "partial",
        ]
        for e in map(_last, view.years.values())
    ]
    return Tabular(
        ["company", "year", "closing reserve", "of premium", "change", "maximum", "note"], rows
    )
