"""The report of a diff."""

from collections.abc import Iterator

from regengine.analysis.changes import Change
from regengine.analysis.diff import Diff, Effect
from regengine.report.diff import EFFECT_HEADER, effect_rows, parting_text
from regengine.report.document import Chart, Report, Section, Series, Tabular
from regengine.report.notices import assumption_points
from regengine.report.papers import gaps_table, records_table, run_sheets
from regengine.report.views import (
    MOST_CHARTED,
    RunView,
    result_chart,
    results_of,
    subject_of,
    whose,
)
from regengine.words import counted


def diff_report(diff: Diff, is_page: bool) -> Report:
    changes = [each for each in diff.changes if not each.is_wording]
    rows = [
        [f"{each.part} {each.name}", each.aspect, each.old, each.new, each.cite] for each in changes
    ]
    companies = list({each.company: None for each in diff.totals})
    sheets = {"Changes": records_table(diff.changes, Change)}
    if diff.runs and not is_page:
        sheets |= {
            "Effect": records_table(diff.effects, Effect),
            **run_sheets(list(zip((diff.old, diff.new), diff.runs, strict=True))),
        }
    what_changed = Section(
        "What changed in the rules",
        "" if rows else "Nothing.",
        table=Tabular(["provision", "what", "was", "now", "article"], rows),
    )
    return Report(
        "The effect of a change in the law" if diff.runs else "A change in the law",
        (
            f"{subject_of(companies)}: from {diff.old} to {diff.new}"
            if any(companies)
            else f"From {diff.old} to {diff.new}"
        ),
        list(_conclusion(diff, companies, len(changes))),
        None,
        [what_changed, *(_sections(diff, companies) if diff.runs and is_page else ())],
        assumption_points(diff.assumptions, in_full=True),
        diff.notices,
        sheets,
        "" if diff.ok else "bad",
    )


def _conclusion(diff: Diff, companies: list[str], changes: int) -> Iterator[str]:
    if len(companies) == 1:
        last = [each for each in diff.totals if each.year == diff.totals[-1].year]
        if all(each.difference is not None for each in last):
            old, new = (sum(getattr(each, side) for each in last) for side in ("old", "new"))
            effect = (
                f"{abs(new - old):,f} {'higher' if new > old else 'lower'}: {new:,f} against"
                f" {old:,f}"
                if new != old
                else f"the same, at {new:,f}"
            )
            yield f"The reserve closes {last[0].year} {effect}."
        yield parting_text(diff.partings[0]) if diff.partings else "No posting differs."
    elif diff.runs:
        yield (
            f"The ledgers of {len(diff.partings):,} of"
            f" {counted(len(companies), 'company', 'companies')} change."
        )
    yield f"The rules differ in {counted(changes, 'point')}."
    if diff.not_computed:
        yield (
            f"In {counted(len(diff.not_computed), 'case')}, years of a line or a company could not"
            " be computed."
        )


def _sections(diff: Diff, companies: list[str]) -> Iterator[Section]:
    results = results_of(diff.runs[0]._case)
    views = {
        side: RunView.of(run, results) for side, run in zip(("old", "new"), diff.runs, strict=True)
    }
    for company in companies[:MOST_CHARTED]:
        sides = {
            side: {each.year: each for each in view.years.get(company, ())}
            for side, view in views.items()
        }
        years = sorted(sides["old"].keys() | sides["new"].keys())
        reserve, maximum, after = (
            {
                side: [getattr(own.get(year), part, None) for year in years]
                for side, own in sides.items()
            }
            for part in ("reserve", "maximum", "result_after")
        )
        series = [
            Series(side, values, colour=index)
            for index, (side, values) in enumerate(reserve.items())
        ]
        series += (
            [Series("old maximum", maximum["old"], "faint")]
            if maximum["old"] != maximum["new"]
            else []
        )
        series += [Series("new maximum", maximum["new"], "limit")] if any(maximum["new"]) else []
        before = [
            results[company, year][1] if (company, year) in results else None for year in years
        ]
        charts = [
            Chart("The reserve against its limits", years, series),
            *result_chart(
                years, before, {f"after, {side}": values for side, values in after.items()}
            ),
        ]
        table = Tabular(
            EFFECT_HEADER, effect_rows([each for each in diff.totals if each.company == company])
        )
        yield Section(whose("The effect", company, companies), charts=charts)
        yield Section(
            whose("Closing balances that differ", company, companies),
            "" if table.rows else "None.",
            table=table,
        )
        for side, view in views.items():
            yield view.roll_forward(
                whose(f"Roll-forward under the {side} law", company, companies),
                company,
                is_folded=True,
            )
    if diff.not_computed:
        yield Section(
            "Not computed",
            table=gaps_table(diff.not_computed),
            is_folded=len(diff.not_computed) > 12,
        )
