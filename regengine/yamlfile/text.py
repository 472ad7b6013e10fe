"""YAML as text that knows its place. Nothing is typed here: `NO` and `4.10` stay as written."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import yaml

from regengine.errors import InputError, Problem, TextPlace, refusal
from regengine.vocabulary import FAST_LOADER
from regengine.words import quoted

MOST_BYTES = 2**18
MOST_NODES = 20_000
MOST_NESTING = 20


@dataclass(frozen=True)
class SourceText:
    """The whole text of a file, under its name. An option's text has its mention as the name."""

    name: str
    text: str

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def place(self, start: int, end: int) -> TextPlace:
        """Returns the line and column of the stretch between two offsets into the text."""
        line = bisect_right(self._line_starts, start)
        line_start = self._line_starts[line - 1]
        line_end = self.text.find("\n", line_start)
        if line_end < 0:
            line_end = len(self.text)
        return TextPlace(
            source=self.name,
            line=line,
            column=start - line_start + 1,
            width=end - start,
            text=self.text[line_start:line_end],
        )


class Text(str):
    """A scalar, with the stretch of its file that it came from."""

    document: SourceText
    start: int
    end: int

    @classmethod
    def at(cls, value: str, document: SourceText, start: int, end: int) -> "Text":
        """Returns the value as a text that stands between two offsets of a document."""
        text = cls(value)
        text.document = document
        text.start = start
        text.end = end
        return text

    @classmethod
    def alone(cls, value: str, source: str) -> "Text":
        """Returns a text from outside any file, such as an option, under the name `source`."""
        return cls.at(value, SourceText(source, value), 0, len(value))

    def reworded(self, value: str) -> "Text":
        """Returns another text at the same place."""
        return Text.at(value, self.document, self.start, self.end)

    @property
    def place(self) -> TextPlace:
        """Where the whole scalar stands."""
        return self.place_of(0, len(self))

    def place_of(self, start: int, end: int) -> TextPlace:
        """Returns where a part of the scalar stands, given as offsets into the scalar.

        Quotes and folded lines shift the offsets, so each character is looked for in the file.
        """
        source = self.document.text
        position = self.start
        if source.startswith((">", "|"), position):  # a block begins on the next line
            line_end = source.find("\n", position, self.end)
            if line_end >= 0:
                position = line_end + 1
        found = []
        for offset, character in enumerate(self[:end]):
            if character.isspace():
                continue
            index = source.find(character, position, self.end)
            if index >= 0:
                position = index + 1
                if offset >= start:
                    found.append(index)
        if not found:
            return self.document.place(self.start, self.end)
        return self.document.place(found[0], found[-1] + 1)


class Map(dict[str, "Tree"]):
    """A YAML mapping, with the place where it begins. Its keys are Texts."""

    place: TextPlace

    def key(self, name: str) -> Text:
        """Returns the key of this name as it is stored, with its place."""
        return next(key for key in self if key == name and isinstance(key, Text))


class Seq(list["Tree"]):
    """A YAML list, with the place where it begins."""

    place: TextPlace


Tree = Text | Map | Seq


def parse_yaml(name: str, text: str, problems: list[Problem], is_shipped: bool = False) -> Map:
    """Returns the keys and values of the file with this name and text.

    Faults that leave the rest readable are added to `problems`, and the others are raised. A user's
    file gets the slower parser, whose messages are better and the same on every machine.
    """
    document = SourceText(name, text.replace("\r\n", "\n").replace("\r", "\n"))
    if len(text) > MOST_BYTES:
        message = f"the text is longer than the limit of {MOST_BYTES:,} characters"
        hint = "split it with 'extends'"
        raise refusal(message, document.place(0, 1), hint, code="limit_exceeded")
    loader = FAST_LOADER if is_shipped else yaml.BaseLoader
    try:
        return _TreeBuilder(document, problems, loader).root()
    except yaml.YAMLError as error:
        raise _syntax_error(error, document) from None
    except (ValueError, OverflowError):  # how PyYAML meets an escape that is no character
        offset = max(0, document.text.find("\\U"))
        hint = "remove the backslash, or put the text in single quotes"
        raise _not_yaml("not valid YAML: a bad escape", document, offset, hint) from None


def _not_yaml(message: str, document: SourceText, offset: int, hint: str) -> InputError:
    return refusal(message, document.place(offset, offset + 1), hint, code="bad_yaml")


def _syntax_error(error: yaml.YAMLError, document: SourceText) -> InputError:
    """Rewords an error of PyYAML, which tells its kinds of fault apart only by their text."""
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        offset = getattr(error, "position", 0)
        return _not_yaml("the file holds a control character", document, offset, "remove it")
    offset = error.problem_mark.index
    if document.text.startswith("\t", offset):
        return _not_yaml("a tab", document, offset, "YAML needs spaces instead")
    reason = str(error.problem)
    hint = "check the indentation and the brackets; put text with ': ' or '#' in quotes"
    if error.context_mark and re.search("end of stream|expected '[:,]'", reason):
        offset = error.context_mark.index  # where the bracket or the quote was opened
    if "mapping values are not allowed" in reason:
        reason = "a colon where no key can stand"
        hint = "indent a key like its neighbours; put text with ': ' in quotes"
    return _not_yaml(f"not valid YAML: {reason}", document, offset, hint)


class _TreeBuilder:
    """Builds the tree from the parser's events, within the limits on its size and depth."""

    def __init__(self, document: SourceText, problems: list[Problem], loader: Any) -> None:
        self.document = document
        self.problems = problems
        self.events: Iterator[yaml.Event] = yaml.parse(document.text, loader)
        self.anchors: dict[str, Tree] = {}
        self.nodes = 0

    def root(self) -> Map:
        first = self.next_document()
        root = self.tree(first, depth=0) if first else None
        if not isinstance(root, Map):
            place = root.place if root else self.document.place(0, 1)
            hint = "a file starts with keys, such as 'format: 1'"
            raise refusal("the file holds no keys", place, hint, code="wrong_shape")
        if second := self.next_document():
            hint = "remove the '---' above"
            raise refusal("a second YAML document", self.place(second), hint, code="bad_yaml")
        return root

    def next_document(self) -> yaml.Event | None:
        return next((event for event in self.events if isinstance(event, yaml.NodeEvent)), None)

    def place(self, event: yaml.Event) -> TextPlace:
        return self.document.place(*_span(event))

    def count_node(self, event: yaml.Event, depth: int) -> None:
        self.nodes += 1
        if self.nodes > MOST_NODES:
            message = f"the file expands to more than the limit of {MOST_NODES:,} entries"
            hint = "use fewer aliases, or split the file"
            raise refusal(message, self.place(event), hint, code="limit_exceeded")
        if depth > MOST_NESTING:
            message = f"entries are nested deeper than the limit of {MOST_NESTING}"
            hint = "check the brackets and the indentation"
            raise refusal(message, self.place(event), hint, code="limit_exceeded")

    def tree(self, event: yaml.Event, depth: int) -> Tree:
        """Returns the scalar, the list or the mapping that begins with this event."""
        assert isinstance(event, yaml.NodeEvent)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                message = f"unknown alias '*{event.anchor}'"
                hint = "a text that starts with * goes in quotes"
                raise refusal(message, self.place(event), hint, code="bad_yaml")
            return self.copy(self.anchors[event.anchor], event, depth)
        self.count_node(event, depth)
        if getattr(event, "tag", None):
            message = "YAML tags are not allowed"
            raise refusal(message, self.place(event), "remove the !tag", code="bad_yaml")
        tree: Tree
        if isinstance(event, yaml.ScalarEvent):
            tree = Text.at(event.value, self.document, *_span(event))
        elif isinstance(event, yaml.SequenceStartEvent):
            tree = Seq(self.tree(item, depth + 1) for item in self.members())
            tree.place = self.place(event)
        else:
            tree = self.mapping(event, depth + 1)
        if event.anchor:
            self.anchors[event.anchor] = tree
        return tree

    def members(self) -> Iterator[yaml.Event]:
        """Yields the first event of each item or key, until the list or the mapping ends."""
        for event in self.events:
            if isinstance(event, yaml.CollectionEndEvent):
                return
            yield event

    def mapping(self, start: yaml.Event, depth: int) -> Map:
        entries = Map()
        entries.place = self.place(start)
        for event in self.members():
            key = self.tree(event, depth)
            value = self.tree(next(self.events), depth)
            if not isinstance(key, Text):
                hint = "check the brackets"
                raise refusal("a key must be a word", key.place, hint, code="wrong_shape")
            if value == "" and self.follows_decimal_comma(key):
                message = "a comma splits this number"
                hint = "write a decimal point, and no comma: 3.5, or 250000"
                self.problems.append(Problem(message, key.place, hint, code="not_a_number"))
            elif key in entries:
                message = f"duplicate key {quoted(key)}"
                hint = f"the first is on line {entries.key(key).place.line}: keep one"
                self.problems.append(Problem(message, key.place, hint, code="given_twice"))
            else:
                entries[key] = value
        return entries

    def follows_decimal_comma(self, key: Text) -> bool:
        """YAML reads `{value: 3,5}` as the value 3, and then a key 5."""
        return key[:1].isdigit() and self.document.text[key.start - 1 : key.start] == ","

    def copy(self, tree: Tree, alias: yaml.Event, depth: int) -> Tree:
        """Each alias gets a copy, because amending and validating change the tree in place."""
        self.count_node(alias, depth)
        if isinstance(tree, Text):
            return tree
        copied: Map | Seq
        if isinstance(tree, Map):
            copied = Map({key: self.copy(value, alias, depth + 1) for key, value in tree.items()})
        else:
            copied = Seq(self.copy(item, alias, depth + 1) for item in tree)
        copied.place = tree.place
        return copied


def _span(event: yaml.Event) -> tuple[int, int]:
    assert event.start_mark
    assert event.end_mark
    return event.start_mark.index, event.end_mark.index
