"""Errors and notices as data: a code, a place, a sentence, and the option that settles it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import Any, Self

from regengine.messages import Message, Spelling, first_option, worded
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


# A plain string is the name of a file, or the mention of an option.
Place = TextPlace | RowPlace | str


@dataclass(frozen=True, slots=True)
class Problem:
    """One fault in what a user gave: what is wrong, where it is, and what to do about it."""

    message: str
    place: Place = ""
    hint: str = ""
    code: str = field(kw_only=True)

    @property
    def option(self) -> str | None:
        """The keyword of the option that settles the fault, or None if no option does."""
        source = self.place.source if isinstance(self.place, TextPlace) else self.place
        return first_option(self.hint, source, self.message)

    def worded(self, spelling: Spelling | None) -> "Problem":
        """Returns the same problem, with each option in a front's spelling."""
        place = self.place
        if isinstance(place, TextPlace):
            place = replace(place, source=worded(place.source, spelling))
        elif isinstance(place, str):
            place = worded(place, spelling)
        message, hint = worded(self.message, spelling), worded(self.hint, spelling)
        return Problem(message, place, hint, code=self.code)

    def __str__(self) -> str:
        lines = [f"{self.place}: {self.message}" if self.place else self.message]
        if isinstance(self.place, TextPlace) and self.place.text:
            lines += _quoted_line(self.place, self.hint)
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


class Notice(Message):
    """Something that bears on a result without stopping it. It can be used as a plain string.

    `option` is the keyword of the option that settles it. By default that is the first one that
    the sentence mentions. `place` is empty where the notice is about no one spot.
    """

    code: str
    place: Place
    option: str | None

    def __new__(cls, *pieces: str, code: str, place: Place = "", option: str | None = None) -> Self:
        notice = super().__new__(cls, *pieces)
        notice.code = code
        notice.place = place
        notice.option = option or first_option(notice)
        return notice

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        """Lets a notice be copied and pickled, as a string can."""
        return (str(self),), {"code": self.code}


def refusal(message: str, place: Place = "", hint: str = "", *, code: str) -> InputError:
    """Returns the error to raise for a single problem. The code is one of `codes.ERRORS`."""
    return InputError(Problem(message, place, hint, code=code))


def closest(word: str, known: Iterable[str], cutoff: float = 0.7) -> str | None:
    """Returns the known name that is most like the word, or None if none is alike enough."""
    by_folded = {name.casefold(): name for name in known}
    matches = get_close_matches(word.casefold()[:80], by_folded, n=1, cutoff=cutoff)
    return by_folded[matches[0]] if matches else None


def suggest(word: str, known: Iterable[str], otherwise: str = "") -> str:
    """Returns a hint for an unknown name: a like one, or `otherwise`, or the list of names."""
    names = [name for name in known if name]
    if match := closest(word, names):
        return f"did you mean '{match}'?"
    if otherwise:
        return otherwise
    return f"choose from {listed(names, 12)}" if names else "there are none to choose from"


def _quoted_line(place: TextPlace, hint: str) -> list[str]:
    """The line of the file, and under it a marker with the hint. A long line is cut to fit."""
    skipped = 0
    if len(place.text) > _WIDEST_QUOTE:
        skipped = max(0, place.column - _WIDEST_QUOTE + 40)
    text = place.text[skipped : skipped + _WIDEST_QUOTE].replace("\t", " ")
    indent = place.column - 1 - skipped
    marker = "^" * max(1, min(place.width, len(text) - indent))
    return [f"{place.line:>5} | {text}", f"      | {' ' * indent}{marker} {hint}".rstrip()]
