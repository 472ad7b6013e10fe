"""Plain text for a terminal. A user's words are never read as markup."""

import shutil
import textwrap
from collections.abc import Iterable, Sequence
from decimal import Decimal

from regengine.words import printable

Cell = str | int | Decimal | None
RULE: Sequence[Cell] = ()  # as a row, an empty line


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


def table(
    header: Sequence[str], rows: Iterable[Sequence[Cell]], right: Iterable[str] = ()
) -> list[str]:
    """Amounts, and the columns named in `right`, align right. Empty columns are left out.

    The last cell of a short row runs on across the rest.
    """
    body = list(rows)
    texts = [[cell_text(cell) for cell in row] for row in body]
    fixed = [row if len(row) == len(header) else row[:-1] for row in texts]
    kept = [i for i in range(len(header)) if any(len(row) > i and row[i] for row in texts)]
    widths = {
        i: max(_width(row[i]) for row in [list(header), *fixed] if len(row) > i) for i in kept
    }
    to_right = {header.index(name) for name in right}
    to_right |= {i for row in body for i, cell in enumerate(row) if isinstance(cell, Decimal)}

    def line(row: Sequence[str]) -> str:
        padded = []
        for i in (i for i in kept if i < len(row)):
            gap = " " * (widths[i] - _width(row[i]))
            runs_on = i == len(row) - 1 < len(header) - 1
            padded.append(gap + row[i] if i in to_right and not runs_on else row[i] + gap)
        return "  ".join(padded).rstrip()

    return [line(header), "  ".join("-" * widths[i] for i in kept), *map(line, texts)]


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
