"""Balances as people keep them: schedules, dated headers, totals, and a shared workbook."""

import io
from decimal import Decimal
from pathlib import Path

import pytest
import xlsxwriter

import regengine
from regengine.data.balances import read_balances
from regengine.data.sources import grids_in, read_sheets
from regengine.options.model import ImportOptions
from tests.support import problem_of

BOOKS = Path(__file__).parents[1] / "faults" / "books"
HISTORY = "line;year;earned_premium;claims;expenses\nhail;2025;1000;400;200"


def workbook(sheets):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        for name, text in sheets.items():
            sheet = book.add_worksheet(name)
            for index, line in enumerate(text.split("\n")):
                sheet.write_row(index, 0, line.split(";"))
    return out.getvalue()


def read(content, unscaled=(), **options):
    content = content.encode() if isinstance(content, str) else content
    rows, notices = read_balances(grids_in(content, "b", None), ImportOptions(**options), unscaled)
    return [
        (r.segment, r.year, r.opening, r.additions, r.releases, r.amount) for r in rows
    ], notices


@pytest.mark.parametrize(
    "text",
    [
        "line;year;Opening balance;Additions;Releases;Closing balance\nF;2025;30;5;15;20",
        "Sparte;Jahr;Vortrag;Zuführung;Entnahme;Auflösung;Buchwert\nF;2025;30;5;-10;5;20",
        "Branche;Exercice;Solde d'ouverture;Dotations;Reprises;Clôture\nF;2025;30;5;(15);20",
        "Branche;Boekjaar;Beginstand;Toevoeging;Onttrekking;Vrijval;Eindstand\nF;2025;30;5;15;;20",
        "Sparte;Stand 31.12.2024;Zuführung;Entnahme;Stand 31.12.2025\nF;30;5;15;20",
        "Sparte;Stand 31.12.2025;Entnahme;Zuführung;Stand 31.12.2024\nF;20;15;5;30",
        "Sparte;31.12.2024;Zuführung;Entnahme;31.12.2025\nF;30;5;15;20",
        "Sparte;Stand 01.01.2025;Zuführung 2025;Entnahme 2025;Stand 31.12.2025\nF;30;5;15;20",
        "Sparte;Stand 31.12.2024;Zuführung;Entnahme;Endbestand\nF;30;5;15;20",
        "Sparte;Vortrag;Zuführung;Entnahme;Stand 31.12.25\nF;30;5;15;20",
        "Spiegel 2025\nSparte;Stand 1.1.;Zuführung;Entnahme;Stand 31.12.\nF;30;5;15;20",
        "line;At 1 July 2024;Additions;Releases;At June 30, 2025\nF;30;5;15;20",
        "line;item;2025\nF;opening;30\nF;additions;5\nF;releases;-15\nF;closing;20",
    ],
    ids=range(13),
)
def test_a_schedule_in_any_form(text):
    assert read(text) == ([("F", 2025, 30, 5, 15, 20)], [])


@pytest.mark.parametrize(
    "content",
    [
        "Sparte;Stand 31.12.2024\nF;2010",
        "Sparte;Stand 01.01.2025\nF;2010",
        "Sparte;Anfangsbestand 2025\nF;2010",
        "Sparte;Stand der Schwankungsrückstellung zum 31. Dezember 2024\nF;2010 EUR",
        "line;Balance at 31 December 2024\nF;2010",
        "Branche;Solde au 31/12/2024\nF;2010",
        "Branche;Provision au 1er janvier 2025\nF;2010",
        "Stand 31.12.2024\nerstellt am 28.02.2025\nSparte;Betrag\nF;2010",
        "Rückstellung;Stand 01.01.2025\nSparte;Rückstellung\nF;2010",
        "segment;year;opening\nF;2025;2010",
        "segment;31.12.2024\nF;2010",
        workbook({"Stand 31.12.2024": "line;amount\nF;2010"}),
    ],
    ids=range(12),
)
def test_one_dated_balance(content):
    assert read(content) == ([("F", 2024, None, None, None, 2010)], [])


def test_several_years():
    rows, _ = read("Sparte;Stand 31.12.2024;Stand 31.12.2023\nF;2;1")
    assert rows == [("F", 2023, None, None, None, 1), ("F", 2024, None, None, None, 2)]
    rows, _ = read("Sparte;31.12.2023;Zuführung;31.12.2024;Zuführung;31.12.2025\nF;1;2;3;4;7")
    assert rows == [("F", 2024, 1, 2, None, 3), ("F", 2025, 3, 4, None, 7)]


def test_empty_cells_and_the_scale():
    text = "account;year;opening;additions;releases;closing\nr;2025;;2;;2\nn;2025;1;1;-;2"
    rows, _ = read(text, unscaled=["n"], scale=Decimal(1000))
    assert rows == [("", 2025, None, 2000, 0, 2000), ("", 2025, 1, 1, 0, 2)]


def test_the_notes_to_the_accounts():
    rows, _ = read((BOOKS / "spiegel.csv").read_bytes())
    assert rows == [("Feuer", 2025, 300_000, 0, 100_000, 200_000)]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Sparte;Stand 31.12.2022;Zuführung;Stand 31.12.2025\nF;1;1;2", "ambiguous_column"),
        ("Sparte;Stand 31.12.2024;Stand 30.06.2025\nF;1;2", "ambiguous_column"),
        ("Sparte;Jahr;Stand 31.12.2024\nF;2020;2", "conflicting_figures"),
        ("Sparte;Sollbetrag 31.12.2024\nF;2", "missing_column"),
        ("Sparte;Betrag\nF;2", "missing_column"),
        ("Sparte;Stand 31.12.2024\nF;2\nG;ca. 5", "not_a_number"),
    ],
    ids=range(6),
)
def test_what_is_unclear_is_refused(text, code):
    assert problem_of(read, text).code == code


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Sparte;Stand 31.12.2024;Zuführung;Xyz\nF;1;1;2", "column_not_used"),
        ("segment;year;opening;additions;Xyz\nF;2025;1;1;2", "column_not_used"),
        ("segment;year;opening;additions;Umbuchung;closing\nF;2025;1;1;1;3", "column_not_used"),
        ("segment;year;releases;closing\nF;2025;1;2\nG;2025;-1;2", "doubtful_sign"),
    ],
    ids=range(4),
)
def test_what_may_be_misread_has_a_notice(text, code):
    _, notices = read(text)
    assert [notice.code for notice in notices] == [code]


def test_a_total_has_a_notice_only_if_it_is_not_the_sum():
    text = (
        "Sparte;Jahr;Bestand\nF;2023;1\nG;2023;2\nF;2024;10\nG;2024;20\nSumme;2023;3\nSumme;2024;"
    )
    rows, notices = read(text + "30")
    assert (len(rows), notices) == (4, [])
    rows, (notice,) = read(text + "35")
    assert (len(rows), notice.code) == (4, "total_differs")
    assert "35.00" in notice
    assert "30.00" in notice


@pytest.mark.parametrize("amount", [300000, 2010])
def test_a_year_is_never_taken_for_money(amount):
    text = f"year,account,segment,Xyz\n2024,r,F,{amount}\n2025,r,F,{amount}"
    problem = problem_of(read, text)
    assert "no column 'closing'" in problem.message
    assert "{'closing': 'Xyz'}" in problem.hint
    rows, _ = read(text, column={"closing": ("Xyz",)})
    assert [(row[1], row[-1]) for row in rows] == [(2024, amount), (2025, amount)]


def test_a_header_that_is_not_there_lists_those_that_are(tmp_path):
    (tmp_path / "t").write_text(HISTORY)
    problem = problem_of(regengine.run, "fr-cgi", tmp_path / "t", column={"claims": "Paid"})
    assert "'earned_premium', 'claims'" in problem.hint


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_the_output_of_a_run_is_a_schedule(cli, tmp_path, suffix):
    (tmp_path / "t").write_text(HISTORY)
    out = tmp_path / f"out.{suffix}"
    cli("run", "fr-cgi", str(tmp_path / "t"), "-o", str(out))
    assert read(out.read_bytes()) == ([("hail", 2025, 0, 360, 0, 360)], [])  # 90% of the profit


@pytest.mark.parametrize(
    "balances",
    ["segment;year;closing\nhail;2024;7", "Sparte;Stand 31.12.2024\nhail;7", "Sparte;2024\nhail;7"],
    ids=range(3),
)
def test_each_reader_takes_its_own_sheet(balances, tmp_path):
    content = workbook({"Daten": "Stand 31.12.2025\n" + HISTORY, "Bestand": balances})
    assert read(content, column={"claims": ("Stand 31.12.2024",)}) == (
        [("hail", 2024, None, None, None, 7)],
        [],
    )
    (tmp_path / "w").write_bytes(content)
    inspection = regengine.inspect(tmp_path / "w")
    assert ([sheet.rows for sheet in inspection.sheets], list(inspection.notices)) == ([1], [])


@pytest.mark.parametrize("options", [{}, {"sheet": ["Historie"]}])
def test_a_workbook_with_history_and_balances(options):
    book = BOOKS / "mutual.xlsx"
    rows, notices = read_balances(read_sheets(book), ImportOptions(), ())
    assert (sum(row.amount for row in rows), notices) == (10_670_000, [])
    column = {
        "earned_premium": "Verdiente Beiträge f.e.R.",
        "claims": "Aufwendungen für Versicherungsfälle f.e.R.",
    }
    run = regengine.run("de-rechversv", book, opening=book, column=column, **options)
    assert [(b.year, b.opening) for b in run.balances if b.segment == "Hagel"] == [
        (2025, 6_200_000)
    ]
    assert not {"sheets_not_read", "totals_left_out"} & {notice.code for notice in run.notices}
