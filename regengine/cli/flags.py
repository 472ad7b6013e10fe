"""The flags of a command, made from the options that its job declares."""

import functools
import inspect
from collections.abc import Callable, Collection
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from regengine.errors import refusal
from regengine.messages import mention
from regengine.options.declaration import Form, Option, declared
from regengine.options.flags import flag_of
from regengine.options.model import ImportOptions
from regengine.words import quoted

Keywords = dict[str, Any]
Command = Callable[..., None]

_REPEATED = (
    Form.FILES,
    Form.NAMES,
    Form.RULE_SETS,
    Form.PAIRS,
    Form.WORD_OR_PAIRS,
    Form.SETTINGS,
    Form.HEADERS,
    Form.GRID,
    Form.RANGES,
)
_IMPORT_OPTIONS = list(declared(ImportOptions).values())


def flag(name: str, value_name: str, text: str, *others: str, panel: str | None = None) -> Any:
    """Returns typer's description of a flag, with the other names that it goes by."""
    return typer.Option(
        name, *others, metavar=value_name, help=text, show_default=False, rich_help_panel=panel
    )


def argument(value_name: str, text: str) -> Any:
    """Returns typer's description of an argument."""
    return typer.Argument(metavar=value_name, help=text, show_default=False)


def without_python_types(parameters: list[Any]) -> list[Any]:
    """Keeps typer's help from showing <list[str]> beside an argument, or <bool> beside a switch."""
    for each in parameters:
        if each.param_type_name == "argument" or each.is_flag:
            each.display_type_rich = lambda ctx: None
    return parameters


class PlainCommand(TyperCommand):
    """A command whose help names no Python types."""

    def get_params(self, ctx: Any) -> Any:
        return without_python_types(super().get_params(ctx))


def with_flags_of(
    job: Callable[..., Any], without: Collection[str] = ()
) -> Callable[[Command], Command]:
    """Returns a decorator that gives a command a flag for each option of a job.

    The flags take the place of the command's parameter `keywords`, through which it receives those
    that were given, ready to pass on to the job.
    """
    options = {name: option for name, option in declared(job).items() if name not in without}
    of_job = inspect.signature(job).parameters
    flags = [_parameter(of_job[name], option) for name, option in options.items()]

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def call(**given: Any) -> None:
            keywords = {}
            for name, option in options.items():
                typed = given.pop(name)
                if typed is not None:
                    keywords[name] = _parsed(name, option.form, typed)
            command(keywords=keywords, **given)

        parameters = []
        for parameter in inspect.signature(command).parameters.values():
            parameters += flags if parameter.name == "keywords" else [parameter]
        vars(call)["__signature__"] = inspect.Signature(parameters)
        call.__annotations__ = {each.name: each.annotation for each in parameters}
        return call

    return decorate


def _parameter(of_job: inspect.Parameter, option: Option) -> inspect.Parameter:
    typed_as: Any = str
    if option.form == Form.SWITCH:
        typed_as = bool
    elif option.form in (Form.YEAR, Form.WHOLE_NUMBER):
        typed_as = int
    elif option.form in _REPEATED:
        typed_as = list[str]
    text = option.help
    if option.form in _REPEATED and option.form != Form.RULE_SETS:
        text += " May be repeated."
    description = flag(
        flag_of(of_job.name),
        option.value_name,
        text,
        *map(flag_of, option.other_names),
        panel="Reading the table" if option in _IMPORT_OPTIONS else None,
    )
    is_required = of_job.default is of_job.empty
    return inspect.Parameter(
        of_job.name,
        inspect.Parameter.KEYWORD_ONLY,
        default=of_job.empty if is_required else None,
        annotation=Annotated[typed_as | None, description],
    )


def _parsed(name: str, form: Form, typed: Any) -> Any:
    """What was typed after a flag, as the job takes it."""
    match form:
        case Form.NUMBERS:
            return _split(typed)
        case Form.RULE_SETS:
            return [part for text in typed for part in _split(text) if part]
        case Form.WORD_OR_PAIRS if len(typed) == 1 and "=" not in typed[0]:
            return typed[0]
        case Form.PAIRS | Form.SETTINGS | Form.WORD_OR_PAIRS:
            return _pairs(name, typed)
        case Form.CHANCES:
            return _pairs(name, typed.split(","))
        case Form.HEADERS:
            headers: dict[str, list[str]] = {}
            for text in dict.fromkeys(typed):
                column, header = _pair(name, text)
                headers.setdefault(column, []).append(header)
            return headers
        case Form.GRID:
            return {entry: _split(text) for entry, text in _pairs(name, typed).items()}
        case Form.RANGES:
            return {entry: _range(name, entry, text) for entry, text in _pairs(name, typed).items()}
    return typed


def _split(text: str) -> list[str]:
    return [part.strip() for part in text.split(",")]


def _pair(name: str, text: str) -> tuple[str, str]:
    entry, _, value = text.partition("=")
    if not entry.strip() or not value.strip():
        hint = "put it in quotes if it has spaces"
        raise refusal(f"{quoted(text)} is not NAME=VALUE", mention(name), hint, code="bad_option")
    return entry.strip(), value.strip()


def _pairs(name: str, texts: list[str]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in texts:
        entry, value = _pair(name, text)
        if entry in pairs and pairs[entry] != value:
            message = f"{quoted(entry)} is given twice"
            raise refusal(message, mention(name), "keep one", code="given_twice")
        pairs[entry] = value
    return pairs


def _range(name: str, entry: str, text: str) -> tuple[str, str]:
    low, colon, high = text.partition(":")
    if not colon:
        place, hint = mention(name, entry=entry), "write LOW:HIGH, as in 0:1"
        raise refusal(f"{quoted(text)} is not a range", place, hint, code="bad_option")
    return low.strip(), high.strip()
