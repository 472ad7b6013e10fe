"""`steady-state` and `tune`. Halmstad's own figures are under tests/validation."""

import json

import jsonschema
import pytest

import regengine
from tests.support import ROOT, amendment, problem_of, refusal_of
from tests.validation.halmstad import LINE

OPTIONS = ["--premium", 13, "--claims", ",".join(f"{a}={p}" for a, p in LINE["claims"].items())]


def test_the_chain_follows_the_rule_file():
    """Up by 1 with a chance of 3/4, or else down by 1, within 0 and 2: the odds are 1 : 3 : 9."""
    steps = (
        "steps:\n  - {id: cover_loss, release: 'if apparent_profit < 0 then maximum / 2 else 0'}"
    )
    chain = regengine.steady_state(
        amendment("model-halmstad", steps),
        premium=10,
        claims={9: 0.75, 50: 0.25},
        set={"share": 1, "maximum": 2},
    )
    assert [each.probability for each in chain.states] == pytest.approx([1 / 13, 3 / 13, 9 / 13])


def test_simulation_tends_to_the_chain():
    settings = {"share": 1}  # every balance is whole, so none is split
    chain = regengine.steady_state("model-halmstad", set=settings, **LINE)
    paths = regengine.simulate("model-halmstad", set=settings, years=400, paths=500, **LINE)
    assert paths.smoothed_sd.mean * 13 == pytest.approx(chain.profit_sd, rel=0.01)
    assert paths.empty_years.mean / 400 == pytest.approx(chain.states[0].probability, abs=0.003)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("de-1978", "keeps the accounts"),
        ("fr-cgi", "layered by year"),
        ("fi-1953", "looks back on earlier years"),
    ],
)
def test_other_rule_files_are_refused_with_the_reason(name, reason):
    assert reason in refusal_of(regengine.steady_state, name, **LINE)


@pytest.mark.parametrize(
    ("formula", "reason"),
    [("previous(apparent_profit)", "year before"), ("0 * balance * (year - 1)", "on the year")],
)
def test_hidden_state_is_found(formula, reason):
    rules = amendment("model-halmstad", f"steps:\n  - {{id: cover_loss, release: '{formula}'}}")
    assert reason in refusal_of(regengine.steady_state, rules, **LINE)


def test_tuning_by_simulation_agrees_with_the_chain():
    """Any growth rules the chain out."""
    tuning = regengine.tune(
        "model-halmstad", vary={"share": (0, 1)}, growth="1e-9", years=60, paths=500, **LINE
    )
    assert not tuning.is_exact
    assert 0.5 < tuning.best["share"] < 0.75  # Halmstad's plateau
    assert tuning.sd == min(each.sd for each in tuning.curve)
    assert 0 < tuning.cost < 20 / 13 / 60  # what the reserve holds at the end


def test_two_parameters_and_a_best_value_at_the_edge():
    vary = {"share": ("0.2", 1), "maximum": (2, 6)}
    tuning = regengine.tune("model-halmstad", vary=vary, premium=10, claims={8: 0.6, 12: 0.4})
    assert tuning.best["maximum"] == 6
    notice = tuning.notices[-1]
    assert "maximum lies at an end of its range" in notice
    assert (notice.code, notice.option) == ("best_at_end_of_range", "vary")


@pytest.mark.parametrize("command", [["steady-state"], ["tune", "--vary", "share=0.5:0.7"]])
def test_json_fits_its_schema(cli, command):
    outcome = cli(*command, "model-halmstad", *OPTIONS, "--format", "json")
    schema = json.loads((ROOT / f"schemas/{command[0]}.schema.json").read_text())
    jsonschema.validate(json.loads(outcome.out), schema)


@pytest.mark.parametrize(
    ("vary", "said"),
    [("share=1", "not a range"), ("share=1:0", "not below"), ("shar=0:1", "did you mean 'share'")],
)
def test_bad_ranges_are_refused(cli, vary, said):
    outcome = cli("tune", "model-halmstad", *OPTIONS, "--vary", vary)
    assert (outcome.status, said in outcome.err) == (2, True)


def test_small_amounts_get_a_finer_step():
    tenth = {f"{amount / 10}": chance for amount, chance in LINE["claims"].items()}
    small = {"premium": "1.3", "claims": tenth, "set": {"maximum": 2}}
    chain = regengine.steady_state("model-halmstad", **small)
    assert (round(chain.profit_sd, 4), chain.notices) == (0.4044, [])  # his table 2, over ten
    assert "is coarse here" in regengine.steady_state("model-halmstad", step=1, **small).notices[0]


def test_a_balance_that_is_split_past_the_maximum_gets_a_notice():
    chain = regengine.steady_state("model-halmstad", set={"maximum": "20.5"}, **LINE)
    notice = chain.notices[0]
    assert "past the maximum" in notice
    assert (notice.code, notice.option) == ("coarse_grid", "step")


@pytest.mark.parametrize(
    ("job", "options", "code", "place"),
    [
        (regengine.steady_state, {"step": 0}, "out_of_range", "step"),
        (regengine.tune, {"vary": {}}, "bad_option", "vary"),
        (regengine.tune, {"vary": {"share": (1, 0)}}, "bad_option", "vary['share']"),
    ],
)
def test_a_refusal_has_its_code_place_and_option(job, options, code, place):
    problem = problem_of(job, "model-halmstad", **LINE, **options)
    assert (problem.code, problem.place) == (code, place)
    assert problem.option in options


def test_the_command_line_names_the_flag_in_a_notice(cli):
    outcome = cli("steady-state", "model-halmstad", *OPTIONS, "--set", "maximum=20.5")
    assert "Give a smaller --step." in " ".join((outcome.out + outcome.err).split())
