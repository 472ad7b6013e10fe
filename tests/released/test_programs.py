"""A program written against a release keeps working.

commands.txt, outputs/ and schemas/ are what release 65ac6ee accepted and wrote. The commands use
the rule files in files/, so a correction to a shipped law does not move their figures.
"""

import csv
import json
import shlex
import shutil
from pathlib import Path

import jsonschema
import openpyxl
import pytest

import regengine
from tests.released import interface

HERE = Path(__file__).parent
COMMANDS = dict(
    line.split(" ", 1) for line in (HERE / "commands.txt").read_text(encoding="utf-8").splitlines()
)

# These hold sentences for people, which may be reworded. Their keys and columns must stay.
PROSE = {
    "assumptions",
    "calculation",
    "detail",
    "layout",
    "message",
    "notices",
    "reason",
    "sources",
    "text",
    "verified_by",
}

RUN_KEYWORDS = (
    "from_year to_year company set assume as_of profile scale opening_scale decimal encoding sheet"
    " column kind negative percent"
)
SIMULATION_KEYWORDS = (
    "mean sd cost_ratio growth claims premium model cycle cycle_years rho years paths seed opening"
    " workers scheduler progress"
)


@pytest.fixture
def released_files(cli, tmp_path):
    shutil.copytree(HERE / "files", tmp_path, dirs_exist_ok=True)


def test_every_released_name_argument_attribute_and_flag_is_still_there():
    assert sorted(interface.pinned() - interface.facts()) == []


def test_a_job_is_still_a_function_after_its_folder_is_imported(released_files):
    regengine.audit("fr-cgi", "hail.csv", booked="books.csv")
    regengine.compare("hail.csv", rules=["fr-cgi"])
    regengine.check("fr-cgi", companies=0)
    regengine.inspect("hail.csv", rules=["fr-cgi"])
    assert [name for name in regengine.__all__ if not callable(getattr(regengine, name))] == [
        "risk"
    ]


def test_every_released_keyword_is_accepted_and_none_means_its_default(released_files):
    run_keywords = dict.fromkeys(RUN_KEYWORDS.split())
    jobs = [
        lambda **more: regengine.run("fr-cgi", "hail.csv", **more),
        lambda **more: regengine.explain("fr-cgi", "hail.csv", year=2022, **more).notices,
        lambda **more: regengine.diff("fr-cgi", "amendment.yaml", "hail.csv", **more),
        lambda **more: regengine.inspect("hail.csv", rules=["fr-cgi"], **more),
        lambda **more: regengine.audit("fr-cgi", "hail.csv", booked="books.csv", **more),
        lambda **more: regengine.compare("hail.csv", rules=["fr-cgi"], **more),
        lambda **more: regengine.steady_state("starter.yaml", premium=2, claims={1: 1}, **more),
    ]
    for job in jobs:
        assert job(**run_keywords) == job()
    given = {"mean": 0.7, "sd": 0.1, "years": 3, "paths": 5}
    every = run_keywords | dict.fromkeys(SIMULATION_KEYWORDS.split()) | given
    assert regengine.simulate("fr-cgi", **every) == regengine.simulate("fr-cgi", **given)
    vary = {"profit_share": (0, 1)}
    assert regengine.tune("fr-cgi", vary=vary, **every) == regengine.tune(
        "fr-cgi", vary=vary, **given
    )


def test_an_unknown_keyword_is_a_type_error(released_files):
    with pytest.raises(TypeError, match="start"):
        regengine.run("fr-cgi", "hail.csv", start=2022)


def test_an_error_keeps_its_problems_and_a_notice_is_text(released_files):
    with pytest.raises(regengine.InputError) as caught:
        regengine.run("fr-cgi", "hagel.csv")
    problem = caught.value.problems[0]
    assert (problem.place.source, problem.place.row) == ("hagel.csv", 1)  # its title says thousands
    assert problem.message in str(caught.value)
    assert problem.hint in str(caught.value)
    notices = regengine.run("fr-cgi", "insurer.csv").notices
    assert notices
    assert all(isinstance(notice, str) for notice in notices)
    assert json.loads(json.dumps(notices)) == list(notices)


def assert_still_gives(released, found, path):
    """Keys may be added. Floats may differ in their last digits between library versions."""
    if isinstance(released, dict):
        for key, value in released.items():
            assert key in found, f"{path} has lost the key {key}"
            if key not in PROSE:
                assert_still_gives(value, found[key], f"{path}.{key}")
    elif isinstance(released, list):
        assert len(found) == len(released), path
        for index, value in enumerate(released):
            assert_still_gives(value, found[index], f"{path}[{index}]")
    elif isinstance(released, float):
        assert found == pytest.approx(released, rel=1e-7, abs=1e-7), path
    else:
        assert found == released, path


def csv_rows(path, has_floats):
    def cell(text):
        try:
            return float(text) if has_floats else text
        except ValueError:
            return text

    with path.open(encoding="utf-8", newline="") as file:
        return [{key: cell(text) for key, text in row.items()} for row in csv.DictReader(file)]


@pytest.mark.parametrize("output", COMMANDS)
def test_a_released_command_gives_its_columns_keys_and_figures(cli, released_files, output):
    arguments = shlex.split(COMMANDS[output])
    done = cli(*arguments, "-o", output)
    assert done.status in (0, 1), done.err
    released_path = HERE / "outputs" / output
    if output.endswith(".csv"):
        has_floats = arguments[0] in ("simulate", "steady-state", "tune", "risk")
        released, found = csv_rows(released_path, has_floats), csv_rows(Path(output), has_floats)
        assert list(found[0])[: len(released[0])] == list(released[0])
    else:
        released = json.loads(released_path.read_text(encoding="utf-8"))
        found = json.loads(Path(output).read_text(encoding="utf-8"))
    assert_still_gives(released, found, output)


MORE_JSON = {
    "rules": "rules",
    "tune": COMMANDS["tune.csv"],
    "risk-surplus": COMMANDS["risk-surplus.csv"],
    "risk-ruin": "risk ruin --loading 5% --ruin 1% --retention 2 --premium 100",
    "risk-limits": "risk limits --claims 90 --cv 1 --retention 5 --fluctuation-constant 0.2"
    " --paths 5000",
}


@pytest.mark.parametrize(
    "schema_path", sorted((HERE / "schemas").iterdir()), ids=lambda path: path.name
)
def test_json_still_fits_the_released_schema(cli, released_files, schema_path):
    name = schema_path.name.removesuffix(".schema.json")
    done = cli(*shlex.split(MORE_JSON.get(name) or COMMANDS[f"{name}.json"]), "--format", "json")
    jsonschema.validate(json.loads(done.out), json.loads(schema_path.read_text(encoding="utf-8")))


def test_the_list_of_rule_sets_and_the_template_keep_their_columns(cli):
    assert cli("rules", "--format", "csv").out.startswith("id,title,in_force,text_of")
    header = cli("template", "fr-cgi").out.splitlines()[-1]
    assert header.startswith("company,line,kind,year,earned_premium,claims,expenses")


def test_the_workbook_keeps_its_sheets_and_their_columns(cli, released_files):

    cli("run", "fr-cgi.yaml", "hail.csv", "-o", "run.xlsx")
    book = openpyxl.load_workbook("run.xlsx")
    assert book.sheetnames == [
        "Summary",
        "Roll-forward",
        "Journal",
        "Layers",
        "Findings",
        "Parameters",
        "Inputs",
    ]
    assert " ".join(cell.value for cell in book["Roll-forward"][1]) == (
        "company year account segment opening additions releases closing maximum"
    )
    assert " ".join(cell.value for cell in book["Inputs"][1]) == (
        "company line kind year earned_premium claims expenses source"
    )
