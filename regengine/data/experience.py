"""The experience table: companies, their lines, and the figures of each year."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from regengine.data.table import Problems, Row, Table
from regengine.data.vocabulary import OTHER, kind_named, kinds
from regengine.errors import RowPlace, closest, suggest
from regengine.formula.numbers import EXACT, BadValueError, Range, parse_value, parse_year
from regengine.formula.units import MONEY, Level, Unit, Value
from regengine.words import listed, quoted

ONLY_LINE = "all"  # the name of the line in a table that has no `line` column


@dataclass(frozen=True, slots=True)
class Column:
    name: str
    unit: Unit
    level: Level
    range: Range = field(default_factory=Range)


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


@dataclass(frozen=True, slots=True)
class Experience:
    """Companies and lines are in the order of their names, whatever the order of the rows."""

    companies: Mapping[str, Company]
    columns: frozenset[str]  # those with at least one entry
    sources: Sequence[str]
    notices: Sequence[str] = ()


def read_experience(
    tables: Sequence[Table], columns: Sequence[Column], scale: Decimal = Decimal(1)
) -> Experience:
    """Joins the tables on company, line and year. Only the given columns are read."""
    reader = _Reader(scale)
    for table in tables:
        table.require("year", "the year of each row, such as 2024")
        reader.read(table, [column for column in columns if column.name in table.columns])
    reader.problems.raise_any()
    reader.settle_kinds()
    present = frozenset(column for table in tables for column in table.columns if table.has(column))
    absent = [column.name for column in columns if column.name not in present]
    unused = present - {column.name for column in columns} - STANDARD_COLUMNS.keys()
    for name in sorted(unused):
        if meant := closest(name, [*absent, *({"company", "line", "kind"} - present)], 0.85):
            reader.notices.append(f"The column {quoted(name)} is not used. Is it '{meant}'?")
    return Experience(
        {
            name: Company(name, dict(sorted(company.lines.items())), company.years)
            for name, company in sorted(reader.companies.items())
        },
        present,
        [table.source for table in tables],
        reader.notices,
    )


class _Reader:
    def __init__(self, scale: Decimal) -> None:
        self.scale = scale
        self.companies: dict[str, Company] = {}
        self.problems = Problems()
        self.notices: list[str] = []

    def read(self, table: Table, columns: list[Column]) -> None:
        has_lines = table.has("line")
        has_companies = table.has("company")
        has_line_figures = any(
            column.level == Level.LINE and table.has(column.name) for column in columns
        )
        unnamed = ONLY_LINE if has_line_figures and not has_lines else ""
        seen: dict[tuple[str, str, int], int] = {}
        for row in table.rows:
            with self.problems.at(row, "year"):
                year = parse_year(row.cells.get("year", ""))
                key = (row.text("company"), row.text("line") or unnamed, year)
                if has_companies and not key[0]:
                    hint = "name the company in every row"
                    self.problems.add("the company is missing", row.place("company"), hint)
                elif key in seen:
                    self.problems.add(
                        f"a second row for {listed(str(part) for part in key if part)}",
                        row.place(),
                        f"the first is row {seen[key]}: keep one, or add them up",
                    )
                else:
                    seen[key] = row.number
                    self.read_row(row, *key, columns)

    def read_row(
        self, row: Row, name: str, line_name: str, year: int, columns: list[Column]
    ) -> None:
        company = self.companies.setdefault(name, Company(name))
        line = company.lines.setdefault(line_name, Line(line_name)) if line_name else None
        (line or company).years.setdefault(year, {})
        if line and row.cells.get("kind"):
            self.read_kind(row, line)
        for column in columns:
            if not (text := row.cells.get(column.name)):
                continue
            owner = company if column.level == Level.COMPANY else line
            if owner is None:
                self.note(
                    f"'{column.name}' is a figure of a line: it is not read from rows that name"
                    " none."
                )
                continue
            if line and owner is company and line.name != ONLY_LINE:
                self.note(
                    f"'{column.name}' stands in a line's row, and is read as the whole company's "
                    "figure, once a year."
                )
            with self.problems.at(row, column.name):
                cell = Cell(self.value(text, column), row.place(column.name))
                first = owner.years.setdefault(year, {}).setdefault(column.name, cell)
                if first.value != cell.value:
                    whose = "the company's" if owner is company else "a line's"
                    hint = f"give {whose} figure once a year"
                    raise BadValueError(f"{quoted(text)} differs from {first.place}", hint)

    def value(self, text: str, column: Column) -> Value:
        value = parse_value(text, column.unit)
        if isinstance(value, Decimal) and column.unit.money_power and self.scale != 1:
            value = EXACT.multiply(value, EXACT.power(self.scale, column.unit.money_power))
        if not column.range.allows(value):
            raise BadValueError(f"{text} is outside its range", f"it must be {column.range}")
        return value

    def read_kind(self, row: Row, line: Line) -> None:
        text = row.cells["kind"]
        kind = kind_named(text)
        if kind is None:
            hint = suggest(text, kinds(), f"choose from {', '.join(kinds())}")
            self.problems.add(f"{quoted(text)} is not a kind of line", row.place("kind"), hint)
        elif line.kind not in ("", kind):
            message = f"the line {quoted(line.name)} is '{kind}' here and '{line.kind}' elsewhere"
            self.problems.add(message, row.place("kind"), "give a line one kind in all its years")
        else:
            line.kind = kind

    def settle_kinds(self) -> None:
        unknown = set()
        for company in self.companies.values():
            for line in company.lines.values():
                line.kind = line.kind or kind_named(line.name) or ""
                if not line.kind:
                    line.kind = OTHER
                    unknown.add(line.name)
        if unknown:
            self.note(
                f"These lines are of no known kind, and count as '{OTHER}': "
                f"{listed(sorted(unknown), 20)}. A 'kind' column says what they are."
            )

    def note(self, notice: str) -> None:
        if notice not in self.notices:
            self.notices.append(notice)
