"""The documents of `audit` and `verify`."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import groupby
from typing import Literal

from regengine.auditing.results import Audit, Finding
from regengine.auditing.verification import Verification
from regengine.auditing.workings import Checked
from regengine.ledger.explanation import BalanceExplanation
from regengine.render.document import Chart, Document, Points, Row, Section, Series, Table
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
from regengine.report.reserve import result_charts
from regengine.report.sheets import gaps_table, ledger_sheets, records_table
from regengine.words import counted, year_spans

_DRIFTS_IN_A_TERMINAL = 10
_CLEAN_RUN = (
    "A clean run starts from the likeliest state of the same opening, and posts all that the law"
    " allows unless the table elects less. Lawful books may drift from it too."
)
_NEAREST = (
    "The explanations, and a workbook's sheets Roll-forward, Journal and Layers, do not show the"
    " books. For each year by itself, they show the lawful year that comes nearest to the books."
)


def audit_document(audit: Audit) -> Document:
    """Returns the verdict of an audit, its findings, and the books beside the lawful range."""
    rules, companies = audit.workings.rules, audit.workings.companies
    return Document(
        title=f"Audit of the equalisation reserve under {audit.rule_set}",
        subject=subject_of(companies, rules.title),
        conclusion=_conclusion(audit),
        tone=_tone(audit),
        sections=[
            Section("Findings", [_findings(audit)] if audit.findings else []),
            Section("Conditions", [_conditions(audit)]),
            *_chart_sections(audit),
            _drift_section(audit),
            *_book_sections(audit),
        ],
        assumptions=[
            f"The rule set is {rules.title}.",
            *assumption_points(audit.assumptions),
            _CLEAN_RUN,
            _NEAREST,
        ],
        readings=readings_of(audit.assumptions),
        alerts=alerts_of(audit.notices, (), audit.not_checked, audit.late_starts, "not checked"),
        sheets=partial(_sheets, audit),
    )


def verification_document(result: Verification) -> Document:
    """Returns whether an audit record still holds, and what differs if it does not."""
    verdict = "The record does NOT hold."
    tone: Literal["good", "open", "bad"] = "bad"
    if result.ok:
        tone = "open" if result.findings or result.verdict == "conditional" else "good"
        verdict = (
            f"The record holds: computed again under {result.rule_set}, it gives the same figures"
            f" and {counted(result.findings, 'finding')}."
        )
        if result.verdict:
            verdict += f" The audit's verdict is '{result.verdict}'."
    versions = f"Written by regengine {result.written_by}, and verified by {result.verified_by}."
    return Document(
        title="Verification of an audit record",
        conclusion=[verdict, versions],
        tone=tone,
        sections=[
            Section("Differences", [Points(result.differences)]),
            Section("Source files", [Points(result.sources)]),
        ],
    )


def _tone(audit: Audit) -> Literal["good", "open", "bad"]:
    if not audit.ok:
        return "bad"
    return "good" if audit.verdict == "clean" else "open"


def _conditions(audit: Audit) -> Table:
    has_companies = len(audit.workings.companies) > 1
    rows: list[Row] = []
    for each in audit.conditions:
        keys: Row = [each.company if has_companies else "", each.year, each.account, each.segment]
        rows.append([*keys, f"The books are {each.message}.", each.settled_by])
    header = ["company", "year", "account", "segment", "condition", "settled by"]
    return Table(header, rows, key_columns=4, prose_columns=2)


def _conclusion(audit: Audit) -> list[str]:
    if audit.findings:
        sentences = [f"The audit has {counted(len(audit.findings), 'finding')}."]
    elif audit.conditions:
        first, others = audit.conditions[0], len(audit.conditions) - 1
        whose = who(first.company, first.account, first.segment, first.year)
        condition = f"{first.message} ({whose})" if first.account else first.message
        sentences = [f"The verdict is conditional: the books are {condition}."]
        if others:
            sentences.append(f"They also rest on {counted(others, 'other condition')}.")
    elif audit.not_checked:
        sentences = [
            "The verdict is conditional: there is no finding, but the audit is not complete."
        ]
    else:
        sentences = ["The books are clean."]
    sentences += [each for each in audit.notices if each.code == "books_look_too_small"]
    if audit.checked:
        lawful = len([each for each in audit.checked if each.is_lawful])
        proviso = ", if the conditions hold" if audit.conditions and lawful else ""
        sentences.append(
            f"Of {counted(len(audit.checked), 'closing balance')} checked for"
            f" {year_spans(each.year for each in audit.checked)}, {lawful:,}"
            f" {'is' if lawful == 1 else 'are'} lawful within a tolerance of"
            f" {audit.tolerance:,f}{proviso}."
        )
    else:
        sentences.append("No balance could be checked.")
    if unchecked := len([year for gap in audit.not_checked for year in gap.years]):
        sentences.append(
            f"{counted(unchecked, 'year')} of a line or a company could not be checked, and"
            f" {'does' if unchecked == 1 else 'do'} not count as clean."
        )
    return sentences


def _explainer(
    audit: Audit, rows: Sequence[Finding | Checked]
) -> Callable[[int], BalanceExplanation | None]:
    def explain(index: int) -> BalanceExplanation | None:
        row = rows[index]
        return audit.workings.explanations.get((row.company, row.year, row.account, row.segment))

    return explain


def _findings(audit: Audit) -> Table:
    has_companies = len(audit.workings.companies) > 1
    rows: list[Row] = []
    for each in audit.findings:
        keys: Row = [each.company if has_companies else "", each.year, each.account, each.segment]
        lacks_row = each.booked is None and each.kind != "requirement"
        amounts = ["no row" if lacks_row else each.booked, each.lowest, each.highest]
        rows.append([*keys, *amounts, f"{each.message}  [{each.cite}]", each.calculation])
    header = ["company", "year", "account", "segment", "booked", "lowest", "highest"]
    explain = _explainer(audit, audit.findings)
    return Table([*header, "finding", "law"], rows, explain, key_columns=4, prose_columns=2)


def _drifts(audit: Audit) -> Table:
    rows: list[Row] = [
        [each.company, each.year, each.account, each.segment, each.booked, each.clean, each.drift]
        for each in audit.workings.drifts
    ]
    header = ["company", "year", "account", "segment", "booked", "clean run", "drift"]
    return Table(header, rows, most_rows=_DRIFTS_IN_A_TERMINAL)


def _drift_section(audit: Audit) -> Section:
    if drifts := audit.workings.drifts:
        title = "Drift from a clean run, in the last year checked"
        return Section(title, [_drifts(audit)], is_folded=len(drifts) > 12)
    if all(each.drift is None for each in audit.checked):
        return Section("")
    return Section("", ["In their last year checked, the books have not drifted from a clean run."])


def _chart_sections(audit: Audit) -> list[Section]:
    with_findings = {each.company for each in audit.findings}
    checked = list(dict.fromkeys(each.company for each in audit.checked))
    checked.sort(key=lambda company: company not in with_findings)
    sections = [
        Section(
            title_for(company, "The books against the law", audit.workings.companies),
            charts=partial(_charts, audit, company),
        )
        for company in checked[:MOST_CHARTED]
    ]
    return [*sections, Section("", charts_left_out(checked), is_detail=True)]


def _charts(audit: Audit, company: str) -> list[Chart]:
    own = audit.workings.years[company]
    years = [each.year for each in own]
    lowest, highest = [each.lowest for each in own], [each.highest for each in own]
    series = [
        Series("booked", [each.booked for each in own]),
        Series("lawful", highest, "faint" if lowest == highest else "band", lowest),
    ]
    maximums = [each.maximum for each in own]
    if any(maximums):
        series.append(Series("maximum", maximums, "limit"))
    if faulty := {each.year for each in audit.findings if each.company == company}:
        marks = [each.booked if each.year in faulty else None for each in own]
        series.append(Series("finding", marks, "marks"))
    before, after = [each.result_before for each in own], [each.result_after for each in own]
    return [
        Chart("The booked reserve against its limits", years, series),
        *result_charts(years, before, {"after": after}),
    ]


def _book_sections(audit: Audit) -> list[Section]:
    header = ["year", "account", "segment", "opening", "booked", "lowest", "highest", "drift"]
    companies, sections = audit.workings.companies, []
    for company, group in groupby(audit.checked, lambda each: each.company):
        checked = list(group)
        has_accounts = len({each.account for each in checked}) > 1
        rows: list[Row] = []
        for each in checked:
            amounts = [each.opening, each.booked, each.lowest, each.highest, each.drift]
            rows.append([each.year, each.account if has_accounts else "", each.segment, *amounts])
        unlawful = {index for index, each in enumerate(checked) if not each.is_lawful}
        sections.append(
            Section(
                title_for(company, "Roll-forward of the books", companies),
                [Table(header, rows, _explainer(audit, checked), flagged=unlawful)],
                is_folded=len(companies) > 2,
                is_detail=True,
            )
        )
    return sections


def _sheets(audit: Audit) -> dict[str, Table]:
    sheets = {"Checked": records_table(audit.checked, Checked)}
    sheets |= ledger_sheets(audit.workings, records_table(audit.findings, Finding))
    if gaps := [*audit.not_checked, *audit.late_starts]:
        sheets["Not checked"] = gaps_table(gaps)
    if audit.conditions:
        sheets["Conditions"] = _conditions(audit)
    sheets["Drift"] = _drifts(audit)
    return sheets
