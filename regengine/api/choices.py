"""The keyword arguments that the jobs share, and how they and a profile become options."""

import os
from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any, TypedDict

from regengine.data.reading import Reading
from regengine.errors import refusal
from regengine.formula.numbers import BadValueError, parse_number
from regengine.ledger.options import Options

Number = str | int | float | Decimal
Names = str | Sequence[str]


class Choices(TypedDict, total=False):
    """Each is like the option of the same name. `from_year` and `to_year` are --from and --to."""

    from_year: int | None
    to_year: int | None
    company: Names | None
    set: Mapping[str, Number | bool] | None
    assume: Mapping[str, Number | bool] | None
    as_of: int | None
    profile: str | os.PathLike[str] | None
    scale: Number | None
    opening_scale: Number | None
    decimal: str | None
    encoding: str | None
    sheet: Names | None
    column: Mapping[str, Names] | None
    kind: Mapping[str, str] | str | None  # a lone kind is that of a simulated line
    negative: Names | None
    percent: Names | None


def with_profile(choices: Choices) -> dict[str, Any]:
    """A choice overrides the profile's; in a mapping, entry by entry."""
    for name in choices.keys() - Choices.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument '{name}'")
    merged: dict[str, Any] = {}
    if path := choices.get("profile"):
        from regengine.rulefile.profile import read_profile

        merged = read_profile(Path(path))
        overridden = choices.get("set") or {}
        merged["set"] = {
            key: text
            for key, text in merged["set"].items()
            if key.rpartition(":")[2] not in overridden
        }
    for key, value in choices.items():
        if value is not None:
            merged[key] = {**merged.get(key, {}), **value} if isinstance(value, Mapping) else value
    return merged


def options_of(choices: Choices) -> Options:
    if isinstance(choices.get("kind"), str):
        raise refusal("which line is of this kind?", "--kind", "write LINE=KIND")
    given = with_profile(choices)
    reading = Reading(
        scale=number_of(given.get("scale"), "--scale"),
        decimal=given.get("decimal"),
        encoding=given.get("encoding"),
        sheets=_names(given.get("sheet")),
        columns={str(name): _names(headers) for name, headers in given.get("column", {}).items()},
        kinds=_texts(given.get("kind")),
        negative=_names(given.get("negative")),
        percent=_names(given.get("percent")),
    )
    return Options(
        start=given.get("from_year"),
        end=given.get("to_year"),
        companies=_names(given.get("company")),
        settings=_texts(given.get("set")),
        assumptions=_texts(given.get("assume")),
        as_of=given.get("as_of"),
        reading=reading,
        opening_scale=number_of(given.get("opening_scale"), "--opening-scale"),
    )


def number_of(value: Number | None, flag: str) -> Decimal | None:
    try:
        return None if value is None else parse_number(str(value))
    except BadValueError as error:
        raise refusal(str(error), flag, error.hint) from None


def _names(names: Names | None) -> tuple[str, ...]:
    return (str(names),) if isinstance(names, str) else tuple(map(str, names or ()))


def _texts(values: Mapping[str, object] | None) -> dict[str, str]:
    return {
        str(name): ("yes" if value else "no") if isinstance(value, bool) else str(value).strip()
        for name, value in (values or {}).items()
    }
