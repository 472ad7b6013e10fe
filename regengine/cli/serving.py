"""The command that opens the workbench."""

from typing import Annotated

from regengine.cli.flags import Keywords, argument, with_flags_of
from regengine.web.serve import serve as serve_job


@with_flags_of(serve_job)
def serve(
    folder: Annotated[
        str, argument("FOLDER", "The folder of your tables and rule files. Default: this one.")
    ] = ".",
    *,
    keywords: Keywords,
) -> None:
    """Open the workbench: read a workbook, close a year, edit a law, compare and audit."""
    serve_job(folder, **keywords)
