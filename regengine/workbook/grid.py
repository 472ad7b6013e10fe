"""A sheet as cells with their looks, which knows nothing of a file's format."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from regengine.formula.units import COUNT, RATIO, YEAR, YES_NO, Unit
from regengine.language import Language

Look = Literal[
    "title",
    "heading",
    "header",
    "indented header",
    "column header",
    "text",
    "strong text",
    "indented text",
    "small text",
    "note",
    "urgent note",
    "status",
    "figure",
    "strong figure",
    "total",
    "input",
    "fixed",
    "engine",
    "signature",
]

_LOCALES = {"en": "", "de": "[$-407]", "fr": "[$-40C]"}
_NOT_IN_A_NAME = re.compile(r"[\[\]:*?/\\'\"!\x00-\x1f]")
_LONGEST_NAME = 31
# How many letters take the room of one digit.
_NARROWNESS = {"small text": 1.25, "column header": 1.2, "title": 0.8, "text": 1.15, "note": 1.15}


class Cell(NamedTuple):
    """A text or a number. With a `formula`, it is the stored result. It may span columns."""

    row: int
    column: int
    value: str | float | None
    look: Look
    number_format: str = ""
    formula: str = ""
    last_column: int = 0
    link: str = ""  # the sheet that a click opens


@dataclass(slots=True)
class Sheet:
    """Rows and columns count from 0. Widths are in characters, and heights in lines."""

    name: str
    widths: list[float]
    cells: list[Cell] = field(default_factory=list)
    heights: dict[int, float] = field(default_factory=dict)
    frozen: tuple[int, int] = (1, 0)  # the rows and the columns that stay in view
    blocks: list[int] = field(default_factory=list)  # the rows before which a page may well end
    new_pages: set[int] = field(default_factory=set)  # those before which one must
    is_upright: bool = False
    is_hidden: bool = False

    def text(self, row: int, column: int, text: str, look: Look, last_column: int = 0) -> None:
        """Adds a text, and makes its row high enough for it."""
        self.cells.append(Cell(row, column, text, look, last_column=last_column))
        room = sum(self.widths[column : max(column, last_column) + 1])
        room *= _NARROWNESS.get(look, 1)
        if len(text) > room or look == "title":
            lines = _lines_of(text, int(room)) * {"small text": 0.92, "title": 1.3}.get(look, 1)
            self.heights[row] = max(lines, self.heights.get(row, 1))


@lru_cache(maxsize=4096)  # most texts come again in every year
def _lines_of(text: str, room: int) -> int:
    lines, used = 1, -1
    for word in text.split():
        used += 1 + len(word)
        if used > room:
            lines += 1 + (len(word) - 1) // room
            used = len(word) % room
    return lines


class NumberFormats:
    """The formats of figures. A spreadsheet program may still use its own separators."""

    def __init__(self, language: Language) -> None:
        self._locale = _LOCALES[language.code]
        self.yes_no = f'"{language.say("yes")}";;"{language.say("no")}"'
        self.check = f'[Red]"{language.say("differs")}";;"ok"'
        self.count = "0"
        self.change = f"{self._locale}+#,##0.00;-#,##0.00;0.00"

    def of(self, unit: Unit | None) -> str:
        """Returns the format for figures of a unit, or for any number."""
        if unit == YES_NO:
            return self.yes_no
        if unit in (COUNT, YEAR):
            return "General" if unit == COUNT else "0"
        if unit == RATIO:
            return f"{self._locale}0.0000%"
        if unit and unit.money_power:
            return self._locale + ("#,##0.00" if unit.money_power == 1 else "0.000000E+00")
        return f"{self._locale}#,##0.00####"


def width_for(amounts: Iterable[object], least: int) -> int:
    """Returns the width of a column that shows each of these amounts with its cents."""
    largest = max((abs(each) for each in amounts if isinstance(each, Decimal)), default=0)
    return max(least, len(f"{largest:,.2f}") + 2)


class SheetNames:
    """Makes names that every spreadsheet program accepts, and that all differ."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = {name.casefold() for name in (*taken, "History")}  # Excel keeps that one

    def new(self, wanted: str) -> str:
        """Returns a name as near to the wanted one as can be."""
        base = " ".join(_NOT_IN_A_NAME.sub(" ", wanted).split()) or "_"
        name, number = _cut(base, _LONGEST_NAME), 1
        while name.casefold() in self._taken:
            number += 1
            name = f"{_cut(base, _LONGEST_NAME - len(str(number)) - 1)} {number}"
        self._taken.add(name.casefold())
        return name


def _cut(name: str, length: int) -> str:
    """A spreadsheet counts a name's length in units of UTF-16."""
    return name.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore").strip()
