"""The JSON Schema of a result, from the same records that its JSON is written from."""

import types
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass
from decimal import Decimal
from typing import Any, get_args, get_origin, get_type_hints

from regengine.errors import TextPlace
from regengine.words import one_line

Schema = dict[str, Any]

_PLAIN: dict[object, Schema] = {
    str: {"type": "string"},
    int: {"type": "integer"},
    float: {"type": "number"},
    bool: {"type": "boolean"},
    type(None): {"type": "null"},
    Decimal: {"type": "string", "pattern": r"^-?[0-9]+(\.[0-9]+)?$"},
    TextPlace: {"type": "object", "required": ["file", "line", "column"]},
}


def output_schema(result: Any) -> Schema:
    """Later versions may add keys, so none is forbidden."""
    definitions: dict[str, Schema] = {}

    def schema(kind: Any) -> Schema:
        origin, inner = get_origin(kind), get_args(kind)
        if origin is types.UnionType:
            return {"anyOf": [schema(each) for each in inner]}
        if origin in (Sequence, tuple, list):
            return {"type": "array", "items": schema(inner[0])}
        if origin in (Mapping, dict):
            return {"type": "object", "additionalProperties": schema(inner[1])}
        if kind in _PLAIN or not is_dataclass(kind):
            return _PLAIN[kind]
        assert isinstance(kind, type)
        if kind.__name__ not in definitions:
            hints, names = (
                get_type_hints(kind),
                [each.name for each in fields(kind) if each.name[0] != "_"],
            )
            text = (
                {}
                if str(kind.__doc__).startswith(f"{kind.__name__}(")
                else {"description": one_line(str(kind.__doc__))}
            )
            definitions[kind.__name__] = {
                **text,
                "type": "object",
                "properties": {n: schema(hints[n]) for n in names},
                "required": names,
            }
        return {"$ref": f"#/$defs/{kind.__name__}"}

    return {**schema(result), "$defs": definitions}
