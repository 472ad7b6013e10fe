"""Reads opening balances, from a closing state or from a table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from regengine.data.balances import BookedBalance, read_balances
from regengine.data.sources import Sheet
from regengine.data.table import Table
from regengine.errors import InputError, Notice, Problem, refusal
from regengine.ledger.balances import CarriedBalance, Key, State
from regengine.ledger.books import Books, books_of, with_openings_as_closings
from regengine.ledger.completion import completed
from regengine.ledger.inference.accounts import lacks_layers
from regengine.ledger.matching import BalanceMatcher
from regengine.ledger.opening_doubts import premium_behind, scale_notices, unreachable_notice
from regengine.ledger.opening_source import OpeningSource, content_of, year_closed_by
from regengine.ledger.scope import Scope
from regengine.ledger.state import ClosingState, Position, StoredAccount, StoredCompany, Unknown
from regengine.messages import Message, mention
from regengine.options.model import RunOptions
from regengine.rulefile.ruleset import RuleSet
from regengine.words import listed

_RowsByYear = dict[int, list[BookedBalance]]  # a year has one row, or one for each layer


@dataclass(slots=True)
class Opening:
    """The balances that a run starts from, by company. `state` is None if they are from a table."""

    source: str
    positions: dict[str, Position] = field(default_factory=dict)
    state: ClosingState | None = None
    notices: list[Notice] = field(default_factory=list)
    books: dict[str, Books] = field(default_factory=dict)  # all the years that a table gave
    filled_in: dict[str, State] = field(default_factory=dict)  # the memos and layers worked out
    as_given: dict[str, Position] = field(default_factory=dict)  # before they were filled in

    @property
    def last_year(self) -> int:
        """The latest year that the balances of any company close."""
        return max(position.year for position in self.positions.values())


def read_opening(
    given: OpeningSource, rules: RuleSet, companies: Mapping[str, Scope], options: RunOptions
) -> Opening:
    """Returns the opening balances of these companies, from a file, a table or a closing state.

    Layers and memos that they lack are worked out from the earlier years. A table that the engine
    made, as for a rule file's example, is taken as it stands. Raises InputError for balances that
    fit no account of the rule set.
    """
    matcher = BalanceMatcher(rules, companies, is_selection=bool(options.company))
    matcher.infers_layers = not isinstance(given, Table)
    content, source = content_of(given, options)
    if isinstance(content, ClosingState):
        opening = _from_state(content, source, matcher)
        if matcher.problems.found and content.rule_set != rules.id:
            message = f"this state was computed under {content.rule_set}, and not {rules.id}"
            hint = "check that it is the right file; for a change of law, give a table of balances"
            matcher.problems.found.insert(0, Problem(message, source, hint, code="bad_balances"))
    else:
        opening = _from_sheets(content, matcher, options)
    matcher.problems.raise_any()
    if not opening.positions:
        raise refusal(
            "none of these balances belongs to a company of this run",
            opening.source,
            Message("check the company names, or leave out ", mention("opening")),
            code="bad_balances",
        )
    if matcher.has_rounded:
        text = f"Balances were rounded to {rules.rounding.step:f}, as postings are."
        opening.notices.append(Notice(text, code="balances_rounded", place=opening.source))
    if matcher.infers_layers:
        _complete(opening, rules, companies, options)
    return opening


def _complete(
    opening: Opening, rules: RuleSet, companies: Mapping[str, Scope], options: RunOptions
) -> None:
    """Fills in each position, and adds a notice for balances that cannot be right."""
    with_premium = []
    for name, position in opening.positions.items():
        company = companies[name]
        completion = completed(position, opening.books.get(name, {}), rules, company, options)
        opening.as_given[name] = position
        opening.positions[name] = completion.position
        opening.filled_in[name] = completion.filled_in
        for fault in completion.unreachable:
            opening.notices.append(unreachable_notice(fault, rules, name, opening.source))
        for key, carried in position.balances.items():
            if not rules.accounts[key[0]].is_memo:
                premium = premium_behind(rules, company, key, position.year + 1)
                with_premium.append((carried.balance, premium))
    if opening.state is None and options.opening_scale is None:
        opening.notices += scale_notices(with_premium, opening.source, "opening_scale")


def _from_state(state: ClosingState, source: str, matcher: BalanceMatcher) -> Opening:
    positions: dict[str, Position] = {}
    for stored in state.companies:
        company = stored.company
        if not matcher.check_company(company, source):
            continue
        balances: dict[Key, CarriedBalance] = {}
        unknown: dict[Key, Unknown] = {}
        for entry in stored.accounts:
            key = matcher.stored_key(company, entry.account, entry.segment)
            if key in balances or key in unknown or company in positions:
                message = f"{listed(filter(None, key))} stands twice"
                matcher.problems.add(message, source, "keep one", code="given_twice")
            is_zero = entry.balance is not None and Decimal(entry.balance) == 0
            if not matcher.check_account(company, key, source, is_zero=is_zero):
                continue
            if entry.unknown_since is None:
                parts = _stored_parts(entry)
                balances[key] = matcher.carried_balance(entry.account, stored.year, parts, source)
            else:
                unknown[key] = Unknown(entry.unknown_since, entry.reason)
        alternatives = tuple(
            _alternative(entries, stored, balances, matcher, source)
            for entries in stored.alternatives
        )
        positions[company] = Position(stored.year, balances, unknown, alternatives)
    return Opening(source, positions, state)


def _alternative(
    entries: list[StoredAccount],
    stored: StoredCompany,
    balances: State,
    matcher: BalanceMatcher,
    source: str,
) -> State:
    """An entry is passed over if this rule set lacks its account, or needs layers that it lacks."""
    state = {}
    for entry in entries:
        key = matcher.stored_key(stored.company, entry.account, entry.segment)
        if key in balances:
            parts = _stored_parts(entry)
            carried = matcher.carried_balance(entry.account, stored.year, parts, source)
            if not (matcher.rules.accounts[entry.account].is_layered and lacks_layers(carried)):
                state[key] = carried
    return state


def _stored_parts(entry: StoredAccount) -> list[tuple[int | None, Decimal]]:
    if entry.layers:
        return [(year, Decimal(amount)) for year, amount in entry.layers.items()]
    return [(None, Decimal(entry.balance or 0))]


def _from_sheets(sheets: Sequence[Sheet], matcher: BalanceMatcher, options: RunOptions) -> Opening:
    """Takes each company's last year, or its last before the first year to compute."""
    import_options = options.for_balances(options.opening_scale, "opening_scale")
    rules = matcher.rules
    rows, notices = read_balances(sheets, import_options, rules.counters, rules.beside_the_reserve)
    source = rows[0].place.source if rows else sheets[0].source
    rows = with_openings_as_closings(matcher.completed(rows))
    start = options.from_year
    by_company = _rows_before(start, rows)
    if start:
        for row in rows:
            has_earlier_years = matcher.companies[row.company].first_year < start
            if has_earlier_years and row.company not in by_company:
                raise _no_balance_before(start, row)
    opening = Opening(source, notices=notices)
    for company, accounts in by_company.items():
        opening.positions[company] = _last_position(company, accounts, matcher)
        opening.books[company] = books_of(_dated_rows(company, accounts, matcher), matcher)
    without_row = _accounts_without_row(opening.positions, matcher)
    if without_row:
        text = f"These have no opening balance, and open at zero: {listed(without_row)}."
        notice = Notice(text, code="no_opening_balance", place=opening.source, option="opening")
        opening.notices.append(notice)
    return opening


def _rows_before(start: int | None, rows: list[BookedBalance]) -> dict[str, dict[Key, _RowsByYear]]:
    """Returns the rows by company, account and year. One without a year closes `start` - 1."""
    by_company: dict[str, dict[Key, _RowsByYear]] = {}
    for row in rows:
        year = year_closed_by(row, start)
        if start is None or year < start:
            accounts = by_company.setdefault(row.company, {})
            rows_by_year = accounts.setdefault((row.account, row.segment), {})
            rows_by_year.setdefault(year, []).append(row)
    return by_company


def _dated_rows(
    company: str, accounts: Mapping[Key, _RowsByYear], matcher: BalanceMatcher
) -> list[BookedBalance]:
    """The rows of the accounts that the company has, each with the year that it closes."""
    rows = []
    for (account, segment), rows_by_year in accounts.items():
        if segment in matcher.segments(company, account):
            for year, own in rows_by_year.items():
                rows += [replace(row, year=year) for row in own]
    return rows


def _no_balance_before(start: int, row: BookedBalance) -> InputError:
    advice = f"'year' is the year that a balance closes: give those of {start - 1}, or change "
    hint = Message(advice, mention("from_year"))
    return refusal(f"there is no balance from before {start}", row.place, hint, code="bad_balances")


def _last_position(
    company: str, accounts: Mapping[Key, _RowsByYear], matcher: BalanceMatcher
) -> Position:
    """Returns the company's last year. An account whose rows end earlier is unknown, not zero."""
    year = max(max(rows_by_year) for rows_by_year in accounts.values())
    balances = {}
    unknown = {}
    for key, rows_by_year in accounts.items():
        last_year = max(rows_by_year)
        rows = rows_by_year[last_year]
        is_zero = not any(row.amount for row in rows)
        if not matcher.check_account(company, key, rows[0].place, is_zero=is_zero):
            continue
        layers = {row.layer for row in rows}
        if len(layers) < len(rows) or (None in layers and len(rows) > 1):
            matcher.note_given_twice(rows[-1].place)
        if last_year == year:
            parts = [(row.layer, row.amount) for row in rows]
            balances[key] = matcher.carried_balance(rows[0].account, year, parts, rows[0].place)
        else:
            unknown[key] = Unknown(last_year + 1, f"the opening balances have no row for {year}")
    return Position(year, balances, unknown)


def _accounts_without_row(positions: Mapping[str, Position], matcher: BalanceMatcher) -> list[str]:
    """Returns the names of the reserves that existed at the opening, but are not given."""
    names = []
    for company, position in positions.items():
        company_shown = company if len(positions) > 1 else ""
        for account in matcher.rules.accounts.values():
            for holder in matcher.companies[company].within(account.level):
                key = (account.name, holder.segment)
                is_given = key in position.balances or key in position.unknown
                existed = holder.first_year <= position.year and holder.holds(
                    account, position.year
                )
                if existed and not is_given and not account.is_memo:
                    names.append(" ".join(filter(None, [company_shown, *key])))
    return names
