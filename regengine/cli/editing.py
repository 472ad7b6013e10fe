"""The commands that read and change the law: `rules`, `new`, `check` and `diff`."""

from pathlib import Path
from typing import Annotated

import typer

from regengine.api import jobs
from regengine.cli.arguments import AllNotices, Bom, Force, FormatFlag, Output
from regengine.cli.flags import Keywords, argument, flag, with_flags_of
from regengine.cli.output import deliver, marked, plan_outputs, refuse_overwrite, write
from regengine.errors import refusal
from regengine.render.machine import company_csv, records_csv

_AMEND_HINT = "the rule set to amend goes after --extends"


def rules(
    name: Annotated[str | None, argument("RULES", "An id, or a rule file's path.")] = None,
    form: FormatFlag = None,
    output: Output = None,
    bom: Bom = False,
) -> None:
    """List the shipped rule sets, or show one in full."""
    from regengine.report import rules as report

    plan_outputs(output)
    if name is None:
        shipped = jobs.rules()
        rows = report.listing(shipped)
        document = report.listing_document(shipped)
        deliver(
            document,
            form,
            output,
            json=rows,
            bom=bom,
            csv=lambda: records_csv(rows, report.RuleSetListed),
        )
    else:
        one = jobs.rules(name)
        deliver(report.rule_set_document(one), form, output, json=report.in_sentences(one))


def new(
    file: Annotated[
        Path | None, argument("FILE", "Where to write it. Default: standard output.")
    ] = None,
    extends: Annotated[str | None, flag("--extends", "RULES", "Amend this rule set.")] = None,
    output: Output = None,
    force: Force = False,
) -> None:
    """Write a commented rule file to start from."""
    from regengine.rulefile.starter import starter_text

    if file and output:
        hint = f"give one; {_AMEND_HINT}"
        raise refusal("two files are named", "-o", hint, code="conflicting_options")
    path = file or output
    if path and path.suffix not in (".yaml", ".yml"):
        hint = f"write {path.name}.yaml; {_AMEND_HINT}"
        raise refusal("a rule file's name ends in .yaml", str(path), hint, code="bad_option")
    plan_outputs(path)
    refuse_overwrite(path, force)
    write(starter_text(path, extends), path)


@with_flags_of(jobs.check)
def check(
    rules: Annotated[list[str], argument("RULES", "Rule files, or shipped ids.")],
    *,
    keywords: Keywords,
    save: Annotated[
        Path | None, flag("--save", "FILE", "Write a company that breaks an invariant, as CSV.")
    ] = None,
    form: FormatFlag = None,
    output: Output = None,
    bom: Bom = False,
) -> None:
    """Find a rule file's faults, run its examples, and search for a company that breaks it."""
    from regengine.report.check import check_document

    plan_outputs(output, save)
    if save and len(rules) > 1:
        hint = "check one rule file at a time"
        raise refusal("it holds one company", "--save", hint, code="conflicting_options")
    results = [jobs.check(each, **keywords) for each in rules]
    search = results[0].search
    if save and search and search.counterexample:
        write(marked(company_csv(search.counterexample.rows), bom), save)
    deliver(check_document(results, str(save) if save else None), form, output, json=results)
    if not all(result.loads for result in results):
        raise typer.Exit(2)
    raise typer.Exit(0 if all(result.ok for result in results) else 1)


@with_flags_of(jobs.diff)
def diff(
    old: Annotated[str, argument("OLD", "An id or a rule file. OLD@YEAR is its law of that year.")],
    new: Annotated[str, argument("NEW", "The rule set to compare it with, in the same form.")],
    data: Annotated[
        list[str] | None, argument("DATA", "An experience table, to see the effect.")
    ] = None,
    *,
    keywords: Keywords,
    save: Annotated[
        Path | None, flag("--save", "FILE", "Write the company that --search finds, as CSV.")
    ] = None,
    form: FormatFlag = None,
    output: Output = None,
    bom: Bom = False,
    all_notices: AllNotices = False,
) -> None:
    """Show what changed between two rule sets or two tables, and what that does to a company."""
    from regengine.comparison.changes import Change
    from regengine.comparison.diff import Effect
    from regengine.report.diff import diff_document

    plan_outputs(output, save)
    if save and not keywords.get("search"):
        message = "only a search finds a company to write"
        raise refusal(message, "--save", "add --search", code="conflicting_options")
    result = jobs.diff(old, new, data or None, **keywords)
    if save and result.search and result.search.company:
        write(marked(company_csv(result.search.company.rows), bom), save)

    def csv() -> str:
        return records_csv(result.effects, Effect) if data else records_csv(result.changes, Change)

    document = diff_document(result, (old, new), str(save) if save else None)
    deliver(document, form, output, json=result, bom=bom, csv=csv, all_notices=all_notices)
    raise typer.Exit(0 if result.ok else 1)
