import os
import subprocess
import sys
import zipfile

from tests.support import ROOT


def test_a_wheel_runs_outside_the_checkout_with_its_rule_sets_and_schemas(tmp_path, insurer):
    subprocess.run(
        [sys.executable, "-m", "build", "--no-isolation", "-o", tmp_path, ROOT],
        check=True,
        capture_output=True,
    )
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    script = (
        "import regengine, regengine.files as f;"
        "print(f.shipped_folder('rulesets'), f.shipped_folder('schemas') / 'ruleset.schema.json');"
        f"print(regengine.run('fr-cgi', {str(insurer)!r}).ok)"
    )
    environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    done = subprocess.run(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
    )
    rule_sets, schema, is_ok = done.stdout.split()
    assert rule_sets.startswith(str(tmp_path / "site"))
    assert (tmp_path / schema).is_file()
    assert is_ok == "True"


def test_a_plain_run_imports_nothing_heavy(insurer):
    script = (
        "import sys, regengine, regengine.cli.main;regengine.run('fi-1953',"
        f" {str(insurer)!r});print(sorted({{'numpy', 'scipy', 'pandas', 'hypothesis',"
        " 'matplotlib'} & sys.modules.keys()))"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
        == "[]\n"
    )
