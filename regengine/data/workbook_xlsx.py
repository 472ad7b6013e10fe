"""Reads the sheets of an xlsx file, one at a time."""

import posixpath
import re
from collections.abc import Callable
from functools import cached_property, lru_cache

from regengine.data.grid import Exact, Unreadable, cell_of
from regengine.data.number_formats import BUILT_IN, number_cell, number_class, time_reader
from regengine.data.sheet_cells import (
    ERROR,
    NO_VALUE,
    NOT_CALCULATED,
    Area,
    SheetCells,
    SheetEntry,
    has_filled_cell,
)
from regengine.data.workbook_xml import Archive, Attributes, local_name, xml_parser
from regengine.files import RESULTS_ARE_STORED

_TRUE = ("1", "true")
_FALSE = ("0", "false")
_DIGITS = "0123456789"
_EXACT_DIGITS = 15
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_DAMAGED = Unreadable("the cell is damaged")

# How a style shows a number: the class of its cell, and for a date or duration what reads it.
_Style = tuple[type[Exact], Callable[[float], str] | None]
_GENERAL: _Style = (Exact, None)


class XlsxBook:
    """The sheets of an xlsx file, and what they share."""

    form = "xlsx"

    def __init__(self, archive: Archive) -> None:
        self.sheets: list[SheetEntry] = []
        self._archive = archive
        self._members: list[str] = []  # of each sheet
        self._worksheets: dict[str, str] = {}  # each member, by the id of its relation
        self._parts = {"sharedStrings": "xl/sharedStrings.xml", "styles": "xl/styles.xml"}
        self._settings: dict[str, Attributes] = {"calcPr": {}, "workbookPr": {}, "fileVersion": {}}
        self._properties: set[str] = set()
        archive.visit("xl/_rels/workbook.xml.rels", self._note_relation)
        archive.visit("xl/workbook.xml", self._note_sheet_or_setting)
        archive.visit("docProps/custom.xml", self._note_property)

    def read(self, index: int, cells: SheetCells) -> None:
        """Puts the filled cells and the merged areas of one sheet into `cells`."""
        sheet = _Sheet(cells, self._strings, self._styles)
        self._archive.parse(
            self._members[index], xml_parser(sheet.start, sheet.end, sheet.texts.append)
        )
        is_own_paper = RESULTS_ARE_STORED in self._properties
        if not is_own_paper and (sheet.asks_for_calculation or self._awaits_calculation()):
            sheet.mark_zeros_of_formulas()

    def is_empty(self, index: int) -> bool:
        """Returns whether a sheet has no filled cell, without loading it."""
        return not has_filled_cell(self, index)

    def _awaits_calculation(self) -> bool:
        """A program that cannot calculate stores 0 for each formula that it has no result for.

        It asks for a calculation on opening, which Excel and LibreOffice do not when they save.
        With manual calculation it cannot ask, but then it lacks the traces that those two leave.
        """
        settings = self._settings["calcPr"]
        if settings.get("fullCalcOnLoad") in _TRUE or settings.get("calcCompleted") in _FALSE:
            return True
        is_from_excel = self._archive.has("xl/calcChain.xml")
        if is_from_excel or self._settings["fileVersion"].get("appName") == "Calc":
            return False
        return (
            settings.get("calcMode") == "manual"
            or settings.get("calcOnSave") in _FALSE
            or settings.get("forceFullCalc") in _TRUE
        )

    def _note_relation(self, tag: str, attributes: Attributes) -> None:
        if tag != "Relationship":
            return
        kind = attributes.get("Type", "").rpartition("/")[2]
        member = posixpath.normpath(posixpath.join("xl", attributes["Target"])).lstrip("/")
        if kind == "worksheet":
            self._worksheets[attributes["Id"]] = member
        elif kind in self._parts:
            self._parts[kind] = member

    def _note_sheet_or_setting(self, tag: str, attributes: Attributes) -> None:
        if tag == "sheet":
            relations = [value for key, value in attributes.items() if key.endswith(":id")]
            if relations[0] in self._worksheets:  # a chart has a sheet, but no cells
                is_hidden = attributes.get("state", "visible") != "visible"
                self.sheets.append(SheetEntry(_unescaped(attributes["name"]), is_hidden))
                self._members.append(self._worksheets[relations[0]])
        elif tag in self._settings:
            self._settings[tag] |= attributes

    def _note_property(self, _: str, attributes: Attributes) -> None:
        self._properties.add(attributes.get("name", ""))

    @cached_property
    def _strings(self) -> list[str]:
        strings = _SharedStrings()
        member = self._parts["sharedStrings"]
        if self._archive.has(member):
            self._archive.parse(
                member, xml_parser(strings.start, strings.end, strings.texts.append)
            )
        return strings.strings

    @cached_property
    def _styles(self) -> dict[str, _Style]:
        """The styles that bear on a number, by the index that a cell gives."""
        formats = _Formats()
        self._archive.visit(self._parts["styles"], formats.start)
        from_1904 = self._settings["workbookPr"].get("date1904") in _TRUE
        by_number = {
            number: (number_class(code), time_reader(code, from_1904))
            for number, code in formats.codes.items()
        }
        return {
            str(index): by_number[number]
            for index, number in enumerate(formats.of_styles)
            if number in by_number
        }


class _Formats:
    """Follows the XML of the styles. Only some of its lists are about the formats of cells."""

    _LISTS = ("numFmts", "cellStyleXfs", "cellXfs", "dxfs")

    def __init__(self) -> None:
        self.codes = dict(BUILT_IN)
        self.of_styles: list[int] = []
        self._list = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in self._LISTS:
            self._list = tag
        elif tag == "numFmt" and self._list == "numFmts":
            self.codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
        elif tag == "xf" and self._list == "cellXfs":
            self.of_styles.append(int(attributes.get("numFmtId", 0)))


class _SharedStrings:
    """Follows the XML of the texts: <si> is one, <t> a part of it, and <rPh> its pronunciation."""

    def __init__(self) -> None:
        self.strings: list[str] = []
        self.texts: list[str] = []  # what the parser has met since the last tag
        self._string = ""
        self._is_pronunciation = False

    def start(self, tag: str, _: Attributes) -> None:
        self.texts.clear()
        if tag.endswith("rPh"):
            self._is_pronunciation = True

    def end(self, tag: str) -> None:
        tag = local_name(tag)
        if tag == "t" and not self._is_pronunciation:
            self._string += "".join(self.texts)
        elif tag == "si":
            self.strings.append(_unescaped(self._string).strip())
            self._string = ""
        elif tag == "rPh":
            self._is_pronunciation = False


class _Sheet:
    """Follows the XML of a worksheet: <c> is a cell, <f> its formula, <v> or <t> its value."""

    def __init__(self, cells: SheetCells, strings: list[str], styles: dict[str, _Style]) -> None:
        self.texts: list[str] = []  # what the parser has met since the last value began
        self.asks_for_calculation = False
        self._cells = cells
        self._strings = strings
        self._styles = styles
        self._zero_formulas: list[Area] = []
        self._is_pronunciation = False
        # The cell that is being read:
        self._row = -1
        self._column = -1
        self._attributes: Attributes = {}
        self._formula: Attributes | None = None
        self._value: str | None = None

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            if "r" in attributes:
                reference = attributes["r"]
                letters = reference.rstrip(_DIGITS)
                self._row = _row_index(reference[len(letters) :])
                self._column = _column_index(letters)
            else:
                self._column += 1
            self._attributes = attributes
            self._formula = self._value = None
        elif tag in ("v", "t"):
            self.texts.clear()
        elif tag == "f":
            self._formula = attributes
        elif tag == "row":
            self._row = _row_index(attributes["r"]) if "r" in attributes else self._row + 1
            self._column = -1
        elif tag == "rPh":
            self._is_pronunciation = True
        elif tag == "mergeCell":
            self._cells.merged.append(_area(attributes["ref"]))
        elif tag == "sheetCalcPr":
            self.asks_for_calculation = attributes.get("fullCalcOnLoad") in _TRUE
        elif ":" in tag:
            self.start(local_name(tag), attributes)

    def end(self, tag: str) -> None:
        if tag == "v":
            self._value = "".join(self.texts)
        elif tag == "c":
            if cell := self._cell():
                self._cells.put(self._row, self._column, cell)
        elif tag == "t":
            if not self._is_pronunciation:
                self._value = (self._value or "") + "".join(self.texts)
        elif tag == "rPh":
            self._is_pronunciation = False
        elif ":" in tag:
            self.end(local_name(tag))

    def mark_zeros_of_formulas(self) -> None:
        """Makes each 0 that stands for a formula's result unreadable."""
        rows = self._cells.rows
        for area in self._zero_formulas:
            self._cells.put(area.top, area.left, NOT_CALCULATED)
            for cells in rows[area.top : area.bottom + 1]:
                for column in range(area.left, min(area.right + 1, len(cells))):
                    if cells[column] == "0":
                        cells[column] = NOT_CALCULATED

    def _cell(self) -> str:
        kind = self._attributes.get("t", "n")
        value = self._value
        if kind == "e":
            return ERROR
        if self._formula is not None:
            is_empty_text = value == "" and kind in ("str", "inlineStr")
            if not value and not is_empty_text:
                return NO_VALUE
            if value and kind in ("n", "str") and not value.strip(" -.0") and "0" in value:
                self._zero_formulas.append(self._area_of_formula(self._formula))
        if not value:
            return ""
        if kind == "n":
            return self._number(value)
        if kind == "s":
            try:
                return self._strings[int(value)]
            except (ValueError, IndexError):
                return _DAMAGED
        if kind == "b":
            return cell_of(value.strip() not in _FALSE)
        if kind == "d":
            return Exact(value.strip().partition("T")[0] or value)
        return _unescaped(value).strip()

    def _number(self, value: str) -> str:
        shown_as, read_time = self._styles.get(self._attributes.get("s", "0"), _GENERAL)
        is_whole = value.isdecimal() and value[0] != "0" and len(value) <= _EXACT_DIGITS
        if is_whole and not read_time:
            return shown_as(value)
        try:
            number = float(value)
        except ValueError:
            return value.strip()
        return read_time(number) if read_time else number_cell(number, shown_as)

    def _area_of_formula(self, formula: Attributes) -> Area:
        """An array formula stands only in the first of the cells that hold its results."""
        bottom, right = self._row, self._column
        if formula.get("t") in ("array", "dataTable") and "ref" in formula:
            _, _, bottom, right = _area(formula["ref"])
        return Area(self._row, self._column, bottom, right)


def _unescaped(text: str) -> str:
    """A control character is stored as, for example, `_x000D_`."""
    if "_x" not in text:
        return text
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)


def _area(reference: str) -> Area:
    first, _, last = reference.partition(":")
    return Area(*_position(first), *_position(last or first))


def _position(reference: str) -> tuple[int, int]:
    """The row and the column of a reference such as 'B7'."""
    letters = reference.rstrip(_DIGITS)
    return _row_index(reference[len(letters) :]), _column_index(letters)


@lru_cache(maxsize=1)
def _row_index(number: str) -> int:
    if int(number) < 1:
        raise ValueError("rows count from 1")
    return int(number) - 1


@lru_cache(maxsize=1024)
def _column_index(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError("a column has one to three letters")
    column = 0
    for letter in letters.upper():
        column = column * 26 + ord(letter) - ord("A") + 1
    return column - 1
