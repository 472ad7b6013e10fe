"""Reads a table's cells as values, with the decimal mark, the scale and the sign applied."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import reduce
from statistics import median

from regengine.data.decimal_mark import DecimalMark, find_decimal_mark, number_or_none
from regengine.data.grid import NotFinite, Unreadable
from regengine.data.labels import is_in_percent
from regengine.data.notation import WrittenNumber, is_dash, number_in, read_year, read_yes_no
from regengine.data.periods import period_in
from regengine.data.scale import check_scale, statement_of
from regengine.data.table import Problems, Row, Table
from regengine.errors import Notice, RowPlace
from regengine.formula.numbers import EXACT, NIL, BadValueError, Range, parse_value
from regengine.formula.units import COUNT, LINE_NAME, YEAR, YES_NO, Level, Unit, Value
from regengine.messages import Message, mention
from regengine.options.model import ImportOptions
from regengine.words import counted, quoted

_LARGEST_FRACTION = 3  # under a header with %, figures above this are percentages
_NOT_FIGURES = (YES_NO, YEAR, LINE_NAME)  # no decimal mark, scale or sum applies to these


@dataclass(frozen=True, slots=True)
class Column:
    """A column to read: its unit, whether it is per line or per company, and its allowed values."""

    name: str
    unit: Unit
    level: Level
    range: Range = field(default_factory=Range)


class CellReader:
    """Reads the cells of the given columns in some tables.

    Faults are gathered in `problems` until `finish` raises them. `notices` starts with the tables'
    own, and `marks` has the decimal mark of each table, by its source.
    """

    def __init__(
        self, tables: Sequence[Table], columns: Sequence[Column], options: ImportOptions
    ) -> None:
        self.problems = Problems()
        self.notices = [notice for table in tables for notice in table.notices]
        self.marks: dict[str, DecimalMark] = {}
        self._options = options
        self._factor = options.factor
        self._figure_columns = [column for column in columns if column.unit not in _NOT_FIGURES]
        self._in_percent: set[tuple[int, str]] = set()  # each table and column in which 65 is 65%
        self._dashes: list[RowPlace] = []

        files = _tables_by_file(tables)
        for tables_of_file in files:
            self._settle_decimal_mark(tables_of_file)
        amounts = [column.name for column in self._figure_columns if column.unit.money_power == 1]
        amount_keys = {}
        for number, table in enumerate(tables):
            if table.grid:
                self._settle_percentages(table)
                amount_keys[number] = [key for name in amounts for key in table.keys(name)]
        self.notices += check_scale(tables, amount_keys, options, self.problems)

    def year(self, row: Row, key: str) -> int | None:
        """Returns the year in a cell. An empty or faulty cell is a problem, and gives None."""
        text = row.cells.get(key, "")
        try:
            _check_readable(text)
            period = period_in(text)
            if period and period.is_actual and not period.is_a_part:
                return period.year
            return read_year(text)
        except BadValueError as error:
            self._report(error, row.place(key))
            return None

    def value(self, table: Table, row: Row, column: Column) -> Value | None:
        """Returns a column's value in a row. It is None for an empty cell, and for a faulty one."""
        if len(table.headers[column.name]) > 1 and column.unit not in _NOT_FIGURES:
            return self._sum_of_parts(table, row, column)
        text = row.cells.get(column.name)
        if not text or (column.unit == LINE_NAME and is_dash(text)):
            return None
        try:
            value = self._cell_value(table, row, column.name, column)
            _check_range(value, row, column)
        except BadValueError as error:
            self._report(error, row.place(column.name))
            return None
        return value

    def part(self, table: Table, row: Row, key: str, column: Column) -> Decimal | None:
        """Returns the figure in a filled cell of a column with several headers. None is a fault."""
        try:
            return Decimal(self._cell_value(table, row, key, column))
        except BadValueError as error:
            self._report(error, row.place(key))
            return None

    def figure(self, table: Table, row: Row, key: str, column: Column) -> Decimal | None:
        """Returns the figure in a cell, or None if it has none. Nothing is reported."""
        text = row.cells.get(key, "")
        if is_dash(text):
            return NIL
        try:
            return Decimal(self._cell_value(table, row, key, column)) if text else None
        except BadValueError:
            return None

    def finish(self) -> None:
        """Raises the problems, if there are any, and otherwise completes the notices."""
        self.problems.raise_any()
        if self._dashes:
            first = self._dashes[0]
            cells = counted(len(self._dashes), "cell")
            text = f"A lone dash is read as 0 in {cells}, the first at {first}."
            self.notices.append(Notice(text, code="dash_read_as_zero", place=first))

    def _report(self, error: BadValueError, place: RowPlace) -> None:
        self.problems.add(str(error), place, error.hint, code=error.code)

    def _sum_of_parts(self, table: Table, row: Row, column: Column) -> Decimal | None:
        """The value of a column with several headers. A sum out of range is placed at its end."""
        keys = table.keys(column.name)
        if not any(row.cells.get(key) for key in keys):
            return None
        parts = []
        try:
            for key in keys:
                if not row.cells.get(key):
                    message = f"a part of {column.name} is empty"
                    raise BadValueError(message, "write 0 if there is none", code="missing_cell")
                parts.append(Decimal(self._cell_value(table, row, key, column)))
            total = reduce(EXACT.add, parts)
            _check_range(total, row, column)
        except BadValueError as error:
            self._report(error, row.place(key))
            return None
        return total

    def _cell_value(self, table: Table, row: Row, key: str, column: Column) -> Value:
        text = row.cells[key]
        _check_readable(text)
        if column.unit == LINE_NAME:
            return row.text(key)
        if table.grid is None:
            return parse_value(text, column.unit)
        if column.unit == YES_NO:
            return read_yes_no(text)
        if column.unit == YEAR:
            return Decimal(read_year(text))
        number = number_in(text)
        if number:
            return self._figure(number, table, row, key, column)
        if is_dash(text):
            self._dashes.append(row.place(key))
            return NIL
        hint = "write the figure alone, or leave the cell empty"
        raise BadValueError(f"{quoted(text)} is not a number", hint, code="not_a_number")

    def _figure(
        self, number: WrittenNumber, table: Table, row: Row, key: str, column: Column
    ) -> Decimal:
        """The number as a fraction or in whole units of money, and with its true sign."""
        text, mark = row.cells[key], self.marks[table.source]
        if mark.name not in number.values:
            raise BadValueError(
                f"{quoted(text)} is not a number with a decimal {mark.name}",
                Message(mark.reason, ": write all numbers one way"),
                code="unclear_decimal_mark",
            )
        unit = column.unit
        if number.is_percent and (unit.money_power or unit == COUNT):
            message = f"{quoted(text)} is a percentage, not {unit}"
            raise BadValueError(message, "write the figure itself", code="not_a_number")

        value = number.values[mark.name]
        if number.is_percent or (id(table), column.name) in self._in_percent:
            value = value.scaleb(-2, EXACT)
        factor = self._factor
        if unit.money_power and self._options.labelled_scales:
            factor = statement_of(table, row, key).factor or factor
        if unit.money_power and factor != 1:
            value = EXACT.multiply(value, EXACT.power(factor, unit.money_power))
        if column.name in self._options.negative:
            value = EXACT.minus(value)
        return value

    def _settle_decimal_mark(self, tables: list[Table]) -> None:
        names = [column.name for column in self._figure_columns]
        mark, notice = find_decimal_mark(tables, names, self._options.decimal, self.problems)
        for table in tables:
            self.marks[table.source] = mark
        if notice:
            self.notices.append(notice)

    def _settle_percentages(self, table: Table) -> None:
        for column in self._figure_columns:
            if column.unit.money_power or column.name not in table.headers:
                continue
            header = table.headers[column.name][0]
            if column.name in self._options.percent:
                self._in_percent.add((id(table), column.name))
            elif is_in_percent(header):
                sizes = self._sizes_without_percent_sign(table, column)
                if sizes and median(sizes) > _LARGEST_FRACTION:
                    self._in_percent.add((id(table), column.name))
                elif any(sizes):
                    self.notices.append(_notice_of_fractions(header, column, table.source))

    def _sizes_without_percent_sign(self, table: Table, column: Column) -> list[Decimal]:
        mark = self.marks[table.source]
        sizes = []
        for key in table.keys(column.name):
            for row in table.rows:
                number = number_or_none(row.cells.get(key, ""))
                if number and not number.is_percent:
                    sizes.append(abs(number.values.get(mark.name, NIL)))
        return sizes


def _tables_by_file(tables: Sequence[Table]) -> list[list[Table]]:
    """The tables of each file. Those that the engine made are left out."""
    by_file: dict[str, list[Table]] = {}
    for table in tables:
        if table.grid:
            by_file.setdefault(table.grid.file, []).append(table)
    return list(by_file.values())


def _check_readable(text: str) -> None:
    if isinstance(text, NotFinite):
        raise BadValueError(text, "leave the cell empty, or give the figure", code="not_a_number")
    if isinstance(text, Unreadable):
        hint = (
            "open the workbook, recalculate all of it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in"
            " LibreOffice), correct the cell if need be, and save it"
        )
        raise BadValueError(text, hint, code="unreadable_cell")


def _check_range(value: Value, row: Row, column: Column) -> None:
    if column.range.allows(value):
        return
    hint = f"it must be {column.range}"
    if not column.unit.money_power and column.range.allows(Decimal(value) / 100):
        hint = Message(hint, "; for percentages, write % or give ", mention("percent", column.name))
    raise BadValueError(f"{row.cells[column.name]} is outside its range", hint, code="out_of_range")


def _notice_of_fractions(header: str, column: Column, source: str) -> Notice:
    return Notice(
        f"{quoted(header)} holds small figures, which are read as fractions: 0.65 is 65%."
        " If it is 0.65%, give ",
        mention("percent", column.name),
        ".",
        code="ratios_read_as_fractions",
        place=source,
    )
