"""A table of balances that a company holds or has booked."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from regengine.data.cells import CellReader, Column
from regengine.data.experience import ONLY_LINE
from regengine.data.headers import HeaderMatcher
from regengine.data.layout import find_tables
from regengine.data.sources import Sheet
from regengine.data.table import Row, Table
from regengine.errors import Notice, RowPlace
from regengine.formula.units import MONEY, Level
from regengine.options.model import ImportOptions
from regengine.vocabulary import TOTAL, is_total
from regengine.words import listed

_CLOSING = Column("closing", MONEY, Level.LINE)
_OPENING = Column("opening", MONEY, Level.LINE)
_COLUMNS = ("company", "year", "account", "segment", "layer", "closing", "opening")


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
    sheets: Sequence[Sheet], options: ImportOptions, unscaled: Collection[str]
) -> tuple[list[BookedBalance], list[Notice]]:
    """Returns the balances in the sheets, and notices.

    A table with 'opening' and no 'closing' gives the closing balances of the year before. The
    accounts in `unscaled` hold no money, so the scale does not apply to them.
    """
    tables = find_tables(sheets, HeaderMatcher(_COLUMNS, options))
    cells = CellReader(tables, [_CLOSING, _OPENING], options)
    rows = [(table, row) for table in tables for row in table.rows]
    has_only_totals = all(_name_of_total(row, options) for _, row in rows)

    totals: dict[str, RowPlace] = {}
    balances: dict[tuple[object, ...], BookedBalance] = {}
    for table, row in rows:
        total = _name_of_total(row, options)
        if total and not has_only_totals:
            totals.setdefault(total, row.place())
            continue
        balance = _balance_in(table, row, cells)
        if balance is None:
            continue
        if balance.account in unscaled:
            balance = replace(balance, amount=balance.amount / options.factor)
        key = (balance.company, balance.year, balance.account, balance.segment, balance.layer)
        if key in balances:
            message = "a second row for the same balance"
            hint = f"the first is row {balances[key].place.row}: keep one, or add them up"
            cells.problems.add(message, row.place(), hint, code="given_twice")
        else:
            balances[key] = balance
    cells.finish()

    notices = list(cells.notices)
    if totals:
        text = f"These rows of balances are totals, and are left out: {listed(sorted(totals))}."
        notices.append(Notice(text, code="totals_left_out", place=next(iter(totals.values()))))
    return list(balances.values()), notices


def _balance_in(table: Table, row: Row, cells: CellReader) -> BookedBalance | None:
    """None if the amount is missing or faulty, which is then among the reader's problems."""
    column = _CLOSING if "closing" in table.headers else _OPENING
    year = cells.year(row, "year") if "year" in table.headers else None
    if year and column is _OPENING:
        year -= 1
    layer = cells.year(row, "layer") if row.cells.get("layer") else None
    place = row.place(column.name)
    if not row.cells.get(column.name):
        hint = "write 0 if there is none"
        cells.problems.add("the balance is missing", place, hint, code="missing_cell")
        return None
    amount = cells.value(table, row, column)
    if amount is None:
        return None
    return BookedBalance(
        company=row.text("company"),
        year=year,
        account=row.text("account"),
        segment=row.text("segment"),
        layer=layer,
        amount=Decimal(amount),
        place=place,
    )


def _name_of_total(row: Row, options: ImportOptions) -> str:
    """The name in the row that marks it as a total. It is empty for any other row."""
    segment = row.text("segment")
    given_kind = options.kind.get(segment)
    if given_kind == TOTAL:
        return segment
    if not given_kind and segment != ONLY_LINE and is_total(segment):
        return segment
    for key in ("company", "account", "layer"):
        if is_total(row.text(key), wholly=True):
            return row.text(key)
    return ""
