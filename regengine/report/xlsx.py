"""A report as a working paper. Numbers are numbers, and text is never a formula."""

import io
from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any

import xlsxwriter

from regengine.errors import refusal
from regengine.report.document import Report, Tabular
from regengine.report.text import Cell, Fixed, Percent, cell_text, is_figure

_MOST_ROWS = 1_048_000
_WIDEST = 70


def report_xlsx(report: Report) -> bytes:
    out = io.BytesIO()
    book = xlsxwriter.Workbook(out, {"in_memory": True})
    # Equal reports, equal bytes.
    book.set_properties({"title": report.title, "created": datetime(2000, 1, 1)})
    paper = _Paper(book)
    paper.summary(report)
    for name, table in report.sheets.items():
        if len(table.rows) > _MOST_ROWS:
            raise refusal(
                f"the sheet '{name}' has more rows than a workbook can hold",
                "-o",
                "write CSV, or choose with --company",
            )
        sheet = paper.sheet(name)
        last = paper.table(sheet, 0, table)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        if table.rows:
            sheet.autofilter(0, 0, last - 1, len(table.header) - 1)
        else:
            sheet.write_string(1, 0, "None.")
    book.close()
    return out.getvalue()


class _Paper:
    def __init__(self, book: Any) -> None:
        self.book = book
        self.formats: dict[tuple[object, ...], Any] = {}

    def format(self, **properties: object) -> Any:
        key = tuple(sorted(properties.items()))
        if key not in self.formats:
            self.formats[key] = self.book.add_format({"valign": "top", **properties})
        return self.formats[key]

    def sheet(self, name: str) -> Any:
        sheet = self.book.add_worksheet(name)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        return sheet

    def summary(self, report: Report) -> None:
        sheet = self.sheet("Summary")
        sheet.hide_gridlines(2)
        sheet.set_column(0, 12, 16)
        sheet.write_string(
            0,
            0,
            f"{report.title}: {cell_text(report.subject)}",
            self.format(bold=True, font_size=14),
        )
        row = self.sentences(sheet, 2, report.conclusion)
        if report.summary:
            row = self.table(sheet, row + 1, report.summary, narrowest=16)
        for title, points in (
            ("What these figures rest on", report.assumptions),
            ("Notices", report.notices),
        ):
            if points:
                sheet.write_string(row + 1, 0, title, self.format(bold=True))
                row = self.sentences(sheet, row + 2, points)

    def sentences(self, sheet: Any, row: int, sentences: Sequence[str]) -> int:
        for index, sentence in enumerate(sentences, row):
            sheet.merge_range(index, 0, index, 7, "", self.format(text_wrap=True))
            sheet.write_string(index, 0, cell_text(sentence), self.format(text_wrap=True))
            sheet.set_row(index, 15 * (1 + len(sentence) // 135))
        return row + len(sentences)

    def table(self, sheet: Any, top: int, table: Tabular, narrowest: int = 8) -> int:
        rows = [(index, row) for index, row in enumerate(table.rows) if row]
        for column, name in enumerate(table.header):
            cells = [row[column] for _, row in rows]
            align = "right" if any(map(is_figure, cells)) else "left"
            sheet.write_string(
                top,
                column,
                name,
                self.format(
                    bold=True,
                    bottom=1,
                    bg_color="#E8EDF2",
                    text_wrap=True,
                    align=align,
                    indent=int(align == "left"),
                ),
            )
            longest = max(
                [
                    len(name) if len(name) < 20 else len(name) // 2,
                    *(len(cell_text(cell)) for cell in cells),
                ]
            )
            sheet.set_column(column, column, min(_WIDEST, max(narrowest, longest + 4)))
        for offset, (index, row) in enumerate(rows, top + 1):
            style: dict[str, object] = {"bold": True} if index in table.strong else {}
            style |= {"bg_color": "#FBE9E7"} if index in table.flagged else {}
            for column, cell in enumerate(row):
                self.cell(sheet, offset, column, cell, style)
        return top + 1 + len(rows)

    def cell(self, sheet: Any, row: int, column: int, cell: Cell, style: dict[str, object]) -> None:
        if isinstance(cell, Fixed):
            pattern = f"#,##0.{'0' * cell.places}#" + "%" * isinstance(cell, Percent)
            sheet.write_number(row, column, float(cell), self.format(num_format=pattern, **style))
        elif isinstance(cell, Decimal):
            places = min(12, max(0, -int(cell.as_tuple().exponent)))
            sheet.write_number(
                row,
                column,
                float(cell),
                self.format(num_format="#,##0" + f".{'0' * places}" * bool(places), **style),
            )
        elif isinstance(cell, int):
            sheet.write_number(row, column, cell, self.format(**style))
        elif cell:
            sheet.write_string(
                row,
                column,
                cell_text(cell),
                self.format(text_wrap=len(cell) > _WIDEST, align="left", indent=1, **style),
            )
