import json
from pathlib import Path

import pytest

import regengine
from tests.support import SHIPPED, rows, write_csv

HEADER = "company,line,year,earned_premium,claims,expenses\n"
GOOD = HEADER + "A,hail,2000,1000000,400000,200000\n"


@pytest.mark.parametrize(
    ("table", "arguments", "message"),
    [
        (
            "line,year,earned_premium,claims\nhail,2000,1,1\n",
            [],
            "t.csv: the rule set 'fr-cgi' needs the column 'expenses'",
        ),
        (GOOD + "A,hail,2000,1,1,1\n", [], "t.csv, row 3: a second row for A, hail, 2000"),
        (
            HEADER + "A,hail,2000,1,many,1\n",
            [],
            "t.csv, row 2, column 'claims': 'many' is not a number",
        ),
        (HEADER + "A,hail,2000,1,000,1,1\n", [], "t.csv, row 2: the row has 7 cells"),
        (
            "line,year,earned_premium,claims,expenses,elected_allocate\nhail,2000,1,1,1,-1\n",
            [],
            "row 2, column 'elected_allocate': -1 is outside its range",
        ),
        ("", [], "t.csv: the file is empty"),
        (GOOD, ["--set", "profit_shar=1"], "fr-cgi has no parameter 'profit_shar'"),
        (GOOD, ["--set", "profit_share=120%"], "120% is outside its range"),
        (GOOD, ["--set", "life.hial=3"], "'life' has no entry for 'hial'"),
        (GOOD, ["--set", "life=2.5"], "not a whole number"),
        (GOOD, ["--set", "life"], "is not NAME=VALUE"),
        (GOOD, ["--assume", "expnses=claims"], "reads no column 'expnses'"),
        (GOOD, ["--assume", "expenses=0.3*premium"], "unknown name 'premium'"),
        (GOOD, ["--assume", "expenses=30%"], "expected money, but this is a ratio"),
        (GOOD, ["--assume", "expenses=0.3"], "'expenses' is an amount"),
        (
            GOOD,
            ["--assume", "earned_premium=written_premium"],
            "needs the column 'written_premium'",
        ),
        (GOOD, ["--scale", "0"], "--scale: 0 is outside its range"),
        (GOOD, ["--company", "B"], "no company 'B'"),
        (GOOD, ["--from", "2001"], "there is no year to compute"),
        (GOOD, ["--opening", "absent.json"], "absent.json: there is no such file"),
        (GOOD, ["-o", "t.csv"], "already uses that file"),
        (GOOD, ["-o", "result.doc"], "does not say which format"),
        (GOOD, ["-o", "absent/result.csv"], "cannot be written"),
    ],
)
def test_unusable_input_gets_one_message_and_status_2(cli, table, arguments, message):
    Path("t.csv").write_text(table)
    done = cli("run", "fr-cgi", "t.csv", *arguments)
    assert (done.status, done.out) == (2, "")
    (headline,) = (line for line in done.err.splitlines() if not line.startswith(" "))
    assert message in headline
    assert Path("t.csv").read_text() == table


def test_an_unknown_rule_set_lists_the_known_ones(cli, insurer):
    done = cli("run", "de-1987", insurer)
    assert done.status == 2
    assert "unknown rule set 'de-1987'" in done.err
    assert "did you mean 'de-1978'?" in done.err


def test_the_three_formats_give_the_same_figures(cli):
    Path("t.csv").write_text(GOOD)
    table = cli("run", "fr-cgi", "t.csv").out
    assert "2000  hail        0.00  300,000.00      0.00  300,000.00  2,000,000.00" in table
    assert table.index("written_premium = earned_premium (default)") > table.index("300,000.00")
    as_csv = cli("run", "fr-cgi", "t.csv", "--format", "csv")
    assert as_csv.out == (
        "company,year,account,segment,opening,additions,releases,closing,maximum\n"
        "A,2000,equalisation,hail,0.00,300000.00,0.00,300000.00,2000000.00\n"
    )
    assert "written_premium = earned_premium" in as_csv.err
    assert cli("run", "fr-cgi", "t.csv", "-o", "r.json").out == ""
    assert json.loads(Path("r.json").read_text())["balances"][0]["closing"] == "300000.00"


def test_the_journal_gives_step_article_and_limit(cli):
    Path("t.csv").write_text(GOOD)
    (posting,) = rows(cli("run", "fr-cgi", "t.csv", "--journal", "--format", "csv").out)
    assert (posting["step"], posting["amount"], posting["limit"]) == (
        "allocate",
        "300000.00",
        "share_of_profit",
    )
    assert "art. 16 A" in posting["cite"]


def test_failures_are_grouped_and_the_status_is_1(cli):
    Path("t.csv").write_text(GOOD + "".join(f"C{n:02},hail,2000,1,,1\n" for n in range(40)))
    done = cli("run", "fr-cgi", "t.csv", "--format", "csv")
    assert (done.status, [row["company"] for row in rows(done.out)]) == (1, ["A"])
    assert done.err.count("the table gives no claims") == 1
    assert "and 35 more" in done.err
    assert "C39" in cli("run", "fr-cgi", "t.csv", "--all-notices").err


@pytest.mark.parametrize("name", ["=HYPERLINK(1)", "[bold]", "'t Hof", "-1"])
def test_a_name_stays_text_and_reads_back(cli, tmp_path, name):
    table = [
        {**row, "company": name, "year": year} for row in rows(GOOD) for year in range(2000, 2017)
    ]
    write_csv(tmp_path / "t.csv", table)
    assert name in cli("run", "de-1978", "t.csv", "--set", "observation_years=15").out
    cli("run", "de-1978", "t.csv", "--set", "observation_years=15", "--to", "2015", "-o", "r.csv")
    assert rows(Path("r.csv").read_text())[0]["company"][0] in "'["
    assert (
        cli("run", "de-1978", "t.csv", "--set", "observation_years=15", "--opening", "r.csv").status
        == 0
    )


def test_a_failed_write_leaves_the_old_file_whole(cli, insurer, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    Path("r.csv").write_text("old")
    monkeypatch.setattr("os.fsync", full_disk)
    assert cli("run", "fr-cgi", insurer, "-o", "r.csv").status == 2
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("r.csv", "old")]


def test_example_writes_the_synthetic_insurer_and_spares_an_existing_file(cli):
    assert rows(cli("example").out) == regengine.example()
    Path("mine.csv").write_text("mine")
    assert cli("example", "-o", "mine.csv").status == 2
    assert Path("mine.csv").read_text() == "mine"


def test_rules_lists_and_shows(cli):
    listed = rows(cli("rules", "--format", "csv").out)
    assert sorted(row["id"] for row in listed) == SHIPPED
    statuses = [row["status"] for row in listed]
    assert statuses == ["in_force"] * 11 + ["past"] * 11 + ["model"] * 5
    shown = cli("rules", "de-1978").out
    assert all(
        f"\n{heading}" in shown
        for heading in ("Sources", "Inputs", "Parameters", "Steps", "Readings")
    )


def test_results_convert_to_a_frame(insurer):
    result = regengine.run("fr-cgi", insurer)
    assert result.to_frame()["closing"].tolist() == [each.closing for each in result.balances]
    assert len(result.to_frame(journal=True)) == len(result.journal)
