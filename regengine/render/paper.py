"""The sheets of a working paper as an xlsx file. Text is never a formula."""

import io
from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise
from typing import Any

import xlsxwriter

from regengine.files import RESULTS_ARE_STORED
from regengine.language import Language
from regengine.workbook.grid import Cell, Look, Sheet

_A4 = 9
_MOST_PAGE_BREAKS = 1000

# Lengths are in points. A page's are those within its margins.
_LINE_HEIGHT, _PADDING, _HIGHEST_ROW = 12.5, 2, 409
_DIGIT_WIDTH = 5.5
_SHORT_SIDE, _LONG_SIDE = 500, 750

_RULED = {"bottom": 1, "bottom_color": "#DDDDDD"}
_NOTE = {"text_wrap": True, "align": "left"}
_TEXT = {**_NOTE, **_RULED}
_HEADER = {"bold": True, "bottom": 1, "bg_color": "#E8EDF2", "text_wrap": True, "valign": "bottom"}
_FIGURE: dict[str, object] = {"align": "right", **_RULED}
_LOOKS: dict[Look, dict[str, object]] = {
    "title": {"bold": True, "font_size": 13, "text_wrap": True},
    "heading": {"bold": True, "font_size": 11},
    "header": {**_HEADER, "align": "left"},
    "indented header": {**_HEADER, "align": "left", "indent": 1},
    "column header": {**_HEADER, "align": "right", "font_size": 8.5},
    "text": _TEXT,
    "strong text": {**_TEXT, "bold": True},
    "indented text": {**_TEXT, "indent": 2},
    "small text": {**_TEXT, "font_size": 9, "indent": 1},
    "note": {**_NOTE},
    "urgent note": {**_NOTE, "bold": True},
    "status": {"bold": True, "bg_color": "#E8EDF2", "align": "left"},
    "figure": _FIGURE,
    "strong figure": {**_FIGURE, "bold": True},
    "total": {**_FIGURE, "bold": True, "top": 1},
    "input": {**_FIGURE, "font_color": "#0000C0", "bg_color": "#FFF8D6"},
    "fixed": {**_FIGURE, "bg_color": "#E4E4E4", "shrink": True},
    "engine": {**_FIGURE, "font_color": "#777777", "shrink": True},
    "signature": {"bottom": 1},
}


def paper_xlsx(sheets: Sequence[Sheet], language: Language) -> bytes:
    """Returns the file. Each formula is stored with the engine's figure as its result."""
    out = io.BytesIO()
    font = {"font_name": "Arial", "font_size": 10}
    options = {"in_memory": True, "default_format_properties": font}
    workbook = xlsxwriter.Workbook(out, options)
    # With a fixed date, equal papers give equal bytes.
    workbook.set_properties({"title": sheets[0].cells[0].value, "created": datetime(2000, 1, 1)})
    workbook.set_custom_property(RESULTS_ARE_STORED, True)
    formats: dict[tuple[Look, str], Any] = {}
    for sheet in sheets:
        worksheet = workbook.add_worksheet(sheet.name)
        _lay_out(worksheet, sheet, language)
        for cell in sheet.cells:
            key = (cell.look, cell.number_format)
            if key not in formats:
                look = {"valign": "top", "num_format": cell.number_format or "General"}
                formats[key] = workbook.add_format(look | _LOOKS[cell.look])
            _write(worksheet, cell, formats[key])
            if cell.look == "status":
                _warn_of_changes(workbook, worksheet, cell)
    workbook.close()
    return out.getvalue()


def _lay_out(worksheet: Any, sheet: Sheet, language: Language) -> None:
    for column, width in enumerate(sheet.widths):
        worksheet.set_column(column, column, width)
    worksheet.set_default_row(_LINE_HEIGHT + _PADDING)
    for row in sheet.heights:
        worksheet.set_row(row, _height(sheet, row))
    if sheet.is_hidden:
        worksheet.hide()
    worksheet.hide_gridlines(2)
    worksheet.freeze_panes(*sheet.frozen)
    worksheet.repeat_rows(0, sheet.frozen[0] - 1)
    worksheet.set_paper(_A4)
    if not sheet.is_upright:
        worksheet.set_landscape()
    worksheet.set_margins(left=0.5, right=0.5, top=0.5, bottom=0.7)
    worksheet.fit_to_pages(1, 0)
    worksheet.set_h_pagebreaks(_page_breaks(sheet)[:_MOST_PAGE_BREAKS])
    worksheet.set_footer("&L&A&R" + language.say("Page {page} of {pages}", page="&P", pages="&N"))


def _height(sheet: Sheet, row: int) -> float:
    return min(_HIGHEST_ROW, _LINE_HEIGHT * sheet.heights.get(row, 1) + _PADDING)


def _page_breaks(sheet: Sheet) -> list[int]:
    """Begins a page with each block that would otherwise be cut in two."""
    width, height = (_SHORT_SIDE, _LONG_SIDE) if sheet.is_upright else (_LONG_SIDE, _SHORT_SIDE)
    room = height * max(1, _DIGIT_WIDTH * sum(sheet.widths) / width)
    room -= sum(_height(sheet, row) for row in range(sheet.frozen[0]))
    end = max(cell.row for cell in sheet.cells) + 1
    breaks = []
    used = 0.0
    for first, stop in pairwise(sorted({*sheet.blocks, end})):
        needed = sum(_height(sheet, row) for row in range(first, stop))
        if first in sheet.new_pages or (used and needed <= room < used + needed):
            breaks.append(first)
            used = 0
        used = (used + needed) % room
    return breaks


def _write(worksheet: Any, cell: Cell, look: Any) -> None:
    row, column, value = cell.row, cell.column, cell.value
    if cell.last_column > column:
        worksheet.merge_range(row, column, row, cell.last_column, "", look)
    if cell.formula:
        worksheet.write_formula(row, column, cell.formula, look, value)
    elif cell.link:
        worksheet.write_url(row, column, f"internal:'{cell.link}'!A1", look, value)
    elif isinstance(value, str) and value:
        worksheet.write_string(row, column, value, look)
    elif isinstance(value, int | float):
        worksheet.write_number(row, column, value, look)
    else:
        worksheet.write_blank(row, column, None, look)


def _warn_of_changes(workbook: Any, worksheet: Any, cell: Cell) -> None:
    """The status turns red as soon as it says anything else."""
    red = workbook.add_format({"font_color": "#9C0006", "bg_color": "#FFC7CE"})
    rule = {"type": "cell", "criteria": "!=", "value": f'"{cell.value}"', "format": red}
    worksheet.conditional_format(cell.row, cell.column, cell.row, cell.column, rule)
