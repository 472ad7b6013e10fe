"""The commands that compute a company's reserve: `run` and `explain`."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from regengine.api import jobs, year_end
from regengine.api.keywords import own_argument
from regengine.cli.arguments import AllNotices, Bom, Data, FormatFlag, Output, Rules
from regengine.cli.flags import Keywords, flag, with_flags_of
from regengine.cli.output import (
    Format,
    chosen_format,
    deliver,
    plan_outputs,
    save,
)
from regengine.errors import refusal
from regengine.language import ENGLISH
from regengine.ledger.records import Balance, Posting
from regengine.options.flags import as_flag
from regengine.render.machine import records_csv
from regengine.words import quoted

_DEEPEST = 999


@with_flags_of(jobs.run)
def run(
    rules: Rules,
    data: Data,
    *,
    keywords: Keywords,
    closing: Annotated[
        Path | None, flag("--closing", "FILE", "Save the closing state, to open next year with.")
    ] = None,
    journal: Annotated[
        bool, flag("--journal", "", "Show each posting, in place of the balances.")
    ] = False,
    formulas: Annotated[
        bool, flag("--formulas", "", "Write the working paper: an xlsx with live formulas.")
    ] = False,
    language: Annotated[
        str | None, flag("--language", "en|de|fr", "The language of the working paper.")
    ] = None,
    form: FormatFlag = None,
    output: Output = None,
    bom: Bom = False,
    all_notices: AllNotices = False,
) -> None:
    """Compute the reserves, year by year."""
    from regengine.report.run import run_document

    plan_outputs(output, closing)
    code: str | None = own_argument(year_end.working_paper, "language", language)
    _check_paper_flags(formulas, code, form, output)
    opening, show_from = keywords.pop("opening", None), keywords.pop("show_from", None)
    result = jobs.computed_run(rules, data, opening, show_from, keywords, for_a_paper=formulas)

    def csv() -> str:
        if journal:
            return records_csv(result.journal, Posting)
        return records_csv(result.balances, Balance)

    document = run_document(result, journal)
    paper = partial(year_end.paper_of, result, code, as_flag) if formulas else None
    deliver(
        document, form, output, json=result, bom=bom, csv=csv, all_notices=all_notices, xlsx=paper
    )
    if closing:
        save(closing, result.closing.save)
    raise typer.Exit(0 if result.ok else 1)


def _check_paper_flags(
    formulas: bool, language: str | None, form: Format | None, output: Path | None
) -> None:
    if formulas and chosen_format(form, output, list(Format)) != Format.XLSX:
        hint = "add -o paper.xlsx"
        raise refusal("formulas need a workbook", "--formulas", hint, code="missing_option")
    if language not in (None, ENGLISH) and not formulas:
        hint = "add --formulas -o paper.xlsx, or use 'regengine close' for one year"
        message = "of a run, only the working paper is translated"
        raise refusal(message, "--language", hint, code="bad_option")


@with_flags_of(jobs.explain)
def explain(
    rules: Rules,
    data: Data,
    *,
    keywords: Keywords,
    depth: Annotated[
        str | None, flag("--depth", "N|all", "How many levels of figures to show.")
    ] = None,
    figure: Annotated[
        str | None, flag("--figure", "NAME", "Show only this figure and what is behind it.")
    ] = None,
    form: FormatFlag = None,
    output: Output = None,
) -> None:
    """Show why a year's balance is what it is."""
    from regengine.report.explain import explanation_document, indexed_explanation

    plan_outputs(output)
    levels = None if depth is None else _levels(depth)
    result = jobs.explain(rules, data, **keywords)
    document = explanation_document(result, levels, figure)
    deliver(document, form, output, json=indexed_explanation(result))
    raise typer.Exit(1 if result.not_computed else 0)


def _levels(depth: str) -> int:
    if depth == "all":
        return _DEEPEST
    if not (depth.isascii() and depth.isdigit() and len(depth) < 4 and int(depth)):
        hint = "write 1, 2, 3, ... or all"
        raise refusal(f"{quoted(depth)} is not a depth", "--depth", hint, code="bad_option")
    return int(depth)
