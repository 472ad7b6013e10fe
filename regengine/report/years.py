"""A statistic over a window, as a table of its years."""

from regengine.ledger.trace_nodes import TraceNode, YearTable
from regengine.render.cells import Written
from regengine.render.document import Block, Line, Outline, Row, Table


def years_blocks(table: YearTable, with_sources: bool) -> list[Block]:
    """Returns the table, and under it why any year was left out or filled up."""
    if not table.rows:
        return [f"{table.window} has no year."]
    columns = [name for name in table.columns if name != table.figure]
    figures = []
    for name in columns:
        figures.append(
            _aligned([row.cells[name].shown if name in row.cells else "" for row in table.rows])
        )
    figures.append(_aligned([row.shown for row in table.rows]))
    rows: list[Row] = []
    notes = []
    for row, cells in zip(table.rows, zip(*figures, strict=True), strict=True):
        rows.append([row.year, *cells, row.status, row.source if with_sources else ""])
        if row.why:
            notes.append(Line(f"{row.year} is {row.note}."))
    header = ["year", *columns, table.figure, "note", "source"]
    return [Table(header, rows, key_columns=1), Outline(notes)]


def _aligned(column: list[str]) -> list[Written]:
    """Gives all percentages of a column the same number of decimals."""
    places = max(len(each.removesuffix("%").partition(".")[2]) for each in column)
    cells = []
    for each in column:
        whole, _, decimals = each.removesuffix("%").partition(".")
        is_padded = each.endswith("%") and places
        cells.append(Written(f"{whole}.{decimals:0<{places}}%" if is_padded else each))
    return cells


def behind_the_years(table: YearTable) -> tuple[list[TraceNode], list[TraceNode]]:
    """Returns one figure for each formula that the years share, and the figures that they do not.

    The second are the parameters, and what was read from other years or lines.
    """
    formulas: dict[str, TraceNode] = {}
    others = list(table.lengths)
    parameters: dict[tuple[str, str], TraceNode] = {}
    seen = set()
    for row in table.rows:
        waiting = list(row.parts)
        while waiting:
            figure = waiting.pop(0)
            if figure in seen:
                continue
            seen.add(figure)
            if figure.kind == "parameter":
                parameters[figure.name, figure.shown] = figure
            elif figure.table or figure.kind == "lookup":
                others.append(figure)
            elif figure.formula:
                formulas.setdefault(figure.name, figure)
                waiting += figure.parts
    return list(formulas.values()), [*parameters.values(), *others]
