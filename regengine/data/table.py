"""A user's table as named columns of text, with the place of each cell."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from regengine.data.grid import Exact, Grid
from regengine.errors import InputError, Place, Problem, RowPlace

MOST_PROBLEMS = 20
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


class Row(NamedTuple):
    """`places` holds each cell's place. One whose row is 0 lies in this row."""

    source: str
    number: int
    cells: Mapping[str, str]
    places: Mapping[str, RowPlace]

    def place(self, key: str = "") -> RowPlace:
        known = self.places.get(key)
        if known is None:
            return RowPlace(self.source, self.number, key)
        return (
            known if known.row else RowPlace(self.source, self.number, known.column, known.letter)
        )

    def text(self, key: str) -> str:
        """A name, without the apostrophe that keeps a spreadsheet from running it."""
        text = self.cells.get(key, "")
        if not (text.isascii() and text.isprintable()):
            text = re.sub(r"\s", " ", unicodedata.normalize("NFC", text))
        return text[1:] if text[:1] == "'" and text[1:].startswith(FORMULA_STARTS) else text


@dataclass(slots=True)
class Table:
    """`headers` gives each column's headers as written. A column with several is their sum.

    The rest says how the table was found. A table without a `grid` is one that the engine made.
    """

    source: str
    headers: dict[str, list[str]]
    rows: Sequence[Row]
    grid: Grid | None = None
    layout: str = ""
    titles: list[tuple[str, RowPlace]] = field(default_factory=list)
    notes: list[tuple[str, RowPlace]] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def keys(self, column: str) -> list[str]:
        return [part_key(column, index) for index in range(len(self.headers.get(column, ())))]

    def has(self, column: str) -> bool:
        """Whether the column holds at least one entry."""
        return column in self.headers and any(row.cells.get(column) for row in self.rows)


def part_key(column: str, index: int) -> str:
    return f"{column}+{index}" if index else column


def made_table(source: str, records: Iterable[Mapping[str, str]], first_row: int = 1) -> Table:
    """From the engine's own rows, whose numbers are written as in a rule file."""
    rows = [
        Row(source, number, {key: Exact(cell) for key, cell in record.items()}, {})
        for number, record in enumerate(records, first_row)
    ]
    return Table(source, {key: [key] for row in rows for key in row.cells}, rows)


class Problems:
    """Gathers the bad cells of one reading, so that a user can mend them all at once."""

    def __init__(self) -> None:
        self.found: list[Problem] = []

    def add(self, message: str, place: Place, hint: str) -> None:
        problem = Problem(message, place, hint)
        if problem not in self.found:
            if len(self.found) == MOST_PROBLEMS:
                raise InputError(*self.found, Problem(f"stopped after {MOST_PROBLEMS} faults"))
            self.found.append(problem)

    def raise_any(self) -> None:
        if self.found:
            raise InputError(*self.found)
