import json
import re

import jsonschema
import pytest
import yaml

import regengine
from regengine.checking.examples import run_example
from regengine.report.schemas import schema_files
from regengine.rulefile.loader import load_text
from tests.histories import settings_for
from tests.support import ROOT, SHIPPED

EXAMPLES = [(rules, example) for rules in regengine.rules() for example in rules.file.examples]


def schema(name):
    return json.loads((ROOT / "schemas" / f"{name}.schema.json").read_text(encoding="utf-8"))


def text_of(name):
    return (ROOT / "rulesets" / f"{name}.yaml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("rules", "example"), EXAMPLES, ids=[f"{r.id}: {e.title}" for r, e in EXAMPLES]
)
def test_worked_example(rules, example):
    assert [str(problem) for problem in run_example(rules, example)[0]] == []


def test_an_example_fails_when_the_rule_changes():
    rules = load_text(text_of("de-1978").replace("value: 3.5%", "value: 4%"), "mine.yaml")
    problems, _ = run_example(rules, rules.file.examples[0])
    assert any("'interest' is 39,000.00, not 34,125.00" in each.message for each in problems)


def test_no_schema_is_left_over():
    assert {path.name for path in (ROOT / "schemas").iterdir()} == {*schema_files(), "released"}


@pytest.mark.parametrize("name", SHIPPED)
def test_a_rule_file_meets_its_schema_and_cites_its_sources(name):
    jsonschema.validate(
        json.loads(json.dumps(yaml.safe_load(text_of(name)), default=str)), schema("ruleset")
    )
    rules = regengine.rules(name)
    assert rules.id == name
    assert rules.file.examples
    assert all(example.source for example in rules.file.examples)
    assert all(each.cite for each in (*rules.steps, *rules.parameters.values()))
    assert all(each.description for each in rules.inputs.values())


def test_the_schema_asks_less_of_an_amendment_than_of_a_whole_file():
    document = {"format": 1, "id": "x", "title": "X", "accounts": {"equalisation": {}}, "steps": []}
    jsonschema.validate({**document, "extends": "fr-cgi"}, schema("ruleset"))
    with pytest.raises(jsonschema.ValidationError, match="'per' is a required"):
        jsonschema.validate(document, schema("ruleset"))


def test_the_schema_refuses_an_unknown_key():
    document = yaml.safe_load(
        text_of("de-1978").replace("    add: interest_rate", "    ad: interest_rate")
    )
    with pytest.raises(jsonschema.ValidationError, match="'ad'"):
        jsonschema.validate(document, schema("ruleset"))


@pytest.mark.parametrize("name", SHIPPED)
def test_the_synthetic_insurer_runs_and_its_state_meets_the_schema(name, tmp_path):
    result = regengine.run(name, regengine.example(), set=settings_for(name))
    assert result.ok
    has_a_line = name != "fr-group"  # the insurer writes no group life or disability
    assert [each.year for each in result.balances[-1:]] == ([2025] if has_a_line else [])
    result.closing.save(tmp_path / "state.json")
    jsonschema.validate(json.loads((tmp_path / "state.json").read_text()), schema("state"))


def test_the_engine_names_no_rule_set():
    ids = "|".join(re.escape(name) for name in SHIPPED if "-" in name)
    pattern = re.compile(rf"""["']({ids})["']""")
    assert [
        path.name for path in (ROOT / "regengine").rglob("*.py") if pattern.search(path.read_text())
    ] == []
