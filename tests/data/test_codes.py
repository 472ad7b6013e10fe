"""Each fault and notice of a table has a code, a place, and the option that settles it."""

from pathlib import Path

import pytest

import regengine
from regengine.errors import RowPlace
from tests.data.forms import xlsx
from tests.support import problem_of

HEADER = ["line", "year", "earned_premium", "claims", "expenses"]
TOP = ";".join(HEADER) + "\n"
ROW = "hail;2000;9;5;1\n"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def run(content, **options):
    Path("t").write_bytes(content.encode() if isinstance(content, str) else content)
    return regengine.run("fr-cgi", "t", **options)


def at(row, column=""):
    return RowPlace("t", row, column)


FAULTS = [
    ("", "no_rows", "t", None),
    (b"%PDF-1.7", "not_a_table", "t", None),
    (b"PK\x03\x04 broken", "unreadable_file", "t", None),
    (bytes(range(256)), "unknown_encoding", "t", "encoding"),
    ("line;claims\nhail;5\n", "missing_column", "t", "column"),
    ("year;Prämien;Beiträge\n2000;9;8\n", "ambiguous_column", "t", "column"),
    (TOP + "hail;2000;9;5;1;7\n", "bad_row", at(2), None),
    (TOP + ROW + ROW, "given_twice", at(3), None),
    (TOP + "hail;20;9;5;1\n", "not_a_year", at(2, "year"), None),
    (TOP + "hail;;9;5;1\n", "missing_cell", at(2, "year"), None),
    (TOP + "hail;2000;9;x;1\n", "not_a_number", at(2, "claims"), None),
    (TOP + "hail;2000;9;1.234;1\n", "unclear_decimal_mark", at(2, "claims"), "decimal"),
    (TOP + "hail;2000;€9;$5;1\n", "several_currencies", at(2, "claims"), None),
    ("In TEUR\n" + TOP + ROW, "unclear_scale", at(1), "scale"),
    (TOP + "hail;2000;9;-5;1\nhail;2001;9;-4;1\n", "wrong_sign", at(2, "claims"), "negative"),
    (
        TOP + ROW + "fire;2000;7;2;1\nBook;2000;16;7;2\n",
        "hidden_total",
        at(4, "earned_premium"),
        "kind",
    ),
    ("item;2000;2001\nclaims;5;6\nclaims;7;6\n", "conflicting_figures", at(3, "2000"), "add_up"),
]
NOTICES = [
    ((TOP + "Grêle;2000;9;5;1\n").encode("cp1252"), "encoding_guessed", "t", "encoding"),
    (TOP + ROW + "hail;2001;9;5\n", "short_rows", at(3), None),
    (TOP + "hail;2000;9;5;-\n", "dash_read_as_zero", at(2, "expenses"), None),
    (TOP + "hail;2000;9,5;1,234;1\n", "decimal_mark_inferred", at(2, "claims"), "decimal"),
    (TOP + ROW + "Amounts in thousands\n", "doubtful_scale", at(3), "scale"),
    (TOP + "hail;2000;9;-5;1\n", "doubtful_sign", at(2, "claims"), "negative"),
    (TOP + "hail;2000;9;5000;1\n", "doubtful_loss_ratios", at(2, "claims"), None),
    (TOP + ROW + "Total;2000;9;5;1\n", "totals_left_out", at(3), None),
    ("writen_premium;" + TOP + "9;" + ROW, "column_not_used", "t", "column"),
    (TOP + ROW + "Hail;2001;9;5;1\n", "similar_names", "", None),
    (
        TOP.replace("claims", "loss ratio (%)") + "hail;2000;9;0.5;1\n",
        "ratios_read_as_fractions",
        "t",
        "percent",
    ),
]


@pytest.mark.parametrize(
    ("table", "code", "place", "option"), FAULTS, ids=[case[1] for case in FAULTS]
)
def test_a_fault_has_its_code_place_and_option(table, code, place, option):
    problem = problem_of(run, table)
    assert (problem.code, problem.place, problem.option) == (code, place, option)


@pytest.mark.parametrize(
    ("table", "code", "place", "option"), NOTICES, ids=[case[1] for case in NOTICES]
)
def test_a_notice_has_its_code_place_and_option(table, code, place, option):
    notice = run(table).notices[0]
    assert (notice.code, notice.place, notice.option) == (code, place, option)


def test_a_sheet_without_a_table_is_a_notice_about_its_file():
    notice = run(xlsx(cover=[["Our figures"]], data=[HEADER, ["hail", 2000, 9, 5, 1]])).notices[0]
    assert (notice.code, notice.place) == ("sheets_not_read", "t")


def test_an_error_cell_and_an_infinite_number_are_different_faults():
    error = problem_of(run, xlsx(data=[HEADER, ["hail", 2000, 9, "#DIV/0!", 1]]))
    assert (error.code, error.place.letter) == ("unreadable_cell", "D")
    assert "correct the cell" in error.hint
    row = dict(zip(HEADER, ["hail", 2000, 9, float("inf"), 1], strict=True))
    infinite = problem_of(regengine.run, "fr-cgi", [row])
    assert infinite.code == "not_a_number"
    assert infinite.hint == "leave the cell empty, or give the figure"


def test_a_hint_about_balances_names_their_own_scale():
    Path("held").write_text("In TEUR\nsegment;year;layer;closing\nhail;1999;1999;5\n")
    problem = problem_of(run, TOP + ROW, opening="held")
    assert (problem.code, problem.option) == ("unclear_scale", "opening_scale")


@pytest.mark.parametrize(
    ("table", "flags", "expected"),
    [
        ("In TEUR\n" + TOP + ROW, [], "give --scale 1000, or --scale 1 if"),
        ("year;Prämien;Beiträge\n2000;9;8\n", [], "with --column 'earned_premium=Prämien'; give"),
        (TOP + ROW, ["--column", "claims=Paid"], "--column claims: the table has no 'Paid'"),
        (TOP + "hail;2000;9.5;5,5;1\n", ["--decimal", "comma"], "--decimal says comma: write"),
    ],
    ids=range(4),
)
def test_the_command_line_shows_the_option_as_a_flag(cli, table, flags, expected):
    Path("t").write_text(table, encoding="utf-8")
    assert expected in cli("run", "fr-cgi", "t", *flags).err
