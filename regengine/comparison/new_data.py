"""The two sides of a `diff` that have different tables: what is restated, and what is compared."""

from collections.abc import Iterator
from dataclasses import replace

from regengine.comparison.opening_rows import OpeningRows
from regengine.errors import refusal
from regengine.ledger.case import Case
from regengine.ledger.history import History, LineHistory
from regengine.ledger.records import Assumption
from regengine.ledger.remembered import table_history
from regengine.ledger.restatements import (
    COMPANY,
    YEARS,
    Restatement,
    restatements_of,
    split_rows,
)
from regengine.messages import mention
from regengine.words import listed, quoted, year_spans


def restated_cells(old: Case, new: Case) -> Iterator[Restatement]:
    """Yields what differs between two tables. Cells are compared in the years that both cover."""
    for company in sorted(old.companies.keys() | new.companies.keys()):
        if company not in old.companies:
            yield Restatement(company, "", None, COMPANY, None, company)
            continue
        if company not in new.companies:
            yield Restatement(company, "", None, COMPANY, company, None)
            continue
        before, after = _table_years(old, company), _table_years(new, company)
        if before != after:
            yield Restatement(company, "", None, YEARS, year_spans(before), year_spans(after))
        years = _shared(before, after)
        yield from restatements_of(
            company, _history_in(years, old, company), _history_in(years, new, company)
        )


def _table_years(case: Case, company: str) -> range:
    first, last = case.experience.companies[company].span()
    return range(first, min(last, case.options.to_year or last) + 1)


def _shared(one: range, other: range) -> range:
    return range(max(one.start, other.start), min(one.stop, other.stop))


def _history_in(years: range, case: Case, company: str) -> History:
    history = table_history(case, company, years.stop - 1)
    lines = {}
    for name, line in history.lines.items():
        _, rows = split_rows(line.rows, years.start)
        if rows:
            lines[name] = LineHistory(line.kind, rows)
    return History(history.columns, lines)


def require_opening_lines(opening: OpeningRows, new: Case) -> None:
    """Raises InputError if the new data lacks a company or all the lines that a balance is for."""
    for row in opening.rows:
        company = new.experience.companies.get(row.company)
        if company is None:
            what = f"company {quoted(row.company)}"
        elif row.amount != 0 and row.lines and not row.lines & company.lines.keys():
            what = f"line {quoted(min(row.lines))}"
        else:
            continue
        raise refusal(
            f"the new data has no {what}, which has an opening balance",
            new.table_name,
            "give it the same name in both tables",
            code="bad_balances",
        )


def over_the_same_years(old: Case, new: Case) -> tuple[list[Case], list[Assumption]]:
    """Returns both cases, cut to the years that both can compute, and a sentence if any are cut.

    Raises InputError if the tables share no company, or no year to compute.
    """
    spans = {}
    cut = []
    for company in old.companies:
        if company in new.companies:
            spans[company] = _shared(old.years(company), new.years(company))
            if old.years(company) != new.years(company):
                cut.append(f"{company} {year_spans(spans[company]) or 'no year'}".strip())
    if not any(spans.values()):
        what = "year to compute" if spans else "company"
        raise refusal(
            f"the old and the new data have no {what} in common",
            mention("new_data"),
            "give the whole table as it is after the restatement",
            code="no_years",
        )
    assumptions = []
    if cut:
        text = (
            "The two tables cover different years, so both sides start alike and compute only"
            f" the years that they share: {listed(cut)}. Earlier rows still count as history."
        )
        assumptions.append(Assumption("opening", "start", text))
    return [replace(old, spans=spans), replace(new, spans=spans)], assumptions
