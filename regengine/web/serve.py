"""Starts the workbench. Its framework is imported only then."""

import os
from contextvars import Context
from pathlib import Path
from typing import Annotated

from regengine.api.keywords import own_argument
from regengine.errors import refusal
from regengine.formula.context import in_own_context
from regengine.options.declaration import Form, Limits, Option


@in_own_context
def serve(
    folder: str | os.PathLike[str] = ".",
    *,
    port: Annotated[
        int,
        Option(
            Form.WHOLE_NUMBER,
            "N",
            "The port to listen on. Default: any that is free.",
            limits=Limits("0", "65535", 8765),
        ),
    ] = 0,
    no_browser: Annotated[
        bool, Option(Form.SWITCH, "", "Only print the address, and do not open a browser.")
    ] = False,
) -> None:
    """Opens the workbench on a folder, prints its address, and serves it until Ctrl-C.

    It needs the extra `web`, and can be called once in a process. Raises InputError if it cannot
    start.
    """
    from importlib.util import find_spec

    if find_spec("nicegui") is None:
        message = "the workbench needs the extra 'web', which is not installed"
        hint = 'in the folder of the source of regengine, run: pip install ".[web]"'
        raise refusal(message, hint=hint, code="missing_extra")
    if not os.path.isdir(folder):  # noqa: PTH112 (this one accepts any name)
        hint = "name the folder that holds your tables, or make it first"
        raise refusal("there is no such folder", os.fspath(folder), hint, code="unreadable_file")
    chosen_port: int = own_argument(serve, "port", port)
    from regengine.web.server import run_server

    # A command notes its files so as never to write one that it read. The editor must do just that.
    Context().run(run_server, Path(folder).resolve(), chosen_port, not no_browser)
