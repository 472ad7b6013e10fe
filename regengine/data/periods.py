"""What a header or a cell says of a period: its year, its length, and any mark on it."""

import calendar
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from regengine.data.decimal_mark import number_or_none
from regengine.data.grid import Exact
from regengine.data.notation import date_part, in_ascii, year_in
from regengine.formula.numbers import FIRST_YEAR, LAST_YEAR
from regengine.vocabulary import SCALES, currency_named, folded, scale_named, words_for, words_of

DECEMBER = 12
ANOTHER_MONTH = 0  # a fiscal year such as 2019/20 does not say in which one it ends

_LONGEST_TEXT = 80
_YEAR = "(?P<year>[12][0-9]{3})"
_HAS_A_YEAR = re.compile(r"(?<![0-9.,])(?:19|20)[0-9]{2}(?![0-9]{2}|[.,][0-9]{3})")
_FOOTNOTE = re.compile(
    r"\s*(?:[*†‡#¹²³⁴⁵⁶⁷⁸⁹⁰⁽⁾]+\)?|[(\[](?:[0-9]|[a-z]|\*+)[)\]]|(?<= )[0-9a-z]\))$"
)
_GLUED_FOOTNOTE = re.compile(r"(?<=[12][0-9]{3})[0-9]\)$")
_FISCAL = re.compile(r"(?P<first>(?:[12][0-9])?[0-9]{2}) ?[-/] ?(?P<last>(?:[12][0-9])?[0-9]{2})")
_MONTHS = (
    re.compile(rf"{_YEAR} ?[-/.m ] ?(?P<month>[0-9]{{1,2}}|[^\W\d_]{{3,}})"),
    re.compile(rf"(?P<month>[0-9]{{1,2}}|[^\W\d_]{{3,}})[-/., ]+{_YEAR}"),
)
_PART = re.compile(
    r"(?P<before>[0-9]{1,2})?(?:\.|st|nd|rd|th|er|e|º)? ?(?P<word>[^\W\d_]+) ?(?P<after>[1-4])?"
)
_YEAR_FIRST = re.compile(rf"{_YEAR},? (?P<rest>.*(?:[^\W\d_]|[0-9]\.).*)")
_TWO_DATES = re.compile(r" ?- ?|/| (?=[^\W\d_])")
_LIKE_A_MONTH = re.compile(r"[01][0-9]\.[12][0-9]{3}")
_PART_IN_A_NOTE = re.compile(
    r"\b(?:[QH][1-4]|[369]M|HJ)\b|\b(?:31\.0?3|30\.0?[69])\."
    r"|\b[Jj]an\w*\.? ?(?:-|\u2013|bis|to|à) ?(?![Dd])"
)
_TOKENS = re.compile(r"[0-9]+|[^\W\d_]+")


class Period(NamedTuple):
    """A year, or a part of one, that ends with the month `end`.

    `months` is its length. That is None for a bare date, which may end a year or a part of one.
    `is_a_day` says that the date is not even the last of its month.
    """

    year: int
    end: int = DECEMBER
    months: int | None = 12
    is_a_day: bool = False
    mark: str = ""  # such as 'restated'
    is_actual: bool = True  # as against a plan, or a mark that is not known
    as_month: "Period | None" = None  # 2011-12 may also be December 2011
    has_dates: bool = False

    @property
    def is_a_part(self) -> bool:
        """Whether it is known not to be twelve months."""
        return self.is_a_day or self.months not in (None, 12)


def has_a_year(text: str) -> bool:
    """Returns whether a year stands anywhere in a text."""
    return bool(_HAS_A_YEAR.search(text[:_LONGEST_TEXT]))


@lru_cache(maxsize=4096, typed=True)  # a table repeats the same few periods in every line
def period_in(text: str) -> Period | None:
    """Returns the period that a cell names, or None if it names none."""
    if not text or len(text) > _LONGEST_TEXT:
        return None
    if period := _plain_period(text):
        return period
    if isinstance(text, Exact) or not any(character.isdigit() for character in text):
        return None
    if number_or_none(text) and not _LIKE_A_MONTH.fullmatch(text):
        return None
    bare = _GLUED_FOOTNOTE.sub("", " ".join(in_ascii(text).split()))
    while (shorter := _FOOTNOTE.sub("", bare)) != bare:
        bare = shorter
    rest, marks = _without_marks(bare)
    period = _period_named(_with_year_last(rest), rest != bare) or _period_named(rest, rest != bare)
    if period is None:
        return None
    is_actual = all(each in words_for("actual") for each in marks)
    return period._replace(mark=" ".join(marks), is_actual=is_actual)


def _period_named(text: str, is_called_a_year: bool) -> Period | None:
    return _plain_period(text) or _fiscal_year(text, is_called_a_year) or _span(text) or _part(text)


def _with_year_last(text: str) -> str:
    """Turns '2024 Jan-Sep' or '2024 Stand 30.09.2024' into the form that a date or a span has."""
    match = _YEAR_FIRST.fullmatch(text)
    if not match:
        return text
    rest = " ".join(each for each in match["rest"].split() if folded(each) not in words_for("date"))
    return rest if rest.endswith(match["year"]) else f"{rest} {match['year']}"


def is_a_mark(text: str) -> bool:
    """Returns whether a text is only a word such as 'Plan' or 'restated'."""
    return len(folded(text)) > 1 and folded(text) in words_for("actual", "plan")


@lru_cache(maxsize=4096)
def qualifies_a_year(text: str) -> bool:
    """Returns whether a text above or below a year says more of it, as 'Plan' or '6 months' do."""
    if is_a_mark(text):
        return True
    is_a_name = not has_a_year(text) and number_or_none(text) is None
    period = period_in(f"2001 {text}") if is_a_name else None  # any year would do
    if period is None:
        return False
    names_twelve_months = "12" in text
    return period.is_a_part or period.has_dates or names_twelve_months


def footnote_mark(label: str) -> str:
    """Returns the sign or number that refers from a label to a footnote, or nothing."""
    found = _GLUED_FOOTNOTE.search(label) or _FOOTNOTE.search(label)
    return bare_mark(found[0]) if found else ""


def bare_mark(mark: str) -> str:
    """Returns a footnote's mark without its brackets, and with a raised digit as a plain one."""
    return re.sub(r"[\s()\[\]]", "", unicodedata.normalize("NFKC", mark))


def may_deny_a_whole_year(note: str) -> bool:
    """Returns whether a footnote speaks of a plan, or of a part of a year."""
    doubts = words_for("plan", "interim", "half", "quarter", "month")
    if any(len(word) > 2 and word in doubts for word in words_of(note)):
        return not re.search(r"\b12 ", note)
    return bool(_PART_IN_A_NOTE.search(note))


def part_of_year(text: str, year: int, months: int) -> Period | None:
    """Returns the period in a column of months or quarters, in which a number is `months` long."""
    if text.isascii() and text.isdigit():
        end = int(text) * months
        return Period(year, end, months) if 1 <= end <= DECEMBER else None
    return period_in(text) or period_in(f"{text} {year}")


def _without_marks(text: str) -> tuple[str, list[str]]:
    """The text without its marks, its unit and its words for 'year', and the marks."""
    marks = []
    text = _without_unit(text)

    def take(match: re.Match[str]) -> str:
        word = folded(match[0])
        is_a_letter_mark = len(word) == 1 and text[: match.start()].rstrip()[-4:].isdigit()
        if word in words_for("actual", "plan") and (len(word) > 1 or is_a_letter_mark):
            marks.append(word)
        elif word not in words_for("year", "period") or (len(word) == 1 and match.start()):
            return match[0]
        return " "

    rest = re.sub(r"[^\W\d_]+\.?", take, text)
    return " ".join(re.sub(r"[()\[\]]", " ", rest).split()).strip(",;:-_ "), marks


def _without_unit(text: str) -> str:
    """As in '2020 (TEUR)' or '2020 in € m'. The unit follows the last year in the text."""
    years = list(_HAS_A_YEAR.finditer(text))
    if not years:
        return text
    year = years[-1]
    period, unit = re.split(r"(?=[ (\[,]|$)", text[year.end() :], maxsplit=1)
    if not (scale_named(unit) or currency_named(unit)):
        return text
    of_unit = words_for("filler", "currency", *SCALES)
    others = [
        word
        for word in words_of(unit)
        if word not in of_unit and word != "t" and not (scale_named(word) or word.isdigit())
    ]
    return " ".join([text[: year.end()] + period, *others])


def _plain_period(text: str) -> Period | None:
    """A bare year, or a date."""
    tokens = _TOKENS.findall(text)
    year = year_in(text)
    if year and len(tokens) < 3:
        return Period(year)
    if len(tokens) < 3 or (len(tokens) > 3 and ":" not in text) or re.search("[()*]", text):
        return None
    date = _date_of(tokens[:3], None)
    if date is None or not re.fullmatch(r"[\w\-./, :]+", text):
        return Period(year) if year else None
    year, month, day = date
    is_a_day = day != calendar.monthrange(year, month)[1]
    return Period(year, month, None, is_a_day, has_dates=True)


def _date_of(tokens: list[str], year: int | None) -> tuple[int, int, int] | None:
    """The year, month and day. Of two numbers that could each be the month, the day is first."""
    numbers = [date_part(token) for token in tokens]
    is_year_first = len(tokens) == 3 and len(tokens[0]) == 4 and tokens[0].isdigit()
    if is_year_first:
        year, month, day = numbers
        if not tokens[2].isdigit():  # as in 2020 Jan-Dec
            return None
    elif len(tokens) in (2, 3) and (tokens[0].isdigit() or tokens[1].isdigit()):
        day, month = numbers[:2]
        year = numbers[2] if len(tokens) == 3 else year
        if month > DECEMBER or tokens[0].isalpha():
            day, month = month, day
    else:
        return None
    if year is None or not (FIRST_YEAR <= year <= LAST_YEAR and 1 <= month <= DECEMBER):
        return None
    return (year, month, day) if 1 <= day <= calendar.monthrange(year, month)[1] else None


def _fiscal_year(text: str, is_called_a_year: bool) -> Period | None:
    """Such as 2019/20. Without its century, it must come with a word for a year."""
    match = _FISCAL.fullmatch(text)
    if not match or (len(match["first"]) == 2 and not is_called_a_year):
        return None
    first = int(match["first"])
    if first < 100:
        first += 1900 if first >= 70 else 2000
    if not FIRST_YEAR <= first < LAST_YEAR or int(match["last"]) not in (
        first + 1,
        (first + 1) % 100,
    ):
        return None
    return Period(first + 1, ANOTHER_MONTH, as_month=_month(text))


def _month(text: str) -> Period | None:
    for pattern in _MONTHS:
        if match := pattern.fullmatch(text.lower()):
            month, year = date_part(match["month"]), int(match["year"])
            if 1 <= month <= DECEMBER and FIRST_YEAR <= year <= LAST_YEAR:
                return Period(year, month, 1)
    return None


def _part(text: str) -> Period | None:
    """A month, a quarter, a half year, or the first months of a year, as in 9M 2021."""
    if month := _month(text):
        return month
    years = list(_HAS_A_YEAR.finditer(text))
    if len(years) != 1:
        return None
    rest = f"{text[: years[0].start()]} {text[years[0].end() :]}".strip("-/_,. ")
    match = _PART.fullmatch(rest)
    if not match or bool(match["before"]) == bool(match["after"]):
        return None
    word, number = folded(match["word"]), int(match["before"] or match["after"])
    year = int(years[0][0])
    for meaning, months in (("quarter", 3), ("half", 6)):
        if word in words_for(meaning) and 1 <= number * months <= DECEMBER:
            return Period(year, number * months, months)
    if word in words_for("month") and match["before"] and 1 <= number <= DECEMBER:
        return Period(year, number, number)
    return None


def _span(text: str) -> Period | None:
    """From one date or month to another, as in 1.1.-31.12.2021 or Jul 2020 to Jun 2021."""
    text = re.sub(r"(?<=[0-9])(?:st|er)\b", "", text)
    for gap in _TWO_DATES.finditer(text):
        first, last = (
            [token for token in _TOKENS.findall(side) if folded(token) not in words_for("until")]
            for side in (text[: gap.start()], text[gap.end() :])
        )
        if period := _between_dates(first, last) or _between_months(first, last):
            return period
    return None


def _between_dates(first: list[str], last: list[str]) -> Period | None:
    end = _date_of(last, None)
    if end is None or end[2] != calendar.monthrange(*end[:2])[1]:
        return None
    start = _date_of(first, end[0])
    if start and start[2] != 1 and start[1] == 1:  # the month is written first
        start = (start[0], start[2], 1)
    if start is None or start[2] != 1:
        return None
    return _of_months(start[0] if len(first) == 3 else None, start[1], end[0], end[1])


def _between_months(first: list[str], last: list[str]) -> Period | None:
    if len(last) != 2 or len(first) not in (1, 2):
        return None
    end_month, end_year = map(date_part, last)
    start_year = date_part(first[1]) if first[1:] else None
    if not all(FIRST_YEAR <= year <= LAST_YEAR for year in (end_year, start_year or end_year)):
        return None
    if not (first[0].isalpha() or start_year):  # 1-12 2021 would be a date too
        return None
    return _of_months(start_year, date_part(first[0]), end_year, end_month)


def _of_months(start_year: int | None, start: int, end_year: int, end: int) -> Period | None:
    if not (1 <= start <= DECEMBER and 1 <= end <= DECEMBER):
        return None
    if start_year is None:
        start_year = end_year if start <= end else end_year - 1
    months = 12 * (end_year - start_year) + end - start + 1
    return Period(end_year, end, months, has_dates=True) if months > 0 else None


def year_within(text: str) -> str | None:
    """Returns the one period in a longer text, such as a title or 'Claims 2021'."""
    found = list(re.finditer(r"(?<![0-9])(?:19|20)[0-9]{2}(?:/[0-9]{2,4})?(?![0-9])", text))
    if len(found) != 1 or not period_in(found[0][0]):
        return None
    words = words_of(text)
    marks = [word for word in words if len(word) > 1 and word in words_for("actual", "plan")]
    names_a_part = any(word in words_for("quarter", "half", "month") for word in words)
    if names_a_part or re.search(r"(?i)\b[qht][1-4]\b|[0-9][./-][0-9]{4}", text):
        return None
    return " ".join([found[0][0], *marks])
