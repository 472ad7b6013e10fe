"""CSV and its kin, in whatever encoding and with whatever separator they were saved."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from regengine.data.grid import Grid, check_extent
from regengine.data.notation import year_in
from regengine.errors import RowPlace, refusal
from regengine.files import decode

_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
_SAMPLE_ROWS = 400


def read_delimited(content: bytes, name: str, encoding: str | None) -> Grid:
    text, used = decode(content, name, encoding)
    text = re.sub(
        "[\u200b\u200e\u200f\ufeff]", "", text.rstrip("\x1a")
    )  # marks that no one can see
    if not text.strip():
        raise refusal("the file is empty", name, "give a header and at least one row")
    if re.match(r"\s*(<[?!a-zA-Z]|\{\s*[\"\\]|\[\s*[{\[])", text):
        raise refusal("this is markup or JSON, not a table", name, "save it as CSV or xlsx")
    declared = re.match(r"\"?sep=(.)\"?[;,\t]*(\r\n|\r|\n)", text, re.I)
    text = "\n" + text[declared.end() :] if declared else text
    separator = (
        declared[1]
        if declared and declared[1] != '"'
        else max(_SEPARATORS, key=lambda each: _fit(text, each))
    )
    lines = max(text.count("\n"), text.count("\r"), 1)
    check_extent(lines, text.count(separator) // lines, name)
    rows: list[list[str]] = []
    try:
        for row in _reader(text, separator, strict=True):
            rows.append([cell.strip() for cell in row])
    except csv.Error as error:
        place = RowPlace(name, len(rows) + 1)
        raise refusal(f"not a CSV row: {error}", place, "check its quotation marks") from None
    form = f"text in {used}, separated by {_SEPARATORS.get(separator, repr(separator))}"
    is_guess = used == "cp1252" and not encoding
    notice = (
        f"{name} is not UTF-8, and is read as Windows-1252. If names look wrong, give --encoding."
    )
    return Grid(name, rows, form, is_text=True, notice=notice if is_guess else "")


def _reader(text: str, separator: str, strict: bool) -> Iterator[list[str]]:
    skips = separator != " "
    return csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=skips, strict=strict
    )


def _fit(text: str, separator: str) -> tuple[int, int]:
    """The right separator sets the years apart. Where there are none, it splits the most rows."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(islice(_reader(text[: 2**16], separator, strict=False), _SAMPLE_ROWS))
    split = [row for row in rows if len(row) > 1]
    return sum(any(year_in(cell.strip()) for cell in row) for row in split), len(split)
