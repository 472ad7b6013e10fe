"""Reading and writing files, with faults put in the user's terms."""

import os
import secrets
import shutil
from pathlib import Path

from regengine.errors import refusal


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
    if len(content) > most:
        raise refusal(
            f"the file is larger than the limit of {most / 2**20:g} MiB",
            str(path),
            "check that it is the right file, or split it",
        )
    return content


def read_text(path: Path, most: int) -> str:
    content = read_bytes(path, most)
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise refusal(
            f"line {line} is not UTF-8 text", str(path), "save the file as UTF-8"
        ) from None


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
