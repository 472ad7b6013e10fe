"""How the last row of a table is carried on into later years, for a simulation or a forecast."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from decimal import Decimal

from regengine.data.experience import STANDARD_COLUMNS, Cell, Company, Years
from regengine.formula.units import COUNT, LINE_NAME, MONEY, Unit
from regengine.ledger.case import Case
from regengine.rulefile.ruleset import RuleSet
from regengine.simulation.supplied_columns import NOWHERE, KeptDifference
from regengine.words import listed


def carried_on(
    rules: RuleSet,
    company: Company,
    going_on: Collection[str],
    years: range,
    growth: Decimal,
    cost_ratio: Decimal | None = None,
) -> Company:
    """Returns the company with its rows before `years`, and a projected row for each of these.

    Only the lines in `going_on` and the company itself get such rows.
    """
    lines = {}
    for name, line in company.lines.items():
        rows = _rows_before(line.years, years[0])
        if name in going_on:
            rows |= _projected_rows(rules, line.years, years, growth, cost_ratio)
        if rows:
            lines[name] = replace(line, years=rows)
    own_rows = _rows_before(company.years, years[0])
    own_rows |= _projected_rows(rules, company.years, years, growth, cost_ratio)
    return Company(company.name, lines, own_rows)


def columns_in(case: Case, year: int) -> set[str]:
    """Returns the columns that have a figure in any row of that year."""
    columns: set[str] = set()
    for company in case.experience.companies.values():
        for _, row_year, row in company.rows():
            if row_year == year:
                columns.update(row)
    return columns


def default_assumptions(
    extended: Case, last_year: int, differences: Sequence[KeptDifference]
) -> list[str]:
    """Returns sentences on the columns that are carried on in place of a default."""
    texts = []
    moving = dict.fromkeys(each.column for each in differences)
    supplied = columns_in(extended, last_year + 1)
    fixed = []
    for name, entry in extended.rules.inputs.items():
        if entry.default and name in supplied and name not in (*moving, *STANDARD_COLUMNS):
            fixed.append(name)
    if fixed:
        texts.append(
            f"The table's figures of {last_year} are carried on in place of the default for"
            f" {listed(fixed, 20)}."
        )
    for name in moving:
        texts.append(
            f"{name} keeps its difference of {last_year} from its default, times the growth. With"
            " unchanged claims it is the table's figure, and it moves with the claims as its"
            " default does."
        )
    return texts


def start_assumption(case: Case, last_year: int) -> str:
    """Returns the sentence that says where the balances of the table's last year come from."""
    if case.opening:
        source = f"rolled forward from {case.opening.source}"
    else:
        source = "as a run of the table gives them"
    return f"Accounts open with their balances of {last_year}, {source}."


def _rows_before(rows: Years, first_year: int) -> Years:
    return {year: row for year, row in rows.items() if year < first_year}


def _projected_rows(
    rules: RuleSet, rows: Years, years: range, growth: Decimal, cost_ratio: Decimal | None
) -> Years:
    """A row for each year to come, from that of the last year. Amounts and counts grow."""
    last_year = years[0] - 1
    last_row = rows.get(last_year, {})
    carried = {name: cell.value for name, cell in last_row.items() if _is_carried(rules, name)}
    growing = {name for name in carried if _unit_of(rules, name) in (MONEY, COUNT)}
    if cost_ratio is not None and "earned_premium" in carried:
        carried["expenses"] = cost_ratio * Decimal(carried["earned_premium"])
        growing.add("expenses")
        if "gross_expenses" in rules.inputs:
            premium = carried.get("gross_earned_premium", carried["earned_premium"])
            carried["gross_expenses"] = cost_ratio * Decimal(premium)
            growing.add("gross_expenses")
    projected = {}
    for year in years:
        factor = (1 + growth) ** (year - last_year)
        grown = {name: Decimal(carried[name]) * factor for name in growing}
        projected[year] = {name: Cell(value, NOWHERE) for name, value in (carried | grown).items()}
    return projected


def _unit_of(rules: RuleSet, column: str) -> Unit:
    return rules.inputs[column].column.unit if column in rules.inputs else MONEY


def _is_carried(rules: RuleSet, column: str) -> bool:
    """Whether the column's last value is carried on. That of an election or a transfer is not."""
    if _unit_of(rules, column) == LINE_NAME:
        return False
    return column in STANDARD_COLUMNS or column in rules.file.inputs
