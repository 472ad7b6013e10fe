"""The command that closes a year."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from regengine.api import year_end
from regengine.cli.arguments import AllNotices, Bom, Data, FormatFlag, Output, Rules
from regengine.cli.flags import Keywords, flag, with_flags_of
from regengine.cli.output import deliver, marked, plan_outputs, print_stderr, save, write
from regengine.errors import refusal
from regengine.ledger.records import Balance
from regengine.options.flags import as_flag
from regengine.render.machine import records_csv

_NOT_CSV = (".xlsx", ".xls", ".ods", ".json", ".html", ".htm")


@with_flags_of(year_end.close)
def close(
    rules: Rules,
    data: Data,
    *,
    keywords: Keywords,
    closing: Annotated[
        Path | None, flag("--closing", "FILE", "Save the closing state, to open next year with.")
    ] = None,
    entries: Annotated[
        Path | None, flag("--entries", "FILE", "Save the booking entries as CSV.")
    ] = None,
    form: FormatFlag = None,
    output: Output = None,
    bom: Bom = False,
    all_notices: AllNotices = False,
) -> None:
    """Close one year: its movements, booking entries and schedule for the notes."""
    from regengine.report.close import close_document, entries_csv

    plan_outputs(output, closing, entries)
    if entries and entries.suffix.lower() in _NOT_CSV:
        hint = "give a name that ends in .csv"
        raise refusal("the entries are written as CSV", str(entries), hint, code="bad_option")
    result = year_end.close(rules, data, **keywords)

    def csv() -> str:
        return records_csv(result.balances, Balance)

    document, paper = close_document(result), partial(year_end.paper_of, result, None, as_flag)
    deliver(
        document, form, output, json=result, bom=bom, csv=csv, all_notices=all_notices, xlsx=paper
    )
    if entries:
        is_written = write(marked(entries_csv(result), bom), entries)
        if is_written and result.not_computed:
            print_stderr([f"{entries} is not complete: what was not computed has no entries."])
    if closing:
        save(closing, result.closing.save)
    raise typer.Exit(0 if result.ok else 1)
