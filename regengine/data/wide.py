"""The wide layout: years across the top, and items such as claims down the side."""

from typing import NamedTuple

from regengine.data.grid import Grid, Remark, cell_at
from regengine.data.headers import KEY_COLUMNS, HeaderMatcher
from regengine.data.long import HEADER_WITHIN
from regengine.data.notation import year_in
from regengine.data.table import Row, Table, part_key
from regengine.data.wide_items import Item, WideHeader, read_items, years_in_row
from regengine.errors import InputError, RowPlace, refusal
from regengine.messages import Message, mention
from regengine.vocabulary import folded, kind_named
from regengine.words import listed, quoted

_LABELS_WITHIN = 12  # columns beside the years

# This many unknown items, if they outnumber the known ones, make a financial statement.
_STATEMENT_ITEMS = 8


def find_wide(grid: Grid, matcher: HeaderMatcher) -> Table | None:
    """Returns the table in a grid, turned to one row a year, or None if it has no such layout."""
    header = _find_header(grid, matcher)
    if header is None:
        return None
    items, notes = read_items(grid, header)
    labels = list({folded(item.label): item.label for item in items}.values())

    headers = {}
    for column, position in header.key_positions.items():
        headers[column] = [cell_at(grid.rows[header.top], position) or column]
    keys_by_label: dict[str, list[str]] = {}
    for column, parts in _labels_by_column(labels, grid.source, matcher).items():
        headers[column] = parts
        for part, label in enumerate(parts):
            keys_by_label.setdefault(folded(label), []).append(part_key(column, part))

    items = [item for item in items if folded(item.label) in keys_by_label]
    if "line" not in headers and not matcher.is_balances and _headings_are_lines(items):
        headers["line"] = ["line"]
        for item in items:
            item.names["line"] = item.heading
    headers["year"] = ["year"]
    return Table(
        source=grid.source,
        headers=headers,
        rows=_rows_by_year(grid, items, keys_by_label),
        grid=grid,
        layout=f"years across row {header.top + grid.first_row}, and items down the side",
        titles=_titles(grid, header.top),
        notes=notes,
        ignored=[label for label in labels if label and folded(label) not in keys_by_label],
    )


def _find_header(grid: Grid, matcher: HeaderMatcher) -> WideHeader | None:
    top = row_of_years(grid)
    if top is None:
        return None
    top_row = grid.rows[top]
    width = max(len(row) for row in grid.rows)
    side = [position for position in range(width) if not year_in(cell_at(top_row, position))]
    side_headers = [cell_at(top_row, position) for position in side]
    key_positions = {}
    for column, indexes in matcher.assign(side_headers, grid.source).items():
        if column in KEY_COLUMNS and column != "year":
            key_positions[column] = side[indexes[0]]

    candidates = [position for position in side if position not in key_positions.values()]
    label_position = _label_position(grid, top, candidates, matcher)
    if label_position is not None:
        return WideHeader(top, key_positions, label_position, implied_label="")

    # Without labels, all rows hold the same item, and the side names the lines.
    implied_label = "closing" if matcher.is_balances else grid.sheet
    if not matcher.is_known(implied_label):
        return None
    if side and not key_positions:
        line_column = "segment" if matcher.is_balances else "line"
        key_positions[line_column] = side[0]
    return WideHeader(top, key_positions, label_position=None, implied_label=implied_label)


def row_of_years(grid: Grid) -> int | None:
    """Returns the index of the first row with several years, or else of the fullest with one."""
    lone_years = {}  # the position of the year, by the index of its row
    for index, row in enumerate(grid.rows[:HEADER_WITHIN]):
        positions = list(years_in_row(row))
        if len(positions) > 1:
            return index
        if positions:
            lone_years[index] = positions[0]
    if not lone_years:
        return None

    def filled_cells(index: int) -> int:
        return len([cell for cell in grid.rows[index] if cell])

    fullest = max(lone_years, key=filled_cells)
    # A title's year may stand above the header's. Three in one column are years running down.
    years_in_column = list(lone_years.values()).count(lone_years[fullest])
    return fullest if years_in_column < 3 else None


def _label_position(
    grid: Grid, top: int, candidates: list[int], matcher: HeaderMatcher
) -> int | None:
    """Of the candidate columns, the first with the most labels that name a column of figures."""
    best = None
    most_known = 0
    for position in candidates[:_LABELS_WITHIN]:
        labels = {cell_at(row, position) for row in grid.rows[top + 1 :]}
        meanings = [matcher.meaning(label) for label in labels if not label.isdigit()]
        known = [column for column in meanings if column and column not in KEY_COLUMNS]
        if len(known) > most_known:
            best = position
            most_known = len(known)
    return best


def _titles(grid: Grid, top: int) -> list[Remark]:
    """The rows above the years, and the cells beside them, which often name the scale."""
    titles = grid.remarks_above(top)
    for cell in grid.rows[top]:
        if cell and not year_in(cell):
            titles.append(Remark(cell, grid.row_place(top)))
    return titles


def _labels_by_column(
    labels: list[str], source: str, matcher: HeaderMatcher
) -> dict[str, list[str]]:
    """The labels that make up each column of figures.

    No alias is trusted in a financial statement, where it may name only a part of its column.
    """
    known = [label for label in labels if matcher.is_known(label)]
    unknown_count = len(labels) - len(known)
    is_statement = unknown_count >= _STATEMENT_ITEMS and unknown_count > len(known)
    has_given_items = any(column not in KEY_COLUMNS for column in matcher.options.column)
    if is_statement and not has_given_items:
        raise _statement_needs_columns(labels, known, source)
    by_column = {}
    for column, indexes in matcher.assign(labels, source, allow_aliases=not is_statement).items():
        if column not in KEY_COLUMNS:
            by_column[column] = [labels[index] for index in indexes]
    return by_column


def _statement_needs_columns(labels: list[str], known: list[str], source: str) -> InputError:
    message = (
        f"this looks like a financial statement: {len(labels) - len(known)} of its {len(labels)}"
        " items are not known"
    )
    hint = Message(
        "Say which items make up each column, in a profile or with ",
        mention("column", {"earned_premium": "LABEL"}),
        ", and likewise claims and expenses.\nGive ",
        mention("column"),
        " twice to add two items, and ",
        mention("negative"),
        " for those shown with a minus. These may help, but can be only a part:"
        f" {listed(map(quoted, known), 4)}.",
    )
    return refusal(message, source, hint, code="ambiguous_column")


def _headings_are_lines(items: list[Item]) -> bool:
    """They are if one names a kind of line, or if a company has the same item under several."""
    first_headings: dict[tuple[str | None, str], str] = {}
    for item in items:
        company_and_label = (item.names.get("company"), folded(item.label))
        first_heading = first_headings.setdefault(company_and_label, item.heading)
        if first_heading != item.heading or kind_named(item.heading):
            return True
    return False


class _YearOfItems(NamedTuple):
    """The row of one year, while the items are still being added to it."""

    number: int
    cells: dict[str, str]
    places: dict[str, RowPlace]

    def add(self, key: str, cell: str, place: RowPlace, label: str) -> None:
        first_cell = self.cells.setdefault(key, cell)
        first_place = self.places.setdefault(key, place)
        if first_cell != cell:
            raise refusal(
                f"{quoted(label)} stands twice, with different figures",
                place,
                f"the first is in row {first_place.row}: keep one, or give each a line in a"
                " column 'line'",
                code="conflicting_figures",
            )


def _rows_by_year(grid: Grid, items: list[Item], keys_by_label: dict[str, list[str]]) -> list[Row]:
    """One row for each company, line and year that has a figure."""
    rows: dict[tuple[tuple[str, ...], int], _YearOfItems] = {}
    for item in items:
        owner = tuple(name for column, name in item.names.items() if column != "kind")
        for position, year in item.years.items():
            cell = cell_at(grid.rows[item.index], position)
            if not cell:
                continue
            if (owner, year) not in rows:
                cells = {**item.names, "year": str(year)}
                rows[owner, year] = _YearOfItems(item.index + grid.first_row, cells, places={})
            place = grid.cell_place(item.index, position, str(year))
            for key in keys_by_label[folded(item.label)]:
                rows[owner, year].add(key, cell, place, item.label)
    source = grid.source
    return [Row(source, row.number, row.cells, row.places) for row in rows.values()]
