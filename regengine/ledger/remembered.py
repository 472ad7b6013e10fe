"""Sets the history that an opening state remembers beside the table, and carries it on."""

from collections.abc import Mapping
from dataclasses import dataclass

from regengine.ledger.case import Case, columns_of
from regengine.ledger.history import (
    NOT_READ,
    History,
    LineHistory,
    history_of,
    remembered_history,
    stored_history,
)
from regengine.ledger.restatements import renamed_lines, split_rows
from regengine.ledger.state import Position, StoredHistory


@dataclass(frozen=True, slots=True)
class Remembered:
    """A remembered history in two parts.

    `cut_off` has each line's years before its first row in the table, under the line's name in
    the table. `kept` has the rest, which the table should still show.
    """

    kept: History
    cut_off: History


def table_history(case: Case, company: str, last_year: int) -> History:
    """Returns the company's figures up to a year, in the columns that the rule set reads."""
    columns = [column.name for column in columns_of(case.rules)]
    return history_of(case.experience.companies[company], columns, last_year)


def remembered(stored: StoredHistory, case: Case, company: str, table: History) -> Remembered:
    """Returns a stored history, parted where the company's table now begins."""
    old = remembered_history(stored)
    new_names = renamed_lines(old, table)
    experience = case.experience.companies[company]
    table_start, _ = experience.span()
    kept = {}
    cut_off = {}
    for old_name, line in old.lines.items():
        name = new_names.get(old_name, old_name)
        start = min(experience.lines[name].years) if name in experience.lines else table_start
        earlier, later = split_rows(line.rows, start)
        if later:
            kept[old_name] = LineHistory(line.kind, later)
        if earlier:
            cut_off[name] = LineHistory(line.kind, earlier)
    return Remembered(History(old.columns, kept), History(old.columns, cut_off))


def closing_histories(case: Case, positions: Mapping[str, Position]) -> dict[str, StoredHistory]:
    """Returns what the closing state remembers of each company.

    That is the table up to the closed year, and the earlier years that the opening state had.
    """
    earlier = {}
    if case.opening and case.opening.state:
        earlier = {each.company: each.history for each in case.opening.state.companies}
    histories = {}
    for company, position in positions.items():
        history = table_history(case, company, position.year)
        if stored := earlier.get(company):
            history = _lengthened(history, remembered(stored, case, company, history).cut_off)
        histories[company] = stored_history(history)
    return histories


def _lengthened(table: History, cut_off: History) -> History:
    not_read = dict.fromkeys(table.columns - cut_off.columns, NOT_READ)
    lines = dict(table.lines)
    for name, line in cut_off.lines.items():
        rows = {}
        for year, cells in line.rows.items():
            rows[year] = not_read | {each: cells[each] for each in cells.keys() & table.columns}
        if name in lines:
            lines[name] = LineHistory(lines[name].kind, rows | lines[name].rows)
        else:
            lines[name] = LineHistory(line.kind, rows)
    return History(table.columns, lines)
