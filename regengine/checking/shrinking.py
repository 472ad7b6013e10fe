"""Makes a company that a search has found as small and as plain as it can be."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import InvalidOperation
from itertools import chain

from regengine.checking.histories import History, Row, number_text
from regengine.formula.numbers import context_of

# Runs a company, and returns the year in which it shows what was looked for, or else None.
ShowsIn = Callable[[History], int | None]

_MOST_TRIES = 120
_MOST_ROWS_RUN = 2500  # over all tries, so that a long history gets fewer of them
_NAME_COLUMNS = ("line", "kind", "year")
_COLUMNS_ALWAYS_KEPT = (*_NAME_COLUMNS, "earned_premium", "claims")


def shrunk(history: History, year: int, shows_in: ShowsIn) -> History:
    """Returns a company that shows what this one shows in `year`, with less in it.

    It drops the lines, years, settings and columns that are not needed, and rounds the figures.
    """
    shrinker = _Shrinker(_until(history, year), shows_in)
    shrinker.drop_first_years()
    shrinker.drop_lines()
    shrinker.drop_settings()
    shrinker.drop_columns()
    shrinker.drop_other_years()
    shrinker.drop_lines()
    shrinker.round_figures()
    shrinker.repeat_rows()
    # The company's own rows, which have no line, come last.
    rows = sorted(shrinker.best.rows, key=lambda row: (not row["line"], row["line"], _year(row)))
    return replace(shrinker.best, rows=rows)


class _Shrinker:
    """Keeps in `best` the last company that still showed what was looked for."""

    def __init__(self, history: History, shows_in: ShowsIn) -> None:
        self.best = history
        self.shows_in = shows_in
        self.tries = 0
        self.rows_run = 0

    def accepts(self, history: History) -> bool:
        if history == self.best or not any(row["line"] for row in history.rows):
            return False
        if self.tries >= _MOST_TRIES or self.rows_run >= _MOST_ROWS_RUN:
            return False
        self.tries += 1
        self.rows_run += len(history.rows)
        year = self.shows_in(history)
        if year is None:
            return False
        self.best = _until(history, year)
        return True

    def accepts_rows(self, rows: Sequence[Row]) -> bool:
        return self.accepts(replace(self.best, rows=rows))

    def years(self) -> list[int]:
        return sorted({_year(row) for row in self.best.rows})

    def columns(self) -> list[str]:
        return list(dict.fromkeys(chain.from_iterable(self.best.rows)))

    def drop_lines(self) -> None:
        for line in dict.fromkeys(row["line"] for row in self.best.rows):
            self.accepts_rows([row for row in self.best.rows if row["line"] != line])

    def drop_settings(self) -> None:
        for name in list(self.best.settings):
            others = {each: text for each, text in self.best.settings.items() if each != name}
            self.accepts(replace(self.best, settings=others))
        self.accepts(replace(self.best, from_year=None))

    def drop_columns(self) -> None:
        for column in self.columns():
            if column not in _COLUMNS_ALWAYS_KEPT:
                self.accepts_rows(_without_column(self.best.rows, column))

    def drop_first_years(self) -> None:
        count = len(self.years()) - 1
        while count:
            first = self.years()[0] + count
            if not self.accepts_rows([row for row in self.best.rows if _year(row) >= first]):
                count //= 2

    def drop_other_years(self) -> None:
        """The years before those that are dropped move up, so that the last keeps its law."""
        for count in (8, 3, 1):
            position = 0
            while position + count < len(self.years()):
                first = self.years()[position]
                if not self.accepts_rows(_without_years(self.best.rows, first, count)):
                    position += count
                if count == 1 and len(self.years()) > 12 and position > 1:
                    break  # so long a history is needed for its length

    def round_figures(self) -> None:
        columns = [column for column in self.columns() if column not in _NAME_COLUMNS]
        if self.accepts_rows(_rounded(self.best.rows, columns, digits=1)):
            return
        self.accepts_rows(_rounded(self.best.rows, columns, digits=2))
        for column in columns:
            self.accepts_rows(_rounded(self.best.rows, [column], digits=1))

    def repeat_rows(self) -> None:
        """Gives runs of years the same figures, so that a report can show each run as one row."""
        count = len(self.years()) - 1
        while count > 1:
            for first in self.years()[:-1:count]:
                last = min(first + count, self.years()[-1]) - 1
                self.accepts_rows(_repeated(self.best.rows, first, last))
            count //= 2


def _year(row: Row) -> int:
    return int(row["year"])


def _until(history: History, year: int) -> History:
    return replace(history, rows=[row for row in history.rows if _year(row) <= year])


def _without_column(rows: Sequence[Row], column: str) -> list[Row]:
    """A row that is left with nothing but its year is dropped too."""
    narrower: list[Row] = []
    for row in rows:
        cells = {name: cell for name, cell in row.items() if name != column}
        if any(cell for name, cell in cells.items() if name != "year"):
            narrower.append(cells)
    return narrower


def _without_years(rows: Sequence[Row], first: int, count: int) -> list[Row]:
    shorter: list[Row] = []
    for row in rows:
        if _year(row) < first:
            shorter.append({**row, "year": str(_year(row) + count)})
        elif _year(row) >= first + count:
            shorter.append(row)
    return shorter


def _rounded(rows: Sequence[Row], columns: Sequence[str], digits: int) -> list[Row]:
    context = context_of(digits)
    rounded: list[Row] = []
    for row in rows:
        cells = dict(row)
        for column in columns:
            try:
                cells[column] = number_text(context.create_decimal(row[column]))
            except (KeyError, InvalidOperation):
                continue  # the row has no such cell, or the cell holds a word
        rounded.append(cells)
    return rounded


def _repeated(rows: Sequence[Row], first: int, last: int) -> list[Row]:
    models = {row["line"]: row for row in rows if _year(row) == last}
    repeated: list[Row] = []
    for row in rows:
        if first <= _year(row) < last and row["line"] in models:
            repeated.append({**models[row["line"]], "year": row["year"]})
        else:
            repeated.append(row)
    return repeated
