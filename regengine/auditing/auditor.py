"""The job `audit`: tests the booked balances of every company of a case."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal, localcontext

from regengine.auditing.booked_rows import books_by_company
from regengine.auditing.doubts import conditions_on_all, small_books_notices, tolerance_notices
from regengine.auditing.results import Audit, Condition, Finding
from regengine.auditing.tally import Tally
from regengine.auditing.walk import GroupWalk
from regengine.auditing.workings import Checked
from regengine.data.balances import BookedBalance, read_balances
from regengine.data.sources import Sheet
from regengine.errors import InputError, Notice, refusal
from regengine.formula.numbers import EXACT
from regengine.ledger.books import Books, books_of_accounts, default_tolerance
from regengine.ledger.case import Case
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.inference.accounts import GroupAccounts
from regengine.ledger.inference.elections import permitted_variants
from regengine.ledger.kind_notices import kind_notices
from regengine.ledger.opening import Opening
from regengine.ledger.records import Assumption
from regengine.ledger.state import Position
from regengine.messages import Message, mention
from regengine.words import listed

Progress = Callable[[int, int], None]

# What the audit assumes where the books leave something open.
_ASSUMED = {
    "hidden": (
        "The books do not show the layers or memos of the opening. All that the table's earlier"
        " years leave possible were tried: {}."
    ),
    "untested": "The table has too few earlier years to test whether the opening is possible: {}.",
    "error": (
        "In a year with a finding, and in the next, any lawful addition may have been made. So a"
        " wider range is accepted when those additions expire: {}."
    ),
    "row": (
        "After a year without a row, an opening of zero and the lawful one are both accepted: {}."
    ),
}


def audit_books(
    case: Case,
    sheets: Sequence[Sheet],
    scale: Decimal | None,
    tolerance: Decimal | None,
    progress: Progress | None,
) -> Audit:
    """Returns the audit of the balances in these sheets, whose amounts are times `scale`."""
    options = case.options.for_balances(scale, "booked_scale")
    rows, notices = read_balances(
        sheets, options, case.rules.counters, case.rules.beside_the_reserve
    )
    source = rows[0].place.source
    if options.factor != 1:
        text = f"The booked balances are multiplied by {options.factor:,f}."
        notices.append(Notice(text, code="books_scaled", place=source, option="booked_scale"))
    accepted = default_tolerance(options.factor) if tolerance is None else tolerance
    audit = audit_case(case, rows, accepted, notices, progress)
    doubts = [] if scale else small_books_notices(case, audit.checked, source)
    if tolerance is None and options.factor > 1:
        doubts += tolerance_notices(audit.checked, accepted, source)
    conditions = conditions_on_all([*doubts, *notices], audit.checked)
    return replace(
        audit,
        notices=(*doubts, *audit.notices),
        verdict="conditional" if conditions and not audit.findings else audit.verdict,
        conditions=(*conditions, *audit.conditions),
        _booked_sheets=sheets,
    )


def audit_case(
    case: Case,
    rows: Sequence[BookedBalance],
    tolerance: Decimal,
    notices: Sequence[Notice],
    progress: Progress | None,
) -> Audit:
    """Returns the audit of booked balances that are already read, with the notices of that reading.

    `progress` is called after each company. Raises InputError if there is nothing to check.
    """
    if tolerance < 0:
        message = f"{tolerance} is negative"
        raise refusal(message, mention("tolerance"), "write 0 or more", code="out_of_range")
    source = rows[0].place.source
    tally = Tally(case, tolerance, source)
    with localcontext(EXACT):
        books = books_by_company(rows, tally)
        if not books:
            message = "none of these balances belongs to a company of this audit"
            raise refusal(message, source, "check the company names", code="bad_balances")
        first_booked = min(min(years) for years in books.values())
        last_booked = max(max(years) for years in books.values())
        for done, company in enumerate(case.companies, 1):
            _audit_company(tally, company, books.get(company, {}), first_booked, last_booked)
            if progress:
                progress(done, len(case.companies))
    if not (tally.checked or tally.findings or tally.not_checked):
        raise _nothing_to_check(first_booked, source)
    all_notices = [
        *notices,
        *tally.notices,
        *_without_opening_notices(tally),
        *tally.basis.notices(_kind_notices(case, books, source, last_booked)),
        *_early_end_notices(case, last_booked, source),
    ]
    return _result(tally, rows, all_notices)


def _kind_notices(
    case: Case, books: Mapping[str, Books], source: str, last_booked: int
) -> list[Notice]:
    """Kinds are tried in a run of the audited years, from the booked balances that open them."""
    start = case.options.from_year
    opening = Opening(source)
    for company, own in books.items():
        year = min(own)
        if start is not None:
            year = max((each for each in own if each < start), default=0)
        if year:
            opening.positions[company] = Position(year, own[year].balances)
            opening.as_given[company] = opening.positions[company]
            opening.books[company] = {each: own[each] for each in own if each <= year}
    if opening.positions:
        case = replace(case, opening=opening)
    return kind_notices(case, case.options.to_year or last_booked)


def _nothing_to_check(first_booked: int, source: str) -> InputError:
    hint = Message(
        "without ",
        mention("from_year"),
        f", {first_booked} is the opening; ",
        mention("from_year", first_booked),
        " checks it from empty accounts",
    )
    return refusal("there is no booked year to check", source, hint, code="no_years")


def _audit_company(
    tally: Tally, company: str, books: Books, first_booked: int, last_booked: int
) -> None:
    """Audits one company. `first_booked` and `last_booked` are those of all companies."""
    case = tally.case
    options = case.options
    if options.from_year is None or any(year < options.from_year for year in books):
        first_year = min(books, default=first_booked) + 1
    else:
        first_year = options.from_year
    last_known = max([case.last_year(company), *books])
    last_year = min(options.to_year or last_booked, last_known)
    if books and options.from_year is None:
        tally.opens_from_first_booked_year = True
    variants = permitted_variants(case.rules)
    evaluators = [LedgerEvaluator(rules, options.as_of) for rules in variants]
    for group in case.companies[company].groups:
        accounts = GroupAccounts(case.rules, group)
        own_books = books_of_accounts(books, accounts.holders)
        walk = GroupWalk(tally, company, accounts, evaluators, own_books)
        walk.walk(range(first_year, last_year + 1))
    tally.basis.note_company(company, evaluators[0])


def _without_opening_notices(tally: Tally) -> list[Notice]:
    if not tally.without_opening:
        return []
    names = listed(tally.without_opening)
    text = f"These have no opening balance in the books, and open at zero: {names}."
    return [Notice(text, code="no_opening_balance", place=tally.source, option="booked")]


def _early_end_notices(case: Case, last_booked: int, source: str) -> list[Notice]:
    last_in_table = max(case.last_year(company) for company in case.companies)
    if case.options.to_year or last_booked >= last_in_table:
        return []
    text = f"The books end in {last_booked}. Later years of the table are not audited."
    return [Notice(text, code="books_end_early", place=source, option="to_year")]


def _result(tally: Tally, rows: Sequence[BookedBalance], notices: Sequence[Notice]) -> Audit:
    rules = tally.case.rules

    def main_account_first(row: Finding | Checked | Condition) -> tuple[str, int, bool, str, str]:
        is_other_account = row.account != rules.main_account.name
        return row.company, row.year, is_other_account, row.account, row.segment

    assumptions = [Assumption("audit", "audit", text) for text in _audit_assumptions(tally)]
    for assumption in tally.basis.assumptions():
        # An audit takes its opening and its elections from the books.
        if assumption.name not in ("opening", "elections"):
            assumptions.append(assumption)
    return Audit(
        rule_set=rules.id,
        tolerance=tally.tolerance,
        findings=tuple(sorted(tally.findings, key=main_account_first)),
        checked=tuple(sorted(tally.checked, key=main_account_first)),
        not_checked=tuple(tally.not_checked),
        late_starts=tuple(tally.late_starts),
        assumptions=tuple(assumptions),
        notices=tuple(notices),
        verdict=_verdict(tally),
        conditions=tuple(sorted(tally.conditions, key=main_account_first)),
        _case=tally.case,
        _booked=rows,
        _nearest=tally.nearest,
    )


def _verdict(tally: Tally) -> str:
    if tally.findings:
        return "findings"
    return "conditional" if tally.conditions or tally.not_checked else "clean"


def _audit_assumptions(tally: Tally) -> Iterator[str]:
    """Yields what an audit assumes beyond what a run does."""
    rules = tally.case.rules
    yield f"A balance within {tally.tolerance:,f} of a lawful one is accepted."
    if tally.opens_from_first_booked_year:
        yield "The first booked balance is the opening. The year that led to it is not checked."
    else:
        yield "Accounts without an earlier row open at zero."
    elective_accounts = [step.account for step in rules.steps if step.election]
    if len(set(elective_accounts)) < len(elective_accounts):
        yield (
            "Where two elective steps could explain a change, the earlier is taken to have been"
            " used first."
        )
    for name, parameter in rules.parameters.items():
        if parameter.may_choose:
            yield f"{name} may be {' or '.join(parameter.may_choose)}, unless it is set."
    for topic, text in _ASSUMED.items():
        if topic in tally.assumed:
            yield text.format(listed(tally.assumed[topic], 4))
