"""A rule file in the editor, beside what the folder holds."""

from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Self

from regengine.errors import refusal
from regengine.files import decode
from regengine.web.folder import YAML_SUFFIXES, Folder

_LONGEST_STEM = 50


@dataclass(slots=True)
class Draft:
    """`on_disk` is the file as it was opened or last saved. A new file has none."""

    name: str
    text: str
    on_disk: bytes | None = None
    saved_text: str | None = None
    stamp: object = None  # of the file, when it was last looked at
    is_outdated: bool = False  # the file no longer holds `on_disk`
    compared_with: str | None = None  # by default, what it extends or else the saved file

    @classmethod
    def opened(cls, folder: Folder, name: str) -> Self:
        """Returns the draft of a file in the folder. The editor knows only one kind of line end."""
        content = folder.read(name)
        if content is None:
            raise refusal("there is no such file", name, "open another", code="unreadable_file")
        text, _ = decode(content, name)
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        return cls(name, text, content, text)

    @property
    def is_edited(self) -> bool:
        """Whether it has text that is not saved."""
        return self.text != self.saved_text

    def save(self, folder: Folder, name: str) -> None:
        """Saves it under its own name or a new one, with the line ends that its file had."""
        folder.check_name(name, YAML_SUFFIXES)
        line_end = "\r\n" if b"\r\n" in (self.on_disk or b"") else "\n"
        content = self.text.replace("\n", line_end).encode(errors="replace")
        folder.save(name, content, self.on_disk if name == self.name else None)
        self.name, self.on_disk, self.saved_text = name, content, self.text
        self.is_outdated = False

    def rescue(self, folder: Folder) -> str:
        """Saves the text beside its file, and returns the name that it has there."""
        path = PurePosixPath(self.name)
        name = folder.free_name(str(path.with_stem(f"{path.stem[:_LONGEST_STEM]}-unsaved")))
        folder.save(name, self.text.encode(errors="replace"))
        return name
