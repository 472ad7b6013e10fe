"""Turns the blocks of a sheet into tables that have a row for each company, line and period."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from regengine.data.block_header import Header
from regengine.data.blocks import Block, Run
from regengine.data.grid import Grid, Remark, cell_at
from regengine.data.header_words import Names
from regengine.data.headers import KEY_COLUMNS, HeaderMatcher, spelling_of
from regengine.data.headings import names_of_runs
from regengine.data.items import Assignment, items_across, items_at_the_side
from regengine.data.labels import NOTHING, basis_named, is_a_unit, is_in_percent
from regengine.data.left_out import left_out_of
from regengine.data.periods import period_in
from regengine.data.table import Origin, Problems, Row, Table, unit_key
from regengine.errors import Notice, RowPlace, refusal
from regengine.messages import Message, mention
from regengine.words import listed, quoted

QUOTE_THE_SEPARATOR = "put a number or a name that holds the separator in quotes"

_FILLED_DOWN = ("company", "line", "year")
_WHOSE = ("company", "line", "segment", "account", "layer", "basis", "mark", "month", "quarter")


class _Group(NamedTuple):
    """The columns of a block whose figures make up one row: they differ only in their items."""

    names: Names
    positions: dict[str, int]  # by key, with the columns at the side
    places: dict[str, RowPlace]
    origin: Origin


def tables_of(
    grid: Grid,
    blocks: Sequence[Block],
    matcher: HeaderMatcher,
    columns: Mapping[str, Sequence[int]] | None = None,
) -> list[Table]:
    """Returns a table for each set of headers in the sheet. The first lists what is not read.

    `columns` has the positions of the wanted columns, where the caller has already found them.
    """
    return _SheetReader(grid, blocks, matcher, columns).tables()


class _SheetReader:
    def __init__(
        self,
        grid: Grid,
        blocks: Sequence[Block],
        matcher: HeaderMatcher,
        columns: Mapping[str, Sequence[int]] | None,
    ) -> None:
        self._grid = grid
        self._blocks = blocks
        self._matcher = matcher
        self._columns = columns
        self._problems = Problems()
        self._tables: dict[str, Table] = {}
        self._rows: dict[str, list[Row]] = {}
        self._gathered: dict[tuple[object, ...], list[Row]] = {}  # rows whose items come one by one
        self._above: Names = {}
        self._short_rows: list[int] = []
        self._read_columns: list[set[int]] = []  # of each block
        self._unread_rows: dict[int, str] = {}  # their labels

    def tables(self) -> list[Table]:
        grid, matcher = self._grid, self._matcher
        at_the_side = items_at_the_side(grid, self._blocks, matcher)
        names = iter(names_of_runs(self._blocks, grid, matcher, at_the_side))
        for block in self._blocks:
            of_runs = [next(names) if self._columns is None else {} for _ in block.runs]
            if block.header.has_across("item") or not block.header.across:
                self._read_items_across(block, of_runs)
            else:
                self._read_items_down(block, of_runs, at_the_side)
        self._problems.raise_any()
        tables = [each for each in self._tables.values() if each.rows] or [*self._tables.values()]
        if tables:
            first = tables[0]
            first.left_out = left_out_of(
                grid, self._blocks, matcher, self._read_columns, self._unread_rows
            )
            first.ignored = list(
                dict.fromkeys(x for each in self._tables.values() for x in each.ignored)
            )
            if self._short_rows:
                first.notices.append(self._notice_of_short_rows())
        return tables

    def _table_for(
        self, header: Header, items: Assignment, roles: Iterable[str]
    ) -> tuple[Table, list[Row]]:
        """Returns the table of these headers, and the list of its rows."""
        headers = {}
        for role in KEY_COLUMNS:
            if role in header.side:
                headers[role] = [cell_at(header.texts, header.side[role]) or role]
            elif role in roles:
                headers[role] = [role]
        headers |= items.headers
        key = repr(headers)
        if key not in self._tables:
            rows = self._rows[key] = []
            table = Table(
                self._grid.source, headers, rows, self._grid, _layout(header, self._grid, roles)
            )
            table.titles, table.notes = self._remarks()
            table.ignored = list(items.ignored)
            for position, text in enumerate(header.texts):
                if text and position not in self._read_columns[-1]:
                    table.unread_positions[text] = position
            table.has_development = "development" in header.side
            self._tables[key] = table
        return self._tables[key], self._rows[key]

    def _remarks(self) -> tuple[list[Remark], list[Remark]]:
        """The titles are before the first figure. What stands beside the header counts as one."""
        header = self._blocks[0].header
        runs = [run for block in self._blocks for run in block.runs]
        titles = []
        for row, text in runs[0].headings:
            is_of_its_rows = row > header.bottom and is_a_unit(text) and self._columns is None
            if not is_of_its_rows:
                titles.append(self._grid.remark(row))
        for position, text in enumerate(header.texts):
            is_of_figures = position in header.across and header.across[position].keys() != {"unit"}
            if text and not is_of_figures and not header.has_across("item"):
                titles.append(Remark(text, self._grid.row_place(header.top)))
        notes = [self._grid.remark(each.row) for run in runs[1:] for each in run.headings]
        return titles, notes

    def _written(self, index: int, header: Header) -> Sequence[str]:
        """Returns a row of figures, with empty cells for the signs that stand for none."""
        row = self._grid.rows[index]
        if self._grid.is_text and len(row) > len(header.texts) and any(row[len(header.texts) :]):
            message = f"the row has {len(row)} cells, but the header has {len(header.texts)}"
            place = self._grid.row_place(index)
            self._problems.add(message, place, QUOTE_THE_SEPARATOR, code="bad_row")
        if NOTHING.isdisjoint(row):
            return row
        return ["" if cell in NOTHING else cell for cell in row]

    def _row_numbers(self, block: Block) -> range:
        return range(block.header.top + self._grid.first_row, block.end + self._grid.first_row)

    # Items across the top: a row of the sheet has all the items of a year

    def _groups(self, block: Block, items: Assignment) -> list[_Group]:
        header = block.header
        by_names: dict[tuple[tuple[str, str], ...], tuple[Names, dict[str, int]]] = {}
        for position, names in header.across.items():
            whose = {role: text for role, text in names.items() if role not in ("item", "unit")}
            for key in items.keys_at(position):
                constants, positions = by_names.setdefault(tuple(whose.items()), (whose, {}))
                positions[key] = position
                if "unit" in names:
                    constants[unit_key(key)] = names["unit"]
        groups = []
        for constants, of_figures in list(by_names.values()) or [({}, {})]:
            positions = header.side | of_figures
            places = {
                key: self._grid.column_place(at, cell_at(header.texts, at))
                for key, at in positions.items()
            }
            columns = {key: (at, self._row_numbers(block)) for key, at in of_figures.items()}
            origin = Origin(columns, frozenset(constants))
            groups.append(_Group(constants, positions, places, origin))
        return groups

    def _read_items_across(self, block: Block, of_runs: Sequence[Names]) -> None:
        header, grid = block.header, self._grid
        items = items_across(header, grid.source, self._matcher, self._columns)
        groups = self._groups(block, items)
        self._read_columns.append({at for group in groups for at in group.positions.values()})
        roles = {role for names in (*of_runs, *header.across.values()) for role in names}
        table, rows = self._table_for(header, items, roles)
        last_position = max(self._read_columns[-1], default=0)
        source, has_several = grid.source, len(groups) > 1
        for run, of_run in zip(block.runs, of_runs, strict=True):
            constants = [_without_item(of_run) | group.names for group in groups]
            table.units.update(
                text for each in constants for key, text in each.items() if key.endswith("unit")
            )
            for index in run.rows:
                written = self._written(index, header)
                if len(written) <= last_position:
                    written = [*written, *[""] * (last_position + 1 - len(written))]
                    if grid.is_text:
                        self._short_rows.append(index)
                for group, names in zip(groups, constants, strict=True):
                    cells = {key: written[position] for key, position in group.positions.items()}
                    if has_several and not any(map(cells.get, group.origin.columns)):
                        continue
                    if names:
                        cells = names | cells
                    rows.append(
                        Row(source, index + grid.first_row, cells, group.places, group.origin)
                    )
        if "unit" in header.side:
            table.units.update(row.cells.get("unit", "") for row in rows)

    def _notice_of_short_rows(self) -> Notice:
        numbers = listed(str(index + self._grid.first_row) for index in self._short_rows)
        return Notice(
            f"{self._grid.source} has rows with fewer cells than its header; the last are taken as"
            f" empty: {numbers}.",
            code="short_rows",
            place=self._grid.row_place(self._short_rows[0]),
        )

    # Items down the side, in headings or in the sheet's name: a row is gathered cell by cell

    def _read_items_down(self, block: Block, of_runs: Sequence[Names], items: Assignment) -> None:
        header = block.header
        if "item" not in header.side and not any(map(header.gives, ("company", "line", "segment"))):
            free = [
                at for at in range(min(header.across, default=0)) if at not in header.side.values()
            ]
            if free and header.has_across("year"):  # the side names the lines
                header.side["segment" if self._matcher.is_balances else "line"] = free[0]
        self._read_columns.append({*header.across, *header.side.values()})
        roles = {role for names in (*of_runs, *header.across.values()) for role in names}
        table, rows = self._table_for(header, items, roles)
        for run, of_run in zip(block.runs, of_runs, strict=True):
            self._note_names_in_headings(run, header)
            item = "closing" if self._matcher.is_balances else of_run.get("item", "")
            for index in run.rows:
                written = self._written(index, header)
                names = _without_item(of_run) | self._names_at_the_side(written, header)
                label = names.pop("item", item)
                if basis := basis_named(label):  # under an item, as in the statutory accounts
                    label, names["basis"] = item, basis
                elif "item" in header.side:
                    item = label
                if is_in_percent(names.get("unit", "")) and not is_in_percent(label):
                    label += " %"
                keys = items.keys.get(spelling_of(label))
                if not keys:
                    self._unread_rows[index] = label
                    continue
                for position, above in header.across.items():
                    if cell := cell_at(written, position):
                        place = self._grid.cell_place(index, position, header.texts[position])
                        row = self._row_for(names | above, above, keys, place, rows)
                        unit = f"{names.get('unit', '')} {above.get('unit', '')}".strip()
                        table.units.add(unit)
                        for key in keys:
                            self._put(row, key, cell, place, label, unit)
                            row.origin.columns[key] = (position, self._row_numbers(block))

    def _note_names_in_headings(self, run: Run, header: Header) -> None:
        for heading in run.headings:
            if heading.row > header.bottom:
                row = self._grid.rows[heading.row]
                for role in _FILLED_DOWN:
                    if role in header.side and (name := cell_at(row, header.side[role])):
                        self._above[role] = name

    def _names_at_the_side(self, row: Sequence[str], header: Header) -> Names:
        """A name may stand only in the first of its rows. A line ends with its company."""
        names = {role: cell_at(row, position) for role, position in header.side.items()}
        if names.get("company") and names["company"] != self._above.get("company"):
            self._above.pop("line", None)
        for role in _FILLED_DOWN:
            if role in names:
                names[role] = self._above[role] = names[role] or self._above.get(role, "")
        return names

    def _row_for(
        self,
        names: Names,
        above: Names,
        keys: list[str],
        place: RowPlace,
        rows: list[Row],
    ) -> Row:
        """Returns the row of a company, line and period. Parts of a sum stay apart."""
        year = names.get("year", "")
        period = year if "year" in above else period_in(year) or year
        key = (id(rows), period, *(names.get(role) for role in _WHOSE))
        gathered = self._gathered.setdefault(key, [])
        for row in gathered:
            if not (self._matcher.options.add_up and keys[0] in row.cells):
                return row
        cells = {role: text for role, text in names.items() if role != "unit"}
        places = {"year": place} if "year" in above else {}
        row = Row(place.source, place.row, cells, places, Origin({}, frozenset(above)))
        gathered.append(row)
        rows.append(row)
        return row

    def _put(self, row: Row, key: str, cell: str, place: RowPlace, label: str, unit: str) -> None:
        if row.cells.setdefault(key, cell) != cell:
            raise self._stands_twice(row, key, place, label)
        row.places.setdefault(key, place)
        if unit:
            row.cells[unit_key(key)] = unit

    def _stands_twice(self, row: Row, key: str, place: RowPlace, label: str) -> Exception:
        first = row.places[key]
        if first.row == place.row:
            message = f"{quoted(place.column)} stands twice in the header"
            hint = (
                "keep one column for each year, or mark the other, as in '2022 restated'; put"
                " tables that stand side by side under one another"
            )
            return refusal(message, place, hint, code="given_twice")
        hint = Message(
            f"the first is in row {first.row}: keep one, or give each a line in a column 'line'."
            " If they are parts of one figure, give ",
            mention("add_up", True),
        )
        message = f"{quoted(label)} stands twice, with different figures"
        return refusal(message, place, hint, code="conflicting_figures")


def _without_item(names: Names) -> Names:
    return {role: text for role, text in names.items() if role != "item"}


def _layout(header: Header, grid: Grid, roles: Iterable[str]) -> str:
    """Says in words where the parts of a figure's name stand."""
    number = header.bottom + grid.first_row
    if header.has_across("year") and "item" in header.side:
        text = f"years across row {header.top + grid.first_row}, and items down the side"
    elif "year" in header.side and header.has_across("item"):
        text = f"one row a year, under the header in row {header.top + grid.first_row}"
    else:
        text = f"under the header in row {number}"
    is_usual = not text.startswith("under")
    for role in ("company", "line", "year", "item"):
        if header.has_across(role) and not (is_usual and role in ("year", "item")):
            text += f"; the {role} in the header"
        elif role in header.side and not is_usual:
            text += f"; the {role} in a column"
        elif role in roles and not header.gives(role):
            text += f"; the {role} in a heading or the sheet's name"
    return text
