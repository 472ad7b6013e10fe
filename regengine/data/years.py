"""Settles which year each row is of: plans, versions, changed year ends, and parts of a year."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from regengine.data.grid import Exact
from regengine.data.headers import label_key
from regengine.data.left_out import SKIPPED
from regengine.data.periods import (
    ANOTHER_MONTH,
    DECEMBER,
    Period,
    bare_mark,
    footnote_mark,
    may_deny_a_whole_year,
    part_of_year,
    period_in,
)
from regengine.data.table import PART, Row, Table
from regengine.errors import InputError, Notice, Place, refusal
from regengine.messages import Message, mention
from regengine.options.model import ImportOptions
from regengine.vocabulary import currency_named, scale_named, words_for, words_of
from regengine.words import counted, listed, quoted

_PARTS_BY_COLUMN = {"month": 1, "quarter": 3}
_MONTH_NAMES = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


@dataclass(slots=True, eq=False)
class _Labelled:
    """The rows of one line that have the same label for their period."""

    label: str
    period: Period
    is_chosen: bool
    rows: list[tuple[Table, Row]] = field(default_factory=list)

    @property
    def place(self) -> Place:
        _, row = self.rows[0]
        return row.place("year" if "year" in row.places else "")


def settle_years(tables: Sequence[Table], options: ImportOptions) -> None:
    """Writes its year into each row, and takes out the rows that are not to be read.

    Raises InputError where the user must choose.
    """
    by_file: dict[str, list[Table]] = {}
    for table in tables:
        if table.grid:
            by_file.setdefault(table.grid.file, []).append(table)
    for of_file in by_file.values():
        if options.period or options.skip or not all(map(_has_plain_years, of_file)):
            _Settler(of_file, options).settle()
        for table in of_file:
            table.notices += _notices_of_titles(table, options)


def _notices_of_titles(table: Table, options: ImportOptions) -> list[Notice]:
    """The title of a sheet for one year may say that it is a budget or an interim account."""
    titles = [each for each in table.titles if may_deny_a_whole_year(each.text)]
    years = {row.cells.get("year", "") for row in table.rows} if titles else set()
    if len(years) != 1 or any(PART in row.cells for row in table.rows):
        return []
    (year,), (title, place) = years, titles[0]
    if year in options.period.values():
        return []
    doubt = f"{year} is read as the books of a whole year, but its title says {quoted(title)}."
    return [_notice_of_a_doubtful_period(doubt, year, year, place)]


def _notice_of_a_doubtful_period(doubt: str, label: str, year: int | str, place: Place) -> Notice:
    return Notice(
        f"{doubt} Leave it out with ",
        mention("skip", label),
        ", or confirm it with ",
        mention("period", {label: year}),
        ".",
        code="doubtful_period",
        place=place,
    )


def _has_plain_years(table: Table) -> bool:
    if any(
        "mark" in row.cells or "month" in row.cells or "quarter" in row.cells for row in table.rows
    ):
        return False
    labels = {row.cells.get("year", "") for row in table.rows}
    return all(label.isdecimal() or not period_in(label) for label in labels)


class _Settler:
    def __init__(self, tables: Sequence[Table], options: ImportOptions) -> None:
        self._tables = tables
        self._options = options
        self._given = {label_key(label): int(year) for label, year in options.period.items()}
        self._skipped = set(map(label_key, options.skip))
        self._dropped: set[int] = set()
        self._not_read: dict[str, _Labelled] = {}  # what a notice names
        self._fiscal: _Labelled | None = None
        self._footnoted: dict[str, tuple[_Labelled, str]] = {}

    def settle(self) -> None:
        for entries in self._by_line():
            by_year: dict[int, list[_Labelled]] = {}
            for entry in self._wanted(entries):
                by_year.setdefault(entry.period.year, []).append(entry)
            _give_dates_their_lengths(by_year)
            has_whole_years = any(
                not each.period.is_a_part for own in by_year.values() for each in own
            )
            whole = []
            for year in sorted(by_year):
                whole += self._settle_year(by_year[year], has_whole_years)
            _refuse_changed_year_end(whole)
        for table in self._tables:
            table.rows = [row for row in table.rows if id(row) not in self._dropped]
        self._tables[0].notices += self._notices()

    def _by_line(self) -> list[list[_Labelled]]:
        lines: dict[tuple[str, ...], dict[str, _Labelled]] = {}
        for table in self._tables:
            # A column with the same month in every year only says when the year ends.
            columns = [each for each in _PARTS_BY_COLUMN if _has_several_entries(table, each)]
            twelves = sum(row.cells.get("month") == "12" for row in table.rows)
            for row in table.rows:
                label, period = _period_of(row, columns, 2 * twelves > len(table.rows))
                if period and (scale_named(label) or currency_named(label)):
                    row.cells["unit"] = f"{label} {row.cells.get('unit', '')}".strip()
                    table.units.add(label)
                year = self._given.get(label_key(label))
                if year:
                    period = Period(year, period.end if period else DECEMBER)
                if period:  # any other row is reported when its year is read
                    whose = tuple(row.cells.get(key, "") for key in ("company", "line", "basis"))
                    entry = _Labelled(label, period, is_chosen=bool(year))
                    lines.setdefault(whose, {}).setdefault(label, entry).rows.append((table, row))
        found = [list(entries.values()) for entries in lines.values()]
        for entries in found:
            if any(each.period.months == 1 for each in entries):
                for each in entries:
                    each.period = each.period.as_month or each.period
        return found

    def _drop(self, entry: _Labelled, reason: str, has_notice: bool = False) -> None:
        for table, row in entry.rows:
            table.leave_out(row, entry.label, reason, "year")
            self._dropped.add(id(row))
        if has_notice:
            self._not_read.setdefault(entry.label, entry)

    def _wanted(self, entries: list[_Labelled]) -> list[_Labelled]:
        wanted = []
        for entry in entries:
            period = entry.period
            is_of_skipped_year = period.months != 12 and str(period.year) in self._skipped
            _, row = entry.rows[0]
            labels = {label_key(entry.label), label_key(row.cells.get("mark", entry.label))}
            if labels & self._skipped or is_of_skipped_year:
                self._drop(entry, SKIPPED)
            elif not period.is_actual:
                self._drop(entry, "it is a plan or an estimate", has_notice=True)
            else:
                wanted.append(entry)
        return wanted

    def _settle_year(self, entries: list[_Labelled], has_whole_years: bool) -> list[_Labelled]:
        """Returns the entries that are read as the whole year."""
        chosen = [each for each in entries if each.is_chosen]
        whole = chosen or [each for each in entries if not each.period.is_a_part]
        if whole:
            for entry in entries:
                if entry not in whole:
                    self._drop(entry, f"{quoted(whole[0].label)} is read for that year")
            _refuse_two_versions(whole)
        elif not self._settle_parts(entries, has_whole_years):
            return []
        for entry in whole or entries:
            if whole and not entry.is_chosen and (note := _doubting_footnote(entry)):
                self._footnoted.setdefault(entry.label, (entry, note))
            if entry.period.end == ANOTHER_MONTH and not entry.is_chosen:
                self._fiscal = self._fiscal or entry
            for _, row in entry.rows:
                row.cells["year"] = Exact(entry.period.year)
                if not whole:
                    row.cells[PART] = entry.label
        return whole

    def _settle_parts(self, parts: list[_Labelled], has_whole_years: bool) -> bool:
        """Returns whether the parts of a year are to be added up."""
        first, year = parts[0], parts[0].period.year
        months = [month for each in parts for month in _months_of(each.period)]
        lacking = [_MONTH_NAMES[month - 1] for month in range(1, 13) if month not in months]
        is_beside_years = has_whole_years and "year" in first.rows[0][1].origin.across
        if is_beside_years and not (self._options.add_up or first.period.has_dates):
            for entry in parts:
                self._drop(entry, "it is only a part of a year", has_notice=True)
            return False
        if (
            len(parts) == 1
            and first.period.months
            and (has_whole_years or first.period.months > 12)
        ):
            length = counted(first.period.months, "month")
            raise _needs_a_choice(f"{quoted(first.label)} is a period of {length}", first)
        if len(set(months)) < len(months) and not any(each.period.is_a_day for each in parts):
            message = (
                f"the periods of {year} overlap: {listed(quoted(each.label) for each in parts)}"
            )
            hint = Message(
                "leave out those that are within others, with ", mention("skip", first.label)
            )
            raise refusal(message, first.place, hint, code="unclear_period")
        if lacking:
            message = f"{year} is not complete: it has no figures for {listed(lacking, 12)}"
            hint = Message("add them, or leave the year out with ", mention("skip", year))
            raise refusal(message, first.place, hint, code="unclear_period")
        if not self._options.add_up:
            message = f"the figures are for parts of a year, such as {quoted(first.label)}"
            hint = Message(
                "if each is for its own months alone, and not for the year to date, give ",
                mention("add_up", True),
            )
            raise refusal(message, first.place, hint, code="unclear_period")
        return True

    def _notices(self) -> list[Notice]:
        notices = []
        if self._fiscal:
            text = (
                "A fiscal year is named for the year in which it ends:"
                f" {quoted(self._fiscal.label)} is {self._fiscal.period.year}."
            )
            notices.append(Notice(text, code="fiscal_years", place=self._fiscal.place))
        for entry, note in self._footnoted.values():
            doubt = (
                f"{quoted(entry.label)} is read as the books of a whole year, but its footnote"
                f" says {quoted(note)}."
            )
            notices.append(
                _notice_of_a_doubtful_period(doubt, entry.label, entry.period.year, entry.place)
            )
        if self._not_read:
            first = next(iter(self._not_read.values()))
            names = listed(map(quoted, self._not_read), 6)
            notices.append(
                Notice(
                    f"These are not the books of a whole year, and are not read: {names}. To read"
                    " one as its year, give ",
                    mention("period", {first.label: first.period.year}),
                    "; to confirm that it is not needed, ",
                    mention("skip", first.rows[0][1].cells.get("mark") or first.label),
                    ".",
                    code="figures_not_read",
                    place=first.place,
                )
            )
        return notices


def _doubting_footnote(entry: _Labelled) -> str | None:
    table, _ = entry.rows[0]
    if mark := footnote_mark(entry.label):
        for note, _ in (*table.notes, *table.titles):
            start = re.match(r"[(\[]?(?:[*†‡#]+|\w)[)\]]?", note)
            if start and bare_mark(start[0]) == mark and may_deny_a_whole_year(note):
                return note
    return None


def _has_several_entries(table: Table, column: str) -> bool:
    return len({row.cells.get(column) for row in table.rows}) > 1


def _period_of(row: Row, columns: Sequence[str], has_lengths: bool) -> tuple[str, Period | None]:
    """A row's period with its label, which may stand in several cells.

    A column of months that mostly says 12 `has_lengths`: it counts months, and does not name them.
    """
    label = row.cells.get("year", "")
    if mark := row.cells.get("mark"):
        label = f"{label} {mark}"
    period = period_in(label)
    if mark and not period and (period := period_in(row.cells.get("year", ""))):
        period = period._replace(is_actual=not words_for("plan").intersection(words_of(mark)))
    for column in columns:
        text = row.cells.get(column)
        if text and period and period.months == 12:
            part = part_of_year(text, period.year, _PARTS_BY_COLUMN[column])
            if part and has_lengths and column == "month":
                part = part._replace(months=part.end)
            if part:
                is_actual = period.is_actual
                return f"{label} {column} {text}", part._replace(
                    year=period.year, is_actual=is_actual
                )
    return label, period


def _months_of(period: Period) -> range:
    length = 1 if period.is_a_day else period.months or 1
    return range(period.end - length + 1, period.end + 1)


def _give_dates_their_lengths(by_year: dict[int, list[_Labelled]]) -> None:
    """Where most years have several dates, these end months or quarters, and not years."""
    dated = [[each for each in own if each.period.months is None] for own in by_year.values()]
    ends = [sorted({each.period.end for each in own}) for own in dated if own]
    has_days = any(each.period.is_a_day for own in dated for each in own)
    if not has_days and 2 * sum(len(own) > 1 for own in ends) < len(ends) + (
        max(map(len, ends), default=0) < 3
    ):
        return
    gaps = [later - earlier for own in ends for earlier, later in pairwise(own)]
    for own in dated:
        for each in own:
            each.period = each.period._replace(months=min(gaps, default=1), is_a_day=has_days)


def _refuse_two_versions(entries: list[_Labelled]) -> None:
    """Other sheets may spell the year in another way. Their figures are compared later."""
    seen: dict[int, _Labelled] = {}
    for entry in entries:
        for table, _ in entry.rows:
            other = seen.setdefault(id(table), entry)
            if other is entry:
                continue
            if other.period.end != entry.period.end:
                raise _changed_year_end(other, entry)
            year = entry.period.year
            message = f"{year} stands twice, as {quoted(other.label)} and as {quoted(entry.label)}"
            hint = Message(
                "choose one with ",
                mention("period", {entry.label: year}),
                " or ",
                mention("period", {other.label: year}),
            )
            raise refusal(message, entry.place, hint, code="unclear_period")


def _refuse_changed_year_end(entries: list[_Labelled]) -> None:
    by_year: dict[int, _Labelled] = {}
    for entry in entries:
        if entry.period.has_dates or entry.period.year not in by_year:
            by_year[entry.period.year] = entry
    for earlier, later in pairwise(by_year.values()):
        ends = {earlier.period.end, later.period.end}
        may_be_alike = len(ends) == 1 or (ANOTHER_MONTH in ends and DECEMBER not in ends)
        if not (may_be_alike or later.is_chosen) and later.period.year == earlier.period.year + 1:
            raise _changed_year_end(earlier, later)


def _changed_year_end(earlier: _Labelled, later: _Labelled) -> InputError:
    return _needs_a_choice(
        f"the year end changes from {quoted(earlier.label)} to {quoted(later.label)}, so that"
        " period is not twelve months",
        later,
    )


def _needs_a_choice(message: str, entry: _Labelled) -> InputError:
    hint = Message(
        "if it is an interim figure, leave it out with ",
        mention("skip", entry.label),
        "; if it is a financial year after a change of year end, count it with ",
        mention("period", {entry.label: entry.period.year}),
    )
    return refusal(message, entry.place, hint, code="unclear_period")
