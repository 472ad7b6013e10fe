"""The wide layout: years across the top, and items down the side."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from regengine.data.grid import Grid
from regengine.data.headers import KEYS, Headers
from regengine.data.long import HEADER_WITHIN, cell_at, place_in, remark
from regengine.data.notation import year_in
from regengine.data.table import Row, Table, part_key
from regengine.errors import RowPlace, refusal
from regengine.vocabulary import folded, kind_named
from regengine.words import listed, quoted

_STATEMENT_ITEMS = (
    8  # this many unknown items, and more than known ones, make a financial statement
)


@dataclass(slots=True)
class _Item:
    """One row of figures. `section` is the last heading above it."""

    index: int
    label: str
    keys: dict[str, str]
    section: str
    years: dict[int, int]  # by the position of each column


def find_wide(grid: Grid, headers: Headers) -> Table | None:
    top = _header_row(grid)
    if top is None:
        return None
    header = grid.rows[top]
    side = [i for i in range(max(map(len, grid.rows))) if not year_in(cell_at(header, i))]
    named = headers.assign([cell_at(header, i) for i in side], grid.source)
    keys = {
        name: side[parts[0]] for name, parts in named.items() if name in KEYS and name != "year"
    }
    labels, implied = (
        _label_column(grid, top, [i for i in side if i not in keys.values()], headers),
        "",
    )
    if labels is None:
        implied = "closing" if headers.is_balances else grid.sheet
        if not headers.is_known(implied):
            return None
        if not keys and side:  # the side then holds the lines
            keys = {"segment" if headers.is_balances else "line": side[0]}
    table = Table(
        grid.source, {name: [cell_at(header, i) or name] for name, i in keys.items()}, [], grid
    )
    table.layout = f"years across row {top + grid.first_row}, and items down the side"
    table.titles = [remark(grid, index) for index in range(top) if any(grid.rows[index])]
    table.titles += [
        (cell_at(header, i), RowPlace(grid.source, top + grid.first_row))
        for i in side
        if cell_at(header, i)
    ]
    items = _items(grid, top, labels, implied, keys, table)
    meanings = _meanings(items, table, headers)
    items = [item for item in items if folded(item.label) in meanings]
    if "line" not in keys and not headers.is_balances:
        _lines_from_sections(items, table)
    table.headers["year"] = ["year"]
    table.rows = _pivoted(grid, items, meanings)
    return table


def _years(row: Sequence[str]) -> dict[int, int]:
    return {index: year for index, cell in enumerate(row) if cell and (year := year_in(cell))}


def _is_run(years: dict[int, int]) -> bool:
    return len(years) > 1 and all(abs(a - b) == 1 for a, b in pairwise(years.values()))


def _header_row(grid: Grid) -> int | None:
    """The first run of years, or failing that the first row with the most of them."""
    found = [_years(row) for row in grid.rows[:HEADER_WITHIN]]
    ranks = [
        (len(years) > 1, bool(years), -index if len(years) > 1 else 0)
        for index, years in enumerate(found)
    ]
    best = max(
        range(len(found)),
        key=lambda index: (ranks[index], sum(map(bool, grid.rows[index])), -index),
        default=None,
    )
    if best is None or not found[best]:
        return None
    if len(found[best]) == 1:  # of several lone years, a title's stands above the header's
        column = next(iter(found[best]))
        return best if sum(column in years for years in found) < 3 else None
    return best


def _label_column(grid: Grid, top: int, candidates: list[int], headers: Headers) -> int | None:
    def known(index: int) -> int:
        labels = {cell_at(row, index) for row in grid.rows[top + 1 :]}
        return sum(
            headers.meaning(label) not in (None, *KEYS) for label in labels if not label.isdigit()
        )

    counts = {index: known(index) for index in candidates[:12]}
    return max(counts, key=lambda index: counts[index]) if any(counts.values()) else None


def _items(
    grid: Grid, top: int, labels: int | None, implied: str, keys: dict[str, int], table: Table
) -> list[_Item]:
    years, section, items = _years(grid.rows[top]), "", list[_Item]()
    above = dict.fromkeys(keys, "")
    for index in range(top, len(grid.rows)):
        row = grid.rows[index]
        own = _years(row) if len(row) < 500 else {}
        side = [cell for i, cell in enumerate(row) if i not in years and cell]
        is_new_block = (
            _is_run(own)
            and not any(grid.rows[index - 1])
            and own.keys() == years.keys()
            and len(own) > 2
        )
        if index == top or (
            len(own) > 1 and (own == years or is_new_block or side == _side(grid.rows[top]))
        ):
            if len(set(own.values())) < len(own):
                raise refusal(
                    "a year stands twice in this row",
                    remark(grid, index)[1],
                    "keep one column for each year",
                )
            years, section = own, side[0] if side else section
        elif (
            grid.is_text
            and any(row[len(grid.rows[top]) :])
            and any(cell_at(row, i)[:1].isdigit() for i in years)
        ):
            hint = "put a number or a name that holds the separator in quotes"
            raise refusal(
                "the row has more cells than the row of years", remark(grid, index)[1], hint
            )
        elif any(cell_at(row, i) for i in years):
            names = {name: cell_at(row, i) for name, i in keys.items()}
            for name in ("company", "line"):  # a name may stand only in the first row of its block
                if name in names:
                    is_new_company = name == "line" and names.get("company", "") != (
                        items[-1].keys.get("company", "") if items else ""
                    )
                    above[name] = names[name] = names[name] or (
                        "" if is_new_company else above[name]
                    )
            items.append(
                _Item(
                    index,
                    implied if labels is None else cell_at(row, labels),
                    names,
                    section,
                    years,
                )
            )
        elif side:
            section = side[0]
            above |= {name: cell_at(row, i) for name, i in keys.items() if cell_at(row, i)}
            table.notes.append(remark(grid, index))
    return items


def _side(row: Sequence[str]) -> list[str]:
    return [cell for cell in row if cell and not year_in(cell)]


def _meanings(items: list[_Item], table: Table, headers: Headers) -> dict[str, list[str]]:
    """The keys that each label's figures go under. In a statement, no alias is trusted."""
    labels = list({folded(item.label): item.label for item in items}.values())
    unknown = [label for label in labels if not headers.is_known(label)]
    is_statement = len(unknown) >= max(_STATEMENT_ITEMS, len(labels) - len(unknown) + 1)
    if is_statement and not headers.reading.column.keys() - set(KEYS):
        likely = listed((quoted(label) for label in labels if label not in unknown), 4)
        raise refusal(
            f"this looks like a financial statement: {len(unknown)} of its {len(labels)} items are"
            " not known",
            table.source,
            "Say which items make up each column, in a profile or with --column"
            " 'earned_premium=LABEL', and likewise claims and expenses.\nGive --column twice to"
            " add two items, and --negative for those shown with a minus. These may help, but can"
            f" be only a part: {likely}.",
        )
    found = headers.assign(labels, table.source, may_guess=not is_statement)
    meanings: dict[str, list[str]] = {}
    for name, parts in found.items():
        if name not in KEYS:
            table.headers[name] = [labels[index] for index in parts]
            for number, index in enumerate(parts):
                meanings.setdefault(folded(labels[index]), []).append(part_key(name, number))
    table.ignored = [label for label in labels if label and folded(label) not in meanings]
    return meanings


def _lines_from_sections(items: list[_Item], table: Table) -> None:
    """Headings are lines where the same item stands under several, or where they name kinds."""
    pairs = {(item.keys.get("company"), item.section, folded(item.label)) for item in items}
    repeats = len({(company, label) for company, _, label in pairs}) < len(pairs)
    if repeats or any(kind_named(item.section) for item in items):
        table.headers["line"] = ["line"]
        for item in items:
            item.keys["line"] = item.section


def _pivoted(grid: Grid, items: list[_Item], meanings: dict[str, list[str]]) -> list[Row]:
    rows: dict[tuple[object, ...], tuple[Row, dict[str, str], dict[str, RowPlace]]] = {}
    for item in items:
        identity = tuple(text for name, text in item.keys.items() if name != "kind")
        for column, year in item.years.items():
            if not (cell := cell_at(grid.rows[item.index], column)):
                continue
            if (identity, year) not in rows:
                cells, places = {**item.keys, "year": str(year)}, dict[str, RowPlace]()
                rows[identity, year] = (
                    Row(grid.source, item.index + grid.first_row, cells, places),
                    cells,
                    places,
                )
            _, cells, places = rows[identity, year]
            place = place_in(grid, item.index, column, str(year))
            for key in meanings[folded(item.label)]:
                if cells.setdefault(key, cell) != cell:
                    hint = (
                        f"the first is in row {places[key].row}: keep one, or give each a line in a"
                        " column 'line'"
                    )
                    raise refusal(
                        f"{quoted(item.label)} stands twice, with different figures", place, hint
                    )
                places.setdefault(key, place)
    return [row for row, _, _ in rows.values()]
