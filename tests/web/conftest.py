import shlex

import pytest

from tests.web.driver import opened, served


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One server for the journeys and the guards. Each test makes its own files and choices."""
    folder = tmp_path_factory.mktemp("home") / "workbench"
    folder.mkdir()
    with served(folder) as started:
        yield started


@pytest.fixture
def bench(browser, server):
    with opened(browser, server) as page:
        yield page


@pytest.fixture
def typed(cli, server, monkeypatch):
    """Runs, in the workbench's folder, a command that the page shows."""

    monkeypatch.chdir(server.folder)
    return lambda shown, *more: cli(*shlex.split(shown.inner_text())[1:], *more)
