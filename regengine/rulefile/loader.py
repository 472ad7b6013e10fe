"""Finds rule files, shipped or the user's, and loads them."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from regengine.errors import InputError, Problem, closest, refusal, suggest
from regengine.files import is_file, read_text, require_inside, shipped_folder
from regengine.messages import Message
from regengine.rulefile.amendment import amended, unread_additions
from regengine.rulefile.builder import build
from regengine.rulefile.model import FORMAT, RuleFile
from regengine.rulefile.ruleset import RuleSet
from regengine.words import quoted
from regengine.yamlfile.text import MOST_BYTES, Map, SourceText, Text, Tree, parse_yaml
from regengine.yamlfile.validation import check_format, in_file_order, validate

SHIPPED_PREFIX = "regengine/rulesets/"  # how a shipped file is named, wherever it is installed
LONGEST_CHAIN = 10
_SUFFIXES = (".yaml", ".yml")

Rules = str | os.PathLike[str] | RuleSet


class _File(NamedTuple):
    name: str
    text: str
    folder: Path | None = None
    is_shipped: bool = False


# Takes the value of 'extends' and the files read so far, and returns the file that it names.
_FindBase = Callable[[Tree, Sequence[_File]], _File]


def shipped_ids() -> list[str]:
    """Returns the ids of the rule sets that come with regengine, in alphabetical order."""
    return sorted(path.stem for path in shipped_folder("rulesets").glob("*.yaml"))


def load(rules: Rules) -> RuleSet:
    """Returns a shipped rule set by its id, or that of a rule file by its path.

    A RuleSet is returned as it is. A file with faults raises InputError with all of them.
    """
    if isinstance(rules, RuleSet):
        return rules
    if rules in shipped_ids():
        return _shipped(str(rules))
    path = Path(rules)
    if path.suffix.lower() in (".csv", ".xlsx", ".xls", ".ods"):
        message = "this is a table, where a rule set was expected"
        raise refusal(message, str(path), "give the rule set first", code="bad_option")
    looks_like_an_id = len(path.parts) <= 1 and path.suffix not in _SUFFIXES
    if looks_like_an_id and not is_file(path):
        hint = f"give a rule file's path, or one of {', '.join(shipped_ids())}"
        if meant := closest(str(rules), shipped_ids(), 0.8):
            hint = f"did you mean '{meant}'? Otherwise {hint}"
        raise refusal(f"unknown rule set {quoted(str(rules))}", hint=hint, code="unknown_name")
    return load_text(read_text(path, MOST_BYTES), str(path), path.parent)


def load_text(text: str, name: str, folder: Path | None = None) -> RuleSet:
    """Returns the rule set of a rule file's text. Errors and explanations call the file `name`.

    A path in 'extends' starts from `folder`. Without a folder, only a shipped id will do there.
    """
    return _load(_File(name, text, folder), _find_base)


def load_chain(files: Sequence[tuple[str, str]]) -> RuleSet:
    """Returns a rule set from the name and the text of its file, and of each file that it extends.

    It reads nothing else, not even a shipped file.
    """
    given = [_File(name, text) for name, text in files]

    def next_file(extends: Tree, chain: Sequence[_File]) -> _File:
        if len(chain) >= len(given):
            message = "the file that this extends is missing"
            raise refusal(message, extends.place, code="unreadable_file")
        return given[len(chain)]

    return _load(given[0], next_file)


@cache
def _shipped(name: str) -> RuleSet:
    return _load(_shipped_file(name), _find_base)


def _shipped_file(name: str) -> _File:
    path = shipped_folder("rulesets") / f"{name}.yaml"
    return _File(SHIPPED_PREFIX + path.name, path.read_text(encoding="utf-8"), is_shipped=True)


def _load(first: _File, find_base: _FindBase) -> RuleSet:
    problems: list[Problem] = []
    files = [first]
    try:
        roots = [_parse(first, problems)]
        while "extends" in roots[-1]:
            files.append(find_base(roots[-1]["extends"], files))
            roots.append(_parse(files[-1], problems))
    except InputError as error:
        raise InputError(*in_file_order([*problems, *error.problems])) from None

    root = roots.pop()
    for amendment in reversed(roots):
        root = amended(root, amendment, problems)
    dropped: set[str] = set()
    rule_file = validate(root, RuleFile, problems, dropped)
    if rule_file is None:
        raise InputError(*in_file_order(problems))
    rules = build(rule_file, problems=problems, dropped=dropped)
    if unread := unread_additions(rules):
        raise InputError(*unread)
    return replace(rules, documents=tuple(SourceText(file.name, file.text) for file in files))


def _parse(file: _File, problems: list[Problem]) -> Map:
    root = parse_yaml(file.name, file.text, problems, file.is_shipped)
    check_format(root, FORMAT, "a rule file")
    for key in ("remove", "renumber", "unset", "inherit_sources"):
        if key in root and "extends" not in root:
            message = f"'{key}' needs 'extends'"
            problems.append(Problem(message, root.key(key).place, "add it", code="bad_amendment"))
    return root


def _find_base(extends: Tree, chain: Sequence[_File]) -> _File:
    """The file that the last one of the chain extends."""
    if not isinstance(extends, Text):
        hint = "write a shipped id, or a path"
        raise refusal("a file extends one other", extends.place, hint, code="wrong_shape")
    if len(chain) > LONGEST_CHAIN:
        message = f"the chain of 'extends' is longer than the limit of {LONGEST_CHAIN}"
        raise refusal(message, extends.place, "merge some of the files", code="limit_exceeded")
    if extends in shipped_ids():
        return _shipped_file(extends)
    folder = chain[-1].folder
    if folder is None or not extends.endswith(_SUFFIXES):
        hint = suggest(extends, shipped_ids(), "write a shipped id, or a path that ends in .yaml")
        message = f"unknown rule set {quoted(extends)}"
        raise refusal(message, extends.place, hint, code="unknown_name")
    path = Path(os.path.normpath(folder / extends))
    text = _read_base(path, extends)
    _refuse_cycle(path, extends, chain)
    return _File(str(path), text, path.parent)


def _read_base(path: Path, extends: Text) -> str:
    """Only a rule file is read through 'extends', so that no error quotes any other file."""
    try:
        require_inside(path)
        text = read_text(path, MOST_BYTES) if is_file(path) else None
    except InputError as error:
        problem = error.problems[0]
        if problem.code == "would_overwrite":
            raise
        message: str = Message(f"{quoted(extends)}: ", problem.message)
        raise refusal(message, extends.place, problem.hint, code=problem.code) from None
    if text is None:
        message = f"there is no file {quoted(extends)}"
        hint = "the path starts from this file's folder"
        raise refusal(message, extends.place, hint, code="unreadable_file")
    for key in ("format", "id"):
        if not re.search(rf"^\W?{key}\W? *:", text, re.MULTILINE):
            message = f"{quoted(extends)} is not a rule file"
            hint = "a rule file has 'format:' and 'id:' at the start of a line"
            raise refusal(message, extends.place, hint, code="unknown_format")
    return text


def _refuse_cycle(path: Path, extends: Text, chain: Sequence[_File]) -> None:
    file_names = [Path(file.name).name for file in chain]
    for index, file in enumerate(chain):
        if file.folder and (file.folder / file_names[index]).resolve() == path.resolve():
            cycle = " -> ".join([*file_names[index:], file_names[index]])
            hint = "one of them must stand alone"
            raise refusal(f"a cycle of 'extends': {cycle}", extends.place, hint, code="cycle")
