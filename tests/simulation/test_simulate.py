import json
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import jsonschema
import numpy as np
import pytest

import regengine
from regengine.simulation.draws import Draws, NormalModel
from tests.histories import settings_for
from tests.support import ROOT, SHIPPED, amendment, problem_of, refusal_of, rule_set

LINE = {"mean": "70%", "sd": "15%", "years": 20, "paths": 500}
OPTIONS = ["--mean", "70%", "--sd", "15%", "--years", "20", "--paths", "500"]


def drawn(**model):
    moments = {"mean": np.array([0.7]), "covariance": np.array([[0.04]])}
    draws = Draws(NormalModel(**moments, **model), years=12, seed=0)
    ratios = draws.empty_block()
    draws.fill(0, ratios)
    return ratios


@pytest.mark.parametrize(
    ("model", "correlations"),
    [
        ({}, [0, 0]),
        ({"average_of": 4}, [3 / 4, 2 / 4]),
        ({"rho": 0.6}, [0.6, 0.36]),
    ],
)
@pytest.mark.parametrize("is_lognormal", [True, False])
def test_draws_have_the_stated_moments_in_every_year(model, correlations, is_lognormal):
    ratios = drawn(is_lognormal=is_lognormal, **model)
    assert ratios.mean(1) == pytest.approx(0.7, abs=0.01)
    assert ratios.std(1) == pytest.approx(0.2, abs=0.01)
    assert np.corrcoef(ratios)[0, 1:3] == pytest.approx(correlations, abs=0.04)
    assert (ratios.min() > 0) == is_lognormal


@pytest.mark.parametrize("name", SHIPPED)
def test_every_shipped_rule_set_simulates(name):
    kind = "natural_catastrophe" if name == "it-705" else None
    result = regengine.simulate(name, set=settings_for(name), kind=kind, **LINE)
    assert result.ok
    assert (result.peak_reserve.mean > 0) == (name != "none")
    # Accounts start empty, so what they still hold can only have raised the mean.
    assert result.smoothed_mean.mean >= result.results[0].raw_mean.mean - 1e-12


def test_the_statistics_of_a_path_without_chance():
    """Half of a profit of 30% goes in each year, until 40% of premium is reached."""
    settings = {"share": "50%", "maximum": 40}
    result = regengine.simulate(
        "model-halmstad", set=settings, premium=100, claims={70: 1}, years=4, paths=3
    )
    smoothed = [0.85, 0.85, 0.8, 0.7]
    assert result.smoothed_mean.median == pytest.approx(np.mean(smoothed))
    assert result.smoothed_sd.median == pytest.approx(np.std(smoothed, ddof=1))
    assert (result.peak_reserve.mean, result.empty_years.mean) == pytest.approx((0.4, 0))
    assert [each.median for each in result.results[0].fan] == pytest.approx([0.15, 0.3, 0.4, 0.4])


def test_the_chance_of_running_out():
    """In two years it takes a good one and then a bad one: 0.7 x 0.3."""
    (result,) = regengine.simulate(
        "model-halmstad", premium=13, claims={3: 0.7, 30: 0.3}, years=2, paths=20_000
    ).results
    assert result.runs_out == pytest.approx(0.21, abs=4 * result.runs_out_error)
    assert result.empty_years.mean == pytest.approx(0.6, abs=4 * result.empty_years.mean_error)


def test_stated_errors_are_the_scatter_between_seeds():
    spreads = [
        regengine.simulate("none", **LINE | {"years": 3}, seed=seed).smoothed_sd
        for seed in range(40)
    ]
    for name in ("mean", "median", "p95"):
        stated = np.mean([getattr(each, f"{name}_error") for each in spreads])
        assert np.std([getattr(each, name) for each in spreads]) == pytest.approx(stated, rel=0.35)


def test_rule_sets_and_grids_share_their_draws():
    result = regengine.simulate("de-1978,none", grid={"deviation_multiple": [0, 4.5]}, **LINE)
    assert len({each.raw_sd for each in result.results}) == 1
    by_case = {(each.rule_set, *each.settings.values()): each for each in result.results}
    assert by_case["de-1978", "0"].smoothed_sd == by_case["none",].smoothed_sd
    assert by_case["de-1978", "4.5"].smoothed_sd.mean < by_case["none",].smoothed_sd.mean


MANY = LINE | {"paths": 30_000, "years": 5, "seed": 7}


def test_a_seed_settles_the_result_whatever_runs_it():
    alone = regengine.simulate("de-1978", workers=1, **MANY)
    assert regengine.simulate("de-1978", workers=3, **MANY) == alone
    with ThreadPoolExecutor(2) as threads:
        assert regengine.simulate("de-1978", scheduler=threads, **MANY) == alone
    assert regengine.simulate("de-1978", **MANY | {"seed": 8}).smoothed_sd != alone.smoothed_sd


def test_a_dask_cluster_gives_the_same_result():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=1, host="127.0.0.1", dashboard_address="127.0.0.1:0", protocol="tcp"
    ) as cluster:
        remote = regengine.simulate("de-1978", scheduler=cluster.scheduler_address, **MANY)
    assert remote == regengine.simulate("de-1978", workers=1, **MANY)


@pytest.mark.skipif(os.name != "posix", reason="it signals a process group")
def test_a_long_run_shows_progress_and_stops_cleanly(tmp_path):
    script = "import regengine.cli.output as o, regengine.cli.main as m; o._QUIET_SECONDS = 0"
    command = [sys.executable, "-c", f"{script}; m.main()", "simulate", "de-1978", *OPTIONS[:4]]
    with subprocess.Popen(
        [*command, "--paths", "9000000", "-o", tmp_path / "out.json"],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert "of 9,000,000" in process.stderr.readline()
        os.killpg(process.pid, signal.SIGINT)
        said = process.stderr.read()
    assert process.returncode == 130
    assert "Stopped" in said
    assert "Traceback" not in said
    assert list(tmp_path.iterdir()) == []


def offsetting_lines():
    """When one line loses, the other gains as much."""
    return [
        {"line": line, "year": 2000 + age, "earned_premium": 10**6, "expenses": 0, "claims": claims}
        for age, swing in enumerate([3, -1, 2, -3, 0, 1, -2, 0])
        for line, claims in (("fire", 700_000 + swing * 10**5), ("storm", 700_000 - swing * 10**5))
    ]


@pytest.mark.parametrize("model", ["resample", "normal"])
def test_a_projection_keeps_the_dependence_between_lines(model):
    (result,) = regengine.simulate("none", offsetting_lines(), model=model, paths=200).results
    assert result.raw_sd.p95 < 1e-6
    assert result.raw_mean.mean == pytest.approx(0.7)


def test_a_projection_starts_from_the_present_balance():
    """Each year's profit is 600,000, of which 1% is added."""
    choices = {"set": {"share": "1%", "maximum": 10**7}, "years": 2, "paths": 10}
    own = regengine.simulate("model-halmstad", offsetting_lines(), **choices)
    fan = own.results[0].fan
    assert [each.year for each in fan] == [2008, 2009]
    assert [each.median * 2e6 for each in fan] == pytest.approx([9 * 6000, 10 * 6000])
    opening = [{"year": 2007, "account": "equalisation", "segment": "", "closing": 10**6}]
    booked = regengine.simulate("model-halmstad", offsetting_lines(), opening=opening, **choices)
    assert booked.results[0].fan[0].median * 2e6 == pytest.approx(1_006_000)


def test_paths_that_fail_are_counted_and_named():
    rules = rule_set("""
        accounts:
          equalisation: {per: line, maximum: 9 * earned_premium}
        steps:
          - {id: follow, set_to: "sqrt(claims / earned_premium - 0.4) * earned_premium"}
        """)
    result = regengine.simulate(rules, **LINE)
    assert not result.ok
    assert 0 < result.results[0].failed_paths < 500
    assert "a root of a negative number" in result.notices[-1]
    assert result.notices[-1].code == "paths_left_out"


def test_a_rule_set_that_keeps_no_reserve_for_the_line_says_so():
    result = regengine.simulate("de-1978,fr-cgi", kind="fire", **LINE)
    assert any("fr-cgi does not cover" in each for each in result.notices)


def test_an_amendment_is_simulated_like_any_other_file():
    rules = amendment("de-1978", "parameters:\n  deviation_threshold: {value: 100%}")
    assert regengine.simulate(rules, **LINE).peak_reserve.p95 == 0


def test_every_format(cli, tmp_path, insurer):
    document = json.loads(cli("simulate", "de-1978", *OPTIONS, "--format", "json").out)
    jsonschema.validate(document, json.loads((ROOT / "schemas/simulate.schema.json").read_text()))
    assert document["smoothed_sd"]["p05"] < document["smoothed_sd"]["p95"]
    assert "runs_out" in cli("simulate", "de-1978", *OPTIONS, "--format", "csv").out
    for name in ("fan.html", "fan.xlsx"):
        assert cli("simulate", "fr-cgi", insurer, "--paths", 50, "-o", name).status == 0
    assert "half of them" in (tmp_path / "fan.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"mean": None}, "give `mean` and `sd`"),
        ({"mean": 70}, "mean: 70 is outside its range"),
        ({"sd": -1}, "sd: -1 is outside"),
        ({"sd": "nan"}, "sd: 'nan' is not a number"),
        ({"paths": 0}, "paths: 0 is outside"),
        ({"model": "lognormel"}, "did you mean 'lognormal'"),
        ({"cycle": "ar1"}, "go together"),
        ({"model": "resample"}, "no history to resample"),
        ({"kind": "life"}, "keeps no reserve for life"),
        ({"claims": {1: 0.5}}, "add up to 0.5"),
        ({"grid": {"borderlin": [1]}}, "did you mean 'borderline'"),
        ({"workers": 0}, "workers: 0 is outside"),
        ({"cost_ratio": 2}, "cost_ratio: 2 is outside"),
    ],
)
def test_bad_options_are_refused(change, said):
    assert said in refusal_of(regengine.simulate, "de-1978", **LINE | change)


@pytest.mark.parametrize(
    ("change", "code", "place", "option"),
    [
        ({"mean": None}, "missing_option", "", "mean"),
        ({"model": "resample"}, "conflicting_options", "model", "model"),
        ({"kind": "hale"}, "unknown_kind", "kind", "kind"),
        ({"opening": []}, "conflicting_options", "", "opening"),
        ({"workers": 2000}, "out_of_range", "workers", "workers"),
        ({"grid": {"borderline": range(201)}}, "limit_exceeded", "grid", "grid"),
        ({"data": offsetting_lines()}, "conflicting_options", "", "mean"),
    ],
)
def test_a_refusal_has_its_code_place_and_option(change, code, place, option):
    problem = problem_of(regengine.simulate, "none", **LINE | change)
    assert (problem.code, problem.place, problem.option) == (code, place, option)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ([], "give --mean and --sd, as in --mean 70% --sd 15%, or a company's table"),
        ([*OPTIONS, "--to", 2020], "--opening, --from, --to and --company need a company's table"),
        ([*OPTIONS, "--workers", 0], "--workers: 0 is outside its range"),
    ],
)
def test_the_command_line_names_its_flags(cli, flags, said):
    outcome = cli("simulate", "de-1978", *flags)
    assert outcome.status == 2
    assert said in outcome.err


def test_a_line_that_has_ended_gets_a_notice():
    rules = rule_set("""
        accounts:
          equalisation: {per: line, maximum: earned_premium}
        steps:
          - {id: follow, set_to: 10% * earned_premium}
        """)
    rows = offsetting_lines()[:-1]  # storm lacks the last year
    notice = regengine.simulate(rules, rows, years=2, paths=10).notices[0]
    assert notice.code == "line_not_simulated"
    assert "no reserve for storm" in notice


def test_paths_that_lie_on_a_threshold_keep_their_side():
    """The deviation is often exactly 5% here, so another rounding gives another released figure."""
    claims = {650_000: 0.45, 750_000: 0.45, 700_000: 0.1}
    result = regengine.simulate(
        "de-1978", premium=10**6, cost_ratio="30%", claims=claims, years=25, paths=3000
    )
    assert result.peak_reserve.mean == pytest.approx(0.06899327527785397, abs=1e-12)


def test_a_normal_model_with_many_negative_years_gets_a_notice():
    result = regengine.simulate("none", **LINE | {"sd": "70%", "model": "normal"})
    notice = result.notices[0]
    assert "negative in up to 16%" in notice
    assert (notice.code, notice.option) == ("negative_loss_ratios", "model")
