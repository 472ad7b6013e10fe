"""The job `inspect`: how a table was read, where its gaps are, and which rule sets it can run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from regengine.data.cells import Column
from regengine.data.experience import STANDARD_COLUMNS, Experience, Line
from regengine.data.joining import read_experience, tables_for
from regengine.data.sources import Sheet
from regengine.data.table import Table
from regengine.errors import Notice
from regengine.inspection.fitness import Fitness, attempt
from regengine.ledger.case import chosen_companies, columns_of
from regengine.ledger.settings import options_for_each
from regengine.messages import Message
from regengine.options.model import RunOptions
from regengine.rulefile.ruleset import RuleSet

_PREMIUM_AND_CLAIMS = ("earned_premium", "claims")


@dataclass(frozen=True, slots=True)
class NotRead:
    """Rows, or columns, that hold numbers and are not read. Both count from 1.

    For columns, `rows` has the first and the last row of their block.
    """

    label: str
    reason: str
    rows: Sequence[int]
    columns: Sequence[int]
    looks_like_data: bool


@dataclass(frozen=True, slots=True)
class SheetRead:
    """How one sheet was read. `columns` gives the headers that were taken for each column."""

    source: str
    form: str
    layout: str
    decimal_mark: str
    rows: int
    columns: Mapping[str, Sequence[str]]
    ignored: Sequence[str]
    remarks: Sequence[str]
    not_read: Sequence[NotRead] = ()


@dataclass(frozen=True, slots=True)
class LineRead:
    """One line of business, with its gaps.

    `missing_years` have no row. `empty_cells` gives the years that lack a column's figure.
    """

    company: str
    line: str
    kind: str
    first_year: int
    last_year: int
    missing_years: Sequence[int]
    empty_cells: Mapping[str, Sequence[int]]
    years_without_premium: Sequence[int]


@dataclass(frozen=True, slots=True)
class Inspection:
    """The result of `inspect`."""

    sheets: Sequence[SheetRead]
    lines: Sequence[LineRead]
    rule_sets: Sequence[Fitness]
    notices: Sequence[Notice]


def inspect_sheets(
    sheets: Sequence[Sheet], rule_sets: Sequence[RuleSet], options: RunOptions
) -> Inspection:
    """Reads the sheets for all of these rule sets, tries each, and returns what was found."""
    columns = all_columns(rule_sets)
    tables = tables_for(sheets, columns, options)
    experience = read_experience(tables, columns, options)
    lines = []
    for name in chosen_companies(experience, options):
        company = experience.companies[name]
        _, last_year = company.span()
        lines += [_line_read(name, line, last_year) for line in company.lines.values()]
    fitnesses = []
    for rules, own_options in zip(rule_sets, options_for_each(rule_sets, options), strict=True):
        fitness, _ = attempt(rules, sheets, own_options)
        fitnesses.append(fitness)
    return Inspection(
        sheets=[sheet_read(table, experience) for table in tables],
        lines=lines,
        rule_sets=fitnesses,
        notices=experience.notices,
    )


def all_columns(rule_sets: Sequence[RuleSet]) -> list[Column]:
    """Returns the standard columns, and each that one of the rule sets reads."""
    columns = {}
    for rules in rule_sets:
        for column in columns_of(rules):
            columns[column.name] = column
    columns.update(STANDARD_COLUMNS)
    return list(columns.values())


def sheet_read(table: Table, experience: Experience) -> SheetRead:
    """Returns how a table was read, and which of its sheet's numbers were not."""
    mark, reason = experience.marks.get(table.source, ("point", ""))
    return SheetRead(
        source=table.source,
        form=table.grid.form if table.grid else "",
        layout=table.layout,
        decimal_mark=Message(f"{mark} (", reason, ")"),
        rows=len(table.rows),
        columns=table.headers,
        ignored=table.ignored,
        remarks=[f"row {place.row}: {text}" for text, place in (*table.titles, *table.notes)],
        not_read=_not_read(table),
    )


def _not_read(table: Table) -> list[NotRead]:
    """The rows with one label and reason stand together, and so do such columns of one block."""
    groups: dict[tuple[str, str, int, int, bool], set[int]] = {}
    for each in table.left_out:
        key = (each.label, each.reason, each.first_row, each.last_row, each.looks_like_data)
        groups.setdefault(key, set()).add(each.column or each.row or 0)
    found = []
    for (label, reason, first_row, last_row, is_doubtful), numbers in groups.items():
        if last_row:
            found.append(
                NotRead(label, reason, [first_row, last_row], sorted(numbers), is_doubtful)
            )
        else:
            found.append(NotRead(label, reason, sorted(numbers), [], is_doubtful))
    return found


def _line_read(company: str, line: Line, last_year_of_company: int) -> LineRead:
    first_year = min(line.years)
    last_year = max(line.years)
    expected_until = last_year if _has_ended(line) else last_year_of_company
    expected_years = range(first_year, expected_until + 1)
    return LineRead(
        company=company,
        line=line.name,
        kind=line.kind,
        first_year=first_year,
        last_year=last_year,
        missing_years=[year for year in expected_years if year not in line.years],
        empty_cells=_empty_cells(line),
        years_without_premium=_years_without_premium(line),
    )


def _has_ended(line: Line) -> bool:
    """A line ends with a row of no premium and no claims."""
    last_row = line.years[max(line.years)]
    return all(name in last_row and not last_row[name].value for name in _PREMIUM_AND_CLAIMS)


def _empty_cells(line: Line) -> dict[str, list[int]]:
    """Returns the years that lack premium, claims, or a standard column that other years have."""
    columns = set(_PREMIUM_AND_CLAIMS)
    for row in line.years.values():
        columns |= row.keys() & STANDARD_COLUMNS.keys()
    empty = {}
    for column in sorted(columns):
        years = [year for year in sorted(line.years) if column not in line.years[year]]
        if years:
            empty[column] = years
    return empty


def _years_without_premium(line: Line) -> list[int]:
    years = []
    for year in sorted(line.years):
        premium = line.years[year].get("earned_premium")
        if premium is not None and Decimal(premium.value) <= 0:
            years.append(year)
    return years
