"""Finds rule files, shipped or the user's, and loads them."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, reduce
from pathlib import Path
from typing import NamedTuple

from regengine.errors import InputError, Problem, closest, refusal, suggest
from regengine.files import is_file, read_text, shipped_folder
from regengine.rulefile.amendment import amended, idle_additions
from regengine.rulefile.builder import build
from regengine.rulefile.model import FORMAT, RuleFile
from regengine.rulefile.ruleset import RuleSet
from regengine.words import quoted
from regengine.yamlfile.text import MOST_BYTES, Map, SourceText, Text, parse_yaml
from regengine.yamlfile.validation import check_format, in_file_order, validate

SHIPPED_PREFIX = "regengine/rulesets/"  # how a shipped file is named, wherever it is installed
LONGEST_CHAIN = 10
_SUFFIXES = (".yaml", ".yml")

Rules = str | os.PathLike[str] | RuleSet


def shipped_ids() -> list[str]:
    return sorted(path.stem for path in shipped_folder("rulesets").glob("*.yaml"))


def load(rules: Rules) -> RuleSet:
    """A shipped rule set by its id, or a rule file by its path."""
    if isinstance(rules, RuleSet):
        return rules
    if rules in shipped_ids():
        return _shipped(str(rules))
    path = Path(rules)
    if len(path.parts) <= 1 and path.suffix not in _SUFFIXES and not is_file(path):
        meant = closest(str(rules), shipped_ids(), 0.8)
        known = f"give a rule file's path, or one of {', '.join(shipped_ids())}"
        hint = f"did you mean '{meant}'? Otherwise {known}" if meant else known
        raise refusal(f"unknown rule set {quoted(str(rules))}", hint=hint)
    return load_text(read_text(path, MOST_BYTES), str(path), path.parent)


def load_text(text: str, name: str, folder: Path | None = None) -> RuleSet:
    """A path in 'extends' starts from `folder`. Without one, only a shipped id will do."""
    return _loaded(_File(name, text, folder), _base)


def load_chain(files: Sequence[tuple[str, str]]) -> RuleSet:
    """From the names and texts of a file and of each that it extends. It reads nothing else."""
    first, *rest = (_File(name, text, None) for name, text in files)

    def next_file(root: Map, file: _File, chain: list[_File]) -> _File:
        if len(chain) >= len(rest):
            raise refusal("the file that this extends is missing", root["extends"].place)
        return rest[len(chain)]

    return _loaded(first, next_file)


@cache
def _shipped(name: str) -> RuleSet:
    return _loaded(_shipped_file(name), _base)


def _loaded(first: "_File", base_of: Callable[[Map, "_File", list["_File"]], "_File"]) -> RuleSet:
    problems: list[Problem] = []
    dropped: set[str] = set()
    files, roots = [first], [_parsed(first, problems)]
    while "extends" in roots[-1]:
        try:
            files.append(base_of(roots[-1], files[-1], files[:-1]))
        except InputError as error:
            raise InputError(*in_file_order([*problems, *error.problems])) from None
        roots.append(_parsed(files[-1], problems))
    root = reduce(lambda base, own: amended(base, own, problems), reversed(roots))
    file = validate(root, RuleFile, problems, dropped)
    if file is None:
        raise InputError(*in_file_order(problems))
    rules = build(file, None, problems, dropped)
    if idle := idle_additions(rules):
        raise InputError(*idle)
    return replace(rules, documents=tuple(SourceText(each.name, each.text) for each in files))


class _File(NamedTuple):
    name: str
    text: str
    folder: Path | None
    is_shipped: bool = False


def _shipped_file(name: str) -> _File:
    path = shipped_folder("rulesets") / f"{name}.yaml"
    return _File(SHIPPED_PREFIX + path.name, read_text(path, MOST_BYTES), None, is_shipped=True)


def _parsed(file: _File, problems: list[Problem]) -> Map:
    try:
        root = parse_yaml(file.name, file.text, problems, file.is_shipped)
        check_format(root, FORMAT, "a rule file")
    except InputError as error:
        raise InputError(*in_file_order([*problems, *error.problems])) from None
    for key in () if "extends" in root else root.keys() & {"remove", "renumber"}:
        problems.append(Problem(f"'{key}' needs 'extends'", root.key(key).place, "add it"))
    return root


def _base(root: Map, file: _File, chain: list[_File]) -> _File:
    """Only a rule file is read through 'extends', and nothing of any other file is quoted."""
    name = root["extends"]
    if not isinstance(name, Text):
        raise refusal("a file extends one other", name.place, "write a shipped id, or a path")
    if len(chain) >= LONGEST_CHAIN:
        message = f"the chain of 'extends' is longer than the limit of {LONGEST_CHAIN}"
        raise refusal(message, name.place, "merge some of the files")
    if name in shipped_ids():
        return _shipped_file(name)
    if file.folder is None or not name.endswith(_SUFFIXES):
        hint = suggest(name, shipped_ids(), "write a shipped id, or a path that ends in .yaml")
        raise refusal(f"unknown rule set {quoted(name)}", name.place, hint)
    path = Path(os.path.normpath(file.folder / name))
    try:
        text = read_text(path, MOST_BYTES) if is_file(path) else None
    except InputError as error:
        raise refusal(
            f"{quoted(name)}: {error.problems[0].message}", name.place, error.problems[0].hint
        ) from None
    if text is None:
        raise refusal(
            f"there is no file {quoted(name)}",
            name.place,
            "the path starts from this file's folder",
        )
    if not all(re.search(rf"^\W?{key}\W? *:", text, re.M) for key in ("format", "id")):
        hint = "a rule file has 'format:' and 'id:' at the start of a line"
        raise refusal(f"{quoted(name)} is not a rule file", name.place, hint)
    files = [*chain, file]
    for index, each in enumerate(files):
        if each.folder and (each.folder / Path(each.name).name).resolve() == path.resolve():
            cycle = " -> ".join(Path(link.name).name for link in [*files[index:], each])
            raise refusal(
                f"a cycle of 'extends': {cycle}", name.place, "one of them must stand alone"
            )
    return _File(str(path), text, path.parent)
