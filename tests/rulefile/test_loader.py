from decimal import Decimal

import pytest

import regengine
from regengine.rulefile.loader import load_text
from tests.support import refusal_of, rule_set, rule_text

LEDGER = "accounts: {equalisation: {per: line}}\nsteps: []\n"


def test_scalars_are_typed_by_the_model_and_not_by_yaml():
    rules = rule_set(f"currency: NO\nparameters:\n  rate: {{cite: 4.10, value: 3.5%}}\n{LEDGER}")
    assert rules.file.currency == "NO"
    assert rules.parameters["rate"].cite == "4.10"
    assert rules.parameters["rate"].table(2000)["otherwise"].value == Decimal("0.035")


def test_a_fault_is_placed_inside_a_folded_formula():
    body = """
        accounts: {equalisation: {per: line}}
        steps:
          - id: allocate
            cite: art. 16 A
            add: >-
              claims
              + 75% * earnd_premium
    """
    assert refusal_of(rule_set, body) == (
        "trial.yaml:13:15: unknown name 'earnd_premium' (step 'allocate', art. 16 A)\n"
        "   13 |       + 75% * earnd_premium\n"
        "      |               ^^^^^^^^^^^^^ did you mean 'earned_premium'?"
    )


def test_a_later_table_changes_only_the_entries_it_names():
    rules = rule_set(
        f"parameters:\n  rate:\n    from: {{1990: 1%, 2000: {{hail: 2%}}, 2010: 3%}}\n{LEDGER}"
    )
    tables = [rules.parameters["rate"].table(year) for year in (1980, 2009, 2010)]
    assert [{key: setting.text for key, setting in table.items()} for table in tables] == [
        {"otherwise": "1%"},
        {"otherwise": "1%", "hail": "2%"},
        {"otherwise": "3%"},
    ]


def test_a_file_may_use_a_ledger_word_for_its_own_parameter():
    rules = rule_set("""
        parameters: {maximum: {unit: money, value: 7}}
        accounts: {equalisation: {per: line, maximum: 2 * maximum}}
        steps: [{id: hold, set_to: maximum(equalisation) - maximum / 7}]
    """)
    assert (
        regengine.run(rules, [{"year": 2000, "earned_premium": 1, "claims": 0}]).balances[0].closing
        == 13
    )


def test_faults_of_shape_and_of_meaning_come_in_one_pass():
    text = rule_text("""
        parameters:
          rate: {value: 1%, unit: percent}
          other: {vaule: 2%}
        accounts: {equalisation: {per: line}}
        steps: [{id: hold, add: rate * other * clams}]
    """)
    heads = [
        line for line in refusal_of(load_text, text, "f").splitlines() if line.startswith("f:")
    ]
    assert heads == [
        "f:8:27: 'percent' is not allowed for 'unit'",
        "f:9:11: unknown key 'vaule'",
        "f:11:40: unknown name 'clams' (step 'hold')",
    ]


@pytest.mark.parametrize(
    ("definitions", "code"),
    [
        ("parameters: {life: {unit: count, value: ten}}", "not_a_number"),
        ("parameters: {life: {unit: count, value: {hail: ten, otherwise: 5}}}", "not_a_number"),
        ("values: {life: {unit: count, is: 1 + lief}}", "unknown_name"),
    ],
)
def test_a_window_that_rests_on_a_faulty_definition_gets_no_fault_of_its_own(definitions, code):
    """The default is checked first, so the fault is already known when the window is."""
    text = rule_text(f"""
        {definitions}
        windows: {{past: {{years: 1000 * life}}}}
        accounts: {{equalisation: {{per: line}}}}
        steps: []
    """).replace("description: claims", "default: life * earned_premium")
    with pytest.raises(regengine.InputError) as caught:
        load_text(text, "trial.yaml")
    assert [problem.code for problem in caught.value.problems] == [code]


@pytest.mark.parametrize("years", ["2 * life", "twice", "life / 4", "1 / (life - life)"])
def test_a_window_is_measured_with_each_parameter_at_its_largest(years):
    body = f"""
        parameters: {{life: {{unit: count, value: {{hail: 101, otherwise: 4}}}}}}
        values: {{twice: 2 * life}}
        windows: {{past: {{years: {years}}}}}
        accounts: {{equalisation: {{per: line}}}}
        steps: []
    """
    assert "a window's length must be whole" in refusal_of(rule_set, body)
