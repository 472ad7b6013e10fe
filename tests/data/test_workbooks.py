"""Workbooks: which sheets are opened, the limits, formulas, and number formats."""

import io
import pickle
import shutil
import subprocess
import zipfile
from datetime import date, datetime, time
from decimal import Decimal

import openpyxl
import pytest
import xlsxwriter
import xlwt
from odf import opendocument, style, table, text

import regengine
from regengine.data import grid as grids
from regengine.data.number_formats import number_class
from regengine.data.sheet_cells import NO_VALUE, NOT_CALCULATED, SheetCells
from regengine.data.sources import grids_in
from regengine.errors import InputError
from tests.support import ROOT

FAULTS = ROOT / "tests" / "faults" / "tables"
MINI = FAULTS / "mini.yaml"  # adds premium less claims
HEADER = ["line", "year", "earned_premium", "claims"]
TABLE = [HEADER, *(["fire", year, 1000, 400] for year in (2021, 2022, 2023))]
BALANCES = [["segment", "year", "closing"], ["fire", 2020, 50]]
FORMS = ("xlsx", "ods", "xls")
FORMATS = {
    "0%": grids.InPercent,
    '0.0%;[Red]-0.0%;"-"': grids.InPercent,
    '0.0"%"': grids.Exact,
    "0.0\\%": grids.Exact,
    "#,##0.00": grids.Exact,
    '#,##0", net"': grids.Exact,
    "#,##0,": grids.InThousands,
    '#,##0,_);(#,##0,);"-"': grids.InThousands,
    '0.0,,"m"': grids.InMillions,
    "[$€-407]#,##0.0,,,": grids.InBillions,
}


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def loaded(monkeypatch):
    """The names of the sheets that are loaded, in order."""
    names = []
    begin = SheetCells.__init__

    def noting(self, file, sheet, opened):
        if sheet:
            names.append(sheet)
        begin(self, file, sheet, opened)

    monkeypatch.setattr(SheetCells, "__init__", noting)
    return names


def cells_of(rows):
    return {(r, c): value for r, row in enumerate(rows) for c, value in enumerate(row)}


def save(form, hidden=(), **sheets):
    """Saves sheets, each given as its cells by row and column, and returns the file's name."""
    {"xlsx": save_xlsx, "ods": save_ods, "xls": save_xls}[form](f"book.{form}", sheets, hidden)
    return f"book.{form}"


def save_xlsx(path, sheets, hidden):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, cells in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for (row, column), value in cells.items():
            sheet.cell(row + 1, column + 1, value)
    book.save(path)


def save_xls(path, sheets, hidden):
    book = xlwt.Workbook()
    for name, cells in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(name in hidden)
        for (row, column), value in cells.items():
            sheet.write(row, column, xlwt.Formula(value[1:]) if str(value)[0] == "=" else value)
    book.save(path)


def save_ods(path, sheets, hidden):
    book = opendocument.OpenDocumentSpreadsheet()
    unseen = style.Style(name="unseen", family="table")
    unseen.addElement(style.TableProperties(display="false"))
    book.automaticstyles.addElement(unseen)
    for name, cells in sheets.items():
        sheet = table.Table(name=name, **({"stylename": unseen} if name in hidden else {}))
        last_row = last_column = -1
        for (row, column), value in sorted(cells.items()):
            if row > last_row + 1:
                sheet.addElement(table.TableRow(numberrowsrepeated=row - last_row - 1))
            if row > last_row:
                element, last_column = table.TableRow(), -1
                sheet.addElement(element)
            if column > last_column + 1:
                element.addElement(table.TableCell(numbercolumnsrepeated=column - last_column - 1))
            element.addElement(ods_cell(value))
            last_row, last_column = row, column
        book.spreadsheet.addElement(sheet)
    book.save(path)


def ods_cell(value):
    if not isinstance(value, str):
        return table.TableCell(valuetype="float", value=value)
    if value.startswith("="):
        return table.TableCell(formula=f"of:{value}", valuetype="float", value=0)
    cell = table.TableCell(valuetype="string")
    cell.addElement(text.P(text=value))
    return cell


def written(fill, mode="auto"):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        book.set_calc_mode(mode)
        fill(book, book.add_worksheet("data"))
    return out.getvalue()


def edited(content, member, old, new):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as before, zipfile.ZipFile(out, "w") as after:
        members = {name: before.read(name).decode() for name in before.namelist()}
        assert old in members.setdefault(member, "")
        members[member] = members[member].replace(old, new)
        for name, xml in members.items():
            after.writestr(name, xml)
    return out.getvalue()


def rows_in(content):
    return list(grids_in(content, "book", None)[0].rows)


def closings(path, **options):
    return [balance.closing for balance in regengine.run(MINI, path, **options).balances]


def problem_of(path, **options):
    with pytest.raises(InputError) as caught:
        closings(path, **options)
    return caught.value.problems[0]


@pytest.mark.parametrize(
    "name",
    [
        "empty-text-formula.ods",
        "empty-text-formula.xls",
        "long-duration.xlsx",
        "many-hidden-sheets.xlsx",
        "stray-cell-hidden.xlsx",
    ],
)
def test_what_nothing_reads_refuses_nothing(name, loaded):
    assert closings(FAULTS / name) == [600, 1200, 1800]
    assert loaded == ["data"]


@pytest.mark.parametrize("form", FORMS)
def test_a_hidden_sheet_is_named_unless_it_is_empty_and_is_never_loaded(form, loaded):
    sheets = {"data": cells_of(TABLE), "held": cells_of(BALANCES)}
    path = save(form, ["old", "blank"], **sheets, old={(60_000, 250): 1}, blank={})
    result = regengine.run(MINI, path, opening=path)
    assert [balance.closing for balance in result.balances] == [650, 1250, 1850]
    notices = {str(notice) for notice in result.notices if notice.code == "sheets_not_read"}
    assert ["are hidden" in notice and notice.endswith(": old.") for notice in notices] == [True]
    assert set(loaded) == {"data", "held"}


@pytest.mark.parametrize("form", FORMS)
def test_only_a_chosen_sheet_is_loaded_and_only_once(form, loaded):
    path = save(form, ["data"], other=cells_of(TABLE), data=cells_of(TABLE))
    regengine.inspect(path, sheet=["data"])
    assert loaded == ["data"]


def test_a_file_without_a_table_is_refused_without_its_hidden_sheets(loaded):
    path = save("xlsx", ["old"], notes={(0, 0): "note"}, old=cells_of(TABLE))
    assert problem_of(path).code == "no_rows"
    assert problem_of(FAULTS / "long-duration.xlsx", opening=path).code == "no_rows"
    assert "old" not in loaded


def test_a_damaged_sheet_is_refused_only_if_it_is_read(tmp_path):
    path = tmp_path / save("xlsx", ["old"], data=cells_of(TABLE), old={(0, 0): 1})
    path.write_bytes(edited(path.read_bytes(), "xl/worksheets/sheet2.xml", "<sheetData>", "<"))
    assert closings(path) == [600, 1200, 1800]
    assert problem_of(path, sheet=["old"]).code == "unreadable_file"


@pytest.mark.parametrize("form", FORMS)
def test_grids_can_be_pickled_before_and_after_they_are_loaded(form, tmp_path):
    path = tmp_path / save(form, first=cells_of(TABLE), second=cells_of(BALANCES))
    sheets = grids_in(path.read_bytes(), "book", None)
    assert len(sheets[0].rows) == len(TABLE)
    first, second = pickle.loads(pickle.dumps(sheets))
    assert (first.rows[1], second.rows[1]) == (
        ["fire", "2021", "1000", "400"],
        ["fire", "2020", "50"],
    )


@pytest.mark.parametrize("form", FORMS)
def test_the_limit_on_cells_is_for_all_the_sheets_that_are_read(form, monkeypatch):
    monkeypatch.setattr("regengine.data.sheet_cells.MOST_CELLS", 600_000)
    far = {f"notes{number}": {(1999, 255): "x"} for number in range(3)}  # 512,000 cells each
    path = save(form, data=cells_of(TABLE), **far)
    problem = problem_of(path)
    assert (problem.code, problem.option) == ("limit_exceeded", "sheet")
    assert "IV2000" in problem.message
    assert closings(path, sheet=["data"]) == [600, 1200, 1800]


@pytest.mark.parametrize("form", ["xlsx", "ods"])
@pytest.mark.parametrize(
    ("far", "address"),
    [((1_048_575, 0), "A1048576"), ((0, 16_383), "XFD1"), ((9999, 9999), "NTP10000")],
)
def test_a_stray_far_cell_is_named(form, far, address):
    notes = {(row, 0): "note" for row in range(4, 1600, 50)}
    problem = problem_of(save(form, data=cells_of(TABLE) | notes | {far: "x"}))
    assert problem.message.endswith(f"in {address}")
    assert "delete" in str(problem.hint)


@pytest.mark.parametrize("name", ["uncalculated-manual.xlsx", "uncalculated-mixed.xlsx"])
def test_a_zero_that_was_never_calculated_is_refused(name):
    problem = problem_of(FAULTS / name)
    assert (problem.code, problem.place.letter, problem.place.row) == ("unreadable_cell", "D", 2)


@pytest.mark.parametrize("form", FORMS)
def test_a_formula_without_a_result_is_refused_only_where_it_is_read(form):
    beside = cells_of(TABLE) | {(0, 4): "check", (1, 4): "=1+1"}
    assert closings(save(form, data=beside)) == [600, 1200, 1800]
    assert problem_of(save(form, data=beside | {(1, 3): "=200+200"})).code == "unreadable_cell"


def test_a_zero_that_a_spreadsheet_calculated_is_read():
    def fill(_, sheet):
        sheet.write_formula(0, 0, "=1-1")

    automatic, manual = written(fill), written(fill, "manual")
    assert rows_in(automatic) == rows_in(manual) == [[NOT_CALCULATED]]
    assert rows_in(edited(automatic, "xl/workbook.xml", ' fullCalcOnLoad="1"', "")) == [["0"]]
    assert rows_in(edited(manual, "xl/calcChain.xml", "", "<calcChain/>")) == [["0"]]


def test_every_cell_of_an_array_formula_awaits_its_calculation():
    content = written(lambda _, sheet: sheet.write_array_formula("A1:A2", "{=B1:B2+1}"))
    assert rows_in(content) == [[NOT_CALCULATED], [NOT_CALCULATED]]


def test_empty_text_is_a_result_and_no_value_is_none():
    def fill(_, sheet):
        sheet.write_formula(0, 0, '=""', None, "text")
        sheet.write(0, 1, 5)

    content, sheet = written(fill), "xl/worksheets/sheet1.xml"
    assert rows_in(edited(content, sheet, "<v>text</v>", "<v></v>")) == [["", "5"]]
    assert rows_in(edited(content, sheet, "<v>text</v>", "")) == [[NO_VALUE, "5"]]


def test_a_working_paper_is_an_opening_and_a_table(cli, tmp_path):
    rows = [["hail", 2021, 1000, 400], ["hail", 2022, 1000, 900]]
    rows += [["storm", 2021, 500, 500], ["storm", 2022, 500, 300]]
    for name, lines in (
        ("data.csv", [HEADER, *rows]),
        ("held.csv", [BALANCES[0], ["hail", 2020, 50], ["storm", 2020, 0]]),
    ):
        (tmp_path / name).write_text("".join(",".join(map(str, row)) + "\n" for row in lines))
    cli("close", str(MINI), "data.csv", "--opening", "held.csv", "-o", "paper.xlsx")
    assert closings("data.csv", opening="paper.xlsx") == [750, 200]
    assert closings("paper.xlsx", sheet=["Inputs"], opening="held.csv")[:2] == [650, 0]


def test_only_the_roll_forward_of_a_working_paper_is_an_opening(cli, tmp_path, loaded):
    data = FAULTS / "clean.csv"
    (tmp_path / "held.csv").write_text("segment,year,closing\nhail,2020,0\nstorm,2020,0\n")
    cli("close", "fr-cgi", str(data), "--opening", "held.csv", "-o", "paper.xlsx")
    unsplit = regengine.run("fr-cgi", data, opening="held.csv").balances
    assert regengine.run("fr-cgi", data, opening="paper.xlsx").balances == unsplit[2:]
    assert loaded == ["Summary", "Roll-forward"]


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        *FORMATS.items(),
        ("General", grids.Exact),
        ("0.0_%", grids.Exact),
        ("#,##0,.0", grids.InThousands),
        ('[=0]"-";0%', grids.InPercent),
        ('[>=1000000]0,,"m";[>=1000]0,"k";0', grids.Exact),
    ],
)
def test_the_class_of_a_format(code, expected):
    assert number_class(code) is expected


def formatted(book, sheet):
    for row, code in enumerate(FORMATS):
        sheet.write_row(row, 0, [0.25, 5000, "text"], book.add_format({"num_format": code}))
    sheet.merge_range("A12:C13", "Hail")


def check_formatted(content):
    sheet = grids_in(content, "book", None)[0]
    for row, expected in zip(sheet.rows, FORMATS.values(), strict=False):
        assert row == ["0.25", "5000", "text"]
        assert [type(cell) for cell in row] == [expected, expected, str]
    assert sheet.merged_across == [(11, 0, 2)]
    return sheet


def test_numbers_know_their_format_and_keep_their_value():
    check_formatted(written(formatted))
    book, out = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("data")
    for row, code in enumerate(FORMATS):
        for column, value in enumerate([0.25, 5000, "text"]):
            sheet.write(row, column, value, xlwt.easyxf(num_format_str=code))
    sheet.write_merge(11, 12, 0, 2, "Hail")
    book.save(out)
    check_formatted(out.getvalue())


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is absent")
@pytest.mark.parametrize("form", FORMS)
def test_what_libreoffice_saves(form, tmp_path):
    def fill(book, sheet):
        formatted(book, sheet)
        for column, formula in enumerate(["=A1-A2", '=IF(A1>0,"",1)', "=B1*2"]):
            sheet.write_formula(13, column, formula, None, "")
        sheet.write_comment(13, 1, "a comment")
        sheet.write(13, 3, date(2021, 12, 31), book.add_format({"num_format": "dd.mm.yyyy"}))

    (tmp_path / "in.xlsx").write_bytes(written(fill))
    profile = f"-env:UserInstallation={(tmp_path.parent / 'office').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", form, "--outdir", "out", "in.xlsx"]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    sheet = check_formatted((tmp_path / "out" / f"in.{form}").read_bytes())
    assert sheet.rows[12:] == [["Hail"], ["0", "", "10000", "2021-12-31"]]


@pytest.mark.parametrize("from_1904", [False, True])
def test_each_kind_of_value_in_xlsx(from_1904):
    book, out = openpyxl.Workbook(), io.BytesIO()
    if from_1904:
        book.epoch = datetime(1904, 1, 1)
    moment = datetime(2021, 12, 31, 23, 30)
    book.active.append([moment, time(6), True, Decimal("-0.10"), 1e-7, " a & b ", "#N/A", 1e30])
    book.active["H1"].number_format = "yyyy-mm-dd"
    book.save(out)
    (row,) = rows_in(out.getvalue())
    assert row[:6] == ["2021-12-31", "6:00:00", "yes", "-0.1", "1e-07", "a & b"]
    assert (type(row[6]), row[7]) == (grids.Unreadable, "1e+30")


def test_xlsx_may_have_prefixes_rich_text_and_no_addresses():
    def fill(book, sheet):
        sheet.write_rich_string(0, 0, "net ", book.add_format({"bold": True}), "claims")
        sheet.write(1, 0, "hail\r")
        sheet.write(0, 1, 7)

    sheet = "xl/worksheets/sheet1.xml"
    content = edited(written(fill), "xl/sharedStrings.xml", "</si>", "<rPh><t>x</t></rPh></si>")
    content = edited(content, sheet, '<c r="B1"><v>7</v></c>', "<x:c><x:v>7</x:v></x:c>")
    assert rows_in(content) == [["net claims", "7"], ["hail"]]
