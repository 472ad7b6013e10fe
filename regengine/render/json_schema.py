"""The JSON Schema of a result, from the same records that its JSON is written from."""

import types
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass
from decimal import Decimal
from typing import Any, get_args, get_origin, get_type_hints

from regengine.errors import Notice, TextPlace
from regengine.words import one_line

Schema = dict[str, Any]

_PLAIN: dict[object, Schema] = {
    str: {"type": "string"},
    Notice: {"type": "string"},
    int: {"type": "integer"},
    float: {"type": "number"},
    bool: {"type": "boolean"},
    type(None): {"type": "null"},
    Decimal: {"type": "string", "pattern": r"^-?[0-9]+(\.[0-9]+)?$"},
    TextPlace: {"type": "object", "required": ["file", "line", "column"]},
}


def output_schema(result_type: Any) -> Schema:
    """Returns the schema of a result's JSON. Later versions may add keys, so none is forbidden."""
    definitions: dict[str, Schema] = {}
    return {**_schema(result_type, definitions), "$defs": definitions}


def _schema(annotation: Any, definitions: dict[str, Schema]) -> Schema:
    origin, inner = get_origin(annotation), get_args(annotation)
    if origin is types.UnionType:
        return {"anyOf": [_schema(each, definitions) for each in inner]}
    if origin in (Sequence, tuple, list):
        return {"type": "array", "items": _schema(inner[0], definitions)}
    if origin in (Mapping, dict):
        return {"type": "object", "additionalProperties": _schema(inner[1], definitions)}
    if annotation in _PLAIN:
        return _PLAIN[annotation]
    if annotation.__name__ not in definitions:
        definitions[annotation.__name__] = _record_schema(annotation, definitions)
    return {"$ref": f"#/$defs/{annotation.__name__}"}


def _record_schema(record_class: type, definitions: dict[str, Schema]) -> Schema:
    assert is_dataclass(record_class)
    hints = get_type_hints(record_class)
    names = [each.name for each in fields(record_class) if not each.name.startswith("_")]
    schema: Schema = {}
    docstring = str(record_class.__doc__)
    if not docstring.startswith(f"{record_class.__name__}("):  # which dataclasses makes up
        schema["description"] = one_line(docstring)
    properties = {name: _schema(hints[name], definitions) for name in names}
    return schema | {"type": "object", "properties": properties, "required": names}
