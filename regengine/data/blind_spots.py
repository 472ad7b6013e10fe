"""What calamine does not tell: error cells, formulas with no stored value, and a sheet's extent.

It returns the first two as empty cells, and allocates the whole extent before we could refuse it.
"""

import posixpath
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from regengine.data.grid import Unreadable, check_extent

NO_VALUE = Unreadable("the cell holds a formula with no stored value")
ERROR = Unreadable("the cell holds an error, such as #DIV/0! or #N/A")

Attributes = dict[str, str]


@dataclass(slots=True)
class Survey:
    """Rows and columns count from 0. `merged` holds top, bottom and left."""

    unreadable: dict[tuple[int, int], Unreadable] = field(default_factory=dict)
    merged: list[tuple[int, int, int]] = field(default_factory=list)
    rows: int = 0
    columns: int = 0

    def reach(self, row: int, column: int, source: str) -> None:
        if row >= self.rows or column >= self.columns:
            self.rows, self.columns = max(self.rows, row + 1), max(self.columns, column + 1)
            check_extent(self.rows, self.columns, source)


def _parse(
    archive: zipfile.ZipFile,
    member: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    def refuse(*_: object) -> None:
        raise ValueError("no workbook declares a document type")

    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda tag, attributes: start(tag.rpartition(":")[2], attributes)
    if end:
        parser.EndElementHandler = lambda tag: end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = text
    parser.StartDoctypeDeclHandler = refuse
    with archive.open(member) as file:
        parser.ParseFile(file)


def _position(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    column = 0
    for letter in letters:
        column = column * 26 + ord(letter) - 64
    return int(reference[len(letters) :]) - 1, column - 1


def survey_xlsx(archive: zipfile.ZipFile, name: str) -> dict[str, Survey]:
    elements: list[tuple[str, Attributes]] = []
    for member in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels"):
        _parse(archive, member, lambda tag, attributes: elements.append((tag, attributes)))
    targets = {
        a["Id"]: a["Target"] for tag, a in elements if a.get("Type", "").endswith("/worksheet")
    }
    is_stale = any(a.get("fullCalcOnLoad") in ("1", "true") for _, a in elements)
    surveys = {}
    for attributes in (a for tag, a in elements if tag == "sheet"):
        if target := targets.get(next(v for key, v in attributes.items() if key.endswith(":id"))):
            sheet = _XlsxSheet(f"{name}, sheet '{attributes['name']}'")
            _parse(
                archive,
                posixpath.join("xl", target).lstrip("/"),
                sheet.start,
                sheet.end,
                sheet.text,
            )
            if (
                is_stale and not sheet.has_results
            ):  # written by a program that stores 0 for each formula
                sheet.survey.unreadable.update(dict.fromkeys(sheet.zeros, NO_VALUE))
            surveys[attributes["name"]] = sheet.survey
    return surveys


class _XlsxSheet:
    def __init__(self, source: str) -> None:
        self.source = source
        self.survey = Survey()
        self.row = self.column = -1
        self.type = self.value = ""
        self.in_value = self.is_formula = self.has_results = False
        self.zeros: list[tuple[int, int]] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self.row, self.column = (
                _position(attributes["r"]) if "r" in attributes else (self.row, self.column + 1)
            )
            self.type, self.value, self.is_formula = attributes.get("t", ""), "", False
        elif tag in ("v", "is", "f"):
            self.in_value, self.is_formula = tag != "f", self.is_formula or tag == "f"
            self.survey.reach(self.row, self.column, self.source)
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
        elif tag == "mergeCell" and ":" in attributes["ref"]:
            (top, left), (bottom, _) = map(_position, attributes["ref"].split(":"))
            self.survey.merged.append((top, bottom, left))

    def text(self, text: str) -> None:
        if self.in_value and self.is_formula:
            self.value += text

    def end(self, tag: str) -> None:
        self.in_value = False
        if tag != "c":
            return
        if self.type == "e":
            self.survey.reach(self.row, self.column, self.source)
            self.survey.unreadable[self.row, self.column] = ERROR
        elif self.is_formula and self.value == "0":
            self.zeros.append((self.row, self.column))
        elif self.is_formula and self.value:
            self.has_results = True
        elif self.is_formula and self.type != "str":
            self.survey.unreadable[self.row, self.column] = NO_VALUE


def survey_ods(archive: zipfile.ZipFile, name: str) -> dict[str, Survey]:
    surveys: dict[str, Survey] = {}
    survey, row, column, repeats = Survey(), 0, 0, 0

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal survey, row, column, repeats
        if tag == "table":
            survey, row, repeats = surveys.setdefault(attributes["table:name"], Survey()), 0, 0
        elif tag == "table-row":
            row, column, repeats = (
                row + repeats,
                0,
                int(attributes.get("table:number-rows-repeated", 1)),
            )
        elif re.fullmatch("(covered-)?table-cell", tag):
            width = int(attributes.get("table:number-columns-repeated", 1))
            has_value, is_error = (
                "office:value-type" in attributes,
                attributes.get("calcext:value-type") == "error",
            )
            if has_value or "table:formula" in attributes:
                survey.reach(row + repeats - 1, column + width - 1, name)
                for down in range(repeats) if is_error or not has_value else ():
                    for right in range(width):
                        survey.unreadable[row + down, column + right] = (
                            ERROR if is_error else NO_VALUE
                        )
            if (height := int(attributes.get("table:number-rows-spanned", 1))) > 1:
                survey.merged.append((row, row + height - 1, column))
            column += width

    _parse(archive, "content.xml", start)
    return surveys
