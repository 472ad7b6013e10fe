"""Numbers and years as people write them."""

import calendar
import re
from decimal import Decimal
from functools import cache, lru_cache
from typing import NamedTuple

from regengine.data.grid import Exact, InPercent
from regengine.formula.numbers import EXACT, FIRST_YEAR, LAST_YEAR, BadValueError, parse_number
from regengine.vocabulary import folded, words_for, words_in
from regengine.words import quoted

# In characters. A longer cell is prose, and is not searched.
_LONGEST_NUMBER = 120
_LONGEST_YEAR = 40
_LONGEST_DASH = 8

_TO_ASCII = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f", " ")
    | dict.fromkeys("\u2019\u02bc\u00b4", "'")
)
_SPACE_BESIDE_SIGN = re.compile(r"(?<=\() | (?=\))| (?=-$)")
_NUMBER = re.compile(
    r"(?P<open>\()?"
    r"(?P<sign>[-+])? ?"
    r"(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9])?(?:[.,]-*)?)"  # '12,-' is a whole amount
    r"(?P<exponent>[eE][-+]?[0-9]{1,4})? ?"
    r"(?P<percent>%)?"
    r"(?P<minus_after>-)?"
    r"(?P<close>\))?"
    r"(?P<percent_after> ?%)?"
)
_YEAR = re.compile(r"(?P<word>[^\W\d]*)[ _-]?(?P<year>[12][.,' ]?[0-9]{3})(?:[.,]0+)?")
_DATE = re.compile(r"(\w+)[-./ ]+(\w+)[-./, ]+(\w+)(?:[ T][0-9]{1,2}:[0-9:.]+(?:Z| [AP]M)?)?")
_MONTHS = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
]


def _digits_pattern(decimal_mark: str, thousands_mark: str) -> re.Pattern[str]:
    """Thousands may also be set apart by spaces or apostrophes, but by one sign throughout."""
    grouped = rf"[1-9][0-9]{{0,2}}(?P<gap>[{thousands_mark} '])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*"
    return re.compile(rf"(?P<whole>[0-9]*|{grouped})(?:[{decimal_mark}](?P<fraction>[0-9]*)-*)?")


_DIGITS_BY_MARK = {"point": _digits_pattern(".", ","), "comma": _digits_pattern(",", ".")}


class WrittenNumber(NamedTuple):
    """A number in a cell. `values` has its value under each decimal mark that it can be read with.

    The marks are "point" and "comma". A percentage is not yet divided by 100.
    """

    values: dict[str, Decimal]
    is_percent: bool = False
    currency: str = ""

    @property
    def is_ambiguous(self) -> bool:
        """Whether the value depends on the decimal mark, as that of '1.234' does."""
        return len(set(self.values.values())) > 1

    @property
    def only_mark(self) -> str | None:
        """The decimal mark, if the number can be read with only one, as '1,5' can."""
        return next(iter(self.values)) if len(self.values) == 1 else None


@cache
def _currency_pattern() -> re.Pattern[str]:
    longest_first = sorted(words_in("words")["currency"], key=len, reverse=True)
    codes = "|".join(re.escape(code) for code in longest_first)
    return re.compile(rf" *((?<![a-z])(?:{codes})(?![a-z])\.?|[€$£¥\u0192]) *", re.I)


def is_dash(text: str) -> bool:
    """Returns whether a cell holds only a dash, with or without a currency."""
    if len(text) > _LONGEST_DASH:
        return False
    return _currency_pattern().sub("", text.translate(_TO_ASCII)) in ("-", "--")


def number_in(text: str) -> WrittenNumber | None:
    """Returns the number in a cell, or None. Raises BadValueError if it has too many digits."""
    if isinstance(text, InPercent):
        shown = parse_number(text).scaleb(2, EXACT)
        return WrittenNumber(dict.fromkeys(_DIGITS_BY_MARK, shown), is_percent=True)
    if isinstance(text, Exact) or (text.isascii() and text.isdigit()):
        is_word = text[-1:].isalpha()
        is_date = text[4:5] == "-" and text[7:8] == "-"
        if is_word or is_date:
            return None
        return WrittenNumber(dict.fromkeys(_DIGITS_BY_MARK, parse_number(text)))
    if len(text) > _LONGEST_NUMBER:
        return None
    figure, currency = _without_currency(text.translate(_TO_ASCII).removeprefix("'"))
    match = _NUMBER.fullmatch(_SPACE_BESIDE_SIGN.sub("", figure))
    if not match:
        return None
    sign = _sign_of(match)
    if sign is None:
        return None
    values = _values_by_mark(sign, match["digits"], match["exponent"] or "")
    if not values:
        return None
    return WrittenNumber(values, bool(match["percent"] or match["percent_after"]), currency)


def _without_currency(text: str) -> tuple[str, str]:
    """The rest of the text, and its currency. One between digits stays, so no number is found."""
    match = _currency_pattern().search(text)
    if not match:
        return text, ""
    before = text[: match.start()]
    after = text[match.end() :]
    if re.search("[0-9]", before) and re.search("[0-9]", after):
        return text, ""
    return before + after, match[1].upper()


def _sign_of(number: re.Match[str]) -> str | None:
    """A minus or nothing. It is None for a lone bracket, and for two ways of writing a minus."""
    in_brackets = bool(number["open"])
    if in_brackets != bool(number["close"]):
        return None
    negations = [in_brackets, number["sign"] == "-", bool(number["minus_after"])].count(True)
    if negations > 1:
        return None
    return "-" if negations else ""


def _values_by_mark(sign: str, digits: str, exponent: str) -> dict[str, Decimal]:
    values = {}
    for mark, pattern in _DIGITS_BY_MARK.items():
        match = pattern.fullmatch(digits)
        if match and (match["whole"] or match["fraction"]):
            plain = re.sub("[^0-9]", "", match["whole"])
            if match["fraction"]:
                plain += "." + match["fraction"]
            values[mark] = parse_number(sign + plain + exponent)
    return values


@lru_cache(maxsize=1024, typed=True)  # a table repeats the same few years in every line
def year_in(text: str) -> int | None:
    """Returns the year in a cell, or None. The last day of a month ends a financial year."""
    if len(text) > _LONGEST_YEAR:
        return None
    match = _YEAR.fullmatch(text.translate(_TO_ASCII).removeprefix("'"))
    if not match:
        return _year_ending_on(text)
    if isinstance(text, Exact) and not match["year"].isdigit():  # a stored 2.019 is a fraction
        return None
    if match["word"] and folded(match["word"]) not in words_for("year"):
        return None
    year = int(re.sub("[^0-9]", "", match["year"]))
    return year if FIRST_YEAR <= year <= LAST_YEAR else None


def _year_ending_on(text: str) -> int | None:
    """The year of a date that is the last day of a month."""
    match = _DATE.fullmatch(text)
    if not match:
        return None
    first, middle, last = [date_part(part) for part in match.groups()]
    # A month's last day is larger than any month, so the order of writing does not matter.
    month, day, year = sorted([first, middle, last])
    if year not in (first, last) or not FIRST_YEAR <= year <= LAST_YEAR or not 1 <= month <= 12:
        return None
    _, days_in_month = calendar.monthrange(year, month)
    return year if day == days_in_month else None


def date_part(text: str) -> int:
    """Returns a number, or the number of a month that is named. Any other word gives 0."""
    if text.isascii() and text.isdigit():
        return int(text)
    return _months_by_name().get(folded(text), 0)


@cache
def _months_by_name() -> dict[str, int]:
    """Each name, and each start of one that has three letters or more. June comes before July."""
    months: dict[str, int] = {}
    for month, others in enumerate(words_in("words")["months"], 1):
        for name in map(folded, [_MONTHS[month - 1], *others.split()]):
            for length in range(3, len(name) + 1):
                months.setdefault(name[:length], month)
    return months


def in_ascii(text: str) -> str:
    """Returns a text with plain dashes, spaces and apostrophes."""
    return text.translate(_TO_ASCII)


def read_year(text: str) -> int:
    """Returns the year in a cell. Raises BadValueError if there is none."""
    if year := year_in(text):
        return year
    hint = f"write 2019, FY2019 or the year's last day; the limits are {FIRST_YEAR} and {LAST_YEAR}"
    if not text:
        raise BadValueError("the year is missing", hint, code="missing_cell")
    raise BadValueError(f"{quoted(text)} is not a year", hint, code="not_a_year")


def read_yes_no(text: str) -> bool:
    """Returns whether a cell says yes. A dash says no, and other text raises BadValueError."""
    if folded(text) not in words_for("yes", "no") and not is_dash(text):
        message = f"{quoted(text)} is neither yes nor no"
        raise BadValueError(message, "write yes or no", code="not_a_choice")
    return folded(text) in words_for("yes")
