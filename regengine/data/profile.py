"""A profile: the options that one company gives every year, kept in a file."""

from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

import yaml
from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainValidator,
    WithJsonSchema,
    create_model,
)

from regengine.data.companies import hint_of_kinds
from regengine.errors import InputError, Problem, suggest
from regengine.files import read_text, shipped_folder
from regengine.formula.numbers import BadValueError
from regengine.options.declaration import Form, Option, Words, declared
from regengine.options.model import RunOptions
from regengine.vocabulary import TOTAL, kind_named
from regengine.words import listed, quoted
from regengine.yamlfile.fields import (
    SCALAR,
    Entry,
    Flag,
    Number,
    OneOrTable,
    Prose,
    Scalar,
    Word,
    Year,
    placed,
)
from regengine.yamlfile.text import MOST_BYTES, parse_yaml
from regengine.yamlfile.validation import check_format, in_file_order, validate

FORMAT = 1
_OPTIONS = {name: option for name, option in declared(RunOptions).items() if option.in_profile}

Names = Annotated[
    list[Prose],
    BeforeValidator(lambda value: [value] if isinstance(value, str) else value),
    WithJsonSchema({"anyOf": [SCALAR, {"type": "array", "items": SCALAR}]}),
]
_TYPES: dict[Form, Any] = {
    Form.SWITCH: Flag,
    Form.TEXT: Prose,
    Form.YEAR: Year,
    Form.WHOLE_NUMBER: Number,
    Form.NUMBER: Number,
    Form.NAMES: Names,
    Form.PAIRS: dict[Scalar, Scalar],
    Form.SETTINGS: dict[Scalar, OneOrTable],
    Form.HEADERS: dict[Word, Names],
}


def _one_of(words: Words) -> Any:
    def check(value: object) -> str:
        text = placed(value)
        if text not in words.allowed:
            hint = suggest(text, words.allowed)
            raise BadValueError(f"{quoted(text)} is not {words.noun}", hint, code=words.code)
        return str(text)

    return Annotated[str, PlainValidator(check), WithJsonSchema({"enum": list(words.allowed)})]


def _kind(value: object) -> str:
    """A profile serves every rule set, so it gives a kind of a user's own file in full."""
    text = placed(value)
    if text != TOTAL and not kind_named(text):
        message = f"{quoted(text)} is not a kind of line"
        raise BadValueError(message, hint_of_kinds(text, ()), code="unknown_kind")
    return str(text)


def _field(name: str, option: Option) -> Any:
    """The type and the description of the key that holds an option."""
    if name == "kind":
        key_type: Any = dict[Scalar, Annotated[str, PlainValidator(_kind), WithJsonSchema(SCALAR)]]
    elif option.words is None:
        key_type = _TYPES[option.form]
    else:
        key_type = _one_of(option.words)
    return key_type, Field(default_factory=lambda: None, description=option.help)


class NamedAccount(Entry):
    """An account of the general ledger. A lone value is its name."""

    shorthand = "name"

    number: Prose = ""
    """Its number in the chart of accounts."""
    name: Prose = ""
    """Its name. The default depends on the language."""


class BookingAccounts(Entry):
    """The ledger accounts of all reserves, or of those of one company, account or segment."""

    company: Prose = ""
    """Only for this company."""
    account: Prose = ""
    """Only for this account of the rule set."""
    segment: Prose = ""
    """Only for this line or class."""
    reserve: NamedAccount | None = None
    """The account of the balance sheet that holds the reserve."""
    expense: NamedAccount | None = None
    """The account that is debited with an addition."""
    income: NamedAccount | None = None
    """The account that is credited with a release."""
    clearing: NamedAccount | None = None
    """The account that is credited with what is handed over to another insurer."""


def _each_once(given: list[BookingAccounts]) -> list[BookingAccounts]:
    seen = set()
    for accounts in given:
        whose = [name.casefold() for name in (accounts.company, accounts.account, accounts.segment)]
        for role in ("reserve", "expense", "income", "clearing"):
            if getattr(accounts, role) is None:
                continue
            if (role, *whose) in seen:
                names = listed(filter(None, [accounts.company, accounts.account, accounts.segment]))
                message = f"'{role}' is given twice for {names or 'all reserves'}"
                raise BadValueError(message, "keep one", code="given_twice")
            seen.add((role, *whose))
    return given


class _Heading(Entry):
    format: Annotated[Scalar, WithJsonSchema({"const": FORMAT})]
    """The version of the profile's format."""
    description: Prose = ""
    """Whose table it is for."""
    booking_accounts: Annotated[list[BookingAccounts], AfterValidator(_each_once)] = Field(
        default_factory=list
    )
    """The names and numbers of the accounts in the entries of a close."""


Profile = create_model(
    "Profile",
    __base__=_Heading,
    __doc__="A regengine profile. An option overrides the key of the same name.",
    **{name: _field(name, option) for name, option in _OPTIONS.items()},
)


def _checked_profile(path: Path) -> _Heading:
    return _checked_text(str(path), read_text(path, MOST_BYTES))


def _checked_text(name: str, text: str) -> _Heading:
    problems: list[Problem] = []
    root = parse_yaml(name, text, problems)
    check_format(root, FORMAT, "a profile")
    profile = validate(root, Profile, problems, set())
    if profile is None or problems:
        raise InputError(*in_file_order(problems))
    return profile


def read_booking_accounts(path: Path) -> list[BookingAccounts]:
    """Returns the ledger accounts that a profile names."""
    return _checked_profile(path).booking_accounts


def read_profile(path: Path) -> dict[str, Any]:
    """Returns the options that a profile gives, as the keyword arguments of a job."""
    profile = _checked_profile(path)
    keywords = {}
    for name, option in _OPTIONS.items():
        value = getattr(profile, name)
        if value is not None:
            keywords[name] = _flattened(value) if option.form == Form.SETTINGS else value
    return keywords


def profile_text(options: RunOptions) -> str:
    """Returns the text of a profile that holds those of the options that a profile can keep.

    The description and the booking accounts come from the profile that the options name.
    """
    document: dict[str, object] = {"format": FORMAT}
    earlier = _checked_profile(Path(options.profile)) if options.profile else None
    if earlier and earlier.description:
        document["description"] = str(earlier.description)
    for name, option in _OPTIONS.items():
        value = getattr(options, name)
        if value:
            document[name] = _nested(value) if option.form == Form.SETTINGS else _for_yaml(value)
    if earlier and (accounts := earlier.booking_accounts):
        document["booking_accounts"] = [each.model_dump(exclude_defaults=True) for each in accounts]
    schema = (shipped_folder("schemas") / "profile.schema.json").resolve().as_uri()
    text = yaml.safe_dump(document, sort_keys=False, allow_unicode=True)
    _checked_text("the new profile", text)  # one that cannot be read again is not written
    return f"# yaml-language-server: $schema={schema}\n{text}"


def _flattened(settings: Mapping[str, Any]) -> dict[str, str]:
    """In a profile, one rule set's settings stand under its id. As an option they are ID:NAME."""
    flat = {}
    for name, value in settings.items():
        if isinstance(value, Mapping):
            for parameter, text in value.items():
                flat[f"{name}:{parameter}"] = str(text)
        else:
            flat[str(name)] = str(value)
    return flat


def _nested(settings: Mapping[str, str]) -> dict[str, Any]:
    nested: dict[str, Any] = {}
    for target, text in settings.items():
        rule_set, _, name = target.rpartition(":")
        if rule_set:
            nested.setdefault(rule_set, {})[name] = text
        else:
            nested[name] = text
    return nested


def _for_yaml(value: object) -> object:
    if isinstance(value, Mapping):
        return {str(key): _for_yaml(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_for_yaml(each) for each in value]
    if isinstance(value, Decimal):
        return f"{value:f}"
    return str(value) if isinstance(value, str) else value
