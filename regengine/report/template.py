"""An empty experience table for a rule set, with what each column means."""

import io
from typing import NamedTuple

from regengine.render.machine import csv_text
from regengine.report.rules import need_of
from regengine.rulefile.ruleset import RuleSet

_ADVICE = (
    "One row for each line and year. The company's own figures go in a row with an empty line."
)


class _Column(NamedTuple):
    name: str
    whose: str
    unit: str
    need: str
    meaning: str


def template_csv(rules: RuleSet) -> str:
    """Returns the header as CSV. The descriptions stand above it, as title rows."""
    columns, rows = _columns(rules), []
    for column in columns:
        facts = "; ".join(filter(None, [column.whose, column.unit, column.need]))
        rows.append([f"# {column.name} ({facts}): {column.meaning}"])
    rows.append([column.name for column in columns])
    return csv_text([f"# For {rules.id}. {_ADVICE}"], rows)


def template_xlsx(rules: RuleSet) -> bytes:
    """Returns a workbook with a sheet to fill in, and a guide to its columns."""
    import xlsxwriter

    columns, out = _columns(rules), io.BytesIO()
    workbook = xlsxwriter.Workbook(
        out, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    )
    head = workbook.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EDF2"})
    amount = workbook.add_format({"num_format": "#,##0.00"})
    wrapping = workbook.add_format({"text_wrap": True, "valign": "top"})

    sheet = workbook.add_worksheet("experience")
    for index, column in enumerate(columns):
        sheet.write_string(0, index, column.name, head)
        comment = f"{column.meaning} ({column.need})"
        sheet.write_comment(0, index, comment, {"x_scale": 2.5, "y_scale": 1.5})
        width = max(14, len(column.name) + 3)
        sheet.set_column(index, index, width, amount if column.unit == "money" else None)
    sheet.freeze_panes(1, 0)

    guide = workbook.add_worksheet("guide")
    guide.write_string(0, 0, f"For {rules.id}. {_ADVICE}")
    guide.write_row(2, 0, ["name", "whose", "unit", "need", "meaning"], head)
    for index, column in enumerate(columns, 3):
        guide.write_row(index, 0, column, wrapping)
    for index, width in enumerate((28, 10, 10, 36, 90)):
        guide.set_column(index, index, width)
    workbook.close()
    return out.getvalue()


def _columns(rules: RuleSet) -> list[_Column]:
    kind = f"by default the line's name: {', '.join(rules.kinds)}"
    columns = [
        _Column("company", "", "text", "optional", "the insurer's name"),
        _Column("line", "", "text", "needed", "the line's name"),
        _Column("kind", "line", "text", "optional", kind),
        _Column("year", "", "year", "needed", "the financial year"),
    ]
    # A line's columns come before the company's, and needed ones before the rest.
    entries = sorted(
        rules.inputs.values(), key=lambda each: (-each.column.level, need_of(each) != "needed")
    )
    for entry in entries:
        whose, unit = entry.column.level.word, str(entry.column.unit)
        columns.append(_Column(entry.name, whose, unit, need_of(entry), entry.description))
    return columns
