"""The form of a working paper, its checks, and what it refuses."""

import re
import statistics
from decimal import Decimal

import pytest

import regengine
from tests.support import ROOT, oakes_history, refusal_of, write_csv
from tests.workbook.spreadsheets import AMOUNTS, Calculated, differences, opened, records

TABLE = ROOT / "tests" / "faults" / "books" / "company.csv"
ALLOWED = {"IF", "IFERROR", "AND", "OR", "NOT", "NA", "MIN", "MAX", "SUM", "COUNT", "AVERAGE"}
ALLOWED |= {"STDEV.S", "ROUND", "ABS", "COUNTA"}


@pytest.fixture(scope="module")
def state():
    return regengine.run("de-rechversv", TABLE, to_year=2024).closing


@pytest.fixture(scope="module")
def close(state):
    return regengine.close("de-rechversv", TABLE, opening=state)


@pytest.fixture(scope="module")
def paper(close):
    return regengine.working_paper(close)


def cells_of(sheet):
    return [cell for row in sheet.iter_rows() for cell in row if cell.value is not None]


def test_inputs_and_roll_forward_keep_the_columns_of_the_results(cli, paper, state, tmp_path):
    state.save("2024.json")
    assert cli("run", "de-rechversv", TABLE, "--opening", "2024.json", "-o", "a.xlsx").status == 0
    results, values = opened((tmp_path / "a.xlsx").read_bytes()), opened(paper, values=True)
    for name in ("Inputs", "Roll-forward"):
        assert list(values[name].values) == list(results[name].values)
    formulas = opened(paper)
    assert all(cell.data_type != "f" for cell in cells_of(formulas["Inputs"]))
    for row in records(list(formulas["Roll-forward"].values)):
        assert all(row[name].startswith("=") for name in AMOUNTS)


def test_a_line_has_its_statistics_over_ranges_with_label_and_article(paper):
    ratios = [
        float(row["claims"]) / float(row["earned_premium"])
        for row in records([line.split(",") for line in TABLE.read_text("utf-8").splitlines()])
        if row["line"] == "Feuer" and 2010 <= int(row["year"]) <= 2024
    ]
    formulas, values = opened(paper)["Feuer"], opened(paper, values=True)["Feuer"]
    rows = {row[0].value: row[0].row for row in values.iter_rows()}
    for label, function, figure, article in (
        ("mean loss ratio", "AVERAGE", statistics.mean(ratios), "Abschnitt II Nr. 4 (2)"),
        ("standard deviation", "STDEV.S", statistics.stdev(ratios), "Abschnitt II Nr. 2"),
    ):
        assert re.search(rf"{function}\([A-Z]\d+:[A-Z]\d+\)", formulas.cell(rows[label], 2).value)
        assert values.cell(rows[label], 2).value == pytest.approx(figure)
        assert values.cell(rows[label], 3).value == article


def test_formulas_are_short_and_plain_and_store_no_error(paper):
    for sheet, stored in zip(opened(paper), opened(paper, values=True), strict=True):
        assert sheet.freeze_panes
        assert sheet.page_setup.paperSize == 9
        for cell in cells_of(sheet):
            if cell.data_type == "f" and cell.coordinate != "A3":
                assert len(cell.value) < 200
                assert set(re.findall(r"([A-Z][A-Z.]*)\(", cell.value)) <= ALLOWED
                assert stored[cell.coordinate].data_type != "e"


def test_every_stored_figure_is_what_its_formula_gives(paper, tmp_path):
    calculated = Calculated(paper, tmp_path)
    for sheet in opened(paper, values=True):
        rows = calculated.rows(sheet.title)
        for cell in cells_of(sheet):
            assert rows[cell.row - 1][cell.column - 1] == pytest.approx(cell.value, abs=1e-6)


def test_a_parameter_and_an_opening_balance_are_live(paper, state, tmp_path):
    calculated = Calculated(paper, tmp_path)
    rate, _ = calculated.row_of("Parameters", "interest rate")
    rows = calculated.rows("Parameters")
    (opening, _) = [n for n, row in enumerate(rows, 1) if row[1] == "Sturm"]
    calculated.edit("Parameters", {(rate, 4): 0.01, (opening, 4): 1000})
    booked = [
        {"year": 2024, "account": each.account, "segment": each.segment, "closing": each.balance}
        for each in state.companies[0].accounts
    ]
    for row in booked:
        if (row["account"], row["segment"]) == ("equalisation", "Sturm"):
            row["closing"] = 1000
    run = regengine.run("de-rechversv", TABLE, opening=booked, set={"interest_rate": "1%"})
    assert differences(calculated.rows("Roll-forward"), run) == []
    assert calculated.status.startswith("CHANGED")
    assert calculated.row_of("Sturm", "closing balance")[1][9] == 1
    assert calculated.row_of("Sturm", "mean loss ratio")[1][9] == 0


def test_a_change_that_the_formulas_do_not_follow_is_flagged(paper, tmp_path):
    calculated = Calculated(paper, tmp_path)
    names = [row[6] for row in calculated.rows("Parameters")]
    last_input = len(calculated.rows("Inputs"))
    broken = [
        ("Parameters", (names.index("observation_years") + 1, 4), 12),
        ("Parameters", (names.index("movements") + 1, 4), "netted"),
        ("Parameters", (names.index("premium_threshold") + 1, 4), "125 T"),
        ("Parameters", (names.index("equalisation") + 1, 4), None),
        ("Inputs", (30, 6), None),
        ("Inputs", (30, 6), "much"),
        ("Inputs", (30, 2), "Sturm"),
        ("Inputs", (30, 3), "hail"),
        ("Inputs", (30, 4), 1999),
        ("Inputs", (last_input + 1, 4), 2025),
    ]
    overwritten = [
        ("Feuer", (calculated.row_of("Feuer", "safety margin")[0], 2), 0),
        ("Summary", (calculated.row_of("Summary", "total")[0], 4), 5),
        ("Summary", (calculated.row_of("Summary", "interest addition")[0], 3), 5),
        ("Roll-forward", (2, 8), 5),
    ]
    for status, edits in (("DO NOT USE", broken), ("CHANGED", overwritten)):
        for sheet, cell, value in edits:
            before = calculated.model.get_cell_content(calculated.sheets[sheet], *cell)
            calculated.edit(sheet, {cell: value})
            assert calculated.status.startswith(status), (sheet, cell, value)
            calculated.edit(sheet, {cell: before})
            assert calculated.status.startswith("Every figure agrees")


def test_only_an_unchanged_paper_opens_the_next_year(tmp_path):
    rows, path = regengine.example(), tmp_path / "paper.xlsx"
    run = regengine.run("de-rechversv", rows, show_from=2024, to_year=2024)
    calculated = Calculated(regengine.working_paper(run), tmp_path)
    closes = [regengine.close("de-rechversv", rows, opening=each) for each in (path, run.closing)]
    assert closes[0].balances == closes[1].balances
    calculated.edit("Inputs", {(49, 6): 1})
    calculated.model.save_to_xlsx(str(tmp_path / "trial.xlsx"))
    regengine.working_paper(run, path, language="de")
    for each in (path, tmp_path / "trial.xlsx"):
        assert "is a working paper" in refusal_of(
            regengine.close, "de-rechversv", rows, opening=each
        )


def test_the_words_name_a_year_that_counts_twice(paper):
    words = {row[0]: row[4] for row in opened(paper)["Feuer"].values}
    assert words["mean premium"] == "sum of (earned premium, 2023–2025) / 3"
    assert words["mean premium 2026"] == "sum of (earned premium, 2024–2025, 2025) / 3"


@pytest.mark.parametrize(
    ("language", "rules", "words"),
    [
        ("de", "de-rechversv", {"Sollbetrag", "Schadenquote", "Standardabweichung"}),
        ("fr", "fr-cgi", {"Résultat du calcul", "solde de clôture"}),
    ],
)
def test_a_paper_speaks_the_language_and_still_calculates(language, rules, words, tmp_path):
    run = regengine.run(rules, TABLE, show_from=2025)
    paper = regengine.working_paper(run, language=language)
    assert words <= {cell.value for cell in cells_of(opened(paper).worksheets[1])}
    assert Calculated(paper, tmp_path).status == opened(paper, values=True).active["A3"].value


def test_names_stay_text_and_make_valid_sheets(tmp_path):
    names = [
        "=1+1",
        "a'b!c\"[x]:/*?",
        "Inputs",
        "inputs ",
        "x" * 40,
        "x" * 41,
        "A1",
        "R1C1",
        "😀" * 20,
    ]
    rows = [
        {**row, "company": "@SUM(A1)", "kind": "fire"}
        for name in names
        for row in oakes_history(name)
    ]
    run = regengine.run("de-rechversv", rows)
    paper = regengine.working_paper(run)
    workbook = opened(paper)
    assert len({name.lower() for name in workbook.sheetnames}) == len(names) + 5
    assert max(len(name.encode("utf-16-le")) for name in workbook.sheetnames) <= 62
    shown = [cell for sheet in workbook for cell in cells_of(sheet) if "1+1" in str(cell.value)]
    assert {cell.data_type for cell in shown if "!" not in cell.value} == {"s"}
    assert differences(Calculated(paper, tmp_path).rows("Roll-forward"), run) == []


def test_a_line_that_is_not_computed_is_named_and_makes_the_total_partial():
    rows = oakes_history("fire") + oakes_history("storm")
    rows[-1]["claims"] = ""
    summary = opened(regengine.working_paper(regengine.run("de-rechversv", rows))).active
    texts = [str(cell.value) for cell in cells_of(summary)]
    assert "total (partial)" in texts
    assert "NOT COMPLETE" in summary["A3"].value
    assert any(text.startswith("Not computed: the table gives no claims") for text in texts)


def test_a_paper_that_is_too_large_is_refused_before_the_run(cli, monkeypatch, tmp_path):
    rows = [{**row, "company": f"c{n}"} for n in range(251) for row in oakes_history()[:2]]
    write_csv(tmp_path / "market.csv", rows)
    monkeypatch.setattr("regengine.api.jobs.run_case", None)
    done = cli("run", "de-1978", "market.csv", "--formulas", "-o", "paper.xlsx")
    assert (done.status, (tmp_path / "paper.xlsx").exists()) == (2, False)
    assert "251 sheets" in done.err
    assert "--company" in done.err


@pytest.mark.parametrize(
    ("flags", "hint"),
    [
        (["--formulas"], "add -o paper.xlsx"),
        (["--formulas", "-o", "a.csv"], "add -o paper.xlsx"),
        (["--language", "de", "-o", "a.xlsx"], "add --formulas"),
        (["--formulas", "--language", "it", "-o", "a.xlsx"], "--language"),
    ],
)
def test_flags_that_do_not_fit_are_refused(cli, flags, hint):
    done = cli("run", "de-rechversv", TABLE, *flags)
    assert done.status == 2
    assert hint in done.err


def test_without_a_balance_there_is_no_paper():
    run = regengine.run(
        "de-rechversv",
        [{"year": 2001, "earned_premium": Decimal(10**6), "claims": 1, "expenses": 1}],
    )
    assert "too short a history" in refusal_of(regengine.working_paper, run)
