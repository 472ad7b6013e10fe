"""The zip archive of an xlsx or ods file, and the XML in it."""

import io
import zipfile
from collections.abc import Callable
from typing import IO
from xml.parsers import expat

Attributes = dict[str, str]


class Archive:
    """A zip file in memory. The case of its members' names does not matter."""

    def __init__(self, content: bytes) -> None:
        self._content = content
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        self._members = {
            member.filename.replace("\\", "/").lower(): member for member in self._zip.infolist()
        }

    def __reduce__(self) -> tuple[type["Archive"], tuple[bytes]]:
        return Archive, (self._content,)

    def has(self, member: str) -> bool:
        """Returns whether there is a member of this name."""
        return member.lower() in self._members

    def open(self, member: str) -> IO[bytes]:
        """Returns a member, to be unpacked as it is read."""
        return self._zip.open(self._members[member.lower()])

    def unpacked_size(self) -> int:
        """Returns the size of all members, in bytes."""
        return sum(member.file_size for member in self._zip.infolist())

    def parse(self, member: str, parser: expat.XMLParserType) -> None:
        """Streams a member through a parser."""
        with self.open(member) as file:
            parser.ParseFile(file)

    def visit(self, member: str, start: Callable[[str, Attributes], None]) -> None:
        """Calls `start` with each element of a member, if it is there. Tags lose their prefix."""
        if self.has(member):
            self.parse(member, xml_parser(lambda tag, each: start(local_name(tag), each)))


def xml_parser(
    start: Callable[[str, Attributes], None] | None,
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> expat.XMLParserType:
    """Returns a parser that calls the given handlers."""

    def refuse_document_type(*_: object) -> None:
        raise ValueError("no workbook declares a document type")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = text
    parser.StartDoctypeDeclHandler = refuse_document_type  # its entities could expand without limit
    return parser


def local_name(tag: str) -> str:
    """Returns a tag without its prefix."""
    return tag.rpartition(":")[2]
