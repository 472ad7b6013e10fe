"""`inspect` and `template`."""

from pathlib import Path
from typing import Annotated

from regengine.api import books as api
from regengine.api.choices import Choices, with_profile
from regengine.cli import options as o
from regengine.cli.options import Format
from regengine.cli.output import Renderers, deliver, emit, protect, spare, tell
from regengine.report.machine import json_text
from regengine.report.notices import notice_lines


@o.with_choices("opening_scale")
def inspect(
    data: o.Data,
    *,
    rules: o.RuleList = None,
    choices: Choices,
    save_profile: Annotated[
        Path | None, o.option("--save-profile", "FILE", "Keep these options as a profile.")
    ] = None,
    force: o.Force = False,
    form: o.FormatOption = None,
    output: o.Output = None,
    all_notices: o.AllNotices = False,
) -> None:
    """Show how a table is read, its gaps, and which rule sets it can run."""
    from regengine.report.inspection import inspection_lines
    from regengine.rulefile.profile import profile_text

    names = o.rule_names(rules)
    protect([output, save_profile], [*data, *(names or ())])
    spare(save_profile, force)
    result = api.inspect(data, rules=names, **choices)
    renderers: Renderers = {
        Format.TABLE: lambda: inspection_lines(result, all_notices),
        Format.JSON: lambda: json_text(result),
    }
    deliver(renderers, form, output)
    tell(notice_lines(result.notices))
    if save_profile:
        emit(profile_text(with_profile(choices)), save_profile)


def template(
    rules: o.Rules, form: o.FormatOption = None, output: o.Output = None, force: o.Force = False
) -> None:
    """Write an empty table, as CSV or xlsx, with the columns that a rule set reads."""
    from regengine.report.template import template_csv, template_xlsx

    spare(output, force)
    loaded = api.rules(rules)
    renderers: Renderers = {
        Format.CSV: lambda: template_csv(loaded),
        Format.XLSX: lambda: template_xlsx(loaded),
    }
    deliver(renderers, form or (None if output else Format.CSV), output)
