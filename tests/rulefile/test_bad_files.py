"""Each file in bad/ has its message pinned beside it. Read the new text before you change one."""

import copy
from pathlib import Path

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

import regengine
from regengine import codes
from regengine.errors import TextPlace
from regengine.rulefile.loader import load_text
from tests.support import ROOT, problem_of, refusal_of, rule_set

BAD = Path(__file__).parent / "bad"
BAD_NAMES = sorted(path.stem for path in BAD.glob("*.yaml"))
MANY = settings(max_examples=settings().max_examples * 20)


@pytest.mark.parametrize("name", BAD_NAMES)
def test_a_bad_file_gets_its_pinned_message(name, cli, monkeypatch):
    monkeypatch.chdir(BAD)
    done = cli("check", f"{name}.yaml")
    assert (done.status, done.err) == (2, (BAD / f"{name}.txt").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", BAD_NAMES)
def test_every_problem_of_a_bad_file_has_a_listed_code(name):
    faults = regengine.check(BAD / f"{name}.yaml").faults
    assert faults
    assert {fault.code for fault in faults} <= codes.ERRORS.keys()


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("alias-expansion", "limit_exceeded"),
        ("amends-misspelt-step", "bad_amendment"),
        ("closing-in-a-step", "not_known_yet"),
        ("colon-in-text", "bad_yaml"),
        ("cycle", "cycle"),
        ("decimal-comma", "not_a_number"),
        ("duplicate-key", "given_twice"),
        ("line-value-at-company-level", "wrong_level"),
        ("missing-key", "missing_key"),
        ("misspelt-key", "unknown_key"),
        ("misspelt-kind", "unknown_kind"),
        ("misspelt-name", "unknown_name"),
        ("misspelt-unit", "not_a_choice"),
        ("money-plus-ratio", "wrong_unit"),
        ("newer-format", "unknown_format"),
        ("outside-range", "out_of_range"),
        ("overlapping-dates", "bad_dates"),
        ("single-equals", "bad_formula"),
        ("two-actions", "bad_rule"),
    ],
)
def test_a_fault_keeps_its_code(name, code):
    problem = problem_of(regengine.rules, BAD / f"{name}.yaml")
    assert (problem.code, problem.option) == (code, None)


def assert_loads_or_is_placed(text):
    try:
        outcome = load_text(text, "any.yaml")
    except regengine.InputError as error:
        outcome = error
    if not isinstance(outcome, regengine.RuleSet):
        assert outcome.problems
        for problem in outcome.problems:
            assert isinstance(problem.place, TextPlace), outcome
            assert str(problem)
            assert problem.code in codes.ERRORS, outcome


SEEDS = [
    (ROOT / "rulesets" / f"{name}.yaml").read_text(encoding="utf-8").partition("\nexamples:")[0]
    for name in ("eu-credit-1", "eu-credit-4")
] + [
    """{format: 1, id: x, extends: fr-cgi, remove: {invariants: [no_layer_outlives_its_term]},
    renumber: {art. 16: art. 17}, classes: {cyber: [cyber, war]},
    parameters: {life: {cite: a, from: {2030: {value: {hail: 3}, until: 2031}, 2040: 4}}},
    values: {class_premium: "0"}, accounts: {other: {per: company, memo: yes}},
    steps: [{id: extra, after: clawback, move: balance, to: other}, {id: allocate, add: "0"}]}"""
]
WORDS = [
    "yes",
    "0",
    "-1",
    "2000",
    "1e99",
    "line",
    "class",
    "money",
    "claims",
    "balance",
    "premium",
    "otherwise",
    "value",
    "from",
    "id",
    "cite",
    "is",
]
SCRAPS = st.one_of(
    st.text(max_size=3), st.sampled_from([*WORDS, *"{}[](),:-*&!|>#'\"\n\t%^", " over ", "\n  "])
)
TREES = st.recursive(
    st.sampled_from([*WORDS, ""]),
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(WORDS), inner, max_size=2)
    ),
    max_leaves=4,
)


@MANY
@given(st.text() | st.lists(SCRAPS).map(lambda scraps: "format: 1\n" + "".join(scraps)))
def test_any_text_gives_a_rule_set_or_a_placed_error(text):
    assert_loads_or_is_placed(text)


@settings(max_examples=settings().max_examples * 8)
@given(st.sampled_from(SEEDS), st.randoms(use_true_random=True), SCRAPS)
def test_so_does_any_slip_of_the_hand(text, random, scrap):
    at = random.randrange(len(text))
    assert_loads_or_is_placed(text[:at] + scrap + text[at + random.choice([0, 1, 9]) :])


def slots(tree):
    for key in tree if isinstance(tree, dict) else range(len(tree)):
        yield tree, key
        if not isinstance(tree[key], str):
            yield from slots(tree[key])


@settings(max_examples=settings().max_examples * 8)
@given(
    st.sampled_from([yaml.load(text, yaml.BaseLoader) for text in SEEDS]),
    st.randoms(use_true_random=True),
    TREES,
)
def test_so_does_any_entry_of_the_wrong_shape(document, random, tree):
    document = copy.deepcopy(document)
    parent, key = random.choice(list(slots(document)))
    parent[key] = tree
    assert_loads_or_is_placed(yaml.safe_dump(document, sort_keys=False))


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path):
    (tmp_path / "big.yaml").write_text("#" * 2**18 + "\n")
    assert "larger than the limit" in refusal_of(regengine.rules, tmp_path / "big.yaml")


@pytest.mark.parametrize("step", [1, -1])
def test_a_long_chain_of_values_is_refused(step):
    values = "".join(f"  v{n}: v{n + 1} + 1\n" for n in range(600)[::step])
    body = f"values:\n{values}  v600: 1\naccounts: {{equalisation: {{per: line}}}}\nsteps: []\n"
    assert "deeper than the limit" in refusal_of(rule_set, body)


def test_a_long_chain_of_extends_is_refused(tmp_path):
    for n in range(12):
        (tmp_path / f"{n}.yaml").write_text(f"format: 1\nid: x\nextends: {n + 1}.yaml\n")
    assert "longer than the limit of 10" in refusal_of(regengine.rules, tmp_path / "0.yaml")


@pytest.mark.parametrize("name", ["notes.yaml", "notes.txt", "folder.yaml"])
def test_extends_reads_and_quotes_nothing_but_a_rule_file(tmp_path, name):
    (tmp_path / "notes.yaml").write_text("private: [words")
    (tmp_path / "notes.txt").write_text("format: 1\nid: private: words")
    (tmp_path / "folder.yaml").mkdir()
    (tmp_path / "mine.yaml").write_text(f"format: 1\nid: x\nextends: {name}\n")
    message = refusal_of(regengine.rules, tmp_path / "mine.yaml")
    assert "mine.yaml:3:10" in message
    assert "private" not in message
