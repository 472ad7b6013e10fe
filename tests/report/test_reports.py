import json
from decimal import Decimal
from pathlib import Path

import jsonschema
import openpyxl
import pytest

import regengine
from tests.support import ROOT, rows, write_csv

HOSTILE = ["<script>alert(1)</script>", '=HYPERLINK("x")', "[bold]"]
COMMANDS = {
    "run": ("run", "fr-cgi", "t.csv"),
    "compare": ("compare", "t.csv", "--rules", "fr-cgi,uk-1996"),
    "audit": ("audit", "fr-cgi", "t.csv", "--booked", "books.csv"),
    "diff": ("diff", "fr-cgi@2023", "fr-cgi@2024", "t.csv"),
}


def prepare(cli, company="Synthetic Mutual"):
    table = [
        {**row, "company": company}
        for row in regengine.example()
        if row["year"] > "2010" and row["line"]
    ]
    write_csv(
        Path("t.csv"),
        [{**row, "kind": row["line"], "line": f"{company} {row['line']}"} for row in table],
    )
    books = rows(cli("run", "fr-cgi", "t.csv", "--format", "csv").out)
    books[-1]["closing"] = Decimal(books[-1]["closing"]) + 777
    write_csv(Path("books.csv"), books)


@pytest.mark.parametrize("command", COMMANDS)
def test_a_page_works_offline_and_explains_a_figure_on_a_click(cli, browser, command):
    prepare(cli, HOSTILE[0])
    cli(*COMMANDS[command], "-o", "report.html")
    page, events = browser.new_page(offline=True), []
    for event in ("dialog", "pageerror", "console", "request"):
        page.on(event, lambda what: events.append(getattr(what, "url", what)))
    page.goto(Path("report.html").resolve().as_uri())
    assert HOSTILE[0] in page.inner_text("h1")
    assert page.locator("main > :first-child").get_attribute("class").startswith("conclusion")
    assert page.locator("figure svg").count() >= 2
    assert page.evaluate("document.documentElement.scrollWidth <= window.innerWidth")
    page.evaluate("document.querySelectorAll('.folded').forEach((each) => { each.open = true; })")
    why = page.locator("tr.why", has_text="allocate").first
    assert not why.is_visible()
    why.locator("xpath=preceding-sibling::tr[1]").click()
    assert "art. 16 A" in why.inner_text()
    while why.locator(".tree details:not([open])").count():
        why.locator(".tree details:not([open]) > summary").first.click()
        page.wait_for_timeout(20)
    assert "t.csv, row" in why.inner_text()
    assert events == [page.url]
    assert page.pdf().startswith(b"%PDF")


@pytest.mark.parametrize("command", COMMANDS)
def test_a_working_paper_has_its_sheets_with_numbers_as_numbers_and_no_formula(cli, command):
    prepare(cli, HOSTILE[1])
    cli(*COMMANDS[command], "-o", "report.xlsx")
    book = openpyxl.load_workbook("report.xlsx")
    assert {
        "Summary",
        "Roll-forward",
        "Journal",
        "Findings",
        "Parameters",
        "Inputs",
        "Layers",
    } <= set(book.sheetnames)
    assert not any(
        cell.data_type == "f" for sheet in book for row in sheet.iter_rows() for cell in row
    )
    header, *body = book["Roll-forward"].values
    assert {row[header.index("company")] for row in body} == {HOSTILE[1]}
    assert all(isinstance(row[header.index("closing")], int | float) for row in body)


def test_the_statement_of_layers_shows_what_was_used_and_what_returned(cli):
    claims = {1980: 400, 1982: 900}
    write_csv(
        Path("t.csv"),
        [
            {
                "line": "storm",
                "year": y,
                "earned_premium": 1000,
                "claims": claims.get(y, 800),
                "expenses": 200,
            }
            for y in range(1980, 1992)
        ],
    )
    cli("run", "fr-cgi", "t.csv", "-o", "report.xlsx")
    header, *body = openpyxl.load_workbook("report.xlsx")["Layers"].values
    by_year = {row[1]: dict(zip(header, row, strict=True)) for row in body}
    assert [by_year[1982][key] for key in ("added in", "opening", "cover_loss", "closing")] == [
        1980,
        300,
        -100,
        200,
    ]
    assert [by_year[1991][key] for key in ("added in", "opening", "clawback", "closing")] == [
        1980,
        200,
        -200,
        0,
    ]


@pytest.mark.parametrize("command", COMMANDS)
def test_a_name_stays_text_in_csv_and_in_the_terminal(cli, command):
    prepare(cli, HOSTILE[1])
    assert {row["company"] for row in rows(cli(*COMMANDS[command], "--format", "csv").out)} == {
        f"'{HOSTILE[1]}"
    }
    prepare(cli, HOSTILE[2])
    assert HOSTILE[2] in cli(*COMMANDS[command]).out


@pytest.mark.parametrize("name", ["report.html", "report.xlsx"])
def test_a_failed_write_leaves_the_old_report_whole(cli, monkeypatch, name):
    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    prepare(cli)
    Path(name).write_text("old")
    monkeypatch.setattr(Path, "replace", refuse)
    assert (cli(*COMMANDS["run"], "-o", name).status, Path(name).read_text()) == (2, "old")


@pytest.mark.parametrize("name", ["report.html", "report.xlsx"])
@pytest.mark.parametrize(
    "command",
    [
        ("run", "de-1978", "t.csv"),
        ("run", "eu-credit-1", "u.csv"),
        ("diff", "nl-1972", "nl-2001"),
        ("compare", "u.csv", "--rules", "de-1978"),
    ],
    ids=" ".join,
)
def test_a_report_with_nothing_to_chart_is_still_written(cli, name, command):
    prepare(cli)
    Path("u.csv").write_text("line,year,earned_premium,claims,expenses\nfire,2000,0,0,0\n")
    assert cli(*command, "-o", name).status in (0, 1)
    assert Path(name).stat().st_size > 1000


def test_every_json_output_meets_its_schema(cli):
    prepare(cli)
    Path("bad.yaml").write_text(
        "format: 1\nid: x\nextends: fr-cgi\nremove: {steps: [above_ceiling]}\n"
    )
    Path("worse.yaml").write_text("format: 1\n")
    commands = [
        *COMMANDS.values(),
        (*COMMANDS["audit"], "--record", "record.json"),
        ("verify", "record.json"),
        ("run", "de-1978", "t.csv"),
        ("explain", "fr-cgi", "t.csv", "--year", 2020),
        ("inspect", "t.csv"),
        ("rules",),
        ("rules", "fr-cgi"),
        ("check", "bad.yaml", "worse.yaml"),
    ]
    outputs = [(command[0], cli(*command, "--format", "json").out) for command in commands]
    for name, text in [*outputs, ("record", Path("record.json").read_text())]:
        schema = json.loads((ROOT / "schemas" / f"{name}.schema.json").read_text())
        jsonschema.validate(json.loads(text), schema)
        assert not jsonschema.Draft202012Validator(schema).is_valid({"rule_set": 1})
