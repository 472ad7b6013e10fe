"""The document of `diff`."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby

from regengine.comparison.changes import Change
from regengine.comparison.diff import Diff, Effect, FirstDivergence
from regengine.ledger.totals import CompanyYear
from regengine.messages import Message, mention
from regengine.render.document import (
    Block,
    Chart,
    Document,
    Line,
    Outline,
    Row,
    Section,
    Series,
    Table,
)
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
from regengine.report.diff_search import search_conclusion, search_sections, search_sheets
from regengine.report.reserve import result_charts, roll_forward
from regengine.report.restatements import (
    restatement_section,
    restatement_sentence,
    restatement_sheets,
    steps_table,
)
from regengine.report.sheets import records_table, stacked_sheets
from regengine.words import counted, listed

_LONGEST_ON_ONE_LINE = 96


def diff_document(
    diff: Diff, given_as: Sequence[str] = (), saved_as: str | None = None
) -> Document:
    """Returns what changed between two rule sets, and what that does to each company.

    For the commands that show a found company again, `given_as` holds the two rule sets as the user
    named them, and `saved_as` the file to which that company was written.
    """
    companies = list(dict.fromkeys(each.company for each in diff.totals))
    subject = f"from {diff.old} to {diff.new}"
    if any(companies):
        subject = f"{subject_of(companies)}, {subject}"
    sections = [Section("What changed in the rules", _changes(diff.changes))]
    if diff.new_data:
        sections.append(restatement_section(diff))
    if diff.search:
        sections += search_sections(diff.search, given_as or (diff.old, diff.new), saved_as)
    for company in companies:
        sections += _effect_sections(diff, company, companies)
    sections.append(Section("", charts_left_out(companies), is_detail=True))
    return Document(
        title=_title(diff),
        subject=subject,
        conclusion=_conclusion(diff, companies),
        tone="" if diff.ok else "bad",
        sections=sections,
        assumptions=assumption_points(diff.assumptions),
        readings=readings_of(diff.assumptions),
        alerts=alerts_of(
            diff.notices,
            [finding for run in diff.runs for finding in run.findings],
            diff.not_computed,
            [gap for run in diff.runs for gap in run.late_starts],
        ),
        sheets=partial(_sheets, diff),
    )


def _title(diff: Diff) -> str:
    if diff.new_data and diff.changes:
        return "The effect of restated data and a change in the law"
    if diff.new_data:
        return "The effect of restated data"
    return "The effect of a change in the law" if diff.runs else "A change in the law"


def _conclusion(diff: Diff, companies: list[str]) -> list[str]:
    sentences = search_conclusion(diff.search) if diff.search else []
    if len(companies) == 1:
        if total := diff.last_total(companies[0]):
            sentences.append(_closing_sentence(total))
        sentences.append(_divergence_sentence(diff, companies[0]))
    elif companies:
        sentences.append(
            f"The ledgers of {len(diff.partings):,} of"
            f" {counted(len(companies), 'company', 'companies')} change."
        )
    elif diff.runs:
        sentences.append("Neither rule set gives a balance for this table.")
    changes = [change for change in diff.changes if not change.is_wording]
    verb = "is" if len(changes) == 1 else "are"
    if diff.new_data:
        sentences.append(restatement_sentence(diff))
    if changes or not diff.new_data:
        sentences.append(f"There {verb} {counted(len(changes), 'change')} to the rules.")
    if diff.not_computed:
        cases = counted(len(diff.not_computed), "case")
        sentences.append(
            f"Some years could not be computed, for a line or for a company ({cases})."
        )
    return sentences


def _closing_sentence(total: Effect) -> str:
    if not total.difference:
        return f"At the end of {total.year}, the reserve is the same: {total.new:,f}."
    direction = "higher" if total.difference > 0 else "lower"
    return (
        f"At the end of {total.year}, the reserve is {total.difference.copy_abs():,f} {direction}:"
        f" {total.new:,f} against {total.old:,f}."
    )


def _divergence_sentence(diff: Diff, company: str) -> str:
    first = next((each for each in diff.partings if each.company == company), None)
    if first is None:
        return "No posting differs."
    old, new = _postings(first)
    sentence = (
        f"The first difference is in {first.year}, at the step '{first.step}'"
        f" ({who(first.account, first.segment)}): it posted {old}, and now posts {new}."
    )
    return f"{sentence} [{first.cite}]" if first.cite else sentence


def _postings(first: FirstDivergence) -> list[str]:
    texts = []
    for amount, limit in ((first.old, first.old_limit), (first.new, first.new_limit)):
        text = f"{amount:+,f}" if amount else "nothing"
        texts.append(f"{text} ({limit})" if limit else text)
    return texts


def _changes(changes: Sequence[Change]) -> list[Block]:
    blocks: list[Block] = []
    of_substance = [change for change in changes if not change.is_wording]
    for (part, name), group in groupby(of_substance, lambda change: (change.part, change.name)):
        lines = [Line(f"{part} {name}".strip())]
        for change in group:
            lines += _change_lines(change)
        blocks.append(Outline(lines))
    if reworded := dict.fromkeys(change.name for change in changes if change.is_wording):
        text = f"Citations or notes differ for {listed(reworded)}. "
        blocks.append(Message(text, mention("format", "json"), " gives them."))
    return blocks


def _change_lines(change: Change) -> list[Line]:
    cite = f"  [{change.cite}]" if change.cite else ""
    if change.aspect in ("added", "removed"):
        return [Line(f"{change.aspect}: {change.old or change.new}{cite}", depth=1)]
    old, new = change.old or "none", change.new or "none"
    short = f"{change.aspect}: {old} -> {new}"
    if len(short) <= _LONGEST_ON_ONE_LINE:
        return [Line(short + cite, depth=1)]
    return [
        Line(f"{change.aspect}:{cite}", depth=1),
        Line(old, depth=2, label="was: "),
        Line(new, depth=2, label="now: "),
    ]


def _effect_sections(diff: Diff, company: str, companies: list[str]) -> list[Section]:
    blocks: list[Block] = [_differences([each for each in diff.totals if each.company == company])]
    if len(companies) > 1:
        blocks.insert(0, _divergence_sentence(diff, company))
    by_step = [each for each in diff.step_effects if each.company == company]
    if diff.new_data and by_step:
        blocks += ["These postings differ. A release is negative.", steps_table(by_step)]
    title = title_for(company, "The effect", companies)
    if company not in companies[:MOST_CHARTED]:
        return [Section(title, blocks, is_folded=True)]
    sections = [Section(title, blocks, partial(_charts, diff, company))]
    for side, run in zip(("old", "new"), diff.runs, strict=True):
        balances = [each for each in run.balances if each.company == company]
        if not balances and diff.new_data:  # the company is in only one of the tables
            continue
        basis = f"on the {side} data" if diff.new_data else f"under the {side} law"
        title = title_for(company, f"Roll-forward {basis}", companies)
        blocks = roll_forward(run, company, balances)
        sections.append(Section(title, blocks, is_folded=True, is_detail=True))
    return sections


def _differences(totals: Sequence[Effect]) -> Table:
    """The closing balances, from the year before the first difference on."""
    differing = [each.year for each in totals if each.difference != 0]
    rows: list[Row] = []
    for each in totals:
        if differing and each.year + 1 >= min(differing):
            old = "no figure" if each.old is None else each.old
            new = "no figure" if each.new is None else each.new
            rows.append([each.year, each.account, old, new, each.difference])
    return Table(("year", "account", "old closing", "new closing", "difference"), rows)


def _charts(diff: Diff, company: str) -> list[Chart]:
    old_run, new_run = diff.runs
    old_years = {each.year: each for each in old_run.workings.years.get(company, ())}
    new_years = {each.year: each for each in new_run.workings.years.get(company, ())}
    either: dict[int, CompanyYear] = new_years | old_years
    years = sorted(either)
    old = [old_years.get(year) for year in years]
    new = [new_years.get(year) for year in years]
    series = [
        Series("old", [each.reserve if each else None for each in old]),
        Series("new", [each.reserve if each else None for each in new], colour=1),
    ]
    old_maximums = [each.maximum if each else None for each in old]
    new_maximums = [each.maximum if each else None for each in new]
    if old_maximums != new_maximums:
        series.append(Series("old maximum", old_maximums, "faint"))
    if any(new_maximums):
        series.append(Series("new maximum", new_maximums, "limit"))
    afters = {
        "after, old": [each.result_after if each else None for each in old],
        "after, new": [each.result_after if each else None for each in new],
    }
    reserve = Chart("The reserve against its limits", years, series)
    if diff.new_data:  # the sides have no result before the reserve in common
        return [reserve]
    return [reserve, *result_charts(years, [either[year].result_before for year in years], afters)]


def _sheets(diff: Diff) -> dict[str, Table]:
    sheets = {"Changes": records_table(diff.changes, Change)}
    if diff.search:
        sheets |= search_sheets(diff.search)
    if diff.runs:
        sheets["Effect"] = records_table(diff.effects, Effect)
        sheets |= stacked_sheets(list(zip((diff.old, diff.new), diff.runs, strict=True)))
    if diff.new_data:
        sheets |= restatement_sheets(diff)
    return sheets
