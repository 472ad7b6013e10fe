"""The history that a result rests on: one company's figures, as a closing state remembers them.

Each figure is held as a text that is the same however the table wrote it.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from decimal import Decimal
from urllib.parse import unquote

from regengine.data.experience import Company, Years
from regengine.formula.numbers import EXACT
from regengine.formula.units import Value
from regengine.ledger.state import StoredHistory, StoredLine

NOT_READ = "?"  # a cell of a year that only a rule set without this column has seen
COMPANY_ROWS = ""  # the name under which the company's own rows stand among its lines

Rows = dict[int, dict[str, str]]  # by year, and then by column; an empty cell has no entry


@dataclass(frozen=True, slots=True)
class LineHistory:
    """The kind and the figures of one line. It has at least one row."""

    kind: str
    rows: Rows


@dataclass(frozen=True, slots=True)
class History:
    """A company's lines by name. `columns` holds all that were looked for, also the empty ones."""

    columns: frozenset[str]
    lines: Mapping[str, LineHistory]


def history_of(company: Company, columns: Collection[str], last_year: int) -> History:
    """Returns the company's figures in these columns, up to the last year."""
    wanted = frozenset(columns)
    lines = {}
    for line in company.lines.values():
        if rows := _rows(line.years, wanted, last_year):
            lines[line.name] = LineHistory(line.kind, rows)
    if rows := _rows(company.years, wanted, last_year):
        lines[COMPANY_ROWS] = LineHistory("", rows)
    return History(wanted, lines)


def _rows(years: Years, columns: frozenset[str], last_year: int) -> Rows:
    rows = {}
    for year, cells in years.items():
        if year <= last_year:
            rows[year] = {name: _text(cells[name].value) for name in cells if name in columns}
    return rows


def _text(value: Value) -> str:
    if isinstance(value, Decimal):
        return f"{value.normalize(EXACT):f}" if value else "0"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "@" + value.replace("%", "%25").replace(";", "%3B")


def value_of(text: str) -> Value:
    """Returns the number, the yes or no, or the line's name that a remembered text stands for."""
    if text.startswith("@"):
        return unquote(text[1:])
    if text in ("yes", "no"):
        return text == "yes"
    return Decimal(text)


def stored_history(history: History) -> StoredHistory:
    """Returns a history in the form of a closing state."""
    lines = []
    for name, line in sorted(history.lines.items()):
        filled = [year for year, cells in line.rows.items() if cells]
        if not filled:
            continue
        rows = [line.rows.get(year, {}) for year in range(min(filled), max(filled) + 1)]
        figures = {}
        for column in sorted(set().union(*rows)):
            figures[column] = ";".join(row.get(column, "") for row in rows).rstrip(";")
        lines.append(StoredLine(line=name, kind=line.kind, first_year=min(filled), figures=figures))
    return StoredHistory(columns=sorted(history.columns), lines=lines)


def remembered_history(stored: StoredHistory) -> History:
    """Returns the history that a closing state holds."""
    lines = {}
    for line in stored.lines:
        rows: Rows = {}
        for column, figures in line.figures.items():
            for year, text in enumerate(figures.split(";"), line.first_year):
                if text:
                    rows.setdefault(year, {})[column] = text
        if rows:
            lines[line.line] = LineHistory(line.kind, rows)
    return History(frozenset(stored.columns), lines)
