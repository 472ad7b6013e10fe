"""Works out whether the numbers of a file are written with a decimal point or a decimal comma."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from regengine.data.grid import Exact
from regengine.data.notation import WrittenNumber, number_in
from regengine.data.table import Problems, Row, Table
from regengine.errors import Notice, RowPlace
from regengine.formula.numbers import BadValueError
from regengine.messages import Message, mention
from regengine.words import listed, quoted


class DecimalMark(NamedTuple):
    """A file's mark, "point" or "comma", and the reason for it. That may mention an option."""

    name: str
    reason: str


class _Example(NamedTuple):
    text: str
    place: RowPlace


@dataclass(slots=True)
class _Evidence:
    """What the figures of a file show. Each example is the first of its kind."""

    counts: Counter[str] = field(default_factory=Counter)  # of figures that allow only this mark
    examples: dict[str, _Example] = field(default_factory=dict)  # by mark
    ambiguous: _Example | None = None
    currencies: dict[str, RowPlace] = field(default_factory=dict)

    def add(self, number: WrittenNumber, row: Row, key: str) -> None:
        mark = number.only_mark
        if mark:
            self.counts[mark] += 1
            if mark not in self.examples:
                self.examples[mark] = _Example(row.cells[key], row.place(key))
        elif not self.ambiguous and number.is_ambiguous:
            self.ambiguous = _Example(row.cells[key], row.place(key))
        if number.currency and number.currency not in self.currencies:
            self.currencies[number.currency] = row.place(key)


def find_decimal_mark(
    tables: Sequence[Table], columns: Sequence[str], given: str | None, problems: Problems
) -> tuple[DecimalMark, Notice | None]:
    """Returns the mark of the tables of one file, and a notice if a figure depends on it.

    The figures in `columns` decide. Where they leave a doubt, the `given` mark does, and without
    one any other cell of the file. An unsettled doubt and a mix of currencies go to `problems`.
    """
    evidence = _evidence_of_figures(tables, columns)
    _check_one_currency(evidence.currencies, problems)
    examples = evidence.examples
    ambiguous = evidence.ambiguous
    if given and (ambiguous or len(examples) != 1):
        return DecimalMark(given, Message(mention("decimal"), f" says {given}")), None
    if ambiguous and not examples:
        examples = _examples_in_other_cells(tables)
        if len(examples) != 1:
            return _report_ambiguity(ambiguous, problems), None
    if not examples:
        return DecimalMark("point", "no number depends on it"), None

    mark = max(sorted(examples), key=lambda name: evidence.counts[name])
    reason = f"{examples[mark].place} has {quoted(examples[mark].text)}"
    notice = None
    if ambiguous:
        notice = Notice(
            f"Numbers such as {quoted(ambiguous.text)} are read with a decimal {mark},"
            f" since {reason}.",
            code="decimal_mark_inferred",
            place=ambiguous.place,
            option="decimal",
        )
    return DecimalMark(mark, reason), notice


def number_or_none(text: str) -> WrittenNumber | None:
    """Returns the number in a cell, or None. A faulty one is left for the reader of values."""
    try:
        return number_in(text)
    except BadValueError:
        return None


def _may_show_mark(text: str) -> bool:
    return bool(text) and not isinstance(text, Exact) and not text.isdigit()


def _evidence_of_figures(tables: Sequence[Table], columns: Sequence[str]) -> _Evidence:
    evidence = _Evidence()
    for table in tables:
        keys = [key for column in columns for key in table.keys(column)]
        for key in keys:
            for row in table.rows:
                text = row.cells.get(key, "")
                number = number_or_none(text) if _may_show_mark(text) else None
                if number:
                    evidence.add(number, row, key)
    return evidence


def _examples_in_other_cells(tables: Sequence[Table]) -> dict[str, _Example]:
    """Only a cell with two or more digits behind its mark counts: '4.1' may number a note."""
    examples = {}
    for text, source, row_number in _all_cells(tables):
        number = number_or_none(text) if _may_show_mark(text) else None
        mark = number.only_mark if number else None
        if mark and mark not in examples and text.rstrip("% ")[-2:].isdigit():
            examples[mark] = _Example(text, RowPlace(source, row_number))
    return examples


def _all_cells(tables: Sequence[Table]) -> Iterator[tuple[str, str, int]]:
    """Each cell of the tables' sheets, with its source and the number of its row."""
    for table in tables:
        if table.grid:
            for row_number, row in enumerate(table.grid.rows, table.grid.first_row):
                for text in row:
                    yield text, table.source, row_number


def _check_one_currency(currencies: dict[str, RowPlace], problems: Problems) -> None:
    places = list(currencies.values())
    if len(places) > 1:
        problems.add(
            f"the amounts are in several currencies: {listed(currencies)}",
            places[1],
            "convert them to one, and write it one way",
            code="several_currencies",
        )


def _report_ambiguity(ambiguous: _Example, problems: Problems) -> DecimalMark:
    """Returns the number's own mark, so that the file's other faults can still be found."""
    mark = "point" if "." in ambiguous.text else "comma"
    other_mark = "comma" if mark == "point" else "point"
    hint = Message(
        f"if the {mark} marks thousands, give ",
        mention("decimal", other_mark),
        "; if it marks decimals, ",
        mention("decimal", mark),
    )
    message = f"{quoted(ambiguous.text)} can be read in two ways, and no other number settles it"
    problems.add(message, ambiguous.place, hint, code="unclear_decimal_mark")
    return DecimalMark(mark, "")
