"""The arguments and options that several commands share."""

import functools
import inspect
from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from regengine.errors import refusal
from regengine.words import quoted


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"
    XLSX = "xlsx"
    HTML = "html"


def option(flag: str, value: str | None, text: str, *aliases: str, panel: str | None = None) -> Any:
    return typer.Option(
        flag, *aliases, metavar=value, help=text, show_default=False, rich_help_panel=panel
    )


def argument(value: str, text: str) -> Any:
    return typer.Argument(metavar=value, help=text, show_default=False)


Rules = Annotated[str, argument("RULES", "A shipped rule set's id, or a rule file's path.")]
Data = Annotated[
    list[str],
    argument("DATA", "The experience table: CSV, xlsx, xls or ods files, or - for standard input."),
]
RuleList = Annotated[
    list[str] | None, option("--rules", "A,B,C", "Ids or rule files. Default: all shipped ones.")
]
Opening = Annotated[
    str | None,
    option("--opening", "FILE", "Start from a closing state, or a table of balances."),
]
FormatOption = Annotated[
    Format | None,
    option(
        "--format",
        "FORM",
        "table, csv or json; for some, html or xlsx. Default: as -o says, or table.",
    ),
]
Output = Annotated[Path | None, option("--output", "FILE", "Write the result here.", "-o")]
AllNotices = Annotated[bool, option("--all-notices", None, "List every case of each notice.")]
Force = Annotated[bool, option("--force", None, "Replace the file if it exists.")]

# The keys of Choices, with their type, flags, value and help. A dict is given as NAME=VALUE.
Shared = dict[str, tuple[Any, str, str | None, str]]
_CHOICES: Shared = {
    "from_year": (int, "--from", "YEAR", "The first year. Default: the first with enough history."),
    "to_year": (int, "--to", "YEAR", "The last year. Default: the table's."),
    "company": (list[str], "--company", "NAME", "Only this company. May be repeated."),
    "set": (
        dict,
        "--set",
        "PARAMETER=VALUE",
        "Override a parameter, or one entry: NAME.KEY=VALUE.",
    ),
    "assume": (
        dict,
        "--assume",
        "COLUMN=FORMULA",
        "Supply what the table lacks: 'expenses=0.3*earned_premium'.",
    ),
    "as_of": (int, "--as-of", "YEAR", "Apply this year's law to every year."),
    "opening_scale": (
        str,
        "--opening-scale",
        "FACTOR",
        "1000 for opening balances kept in thousands.",
    ),
}
READING: Shared = {
    "profile": (
        str,
        "--profile",
        "FILE",
        "A profile that holds these options, --set and --assume.",
    ),
    "scale": (str, "--scale", "FACTOR", "1000 for a table kept in thousands."),
    "decimal": (
        str,
        "--decimal",
        "point|comma",
        "The decimal mark, where the numbers do not show it.",
    ),
    "column": (dict, "--column", "COLUMN=HEADER", "A column's header. Repeat it to add two up."),
    "kind": (dict, "--kind", "LINE=KIND", "A line's kind. 'total' leaves its rows out."),
    "negative": (list[str], "--negative", "COLUMN", "A column kept with the opposite sign."),
    "percent": (list[str], "--percent", "COLUMN", "A ratio column in which 65 means 65%."),
    "sheet": (list[str], "--sheet", "NAME", "Read only this sheet. May be repeated."),
    "encoding": (str, "--encoding", "NAME", "The code page of a text file, such as cp850."),
}


def with_choices(
    *left_out: str, more: Shared | None = None
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Gives a command the shared options, in the place of its keyword parameter `choices`."""
    offered = {name: entry for name, entry in (_CHOICES | READING).items() if name not in left_out}
    offered = (more or {}) | offered
    options = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[
                (list[str] if kind is dict else kind) | None,
                option(
                    flags.split()[0],
                    value,
                    text,
                    *flags.split()[1:],
                    panel="Reading the table" if name in READING and name not in left_out else None,
                ),
            ],
        )
        for name, (kind, flags, value, text) in offered.items()
    ]

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @functools.wraps(command)
        def call(**given: Any) -> None:
            choices: dict[str, object] = {}
            for name, (kind, flag, _, _) in offered.items():
                if (value := given.pop(name)) is not None:
                    choices[name] = (
                        _headers(value)
                        if name == "column"
                        else pairs(flag, value)
                        if kind is dict
                        else value
                    )
            command(choices=choices, **given)

        own = inspect.signature(command).parameters.values()
        parameters = [each for p in own for each in (options if p.name == "choices" else [p])]
        vars(call)["__signature__"] = inspect.Signature(parameters)
        call.__annotations__ = {each.name: each.annotation for each in parameters}
        return call

    return decorate


def pairs(flag: str, given: list[str] | None) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in given or []:
        name, sign, value = (part.strip() for part in text.partition("="))
        if not (name and sign and value):
            raise refusal(
                f"{quoted(text)} is not NAME=VALUE", flag, "put it in quotes if it has spaces"
            )
        if found.setdefault(name, value) != value:
            raise refusal(f"{quoted(name)} is given twice", flag, "keep one")
    return found


def _headers(given: list[str]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for text in dict.fromkeys(given):
        ((name, header),) = pairs("--column", [text]).items()
        found.setdefault(name, []).append(header)
    return found


def listed_values(text: str) -> list[str]:
    return [each.strip() for each in text.split(",")]


def rule_names(given: list[str] | None) -> list[str] | None:
    return (
        [name.strip() for text in given for name in text.split(",") if name.strip()]
        if given
        else None
    )
