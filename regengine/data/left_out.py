"""Accounts for every number of a sheet: what is not read is listed, with the reason."""

import re
from collections.abc import Iterator, Mapping, Sequence

from regengine.data.blocks import Block
from regengine.data.grid import Grid, cell_at
from regengine.data.headers import HeaderMatcher
from regengine.data.items import STATEMENT_ITEMS
from regengine.data.labels import (
    is_a_number,
    is_a_part,
    is_a_unit,
    is_derived,
    is_like_a_figure,
    is_of_reinsurance,
    may_be_a_part_of_an_item,
)
from regengine.data.periods import has_a_year, is_a_mark, qualifies_a_year, year_within
from regengine.data.table import LeftOut, Table
from regengine.errors import Notice, RowPlace
from regengine.messages import Message, mention
from regengine.vocabulary import folded, is_total, split_basis, words_for, words_of
from regengine.words import listed, quoted

SKIPPED = "it is skipped"

_NAME_OF_A_COLUMN = re.compile(r"[a-z]+(?:_[a-z0-9]+)+")  # as a rule file writes one


def left_out_of(
    grid: Grid,
    blocks: Sequence[Block],
    matcher: HeaderMatcher,
    read_columns: Sequence[set[int]],
    unread_rows: Mapping[int, str],
) -> list[LeftOut]:
    """Returns the rows and columns that hold numbers, and are in no table.

    `read_columns` has the positions that are read in each block, and `unread_rows` the labels of
    the rows whose item is not.
    """
    found: list[LeftOut] = []
    for block, read in zip(blocks, read_columns, strict=True):
        found += _columns(grid, block, matcher, read)
        found += _headings(grid, block, matcher)
    is_a_named_statement = (
        matcher.has_given_items and len({*unread_rows.values()}) >= STATEMENT_ITEMS
    )
    for index, label in unread_rows.items():
        if any(map(is_a_number, grid.rows[index])):
            reason = _why_not_read(label, matcher)
            is_doubtful = reason is None and not is_a_named_statement
            reason = reason or ("its label is not known" if label else "it has no label")
            found.append(
                LeftOut(label, reason, index + grid.first_row, looks_like_data=is_doubtful)
            )
    return found


def _why_not_read(label: str, matcher: HeaderMatcher) -> str | None:
    """The reason why a label is rightly passed over, or None if it is only unknown."""
    column = matcher.meaning(label)
    if matcher.is_skipped(label):
        return SKIPPED
    if column in matcher.wanted:
        return f"{column} is read from elsewhere"
    if column or _NAME_OF_A_COLUMN.fullmatch(label):
        return "the rule set does not read it"
    if is_a_part(label):
        return "it is a part of another figure"
    if split_basis(label)[1] == "gross" or is_of_reinsurance(label):
        return "it is not for own account"
    return "it follows from other figures" if is_derived(label) else None


def _columns(grid: Grid, block: Block, matcher: HeaderMatcher, read: set[int]) -> Iterator[LeftOut]:
    header = block.header
    rows = [grid.rows[index] for run in block.runs for index in run.rows]
    of_figures = sorted(read - set(header.side.values()))
    for position in range(max(map(len, rows), default=0)):
        if position in read or not any(is_a_number(cell_at(row, position)) for row in rows):
            continue
        label = cell_at(header.texts, position)
        reason = _why_not_read(label, matcher)
        is_among_figures = bool(of_figures) and of_figures[0] < position
        is_a_year = header.has_across("year") and _has_one_year(label) and not is_derived(label)
        if is_a_year and reason not in (None, SKIPPED):
            reason = None
        if reason:
            is_doubtful = reason != SKIPPED and _completes_expenses(label, header.texts, matcher)
        elif not label:
            reason, is_doubtful = "it has no header", is_among_figures
        else:
            reason = "its header is not known"
            is_of_a_year = is_a_year or "year" in header.across.get(position, ())
            is_doubtful = is_of_a_year or not of_figures or _looks_like_figures(label, matcher)
            if header.has_across("line") and "item" in header.side:
                is_doubtful = True
            if header.has_across("year") and is_among_figures and position < of_figures[-1]:
                is_doubtful = True
        first_row, last_row = header.top + grid.first_row, block.end + grid.first_row - 1
        yield LeftOut(label, reason, None, position + 1, first_row, last_row, is_doubtful)


def _looks_like_figures(header: str, matcher: HeaderMatcher) -> bool:
    """Such as '2023 pro forma', or 'claims restated' beside 'claims'."""
    words = words_of(header)
    without_marks = " ".join(word for word in words if not is_a_mark(word))
    is_a_version = matcher.meaning(without_marks) in matcher.wanted
    if is_a_version or _has_one_year(header) or year_within(header) or is_like_a_figure(header):
        return True
    return qualifies_a_year(header) or may_be_a_part_of_an_item(header)


def _has_one_year(header: str) -> bool:
    return len(re.findall("(?<![0-9])(?:19|20)[0-9]{2}", header)) == 1


def _completes_expenses(label: str, headers: Sequence[str], matcher: HeaderMatcher) -> bool:
    """Commissions that are not read, beside expenses whose name often leaves them out."""
    if matcher.meaning(label) != "commissions" or "expenses" in matcher.options.column:
        return False
    return any(folded(each) in words_for("overheads") for each in headers)


def _headings(grid: Grid, block: Block, matcher: HeaderMatcher) -> Iterator[LeftOut]:
    """Titles, notes and totals may hold numbers too. A row of unknown headers is named as well."""
    header = block.header
    for run in block.runs:
        for index, text in run.headings:
            row, number = grid.rows[index], index + grid.first_row
            if any(map(is_a_number, row)) and sum(map(bool, row)) > 1:
                if matcher.is_skipped(text):
                    yield LeftOut(text, SKIPPED, number)
                elif any(map(is_total, row)):
                    yield LeftOut(text, "it is a total", number)
                else:
                    is_doubtful = any(
                        matcher.meaning(cell) in matcher.wanted and matcher.is_an_item(cell)
                        for cell in row
                    )
                    where = "above the header" if index < header.top else "between the figures"
                    yield LeftOut(
                        text, f"it is a note {where}", number, looks_like_data=is_doubtful
                    )
            elif is_a_number(text) and not has_a_year(text):
                yield LeftOut(text, "it stands alone", number)
            elif index > header.bottom and run.rows and not matcher.is_skipped(text):
                cells = [cell_at(row, position) for position in header.across]
                if sum(bool(cell) and not is_a_unit(cell) for cell in cells) > 1:
                    reason = "it may be a header, but its names are not known"
                    yield LeftOut(text, reason, number, looks_like_data=True)


def notice_of_figures(table: Table) -> Notice | None:
    """Returns a notice of the rows and columns that look like data, and are not read."""
    doubtful = [each for each in table.left_out if each.looks_like_data]
    if not doubtful or not table.grid:
        return None
    by_label: dict[str, LeftOut] = {}
    for each in doubtful:
        by_label.setdefault(each.label or str(each.row or each.column), each)
    names = [
        f"{quoted(each.label)} ({each.where})" if each.label else each.where
        for each in by_label.values()
    ]
    first = doubtful[0]
    advice: str = "Give each a label, or remove it."
    if labelled := [each for each in doubtful if each.label]:
        label = labelled[0].label
        to_read = mention("column", {"COLUMN": label})
        to_read = Message(to_read, ", once for each header that the column is the sum of")
        if labelled[0].column and (_has_one_year(label) or is_like_a_figure(label)):
            year = re.search("[12][0-9]{3}", label)
            to_read = mention("period", {label: int(year[0]) if year else "YEAR"})
        advice = Message(
            "To read one, give for example ",
            to_read,
            "; to confirm that it is not needed, ",
            mention("skip", label),
            ".",
        )
    return Notice(
        f"{table.source} has figures that are not read: {listed(names, 8)}. ",
        advice,
        code="figures_not_read",
        place=RowPlace(
            table.source, first.row or first.first_row, first.label if first.column else ""
        ),
    )
