"""Saves a clean table again, in the forms that people really save."""

import csv
import io
from datetime import date
from decimal import Decimal

import openpyxl
import pandas
import polars
import xlwt
from odf import opendocument, table, text

KEYS = ("company", "line", "year")
HEADERS = {
    "de": "Gesellschaft|Sparte|Geschäftsjahr|Verdiente Beiträge|Schadenaufwand|Betriebskosten",
    "fr": "Société|Branche|Exercice|Primes acquises|Charge de sinistres|Frais généraux",
    "nl": "Maatschappij|Branche|Boekjaar|Verdiende premie|Schadelast|Bedrijfskosten",
    "fi": "Yhtiö|Vakuutuslaji|Vuosi|Vakuutusmaksutuotto|Korvauskulut|Liikekulut",
    "en": " COMPANY |Line of Business|Financial Year|Premiums earned (net, EUR)|Claims¹|Expenses*",
}


def grid(records):
    return [list(records[0]), *(list(record.values()) for record in records)]


def mapped(records, figure=str, year=str):
    return [
        {
            key: year(cell) if key == "year" else cell and (cell if key in KEYS else figure(cell))
            for key, cell in record.items()
        }
        for record in records
    ]


def written(thousands="", mark=".", form="{}", negative="-{}", nil=None):
    def figure(cell):
        number = Decimal(cell)
        digits = f"{abs(number):,.2f}".translate({ord(","): thousands, ord("."): mark})
        return (
            nil
            if nil and not number
            else form.format(negative.format(digits) if number < 0 else digits)
        )

    return figure


def as_text(rows, separator=",", ending="\n"):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator=ending).writerows(rows)
    return out.getvalue()


def renamed(records, language):
    names = dict(
        zip(
            (*KEYS, "earned_premium", "claims", "expenses"),
            HEADERS[language].split("|"),
            strict=True,
        )
    )
    return [{names.get(key, key): cell for key, cell in record.items()} for record in records]


def decorated(rows):
    middle = len(rows) // 2
    body = [*rows[:middle], [], rows[0], *rows[middle:]]
    padded = [["", *row[:3], "", *row[3:], ""] if row else [] for row in body]
    return [
        ["Experience, 1960 to 2026"],
        ["As at", "31.12.2026"],
        [],
        *padded,
        [],
        ["1) Net of reinsurance, unaudited"],
    ]


def with_totals(records):
    totals = {}
    for record in filter(lambda each: each["line"], records):
        total = totals.setdefault((record["company"], record["year"]), dict.fromkeys(record, ""))
        total |= {"company": record["company"], "line": "Summe", "year": record["year"]}
        for key in ("earned_premium", "claims"):
            total[key] = str(Decimal(total[key] or 0) + Decimal(record[key]))
    return [*records, *totals.values(), {**records[0], "line": "", "year": "Total"}]


def across(records, repeat_names=True):
    years = sorted({record["year"] for record in records}, reverse=True)
    items = {}
    for record in records:
        for key, cell in record.items():
            if key not in KEYS and cell:
                items.setdefault((record["company"], record["line"], key), {})[record["year"]] = (
                    cell
                )
    rows, last = [["Company", "Line", "", *years]], ("", "")
    for (company, line, item), cells in items.items():
        names = [company, line] if repeat_names or (company, line) != last else ["", ""]
        rows.append([*names, item, *(cells.get(year, "") for year in years)])
        last = (company, line)
    return rows


def typed(cell):
    try:
        return float(cell)
    except (TypeError, ValueError):
        return cell or None


def xlsx(**sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([typed(cell) for cell in row])
    book.save(out)
    return out.getvalue()


def xls(rows):
    book, out = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("figures")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if str(cell).startswith("#"):
                sheet.row(r).set_cell_error(c, cell)
            else:
                sheet.write(
                    r, c, xlwt.Formula(cell[1:]) if str(cell).startswith("=") else typed(cell)
                )
    book.save(out)
    return out.getvalue()


def ods(rows):
    document, out = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    sheet = table.Table(name="figures")
    for row in rows:
        sheet.addElement(line := table.TableRow())
        for cell in map(typed, row):
            if isinstance(cell, str) and cell.startswith("="):
                line.addElement(table.TableCell(formula=f"of:{cell}"))
            elif isinstance(cell, str):
                line.addElement(element := table.TableCell(valuetype="string"))
                element.addElement(text.P(text=cell))
            else:
                line.addElement(
                    table.TableCell()
                    if cell is None
                    else table.TableCell(valuetype="float", value=cell)
                )
    document.spreadsheet.addElement(sheet)
    document.write(out)
    return out.getvalue()


def part(records, of_lines):
    own = [record for record in records if bool(record["line"]) == of_lines]
    keys = [key for key in records[0] if any(record[key] for record in own)]
    return [keys, *([record[key] for key in keys] for record in own)]


def german(records):
    return grid(renamed(mapped(records, written(".", ",")), "de"))


FILES = {
    "utf-8 with a mark, CRLF": lambda t: as_text(grid(t), ending="\r\n").encode("utf-8-sig"),
    "old Mac line ends": lambda t: as_text(grid(t), ending="\r").encode(),
    "Excel's Unicode text": lambda t: as_text(grid(t), "\t", "\r\n").encode("utf-16"),
    "utf-16 without a mark": lambda t: as_text(grid(t)).encode("utf-16-be"),
    "sep= line": lambda t: ("sep=;\r\n" + as_text(grid(t), ";")).encode(),
    "German": lambda t: as_text(german(t), ";", "\r\n").encode("cp1252"),
    "French": lambda t: as_text(
        grid(renamed(mapped(t, written("\u202f", ",", "{}\u00a0€", "\u2013{}")), "fr")), ";"
    ).encode(),
    "Dutch": lambda t: as_text(
        grid(renamed(mapped(t, written(".", ",", "€ {}", "{}-", "-")), "nl")), ";"
    ).encode("cp1252"),
    "Finnish": lambda t: as_text(
        grid(renamed(mapped(t, written(" ", ",", negative="\u2212{}")), "fi")), "\t"
    ).encode(),
    "English": lambda t: as_text(
        grid(renamed(mapped(t, written(",", ".", "${}", "({})")), "en"))
    ).encode(),
    "Swiss": lambda t: as_text(grid(mapped(t, written("'", ".", "CHF {}"))), ";").encode(),
    "decimal commas in quotes": lambda t: as_text(grid(mapped(t, written("", ",")))).encode(),
    "years as floats": lambda t: as_text(grid(mapped(t, year="{}.0".format))).encode(),
    "years as FY": lambda t: as_text(grid(mapped(t, year="FY{}".format))).encode(),
    "years as dates": lambda t: as_text(grid(mapped(t, year="31.12.{}".format))).encode(),
    "titles, blanks and footnotes": lambda t: as_text(decorated(german(t)), ";").encode(),
    "total rows": lambda t: as_text(grid(with_totals(t))).encode(),
    "years across": lambda t: as_text(across(t)).encode(),
    "years across, names once": lambda t: as_text(
        [["Experience"], [], *across(mapped(t, written(".", ",")), False)], ";"
    ).encode(),
    "xlsx": lambda t: xlsx(
        figures=decorated(grid(mapped(t, year=lambda year: date(int(year), 12, 31))))
    ),
    "xlsx of text, years across": lambda t: xlsx(figures=across(mapped(t, written(".", ",")))),
    "xlsx in sheets": lambda t: xlsx(
        cover=[["Our figures"]], company=part(t, False), lines=part(t, True)
    ),
    "xls": lambda t: xls(grid(t)),
    "ods": lambda t: ods(decorated(grid(t))),
}
FRAMES = {
    "pandas": lambda t: pandas.read_csv(io.StringIO(as_text(grid(t)))),
    "pandas with an index": lambda t: pandas.read_csv(
        io.StringIO(as_text(grid(t))), index_col=[0, 1, 2]
    ),
    "polars": lambda t: polars.read_csv(io.StringIO(as_text(grid(t))), infer_schema_length=None),
}
