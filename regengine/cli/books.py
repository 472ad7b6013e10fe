"""`run` and `explain`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from regengine.api import books as api
from regengine.api.choices import Choices
from regengine.cli import options as o
from regengine.cli.options import Format
from regengine.cli.output import Renderers, deliver, protect, reports, tell
from regengine.errors import refusal
from regengine.ledger.records import Balance, Posting
from regengine.report.machine import json_text, records_csv
from regengine.report.notices import assumption_lines, notice_lines, run_notice_lines
from regengine.report.run import run_lines
from regengine.words import quoted

if TYPE_CHECKING:
    from regengine.report.document import Report

_DEEPEST = 999


@o.with_choices()
def run(
    rules: o.Rules,
    data: o.Data,
    *,
    choices: Choices,
    opening: o.Opening = None,
    closing: Annotated[
        Path | None,
        o.option("--closing", "FILE", "Write the state to open next year with."),
    ] = None,
    journal: Annotated[
        bool, o.option("--journal", None, "Show each posting, not the balances.")
    ] = False,
    form: o.FormatOption = None,
    output: o.Output = None,
    all_notices: o.AllNotices = False,
) -> None:
    """Compute the reserves, year by year."""
    protect([output, closing], [rules, *data, opening, choices.get("profile")])
    result = api.run(rules, data, opening=opening, **choices)

    def report(is_page: bool) -> "Report":
        from regengine.report.run_report import run_report

        return run_report(result, is_page)

    renderers: Renderers = {
        Format.TABLE: lambda: run_lines(result, journal),
        Format.CSV: lambda: (
            records_csv(result.journal, Posting)
            if journal
            else records_csv(result.balances, Balance)
        ),
        Format.JSON: lambda: json_text(result),
        **reports(report),
    }
    if deliver(renderers, form, output) == Format.CSV:
        tell(assumption_lines(result.assumptions)[1:])
    tell(run_notice_lines([result], all_notices))
    if closing:
        result.closing.save(closing)
        tell([f"Wrote {closing}"])
    raise typer.Exit(0 if result.ok else 1)


@o.with_choices()
def explain(
    rules: o.Rules,
    data: o.Data,
    *,
    year: Annotated[int, o.option("--year", "YEAR", "The year to explain.")],
    account: Annotated[str | None, o.option("--account", "NAME", "Only this account.")] = None,
    segment: Annotated[
        str | None,
        o.option("--segment", "NAME", "Only this line or class.", "--line"),
    ] = None,
    depth: Annotated[
        str | None,
        o.option("--depth", "N|all", "How many levels of figures to show."),
    ] = None,
    figure: Annotated[
        str | None,
        o.option("--figure", "NAME", "Show only this figure and what is behind it."),
    ] = None,
    choices: Choices,
    opening: o.Opening = None,
    form: o.FormatOption = None,
    output: o.Output = None,
) -> None:
    """Show why a year's balance is what it is."""
    from regengine.report.explanation import explanation_document, explanation_lines

    protect([output], [rules, *data, opening, choices.get("profile")])
    levels = _levels(depth)
    result = api.explain(
        rules, data, year=year, account=account, segment=segment, opening=opening, **choices
    )
    renderers: Renderers = {
        Format.TABLE: lambda: explanation_lines(result, levels, figure),
        Format.JSON: lambda: json_text(explanation_document(result)),
    }
    deliver(renderers, form, output)
    tell(notice_lines(result.notices, result.findings))
    raise typer.Exit(1 if result.not_computed else 0)


def _levels(depth: str | None) -> int | None:
    if depth is None or depth == "all":
        return _DEEPEST if depth else None
    if not (depth.isascii() and depth.isdigit() and len(depth) < 4 and int(depth)):
        raise refusal(f"{quoted(depth)} is not a depth", "--depth", "write 1, 2, 3, ... or all")
    return int(depth)
