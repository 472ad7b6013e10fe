"""A table as lines of text, laid out to fit a terminal where that can be done."""

import textwrap
from collections.abc import Collection, Sequence

from regengine.language import Language
from regengine.render.cells import IN_ENGLISH, cell_text
from regengine.render.document import Table
from regengine.words import printable

_SPACING = "  "


def table_lines(table: Table, width: int, language: Language = IN_ENGLISH) -> list[str]:
    """Returns the header, a rule and the rows. A table that is too wide is narrowed or split."""
    layout = _Layout(table, language)
    columns = table.filled_columns()
    if table.optional_columns and layout.width_of(columns) > width:
        columns = [each for each in columns if each < len(table.header) - table.optional_columns]
    footnotes = []
    if table.has_footnotes and layout.width_of(columns) > width:
        for note in layout.take_footnotes():
            footnotes += textwrap.wrap(note, width, subsequent_indent=_SPACING * 2)
    if layout.width_of(columns) > width:
        layout.break_header()
    if not table.key_columns:
        return layout.lines(columns) + footnotes
    keys = [each for each in columns if each < table.key_columns]
    parts = [list(keys)]
    for column in columns[len(keys) :]:
        if parts[-1] != keys and layout.width_of([*parts[-1], column]) > width:
            parts.append(list(keys))
        parts[-1].append(column)
    lines = layout.lines(parts[0])
    for part in parts[1:]:
        lines += ["", *layout.lines(part)]
    return lines + footnotes


class _Layout:
    """The text of each cell, and the width and the alignment of each column."""

    def __init__(self, table: Table, language: Language) -> None:
        self.rows = [[cell_text(cell, language) for cell in row] for row in table.rows]
        for index in table.indented:
            self.rows[index][0] = _SPACING + self.rows[index][0]
        self.header = [[printable(name) for name in table.header]]
        columns = range(len(table.header))
        self.aligns_right = [table.aligns_right(column) for column in columns]
        self.body_widths = [
            max((_width(row[column]) for row in self.rows if row), default=0) for column in columns
        ]
        if table.indented and 1 in table.filled_columns():
            self._let_details_run_on(table.indented)

    def _let_details_run_on(self, details: Collection[int]) -> None:
        """The name of an indented row may run on into the second column, where that is empty."""
        widths = []
        for index, row in enumerate(self.rows):
            if row:
                runs_on = index in details and not row[1]
                widths.append(_width(row[0]) - (self.body_widths[1] if runs_on else 0))
        self.body_widths[0] = max(widths)

    def take_footnotes(self) -> list[str]:
        """Puts a mark in place of each text of the last column. Returns the marks and texts."""
        marks: dict[str, str] = {}
        for row in self.rows:
            if row and row[-1]:
                row[-1] = marks.setdefault(row[-1], f"[{len(marks) + 1}]")
        self.header[0][-1] = ""
        self.body_widths[-1] = max(map(len, marks.values()), default=0)
        return [f"{mark} {text}" for text, mark in marks.items()]

    def break_header(self) -> None:
        """Puts each name that is wider than its column on two lines."""
        upper, lower = [], []
        for name, body_width in zip(self.header[0], self.body_widths, strict=True):
            first, rest = _halves(name) if _width(name) > body_width else ("", name)
            upper.append(first)
            lower.append(rest)
        if any(upper):
            self.header = [upper, lower]

    def column_width(self, column: int) -> int:
        return max(self.body_widths[column], *(_width(names[column]) for names in self.header))

    def width_of(self, columns: Sequence[int]) -> int:
        return sum(map(self.column_width, columns)) + len(_SPACING) * (len(columns) - 1)

    def lines(self, columns: Sequence[int]) -> list[str]:
        widths = {column: self.column_width(column) for column in columns}
        lines = []
        if any(self.header[-1]):
            lines += [self._line(names, widths) for names in self.header]
            lines.append(_SPACING.join("-" * width for width in widths.values()))
        return lines + [self._line(row, widths) if row else "" for row in self.rows]

    def _line(self, texts: Sequence[str], widths: dict[int, int]) -> str:
        cells = []
        excess = 0  # by how much the last cell ran on into this one
        for column, width in widths.items():
            text = texts[column]
            room = width - _width(text) - excess
            padding, excess = " " * room, max(0, -room)
            cells.append(padding + text if self.aligns_right[column] else text + padding)
        return _SPACING.join(cells).rstrip()


def _halves(name: str) -> tuple[str, str]:
    """A name broken at the space that leaves it narrowest. A single word is the second half."""
    words = name.split(" ")
    breaks = [(" ".join(words[:at]), " ".join(words[at:])) for at in range(len(words))]
    return min(breaks, key=lambda halves: max(map(_width, halves)))


def _width(text: str) -> int:
    """Some characters, such as Chinese ones, take two places in a terminal."""
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)
