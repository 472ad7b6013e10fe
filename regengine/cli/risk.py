"""`risk` and its six commands."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any

import typer

from regengine.api import risk
from regengine.cli.arguments import Bom, FormatFlag, Output
from regengine.cli.flags import Keywords, PlainCommand, argument, with_flags_of
from regengine.cli.output import Format, deliver, plan_outputs
from regengine.errors import Notice, refusal
from regengine.messages import mention
from regengine.options.declaration import Form, declared

app = typer.Typer(help="Say how large a reserve ought to be, by risk theory.", no_args_is_help=True)

Experience = Annotated[
    list[str] | None, argument("DATA", "An experience table, in place of a mean and an sd.")
]


@app.command(cls=PlainCommand)
@with_flags_of(risk.surplus)
def surplus(
    *, keywords: Keywords, form: FormatFlag = None, output: Output = None, bom: Bom = False
) -> None:
    """Give Finger's minimum surplus for the reserves of one line."""
    _answer(risk.surplus, None, keywords, form, output, bom)


@app.command(cls=PlainCommand)
@with_flags_of(risk.margin)
def margin(
    data: Experience = None,
    *,
    keywords: Keywords,
    form: FormatFlag = None,
    output: Output = None,
    bom: Bom = False,
) -> None:
    """Give a solvency margin, from a mean and an sd or from a table."""
    _answer(risk.margin, data, keywords, form, output, bom)


@app.command(cls=PlainCommand)
@with_flags_of(risk.limits)
def limits(
    *, keywords: Keywords, form: FormatFlag = None, output: Output = None, bom: Bom = False
) -> None:
    """Give the Finnish minimum and maximum, by three methods.

    For several lines, write a value for each with commas between, and repeat --sizes.
    """
    _answer(risk.limits, None, keywords, form, output, bom)


@app.command(cls=PlainCommand)
@with_flags_of(risk.ruin)
def ruin(
    *, keywords: Keywords, form: FormatFlag = None, output: Output = None, bom: Bom = False
) -> None:
    """Give Pentikäinen's bounds on the reserve, and the adjustment coefficient."""
    _answer(risk.ruin, None, keywords, form, output, bom)


@app.command(cls=PlainCommand)
@with_flags_of(risk.period)
def period(
    data: Experience = None,
    *,
    keywords: Keywords,
    form: FormatFlag = None,
    output: Output = None,
    bom: Bom = False,
) -> None:
    """Give a line's equalisation period, and its own multiple beside the German law's."""
    _answer(risk.period, data, keywords, form, output, bom)


@app.command(cls=PlainCommand)
@with_flags_of(risk.lags)
def lags(
    data: Annotated[
        list[str] | None, argument("DATA", "A table of lag, premium, and unknown or known claims.")
    ] = None,
    *,
    keywords: Keywords,
    form: FormatFlag = None,
    output: Output = None,
    bom: Bom = False,
) -> None:
    """Give Pentikäinen's coefficients and reserves, from a company's own statistics."""
    _answer(risk.lags, data, keywords, form, output, bom)


def _answer(
    job: Callable[..., Any],
    data: list[str] | None,
    keywords: Keywords,
    form: Format | None,
    output: Path | None,
    bom: bool,
) -> None:
    from regengine.report.risk import risk_document, worksheet_csv

    plan_outputs(output)
    notices = []
    for name, option in declared(job).items():
        # The shares of a pattern are small, so their commas cannot mark thousands.
        if option.form == Form.NUMBERS and name in keywords and name != "pattern":
            notices += _doubts_about_commas(name, keywords[name])
    result = job(data, **keywords) if data else job(**keywords)
    result = replace(result, notices=[*notices, *result.notices])
    document = risk_document(result)
    deliver(document, form, output, json=result, bom=bom, csv=lambda: worksheet_csv(document))


def _doubts_about_commas(name: str, values: list[str]) -> list[Notice]:
    """A comma separates the values of a list, but may have been meant to mark thousands."""
    hint = "write thousands without commas"
    if any(re.fullmatch(r"0[0-9]{2}(\.[0-9]*)?", value) for value in values[1:]):
        message = "commas separate the values of a list here"
        raise refusal(message, mention(name), hint, code="bad_option")
    for first, second in pairwise(values):
        if re.fullmatch(r"[0-9]{1,3},[0-9]{3}(\..*)?", f"{first},{second}"):
            text = f" is read as {len(values)} values: {' and '.join(values)}. If not, {hint}."
            return [Notice(mention(name), text, code="doubtful_list")]
    return []
