"""A table of balances that a company holds or has booked."""

from dataclasses import dataclass
from decimal import Decimal

from regengine.data.table import Problems, Table
from regengine.errors import RowPlace
from regengine.formula.numbers import parse_number, parse_year


@dataclass(frozen=True, slots=True)
class HeldBalance:
    """A balance, or one layer of it, at the end of `year`. What the table leaves out is empty."""

    company: str
    year: int | None
    account: str
    segment: str
    layer: int | None
    amount: Decimal
    place: RowPlace


def read_balances(table: Table) -> list[HeldBalance]:
    """Reads `closing`. A table with only `opening` gives the close of the year before."""
    is_opening = "opening" in table.columns and "closing" not in table.columns
    column = "opening" if is_opening else "closing"
    table.require(column, "the balance at the end of the year")
    problems = Problems()
    balances: dict[tuple[object, ...], HeldBalance] = {}
    for row in table.rows:
        year = layer = None
        if "year" in table.columns:
            with problems.at(row, "year"):
                year = parse_year(row.cells.get("year", "")) - is_opening
        if row.cells.get("layer"):
            with problems.at(row, "layer"):
                layer = parse_year(row.cells["layer"])
        with problems.at(row, column):
            amount = parse_number(row.cells.get(column, ""))
            key = (row.text("company"), year, row.text("account"), row.text("segment"), layer)
            balance = HeldBalance(*key, amount, row.place())
            if (first := balances.setdefault(key, balance)) is not balance:
                hint = f"the first is row {first.place.row}: keep one, or add them up"
                problems.add("a second row for the same balance", row.place(), hint)
    problems.raise_any()
    return list(balances.values())
