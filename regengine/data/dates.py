"""The date in a header or a title of balances, such as 'Stand 31.12.2024'."""

import calendar
import re
from functools import lru_cache
from typing import NamedTuple

from regengine.data.notation import date_part
from regengine.formula.numbers import FIRST_YEAR, LAST_YEAR
from regengine.vocabulary import column_named, main_words, words_for

MOVEMENTS = ("additions", "releases")
BALANCES = ("opening", "closing")
AMOUNT = "amount"  # a header such as 'Betrag', which is a balance only under a date

_DAY = r"(?P<day>[0-9]{1,2})(?:st|er|th)?"
_MONTH_NAME = r"(?P<month>[^\W\d_]{3,})"
_YEAR = r"(?P<year>[12][0-9]{3})"
_DATES = [
    re.compile(rf"(?<![0-9]){pattern}(?![0-9])")
    for pattern in (
        rf"{_YEAR}[-./](?P<month>[0-9]{{1,2}})[-./]{_DAY}",
        rf"{_DAY}[-./] ?(?P<month>[0-9]{{1,2}})(?:[-./] ?{_YEAR}|[-./](?P<short>[0-9]{{2}}))?",
        rf"{_DAY}[-. ]*{_MONTH_NAME}(?:[-., ]+{_YEAR})?",
        rf"{_MONTH_NAME}[. ]+{_DAY}(?:[, ]+{_YEAR})?",
    )
]
_LONE_YEAR = re.compile(rf"(?<![0-9])(?<![0-9][-./]){_YEAR}(?![-./]?[0-9])")
_FIRST_SHORT_YEAR = 1970  # '98' is 1998, and '24' is 2024
_LONGEST_TEXT = 300


class Heading(NamedTuple):
    """What a header says: its column, and perhaps the financial year and that year's last month."""

    column: str
    year: int | None = None
    month: int | None = None


def dates_in(text: str) -> tuple[list[Heading], str]:
    """Returns the dates in a text that open or close a year, and the text without them.

    The first day of a month opens a financial year, and the last day closes one. The year is named
    after the calendar year in which it ends.
    """
    found = []

    def take(match: re.Match[str]) -> str:
        heading = _heading_of_date(match)
        if heading is None:
            return match[0]
        found.append(heading)
        return " "

    rest = " ".join(text[:_LONGEST_TEXT].split())
    for pattern in _DATES:
        rest = pattern.sub(take, rest)
    return found, rest


def lone_years_in(text: str) -> set[int]:
    """Returns the years in a text that are not part of a date or of a span such as 2024/25."""
    years = {int(year) for year in _LONE_YEAR.findall(text[:_LONGEST_TEXT])}
    return {year for year in years if FIRST_YEAR <= year <= LAST_YEAR}


@lru_cache(maxsize=4096)
def heading_of(header: str) -> Heading | None:
    """Returns what a header says of a balance or a movement, or None if it names neither."""
    dates, rest = dates_in(header)
    words = [word for word in main_words(rest).split() if word not in words_for("as_at")]
    other_words = [word for word in words if word not in words_for(AMOUNT)]
    column = column_named(rest) or column_named(" ".join(other_words))
    if not other_words and (words or dates):
        column = AMOUNT
    if column not in (*BALANCES, *MOVEMENTS, AMOUNT):
        return None
    years = lone_years_in(rest)
    year = years.pop() if len(years) == 1 else None
    if column in MOVEMENTS:
        return Heading(column, dates[-1].year if dates else year)
    if len(dates) == 1:
        return dates[0]
    if column == AMOUNT and year:
        return Heading("closing", year)
    return Heading(column, year)


def _heading_of_date(match: re.Match[str]) -> Heading | None:
    day, month = int(match["day"]), date_part(match["month"])
    if month > 12:  # the month is written first
        day, month = month, day
    year = int(match["year"]) if match["year"] else None
    if short := match.groupdict().get("short"):
        year = _FIRST_SHORT_YEAR + (int(short) - _FIRST_SHORT_YEAR) % 100
    if not 1 <= month <= 12 or (year and not FIRST_YEAR <= year <= LAST_YEAR):
        return None
    if day == 1 and month == 1:
        return Heading("opening", year, 12)
    if day == 1 and year:  # without a year, '1.2' may be the number of a note
        return Heading("opening", year + 1, month - 1)
    _, last_day = calendar.monthrange(year or FIRST_YEAR, month)
    return Heading("closing", year, month) if day == last_day else None
