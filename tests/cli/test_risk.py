import json
import statistics
from pathlib import Path

import jsonschema
import pytest

from tests.support import ROOT, oakes_history, write_csv

COMMANDS = {
    "surplus": "--claims 228 --cv 2 --retention 2 --mean-cv 20%",
    "margin": "--method beta --mean 0.717 --sd 0.194 --upper 1.5 --expense-ratio 0.3 --ruin 0.01",
    "limits": "--claims 90,10 --cv 1 --retention 5 --fluctuation-constant 0.2 --paths 5000",
    "ruin": "--loading 0 --ruin 1% --one-year --premium 100 --retention 1",
    "period": "--mean 60% --sd 20%",
    "lags": "lags.csv --premiums 100,100",
}
LAGS = "lag;Prämie;premium;unknown\n1;x;1.000,00;200\n2;x;500,00;25\n"


def figures(cli, *arguments):
    outcome = cli("risk", *arguments, "--format", "json")
    assert outcome.status == 0, outcome.err
    return json.loads(outcome.out)


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_in_each_format(cli, name):
    Path("lags.csv").write_text(LAGS, encoding="utf-8")
    command = [name, *COMMANDS[name].split()]
    schema = json.loads((ROOT / f"schemas/risk-{name}.schema.json").read_text(encoding="utf-8"))
    jsonschema.validate(figures(cli, *command), schema)
    assert "Assumptions" in cli("risk", *command).out
    assert cli("risk", *command, "--format", "csv").out.startswith("table,row,column,value\n")
    assert [cli("risk", *command, "-o", f"a.{end}").status for end in ("html", "xlsx")] == [0, 0]


def test_ratios_come_from_an_experience_table(cli):
    history = oakes_history() + oakes_history("hail", cost=400_000)
    history[-1] |= {"earned_premium": 0}
    path = write_csv(Path("a.csv"), history)
    found = figures(cli, "margin", path, "--line", "fire", "--method", "normal", "--deviate", 2)
    assert found["margin"] == pytest.approx(0.7 + 0.2 + 2 * 0.25 - 1)
    found = figures(cli, "period", path, "--line", "hail")
    assert found["sd"] == pytest.approx(statistics.stdev([0.45, 0.95] * 7))
    assert "are left out: 1978" in " ".join(found["notices"])


def test_a_list_of_claims_leaves_its_total_out(cli):
    Path("a.csv").write_text("claim,amount\nA,1\nB,3\nTotal,4\n")
    found = figures(cli, "ruin", "--loading", 0.1, "--ruin", 0.01, "--sizes", "a.csv")
    assert (found["retention"], found["evenness"]) == pytest.approx((3, 5 / 6))
    assert "row 4 is a total" in found["notices"][0]


SIZES = "ruin --loading 0.1 --ruin 0.01 --sizes"


@pytest.mark.parametrize(
    ("command", "content", "said"),
    [
        (SIZES, "100\n200\n", "there is no header 'amount'"),
        (SIZES, "amount\n100\n-5\n", "row 3, column 'amount': -5 is outside its range"),
        (SIZES, "amount\n100\n12k\n300\n", "row 3, column 'amount': '12k' is not a number"),
        (SIZES, "claim,amount\nA,100\nB,\nC,3\n", "row 3, column 'amount': the figure is missing"),
        ("lags", "lag,premium,known\n1,100,5\n3,100,1\n", "lag 2 has 0 rows"),
        ("lags", "lag,premium\n1,100\n", "no column 'unknown' or 'known'"),
        ("lags --paid 5 --settlements", "days\n5\n", "there is no column 'amount'"),
        ("margin --method normal --ruin 1%", "year,earned_premium,claims\n2000,1,1\n", "expenses"),
    ],
)
def test_a_bad_table_is_refused_with_its_place(cli, command, content, said):
    Path("a.csv").write_text(content)
    outcome = cli("risk", *command.split(), "a.csv")
    assert outcome.status == 2
    assert said in outcome.err


def test_missing_options_are_named(cli):
    assert "this needs --cv and --mean-cv" in cli("risk", "surplus", "--claims", 5).err


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("ruin --loading 5 --ruin 1%", "--loading 5 is taken as 500%"),
        ("ruin --loading 0 --ruin 1%", "or ask for --one-year"),
        ("ruin --loading 5% --ruin 1.5", "--ruin: 1.5 is outside its range"),
        ("ruin --loading 5% --ruin 1% --severity 2", "give --cv, or --sizes"),
        ("lags", "give a table of lags, or --settlements"),
        ("margin --method three-sigma --sd 0.1 --years 3", "--years: it is not used by the method"),
        (
            "margin --method k-year --sd 0.1 --ruin 1%",
            "give --years and --loading, or --years, --mean and --expense-ratio",
        ),
    ],
)
def test_a_message_names_the_flag(cli, command, said):
    assert said in " ".join(cli("risk", *command.split()).err.split())


def test_a_comma_that_may_mark_thousands(cli):
    command = ["risk", "surplus", *COMMANDS["surplus"].split(), "--across"]
    assert "is read as 2 values: 1 and 500" in cli(*command, "1,500").err
    assert cli(*command, "1,000").status == 2
    assert cli(*command, "1,50").err == ""


def test_only_the_notice_of_unknown_kinds_is_dropped(cli):
    history = oakes_history("kindergarten")
    history[0] |= {"claims": "-"}
    said = " ".join(figures(cli, "period", write_csv(Path("kinds.csv"), history))["notices"])
    assert "A lone dash is read as 0" in said
    assert "no known kind" not in said


def test_claims_in_another_unit_than_their_premium_are_refused_at_their_row(cli):
    Path("lags.csv").write_text("lag,premium,unknown\n1,10,2000\n")
    assert cli("risk", "lags", "lags.csv").err.startswith("lags.csv, row 2: the unknown claims")
