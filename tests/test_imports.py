"""Imports run down the list of docs/architecture.md, and never up."""

import ast
import re

from tests.support import ROOT

PACKAGE = ROOT / "regengine"
TABLE = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
ORDER = re.findall(r"^\| `(\w+)(?:\.py)?` \|", TABLE, re.M)


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{each.name}" for each in node.names)


def edges():
    for path in PACKAGE.rglob("*.py"):
        part = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for name in imports_of(path) if not part.startswith("__") else ():
            if name.partition(".")[0] == "regengine":
                yield part, name.partition(".")[2].partition(".")[0], path.name


def test_the_page_lists_every_part():
    assert set(ORDER) == {
        each.stem for each in PACKAGE.iterdir() if each.name[0] not in "_." and each.stem != "py"
    }


def test_no_import_runs_up():
    assert [edge for edge in edges() if edge[1] not in ORDER[ORDER.index(edge[0]) :]] == []


def test_risk_theory_knows_nothing_of_the_engine():
    assert {target for part, target, _ in edges() if part == "risk"} == {"risk", "errors", "words"}
