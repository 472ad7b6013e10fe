"""Scans a workbook's XML for what the library calamine does not tell.

calamine returns error cells and formulas with no stored value as empty cells. It also allocates
a sheet's whole extent, before that could be refused as too large.
"""

import posixpath
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.parsers import expat

from regengine.data.grid import Unreadable, check_extent

NO_VALUE = Unreadable("the cell holds a formula with no stored value")
ERROR = Unreadable("the cell holds an error, such as #DIV/0! or #N/A")

Attributes = dict[str, str]


class MergedCells(NamedTuple):
    """The first and the last row of merged cells, and their first column."""

    top: int
    bottom: int
    left: int


@dataclass(slots=True)
class SheetScan:
    """What the XML of one sheet shows. Rows and columns count from 0."""

    unreadable: dict[tuple[int, int], Unreadable] = field(default_factory=dict)
    merged: list[MergedCells] = field(default_factory=list)
    rows: int = 0
    columns: int = 0

    def extend_to(self, row: int, column: int, source: str) -> None:
        """Widens the extent to include a cell, and refuses the sheet if it gets too large."""
        if row >= self.rows or column >= self.columns:
            self.rows = max(self.rows, row + 1)
            self.columns = max(self.columns, column + 1)
            check_extent(self.rows, self.columns, source)


def scan_xlsx(archive: zipfile.ZipFile, name: str) -> dict[str, SheetScan]:
    """Returns the scan of each worksheet of the named xlsx file, by the sheet's name."""
    workbook = _XlsxWorkbook()
    _parse(archive, "xl/workbook.xml", workbook.start)
    _parse(archive, "xl/_rels/workbook.xml.rels", workbook.start)
    scans = {}
    for sheet_name, relation in workbook.sheets:
        target = workbook.targets.get(relation)
        if not target:  # a chart has a sheet, but no cells
            continue
        sheet = _XlsxSheet(f"{name}, sheet '{sheet_name}'")
        member = posixpath.join("xl", target).lstrip("/")
        _parse(archive, member, sheet.start, sheet.end, sheet.text)
        # Some programs store 0 for each formula, and ask for a calculation when the file is opened.
        if workbook.asks_for_calculation and not sheet.has_results:
            sheet.scan.unreadable.update(dict.fromkeys(sheet.zero_formulas, NO_VALUE))
        scans[sheet_name] = sheet.scan
    return scans


def scan_ods(archive: zipfile.ZipFile, name: str) -> dict[str, SheetScan]:
    """Returns the scan of each sheet of the named ods file, by the sheet's name."""
    content = _OdsContent(name)
    _parse(archive, "content.xml", content.start)
    return content.scans


def _parse(
    archive: zipfile.ZipFile,
    member: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Streams one XML file of the archive through the handlers. Tags come without their prefix."""

    def refuse_document_type(*_: object) -> None:
        raise ValueError("no workbook declares a document type")

    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda tag, attributes: start(tag.rpartition(":")[2], attributes)
    if end:
        parser.EndElementHandler = lambda tag: end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = text
    parser.StartDoctypeDeclHandler = refuse_document_type  # its entities could expand without limit
    with archive.open(member) as file:
        parser.ParseFile(file)


def _position(reference: str) -> tuple[int, int]:
    """The row and the column of a reference such as 'B7'."""
    letters = reference.rstrip("0123456789")
    column = 0
    for letter in letters:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(reference[len(letters) :]) - 1, column - 1


class _XlsxWorkbook:
    """Gathers the sheets of an xlsx file, and the member of the archive that holds each."""

    def __init__(self) -> None:
        self.sheets: list[tuple[str, str]] = []  # the name, and the id of its relation
        self.targets: dict[str, str] = {}  # by the id of a relation
        self.asks_for_calculation = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "sheet":
            relations = [value for key, value in attributes.items() if key.endswith(":id")]
            self.sheets.append((attributes["name"], relations[0]))
        if attributes.get("Type", "").endswith("/worksheet"):
            self.targets[attributes["Id"]] = attributes["Target"]
        if attributes.get("fullCalcOnLoad") in ("1", "true"):
            self.asks_for_calculation = True


class _XlsxSheet:
    """Follows the XML of a worksheet: <c> is a cell, <f> its formula, <v> or <is> its value."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.scan = SheetScan()
        self.zero_formulas: list[tuple[int, int]] = []
        self.has_results = False  # whether any formula has a value other than 0
        # The cell that is being read:
        self.row = -1
        self.column = -1
        self.type = ""
        self.is_formula = False
        self.is_in_value = False
        self.result = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            if "r" in attributes:
                self.row, self.column = _position(attributes["r"])
            else:
                self.column += 1
            self.type = attributes.get("t", "")
            self.is_formula = False
            self.result = ""
        elif tag in ("v", "is"):
            self.is_in_value = True
            self.scan.extend_to(self.row, self.column, self.source)
        elif tag == "f":
            self.is_in_value = False
            self.is_formula = True
            self.scan.extend_to(self.row, self.column, self.source)
        elif tag == "row":
            self.row = int(attributes["r"]) - 1 if "r" in attributes else self.row + 1
            self.column = -1
        elif tag == "mergeCell" and ":" in attributes["ref"]:
            first, last = attributes["ref"].split(":")
            top, left = _position(first)
            bottom, _ = _position(last)
            self.scan.merged.append(MergedCells(top, bottom, left))

    def text(self, text: str) -> None:
        if self.is_in_value and self.is_formula:
            self.result += text

    def end(self, tag: str) -> None:
        self.is_in_value = False
        if tag != "c":
            return
        if self.type == "e":
            self.scan.extend_to(self.row, self.column, self.source)
            self.scan.unreadable[self.row, self.column] = ERROR
        elif self.is_formula:
            if self.result == "0":
                self.zero_formulas.append((self.row, self.column))
            elif self.result:
                self.has_results = True
            elif self.type != "str":  # a formula may well give an empty text
                self.scan.unreadable[self.row, self.column] = NO_VALUE


class _OdsContent:
    """Follows the XML of an ods file, in which one element may stand for many equal cells."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.scans: dict[str, SheetScan] = {}
        self.scan = SheetScan()
        self.row = 0
        self.column = 0
        self.row_count = 0  # how many rows the current element stands for

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "table":
            self.scan = self.scans.setdefault(attributes["table:name"], SheetScan())
            self.row = 0
            self.row_count = 0
        elif tag == "table-row":
            self.row += self.row_count
            self.column = 0
            self.row_count = int(attributes.get("table:number-rows-repeated", 1))
        elif tag in ("table-cell", "covered-table-cell"):
            self._cell(attributes)

    def _cell(self, attributes: Attributes) -> None:
        column_count = int(attributes.get("table:number-columns-repeated", 1))
        has_value = "office:value-type" in attributes
        if has_value or "table:formula" in attributes:
            last_row = self.row + self.row_count - 1
            self.scan.extend_to(last_row, self.column + column_count - 1, self.source)
            if attributes.get("calcext:value-type") == "error":
                self._mark_unreadable(column_count, ERROR)
            elif not has_value:
                self._mark_unreadable(column_count, NO_VALUE)
        rows_spanned = int(attributes.get("table:number-rows-spanned", 1))
        if rows_spanned > 1:
            self.scan.merged.append(MergedCells(self.row, self.row + rows_spanned - 1, self.column))
        self.column += column_count

    def _mark_unreadable(self, column_count: int, cell: Unreadable) -> None:
        for row in range(self.row, self.row + self.row_count):
            for column in range(self.column, self.column + column_count):
                self.scan.unreadable[row, column] = cell
