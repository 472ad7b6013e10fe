"""How a table was read, where its gaps are, and which rule sets it can run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from regengine.data.experience import STANDARD_COLUMNS, Experience, Line
from regengine.data.joining import read_experience, tables_for
from regengine.data.sources import Sheet
from regengine.data.table import Table
from regengine.errors import InputError
from regengine.ledger.case import chosen, columns_of, prepare
from regengine.ledger.run import Run, run_case
from regengine.ledger.settings import options_for_each
from regengine.options.model import RunOptions
from regengine.rulefile.ruleset import RuleSet
from regengine.vocabulary import kinds
from regengine.words import counted, year_spans


@dataclass(frozen=True, slots=True)
class SheetRead:
    """`columns` gives the headers that were taken for each column."""

    source: str
    form: str
    layout: str
    decimal_mark: str
    rows: int
    columns: Mapping[str, Sequence[str]]
    ignored: Sequence[str]
    remarks: Sequence[str]


@dataclass(frozen=True, slots=True)
class LineRead:
    """`missing_years` have no row. `empty_cells` gives the years that lack a column's figure."""

    company: str
    line: str
    kind: str
    first_year: int
    last_year: int
    missing_years: Sequence[int]
    empty_cells: Mapping[str, Sequence[int]]
    years_without_premium: Sequence[int]


@dataclass(frozen=True, slots=True)
class Fitness:
    """Whether a rule set gives any balance for the table, and in which years or why not."""

    rule_set: str
    runs: bool
    detail: str


@dataclass(frozen=True, slots=True)
class Inspection:
    """The result of `inspect`."""

    sheets: Sequence[SheetRead]
    lines: Sequence[LineRead]
    rule_sets: Sequence[Fitness]
    notices: Sequence[str]


def inspect_sheets(
    sheets: Sequence[Sheet], rule_sets: Sequence[RuleSet], options: RunOptions
) -> Inspection:
    columns = list(
        {
            **{c.name: c for rules in rule_sets for c in columns_of(rules)},
            **STANDARD_COLUMNS,
        }.values()
    )
    tables = tables_for(sheets, columns, options)
    experience = read_experience(tables, columns, options)
    lines = [
        _line(name, line, experience.companies[name].span()[1])
        for name in chosen(experience, options)
        for line in experience.companies[name].lines.values()
    ]
    trials = zip(rule_sets, options_for_each(rule_sets, options), strict=True)
    fitness = [attempt(rules, sheets, own)[0] for rules, own in trials]
    return Inspection(
        [_sheet(table, experience) for table in tables], lines, fitness, experience.notices
    )


def attempt(
    rules: RuleSet, sheets: Sequence[Sheet], options: RunOptions
) -> tuple[Fitness, Run | None]:
    try:
        run = run_case(prepare(rules, sheets, options))
    except InputError as error:
        return Fitness(rules.id, False, error.problems[0].message), None
    lines = [
        line
        for name in run._case.companies
        for line in run._case.experience.companies[name].lines.values()
    ]
    is_idle = (
        lines
        and any(map(rules.reserves_for, kinds()))
        and not any(rules.reserves_for(line.kind) for line in lines)
    )
    if not run.balances or is_idle:
        reasons = [each.reason for each in run.not_computed]
        return Fitness(
            rules.id,
            False,
            max(reasons, key=reasons[:500].count, default="covers none of these lines"),
        ), None
    detail = year_spans(each.year for each in run.balances)
    if run.not_computed:
        detail += f", but with {counted(len(run.not_computed), 'gap')} that 'run' explains"
    return Fitness(rules.id, True, detail), run


def _sheet(table: Table, experience: Experience) -> SheetRead:
    mark, why = experience.marks.get(table.source, ("point", ""))
    return SheetRead(
        table.source,
        table.grid.form if table.grid else "",
        table.layout,
        f"{mark} ({why})",
        len(table.rows),
        table.headers,
        table.ignored,
        [f"row {place.row}: {text}" for text, place in (*table.titles, *table.notes)],
    )


def _line(company: str, line: Line, last_of_company: int) -> LineRead:
    years = sorted(line.years)
    last = line.years[years[-1]]
    has_ended = all(name in last and not last[name].value for name in ("earned_premium", "claims"))
    used = sorted(
        {
            "earned_premium",
            "claims",
            *(name for row in line.years.values() for name in row if name in STANDARD_COLUMNS),
        }
    )
    empty = {name: [year for year in years if name not in line.years[year]] for name in used}
    premiums = {
        year: row["earned_premium"].value
        for year, row in line.years.items()
        if "earned_premium" in row
    }
    return LineRead(
        company,
        line.name,
        line.kind,
        years[0],
        years[-1],
        [
            year
            for year in range(years[0], years[-1] if has_ended else last_of_company + 1)
            if year not in line.years
        ],
        {name: lacking for name, lacking in empty.items() if lacking},
        [year for year in years if year in premiums and not float(premiums[year]) > 0],
    )
