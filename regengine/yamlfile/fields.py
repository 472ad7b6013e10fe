"""The field types of the YAML files. A scalar arrives as placed text, and is typed here."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import Annotated, Any, ClassVar

from pydantic import (
    BaseModel,
    ConfigDict,
    GetJsonSchemaHandler,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)

from regengine.formula.numbers import (
    BadValueError,
    parse_number_or_fraction,
    parse_year,
    parse_yes_no,
)
from regengine.words import one_line, quoted
from regengine.yamlfile.text import Text

SCALAR = {"type": ["string", "number", "boolean"]}
NAME_PATTERN = r"^[a-z][a-z0-9_]{0,79}$"
ID_PATTERN = r"^[A-Za-z0-9][A-Za-z0-9._-]{0,79}$"


def placed(value: object) -> Text:
    """Returns the value if it is one text that is not blank, and raises BadValueError if not."""
    if not isinstance(value, Text):
        hint = "write one value; put text that starts with { or [ in quotes"
        raise BadValueError("expected a single value here", hint, code="wrong_shape")
    if not value.strip():
        hint = "write one, or remove the key"
        raise BadValueError("the value is missing", hint, code="missing_key")
    return value


def _from_text(convert: Callable[[Text], object]) -> PlainValidator:
    return PlainValidator(lambda value: convert(placed(value)))


def _matching(pattern: str, what: str, hint: str) -> PlainValidator:
    def check(text: Text) -> Text:
        if not re.fullmatch(pattern, text):
            raise BadValueError(f"{quoted(text)} cannot be {what}", hint, code="bad_name")
        return text

    return _from_text(check)


Scalar = Annotated[Text, PlainValidator(placed), WithJsonSchema(SCALAR)]
Prose = Annotated[str, _from_text(one_line), WithJsonSchema({"type": ["string", "number"]})]
Number = Annotated[
    Decimal, _from_text(parse_number_or_fraction), WithJsonSchema({"type": ["number", "string"]})
]
Year = Annotated[int, _from_text(parse_year), WithJsonSchema({"type": "integer"})]
Flag = Annotated[
    bool, _from_text(parse_yes_no), WithJsonSchema({"enum": [True, False, "yes", "no"]})
]
Word = Annotated[
    Text,
    _matching(NAME_PATTERN, "a name", "use lower-case letters, digits and _, as in loss_ratio"),
    WithJsonSchema({"type": "string", "pattern": NAME_PATTERN}),
]
Id = Annotated[
    Text,
    _matching(ID_PATTERN, "an id", "use letters, digits and hyphens, as in de-1978"),
    WithJsonSchema({"type": "string", "pattern": ID_PATTERN}),
]


class Entry(BaseModel):
    """A mapping with known keys. With a `shorthand`, a lone value stands for that key."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, use_attribute_docstrings=True, defer_build=True
    )
    shorthand: ClassVar[str] = ""

    @model_validator(mode="before")
    @classmethod
    def _spell_out(cls, value: Any) -> Any:
        if cls.shorthand and cls.is_short(value):
            return {cls.shorthand: value}
        return value

    @classmethod
    def is_short(cls, value: object) -> bool:
        """Returns whether the value is a lone one, and not the entry with its keys."""
        return not isinstance(value, dict)

    @classmethod
    def __get_pydantic_json_schema__(cls, core: Any, handler: GetJsonSchemaHandler) -> Any:
        """Lets the JSON schema accept the lone value as well as the entry with its keys."""
        schema = handler(core)
        definition = handler.resolve_ref_schema(schema)
        if cls.shorthand and "properties" in definition:
            long_form = dict(definition)
            short_form = definition["properties"][cls.shorthand]
            definition.clear()
            definition["anyOf"] = [long_form, short_form]
        return schema


def _one_or_table(value: object) -> Text | dict[Text, Text]:
    if isinstance(value, dict) and value:
        return {placed(key): placed(cell) for key, cell in value.items()}
    return placed(value)


OneOrTable = Annotated[
    Text | dict[Text, Text],
    PlainValidator(_one_or_table),
    WithJsonSchema({"anyOf": [SCALAR, {"type": "object", "additionalProperties": SCALAR}]}),
]
