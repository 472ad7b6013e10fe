"""Faults in what a user gave us: where, what, and what to do."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from regengine.words import listed, printable

_WIDEST_QUOTE = 160


@dataclass(frozen=True, slots=True)
class TextPlace:
    """A stretch of one line of a text file. Lines and columns count from 1."""

    source: str
    line: int
    column: int
    width: int = 1
    text: str = ""

    def __str__(self) -> str:
        return f"{self.source}:{self.line}:{self.column}"


@dataclass(frozen=True, slots=True)
class RowPlace:
    """A row, or one cell, of a table. Rows count as a spreadsheet shows them."""

    source: str
    row: int
    column: str = ""
    letter: str = ""  # in a workbook

    def __str__(self) -> str:
        column = f", column '{self.column}'" if self.column else ""
        cell = f" ({self.letter}{self.row})" if self.letter else ""
        return f"{self.source}, row {self.row}{column}{cell}"


Place = TextPlace | RowPlace | str


@dataclass(frozen=True, slots=True)
class Problem:
    """One fault. Its text form quotes the source line where there is one."""

    message: str
    place: Place = ""
    hint: str = ""

    def __str__(self) -> str:
        lines = [f"{self.place}: {self.message}" if self.place else self.message]
        if isinstance(self.place, TextPlace) and self.place.text:
            lines += _quote(self.place, self.hint)
        elif self.hint:
            lines += [f"  {line}" for line in self.hint.split("\n")]
        return "\n".join(printable(line) for line in lines)


class InputError(Exception):
    """A rule file, table or option that cannot be used. `problems` holds each fault."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems: Sequence[Problem] = problems

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems)


def refusal(message: str, place: Place = "", hint: str = "") -> InputError:
    return InputError(Problem(message, place, hint))


def closest(word: str, known: Iterable[str], cutoff: float = 0.7) -> str | None:
    by_folded = {name.casefold(): name for name in known}
    matches = get_close_matches(word.casefold()[:80], by_folded, n=1, cutoff=cutoff)
    return by_folded[matches[0]] if matches else None


def suggest(word: str, known: Iterable[str], otherwise: str = "") -> str:
    """A hint for a name that is not among the known ones."""
    names = list(known)
    if match := closest(word, names):
        return f"did you mean '{match}'?"
    return otherwise or (f"choose from {listed(names, 12)}" if names else "there are none")


def _quote(place: TextPlace, hint: str) -> list[str]:
    skipped = max(0, place.column - _WIDEST_QUOTE + 40) if len(place.text) > _WIDEST_QUOTE else 0
    text = place.text[skipped : skipped + _WIDEST_QUOTE].replace("\t", " ")
    indent = place.column - 1 - skipped
    marker = "^" * max(1, min(place.width, len(text) - indent))
    return [f"{place.line:>5} | {text}", f"      | {' ' * indent}{marker} {hint}".rstrip()]
