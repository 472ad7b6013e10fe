import json
import shlex
from pathlib import Path

import pytest

import regengine
from tests.support import SHIPPED, amendment, rule_set


@pytest.mark.parametrize("name", SHIPPED)
def test_a_shipped_file_passes_without_a_warning(name):
    check = regengine.check(name, companies=20)
    assert (check.ok, check.warnings, check.search.companies) == (True, [], 20)


@pytest.mark.parametrize("name", ["de-1978", "fr-cgi", "nl-1972"])
def test_the_search_reaches_every_step(name):
    """Liquidation, the clawback and a falling ceiling among them. Rare steps need the seed."""
    fired = regengine.check(name, seed=1).search.fired
    assert [step for step, times in fired.items() if not times] == []


@pytest.mark.parametrize(
    ("base", "change"),
    [
        ("fr-cgi", "remove: {steps: [above_ceiling]}"),
        ("fr-cgi", "steps: [{id: clawback, release: older_than(life + 1)}]"),
        ("de-1978", "remove: {steps: [liquidation]}"),
        ("nl-1972", "steps: [{id: above_equity, before: addition}]"),
        ("fi-1953", "remove: {steps: [apply_limits]}"),
    ],
)
def test_a_found_company_is_saved_and_run_reproduces_the_breach(cli, base, change):
    Path("mine.yaml").write_text(f"format: 1\nid: mine\nextends: {base}\n{change}\n")
    done = cli("check", "mine.yaml", "--save", "found.csv")
    assert done.status == 1
    command = shlex.split(done.out.partition("to see it: regengine ")[2])
    (failure,) = json.loads(cli(*command, "--format", "json").out)["not_computed"]
    assert failure["reason"].startswith("a fault in the rule file")
    assert f"in {failure['years'][0]}" in " ".join(done.out.split())


def test_the_history_is_shrunk_and_the_search_repeats():
    rules = amendment("fr-cgi", "steps: [{id: clawback, release: older_than(life + 1)}]")
    first, second = regengine.check(rules, seed=7).search, regengine.check(rules, seed=7).search
    assert first == second
    assert len(first.counterexample.rows) == 12  # an addition, and the eleven years after it


def test_a_clean_search_claims_no_proof_and_leaves_no_files(cli):
    done = cli("check", "eu-credit-1", "--companies", 30)
    assert "none found in 30 companies" in done.out
    assert "prove" not in done.out
    assert list(Path().iterdir()) == []


def test_loose_ends_are_warnings():
    rules = rule_set("""
        parameters: {spare: {value: 1%, cite: art. 1}}
        accounts: {equalisation: {per: line}}
        steps:
          - id: save
            add_least_of: [{name: all, amount: earned_premium}, {name: lost, amount: claims}]
          - {id: never, cite: art. 2, release: 0}
        examples:
          - title: T
            rows: [{year: 2000, earned_premium: 1, claims: 2}]
            expect: [{year: 2000, closing: 1}]
    """)
    check = regengine.check(rules, companies=0)
    assert check.ok
    assert [each.message for each in check.warnings] == [
        "nothing reads 'spare'",
        "the step 'save' has no citation",
        "no example reaches the limit 'lost' of the step 'save'",
        "no example reaches the step 'never'",
    ]
    assert [each.code for each in check.warnings] == [
        "unused_name",
        "missing_citation",
        "not_reached",
        "not_reached",
    ]


@pytest.mark.parametrize(
    ("example", "message"),
    [
        ("rows: [{year: 2000, earned_premium: x}], expect: [{year: 2000}]", "'x' is not a number"),
        ("rows: [{year: 2000, premium: 1}], expect: [{year: 2000}]", "unknown column 'premium'"),
        ("rows: [{year: 2000, earned_premium: 1}], expect: [{year: 2001}]", "2001 is not computed"),
        (
            "rows: [{year: 2000, earned_premium: 1}], expect: [{year: 2000, posted: {b: 1}}]",
            "unknown step 'b'",
        ),
        (
            "set: {x: 1}, rows: [{year: 2000, earned_premium: 1}], expect: [{year: 2000}]",
            "no parameter 'x'",
        ),
    ],
)
def test_a_faulty_example_is_placed_in_the_rule_file(example, message):
    rules = rule_set(f"""
        accounts: {{equalisation: {{per: line}}}}
        steps: [{{id: a, add: earned_premium}}]
        examples: [{{title: T, each_row: {{claims: 0}}, {example}}}]
    """)
    (fault,) = regengine.check(rules, companies=0).faults
    assert message in fault.message
    assert (fault.place.source, fault.place.line) == ("trial.yaml", 9)


@pytest.mark.parametrize(
    ("example", "code", "marked"),
    [
        ("expect: [{year: 2000, posted: {a: 2}}]", "failed_example", "a"),
        ("expect: [{year: 2001}]", "failed_example", "2001"),
        ("expect: [{year: 2001..2000}]", "bad_dates", "2001..2000"),
        ("opening: [{opening: 1}], expect: [{year: 2000}]", "bad_example", "2000"),
        ("set: {share: 1, shares: 1}, expect: [{year: 2000}]", "unknown_name", "shares"),
        ("set: {share: half}, expect: [{year: 2000}]", "not_a_number", "share"),
    ],
)
def test_a_fault_of_an_example_has_a_code_and_marks_its_text(example, code, marked):
    rules = rule_set(f"""
        parameters: {{share: {{value: 1}}}}
        accounts: {{equalisation: {{per: line}}}}
        steps: [{{id: a, add: share * earned_premium}}]
        examples: [{{title: T, rows: [{{year: 2000, earned_premium: 1, claims: 0}}], {example}}}]
    """)
    (fault,) = regengine.check(rules, companies=0).faults
    start = fault.place.column - 1
    assert (fault.code, fault.place.text[start : start + fault.place.width]) == (code, marked)


def test_the_hint_of_an_example_keeps_its_option():
    rules = rule_set("""
        accounts: {equalisation: {per: line}}
        steps: []
        examples: [{title: T, set: {claims: 0}, rows: [{year: 2000}], expect: [{year: 2000}]}]
    """)
    (fault,) = regengine.check(rules, companies=0).faults
    assert fault.option == "assume"


def test_a_search_that_computes_nothing_is_not_a_pass():
    rules = rule_set(
        "accounts: {equalisation: {per: line}}\nsteps: [{id: a, add: claims / (year - year)}]"
    )
    assert "could compute no year" in regengine.check(rules, companies=5).faults[0].message


def test_a_search_in_which_every_company_stops_early_is_not_a_pass():
    rules = rule_set("""
        accounts: {equalisation: {per: line}, age: {per: line, memo: yes, unit: count}}
        steps:
          - {id: a, add: earned_premium / (2 - opening(age))}
          - {id: b, account: age, add: 1}
    """)
    check = regengine.check(rules, companies=10)
    assert (check.ok, check.search.stopped) == (False, 10)
    assert "every company of the search stopped early" in check.faults[0].message
    assert "division by zero" in check.faults[0].hint
