"""What a sheet's headings and its name say of the figures: a line, year, item or basis."""

from collections import Counter
from collections.abc import Sequence

from regengine.data.block_header import Header
from regengine.data.blocks import Block, Heading, Run
from regengine.data.grid import Grid, cell_at
from regengine.data.header_words import HeaderWords, Names
from regengine.data.headers import HeaderMatcher, spelling_of
from regengine.data.items import Assignment
from regengine.data.labels import basis_named, basis_of_block, is_a_unit
from regengine.data.periods import is_a_mark, year_within
from regengine.vocabulary import OTHER, kind_named, scale_named

_LONGEST_HEADING = 6  # words


def names_of_runs(
    blocks: Sequence[Block], grid: Grid, matcher: HeaderMatcher, items: Assignment
) -> list[Names]:
    """Returns, for each run of each block in turn, the names that its rows and its header lack."""
    return _HeadingReader(blocks, grid, matcher, items).read()


class _HeadingReader:
    """Keeps the names that are in force, from the top of a sheet down."""

    def __init__(
        self, blocks: Sequence[Block], grid: Grid, matcher: HeaderMatcher, items: Assignment
    ) -> None:
        self._items = items
        self._blocks = blocks
        self._grid = grid
        self._matcher = matcher
        self._layout = matcher.options.layout
        self._words = HeaderWords(matcher)
        self._role = self._words.line_role
        if self._layout.get("company") == "heading":
            self._role = "company"
        self._in_force = self._of_sheet()
        self._seen: set[tuple[str, ...]] = (
            set()
        )  # the items or years that the current line already has
        self._texts = Counter(
            each.text for block in blocks for run in block.runs for each in run.headings
        )
        self._has_several = False

    def _of_sheet(self) -> Names:
        name = self._grid.sheet
        names = {what: name for what, where in self._layout.items() if where == "sheet" and name}
        if names or not name:
            return names
        if self._words.is_a_period(name):
            return {"year": name}
        if self._matcher.is_an_item(name):
            return {"item": name}
        if basis := basis_named(name):
            return {"basis": basis}
        is_stated = "line" in self._layout
        if self._words.is_a_line(name) and not (is_stated or self._matcher.is_balances):
            return {"line": name}
        return {"mark": name} if is_a_mark(name) else {}

    def read(self) -> list[Names]:
        found = []
        for block in self._blocks:
            for run in block.runs:
                self._take_headings(run, block.header, is_first_of_block=run is block.runs[0])
                found.append(dict(self._in_force))
        is_stated = self._layout.get(self._role) == "heading"
        for names in found:
            name, is_a_title = names.pop("name", ""), names.pop("is a title", "")
            is_known = self._words.is_a_line(name) and not is_a_title and kind_named(name)
            if self._layout.get(self._role, "heading") != "heading":
                continue
            if name and (self._has_several or is_stated or is_known):
                names[self._role] = name
        return found

    def _take_headings(self, run: Run, header: Header, is_first_of_block: bool) -> None:
        headings = list(run.headings)
        if is_first_of_block and header.corner and not self._matcher.role(header.corner):
            headings.append(Heading(header.top, header.corner))
            headings.sort()
        candidates = []
        for heading in headings:
            if names := self._names_in(heading, header):
                self._in_force |= names
            elif not self._matcher.is_an_item(heading.text):
                candidates.append(heading)
                if self._names_a_scale(heading):
                    self._in_force["unit"] = heading.text
        if not run.rows or header.gives(self._role) or self._matcher.is_balances:
            return
        if (
            "item" not in header.side
            and header.has_across("year")
            and min(header.across)
            and self._role == "line"
        ):
            return  # the side names the lines
        entries = self._entries(run, header)
        if candidates:
            self._take_name(candidates, header, repeats=bool(entries & self._seen))
        self._seen |= entries

    def _names_in(self, heading: Heading, header: Header) -> Names:
        text = heading.text
        row = " ".join(filter(None, self._grid.rows[heading.row]))
        if basis := basis_of_block(text):
            return {"basis": basis}
        if not header.gives("year"):
            year = text if self._words.is_a_period(text) else year_within(row)
            is_of_sheet = self._words.is_a_period(self._grid.sheet) and heading.row < header.top
            if year and not (is_of_sheet and header is self._blocks[0].header):
                return {"year": year}
        if self._matcher.is_an_item(text) and not header.has_across("item"):
            return {"item": text}
        if is_a_mark(text):
            return {"mark": text}
        is_a_title = heading.row <= self._blocks[0].header.top
        return {"unit": row} if is_a_unit(text) and not is_a_title else {}

    def _names_a_scale(self, heading: Heading) -> bool:
        """As 'Storm, in millions' does. A footnote that speaks of millions does not."""
        text = heading.text
        is_short = len(text.split()) <= _LONGEST_HEADING and text[0].isalpha()
        is_a_title = heading.row <= self._blocks[0].header.top
        return is_short and not is_a_title and scale_named(text) is not None

    def _entries(self, run: Run, header: Header) -> set[tuple[str, ...]]:
        """What the rows of one line differ by."""
        position = header.side.get("item", header.side.get("year"))
        rows, names = self._grid.rows, self._in_force
        labels = {""} if position is None else {cell_at(rows[each], position) for each in run.rows}
        whose = tuple(names.get(role, "") for role in ("basis", "year", "mark"))
        entries = set()
        for label in labels:
            if "item" not in header.side or basis_named(label):
                entries.add((*whose, names.get("item", ""), label))
            elif spelling_of(label) in self._items.keys:
                entries.add((*whose, spelling_of(label)))
        return entries

    def _take_name(self, candidates: list[Heading], header: Header, repeats: bool) -> None:
        """A heading begins a line if it names one, or if what follows would else stand twice.

        Any other is an item without figures, a note, or the title of some items.
        """
        known = [each for each in candidates if self._words.is_a_line(each.text)]
        only_once = [each for each in candidates if self._texts[each.text] <= 1]
        plain = [each for each in only_once if not scale_named(each.text)]
        heading = (known or plain or only_once or candidates)[-1]
        is_a_kind = bool(known) and kind_named(heading.text) != OTHER
        is_first = "name" not in self._in_force and not self._seen
        is_above_a_header = heading.row <= header.top
        if not (is_first or repeats or is_a_kind or (is_above_a_header and not self._seen)):
            return
        if not is_first and self._in_force.get("name") != heading.text:
            self._has_several = self._has_several or repeats or is_a_kind or is_above_a_header
        self._in_force["name"] = heading.text
        is_a_title = heading.row < self._blocks[0].header.top or "item" not in header.side
        self._in_force["is a title"] = "yes" if is_a_title else ""
        self._seen.clear()
