"""Whether one column of expenses has to serve both before and after reinsurance."""

from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal

from regengine.data.decimal_mark import number_or_none
from regengine.data.experience import Experience
from regengine.data.notation import year_in
from regengine.data.table import Row, Table
from regengine.errors import Notice
from regengine.formula.numbers import EXACT, NIL
from regengine.messages import Message, mention
from regengine.options.model import RunOptions
from regengine.words import listed

EXPENSES = ("expenses", "gross_expenses")

_Key = tuple[str, str, int]  # company, line and year


def notice_of_expenses(
    tables: Sequence[Table], experience: Experience, options: RunOptions
) -> Notice | None:
    """Returns a notice if gross and net premium differ, and expenses are given only one way.

    It has the same words under every rule set, so that a comparison shows it once.
    """
    given = []
    for column in EXPENSES:
        is_read = column in experience.columns
        if is_read or column in options.assume or any(table.has(column) for table in tables):
            given.append(column)
    if len(given) != 1 or _ratio_gives_both(tables) or not _differ(tables, experience, options):
        return None
    if given == ["expenses"]:
        text = Message(
            "Gross and net premium differ, but only 'expenses' is given. It is deducted from"
            " net premium, as the expenses for own account. A rule set that needs gross expenses"
            " takes the same figure as gross. Add 'gross_expenses', and keep 'expenses' for own"
            " account, or name a header with ",
            mention("column", {"gross_expenses": "HEADER"}),
        )
    else:
        text = Message(
            "Gross and net premium differ, but only 'gross_expenses' is given. It is set against"
            " gross premium only, so the result for own account is not known. Add 'expenses', for"
            " own account, or name a header with ",
            mention("column", {"expenses": "HEADER"}),
        )
    return Notice(text, ".", code="gross_and_net_expenses", place=listed(experience.sources))


def _ratio_gives_both(tables: Sequence[Table]) -> bool:
    has_ratio = any(table.has("cost_ratio") for table in tables)
    return has_ratio and not any(table.has("expenses") for table in tables)


def _differ(tables: Sequence[Table], experience: Experience, options: RunOptions) -> bool:
    """The cells are compared as they stand, since a fault in one that is not read is no error."""
    if all(_has_the_same_premiums(table) for table in tables):
        return False
    gross = dict(_figures(tables, "gross_earned_premium", experience, options.company))
    if not gross:
        return False
    for key, net in _figures(tables, "earned_premium", experience, options.company):
        _, _, year = key
        if gross.get(key, net) != net and year <= (options.to_year or year):
            return True
    return False


def _has_the_same_premiums(table: Table) -> bool:
    """Cells with the same text need not be read as numbers, which takes far longer."""
    gross, net = table.keys("gross_earned_premium"), table.keys("earned_premium")
    if not gross:
        return True
    if len(gross) != 1 or len(net) != 1:
        return False
    return all(row.cells.get(gross[0]) == row.cells.get(net[0]) for row in table.rows)


def _figures(
    tables: Sequence[Table], column: str, experience: Experience, companies: Collection[str]
) -> Iterator[tuple[_Key, Decimal]]:
    for table in tables:
        keys = table.keys(column)
        if not keys:
            continue
        mark, _ = experience.marks.get(table.source, ("point", ""))
        for row in table.rows:
            company, year = row.text("company"), year_in(row.cells.get("year", ""))
            if not year or (companies and company and company not in companies):
                continue
            figure = _sum_of(row, keys, mark)
            if figure is not None:
                yield (company, row.text("line"), year), abs(figure)


def _sum_of(row: Row, keys: Sequence[str], mark: str) -> Decimal | None:
    total = NIL
    for key in keys:
        text = row.cells.get(key)
        number = number_or_none(text) if text else None
        if not number or mark not in number.values:
            return None
        total = EXACT.add(total, number.values[mark])
    return total
