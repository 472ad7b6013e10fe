"""Numbers and years as people write them."""

import calendar
import re
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from regengine.data.grid import Exact
from regengine.formula.numbers import FIRST_YEAR, LAST_YEAR, BadValueError, parse_number
from regengine.vocabulary import folded, words_for, words_in
from regengine.words import quoted

_LONGEST = 120
_PLAIN = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f", " ")
    | dict.fromkeys("\u2019\u02bc\u00b4", "'")
)
_NUMBER = re.compile(
    r"(?P<open>\()?(?P<sign>[-+])? ?(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9])?(?:[.,]-*)?)"
    r"(?P<exponent>[eE][-+]?[0-9]{1,4})? ?(?P<percent>%)?(?P<minus>-)?(?P<close>\))?(?P<after> ?%)?"
)
_DIGITS = {
    name: re.compile(
        rf"([0-9]*|[1-9][0-9]{{0,2}}([{other}"
        rf" '])[0-9]{{3}}(?:\2[0-9]{{3}})*)(?:[{mark}]([0-9]*)-*)?"
    )
    for name, mark, other in (("point", ".", ","), ("comma", ",", "."))
}
_YEAR = re.compile(r"(?P<word>[^\W\d]*)[ _-]?(?P<year>[12][.,' ]?[0-9]{3})(?:[.,]0+)?")
_DATE = re.compile(r"(\w+)[-./ ]+(\w+)[-./, ]+(\w+)(?:[ T][0-9]{1,2}:[0-9:.]+(?:Z| [AP]M)?)?")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


class Written(NamedTuple):
    """What a cell comes to under each decimal mark that it can be read with."""

    values: dict[str, Decimal]
    is_percent: bool = False
    currency: str = ""

    @property
    def is_ambiguous(self) -> bool:
        return len(set(self.values.values())) > 1


@cache
def _currency() -> re.Pattern[str]:
    codes = "|".join(map(re.escape, sorted(words_in("words")["currency"], key=len, reverse=True)))
    return re.compile(rf" *((?<![a-z])(?:{codes})(?![a-z])\.?|[€$£¥\u0192]) *", re.I)


def is_dash(text: str) -> bool:
    return len(text) < 9 and _currency().sub("", text.translate(_PLAIN)) in ("-", "--")


def number_in(text: str) -> Written | None:
    """None if it is no number. Raises BadValueError for one with too many digits."""
    if isinstance(text, Exact) or (text.isascii() and text.isdigit()):
        if text[-1:].isalpha() or text[4:5] == "-" == text[7:8]:
            return None
        return Written(dict.fromkeys(_DIGITS, parse_number(text)))
    plain = text[:_LONGEST].translate(_PLAIN).removeprefix("'")
    currency = _currency().search(plain)
    if currency:
        before, after = plain[: currency.start()], plain[currency.end() :]
        plain = (
            before + after if not (re.search("[0-9]", before) and re.search("[0-9]", after)) else ""
        )
    match = _NUMBER.fullmatch(re.sub(r"(?<=\() | (?=\))| (?=-$)", "", plain))
    if not match or len(text) > _LONGEST or bool(match["open"]) != bool(match["close"]):
        return None
    negations = [match["open"], match["sign"] == "-", match["minus"]]
    if sum(map(bool, negations)) > 1:
        return None
    values = {}
    for mark, pattern in _DIGITS.items():
        if (digits := pattern.fullmatch(match["digits"])) and (digits[1] or digits[3]):
            whole, fraction = re.sub("[^0-9]", "", digits[1]), f".{digits[3]}" if digits[3] else ""
            values[mark] = parse_number(
                f"{'-' * any(negations)}{whole}{fraction}{match['exponent'] or ''}"
            )
    is_percent = bool(match["percent"] or match["after"])
    return Written(values, is_percent, currency[1].upper() if currency else "") if values else None


def year_in(text: str) -> int | None:
    """A year, or the last day of a month as the end of a financial year."""
    if len(text) > 40:
        return None
    year = None
    if match := _YEAR.fullmatch(text.translate(_PLAIN).removeprefix("'")):
        is_fraction = isinstance(text, Exact) and not match["year"].isdigit()
        if not is_fraction and (not match["word"] or folded(match["word"]) in words_for("year")):
            year = int(re.sub("[^0-9]", "", match["year"]))
    elif match := _DATE.fullmatch(text):
        year = _year_ended([_part(each) for each in match.groups()])
    return year if year and FIRST_YEAR <= year <= LAST_YEAR else None


def _part(text: str) -> int:
    if text.isascii() and text.isdigit():
        return int(text)
    names = (folded(text)[:3], "dec" if folded(text) in words_for("december") else "")
    return next((_MONTHS.index(name) + 1 for name in names if name in _MONTHS), 0)


def _year_ended(parts: list[int]) -> int | None:
    month, day, year = sorted(parts)
    is_date = year in (parts[0], parts[2]) and FIRST_YEAR <= year <= LAST_YEAR and 1 <= month <= 12
    return year if is_date and day == calendar.monthrange(year, month)[1] else None


def read_year(text: str) -> int:
    if year := year_in(text):
        return year
    hint = (
        f"write 2019, FY2019, or the year's last day; the limits are {FIRST_YEAR} and {LAST_YEAR}"
    )
    raise BadValueError(f"{quoted(text)} is not a year" if text else "the year is missing", hint)


def read_yes_no(text: str) -> bool:
    if folded(text) not in words_for("yes", "no") and not is_dash(text):
        raise BadValueError(f"{quoted(text)} is neither yes nor no", "write yes or no")
    return folded(text) in words_for("yes")
