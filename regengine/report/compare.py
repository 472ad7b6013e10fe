"""The result of `compare`, as text and as a report."""

from collections.abc import Iterator
from itertools import groupby

from regengine.analysis.compare import NO_RESERVE, ComparedYear, Comparison, Summary
from regengine.report.document import Chart, Report, Section, Series, Tabular
from regengine.report.notices import assumption_points
from regengine.report.papers import gaps_table, records_table, run_sheets
from regengine.report.text import Cell, Percent, percent_of, section, table, two_lines, wrapped
from regengine.report.views import MOST_CHARTED, MOST_EXPLAINED, RunView, subject_of, whose
from regengine.words import counted, listed, printable, year_spans

_MEANING = (
    "The result is premium less claims and expenses, of all lines. Its standard deviation (sd) is"
    " in points of premium."
)
_WIDEST_BY_YEAR = 5


def _companies(comparison: Comparison) -> list[str]:
    return list({each.company: None for each in comparison.summaries})


def _years(comparison: Comparison, company: str) -> dict[str, list[ComparedYear]]:
    own = (each for each in comparison.years if each.company == company)
    return {name: list(group) for name, group in groupby(own, lambda each: each.rule_set)}


def summary_table(comparison: Comparison, summaries: list[Summary], with_company: bool) -> Tabular:
    def ratio(value: object) -> Cell:
        return "no figure" if value is None else Percent(str(value))

    tax = (
        [f"tax deferred at {Percent(comparison.tax_rate)}"]
        if comparison.tax_rate is not None
        else []
    )
    rows = [
        [
            *[each.company] * with_company,
            each.rule_set + ("" if each.is_complete else " (partial)"),
            "no figure" if each.closing is None else each.closing,
            *map(
                ratio,
                (each.closing_ratio, each.peak_ratio, each.sd_before_ratio, each.sd_after_ratio),
            ),
            each.years_empty,
            each.years_at_maximum,
            ratio(each.premium_covered),
            *[each.tax_deferred] * len(tax),
        ]
        for each in summaries
    ]
    header = [
        "rule set",
        "closing reserve",
        "of premium",
        "peak",
        "sd before",
        "sd after",
        "years empty",
        "years at maximum",
        "premium covered",
    ]
    return Tabular([*["company"] * with_company, *header, *tax], rows)


def _by_year(years: dict[str, list[ComparedYear]], part: str) -> Tabular:
    names = [name for name in years if name != NO_RESERVE]
    values = {(name, each.year): getattr(each, part) for name in names for each in years[name]}
    is_result = part == "result_after"
    rows: list[list[Cell]] = [
        [
            e.year,
            e.result_before if is_result else e.premium,
            *(
                "no figure" if values.get((name, e.year)) is None else values[name, e.year]
                for name in names
            ),
        ]
        for e in years[NO_RESERVE]
    ]
    return Tabular(["year", "before" if is_result else "premium", *names], rows)


def conclusion(comparison: Comparison, company: str) -> Iterator[str]:
    own = [
        each
        for each in comparison.summaries
        if each.company == company and each.rule_set != NO_RESERVE
    ]
    span = year_spans(each.year for each in _years(comparison, company)[NO_RESERVE])
    ranked = sorted(
        (each for each in own if each.is_complete and each.sd_after_ratio is not None),
        key=lambda each: each.sd_after_ratio or 0,
    )
    if not ranked:
        yield f"Over {span}, no rule set has all the figures that a ranking needs."
        return
    best, before = ranked[0], ranked[0].sd_before_ratio or 0
    if (best.sd_after_ratio or 0) < before:
        most = " most" if len(ranked) > 1 else ""
        yield (
            f"Over {span}, {best.rule_set} steadies the result{most}: its standard deviation falls"
            f" from {before:.1%} of premium to {best.sd_after_ratio:.1%}."
        )
    else:
        yield (
            f"Over {span}, no rule set makes the result steadier than its standard deviation of"
            f" {before:.1%} of premium without a reserve."
        )
    held = sorted(ranked, key=lambda each: each.closing_ratio or 0)
    if len(held) > 1:
        yield (
            f"The closing reserve runs from {held[0].closing_ratio:.1%} of premium under"
            f" {held[0].rule_set} to {held[-1].closing_ratio:.1%} under {held[-1].rule_set}."
        )
    if worse := [each.rule_set for each in ranked if (each.sd_after_ratio or 0) > before]:
        yield f"Under {listed(worse, 20)} the result varies more than with no reserve."
    yield "This is one history, from empty accounts. Another could rank the rule sets differently."


def _limits(comparison: Comparison, in_full: bool) -> list[str]:
    left_out = [f"{each.rule_set} is left out: {each.detail}." for each in comparison.left_out]
    return [*assumption_points(comparison.assumptions, in_full), *comparison.notices, *left_out]


def comparison_lines(comparison: Comparison) -> list[str]:
    lines: list[str] = []
    for company in _companies(comparison):
        years = _years(comparison, company)
        summary = summary_table(
            comparison, [each for each in comparison.summaries if each.company == company], False
        )
        lines += [
            *([printable(company)] if company else []),
            *wrapped(" ".join(conclusion(comparison, company))),
            "",
        ]
        lines += [
            *table(
                two_lines(summary.header),
                summary.rows,
            ),
            *wrapped(_MEANING),
        ]
        for title, part in (
            ("Reserve", "reserve"),
            ("Result before and after transfers", "result_after"),
        ):
            by_year = _by_year(years, part)
            for start in range(2, len(by_year.header), _WIDEST_BY_YEAR):
                columns = [0, 1, *range(start, min(start + _WIDEST_BY_YEAR, len(by_year.header)))]
                lines += [
                    "",
                    title,
                    *table(
                        [by_year.header[i] for i in columns],
                        [[row[i] for i in columns] for row in by_year.rows],
                    ),
                ]
        lines.append("")
    return lines[:-1] + section("What limits this comparison", _limits(comparison, in_full=False))


def comparison_report(comparison: Comparison, is_page: bool) -> Report:
    companies = _companies(comparison)
    sections = (
        [
            each
            for company in companies[:MOST_CHARTED]
            for each in _sections(comparison, company, companies)
        ]
        if is_page
        else []
    )
    if comparison.not_computed:
        sections.append(
            Section(
                "Not computed",
                table=gaps_table(comparison.not_computed),
                is_folded=len(comparison.not_computed) > 12,
            )
        )
    sentences = [list(conclusion(comparison, each)) for each in companies[:MOST_CHARTED]]
    findings = [
        f"{e.message} {' '.join(filter(None, [e.company, e.segment, str(e.year)]))}: {e.detail}"
        for e in comparison.findings
    ]
    return Report(
        f"Equalisation reserves under {counted(len(comparison.rule_sets) - 1, 'rule set')}",
        subject_of(companies),
        (
            sentences[0]
            if len(companies) == 1
            else [f"{name}: {own[0]}" for name, own in zip(companies, sentences, strict=False)]
        ),
        summary_table(comparison, list(comparison.summaries), len(companies) > 1),
        sections,
        [_MEANING, *_limits(comparison, in_full=not is_page)],
        [
            *findings,
            *[f"Only the first {MOST_CHARTED} companies are charted."]
            * (is_page and len(companies) > MOST_CHARTED),
        ],
        (
            {}
            if is_page
            else {
                "By year": records_table(comparison.years, ComparedYear),
                **run_sheets(comparison._runs),
            }
        ),
        "" if comparison.ok else "bad",
    )


def _sections(comparison: Comparison, company: str, companies: list[str]) -> Iterator[Section]:
    years = _years(comparison, company)
    base = years[NO_RESERVE]
    results = {
        (company, e.year): (e.premium, e.result_before)
        for e in base
        if e.premium is not None and e.result_before is not None
    }
    runs = [
        (name, run)
        for name, run in comparison._runs
        if name != NO_RESERVE and company in run._case.companies
    ]
    series = [
        Series(name, [percent_of(e.reserve, e.premium) for e in years[name]], colour=index)
        for index, (name, _) in enumerate(runs)
    ]
    if series:
        chart = Chart(
            "The reserve, as a share of premium",
            [each.year for each in base],
            series,
            is_ratio=True,
        )
        yield Section(whose("Side by side", company, companies), charts=[chart])
    for colour, (name, run) in enumerate(runs):
        view = RunView.of(run, results, MOST_EXPLAINED if company in companies[:2] else 0)
        yield Section(
            whose(f"Under {name}", company, companies),
            run._case.rules.title,
            view.charts(company, colour),
        )
        yield view.roll_forward(
            whose(f"Roll-forward under {name}", company, companies), company, is_folded=True
        )
    yield Section(
        whose("The reserve by year", company, companies), table=_by_year(years, "reserve")
    )
    yield Section(
        whose("The result by year, before and after transfers", company, companies),
        table=_by_year(years, "result_after"),
    )
