"""Edits a working paper as a user would, and lets spreadsheet programs calculate it."""

import io
import os
import subprocess
from decimal import Decimal

import ironcalc
import openpyxl

AMOUNTS = ("opening", "additions", "releases", "closing", "maximum")


def opened(paper, values=False):
    return openpyxl.load_workbook(io.BytesIO(paper), data_only=values)


def records(rows):
    header, *rest = rows
    return [dict(zip(header, row, strict=True)) for row in rest]


class Calculated:
    """A paper in IronCalc, which calculates it anew after each edit."""

    def __init__(self, paper, folder):
        path = folder / "paper.xlsx"
        path.write_bytes(paper)
        self.model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
        names = [each["name"] for each in self.model.get_worksheets_properties()]
        self.sheets = {name: number for number, name in enumerate(names)}
        self.model.evaluate()

    def rows(self, name):
        sheet = self.sheets[name]
        _, last_row, _, last_column = self.model.get_sheet_dimensions(sheet)
        return [
            [self.model.get_cell_value(sheet, row, column) for column in range(1, last_column + 1)]
            for row in range(1, last_row + 1)
        ]

    def edit(self, name, cells):
        """`cells` has the new values by row and column, which count from 1."""
        for (row, column), value in cells.items():
            text = "" if value is None else str(value)
            self.model.set_user_input(self.sheets[name], row, column, text)
        self.model.evaluate()

    @property
    def status(self):
        return self.model.get_cell_value(0, 3, 1)

    def row_of(self, name, label):
        """The number and the cells of the last row that has this label."""
        return [(n, row) for n, row in enumerate(self.rows(name), 1) if row[0] == label][-1]


def edits_between(inputs, table):
    """The cells of the sheet Inputs that must change so that it shows another table."""
    by_key = {(row.get("line") or None, int(row["year"])): row for row in table}
    header, cells = inputs[0], {}
    for number, shown in enumerate(records(inputs), 2):
        line = shown["line"] or None
        row = by_key.get((line, int(shown["year"]))) or by_key[None, int(shown["year"])]
        for column, name in enumerate(header[4:-1], 5):
            new, old = row.get(name), shown[name]
            is_number = isinstance(new, Decimal | int)
            if (is_number and float(new) != old) or (new in ("yes", "no") and new != old):
                cells[number, column] = float(new) if is_number else new
    return cells


def in_libreoffice(papers, folder):
    """Returns the roll-forward of each workbook, which is saved without its stored results."""
    paths = [folder / f"{number}.xlsx" for number in range(len(papers))]
    for workbook, path in zip(papers, paths, strict=True):
        workbook.save(path)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [os.environ["LIBREOFFICE"], profile, "--headless", "--convert-to", "xlsx", "--outdir"]
    subprocess.run([*command, folder / "out", *paths], check=True, capture_output=True, timeout=280)
    found = []
    for path in paths:
        workbook = openpyxl.load_workbook(
            folder / "out" / path.name, data_only=True, read_only=True
        )
        found.append(list(workbook["Roll-forward"].iter_rows(values_only=True)))
    return found


def differences(roll_forward, run, tolerance=0.1):
    """Each amount of a roll-forward that is not the run's. Shares may round apart by cents."""
    rows = records(roll_forward)
    keys = [(int(row["year"]), row["account"], row["segment"] or "") for row in rows]
    assert keys == [(each.year, each.account, each.segment) for each in run.balances]
    found = []
    for key, row, balance in zip(keys, rows, run.balances, strict=True):
        for name in AMOUNTS:
            shown, wanted = row[name], getattr(balance, name)
            if wanted is None and shown in (None, ""):
                continue
            if not isinstance(shown, int | float) or abs(shown - float(wanted)) > tolerance:
                found.append((*key, name, shown, wanted))
    return found
