"""Reading and writing files, with faults put in the user's terms."""

import codecs
import os
import re
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from regengine.errors import refusal

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def shipped_folder(name: str) -> Path:
    """`rulesets` or `schemas`: inside the package when installed, beside it in a checkout."""
    package = Path(__file__).parent
    return package / name if (package / name).is_dir() else package.parent / name


def is_file(path: Path) -> bool:
    """Whether it is an ordinary file. A name that no file can have is none."""
    try:
        return path.is_file()
    except (OSError, ValueError):
        return False


def read_bytes(path: Path, most: int) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(most + 1)
    except FileNotFoundError:
        raise refusal("there is no such file", str(path), "check the name and the folder") from None
    except (OSError, ValueError) as error:
        raise refusal(
            f"cannot be read: {getattr(error, 'strerror', error)}",
            str(path),
            "give the name of a file that you may read",
        ) from None
    return within_limit(content, most, str(path))


def within_limit(content: bytes, most: int, name: str) -> bytes:
    if len(content) > most:
        hint = "check that it is the right file, or split it"
        raise refusal(f"the file is larger than the limit of {most / 2**20:g} MiB", name, hint)
    return content


def read_text(path: Path, most: int) -> str:
    return decode(read_bytes(path, most), str(path))[0]


def decode(content: bytes, name: str, encoding: str | None = None) -> tuple[str, str]:
    """The text, and its encoding. A byte-order mark decides; then `encoding`; then a trial."""
    marked = next((each for mark, each in _MARKS if content.startswith(mark)), None)
    start = content[:400]
    for offset, each in ((1, "utf-16-le"), (0, "utf-16-be")):
        if not marked and start[offset::2].count(0) > len(start) / 3 > start[1 - offset :: 2].count(
            0
        ):
            marked = each
    for each in [marked] if marked else [encoding] if encoding else ["utf-8", "cp1252"]:
        if each == "cp1252" and not encoding:
            _refuse_damaged_utf8(content, name)
        with suppress(UnicodeError):
            text = content.decode(each)
            if not re.search("[\x00-\x08]", text[:4000]):
                return text.lstrip("\ufeff"), each
    hint = "save it as UTF-8 text; for a table in another code page, give --encoding"
    raise refusal("this is not text in a known encoding, and no workbook", name, hint)


def _refuse_damaged_utf8(content: bytes, name: str) -> None:
    text = content.decode("utf-8", errors="replace")
    if "\ufffd" in text and len(re.findall("[\xc0-\u017f]", text)) >= text.count("\ufffd"):
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise refusal(
            f"the file is UTF-8, but line {line} is not", name, "retype that line's accents"
        )


def write_atomically(path: Path, content: str | bytes) -> None:
    """Write the whole file or leave the old one as it was."""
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
