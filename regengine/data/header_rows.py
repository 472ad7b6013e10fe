"""Which rows of a sheet make up a header, and which texts stand above each column."""

from collections.abc import Sequence
from itertools import pairwise

from regengine.data.grid import cell_at
from regengine.data.header_words import HeaderWords
from regengine.data.headers import spelling_of
from regengine.data.labels import basis_named, is_a_figure, is_a_number, is_a_unit
from regengine.data.periods import period_in, qualifies_a_year

HEADER_WITHIN = 200  # rows from the top

_WIDEST_HEADER = 2000  # cells
_MOST_FURTHER_ROWS = 3  # above the main one, and again below it

Rows = Sequence[Sequence[str]]


def periods_in_row(row: Sequence[str]) -> dict[int, int]:
    """Returns the year of each period that stands in a row, by its position."""
    if len(row) > _WIDEST_HEADER:
        return {}
    periods = {position: period_in(cell) for position, cell in enumerate(row) if cell}
    return {position: period.year for position, period in periods.items() if period}


def are_in_step(years: Sequence[int]) -> bool:
    """Returns whether years follow one another, as amounts that look like years hardly do."""
    return len(years) > 1 and all(abs(left - right) <= 1 for left, right in pairwise(years))


def header_rows(rows: Rows, index: int, first_free: int, words: HeaderWords) -> range | None:
    """Returns the rows of the header whose main row has this index, or None if it is none.

    A header may have rows of lines, years or marks above it, and one of units or lines below.
    """
    row = rows[index]
    if len(row) > _WIDEST_HEADER or not any(row) or not _is_a_main_row(rows, index, words):
        return None
    named = list(periods_in_row(row)) or [at for at, cell in enumerate(row) if words.names_in(cell)]
    first = min(named, default=len(row))  # where the figures begin
    top = bottom = index
    highest = max(first_free, index - _MOST_FURTHER_ROWS)
    while top > highest and _belongs_above(rows[top - 1], rows[top : bottom + 1], first, words):
        top -= 1
    lowest = min(len(rows) - 1, index + _MOST_FURTHER_ROWS)
    while bottom < lowest and _belongs_below(rows[bottom + 1], first, words):
        bottom += 1
    return range(top, bottom + 1)


def _is_a_main_row(rows: Rows, index: int, words: HeaderWords) -> bool:
    row = rows[index]
    periods = periods_in_row(row)
    if periods and _is_a_row_of_periods(row, periods, words):
        below = rows[index + 1] if index + 1 < len(rows) else []
        stands_above_items = words.count_items(below) > 1 and not any(map(is_a_figure, below))
        return not stands_above_items
    if len(periods) > 1:
        return False
    matcher = words.matcher
    cells = [cell for cell in row if cell and not cell[0].isdigit()]
    named = {matcher.role(cell) or matcher.meaning(cell) for cell in cells} - {None}
    if any(map(is_a_figure, row)):
        return "year" in named and len(named) > 1
    if named or "header" in matcher.options.layout.values():
        return True
    return sum(map(words.names_figures, cells)) > 1


def _is_a_row_of_periods(row: Sequence[str], periods: dict[int, int], words: HeaderWords) -> bool:
    """An item with amounts such as 2010 is none."""
    has_figures = any(map(is_a_figure, row))
    if len(periods) == 1:
        return not has_figures and words.count_items(row) < 2
    if not (has_figures or words.count_items(row)):
        return True
    return are_in_step(list(periods.values())) or not any(is_a_number(row[at]) for at in periods)


def _belongs_above(above: Sequence[str], header: Rows, first: int, words: HeaderWords) -> bool:
    """It does if it holds marks, or if the header cannot tell its columns apart without it."""
    cells = [cell for cell in above[first:] if cell]
    if not cells or any(map(is_a_figure, above)):
        return False
    if all(qualifies_a_year(cell) or basis_named(cell) for cell in cells):
        return True
    named = [each for each in texts_above(header, words)[first:] if any(map(words.names_in, each))]
    spellings = [tuple(map(spelling_of, each)) for each in named]
    return len(cells) > 1 and len(set(spellings)) < len(spellings)


def _belongs_below(below: Sequence[str], first: int, words: HeaderWords) -> bool:
    cells = [cell for cell in below[first:] if cell]
    if not cells or any(map(is_a_number, below)) or words.count_items(below[:first]):
        return False
    if all(is_a_unit(cell) or qualifies_a_year(cell) or basis_named(cell) for cell in cells):
        return True
    return len(cells) > len(set(cells)) > 1 and any(map(words.names_figures, cells))


def texts_above(header: Rows, words: HeaderWords) -> list[list[str]]:
    """Returns the texts above each column. One that spans several is written above the first."""
    role = words.matcher.role
    columns: list[list[str]] = [[] for _ in range(max(map(len, header)))]
    for number, row in enumerate(header):
        lower = [
            each for each in header[number + 1 :] if not all(map(is_a_unit, filter(None, each)))
        ]
        spanning = ""
        for position, texts in enumerate(columns):
            cell = cell_at(row, position)
            under_it = [cell_at(each, position) for each in lower]
            if not any(text and not role(text) for text in under_it):
                spanning = ""
            elif cell:
                spanning = "" if role(cell) else cell
            text = cell or spanning
            if text and text not in texts:
                texts.append(text)
    return columns
