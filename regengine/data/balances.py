"""A table of balances that a company holds or has booked."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext

from regengine.data.balance_totals import Amounts, account_of, name_of_total, notices_of_totals
from regengine.data.cells import CellReader, Column
from regengine.data.dates import BALANCES, MOVEMENTS, heading_of
from regengine.data.layout import find_balance_tables
from regengine.data.notation import is_dash
from regengine.data.sources import Sheet
from regengine.data.table import Row, Table
from regengine.errors import Notice, RowPlace
from regengine.formula.numbers import EXACT, NIL
from regengine.formula.units import MONEY, Level
from regengine.messages import mention
from regengine.options.model import ImportOptions
from regengine.words import listed, quoted

_COLUMNS = {name: Column(name, MONEY, Level.LINE) for name in ("closing", "opening", *MOVEMENTS)}


@dataclass(frozen=True, slots=True)
class BookedBalance:
    """A balance, or one layer of it, at the end of `year`. What the table leaves out is empty."""

    company: str
    year: int | None
    account: str
    segment: str
    layer: int | None
    amount: Decimal
    place: RowPlace
    # A schedule also gives these for the same year. Releases are positive.
    opening: Decimal | None = None
    additions: Decimal | None = None
    releases: Decimal | None = None


def read_balances(
    sheets: Sequence[Sheet],
    options: ImportOptions,
    unscaled: Collection[str],
    beside: Collection[str] = (),
) -> tuple[list[BookedBalance], list[Notice]]:
    """Returns the balances in the sheets, and notices.

    A table with 'opening' and no 'closing' gives the closing balances of the year before. The
    accounts in `unscaled` hold no money, so the scale does not apply to them. Those `beside` the
    reserve, its parts and memos, are in no total.
    """
    tables = find_balance_tables(sheets, options)
    cells = CellReader(tables, list(_COLUMNS.values()), options)
    has_only_totals = all(name_of_total(row, options) for table in tables for row in table.rows)

    balances: dict[tuple[object, ...], BookedBalance] = {}
    notices = []
    with localcontext(EXACT):
        for table in tables:
            reader = _TableReader(table, cells, beside)
            rows = []
            for row in table.rows:
                total = "" if has_only_totals else name_of_total(row, options)
                if total:
                    rows.append((row, total, reader.amounts_of_total(row)))
                    continue
                amounts = reader.amounts(row)
                rows.append((row, "", amounts))
                factor = options.factor if row.text("account") in unscaled else None
                if balance := reader.balance(row, amounts, factor):
                    _add(balance, balances, cells)
            notices += reader.notices([amounts for _, _, amounts in rows])
            notices += notices_of_totals(rows, options, beside)
    cells.finish()
    return list(balances.values()), list(dict.fromkeys([*cells.notices, *notices]))


def _add(
    balance: BookedBalance, balances: dict[tuple[object, ...], BookedBalance], cells: CellReader
) -> None:
    key = (balance.company, balance.year, balance.account, balance.segment, balance.layer)
    first = balances.setdefault(key, balance)
    if first is balance:
        return
    place = RowPlace(balance.place.source, balance.place.row)
    where = f"row {first.place.row}" if first.place.source == place.source else f"at {first.place}"
    hint = f"the first is {where}: keep one, or add them up"
    if balance.layer is None:
        hint += ". Layers and instalments each need their year in a column 'layer'"
    cells.problems.add("a second row for the same balance", place, hint, code="given_twice")


class _TableReader:
    """Reads the rows of one table. Faults go to the problems of `cells`."""

    def __init__(self, table: Table, cells: CellReader, beside: Collection[str]) -> None:
        self.table = table
        self.beside = beside
        self.cells = cells
        self.main = "closing" if "closing" in table.headers else "opening"
        self.balances = [name for name in BALANCES if name in table.headers]
        self.movements = []
        if self.main == "closing":
            self.movements = [name for name in MOVEMENTS if name in table.headers]
        self.with_minus = set()  # the keys of the releases that are shown as negative
        self.with_both_signs = []  # the first negative cell of each such column
        if not self.movements:
            return
        for key in table.keys("releases"):
            figures = [
                (cells.figure(table, row, key, _COLUMNS["releases"]), row) for row in table.rows
            ]
            negative = [row for figure, row in figures if figure and figure < 0]
            if negative and any(figure and figure > 0 for figure, _ in figures):
                self.with_both_signs.append(negative[0].place(key))
            elif negative:
                self.with_minus.add(key)

    def amounts(self, row: Row) -> Amounts:
        """Returns a row's figures by column, without the balances that are empty or faulty."""
        amounts = {}
        for name in self.balances:
            value = self.cells.value(self.table, row, _COLUMNS[name])
            if value is not None:
                amounts[name] = Decimal(value)
        for name in self.movements:
            amounts[name] = NIL
            for key in self.table.keys(name):
                if row.cells.get(key) and not is_dash(row.cells[key]):
                    part = self.cells.part(self.table, row, key, _COLUMNS[name])
                    amounts[name] += self._signed(key, part or NIL)
        return amounts

    def amounts_of_total(self, row: Row) -> Amounts:
        """Returns the figures of a total that can be read. The others are no fault."""
        amounts = {}
        for name in (*self.balances, *self.movements):
            parts = {}
            for key in self.table.keys(name):
                if row.cells.get(key):
                    parts[key] = self.cells.figure(self.table, row, key, _COLUMNS[name])
            if parts and None not in parts.values():
                amounts[name] = sum((self._signed(key, parts[key] or NIL) for key in parts), NIL)
        return amounts

    def _signed(self, key: str, figure: Decimal) -> Decimal:
        return -figure if key in self.with_minus else figure

    def balance(self, row: Row, amounts: Amounts, factor: Decimal | None) -> BookedBalance | None:
        """Returns a row's balance, or None if it is missing or faulty. `factor` undoes a scale."""
        year = self.cells.year(row, "year") if "year" in self.table.headers else None
        if year and self.main == "opening":
            year -= 1
        layer = self.cells.year(row, "layer") if row.cells.get("layer") else None
        place = row.place(self.main)
        if not row.cells.get(self.main):
            hint = "write 0 if there is none"
            self.cells.problems.add("the balance is missing", place, hint, code="missing_cell")
        if self.main not in amounts:
            return None
        if factor:
            amounts = {name: amount / factor for name, amount in amounts.items()}
        return BookedBalance(
            company=row.text("company"),
            year=year,
            account=account_of(row, self.beside),
            segment=row.text("segment"),
            layer=layer,
            amount=amounts[self.main],
            place=place,
            opening=amounts.get("opening") if self.main == "closing" else None,
            additions=amounts.get("additions"),
            releases=amounts.get("releases"),
        )

    def notices(self, rows: Sequence[Amounts]) -> list[Notice]:
        """Returns notices of doubtful signs, and of columns that may be missed in a schedule."""
        notices = []
        for place in self.with_both_signs:
            text = (
                f"The releases have both signs, so the negative one at {place} is read as an amount"
                " that goes back into the reserve. If it is not, give all releases the same sign."
            )
            notices.append(Notice(text, code="doubtful_sign", place=place))
        table = self.table
        unread = [text for text in table.ignored if _is_movement(text)]
        if self.main == "opening":
            unread += [text for name in MOVEMENTS for text in table.headers.get(name, ())]
        if unread:
            text = (
                f"No closing balance belongs to these columns of {table.source}, so they are not"
                f" read: {listed(map(quoted, unread))}. Add it, or name its header with "
            )
            option = mention("column", {"closing": "HEADER"})
            notices.append(Notice(text, option, ".", code="column_not_used", place=table.source))
        elif self.movements and table.ignored and not all(map(_adds_up, rows)):
            text = (
                f"The schedule in {table.source} does not add up, and these columns are not read:"
                f" {listed(map(quoted, table.ignored))}. If one is a movement, name all headers of"
                " the additions or of the releases with "
            )
            option = mention("column", {"releases": "HEADER"})
            notices.append(Notice(text, option, ".", code="column_not_used", place=table.source))
        return notices


def _is_movement(header: str) -> bool:
    heading = heading_of(header)
    return heading is not None and heading.column in MOVEMENTS


def _adds_up(amounts: Amounts) -> bool:
    if "opening" not in amounts or "closing" not in amounts:
        return True
    change = amounts.get("additions", NIL) - amounts.get("releases", NIL)
    return amounts["opening"] + change == amounts["closing"]
