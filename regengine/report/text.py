"""Plain text for a terminal. A user's words are never read as markup."""

import shutil
import textwrap
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Self

from regengine.words import printable


class Fixed(float):
    """A figure that is shown to so many places, and stays a number in a workbook."""

    places: int

    def __new__(cls, value: float | Decimal | str, places: int = 1) -> Self:
        figure = super().__new__(cls, value)
        figure.places = places
        return figure

    def __str__(self) -> str:
        return f"{float(self):z,.{self.places}f}"


class Percent(Fixed):
    def __str__(self) -> str:
        return f"{float(self):z.{self.places}%}"


Cell = str | int | Decimal | Fixed | None
RULE: Sequence[Cell] = ()  # as a row, an empty line


def percent_of(part: Decimal | None, whole: Decimal | None) -> Percent | None:
    return Percent(part / whole) if part is not None and whole and whole > 0 else None


def is_figure(cell: Cell) -> bool:
    return isinstance(cell, int | Decimal | Fixed)


def page_width() -> int:
    return max(60, min(shutil.get_terminal_size((100, 24)).columns, 120))


def cell_text(cell: Cell) -> str:
    if isinstance(cell, Decimal):
        return f"{cell:,f}"
    return "" if cell is None else printable(str(cell))


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def two_lines(header: Sequence[str]) -> list[str]:
    """Each name broken at its first space, for a narrower table."""
    return [name.replace(" ", "\n", 1) if " " in name else f"\n{name}" for name in header]


def table(
    header: Sequence[str], rows: Iterable[Sequence[Cell]], right: Sequence[str] = ()
) -> list[str]:
    """Figures other than years, and the columns named in `right`, align right.

    Empty columns are left out. A header may have two lines.
    """
    body = list(rows)
    texts = [[cell_text(cell) for cell in row] for row in body]
    heads = [
        [printable(part) for part in line]
        for line in zip(*(name.split("\n") for name in header), strict=True)
    ]
    kept = [i for i in range(len(header)) if any(row[i] for row in texts if row)]
    widths = {i: max(_width(row[i]) for row in [*heads, *texts] if row) for i in kept}
    to_right = {
        i
        for i in kept
        if header[i] in right
        or (header[i] != "year" and any(is_figure(row[i]) for row in body if row))
    }

    def line(row: Sequence[str]) -> str:
        gaps = {i: " " * (widths[i] - _width(row[i])) for i in kept if row}
        return "  ".join(
            gap + row[i] if i in to_right else row[i] + gap for i, gap in gaps.items()
        ).rstrip()

    return [*map(line, heads), "  ".join("-" * widths[i] for i in kept), *map(line, texts)]


def wrapped(text: str, indent: str = "", hanging: str | None = None) -> list[str]:
    return textwrap.wrap(
        printable(text),
        page_width(),
        initial_indent=indent,
        subsequent_indent=" " * len(indent) if hanging is None else hanging,
        break_long_words=False,
        break_on_hyphens=False,
    )


def section(title: str, items: Iterable[str]) -> list[str]:
    """A heading and its points, or nothing where there are none."""
    lines = [line for item in items for line in wrapped(item, "  - ")]
    return ["", title, *lines] if lines else []
