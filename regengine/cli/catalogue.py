"""`rules` and `example`."""

from typing import Annotated

from regengine.api import books as api
from regengine.cli import options as o
from regengine.cli.options import Format
from regengine.cli.output import Renderers, deliver, emit, protect, spare
from regengine.formula.numbers import parse_number
from regengine.report.machine import csv_text, json_text, records_csv
from regengine.report.ruleset import (
    RuleSetListed,
    list_lines,
    listing,
    rule_set_document,
    rule_set_lines,
)


def rules(
    name: Annotated[str | None, o.argument("RULES", "An id, or a rule file's path.")] = None,
    form: o.FormatOption = None,
    output: o.Output = None,
) -> None:
    """List the shipped rule sets, or show one in full."""
    protect([output], [name])
    renderers: Renderers
    if name is None:
        every = api.rules()
        renderers = {
            Format.TABLE: lambda: list_lines(every),
            Format.CSV: lambda: records_csv(listing(every), RuleSetListed),
            Format.JSON: lambda: json_text(listing(every)),
        }
    else:
        one = api.rules(name)
        renderers = {
            Format.TABLE: lambda: rule_set_lines(one),
            Format.JSON: lambda: json_text(rule_set_document(one)),
        }
    deliver(renderers, form, output)


def example(output: o.Output = None, force: o.Force = False) -> None:
    """Write a synthetic insurer, as CSV, that runs under every rule set."""
    spare(output, force)
    rows = api.example()
    figures = (
        [parse_number(cell) if cell[-1:].isdigit() else cell for cell in row.values()]
        for row in rows
    )
    emit(csv_text(list(rows[0]), figures), output)
