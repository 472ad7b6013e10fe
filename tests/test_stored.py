"""A stored file is validated against the schema of its own version, and then migrated."""

import json
from pathlib import Path
from typing import Literal

import pytest

import regengine
from regengine.stored import Stored, StoredFormat
from tests.support import ROOT, problem_of

FILES = ROOT / "tests" / "released" / "files"


class Note(Stored):
    format: Literal[3]
    amounts: list[str]


def schema(version, key, kind):
    properties = {"format": {"const": version}, key: {"type": kind}}
    return json.dumps({"properties": properties, "required": [key], "additionalProperties": False})


@pytest.fixture
def notes(tmp_path):
    """A made-up format, whose one key was renamed in version 2 and became a list in version 3."""
    (tmp_path / "released").mkdir()
    (tmp_path / "released" / "note-1.schema.json").write_text(schema(1, "sum", "string"))
    (tmp_path / "released" / "note-2.schema.json").write_text(schema(2, "amount", "string"))
    (tmp_path / "note.schema.json").write_text(schema(3, "amounts", "array"))
    migrations = [lambda old: {"amount": old["sum"]}, lambda old: {"amounts": [old["amount"]]}]
    return StoredFormat("note", "a note", "give a note", Note, migrations, tmp_path)


@pytest.mark.parametrize(
    "text",
    [
        '{"format": 1, "sum": "5"}',
        '{"format": 2, "amount": "5"}',
        '{"format": 3, "amounts": ["5"]}',
    ],
)
def test_every_version_opens_in_todays_form(notes, text):
    assert notes.read(text, "n.json") == Note(format=3, amounts=["5"])


def test_a_file_is_held_to_the_schema_of_its_own_version(notes):
    problem = problem_of(notes.read, '{"format": 1, "amounts": ["5"]}', "n.json")
    assert (problem.code, problem.message) == ("bad_stored_file", "not a note: 'sum' is missing")


def edited(name, change):
    document = json.loads((FILES / name).read_text(encoding="utf-8"))
    change(document)
    return json.dumps(document)


def first_account(state):
    return state["companies"][0]["accounts"][0]


@pytest.mark.parametrize(
    ("change", "code", "said"),
    [
        (lambda state: state.update(format=3), "unknown_format", "format 3 is newer"),
        (lambda state: state.update(format=True), "unknown_format", "no format version"),
        (lambda state: state.pop("companies"), "bad_stored_file", "'companies' is missing"),
        (lambda state: state.update(more=1), "bad_stored_file", "unknown key 'more'"),
        (
            lambda state: first_account(state).update(balance=500.0),
            "bad_stored_file",
            "companies.0.accounts.0.balance: '500.0' is not allowed",
        ),
        (
            lambda state: first_account(state).update(balance="501.00"),
            "bad_stored_file",
            "the layers do not add up",
        ),
    ],
    ids=range(6),
)
def test_a_damaged_state_is_refused_with_its_place(tmp_path, change, code, said):
    path = tmp_path / "state.json"
    path.write_text(edited("state-with-unknown.json", change))
    problem = problem_of(regengine.run, "fr-cgi", FILES / "gap.csv", opening=path)
    assert (problem.code, problem.place) == (code, str(path))
    assert said in problem.message


@pytest.mark.parametrize(
    "text", ["{", '{"a":' * 100_000, "[]", '{"format": ' + "9" * 5000 + "}"], ids=range(4)
)
def test_what_is_no_record_is_refused_in_one_line(cli, text):
    Path("record.json").write_text(text)
    done = cli("verify", "record.json")
    assert (done.status, done.err.startswith("record.json: not an audit record")) == (2, True)
    assert len(done.err) < 400


def test_a_record_is_no_closing_state():
    problem = problem_of(regengine.run, "fr-cgi", FILES / "gap.csv", opening=FILES / "record.json")
    assert problem.message == "not a closing state: its content is 'audit record'"
