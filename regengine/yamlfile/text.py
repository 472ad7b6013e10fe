"""YAML as text that knows its place. Nothing is typed here: `NO` and `4.10` stay as written."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import yaml

from regengine.errors import Problem, TextPlace, refusal
from regengine.vocabulary import FAST_LOADER
from regengine.words import quoted

MOST_BYTES = 2**18
MOST_NODES = 20_000
MOST_NESTING = 20


@dataclass(frozen=True)
class SourceText:
    name: str
    text: str

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def place(self, start: int, end: int) -> TextPlace:
        line = bisect_right(self._line_starts, start)
        first = self._line_starts[line - 1]
        last = self.text.find("\n", first)
        text = self.text[first : last if last >= 0 else None]
        return TextPlace(self.name, line, start - first + 1, end - start, text)


class Text(str):
    """A scalar, with the stretch of its file that it came from."""

    document: SourceText
    start: int
    end: int

    @classmethod
    def at(cls, value: str, document: SourceText, start: int, end: int) -> "Text":
        text = cls(value)
        text.document, text.start, text.end = document, start, end
        return text

    @classmethod
    def alone(cls, value: str, source: str) -> "Text":
        """A text from outside any file, such as an option."""
        return cls.at(value, SourceText(source, value), 0, len(value))

    @property
    def place(self) -> TextPlace:
        return self.place_of(0, len(self))

    def place_of(self, start: int, end: int) -> TextPlace:
        """Where a part of the scalar stands, through any quoting and folding of lines."""
        raw, at = self.document.text, self.start
        if raw[at : at + 1] in (">", "|"):
            at = raw.find("\n", at, self.end) + 1 or at
        found = []
        for offset, character in enumerate(self[:end]):
            if not character.isspace() and (index := raw.find(character, at, self.end)) >= 0:
                at = index + 1
                if offset >= start:
                    found.append(index)
        first, last = (found[0], found[-1] + 1) if found else (self.start, self.end)
        return self.document.place(first, last)


class Map(dict[str, "Tree"]):
    place: TextPlace

    def key(self, name: str) -> Text:
        return next(key for key in self if key == name and isinstance(key, Text))


class Seq(list["Tree"]):
    place: TextPlace


Tree = Text | Map | Seq


def parse_yaml(name: str, text: str, problems: list[Problem], is_shipped: bool = False) -> Map:
    """Faults that leave the rest readable go to `problems`; the others are raised.

    A user's file gets the slower parser, whose messages are better and the same on every machine.
    """
    document = SourceText(name, text.replace("\r\n", "\n").replace("\r", "\n"))
    if len(text) > MOST_BYTES:
        message = f"the text is longer than the limit of {MOST_BYTES:,} characters"
        raise refusal(message, document.place(0, 1), "split it with 'extends'")
    try:
        return _Composer(document, problems, FAST_LOADER if is_shipped else yaml.BaseLoader).root()
    except yaml.YAMLError as error:
        problem = _syntax_problem(error, document)
        raise refusal(problem.message, problem.place, problem.hint) from None
    except (ValueError, OverflowError):
        hint = "remove the backslash, or put the text in single quotes"
        start = max(0, document.text.find("\\U"))
        raise refusal(
            "not valid YAML: a bad escape", document.place(start, start + 1), hint
        ) from None


def _syntax_problem(error: yaml.YAMLError, document: SourceText) -> Problem:
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        at = getattr(error, "position", 0)
        return Problem("a control character", document.place(at, at + 1), "remove it")
    at, what = error.problem_mark.index, str(error.problem)
    if document.text[at : at + 1] == "\t":
        return Problem("a tab", document.place(at, at + 1), "YAML needs spaces instead")
    hint = "check the indentation and the brackets; put text with ': ' or '#' in quotes"
    if error.context_mark and re.search("end of stream|expected '[:,]'", what):
        at = error.context_mark.index
    if "mapping values are not allowed" in what:
        what = "a colon where no key can stand"
        hint = "indent a key like its neighbours; put text with ': ' in quotes"
    return Problem(f"not valid YAML: {what}", document.place(at, at + 1), hint)


class _Composer:
    def __init__(self, document: SourceText, problems: list[Problem], loader: Any) -> None:
        self.document = document
        self.problems = problems
        self.events: Iterator[yaml.Event] = yaml.parse(document.text, loader)
        self.anchors: dict[str, Tree] = {}
        self.nodes = 0

    def root(self) -> Map:
        roots = (e for e in self.events if isinstance(e, yaml.NodeEvent))
        first = next(roots, None)
        root = self.node(first, 0) if first else None
        if not isinstance(root, Map):
            hint = "a file starts with keys, such as 'format: 1'"
            raise refusal(
                "the file holds no keys", root.place if root else self.document.place(0, 1), hint
            )
        if second := next(roots, None):
            raise refusal("a second YAML document", self.place(second), "remove the '---' above")
        return root

    def place(self, event: yaml.Event) -> TextPlace:
        return self.document.place(*_span(event))

    def count(self, event: yaml.Event, depth: int) -> None:
        self.nodes += 1
        if self.nodes > MOST_NODES:
            message = f"the file expands to more than the limit of {MOST_NODES:,} entries"
            raise refusal(message, self.place(event), "use fewer aliases, or split the file")
        if depth > MOST_NESTING:
            message = f"entries are nested deeper than the limit of {MOST_NESTING}"
            raise refusal(message, self.place(event), "check the brackets and the indentation")

    def node(self, event: yaml.Event, depth: int) -> Tree:
        assert isinstance(event, yaml.NodeEvent)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                hint = "a text that starts with * goes in quotes"
                raise refusal(f"unknown alias '*{event.anchor}'", self.place(event), hint)
            return self.copy(self.anchors[event.anchor], event, depth)
        self.count(event, depth)
        if getattr(event, "tag", None):
            raise refusal("YAML tags are not allowed", self.place(event), "remove the !tag")
        tree: Tree
        if isinstance(event, yaml.ScalarEvent):
            tree = Text.at(event.value, self.document, *_span(event))
        elif isinstance(event, yaml.SequenceStartEvent):
            tree = Seq(self.node(item, depth + 1) for item in self.until_end())
            tree.place = self.place(event)
        else:
            tree = self.mapping(event, depth + 1)
        if event.anchor:
            self.anchors[event.anchor] = tree
        return tree

    def until_end(self) -> Iterator[yaml.Event]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def mapping(self, start: yaml.Event, depth: int) -> Map:
        entries = Map()
        entries.place = self.place(start)
        for event in self.until_end():
            key, value = self.node(event, depth), self.node(next(self.events), depth)
            if not isinstance(key, Text):
                raise refusal("a key must be a word", key.place, "check the brackets")
            if (
                value == ""
                and self.document.text[key.start - 1 : key.start] == ","
                and key[:1].isdigit()
            ):
                hint = "write a decimal point, and no comma: 3.5, or 250000"
                self.problems.append(Problem("a comma splits this number", key.place, hint))
            elif key in entries:
                hint = f"the first is on line {entries.key(key).place.line}: keep one"
                self.problems.append(Problem(f"duplicate key {quoted(key)}", key.place, hint))
            else:
                entries[key] = value
        return entries

    def copy(self, tree: Tree, alias: yaml.Event, depth: int) -> Tree:
        self.count(alias, depth)
        if isinstance(tree, Text):
            return tree
        twin: Map | Seq
        if isinstance(tree, Map):
            twin = Map({key: self.copy(value, alias, depth + 1) for key, value in tree.items()})
        else:
            twin = Seq(self.copy(item, alias, depth + 1) for item in tree)
        twin.place = tree.place
        return twin


def _span(event: yaml.Event) -> tuple[int, int]:
    assert event.start_mark
    assert event.end_mark
    return event.start_mark.index, event.end_mark.index
