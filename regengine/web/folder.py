"""The folder of the workbench: what it holds, and the only way in which the page touches it."""

import os
import re
import threading
from collections.abc import Iterable, Iterator
from contextlib import suppress
from enum import Enum, auto
from itertools import count, islice
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from regengine.data.grid import MOST_BYTES
from regengine.errors import InputError, refusal
from regengine.files import (
    check_size,
    confined_to,
    is_file,
    note_output,
    noting_files,
    read_bytes,
    require_inside,
    write_atomically,
)
from regengine.words import listed, printable
from regengine.yamlfile.text import MOST_BYTES as MOST_YAML_BYTES

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
YAML_SUFFIXES = (".yaml", ".yml")
SUFFIXES = (*TABLE_SUFFIXES, *YAML_SUFFIXES, ".json")

_MOST_ENTRIES = 2_000  # looked at in one listing
_LONGEST_NAME = 240  # bytes
_HIDDEN = (".", "~$")  # the second is Excel's mark of an open workbook
_NOT_IN_A_NAME = re.compile(r'[<>:"\\|?*]|^(con|prn|aux|nul|com\d|lpt\d)\.', re.IGNORECASE)
_KEY_OF_A_RULE_FILE = re.compile(rb"^\W{0,4}(id|extends|steps|accounts)\W? *:", re.MULTILINE)


class Content(Enum):
    TABLE = auto()
    PROFILE = auto()
    RULES = auto()
    STATE = auto()
    OTHER = auto()


class Entry(NamedTuple):
    """A file as it was last seen. Its stamp changes when it is saved."""

    content: Content
    stamp: tuple[int, int]


class Folder:
    """A file's name is its path from the folder, with forward slashes."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._entries: dict[str, Entry] = {}
        self._looking = threading.Lock()  # a slow look must not undo a later one

    def look(self) -> bool:
        """Lists the folder and those directly in it again. Returns whether anything changed."""
        entries = {}
        with self._looking, confined_to(self.path):
            for name in islice(self._candidates(), _MOST_ENTRIES):
                if not name.lower().endswith(SUFFIXES) or printable(name) != name:
                    continue
                with suppress(InputError, OSError):  # it leads outside, or has just gone
                    require_inside(self.path / name)
                    if is_file(self.path / name):
                        entries[name] = self._entry(name)
            has_changed, self._entries = entries != self._entries, entries
        return has_changed

    def _candidates(self) -> Iterator[str]:
        folders = []
        for entry in _visible_in(self.path):
            if entry.is_dir(follow_symlinks=False):
                folders.append(entry.name)
            yield entry.name
        for folder in folders:
            for entry in _visible_in(self.path / folder):
                yield f"{folder}/{entry.name}"

    def _entry(self, name: str) -> Entry:
        status = (self.path / name).stat()
        stamp = (status.st_mtime_ns, status.st_size)
        known = self._entries.get(name)
        return known if known and known.stamp == stamp else Entry(self._content(name), stamp)

    def _content(self, name: str) -> Content:
        if name.lower().endswith(TABLE_SUFFIXES):
            return Content.TABLE
        with (self.path / name).open("rb") as file:
            start = file.read(MOST_YAML_BYTES).replace(b"\0", b"")  # so UTF-16 reads alike
        if name.lower().endswith(YAML_SUFFIXES):
            return Content.RULES if _KEY_OF_A_RULE_FILE.search(start) else Content.PROFILE
        return Content.STATE if b'"closing state"' in start[:1000] else Content.OTHER

    def names(self, *contents: Content) -> list[str]:
        """Returns the files with these contents, each group in alphabetical order."""
        in_order = sorted(self._entries, key=str.casefold)
        return [
            name for each in contents for name in in_order if self._entries[name].content == each
        ]

    def stamps(self, names: Iterable[str], edited: str = "") -> list[Entry | None]:
        """Returns what changes with one of these files, or with any that they may extend.

        The text of an `edited` file comes from the editor, so saving it changes nothing.
        """
        bases = [name for name in self.names(Content.RULES) if name != edited]
        return [self._entries.get(name) for name in (*names, *bases)]

    def read(self, name: str) -> bytes | None:
        """Returns a file's content, or None if there is no such file."""
        path = self.path / name
        with confined_to(self.path):
            require_inside(path)
            return read_bytes(path, most_bytes(name)) if is_file(path) else None

    def save(self, name: str, content: bytes, replaces: bytes | None = None) -> None:
        """Writes a file whole or not at all. If it exists, it must still hold what it `replaces`.

        Raises InputError also for a file that is read-only, part of regengine, or too large.
        """
        self.check_name(name)
        check_size(content, most_bytes(name), name)
        present = self.read(name)
        if present not in (None, replaces, content):
            if replaces is None:
                hint = "choose another name"
                raise refusal("the file exists", name, hint, code="would_overwrite")
            message = "another program has changed this file since it was opened here"
            hint = "save your text under another name, or discard it to see the file"
            raise refusal(message, name, hint, code="changed_on_disk")
        if present != content:
            with confined_to(self.path), noting_files():
                note_output(self.path / name)
                write_atomically(self.path / name, content)
        self.look()

    def check_name(self, name: str, suffixes: tuple[str, ...] = SUFFIXES) -> None:
        """Refuses a name under which a file could not be found again, on any system."""
        with confined_to(self.path):
            require_inside(self.path / name)
        parts = name.split("/")
        is_odd = any(_NOT_IN_A_NAME.search(each) or each.startswith(_HIDDEN) for each in parts)
        if is_odd or not all(parts) or len(parts) > 2 or printable(name) != name:
            hint = 'use a plain name, without a point at its start and without < > : " \\ | ? *'
            raise refusal("a file cannot have this name", name, hint, code="bad_name")
        if len(parts[-1].encode()) > _LONGEST_NAME:
            raise refusal("this name is too long", name, "shorten it", code="bad_name")
        if not name.lower().endswith(suffixes):
            hint = f"its name must end in {listed(suffixes, 20)}"
            raise refusal("this kind of file is not taken here", name, hint, code="bad_name")

    def free_name(self, name: str) -> str:
        """Returns the name itself if no file has it, and otherwise with a number."""
        path = PurePosixPath(name)
        numbered = (str(path.with_stem(f"{path.stem}-{number}")) for number in count(2))
        while os.path.lexists(self.path / name):
            name = next(numbered)
        return name


def most_bytes(name: str) -> int:
    """Returns the largest size at which the engine reads a file of this name."""
    return MOST_YAML_BYTES if name.lower().endswith(YAML_SUFFIXES) else MOST_BYTES


def _visible_in(folder: Path) -> Iterator[os.DirEntry[str]]:
    with suppress(OSError), os.scandir(folder) as entries:
        yield from (each for each in entries if not each.name.startswith(_HIDDEN))
