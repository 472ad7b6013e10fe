"""Joins tables on company, line and year into one checked experience."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from regengine.data.cells import CellReader, Column
from regengine.data.companies import read_companies
from regengine.data.experience import Cell, Company, Experience
from regengine.data.headers import HeaderMatcher
from regengine.data.layout import find_tables
from regengine.data.plausibility import check_plausibility
from regengine.data.sources import Sheet
from regengine.data.table import Table, no_rows
from regengine.errors import InputError, Notice, closest, refusal
from regengine.formula.numbers import EXACT
from regengine.formula.units import RATIO, Level
from regengine.messages import mention
from regengine.options.model import ImportOptions
from regengine.vocabulary import OTHER, folded, kind_named, words_in
from regengine.words import listed, quoted

LONGEST_SPAN = 300  # years

_NAME_COLUMNS = ("company", "line", "kind")
_MOST_HEADERS_COMPARED = 200


class _Ratio(NamedTuple):
    """A column of ratios that can stand in for an amount, which is the ratio times the premium."""

    name: str
    amount: str
    premium: str
    default: str = ""  # the column that stands for the amount, before the ratio does


# Where the tables lack a ratio's premium, the earned premium takes its place.
_RATIOS = (
    _Ratio("loss_ratio", amount="claims", premium="earned_premium"),
    _Ratio("cost_ratio", amount="expenses", premium="earned_premium"),
    _Ratio("cost_ratio", "gross_expenses", "gross_earned_premium", default="expenses"),
)


def tables_for(
    sheets: Sequence[Sheet], columns: Sequence[Column], options: ImportOptions
) -> list[Table]:
    """Returns the tables in the sheets, with the columns and the ratios that can replace them.

    With expenses come the columns that show whether they are gross or net, if those can be found
    without a fault.
    """
    names = [column.name for column in columns]
    wanted = [*_NAME_COLUMNS, "year", *names]
    if "claims" in names:
        wanted.append("loss_ratio")
    if "gross_expenses" in names:
        wanted.append("gross_earned_premium")
    if "expenses" in names or "gross_expenses" in names:
        wanted.append("cost_ratio")
        with_gross = dict.fromkeys([*wanted, "gross_earned_premium", "expenses", "gross_expenses"])
        if with_gross.keys() - wanted:
            with suppress(InputError):
                return find_tables(sheets, HeaderMatcher(with_gross, options))
    return find_tables(sheets, HeaderMatcher(dict.fromkeys(wanted), options))


def read_experience(
    tables: Sequence[Table], columns: Sequence[Column], options: ImportOptions
) -> Experience:
    """Returns the figures of the given columns, from the tables that `tables_for` found."""
    wanted = {column.name: column for column in columns}
    ratios = _ratios_to_use(tables, wanted)
    for ratio in ratios:
        factors = {
            ratio.name: Column(ratio.name, RATIO, Level.LINE),
            ratio.premium: replace(wanted[ratio.amount], name=ratio.premium),
        }
        wanted = factors | wanted

    columns_to_read = list(wanted.values())
    cells = CellReader(tables, columns_to_read, options)
    companies, notices_of_rows = read_companies(tables, columns_to_read, cells, options)
    cells.finish()
    _check_span(companies, tables)
    assumptions = _assumptions_of_import(tables, wanted, options)
    for ratio in ratios:
        _compute_amounts(companies, ratio)
        assumptions.append(f"{ratio.amount} = {ratio.name} * {ratio.premium}")

    present = _columns_with_figures(companies)
    ignored = list(dict.fromkeys(header for table in tables for header in table.ignored))
    notices = cells.notices + notices_of_rows
    notices += _notices_of_misspelt_headers(tables, ignored, wanted.keys() - present)
    if any(table.grid for table in tables):
        claims_from_ratios = any(ratio.amount == "claims" for ratio in ratios)
        notices += check_plausibility(companies, options, claims_from_ratios)
    if unknown := _settle_kinds(companies, options):
        notices.append(_notice_of_unknown_kinds(unknown))
    return Experience(
        companies=companies,
        columns=present,
        sources=[table.source for table in tables],
        ignored=ignored,
        assumptions=assumptions,
        notices=list(dict.fromkeys(notices)),
        marks=cells.marks,
    )


def _takes_expenses_as_gross(wanted: Collection[str]) -> bool:
    """A rule file without `gross_expenses` can only set `expenses` against the gross premium."""
    return "gross_earned_premium" in wanted and "gross_expenses" not in wanted


def _ratios_to_use(tables: Sequence[Table], wanted: Collection[str]) -> list[_Ratio]:
    """The ratios that the tables have in place of a wanted amount."""

    def is_present(column: str) -> bool:
        return any(table.has(column) for table in tables)

    ratios = []
    for ratio in _RATIOS:
        if ratio.amount not in wanted or is_present(ratio.amount) or is_present(ratio.default):
            continue
        if is_present(ratio.name):
            premium = ratio.premium
            if ratio.amount == "expenses" and _takes_expenses_as_gross(wanted):
                premium = "gross_earned_premium"
            if not is_present(premium):
                premium = "earned_premium"
            ratios.append(_Ratio(ratio.name, ratio.amount, premium))
    return ratios


def _compute_amounts(companies: dict[str, Company], ratio: _Ratio) -> None:
    for company in companies.values():
        for _, _, cells in company.rows():
            share = cells.get(ratio.name)
            premium = cells.get(ratio.premium) or cells.get("earned_premium")
            if share and premium:
                amount = EXACT.multiply(Decimal(share.value), Decimal(premium.value))
                cells[ratio.amount] = Cell(amount, share.place)


def _check_span(companies: dict[str, Company], tables: Sequence[Table]) -> None:
    sources = listed(table.source for table in tables)
    if not companies:
        raise no_rows(sources)
    years = [year for company in companies.values() for year in company.span()]
    first, last = min(years), max(years)
    if last - first >= LONGEST_SPAN:
        message = f"the years run from {first} to {last}, more than the limit of {LONGEST_SPAN}"
        raise refusal(message, sources, "look for a mistyped year", code="limit_exceeded")


def _columns_with_figures(companies: dict[str, Company]) -> frozenset[str]:
    columns: set[str] = set()
    for company in companies.values():
        for _, _, cells in company.rows():
            columns.update(cells)
    return frozenset(columns)


def _notices_of_misspelt_headers(
    tables: Sequence[Table], ignored: list[str], absent_columns: set[str]
) -> list[Notice]:
    """A notice for each header that is not read, but is much like a column that is absent."""
    absent = set(absent_columns)
    for column in _NAME_COLUMNS:
        if not any(column in table.headers for table in tables):
            absent.add(column)
    notices = []
    for header in ignored[:_MOST_HEADERS_COMPARED]:
        meant = closest(header, sorted(absent), 0.85) or _named_within(header, absent)
        if meant and header not in words_in("columns"):
            source = next(table.source for table in tables if header in table.ignored)
            text = f"The column {quoted(header)} is not used. Is it '{meant}'?"
            notices.append(Notice(text, code="column_not_used", place=source, option="column"))
    return notices


def _named_within(header: str, columns: set[str]) -> str | None:
    """The column whose name of several words stands in the header, as in 'split from line'."""
    for column in sorted(columns):
        if "_" in column and folded(column) in folded(header):
            return column
    return None


def _assumptions_of_import(
    tables: Sequence[Table], wanted: Collection[str], options: ImportOptions
) -> list[str]:
    """Which columns stand under another header or with another sign, and which kinds are given."""
    read = {*wanted, *_NAME_COLUMNS, "year"}
    renamed = []
    for table in tables:
        for column, headers in table.headers.items():
            if column not in read:
                continue
            written = " + ".join(quoted(header) for header in headers)
            if column in options.negative:
                renamed.append(f"{column} is minus {written}")
            elif len(headers) > 1 or folded(headers[0]) != folded(column):
                renamed.append(f"{column} is {written}")
    assumptions = []
    if renamed:
        assumptions.append(f"In the table: {'; '.join(dict.fromkeys(renamed))}.")
    if options.period:
        years = [f"{quoted(label)} is {year}" for label, year in options.period.items()]
        assumptions.append(f"Periods: {listed(years, 30)}.")
    if options.skip:
        assumptions.append(f"Left out of the table: {listed(map(quoted, options.skip), 30)}.")
    if options.add_up:
        assumptions.append("Rows of the same line and year are added up.")
    if options.labelled_scales:
        assumptions.append("Each amount has the scale that its unit, header or title names.")
    if options.kind:
        given_kinds = [f"{line} is {kind}" for line, kind in options.kind.items()]
        assumptions.append(f"Kinds: {listed(given_kinds, 30)}.")
    return assumptions


def _settle_kinds(companies: dict[str, Company], options: ImportOptions) -> set[str]:
    """Gives each line without a kind the one that its name shows. Returns names that show none."""
    unknown = set()
    for company in companies.values():
        for line in company.lines.values():
            kind = line.kind or kind_named(line.name, options.own_kinds)
            if not kind:
                unknown.add(line.name)
            line.kind, line.has_known_kind = kind or OTHER, bool(kind)
    return unknown


def _notice_of_unknown_kinds(lines: set[str]) -> Notice:
    return Notice(
        f"These lines are of no known kind, and count as '{OTHER}': {listed(sorted(lines), 20)}."
        " A 'kind' column or ",
        mention("kind"),
        " says what they are.",
        code="unknown_kind",
    )
