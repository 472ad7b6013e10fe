"""A name from a user's table reaches a workbook as the text that it is."""

from pathlib import Path

import openpyxl
import pytest

from tests.support import oakes_history, write_csv


# Before 3.3.5, XlsxWriter took text between <r> and </r> for its own markup of rich text.
@pytest.mark.parametrize("name", ["<r>x</r>", "<r><t>x</t></r>", "<r>a & b</r>"])
def test_a_name_that_looks_like_markup_stays_text(cli, name):
    table = write_csv(Path("table.csv"), oakes_history(name))
    outcome = cli("run", "fr-cgi", table, "--kind", f"{name}=hail", "-o", "run.xlsx")
    assert outcome.status == 0, outcome.err
    header, *rows = openpyxl.load_workbook("run.xlsx")["Inputs"].values
    assert {row[header.index("line")] for row in rows} == {name}
