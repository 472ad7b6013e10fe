"""Finds the balances in one sheet: which columns hold them, and for which years."""

from collections.abc import Sequence
from dataclasses import replace

from regengine.data.dates import (
    AMOUNT,
    BALANCES,
    MOVEMENTS,
    Heading,
    dates_in,
    heading_of,
    lone_years_in,
)
from regengine.data.decimal_mark import number_or_none
from regengine.data.grid import Grid, cell_at
from regengine.data.header_rows import HEADER_WITHIN
from regengine.data.headers import KEY_COLUMNS, HeaderMatcher
from regengine.data.notation import is_dash, year_in
from regengine.data.sheets import table_under
from regengine.data.table import Table
from regengine.errors import InputError, refusal
from regengine.messages import Message, mention
from regengine.vocabulary import main_words, words_for
from regengine.words import quoted

Positions = dict[str, list[int]]  # by column

_FIGURES_WITHIN = 6  # rows under a header


def find_balances(grid: Grid, matcher: HeaderMatcher) -> list[Table]:
    """Returns the balances under a header row: one table, or one for each year that is dated."""
    top = header_of_balances(grid, matcher)
    if top is None:
        return []
    header = grid.rows[top]
    key_columns = [column for column in matcher.wanted if column in KEY_COLUMNS]
    keys = replace(matcher, wanted=key_columns).assign(header, grid.source)
    _add_names_without_header(keys, grid, top)

    headings = _headings(header, matcher)
    positions_by_year: dict[int | None, Positions] = {}
    dated = _with_years(headings) if not _has_chosen_balance(header, matcher) else None
    if dated:
        for year, positions in _DatedColumns(grid, top, dated).by_year().items():
            positions_by_year[year] = positions
    else:
        positions = _undated_columns(grid, top, headings, matcher)
        given_year = _year_of_columns(header, positions)
        if given_year is None and "year" not in keys:
            given_year = _year_of_titles(grid, top, positions)
        positions_by_year[given_year] = positions

    read = {
        index for each in positions_by_year.values() for part in each.values() for index in part
    }
    tables = []
    for table_year, positions in positions_by_year.items():
        table = table_under(grid, top, keys | positions, matcher)
        table.ignored = [text for text in table.ignored if header.index(text) not in read]
        if table_year:
            _give_year(table, table_year)
        tables.append(table)
    return tables


def header_of_balances(grid: Grid, matcher: HeaderMatcher) -> int | None:
    """Returns the index of the row that names the most columns, a balance among them."""
    best = None
    most_named = 0
    for index, row in enumerate(grid.rows[:HEADER_WITHIN]):
        if any(number_or_none(cell) and not year_in(cell) for cell in row):
            continue
        named = {matcher.meaning(cell) for cell in row if cell} - {None}
        headings = _headings(row, matcher)
        positions = [at for at, each in headings.items() if each.column in BALANCES]
        if not positions and "year" not in named and _title_dates(grid, index):
            positions = [at for at, each in headings.items() if each.column == AMOUNT]
            named.add(AMOUNT)
        if not positions or len(named) <= most_named or _runs_across(row, headings):
            continue
        # One known word may be a title, so the cells under it must bear it out.
        if len(named) > 1 or _has_figures_below(grid, index, positions[0], matcher):
            best = index
            most_named = len(named)
    return best


def _headings(row: Sequence[str], matcher: HeaderMatcher) -> dict[int, Heading]:
    """The headers of balances and movements in a row, by their positions."""
    headings = {}
    for position, cell in enumerate(row):
        heading = heading_of(cell) if cell else None
        column = matcher.meaning(cell)
        if column in (*BALANCES, *MOVEMENTS) and (not heading or heading.column != column):
            heading = Heading(column)  # the options name it
        if heading and column not in KEY_COLUMNS:
            headings[position] = heading
    return headings


def _runs_across(row: Sequence[str], headings: dict[int, Heading]) -> bool:
    """Bare years or year ends belong to the wide layout, unless movements stand between them."""
    if any(each.column in MOVEMENTS or each.column == "opening" for each in headings.values()):
        return False
    years = [cell for cell in row if year_in(cell)]
    return len(years) > 1 or all(year_in(row[position]) for position in headings)


def _has_figures_below(grid: Grid, top: int, position: int, matcher: HeaderMatcher) -> bool:
    """Whether a figure stands in the column before any other header does."""
    for row in grid.rows[top + 1 : top + _FIGURES_WITHIN]:
        cell = cell_at(row, position)
        if any(matcher.is_known(each) or heading_of(each) for each in row):
            return False
        if number_or_none(cell) or is_dash(cell):
            return True
    return False


def _add_names_without_header(keys: Positions, grid: Grid, top: int) -> None:
    """The lines often stand in the first column, under an empty cell."""
    if keys.keys() - {"year"} or cell_at(grid.rows[top], 0):
        return
    names = {cell_at(row, 0) for row in grid.rows[top + 1 :] if any(row[1:])} - {""}
    if len(names) > 1 and all(name[0].isalpha() for name in names):
        keys["segment"] = [0]


def _has_chosen_balance(header: Sequence[str], matcher: HeaderMatcher) -> bool:
    return any(matcher.given_column(cell) in BALANCES for cell in header)


def _with_years(headings: dict[int, Heading]) -> dict[int, Heading] | None:
    """The headings with a year for each balance, or None if the headers do not settle that."""
    balances = {at: each for at, each in headings.items() if each.column in BALANCES}
    movements = {at: each for at, each in headings.items() if each.column in MOVEMENTS}
    undated = [at for at, each in balances.items() if not each.year]
    if not undated:
        return balances | movements if balances else None
    if len(balances) != 2 or len(undated) != 1:
        return None
    (position,) = undated
    column = balances.pop(position).column
    ((dated_position, dated),) = balances.items()
    assert dated.year
    if column != dated.column:
        year = dated.year
    elif column == "closing" and any(dated_position < at < position for at in movements):
        year = dated.year + 1
    else:
        return None
    return balances | movements | {position: Heading(column, year)}


class _DatedColumns:
    """Sorts the columns of a header, whose balances are all dated, into years."""

    def __init__(self, grid: Grid, top: int, headings: dict[int, Heading]) -> None:
        self.header = grid.rows[top]
        self.place = grid.row_place(top)
        self.movements = {at: each for at, each in headings.items() if each.column in MOVEMENTS}
        self.openings: dict[int, int] = {}  # the position, by year
        self.closings: dict[int, int] = {}
        months: dict[int, int] = {}
        for position, heading in sorted(headings.items()):
            if heading.column in MOVEMENTS or not heading.year:
                continue
            by_year = self.openings if heading.column == "opening" else self.closings
            if by_year.setdefault(heading.year, position) != position:
                raise self._clash(by_year[heading.year], position, "are of the same year")
            if heading.month:
                months.setdefault(heading.month, position)
        if len(months) > 1:
            first, second, *_ = months.values()
            raise self._clash(first, second, "are not a whole number of years apart")

    def by_year(self) -> dict[int, Positions]:
        years: dict[int, Positions] = {}
        for column, by_year in (("opening", self.openings), ("closing", self.closings)):
            for year, position in by_year.items():
                years.setdefault(year, {})[column] = [position]
        for position, heading in self.movements.items():
            moved_in = heading.year or self._year_of_movement(position)
            if moved_in in self.closings:
                years[moved_in].setdefault(heading.column, []).append(position)
        for year in sorted(years):
            if "opening" in years[year] or not years[year].keys() & MOVEMENTS:
                continue
            earlier = max((each for each in self.closings if each < year), default=None)
            if earlier is None:
                continue
            if earlier != year - 1:
                fault = "have movements between them, but are not one year apart"
                raise self._clash(self.closings[earlier], self.closings[year], fault)
            years[year]["opening"] = [self.closings[earlier]]
            if len(years[earlier]) == 1:  # it is only the opening of this schedule
                del years[earlier]
        return dict(sorted(years.items()))

    def _year_of_movement(self, position: int) -> int | None:
        """The only year with both balances, or else the later year of the closings beside it."""
        whole = [
            year for year in self.closings if year in self.openings or year - 1 in self.closings
        ]
        if len(whole) == 1:
            return whole[0]
        left = [(at, year) for year, at in self.closings.items() if at < position]
        right = [(at, year) for year, at in self.closings.items() if at > position]
        if not right:
            return None
        _, year = min(right)
        if left:
            year = max(year, max(left)[1])
        return year

    def _clash(self, first: int, second: int, fault: str) -> InputError:
        message = f"{quoted(self.header[first])} and {quoted(self.header[second])} {fault}"
        choice = mention("column", {"closing": self.header[second]})
        hint = Message("correct the headers, or choose one with ", choice)
        return refusal(message, self.place, hint, code="ambiguous_column")


def _undated_columns(
    grid: Grid, top: int, headings: dict[int, Heading], matcher: HeaderMatcher
) -> Positions:
    header = grid.rows[top]
    assigned = matcher.assign(header, grid.source)
    positions = {column: at for column, at in assigned.items() if column not in KEY_COLUMNS}
    if positions.keys() & BALANCES:
        return positions
    amounts = [position for position, each in headings.items() if each.column == AMOUNT]
    if len(amounts) > 1:
        first, second = header[amounts[0]], header[amounts[1]]
        message = f"{quoted(first)} and {quoted(second)} could each be closing"
        hint = Message("choose with ", mention("column", {"closing": first}))
        raise refusal(message, grid.source, hint, code="ambiguous_column")
    return positions | {_title_dates(grid, top)[-1].column: amounts}


def _year_of_columns(header: Sequence[str], positions: Positions) -> int | None:
    """The year in the header of the closing, or else of the opening, or else of a movement."""
    for column in ("closing", "opening", *MOVEMENTS):
        for position in positions.get(column, ()):
            dates, _ = dates_in(header[position])
            heading = dates[0] if len(dates) == 1 else heading_of(header[position])
            if heading and heading.year:
                return _year_as(column, heading)
    return None


def _year_as(column: str, date: Heading) -> int | None:
    """The year of a column that holds the balance of a date. One year's closing opens the next."""
    if date.year and (column, date.column) == ("opening", "closing"):
        return date.year + 1
    if date.year and (column, date.column) == ("closing", "opening"):
        return date.year - 1
    return date.year


def _titles(grid: Grid, top: int) -> list[str]:
    return [grid.sheet, *(title.text for title in grid.remarks_above(top))]


def _title_dates(grid: Grid, top: int) -> list[Heading]:
    """The dates in the sheet's name and above a row, if they are all of one financial year.

    A date within the calendar year may be the day of printing, unless a balance is named with it.
    """
    found = []
    for title in _titles(grid, top):
        dates, rest = dates_in(title)
        words = main_words(rest).split()
        names_balance = any(word in words_for(AMOUNT) or heading_of(word) for word in words)
        found += [date for date in dates if date.year and (date.month == 12 or names_balance)]
    if len({date.year for date in found}) > 1:
        return []
    return sorted(found, key=lambda date: date.column == "closing")


def _year_of_titles(grid: Grid, top: int, positions: Positions) -> int | None:
    dates = _title_dates(grid, top)
    if "opening" in positions and "closing" in positions:
        if dates:
            return dates[0].year
        years = lone_years_in(" ".join(_titles(grid, top)))
        return years.pop() if len(years) == 1 else None
    if "closing" in positions:
        return _year_as("closing", dates[-1]) if dates else None
    # A year's last day above 'opening' may be the day of that balance, or the end of its year.
    return dates[0].year if dates and dates[0].column == "opening" else None


def _give_year(table: Table, year: int) -> None:
    """Writes the year of a header or a title into each row. A column of years must agree."""
    rows = []
    for row in table.rows:
        written = row.cells.get("year", "")
        if year_in(written) not in (None, year):
            message = f"the row is of {written}, but the header's date is of {year}"
            hint = "take the date out of the header; if these are years of addition, write 'layer'"
            raise refusal(message, row.place("year"), hint, code="conflicting_figures")
        rows.append(row._replace(cells={**row.cells, "year": written or str(year)}))
    table.rows = rows
    table.headers.setdefault("year", ["year"])
