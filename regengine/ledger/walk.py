"""The walk through one company's years. A book that fails does not stop the others."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import localcontext

from regengine.data.experience import Company, Line
from regengine.formula.numbers import EXACT, LAST_YEAR
from regengine.formula.units import MONEY, Level
from regengine.ledger.balances import CarriedBalance, Key
from regengine.ledger.case import Case
from regengine.ledger.evaluator import LedgerEvaluator, NotComputableError
from regengine.ledger.records import NotComputed
from regengine.ledger.scope import Scope, company_scope
from regengine.ledger.state import Position, Unknown
from regengine.ledger.year import ClosedYear, close_year
from regengine.rulefile.ruleset import RuleSet


@dataclass(slots=True)
class AccountGroup:
    """The accounts that must be computed together: a line's, a class's or a whole company's."""

    scope: Scope
    state: dict[Key, CarriedBalance]  # empty until it has started
    unknown: Unknown | None = None
    error: NotComputableError | None = None
    waited: list[int] = field(default_factory=list)  # years that lacked history, before it started
    waited_for: NotComputableError | None = None
    failed: list[int] = field(default_factory=list)

    def is_due(self, evaluator: LedgerEvaluator, year: int) -> bool:
        accounts = evaluator.rules.accounts
        return self.scope.is_active(year, evaluator.as_of or year) or any(
            held.balance and accounts[name].unit == MONEY for (name, _), held in self.state.items()
        )


def keys_of(rules: RuleSet, book: Scope) -> list[Key]:
    return [
        (account.name, holder.segment)
        for account in rules.accounts.values()
        for holder in book.within(account.level)
    ]


def check_start(evaluator: LedgerEvaluator, book: Scope, year: int) -> None:
    """Raises, as a lack of history, unless an empty book can start in this year."""
    evaluator.begin(year)
    try:
        for formula in evaluator.rules.start_needs:
            for scope in evaluator.members(book, formula.tree.level, year):
                evaluator.compute(formula, scope, year)
    except NotComputableError as error:
        error.lacks_history = True
        raise


def history_needed(rules: RuleSet, kind: str, in_full: bool) -> int:
    """The years before the first that a line's windows need: at the least, or to be full."""
    root = company_scope(rules, Company("", {kind: Line(kind, kind, {0: {}})}))
    evaluator, needed = LedgerEvaluator(rules), [0]
    evaluator.begin(LAST_YEAR)
    for window in rules.windows.values():
        for line in root.within(Level.LINE):
            with suppress(NotComputableError):
                years, least = evaluator.window_years(window, line, LAST_YEAR)
                needed.append((len(years) if in_full else least) - window.includes_this_year)
    return max(needed)


def detail_of(error: NotComputableError, book: Scope) -> str:
    """Where and when it went wrong, as in 'fire has 4 in 1992'."""
    segment = error.scope.segment if error.scope is not book else ""
    return " ".join(filter(None, [segment, error.detail, f"in {error.year}"]))


class Walk:
    """Iterate once for the closed years; then ask what was not computed, and for the position."""

    def __init__(self, case: Case, company: str, evaluator: LedgerEvaluator | None = None) -> None:
        self.case = case
        self.company = company
        self.evaluator = evaluator or LedgerEvaluator(case.rules, case.options.as_of)
        self.years = case.years(company)
        self.first_closed: int | None = None
        self.opened = case.opening.positions.get(company) if case.opening else None
        held, unknown = (self.opened.held, self.opened.unknown) if self.opened else ({}, {})
        self.groups = []
        for scope in case.companies[company].within(case.rules.grouping_level):
            keys = keys_of(case.rules, scope)
            lost = next((unknown[key] for key in keys if key in unknown), None)
            self.groups.append(
                AccountGroup(scope, {key: held[key] for key in keys if key in held}, lost)
            )

    def __iter__(self) -> Iterator[ClosedYear]:
        for year in self.years:
            for book in self.groups:
                if book.is_due(self.evaluator, year) and (closed := self._close(book, year)):
                    self.first_closed = self.first_closed or year
                    yield closed

    def _close(self, book: AccountGroup, year: int) -> ClosedYear | None:
        if book.unknown:
            book.failed.append(year)
            return None
        try:
            with localcontext(EXACT):
                if not book.state:
                    check_start(self.evaluator, book.scope, year)
                closed = close_year(self.evaluator, book.scope, year, book.state)
        except NotComputableError as error:
            error.__traceback__ = None
            if error.lacks_history and not book.state:
                book.waited.append(year)
                if book.waited_for is None or book.scope.has_row(year):
                    book.waited_for = error
            else:
                book.failed.append(year)
                book.error, book.state = error, {}
                book.unknown = Unknown(year, f"{error.reason}: {detail_of(error, book.scope)}")
            return None
        book.state |= closed.state()
        return closed

    def gaps(self) -> tuple[list[NotComputed], list[NotComputed]]:
        """What was not computed; and apart from that, lines that only start later than the rest."""
        failures: list[NotComputed] = []
        late: list[NotComputed] = []
        is_open_ended = self.case.options.from_year is None
        first = self.first_closed if is_open_ended and not self.opened else None
        for book in self.groups:
            has_started = bool(book.state or book.unknown)
            waited = [year for year in book.waited if year >= (first or 0)]
            if book.waited_for and (waited or not has_started):
                record = self._record(book, waited or book.waited, book.waited_for)
                (late if has_started and is_open_ended else failures).append(record)
            if book.error:
                failures.append(self._record(book, book.failed, book.error))
            elif book.unknown and book.failed:
                reason, (since, why) = "the opening balance is not known", book.unknown
                detail = f"not computed since {since} ({why})"
                failures.append(
                    NotComputed(
                        self.company, book.scope.segment, tuple(book.failed), reason, detail
                    )
                )
        return failures, late

    def position(self) -> Position | None:
        if not self.years:
            return self.opened
        held = {
            key: each
            for book in self.groups
            if not book.unknown
            for key, each in book.state.items()
        }
        rules = self.case.rules
        unknown = {
            key: book.unknown
            for book in self.groups
            if book.unknown
            for key in keys_of(rules, book.scope)
        }
        return Position(self.years[-1], held, unknown)

    def _record(
        self, book: AccountGroup, years: list[int], error: NotComputableError
    ) -> NotComputed:
        detail = detail_of(error, book.scope)
        return NotComputed(self.company, book.scope.segment, tuple(years), error.reason, detail)
