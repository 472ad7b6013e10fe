"""`new`, `check` and `diff`."""

from pathlib import Path
from typing import Annotated

import typer

from regengine.api import books as api
from regengine.api.choices import Choices
from regengine.cli import options as o
from regengine.cli.options import Format
from regengine.cli.output import Renderers, deliver, emit, protect, reports, spare, tell
from regengine.errors import refusal
from regengine.report.machine import json_text, records_csv
from regengine.report.notices import assumption_lines, run_notice_lines


def new(
    file: Annotated[
        Path | None, o.argument("FILE", "Where to write it. Default: standard output.")
    ] = None,
    extends: Annotated[str | None, o.option("--extends", "RULES", "Amend this rule set.")] = None,
    output: o.Output = None,
    force: o.Force = False,
) -> None:
    """Write a commented rule file to start from."""
    from regengine.report.starter import starter_text

    if file and output:
        raise refusal(
            "two files are named", "-o", "give one; the rule set to amend goes after --extends"
        )
    path = file or output
    if path and path.suffix not in (".yaml", ".yml"):
        hint = f"write {path.name}.yaml; the rule set to amend goes after --extends"
        raise refusal("a rule file's name ends in .yaml", str(path), hint)
    protect([path], [extends])
    spare(path, force)
    emit(starter_text(path, extends), path)


def check(
    rules: Annotated[list[str], o.argument("RULES", "Rule files, or shipped ids.")],
    companies: Annotated[
        int, o.option("--companies", "N", "How many the search tries. Default: 150. 0 skips it.")
    ] = api.COMPANIES,
    seed: Annotated[
        int, o.option("--seed", "N", "Another seed tries other companies. Default: 0.")
    ] = 0,
    save: Annotated[
        Path | None, o.option("--save", "FILE", "Write a company that was found, as CSV.")
    ] = None,
    form: o.FormatOption = None,
    output: o.Output = None,
) -> None:
    """Find a rule file's faults, run its examples, and search for a company that breaks it."""
    from regengine.report.check import check_lines, counterexample_csv, problem_lines

    protect([output, save], rules)
    if save and len(rules) > 1:
        raise refusal("it holds one company", "--save", "check one rule file at a time")
    results = [api.check(each, companies=companies, seed=seed) for each in rules]
    for result in results:
        tell(problem_lines(result))
        if save and result.search and result.search.counterexample:
            emit(counterexample_csv(result.search.counterexample), save)
    saved_as = str(save) if save else None
    renderers: Renderers = {
        Format.TABLE: lambda: [
            line for each in results for line in ["", *check_lines(each, saved_as)]
        ][1:],
        Format.JSON: lambda: json_text(results),
    }
    deliver(renderers, form, output)
    raise typer.Exit(max(0 if each.ok else 1 if each.loads else 2 for each in results))


@o.with_choices()
def diff(
    old: Annotated[
        str, o.argument("OLD", "An id or a rule file. OLD@YEAR is its law of that year.")
    ],
    new: Annotated[str, o.argument("NEW", "The same.")],
    data: Annotated[
        list[str] | None, o.argument("DATA", "An experience table, to see the effect.")
    ] = None,
    *,
    choices: Choices,
    opening: o.Opening = None,
    form: o.FormatOption = None,
    output: o.Output = None,
    all_notices: o.AllNotices = False,
) -> None:
    """Show what changed between two rule sets, and what that does to a company."""
    from regengine.analysis.changes import Change
    from regengine.analysis.diff import Effect
    from regengine.report.diff import diff_lines
    from regengine.report.diff_report import diff_report

    protect([output], [old, new, *(data or ()), opening, choices.get("profile")])
    result = api.diff(old, new, data or None, opening=opening, **choices)
    renderers: Renderers = {
        Format.TABLE: lambda: diff_lines(result),
        Format.CSV: lambda: (
            records_csv(result.effects, Effect) if data else records_csv(result.changes, Change)
        ),
        Format.JSON: lambda: json_text(result),
        **reports(lambda is_page: diff_report(result, is_page)),
    }
    if deliver(renderers, form, output) == Format.CSV:
        tell(assumption_lines(result.assumptions)[1:])
    tell(run_notice_lines(result.runs, all_notices))
    raise typer.Exit(0 if result.ok else 1)
