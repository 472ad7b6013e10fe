"""Small pieces of English shared by messages and reports."""

import re
from collections.abc import Iterable

_DIRECTIONS = "\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069"
_CONTROL = re.compile(f"[\x00-\x1f\x7f-\x9f\u2028\u2029{_DIRECTIONS}\ud800-\udfff]")


def listed(items: Iterable[str], most: int = 8) -> str:
    """Returns the items with commas between them. Those after the first `most` are only counted."""
    names = list(items)
    text = ", ".join(names[:most])
    if len(names) > most:
        text += f" and {len(names) - most:,} more"
    return text


def counted(count: int, noun: str, plural: str = "") -> str:
    """Returns a number with its noun, as in '3 rows'. An irregular plural must be given."""
    if count == 1:
        return f"1 {noun}"
    return f"{count:,} {plural or noun + 's'}"


def year_spans(years: Iterable[int]) -> str:
    """Returns the years in order, with consecutive ones as a span: '1990-1993, 1997'."""
    spans: list[list[int]] = []
    for year in sorted(set(years)):
        if spans and spans[-1][1] == year - 1:
            spans[-1][1] = year
        else:
            spans.append([year, year])
    return listed(str(first) if first == last else f"{first}-{last}" for first, last in spans)


def one_line(text: str) -> str:
    """Returns the text with a single space in place of each line break or run of spaces."""
    return " ".join(text.split())


def quoted(text: str) -> str:
    """Returns a user's text in quotes, cut to 60 characters."""
    return f"'{text[:57]}...'" if len(text) > 60 else f"'{text}'"


def printable(text: str) -> str:
    """Returns the text in a form that cannot move a terminal's cursor or change its colours."""
    return _CONTROL.sub("\ufffd", text)


def printable_lines(text: str) -> str:
    """Returns the text as `printable` does, but with its line breaks."""
    return "\n".join(map(printable, text.split("\n")))
