"""Which headers or labels of a sheet make up each column of figures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from regengine.data.block_header import Header
from regengine.data.blocks import Block
from regengine.data.grid import Grid, cell_at
from regengine.data.headers import KEY_COLUMNS, HeaderMatcher, spelling_of
from regengine.data.labels import NET, basis_named, is_in_percent
from regengine.data.table import part_key
from regengine.errors import InputError, refusal
from regengine.messages import Message, mention
from regengine.vocabulary import split_basis
from regengine.words import listed, quoted

# This many unknown items, if they outnumber the known ones, make a financial statement.
STATEMENT_ITEMS = 8


@dataclass(slots=True)
class Assignment:
    """`headers` has the labels of each column, and `keys` the keys of each spelling."""

    headers: dict[str, list[str]] = field(default_factory=dict)
    keys: dict[str, list[str]] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)
    by_position: dict[int, list[str]] = field(default_factory=dict)  # for items across the top

    def keys_at(self, position: int) -> list[str]:
        """Returns the keys that the figures in a column of the sheet have."""
        return self.by_position.get(position, [])


def _assignment(labels: Sequence[str], columns: Mapping[str, Sequence[int]]) -> Assignment:
    found = Assignment()
    for column, indexes in columns.items():
        if column not in KEY_COLUMNS:
            found.headers[column] = [labels[index] for index in indexes]
            for part, index in enumerate(indexes):
                found.keys.setdefault(spelling_of(labels[index]), []).append(part_key(column, part))
                found.by_position.setdefault(index, []).append(part_key(column, part))
    return found


def items_across(
    header: Header, source: str, matcher: HeaderMatcher, columns: Mapping[str, Sequence[int]] | None
) -> Assignment:
    """Returns the items of a header. One may stand once for each line, year or basis above it."""
    if columns is not None:
        found = _assignment(header.texts, columns)
    else:
        groups: dict[tuple[tuple[str, str], ...], list[str]] = {}
        for position, names in header.across.items():
            whose = tuple(each for each in names.items() if each[0] not in ("item", "unit"))
            labels = groups.setdefault(whose, [""] * len(header.texts))
            labels[position] = names.get("item", "")
        found = Assignment()
        for labels in groups.values():
            of_group = _assignment(labels, matcher.assign(_unless_skipped(labels, matcher), source))
            found.headers = of_group.headers | found.headers
            found.by_position |= of_group.by_position
    read = {*found.by_position, *header.side.values()}
    found.ignored = [text for at, text in enumerate(header.texts) if text and at not in read]
    return found


def _unless_skipped(labels: Sequence[str], matcher: HeaderMatcher) -> list[str]:
    return ["" if matcher.is_skipped(label) else label for label in labels]


def items_at_the_side(grid: Grid, blocks: Sequence[Block], matcher: HeaderMatcher) -> Assignment:
    """Returns the items that stand at the side of a sheet's rows, in its headings or in its name.

    No alias is trusted in a financial statement, where it may name only a part of its column.
    """
    labels = _labels_of(
        grid, [each for each in blocks if not each.header.has_across("item")], matcher
    )
    known = [label for label in labels if matcher.is_known(label)]
    unknown_count = len(labels) - len(known)
    is_statement = unknown_count >= STATEMENT_ITEMS and unknown_count > len(known)
    trusted = _unless_skipped(labels, matcher)
    if is_statement and not matcher.has_given_items:
        # The statutory accounts say 'for own account' only of the whole of an item.
        trusted = [label if split_basis(label)[1] else "" for label in trusted]
        of_own_account = {matcher.meaning(each) for each in trusted if split_basis(each)[1] == NET}
        if not of_own_account >= {"earned_premium", "claims"}:
            raise _statement_needs_columns(labels, known, grid.source)
        is_statement = False
    found = _assignment(
        labels, matcher.assign(trusted, grid.source, allow_aliases=not is_statement)
    )
    found.ignored = [label for label in labels if label and spelling_of(label) not in found.keys]
    return found


def _labels_of(grid: Grid, blocks: Sequence[Block], matcher: HeaderMatcher) -> list[str]:
    labels = {}
    for block in blocks:
        side = block.header.side
        has_bases = False
        runs_with_items = block.runs if "item" in side else []
        for run in runs_with_items:
            for index in run.rows:
                row = grid.rows[index]
                label = cell_at(row, side["item"])
                if "unit" in side and is_in_percent(cell_at(row, side["unit"])):
                    label += "" if is_in_percent(label) else " %"
                if basis_named(label):
                    has_bases = True
                else:
                    labels[spelling_of(label)] = label
        if has_bases or "item" not in side:
            texts = [each.text for run in block.runs for each in run.headings]
            texts += [block.header.corner, grid.sheet, "closing" if matcher.is_balances else ""]
            items = [text for text in texts if matcher.is_an_item(text)]
            if matcher.is_balances:
                items = items[-1:]
            labels |= {spelling_of(text): text for text in items}
    return list(labels.values())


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
