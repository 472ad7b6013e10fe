"""Sentences that mention options, so that each front can spell the options in its own way.

The engine writes `Message("give ", mention("scale", 1000))`. Python shows that as `scale=1000`, and
the command line as its flag. An f-string would fix the Python spelling, so a sentence with a
mention in it is always put together with `Message`.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True, slots=True)
class Mention:
    """An option by its Python keyword, with the value to give it or the entry that is meant."""

    name: str
    value: object = None
    entry: str = ""


Spelling = Callable[[Mention], str]


def as_keyword(option: Mention) -> str:
    """Returns the option as it is written in a Python call."""
    if option.entry:
        return f"{option.name}[{option.entry!r}]"
    if option.value is None:
        return option.name
    return f"{option.name}={option.value!r}"


class Message(str):
    """A string that remembers which options it mentions. Its own text has Python's spelling."""

    parts: tuple[str | Mention, ...]

    def __new__(cls, *pieces: str | Mention) -> Self:
        parts: list[str | Mention] = []
        for piece in pieces:
            if isinstance(piece, Message):
                parts += piece.parts
            else:
                parts.append(piece)
        if len(parts) == 1:
            text = _joined(parts, as_keyword)
        else:  # within a sentence, a keyword such as `set` must not pass for an English word
            text = _joined(parts, lambda option: f"`{as_keyword(option)}`")
        message = super().__new__(cls, text)
        message.parts = tuple(parts)
        return message


def mention(name: str, value: object = None, *, entry: str = "") -> Message:
    """Returns a message that is only an option: a piece of a sentence, or the place of a fault.

    `value` is what to give the option, as in Python: 1000, "comma", True or {"claims": "Paid"}.
    `entry` points at one entry of an option that takes several, such as one parameter of `set`.
    """
    return Message(Mention(name, value, entry))


def joined(separator: str, pieces: Iterable[str]) -> Message:
    """Returns the pieces with the separator between them, like str.join but keeping mentions."""
    parts: list[str] = []
    for piece in pieces:
        parts += [separator, piece]
    return Message(*parts[1:])


def worded(text: str, spelling: Spelling | None) -> str:
    """Returns the text with its options in a front's spelling, or in Python's if there is none."""
    if spelling and isinstance(text, Message):
        return _joined(text.parts, spelling)
    return text


def first_option(*texts: object) -> str | None:
    """Returns the keyword of the first option that any of the texts mentions."""
    for text in texts:
        if isinstance(text, Message):
            for part in text.parts:
                if isinstance(part, Mention):
                    return part.name
    return None


def _joined(parts: Iterable[str | Mention], spelling: Spelling) -> str:
    return "".join(spelling(part) if isinstance(part, Mention) else part for part in parts)
