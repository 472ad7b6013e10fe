"""Computes a company again with another kind for one of its lines."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from decimal import Decimal

from regengine.errors import InputError
from regengine.formula.numbers import NIL
from regengine.formula.units import Level
from regengine.ledger.balances import Key
from regengine.ledger.case import Case
from regengine.ledger.company import company_scope
from regengine.ledger.completion import completed
from regengine.ledger.kind_groups import reads_whole_company
from regengine.ledger.postings import breaches_of
from regengine.ledger.scope import Scope
from regengine.ledger.walk import Walk, keys_of


@dataclass(slots=True)
class Outcome:
    """What some groups of accounts gave. `reserves` has their total of each year."""

    reserves: dict[int, Decimal] = field(default_factory=dict)
    failed_years: set[int] = field(default_factory=set)
    findings: int = 0

    def add(self, other: "Outcome") -> None:
        """Adds the outcome of a further group."""
        for year, reserve in other.reserves.items():
            self.reserves[year] = self.reserves.get(year, NIL) + reserve
        self.failed_years |= other.failed_years
        self.findings += other.findings

    def reserve(self, year: int) -> Decimal | None:
        """Returns the reserve at the end of a year, or None if it was not computed."""
        return None if year in self.failed_years else self.reserves.get(year, NIL)


class KindTrials:
    """Tries kinds for the lines of one company. A group that stays as it is is walked only once.

    With `is_by_line`, a line's kind bears on no other line, and an outcome is that line's alone.
    Otherwise it is the whole company's.
    """

    def __init__(self, case: Case, company: str, last_year: int | None) -> None:
        years = case.years(company)
        if last_year is not None:
            years = range(years.start, min(years.stop, last_year + 1))
        self.years = years
        self._case = replace(case, spans={company: years})
        self._name = company
        self._reads_whole_company = reads_whole_company(case.rules)
        has_transfers = len(case.companies[company].groups) < len(
            list(case.companies[company].within(case.rules.grouping_level))
        )
        self.is_by_line = case.rules.grouping_level == Level.LINE and not (
            self._reads_whole_company or case.rules.classes or has_transfers
        )
        self._outcomes: dict[Hashable, Outcome] = {}

    def outcome(self, line: str, kind: str) -> Outcome | None:
        """Returns the outcome with that kind, or None if the table or the opening rules it out."""
        company = self._case.experience.companies[self._name]
        lines = {**company.lines, line: replace(company.lines[line], kind=kind)}
        try:
            scope = company_scope(self._case.rules, replace(company, lines=lines))
        except InputError:
            return None
        if self._case.rules.reserves_for(kind) and self._loses_opening(scope):
            return None
        total = Outcome()
        for group in list(scope.groups):
            if self.is_by_line and group.segment != line:
                continue
            inputs = scope if self._reads_whole_company else group
            kinds = tuple((each.segment, each.kind) for each in inputs.within(Level.LINE))
            key = (group.segment, kinds)
            if key not in self._outcomes:
                self._outcomes[key] = self._walk(scope, group)
            total.add(self._outcomes[key])
        return total

    def _loses_opening(self, scope: Scope) -> bool:
        """Whether an account that opens with a balance would no longer exist."""
        rules, opening = self._case.rules, self._case.opening
        if opening is None or self._name not in opening.positions:
            return False
        position = opening.as_given.get(self._name, opening.positions[self._name])
        lost: set[Key] = set(keys_of(rules, self._case.companies[self._name]))
        lost -= set(keys_of(rules, scope))
        return any(carried.balance for key, carried in position.balances.items() if key in lost)

    def _walk(self, scope: Scope, group: Scope) -> Outcome:
        scope.groups = [group]
        case = self._opened(replace(self._case, companies={self._name: scope}), scope)
        walk = Walk(case, self._name)
        outcome = Outcome()
        for closed in walk:
            reserve = NIL
            for (account, _), carried in closed.state().items():
                if case.rules.accounts[account].counts_in_total:
                    reserve += carried.balance
            outcome.reserves[closed.year] = reserve
            outcome.findings += len(list(breaches_of(walk.evaluator, self._name, closed)))
        failures, _ = walk.gaps()
        for failure in failures:
            outcome.failed_years.update(failure.years)
        return outcome

    def _opened(self, case: Case, scope: Scope) -> Case:
        """The booked balances stay. The memos and layers behind them are worked out again."""
        opening = case.opening
        if opening is None or self._name not in opening.as_given:
            return case
        books = opening.books.get(self._name, {})
        completion = completed(opening.as_given[self._name], books, case.rules, scope, case.options)
        return replace(case, opening=replace(opening, positions={self._name: completion.position}))
