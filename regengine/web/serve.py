"""Starts the workbench. Its framework is imported only then."""

import os
import socket
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

from regengine.api.keywords import own_argument
from regengine.errors import refusal
from regengine.formula.context import in_own_context
from regengine.messages import Message, mention
from regengine.options.declaration import Form, Limits, Option

LOOPBACK = "127.0.0.1"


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
    if find_spec("nicegui") is None:
        message = "the workbench needs the extra 'web', which is not installed"
        hint = 'in the folder of the source of regengine, run: pip install ".[web]"'
        raise refusal(message, hint=hint, code="missing_extra")
    if not os.path.isdir(folder):  # noqa: PTH112 (this one accepts any name)
        hint = "name the folder that holds your tables, or make it first"
        raise refusal("there is no such folder", os.fspath(folder), hint, code="unreadable_file")
    with _listening(own_argument(serve, "port", port)) as listener:
        from regengine.web.server import run_server

        run_server(Path(folder).resolve(), listener, opens_browser=not no_browser)


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno else error
        hint = Message("choose another, or leave out ", mention("port"))
        message = f"cannot listen on port {port}: {reason}"
        raise refusal(message, mention("port"), hint, code="no_port") from None
