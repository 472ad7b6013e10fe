"""Each job has one Document, and each form shows what it says."""

import html
import io
import shlex
import shutil
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

from regengine.render.document import Table
from regengine.render.text_table import table_lines
from tests.support import ROOT

# Each command, with words that all its forms must show.
COMMANDS = {
    "run fr-cgi gap.csv": ["The part of the reserve that could be computed", "storm, 2022-2024"],
    "explain fr-cgi hail.csv --year 2022": ["the 2022 closing balance is 600.00"],
    "forecast fr-cgi hail.csv --loss-ratio 60%,95%": ["The reserve closes", "or more"],
    "compare hail.csv --rules fr-cgi": ["fr-cgi steadies the result"],
    "audit fr-cgi hail.csv --booked books.csv": ["The audit has 1 finding", "The books end in"],
    "verify record.json": ["The record holds", "hail.csv beside the record"],
    "diff fr-cgi amendment.yaml hail.csv": ["The first difference is in 2022"],
    "check starter.yaml --companies 0": ["starter.yaml: ok", "1 of 1 pass"],
    "inspect gap.csv --rules fr-cgi": ["no row 2022", "separated by commas"],
    "rules": ["fr-cgi"],
    "rules fr-cgi": ["profit_share"],
    "simulate fr-cgi --mean 70% --sd 9% --years 3 --paths 9": ["from 9 paths of 3 years"],
    "steady-state starter.yaml --premium 2 --claims 0=0.5,3=0.5": ["In the long run"],
    "tune starter.yaml --vary ceiling=0:1 --premium 2 --claims 1=1": ["smooths best"],
    "risk period --mean 60% --sd 20% --model normal": ["Its equalisation period is"],
}


def workbook_text(path):
    book = openpyxl.load_workbook(io.BytesIO(path.read_bytes()))
    return " ".join(str(cell) for sheet in book for row in sheet.values for cell in row if cell)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_form_of_a_job_says_the_same(cli, tmp_path, command):
    shutil.copytree(ROOT / "tests" / "released" / "files", tmp_path, dirs_exist_ok=True)
    arguments = shlex.split(command)
    done = cli(*arguments)
    cli(*arguments, "-o", "out.html")
    cli(*arguments, "-o", "out.xlsx")
    forms = {
        "terminal": done.out + done.err,
        "page": html.unescape(Path("out.html").read_text(encoding="utf-8")),
        "workbook": workbook_text(Path("out.xlsx")),
    }
    for form, text in forms.items():
        for words in COMMANDS[command]:
            assert words in " ".join(text.split()), form
        assert "`" not in text.partition("<script")[0], form


def test_a_wide_table_is_split_and_repeats_its_keys():
    table = Table(["year", "first", "second"], [[2020, Decimal(1000), Decimal(2)]], key_columns=1)
    assert table_lines(table, 12) == [
        "year  first",
        "----  -----",
        "2020  1,000",
        "",
        "year  second",
        "----  ------",
        "2020       2",
    ]


def test_a_long_header_takes_two_lines_only_where_the_table_does_not_fit():
    table = Table(["tax deferred at 30%", "empty"], [[Decimal(5), None]])
    assert table_lines(table, 80)[0] == "tax deferred at 30%"
    assert table_lines(table, 12)[:2] == ["tax deferred", "      at 30%"]
