"""Figures that are not what their label alone says: gross or ceded ones, and ratios."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from regengine.data.decimal_mark import number_or_none
from regengine.data.headers import KEY_COLUMNS, RATIO_OF
from regengine.data.labels import (
    CEDED,
    GROSS,
    NET,
    basis_named,
    basis_of_block,
    is_in_percent,
    is_of_reinsurance,
)
from regengine.data.left_out import SKIPPED
from regengine.data.table import PART, Row, Table, part_key, unit_key
from regengine.errors import Notice, refusal
from regengine.messages import mention
from regengine.options.model import ImportOptions
from regengine.vocabulary import GROSS_COLUMNS, column_named, folded, split_basis, words_of
from regengine.words import quoted


def settle_bases(tables: list[Table], wanted: Collection[str], options: ImportOptions) -> None:
    """Keeps the figures for own account. Gross premium and expenses go to their own columns.

    The basis stands in a column, a header, a heading or a sheet's name, or beside a line's name.
    """
    _split_names_of_lines(tables)
    for table in tables:
        _take_items_above_net_rows_as_gross(table)
    bases = {_basis_of(row) for table in tables if table.grid for row in table.rows}
    if NET in bases and GROSS not in bases:
        _doubt_unmarked_figures([table for table in tables if table.grid], options)
    if bases <= {NET}:
        return
    if NET not in bases and CEDED in bases:
        hint = "add the figures for own account: gross less ceded"
        message = "the table has no figures for own account"
        raise refusal(message, tables[0].source, hint, code="missing_column")
    if NET not in bases:
        text = "The table has only gross figures, and they are read as those for own account."
        tables[0].notices.append(Notice(text, code="gross_read_as_net", place=tables[0].source))
        return
    for table in list(tables):
        rows, table.rows = table.rows, [row for row in table.rows if _basis_of(row) == NET]
        for row in rows:
            if _basis_of(row) == CEDED:
                table.leave_out(row, CEDED, "it is not for own account", "basis")
        gross = _gross_table(table, [row for row in rows if _basis_of(row) == GROSS], wanted)
        if gross:
            tables.append(gross)


def _basis_of(row: Row) -> str:
    basis = row.cells.get("basis")
    if not basis:
        return NET
    return GROSS if basis.upper() in ("B", "G") else basis_named(basis) or NET


def _take_items_above_net_rows_as_gross(table: Table) -> None:
    """An item's own row is gross if a net row stands under it. The other items are net."""
    net_rows = {
        _whose(row): row for row in table.rows if basis_named(row.cells.get("basis", "")) == NET
    }
    if not net_rows:
        return
    for row in table.rows:
        net = net_rows.get(_whose(row))
        if net is None or row.cells.get("basis") or not _is_gathered(row):
            continue
        row.cells["basis"] = GROSS
        for key in row.origin.columns.keys() - net.origin.columns.keys():
            net.origin.columns[key] = row.origin.columns.pop(key)
            net.places[key] = row.place(key)
            for each in {key, unit_key(key)} & row.cells.keys():
                net.cells[each] = row.cells.pop(each)


def _is_gathered(row: Row) -> bool:
    """Whether its items stand in several rows of the sheet. Only then has it places of its own."""
    return all(place.row for place in row.places.values())


def _whose(row: Row) -> tuple[str, ...]:
    return tuple(row.cells.get(key, "") for key in ("company", "line", "year", PART))


def _doubt_unmarked_figures(tables: Sequence[Table], options: ImportOptions) -> None:
    """Premiums that do not say 'net' may be gross, if a title says so or a ceded share is shown."""
    headers = [each for table in tables for each in table.headers.get("earned_premium", ())]
    entries = {row.cells.get("basis", "") for table in tables for row in table.rows}
    unread = [each.label for table in tables for each in table.left_out if each.reason != SKIPPED]
    titles = [text for table in tables for text, _ in table.titles]
    bases = {split_basis(each)[1] for each in (*headers, *unread, *titles)}
    is_net = NET in bases or NET in map(basis_of_block, entries)
    has_gross = any("gross_earned_premium" in table.headers for table in tables)
    if is_net or has_gross or not headers or "earned_premium" in options.column:
        return
    if any(column_named(each) == "gross_earned_premium" for each in unread):
        return
    reasons = [f"the title says {quoted(each)}" for each in titles if split_basis(each)[1] == GROSS]
    if CEDED in map(basis_named, entries) or any(map(is_of_reinsurance, unread)):
        reasons.append("the table also shows what is ceded, and that is not deducted")
    if reasons:
        notice = Notice(
            f"The figures are read as those for own account, but {reasons[0]}. If they are gross,"
            " add the net ones to the table. If they are net, confirm it with ",
            mention("column", {"earned_premium": headers[0]}),
            ".",
            code="gross_read_as_net",
            place=tables[0].source,
        )
        tables[0].notices.append(notice)


def _split_names_of_lines(tables: Sequence[Table]) -> None:
    """'Hail gross' and 'Hail net' are one line. A lone 'Reinsurance' keeps its name."""
    names = {row.cells.get("line", "") for table in tables if table.grid for row in table.rows}
    bases = {name: basis_named(name) or split_basis(name)[1] for name in names}
    found = set(bases.values())
    if GROSS not in found and not found >= {NET, CEDED}:
        return
    rests = {name: "" if basis_named(name) else folded(split_basis(name)[0]) for name in names}
    split = [name for name in names if bases[name] and list(rests.values()).count(rests[name]) > 1]
    plain = {rests[name]: name for name in names if not bases[name]}
    for table in tables:
        for row in table.rows:
            name = row.cells.get("line", "")
            if name in split:
                row.cells["basis"] = bases[name] or NET
                row.cells["line"] = plain.get(rests[name]) or _without_basis(name)


def _without_basis(name: str) -> str:
    if basis_named(name):
        return ""
    kept = set(split_basis(name)[0].split())
    words = [word for word in name.split() if kept >= set(words_of(word)) and words_of(word)]
    return " ".join(words).strip(" ,:-") or split_basis(name)[0]


def _gross_table(table: Table, rows: list[Row], wanted: Collection[str]) -> Table | None:
    """Returns the gross rows with the columns that have a gross counterpart, under its name."""
    names = {}
    for column in table.headers:
        gross = GROSS_COLUMNS.get(column, column)
        is_gross = gross in GROSS_COLUMNS.values() and gross in wanted
        if column in KEY_COLUMNS or (is_gross and (gross == column or gross not in table.headers)):
            names[column] = gross
    unread = [key for column in table.headers.keys() - names.keys() for key in table.keys(column)]
    for row in rows:
        table.leave_out(row, GROSS, "it is not for own account", "basis", unread)
    if not rows or names.keys() <= set(KEY_COLUMNS):
        return None
    gross_table = replace(table, rows=rows, ignored=[], notices=[], left_out=[])
    gross_table.layout = "its gross figures"
    gross_table.headers = {column: table.headers[column] for column in names}
    _rename(gross_table, names)
    return gross_table


def settle_ratios(table: Table) -> None:
    """Percentages under the name of claims or expenses are a loss ratio or a cost ratio."""
    for amount, ratio in RATIO_OF.items():
        if len(table.headers.get(amount, ())) != 1 or not table.grid:
            continue
        cells = (row.cells[amount] for row in table.rows if row.cells.get(amount))
        are_ratios = table.has(amount) and all(map(_is_a_percentage, cells))
        if (are_ratios or is_in_percent(table.headers[amount][0])) and ratio not in table.headers:
            _rename(table, {amount: ratio})


def _is_a_percentage(cell: str) -> bool:
    number = number_or_none(cell)
    return number is not None and number.is_percent


def _rename(table: Table, names: dict[str, str]) -> None:
    keys = {}
    for old, new in names.items():
        for part in range(len(table.headers[old])):
            keys[part_key(old, part)] = part_key(new, part)
            keys[unit_key(part_key(old, part))] = unit_key(part_key(new, part))
    table.headers = {names.get(column, column): each for column, each in table.headers.items()}
    rows = []
    for row in table.rows:
        cells = {keys.get(key, key): cell for key, cell in row.cells.items()}
        places = {keys.get(key, key): place for key, place in row.places.items()}
        columns = {keys.get(key, key): at for key, at in row.origin.columns.items()}
        rows.append(
            Row(row.source, row.number, cells, places, row.origin._replace(columns=columns))
        )
    table.rows = rows
