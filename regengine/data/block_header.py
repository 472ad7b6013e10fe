"""The header of a block of figures: what stands beside the figures, and what stands above them.

A figure has a company, a line, a year and an item. Each may stand in a column at the side, or in
the header above the figure. What neither gives must come from a heading or the sheet's name.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from regengine.data.grid import Grid, cell_at
from regengine.data.headers import KEY_COLUMNS, HeaderMatcher, spelling_of
from regengine.data.labels import (
    ROLES,
    basis_named,
    is_a_figure,
    is_a_number,
    is_a_unit,
    is_in_percent,
)
from regengine.data.notation import year_in
from regengine.data.periods import is_a_mark, period_in, year_within
from regengine.errors import refusal
from regengine.messages import Message, mention
from regengine.vocabulary import folded, is_total, kind_named
from regengine.words import listed, quoted

HEADER_WITHIN = 200  # rows from the top

_WIDEST_HEADER = 2000  # cells
_LABELS_WITHIN = 12  # columns
_ROWS_SAMPLED = 300
_MOST_HEADER_ROWS = 3  # above the main one, and again below it

Names = dict[str, str]  # by role: company, line, year, item, basis or unit


@dataclass(slots=True)
class Header:
    """Rows and positions are indexes into the grid. `texts` has the whole header of each column."""

    top: int
    bottom: int
    texts: list[str]
    side: dict[str, int] = field(default_factory=dict)  # by role
    across: dict[int, Names] = field(default_factory=dict)  # by position
    corner: str = ""  # a text beside the figures' headers that is no column's name

    def gives(self, role: str) -> bool:
        """Returns whether the figures get that part of their name from the side or from above."""
        return role in self.side or self.has_across(role)

    def has_across(self, role: str) -> bool:
        """Returns whether that part of their name stands above the figures."""
        return any(role in names for names in self.across.values())


def periods_in_row(row: Sequence[str]) -> dict[int, int]:
    """Returns the year of each period that stands in a row, by its position."""
    if len(row) > _WIDEST_HEADER:
        return {}
    periods = {position: period_in(cell) for position, cell in enumerate(row) if cell}
    return {position: period.year for position, period in periods.items() if period}


def are_in_step(years: Sequence[int]) -> bool:
    """Returns whether years follow one another, as amounts that look like years hardly do."""
    return len(years) > 1 and all(abs(left - right) <= 1 for left, right in pairwise(years))


class HeaderFinder:
    """Reads rows of one grid as headers."""

    def __init__(self, grid: Grid, matcher: HeaderMatcher) -> None:
        self._grid = grid
        self._rows = grid.rows
        self._matcher = matcher
        self._layout = matcher.options.layout
        self._given_lines = {folded(name) for name in matcher.options.kind}
        self._given_periods = {folded(label) for label in matcher.options.period}
        self.line_role = "segment" if matcher.is_balances else "line"

    def is_a_line(self, text: str) -> bool:
        """Returns whether a text is known to name a line, or the total of the lines."""
        is_of_a_kind = kind_named(text, self._matcher.options.own_kinds)
        return (
            bool(is_of_a_kind) or folded(text) in self._given_lines or is_total(text, wholly=True)
        )

    def is_a_period(self, text: str) -> bool:
        """Returns whether a text names a period, or the options say that it does."""
        return period_in(text) is not None or (bool(text) and folded(text) in self._given_periods)

    def names_figures(self, text: str) -> bool:
        """Returns whether a text may stand above figures, and say whose or what they are."""
        return self._names_in(text).keys() - {"unit"} != set()

    def at(self, index: int, earlier: Header | None = None) -> Header | None:
        """Returns the header whose main row this is, or None. It may keep an `earlier` side."""
        row = self._rows[index]
        if len(row) > _WIDEST_HEADER or not any(row):
            return None
        periods = periods_in_row(row)
        has_figures = any(map(is_a_figure, row))
        if periods and self._is_row_of_periods(index, periods, has_figures):
            below = self._rows[index + 1] if index + 1 < len(self._rows) else []
            if self._count_items(below) > 1 and not any(map(is_a_figure, below)):
                return None  # the years stand above a row of items, which is the main one
        elif len(periods) > 1 or not self._names_columns(index, has_figures):
            return None
        header = self._with_its_rows(index, earlier.bottom if earlier else -1)
        self._find_side(header, earlier)
        self._find_across(header)
        return header

    def _count_items(self, row: Sequence[str]) -> int:
        return sum(self._matcher.is_an_item(cell) for cell in row if cell)

    def _is_row_of_periods(self, index: int, periods: dict[int, int], has_figures: bool) -> bool:
        """An item with amounts such as 2010 is none."""
        row, years = self._rows[index], list(periods.values())
        if len(years) == 1:
            return not has_figures and self._count_items(row) < 2
        if not (has_figures or self._count_items(row)):
            return True
        return are_in_step(years) or not any(is_a_number(row[position]) for position in periods)

    def _names_columns(self, index: int, has_figures: bool) -> bool:
        cells = [cell for cell in self._rows[index] if cell and not cell[0].isdigit()]
        named = {self._matcher.role(cell) or self._matcher.meaning(cell) for cell in cells} - {None}
        if has_figures:
            return "year" in named and len(named) > 1
        has_lines = sum(map(self.is_a_line, cells)) > 1 or "header" in self._layout.values()
        is_compound = any("item" in self._names_in(cell) for cell in cells[:_LABELS_WITHIN])
        return bool(named) or has_lines or is_compound

    # The rows of a header

    def _with_its_rows(self, index: int, limit: int) -> Header:
        """A header may have rows of lines, years or marks above it, and one of units below."""
        header = Header(index, index, [])
        row = self._rows[index]
        positions = [at for at, cell in enumerate(row) if self._names_in(cell)]
        first = min(positions, default=len(row))
        while header.top - 1 > max(limit, index - 1 - _MOST_HEADER_ROWS):
            if not self._belongs_above(header, first):
                break
            header.top -= 1
        last = min(len(self._rows) - 1, index + _MOST_HEADER_ROWS)
        while header.bottom < last and self._belongs_below(header, first):
            header.bottom += 1
        return header

    def _belongs_above(self, header: Header, first: int) -> bool:
        above = self._rows[header.top - 1]
        cells = [cell for cell in above[first:] if cell]
        if not cells or any(map(is_a_figure, above)):
            return False
        if all(is_a_mark(cell) or basis_named(cell) for cell in cells):
            return True
        columns = [each for each in self._columns(header)[first:] if any(map(self._names_in, each))]
        spellings = [tuple(map(spelling_of, each)) for each in columns]
        return len(cells) > 1 and len(set(spellings)) < len(spellings)

    def _belongs_below(self, header: Header, first: int) -> bool:
        below = self._rows[header.bottom + 1]
        cells = [cell for cell in below[first:] if cell]
        if not cells or any(map(is_a_number, below)):
            return False
        if self._count_items(below[:first]):
            return False
        if all(is_a_unit(cell) or is_a_mark(cell) or basis_named(cell) for cell in cells):
            return True
        return len(cells) > len(set(cells)) > 1 and any(map(self.names_figures, cells))

    def _columns(self, header: Header) -> list[list[str]]:
        """The texts above each column. One over several columns is written only above the first."""
        rows = [self._rows[index] for index in range(header.top, header.bottom + 1)]
        columns: list[list[str]] = [[] for _ in range(max(map(len, rows)))]
        for number, row in enumerate(rows):
            lower = [each for each in rows[number + 1 :] if not all(map(_is_unit_or_empty, each))]
            spanning = ""
            for position, texts in enumerate(columns):
                cell = cell_at(row, position)
                is_spanned = any(
                    self._matcher.role(cell_at(each, position)) is None and cell_at(each, position)
                    for each in lower
                )
                if cell or not is_spanned:
                    spanning = cell if is_spanned and not self._matcher.role(cell) else ""
                if (cell or spanning) and (cell or spanning) not in texts:
                    texts.append(cell or spanning)
        return columns

    def _names_in(self, text: str) -> Names:
        """What one text of a header says of the figures under it."""
        if not text or self._matcher.role(text):
            return {}
        if self.is_a_period(text):
            return {"year": text}
        if self._matcher.is_an_item(text):
            year = year_within(text)
            return {"item": text, "of year": year} if year else {"item": text}
        if basis := basis_named(text):
            return {"basis": basis, "unit": text}
        if is_a_mark(text):
            return {"mark": text}
        if is_a_unit(text):
            return {"unit": text}
        if self.is_a_line(text):
            return {self.line_role: text}
        words = text.replace("_", " ").split()
        for count in range(1, len(words)):  # such as 'Premium hail'
            start, end = (" ".join(each).strip(" -:/()") for each in (words[:count], words[count:]))
            for item, line in ((start, end), (end, start)):
                if self._matcher.is_an_item(item) and kind_named(line):
                    return {"item": item, self.line_role: line}
        return {}

    # Its columns

    def _find_side(self, header: Header, earlier: Header | None) -> None:
        columns = self._columns(header)
        header.texts = [" ".join(texts) for texts in columns]
        names = [
            next((text for text in texts if self._matcher.role(text)), "") for texts in columns
        ]
        keys = [column for column in self._matcher.wanted if column in KEY_COLUMNS]
        matcher = HeaderMatcher(keys, self._matcher.options)
        for column, positions in matcher.assign(names, self._grid.source).items():
            header.side[column] = positions[0]
        for position, name in enumerate(names):
            role = self._matcher.role(name)
            if role in ROLES and (role not in header.side or self._matcher.given_column(name)):
                header.side[role] = position
        is_items_across = any(self._count_items(texts) for texts in columns[1:])
        has_years_across = len(periods_in_row(self._rows[header.bottom])) > 1
        if has_years_across and not is_items_across:
            header.side.pop("year", None)  # it is the name of the row of years
        if earlier and not header.side:
            header.side = {
                role: at for role, at in earlier.side.items() if not cell_at(header.texts, at)
            }
        free = [
            position
            for position in range(
                min(_LABELS_WITHIN, max(map(len, self._sample(header)), default=0))
            )
            if position not in header.side.values() or position == header.side.get("item")
        ]
        self._find_side_by_content(header, free, columns, is_items_across)

    def _sample(self, header: Header) -> Sequence[Sequence[str]]:
        return self._rows[header.bottom + 1 : header.bottom + 1 + _ROWS_SAMPLED]

    def _find_side_by_content(
        self, header: Header, free: list[int], columns: list[list[str]], is_items_across: bool
    ) -> None:
        """A column at the side may have no header, or an unknown one."""
        rows = [row for row in self._sample(header) if any(map(is_a_number, row))]
        entries = {at: {cell_at(row, at) for row in rows} - {""} for at in free}
        named_items = header.side.pop("item", None)
        is_given = named_items is not None and self._matcher.given_column(header.texts[named_items])
        known = {at: sum(map(self._matcher.is_an_item, entries[at])) for at in free}
        if named_items is not None and is_given:
            header.side["item"] = named_items
        elif any(known.values()) and not is_items_across:
            header.side["item"] = max(known, key=known.__getitem__)
        elif not is_items_across and self._has_bases_under_items(header, entries.get(0, set())):
            header.side["item"] = 0
        for position in free:
            texts = columns[position] if position < len(columns) else []
            is_of_figures = any(self._names_in(text).keys() & {"item", "year"} for text in texts)
            if is_of_figures or position in header.side.values() or not entries[position]:
                continue
            if all(map(basis_named, entries[position])):
                header.side.setdefault("basis", position)
            elif all(is_a_unit(each) or is_in_percent(each) for each in entries[position]):
                if not any(map(is_a_number, entries[position])):
                    header.side.setdefault("unit", position)
            elif position == 0 and is_items_across and not texts:
                if all(map(self.is_a_period, entries[position])):
                    header.side.setdefault("year", position)
                elif not header.gives(self.line_role) and any(
                    map(self.is_a_line, entries[position])
                ):
                    header.side[self.line_role] = position

    def _has_bases_under_items(self, header: Header, labels: set[str]) -> bool:
        has_items = any(self._count_items(row[:1]) for row in self._sample(header))
        return has_items and any(map(basis_named, labels))

    def _find_across(self, header: Header) -> None:
        unknown = {}
        for position, texts in enumerate(self._columns(header)):
            if position == header.side.get("value") and "item" in header.side:
                header.across[position] = {"unit": header.texts[position]}
            elif position not in header.side.values() and texts:
                header.across[position], unknown[position] = self._names_above(texts, header)
        header.side.pop("value", None)
        first_year = min((at for at, each in header.across.items() if "year" in each), default=None)
        if first_year is not None:
            self._keep_columns_of_years(header, first_year)
        elif "item" in header.side:
            self._settle_columns_of_lines(header, unknown)
        else:
            for position, texts in unknown.items():
                if texts:
                    header.across[position].setdefault("item", texts.pop())
        for position, names in header.across.items():
            if unknown.get(position) and names.keys() & {"item", "year"}:
                names.setdefault(self._role_of_names(header), unknown[position][0])
        if "item" in header.side and not header.corner:
            header.corner = cell_at(header.texts, header.side["item"])

    def _names_above(self, texts: list[str], header: Header) -> tuple[Names, list[str]]:
        """The names that a column's texts give, and the texts that give none."""
        names: Names = {}
        unknown = []
        for text in texts:
            found = self._names_in(text)
            if found.keys() & header.side.keys() - {"unit", "basis"}:
                found = {}
            if "unit" in found and "unit" in names:
                found["unit"] = f"{names['unit']} {found['unit']}"
            names |= found
            if not found:
                unknown.append(text)
        of_year = names.pop("of year", None)
        if of_year and "year" not in header.side:
            names.setdefault("year", of_year)
        if "year" in names and "mark" in names:
            names["year"] += f" {names.pop('mark')}"
        if "item" in names and is_in_percent(names.get("unit", "")):
            names["item"] += " %"
        return names, unknown

    def _role_of_names(self, header: Header) -> str:
        """What unknown names above the figures are: lines, unless the side or the options say else."""
        is_of_companies = self._layout.get("company") == "header" or self.line_role in header.side
        return "company" if is_of_companies else self.line_role

    def _keep_columns_of_years(self, header: Header, first_year: int) -> None:
        """Beside the years, a text before them names the block, and any other is not of figures."""
        for position, names in list(header.across.items()):
            if "year" not in names:
                del header.across[position]
                if position < first_year and not header.corner:
                    header.corner = header.texts[position]

    def _settle_columns_of_lines(self, header: Header, unknown: dict[int, list[str]]) -> None:
        """With the items at the side, the figures are in one column, or in one for each line."""
        rows = self._sample(header)
        for position in list(header.across):
            if not any(is_a_number(cell_at(row, position)) for row in rows):
                del header.across[position]
        values = [at for at in header.across if at not in unknown]
        if values:
            header.across = {at: header.across[at] for at in values}
            return
        role = self._role_of_names(header)
        nameless = [at for at, names in header.across.items() if unknown[at] and role not in names]
        is_stated = self._layout.get(role) == "header"
        if len(header.across) == 1 and not is_stated:
            return
        if nameless and not (is_stated or header.has_across(role)):
            texts = [header.texts[at] for at in nameless]
            hint = Message(
                "if one of them has the figures, give ",
                mention("column", {"value": texts[0]}),
                f"; if each is a {role}, ",
                mention("layout", {role: "header"}),
            )
            message = f"it is not clear what {listed(map(quoted, texts), 4)} are"
            raise refusal(message, self._grid.row_place(header.top), hint, code="ambiguous_column")
        for position in nameless:
            header.across[position][role] = unknown[position][0]


def _is_unit_or_empty(cell: str) -> bool:
    return not cell or (is_a_unit(cell) and not year_in(cell))
