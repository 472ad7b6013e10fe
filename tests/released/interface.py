"""Describes all that a program can rely on, as one fact on each line.

interface.txt is this description of the releases so far. At a release, add what is new with
`python -m tests.released.interface`. A line is never removed or changed.
"""

import dataclasses
import inspect
import typing
from functools import cached_property
from pathlib import Path

import pydantic
import typer

import regengine
from regengine.cli.main import app

PINNED = Path(__file__).with_name("interface.txt")

# A rule set's parsed text and formula trees are reached through it, but are no interface.
_NOT_FOLLOWED = {"file", "documents", "tree", "text"}


def facts():
    """Every fact about the functions, the results, the commands and the shipped rule sets."""
    found = []
    for module in (regengine, regengine.risk):
        for name in module.__all__:
            found += _public_name(f"{module.__name__}.{name}", getattr(module, name))
    found += _command("regengine", typer.main.get_command(app))
    for rules in regengine.rules():
        found += _rule_set(rules)
    return set(found)


def _public_name(path, thing):
    if inspect.ismodule(thing):
        return [f"module {path}"]
    if inspect.isclass(thing):
        return [f"class {path}", *_attributes(path, thing, [])]
    return _function(path, thing)


def _function(path, function):
    found = [f"function {path}"]
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind == parameter.VAR_KEYWORD:
            continue  # the shared keywords are pinned by calling with each
        if parameter.kind != parameter.KEYWORD_ONLY:
            found.append(f"argument {path}({parameter.name}) is number {position + 1}")
        if parameter.kind != parameter.POSITIONAL_ONLY:
            found.append(f"argument {path}({parameter.name}) can be named")
        if parameter.default is not parameter.empty:
            found.append(f"argument {path}({parameter.name}) defaults to {parameter.default!r}")
    return found


def _attributes(path, result_class, above):
    """The attributes of a result, and of the results inside it, by the way to reach them."""
    types_by_name = {}
    if dataclasses.is_dataclass(result_class):
        hints = typing.get_type_hints(result_class)
        types_by_name = {each.name: hints[each.name] for each in dataclasses.fields(result_class)}
    elif issubclass(result_class, pydantic.BaseModel):
        types_by_name = {name: each.annotation for name, each in result_class.model_fields.items()}
    elif issubclass(result_class, tuple):
        types_by_name = typing.get_type_hints(result_class)
    found = []
    for name, member in vars(result_class).items():
        if isinstance(member, property):
            types_by_name[name] = typing.get_type_hints(member.fget).get("return")
        elif isinstance(member, cached_property):
            types_by_name[name] = typing.get_type_hints(member.func).get("return")
        elif inspect.isfunction(member) and not name.startswith(("_", "model_")):
            found += _function(f"{path}.{name}", member)
    for name, annotation in types_by_name.items():
        if name.startswith("_"):
            continue
        found.append(f"attribute {path}.{name}")
        if name in _NOT_FOLLOWED or name in ("column", "unit", "level", "range", "book_level"):
            continue
        for inner in _own_classes(annotation):
            if inner not in (*above, result_class) and inner.__name__ not in regengine.__all__:
                found += _attributes(f"{path}.{name}", inner, [*above, result_class])
    return found


def _own_classes(annotation):
    if inspect.isclass(annotation) and annotation.__module__.startswith("regengine"):
        return [annotation]
    return [inner for part in typing.get_args(annotation) for inner in _own_classes(part)]


def _command(path, command):
    found = [f"command {path}"]
    position = 0
    for parameter in command.params:
        if parameter.param_type_name == "argument":
            position += 1
            names = [f"argument {position}"]
        else:
            names = parameter.opts
        for name in names:
            is_switch = getattr(parameter, "is_flag", False)
            found.append(f"flag {path} {name} takes {'no' if is_switch else 'a'} value")
            if not parameter.required:
                found.append(f"flag {path} {name} may be left out")
            if parameter.multiple or parameter.nargs == -1:
                found.append(f"flag {path} {name} may be repeated")
    for name, inner in getattr(command, "commands", {}).items():
        found += _command(f"{path} {name}", inner)
    return found


def _rule_set(rules):
    """The names that an amendment, a setting or a stored balance can refer to."""
    file = rules.file
    names_by_part = {
        "class": list(rules.classes),
        "input": list(rules.inputs),
        "parameter": list(rules.parameters),
        "window": list(rules.windows),
        "value": list(rules.values),
        "account": list(rules.accounts),
        "step": [step.name for step in rules.steps],
        "limit": [
            f"{step.name}.{limit.name}"
            for step in rules.steps
            for limit in step.limits
            if limit.name
        ],
        "choice": [
            f"{name}={word}" for name, each in rules.parameters.items() for word in each.unit.words
        ],
        "invariant": [each.id for each in file.invariants if each.id],
        "requirement": [each.id for each in file.requirements if each.id],
        "caution": [each.id for each in file.cautions if each.id],
    }
    found = [f"rules {rules.id}"]
    for part, names in names_by_part.items():
        found += [f"rules {rules.id} has the {part} {name}" for name in names]
    return found


def pinned():
    return set(PINNED.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    known = pinned() if PINNED.exists() else set()
    PINNED.write_text("".join(f"{line}\n" for line in sorted(known | facts())), encoding="utf-8")
