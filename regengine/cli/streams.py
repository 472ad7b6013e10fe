"""Standard output and standard error, made to outlast a full disk or a closed pipe."""

import errno
import io
import os
from contextlib import suppress
from typing import Any, TextIO


class Stream:
    """Stands in for a stream. It keeps the reason why a write failed, and drops all later ones.

    So a command goes on to save its files, whoever was writing: the command, or the help.
    """

    def __init__(self, stream: TextIO | None) -> None:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
        self._is_closed = stream is None
        self._stream = io.StringIO() if stream is None else stream
        self.failure = ""

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        """Writes the text at once."""
        if self._is_closed and text:
            self.failure = os.strerror(errno.EBADF)
        if not self.failure:
            try:
                # Without a buffer, a write that is cut short fails only at the next one.
                self._stream.write(text[:-1])
                self._stream.write(text[-1:])
                self._stream.flush()
            except OSError as error:
                self.failure = error.strerror or str(error)
                self._drop_the_rest()
        return len(text)

    def flush(self) -> None:
        """Does nothing, since no text is kept waiting."""

    def _drop_the_rest(self) -> None:
        """Python would try again as it ends, and then print a complaint of its own."""
        with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), self._stream.fileno())
