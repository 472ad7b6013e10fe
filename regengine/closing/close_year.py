"""Which year a close is for, and whether the table and the opening balances fit that year."""

from collections.abc import Sequence
from dataclasses import replace

from regengine.data.sources import Sheet
from regengine.errors import InputError, Problem, refusal
from regengine.ledger.case import Case, prepare
from regengine.ledger.opening_source import OpeningSource
from regengine.messages import Message, mention
from regengine.options.model import RunOptions
from regengine.rulefile.ruleset import RuleSet
from regengine.words import quoted


def case_of_year(
    rules: RuleSet,
    sheets: Sequence[Sheet],
    options: RunOptions,
    opening: OpeningSource | None,
    year: int | None,
) -> Case:
    """Returns the case of one year: `year`, or else the one after the opening balances.

    Raises InputError unless the balances close the year before, and the table has the year.
    """
    if opening is None:
        hint = (
            "give last year's closing state, or a table with the columns year, segment and"
            " closing; in a reserve's first year, give balances of 0"
        )
        message = "a close starts from the balances that were booked last year"
        raise refusal(message, mention("opening"), hint, code="missing_option")
    options = replace(options, from_year=year, to_year=year)
    try:
        case = prepare(rules, sheets, options, opening, may_be_closed=True)
    except InputError as error:
        error.problems = [_in_terms_of_close(each, year) for each in error.problems]
        raise
    assert case.opening
    if year is None:
        year = case.opening.last_year + 1
        case = replace(case, options=replace(case.options, from_year=year, to_year=year))
    _require_rows(case, year)
    _require_opening_of(case, year)
    return case


def _in_terms_of_close(problem: Problem, year: int | None) -> Problem:
    """A close has its `year`, where a run has a first year."""
    if problem.option != "from_year":
        return problem
    if year is None:
        hint = Message("add a 'year' column, or give the year to close with ", mention("year"))
    else:
        advice = f"'year' is the year that a balance closes: give those of {year - 1}, or change "
        hint = Message(advice, mention("year"))
    return replace(problem, hint=hint)


def _require_rows(case: Case, year: int) -> None:
    if any(first <= year <= last for first, last in _spans(case)):
        return
    start = min(first for first, _ in _spans(case))
    end = max(last for _, last in _spans(case))
    raise refusal(
        f"the table has no rows of {year}: it runs from {start} to {end}",
        case.table_name,
        Message(f"add the figures of {year}, or choose another year with ", mention("year")),
        code="no_years",
    )


def _spans(case: Case) -> list[tuple[int, int]]:
    return [case.experience.companies[company].span() for company in case.companies]


def _require_opening_of(case: Case, year: int) -> None:
    """A company whose rows ended with its balances is no fault here. It is not computed."""
    assert case.opening
    for company, position in case.opening.positions.items():
        closes = f"the balances{f' of {quoted(company)}' if company else ''} close {position.year}"
        if position.year >= year:
            message = f"{closes}, so {year} is closed already"
            hint = Message(
                f"to close {year} again, give the balances of {year - 1}; to go on, use ",
                mention("year", position.year + 1),
            )
        elif position.year < year - 1 and case.last_year(company) > position.year:
            message = f"{closes}, but the close of {year} starts from those of {year - 1}"
            hint = Message(
                f"give the balances of {year - 1}, or close the years in order, from ",
                mention("year", position.year + 1),
            )
        else:
            continue
        raise refusal(message, case.opening.source, hint, code="bad_balances")
