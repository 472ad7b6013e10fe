"""The document of `compare`."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import partial

from regengine.comparison.compare import Comparison, Summary
from regengine.ledger.technical_result import NO_RESERVE
from regengine.ledger.totals import CompanyYear
from regengine.messages import Message
from regengine.render.cells import Cell, Percent, percent
from regengine.render.document import Chart, Document, Row, Section, Series, Table
from regengine.report.common import (
    MOST_CHARTED,
    alerts_of,
    assumption_points,
    charts_left_out,
    readings_of,
    subject_of,
    title_for,
)
from regengine.report.reserve import reserve_charts, roll_forward
from regengine.report.sheets import records_table, stacked_sheets
from regengine.words import counted, listed, year_spans

_MOST_EXPLAINED_COMPANIES = 2
_MEANING = (
    "The result is premium less claims and expenses, of all lines. Its standard deviation (sd) is"
    " given as a share of premium. 'Before' and 'after' mean before and after the transfers to and"
    " from the reserve. The mean result and the years of loss are after them."
)

YearsByRuleSet = Mapping[str, list[CompanyYear]]


def comparison_document(comparison: Comparison) -> Document:
    """Returns which rule set steadies each company most, with the figures by year."""
    years: dict[str, dict[str, list[CompanyYear]]] = defaultdict(lambda: defaultdict(list))
    for each in comparison.years:
        years[each.company][each.rule_set].append(each)
    companies = list(years)
    conclusions = {name: _conclusion(comparison, name, years[name]) for name in companies}
    if len(companies) == 1:
        conclusion = conclusions[companies[0]]
    else:
        conclusion = [f"{name}: {conclusions[name][0]}" for name in companies[:MOST_CHARTED]]
    sections = [Section("", [_MEANING])]
    for company in companies:
        if len(companies) > 1:
            sections.append(Section(company, [" ".join(conclusions[company])]))
        if company in companies[:MOST_CHARTED]:
            sections += _charted_sections(comparison, company, companies, years[company])
        sections += _yearly_sections(company, companies, years[company])
    sections.append(Section("", charts_left_out(companies), is_detail=True))
    left_out = [
        Message(f"{each.rule_set} is left out: ", each.detail, ".") for each in comparison.left_out
    ]
    return Document(
        title=f"Equalisation reserves under {counted(len(comparison.rule_sets) - 1, 'rule set')}",
        subject=subject_of(companies),
        conclusion=conclusion,
        tone="" if comparison.ok else "bad",
        summary=_summary(comparison, len(companies) > 1),
        sections=sections,
        assumptions=[*assumption_points(comparison.assumptions), *left_out],
        readings=readings_of(comparison.assumptions),
        alerts=alerts_of(comparison.notices, comparison.findings, comparison.not_computed),
        sheets=partial(_sheets, comparison, companies),
    )


def _conclusion(comparison: Comparison, company: str, years: YearsByRuleSet) -> list[str]:
    span = year_spans(each.year for each in years[NO_RESERVE])
    ranked = comparison.ranking(company)
    if not ranked:
        return [f"Over {span}, no rule set has all the figures that a ranking needs."]
    best = ranked[0]
    before = best.sd_before_ratio or 0
    if (best.sd_after_ratio or 0) < before:
        how = "steadies the result most" if len(ranked) > 1 else "steadies the result"
        sentences = [
            f"Over {span}, {best.rule_set} {how}: its standard deviation falls from {before:.1%} of"
            f" premium to {best.sd_after_ratio:.1%}. {_cost(best)}"
        ]
    else:
        sentences = [
            f"Over {span}, no rule set makes the result steadier than its standard deviation of"
            f" {before:.1%} of premium without a reserve."
        ]
    if len(ranked) > 1:
        smallest, *_, largest = sorted(ranked, key=lambda each: each.closing_ratio or 0)
        sentences.append(
            f"The closing reserve runs from {smallest.closing_ratio:.1%} of premium under"
            f" {smallest.rule_set} to {largest.closing_ratio:.1%} under {largest.rule_set}."
        )
    if worse := [each.rule_set for each in ranked if (each.sd_after_ratio or 0) > before]:
        sentences.append(f"Under {listed(worse, 20)} the result varies more than with no reserve.")
    start = "the opening balances" if comparison.has_opening(company) else "empty accounts"
    sentences.append(
        f"This is one history, from {start}. Another could rank the rule sets differently."
    )
    return sentences


def _cost(summary: Summary) -> str:
    """What the steadier result costs. A summary that is ranked has all these figures."""
    before, after = summary.mean_before or 0, summary.mean_after or 0
    if after < before:
        mean = f"falls from {before:,f} to {after:,f} a year, because the reserve grows"
    elif after > before:
        mean = f"rises from {before:,f} to {after:,f} a year, because the reserve shrinks"
    else:
        mean = f"stays at {after:,f} a year"
    losses = counted(summary.loss_years_after or 0, "year")
    return (
        f"The mean result {mean}. The reserve leaves {losses} of loss, against"
        f" {summary.loss_years_before} without it."
    )


def _or_no_figure(figure: Cell) -> Cell:
    return "no figure" if figure is None else figure


def _summary(comparison: Comparison, with_company: bool) -> Table:
    header = ["rule set", "closing reserve", "of premium", "peak", "sd before", "sd after"]
    header += ["years empty", "years at maximum", "premium covered"]
    if with_company:
        header.insert(0, "company")
    if comparison.tax_rate is not None:
        header.append(f"tax deferred at {Percent(comparison.tax_rate)}")
    header += ["mean result", "loss years"]
    rows = []
    for summary in comparison.summaries:
        row = _summary_row(summary)
        if with_company:
            row.insert(0, summary.company)
        if comparison.tax_rate is not None:
            row.append(summary.tax_deferred)
        rows.append([*row, *map(_or_no_figure, (summary.mean_after, summary.loss_years_after))])
    return Table(header, rows)


def _summary_row(summary: Summary) -> list[Cell]:
    return [
        summary.rule_set if summary.is_complete else f"{summary.rule_set} (partial)",
        _or_no_figure(summary.closing),
        _or_no_figure(percent(summary.closing_ratio)),
        _or_no_figure(percent(summary.peak_ratio)),
        _or_no_figure(percent(summary.sd_before_ratio)),
        _or_no_figure(percent(summary.sd_after_ratio)),
        summary.years_empty,
        summary.years_at_maximum,
        _or_no_figure(percent(summary.premium_covered)),
    ]


def _charted_sections(
    comparison: Comparison, company: str, companies: list[str], years: YearsByRuleSet
) -> list[Section]:
    runs = comparison.runs_of(company)
    del runs[NO_RESERVE]
    if not runs:
        return []
    title = title_for(company, "Side by side", companies)
    sections = [Section(title, charts=partial(_side_by_side, list(runs), years))]
    for colour, (name, run) in enumerate(runs.items()):
        title = title_for(company, f"Under {name}", companies)
        charts = partial(reserve_charts, run, company, colour)
        sections.append(Section(title, [run.workings.rules.title], charts, is_detail=True))
        title = title_for(company, f"Roll-forward under {name}", companies)
        is_explained = company in companies[:_MOST_EXPLAINED_COMPANIES]
        blocks = roll_forward(run, company, run.balances, is_explained)
        sections.append(Section(title, blocks, is_folded=True, is_detail=True))
    return sections


def _side_by_side(names: list[str], years: YearsByRuleSet) -> list[Chart]:
    series = [
        Series(name, [each.share_of_premium(each.reserve) for each in years[name]], colour=colour)
        for colour, name in enumerate(names)
    ]
    calendar = [each.year for each in years[NO_RESERVE]]
    return [Chart("The reserve, as a share of premium", calendar, series, is_ratio=True)]


def _yearly_sections(company: str, companies: list[str], years: YearsByRuleSet) -> list[Section]:
    reserve = _by_year(years, "premium", lambda each: each.premium, lambda each: each.reserve)
    result = _by_year(
        years, "before", lambda each: each.result_before, lambda each: each.result_after
    )
    return [
        Section(title_for(company, title, companies), [table], is_folded=len(companies) > 2)
        for title, table in (
            ("The reserve by year", reserve),
            ("The result by year, before and after transfers", result),
        )
    ]


def _by_year(
    years: YearsByRuleSet,
    base_name: str,
    base_figure: Callable[[CompanyYear], Decimal | None],
    figure: Callable[[CompanyYear], Decimal | None],
) -> Table:
    """One column for a figure that all rule sets share, and then one for each rule set."""
    names = [name for name in years if name != NO_RESERVE]
    figures = {(name, each.year): figure(each) for name in names for each in years[name]}
    rows: list[Row] = []
    for base in years[NO_RESERVE]:
        own = [_or_no_figure(figures.get((name, base.year))) for name in names]
        rows.append([base.year, base_figure(base), *own])
    return Table(["year", base_name, *names], rows, key_columns=2)


def _sheets(comparison: Comparison, companies: list[str]) -> dict[str, Table]:
    runs = [pair for company in companies for pair in comparison.runs_of(company).items()]
    return {"By year": records_table(comparison.years, CompanyYear), **stacked_sheets(runs)}
