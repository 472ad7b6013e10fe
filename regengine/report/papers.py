"""The sheets that every working paper has."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from regengine.formula.numbers import NIL
from regengine.formula.units import RATIO, YEAR, Unit, Value
from regengine.ledger.case import Case
from regengine.ledger.records import Balance, Breach, NotComputed, Posting, column_names
from regengine.ledger.run import Run
from regengine.report.document import Tabular
from regengine.report.text import Cell, Percent
from regengine.rulefile.ruleset import OTHERWISE
from regengine.words import year_spans


def cell_of(value: object, unit: Unit | None = None) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Decimal):
        return Percent(value) if unit == RATIO else int(value) if unit == YEAR else value
    return value if value is None or isinstance(value, int) else str(value)


def records_table(records: Sequence[object], record: type) -> Tabular:
    names = column_names(record)
    return Tabular(
        [name.replace("_", " ") for name in names],
        [[cell_of(getattr(each, name)) for name in names] for each in records],
    )


def gaps_table(gaps: Sequence[NotComputed]) -> Tabular:
    rows = [
        [each.company, each.segment, year_spans(each.years), each.reason, each.detail]
        for each in gaps
    ]
    return Tabular(["company", "segment", "years", "reason", "detail"], rows)


def ledger_sheets(
    case: Case, balances: Sequence[Balance], journal: Sequence[Posting], findings: Tabular
) -> dict[str, Tabular]:
    return {
        "Roll-forward": records_table(balances, Balance),
        "Journal": records_table(journal, Posting),
        **(
            {"Layers": layers_table(balances, journal)}
            if any(each.is_layered for each in case.rules.accounts.values())
            else {}
        ),
        "Findings": findings,
        "Parameters": _parameters(case),
        "Inputs": _inputs(case),
    }


def run_sheets(runs: Sequence[tuple[str, Run]]) -> dict[str, Tabular]:
    """Of several rule sets, each row starts with the name of its own."""
    stacked: dict[str, list[tuple[str, Tabular]]] = defaultdict(list)
    for name, run in runs:
        sheets = ledger_sheets(
            run._case, run.balances, run.journal, records_table(run.findings, Breach)
        )
        if gaps := [*run.not_computed, *run.late_starts]:
            sheets["Not computed"] = gaps_table(gaps)
        for title, table in sheets.items():
            stacked[title].append((name, table))
    if len(runs) == 1:
        return {title: tables[0][1] for title, tables in stacked.items()}
    merged = {title: _stacked(tables) for title, tables in stacked.items()}
    return merged | {"Inputs": _inputs(*(run._case for _, run in runs))}


def _stacked(tables: list[tuple[str, Tabular]]) -> Tabular:
    header = list({name: None for _, table in tables for name in table.header})
    rows = (
        (name, *map(dict(zip(table.header, row, strict=True)).get, header))
        for name, table in tables
        for row in table.rows
    )
    return Tabular(["rule set", *header], list(dict.fromkeys(rows)))


def layers_table(balances: Sequence[Balance], journal: Sequence[Posting]) -> Tabular:
    """Each year's addition apart, with what each step took from it and what is left."""
    moves: dict[tuple[object, ...], dict[int, dict[str, Decimal]]] = defaultdict(
        lambda: defaultdict(lambda: defaultdict(Decimal))
    )
    for p in journal:
        for layer, amount in p.layers.items():
            moves[p.company, p.year, p.account, p.segment][layer][p.step] += amount
    steps = list({p.step: None for p in sorted(journal, key=lambda p: p.amount < 0) if p.layers})
    rows: list[list[Cell]] = []
    for b in balances:
        own = moves[b.company, b.year, b.account, b.segment]
        for layer in sorted(own.keys() | b.layers.keys()):
            closing = b.layers.get(layer, NIL * b.closing)
            opening = closing - sum(own[layer].values(), NIL)
            rows.append(
                [
                    b.company,
                    b.year,
                    b.account,
                    b.segment,
                    layer or "not known",
                    opening,
                    *map(own[layer].get, steps),
                    closing,
                ]
            )
    return Tabular(
        ["company", "year", "account", "segment", "added in", "opening", *steps, "closing"], rows
    )


def _parameters(case: Case) -> Tabular:
    def rows() -> Iterator[list[Cell]]:
        for name, parameter in case.rules.parameters.items():
            as_of = case.options.as_of
            for first, table in [(None, parameter.table(as_of))] if as_of else parameter.periods:
                for key, setting in table.items():
                    if first in (setting.first_year, None) or setting.first_year is None:
                        entry = "" if list(table) == [OTHERWISE] else key
                        note = setting.unverified or parameter.unverified
                        yield [
                            name,
                            entry,
                            first,
                            cell_of(setting.value, parameter.unit),
                            setting.cite,
                            parameter.reading,
                            note,
                        ]

    return Tabular(
        ["parameter", "for", "from", "value", "article", "reading", "not verified"], list(rows())
    )


def _inputs(*cases: Case) -> Tabular:
    """As they were read: in whole units, and with nothing assumed."""
    found: dict[tuple[str, str, str, int], dict[str, Cell]] = defaultdict(dict)
    for case in cases:
        units: Mapping[str, Unit] = {
            name: entry.column.unit for name, entry in case.rules.inputs.items()
        }
        for company in (case.experience.companies[name] for name in case.companies):
            for line, year, cells in company.rows():
                own = found[company.name, line, company.lines[line].kind if line else "", year]
                values: Mapping[str, Value] = {name: cell.value for name, cell in cells.items()}
                own |= {name: cell_of(value, units.get(name)) for name, value in values.items()}
                own["source"] = next(
                    (f"{cell.place.source}, row {cell.place.row}" for cell in cells.values()),
                    own.get("source", ""),
                )
    columns = [
        *{name: None for cells in found.values() for name in cells if name != "source"},
        "source",
    ]
    return Tabular(
        ["company", "line", "kind", "year", *columns],
        [[*key, *map(cells.get, columns)] for key, cells in found.items()],
    )
