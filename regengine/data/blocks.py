"""Divides a sheet into blocks: each a header, with the figures and the headings under it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from regengine.data.block_header import Header, header_at
from regengine.data.grid import Grid, cell_at
from regengine.data.header_rows import HEADER_WITHIN, are_in_step, periods_in_row
from regengine.data.header_words import HeaderWords
from regengine.data.headers import HeaderMatcher, spelling_of
from regengine.data.labels import is_a_figure, is_a_number, is_like_a_figure
from regengine.data.notation import is_dash, year_in
from regengine.data.periods import period_in
from regengine.errors import InputError, refusal
from regengine.vocabulary import is_total

_ROWS_BELOW = 8


class Heading(NamedTuple):
    """A row without figures. Its text is that of its first cell."""

    row: int
    text: str


@dataclass(slots=True)
class Run:
    """Rows of figures that follow one another, after the headings that stand before them."""

    headings: list[Heading] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)


@dataclass(slots=True)
class Block:
    """A header, and what stands under it until the next one. `end` is the row after its last."""

    header: Header
    runs: list[Run] = field(default_factory=list)
    end: int = 0


def first_header(grid: Grid, matcher: HeaderMatcher) -> Header | None:
    """Returns the first header that gives items and years, or else the one that gives the most.

    A year or an item that it does not give may still stand in a heading or in the sheet's name.
    """
    words = HeaderWords(matcher)
    best, best_rank = None, (0, 0)
    for index in range(min(len(grid.rows), HEADER_WITHIN)):
        if best and index <= best.bottom:
            continue
        try:
            header = header_at(grid, index, words)
        except InputError:
            if any(map(is_a_number, chain(*grid.rows[index + 1 : index + 1 + _ROWS_BELOW]))):
                raise
            continue  # it has no figures under it, so it is no header
        if header is None or not _is_borne_out(header, grid):
            continue
        years = {names["year"] for names in header.across.values() if "year" in names}
        has_years = "year" in header.side or len(years) > 1
        has_items = "item" in header.side or any(
            matcher.is_an_item(names.get("item", "")) for names in header.across.values()
        )
        if has_years and has_items:
            return header
        if has_items:
            rank = (4 if years else 2, len(header.side) + len(header.across) if years else 0)
        else:
            rank = (3 if has_years else len(years), len(header.side))
        if rank > best_rank and rank[0]:
            best, best_rank = header, rank
    return best


def _is_borne_out(header: Header, grid: Grid) -> bool:
    """One known word may be a title, so the cells under it must show that it is a header."""
    if "year" in header.side:
        items = [names.get("item", "") for names in header.across.values()]
        has_a_name = any(item and not is_a_number(item) for item in items)
        return len(header.side) > 1 or has_a_name or _has_years_below(header, grid)
    below = grid.rows[header.bottom + 1 : header.bottom + 1 + _ROWS_BELOW]
    has_figures = any(is_like_a_figure(cell_at(row, at)) for row in below for at in header.across)
    return has_figures or (header.has_across("year") and len(header.across) > 1)


def _has_years_below(header: Header, grid: Grid) -> bool:
    below = grid.rows[header.bottom + 1 : header.bottom + 1 + _ROWS_BELOW]
    return any(period_in(cell_at(row, header.side["year"])) for row in below)


def blocks_from(
    header: Header, grid: Grid, matcher: HeaderMatcher, is_fixed: bool = False
) -> list[Block]:
    """Returns the block of a header, and those of all later ones.

    With `is_fixed`, the sheet has only this header, which may be repeated.
    """
    return _Divider(grid, matcher, is_fixed).blocks(header)


class _Divider:
    """Goes down a sheet, and tells rows of figures from headings and further headers."""

    def __init__(self, grid: Grid, matcher: HeaderMatcher, is_fixed: bool) -> None:
        self._grid = grid
        self._matcher = matcher
        self._words = HeaderWords(matcher)
        self._is_fixed = is_fixed

    def blocks(self, header: Header) -> list[Block]:
        rows = self._grid.rows
        above = [index for index in range(header.top) if any(rows[index])]
        run = Run([self._heading(index) for index in above])
        blocks = [Block(header, [run])]
        is_after_figures = False
        year_at = header.side.get("year")
        for index in range(header.bottom + 1, len(rows)):
            row = rows[index]
            if index <= header.bottom or not any(row):
                is_after_figures = False
                continue
            # Most rows of a large table end here.
            if is_after_figures and year_at is not None and year_in(cell_at(row, year_at)):
                run.rows.append(index)
                continue
            later = self._later_header(index, header, is_after_figures)
            if later:
                waiting = (
                    [] if run.rows else [each for each in run.headings if each.row < later.top]
                )
                if not run.rows:
                    blocks[-1].runs.pop()
                header, run, year_at = later, Run(waiting), later.side.get("year")
                blocks[-1].end = header.top
                blocks.append(Block(header, [run]))
            elif self._has_figures(row, header):
                run.rows.append(index)
            elif not (self._is_fixed and row == rows[header.top]):
                if run.rows:
                    run = Run()
                    blocks[-1].runs.append(run)
                run.headings.append(self._heading(index))
            is_after_figures = run.rows[-1:] == [index]
        blocks[-1].end = len(rows)
        return blocks

    def _heading(self, index: int) -> Heading:
        return Heading(index, next(cell for cell in self._grid.rows[index] if cell))

    def _has_figures(self, row: Sequence[str], header: Header) -> bool:
        """A footnote, a row of units or a total of years has none. Any other figure counts."""
        cells = [cell_at(row, position) for position in header.across]
        if self._matcher.main_column:
            return True
        if "item" in header.side or header.has_across("year"):
            return any(cells) and not self._is_a_row_of_names(cells)
        if self._matcher.is_balances:
            is_named = any(cell_at(row, position) for position in header.side.values())
            if is_named and any(is_dash(cell) or any(map(str.isdigit, cell)) for cell in cells):
                return True
        year = cell_at(row, header.side["year"]) if "year" in header.side else ""
        has_a_figure = any(map(is_like_a_figure, cells))
        if is_total(year) and not period_in(year):
            return False
        if sum(map(bool, row)) == 1 and year and not year_in(year):
            return False
        return (
            has_a_figure
            or self._words.is_a_period(year)
            or (is_like_a_figure(year) and year[0].isdigit())
        )

    def _is_a_row_of_names(self, cells: Sequence[str]) -> bool:
        """Lines or marks above the next header stand where figures do."""
        texts = [cell for cell in cells if cell]
        return not any(map(is_like_a_figure, texts)) and all(map(self._words.names_figures, texts))

    def _later_header(self, index: int, header: Header, is_after_figures: bool) -> Header | None:
        row = self._grid.rows[index]
        if self._is_fixed:
            self._refuse_another_order(index, header)
            return None
        periods = periods_in_row(row)
        if len(periods) > 1:
            is_a_header = self._is_row_of_years(index, header, periods, is_after_figures)
        elif any(map(is_a_figure, row)):
            is_a_header = False
        elif periods:
            (position,) = periods
            is_beside_the_same = _beside(row, periods) == _beside(header.texts, header.across)
            is_a_header = (
                position in header.across and len(header.across) == 1 and is_beside_the_same
            )
        else:
            is_a_header = self._names_columns(row, header)
        later = header_at(self._grid, index, self._words, header) if is_a_header else None
        return later if later and later.across else None

    def _is_row_of_years(
        self, index: int, header: Header, periods: dict[int, int], is_after_figures: bool
    ) -> bool:
        """Amounts such as 2010 look like years, so a later row of years needs a further sign."""
        row = self._grid.rows[index]
        if not all(is_a_number(row[position]) for position in periods):
            return not any(map(is_a_figure, row))
        is_the_same = all(cell_at(header.texts, at) == row[at] for at in periods)
        beside = _beside(row, periods)
        if header.has_across("year") and (
            is_the_same or beside == _beside(header.texts, header.across)
        ):
            return True
        if any(map(is_a_figure, row)) or not are_in_step(list(periods.values())):
            return False
        has_an_item = any(map(self._matcher.is_an_item, beside))
        if header.has_across("year") and "item" not in header.side:
            has_an_item = False  # it is the item of the whole block
        is_steady = len(set(periods.values())) == len(periods)
        if is_after_figures:
            return is_steady and len(periods) > 2 and not has_an_item and "item" in header.side
        return is_steady and (len(periods) > 2 or header.has_across("year")) and not has_an_item

    def _names_columns(self, row: Sequence[str], header: Header) -> bool:
        """Whether the names of columns stand where the block has its figures or its years."""
        matcher = self._matcher
        if "year" in header.side and matcher.role(cell_at(row, header.side["year"])) == "year":
            return sum(map(bool, row)) > 1
        named = [cell for cell in row if cell and (matcher.role(cell) or matcher.is_an_item(cell))]
        in_figures = [cell_at(row, position) for position in header.across]
        has_names = any(
            self._words.names_figures(cell) or cell in named for cell in in_figures if cell
        )
        return has_names and (
            len(named) > 1
            or bool(named and "item" in header.side)
            or sum(map(self._words.is_a_line, in_figures)) > 1
        )

    def _refuse_another_order(self, index: int, header: Header) -> None:
        row = self._grid.rows[index]
        positions = {spelling_of(text): at for at, text in enumerate(header.texts) if text}
        found = {
            at: positions[spelling_of(cell)]
            for at, cell in enumerate(row)
            if cell[:1].isalpha() and spelling_of(cell) in positions
        }
        if len(found) > 1 and any(at != before for at, before in found.items()):
            raise refusal(
                "this header has the columns in another order than the first",
                self._grid.row_place(index),
                "give all rows one order, or put these on a sheet of their own",
                code="bad_row",
            )


def _beside(row: Sequence[str], positions: dict[int, int] | dict[int, dict[str, str]]) -> list[str]:
    """The texts of a row that stand outside these positions."""
    return [cell for position, cell in enumerate(row) if cell and position not in positions]
