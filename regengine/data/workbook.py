"""Workbooks: xlsx and ods through calamine, and xls through xlrd."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from regengine.data.blind_spots import NO_VALUE, Survey, survey_ods, survey_xlsx
from regengine.data.grid import MOST_UNPACKED_BYTES, Grid, Unreadable, cell_of
from regengine.errors import InputError, refusal


@contextmanager
def _damage_reported(name: str) -> Iterator[None]:
    """The libraries fail in many ways on a damaged file, and calamine's panic is no Exception."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:
        hint = "remove any password, and save it again as xlsx"
        raise refusal(
            "the workbook is damaged or protected, or this is another kind of file", name, hint
        ) from None


def read_zipped(content: bytes, name: str) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    with _damage_reported(name), zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(each.file_size for each in archive.infolist()) > MOST_UNPACKED_BYTES:
            message = (
                f"the workbook unpacks to more than the limit of {MOST_UNPACKED_BYTES // 2**20} MiB"
            )
            raise refusal(message, name, "copy the sheets that are needed into a new one")
        form = "xlsx" if "xl/workbook.xml" in archive.namelist() else "ods"
        if form == "ods" and "content.xml" not in archive.namelist():
            raise refusal(
                "this is an archive or a document, not a table", name, "save it as CSV or xlsx"
            )
        surveys = (survey_xlsx if form == "xlsx" else survey_ods)(archive, name)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        grids = []
        for sheet in (each for each in book.sheets_metadata if each.name in surveys):
            values = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            rows = _mended(
                [[cell_of(value) for value in row] for row in values], surveys[sheet.name]
            )
            grids.append(
                Grid(
                    name,
                    rows,
                    form,
                    sheet.name,
                    is_hidden=sheet.visible != SheetVisibleEnum.Visible,
                )
            )
        return grids


def read_xls(content: bytes, name: str) -> list[Grid]:
    import xlrd

    def text(cell: xlrd.sheet.Cell) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Unreadable(
                f"the cell holds the error {xlrd.error_text_from_code.get(cell.value, '')}"
            )
        if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
            return NO_VALUE
        if cell.ctype == xlrd.XL_CELL_DATE and 1 <= cell.value < 200_000:
            return cell_of(xlrd.xldate_as_datetime(cell.value, book.datemode))
        return cell_of(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    with _damage_reported(name):
        book = xlrd.open_workbook(
            file_contents=content, logfile=io.StringIO(), ragged_rows=True, formatting_info=True
        )
        grids = []
        for sheet in book.sheets():
            merged = [(top, bottom - 1, left) for top, bottom, left, _ in sheet.merged_cells]
            rows = _mended(
                [list(map(text, row)) for row in sheet.get_rows()], Survey(merged=merged)
            )
            grids.append(Grid(name, rows, "xls", sheet.name, is_hidden=bool(sheet.visibility)))
        return grids


def _mended(rows: list[list[str]], survey: Survey) -> list[list[str]]:
    """Puts back the unreadable cells, and repeats a name down the rows that it is merged across."""

    def put(row: int, column: int, cell: str) -> None:
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = cell

    for (row, column), cell in survey.unreadable.items():
        put(row, column, cell)
    for top, bottom, left in survey.merged:
        name = rows[top][left] if top < len(rows) and left < len(rows[top]) else ""
        for row in range(top + 1, min(bottom + 1, len(rows))) if type(name) is str else ():
            if any(rows[row][left : left + 1]):
                break
            put(row, left, name)
    return rows
