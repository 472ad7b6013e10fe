"""JSON files that users keep from year to year: closing states and audit records.

Such a file names its format version. It is validated against the schema of that version, and then
migrated, one version at a time, to the form that the code works with.
"""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, Generic, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from regengine.errors import InputError, refusal
from regengine.files import shipped_folder
from regengine.formula.numbers import FIRST_YEAR, LAST_YEAR
from regengine.words import quoted

Amount = Annotated[str, Field(pattern=r"^-?[0-9]{1,60}(\.[0-9]{1,120})?$")]
Year = Annotated[int, Field(ge=FIRST_YEAR - 1, le=LAST_YEAR)]
JsonObject = dict[str, Any]


class Stored(BaseModel):
    """A part of a stored file."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, use_attribute_docstrings=True, defer_build=True
    )


Model = TypeVar("Model", bound=Stored)


@dataclass(frozen=True)
class StoredFormat(Generic[Model]):
    """One kind of stored file. The first migration turns version 1 into 2, the next 2 into 3."""

    name: str  # as in the name of its schema
    noun: str
    hint: str  # what to give instead of a file that is not of this kind
    model: type[Model]
    migrations: Sequence[Callable[[JsonObject], JsonObject]] = ()
    schemas: Path = field(default_factory=lambda: shipped_folder("schemas"))

    @property
    def version(self) -> int:
        """The version that this regengine writes."""
        return len(self.migrations) + 1

    def read(self, text: str, source: str) -> Model:
        """Returns the content of a file of any version. `source` names the file in an error."""
        return self.migrated(self.validated(text, source), source)

    def validated(self, text: str, source: str) -> JsonObject:
        """Returns a file's JSON as it was written, once it fits the schema of its own version."""
        try:
            document = json.loads(text)
        except (ValueError, RecursionError) as error:
            raise self._refusal(f"it is not valid JSON ({error})", source) from None
        version = document.get("format") if isinstance(document, dict) else None
        if type(version) is not int or version < 1:
            raise refusal(
                f"not {self.noun}: it has no format version",
                source,
                self.hint,
                code="unknown_format",
            )
        if version > self.version:
            raise refusal(
                f"format {version} is newer than this regengine, which reads format {self.version}",
                source,
                "upgrade regengine",
                code="unknown_format",
            )
        if fault := _first_fault(document, self._schema(version)):
            raise self._refusal(fault, source)
        return dict(document)

    def migrated(self, document: JsonObject, source: str) -> Model:
        """Returns a validated document in today's form."""
        for version in range(document["format"], self.version):
            document = self.migrations[version - 1](document) | {"format": version + 1}
        try:
            return self.model.model_validate(document)
        except ValidationError as failure:  # what a schema cannot say, such as that layers add up
            error = failure.errors()[0]
            reason = str(error.get("ctx", {}).get("error", error["msg"]))
            raise self._refusal(_located(error["loc"], reason), source) from None

    def _schema(self, version: int) -> Any:
        path = self.schemas / "released" / f"{self.name}-{version}.schema.json"
        if version == self.version and not path.exists():
            path = self.schemas / f"{self.name}.schema.json"
        return json.loads(path.read_text(encoding="utf-8"))

    def _refusal(self, reason: str, source: str) -> InputError:
        return refusal(f"not {self.noun}: {reason}", source, self.hint, code="bad_stored_file")


def _first_fault(document: object, schema: JsonObject) -> str | None:
    """jsonschema's own messages quote the whole faulty value, which may be the whole file."""
    from jsonschema import Draft202012Validator

    errors = list(Draft202012Validator(schema).iter_errors(document))
    if not errors:
        return None
    # In a file of another kind, its 'content' says more than the keys that it lacks.
    error = next((each for each in errors if each.validator == "const"), errors[0])
    value: Any = error.instance
    rule: Any = error.schema
    if error.validator == "required":
        absent = next(key for key in rule["required"] if key not in value)
        reason = f"'{absent}' is missing"
    elif error.validator == "additionalProperties":
        unknown = next(key for key in value if key not in rule["properties"])
        reason = f"unknown key {quoted(unknown)}"
    elif error.validator == "const":
        return f"its {error.absolute_path[-1]} is {quoted(str(value))}"
    elif isinstance(value, dict | list):
        reason = "this is not allowed here"
    else:
        reason = f"{quoted(str(value))} is not allowed here"
        if "pattern" in str(rule):
            reason += '; an amount is written as in "1234.50"'
    return _located(error.absolute_path, reason)


def _located(path: Sequence[object], reason: str) -> str:
    return f"{'.'.join(map(str, path))}: {reason}" if path else reason
