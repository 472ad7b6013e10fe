"""Which header names which column."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from regengine.data.dates import AMOUNT, MOVEMENTS, heading_of
from regengine.data.experience import STANDARD_COLUMNS
from regengine.data.labels import ROLES, is_in_percent, role_named
from regengine.data.periods import period_in
from regengine.errors import InputError, refusal
from regengine.messages import Message, mention
from regengine.options.model import ImportOptions
from regengine.vocabulary import column_named, folded, words_for, words_of
from regengine.words import listed, quoted

# The columns that say whose figures a row holds. All other columns hold figures.
KEY_COLUMNS = ("company", "line", "kind", "year", "account", "segment", "layer")

AMOUNTS = tuple(STANDARD_COLUMNS)
RATIO_OF = {"claims": "loss_ratio", "expenses": "cost_ratio", "gross_expenses": "cost_ratio"}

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

    def meaning(self, header: str) -> str | None:
        """Returns the column that a header names, whether it is wanted or not, or None."""
        if len(header) > _LONGEST_HEADER or not folded(header):
            return None
        column = self._column_of(header)
        if column == "line" and self.is_balances:
            return "segment"
        if column == "year" and period_in(header):  # 'FY 2019' is a year, and no column of years
            return None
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
        spellings = [spelling_of(header) for header in headers]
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
                by_own_name = [
                    index for index in meant if spellings[index].rstrip("%") == folded(column)
                ]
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
        for column, given_headers in self.options.column.items():
            if any(_is_given_as(spelling_of(header), given, column) for given in given_headers):
                return column
        return None

    def role(self, header: str) -> str | None:
        """Returns what a column beside the figures says of them, such as line or item, or None."""
        column = self.meaning(header)
        if column is None:
            return role_named(header) if 0 < len(header) <= _LONGEST_HEADER else None
        is_a_role = column in KEY_COLUMNS or (column in ROLES and column not in self.wanted)
        return column if is_a_role else None

    @property
    def has_given_items(self) -> bool:
        """Whether the options name the header of any column of figures."""
        return any(column not in (*KEY_COLUMNS, *ROLES) for column in self.options.column)

    def is_skipped(self, label: str) -> bool:
        """Returns whether the options say that a row or a column of this name is not needed."""
        return label_key(label) in map(label_key, self.options.skip)

    def is_an_item(self, header: str) -> bool:
        """Returns whether a header or a label names a column of figures."""
        return self.is_known(header) and self.role(header) is None

    def _column_of(self, header: str) -> str | None:
        if given := self.given_column(header):
            return given
        column = self._column_by_name(header)
        if column in AMOUNTS and is_in_percent(header):
            return RATIO_OF.get(column)
        if column is None and is_in_percent(header):  # such as 'Claims as % of premium'
            words = [word for word in words_of(header) if word not in words_for("of_premium")]
            return RATIO_OF.get(column_named(" ".join(words)) or "")
        return column

    def _column_by_name(self, header: str) -> str | None:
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
        found = [_given_positions(header, column, spellings) for header in given]
        absent = [header for header, positions in zip(given, found, strict=True) if not positions]
        if len(absent) == len(given):
            return []
        if absent:
            names = listed(quoted(header) for header in absent)
            message = f"{names} is not here, but the rest of {column} is"
            hint = Message("check ", mention("column"))
            raise refusal(message, source, hint, code="missing_column")
        return found


def label_key(label: str) -> str:
    """Returns a label as an option names it. Marks count, as in 2022*, but case does not."""
    return " ".join(label.casefold().split())


def spelling_of(header: str) -> str:
    """Returns a header without case and punctuation, but for a percent sign."""
    return folded(header[:_LONGEST_HEADER]) + ("%" if "%" in header else "")


def _is_given_as(spelling: str, given: str, column: str) -> bool:
    """The percent sign may be left out of the header of a ratio, but makes a ratio of an amount."""
    return spelling == spelling_of(given) or (
        column not in AMOUNTS and spelling == f"{folded(given)}%"
    )


def _given_positions(given: str, column: str, spellings: Sequence[str]) -> list[int]:
    alike = [index for index, each in enumerate(spellings) if _is_given_as(each, given, column)]
    return _positions_of(spelling_of(given), spellings) or alike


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
    # A date shows a part of a year, which a year beside it hides.
    dates = [header for header in distinct if folded(header) in words_for("date")]
    hint = Message("choose with ", mention("column", {column: [*dates, *distinct][0]}))
    if column not in KEY_COLUMNS:
        hint = Message(hint, "; give it twice to add two up")
    names = " and ".join(quoted(header) for header in distinct)
    return refusal(f"{names} could each be {column}", source, hint, code="ambiguous_column")
