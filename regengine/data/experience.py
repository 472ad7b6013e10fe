"""The experience: companies, their lines, and the figures of each year."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from regengine.data.cells import Column
from regengine.data.decimal_mark import DecimalMark
from regengine.errors import Notice, RowPlace
from regengine.formula.units import MONEY, Level, Value

ONLY_LINE = "all"  # the name of the line in a table that has no `line` column

STANDARD_COLUMNS = {
    name: Column(name, MONEY, Level.LINE)
    for name in (
        "earned_premium",
        "claims",
        "expenses",
        "commissions",
        "written_premium",
        "gross_earned_premium",
        "gross_expenses",
    )
}


class Cell(NamedTuple):
    """A value as it was read, and where it stands in the user's table."""

    value: Value
    place: RowPlace


Years = dict[int, dict[str, Cell]]  # by year, and then by column


@dataclass(slots=True)
class Line:
    """A line of business and its figures. A rule file's own kind is given by its full name."""

    name: str
    kind: str = ""
    years: Years = field(default_factory=dict)
    has_known_kind: bool = True  # if not, it counts as 'other'


@dataclass(slots=True)
class Company:
    """A company and its lines. `years` has the figures that belong to the company as a whole."""

    name: str
    lines: dict[str, Line] = field(default_factory=dict)
    years: Years = field(default_factory=dict)

    def span(self) -> tuple[int, int]:
        """Returns the first and the last year in which the company or any line has a row."""
        years = set(self.years)
        for line in self.lines.values():
            years.update(line.years)
        return min(years), max(years)

    def rows(self) -> Iterator[tuple[str, int, dict[str, Cell]]]:
        """Yields the line's name, the year and the cells of each row, by line and then by year.

        The company's own rows come last, under an empty name.
        """
        for line in self.lines.values():
            for year in sorted(line.years):
                yield line.name, year, line.years[year]
        for year in sorted(self.years):
            yield "", year, self.years[year]


@dataclass(frozen=True, slots=True)
class Experience:
    """The figures of all companies, and how they were read.

    Companies and lines are in the order of their names, whatever the order of the rows.
    """

    companies: Mapping[str, Company]
    columns: frozenset[str]  # those with at least one figure
    sources: Sequence[str]
    ignored: Sequence[str] = ()  # the headers that were not read
    assumptions: Sequence[str] = ()  # how headers and figures were taken, where that is not plain
    notices: Sequence[Notice] = ()
    marks: Mapping[str, DecimalMark] = field(default_factory=dict)  # by source
