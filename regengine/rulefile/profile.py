"""A profile: what one company always says about its table and its choices."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

import yaml
from pydantic import BeforeValidator, Field, PlainValidator, WithJsonSchema

from regengine.data.vocabulary import TOTAL, kinds
from regengine.errors import InputError, Problem, suggest
from regengine.files import read_text, shipped_folder
from regengine.formula.numbers import BadValueError
from regengine.rulefile.builder import in_file_order
from regengine.rulefile.fields import SCALAR, Entry, Number, Prose, Scalar, Word, placed
from regengine.rulefile.model import OneOrTable
from regengine.rulefile.validation import check_format, validate
from regengine.rulefile.yamltext import MOST_BYTES, parse_yaml
from regengine.words import quoted

FORMAT = 1


def _kind(value: object) -> str:
    if (text := placed(value)) not in (*kinds(), TOTAL):
        raise BadValueError(
            f"{quoted(text)} is not a kind of line", suggest(text, (*kinds(), TOTAL))
        )
    return str(text)


_ONE_OR_MORE = BeforeValidator(lambda value: [value] if isinstance(value, str) else value)
Names = Annotated[
    list[Prose],
    _ONE_OR_MORE,
    WithJsonSchema({"anyOf": [SCALAR, {"type": "array", "items": SCALAR}]}),
]
Kind = Annotated[str, PlainValidator(_kind), WithJsonSchema({"enum": [*kinds(), TOTAL]})]


class Profile(Entry):
    """A regengine profile. Each key is also an option, and an option overrides it."""

    format: Annotated[Scalar, WithJsonSchema({"const": FORMAT})]
    """The version of the profile's format."""
    description: Prose = ""
    """Whose table it is for."""
    sheet: Names = Field(default_factory=list)
    """The sheets of a workbook to read. The default is all that hold a table."""
    encoding: Prose | None = None
    """The encoding of a text file that has no byte-order mark."""
    decimal: Literal["point", "comma"] | None = None
    """The decimal mark, for a file whose numbers do not show it."""
    scale: Number | None = None
    """1000 for amounts kept in thousands."""
    column: dict[Word, Names] = Field(default_factory=dict)
    """Each column's header or item in the table. Several are added up."""
    kind: dict[Scalar, Kind] = Field(default_factory=dict)
    """The kind of each line, by its name. 'total' leaves a row out."""
    negative: Names = Field(default_factory=list)
    """Columns that the table keeps with the opposite sign."""
    percent: Names = Field(default_factory=list)
    """Ratio columns in which 65 means 65%."""
    assume: dict[Word, Scalar] = Field(default_factory=dict)
    """Formulas for columns that the table lacks."""
    set: dict[Scalar, OneOrTable] = Field(default_factory=dict)
    """Parameters by name, or under the id of the one rule set that they are for."""


def read_profile(path: Path) -> dict[str, Any]:
    """The keys that it gives, as the keyword arguments of a job."""
    problems: list[Problem] = []
    root = parse_yaml(str(path), read_text(path, MOST_BYTES), problems)
    check_format(root, FORMAT, "a profile")
    profile = validate(root, Profile, problems, set())
    if profile is None or problems:
        raise InputError(*in_file_order(problems))
    given = {
        key: getattr(profile, key) for key in profile.model_fields_set - {"format", "description"}
    }
    settings: dict[str, str] = {}
    for name, value in profile.set.items():
        settings |= (
            {f"{name}:{key}": str(v) for key, v in value.items()}
            if isinstance(value, dict)
            else {str(name): str(value)}
        )
    return given | {"set": settings}


def profile_text(choices: Mapping[str, Any]) -> str:
    document: dict[str, Any] = {"format": FORMAT}
    document |= json.loads(
        json.dumps(
            {key: choices[key] for key in Profile.model_fields if choices.get(key)}, default=str
        )
    )
    for target in [name for name in document.get("set", {}) if ":" in name]:
        owner, _, name = target.rpartition(":")
        document["set"].setdefault(owner, {})[name] = document["set"].pop(target)
    schema = (shipped_folder("schemas") / "profile.schema.json").resolve().as_uri()
    return f"# yaml-language-server: $schema={schema}\n" + yaml.safe_dump(
        document, sort_keys=False, allow_unicode=True
    )
