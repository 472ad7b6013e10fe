"""The rows of the wide layout: items with figures, between headings and further rows of years."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from regengine.data.grid import Grid, Remark, cell_at
from regengine.data.long import QUOTE_THE_SEPARATOR
from regengine.data.notation import year_in
from regengine.errors import refusal

_WIDEST_ROW_OF_YEARS = 499  # cells

YearsByPosition = dict[int, int]


@dataclass(slots=True)
class Item:
    """One row of figures, such as the claims of one line in each year."""

    index: int  # of its row in the grid
    label: str
    names: dict[str, str]  # by key column, such as company and line
    heading: str  # the last one above it
    years: YearsByPosition


@dataclass(frozen=True, slots=True)
class WideHeader:
    """Where the parts of a wide table stand in its grid.

    If no column has labels, `label_position` is None and every item has the `implied_label`.
    """

    top: int  # the index of the first row of years
    key_positions: Mapping[str, int]
    label_position: int | None
    implied_label: str


def years_in_row(row: Sequence[str]) -> YearsByPosition:
    """Returns the years that stand in a row, by the position of their cells."""
    years = {}
    for position, cell in enumerate(row):
        year = year_in(cell) if cell else None
        if year:
            years[position] = year
    return years


def read_items(grid: Grid, header: WideHeader) -> tuple[list[Item], list[Remark]]:
    """Returns the items under a header, and the rows without figures, such as headings."""
    reader = _ItemReader(grid, header)
    for index in range(header.top, len(grid.rows)):
        reader.read_row(index)
    return reader.items, reader.notes


class _ItemReader:
    """Goes down a grid, and keeps the years, the heading and the names that are in force."""

    def __init__(self, grid: Grid, header: WideHeader) -> None:
        self.grid = grid
        self.header = header
        self.items: list[Item] = []
        self.notes: list[Remark] = []

        top_row = grid.rows[header.top]
        self.header_width = len(top_row)
        self.header_texts = [cell for cell in top_row if cell and not year_in(cell)]
        self.years = years_in_row(top_row)
        self.heading = ""
        self.names_above = dict.fromkeys(header.key_positions, "")

    def read_row(self, index: int) -> None:
        row = self.grid.rows[index]
        years = years_in_row(row) if len(row) <= _WIDEST_ROW_OF_YEARS else {}
        texts = [cell for position, cell in enumerate(row) if cell and position not in self.years]
        if self._is_row_of_years(index, years, texts):
            self._start_block(index, years, texts)
        elif any(cell_at(row, position) for position in self.years):
            self._check_width(index)
            self._add_item(index)
        elif texts:
            self._add_heading(index, texts[0])

    def _is_row_of_years(self, index: int, years: YearsByPosition, texts: list[str]) -> bool:
        """Amounts such as 2010 look like years, so a later row of years needs a further sign."""
        if index == self.header.top:
            return True
        if len(years) < 2:
            return False
        if years == self.years or texts == self.header_texts:
            return True
        follows_empty_row = not any(self.grid.rows[index - 1])
        has_same_positions = years.keys() == self.years.keys()
        is_consecutive = all(abs(left - right) == 1 for left, right in pairwise(years.values()))
        return follows_empty_row and has_same_positions and is_consecutive and len(years) > 2

    def _start_block(self, index: int, years: YearsByPosition, texts: list[str]) -> None:
        if len(set(years.values())) < len(years):
            raise refusal(
                "a year stands twice in this row",
                self.grid.row_place(index),
                "keep one column for each year",
                code="given_twice",
            )
        self.years = years
        if texts:
            self.heading = texts[0]

    def _check_width(self, index: int) -> None:
        row = self.grid.rows[index]
        is_too_wide = self.grid.is_text and any(row[self.header_width :])
        if is_too_wide and any(cell_at(row, position)[:1].isdigit() for position in self.years):
            message = "the row has more cells than the row of years"
            raise refusal(message, self.grid.row_place(index), QUOTE_THE_SEPARATOR, code="bad_row")

    def _add_item(self, index: int) -> None:
        row = self.grid.rows[index]
        label = self.header.implied_label
        if self.header.label_position is not None:
            label = cell_at(row, self.header.label_position)
        names = self._names_in(row)
        self._complete_from_above(names)
        self.items.append(Item(index, label, names, self.heading, self.years))

    def _complete_from_above(self, names: dict[str, str]) -> None:
        """A company or a line may be named only in its first row. A line ends with its company."""
        if "company" in names:
            names["company"] = names["company"] or self.names_above["company"]
            self.names_above["company"] = names["company"]
        if "line" in names:
            previous_company = self.items[-1].names.get("company", "") if self.items else ""
            if not names["line"] and names.get("company", "") == previous_company:
                names["line"] = self.names_above["line"]
            self.names_above["line"] = names["line"]

    def _add_heading(self, index: int, heading: str) -> None:
        self.heading = heading
        for column, name in self._names_in(self.grid.rows[index]).items():
            if name:
                self.names_above[column] = name
        self.notes.append(self.grid.remark(index))

    def _names_in(self, row: Sequence[str]) -> dict[str, str]:
        positions = self.header.key_positions
        return {column: cell_at(row, position) for column, position in positions.items()}
