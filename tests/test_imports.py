"""Imports run down the list of docs/architecture.md, and never in a circle."""

import ast
import graphlib
import re

import pytest

from tests.support import ROOT

PACKAGE = ROOT / "regengine"
PAGE = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
ORDER = [
    name
    for first_cell in re.findall(r"^\| (`[^|]*) \|", PAGE, re.M)
    for name in re.findall(r"`(\w+)(?:/|\.py)`", first_cell)
]


def module_name(path, package):
    parts = path.relative_to(package.parent).with_suffix("").parts
    return ".".join(parts).removesuffix(".__init__")


def import_graph(package):
    """The modules that each one imports: at its top, in a function, or only for type checks."""
    paths = {module_name(path, package): path for path in package.rglob("*.py")}
    graph = {}
    for name, path in paths.items():
        graph[name] = set()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                graph[name] |= {each.name for each in node.names if each.name in paths}
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{path} has a relative import"
                for each in node.names:
                    submodule = f"{node.module}.{each.name}"
                    graph[name] |= {submodule if submodule in paths else node.module} & paths.keys()
    return graph


def edges_between_parts():
    edges = set()
    for name, targets in import_graph(PACKAGE).items():
        if name not in ("regengine", "regengine.__main__"):
            edges |= {(name.split(".")[1], target.split(".")[1], name) for target in targets}
    return edges


def test_the_page_lists_every_part():
    parts = {each.stem for each in PACKAGE.iterdir() if each.name[0] not in "_."} - {"py"}
    assert sorted(ORDER) == sorted(parts)


def test_no_import_runs_up():
    upward = [
        (name, target)
        for part, target, name in edges_between_parts()
        if ORDER.index(target) < ORDER.index(part)
    ]
    assert upward == []


def test_there_is_no_circle_of_imports():
    graph = import_graph(PACKAGE)
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(graph)


def test_a_circle_through_a_function_would_be_found(tmp_path):
    package = tmp_path / "trial"
    package.mkdir()
    (package / "a.py").write_text("from trial.b import f\n")
    (package / "b.py").write_text("def f():\n    from trial import a\n")
    with pytest.raises(graphlib.CycleError):
        graphlib.TopologicalSorter(import_graph(package)).prepare()


def test_risk_theory_knows_nothing_of_the_engine():
    targets = {target for part, target, _ in edges_between_parts() if part == "risk"}
    assert targets == {"risk", "errors", "messages", "words"}
