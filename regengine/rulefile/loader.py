"""Finds rule files, shipped or the user's, and loads them."""

import os
from functools import cache
from pathlib import Path

from regengine.errors import InputError, Problem, closest, refusal
from regengine.files import read_text, shipped_folder
from regengine.rulefile.builder import build, in_file_order
from regengine.rulefile.model import FORMAT, RuleFile
from regengine.rulefile.ruleset import RuleSet
from regengine.rulefile.validation import check_format, validate
from regengine.rulefile.yamltext import MOST_BYTES, parse_yaml
from regengine.words import quoted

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
    if len(path.parts) <= 1 and path.suffix not in (".yaml", ".yml") and not os.path.isfile(path):  # noqa: PTH113
        meant = closest(str(rules), shipped_ids(), 0.8)
        known = f"give a rule file's path, or one of {', '.join(shipped_ids())}"
        hint = f"did you mean '{meant}'? Otherwise {known}" if meant else known
        raise refusal(f"unknown rule set {quoted(str(rules))}", hint=hint)
    return load_text(read_text(path, MOST_BYTES), str(path))


def load_text(text: str, name: str, is_shipped: bool = False) -> RuleSet:
    problems: list[Problem] = []
    dropped: set[str] = set()
    root = parse_yaml(name, text, problems, is_shipped)
    check_format(root, FORMAT, "a rule file")
    file = validate(root, RuleFile, problems, dropped)
    if file is None:
        raise InputError(*in_file_order(problems))
    return build(file, None, problems, dropped)


@cache
def _shipped(name: str) -> RuleSet:
    path = shipped_folder("rulesets") / f"{name}.yaml"
    return load_text(read_text(path, MOST_BYTES), f"rulesets/{path.name}", is_shipped=True)
