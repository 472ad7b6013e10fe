"""CSV and similar text files, in whatever encoding and with whatever separator they were saved."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from regengine.data.grid import Grid, check_extent
from regengine.data.notation import year_in
from regengine.errors import Notice, RowPlace, refusal
from regengine.files import decode
from regengine.messages import mention

_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
_SAMPLE_ROWS = 400
_SAMPLE_CHARACTERS = 2**16

_DOS_END_OF_FILE = "\x1a"
_INVISIBLE = re.compile("[\u200b\u200e\u200f\ufeff]")
_MARKUP_OR_JSON = re.compile(r"\s*(<[?!a-zA-Z]|\{\s*[\"\\]|\[\s*[{\[])")
_COMMA_IN_DATE = re.compile(r"(\b[A-Z][a-z]{2,8} (?:1|30|31)),(?= [0-9]{4}\b)")  # June 30, 2025
_SEPARATOR_LINE = re.compile(r"\"?sep=(.)\"?[;,\t]*(\r\n|\r|\n)", re.I)  # Excel's convention


def read_delimited(content: bytes, name: str, encoding: str | None) -> Grid:
    """Returns the cells of the named text file. Without an encoding, one is worked out."""
    text, used_encoding = decode(content, name, encoding)
    text = _INVISIBLE.sub("", text.rstrip(_DOS_END_OF_FILE))
    if not text.strip():
        hint = "give a header and at least one row"
        raise refusal("the file is empty", name, hint, code="no_rows")
    if _MARKUP_OR_JSON.match(text):
        hint = "save it as CSV or xlsx"
        raise refusal("this is markup or JSON, not a table", name, hint, code="not_a_table")

    declared = _SEPARATOR_LINE.match(text)
    if declared:
        text = "\n" + text[declared.end() :]  # an empty line keeps the numbers of the rows
    if declared and declared[1] != '"':
        separator = declared[1]
    else:
        separator = max(_SEPARATORS, key=lambda each: _fit(text, each))
    rows = _rows(text, separator, name)

    notice = None
    if used_encoding == "cp1252" and not encoding:
        notice = Notice(
            f"{name} is not UTF-8, and is read as Windows-1252. If names look wrong, give ",
            mention("encoding"),
            ".",
            code="encoding_guessed",
            place=name,
        )
    form = f"text in {used_encoding}, separated by {_SEPARATORS.get(separator, repr(separator))}"
    return Grid(name, rows, form, is_text=True, notice=notice)


def _rows(text: str, separator: str, name: str) -> list[list[str]]:
    lines = max(text.count("\n"), text.count("\r"), 1)
    check_extent(lines, text.count(separator) // lines, name)
    rows = []
    try:
        for row in _reader(text, separator, strict=True):
            rows.append([cell.strip() for cell in row])
    except csv.Error as error:
        place = RowPlace(name, len(rows) + 1)
        hint = "check its quotation marks"
        raise refusal(f"not a CSV row: {error}", place, hint, code="bad_row") from None
    return rows


def _reader(text: str, separator: str, strict: bool) -> Iterator[list[str]]:
    file = io.StringIO(text, newline="")
    return csv.reader(file, delimiter=separator, skipinitialspace=separator != " ", strict=strict)


def _fit(text: str, separator: str) -> tuple[int, int]:
    """The right separator sets the years apart. Where there are none, it splits the most rows."""
    rows_with_year = 0
    rows_split = 0
    start = _COMMA_IN_DATE.sub(r"\1", text[:_SAMPLE_CHARACTERS])
    sample = _reader(start, separator, strict=False)
    try:
        for row in islice(sample, _SAMPLE_ROWS):
            if len(row) > 1:
                rows_split += 1
                if any(year_in(cell.strip()) for cell in row):
                    rows_with_year += 1
    except csv.Error:
        pass  # the fault is reported when the whole file is read
    return rows_with_year, rows_split
