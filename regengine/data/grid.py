"""One sheet as it was saved: rows of cells, before any of them has a meaning."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from numbers import Real

from regengine.errors import InputError, refusal

MOST_BYTES = 100 * 2**20
MOST_UNPACKED_BYTES = 500 * 2**20
MOST_ROWS = 1_000_000
MOST_CELLS = 25_000_000


class Exact(str):
    """A cell that was stored as a number or a date, so that no habit of writing applies to it."""


class Unreadable(str):
    """A cell with no value to read. Its text says why."""


@dataclass(frozen=True, slots=True)
class Grid:
    file: str
    rows: Sequence[Sequence[str]]
    form: str  # how it was saved, in words
    sheet: str = ""
    first_row: int = 1
    is_text: bool = False
    is_hidden: bool = False
    notice: str = ""
    sha256: str = ""  # of its file

    @property
    def source(self) -> str:
        return f"{self.file}, sheet '{self.sheet}'" if self.sheet else self.file


def cell_of(value: object) -> str:
    if isinstance(value, str):
        return value.strip()
    if value is None:
        return ""
    if isinstance(value, bool):
        return Exact("yes" if value else "no")
    if isinstance(value, date):
        return Exact(value.isoformat()[:10])
    if isinstance(value, int) or (isinstance(value, Decimal) and value.is_finite()):
        return Exact(Decimal(value))
    if not isinstance(value, Real | Decimal):
        return str(value).strip()
    if not math.isfinite(number := float(value)):
        return Unreadable(f"{number} is not a number")
    is_whole = number.is_integer() and abs(number) < 1e20
    return Exact(
        int(number) if is_whole else f"{number:.15g}"
    )  # the digits that a spreadsheet keeps


def too_large(what: str, most: int, source: str) -> InputError:
    return refusal(
        f"more {what} than the limit of {most:,}",
        source,
        "split the table, or remove what is not needed",
    )


def check_extent(rows: int, columns: int, source: str) -> None:
    if rows > MOST_ROWS:
        raise too_large("rows", MOST_ROWS, source)
    if rows * columns > MOST_CELLS:
        raise too_large("cells, the empty ones between them included,", MOST_CELLS, source)
