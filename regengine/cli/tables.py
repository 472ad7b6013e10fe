"""The commands that prepare a table: `inspect`, `template` and `example`."""

from pathlib import Path
from typing import Annotated

from regengine.api import jobs
from regengine.api.keywords import run_options
from regengine.cli.arguments import AllNotices, Bom, Data, Force, FormatFlag, Output, Rules
from regengine.cli.flags import Keywords, flag, with_flags_of
from regengine.cli.output import (
    Format,
    chosen_format,
    deliver,
    marked,
    plan_outputs,
    refuse_overwrite,
    write,
)
from regengine.files import files_in_use, is_same
from regengine.render.machine import company_csv


@with_flags_of(jobs.inspect, without=["opening_scale"])
def inspect(
    data: Data,
    *,
    keywords: Keywords,
    save_profile: Annotated[
        Path | None, flag("--save-profile", "FILE", "Keep these options as a profile.")
    ] = None,
    force: Force = False,
    form: FormatFlag = None,
    output: Output = None,
    all_notices: AllNotices = False,
) -> None:
    """Show how a table is read, its gaps, and which rule sets it can run."""
    from regengine.data.profile import profile_text
    from regengine.report.inspect import inspection_document

    plan_outputs(output, save_profile)
    if save_profile and "profile" in keywords and is_same(save_profile, Path(keywords["profile"])):
        files_in_use().to_update = save_profile
    refuse_overwrite(save_profile, force)
    result = jobs.inspect(data, **keywords)
    deliver(inspection_document(result, all_notices), form, output, json=result)
    if save_profile:
        write(profile_text(run_options(keywords)), save_profile)


def template(
    rules: Rules,
    form: Annotated[
        Format | None, flag("--format", "FORM", "csv or xlsx. Default: as the name after -o ends.")
    ] = None,
    output: Output = None,
    bom: Bom = False,
    force: Force = False,
) -> None:
    """Write an empty table, as CSV or xlsx, with the columns that a rule set reads."""
    from regengine.report.template import template_csv, template_xlsx

    plan_outputs(output)
    refuse_overwrite(output, force)
    rule_set = jobs.rules(rules)
    if not form and not output:
        form = Format.CSV
    if chosen_format(form, output, [Format.CSV, Format.XLSX]) == Format.CSV:
        write(marked(template_csv(rule_set), bom), output)
    else:
        write(template_xlsx(rule_set), output)


def example(output: Output = None, bom: Bom = False, force: Force = False) -> None:
    """Write a synthetic insurer, as CSV, that runs under every rule set."""
    plan_outputs(output)
    refuse_overwrite(output, force)
    write(marked(company_csv(jobs.example()), bom), output)
