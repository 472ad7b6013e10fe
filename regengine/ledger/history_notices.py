"""The notices of a table whose history is not the one that the opening state remembers."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal, localcontext

from regengine.data.experience import Cell, Company, Line
from regengine.errors import Notice, RowPlace
from regengine.formula.numbers import EXACT
from regengine.ledger.case import Case
from regengine.ledger.company import company_scope
from regengine.ledger.history import COMPANY_ROWS, NOT_READ, History, value_of
from regengine.ledger.postings import balances_of
from regengine.ledger.remembered import remembered, table_history
from regengine.ledger.restatements import KIND, LINE, Restatement, restatements_of
from regengine.ledger.state import ClosingState
from regengine.ledger.walk import Walk
from regengine.messages import mention
from regengine.vocabulary import common_kind
from regengine.words import counted, listed, quoted, year_spans

HISTORY_CODES = ("history_restated", "history_shortened")

_MOST_NAMED = 5


def history_notices(state: ClosingState, source: str, cases: Sequence[Case]) -> list[Notice]:
    """Returns a notice of restated figures, and one of dropped years that the law still uses.

    Several cases are the same table under several rule sets, and share these notices.
    """
    by_company = {each.company: each for each in state.companies}
    restated: list[Restatement] = []
    dropped: dict[str, set[int]] = {}
    for case in cases:
        for company in case.companies:
            stored = by_company.get(company)
            if stored is None or stored.history is None:
                continue
            table = table_history(case, company, stored.year)
            old = remembered(stored.history, case, company, table)
            is_same_law = state.rule_set == case.rules.id
            restated += _restated(case, company, old.kept, table, is_same_law)
            if _changes_the_result(old.cut_off, case, company, source):
                for line in old.cut_off.lines.values():
                    dropped.setdefault(company, set()).update(line.rows)
    notices = []
    if restated:
        names_companies = len(state.companies) > 1
        notices.append(_of_restated(list(dict.fromkeys(restated)), names_companies, source))
    if dropped:
        notices.append(_of_dropped(dropped, source))
    return notices


def _restated(
    case: Case, company: str, old: History, new: History, is_same_law: bool
) -> Iterator[Restatement]:
    """Passes over the lines that the rule set covers neither before nor after."""
    covered = {COMPANY_ROWS}
    for history in (old, new):
        covered.update(name for name, line in history.lines.items() if case.rules.covers(line.kind))
    for each in restatements_of(company, old, new):
        is_of_kind = each.year is None and each.column == KIND
        # Another rule file may not know a kind that this one declares.
        may_be_unknown = is_of_kind and not is_same_law
        if may_be_unknown and common_kind(str(each.old)) == common_kind(str(each.new)):
            continue
        was_covered = each.year is None and each.column == LINE and each.old in covered
        if each.line in covered or was_covered:
            yield each


def _of_restated(restated: list[Restatement], names_companies: bool, source: str) -> Notice:
    entries = [_in_words(each, names_companies) for each in restated[:_MOST_NAMED]]
    if len(restated) > _MOST_NAMED:
        entries.append(f"and {len(restated) - _MOST_NAMED:,} more")
    return Notice(
        "The table differs from the history that the opening state remembers, in"
        f" {counted(len(restated), 'place')}: {'; '.join(entries)}. The opening balances rest on"
        " the old figures, and are not corrected. To see the effect on them, give 'diff' the old"
        " table, and the new one with ",
        mention("new_data"),
        ". Start it from before the restated years.",
        code="history_restated",
        place=source,
        option="opening",
    )


def _in_words(each: Restatement, names_companies: bool) -> str:
    company = each.company if names_companies else ""
    if each.year is None and each.column == LINE:
        whose = f" of {company}" if company else ""
        return f"the line {quoted(str(each.old))}{whose} is now named {quoted(each.line)}"
    where = " ".join(filter(None, [company, each.line, str(each.year or "")]))
    return f"{where}, {each.column} was {_shown(each.old)} and is now {_shown(each.new)}"


def _shown(figure: Decimal | str | None) -> str:
    if figure is None:
        return "not given"
    return f"{figure:,f}" if isinstance(figure, Decimal) else quoted(figure)


def _of_dropped(dropped: dict[str, set[int]], source: str) -> Notice:
    entries = [f"{company} {year_spans(years)}".strip() for company, years in dropped.items()]
    return Notice(
        f"The table no longer has rows that the opening state remembers: {listed(entries, 3)}."
        " With them, the balances or their maximums would be different. Put these rows back,"
        " unless you mean to leave them out.",
        code="history_shortened",
        place=source,
        option="opening",
    )


def _changes_the_result(cut_off: History, case: Case, company: str, source: str) -> bool:
    """Computes the company with and without the years that its table has lost."""
    if not cut_off.lines or not case.opening or company not in case.opening.positions:
        return False
    whole = _with_rows(case.experience.companies[company], cut_off, RowPlace(source, 0))
    whole_case = replace(
        case,
        experience=replace(case.experience, companies={company: whole}),
        companies={company: company_scope(case.rules, whole)},
    )
    with_rows = _closings(whole_case, company)
    without = _closings(case, company)
    return any(without.get(key) != figures for key, figures in with_rows.items())


def _with_rows(company: Company, cut_off: History, place: RowPlace) -> Company:
    """A line that has left the table altogether is not brought back."""
    lines = {name: Line(name, line.kind, dict(line.years)) for name, line in company.lines.items()}
    whole = Company(company.name, lines, dict(company.years))
    for name, line in cut_off.lines.items():
        if name != COMPANY_ROWS and name not in lines:
            continue
        years = whole.years if name == COMPANY_ROWS else lines[name].years
        for year, cells in line.rows.items():
            years[year] = {
                column: Cell(value_of(text), place)
                for column, text in cells.items()
                if text != NOT_READ
            }
    return whole


def _closings(case: Case, company: str) -> dict[tuple[int, str, str], tuple[Decimal | None, ...]]:
    closings: dict[tuple[int, str, str], tuple[Decimal | None, ...]] = {}
    with localcontext(EXACT):
        for closed in Walk(case, company):
            for each in balances_of(case.rules, company, closed):
                closings[each.year, each.account, each.segment] = (each.closing, each.maximum)
    return closings
