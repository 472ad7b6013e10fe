"""The document of `run`."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import Literal

from regengine.ledger.records import Balance, Posting
from regengine.ledger.run import Run
from regengine.ledger.totals import CompanyYear
from regengine.render.cells import percent
from regengine.render.document import Block, Document, Row, Section, Table
from regengine.report.common import (
    MOST_CHARTED,
    alerts_of,
    assumption_points,
    charts_left_out,
    readings_of,
    subject_of,
    title_for,
)
from regengine.report.readings import reading_points
from regengine.report.reserve import gap_lines, gaps_of, reserve_charts, roll_forward
from regengine.report.sheets import run_sheets
from regengine.words import counted, year_spans


def run_document(run: Run, journal: bool = False) -> Document:
    """Returns the document of a run: each company's balances, or with `journal` its postings."""
    rules, companies = run.workings.rules, run.workings.companies
    return Document(
        title=f"Equalisation reserve under {rules.id}",
        subject=subject_of(companies, rules.title),
        conclusion=_conclusion(run),
        tone=_tone(run),
        summary=_summary(run),
        sections=[*_chart_sections(run), *_company_sections(run, journal)],
        assumptions=[f"The rule set is {rules.title}.", *assumption_points(run.assumptions)],
        readings=readings_of(run.assumptions),
        alerts=alerts_of(run.notices, run.findings, run.not_computed, run.late_starts),
        sheets=partial(run_sheets, run),
        readings_in_full=lambda: reading_points(run.workings.readings, run.assumptions, companies),
    )


def _tone(run: Run) -> Literal["", "open", "bad"]:
    if not run.ok:
        return "bad"
    return "open" if run.ranges else ""


def _last_with_a_reserve(years: Sequence[CompanyYear]) -> CompanyYear:
    return next(year for year in reversed(years) if year.reserve is not None)


def _conclusion(run: Run) -> list[str]:
    computed = list(run.workings.years)
    if not run.balances:
        sentences = ["No reserve is computed."]
    elif len(computed) == 1:
        sentences = _conclusion_for(run, computed[0])
    else:
        sentences = [f"Reserves are computed for {counted(len(computed), 'company', 'companies')}."]
    if run.ranges:
        years = year_spans(each.year for each in run.ranges)
        doubt = f"Balances of {years} are not certain: they rest on what the opening does not show."
        sentences.insert(2, doubt)
    if run.findings:
        sentences.append(f"The run has {counted(len(run.findings), 'finding')}.")
    if run.not_computed:
        cases = counted(len(run.not_computed), "case")
        sentences.append(
            f"Some years could not be computed, for a line or for a company ({cases})."
        )
    return sentences


def _conclusion_for(run: Run, company: str) -> list[str]:
    years = run.workings.years[company]
    last = _last_with_a_reserve(years)
    what = "The reserve" if last.is_complete else "The part of the reserve that could be computed"
    closing = f"{what} closes {last.year} at {last.reserve:,f}"
    if share := last.share_of_premium(last.reserve):
        closing += f", or {percent(share)} of that year's premium"
    change = "It did not change in that year"
    if last.transfer:
        direction = "rose" if last.transfer > 0 else "fell"
        change = f"It {direction} by {last.transfer.copy_abs():,f} in that year"
    if last.maximum:
        change += f", against a maximum of {last.maximum:,f}"
    sentences = [f"{closing}.", f"{change}."]
    if deviations := run.workings.deviations(company):
        before, after = deviations
        sentences.append(
            f"Over {year_spans(each.year for each in years)}, the result's standard deviation is"
            f" {percent(before)} of premium before transfers, and {percent(after)} after."
        )
    return sentences


def _summary(run: Run) -> Table:
    rows: list[Row] = []
    for years in run.workings.years.values():
        last = _last_with_a_reserve(years)
        share = percent(last.share_of_premium(last.reserve))
        note = "" if last.is_complete else "partial"
        rows.append(
            [last.company, last.year, last.reserve, share, last.transfer, last.maximum, note]
        )
    header = ["company", "year", "closing reserve", "of premium", "change", "maximum", "note"]
    # For one company, the conclusion has just said all this.
    return Table(header, rows, most_rows=0 if len(rows) == 1 else None)


def _chart_sections(run: Run) -> list[Section]:
    companies, computed = run.workings.companies, list(run.workings.years)
    sections = [
        Section(
            title_for(company, "The reserve and the result", companies),
            charts=partial(reserve_charts, run, company),
        )
        for company in computed[:MOST_CHARTED]
    ]
    return [*sections, Section("", charts_left_out(computed), is_detail=True)]


def _company_sections(run: Run, journal: bool) -> list[Section]:
    balances: dict[str, list[Balance]] = defaultdict(list)
    for balance in run.balances:
        balances[balance.company].append(balance)
    postings: dict[str, list[Posting]] = defaultdict(list)
    for posting in run.journal:
        postings[posting.company].append(posting)
    companies, sections = run.workings.companies, []
    for company in companies:
        if journal and balances[company]:
            title = "Journal"
            blocks = [_journal(postings[company]), gap_lines(gaps_of(run, company))]
        else:
            title, blocks = "Roll-forward", roll_forward(run, company, balances[company])
        title = title_for(company, title, companies)
        sections.append(Section(title, blocks, is_folded=len(companies) > 2))
    return sections


def _journal(postings: Sequence[Posting]) -> Block:
    if not postings:
        return "No postings."
    has_accounts = len({posting.account for posting in postings}) > 1
    rows: list[Row] = []
    for each in postings:
        account = ""
        if has_accounts:
            account = f"{each.account} (memo)" if each.memo else each.account
        step = f"{each.step} ({each.part})" if each.part else each.step
        amounts = [each.amount, each.balance]
        rows.append([each.year, account, each.segment, step, *amounts, each.limit, each.cite])
    header = ["year", "account", "segment", "step", "amount", "balance", "limit", "article"]
    return Table(header, rows)
