"""A table of balances that a company holds or has booked."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal

from regengine.data.cells import Cells, Column
from regengine.data.headers import Headers
from regengine.data.layout import find_tables
from regengine.data.sources import Sheet
from regengine.data.table import Row
from regengine.errors import RowPlace
from regengine.formula.units import MONEY, Level
from regengine.options.model import ImportOptions
from regengine.vocabulary import TOTAL, is_total
from regengine.words import listed

_KEYS = ("company", "year", "account", "segment", "layer")
_AMOUNTS = {name: Column(name, MONEY, Level.LINE) for name in ("closing", "opening")}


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


def read_balances(
    sheets: Sequence[Sheet], reading: ImportOptions, unscaled: Collection[str]
) -> tuple[list[BookedBalance], list[str]]:
    """The balances, and notices. `opening` without `closing` is the close of the year before.

    The accounts in `unscaled` hold no money, so the scale passes them by.
    """
    tables = find_tables(sheets, Headers((*_KEYS, *_AMOUNTS), reading))
    cells = Cells(tables, list(_AMOUNTS.values()), reading)
    rows = [(table, row) for table in tables for row in table.rows]
    totals = {_total_in(row, reading) for _, row in rows}
    balances: dict[tuple[object, ...], BookedBalance] = {}
    for table, row in rows:
        if "" in totals and _total_in(row, reading):
            continue
        column = _AMOUNTS["closing" if "closing" in table.headers else "opening"]
        year = cells.year(row, "year") if "year" in table.headers else None
        layer = cells.year(row, "layer") if row.cells.get("layer") else None
        amount = cells.value(table, row, column) if row.cells.get(column.name) else None
        if not row.cells.get(column.name):
            cells.problems.add(
                "the balance is missing", row.place(column.name), "write 0 if there is none"
            )
        if amount is not None:
            year = year and year - (column.name == "opening")
            key = (row.text("company"), year, row.text("account"), row.text("segment"), layer)
            balance = BookedBalance(
                *key,
                Decimal(amount) / reading.factor if key[2] in unscaled else Decimal(amount),
                row.place(column.name),
            )
            if (first := balances.setdefault(key, balance)) is not balance:
                hint = f"the first is row {first.place.row}: keep one, or add them up"
                cells.problems.add("a second row for the same balance", row.place(), hint)
    cells.finish()
    if "" in totals and len(totals) > 1:
        cells.notices.append(
            f"These rows of balances are totals, and are left out: {listed(sorted(totals - {''}))}."
        )
    return list(balances.values()), cells.notices


def _total_in(row: Row, reading: ImportOptions) -> str:
    segment = row.text("segment")
    told = reading.kind.get(segment)
    if told == TOTAL or (not told and segment != "all" and is_total(segment)):
        return segment
    return next(
        (
            row.text(key)
            for key in ("company", "account", "layer")
            if is_total(row.text(key), wholly=True)
        ),
        "",
    )
