"""What a cell of a table can hold, and how it reads as text."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Self

from regengine.language import ENGLISH, Language
from regengine.words import printable

IN_ENGLISH = Language()

_QUOTED_OR_NUMBER = re.compile(
    r"""('[^']*'|"[^"]*")|(?<![\w.])\d+(?:,\d{3}(?!\d))*(?:\.\d+)?%?|(,)(?= )"""
)


class Fixed(float):
    """A figure that is shown to so many places, and stays a number in a workbook."""

    places: int

    def __new__(cls, value: float | Decimal, places: int = 1) -> Self:
        figure = super().__new__(cls, value)
        figure.places = places
        return figure

    def __str__(self) -> str:
        return f"{float(self):z,.{self.places}f}"


class Percent(Fixed):
    """A ratio that is shown as a percentage."""

    def __str__(self) -> str:
        return f"{float(self):z.{self.places}%}"


class Signed(Decimal):
    """An amount that is shown with its sign, even if that is a plus."""


class Written(str):
    """A figure that is already written out. It is aligned as a number."""

    __slots__ = ()


Cell = str | int | Decimal | Fixed | None


def percent(ratio: float | Decimal | None, places: int = 1) -> Percent | None:
    """Returns a ratio as a percentage, or an empty cell for None."""
    return None if ratio is None else Percent(ratio, places)


def is_figure(cell: Cell) -> bool:
    """Returns whether a cell holds a number."""
    return isinstance(cell, int | Decimal | Fixed | Written)


def cell_text(cell: Cell, language: Language = IN_ENGLISH) -> str:
    """Returns a cell as people read it: an amount with its thousands marked, and None as empty."""
    if isinstance(cell, Signed):
        return language.digits(f"{cell:+,f}")
    if isinstance(cell, Decimal):
        return language.amount(cell)
    if isinstance(cell, Fixed):
        return language.digits(str(cell))
    return "" if cell is None else printable(str(cell))


def formula_text(formula: str, language: Language) -> str:
    """Returns a formula with a language's numbers. Beside decimal commas, a list has semicolons."""
    if language.code == ENGLISH:
        return formula

    def local(found: re.Match[str]) -> str:
        if found[1]:
            return found[0]
        return ";" if found[2] else language.digits(found[0])

    return _QUOTED_OR_NUMBER.sub(local, formula)


def places_needed(values: Iterable[float], most: int) -> int:
    """Returns the fewest decimal places that show each of the values whole, up to `most`."""
    return max(len(f"{value:.{most}f}".rstrip("0").partition(".")[2]) for value in values)
