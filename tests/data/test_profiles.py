import json
from decimal import Decimal
from pathlib import Path

import jsonschema
import pytest
import yaml

import regengine
from tests.support import ROOT, reference, refusal_of

SWISS_RE = """
format: 1
scale: 1000000
kind: {all: storm}
negative: [claims, expenses]
column:
  earned_premium: Premiums earned
  written_premium: Net premiums written
  claims: [Claims and claim adjustment expenses, Life and health benefits]
  expenses: [Acquisition costs, Operating expenses]
"""
HANNOVER_RE = """
format: 1
sheet: Merge_Income
column:
  earned_premium: net premium earned
  claims: total technical expenses
assume: {expenses: 0}
kind: {all: storm}
"""


def inputs_of(path, profile, tmp_path):
    (tmp_path / "p.yaml").write_text(profile)
    (account,) = regengine.explain("fr-cgi", path, year=2021, profile=tmp_path / "p.yaml").balances
    (result,) = account.steps[1].limits[0].parts
    return {each.name: each.value for each in result.parts}


def test_swiss_res_statement_is_read_through_a_profile(tmp_path):
    found = inputs_of(reference("data/swiss_re_statement.csv"), SWISS_RE, tmp_path)
    millions = {"earned_premium": 42_467, "claims": 17_181 + 14_992, "expenses": 8_228 + 3_505}
    assert found == {name: figure * 10**6 for name, figure in millions.items()}


def test_hannover_res_statement_is_read_through_a_profile(tmp_path):
    found = inputs_of(reference("data/hannover_re_statements.xlsx"), HANNOVER_RE, tmp_path)
    assert found == {"earned_premium": 24_143_652_000, "claims": 24_623_136_000, "expenses": 0}


@pytest.mark.parametrize(
    ("file", "profile", "message"),
    [
        ("swiss_re_statement.csv", "format: 1", "Say which items make up each column"),
        ("hannover_re_statements.xlsx", "format: 1", "Say which items make up each column"),
        ("swiss_re_statement.csv", SWISS_RE.replace("scale: 1000000", ""), "give `scale=1000000`"),
        (
            "swiss_re_statement.csv",
            SWISS_RE.replace("[claims, expenses]", "claims"),
            "give `negative='expenses'`",
        ),
        (
            "hannover_re_statements.xlsx",
            HANNOVER_RE.replace("sheet: Merge_Income", ""),
            "choose with `sheet`",
        ),
    ],
    ids=range(5),
)
def test_a_statement_without_all_it_needs_is_refused(file, profile, message, tmp_path):
    assert message in refusal_of(inputs_of, reference(f"data/{file}"), profile, tmp_path)


TABLE = "book;year;Ertrag;claims\nNord;2000;1.000;-400\nNord;2001;1.000;-400\n"
FLAGS = [
    "--decimal",
    "comma",
    "--column",
    "line=book",
    "--column",
    "earned_premium=Ertrag",
    "--kind",
    "Nord=hail",
]
FLAGS += ["--negative", "claims", "--scale", "1000", "--assume", "expenses=20% * earned_premium"]
FLAGS += ["--set", "fr-cgi:profit_share=50%", "--set", "de-1978:liquidation_years=1"]


def test_flags_are_kept_as_a_profile_that_gives_the_same_run(cli):
    Path("t.csv").write_text(TABLE)
    assert cli("inspect", "t.csv", *FLAGS, "--save-profile", "p.yaml").status == 0
    jsonschema.validate(
        yaml.safe_load(Path("p.yaml").read_text()),
        json.loads((ROOT / "schemas" / "profile.schema.json").read_text()),
    )
    by_profile = cli("run", "fr-cgi", "t.csv", "--profile", "p.yaml")
    assert by_profile.out == cli("run", "fr-cgi", "t.csv", *FLAGS).out
    assert "200,000.00" in by_profile.out
    overridden = regengine.run(
        "fr-cgi", "t.csv", profile="p.yaml", set={"profit_share": "10%"}, scale=1
    )
    assert overridden.balances[0].closing == Decimal(40)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("format: 2", "p.yaml:1:9: format 2 is newer"),
        ("format: 1\nscal: 1000", "p.yaml:2:1: unknown key 'scal'"),
        ("format: 1\nscale: 1.000,5", "p.yaml:2:8: '1.000,5' is not a number"),
        ("format: 1\nkind: {Nord: hial}", "p.yaml:2:14: 'hial' is not a kind of line"),
    ],
)
def test_a_faulty_profile_is_placed(cli, insurer, text, message):
    Path("p.yaml").write_text(text)
    done = cli("run", "fr-cgi", insurer, "--profile", "p.yaml")
    assert (done.status, done.err.startswith(message)) == (2, True)


def test_inspect_shows_the_reading_the_gaps_and_what_each_rule_set_lacks(cli):
    Path("t.csv").write_text(
        "Titel\nSparte;Jahr;Beiträge;Schäden;Kosten;Notiz\nHagel;2000;9,5;5;1;a\nHagel;2002;9;;1;b\n"
    )
    text = " ".join(cli("inspect", "t.csv").out.split())
    for expected in (
        "separated by semicolons",
        "header in row 2",
        "earned_premium from 'Beiträge'",
        "not read 'Notiz'",
        "Hagel hail 2000-2002 no row 2001; no claims 2002",
        "fr-cgi runs 2000, but with 1 gap",
        "nl-1972 no needs the column 'commissions'",
        "de-1978 no a line has no row for a year",
        "model-hunter no too short a history",
        "eu-credit-1 no covers none of these lines",
    ):
        assert expected in text
