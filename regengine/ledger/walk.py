"""The walk through one company's years. A group of accounts that fails stops no other group."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import localcontext
from functools import cached_property

from regengine.data.experience import Company, Line
from regengine.formula.numbers import EXACT, LAST_YEAR
from regengine.formula.units import MONEY, Level
from regengine.ledger.balances import CarriedBalance, Key
from regengine.ledger.case import Case
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.records import NotComputed
from regengine.ledger.scope import Scope, company_scope
from regengine.ledger.state import Position, Unknown
from regengine.ledger.year import ClosedYear, check_start, close_year
from regengine.rulefile.ruleset import RuleSet


@dataclass(slots=True)
class AccountGroup:
    """The accounts that must be computed together: a line's, a class's or a whole company's.

    A group waits until it has enough history, and then starts. One that holds nothing may wait
    again, as a small line does once it has grown. Once a year has failed, its balances are
    `unknown`, and so every later year fails too.
    """

    scope: Scope
    state: dict[Key, CarriedBalance] = field(default_factory=dict)  # empty until it has started
    unknown: Unknown | None = None
    error: NotComputableError | None = None
    failed_years: list[int] = field(default_factory=list)
    history_error: NotComputableError | None = None
    waiting_years: list[int] = field(default_factory=list)

    def is_due(self, evaluator: LedgerEvaluator, year: int) -> bool:
        """Returns whether the year must be closed: the scope is active, or it still holds money."""
        is_active = self.scope.is_active(year, evaluator.as_of or year)
        return is_active or self.holds_money(evaluator.rules)

    def holds_money(self, rules: RuleSet) -> bool:
        """Returns whether any account has a balance that is not a mere count."""
        for (name, _), carried in self.state.items():
            if carried.balance and rules.accounts[name].unit == MONEY:
                return True
        return False

    def note_failure(self, rules: RuleSet, year: int, error: NotComputableError) -> None:
        """Records a year that was not computed, as one of waiting or as the first that failed."""
        if error.lacks_history and not self.holds_money(rules):
            self.state = {}
            self.waiting_years.append(year)
            if self.history_error is None or self.scope.has_row(year):
                self.history_error = error
        else:
            self.failed_years.append(year)
            self.error = error
            self.state = {}
            self.unknown = Unknown(year, f"{error.reason}: {detail_of(error, self.scope)}")


def keys_of(rules: RuleSet, group: Scope) -> list[Key]:
    """Returns the account and segment of every balance that belongs to the group."""
    keys = []
    for account in rules.accounts.values():
        for holder in group.within(account.level):
            keys.append((account.name, holder.segment))
    return keys


def history_needed(rules: RuleSet, kind: str, in_full: bool) -> int:
    """Returns how many earlier years a line of that kind needs before its first balance.

    That is the least that its windows accept, or with `in_full`, enough to fill them.
    """
    # The line begins in the year 0, so that no window is cut short.
    company = Company("", {kind: Line(kind, kind, years={0: {}})})
    evaluator = LedgerEvaluator(rules)
    evaluator.begin(LAST_YEAR)
    needed = 0
    for line in company_scope(rules, company).within(Level.LINE):
        for window in rules.windows.values():
            try:
                span = evaluator.windows.span(window, line, LAST_YEAR)
            except NotComputableError:
                continue  # the window has no length for this kind of line
            length = len(span.years) if in_full else span.least
            if window.includes_this_year:
                length -= 1
            needed = max(needed, length)
    return needed


def detail_of(error: NotComputableError, group: Scope) -> str:
    """Returns where in the group and when the error arose, as in 'fire has 4 in 1992'."""
    segment = "" if error.scope is group else error.scope.segment
    parts = [segment, error.detail, f"in {error.year}"]
    return " ".join(part for part in parts if part)


class Walk:
    """One company's years, closed in order for each of its groups of accounts.

    Iterate over it once for the closed years. Then ask for its `gaps` and its `position`.
    """

    def __init__(self, case: Case, company: str, evaluator: LedgerEvaluator | None = None) -> None:
        self.case = case
        self.company = company
        self.evaluator = evaluator or LedgerEvaluator(case.rules, case.options.as_of)
        self.years = case.years(company)
        self._first_closed: int | None = None
        self._opening = case.opening.positions.get(company) if case.opening else None
        scopes = case.companies[company].within(case.rules.grouping_level)
        self.groups = [self._opened_group(scope) for scope in scopes]

    def _opened_group(self, scope: Scope) -> AccountGroup:
        group = AccountGroup(scope)
        if self._opening:
            for key in keys_of(self.case.rules, scope):
                if key in self._opening.balances:
                    group.state[key] = self._opening.balances[key]
                if group.unknown is None:
                    group.unknown = self._opening.unknown.get(key)
        return group

    def __iter__(self) -> Iterator[ClosedYear]:
        for year in self.years:
            for group in self.groups:
                if year < self.case.starts.get((self.company, group.scope.segment), year):
                    continue
                if not group.is_due(self.evaluator, year):
                    continue
                closed = self._close(group, year)
                if closed and self._is_asked_for(group, year):
                    self._first_closed = self._first_closed or year
                    yield closed

    def _is_asked_for(self, group: AccountGroup, year: int) -> bool:
        """An empty group that needs no history does not begin a run ahead of those that do."""
        if self._first_closed or self._opening or self.case.options.from_year:
            return True
        if not self.case.rules.start_needs or group.holds_money(self.case.rules):
            return True
        return not year < self._first_year_with_history <= self.years[-1]

    @cached_property
    def _first_year_with_history(self) -> int:
        lines = self.case.companies[self.company].within(Level.LINE)
        rules = self.case.rules
        return min(line.first_year + history_needed(rules, line.kind, False) for line in lines)

    def _close(self, group: AccountGroup, year: int) -> ClosedYear | None:
        if group.unknown:
            group.failed_years.append(year)
            return None
        try:
            with localcontext(EXACT):
                if not group.state:
                    check_start(self.evaluator, group.scope, year)
                closed = close_year(self.evaluator, group.scope, year, group.state)
        except NotComputableError as error:
            error.__traceback__ = None  # the error is kept, and would keep every frame alive
            group.note_failure(self.case.rules, year, error)
            return None
        group.state.update(closed.state())
        return closed

    def gaps(self) -> tuple[list[NotComputed], list[NotComputed]]:
        """Returns the years that were not computed, as failures and as late starts.

        A late start is a group that had enough history only later than the rest of its company.
        If a first year was asked for, it counts as a failure.
        """
        failures = []
        late_starts = []
        for group in self.groups:
            if wait := self._wait_of(group):
                has_started = bool(group.state or group.unknown)
                if has_started and self.case.options.from_year is None:
                    late_starts.append(wait)
                else:
                    failures.append(wait)
            if failure := self._failure_of(group):
                failures.append(failure)
        return failures, late_starts

    def _wait_of(self, group: AccountGroup) -> NotComputed | None:
        """Returns the years in which the group lacked history, if there are any to report."""
        error = group.history_error
        if error is None:
            return None
        years = group.waiting_years
        if self._first_closed and self.case.options.from_year is None and not self._opening:
            # Nobody asked for the years before the company's first balance.
            later_years = [year for year in years if year >= self._first_closed]
            if later_years:
                years = later_years
            elif group.state or group.unknown:
                return None
        return self._not_computed(group, years, error.reason, detail_of(error, group.scope))

    def _failure_of(self, group: AccountGroup) -> NotComputed | None:
        if group.error:
            reason = group.error.reason
            detail = detail_of(group.error, group.scope)
        elif group.unknown and group.failed_years:
            reason = "the opening balance is not known"
            detail = f"not computed since {group.unknown.since} ({group.unknown.reason})"
        else:
            return None
        return self._not_computed(group, group.failed_years, reason, detail)

    def _not_computed(
        self, group: AccountGroup, years: list[int], reason: str, detail: str
    ) -> NotComputed:
        return NotComputed(self.company, group.scope.segment, tuple(years), reason, detail)

    def position(self) -> Position | None:
        """Returns the company's balances after its last year, or its opening if it had no year."""
        if not self.years:
            return self._opening
        held = {}
        unknown = {}
        for group in self.groups:
            if group.unknown:
                for key in keys_of(self.case.rules, group.scope):
                    unknown[key] = group.unknown
            else:
                held.update(group.state)
        return Position(self.years[-1], held, unknown)
