"""Reading and writing files, with faults put in the user's terms.

Every file of a user's is read by `read_bytes`, which notes it, so that no output can replace it.
"""

import codecs
import errno
import os
import re
import secrets
import shutil
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from regengine.errors import InputError, refusal
from regengine.messages import Message, mention
from regengine.words import printable_lines

STANDARD_INPUT_NAME, STANDARD_OUTPUT_NAME = "standard input", "standard output"

# The property of an xlsx file whose formulas are stored with the engine's results, its zeros too.
RESULTS_ARE_STORED = "regengine: results are stored"

# The mark of UTF-32 LE starts with that of UTF-16 LE, so it must come first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


_File = Path | int  # a path, or the descriptor of a standard stream


@dataclass(slots=True)
class FilesInUse:
    """What one command or job has read, and what it is going to write.

    Results keep it for what they save later. It plays no part when two of them are compared.
    """

    inputs: list[_File] = field(default_factory=list, compare=False)
    outputs: list[_File] = field(default_factory=list, compare=False)
    to_update: Path | None = field(default=None, compare=False)  # an input that may be replaced

    def refuse_inputs_among(self, outputs: Iterable[_File]) -> None:
        """Refuses an output that is one of the inputs, by whatever name either is reached."""
        for output in outputs:
            if output != self.to_update and any(is_same(output, each) for each in self.inputs):
                raise _in_use(output)


_IN_USE: ContextVar[FilesInUse | None] = ContextVar("files_in_use", default=None)


@contextmanager
def noting_files() -> Iterator[None]:
    """Notes the files of one command or job. A job within a command adds to those of that."""
    token = _IN_USE.set(files_in_use())
    try:
        yield
    finally:
        _IN_USE.reset(token)


def files_in_use() -> FilesInUse:
    """Returns the files of the command or job that is running. Outside one, there are none."""
    return _IN_USE.get() or FilesInUse()


def note_input(file: _File) -> None:
    """Keeps a file from being replaced, and refuses at once if that is planned."""
    in_use = files_in_use()
    in_use.inputs.append(file.absolute() if isinstance(file, Path) else file)
    in_use.refuse_inputs_among(in_use.outputs)


def note_output(file: _File) -> None:
    """Plans to write a file, and refuses before any work if that cannot or must not be done."""
    in_use = files_in_use()
    if any(is_same(file, each) for each in in_use.outputs):
        raise _in_use(file)
    if isinstance(file, Path):
        require_inside(file)
        _require_writable(file)
        # The shipped rule sets are read once in a process, so not by each command that uses them.
        if any(is_same(file, each) for each in shipped_folder("rulesets").rglob("*.yaml")):
            message = "this file is part of regengine"
            raise refusal(message, str(file), "write to another name", code="would_overwrite")
    in_use.outputs.append(file)


def is_same(one: _File, other: _File) -> bool:
    """Returns whether both are one ordinary file, or would be. A device or a pipe never is."""
    identity = _identity(one)
    return identity is not None and identity == _identity(other)


def _identity(file: _File) -> object:
    with suppress(OSError, ValueError):
        status = os.stat(file)  # noqa: PTH116 (it may be a descriptor)
        if not stat.S_ISREG(status.st_mode):
            return None
        if status.st_ino:  # some network drives give their files no numbers
            return status.st_dev, status.st_ino
    if isinstance(file, Path):
        with suppress(OSError, ValueError):
            return os.path.normcase(os.path.realpath(file))
    return None


def _in_use(output: _File) -> InputError:
    name = str(output) if isinstance(output, Path) else STANDARD_OUTPUT_NAME
    message = "this command already uses that file"
    return refusal(message, name, "write to another name", code="would_overwrite")


_FOLDER: ContextVar[Path | None] = ContextVar("only_folder", default=None)


@contextmanager
def confined_to(folder: Path) -> Iterator[None]:
    """Refuses to read or write a user's file outside the folder, however it is reached."""
    token = _FOLDER.set(Path(os.path.realpath(folder)))
    try:
        yield
    finally:
        _FOLDER.reset(token)


def require_inside(path: Path) -> None:
    """Refuses a path that leaves the folder of `confined_to`, whether or not its file exists."""
    folder = _FOLDER.get()
    if folder is None:
        return
    # The name is tested first, since on Windows following it may already call another machine.
    for resolved in (os.path.abspath, os.path.realpath):
        if "\0" in str(path) or not Path(resolved(path)).is_relative_to(folder):
            message = "it lies outside the folder of the workbench"
            raise refusal(message, str(path), "copy it into that folder", code="outside_folder")


def descriptor_of(stream: IO[str] | None) -> int | None:
    """Returns the number by which the system knows a stream, if it does."""
    try:
        return stream.fileno() if stream else None
    except (OSError, ValueError, AttributeError):
        return None


def shipped_folder(name: str) -> Path:
    """Returns the folder "rulesets" or "schemas".

    It is inside the package when that is installed, and beside it in a checkout.
    """
    package = Path(__file__).parent
    return package / name if (package / name).is_dir() else package.parent / name


def is_file(path: Path) -> bool:
    """Returns whether the path is an ordinary file. An impossible name gives False."""
    try:
        return path.is_file()
    except (OSError, ValueError):
        return False


def read_bytes(path: Path, most: int) -> bytes:
    """Returns the content of a file, and refuses one that has more than `most` bytes."""
    require_inside(path)
    try:
        note_input(path)
        with path.open("rb") as file:
            content = file.read(most + 1)
    except FileNotFoundError:
        hint = "check the name and the folder"
        raise refusal("there is no such file", str(path), hint, code="unreadable_file") from None
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        raise refusal(
            f"cannot be read: {reason}",
            str(path),
            "give the name of a file that you may read",
            code="unreadable_file",
        ) from None
    check_size(content, most, str(path))
    return content


def read_standard_input(most: int) -> bytes:
    """Returns what is piped in, and refuses more than `most` bytes."""
    hint = "pipe a table in, or name a file"
    if sys.stdin is None or sys.stdin.isatty():
        raise refusal("nothing is piped in", STANDARD_INPUT_NAME, hint, code="unreadable_file")
    descriptor = descriptor_of(sys.stdin)
    if descriptor is not None:
        note_input(descriptor)
    try:
        content = sys.stdin.buffer.read(most + 1)
    except OSError as error:
        message = f"cannot be read: {error.strerror}"
        raise refusal(message, STANDARD_INPUT_NAME, hint, code="unreadable_file") from None
    check_size(content, most, STANDARD_INPUT_NAME)
    return content


def check_size(content: bytes, most: int, name: str) -> None:
    """Refuses the content of the named file if it has more than `most` bytes."""
    if len(content) > most:
        raise refusal(
            f"the file is larger than the limit of {most / 2**20:g} MiB",
            name,
            "check that it is the right file, or split it",
            code="limit_exceeded",
        )


def read_text(path: Path, most: int) -> str:
    """Returns the text of a file of at most `most` bytes, in whichever encoding it was saved."""
    text, _ = decode(read_bytes(path, most), str(path))
    return text


def decode(content: bytes, name: str, encoding: str | None = None) -> tuple[str, str]:
    """Returns the text of the named file, and the encoding that it was read in.

    An encoding that the content itself shows overrides `encoding`. With neither, UTF-8 is tried,
    and then Windows-1252.
    """
    known = _encoding_shown_by(content) or encoding
    used = known or "utf-8"
    text = _as_text(content, used)
    if text is None and not known:
        _refuse_damaged_utf8(content, name)
        used = "cp1252"
        text = _as_text(content, used)
    if text is None:
        hint = Message(
            "save it as UTF-8 text; for a table in another code page, give ", mention("encoding")
        )
        message = "this is not text in a known encoding, and no workbook"
        raise refusal(message, name, hint, code="unknown_encoding")
    return text, used


def _encoding_shown_by(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # In UTF-16, every second byte of a Latin text is zero.
    start = content[:400]
    even_zeros = start[0::2].count(0)
    odd_zeros = start[1::2].count(0)
    if odd_zeros > len(start) / 3 > even_zeros:
        return "utf-16-le"
    if even_zeros > len(start) / 3 > odd_zeros:
        return "utf-16-be"
    return None


def _as_text(content: bytes, encoding: str) -> str | None:
    """None if the encoding does not fit, or gives control characters that no text has."""
    try:
        text = content.decode(encoding)
    except UnicodeError:
        return None
    if re.search("[\x00-\x08]", text[:4000]):
        return None
    return text.lstrip("\ufeff")


def _refuse_damaged_utf8(content: bytes, name: str) -> None:
    """Windows-1252 would garble every good accent in a file that is mostly UTF-8."""
    text = content.decode("utf-8", errors="replace")
    bad_characters = text.count("\ufffd")
    if bad_characters and len(re.findall("[\xc0-\u017f]", text)) >= bad_characters:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        message = f"the file is UTF-8, but line {line} is not"
        raise refusal(message, name, "retype that line's accents", code="unknown_encoding")


def write_atomically(path: Path, content: str | bytes, in_use: FilesInUse | None = None) -> None:
    """Writes the whole file, or leaves the old one as it was. Text is written as UTF-8.

    It refuses a read-only file, and an input of `in_use` or else of the running command.
    """
    require_inside(path)
    (in_use or files_in_use()).refuse_inputs_among([path])
    _require_writable(path)
    try:
        if path.exists() and not path.is_file():
            _write_to_device(path, content)  # a pipe or a device cannot be replaced
        else:
            _replace(path.resolve(), _encoded(content))
    except OSError as error:
        raise _unwritable(path, error.strerror) from None


def _encoded(content: str | bytes) -> bytes:
    """A file's name that is in no encoding may be part of a text."""
    return content.encode("utf-8", "replace") if isinstance(content, str) else content


def _unwritable(path: Path, reason: object, hint: str = "") -> InputError:
    hint = hint or "check that the folder exists, has room, and that no program holds the file open"
    return refusal(f"cannot be written: {reason}", str(path), hint, code="unwritable_file")


def _require_writable(path: Path) -> None:
    try:
        mode = path.stat().st_mode
    except FileNotFoundError as error:
        if path.resolve().parent.is_dir():
            return
        raise _unwritable(path, error.strerror) from None
    except (OSError, ValueError) as error:
        raise _unwritable(path, getattr(error, "strerror", error)) from None
    if stat.S_ISDIR(mode):
        raise _unwritable(path, os.strerror(errno.EISDIR), "give the name of a file")
    # The system would let such a file be replaced, and an administrator even write to it.
    if stat.S_ISREG(mode) and not (mode & 0o222 and os.access(path, os.W_OK)):
        hint = "write to another name, or remove the file's protection"
        raise _unwritable(path, "the file is read-only", hint)


def _write_to_device(path: Path, content: str | bytes) -> None:
    with path.open("wb") as device:
        if device.isatty():
            if isinstance(content, bytes):
                raise _unwritable(path, "a terminal cannot show a workbook", "name a file")
            content = printable_lines(content)
        device.write(_encoded(content))


def _replace(path: Path, data: bytes) -> None:
    temporary = path.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, temporary)
        temporary.replace(path)
    finally:
        with suppress(OSError):
            temporary.unlink()
