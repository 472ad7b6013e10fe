"""Reads the sheets of an xls file, one at a time, through the library xlrd.

xlrd does not tell which cells hold formulas, so those are looked up in the file's own records.
"""

import io
import struct
from collections.abc import Iterator

import xlrd

from regengine.data.grid import Exact, Unreadable, cell_of
from regengine.data.number_formats import number_cell, number_class
from regengine.data.sheet_cells import NO_VALUE, NOT_CALCULATED, Area, SheetCells, SheetEntry

_LAST_DATE = 200_000  # in days from 1900, which is past the last year that a table may have

# The kinds of record.
_BEGIN = 0x0809
_END = 0x000A
_FORMULA = 0x0006
_FILLED_CELLS = (_FORMULA, 0x00BD, 0x00D6, 0x00FD, 0x0203, 0x0204, 0x0205, 0x027E)
_CALCULATED_BY = 0x01C1  # the version of the program that last calculated the workbook
_NOT_CALCULATED = 0x005E  # the sheet was saved while it awaited a calculation


class XlsBook:
    """The sheets of an xls file."""

    form = "xls"

    def __init__(self, content: bytes) -> None:
        self._content = content
        self._book = book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            ragged_rows=True,
            formatting_info=True,
            on_demand=True,
        )
        # xlrd's public attribute for a hidden sheet needs the sheet to be loaded.
        states = book._sheet_visibility or [0] * book.nsheets
        self.sheets = [
            SheetEntry(name, bool(state))
            for name, state in zip(book.sheet_names(), states, strict=True)
        ]
        by_key = {key: number_class(each.format_str or "") for key, each in book.format_map.items()}
        self._classes = [by_key.get(style.format_key, Exact) for style in book.xf_list]

    def __reduce__(self) -> tuple[type["XlsBook"], tuple[bytes]]:
        return XlsBook, (self._content,)

    def read(self, index: int, cells: SheetCells) -> None:
        """Puts the filled cells and the merged areas of one sheet into `cells`."""
        sheet = self._book.sheet_by_index(index)
        uncalculated = {}
        if self._book.on_demand:  # the oldest versions are read whole, and their records dropped
            self._book.unload_sheet(index)
            uncalculated = self._uncalculated(index)
        for row in range(sheet.nrows):
            for column, stored in enumerate(sheet.row(row)):
                if cell := uncalculated.get((row, column)) or self._cell(stored):
                    cells.put(row, column, cell)
        for top, below, left, after in sheet.merged_cells:
            cells.merged.append(Area(top, left, below - 1, after - 1))

    def is_empty(self, index: int) -> bool:
        """Returns whether a sheet has no filled cell, without loading it."""
        if not self._book.on_demand:
            return not self._book.sheet_by_index(index).nrows
        records = self._records(self._book._sh_abs_posn[index])
        return not any(kind in _FILLED_CELLS for kind, _ in records)

    def _cell(self, cell: xlrd.sheet.Cell) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            error = xlrd.error_text_from_code.get(cell.value, "")
            return Unreadable(f"the cell holds the error {error}")
        if cell.ctype == xlrd.XL_CELL_DATE and 1 <= cell.value < _LAST_DATE:
            return cell_of(xlrd.xldate_as_datetime(cell.value, self._book.datemode))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return cell_of(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_NUMBER and cell.xf_index < len(self._classes):
            return number_cell(cell.value, self._classes[cell.xf_index])
        return cell_of(cell.value)

    def _uncalculated(self, index: int) -> dict[tuple[int, int], Unreadable]:
        """A program that cannot calculate stores 0 or an empty text for each formula."""
        suspects = {}
        is_calculated = any(
            kind == _CALCULATED_BY and any(data[4:8])
            for kind, data in self._records(self._book.base)
        )
        awaits_calculation = False
        for kind, data in self._records(self._book._sh_abs_posn[index]):
            if kind == _NOT_CALCULATED:
                awaits_calculation = True
            elif kind == _FORMULA:
                row, column, _, result = struct.unpack_from("<HHH8s", data)
                if not any(result):
                    suspects[row, column] = NOT_CALCULATED
                elif result[0] == 3 and result.endswith(b"\xff\xff"):  # empty text
                    suspects[row, column] = NO_VALUE
                else:
                    is_calculated = True
        return suspects if awaits_calculation or not is_calculated else {}

    def _records(self, position: int) -> Iterator[tuple[int, bytes]]:
        """The kind and the data of each record in the part of the file that begins here."""
        depth = 0  # a chart is a part within its sheet
        while True:
            kind, length = struct.unpack_from("<HH", self._book.mem, position)
            position += 4 + length
            if kind == _BEGIN:
                depth += 1
            elif kind == _END:
                depth -= 1
                if depth <= 0:
                    return
            elif depth == 1:
                yield kind, self._book.mem[position - length : position]
