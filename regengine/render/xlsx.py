"""A document as a workbook. Numbers are numbers, and text is never a formula."""

import io
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import Any

import xlsxwriter

from regengine.errors import refusal
from regengine.messages import Message, Spelling, mention, worded
from regengine.render.cells import Cell, Fixed, Percent, cell_text, is_figure
from regengine.render.document import Alert, Block, Document, Outline, Points, Section, Table
from regengine.words import counted
from regengine.workbook.digits import loses_cents

_MOST_ROWS = 1_048_000
_CASES_SHOWN, _ROWS_SUMMED_UP = 5, 20
_A4 = 9
_LOST_CENTS = "not exact"

# Widths are in characters. A sentence of the summary spans several columns.
_WIDEST_COLUMN, _WRAPPED_WIDTH, _SUMMARY_COLUMN = 70, 64, 16
_SENTENCE_COLUMNS, _SENTENCE_WIDTH, _LINE_HEIGHT = 8, 135, 15


def document_xlsx(document: Document, spelling: Spelling | None = None) -> bytes:
    """Returns the workbook: a summary, and then the document's sheets."""
    document = with_lost_cents(document)
    out = io.BytesIO()
    workbook = xlsxwriter.Workbook(out, {"in_memory": True})
    # With a fixed date, equal documents give equal bytes.
    workbook.set_properties({"title": document.title, "created": datetime(2000, 1, 1)})
    formats = _Formats(workbook)
    _write_summary(_Sheet(workbook, formats, "Summary", spelling), document)
    sheets = document.sheets() if document.sheets else {}
    for name, table in sheets.items():
        if len(table.rows) > _MOST_ROWS:
            raise refusal(
                f"the sheet '{name}' has more rows than a workbook can hold",
                mention("output"),
                Message("write CSV, or choose fewer companies with ", mention("company")),
                code="limit_exceeded",
            )
        _Sheet(workbook, formats, name, spelling).fill_with(table)
    workbook.close()
    return out.getvalue()


def with_lost_cents(document: Document) -> Document:
    """Returns the document, with an alert if its workbook cannot hold some figures to the cent."""
    if any(alert.label == _LOST_CENTS for alert in document.alerts):
        return document
    sheets = document.sheets() if document.sheets else {}
    on_summary: list[Block | None] = [document.summary]
    if document.sheets is None:
        for section in document.sections:
            if not section.is_detail:
                on_summary += section.blocks
    tables = [("Summary", block) for block in on_summary if isinstance(block, Table)]
    cases = []
    for name, table in [*tables, *sheets.items()]:
        for row in table.rows:
            for column, cell in enumerate(row):
                if loses_cents(cell):
                    cases.append(f"{name}, {table.header[column]}: {cell_text(cell)}")
    if document.sheets:
        document = replace(document, sheets=lambda: sheets)  # they take long to make
    if not cases:
        return document
    text = Message(
        "A spreadsheet keeps only 15 digits, so some figures in the workbook have lost their cents."
        " For the exact figures, use ",
        mention("format", "json"),
        ".",
    )
    return replace(document, alerts=[Alert(_LOST_CENTS, text, cases), *document.alerts])


def _write_summary(sheet: "_Sheet", document: Document) -> None:
    sheet.worksheet.hide_gridlines(2)
    sheet.worksheet.set_column(0, 12, _SUMMARY_COLUMN)
    sheet.heading(document.heading, font_size=14)
    sheet.row += 1
    sheet.sentences(document.conclusion)
    sheet.sentences(alert.in_full for alert in document.alerts if alert.label == _LOST_CENTS)
    if document.summary:
        sheet.part("", [document.summary])
    for section in document.sections:
        if section.has_content and not section.is_detail:
            blocks = section.blocks if document.sheets is None else _sentences_of(section)
            sheet.part(section.title, blocks)
    problems = [" ".join(str(each.worded(sheet.spelling)).split()) for each in document.problems]
    sheet.part("Faults and warnings", problems)
    sheet.part("Assumptions", document.assumptions_in_full)
    notices: list[str] = []
    for alert in document.alerts:
        notices.append(alert.in_full)
        notices += [f"    {case}" for case in alert.cases[:_CASES_SHOWN]]
        if len(alert.cases) > _CASES_SHOWN:
            notices.append(f"    and {counted(len(alert.cases) - _CASES_SHOWN, 'more case')}")
    sheet.part("Notices", notices)


def _sentences_of(section: Section) -> list[str]:
    """What a section says in words. Its figures are on the other sheets."""
    sentences = []
    for block in section.blocks:
        if isinstance(block, str):
            sentences.append(block)
        elif isinstance(block, Table) and block.prose_columns:
            for row in block.rows[:_ROWS_SUMMED_UP]:
                keys = ", ".join(cell_text(cell) for cell in row[: block.key_columns] if cell)
                sentences.append(Message(f"{keys}: ", str(row[-block.prose_columns])))
            if len(block.rows) > _ROWS_SUMMED_UP:
                sentences.append(f"and {len(block.rows) - _ROWS_SUMMED_UP:,} more")
    return sentences


class _Formats:
    """Makes each format of a workbook only once."""

    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._made: dict[tuple[object, ...], Any] = {}

    def get(self, **properties: object) -> Any:
        key = tuple(sorted(properties.items()))
        if key not in self._made:
            self._made[key] = self._workbook.add_format({"valign": "top", **properties})
        return self._made[key]


class _Sheet:
    """A worksheet that is written from the top down. `row` is the next free one."""

    def __init__(
        self, workbook: Any, formats: _Formats, name: str, spelling: Spelling | None
    ) -> None:
        self.worksheet = workbook.add_worksheet(name)
        self.worksheet.set_landscape()
        self.worksheet.set_paper(_A4)
        self.worksheet.fit_to_pages(1, 0)
        self.worksheet.set_footer("&L&A&RPage &P of &N")
        self.formats = formats
        self.spelling = spelling
        self.row = 0
        self._widths: dict[int, int] = {}

    def fill_with(self, table: Table) -> None:
        """Makes this the sheet of one table, with a header that stays in view and can filter."""
        self.table(table, narrowest=8)
        self.worksheet.freeze_panes(1, 0)
        self.worksheet.repeat_rows(0)
        if table.rows:
            self.worksheet.autofilter(0, 0, self.row - 1, len(table.header) - 1)
        else:
            self.worksheet.write_string(1, 0, "None.")

    def part(self, title: str, blocks: Iterable[Block]) -> None:
        """Writes blocks under their title, after an empty row. Without blocks it writes nothing."""
        blocks = list(blocks)
        if not blocks:
            return
        self.row += 1
        if title:
            self.heading(title)
        for block in blocks:
            match block:
                case Table():
                    self.table(block, narrowest=_SUMMARY_COLUMN)
                case Points():
                    self.sentences(block.items)
                case Outline():
                    self.sentences(
                        Message("    " * line.depth, line.label, line.text, " ", line.rest)
                        for line in block.lines
                    )
                case _:
                    self.sentences([block])

    def heading(self, text: str, **style: object) -> None:
        bold = self.formats.get(bold=True, **style)
        self.worksheet.write_string(self.row, 0, cell_text(text), bold)
        self.row += 1

    def sentences(self, sentences: Iterable[str]) -> None:
        wrapping = self.formats.get(text_wrap=True)
        for sentence in sentences:
            text = cell_text(worded(sentence, self.spelling)).rstrip()
            self.worksheet.merge_range(self.row, 0, self.row, _SENTENCE_COLUMNS - 1, "", wrapping)
            self.worksheet.write_string(self.row, 0, text, wrapping)
            self.worksheet.set_row(self.row, _LINE_HEIGHT * (1 + len(text) // _SENTENCE_WIDTH))
            self.row += 1

    def table(self, table: Table, narrowest: int) -> None:
        for column, name in enumerate(table.header):
            self._column_head(column, name, [row[column] for row in table.rows if row], narrowest)
        self.row += 1
        for index, row in enumerate(table.rows):
            if not row:
                continue
            style: dict[str, object] = {}
            if index in table.strong:
                style["bold"] = True
            if index in table.flagged:
                style["bg_color"] = "#FBE9E7"
            for column, cell in enumerate(row):
                self._cell(column, cell, style)
            longest = max(len(cell_text(cell)) for cell in row)
            if longest > _WIDEST_COLUMN:  # not every program makes room for wrapped text
                self.worksheet.set_row(self.row, _LINE_HEIGHT * (1 + longest // _WRAPPED_WIDTH))
            self.row += 1

    def _column_head(self, column: int, name: str, cells: list[Cell], narrowest: int) -> None:
        align, indent = ("right", 0) if any(map(is_figure, cells)) else ("left", 1)
        style = self.formats.get(
            bold=True, bottom=1, bg_color="#E8EDF2", text_wrap=True, align=align, indent=indent
        )
        self.worksheet.write_string(self.row, column, name, style)
        name_width = len(name) if len(name) < 20 else len(name) // 2  # a long one takes two lines
        longest = max([name_width, *(len(cell_text(cell)) for cell in cells)])
        width = min(_WIDEST_COLUMN, max(narrowest, longest + 4))
        self._widths[column] = max(width, self._widths.get(column, 0))
        self.worksheet.set_column(column, column, self._widths[column])

    def _cell(self, column: int, cell: Cell, style: dict[str, object]) -> None:
        if isinstance(cell, Fixed | Decimal):
            figure = self.formats.get(num_format=_number_format(cell), **style)
            self.worksheet.write_number(self.row, column, float(cell), figure)
        elif isinstance(cell, int):
            self.worksheet.write_number(self.row, column, cell, self.formats.get(**style))
        elif cell:
            is_long = len(cell) > _WIDEST_COLUMN
            text = self.formats.get(text_wrap=is_long, align="left", indent=1, **style)
            self.worksheet.write_string(self.row, column, cell_text(cell), text)


def _number_format(figure: Fixed | Decimal) -> str:
    if isinstance(figure, Fixed):
        pattern = f"#,##0.{'0' * figure.places}#"
        return f"{pattern}%" if isinstance(figure, Percent) else pattern
    places = min(12, -int(figure.as_tuple().exponent))
    return f"#,##0.{'0' * places}" if places > 0 else "#,##0"
