"""The commands that audit the books: `audit` and `verify`."""

from pathlib import Path
from typing import Annotated

import typer

from regengine.api import jobs
from regengine.cli.arguments import AllNotices, Bom, Data, FormatFlag, Output, Rules
from regengine.cli.flags import Keywords, argument, flag, with_flags_of
from regengine.cli.output import deliver, plan_outputs, progress_bar, save
from regengine.render.machine import records_csv


@with_flags_of(jobs.audit, without=["opening_scale"])
def audit(
    rules: Rules,
    data: Data,
    *,
    keywords: Keywords,
    record: Annotated[
        Path | None, flag("--record", "FILE", "Write a record that 'verify' can compute again.")
    ] = None,
    strict: Annotated[
        bool, flag("--strict", "", "End with status 1 also if the verdict is conditional.")
    ] = False,
    form: FormatFlag = None,
    output: Output = None,
    bom: Bom = False,
    all_notices: AllNotices = False,
) -> None:
    """Test booked balances against the law, each year from its booked opening."""
    from regengine.auditing.results import Finding
    from regengine.report.audit import audit_document

    plan_outputs(output, record)
    with progress_bar("Auditing companies") as progress:
        result = jobs.audit(rules, data, progress=progress, **keywords)
    deliver(
        audit_document(result),
        form,
        output,
        json=result,
        bom=bom,
        csv=lambda: records_csv(result.findings, Finding),
        all_notices=all_notices,
        repeats_conclusion=True,
    )
    if record:
        save(record, result.save_record)
    has_passed = result.verdict == "clean" if strict else result.ok
    raise typer.Exit(0 if has_passed else 1)


def verify(
    record: Annotated[Path, argument("FILE", "A record written by 'audit --record'.")],
    form: FormatFlag = None,
    output: Output = None,
) -> None:
    """Compute an audit record again, and say whether it still holds."""
    from regengine.report.audit import verification_document

    plan_outputs(output)
    result = jobs.verify(record)
    deliver(verification_document(result), form, output, json=result)
    raise typer.Exit(0 if result.ok else 1)
