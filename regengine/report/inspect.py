"""The document of `inspect`."""

from collections.abc import Sequence

from regengine.inspection.fitness import Fitness
from regengine.inspection.tables import Inspection, LineRead, NotRead, SheetRead
from regengine.messages import Message, mention
from regengine.render.document import Block, Document, Line, Outline, Section, Table
from regengine.report.common import alerts_of
from regengine.words import counted, listed, quoted, year_spans

_LINES_SHOWN = 25


def inspection_document(inspection: Inspection, all_notices: bool = False) -> Document:
    """Returns how each sheet was read, the lines with their gaps, and the rule sets that run.

    Of many lines, it lists only some that have gaps, unless `all_notices` asks for all.
    """
    return Document(
        title="How the table is read",
        sections=[
            *(_sheet(each, all_notices) for each in inspection.sheets),
            _lines(inspection.lines, all_notices),
            _rule_sets(inspection.rule_sets),
        ],
        alerts=alerts_of(inspection.notices),
    )


def _sheet(sheet: SheetRead, show_all: bool) -> Section:
    columns = []
    for name, headers in sheet.columns.items():
        if list(headers) == [name]:
            columns.append(name)
        else:
            columns.append(f"{name} from {' + '.join(map(quoted, headers))}")
    facts = {
        "saved as": sheet.form,
        "layout": f"{sheet.layout}; {counted(sheet.rows, 'row')} of figures",
        "decimal mark": sheet.decimal_mark,
        "read": listed(columns, 99),
        "not read": listed(map(quoted, sheet.ignored), 12),
        "titles, notes": listed(map(quoted, sheet.remarks), 4),
    }
    lines = [Line(text, 1, label=f"{name:<15}") for name, text in facts.items() if text]
    return Section(sheet.source, [Outline(lines), *_not_read(sheet.not_read, show_all)])


def _not_read(entries: Sequence[NotRead], show_all: bool) -> list[Block]:
    """What looks like data comes first."""
    in_order = sorted(entries, key=lambda each: not each.looks_like_data)
    shown = in_order if show_all else in_order[:_LINES_SHOWN]
    rows = []
    for each in shown:
        where = f"row {year_spans(each.rows)}"
        if each.columns:
            where = f"column {year_spans(each.columns)}, from row {each.rows[0]}"
        rows.append([where, each.label, each.reason])
    blocks: list[Block] = [Table(["numbers not read", "label", "why"], rows)] if rows else []
    if len(shown) < len(entries):
        more = f"and {len(entries) - len(shown):,} more: "
        blocks.append(Message(more, mention("all_notices"), " lists them"))
    return blocks


def _lines(lines: Sequence[LineRead], show_all: bool) -> Section:
    with_gaps = [line for line in lines if _gaps(line)]
    shown = lines if show_all or len(lines) <= _LINES_SHOWN else with_gaps[:_LINES_SHOWN]
    rows = [
        [line.company, line.line, line.kind, f"{line.first_year}-{line.last_year}", _gaps(line)]
        for line in shown
    ]
    blocks: list[Block] = [Table(["company", "line", "kind", "years", "gaps"], rows)]
    if len(shown) < len(lines):
        more = f"and {len(lines) - len(shown):,} more lines: "
        blocks.append(Message(more, mention("all_notices"), " lists them"))
    companies = counted(len({line.company for line in lines}), "company", "companies")
    title = f"{companies}, {counted(len(lines), 'line')}, {len(with_gaps):,} with gaps"
    return Section(title, blocks)


def _gaps(line: LineRead) -> str:
    gaps = {"no row": line.missing_years}
    for name, years in line.empty_cells.items():
        gaps[f"no {name}"] = years
    gaps["premium not positive"] = line.years_without_premium
    return "; ".join(f"{what} {year_spans(years)}" for what, years in gaps.items() if years)


def _rule_sets(rule_sets: Sequence[Fitness]) -> Section:
    width = max((len(each.rule_set) for each in rule_sets), default=0)
    lines = [
        Line(each.detail, 1, label=f"{each.rule_set:<{width}}  {'runs' if each.runs else 'no':<6}")
        for each in sorted(rule_sets, key=lambda each: not each.runs)
    ]
    return Section("Rule sets", [Outline(lines)])
