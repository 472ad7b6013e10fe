"""Where a table could be misread, the reader says so, and names what settles it."""

import io
import zipfile
from pathlib import Path

import openpyxl
import polars
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

import regengine
from regengine.data.notation import number_in, year_in
from tests.data.forms import ods, written, xls, xlsx
from tests.support import refusal_of

HEADER = ["line", "year", "earned_premium", "claims", "expenses"]
TOP = ";".join(HEADER) + "\n"


def run(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return regengine.run("fr-cgi", [grid_file(content)], **options)


def grid_file(content):
    Path("t").write_bytes(content)
    return "t"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


@given(
    st.decimals(-(10**12), 10**12, places=2),
    st.sampled_from(
        [(",", "."), (".", ","), (" ", ","), ("\u00a0", "."), ("\u2019", "."), ("", ",")]
    ),
    st.sampled_from(["{}", "€{}", "{} EUR", "US$ {}", "DM {}"]),
    st.sampled_from(["-{}", "({})", "{}-", "\u2013{}", "- {}"]),
)
@settings(max_examples=300)
def test_a_written_number_reads_back(number, marks, form, negative):
    found = number_in(written(*marks, form, negative)(number))
    assert found.values == {"point" if marks[1] == "." else "comma": number}


@pytest.mark.parametrize(
    "text",
    [
        "1,2,3",
        "12 34",
        "1.23.456",
        "1,234.567,8",
        "(5",
        "-(5)",
        "5 k€",
        "1e",
        "12a",
        "1-2",
        "€",
        ".",
        "NaN",
        "inf",
        "5 EUR 6",
        "٣",
    ],
)
def test_what_is_no_number_is_not_read_as_one(text):
    assert number_in(text) is None


@pytest.mark.parametrize(
    "text",
    [
        "2019",
        "2019,0",
        "FY 2019",
        "GJ2019",
        "2,019",
        "2019-12-31 00:00:00",
        "12/31/2019",
        "30.6.2019",
        "31 Dez 2019",
        "Dec 31, 2019",
    ],
)
def test_a_year_as_it_is_written(text):
    assert year_in(text) == 2019


@pytest.mark.parametrize(
    "text", ["19", "2019/20", "2019.5", "2020-01-01", "31.12.19", "43830", "Q4 2019", "Plan 2019"]
)
def test_what_may_mean_another_year_is_refused(text):
    assert year_in(text) is None


def test_a_number_that_can_be_read_in_two_ways_needs_the_option():
    table = TOP + "hail;2000;1.234;234;0\n"
    message = refusal_of(run, table)
    assert "t, row 2, column 'earned_premium': '1.234' can be read in two ways" in message
    assert "`decimal='comma'`" in message
    assert run(table, decimal="comma").balances[0].closing == 750
    assert run(table, decimal="point").balances[0].closing == 0


@pytest.mark.parametrize("other", ["hail;2001;1.000.000;0;0", "hail;2001;12,5;0;0"])
def test_another_number_of_the_file_settles_it_and_the_user_is_told(other):
    result = run(TOP + f"hail;2000;1.234;234;0\n{other}\n")
    assert result.balances[0].closing == 750
    assert any("'1.234' are read with a decimal comma" in each for each in result.notices)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (TOP + "hail;2000;1.234,5;1,234.5;0\n", "write all numbers one way"),
        (TOP + "hail;2000;€5;$4;0\n", "several currencies"),
        (TOP + "hail;2000;9;-5;1\nhail;2001;9;-4;1\n", "give `negative='claims'`"),
        ("In TEUR\n" + TOP + "hail;2000;9;5;1\n", "give `scale=1000`"),
        (TOP.replace("claims", "claims (€'000)") + "hail;2000;9;5;1\n", "give `scale=1000`"),
        ("en millions d'euros\n" + TOP + "hail;2000;9;5;1\n", "give `scale=1000000`"),
        (TOP.replace("claims", "loss ratio") + "hail;2000;9;65;1\n", "give `percent='loss_ratio'`"),
        (
            TOP.replace("claims", "claims (gross)") + "hail;2000;9;5;1\n",
            "needs the column 'claims'",
        ),
        (
            "line;year;Prämien;Beiträge;claims;expenses\nhail;2000;9;8;5;1\n",
            "could each be earned_premium",
        ),
        (
            TOP + "hail;2000;9;5;1\nfire;2000;7;2;1\nBook;2000;16;7;2\n",
            "is the total of the others",
        ),
        (TOP + "hail;2000;9;5;1\n;2001;9;5;1\n", "this figure belongs to no line"),
        (TOP + "hail;2000;9;5;1\nhail;;9;5;1\n", "the year is missing"),
        (TOP + "hail;2000;9;5;1\nhail;2400;9;5;1\n", "more than the limit of 300"),
        (TOP + f"hail;2000;{'9' * 41};5;1\n", "too many digits"),
        (TOP + "hail;2000;NaN;5;1\n", "'NaN' is not a number"),
        (TOP + "hail;2000;Infinity;5;1\n", "'Infinity' is not a number"),
        (TOP + "hail;2000;#DIV/0!;5;1\n", "'#DIV/0!' is not a number"),
        (TOP + 'hail;2000;"9;5;1\n', "check its quotation marks"),
        (TOP + "\n" * 1_000_001 + "x", "more rows than the limit"),
        (TOP, "there are no rows of figures"),
        ("", "the file is empty"),
        ((TOP + "grêle;2000;9;5;1\n").encode() + b"gr\xeale;2001;9;5;1", "line 3 is not"),
        (b"%PDF-1.7", "this is a PDF"),
        ("<html><table></table></html>", "markup or JSON"),
        (bytes(range(256)), "not text in a known encoding"),
        (b"PK\x03\x04 broken", "the workbook is damaged"),
        (b"\xd0\xcf\x11\xe0 broken", "the workbook is damaged"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_a_doubtful_table_is_refused_with_its_cause(table, message):
    assert message in refusal_of(run, table)


@pytest.mark.parametrize(
    ("table", "options", "notice"),
    [
        (TOP + "hail;2000;9;5000;1\n", {}, "100 or 1,000 times too high"),
        (TOP + "hail;2000;9000;5;1\n", {}, "100 or 1,000 times too low"),
        (
            TOP + "hail;2000;9;5;1\nhail;2001;9;5000;1\nhail;2002;9;5;1\n",
            {},
            "row 3, column 'claims'",
        ),
        (TOP + "hail;2000;9;5;-\n", {}, "A lone dash is read as 0"),
        (TOP + "hail;2000;9;5;1\nHail;2001;9;5;1\n", {}, "are kept apart"),
        (TOP + "hail;2000;9;5;1\nAmounts in thousands\n", {}, "suggests `scale=1000`"),
        ("USD millions\n" + TOP + "hail;2000;9;5;1\n", {"scale": 1000}, "suggests `scale=1000000`"),
        ((TOP + "Grêle;2000;9;5;1\n").encode("cp1252"), {}, "is read as Windows-1252"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_an_odd_table_gets_a_notice(table, options, notice):
    assert notice in " ".join(run(table, **options).notices)


def test_spaces_that_look_alike_do_not_split_a_name():
    table = "company;" + TOP + "A B;hail;2000;9;5;1\nA\u00a0B\u200b;hail;2001;9;5;1\n"
    assert {each.company for each in run(table).balances} == {"A B"}


def test_the_options_settle_what_they_name():
    table = (
        "Zweig;Jahr;Ertrag;Gezahlt;Reserviert;Kosten\nLandwirtschaft Süd;2000;1000;-300;-100;200\n"
    )
    result = run(
        table.encode("cp850"),
        encoding="cp850",
        column={"earned_premium": "Ertrag", "claims": ["Gezahlt", "Reserviert"]},
        negative="claims",
        kind={"Landwirtschaft Süd": "hail"},
    )
    assert result.balances[0].closing == 300
    assert "the table has no 'Ertrg'" in refusal_of(run, table, column={"written_premium": "Ertrg"})


def stored_as_zero(rows):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        sheet = book.add_worksheet("figures")
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)
    return out.getvalue()


@pytest.mark.parametrize(
    ("save", "cell", "message"),
    [
        (lambda rows: xlsx(figures=rows), "#DIV/0!", "holds an error"),
        (lambda rows: xlsx(figures=rows), "=C2/2", "a formula with no stored value"),
        (stored_as_zero, "=C2/2", "a formula with no stored value"),
        (xls, "#DIV/0!", "holds the error #DIV/0!"),
        (xls, "=C2/2", "a formula with no stored value"),
        (ods, "=[.C2]/2", "a formula with no stored value"),
    ],
)
def test_an_unreadable_cell_never_gives_way_to_a_default(save, cell, message):
    found = refusal_of(run, save([[*HEADER, "written_premium"], ["hail", 2000, 9, 5, 1, cell]]))
    assert found.startswith("t, sheet 'figures', row 2, column 'written_premium' (F2): ")
    assert message in found


@pytest.mark.parametrize("value", [float("nan"), float("inf")])
def test_a_frame_or_a_row_may_not_hold_nan_or_infinity(value):
    table = [dict(zip(HEADER, ["hail", 2000, 9, value, 1], strict=True))]
    for data in (table, polars.DataFrame(table)):
        assert f"row 1, column 'claims': {value} is not a number" in refusal_of(
            regengine.run, "fr-cgi", data
        )


def test_bad_cells_are_reported_together_up_to_a_limit():
    message = refusal_of(run, TOP + "".join(f"hail;{year};x;5;1\n" for year in range(1950, 2000)))
    assert (message.count("is not a number"), message.endswith("stopped after 20 faults")) == (
        20,
        True,
    )


def test_sheets_may_be_lines_and_a_summary_sheet_is_no_line():
    rows = [HEADER[1:], [2000, 1000, 400, 200]]
    result = run(xlsx(Summary=[HEADER[1:], [2000, 2000, 800, 400]], Hagel=rows, Sturm=rows))
    assert [(each.segment, each.closing) for each in result.balances] == [
        ("hail", 300),
        ("storm", 300),
    ]


def test_headings_and_merged_cells_may_name_the_lines():
    block = "Beiträge;1000;1000\nSchäden;400;800\nKosten;200;200\n"
    by_heading = run(f";2000;2001\nHagel\n{block}\nSturm\n{block}\nGesamt\n{block}")
    book = openpyxl.load_workbook(
        io.BytesIO(
            xlsx(
                a=[
                    HEADER,
                    *(
                        [line, year, 1000, claims, 200]
                        for line in ("hail", "storm")
                        for year, claims in ((2000, 400), (2001, 800))
                    ),
                ]
            )
        )
    )
    book.active.merge_cells("A2:A3")
    book.active.merge_cells("A4:A5")
    book.save("merged.xlsx")
    assert [each.closing for each in by_heading.balances] == [300] * 4
    assert regengine.run("fr-cgi", "merged.xlsx").balances == by_heading.balances


def test_a_workbook_past_the_limits_is_refused_before_it_is_read(monkeypatch):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD900000"] = 1
    book.save("sparse.xlsx")
    assert "more cells" in refusal_of(regengine.run, "fr-cgi", "sparse.xlsx")
    monkeypatch.setattr("regengine.data.workbook.MOST_UNPACKED_BYTES", 2**20)
    with zipfile.ZipFile("sparse.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", " " * 2**20)
    assert "unpacks to more than the limit" in refusal_of(regengine.run, "fr-cgi", "sparse.xlsx")
    with Path("big.csv").open("wb") as file:
        file.truncate(100 * 2**20 + 1)
    assert "larger than the limit of 100 MiB" in refusal_of(regengine.run, "fr-cgi", "big.csv")


CELLS = st.sampled_from(
    [
        *HEADER,
        "",
        "",
        "2000",
        "2001",
        "hail",
        "Total",
        "company",
        "kind",
        "1.234",
        "5",
        "-",
        "x",
        '"',
        "9%",
        *("item", "value", "Brutto", "netto", "Q1 2000", "2000/01", "Plan", "TEUR", "Monat", ".."),
    ]
)


@given(st.lists(st.lists(CELLS, max_size=6), max_size=6), st.booleans())
@settings(max_examples=settings().max_examples * 30)
def test_any_sheet_gives_a_result_or_an_input_error(rows, has_header):
    text = TOP * has_header + "\n".join(";".join(row) for row in rows)
    try:
        outcome = run(text, assume={"expenses": "0", "claims": "0"})
    except regengine.InputError as error:
        outcome = error
    assert isinstance(outcome, regengine.Run) or outcome.problems[0].place
