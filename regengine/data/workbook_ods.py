"""Reads the sheets of an ods file, one at a time."""

import re
from bisect import bisect_right

from regengine.data.grid import Exact, InPercent, cell_of
from regengine.data.number_formats import SHORTENED_BY, labelled_class, number_cell
from regengine.data.sheet_cells import (
    ERROR,
    NO_VALUE,
    NOT_CALCULATED,
    Area,
    SheetCells,
    SheetEntry,
    has_filled_cell,
)
from regengine.data.workbook_xml import Archive, Attributes, xml_parser

# In XML a bare < only ever begins a tag, so the sheets are found without parsing their cells.
_TABLE_TAG = re.compile(rb"""</?table:table(?:\s(?:[^<>"']|"[^<"]*"|'[^<']*')*|/)?>""")
_CALCULATING_PROGRAM = re.compile(r"office|gnumeric|calligra", re.IGNORECASE)
_CELLS = ("table:table-cell", "table:covered-table-cell")
_NUMBERS = ("float", "currency", "percentage")
_SPACES = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_MOST_SPACES = 100  # in a row, which the file gives as a count
_DEEPEST_STYLE = 20  # how many styles may inherit from each other


class OdsBook:
    """The sheets of an ods file, which all stand in one XML file."""

    form = "ods"

    def __init__(self, archive: Archive) -> None:
        self.sheets: list[SheetEntry] = []
        self._spans: list[slice] = []  # of each sheet in the content
        with archive.open("content.xml") as file:
            self._content = file.read()
        self._is_calculated = _is_from_a_calculating_program(archive)
        self._styles = _Styles()
        if archive.has("styles.xml"):
            archive.parse("styles.xml", xml_parser(self._styles.start, None, self._styles.text))
        body = self._content.index(b"<office:spreadsheet")
        xml_parser(self._styles.start, None, self._styles.text).Parse(self._content[:body], False)

        depth = start = 0
        attributes: Attributes = {}
        for tag in _TABLE_TAG.finditer(self._content, body):
            if tag[0].startswith(b"</"):
                depth -= 1
            else:
                if depth == 0:
                    start, attributes = tag.start(), _attributes_of(tag[0])
                if not tag[0].endswith(b"/>"):
                    depth += 1
            if depth == 0 and "table:name" in attributes:
                is_hidden = attributes.get("table:style-name") in self._styles.of_hidden_sheets
                self.sheets.append(SheetEntry(attributes["table:name"], is_hidden))
                self._spans.append(slice(start, tag.end()))
        if depth:
            raise ValueError("a sheet has no end")

    def read(self, index: int, cells: SheetCells) -> None:
        """Puts the filled cells and the merged areas of one sheet into `cells`."""
        sheet = _Sheet(cells, self._styles, self._is_calculated)
        content = memoryview(self._content)[self._spans[index]]
        xml_parser(sheet.start, sheet.end, sheet.text).Parse(content, True)

    def is_empty(self, index: int) -> bool:
        """Returns whether a sheet has no filled cell, without loading it."""
        return not has_filled_cell(self, index)


def _attributes_of(tag: bytes) -> Attributes:
    found: Attributes = {}
    xml_parser(lambda _, attributes: found.update(attributes)).Parse(tag, False)
    return found


def _is_from_a_calculating_program(archive: Archive) -> bool:
    texts: list[str] = []
    programs = []

    def end(tag: str) -> None:
        if tag == "meta:generator":
            programs.append("".join(texts))
        texts.clear()

    if archive.has("meta.xml"):
        archive.parse("meta.xml", xml_parser(None, end, texts.append))
    return any(_CALCULATING_PROGRAM.search(program) for program in programs)


class _Styles:
    """Follows the XML of the styles. A cell's style names a data style, which shows its number."""

    def __init__(self) -> None:
        self.of_hidden_sheets: set[str] = set()
        self._classes: dict[str, type[Exact]] = {}  # by data style
        self._refers_to: dict[str, str] = {}  # by data style without digits: the first with some
        self._data_styles: dict[str, str] = {}  # by the style of a cell
        self._parents: dict[str, str] = {}
        self._name = ""  # of the style that is being read
        self._kind = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "style:style" or (tag.startswith("number:") and tag.endswith("-style")):
            self._name, self._kind = attributes.get("style:name", ""), tag
            if attributes.get("style:family") == "table-cell":
                self._data_styles[self._name] = attributes.get("style:data-style-name", "")
                self._parents[self._name] = attributes.get("style:parent-style-name", "")
        elif tag == "number:number" and self._kind == "number:percentage-style":
            self._classes[self._name] = InPercent
        elif tag == "number:number":
            factor = float(attributes.get("number:display-factor", 1))
            labelled = self._classes.get(self._name, Exact)
            self._classes[self._name] = SHORTENED_BY.get(factor, labelled)
        elif tag == "style:map" and self._kind != "style:style":
            self._refers_to.setdefault(self._name, attributes.get("style:apply-style-name", ""))
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self.of_hidden_sheets.add(self._name)

    def text(self, text: str) -> None:
        """Takes a word that a data style writes before or after its number."""
        is_of_numbers = self._kind in ("number:number-style", "number:currency-style")
        is_plain = is_of_numbers and self._classes.get(self._name, Exact) is Exact
        if is_plain and (labelled := labelled_class(text)) is not Exact:
            self._classes[self._name] = labelled

    def number_class(self, style: str) -> type[Exact]:
        """Returns the class of a number in a cell of this style."""
        for _ in range(_DEEPEST_STYLE):
            if data_style := self._data_styles.get(style):
                if data_style not in self._classes:
                    data_style = self._refers_to.get(data_style, "")
                return self._classes.get(data_style, Exact)
            style = self._parents.get(style, "")
            if not style:
                break
        return Exact


class _Sheet:
    """Follows the XML of a sheet, in which one element may stand for many equal rows or cells."""

    def __init__(self, cells: SheetCells, styles: _Styles, is_calculated: bool) -> None:
        self._cells = cells
        self._styles = styles
        self._is_calculated = is_calculated
        self._column_ends = [0]  # of each run of columns with one style
        self._column_styles = [""]
        self._row = 0
        self._row_count = 1
        self._row_style = ""
        self._column = 0
        self._skipped_depth = 0  # within a comment or a drawing, whose text is not the cell's
        # The cell that is being read:
        self._attributes: Attributes = {}
        self._paragraphs: list[str] = []
        self._is_in_paragraph = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if self._skipped_depth or tag == "office:annotation" or tag.startswith("draw:"):
            self._skipped_depth += 1
        elif tag in _CELLS:
            self._attributes = attributes
            self._paragraphs = []
        elif tag == "text:p":
            self._paragraphs.append("")
            self._is_in_paragraph = True
        elif tag == "table:table-row":
            self._row_count = _count(attributes, "table:number-rows-repeated")
            self._row_style = attributes.get("table:default-cell-style-name", "")
            self._column = 0
        elif tag == "table:table-column":
            count = _count(attributes, "table:number-columns-repeated")
            self._column_ends.append(self._column_ends[-1] + count)
            self._column_styles.append(attributes.get("table:default-cell-style-name", ""))
        elif tag in _SPACES:
            self.text(_SPACES[tag] * min(_count(attributes, "text:c"), _MOST_SPACES))

    def text(self, text: str) -> None:
        if self._is_in_paragraph and not self._skipped_depth:
            self._paragraphs[-1] += text

    def end(self, tag: str) -> None:
        if self._skipped_depth:
            self._skipped_depth -= 1
        elif tag == "text:p":
            self._is_in_paragraph = False
        elif tag in _CELLS:
            self._end_cell()
        elif tag == "table:table-row":
            self._row += self._row_count

    def _end_cell(self) -> None:
        attributes, top, left = self._attributes, self._row, self._column
        self._column += _count(attributes, "table:number-columns-repeated")
        cell = self._cell(left)
        if not cell:
            return
        bottom = top + self._row_count - 1
        if bottom > top or self._column > left + 1:
            self._cells.extend_to(bottom, self._column - 1)  # refuses before any is made
        for column in range(left, self._column):
            if column > left and isinstance(cell, Exact):
                cell = self._cell(column)  # each column may have its own format
            for row in range(top, bottom + 1):
                self._cells.put(row, column, cell)
        rows = _count(attributes, "table:number-rows-spanned")
        columns = _count(attributes, "table:number-columns-spanned")
        if rows > 1 or columns > 1:
            self._cells.merged.append(Area(top, left, top + rows - 1, left + columns - 1))

    def _cell(self, column: int) -> str:
        attributes = self._attributes
        kind = attributes.get("office:value-type")
        is_formula = "table:formula" in attributes
        if attributes.get("calcext:value-type") == "error":
            return ERROR
        if "office:value" in attributes and kind in (*_NUMBERS, None):
            return self._number(column, is_formula)
        if "office:date-value" in attributes:
            return Exact(attributes["office:date-value"].partition("T")[0])
        if "office:boolean-value" in attributes:
            return cell_of(attributes["office:boolean-value"].lower() == "true")
        if "office:time-value" in attributes:
            return attributes["office:time-value"]
        text = attributes.get("office:string-value")
        # A formula that gives empty text has an empty paragraph. One with no result has none.
        if is_formula and text is None and (not self._paragraphs or kind in _NUMBERS):
            return NO_VALUE
        return (text or "\n".join(self._paragraphs)).strip()

    def _number(self, column: int, is_formula: bool) -> str:
        attributes = self._attributes
        value = attributes["office:value"]
        try:
            number = float(value)
        except ValueError:
            return NO_VALUE if is_formula else value.strip()
        is_calculated = self._is_calculated or "calcext:value-type" in attributes
        if is_formula and number == 0 and not is_calculated:
            return NOT_CALCULATED
        if attributes.get("office:value-type") == "percentage":
            return number_cell(number, InPercent)
        style = attributes.get("table:style-name") or self._row_style
        if not style and column < self._column_ends[-1]:
            style = self._column_styles[bisect_right(self._column_ends, column)]
        return number_cell(number, self._styles.number_class(style))


def _count(attributes: Attributes, name: str) -> int:
    return max(1, int(attributes[name])) if name in attributes else 1
