"""Workbooks: a grid for each sheet, whose cells are read only when they are first used."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from regengine.data.grid import MOST_UNPACKED_BYTES, Grid, LazyRows, LoadedSheet
from regengine.data.sheet_cells import Book, Extent, SheetCells
from regengine.data.workbook_ods import OdsBook
from regengine.data.workbook_xlsx import XlsxBook
from regengine.data.workbook_xml import Archive
from regengine.errors import InputError, refusal


def read_zipped(content: bytes, name: str) -> list[Grid]:
    """Returns a grid for each sheet of the named xlsx or ods file."""
    with _damage_reported(name):
        archive = Archive(content)
        _check_unpacked_size(archive, name)
        if archive.has("xl/workbook.xml"):
            return _grids_of(XlsxBook(archive), name)
        if archive.has("content.xml"):
            return _grids_of(OdsBook(archive), name)
    message = "this is an archive or a document, not a table"
    raise refusal(message, name, "save it as CSV or xlsx", code="not_a_table")


def read_xls(content: bytes, name: str) -> list[Grid]:
    """Returns a grid for each sheet of the named xls file."""
    from regengine.data.workbook_xls import XlsBook

    with _damage_reported(name):
        return _grids_of(XlsBook(content), name)


def _grids_of(book: Book, name: str) -> list[Grid]:
    if not book.sheets:
        raise ValueError("a workbook has at least one sheet")
    opened: list[Extent] = []
    grids = []
    for index, sheet in enumerate(book.sheets):
        rows = LazyRows(_ClosedSheet(book, index, name, opened))
        grids.append(Grid(name, rows, book.form, sheet=sheet.name, is_hidden=sheet.is_hidden))
    return grids


@dataclass(slots=True)
class _ClosedSheet:
    book: Book
    index: int
    file: str
    opened: list[Extent]  # shared by the sheets of one file
    found_empty: bool | None = None

    def load(self) -> LoadedSheet:
        cells = SheetCells(self.file, self.book.sheets[self.index].name, self.opened)
        with _damage_reported(self.file):
            self.book.read(self.index, cells)
            return cells.finish()

    def is_empty(self) -> bool:
        if self.found_empty is None:
            try:
                self.found_empty = self.book.is_empty(self.index)
            except Exception:  # damage refuses nothing in a sheet that is not read
                self.found_empty = False
        return self.found_empty


@contextmanager
def _damage_reported(name: str) -> Iterator[None]:
    """A damaged file makes the readers and their libraries fail in many ways."""
    try:
        yield
    except InputError:
        raise
    except Exception:
        raise refusal(
            "the workbook is damaged or protected, or this is another kind of file",
            name,
            "remove any password, and save it again as xlsx",
            code="unreadable_file",
        ) from None


def _check_unpacked_size(archive: Archive, name: str) -> None:
    if archive.unpacked_size() > MOST_UNPACKED_BYTES:
        raise refusal(
            f"the workbook unpacks to more than the limit of {MOST_UNPACKED_BYTES // 2**20} MiB",
            name,
            "copy the sheets that are needed into a new one",
            code="limit_exceeded",
        )
