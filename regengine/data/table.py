"""A user's table as named columns of text, with the place of each cell."""

import csv
import io
import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from regengine.errors import InputError, Place, Problem, RowPlace, refusal, suggest
from regengine.files import read_text
from regengine.formula.numbers import BadValueError

MOST_BYTES = 200 * 2**20
MOST_PROBLEMS = 20
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


class Row(NamedTuple):
    source: str
    number: int
    cells: Mapping[str, str]

    def place(self, column: str = "") -> RowPlace:
        return RowPlace(self.source, self.number, column)

    def text(self, column: str) -> str:
        """A name, without the apostrophe that keeps a spreadsheet from running it."""
        text = self.cells.get(column, "")
        return text[1:] if text[:1] == "'" and text[1:].startswith(FORMULA_STARTS) else text


@dataclass(frozen=True, slots=True)
class Table:
    source: str
    columns: Sequence[str]
    rows: Sequence[Row]

    def has(self, column: str) -> bool:
        """Whether the column holds at least one entry."""
        return any(row.cells.get(column) for row in self.rows)

    def require(self, column: str, purpose: str) -> None:
        if column not in self.columns:
            hint = suggest(column, self.columns, f"add it: {purpose}")
            raise refusal(f"there is no column '{column}'", self.source, hint)


Source = str | os.PathLike[str] | Iterable[Mapping[str, object]] | Table


class Problems:
    """Gathers the bad cells of one reading, so that a user can mend them all at once."""

    def __init__(self) -> None:
        self.found: list[Problem] = []

    def add(self, message: str, place: Place, hint: str) -> None:
        if len(self.found) == MOST_PROBLEMS:
            raise InputError(*self.found, Problem(f"stopped after {MOST_PROBLEMS} faults"))
        self.found.append(Problem(message, place, hint))

    @contextmanager
    def at(self, row: Row, column: str) -> Iterator[None]:
        try:
            yield
        except BadValueError as error:
            self.add(str(error), row.place(column), error.hint)

    def raise_any(self) -> None:
        if self.found:
            raise InputError(*self.found)


def read_tables(sources: Source | Sequence[Source]) -> list[Table]:
    """One source, or a list of them. A source is a file's path or rows keyed by column."""
    if isinstance(sources, Table):
        return [sources]
    if isinstance(sources, str | os.PathLike):
        return [_from_csv(Path(sources))]
    items = list(sources) if isinstance(sources, Iterable) else [sources]
    if all(isinstance(item, Mapping) for item in items):
        return [_from_rows([item for item in items if isinstance(item, Mapping)])]
    if items == [sources] or any(isinstance(item, Mapping) for item in items):
        raise refusal("this is not a table", "data", "give a path, or rows as dictionaries")
    return [table for item in items for table in read_tables(item)]  # type: ignore[arg-type]


def _from_rows(records: list[Mapping[str, object]]) -> Table:
    rows = [
        Row("rows", number, {key: "" if v is None else str(v).strip() for key, v in record.items()})
        for number, record in enumerate(records, 1)
    ]
    return _table("rows", list({column: None for row in rows for column in row.cells}), rows)


def _from_csv(path: Path) -> Table:
    source = str(path)
    reader = csv.reader(io.StringIO(read_text(path, MOST_BYTES), newline=""), strict=True)
    header: list[str] = []
    rows = []
    try:
        for number, raw in enumerate(reader, 1):
            cells = [cell.strip() for cell in raw]
            if not any(cells):
                continue
            if not header:
                header = cells
            elif len(cells) < len(header) or any(cells[len(header) :]):
                raise refusal(
                    f"the row has {len(cells)} cells, but the header has {len(header)}",
                    RowPlace(source, number),
                    "separate cells with commas, and write numbers with a decimal point and no"
                    " comma",
                )
            else:
                rows.append(Row(source, number, dict(zip(header, cells, strict=False))))
    except csv.Error as error:
        place = RowPlace(source, reader.line_num)
        raise refusal(f"not a CSV row: {error}", place, "check its quotation marks") from None
    for column, times in Counter(header).items():
        if column and times > 1:
            raise refusal(f"the column '{column}' appears twice", source, "remove or rename one")
    return _table(source, header, rows)


def _table(source: str, columns: list[str], rows: list[Row]) -> Table:
    if not rows:
        raise refusal("there are no rows of figures", source, "give a header and at least one row")
    return Table(source, columns, rows)
