"""Tables that could give a wrong reserve in silence: each is read rightly, doubted or refused."""

import io
import shlex

import openpyxl
import pytest

import regengine
from tests.data.forms import xlsx
from tests.data.test_faults import (
    FIGURES,
    GERMAN,
    HEADER,
    ITEMS,
    TOP,
    YEARS,
    block,
    clean,
    figures_read,
    file_of,
    in_parts,
    long,
    mentions_in,
    wide,
    with_hint,
)
from tests.support import problem_of

pytestmark = pytest.mark.usefixtures("cli")  # for its empty folder
HAIL = clean(lines=["hail"])
BY_REGION = HEADER.replace("year", "year;region")


def run(table, **options):
    return regengine.run("fr-cgi", file_of(table), **options)


def notice_of(result, code):
    return next((each for each in result.notices if each.code == code), None)


def blocks(*names):
    """Gross, ceded and net."""
    parts = [f"{name}\n{block('hail', factor=3 - at)}" for at, name in enumerate(names)]
    return f"hail{TOP}{''.join(parts)}"


def rows_marked(header, marks):
    """The rows that end with the last mark hold the right figures."""
    rows = [f"{HEADER};{header}"]
    for (line, year), figures in clean().items():
        for at, mark in enumerate(marks):
            scaled = [(len(marks) - at) * each for each in figures]
            rows.append(";".join(map(str, [line, year, *scaled, mark])))
    return "\n".join(rows) + "\n"


def under_items(ceded, net):
    """The rows of premium and claims are gross. The expenses have no other rows."""
    premium, claims, expenses = block("hail", GERMAN).splitlines()
    rows = []
    for row in (premium, claims):
        label, *figures = row.split(";")
        for name, factor in ((label, 3), (ceded, -2), (net, 1)):
            rows.append(";".join([name, *(str(factor * int(each)) for each in figures)]))
    return f"hail{TOP}" + "\n".join([*rows, expenses, ""])


def by_month_with_total():
    months = ["janv.", "févr.", "mars", "avr.", "mai", "juin", "juil.", "août", "sept.", "oct."]
    months += ["nov.", "déc."]
    sheets = {}
    for year, figures in zip(YEARS, FIGURES["hail"], strict=True):
        pairs = zip(ITEMS, figures, strict=True)
        rows = [["hail", item, each - 11, *[1] * 11, each] for item, each in pairs]
        sheets[str(year)] = [["line", "item", *months, "Total"], *rows]
    return xlsx(**sheets)


def titled(title):
    sheets = {
        str(year): [[title if year == 2023 else "Accounts"], ["line", *ITEMS], ["hail", *figures]]
        for year, figures in zip(YEARS, FIGURES["hail"], strict=True)
    }
    return xlsx(**sheets)


def with_total(name):
    rows = [BY_REGION]
    for (line, year), figures in clean().items():
        parts = {"North": [100] * 3, "South": [each - 100 for each in figures], name: figures}
        rows += [";".join(map(str, [line, year, region, *own])) for region, own in parts.items()]
    return "\n".join(rows) + "\n"


def formatted(number_format):
    book = openpyxl.Workbook()
    book.active.append(["line", "year", *ITEMS])
    for (line, year), figures in clean().items():
        book.active.append([line, year, *figures])
        for cell in book.active[book.active.max_row][2:]:
            cell.number_format = number_format
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (blocks("Lavoro diretto", "Ceduto", "Conservato"), HAIL),
        (blocks("Bruttogeschäft", "Rückversicherung", "Selbstbehalt"), HAIL),
        (blocks("Seguro directo", "Reaseguro cedido", "Neto"), HAIL),
        (rows_marked("Art", ["Brutto", "RV-Anteil", "Netto"]), clean()),
        (rows_marked("B/N", ["B", "N"]), clean()),
        (rows_marked("Szenario", ["Plan", "Ist"]), clean()),
        (rows_marked("Version", ["Forecast 9+3", "Actual"]), clean()),
        (long(header=f"{HEADER};x", more=";réel") + "hail;2024;9;9;9;Budget\n", clean()),
        (
            wide([*YEARS, 2024], after=";7").replace("\n", f"\n;{';12 Monate' * 4};6 Monate\n", 1),
            clean(),
        ),
        (
            wide([*YEARS, 2024], after=";7").replace("\n", f"\n;{';Jan-Dec' * 4};Q1\n", 1),
            clean(),
        ),
        (wide([f"{year} (EUR)" for year in YEARS]), clean()),
        (f"hail{TOP}{block('hail', GERMAN)}in % der Beiträge\nSchadenaufwand;52;117;46;55\n", HAIL),
        (wide([*YEARS[:3], "2023 (Stand 31.12.2023)"]), clean()),
        (long(header="line;year;Premi;Siniestros;Spese"), clean()),
        (under_items("RV-Anteil", "Netto"), HAIL),
        (under_items("Ceduto", "Conservato"), HAIL),
        (rows_marked("Negocio", ["Directo", "Cedido", "Retenido"]), clean()),
        (by_month_with_total(), HAIL),
    ],
    ids=range(18),
)
def test_only_the_net_books_of_whole_years_are_read(table, expected):
    assert figures_read(run(table)) == expected


@pytest.mark.parametrize(
    ("table", "factor"),
    [
        *[(f"{title}\n{long()}", 1000) for title in ("€ mila", "in Teuro", "USD thous.")],
        ("Werte in 100 EUR\n" + long(), 100),
        (long(header=f"{HEADER};;Alle Werte in TEUR", more=";;"), 1000),
        (long(header="line;year;Beiträge (T€);Schäden in T€;Kosten T€"), 1000),
        (wide([f"{year} (TEUR)" for year in YEARS]), 1000),
        (wide([f"FY{year} €m" for year in YEARS]), 10**6),
        (long([f"{year} in k€" for year in YEARS]), 1000),
        (formatted('#,##0 "TEUR"'), 1000),
        (formatted(r"0.0\ \M\i\o"), 10**6),
        (formatted('"$"#,##0"k"'), 1000),
    ],
    ids=range(12),
)
def test_a_scale_is_found_and_its_hint_works(table, factor):
    problem = problem_of(run, table)
    assert problem.code == "unclear_scale"
    assert figures_read(run(table, **with_hint({}, mentions_in(problem.hint)[0]))) == clean(factor)


def test_only_some_years_are_in_thousands():
    rows = [
        ["hail", item, *own[:2], *(1000 * each for each in own[2:])]
        for item, own in zip(ITEMS, zip(*FIGURES["hail"], strict=True), strict=True)
    ]
    table = xlsx(t=[["line", "item", "2020 (TEUR)", "2021 (TEUR)", 2022, 2023], *rows])
    hint = mentions_in(problem_of(run, table).hint)[0]
    assert figures_read(run(table, **with_hint({}, hint))) == clean(1000, ["hail"])


@pytest.mark.parametrize(
    ("table", "code", "words"),
    [
        (long().replace(";3100;1000", ";-3100;-1000"), "doubtful_sign", "hail 2023"),
        (long().replace(";9900;", ";-9900;"), "doubtful_sign", "storm 2022"),
        (long().replace("5600;3100;1000", "5.6;3.1;1"), "doubtful_scale", "5.6 in 2023"),
        (f"Hagel und Sturm, brutto\n{long()}", "gross_read_as_net", "Sturm, brutto"),
        (long(header=f"{HEADER};Ceded premium", more=";70"), "gross_read_as_net", "ceded"),
        (
            f"hail{TOP}" + block("hail", GERMAN, after="\nAnteil der Rückversicherer;-1;-1;-1;-1"),
            "gross_read_as_net",
            "ceded",
        ),
        (wide([*YEARS[:3], "2023*"]) + "* nur 1. Halbjahr\n", "doubtful_period", "Halbjahr"),
        (wide([*YEARS[:3], "2023²"]) + "2) Jan-Sep\n", "doubtful_period", "Jan-Sep"),
        (wide(["2020 (DM)", *YEARS[1:]]), "doubtful_currency", "2021-2023"),
        (
            xlsx(
                Info=[["Alle Beträge in TEUR"]], Daten=[each.split(";") for each in long().split()]
            ),
            "doubtful_scale",
            "Info",
        ),
        (titled("Zwischenabschluss zum 30.06.2023"), "doubtful_period", "Zwischenabschluss"),
        (titled("Budget 2023"), "doubtful_period", "Budget"),
        (long(header=f"{HEADER};RV-Beiträge", more=";70"), "gross_read_as_net", "ceded"),
        (long(header=f"{HEADER};Reinsurers", more=";70"), "gross_read_as_net", "ceded"),
        (long(header=f"{HEADER};Regulierungskosten", more=";70"), "figures_not_read", "Regul"),
        (wide([*YEARS, "Stand 30.09.2024"], after=";700"), "figures_not_read", "Stand"),
        (
            long(header="line;year;primes;sinistres;Frais généraux;Commissions", more=";70"),
            "figures_not_read",
            "Commissions",
        ),
    ],
    ids=range(17),
)
def test_a_doubt_gets_a_notice(table, code, words):
    assert words in notice_of(run(table), code)


@pytest.mark.parametrize(
    "table",
    [
        long().replace(";3100;", ";-31;"),
        long(header=f"{HEADER.replace('earned_', 'net earned ')};Ceded premium", more=";70"),
        wide([*YEARS[:3], "2023*"]) + "* provisional\n",
        f"Net figures in EUR\n{long()}",
        formatted('#,##0.00 "€"'),
    ],
    ids=range(5),
)
def test_a_plain_table_gets_none(table):
    codes = [each.code for each in run(table).notices]
    assert [code for code in codes if code.startswith(("doubtful", "gross"))] == []


def test_confirming_net_figures_hides_no_other_doubt():
    table = f"hail{TOP}{block('hail')}Ceded claims;1;1;1;1\nSalvage;2;2;2;2\n"
    hint = mentions_in(notice_of(run(table), "gross_read_as_net"))[0]
    confirmed = run(table, **with_hint({}, hint))
    assert notice_of(confirmed, "gross_read_as_net") is None
    assert "Salvage" in notice_of(confirmed, "figures_not_read")


@pytest.mark.parametrize(
    "table",
    [
        wide().replace("\n", "\n;;DM;DM;EUR;EUR\n", 1),
        long(header=f"{HEADER};Währung", more=";EUR").replace("EUR", "TDM", 1),
        wide(["2020 FF", "2021 FF", "2022 (€)", "2023 (€)"]).replace(" FF", " (FF)"),
    ],
    ids=range(3),
)
def test_two_currencies_are_refused(table):
    assert problem_of(run, table, labelled_scales=True).code == "several_currencies"


def test_each_company_may_have_its_own_currency():
    rows = [f"{name};{row};{name}" for name in ("EUR", "CHF") for row in long().split()[1:]]
    assert run("\n".join([f"company;{HEADER};currency", *rows])).ok


@pytest.mark.parametrize(
    "table",
    [
        wide([*YEARS, "2024 (as at 30 Sep)"], after=";700"),
        wide([*YEARS, "2024 (30 juin)"], after=";700"),
        wide([*YEARS, "2024 (Stand 30.09.)"], after=";700"),
        long(header=f"{HEADER};Months", more=";12") + "hail;2024;700;700;700;9\n",
        long([f"{year};31.12.{year}" for year in YEARS], HEADER.replace("year", "Jahr;Stichtag"))
        + "hail;2024;30.09.2024;700;700;700\n",
    ],
    ids=range(5),
)
def test_the_first_hints_leave_out_a_part_of_a_year(table):
    options = {}
    while len(options) < 2 and "skip" not in options:
        options = with_hint(options, mentions_in(problem_of(run, table, **options).hint)[0])
    assert figures_read(run(table, **options)) == clean()


@pytest.mark.parametrize("name", ["davon Hamburg", "Cedido"])
def test_a_row_that_overlaps_others_is_not_added(name):
    table = with_total(name).replace(";North;100", ";North;101")
    assert problem_of(run, table, add_up=True).code == "hidden_total"


@pytest.mark.parametrize("name", ["Gesamt", "Deutschland"])
def test_a_total_is_not_added_to_its_parts(name):
    problem = problem_of(run, with_total(name), add_up=True)
    options = with_hint({"add_up": True}, mentions_in(problem.hint)[0])
    assert (problem.code, options["skip"]) == ("hidden_total", name)
    assert figures_read(run(with_total(name), **options)) == clean()


def test_a_year_with_a_row_too_few_is_doubted():
    table = in_parts(lambda year, part: f"{year};r{part}", 3, BY_REGION)
    assert notice_of(run(table, add_up=True), "doubtful_sum") is None
    shorter = table.rsplit("\n", 2)[0] + "\n"
    assert "2023 is the sum of 2 rows" in notice_of(run(shorter, add_up=True), "doubtful_sum")


def test_a_hint_with_several_entries_can_be_typed(cli):
    table = file_of(long(header="line;year;A;B;expenses"))
    hint = cli("run", "fr-cgi", table).err.partition("header with ")[2].partition(", or")[0]
    typed = shlex.split(hint.replace("HEADER", "A", 1).replace("HEADER", "B", 1))
    assert cli("run", "fr-cgi", table, *typed).status == 0


def test_the_placeholder_of_a_hint_is_no_column():
    assert problem_of(run, long(), column={"COLUMN": "claims"}).code == "unknown_name"
