"""The experience: companies, their lines, and the figures of each year."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from regengine.data.cells import Column
from regengine.errors import RowPlace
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
    )
}


class Cell(NamedTuple):
    value: Value
    place: RowPlace


Years = dict[int, dict[str, Cell]]


@dataclass(slots=True)
class Line:
    name: str
    kind: str = ""
    years: Years = field(default_factory=dict)


@dataclass(slots=True)
class Company:
    name: str
    lines: dict[str, Line] = field(default_factory=dict)
    years: Years = field(default_factory=dict)

    def span(self) -> tuple[int, int]:
        years = {*self.years, *(year for line in self.lines.values() for year in line.years)}
        return min(years), max(years)

    def rows(self) -> Iterator[tuple[str, int, dict[str, Cell]]]:
        """Each line's years, and then the company's own under an empty name."""
        for name, years in [
            *((line.name, line.years) for line in self.lines.values()),
            ("", self.years),
        ]:
            yield from ((name, year, years[year]) for year in sorted(years))


@dataclass(frozen=True, slots=True)
class Experience:
    """Companies and lines are in the order of their names, whatever the order of the rows."""

    companies: Mapping[str, Company]
    columns: frozenset[str]  # those with at least one figure
    sources: Sequence[str]
    ignored: Sequence[str] = ()  # the headers that were not read
    assumptions: Sequence[str] = ()  # how headers and figures were taken, where that is not plain
    notices: Sequence[str] = ()
    marks: Mapping[str, tuple[str, str]] = field(
        default_factory=dict
    )  # each source's decimal mark, and why
