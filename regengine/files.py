"""Reading and writing files, with faults put in the user's terms."""

import codecs
import os
import re
import secrets
import shutil
from pathlib import Path

from regengine.errors import refusal
from regengine.messages import Message, mention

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
    try:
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


def write_atomically(path: Path, content: str | bytes) -> None:
    """Writes the whole file, or leaves the old one as it was. Text is written as UTF-8."""
    data = content.encode("utf-8") if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a pipe or a device cannot be replaced
        else:
            _replace(path.resolve(), data)
    except OSError as error:
        raise refusal(
            f"cannot be written: {error.strerror}",
            str(path),
            "check that the folder exists, has room, and that no program holds the file open",
            code="unwritable_file",
        ) from None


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
        temporary.unlink(missing_ok=True)
