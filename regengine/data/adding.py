"""Adds up the rows of one line and year, where the user asks for it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal

from regengine.data.cells import Column
from regengine.data.experience import Cell, Line
from regengine.data.grid import cell_at
from regengine.data.headers import AMOUNTS, label_key
from regengine.data.labels import basis_of_block, is_a_part, is_like_a_figure
from regengine.data.left_out import SKIPPED
from regengine.data.table import PART, Problems, Row, Table
from regengine.errors import Notice, RowPlace
from regengine.formula.numbers import EXACT
from regengine.formula.units import COUNT, MONEY
from regengine.messages import Message, mention
from regengine.options.model import ImportOptions
from regengine.vocabulary import is_total
from regengine.words import counted

_Key = tuple[int, int, str]  # a line's identity, a year and a column
_FEWEST_TO_SHOW_A_TREND = 4
_PREMIUM_AND_CLAIMS = ("earned_premium", "claims")


class Adder:
    """Remembers the parts of each sum, so that a missing or repeated one is found."""

    def __init__(self, problems: Problems) -> None:
        self._problems = problems
        self._parts: dict[_Key, list[Cell]] = {}
        self._empty: dict[_Key, RowPlace] = {}
        self._first_rows: dict[tuple[str, ...], int] = {}
        self._of_months: set[_Key] = set()
        self._names: dict[tuple[str, int], list[str]] = {}  # what tells a row from its like

    def check_row(self, table: Table, row: Row) -> None:
        """Reports a row that is an exact copy of an earlier one."""
        if table.grid:
            self._names[table.source, row.number] = unread_names(table, row.number)
            written = table.grid.rows[row.number - table.grid.first_row]
            names = [row.cells.get(key, "") for key in ("company", "line", "year", PART)]
            first = self._first_rows.setdefault((table.source, *names, *written), row.number)
            if first != row.number:
                hint = "keep one, or tell them apart in a further column"
                message = f"this row is a copy of row {first}"
                self._problems.add(message, row.place(), hint, code="given_twice")

    def note_empty(self, line: Line, year: int, column: Column, row: Row) -> None:
        """Notes a row that lacks its part of a figure."""
        if column.name in AMOUNTS:
            self._empty.setdefault((id(line), year, column.name), row.place(column.name))

    def add(self, line: Line, year: int, column: Column, row: Row, cell: Cell) -> bool:
        """Adds a figure to the line's earlier ones. Returns False if it is not one to add."""
        key = (id(line), year, column.name)
        if column.unit not in (MONEY, COUNT):
            return False
        parts = self._parts.setdefault(key, [])
        parts.append(cell)
        if PART in row.cells:
            self._of_months.add(key)
        if len(parts) == 1:
            return False
        if PART in row.cells and column.name not in AMOUNTS:
            message = f"{column.name} may be a stock, so it is not added up over a year"
            hint = "give it in one row of each year"
            self._problems.add(message, cell.place, hint, code="conflicting_figures")
        first = line.years[year][column.name]
        total = EXACT.add(Decimal(first.value), Decimal(cell.value))
        line.years[year][column.name] = Cell(total, first.place)
        return True

    def finish(self) -> list[Notice]:
        """Reports the sums that lack a part, and returns a notice if the parts look cumulative."""
        for key, place in self._empty.items():
            if key in self._parts:
                message = f"a part of {key[2]} in {key[1]} is empty"
                self._problems.add(message, place, "write 0 if there is none", code="missing_cell")
        by_line: dict[int, dict[_Key, list[Cell]]] = {}
        for key, parts in self._parts.items():
            if key not in self._of_months and key[2] in _PREMIUM_AND_CLAIMS:
                by_line.setdefault(key[0], {})[key] = parts
        for sums in by_line.values():
            self._refuse_totals([parts for parts in sums.values() if len(parts) > 1])
        for sums in by_line.values():
            if notice := _notice_of_fewer_parts(sums):
                return [notice]
        for key, parts in self._parts.items():
            amounts = [Decimal(each.value) for each in parts]
            if key in self._of_months and key[2] == "earned_premium" and _look_cumulative(amounts):
                text = (
                    f"The premiums of {key[1]} rise as figures for the year to date do, but are"
                    " added up. If they are such, give only the last of each year."
                )
                return [Notice(text, code="doubtful_sum", place=parts[0].place)]
        return []

    def _refuse_totals(self, sums: Sequence[Sequence[Cell]]) -> None:
        """A row is a total if it is named so, or if one is the sum of the others in every year."""
        totals = [_total_among(parts) for parts in sums if len(parts) > 2]
        found = totals[0] if len(totals) > 2 and all(totals) else None
        named = [each for parts in sums for each in parts if any(map(_overlaps, self._named(each)))]
        total = named[0] if named else found
        if total is None:
            return
        others = next(parts for parts in sums if total in parts)
        shared = {name for each in others if each != total for name in self._named(each)}
        own = [name for name in self._named(total) if name not in shared]
        if named and not any(map(_overlaps, own)):
            return
        hint = Message("leave it out with ", mention("skip", own[0])) if own else "remove it"
        message = "this row is the total of the others of its line and year"
        if any(map(is_a_part, own)):
            message = "this row is within another of its line and year"
        elif any(map(basis_of_block, own)):
            message = "gross, ceded and net figures are not added up"
            hint = "write gross, ceded or net in each row of that column"
        self._problems.add(message, total.place, hint, code="hidden_total")

    def _named(self, cell: Cell) -> list[str]:
        return self._names.get((cell.place.source, cell.place.row), [])


def _overlaps(name: str) -> bool:
    return is_total(name) or is_a_part(name) or basis_of_block(name) is not None


def _total_among(parts: Sequence[Cell]) -> Cell | None:
    whole = sum((Decimal(each.value) for each in parts), Decimal(0))
    if sum(bool(each.value) for each in parts) < 3:
        return None
    allowance = abs(whole) / 2000  # for rounding
    return next((each for each in parts if abs(2 * Decimal(each.value) - whole) <= allowance), None)


def _notice_of_fewer_parts(sums: Mapping[_Key, Sequence[Cell]]) -> Notice | None:
    """Where most years of a line have the same number of rows, a year with fewer may lack one."""
    premiums = {key[1]: parts for key, parts in sums.items() if key[2] == "earned_premium"}
    if not premiums:
        return None
    usual, times = Counter(map(len, premiums.values())).most_common(1)[0]
    for year, parts in premiums.items():
        if len(parts) < usual and 2 * times > len(premiums):
            text = (
                f"{year} is the sum of {counted(len(parts), 'row')}, from {parts[0].place},"
                f" but most years of that line have {usual}. Is one missing?"
            )
            return Notice(text, code="doubtful_sum", place=parts[0].place)
    return None


def _look_cumulative(amounts: list[Decimal]) -> bool:
    is_rising = amounts == sorted(set(amounts)) and len(amounts) >= _FEWEST_TO_SHOW_A_TREND
    return is_rising and 0 < 2 * amounts[-1] / 3 > amounts[0] * len(amounts) / 2


def telling_apart(table: Table, first_row: int, second_row: int) -> str | None:
    """Returns the header of a column of names that is not read, in which two rows differ."""
    if not table.grid:
        return None
    rows, offset = table.grid.rows, table.grid.first_row
    for header, position in table.unread_positions.items():
        first, second = (cell_at(rows[each - offset], position) for each in (first_row, second_row))
        if first != second and not is_like_a_figure(first):
            return header
    return None


def unread_names(table: Table, row_number: int) -> list[str]:
    """Returns the texts that a row has in the columns that are not read, such as its region."""
    if not table.grid:
        return []
    row = table.grid.rows[row_number - table.grid.first_row]
    texts = (cell_at(row, position) for position in table.unread_positions.values())
    return [text for text in texts if text and not is_like_a_figure(text)]


def skip_named_rows(tables: Sequence[Table], options: ImportOptions) -> None:
    """Takes out the rows that have a skipped name in a column that is not read."""
    skipped = set(map(label_key, options.skip))
    for table in tables:
        if not (skipped and table.unread_positions):
            continue
        kept = []
        for row in table.rows:
            names = [each for each in unread_names(table, row.number) if label_key(each) in skipped]
            if names:
                table.leave_out(row, names[0], SKIPPED, "name")
            else:
                kept.append(row)
        table.rows = kept
