"""What differs between two histories of one company."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from regengine.ledger.history import (
    COMPANY_ROWS,
    NOT_READ,
    History,
    LineHistory,
    Rows,
    value_of,
)

# What a restatement without a year is about, in place of a column.
KIND = "kind"
LINE = "line"
COMPANY = "company"
YEARS = "years"


@dataclass(frozen=True, slots=True)
class Restatement:
    """One cell that differs between the old and the new data. An empty or absent cell is None.

    Amounts are in whole units. `line` is empty for a figure of the whole company. Without a
    `year`, the `column` is 'kind' or 'line' for a line with another kind or name, 'company' for
    a company on one side only, or 'years' for tables that cover different years.
    """

    company: str
    line: str
    year: int | None
    column: str
    old: Decimal | str | None
    new: Decimal | str | None


def restatements_of(company: str, old: History, new: History) -> Iterator[Restatement]:
    """Yields each difference in the columns that both histories have, by line and year."""
    columns = sorted(old.columns & new.columns)
    new_names = renamed_lines(old, new)
    old_names = {new_names.get(name, name): name for name in old.lines}
    for name in sorted(old_names.keys() | new.lines.keys()):
        before = old.lines[old_names[name]] if name in old_names else None
        after = new.lines.get(name)
        if before and after and old_names[name] != name:
            yield Restatement(company, name, None, LINE, old_names[name], name)
        if before and after and before.kind != after.kind:
            yield Restatement(company, name, None, KIND, before.kind, after.kind)
        old_rows = before.rows if before else {}
        new_rows = after.rows if after else {}
        if old_rows == new_rows:
            continue
        for year in sorted(old_rows.keys() | new_rows.keys()):
            for column in columns:
                was = old_rows.get(year, {}).get(column)
                now = new_rows.get(year, {}).get(column)
                if was not in (now, NOT_READ):
                    yield Restatement(company, name, year, column, _figure(was), _figure(now))


def _figure(text: str | None) -> Decimal | str | None:
    if text is None:
        return None
    value = value_of(text)
    return text if isinstance(value, bool) else value


def renamed_lines(old: History, new: History) -> dict[str, str]:
    """Returns the new name of each line that is gone, if a new line has most of its figures."""
    gone = sorted(old.lines.keys() - new.lines.keys() - {COMPANY_ROWS})
    added = sorted(new.lines.keys() - old.lines.keys() - {COMPANY_ROWS})
    new_names = {}
    for name in gone:
        shares = {other: _share_alike(old.lines[name], new.lines[other]) for other in added}
        likest = max(shares, key=shares.__getitem__, default=None)
        if likest is not None and shares[likest] > 0.5:
            new_names[name] = likest
            added.remove(likest)
    return new_names


def _share_alike(old: LineHistory, new: LineHistory) -> float:
    """Zeros are passed over, since they are alike in lines that have nothing else in common."""
    compared = alike = 0
    for year in old.rows.keys() & new.rows.keys():
        before, after = old.rows[year], new.rows[year]
        for column in before.keys() & after.keys():
            if before[column] not in ("0", NOT_READ):
                compared += 1
                alike += before[column] == after[column]
    return alike / compared if compared else 0


def split_rows(rows: Rows, year: int) -> tuple[Rows, Rows]:
    """Returns the rows before a year, and the others."""
    earlier = {each: cells for each, cells in rows.items() if each < year}
    later = {each: cells for each, cells in rows.items() if each >= year}
    return earlier, later
