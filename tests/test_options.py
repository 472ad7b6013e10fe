"""Each option is one declaration, and each front spells it in its own way."""

import copy
import inspect
import json
import os
import pickle
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import regengine
from regengine.messages import Message, mention, worded
from regengine.options.flags import as_flag
from tests.support import ROOT, problem_of, write_csv

ROWS = [{"line": "Agrar", "year": 2024, "earned_premium": 1000, "claims": 400, "expenses": 200}]

NEW_OPTION = """
    reviewer: Annotated[
        str | None,
        Option(Form.TEXT, "NAME", "Who signs.", in_profile=True, in_record=True, in_state=True),
    ] = None
    opening_scale: Annotated["""

USE_OF_IT = """
import json, regengine
from regengine.cli.main import app
def cli(*arguments):
    app(list(arguments), standalone_mode=False)
cli("inspect", "t.csv", "--rules", "none", "--reviewer", "me", "--save-profile", "p.yaml")
state = regengine.run("none", "t.csv", profile="p.yaml").closing
books = [{"year": 2024, "closing": 0}]
regengine.audit("none", "t.csv", booked=books, from_year=2024, reviewer="you").save_record("r.json")
print(state.options["--reviewer"], json.load(open("r.json"))["options"]["reviewer"])
"""


def test_one_declaration_gives_a_flag_a_keyword_a_profile_key_and_a_place_in_stored_files(tmp_path):
    for folder in ("regengine", "rulesets", "schemas"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    model = tmp_path / "regengine" / "options" / "model.py"
    text = model.read_text(encoding="utf-8")
    model.write_text(text.replace("\n    opening_scale: Annotated[", NEW_OPTION), encoding="utf-8")
    write_csv(tmp_path / "t.csv", ROWS)
    done = subprocess.run(
        [sys.executable, "-c", USE_OF_IT],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert done.stdout.splitlines()[-1:] == ["me you"], done.stderr


def test_the_shared_options_stand_in_a_jobs_signature():
    assert {"from_year", "set", "scale"} <= inspect.signature(regengine.run).parameters.keys()


@pytest.mark.parametrize(
    ("option", "in_python", "at_the_command_line"),
    [
        (mention("from_year"), "from_year", "--from"),
        (mention("opening_scale", 1000), "opening_scale=1000", "--opening-scale 1000"),
        (mention("decimal", "comma"), "decimal='comma'", "--decimal comma"),
        (mention("one_year", True), "one_year=True", "--one-year"),
        (mention("set", entry="life"), "set['life']", "--set life"),
        (mention("set", {"life": "10"}), "set={'life': '10'}", "--set life=10"),
        (mention("kind", {"A b": "hail"}), "kind={'A b': 'hail'}", "--kind 'A b=hail'"),
        (mention("claims", {3: 0.2, 5: 0.8}), "claims={3: 0.2, 5: 0.8}", "--claims 3=0.2,5=0.8"),
    ],
)
def test_each_front_spells_an_option_itself(option, in_python, at_the_command_line):
    assert option == in_python
    assert worded(Message("give ", option, "."), as_flag) == f"give {at_the_command_line}."


def test_the_same_error_names_the_keyword_in_python_and_the_flag_at_the_command_line(cli):
    problem = problem_of(regengine.run, "fr-cgi", ROWS, from_year=2024, to_year=2020)
    assert (problem.code, problem.option) == ("conflicting_options", "from_year")
    assert str(problem).startswith("from_year: 2024 is after `to_year=2020`")
    write_csv(Path("t.csv"), ROWS)
    done = cli("run", "fr-cgi", "t.csv", "--from", 2024, "--to", 2020)
    assert done.err.startswith("--from: 2024 is after --to 2020")


def test_a_notice_is_spelt_for_the_command_line_in_every_format(cli):
    write_csv(Path("t.csv"), ROWS)
    done = cli("run", "fr-cgi", "t.csv", "--format", "json")
    assert "--kind" in json.loads(done.out)["notices"][0]
    assert "--kind" in done.err
    assert "--kind" in cli("run", "fr-cgi", "t.csv", "--format", "html").out


def test_a_notice_survives_copying_and_pickling():
    notice = regengine.run("fr-cgi", ROWS).notices[0]
    for twin in (copy.deepcopy(notice), pickle.loads(pickle.dumps(notice))):
        assert (twin, twin.code, twin.option) == (notice, "unknown_kind", "kind")
        assert "--kind" in worded(twin, as_flag)


def test_a_users_text_is_never_taken_for_an_option(cli):
    write_csv(Path("t.csv"), [ROWS[0] | {"line": "from_year {scale}"}])
    assert "from_year {scale}" in cli("run", "fr-cgi", "t.csv").err


@pytest.mark.parametrize(
    ("keywords", "code"),
    [
        ({"from_year": "soon"}, "not_a_number"),
        ({"to_year": 2020.5}, "not_a_number"),
        ({"as_of": 24}, "not_a_year"),
        ({"scale": 0}, "out_of_range"),
        ({"decimal": "dot"}, "not_a_choice"),
        ({"kind": "hail"}, "bad_option"),
        ({"kind": {"Agrar": "hial"}}, "unknown_kind"),
        ({"encoding": "hex"}, "unknown_encoding"),
    ],
    ids=str,
)
def test_a_bad_value_is_refused_at_its_option(keywords, code):
    problem = problem_of(regengine.run, "fr-cgi", ROWS, **keywords)
    assert (problem.code, problem.option) == (code, *keywords)


def test_the_help_groups_every_command_by_job(cli):
    text = cli("--help").out
    assert "Commands" not in text
    assert text.index("Audit the books") < text.index("verify") < text.index("Compare regimes")


def test_a_scale_with_a_thousands_point_is_not_read_as_one():
    problem = problem_of(regengine.run, "fr-cgi", ROWS, scale="1.000")
    assert (problem.code, problem.option) == ("unclear_decimal_mark", "scale")


def test_a_fault_that_comes_from_the_profile_names_the_profile(tmp_path):
    path = tmp_path / "p.yaml"
    path.write_text("format: 1\nset: {profit_shar: 50%}\n")
    assert str(path) in problem_of(regengine.run, "fr-cgi", ROWS, profile=path).message
    given = {"profile": path, "set": {"lief": 3}}
    assert str(path) not in problem_of(regengine.run, "fr-cgi", ROWS, **given).message


def test_common_slips_get_a_hint_at_their_cause():
    run = regengine.run("fr-cgi", ROWS)
    assert "'closing'" in problem_of(regengine.run, "fr-cgi", ROWS, opening=run).hint
    assert "rule set first" in problem_of(regengine.run, "t.csv", "fr-cgi").hint
    assert "write 50%" in problem_of(regengine.run, "fr-cgi", ROWS, set={"profit_share": 50}).hint
    with pytest.raises(TypeError, match="did you mean 'scale'"):
        regengine.run("fr-cgi", ROWS, scael=1000)


@pytest.mark.parametrize("command", [[], ["close"], ["serve"], ["risk", "margin"]])
def test_the_help_names_no_python_type(cli, command):
    assert not re.search(r"<(bool|str|path|list)", cli(*command, "--help").out)
