"""The walk through one company's years. A group of accounts that fails stops no other group."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import localcontext

from regengine.data.experience import Company, Line
from regengine.formula.numbers import EXACT, LAST_YEAR
from regengine.formula.tree import Read
from regengine.formula.units import MONEY, Level
from regengine.ledger.balances import CarriedBalance, Key, State
from regengine.ledger.case import Case
from regengine.ledger.company import company_scope
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.records import NotComputed
from regengine.ledger.scope import Scope
from regengine.ledger.state import Position, Unknown
from regengine.ledger.year import BrokenInvariantError, ClosedYear, check_start, close_year
from regengine.rulefile.ruleset import RuleSet


@dataclass(slots=True)
class AccountGroup:
    """The accounts that must be computed together: a line's, a class's or a whole company's.

    A group waits until it has enough history, and then starts. As long as it holds no money it may
    wait again, and then starts anew with empty accounts. Once a year has failed in any other way,
    its balances are `unknown`, and so every later year fails too.
    """

    scope: Scope
    state: dict[Key, CarriedBalance] = field(default_factory=dict)  # empty while it waits
    unknown: Unknown | None = None
    error: NotComputableError | None = None
    failed_years: list[int] = field(default_factory=list)
    waiting_years: dict[int, NotComputableError] = field(default_factory=dict)

    def is_due(self, evaluator: LedgerEvaluator, year: int) -> bool:
        """Returns whether the year must be closed: the scope is active, or it still holds money."""
        if self.scope.is_due(year, evaluator.as_of or year):
            return True
        return self.holds_money(evaluator.rules)

    def holds_money(self, rules: RuleSet) -> bool:
        """Returns whether any reserve of the group, or any memo of money, has a balance."""
        for (name, _), carried in self.state.items():
            if carried.balance and rules.accounts[name].unit == MONEY:
                return True
        return False

    def note_failure(
        self, evaluator: LedgerEvaluator, year: int, error: NotComputableError
    ) -> None:
        """Records a year that was not computed, as one of waiting or as the first that failed."""
        if self._may_wait(evaluator, year, error):
            self.waiting_years[year] = error
        else:
            self.failed_years.append(year)
            self.error = error
            reason = f"{error.reason_with_count}: {detail_of(error, self.scope)}"
            self.unknown = Unknown(year, reason)
        self.state = {}

    def _may_wait(self, evaluator: LedgerEvaluator, year: int, error: NotComputableError) -> bool:
        if self.holds_money(evaluator.rules) or isinstance(error, BrokenInvariantError):
            return False
        if error.lacks_history:
            return True
        # A gap in this year's own figures hides no addition, if the history allows none yet.
        return bool(self.state) and _has_short_window(evaluator, self.scope, year)


def _has_short_window(evaluator: LedgerEvaluator, group: Scope, year: int) -> bool:
    """Returns whether any window that a start may need has too few years."""
    for formula in evaluator.rules.start_needs:
        for name, window in evaluator.rules.windows.items():
            if Read("window", name) not in formula.tree.reads:
                continue
            level = max(part.tree.level for part in (formula, *window.formulas()))
            for scope in evaluator.members(group, level, year):
                try:
                    evaluator.windows.kept_years(window, scope, year)
                except NotComputableError as error:
                    if error.lacks_history:
                        return True
    return False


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
    """Returns where in the group and when the error arose: 'fire has 4 usable years in 1992'."""
    segment = "" if error.scope is group else error.scope.segment
    parts = [segment, error.detail, f"in {error.year}"]
    return " ".join(part for part in parts if part)


def _error_to_report(
    group: AccountGroup, years: list[int], all_are_wanted: bool
) -> NotComputableError:
    """Returns the error of the last waiting year that has a row.

    If all the years are wanted, it is the first with that same reason, since the earlier rows that
    supply this year also supply the later ones.
    """
    errors = [group.waiting_years[year] for year in years if group.scope.has_row(year)]
    if not errors:
        return group.waiting_years[years[0]]
    last = errors[-1]
    if all_are_wanted and last.rows_to_add:
        return next(error for error in errors if error.reason == last.reason)
    return last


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
        self.groups = [self._opened_group(scope) for scope in case.companies[company].groups]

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
        return (closed for _, _, closed in self.with_openings())

    def with_openings(self) -> Iterator[tuple[Scope, State, ClosedYear]]:
        """Yields each closed year, after its group and the state that it opened from."""
        for year in self.years:
            for group in self.groups:
                if year < self.case.starts.get((self.company, group.scope.segment), year):
                    continue
                if not group.is_due(self.evaluator, year):
                    continue
                opening = dict(group.state)
                closed = self._close(group, year)
                if closed:
                    self._first_closed = self._first_closed or year
                    yield group.scope, opening, closed

    def _close(self, group: AccountGroup, year: int) -> ClosedYear | None:
        if group.unknown:
            group.failed_years.append(year)
            return None
        with localcontext(EXACT):
            try:
                if not group.state:
                    check_start(self.evaluator, group.scope, year)
                closed = close_year(self.evaluator, group.scope, year, group.state)
            except NotComputableError as error:
                error.__traceback__ = None  # the error is kept, and would keep every frame alive
                group.note_failure(self.evaluator, year, error)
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
        years = list(group.waiting_years)
        if not years:
            return None
        all_are_wanted = self.case.options.from_year is not None or self._opening is not None
        if self._first_closed and not all_are_wanted:
            # Nobody asked for the years before the company's first balance.
            later_years = [year for year in years if year >= self._first_closed]
            if later_years:
                years = later_years
                all_are_wanted = True
            elif group.state or group.unknown:
                return None
        error = _error_to_report(group, years, all_are_wanted)
        detail = detail_of(error, group.scope)
        return self._not_computed(group, years, error.reason_with_count, detail)

    def _failure_of(self, group: AccountGroup) -> NotComputed | None:
        if group.error:
            reason = group.error.reason_with_count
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
