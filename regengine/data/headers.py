"""Which header names which column."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from regengine.data.dates import AMOUNT, MOVEMENTS, heading_of
from regengine.errors import InputError, refusal
from regengine.messages import Message, mention
from regengine.options.model import ImportOptions
from regengine.vocabulary import column_named, folded
from regengine.words import listed, quoted

# The columns that say whose figures a row holds. All other columns hold figures.
KEY_COLUMNS = ("company", "line", "kind", "year", "account", "segment", "layer")

_LONGEST_HEADER = 200


@dataclass(frozen=True, slots=True)
class HeaderMatcher:
    """Matches the headers of a table to the `wanted` columns.

    A plain list of figures has no years. Its header row is the one that names `main_column`.
    """

    wanted: Collection[str]
    options: ImportOptions
    main_column: str = ""

    @property
    def is_balances(self) -> bool:
        """Whether the table holds balances. In such a table, a line is called a segment."""
        return "segment" in self.wanted

    @property
    def essential(self) -> tuple[str, ...]:
        """The columns of which a header row must name at least one."""
        return (self.main_column or "year",)

    def meaning(self, header: str) -> str | None:
        """Returns the column that a header names, whether it is wanted or not, or None."""
        if len(header) > _LONGEST_HEADER or not folded(header):
            return None
        column = self._column_of(header)
        if column == "line" and self.is_balances:
            return "segment"
        return column

    def is_known(self, header: str) -> bool:
        """Returns whether a header names any column."""
        return self.meaning(header) is not None

    def assign(
        self, headers: Sequence[str], source: str, allow_aliases: bool = True
    ) -> dict[str, list[int]]:
        """Returns the positions of the wanted columns that are among the headers of `source`.

        The headers that the options give for a column come first, and there may be several of them.
        Next is the column's own name, and last an alias from the vocabulary.
        """
        spellings = [folded(header[:_LONGEST_HEADER]) for header in headers]
        meanings = [self.meaning(header) for header in headers]
        positions = {}
        for column in self.wanted:
            candidates_by_part = self._given_parts(column, spellings, source)
            if not candidates_by_part and self.is_balances and column in MOVEMENTS:
                candidates_by_part = _each_once(_positions_of(column, meanings), spellings)
                if not candidates_by_part:
                    continue
            elif not candidates_by_part:
                meant = _positions_of(column, meanings)
                by_own_name = [index for index in meant if spellings[index] == folded(column)]
                if by_own_name:
                    candidates_by_part = [by_own_name]
                elif meant and allow_aliases:
                    candidates_by_part = [meant]
                else:
                    continue
            for candidates in candidates_by_part:
                if len(candidates) > 1:
                    raise _several_headers(column, [headers[index] for index in candidates], source)
            positions[column] = [candidates[0] for candidates in candidates_by_part]
        return positions

    def given_column(self, header: str) -> str | None:
        """Returns the column for which the options give this header, or None."""
        spelling = folded(header)
        for column, given_headers in self.options.column.items():
            if any(folded(given) == spelling for given in given_headers):
                return column
        return None

    def _column_of(self, header: str) -> str | None:
        if given := self.given_column(header):
            return given
        spelling = folded(header)
        for column in self.wanted:
            if folded(column) == spelling:
                return column
        heading = heading_of(header) if self.is_balances else None
        if heading:
            return None if heading.column == AMOUNT else heading.column
        return column_named(header)

    def _given_parts(self, column: str, spellings: list[str], source: str) -> list[list[int]]:
        """Where each header stands that the options give for a column. All or none must be here."""
        given = self.options.column.get(column, ())
        absent = [header for header in given if folded(header) not in spellings]
        if len(absent) == len(given):
            return []
        if absent:
            names = listed(quoted(header) for header in absent)
            message = f"{names} is not here, but the rest of {column} is"
            hint = Message("check ", mention("column"))
            raise refusal(message, source, hint, code="missing_column")
        return [_positions_of(folded(header), spellings) for header in given]


def _positions_of(name: str, names: Sequence[str | None]) -> list[int]:
    return [index for index, each in enumerate(names) if each == name]


def _each_once(positions: list[int], spellings: list[str]) -> list[list[int]]:
    """The positions as the parts of a sum. Those with the same header compete for one part."""
    parts: dict[str, list[int]] = {}
    for position in positions:
        parts.setdefault(spellings[position], []).append(position)
    return list(parts.values())


def _several_headers(column: str, headers: list[str], source: str) -> InputError:
    distinct = list(dict.fromkeys(headers))
    if len(distinct) == 1:
        message = f"the column {quoted(distinct[0])} appears twice"
        return refusal(message, source, "remove or rename one", code="given_twice")
    hint = Message("choose with ", mention("column", {column: distinct[0]}))
    if column not in KEY_COLUMNS:
        hint = Message(hint, "; give it twice to add two up")
    names = " and ".join(quoted(header) for header in distinct)
    return refusal(f"{names} could each be {column}", source, hint, code="ambiguous_column")
