"""Validates placed YAML against a model, and puts pydantic's errors in the user's terms."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from regengine.errors import Problem, TextPlace, closest, refusal, suggest
from regengine.words import listed, quoted
from regengine.yamlfile.text import Map, Seq, Text, Tree

M = TypeVar("M", bound=BaseModel)
Path = Sequence[int | str]

_ROUNDS = 6
_SHAPES = {
    "dict_type": ("expected keys and values here", "write 'key: value' lines, indented below"),
    "model_type": ("expected keys and values here", "write 'key: value' lines, indented below"),
    "list_type": ("expected a list here", "write [a, b], or one '- item' on each line"),
    "too_short": ("the list is empty", "add an entry, or remove the key"),
}


def check_format(root: Map, newest: int, what: str) -> None:
    version = root.get("format")
    if version is None:
        raise refusal(
            f"'format' is missing: is this {what}?", root.place, f"add 'format: {newest}'"
        )
    if version != str(newest):
        is_newer = isinstance(version, Text) and re.fullmatch("[1-9][0-9]*", version)
        if is_newer:
            message = f"format {version} is newer than this regengine, which reads format {newest}"
            raise refusal(message, version.place, "upgrade regengine")
        raise refusal("unknown format", version.place, f"write 'format: {newest}'")


def validate(root: Map, model: type[M], problems: list[Problem], dropped: set[str]) -> M | None:
    """Reports each fault, then mends or drops its entry, so that the rest can still be checked.

    `dropped` receives the names of entries that were lost, whose uses are then no further fault.
    """
    for _ in range(_ROUNDS):
        try:
            return model.model_validate(root)
        except ValidationError as failure:
            errors = failure.errors(include_url=False)
        unknown = [error for error in errors if error["type"] == "extra_forbidden"]
        for error in unknown:
            problems.append(_unknown_key(root, model, error["loc"], dropped))
        if unknown:
            continue  # a misspelt key is a missing one too
        problems.extend(_problem(root, error) for error in errors)
        entries = {tuple(error["loc"][:2]) for error in errors}
        required = {key for key, field in _fields(model).items() if field.is_required()}
        for path in sorted(entries, key=lambda path: [f"{part:>9}" for part in path], reverse=True):
            if len(path) == 1 and path[0] in required:
                return None
            _drop(root, path, dropped)
    return None


def _trail(root: Tree, path: Path) -> Iterator[tuple[Tree, TextPlace]]:
    """The trees along a path, each with the place that names it. A shorthand has no key."""
    tree = root
    yield tree, tree.place
    for part in path:
        if isinstance(tree, Map) and isinstance(part, str) and part in tree:
            yield tree[part], tree.key(part).place
            tree = tree[part]
        elif isinstance(tree, Seq) and isinstance(part, int):
            tree = tree[part]
            yield tree, tree.place


def _problem(root: Map, error: ErrorDetails) -> Problem:
    path = error["loc"]
    *_, (tree, named_at) = _trail(root, path)
    place = tree.place if isinstance(tree, Text) and tree and path[-1] != "[key]" else named_at
    context: dict[str, Any] = error.get("ctx", {})
    if error["type"] == "missing":
        return Problem(f"'{path[-1]}' is missing", named_at, f"add '{path[-1]}: ...' to this entry")
    if error["type"] == "literal_error":
        words = re.findall("'([^']*)'", context["expected"])
        given = quoted(tree) if isinstance(tree, Text) else "this"
        return Problem(f"{given} is not allowed for '{path[-1]}'", place, suggest(str(tree), words))
    if cause := context.get("error"):
        return Problem(str(cause), place, getattr(cause, "hint", ""))
    message, hint = _SHAPES.get(error["type"], (error["msg"], "see the language reference"))
    return Problem(message, place, hint)


def _unknown_key(root: Map, model: type[BaseModel], path: Path, dropped: set[str]) -> Problem:
    *_, (parent, _), (_, place) = _trail(root, path)
    assert isinstance(parent, Map)
    key, known = parent.key(str(path[-1])), _fields(_model_at(model, path[:-1]))
    value = parent.pop(key)
    homes = list({home: None for home, inner in models_within(model) if key in _fields(inner)})
    if meant := closest(key, known.keys() - parent.keys(), 0.75):
        parent[Text.at(meant, key.document, key.start, key.end)] = value
        return Problem(f"unknown key {quoted(key)}", place, f"did you mean '{meant}'?")
    dropped.add(key)
    if len(path) == 3 and path[1] in _fields(model):  # a whole section, indented by mistake
        *_, (_, place) = _trail(root, path[:2])
        key, homes = Text.alone(str(path[1]), ""), [""]
    if homes:
        where = "at the top level" if "" in homes else f"under {listed(homes, 2)}"
        hint = f"it belongs {where}: check the indentation"
        return Problem(f"misplaced key {quoted(key)}", place, hint)
    hint = f"the keys here are {listed(known, 30)}"
    if value == "":
        hint = "inside { }, a text or formula with a comma goes in quotes"
    return Problem(f"unknown key {quoted(key)}", place, hint)


def _drop(root: Map, path: Path, dropped: set[str]) -> None:
    section = root[str(path[0])]
    entry = path[-1]
    if len(path) == 2 and isinstance(section, Seq) and isinstance(entry, int):
        item = section.pop(entry)
        dropped.add(str(item.get("id", "")) if isinstance(item, Map) else "")
    elif len(path) == 2 and isinstance(section, Map) and entry in section:
        del section[str(entry)]
        dropped.add(str(entry))
    elif root.pop(str(path[0]), None) is not None and isinstance(section, Map):
        dropped.update(section)


def _fields(model: type[BaseModel]) -> dict[str, Any]:
    return {field.alias or name: field for name, field in model.model_fields.items()}


def _inner_model(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_inner_model, get_args(annotation))), None)


def _model_at(model: type[BaseModel], path: Path) -> type[BaseModel]:
    rest = list(path)
    while rest:
        annotation = _fields(model)[str(rest.pop(0))].annotation
        model = _inner_model(annotation) or model
        rest = rest[_containers(annotation) :]
    return model


def _containers(annotation: Any) -> int:
    """How many keys and indexes lie between a field and the model inside it."""
    inner = max(map(_containers, get_args(annotation)), default=0)
    return inner + (get_origin(annotation) in (list, dict))


def models_within(model: type[BaseModel], name: str = "") -> Iterator[tuple[str, type[BaseModel]]]:
    yield name, model
    for key, field in _fields(model).items():
        if inner := _inner_model(field.annotation):
            yield from models_within(inner, f"'{key}'")


def in_file_order(problems: list[Problem]) -> list[Problem]:
    def position(problem: Problem) -> tuple[str, int, int]:
        at = problem.place
        return (at.source, at.line, at.column) if isinstance(at, TextPlace) else ("", 0, 0)

    return sorted(dict.fromkeys(problems), key=position)
