"""A hidden sheet that tests whether the inputs still stand where the formulas look for them."""

from decimal import Decimal

from regengine.formula.units import LINE_NAME, YES_NO
from regengine.words import printable
from regengine.workbook.formulas import cell_name, reference
from regengine.workbook.grid import Cell, Sheet
from regengine.workbook.shapes import runs_across
from regengine.workbook.source_sheets import FIRST_FIGURE, YEAR_COLUMN
from regengine.workbook.sources import Sources
from regengine.workbook.terms import Address

_ROOM_TO_APPEND = 10_000  # rows


def input_checks_sheet(name: str, inputs: str, sources: Sources) -> tuple[Sheet, str]:
    """Returns the sheet, and the range of its checks. `inputs` is the name of the sheet to test.

    A row fails if its names or its year changed, a figure is gone, or text stands for a figure.
    """
    sheet = Sheet(name, [60, 10], is_hidden=True)

    def cells(row: int, columns: list[int]) -> str:
        ranges = [
            f"{reference(Address(inputs, row, first), name)}:{cell_name(row, last)}"
            for first, last in runs_across(columns)
        ]
        return ",".join(ranges)

    years = f"{reference(Address(inputs, 1, YEAR_COLUMN), name)}:"
    years += cell_name(len(sources.rows) + _ROOM_TO_APPEND, YEAR_COLUMN)
    sheet.cells.append(Cell(0, 0, len(sources.rows), "engine"))
    sheet.cells.append(Cell(0, 1, 0, "figure", formula=f"IF(COUNTA({years})=A1,0,1)"))
    for number, row in enumerate(sources.rows, 1):
        names = dict(enumerate([row.company, row.line, row.kind, str(row.year)]))
        filled, empty = [], []
        for column, item in enumerate(sources.columns, FIRST_FIGURE):
            source = sources.inputs.get((row.company, row.line, row.year, item))
            if sources.units.get(item) == LINE_NAME:
                names[column] = str(row.figures.get(item, ""))
            elif source is not None and source.address and source.unit != YES_NO:
                if isinstance(source.value, Decimal):
                    filled.append(column)
                else:
                    empty.append(column)
        key = '&"|"&'.join(reference(Address(inputs, number, each), name) for each in names)
        tests = [f"{key}={cell_name(number, 0)}"]
        if filled:
            tests.append(f"COUNT({cells(number, filled)})={len(filled)}")
        if empty:
            tests.append(f"COUNT({cells(number, empty)})=COUNTA({cells(number, empty)})")
        sheet.cells.append(Cell(number, 0, printable("|".join(names.values())), "engine"))
        formula = f"IFERROR(IF(AND({','.join(tests)}),0,1),1)"
        sheet.cells.append(Cell(number, 1, 0, "figure", formula=formula))
    return sheet, f"B1:{cell_name(len(sources.rows), 1)}"
