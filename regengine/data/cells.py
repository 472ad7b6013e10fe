"""Reads a table's cells as values, under the decimal mark that their file is written with."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from functools import reduce
from statistics import median

from regengine.data.grid import Exact, Unreadable
from regengine.data.notation import Written, is_dash, number_in, read_year, read_yes_no
from regengine.data.table import Problems, Row, Table
from regengine.errors import Place, RowPlace
from regengine.formula.numbers import EXACT, NIL, BadValueError, Range, parse_value
from regengine.formula.units import COUNT, YEAR, YES_NO, Level, Unit, Value
from regengine.options.model import ImportOptions
from regengine.vocabulary import scale_named
from regengine.words import counted, listed, quoted

_LARGEST_FRACTION = 3  # under a header with %, figures above this are percentages


@dataclass(frozen=True, slots=True)
class Column:
    name: str
    unit: Unit
    level: Level
    range: Range = field(default_factory=Range)


class Cells:
    """The values of the given columns in the tables of one reading. Bad ones go to `problems`."""

    def __init__(
        self, tables: Sequence[Table], columns: Sequence[Column], reading: ImportOptions
    ) -> None:
        self.reading = reading
        self.columns = [each for each in columns if each.unit not in (YES_NO, YEAR)]
        self.problems = Problems()
        self.notices = [notice for table in tables for notice in table.notices]
        self.marks: dict[str, tuple[str, str]] = {}  # by source: the mark, and why
        self.percentages: set[tuple[str, str]] = set()
        self.dashes: list[RowPlace] = []
        files: dict[str, list[Table]] = {}
        for table in tables:
            if table.grid:
                files.setdefault(table.grid.file, []).append(table)
        for own in files.values():
            self.marks |= dict.fromkeys((table.source for table in own), self._mark(own))
        for table in (table for own in files.values() for table in own):
            self._note_percentages(table)
            self._check_scale(table)

    def year(self, row: Row, key: str) -> int | None:
        try:
            return read_year(self._readable(row.cells.get(key, "")))
        except BadValueError as error:
            self.problems.add(str(error), row.place(key), error.hint)
            return None

    def value(self, table: Table, row: Row, column: Column) -> Value | None:
        """None for an empty cell, and for a bad one."""
        key = column.name
        try:
            if len(table.headers[key]) == 1 or column.unit in (YES_NO, YEAR):
                value = self._one(table, row, key, column) if row.cells.get(key) else None
            else:
                parts = []
                for key in (
                    table.keys(column.name)
                    if any(map(row.cells.get, table.keys(column.name)))
                    else ()
                ):
                    if not row.cells.get(key):
                        raise BadValueError(
                            f"a part of {column.name} is empty", "write 0 if there is none"
                        )
                    parts.append(Decimal(self._one(table, row, key, column)))
                value = reduce(EXACT.add, parts) if parts else None
            if value is not None and not column.range.allows(value):
                hint = f"it must be {column.range}"
                if not column.unit.money_power and column.range.allows(Decimal(value) / 100):
                    hint += f"; for percentages, write % or give --percent {column.name}"
                raise BadValueError(f"{row.cells[column.name]} is outside its range", hint)
        except BadValueError as error:
            self.problems.add(str(error), row.place(key), error.hint)
            return None
        return value

    def finish(self) -> None:
        self.problems.raise_any()
        if self.dashes:
            self.notices.append(
                f"A lone dash is read as 0 in {counted(len(self.dashes), 'cell')}, the first at"
                f" {self.dashes[0]}."
            )

    def _readable(self, text: str) -> str:
        if isinstance(text, Unreadable):
            hint = (
                "open the workbook, let it calculate, mend the cell and save it"
                if "cell" in text
                else "leave the cell empty, or give the figure"
            )
            raise BadValueError(text, hint)
        return text

    def _one(self, table: Table, row: Row, key: str, column: Column) -> Value:
        text, unit = self._readable(row.cells[key]), column.unit
        if table.grid is None:
            return parse_value(text, unit)
        if unit in (YES_NO, YEAR):
            return read_yes_no(text) if unit == YES_NO else Decimal(read_year(text))
        written = number_in(text)
        if written is None and is_dash(text):
            self.dashes.append(row.place(key))
            return NIL
        if written is None:
            raise BadValueError(
                f"{quoted(text)} is not a number", "write the figure alone, or leave the cell empty"
            )
        mark, why = self.marks[table.source]
        if mark not in written.values:
            raise BadValueError(
                f"{quoted(text)} is not a number with a decimal {mark}",
                f"{why}: write all numbers one way",
            )
        value = written.values[mark]
        if written.is_percent and (unit.money_power or unit == COUNT):
            raise BadValueError(
                f"{quoted(text)} is a percentage, not {unit}", "write the figure itself"
            )
        if written.is_percent or (table.source, column.name) in self.percentages:
            value = value.scaleb(-2, EXACT)
        if unit.money_power and self.reading.factor != 1:
            value = EXACT.multiply(value, EXACT.power(self.reading.factor, unit.money_power))
        return EXACT.minus(value) if column.name in self.reading.negative else value

    def _written(self, table: Table, column: Column) -> Iterator[tuple[str, Written, Row, str]]:
        for key in table.keys(column.name):
            for row in table.rows:
                with suppress(BadValueError):
                    if (text := row.cells.get(key)) and (written := number_in(text)):
                        yield text, written, row, key

    def _mark(self, tables: list[Table]) -> tuple[str, str]:
        """The figures that are read decide. Failing those, any other cell of the file does."""
        votes: Counter[str] = Counter()
        first: dict[str, tuple[str, RowPlace]] = {}
        currencies: dict[str, RowPlace] = {}
        for table in tables:
            for column in self.columns:
                if all(
                    isinstance(c := row.cells.get(k, ""), Exact) or c.isdigit() or not c
                    for k in table.keys(column.name)
                    for row in table.rows
                ):
                    continue
                for text, written, row, key in self._written(table, column):
                    side = (
                        "unclear"
                        if written.is_ambiguous
                        else next(iter(written.values))
                        if len(written.values) == 1
                        else ""
                    )
                    votes[side] += 1
                    if side not in first:
                        first[side] = (text, row.place(key))
                    if written.currency:
                        currencies.setdefault(written.currency, row.place(key))
        if len(currencies) > 1:
            self.problems.add(
                f"the amounts are in several currencies: {listed(currencies)}",
                list(currencies.values())[1],
                "convert them to one, and write it one way",
            )
        sides = sorted(votes.keys() & {"point", "comma"}, key=lambda side: (-votes[side], side))
        told = self.reading.decimal
        if told and ("unclear" in first or len(sides) != 1):
            return told, f"--decimal says {told}"
        if not sides and "unclear" in first:
            first |= _other_evidence(tables)
            sides = list(first.keys() & {"point", "comma"})
            if len(sides) != 1:
                text, place = first["unclear"]
                mark = "point" if "." in text else "comma"
                other = "comma" if mark == "point" else "point"
                hint = (
                    f"if the {mark} marks thousands, give --decimal {other}; if it marks decimals,"
                    f" --decimal {mark}"
                )
                self.problems.add(
                    f"{quoted(text)} can be read in two ways, and no other number settles it",
                    place,
                    hint,
                )
                return mark, ""
        if not sides:
            return "point", "no number depends on it"
        why = f"{first[sides[0]][1]} has {quoted(first[sides[0]][0])}"
        if "unclear" in first:
            self.notices.append(
                f"Numbers such as {quoted(first['unclear'][0])} are read with a decimal {sides[0]},"
                f" since {why}."
            )
        return sides[0], why

    def _note_percentages(self, table: Table) -> None:
        mark = self.marks[table.source][0]
        for column in self.columns:
            if column.unit.money_power or column.name not in table.headers:
                continue
            header = table.headers[column.name][0]
            bare = [
                abs(w.values.get(mark, NIL))
                for _, w, _, _ in self._written(table, column)
                if not w.is_percent
            ]
            if column.name in self.reading.percent or (
                "%" in header and bare and median(bare) > _LARGEST_FRACTION
            ):
                self.percentages.add((table.source, column.name))
            elif "%" in header and any(bare):
                self.notices.append(
                    f"{quoted(header)} holds small figures, which are read as fractions: 0.65 is"
                    f" 65%. If it is 0.65%, give --percent {column.name}."
                )

    def _check_scale(self, table: Table) -> None:
        assert table.grid
        amounts = [
            h
            for each in self.columns
            if each.unit.money_power == 1
            for h in table.headers.get(each.name, ())
        ]
        said: list[tuple[str, Place]] = [
            *table.titles,
            *((text, table.source) for text in (*amounts, table.grid.sheet)),
        ]
        flag, scale = self.reading.scale_keyword, self.reading.scale
        for text, place in [*said, *table.notes] if amounts else ():
            factor = scale_named(text[:300])
            if factor and scale is None and (text, place) in said:
                hint = f"give {flag} {factor}, or {flag} 1 if they are in whole units after all"
                self.problems.add(
                    f"{quoted(text)} says that amounts are in"
                    f" {'thousands' if factor == 1000 else 'millions'}",
                    place,
                    hint,
                )
                return
            if factor and factor != self.reading.factor:
                self.notices.append(
                    f"{quoted(text)} at {place} suggests {flag} {factor}, but amounts are"
                    f" multiplied by {self.reading.factor:f}."
                )
                return
        if len(factors := {scale_named(text) for text in amounts}) > 1:
            plain = listed(quoted(text) for text in amounts if not scale_named(text))
            self.notices.append(
                f"Not all headers of {table.source} name the same scale, but {flag} applies to all:"
                f" see {plain or factors}."
            )


def _other_evidence(tables: list[Table]) -> dict[str, tuple[str, RowPlace]]:
    """Only a cell with two or more digits behind its mark counts: '4.1' may number a note."""
    found: dict[str, tuple[str, RowPlace]] = {}
    for grid in (table.grid for table in tables if table.grid):
        for number, row in enumerate(grid.rows, grid.first_row):
            for text in row:
                with suppress(BadValueError):
                    written = None if isinstance(text, Exact) or text.isdigit() else number_in(text)
                    if written and len(written.values) == 1 and text.rstrip("% ")[-2:].isdigit():
                        found.setdefault(
                            next(iter(written.values)), (text, RowPlace(grid.source, number))
                        )
    return found
