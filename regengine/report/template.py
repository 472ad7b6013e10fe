"""An empty experience table for a rule set, with what each column means."""

import io

from regengine.data.vocabulary import kinds
from regengine.report.machine import csv_text
from regengine.report.ruleset import need_of
from regengine.rulefile.ruleset import RuleSet

_ADVICE = (
    "One row for each line and year. The company's own figures go in a row with an empty line."
)
_GUIDE = ("name", "whose", "unit", "need", "meaning")


def _columns(rules: RuleSet) -> list[tuple[str, str, str, str, str]]:
    keys = [
        ("company", "", "text", "optional", "the insurer's name"),
        ("line", "", "text", "needed", "the line's name"),
        ("kind", "line", "text", "optional", f"by default the line's name: {', '.join(kinds())}"),
        ("year", "", "year", "needed", "the financial year"),
    ]
    entries = sorted(
        rules.inputs.values(), key=lambda each: (-each.column.level, need_of(each) != "needed")
    )
    return keys + [
        (e.name, e.column.level.word, str(e.column.unit), need_of(e), e.description)
        for e in entries
    ]


def template_csv(rules: RuleSet) -> str:
    """The descriptions stand above the header, as title rows."""
    columns = _columns(rules)
    notes = [
        f"# {name} ({'; '.join(filter(None, facts))}): {meaning}"
        for name, *facts, meaning in columns
    ]
    return csv_text(
        [f"# For {rules.id}. {_ADVICE}"],
        [*([note] for note in notes), [column[0] for column in columns]],
    )


def template_xlsx(rules: RuleSet) -> bytes:
    import xlsxwriter

    columns, out = _columns(rules), io.BytesIO()
    book = xlsxwriter.Workbook(
        out, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    )
    head = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EDF2"})
    sheet = book.add_worksheet("experience")
    for index, (name, _, unit, need, meaning) in enumerate(columns):
        sheet.write_string(0, index, name, head)
        sheet.write_comment(0, index, f"{meaning} ({need})", {"x_scale": 2.5, "y_scale": 1.5})
        style = book.add_format({"num_format": "#,##0.00"}) if unit == "money" else None
        sheet.set_column(index, index, max(14, len(name) + 3), style)
    sheet.freeze_panes(1, 0)
    guide = book.add_worksheet("guide")
    guide.write_string(0, 0, f"For {rules.id}. {_ADVICE}")
    guide.write_row(2, 0, _GUIDE, head)
    for index, column in enumerate(columns, 3):
        guide.write_row(index, 0, column, book.add_format({"text_wrap": True, "valign": "top"}))
    for index, width in enumerate((28, 10, 10, 36, 90)):
        guide.set_column(index, index, width)
    book.close()
    return out.getvalue()
