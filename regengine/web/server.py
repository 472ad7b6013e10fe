"""Runs the page on a web server, behind its guard."""

import os
import secrets
import socket
import sys
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

import uvicorn
from fastapi import FastAPI
from nicegui import app, ui
from starlette.formparsers import MultiPartParser

from regengine.errors import InputError, refusal
from regengine.messages import Message, mention
from regengine.web.bench import Bench
from regengine.web.guard import MOST_REQUEST_BYTES, Guard
from regengine.web.page import open_page
from regengine.words import printable_lines

_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><rect width="16" height="16"'
    ' rx="3" fill="#1f5fa0"/><path d="M2 11l4-6 4 5 4-4" stroke="#fff" stroke-width="2"'
    ' fill="none"/></svg>'
)


def run_server(folder: Path, port: int, opens_browser: bool) -> None:
    """Serves the workbench on loopback, until it is stopped. Port 0 is any that is free."""
    listener = _listening(port)
    host, port = listener.getsockname()
    token = secrets.token_urlsafe(24)
    address = f"http://{host}:{port}/{token}/"
    bench = Bench(folder)

    @ui.page("/")
    async def page() -> None:
        await open_page(bench)

    def announce() -> None:
        bench.start()
        print(address, flush=True)
        _say(f"The workbench is open on {folder}. Keep its address to yourself. Ctrl-C stops it.")
        if opens_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    def stop() -> None:
        bench.workers.stop()
        for draft in bench.drafts.values():
            if draft.is_edited:
                try:
                    _say(
                        f"The unsaved text of {draft.name} is kept as {draft.rescue(bench.folder)}."
                    )
                except InputError as error:
                    _say(f"The unsaved text of {draft.name} could not be kept. {error}")

    app.on_startup(announce)
    app.on_shutdown(stop)
    # An upload stays in memory, so that no copy of it is left outside the folder.
    MultiPartParser.spool_max_size = MOST_REQUEST_BYTES
    outer = FastAPI(openapi_url=None)
    ui.run_with(
        outer,
        mount_path=f"/{token}",
        title="regengine",
        favicon=_ICON,
        language="en-US",
        tailwind=False,
        reconnect_timeout=30,
        binding_refresh_interval=None,
        gzip_middleware_factory=None,
        show_welcome_message=False,
    )
    config = uvicorn.Config(
        Guard(outer, token, port),
        log_level="error",
        access_log=False,
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=2,
    )
    with listener, suppress(KeyboardInterrupt):
        uvicorn.Server(config).run([listener])


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", port))
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno else error
        hint = Message("choose another, or leave out ", mention("port"))
        message = f"cannot listen on port {port}: {reason}"
        raise refusal(message, mention("port"), hint, code="no_port") from None


def _say(sentence: str) -> None:
    print(printable_lines(sentence), file=sys.stderr, flush=True)
