"""The rows of totals in a table of balances, and whether they equal the sum of the other rows."""

from collections.abc import Collection, Sequence
from decimal import Decimal

from regengine.data.experience import ONLY_LINE
from regengine.data.notation import year_in
from regengine.data.table import Row
from regengine.errors import Notice
from regengine.formula.numbers import NIL, shown
from regengine.formula.units import MONEY
from regengine.options.model import ImportOptions
from regengine.vocabulary import TOTAL, is_total
from regengine.words import quoted

Amounts = dict[str, Decimal]  # by column

_KEYS = ("segment", "company", "account", "layer", "year")
_FIGURES = {
    "closing": "a closing balance",
    "opening": "an opening balance",
    "additions": "additions",
    "releases": "releases",
}


def name_of_total(row: Row, options: ImportOptions) -> str:
    """Returns the name in the row that marks it as a total. It is empty for any other row."""
    for key in _KEYS:
        if _says_total(row, key, options):
            return row.text(key)
    return ""


def account_of(row: Row, beside: Collection[str]) -> str:
    """Returns a row's account. One that stands beside the reserve may be written 'of which ...'."""
    name = row.text("account").removeprefix("of which ")
    return name if name in beside else row.text("account")


def notices_of_totals(
    rows: Sequence[tuple[Row, str, Amounts]], options: ImportOptions, beside: Collection[str]
) -> list[Notice]:
    """Returns a notice for each total that is not the sum of its rows.

    `rows` are those of one table, each with its name as a total, if it is one, and its figures.
    The accounts `beside` the reserve count only in a total of their own.
    """
    notices = []
    counted = [each for each in rows if account_of(each[0], beside) not in beside]
    sums: dict[tuple[str, ...], dict[tuple[str, ...], Amounts]] = {}  # by keys, and their names
    since_last_total: Amounts = {}
    for row, name, amounts in rows:
        if not name:
            if account_of(row, beside) not in beside:
                _add_to(since_last_total, amounts)
            continue
        keys = tuple(key for key in _KEYS if row.text(key) and not _says_total(row, key, options))
        if keys not in sums:
            sums[keys] = _sums_by(keys, rows if "account" in keys else counted)
        parts = sums[keys].get(_names(row, keys), {})
        is_subtotal = bool(amounts and since_last_total) and not _differs(amounts, since_last_total)
        since_last_total = {}
        if not amounts:
            text = f"The total {quoted(name)} at {row.place()} has no figure, and is left out."
            notices.append(Notice(text, code="totals_left_out", place=row.place()))
        elif not is_subtotal and (column := _differs(amounts, parts)):
            text = (
                f"The total {quoted(name)} at {row.place()} has {_FIGURES[column]} of"
                f" {shown(amounts[column], MONEY)}, but its rows add up to"
                f" {shown(parts.get(column, NIL), MONEY)}. The rows are read, and the total is left"
                " out."
            )
            place = row.place(column)
            rounding = options.factor * len(rows) / 2
            if abs(amounts[column] - parts.get(column, NIL)) > rounding:
                notices.append(Notice(text, code="total_differs", place=place))
            else:
                notices.append(Notice(text, code="totals_left_out", place=place))
    return notices


def _says_total(row: Row, key: str, options: ImportOptions) -> bool:
    name = row.text(key)
    if not name or (key in ("year", "layer") and name.isdigit()):
        return False
    if key != "segment":
        return is_total(name, wholly=key != "year")
    given_kind = options.kind.get(name)
    if given_kind:
        return given_kind == TOTAL
    return name != ONLY_LINE and is_total(name)


def _names(row: Row, keys: Sequence[str]) -> tuple[str, ...]:
    return tuple(str(year_in(row.text(key)) or row.text(key)) for key in keys)


def _sums_by(
    keys: Sequence[str], rows: Sequence[tuple[Row, str, Amounts]]
) -> dict[tuple[str, ...], Amounts]:
    sums: dict[tuple[str, ...], Amounts] = {}
    for row, total, amounts in rows:
        if not total:
            _add_to(sums.setdefault(_names(row, keys), {}), amounts)
    return sums


def _add_to(sums: Amounts, amounts: Amounts) -> None:
    for column, amount in amounts.items():
        sums[column] = sums.get(column, NIL) + amount


def _differs(total: Amounts, parts: Amounts) -> str | None:
    """The first column in which the total is not the sum of the parts."""
    for column in _FIGURES:
        if column in total and total[column] != parts.get(column, NIL):
            return column
    return None
