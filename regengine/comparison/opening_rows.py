"""Reads opening balances once for several rule sets, and finds the lines that each belongs to."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from pathlib import Path

from regengine.data.balances import read_balances
from regengine.data.experience import Company
from regengine.data.sources import STANDARD_INPUT, Sheet
from regengine.errors import Notice, Place, refusal, suggest
from regengine.formula.numbers import EXACT, NIL
from regengine.formula.units import Level
from regengine.ledger.books import with_openings_as_closings
from regengine.ledger.case import Case
from regengine.ledger.matching import BalanceMatcher
from regengine.ledger.opening_source import OpeningSource, content_of, year_closed_by
from regengine.ledger.state import ClosingState
from regengine.messages import Message, mention
from regengine.rulefile.loader import load, shipped_ids
from regengine.rulefile.ruleset import Account, RuleSet
from regengine.vocabulary import common_kind, folded, whole_kind_named
from regengine.words import quoted


@dataclass(frozen=True, slots=True)
class OpeningRow:
    """A balance or one of its layers, in whole units. `amount` is None if it is not known."""

    company: str
    year: int
    account: str
    segment: str
    layer: int | None
    amount: Decimal | None
    place: Place
    is_memo: bool = False  # or a part of another reserve, which likewise adds nothing to a total
    lines: frozenset[str] = frozenset()


@dataclass(frozen=True, slots=True)
class OpeningRows:
    """Each company's last balances. `original` is None if the source cannot be read again."""

    source: str
    original: OpeningSource | None
    rows: Sequence[OpeningRow]
    notices: Sequence[Notice] = ()

    @property
    def years(self) -> dict[str, int]:
        """The year that the balances close, by company."""
        return {row.company: row.year for row in self.rows}


def read_opening_rows(
    given: OpeningSource, rule_sets: Sequence[RuleSet], case: Case
) -> OpeningRows:
    """Returns the opening balances of the case's companies, for all of these rule sets.

    Raises InputError for a fault that is one under every rule set, such as an unknown line.
    """
    if isinstance(given, Iterator):
        given = list(given)
    with localcontext(EXACT):
        opening = _read(given, rule_sets, case)
    if not opening.rows:
        raise refusal(
            "none of these balances belongs to a company and a year of this run",
            opening.source,
            Message("check the company names and the years, or leave out ", mention("opening")),
            code="bad_balances",
        )
    origin = None
    if isinstance(opening.original, ClosingState):
        origin = _rule_set_named(opening.original.rule_set, rule_sets)
    rows = []
    for row in opening.rows:
        company = case.experience.companies[row.company]
        rows.append(_with_meaning(row, company, rule_sets, origin))
    return replace(opening, rows=rows)


def _read(given: OpeningSource, rule_sets: Sequence[RuleSet], case: Case) -> OpeningRows:
    content, source = content_of(given, case.options)
    if isinstance(content, ClosingState):
        return _from_state(content, source, case)
    is_path = isinstance(given, str | os.PathLike)
    can_be_read_again = not is_path or (given != STANDARD_INPUT and Path(str(given)).is_file())
    return _from_sheets(content, given if can_be_read_again else None, rule_sets, case)


def _matcher(case: Case) -> BalanceMatcher:
    return BalanceMatcher(case.rules, case.companies, is_selection=bool(case.options.company))


def _from_state(state: ClosingState, source: str, case: Case) -> OpeningRows:
    matcher = _matcher(case)
    rows = []
    seen = set()
    for stored in state.companies:
        if not matcher.check_company(stored.company, source):
            continue
        if not stored.accounts:  # nothing had started, but the year still counts
            rows.append(OpeningRow(stored.company, stored.year, "", "", None, NIL, source))
        for entry in stored.accounts:
            if (stored.company, entry.account, entry.segment) in seen:
                matcher.note_given_twice(source)
            seen.add((stored.company, entry.account, entry.segment))
            amount = None if entry.balance is None else Decimal(entry.balance)
            row = OpeningRow(
                stored.company, stored.year, entry.account, entry.segment, None, amount, source
            )
            if not entry.layers:
                rows.append(row)
            for layer, part in entry.layers.items():
                rows.append(replace(row, layer=layer, amount=Decimal(part)))
    matcher.problems.raise_any()
    notices = []
    if any(stored.alternatives for stored in state.companies):
        text = (
            "The closing state rests on an opening that left layers or memos open. A rule set"
            " that keeps other accounts starts from its likeliest balances, and states no range."
        )
        notices.append(Notice(text, code="opening_not_settled", place=source, option="opening"))
    return OpeningRows(source, state, rows, notices)


def _from_sheets(
    sheets: Sequence[Sheet],
    original: OpeningSource | None,
    rule_sets: Sequence[RuleSet],
    case: Case,
) -> OpeningRows:
    start = case.options.from_year
    options = case.options.for_balances(case.options.opening_scale, "opening_scale")
    counters = {name for rules in rule_sets for name in rules.counters}
    beside = {name for rules in rule_sets for name in rules.beside_the_reserve}
    balances, notices = read_balances(sheets, options, counters, beside)
    matcher = _matcher(case)
    rows = []
    for each in with_openings_as_closings(balances):
        company = each.company
        if not company and len(case.companies) == 1 and not matcher.is_selection:
            (company,) = case.companies
        if not matcher.check_company(company, each.place):
            continue
        year = year_closed_by(each, start)
        if start is None or year < start:
            row = OpeningRow(
                company, year, each.account, each.segment, each.layer, each.amount, each.place
            )
            rows.append(row)
    matcher.problems.raise_any()
    source = balances[0].place.source if balances else sheets[0].source
    return OpeningRows(source, original, _last_rows(rows, case), notices)


def _last_rows(rows: list[OpeningRow], case: Case) -> list[OpeningRow]:
    """Returns each company's last year. A balance whose rows end earlier is unknown, not zero."""
    company_years: dict[str, int] = {}
    balance_years: dict[tuple[str, str, str], int] = {}
    for row in sorted(rows, key=lambda row: row.year):
        company_years[row.company] = row.year
        balance_years[row.company, row.account, row.segment] = row.year
    last_rows = []
    for row in rows:
        year = company_years[row.company]
        if row.year == year:
            last_rows.append(row)
        elif row.year == balance_years[row.company, row.account, row.segment]:
            line = case.experience.companies[row.company].lines.get(row.segment)
            has_ended = row.amount == 0 and line is not None and max(line.years) <= year
            if not has_ended:
                last_rows.append(replace(row, year=year, amount=None))
    return last_rows


def _rule_set_named(rule_set_id: str, rule_sets: Sequence[RuleSet]) -> RuleSet | None:
    for rules in rule_sets:
        if rules.id == rule_set_id:
            return rules
    return load(rule_set_id) if rule_set_id in shipped_ids() else None


def _with_meaning(
    row: OpeningRow, company: Company, rule_sets: Sequence[RuleSet], origin: RuleSet | None
) -> OpeningRow:
    """Adds whether the row is of a memo, and its lines. `origin` computed it, if that is known."""
    known = [origin, *rule_sets] if origin else list(rule_sets)
    account = origin.accounts.get(row.account) if origin else None
    account = account or _account_named(row.account, known)
    if row.account and account is None and row.amount != 0:
        names = dict.fromkeys(name for rules in rule_sets for name in rules.accounts)
        message = f"no rule set here has an account {quoted(row.account)}"
        raise refusal(message, row.place, suggest(row.account, names), code="unknown_name")
    if account and not account.counts_in_total:
        return replace(row, is_memo=True)
    if row.amount and row.amount < 0:
        hint = "give it without the sign"
        raise refusal("a reserve cannot be negative", row.place, hint, code="wrong_sign")
    if not row.segment:
        return replace(row, lines=_lines_of_total(company, row.year, known))
    lines = []
    if origin and account and account.level == Level.CLASS:  # a line may have the class's name
        lines = _lines_of_class(row.segment, company, [origin])
    lines = lines or _lines_named(row.segment, company, known)
    if not lines and row.amount != 0:
        message = f"the table has no line or class {quoted(row.segment)} for this balance"
        raise refusal(message, row.place, suggest(row.segment, company.lines), code="unknown_name")
    existing = [name for name in lines if min(company.lines[name].years) <= row.year]
    return replace(row, lines=frozenset(existing or lines))


def _account_named(name: str, rule_sets: Sequence[RuleSet]) -> Account | None:
    """The books may be kept under a shipped rule set that is not among those compared."""
    if not name:
        return None
    accounts = [rules.accounts[name] for rules in rule_sets if name in rules.accounts]
    if not accounts:
        shipped = [load(rule_set_id) for rule_set_id in shipped_ids()]
        accounts = [rules.accounts[name] for rules in shipped if name in rules.accounts]
    # Where the name may also be that of a part of another reserve, it is taken as a whole one.
    return min(accounts, key=lambda account: bool(account.part_of), default=None)


def _lines_of_total(company: Company, year: int, rule_sets: Sequence[RuleSet]) -> frozenset[str]:
    """A total may be of any line that existed, and for which one of the rule sets has a reserve."""
    names = []
    for line in company.lines.values():
        if min(line.years) <= year and any(rules.reserves_for(line.kind) for rules in rule_sets):
            names.append(line.name)
    return frozenset(names or company.lines)


def _lines_named(segment: str, company: Company, rule_sets: Sequence[RuleSet]) -> list[str]:
    """Returns the line of that name, or else the lines of that class, or else of that kind."""
    if segment in company.lines:
        return [segment]
    if lines := [name for name in company.lines if folded(name) == folded(segment)]:
        return lines
    kind = whole_kind_named(segment)
    for name in (segment, kind):
        if name and (lines := _lines_of_class(name, company, rule_sets)):
            return lines
    return [
        line.name for line in company.lines.values() if kind in (line.kind, common_kind(line.kind))
    ]


def _lines_of_class(name: str, company: Company, rule_sets: Sequence[RuleSet]) -> list[str]:
    for rules in rule_sets:
        for line_class in rules.classes.values():
            lines = [
                line.name
                for line in company.lines.values()
                if rules.class_of(line.kind) is line_class
            ]
            if lines and folded(line_class.name) == folded(name):
                return lines
    return []
