"""The docs' commands, programs and rule files work."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from regengine.checking.examples import run_example
from regengine.rulefile.loader import load_text
from regengine.vocabulary import kinds
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```$", re.S | re.M)


def check_session(cli, text):
    """Each command must exit with 0, or as its comment says, and print the lines shown."""
    for entry in re.split(r"^\$ ", text, flags=re.M)[1:]:
        command, _, shown = entry.replace("\\\n", " ").partition("\n")
        program, *arguments = shlex.split(command, comments=True)
        done = cli(*arguments)
        status = re.search(r"# status (\d)", command)
        assert (program, done.status) == ("regengine", int(status[1]) if status else 0), done.err
        for passage in shown.split("...\n"):
            assert passage in done.out + done.err, command


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_works_as_written(page, cli):
    text = page.read_text(encoding="utf-8")
    for workbook in re.findall(r"\]\(([^)]+\.xlsx)\)", text):
        shutil.copy(page.parent / workbook, ".")
    for language, file, block in BLOCK.findall(text):
        if file:
            Path(file).write_text(block, encoding="utf-8")
        elif language == "console":
            check_session(cli, block)
        elif language == "python":
            exec(block, {})
        elif language == "yaml" and block.startswith("format:"):
            rules = load_text(block, page.name)
            assert [
                problem for each in rules.file.examples for problem in run_example(rules, each)[0]
            ] == []
        elif language == "yaml":
            assert any(
                block in path.read_text(encoding="utf-8")
                for path in (ROOT / "rulesets").glob("*.yaml")
            )
    for target in re.findall(r"\]\(([^)#]+)", text):
        assert (page.parent / target).exists(), target


def test_the_input_page_lists_every_kind():
    text = (ROOT / "docs" / "input.md").read_text(encoding="utf-8")
    assert [kind for kind in kinds() if f"`{kind}`" not in text] == []
