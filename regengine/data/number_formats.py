"""What a workbook's number format says of a stored number: a date, a percentage or a scale."""

import math
import re
from collections.abc import Callable
from datetime import datetime, timedelta

from regengine.data.grid import (
    Exact,
    InBillions,
    InMillions,
    InPercent,
    InThousands,
    OfBillions,
    OfMillions,
    OfThousands,
    Unreadable,
    cell_of,
)
from regengine.vocabulary import scale_named

SHORTENED_BY: dict[float, type[Exact]] = {
    shortened.shown_in: shortened for shortened in (InThousands, InMillions, InBillions)
}
_LABELLED_BY: dict[int | None, type[Exact]] = {
    10**3: OfThousands,
    10**6: OfMillions,
    10**9: OfBillions,
}
# A file gives these formats by their number alone. One code stands for all the dates and times.
BUILT_IN = {9: "0%", 10: "0.00%", 46: "[h]:mm:ss"} | dict.fromkeys([*range(14, 23), 45, 47], "d")

# Text in quotes, an escaped character, one that only pads or fills, and a colour or a currency.
_LITERAL = re.compile(r'"[^"]*"?|[\\_*].|\[(?![<>=]|(?:h+|m+|s+)\])[^\[\]]*\]', re.IGNORECASE)
_CONDITION = re.compile(r"\[[<>=][^\[\]]*\]")
_DIGIT = re.compile(r"[0#?]")
_SCALING_COMMAS = re.compile(r"[0#?]\.?(,+)(?![0#?,])")
_PART_OF_A_SECOND = re.compile(r"(?<=[s\]])\.0+")
_PART_OF_A_DATE = re.compile(r"[dmyhs]")
_ELAPSED = re.compile(r"\[[hms]")

_MARCH_1900 = 60  # spreadsheets count a 29 February 1900, which never was


def number_class(code: str) -> type[Exact]:
    """Returns the class of the cells that a format such as `0.0%` or `#,##0,` shows."""
    section = _main_section(code)
    if "%" in section:
        return InPercent
    commas = "".join(_SCALING_COMMAS.findall(section))
    if commas or _CONDITION.search(code):
        return SHORTENED_BY.get(1000 ** len(commas), Exact)
    words = [each for each in _LITERAL.findall(code.partition(";")[0]) if each[0] in '"\\[']
    return labelled_class(re.sub(r'["\\]|\[\$?|-\w*\]', "", "".join(words)))


def labelled_class(text: str) -> type[Exact]:
    """Returns the class of the cells whose format writes this text beside their number."""
    return _LABELLED_BY.get(scale_named(f"{text} EUR"), Exact)  # here, a lone k or m is a scale


def time_reader(code: str, from_1904: bool) -> Callable[[float], str] | None:
    """Returns what makes a cell of a number in this format, if it shows a date or a duration."""
    section = _PART_OF_A_SECOND.sub("", _sections(code)[0])
    if _DIGIT.search(section) or not _PART_OF_A_DATE.search(section):
        return None
    if _ELAPSED.search(section):
        return _duration
    return _date_from_1904 if from_1904 else _date_from_1900


def number_cell(number: float, shown_as: type[Exact]) -> str:
    """Returns a stored number as a cell of the given class."""
    if not number.is_integer() and math.isfinite(number):  # as `cell_of` does, but faster
        return shown_as(f"{number:.15g}")
    cell = cell_of(number)
    return cell if shown_as is Exact or isinstance(cell, Unreadable) else shown_as(cell)


def _sections(code: str) -> list[str]:
    return _LITERAL.sub(" ", code).lower().split(";")


def _main_section(code: str) -> str:
    """The part of a format for positive numbers, or for those that meet none of its conditions."""
    sections = _sections(code)
    if any(_CONDITION.search(section) for section in sections):
        sections = [_CONDITION.sub("", section) for section in reversed(sections)]
    for section in sections:
        if _DIGIT.search(section) or "general" in section:
            return section
    return ""


def _duration(days: float) -> str:
    try:
        return str(timedelta(days))
    except (OverflowError, ValueError):
        return Unreadable("the cell is formatted as a duration, and is too large for one")


def _date_from_1900(days: float) -> str:
    return _date(datetime(1899, 12, 31 if days < _MARCH_1900 else 30), days)


def _date_from_1904(days: float) -> str:
    return _date(datetime(1904, 1, 1), days)


def _date(start: datetime, days: float) -> str:
    if 0 <= days < 1:
        return _duration(days)  # a time of day
    try:
        return cell_of(start + timedelta(days))
    except (OverflowError, ValueError):
        return cell_of(days)
