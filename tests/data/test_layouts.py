"""In every layout, each number is either used or listed as not read."""

import random

import pytest
from hypothesis import settings

import regengine
from regengine.data.cells import Column
from regengine.data.experience import STANDARD_COLUMNS
from regengine.data.grid import Grid, cell_of
from regengine.data.joining import read_experience, tables_for
from regengine.inspection.tables import sheet_read
from regengine.options.model import ImportOptions
from tests.data.forms import xlsx
from tests.data.layouts import ITEMS, all_layouts, workbook_of

COLUMNS: list[Column] = [STANDARD_COLUMNS[name] for name in ITEMS]
LAYOUTS = {"-".join(layout.values()): layout for layout in all_layouts()}


def read(sheets):
    grids = [
        Grid("book", [[cell_of(cell) for cell in row] for row in rows], "xlsx", sheet=name)
        for name, rows in sheets.items()
    ]
    tables = tables_for(grids, COLUMNS, ImportOptions())
    experience = read_experience(tables, COLUMNS, ImportOptions())
    return experience, [sheet_read(table, experience) for table in tables]


def covers(entry, row, column):
    if entry.columns:
        return column in entry.columns and entry.rows[0] <= row <= entry.rows[1]
    return row in entry.rows


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_number_is_used_or_listed(name):
    for seed in range(settings().max_examples):
        book = workbook_of(LAYOUTS[name], random.Random(f"{name} {seed}"))
        experience, sheets = read(book.sheets)
        figures = {
            (line, year, item): cell.value
            for line, year, cells in experience.companies[""].rows()
            for item, cell in cells.items()
        }
        assert figures == book.figures, book.sheets
        for sheet, rows in book.sheets.items():
            own = [each for each in sheets if each.source.endswith(f"'{sheet}'")]
            listed = [entry for each in own for entry in each.not_read]
            for row, cells in enumerate(rows, 1):
                for column, cell in enumerate(cells, 1):
                    if isinstance(cell, int):
                        is_listed = any(covers(entry, row, column) for entry in listed)
                        assert is_listed != (cell in figures.values()), (rows, row, column)
        codes = [notice.code for notice in experience.notices]
        assert ("figures_not_read" in codes) == bool(book.doubtful), book.sheets


def test_inspect_lists_what_is_not_read_with_the_reason(cli, tmp_path):
    rows = [
        ["line", "item", 2022, 2023, "2024 Plan", "Note"],
        ["hail", "Premium", 5000, 5100, 5200, 4],
        ["hail", "Claims", 1000, 1100, 1200, 5],
        ["hail", "Salvage", 30, 31, 32, 6],
        ["hail", "Commissions in %", 9, 9, 9, 7],
        ["Total", "Premium", 5000, 5100, 5200, 8],
    ]
    (tmp_path / "a.xlsx").write_bytes(xlsx(Data=rows))
    (sheet,) = regengine.inspect("a.xlsx", rules=["de-1978"]).sheets
    assert {(each.label, each.reason, *each.rows, *each.columns) for each in sheet.not_read} == {
        ("Note", "its header is not known", 1, 6, 6),
        ("Salvage", "its label is not known", 4),
        ("Commissions in %", "it follows from other figures", 5),
        ("2024 Plan", "it is a plan or an estimate", 1, 6, 5),
        ("Total", "it is a total", 6),
    }
    lines = [" ".join(line.split()) for line in cli("inspect", "a.xlsx").out.splitlines()]
    assert "row 4 Salvage its label is not known" in lines


@pytest.mark.parametrize(
    "command",
    [
        "run fr-cgi t.csv",
        "explain fr-cgi t.csv --year 2023",
        "close fr-cgi t.csv --opening b.csv --year 2023",
        "forecast fr-cgi t.csv --loss-ratio 50%",
        "audit fr-cgi t.csv --booked b.csv",
        "compare t.csv --rules fr-cgi",
        "diff fr-cgi@2023 fr-cgi@2024 t.csv",
        "simulate fr-cgi t.csv --paths 10 --years 2",
        "risk period t.csv",
        "inspect t.csv",
    ],
)
def test_every_command_names_a_row_among_known_items(command, cli, tmp_path):
    years = range(2012, 2024)
    rows = [["hail", *years], ["Premium", *[5000] * 12], ["Salvage", *[30] * 12]]
    rows += [["Claims", *(900 * (year % 5 + 1) for year in years)], ["Expenses", *[500] * 12]]
    (tmp_path / "t.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
    (tmp_path / "b.csv").write_text("year,closing\n2022,0\n2023,0\n")
    assert "'Salvage' (row 3)" in " ".join(cli(*command.split()).err.split())
