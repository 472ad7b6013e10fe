"""What users stored with a release opens whole. files/ holds such files of each release."""

import json
from decimal import Decimal
from pathlib import Path

import jsonschema
import pytest
import yaml

import regengine
from tests.support import ROOT, rows

FILES = Path(__file__).parent / "files"
RELEASED_SCHEMAS = ROOT / "schemas" / "released"
RULE_FILES = sorted(path for path in FILES.glob("*.yaml") if not path.name.startswith("profile"))


def read_json(path):
    return json.loads(path.read_text(encoding="utf-8"))


@pytest.mark.parametrize("path", RULE_FILES, ids=lambda path: path.name)
def test_a_rule_file_loads_and_meets_its_examples(path):
    result = regengine.check(path, companies=0)
    assert (result.loads, list(result.faults)) == (True, [])


def test_an_amendment_of_a_shipped_law_still_changes_it():
    result = regengine.run(FILES / "amendment-of-shipped.yaml", FILES / "hail.csv")
    # 75% of 400; then 50% of 400; then a loss of 100, and a tenth of the 400 that is left.
    assert [each.closing for each in result.balances[:3]] == [300, 500, 360]


def test_a_profile_reads_its_table():
    result = regengine.run("fr-cgi", FILES / "hagel.csv", profile=FILES / "profile.yaml")
    # 60% of (1,200 - 640 - 150 - 90) thousand.
    assert (result.balances[0].segment, result.balances[0].closing) == ("hail", 192_000)


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("fr-cgi", "insurer.csv"),
        ("nl-1972", "insurer.csv"),
        ("fi-1953", "insurer.csv"),
        ("de-rechversv", "liquidation.csv"),
    ],
)
def test_a_closing_state_opens_the_shipped_law(name, table):
    path = FILES / f"state-{name}.json"
    (company,) = read_json(path)["companies"]
    result = regengine.run(name, FILES / table, opening=path)
    openings = {
        (each.account, each.segment): each.opening
        for each in result.balances
        if each.year == company["year"] + 1
    }
    accounts = regengine.rules(name).accounts
    assert openings == {
        (each["account"], each["segment"]): Decimal(each["balance"])
        for each in company["accounts"]
        if not accounts[each["account"]].is_memo
    }


def test_the_memo_of_a_closing_state_carries_a_liquidation_on():
    result = regengine.run(
        "de-rechversv", FILES / "liquidation.csv", opening=FILES / "state-de-rechversv.json"
    )
    # Two of five instalments are behind it, so a third of 389,595.90 is released.
    assert result.balances[0].releases == Decimal("129865.30")


def test_the_layers_of_a_closing_state_keep_their_years():
    result = regengine.run("fr-cgi", FILES / "gap.csv", opening=FILES / "state-with-unknown.json")
    (hail,) = result.balances
    assert hail.layers == {2021: 200, 2022: 300, 2024: 270}  # in 2024, 90% of 300
    assert [each.segment for each in result.not_computed] == ["storm"]


def test_a_profile_keeps_its_periods_scales_and_booking_accounts():
    opening = [{"year": 2022, "segment": "hail", "closing": 0}]
    profile = FILES / "profile-with-accounts.yaml"
    close = regengine.close("fr-cgi", FILES / "versions.csv", opening=opening, profile=profile)
    (entry,) = close.entries
    # 75% of (1 - 0.4 - 0.2) thousand, from the restated year.
    assert (entry.debit_number, entry.credit_number, entry.amount) == ("6240", "3620", 300)


def test_a_state_of_format_2_remembers_its_layers_and_its_history():
    state = FILES / "format-2-state-fr-cgi.json"
    result = regengine.run("fr-cgi", FILES / "hail.csv", opening=state)
    assert result.balances[0].layers == {2021: 200, 2022: 300, 2024: 270}
    restated = rows((FILES / "hail.csv").read_text().replace("900", "950"))
    notices = regengine.run("fr-cgi", restated, opening=state).notices
    assert "history_restated" in [each.code for each in notices]


@pytest.mark.parametrize("name", ["at-swrv", "lu-2007"])
def test_a_state_with_instalments_or_a_fixing_goes_on_as_one_run_does(name):
    rules, table = FILES / f"{name}.yaml", FILES / "credit.csv"
    state = FILES / f"format-2-state-{name}.json"
    later = regengine.run(rules, table, opening=state).balances
    assert later
    assert later == regengine.run(rules, table, show_from=later[0].year).balances
    assert regengine.run(name, table, opening=state).balances[0].opening == later[0].opening


@pytest.mark.parametrize("name", ["record.json", "format-2-record.json"])
def test_an_audit_record_still_holds(name):
    result = regengine.verify(FILES / name)
    assert (list(result.differences), result.findings) == ([], 1)


@pytest.mark.parametrize(
    ("schema", "pattern"),
    [
        ("state-1", "state-*.json"),
        ("record-1", "record.json"),
        ("profile-1", "profile.yaml"),
        ("state-2", "format-2-state-*.json"),
        ("record-2", "format-2-record.json"),
    ],
)
def test_the_kept_schemas_are_those_of_these_files(schema, pattern):
    validator = jsonschema.Draft202012Validator(
        read_json(RELEASED_SCHEMAS / f"{schema}.schema.json")
    )
    paths = list(FILES.glob(pattern))
    assert paths
    for path in paths:
        validator.validate(yaml.safe_load(path.read_text(encoding="utf-8")))


def without_prose(schema):
    if isinstance(schema, list):
        return [without_prose(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    return {
        key: without_prose(value)
        for key, value in schema.items()
        if not (key in ("title", "description") and isinstance(value, str))
    }


@pytest.mark.parametrize("name", ["state", "record"])
def test_a_released_format_does_not_change_without_a_new_version(name):
    current = read_json(ROOT / "schemas" / f"{name}.schema.json")
    version = current["properties"]["format"]["const"]
    for earlier in range(1, version):
        assert (RELEASED_SCHEMAS / f"{name}-{earlier}.schema.json").exists()
    released = RELEASED_SCHEMAS / f"{name}-{version}.schema.json"
    if released.exists():
        assert without_prose(current) == without_prose(read_json(released))
