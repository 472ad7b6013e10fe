import os
import re
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, Phase, settings

import regengine
from regengine.cli.main import main
from tests.support import chromium, chromium_path, write_csv

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    phases=[Phase.explicit, Phase.generate],  # whole histories shrink slowly, and to no purpose
    deadline=None,
    max_examples=int(os.environ.get("EXAMPLES", "12")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# How a sentence mentions an option in Python. The command line must spell it as a flag.
PYTHON_SPELLING = re.compile(r"`[a-z_]+[`=\[]")


@dataclass
class Outcome:
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Runs the command in an empty folder. A traceback fails the test."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")

    def call(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(each) for each in arguments])
        outcome = Outcome(stop.value.code, *capsys.readouterr())
        assert not PYTHON_SPELLING.search(outcome.out + outcome.err)
        return outcome

    return call


@pytest.fixture(scope="session")
def insurer(tmp_path_factory):
    return write_csv(tmp_path_factory.mktemp("data") / "insurer.csv", regengine.example())


@pytest.fixture(scope="module")
def browser():
    if not chromium_path():
        pytest.skip("Chromium is not installed")
    with chromium() as launched:
        yield launched
