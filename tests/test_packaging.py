import os
import subprocess
import sys

import psutil
import pytest

from regengine import example, run
from tests.support import ROOT
from tests.web.driver import expect, opened, served


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The folder into which a wheel of the checkout is installed."""
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "build", "--no-isolation", "-o", folder, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--no-compile"]
    wheel = next(folder.glob("*.whl"))
    subprocess.run([*pip, "--target", folder / "site", wheel], check=True, capture_output=True)
    return folder / "site"


@pytest.mark.xdist_group("wheel")
def test_the_workbench_starts_from_a_wheel_and_offers_the_synthetic_insurer(
    site, tmp_path, browser
):
    environment = {**os.environ, "PYTHONPATH": str(site)}
    with served(tmp_path, environment) as server, opened(browser, server) as bench:
        bench.press("Try the synthetic insurer")
        bench.open("Close")
        bench.choose("Regime", "fr-cgi:")
        bench.choose("Opening", "None")
        closing = sum(each.closing for each in run("fr-cgi", example(), show_from=2025).balances)
        expect(bench.result("The year")).to_contain_text(f"closes 2025 at {closing:,f}")
        workers = psutil.Process(server.process.pid).children()
        assert any(str(site) in each.cmdline() for each in workers)
    assert [each.name for each in tmp_path.iterdir()] == ["synthetic-insurer.csv"]


@pytest.mark.xdist_group("wheel")
def test_a_wheel_runs_outside_the_checkout_with_its_rule_sets_and_schemas(site, tmp_path, insurer):
    script = (
        "import regengine, regengine.files as f;"
        "print(f.shipped_folder('rulesets'), f.shipped_folder('schemas') / 'ruleset.schema.json');"
        f"print(regengine.run('fr-cgi', {str(insurer)!r}).ok)"
    )
    environment = {**os.environ, "PYTHONPATH": str(site)}
    done = subprocess.run(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
    )
    rule_sets, schema, is_ok = done.stdout.split()
    assert rule_sets.startswith(str(site))
    assert (tmp_path / schema).is_file()
    assert is_ok == "True"


def test_a_plain_run_imports_nothing_heavy(insurer):
    script = (
        "import sys, regengine, regengine.cli.main;regengine.run('fi-1953',"
        f" {str(insurer)!r});print(sorted({{'numpy', 'scipy', 'pandas', 'hypothesis',"
        " 'matplotlib', 'nicegui', 'uvicorn', 'starlette'} & sys.modules.keys()))"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
        == "[]\n"
    )
