"""The header of a block of figures: what stands beside the figures, and what stands above them.

A figure has a company, a line, a year and an item. Each may stand in a column at the side, or in
the header above the figure. What neither gives must come from a heading or the sheet's name.
"""

from dataclasses import dataclass, field

from regengine.data.grid import Grid, cell_at
from regengine.data.header_rows import header_rows, periods_in_row, texts_above
from regengine.data.header_words import HeaderWords, Names
from regengine.data.headers import KEY_COLUMNS, HeaderMatcher
from regengine.data.labels import (
    ROLES,
    basis_named,
    basis_of_block,
    is_a_number,
    is_a_unit,
    is_in_percent,
)
from regengine.data.periods import is_a_mark
from regengine.errors import refusal
from regengine.messages import Message, mention
from regengine.vocabulary import is_total, words_for, words_of
from regengine.words import listed, quoted

_LABELS_WITHIN = 12  # columns
_ROWS_SAMPLED = 300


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


def header_at(
    grid: Grid, index: int, words: HeaderWords, earlier: Header | None = None
) -> Header | None:
    """Returns the header whose main row has this index, or None. It may keep an `earlier` side."""
    rows = header_rows(grid.rows, index, earlier.bottom + 1 if earlier else 0, words)
    if rows is None:
        return None
    reader = _HeaderReader(grid, rows, words)
    reader.find_side(earlier)
    reader.find_across()
    return reader.header


class _HeaderReader:
    def __init__(self, grid: Grid, rows: range, words: HeaderWords) -> None:
        self._grid = grid
        self._words = words
        self._matcher = words.matcher
        self._columns = texts_above(grid.rows[rows.start : rows.stop], words)
        self._sample = grid.rows[rows.stop : rows.stop + _ROWS_SAMPLED]
        self._has_years_across = len(periods_in_row(grid.rows[rows[-1]])) > 1
        self.header = Header(rows.start, rows[-1], [" ".join(each) for each in self._columns])

    def _roles_above(self, position: int) -> set[str]:
        texts = self._columns[position] if position < len(self._columns) else []
        return {role for text in texts for role in self._words.names_in(text)}

    def _has_items_across(self) -> bool:
        """A column of ratios beside the years does not make it so, nor does the corner."""
        needed = {"item", "year"} if self._has_years_across else {"item"}
        return any(self._roles_above(at) >= needed for at in range(1, len(self._columns)))

    # At the side

    def find_side(self, earlier: Header | None) -> None:
        matcher, side = self._matcher, self.header.side
        names = [next(filter(matcher.role, texts), "") for texts in self._columns]
        keys = [column for column in matcher.wanted if column in KEY_COLUMNS]
        assigned = HeaderMatcher(keys, matcher.options).assign(names, self._grid.source)
        side |= {column: positions[0] for column, positions in assigned.items()}
        for position, name in enumerate(names):
            role = matcher.role(name)
            if role in ROLES and (role not in side or matcher.given_column(name)):
                side[role] = position
        if self._has_years_across:
            side.pop("year", None)  # it is the name of the row of years
        if earlier and not side:
            texts = self.header.texts
            side |= {role: at for role, at in earlier.side.items() if not cell_at(texts, at)}
        rows = [row for row in self._sample if any(map(is_a_number, row))]
        width = min(_LABELS_WITHIN, max(map(len, rows), default=0))
        entries = {at: {cell_at(row, at) for row in rows} - {""} for at in range(width)}
        kinds = entries.get(side.get("kind", -1))
        if kinds and (role := _basis_or_mark(kinds)):  # its header is a word such as 'Art'
            side.setdefault(role, side.pop("kind"))
        self._find_items(entries)
        for position, own in entries.items():
            is_of_figures = self._roles_above(position) & {"item", "year"}
            if own and not is_of_figures and position not in side.values():
                role = self._role_by_entries(position, own)
                if role and not self.header.gives(role):
                    side[role] = position

    def _find_items(self, entries: dict[int, set[str]]) -> None:
        """The column with the most known labels has the items, whatever its header is."""
        header, matcher = self.header, self._matcher
        named = header.side.pop("item", None)
        if named is not None and matcher.given_column(cell_at(header.texts, named)):
            header.side["item"] = named
            return
        if self._has_items_across():
            return
        known = {
            at: self._words.count_items(list(own))
            for at, own in entries.items()
            if at not in header.side.values()
        }
        if any(known.values()):
            header.side["item"] = max(known, key=known.__getitem__)
            return
        has_items_as_headings = any(self._words.count_items(row[:1]) for row in self._sample)
        if has_items_as_headings and any(map(basis_named, entries.get(0, ()))):
            header.side["item"] = 0

    def _role_by_entries(self, position: int, entries: set[str]) -> str | None:
        """A column at the side may have no header, or an unknown one."""
        if any(map(is_a_number, entries)) and not all(map(self._words.is_a_period, entries)):
            return None
        if role := _basis_or_mark(entries):
            return role
        if all(is_a_unit(each) or is_in_percent(each) for each in entries):
            return "unit"
        if position or cell_at(self.header.texts, 0) or not self._has_items_across():
            return None
        if all(map(self._words.is_a_period, entries)):
            return "year"
        return self._words.line_role if any(map(self._words.is_a_line, entries)) else None

    # Above the figures

    def find_across(self) -> None:
        header = self.header
        values = header.side.pop("value", None)
        unknown = {}
        for position, texts in enumerate(self._columns):
            if texts and position not in (values, *header.side.values()):
                header.across[position], unknown[position] = self._names_above(texts)
        if any(not is_a_mark(names["mark"]) for names in header.across.values() if "mark" in names):
            for position in header.across:  # beside months or quarters, a total is the whole year
                if is_total(header.texts[position], wholly=True):
                    header.across[position], unknown[position] = {}, []
        if header.has_across("year"):
            self._keep_columns_of_years()
        elif "item" in header.side and values is not None:
            header.across = {values: {"unit": header.texts[values]}}
        elif "item" in header.side:
            self._settle_columns_of_lines(unknown)
        else:
            for position, texts in unknown.items():
                if texts and "item" not in header.across[position]:
                    header.across[position]["item"] = texts.pop()
        for position, names in header.across.items():
            if unknown.get(position) and names.keys() & {"item", "year"}:
                names.setdefault(self._role_of_names(), unknown[position][0])
        if "item" in header.side and not header.corner:
            header.corner = cell_at(header.texts, header.side["item"])

    def _names_above(self, texts: list[str]) -> tuple[Names, list[str]]:
        """The names that a column's texts give, and the texts that give none."""
        side = self.header.side
        names: Names = {}
        unknown = []
        for text in texts:
            found = self._words.names_in(text)
            if found.keys() & (side.keys() - {"unit", "basis"}):
                found = {}
            if "unit" in found and "unit" in names:
                found["unit"] = f"{names['unit']} {found['unit']}"
            names |= found
            if not found:
                unknown.append(text)
        of_year = names.pop("of year", None)
        if of_year and "year" not in side:
            names.setdefault("year", of_year)
        if "year" in names and "mark" in names:
            names["year"] += f" {names.pop('mark')}"
        if "item" in names and is_in_percent(names.get("unit", "")):
            names["item"] += " %"
        return names, unknown

    def _role_of_names(self) -> str:
        """Unknown names above the figures are lines, unless the side has the lines."""
        line = self._words.line_role
        is_stated = self._matcher.options.layout.get("company") == "header"
        return "company" if is_stated or line in self.header.side else line

    def _keep_columns_of_years(self) -> None:
        """A text before the years names the block, and no column without a year has figures."""
        header = self.header
        of_years = {at: names for at, names in header.across.items() if "year" in names}
        before = [at for at in header.across if at < min(of_years)]
        header.corner = header.texts[before[0]] if before else ""
        header.across = of_years

    def _settle_columns_of_lines(self, unknown: dict[int, list[str]]) -> None:
        """With the items at the side, the figures are in one column, or in one for each line."""
        header, role = self.header, self._role_of_names()
        for position, names in list(header.across.items()):
            has_numbers = any(is_a_number(cell_at(row, position)) for row in self._sample)
            if not has_numbers and role not in names:
                del header.across[position]
        nameless = [at for at, names in header.across.items() if unknown[at] and role not in names]
        is_stated = self._matcher.options.layout.get(role) == "header"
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


def _basis_or_mark(entries: set[str]) -> str | None:
    """'Old' and 'new' alone may be parts of the business, so marks need a plan among them."""
    if all(map(basis_of_block, entries)) and any(map(basis_named, entries)):
        return "basis"
    marks = {word for each in entries for word in words_of(each) if is_a_mark(word)}
    if all(marks.intersection(words_of(each)) for each in entries):
        return "mark" if len(entries) == 1 or marks & words_for("plan") else None
    return None
