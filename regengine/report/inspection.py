"""The result of `inspect`, as text."""

from regengine.analysis.inspection import Inspection, LineRead, SheetRead
from regengine.report.text import table, wrapped
from regengine.words import counted, listed, printable, quoted, year_spans

_LINES_SHOWN = 25


def inspection_lines(inspection: Inspection, every_line: bool) -> list[str]:
    lines = [line for sheet in inspection.sheets for line in [*_sheet(sheet), ""]]
    found = inspection.lines
    with_gaps = [each for each in found if _gaps(each)]
    companies = counted(len({each.company for each in found}), "company", "companies")
    lines.append(f"{companies}, {counted(len(found), 'line')}, {len(with_gaps):,} with gaps")
    shown = found if every_line or len(found) <= _LINES_SHOWN else with_gaps[:_LINES_SHOWN]
    rows = [[e.company, e.line, e.kind, f"{e.first_year}-{e.last_year}", _gaps(e)] for e in shown]
    lines += table(["company", "line", "kind", "years", "gaps"], rows) if rows else []
    if len(shown) < len(found):
        lines.append(f"and {len(found) - len(shown):,} more lines: --all-notices lists them")
    lines += ["", "Rule sets"]
    width = max((len(each.rule_set) for each in inspection.rule_sets), default=0)
    for each in sorted(inspection.rule_sets, key=lambda each: not each.runs):
        lines += wrapped(
            each.detail, f"  {each.rule_set:<{width}}  {'runs' if each.runs else 'no  '}  "
        )
    return lines


def _sheet(sheet: SheetRead) -> list[str]:
    columns = [
        name if list(headers) == [name] else f"{name} from {' + '.join(map(quoted, headers))}"
        for name, headers in sheet.columns.items()
    ]
    facts = {
        "saved as": sheet.form,
        "layout": f"{sheet.layout}; {counted(sheet.rows, 'row')} of figures",
        "decimal mark": sheet.decimal_mark,
        "read": listed(columns, 99),
        "not read": listed(map(quoted, sheet.ignored), 12),
        "titles, notes": listed(map(quoted, sheet.remarks), 4),
    }
    return [
        printable(sheet.source),
        *(line for key, text in facts.items() for line in wrapped(text, f"  {key:<14} ")),
    ]


def _gaps(line: LineRead) -> str:
    gaps = {
        "no row": line.missing_years,
        **{f"no {name}": years for name, years in line.empty_cells.items()},
    }
    gaps["premium not positive"] = line.years_without_premium
    return "; ".join(f"{what} {year_spans(years)}" for what, years in gaps.items() if years)
