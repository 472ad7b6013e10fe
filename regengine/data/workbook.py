"""Workbooks: xlsx and ods through the library calamine, and xls through xlrd."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from regengine.data.grid import MOST_UNPACKED_BYTES, Exact, Grid, Unreadable, cell_at, cell_of
from regengine.data.workbook_xml import NO_VALUE, MergedCells, scan_ods, scan_xlsx
from regengine.errors import InputError, refusal

_LAST_DATE = 200_000  # in days from 1900, which is past the last year that a table may have


def read_zipped(content: bytes, name: str) -> list[Grid]:
    """Returns a grid for each sheet of the named xlsx or ods file."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    with _damage_reported(name), zipfile.ZipFile(io.BytesIO(content)) as archive:
        _check_unpacked_size(archive, name)
        if "xl/workbook.xml" in archive.namelist():
            form = "xlsx"
            scans = scan_xlsx(archive, name)
        elif "content.xml" in archive.namelist():
            form = "ods"
            scans = scan_ods(archive, name)
        else:
            message = "this is an archive or a document, not a table"
            raise refusal(message, name, "save it as CSV or xlsx", code="not_a_table")

        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        grids = []
        for sheet in workbook.sheets_metadata:
            if sheet.name not in scans:
                continue
            rows = []
            for values in workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False):
                rows.append([cell_of(value) for value in values])
            for (row, column), cell in scans[sheet.name].unreadable.items():
                _put(rows, row, column, cell)
            for merged in scans[sheet.name].merged:
                _repeat_merged_name(rows, merged)
            is_hidden = sheet.visible != SheetVisibleEnum.Visible
            grids.append(Grid(name, rows, form, sheet=sheet.name, is_hidden=is_hidden))
        return grids


def read_xls(content: bytes, name: str) -> list[Grid]:
    """Returns a grid for each sheet of the named xls file."""
    import xlrd

    def text_of(cell: xlrd.sheet.Cell, date_mode: int) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            error = xlrd.error_text_from_code.get(cell.value, "")
            return Unreadable(f"the cell holds the error {error}")
        if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
            return NO_VALUE
        if cell.ctype == xlrd.XL_CELL_DATE and 1 <= cell.value < _LAST_DATE:
            return cell_of(xlrd.xldate_as_datetime(cell.value, date_mode))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return cell_of(bool(cell.value))
        return cell_of(cell.value)

    with _damage_reported(name):
        workbook = xlrd.open_workbook(
            file_contents=content, logfile=io.StringIO(), ragged_rows=True, formatting_info=True
        )
        grids = []
        for sheet in workbook.sheets():
            rows = []
            for cells in sheet.get_rows():
                rows.append([text_of(cell, workbook.datemode) for cell in cells])
            for top, below, left, _ in sheet.merged_cells:
                _repeat_merged_name(rows, MergedCells(top, below - 1, left))
            is_hidden = bool(sheet.visibility)
            grids.append(Grid(name, rows, "xls", sheet=sheet.name, is_hidden=is_hidden))
        return grids


@contextmanager
def _damage_reported(name: str) -> Iterator[None]:
    """The libraries fail in many ways on a damaged file, and calamine's panic is no Exception."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:
        raise refusal(
            "the workbook is damaged or protected, or this is another kind of file",
            name,
            "remove any password, and save it again as xlsx",
            code="unreadable_file",
        ) from None


def _check_unpacked_size(archive: zipfile.ZipFile, name: str) -> None:
    if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise refusal(
            f"the workbook unpacks to more than the limit of {MOST_UNPACKED_BYTES // 2**20} MiB",
            name,
            "copy the sheets that are needed into a new one",
            code="limit_exceeded",
        )


def _repeat_merged_name(rows: list[list[str]], merged: MergedCells) -> None:
    """A name holds for all the rows that it is merged across. A number must count only once."""
    if merged.top >= len(rows):
        return
    name = cell_at(rows[merged.top], merged.left)
    if isinstance(name, Exact | Unreadable):
        return
    for row in range(merged.top + 1, min(merged.bottom + 1, len(rows))):
        if cell_at(rows[row], merged.left):
            break
        _put(rows, row, merged.left, name)


def _put(rows: list[list[str]], row: int, column: int, cell: str) -> None:
    """Sets a cell, after adding the rows and cells that are missing before it."""
    while len(rows) <= row:
        rows.append([])
    missing_cells = column + 1 - len(rows[row])
    rows[row].extend([""] * missing_cells)
    rows[row][column] = cell
