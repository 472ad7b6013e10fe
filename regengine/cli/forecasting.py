"""The command that looks one year ahead: `forecast`."""

import typer

from regengine.api.forecast import forecast as forecast_job
from regengine.cli.arguments import AllNotices, Bom, Data, FormatFlag, Output, Rules
from regengine.cli.flags import Keywords, with_flags_of
from regengine.cli.output import deliver, plan_outputs
from regengine.render.machine import csv_text


@with_flags_of(forecast_job)
def forecast(
    rules: Rules,
    data: Data,
    *,
    keywords: Keywords,
    form: FormatFlag = None,
    output: Output = None,
    bom: Bom = False,
    all_notices: AllNotices = False,
) -> None:
    """Show next year's reserve and result under several loss ratios."""
    from regengine.report.forecast import balances_table, forecast_document

    plan_outputs(output)
    result = forecast_job(rules, data, **keywords)

    def csv() -> str:
        table = balances_table(result)
        return csv_text(table.header, table.rows)

    deliver(
        forecast_document(result),
        form,
        output,
        json=result,
        bom=bom,
        csv=csv,
        all_notices=all_notices,
    )
    raise typer.Exit(0 if result.ok else 1)
