"""What keeps the code ready for another front, read from its source."""

import ast
import re

from regengine import codes
from regengine.language import translations
from tests.support import ROOT

PACKAGE = ROOT / "regengine"
TREES = {
    path.relative_to(PACKAGE).as_posix(): ast.parse(path.read_text(encoding="utf-8"))
    for path in sorted(PACKAGE.rglob("*.py"))
}
ENGINE = ("api", "auditing", "checking", "comparison", "data", "inspection", "ledger", "simulation")


def nodes(kind, folder=""):
    for path, tree in TREES.items():
        if path.startswith(folder):
            yield from ((path, node) for node in ast.walk(tree) if isinstance(node, kind))


def test_only_the_command_line_names_a_flag():
    flag = re.compile(r"(?<![\w-])--[a-z]")
    found = [
        f"{path}:{node.lineno}"
        for path, node in nodes(ast.Constant)
        if isinstance(node.value, str)
        and flag.search(node.value)
        and not path.startswith(("cli/", "options/flags.py"))
    ]
    for path in (ROOT / "rulesets").rglob("*.yaml"):
        if flag.search(path.read_text(encoding="utf-8")):
            found.append(path.name)
    assert found == []


def test_no_mention_of_an_option_is_put_into_an_f_string():
    found = [
        f"{path}:{node.lineno}"
        for path, node in nodes(ast.FormattedValue)
        if re.search(r"\b(mention|Message)\(", ast.unparse(node))
    ]
    assert found == []


def given_codes():
    """Each code that the source gives, with whether it is that of a notice."""
    found = set()
    for _, call in nodes(ast.Call):
        for keyword in call.keywords:
            if keyword.arg == "code":
                is_notice = ast.unparse(call.func) == "Notice"
                for part in ast.walk(keyword.value):
                    if isinstance(part, ast.Constant) and isinstance(part.value, str):
                        found.add((part.value, is_notice))
    return found


def test_the_listed_codes_are_exactly_those_that_are_given():
    listed = {(code, False) for code in codes.ERRORS} | {(code, True) for code in codes.NOTICES}
    assert given_codes() - listed == set()
    assert listed - given_codes() == set()


def test_every_public_function_has_a_docstring():
    found = []
    for path, tree in TREES.items():
        functions = list(tree.body)
        for node in tree.body:
            # A subclass's methods are described where they are declared.
            if isinstance(node, ast.ClassDef) and not node.name.startswith("_") and not node.bases:
                functions += node.body
        for node in functions:
            if not isinstance(node, ast.FunctionDef) or node.name.startswith("_"):
                continue
            if "overload" not in map(ast.unparse, node.decorator_list):
                found += [] if ast.get_docstring(node) else [f"{path}: {node.name}"]
    assert found == []


def test_a_report_reads_only_public_results():
    private = [
        f"{path}:{node.lineno}"
        for folder in ("report/", "cli/", "web/")
        for path, node in nodes(ast.Attribute, folder)
        if re.match("_(?!asdict|replace)[a-z]", node.attr) and ast.unparse(node.value) != "self"
    ]
    assert private == []


def test_a_report_takes_records_from_the_engine_but_no_function():
    found = [
        f"{path}: {each.name}"
        for path, node in nodes(ast.ImportFrom, "report/")
        for each in node.names
        if node.module.partition(".")[2].partition(".")[0] in ENGINE and each.name[0].islower()
    ]
    assert found == []


def phrases_said():
    for _, call in nodes(ast.Call):
        is_said = ast.unparse(call.func).rpartition(".")[2] in ("say", "_say")
        if is_said and call.args and isinstance(call.args[0], ast.Constant):
            yield call.args[0].value


def test_every_phrase_is_translated_with_the_same_fields():
    phrases = translations()
    assert sorted(set(phrases_said()) - phrases.keys()) == []
    for english, others in phrases.items():
        fields = sorted(re.findall(r"{\w+}", english))
        assert {code: sorted(re.findall(r"{\w+}", text)) for code, text in others.items()} == {
            "de": fields,
            "fr": fields,
        }, english
