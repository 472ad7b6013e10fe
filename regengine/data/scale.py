"""The scale that a table names, such as 'in thousands', wherever it stands, and the one given."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from regengine.data.grid import Labelled, Shortened, cell_at
from regengine.data.labels import is_a_unit, names_whole_units
from regengine.data.table import Problems, Row, Table, unit_key
from regengine.errors import Notice, Place
from regengine.messages import Message, mention
from regengine.options.model import ImportOptions
from regengine.vocabulary import scale_named
from regengine.words import listed, quoted

_SEARCHED_CHARACTERS = 300  # of a title or a note
_ROWS_UNDER_A_TITLE = 30
_WORDS = {
    1: "whole units",
    100: "hundreds",
    10**3: "thousands",
    10**6: "millions",
    10**9: "billions",
}


class Statement(NamedTuple):
    """The text that gives the scale of some amounts. A `factor` of None says nothing of it."""

    text: str
    place: Place
    factor: Decimal | None
    is_in_the_format: bool = False  # the cells only show their amounts on that scale


def statement_of(table: Table, row: Row, key: str) -> Statement:
    """Returns what is said of one cell's scale. The nearest text that names one counts."""
    header = table.headers_by_key(table.headers)[key]
    own: list[tuple[str, Place]] = [
        (row.cells.get(each, ""), row.place("unit" if "unit" in row.places else key))
        for each in (unit_key(key), "unit")
    ]
    own.append((header, table.source))
    if isinstance(cell := row.cells[key], Labelled):
        return Statement("the number format", row.place(key), Decimal(cell.factor))
    for text, place in (*own, *_titles(table)):
        if factor := scale_named(text[:_SEARCHED_CHARACTERS]):
            shown_in = cell.shown_in if isinstance(cell, Shortened) else 1
            return Statement(text, place, Decimal(factor) / shown_in, shown_in > 1)
    for text, place in (*own, *_titles(table)):
        if names_whole_units(text):
            return Statement(text, place, Decimal(1))
    return Statement(header, row.place(key), None)


def _titles(table: Table) -> list[tuple[str, Place]]:
    titles: list[tuple[str, Place]] = list(table.titles)
    titles += [(header, table.source) for header in table.ignored if _is_a_title(table, header)]
    return [*titles, (table.grid.sheet if table.grid else "", table.source)]


def _is_a_title(table: Table, header: str) -> bool:
    """A text in the row of headers that names a scale, and has no figures of its own under it."""
    if is_a_unit(header):
        return True
    position = table.unread_positions.get(header)
    if position is None or not table.grid or not scale_named(header):
        return False
    rows, offset = table.grid.rows, table.grid.first_row
    first_rows = table.rows[:_ROWS_UNDER_A_TITLE]
    return not any(cell_at(rows[each.number - offset], position) for each in first_rows)


def _names_a_scale(table: Table, keys: Sequence[str]) -> bool:
    headers = table.headers_by_key(table.headers)
    texts = [*table.units, *(headers[key] for key in keys), *(text for text, _ in _titles(table))]
    if any(scale_named(text[:_SEARCHED_CHARACTERS]) for text in texts):
        return True
    is_a_workbook = bool(table.grid and table.grid.sheet)
    cells = (row.cells.get(key) for row in table.rows for key in keys)
    return is_a_workbook and any(isinstance(cell, Labelled) for cell in cells)


def _statements(table: Table, keys: Sequence[str]) -> Iterator[Statement]:
    """One for each kind of cell that the amounts have."""
    for key in keys:
        rows = {}
        for row in reversed(table.rows):
            if cell := row.cells.get(key):
                is_zero = cell in ("0", "-")  # it is the same on any scale, and often not formatted
                shown_as = type(cell) if isinstance(cell, Shortened | Labelled) else None
                if not is_zero:
                    rows[row.cells.get(unit_key(key)), row.cells.get("unit"), shown_as] = row
        yield from (statement_of(table, row, key) for row in rows.values())


def check_scale(
    tables: Sequence[Table],
    amount_keys: Mapping[int, Sequence[str]],
    options: ImportOptions,
    problems: Problems,
) -> list[Notice]:
    """Returns a notice if the tables name another scale than the one that is used.

    `amount_keys` has the keys of each table's amounts, by its position. If no scale is given, a
    text that names one is a fault, and goes to `problems`. A footnote is not, since it may be
    about other figures.
    """
    statements: list[Statement] = []
    if any(_names_a_scale(tables[number], keys) for number, keys in amount_keys.items()):
        for number, keys in amount_keys.items():
            statements += _statements(tables[number], keys)
    if options.labelled_scales:
        return []
    if fault := _fault_of(statements, options):
        statement, message, hint = fault
        problems.add(message, statement.place, hint, code="unclear_scale")
        return []
    for number, keys in amount_keys.items():
        if not keys:
            continue
        for text, place in tables[number].notes:
            factor = scale_named(text[:_SEARCHED_CHARACTERS])
            is_in_the_format = any(each.is_in_the_format for each in statements)
            if factor and not (is_in_the_format or _is_shown_in(tables[number], keys, factor)):
                statements.append(Statement(text, place, Decimal(factor)))
    return _notices_of(statements, options)


def _is_shown_in(table: Table, keys: Sequence[str], factor: int) -> bool:
    cells = (row.cells.get(key) for row in table.rows for key in keys)
    return any(isinstance(cell, Shortened) and cell.shown_in == factor for cell in cells)


def _fault_of(
    statements: Sequence[Statement], options: ImportOptions
) -> tuple[Statement, str, str] | None:
    keyword = options.scale_keyword
    if options.scale is not None:
        for each in statements:
            if each.is_in_the_format and each.factor == 1 != options.factor:
                message = "the cells hold whole units, and only their format shortens them"
                return each, message, Message("leave out ", mention(keyword))
        return None
    scaled = [each for each in statements if each.factor not in (None, 1)]
    if not scaled:
        return None
    first = scaled[0]
    assert first.factor
    says = f"{quoted(first.text)} says that amounts are in {_in_words(first.factor)}"
    each_its_own: str = mention("labelled_scales", True)
    if keyword != "scale":
        each_its_own = "one scale to all of them in the file"
    for other in statements:
        if other.factor not in (None, first.factor):
            assert other.factor
            message = f"{says}, but {quoted(other.text)} says {_in_words(other.factor)}"
            return first, message, Message("if both are right, give ", each_its_own)
    factor = int(first.factor) if first.factor >= 1 else first.factor
    hint = Message(
        "give ",
        mention(keyword, factor),
        ", or ",
        mention(keyword, 1),
        " if they are in whole units after all",
    )
    if silent := [each for each in statements if each.factor is None]:
        hint = Message(
            f"{quoted(silent[0].text)} at {silent[0].place} names no scale. If it is in whole"
            " units, give ",
            each_its_own,
            ". If all amounts have one scale, ",
            hint,
        )
    return first, says, hint


def _in_words(factor: Decimal) -> str:
    return _WORDS.get(int(factor), f"units of {factor:f}")


def _notices_of(statements: Sequence[Statement], options: ImportOptions) -> list[Notice]:
    keyword = options.scale_keyword
    for each in statements:
        if each.factor not in (None, 1, options.factor):
            assert each.factor
            notice = Notice(
                f"{quoted(each.text)} at {each.place} suggests ",
                mention(keyword, int(each.factor)),
                f", but amounts are multiplied by {options.factor:f}.",
                code="doubtful_scale",
                place=each.place,
            )
            return [notice]
    others = [each for each in statements if each.factor != options.factor]
    if not others or len(others) == len(statements) or options.factor == 1:
        return []
    names = listed(dict.fromkeys(quoted(each.text) for each in others))
    notice = Notice(
        "Not all headers name the same scale, but ",
        mention(keyword),
        f" applies to all: see {names} at {others[0].place}.",
        code="doubtful_scale",
        place=others[0].place,
    )
    return [notice]
