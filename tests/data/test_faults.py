"""Ordinary files that were once misread, in several spellings, and the hints that settle them."""

from decimal import Decimal
from pathlib import Path

import pytest

import regengine
from regengine.messages import Mention, Message
from tests.data.forms import xlsx
from tests.support import ROOT, problem_of

FAULTS = ROOT / "tests" / "faults" / "tables"
YEARS = [2020, 2021, 2022, 2023]
FIGURES = {
    "hail": [(5000, 2600, 900), (5200, 6100, 950), (5400, 2500, 980), (5600, 3100, 1000)],
    "storm": [(8000, 4100, 1500), (8300, 3900, 1550), (8600, 9900, 1600), (9000, 4400, 1650)],
}
ITEMS = ("earned_premium", "claims", "expenses")
HEADER = "line;year;earned_premium;claims;expenses"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def file_of(table):
    if isinstance(table, str) and "\n" not in table:
        return FAULTS / table
    Path("t").write_bytes(table if isinstance(table, bytes) else table.encode())
    return "t"


def figures_read(run):
    return {
        (row.kind, row.year): tuple(row.figures.get(item) for item in ITEMS)
        for row in run.workings.inputs
    }


def clean(factor=1, lines=FIGURES):
    return {
        (line, year): tuple(factor * each for each in figures)
        for line in lines
        for year, figures in zip(YEARS, FIGURES[line], strict=True)
    }


def long(years=YEARS, header=HEADER, more="", lines=FIGURES):
    rows = [
        ";".join(map(str, [line, year, *figures])) + more
        for line in lines
        for year, figures in zip(years, FIGURES[line], strict=True)
    ]
    return "\n".join([header, *rows, ""]) if header else "\n".join([*rows, ""])


def block(line, labels=ITEMS, factor=1, before="", after=""):
    rows = zip(labels, zip(*FIGURES[line], strict=True), strict=True)
    return "".join(
        before + ";".join([label, *(str(factor * each) for each in figures)]) + f"{after}\n"
        for label, figures in rows
    )


def wide(years=YEARS, after=""):
    blocks = [block(line, before=f"{line};", after=after) for line in FIGURES]
    return ";".join(["line", "item", *map(str, years)]) + "\n" + "".join(blocks)


def in_parts(label, count, header=HEADER):
    """Each year in unequal parts."""
    rows = [header]
    for line, by_year in FIGURES.items():
        for year, figures in zip(YEARS, by_year, strict=True):
            for part in range(1, count + 1):
                shares = [each - 50 * (count - 1) if part == 2 else 50 for each in figures]
                rows.append(";".join(map(str, [line, label(year, part), *shares])))
    return "\n".join(rows) + "\n"


TOP = ";2020;2021;2022;2023\n"
GERMAN = ("Verdiente Beiträge", "Schadenaufwand", "Betriebskosten")
MONTH_ENDS = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]


def month_end(year, month):
    return f"{year}-{month:02}-{MONTH_ENDS[month - 1] - (month == 2 and year != 2020)}"


def statutory(line):
    rows = []
    for label, figures in zip(GERMAN, zip(*FIGURES[line], strict=True), strict=True):
        rows.append(label)
        for basis, factor in (("brutto", 3), ("Anteil der Rückversicherer", 2), ("f.e.R.", 1)):
            rows.append(";".join([basis, *(str(factor * each) for each in figures)]))
    return "\n".join([line, *rows, ""])


CLEAN = [
    *[
        "second-header.csv",
        "footnoted-year.csv",
        "of-which.csv",
        "empty-item.csv",
        "claims-and-percent.csv",
    ],
    *[
        "period-headers.csv",
        "fiscal-years.csv",
        "item-value.csv",
        "lines-across.csv",
        "line-blocks.csv",
    ],
    "sheet-per-year.xlsx",
    long(lines=["hail"])
    + "\n"
    + "Sparte;Jahr;Kosten;Prämien;Schäden\n"
    + "".join(
        f"storm;{y};{e};{p};{c}\n" for y, (p, c, e) in zip(YEARS, FIGURES["storm"], strict=True)
    ),
    long(lines=["hail"])
    + ";;claims;expenses;premium\n"
    + "".join(
        f"storm;{y};{c};{e};{p}\n" for y, (p, c, e) in zip(YEARS, FIGURES["storm"], strict=True)
    ),
    *(
        form([*YEARS[:3], last])
        for form in (long, wide)
        for last in ("2023*", "2023 (provisional)", "2023 1)", "2023 vorläufig", "2023²", "2023A")
    ),
    *(
        form([each.format(p=year - 1, y=year, s=year % 100) for year in YEARS])
        for form in (long, wide)
        for each in (
            "GJ {p}/{y}",
            "{p}-{s}",
            "01.07.{p} – 30.06.{y}",
            "du 01/01/{y} au 31/12/{y}",
            "Year ended 31 March {y}",
            "Jan-Dec {y}",
        )
    ),
    long() + long(header="", lines=["hail"]).replace("hail", "davon Weinbau"),
    long() + long(header="", lines=["hail"]).replace("hail", "dont vignes"),
    TOP
    + "Hagel\n"
    + block("hail", GERMAN)
    + "Sonstige Erträge;;;;\ndavon Großschäden;1;1;1;1\n"
    + "Sturm\n"
    + block("storm", GERMAN),
    TOP
    + "".join(f"{line}\nBrutto\n{block(line, factor=2)}Netto\n{block(line)}" for line in FIGURES),
    TOP
    + "".join(
        f"{basis}\n" + "".join(f"{line}\n{block(line, factor=factor)}" for line in FIGURES)
        for basis, factor in (("Net of reinsurance", 1), ("Gross", 3), ("Ceded", 2))
    ),
    TOP + statutory("hail") + statutory("storm"),
    long(header=f"{HEADER};", more=";nette") + long(header="", more=";brute").replace("00;", "77;"),
    long().replace("hail", "hail (net)")
    + long(header="", lines=["hail"]).replace("hail", "hail (gross)").replace("00;", "77;"),
    wide([*YEARS, "Q1 2023", "Δ 2023/2022", "Total"], after=";7;8;9"),
]


@pytest.mark.parametrize("table", CLEAN, ids=range(len(CLEAN)))
def test_a_table_is_read_as_the_clean_one(table):
    run = regengine.run("fr-cgi", file_of(table))
    assert figures_read(run) == clean()
    assert {each.code for each in run.notices} <= {"fiscal_years", "totals_left_out"}


@pytest.mark.parametrize(
    "table",
    [
        "expenses-percent.csv",
        "expenses-percent-format.xlsx",
        *(
            "\n".join(
                [
                    header,
                    *(
                        f"hail;{y};{p};{c};{form.format(100 * e / p)}"
                        for y, (p, c, e) in zip(YEARS, FIGURES["hail"], strict=True)
                    ),
                ]
            )
            for header, form in (
                (HEADER.replace("expenses", "Kosten in Prozent"), "{:.1f}"),
                (HEADER.replace("expenses", "Expenses as % of premium"), "{:.1f}"),
                (HEADER, "{:.1f}%"),
                (f"{HEADER}\n;;EUR;EUR;%", "{:.1f}"),
            )
        ),
    ],
    ids=range(6),
)
def test_percentages_under_the_name_of_an_amount_are_a_ratio(table):
    read = figures_read(regengine.run("fr-cgi", file_of(table)))
    for year, (_, _, expenses) in zip(YEARS, FIGURES["hail"], strict=True):
        assert read["hail", year][2] == pytest.approx(expenses, abs=3)


def test_the_other_small_cases():
    def read(table, **options):
        return figures_read(regengine.run("fr-cgi", file_of(table), **options))

    assert read("gross-net.csv", kind={"all": "hail"}) == clean(lines=["hail"])
    assert read("sheet-per-line.xlsx", kind={"Agrar": "hail", "Gewerbe": "storm"}) == clean()
    assert read("shown-in-thousands.xlsx") == clean(1000)
    assert read("dots-missing.csv") == clean() | {("hail", 2024): (None, None, None)}
    assert {year: each[0] for (_, year), each in read("amounts-as-years.csv").items()} == dict(
        zip(YEARS, [1900, 1980, 2050, 2110], strict=True)
    )


def test_a_gross_block_gives_the_gross_premium_and_expenses():
    (first, *_) = regengine.run("de-rechversv", FAULTS / "gross-net.csv").workings.inputs
    assert first.figures == {
        **dict(zip(ITEMS, FIGURES["hail"][0], strict=True)),
        "gross_earned_premium": 6500,
        "gross_expenses": 1170,
    }


def test_the_mutuals_workbook_needs_no_option_but_its_opening():
    book, table = (FAULTS.parent / "books" / name for name in ("mutual.xlsx", "company.csv"))
    closes = [regengine.close("de-rechversv", each, opening=book) for each in (book, table)]
    of_table = {each.segment: each.closing for each in closes[1].balances}
    assert {each.segment: each.closing for each in closes[0].balances if each.closing} == {
        segment: closing for segment, closing in of_table.items() if closing
    }


def mentions_in(text):
    parts = text.parts if isinstance(text, Message) else ()
    return [part for part in parts if isinstance(part, Mention) and part.value is not None]


def with_hint(options, hint):
    known = options.get(hint.name)
    return options | {hint.name: known | hint.value if isinstance(known, dict) else hint.value}


def sheets_of(names):
    return xlsx(
        **{
            name: [
                ["year", *ITEMS],
                *([year, *each] for year, each in zip(YEARS, rows, strict=True)),
            ]
            for name, rows in zip(names, FIGURES.values(), strict=True)
        }
    )


RESTATED = clean() | {("hail", 2022): (5500, 2600, 1080), ("storm", 2022): (8700, 10000, 1700)}
SHORT_YEAR = clean() | {("hail", 2024): (1400, 20, 250), ("storm", 2024): (2300, 500, 400)}
MIXED_UNITS = long(header=f"{HEADER};Einheit", more=";TEUR", lines=["hail"]) + "".join(
    f"storm;{year};{';'.join(str(1000 * each) for each in figures)};EUR\n"
    for year, figures in zip(YEARS, FIGURES["storm"], strict=True)
)
# Each table, the number of the hint to follow, and the figures that it must lead to.
HINTS = [
    ("restated-year.csv", 0, RESTATED),
    ("restated-year.csv", 1, clean()),
    ("part-year.csv", 0, clean()),
    ("part-year.csv", 1, SHORT_YEAR),
    (wide([*YEARS, "1.1.-31.3.2024"], after=";7"), 0, clean()),
    (wide([*YEARS, "30.09.2024"], after=";7"), 0, clean()),
    (long() + "hail;H1 2024;1;1;1\n", 0, clean()),
    ("unit-column.csv", 0, clean(1000)),
    ("eurk.csv", 0, clean(1000)),
    ("billions.csv", 0, clean(10**6)),
    ("eurk.csv", 1, clean()),
    ("in Mrd. €\n" + long(), 0, clean(10**9)),
    (long(header=f"{HEADER}\n;;k€;k€;k€"), 0, clean(1000)),
    (long(header=f"{HEADER};Unité", more=";milliers d'euros"), 0, clean(1000)),
    (long(header=f"{HEADER};(in EURm)"), 0, clean(10**6)),
    (wide([*YEARS, "unit"], after=";CHF '000"), 0, clean(1000)),
    (MIXED_UNITS, 0, clean(1000)),
    (
        TOP + "hail\nin TEUR\n" + block("hail") + "storm\nin EUR\n" + block("storm", factor=1000),
        0,
        clean(1000),
    ),
    (in_parts(lambda year, part: f"Q{part} {year}", 4), 0, clean()),
    (in_parts(lambda year, part: f"{part}. Halbjahr {year}", 2), 0, clean()),
    (in_parts(lambda year, part: f"{year}-{part:02}", 12), 0, clean()),
    (in_parts(month_end, 12), 0, clean()),
    (in_parts(lambda year, part: month_end(year, 3 * part), 4), 0, clean()),
    (in_parts(lambda year, part: f"{year}-{part:02}-15", 12), 0, clean()),
    (
        in_parts(lambda year, part: f"{year};{part}", 12, HEADER.replace("year", "Jahr;Monat")),
        0,
        clean(),
    ),
    (
        in_parts(lambda year, part: f"{year};r{part}", 3, HEADER.replace("year", "year;region")),
        1,
        clean(),
    ),
    (
        in_parts(lambda year, part: f"T{part} {year}", 4)
        + "hail;T1 2024;1;1;1\nhail;T2 2024;1;1;1\n",
        0,
        clean(),
    ),
    (long().replace("line", "product"), 0, clean()),
    (
        "line;year;item;paid;reserved\n"
        + "".join(
            f"{line};{year};{item};{figure};7\n"
            for (line, year), each in clean().items()
            for item, figure in zip(ITEMS, each, strict=True)
        ),
        0,
        clean(),
    ),
]


@pytest.mark.parametrize(("table", "number", "expected"), HINTS, ids=range(len(HINTS)))
def test_following_the_hints_ends_in_the_right_figures(table, number, expected):
    file, options = file_of(table), {}
    for _ in range(3):
        try:
            run = regengine.run("fr-cgi", file, **options)
            break
        except regengine.InputError as error:
            options = with_hint(options, mentions_in(error.problems[0].hint)[number])
    assert options
    assert figures_read(run) == expected
    doubts = {each.code for each in run.notices} & {"figures_not_read", "doubtful_scale"}
    assert not doubts or options == {"scale": 1}


@pytest.mark.parametrize(
    ("table", "names"),
    [
        (sheets_of(["Agrar", "Gewerbe"]), ["Agrar", "Gewerbe"]),
        ((FAULTS / "lines-across.csv").read_text().replace("hail,storm", "A,B"), ["A", "B"]),
    ],
    ids=range(2),
)
def test_a_hint_says_how_to_state_where_the_lines_stand(table, names):
    hints = mentions_in(problem_of(regengine.run, "de-1978", file_of(table)).hint)
    (layout,) = [each.value for each in hints if each.name == "layout"]
    Path("profile.yaml").write_text(f"format: 1\nlayout: {layout}\n")
    inputs = regengine.run("de-1978", "t", profile="profile.yaml").workings.inputs
    assert [(each.line, each.figures["claims"]) for each in inputs[::4]] == [
        (names[0], 2600),
        (names[1], 4100),
    ]


@pytest.mark.parametrize("label", ["2024 Plan", "Budget 2024", "2024e", "2024 pro forma", "20241"])
def test_both_hints_on_a_column_that_is_not_read_work(label):
    file = file_of(wide([*YEARS, label], after=";700"))
    (notice,) = regengine.run("fr-cgi", file).notices
    assert (notice.code, label in notice) == ("figures_not_read", True)
    to_read, to_skip = (with_hint({}, each) for each in mentions_in(notice))
    read, skipped = (regengine.run("fr-cgi", file, **each) for each in (to_read, to_skip))
    assert (read.notices, skipped.notices) == ((), ())
    assert figures_read(skipped) == clean()
    assert figures_read(read) == clean() | {(line, 2024): (700, 700, 700) for line in FIGURES}


def test_the_old_hint_on_a_format_in_thousands_is_refused():
    problem = problem_of(regengine.run, "fr-cgi", FAULTS / "shown-in-thousands.xlsx", scale=1000)
    assert "hold whole units" in problem.message


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (in_parts(lambda year, part: f"Q{part} {year}", 3), "2020 is not complete"),
        (in_parts(lambda year, part: f"{3 * part}M {year}", 3), "overlap"),
        (
            in_parts(lambda year, part: f"Q{part} {year}", 4).replace(";50;50\n", ";;50\n", 1),
            "is empty",
        ),
        (long() + "hail;2020;5000;2600;900\n", "is a copy of row 2"),
    ],
    ids=range(4),
)
def test_what_cannot_be_added_up_is_refused(table, message):
    assert message in problem_of(regengine.run, "fr-cgi", file_of(table), add_up=True).message


def test_figures_for_the_year_to_date_are_doubted():
    rows = [f"hail;Q{part} 2020;{1000 * part};{400 * part};{100 * part}" for part in (1, 2, 3, 4)]
    run = regengine.run("fr-cgi", file_of("\n".join([HEADER, *rows])), add_up=True)
    assert [each.code for each in run.notices] == ["doubtful_sum"]


def triangle(header, row):
    return header + "\n" + "".join(row(year, range(1, 2025 - year)) for year in YEARS)


@pytest.mark.parametrize(
    "table",
    [
        triangle("year;12;24;36;48", lambda year, lags: f"{year}" + ";700" * len(lags) + "\n"),
        triangle(
            "Anfalljahr;2020;2021;2022;2023",
            lambda year, lags: f"{year}" + ";" * (4 - len(lags)) + ";700" * len(lags) + "\n",
        ),
        *(
            triangle(
                f"year;{name};earned_premium;claims;expenses",
                lambda year, lags: "".join(f"{year};{lag};900;{100 * lag};1\n" for lag in lags),
            )
            for name in ("Abwicklungsjahr", "n")
        ),
    ],
    ids=range(4),
)
@pytest.mark.parametrize("add_up", [False, True])
def test_a_triangle_is_never_added_up(table, add_up):
    problem = problem_of(regengine.run, "fr-cgi", file_of(table), add_up=add_up)
    assert (problem.code, problem.option) == ("claims_triangle", None)
    assert "add" not in problem.hint


def test_balances_under_a_second_header_in_another_order_are_refused():
    Path("b.csv").write_text(
        "segment,year,opening,closing\nhail,2020,0,5\nsegment,year,closing,opening\nstorm,2020,5,0\n"
    )
    problem = problem_of(regengine.run, "fr-cgi", FAULTS / "clean.csv", opening="b.csv")
    assert "another order" in problem.message


def test_the_statutory_accounts_are_read_by_their_figures_for_own_account():
    labels = [
        "1. Verdiente Beiträge für eigene Rechnung",
        "4. Aufwendungen für Versicherungsfälle für eigene Rechnung",
        "7. Aufwendungen für den Versicherungsbetrieb f.e.R.",
    ]
    others = "".join(f"Posten {letter};1;2;3;4\n" for letter in "ABCDEFGHIJ")
    run = regengine.run("fr-cgi", file_of(f"hail{TOP}{others}{block('hail', labels)}"))
    assert figures_read(run) == clean(lines=["hail"])
    assert [each.code for each in run.notices] == ["figures_not_read"]


def test_a_ratio_without_any_sign_is_doubted():
    table = f"{HEADER}\nhail;2020;5000;2600;0.18\nhail;2021;5000;2600;0.19\n"
    run = regengine.run("fr-cgi", file_of(table))
    assert "If they are a ratio" in run.notices[0]
    assert run.workings.inputs[0].figures["expenses"] == Decimal("0.18")
