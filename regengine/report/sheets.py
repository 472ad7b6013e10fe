"""The full tables that a workbook of balances has."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from regengine.export import column_names
from regengine.formula.units import RATIO, YEAR, Unit
from regengine.ledger.records import Balance, BalanceRange, Breach, NotComputed, Posting
from regengine.ledger.run import Run
from regengine.ledger.workings import Workings
from regengine.render.cells import Cell, Percent
from regengine.render.document import Row, Table
from regengine.rulefile.ruleset import OTHERWISE
from regengine.words import year_spans


def records_table(records: Sequence[object], record_class: type) -> Table:
    """Returns a table with a row for each record, and a column for each of its fields."""
    names = column_names(record_class)
    rows = [[_cell(getattr(record, name)) for name in names] for record in records]
    return Table([name.replace("_", " ") for name in names], rows)


def gaps_table(gaps: Sequence[NotComputed]) -> Table:
    """Returns the years that have no figures, with the reason for each."""
    rows = [
        [gap.company, gap.segment, year_spans(gap.years), gap.reason, gap.detail] for gap in gaps
    ]
    return Table(["company", "segment", "years", "reason", "detail"], rows)


def ledger_sheets(workings: Workings, findings: Table) -> dict[str, Table]:
    """Returns the balances, the journal, any layers, the findings, parameters and inputs."""
    sheets = {
        "Roll-forward": records_table(workings.balances, Balance),
        "Journal": records_table(workings.journal, Posting),
    }
    if any(account.is_layered for account in workings.rules.accounts.values()):
        sheets["Layers"] = _layers(workings)
    sheets["Findings"] = findings
    sheets["Parameters"] = _parameters(workings)
    sheets["Inputs"] = _inputs([workings])
    return sheets


def run_sheets(run: Run) -> dict[str, Table]:
    """Returns the ledger's sheets for one run, and one of its gaps if it has any."""
    sheets = ledger_sheets(run.workings, records_table(run.findings, Breach))
    if gaps := [*run.not_computed, *run.late_starts]:
        sheets["Not computed"] = gaps_table(gaps)
    if run.ranges:
        sheets["Ranges"] = records_table(run.ranges, BalanceRange)
    return sheets


def stacked_sheets(runs: Sequence[tuple[str, Run]]) -> dict[str, Table]:
    """Returns the sheets of several runs together. Each row starts with its run's name."""
    tables: dict[str, list[tuple[str, Table]]] = defaultdict(list)
    for name, run in runs:
        for title, table in run_sheets(run).items():
            tables[title].append((name, table))
    sheets = {title: _stacked(own) for title, own in tables.items()}
    sheets["Inputs"] = _inputs([run.workings for _, run in runs])
    return sheets


def _cell(value: object, unit: Unit | None = None) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Decimal) and unit == RATIO:
        return Percent(value)
    if isinstance(value, Decimal) and unit == YEAR:
        return int(value)
    if value is None or isinstance(value, int | Decimal):
        return value
    return str(value)


def _stacked(tables: list[tuple[str, Table]]) -> Table:
    header = list(dict.fromkeys(name for _, table in tables for name in table.header))
    rows = []
    for name, table in tables:
        for row in table.rows:
            cells = dict(zip(table.header, row, strict=True))
            rows.append((name, *(cells.get(column) for column in header)))
    return Table(["rule set", *header], list(dict.fromkeys(rows)))


def _layers(workings: Workings) -> Table:
    """Each year's addition apart, with what each step took from it and what is left."""
    additions_first = sorted(workings.journal, key=lambda posting: posting.amount < 0)
    steps = list(dict.fromkeys(posting.step for posting in additions_first if posting.layers))
    rows: list[Row] = []
    for layer in workings.layers:
        balance = layer.balance
        keys: Row = [balance.company, balance.year, balance.account, balance.segment]
        posted = [layer.posted.get(step) for step in steps]
        rows.append([*keys, layer.added_in or "not known", layer.opening, *posted, layer.closing])
    header = ["company", "year", "account", "segment", "added in", "opening", *steps, "closing"]
    return Table(header, rows)


def _parameters(workings: Workings) -> Table:
    rows: list[Row] = []
    for name, parameter in workings.rules.parameters.items():
        periods = parameter.periods
        if workings.as_of:
            periods = ((None, parameter.table(workings.as_of)),)
        for first_year, table in periods:
            for key, setting in table.items():
                if first_year and setting.first_year not in (first_year, None):
                    continue  # it is carried over from an earlier period, and has its row there
                entry = "" if list(table) == [OTHERWISE] else key
                value = _cell(setting.value, parameter.unit)
                unverified = setting.unverified or parameter.unverified
                rows.append(
                    [name, entry, first_year, value, setting.cite, parameter.reading, unverified]
                )
        for segment, setting in parameter.for_segments.items():
            value = _cell(setting.value, parameter.unit)
            rows.append([name, segment, None, value, setting.cite, parameter.reading, ""])
    return Table(["parameter", "for", "from", "value", "article", "reading", "not verified"], rows)


def _inputs(several: Sequence[Workings]) -> Table:
    """Rule sets read different columns of the same rows, so their rows are merged."""
    figures: dict[tuple[str, str, str, int], dict[str, Cell]] = defaultdict(dict)
    sources = {}
    for workings in several:
        units = {name: entry.column.unit for name, entry in workings.rules.inputs.items()}
        for row in workings.inputs:
            key = (row.company, row.line, row.kind, row.year)
            figures[key] |= {
                name: _cell(value, units.get(name)) for name, value in row.figures.items()
            }
            if row.source:
                sources[key] = row.source
    columns = list(dict.fromkeys(name for cells in figures.values() for name in cells))
    rows: list[Row] = [
        [*key, *(cells.get(name) for name in columns), sources.get(key, "")]
        for key, cells in figures.items()
    ]
    return Table(["company", "line", "kind", "year", *columns, "source"], rows)
