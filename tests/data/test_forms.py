"""A table saved in any form gives the balances of the clean one."""

import csv
import io
from decimal import Decimal
from functools import cache
from pathlib import Path

import pytest

import regengine
from tests.data.forms import FILES, FRAMES, as_text, grid, part
from tests.support import ROOT, reference, rows

# Between them these read every column, negative figures and the company's own rows.
TABLES = {
    "synthetic": ("nl-1972", {"from_year": 2020}),
    "data/schedule_p_island.csv": (
        "de-1978",
        {"scale": 1000, "assume": {"expenses": "0.3*earned_premium"}},
    ),
    "cases/companies.csv": ("fi-1953", {"from_year": 2020}),
}


@cache
def clean(name):
    if name == "synthetic":
        return regengine.example()[-70:]
    with reference(name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def balances(name, data):
    rules, options = TABLES[name]
    return regengine.run(rules, data, **options).balances


@cache
def expected(name):
    return balances(name, clean(name))


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("form", [*FILES, *FRAMES])
def test_a_form_gives_identical_balances(name, form, tmp_path):
    data = tmp_path / "saved"
    if form in FILES:
        data.write_bytes(FILES[form](clean(name)))
    assert expected(name)
    assert balances(name, data if form in FILES else FRAMES[form](clean(name))) == expected(name)


def test_standard_input_joins_a_file(cli, insurer, monkeypatch):
    table = regengine.example()
    Path("company.csv").write_text(as_text([row[1:] for row in part(table, False)]))
    monkeypatch.setattr(
        "sys.stdin", io.TextIOWrapper(io.BytesIO(as_text(part(table, True), ";").encode("utf-16")))
    )
    assert (
        cli("run", "nl-1972", "-", "company.csv", "--format", "csv").out
        == cli("run", "nl-1972", insurer, "--format", "csv").out
    )


@pytest.mark.parametrize(
    ("header", "figure", "options"),
    [
        ("Schadenquote", "{:f} %", {}),
        ("Loss ratio (%)", "{:f}", {}),
        ("loss_ratio", "{:f}", {"percent": "loss_ratio"}),
    ],
)
def test_ratios_stand_in_for_amounts(header, figure, options):
    table = [
        {
            "line": "hail",
            "year": 2000,
            "earned_premium": 2000,
            header: figure.format(Decimal("42.5")),
            "cost_ratio": 0.2,
        }
    ]
    result = regengine.run("fr-cgi", table, **options)
    assert result.balances[0].closing == Decimal("562.5")  # 75% of 37.5% of 2,000
    assert "claims = loss_ratio * earned_premium" in [each.text for each in result.assumptions]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_rule_file_saved_by_notepad_loads(encoding, tmp_path):
    text = (ROOT / "rulesets" / "fr-cgi.yaml").read_text(encoding="utf-8")
    (tmp_path / "mine.yaml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert regengine.diff("fr-cgi", tmp_path / "mine.yaml").changes == ()


def test_opening_balances_go_through_the_same_reader(tmp_path):
    table = rows("line,year,earned_premium,claims,expenses\nhail,2000,1000000,800000,200000")
    saved = [
        ["Montants en milliers d'euros"],
        ["Branche", "Millésime", "Exercice", "Solde"],
        ["Grêle", "1998", "31/12/1999", "1 234,5"],
        ["Total", "", "1999", "1 234,5"],
    ]
    (tmp_path / "held.csv").write_bytes(as_text(saved, ";").encode("cp1252"))
    with pytest.raises(regengine.InputError, match="give `opening_scale=1000`"):
        regengine.run("fr-cgi", table, opening=tmp_path / "held.csv")
    assert regengine.run(
        "fr-cgi", table, opening=tmp_path / "held.csv", opening_scale=1000
    ).balances[0].layers == {1998: 1_234_500}


def test_a_template_once_filled_runs(cli):
    import openpyxl

    record = {"line": "hail", "year": 2000, "earned_premium": 1000, "claims": 400, "expenses": 200}
    text = cli("template", "fr-cgi").out
    assert "# claims (line; money; needed): claims incurred" in text
    header = text.splitlines()[-1].split(",")
    Path("t.csv").write_text(
        text + as_text(grid([{key: record.get(key, "") for key in header}])[1:])
    )
    cli("template", "fr-cgi", "-o", "t.xlsx")
    book = openpyxl.load_workbook("t.xlsx")
    book.active.append([record.get(key) for key in header])
    book.save("t.xlsx")
    for name in ("t.csv", "t.xlsx"):
        assert rows(cli("run", "fr-cgi", name, "--format", "csv").out)[0]["closing"] == "300.00"
