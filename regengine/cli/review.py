"""`compare`, `audit` and `verify`."""

from pathlib import Path
from typing import Annotated

import typer

from regengine.api import books as api
from regengine.api.choices import Choices
from regengine.cli import options as o
from regengine.cli.options import Format
from regengine.cli.output import Renderers, deliver, progress_bar, protect, reports, tell
from regengine.report.machine import json_text, records_csv
from regengine.report.notices import assumption_lines, notice_lines


@o.with_choices("opening_scale")
def compare(
    data: o.Data,
    *,
    rules: o.RuleList = None,
    tax_rate: Annotated[
        str | None, o.option("--tax-rate", "RATE", "Show the tax deferred at this rate: 30%.")
    ] = None,
    choices: Choices,
    form: o.FormatOption = None,
    output: o.Output = None,
    all_notices: o.AllNotices = False,
) -> None:
    """Put a company under several rule sets, beside having no reserve."""
    from regengine.analysis.compare import ComparedYear
    from regengine.report.compare import comparison_lines, comparison_report

    names = o.rule_names(rules)
    protect([output], [*data, *(names or ()), choices.get("profile")])
    result = api.compare(data, rules=names, tax_rate=tax_rate, **choices)
    renderers: Renderers = {
        Format.TABLE: lambda: comparison_lines(result),
        Format.CSV: lambda: records_csv(result.years, ComparedYear),
        Format.JSON: lambda: json_text(result),
        **reports(lambda is_page: comparison_report(result, is_page)),
    }
    chosen = deliver(renderers, form, output)
    if chosen == Format.CSV:
        tell(assumption_lines(result.assumptions)[1:])
    left_out = [f"{each.rule_set} is left out: {each.detail}." for each in result.left_out]
    notices = [] if chosen == Format.TABLE else [*result.notices, *left_out]  # the table has them
    tell(notice_lines(notices, result.findings, result.not_computed, every_case=all_notices))
    raise typer.Exit(0 if result.ok else 1)


@o.with_choices("opening_scale")
def audit(
    rules: o.Rules,
    data: o.Data,
    *,
    booked: Annotated[
        str,
        o.option("--booked", "FILE", "The booked balances: year, account, segment and closing."),
    ],
    tolerance: Annotated[
        str | None,
        o.option(
            "--tolerance", "AMOUNT", "The gap to accept. Default: 1.00, or twice --booked-scale."
        ),
    ] = None,
    booked_scale: Annotated[
        str | None, o.option("--booked-scale", "FACTOR", "1000 for books kept in thousands.")
    ] = None,
    record: Annotated[
        Path | None, o.option("--record", "FILE", "Write a record that 'verify' can compute again.")
    ] = None,
    choices: Choices,
    form: o.FormatOption = None,
    output: o.Output = None,
    all_notices: o.AllNotices = False,
) -> None:
    """Test booked balances against the law, each year from its booked opening."""
    from regengine.analysis.audit.results import Finding
    from regengine.report.audit import audit_lines, audit_report, conclusion

    protect([output, record], [rules, *data, booked, choices.get("profile")])
    with progress_bar("Auditing companies") as progress:
        result = api.audit(
            rules,
            data,
            booked=booked,
            tolerance=tolerance,
            booked_scale=booked_scale,
            progress=progress,
            **choices,
        )
    renderers: Renderers = {
        Format.TABLE: lambda: audit_lines(result),
        Format.CSV: lambda: records_csv(result.findings, Finding),
        Format.JSON: lambda: json_text(result),
        **reports(lambda is_page: audit_report(result, is_page)),
    }
    chosen = deliver(renderers, form, output)
    if chosen != Format.TABLE:
        tell(
            [
                *conclusion(result),
                *(assumption_lines(result.assumptions)[1:] if chosen == Format.CSV else ()),
            ]
        )
    tell(
        notice_lines(
            result.notices, (), result.not_checked, result.late_starts, all_notices, "not checked: "
        )
    )
    if record:
        result.save_record(record)
        tell([f"Wrote {record}"])
    raise typer.Exit(0 if result.ok else 1)


def verify(
    record: Annotated[Path, o.argument("FILE", "A record written by 'audit --record'.")],
    form: o.FormatOption = None,
    output: o.Output = None,
) -> None:
    """Compute an audit record again, and say whether it still holds."""
    from regengine.report.audit import verification_lines

    protect([output], [record])
    result = api.verify(record)
    deliver(
        {Format.TABLE: lambda: verification_lines(result), Format.JSON: lambda: json_text(result)},
        form,
        output,
    )
    raise typer.Exit(0 if result.ok else 1)
