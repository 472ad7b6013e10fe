"""The synthetic workbooks of docs/first-close.md: python -m tests.tutorial_workbooks"""

import random
from datetime import datetime

import xlsxwriter

from tests.support import ROOT

FIRST_YEAR = 1994
# The first premium, and the mean and the spread of the loss ratio.
LINES = {
    "Hagel": (900_000, 0.66, 0.3),
    "Feuer": (1_400_000, 0.64, 0.14),
    "Glas": (210_000, 0.45, 0.02),
}
BOOKED = {"Hagel": 1_650_000, "Feuer": 640_000, "Glas": 0}
LABELS = (
    "Verdiente Bruttobeiträge",
    "Verdiente Beiträge",
    "Aufwendungen für Versicherungsfälle",
    "Bruttoaufwendungen für den Versicherungsbetrieb",
    "Aufwendungen für den Versicherungsbetrieb",
)


def figures_of(line, year):
    first_premium, mean, spread = LINES[line]
    chance = random.Random(f"{line} {year}")
    premium = round(first_premium * 1.02 ** (year - FIRST_YEAR), -2)
    claims = round(premium * max(0.1, chance.gauss(mean, spread)), -1)
    gross = round(premium * 1.25, -2)
    expenses = round(gross * chance.uniform(0.27, 0.3), -1)
    return [gross, premium, claims, expenses, round(0.8 * expenses, -1)]


def write(path, last_year, late_claims=0):
    """`late_claims` is what the fire claims of 2023 turned out to be higher."""
    workbook = xlsxwriter.Workbook(path)
    workbook.set_properties({"created": datetime(2000, 1, 1)})
    amount = workbook.add_format({"num_format": "#,##0"})
    years = range(FIRST_YEAR, last_year + 1)
    sheet = workbook.add_worksheet("Historie")
    sheet.set_column(0, 0, 20)
    sheet.set_column(1, 1, 46)
    sheet.set_column(2, len(years) + 1, 11, amount)
    sheet.write(0, 0, "Synthetischer Hagel- und Feuerverein, Beträge in EUR")
    sheet.write_row(2, 0, ["Versicherungszweig", "Position", *years])
    for number, line in enumerate(LINES):
        row = 3 + 6 * number
        sheet.write(row, 0, line)
        sheet.write_column(row, 1, LABELS)
        for column, year in enumerate(years, 2):
            figures = figures_of(line, year)
            if (line, year) == ("Feuer", 2023):
                figures[2] += late_claims
            sheet.write_column(row, column, figures)
    if last_year == 2024:
        sheet = workbook.add_worksheet("Bestand")
        sheet.set_column(0, 1, 20, amount)
        for row, cells in enumerate([("Versicherungszweig", "Stand 31.12.2023"), *BOOKED.items()]):
            sheet.write_row(row, 0, cells)
    workbook.close()


if __name__ == "__main__":
    write(ROOT / "docs" / "verein-2024.xlsx", 2024)
    write(ROOT / "docs" / "verein-2025.xlsx", 2025, late_claims=85_000)
