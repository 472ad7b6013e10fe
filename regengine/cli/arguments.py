"""The arguments, and the flags about output, that several commands share."""

from pathlib import Path
from typing import Annotated

from regengine.cli.flags import argument, flag
from regengine.cli.output import Format

Rules = Annotated[str, argument("RULES", "A shipped rule set's id, or a rule file's path.")]
Data = Annotated[
    list[str],
    argument("DATA", "The experience table: CSV, xlsx, xls or ods files, or - for standard input."),
]
FormatFlag = Annotated[
    Format | None,
    flag(
        "--format",
        "FORM",
        "table, csv, json, html or xlsx. Default: as the name after -o ends, or else table.",
    ),
]
Output = Annotated[Path | None, flag("--output", "FILE", "Write the result to this file.", "-o")]
AllNotices = Annotated[bool, flag("--all-notices", "", "List every case of each notice.")]
Force = Annotated[bool, flag("--force", "", "Replace the file if it exists.")]
Bom = Annotated[
    bool, flag("--bom", "", "Start CSV with a byte order mark, so that Excel shows its accents.")
]
