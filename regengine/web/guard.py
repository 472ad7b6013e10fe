"""Lets in only the browser that was given the address. Every request and socket passes here.

The token is the first part of each path, and not a cookie: a browser would send a cookie to the
other ports of this machine too.
"""

import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from regengine.data.grid import MOST_BYTES

MOST_REQUEST_BYTES = MOST_BYTES + 2**16  # the largest table, and the form around it

_NOT_ALLOWED = "Open the whole address that 'regengine serve' printed."
# The framework compiles its templates in the browser, which needs the two unsafe sources.
_POLICY = (
    "default-src 'self' data: blob:; script-src 'self' 'unsafe-inline' 'unsafe-eval';"
    " style-src 'self' 'unsafe-inline'; connect-src 'self' ws://{host}; form-action 'none';"
    " base-uri 'none'; frame-ancestors 'none'"
)


class Guard:
    """Stands before the application, and refuses a wrong token, Host, Origin or size."""

    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self.app = app
        self._token = token.encode()
        self._hosts = {f"{name}:{port}" for name in ("127.0.0.1", "localhost")}
        if port == 80:  # a browser leaves this one out
            self._hosts |= {"127.0.0.1", "localhost"}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self.app(scope, receive, send)
            return
        headers = Headers(scope=scope)
        refused = self._refusal(scope, headers)
        if refused is None:
            await self.app(scope, receive, _with_policy(send, headers["host"]))
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close", "code": 1008})
        else:
            await refused(scope, receive, send)

    def _refusal(self, scope: Scope, headers: Headers) -> PlainTextResponse | None:
        hosts, origins = headers.getlist("host"), headers.getlist("origin")
        is_own_host = len(hosts) == 1 and hosts[0] in self._hosts
        first_part = scope["path"].removeprefix("/").partition("/")[0]
        has_token = secrets.compare_digest(first_part.encode(errors="replace"), self._token)
        if not (is_own_host and has_token and origins in ([], [f"http://{hosts[0]}"])):
            return PlainTextResponse(_NOT_ALLOWED, 403)
        if "transfer-encoding" in headers:
            return PlainTextResponse("A request must state its length.", 411)
        if int(headers.get("content-length", 0)) > MOST_REQUEST_BYTES:
            limit = f"{MOST_BYTES / 2**20:g} MiB"
            return PlainTextResponse(f"The file is larger than the limit of {limit}.", 413)
        return None


def _with_policy(send: Send, host: str) -> Send:
    """Tells the browser to load nothing from elsewhere, and to give the address to no one."""

    async def send_with_policy(message: Message) -> None:
        if message["type"] == "http.response.start":
            message.setdefault("headers", [])
            headers = MutableHeaders(scope=message)
            headers["Content-Security-Policy"] = _POLICY.format(host=host)
            headers["Referrer-Policy"] = "same-origin"
            headers["X-Content-Type-Options"] = "nosniff"
        await send(message)

    return send_with_policy
