"""Validates placed YAML against a model, and puts pydantic's errors in the user's terms."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeVar, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from regengine.errors import Problem, TextPlace, closest, refusal, suggest
from regengine.formula.numbers import BadValueError
from regengine.words import listed, quoted
from regengine.yamlfile.text import Map, Seq, Text, Tree

Model = TypeVar("Model", bound=BaseModel)
KeyPath = Sequence[int | str]  # the keys and list indexes that lead from the root to an entry

_MOST_ROUNDS = 6

# The message and the hint for pydantic's types of error about an entry's shape.
_EXPECTED_KEYS = ("expected keys and values here", "write 'key: value' lines, indented below")
_SHAPES = {
    "dict_type": _EXPECTED_KEYS,
    "model_type": _EXPECTED_KEYS,
    "list_type": ("expected a list here", "write [a, b], or one '- item' on each line"),
    "too_short": ("the list is empty", "add an entry, or remove the key"),
}


class _Found(NamedTuple):
    tree: Tree
    named_at: TextPlace  # the place of its key, or its own if it has no key


def check_format(root: Map, newest: int, what: str) -> None:
    """Refuses a file whose format version is not `newest`. `what` is such as 'a profile'."""
    version = root.get("format")
    if version == str(newest):
        return
    if version is None:
        message = f"'format' is missing: is this {what}?"
        raise refusal(message, root.place, f"add 'format: {newest}'", code="unknown_format")
    if isinstance(version, Text) and re.fullmatch("[1-9][0-9]*", version):
        message = f"format {version} is newer than this regengine, which reads format {newest}"
        raise refusal(message, version.place, "upgrade regengine", code="unknown_format")
    hint = f"write 'format: {newest}'"
    raise refusal("unknown format", version.place, hint, code="unknown_format")


def validate(
    root: Map, model: type[Model], problems: list[Problem], dropped: set[str]
) -> Model | None:
    """Returns the file as an instance of the model, or None if too little of it is valid.

    Each fault is added to `problems`, and its entry is corrected or dropped from `root`, so that
    the rest can still be checked. `dropped` receives the names of the entries that were lost, whose
    uses are then no further fault.
    """
    for _ in range(_MOST_ROUNDS):
        try:
            return model.model_validate(root)
        except ValidationError as failure:
            errors = failure.errors(include_url=False)
        unknown_keys = [error["loc"] for error in errors if error["type"] == "extra_forbidden"]
        if unknown_keys:
            for key_path in unknown_keys:
                problems.append(_take_out_unknown_key(root, model, key_path, dropped))
            continue  # a misspelt key is a missing one too, and must not be reported twice
        problems.extend(_problem(root, error) for error in errors)
        required = {key for key, field in _fields(model).items() if field.is_required()}
        for path in _faulty_entries(errors):
            if len(path) == 1 and path[0] in required:
                return None
            _drop(root, path, dropped)
    return None


def in_file_order(problems: list[Problem]) -> list[Problem]:
    """Returns the problems by file, line and column, each of them once."""

    def position(problem: Problem) -> tuple[str, int, int]:
        place = problem.place
        if isinstance(place, TextPlace):
            return place.source, place.line, place.column
        return "", 0, 0

    return sorted(dict.fromkeys(problems), key=position)


def models_within(model: type[BaseModel], name: str = "") -> Iterator[tuple[str, type[BaseModel]]]:
    """Yields the model and every model inside it, each with the quoted key that it stands under."""
    yield name, model
    for key, field in _fields(model).items():
        if inner := _inner_model(field.annotation):
            yield from models_within(inner, f"'{key}'")


def _find(root: Map, path: KeyPath) -> _Found:
    """Follows a path as far as it goes. A part that the file leaves out is passed over."""
    found = _Found(root, root.place)
    for part in path:
        tree = found.tree
        if isinstance(tree, Map) and isinstance(part, str) and part in tree:
            found = _Found(tree[part], tree.key(part).place)
        elif isinstance(tree, Seq) and isinstance(part, int):
            found = _Found(tree[part], tree[part].place)
    return found


def _problem(root: Map, error: ErrorDetails) -> Problem:
    key = error["loc"][-1]
    tree, place = _find(root, error["loc"])
    if error["type"] == "missing":
        hint = f"add '{key}: ...' to this entry"
        return Problem(f"'{key}' is missing", place, hint, code="missing_key")
    key_is_at_fault = key == "[key]"  # pydantic's mark for a fault in a key itself
    if isinstance(tree, Text) and tree and not key_is_at_fault:
        place = tree.place
    context: dict[str, Any] = error.get("ctx", {})
    if error["type"] == "literal_error":
        allowed = re.findall("'([^']*)'", context["expected"])  # pydantic lists them only as text
        given = quoted(tree) if isinstance(tree, Text) else "this"
        hint = suggest(str(tree), allowed)
        return Problem(f"{given} is not allowed for '{key}'", place, hint, code="not_a_choice")
    cause = context.get("error")
    if isinstance(cause, BadValueError):
        return Problem(str(cause), place, cause.hint, code=cause.code)
    message, hint = _SHAPES.get(error["type"], (error["msg"], "see the language reference"))
    return Problem(message, place, hint, code="wrong_shape")


def _take_out_unknown_key(
    root: Map, model: type[BaseModel], path: KeyPath, dropped: set[str]
) -> Problem:
    """Corrects the key if it is only misspelt, and otherwise drops it. Returns its problem."""
    parent = _find(root, path[:-1]).tree
    assert isinstance(parent, Map)
    key = parent.key(str(path[-1]))
    value = parent.pop(key)
    known = _fields(_model_at(model, path[:-1]))
    if meant := closest(key, known.keys() - parent.keys(), 0.75):
        parent[key.reworded(meant)] = value
        hint = f"did you mean '{meant}'?"
    else:
        dropped.add(key)
        if misplaced := _as_misplaced(root, model, path, key):
            return misplaced
        if value == "":
            hint = "inside { }, a text or formula with a comma goes in quotes"
        else:
            hint = f"the keys here are {listed(known, 30)}"
    return Problem(f"unknown key {quoted(key)}", key.place, hint, code="unknown_key")


def _as_misplaced(root: Map, model: type[BaseModel], path: KeyPath, key: Text) -> Problem | None:
    """The problem of a key that would be right somewhere else, or None if it is right nowhere."""
    name: str = key
    place = key.place
    if len(path) == 3 and path[1] in _fields(model):  # a whole section, indented by mistake
        name = str(path[1])
        place = _find(root, path[:2]).named_at
    if name in _fields(model):
        where = "at the top level"
    else:
        sections = [section for section, inner in models_within(model) if name in _fields(inner)]
        if not sections:
            return None
        where = f"under {listed(dict.fromkeys(sections), 2)}"
    hint = f"it belongs {where}: check the indentation"
    return Problem(f"misplaced key {quoted(name)}", place, hint, code="unknown_key")


def _faulty_entries(errors: list[ErrorDetails]) -> list[KeyPath]:
    """The entries with a fault, the last one first, so that dropping one moves no other index."""

    def sortable(path: KeyPath) -> list[str]:
        return [str(part).rjust(9) for part in path]

    return sorted({error["loc"][:2] for error in errors}, key=sortable, reverse=True)


def _drop(root: Map, path: KeyPath, dropped: set[str]) -> None:
    """Drops one entry of a section, or the whole section if the path names no entry of it."""
    section_name = str(path[0])
    section = root[section_name]
    entry = path[1] if len(path) == 2 else None
    if isinstance(section, Seq) and isinstance(entry, int):
        item = section.pop(entry)
        dropped.add(str(item.get("id", "")) if isinstance(item, Map) else "")
    elif isinstance(section, Map) and isinstance(entry, str) and entry in section:
        del section[entry]
        dropped.add(entry)
    else:
        del root[section_name]
        if isinstance(section, Map):
            dropped.update(section)


def _fields(model: type[BaseModel]) -> dict[str, FieldInfo]:
    """A model's fields, by the keys that a file writes."""
    return {field.alias or name: field for name, field in model.model_fields.items()}


def _inner_model(annotation: Any) -> type[BaseModel] | None:
    """The model in a type such as `list[Step] | None`, if there is one."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    for argument in get_args(annotation):
        if inner := _inner_model(argument):
            return inner
    return None


def _model_at(model: type[BaseModel], path: KeyPath) -> type[BaseModel]:
    """The model of the entry that a path leads to."""
    while path:
        annotation = _fields(model)[str(path[0])].annotation
        model = _inner_model(annotation) or model
        path = path[1 + _containers(annotation) :]
    return model


def _containers(annotation: Any) -> int:
    """How many keys and indexes lie between a field and the model inside it."""
    inner = max(map(_containers, get_args(annotation)), default=0)
    return inner + 1 if get_origin(annotation) in (list, dict) else inner
