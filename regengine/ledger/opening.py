"""Opening balances, from a closing state or a table, fitted to a rule set and its companies."""

import os
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from regengine.data.balances import BookedBalance, read_balances
from regengine.data.sources import Sheet, Source, file_content, grids_in, read_sheets
from regengine.data.table import Problems, Table
from regengine.errors import Place, refusal, suggest
from regengine.files import decode
from regengine.formula.numbers import NIL
from regengine.formula.units import MONEY
from regengine.ledger.balances import CarriedBalance, Key
from regengine.ledger.scope import Scope
from regengine.ledger.state import STATE_FORMAT, ClosingState, Position, Unknown
from regengine.options.model import RunOptions
from regengine.rulefile.ruleset import RuleSet
from regengine.vocabulary import folded, kind_named
from regengine.words import listed, quoted

OpeningSource = Source | ClosingState | Table


@dataclass(slots=True)
class Opening:
    source: str
    positions: dict[str, Position] = field(default_factory=dict)
    state: ClosingState | None = None
    notices: list[str] = field(default_factory=list)


def read_opening(
    given: OpeningSource, rules: RuleSet, companies: Mapping[str, Scope], options: RunOptions
) -> Opening:
    reading = options.for_balances(options.opening_scale, "opening_scale")
    source, sheets = "the closing state", list[Sheet]()
    if isinstance(given, str | os.PathLike):
        content, source = file_content(given)
        if content.lstrip(b"\xef\xbb\xbf\xfe\xff\x00 \t\r\n").startswith(b"{"):
            given = STATE_FORMAT.read(decode(content, source)[0], source)
        else:
            sheets += grids_in(content, source, reading.encoding)
    matcher = BalanceMatcher(rules, companies, bool(options.company))
    if isinstance(given, ClosingState):
        if reading.factor != 1:
            raise refusal(
                "a closing state is always in whole units", "--opening-scale", "leave it out"
            )
        opening = Opening(source, _from_state(given, source, matcher), given)
    else:
        sheets = sheets or read_sheets(given, reading.encoding)
        rows, notices = read_balances(sheets, reading, rules.counters)
        opening = Opening(
            sheets[0].source,
            _from_rows(matcher.named(rows), options.from_year, matcher),
            notices=notices,
        )
        opening.notices += _left_empty(opening.positions, rules, companies)
    matcher.problems.raise_any()
    opening.notices += matcher.notices()
    if not opening.positions:
        hint = "check the company names, or leave out --opening"
        raise refusal(
            "none of these balances belongs to a company of this run", opening.source, hint
        )
    return opening


class BalanceMatcher:
    """Checks balances from outside against the accounts of a rule set and the lines of a table.

    With `is_selection`, balances of companies other than those given are passed over.
    """

    def __init__(self, rules: RuleSet, companies: Mapping[str, Scope], is_selection: bool) -> None:
        self.rules = rules
        self.companies = companies
        self.is_selection = is_selection
        self.problems = Problems()
        self.was_rounded = False

    def notices(self) -> list[str]:
        step = self.rules.rounding.step
        return [f"Balances were rounded to {step:f}, as postings are."] if self.was_rounded else []

    def has_company(self, name: str, place: Place) -> bool:
        if name not in self.companies and not self.is_selection:
            hint = suggest(name, self.companies, "add its rows, or choose companies with --company")
            what = f"company {quoted(name)}" if name else "company without a name"
            self.problems.add(f"the experience table has no {what}", place, hint)
        return name in self.companies

    def segments(self, company: str, account: str) -> list[str]:
        level = self.rules.accounts[account].level
        return [scope.segment for scope in self.companies[company].within(level)]

    def named(self, rows: Iterable[BookedBalance]) -> list[BookedBalance]:
        """Fills in the company, account and segment of a row where there can be only one."""
        named = []
        for row in rows:
            company = row.company
            if len(self.companies) == 1 and not self.is_selection and not company:
                company = next(iter(self.companies))
            account = row.account or self.rules.main_account.name
            if self.has_company(company, row.place):
                segments = self.segments(company, account) if account in self.rules.accounts else []
                segment = row.segment or (segments[0] if len(segments) == 1 else "")
                if segment not in segments:  # such as 'Grêle' for the class hail
                    alike = [
                        s
                        for s in segments
                        if folded(s) in (folded(segment), folded(kind_named(segment) or segment))
                    ]
                    segment = alike[0] if len(alike) == 1 else segment
                named.append(replace(row, company=company, account=account, segment=segment))
        return named

    def has_account(self, company: str, key: Key, is_nil: bool, place: Place) -> bool:
        """A balance of nil may name an account that is gone: nothing is lost with it."""
        name, segment = key
        if name not in self.rules.accounts:
            message, hint = (
                f"{self.rules.id} has no account {quoted(name)}",
                suggest(name, self.rules.accounts),
            )
        elif segment not in (segments := self.segments(company, name)):
            per = self.rules.accounts[name].level.word
            message = f"'{name}' is kept per {per}, and there is no {per} {quoted(segment)} for it"
            hint = "leave the segment empty" if segments == [""] else suggest(segment, segments)
        else:
            return True
        if not is_nil:
            self.problems.add(message, place, hint)
        return False

    def held(
        self, name: str, year: int, parts: Sequence[tuple[int | None, Decimal]], place: Place
    ) -> CarriedBalance:
        """A balance from its parts, each with the year of its layer or None."""
        account = self.rules.accounts[name]
        layers: dict[int, Decimal] = {}
        balance = NIL
        for layer, given in parts:
            amount = self.rules.rounding.apply(given) if account.unit == MONEY else given
            self.was_rounded |= amount != given
            balance += amount
            if amount < 0 and (account.is_layered or not account.is_memo):
                self.problems.add("a reserve cannot be negative", place, "give it without the sign")
            elif amount and account.is_layered:
                if layer is None or layer > year:
                    hint = (
                        f"give one row for each year's addition, with a 'layer' of {year} or"
                        " earlier"
                    )
                    self.problems.add(
                        f"'{name}' is layered by the year of each addition", place, hint
                    )
                else:
                    layers[layer] = amount
        return CarriedBalance(balance, dict(sorted(layers.items())))


def _from_state(state: ClosingState, source: str, matcher: BalanceMatcher) -> dict[str, Position]:
    positions = {}
    for company in state.companies:
        if not matcher.has_company(company.company, source):
            continue
        held, unknown = {}, {}
        for entry in company.accounts:
            key, balance = (entry.account, entry.segment), Decimal(entry.balance or 0)
            if key in held or key in unknown or company.company in positions:
                matcher.problems.add(
                    f"{listed(filter(None, key))} stands twice", source, "keep one"
                )
            if not matcher.has_account(
                company.company, key, entry.balance is not None and not balance, source
            ):
                continue
            if entry.unknown_since is not None:
                unknown[key] = Unknown(entry.unknown_since, entry.reason)
            else:
                layers = [(year, Decimal(layer)) for year, layer in entry.layers.items()]
                held[key] = matcher.held(
                    entry.account, company.year, layers or [(None, balance)], source
                )
        positions[company.company] = Position(company.year, held, unknown)
    return positions


def _from_rows(
    rows: list[BookedBalance], start: int | None, matcher: BalanceMatcher
) -> dict[str, Position]:
    """Takes each company's last year, or its last before `start`."""
    by_company: dict[str, dict[Key, dict[int, list[BookedBalance]]]] = defaultdict(dict)
    for row in rows:
        if row.year is None and start is None:
            hint = "add a 'year' column, or give the first year to compute with --from"
            raise refusal("the balances have no year", row.place.source, hint)
        year = (start or 0) - 1 if row.year is None else row.year
        if start is None or year < start:
            by_company[row.company].setdefault((row.account, row.segment), {}).setdefault(
                year, []
            ).append(row)
    for row in rows:
        if (
            start
            and row.company not in by_company
            and matcher.companies[row.company].first_year < start
        ):
            hint = (
                f"'year' is the year that a balance closes: give those of {start - 1}, or change"
                " --from"
            )
            raise refusal(f"there is no balance from before {start}", row.place, hint)
    positions = {}
    for company, accounts in by_company.items():
        year = max(max(years) for years in accounts.values())
        held, unknown = {}, {}
        for key, years in accounts.items():
            last = years[max(years)]
            if not matcher.has_account(
                company, key, not any(row.amount for row in last), last[0].place
            ):
                continue
            layers = [row.layer for row in last]
            if len(set(layers)) < len(layers) or (None in layers and len(layers) > 1):
                matcher.problems.add("this balance is given twice", last[-1].place, "keep one form")
            if year in years:
                held[key] = matcher.held(
                    key[0], year, [(r.layer, r.amount) for r in last], last[0].place
                )
            else:
                unknown[key] = Unknown(
                    max(years) + 1, f"the opening balances have no row for {year}"
                )
        positions[company] = Position(year, held, unknown)
    return positions


def _left_empty(
    positions: Mapping[str, Position], rules: RuleSet, companies: Mapping[str, Scope]
) -> list[str]:
    empty = [
        " ".join(filter(None, [name if len(positions) > 1 else "", account.name, holder.segment]))
        for name, position in positions.items()
        for account in rules.accounts.values()
        for holder in companies[name].within(account.level)
        if holder.first_year <= position.year
        and (account.name, holder.segment) not in {**position.held, **position.unknown}
    ]
    return [f"These have no opening balance, and open at zero: {listed(empty)}."] if empty else []
