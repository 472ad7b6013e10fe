"""How an option is declared, and how a value that a user gave for it is checked."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto
from typing import Any, NamedTuple, TypeVar, get_args

from regengine.errors import refusal, suggest
from regengine.formula.numbers import FIRST_YEAR, LAST_YEAR, BadValueError, parse_number
from regengine.messages import Message, mention
from regengine.words import quoted

Model = TypeVar("Model")
Number = str | int | float | Decimal


class Form(Enum):
    """What an option takes. Each front has one way to ask for each form."""

    SWITCH = auto()  # yes or no
    TEXT = auto()
    FILE = auto()  # a path; in Python often a frame or rows too
    FILES = auto()
    YEAR = auto()
    WHOLE_NUMBER = auto()
    NUMBER = auto()
    NUMBERS = auto()  # one number, or a list to try in turn
    NAMES = auto()  # one name, or several
    RULE_SETS = auto()
    PAIRS = auto()  # a text for each of several names
    WORD_OR_PAIRS = auto()
    SETTINGS = auto()  # pairs, in which a name may start with the id of one rule set
    HEADERS = auto()  # one header or several for each column
    CHANCES = auto()  # a probability for each amount
    GRID = auto()  # a list of values for each name
    RANGES = auto()  # a lowest and a highest value for each name


class Words(NamedTuple):
    """The words that an option may be, what one of them is called, and the code for another."""

    noun: str
    allowed: tuple[str, ...]
    code: str = "not_a_choice"


class Limits(NamedTuple):
    """The lowest and the highest value of an option, and a good one to show in a hint."""

    least: str
    most: str
    example: object


@dataclass(frozen=True, slots=True)
class Option:
    """The declaration of one option. It annotates a field of a model, or an argument of a job."""

    form: Form
    value_name: str  # what the help calls its value, such as YEAR
    help: str
    words: Words | None = None
    limits: Limits | None = None
    other_names: tuple[str, ...] = ()
    in_profile: bool = False  # a company's profile may hold it
    in_record: bool = False  # `verify` needs it to compute an audit again
    in_state: bool = False  # next year's run gets a notice if it differs

    def __repr__(self) -> str:
        """Short, because `help` prints it in the signature of every job."""
        return self.value_name or "SWITCH"


def declared(owner: Callable[..., Any]) -> dict[str, Option]:
    """Returns the options that a model or a job declares, by their keywords."""
    options = {}
    for name, parameter in inspect.signature(owner).parameters.items():
        for note in get_args(parameter.annotation):
            if isinstance(note, Option):
                options[name] = note
    return options


def build(model: type[Model], keywords: Mapping[str, object]) -> Model:
    """Returns a model filled from those keywords that it declares. None means the default.

    Raises InputError for a value that the option cannot have.
    """
    values = {}
    for name, option in declared(model).items():
        if keywords.get(name) is not None:
            values[name] = checked(name, option, keywords[name])
    return model(**values)


def checked(name: str, option: Option, given: Any) -> Any:
    """Returns a value in the type that the engine works with, after testing it."""
    value = _converted(name, option.form, given)
    if option.words:
        _check_word(value, option.words, mention(name))
    if option.limits:
        for number in value.values() if isinstance(value, Mapping) else [value]:
            _check_limits(name, number, option.limits)
    return value


def number_of(value: Number, place: str) -> Decimal:
    """Returns a number that was given as text or as a Python number. A fault is put at `place`."""
    try:
        return parse_number(str(value))
    except BadValueError as error:
        raise refusal(str(error), place, error.hint, code="not_a_number") from None


def _converted(name: str, form: Form, given: Any) -> Any:
    place = mention(name)
    match form:
        case Form.YEAR:
            return _year(given, place)
        case Form.WHOLE_NUMBER:
            return _whole_number(given, place)
        case Form.NUMBER | Form.NUMBERS:
            return number_of(given, place)
        case Form.NAMES:
            return _names(given)
        case Form.PAIRS | Form.SETTINGS:
            return {str(entry): _text(value) for entry, value in _entries(given, place)}
        case Form.HEADERS:
            return {str(entry): _names(headers) for entry, headers in _entries(given, place)}
        case Form.CHANCES:
            return {
                number_of(amount, place): number_of(chance, place)
                for amount, chance in _entries(given, place)
            }
    return given


def _whole_number(given: Number, place: str) -> int:
    number = number_of(given, place)
    if number != int(number):
        raise refusal(f"{given} is not a whole number", place, "round it", code="not_a_number")
    return int(number)


def _year(given: Number, place: str) -> int:
    if isinstance(given, str) and not given.strip()[:1].isdigit():
        hint = "write it with four digits, as in 2024"
        raise refusal(f"{quoted(given)} is not a year", place, hint, code="not_a_number")
    year = _whole_number(given, place)
    if not FIRST_YEAR <= year <= LAST_YEAR:
        hint = f"write one from {FIRST_YEAR} to {LAST_YEAR}"
        raise refusal(f"{year} is not a year", place, hint, code="not_a_year")
    return year


def _names(given: object) -> tuple[str, ...]:
    if isinstance(given, Iterable) and not isinstance(given, str):
        return tuple(str(name) for name in given)
    return (str(given),)


def _entries(given: object, place: str) -> Iterable[tuple[Any, Any]]:
    if not isinstance(given, Mapping):
        message = f"{quoted(str(given))} does not say what it is for"
        hint = "give each name with its value; in Python, as a dictionary"
        raise refusal(message, place, hint, code="bad_option")
    return given.items()


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value).strip()


def _check_word(word: object, words: Words, place: str) -> None:
    if word not in words.allowed:
        hint = suggest(str(word), words.allowed, f"choose from {', '.join(words.allowed)}")
        raise refusal(f"{quoted(str(word))} is not {words.noun}", place, hint, code=words.code)


def _check_limits(name: str, number: Decimal | int, limits: Limits) -> None:
    if not Decimal(limits.least) <= number <= Decimal(limits.most):
        raise refusal(
            f"{number} is outside its range, from {limits.least} to {limits.most}",
            mention(name),
            Message("write it as in ", mention(name, limits.example)),
            code="out_of_range",
        )
