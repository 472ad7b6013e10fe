"""Recognises a claims triangle, whose figures must never be added up or read as years."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from regengine.data.grid import Grid
from regengine.data.labels import is_a_number
from regengine.data.periods import period_in
from regengine.data.table import Table
from regengine.errors import InputError, Place, refusal

_FEWEST_STEPS = 3
_ROWS_SEARCHED = 200


def triangle_error(place: Place) -> InputError:
    """Returns the error for a triangle that is given as the table."""
    hint = (
        "Give one figure of claims for each financial year: the payments of that year, and the"
        " change in the claims provision. Take it from the accounts."
    )
    message = "this is a claims triangle, which shows each accident year at several dates"
    return refusal(message, place, hint, code="claims_triangle")


def is_a_triangle(grid: Grid) -> bool:
    """Returns whether each year of a sheet has one figure less than the year before it.

    The header must number or date the columns, as that of a table of items does not.
    """
    rows = grid.rows[:_ROWS_SEARCHED]
    has_numbered_columns = False
    steps = 0
    for above, row in pairwise(rows):
        year, earlier = _year_of(row), _year_of(above)
        if year and earlier and year == earlier + 1 and _numbers(row) == _numbers(above) - 1:
            steps += 1
        elif not (year and earlier and year == earlier + 1):
            steps = 0
            has_numbered_columns = (
                sum(any(map(str.isdigit, cell)) for cell in above) >= _FEWEST_STEPS
            )
        if steps >= _FEWEST_STEPS - 1 and has_numbered_columns and _numbers(row) <= 3:
            return True
    return False


def _year_of(row: Sequence[str]) -> int | None:
    """The first period of a row, if no other number stands before it."""
    for cell in row:
        if period := period_in(cell):
            return period.year
        if is_a_number(cell):
            break
    return None


def _numbers(row: Sequence[str]) -> int:
    return sum(map(is_a_number, row))


def is_a_listed_triangle(table: Table) -> bool:
    """Returns whether the rows that share a year are its valuations: each year has one less."""
    if table.has_development:
        return True
    first = table.rows[0]
    whose = (first.text("company"), first.text("line"))
    rows = [row for row in table.rows if (row.text("company"), row.text("line")) == whose]
    counts = [count for _, count in sorted(Counter(row.text("year") for row in rows).items())]
    return counts[-_FEWEST_STEPS:] == list(range(_FEWEST_STEPS, 0, -1))
