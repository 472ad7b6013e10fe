"""Step 1: what the table's years up to a booked balance can have left in the accounts.

The years are run in the extreme ways: with each elective step at nothing and at its most, from
empty accounts, and from full ones where the reserve may be older than the table.
"""

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property

from regengine.formula.numbers import NIL
from regengine.formula.units import COUNT, YEAR, Level
from regengine.ledger.balances import CarriedBalance, Key, State
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.inference.accounts import GroupAccounts
from regengine.ledger.inference.ages import UNLIMITED, Span, part_through
from regengine.ledger.inference.elections import (
    Elections,
    extreme_elections,
    extreme_outcomes,
    no_elections,
    outcome_of,
)
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.year import check_start, close_year

# A count that nothing is known of is tried from 0 up to this, or up to the law's largest count.
_COUNTS_TRIED = 10


class EarlierYears:
    """The unbroken years up to and including `year` that the table can compute for one group.

    `table_run` is the state after a plain run of them. `may_be_older` says whether the accounts can
    have held anything before them.
    """

    def __init__(
        self,
        accounts: GroupAccounts,
        evaluators: Sequence[LedgerEvaluator],
        year: int,
        booked: State,
    ) -> None:
        self.accounts = accounts
        self.evaluators = evaluators
        self.table_run: State = {}
        lines = accounts.scope.within(Level.LINE)
        has_transfers = any(when <= year for line in lines for _, when in line.partners)
        has_moves = any(step.keeps_years and step.to for step in accounts.rules.steps)
        self.has_moved_layers = has_transfers or has_moves
        first = min(accounts.scope.first_year, year + 1)
        for each in range(first, year + 1):
            if not self._extend_table_run(each):
                first = each + 1
        self.years = range(first, year + 1)
        rules = accounts.rules
        law_year = evaluators[0].as_of or first - 1
        law_start = max(accounts.scope.covered_from or 0, (rules.file.in_force.first or 0) - 1)
        holds_something = any(carried.balance for carried in booked.values())
        self.may_be_older = law_year >= law_start and bool(self.years or holds_something)
        self.plenty = self._more_than_any_reserve(booked)

    def _extend_table_run(self, year: int) -> bool:
        """Runs one more year. Returns False, and starts afresh, if it cannot be computed."""
        evaluator, scope = self.evaluators[0], self.accounts.scope
        opening, self.table_run = self.table_run, {}
        if not scope.is_due(year, evaluator.as_of or year):
            return False
        try:
            if not opening:
                check_start(evaluator, scope, year)
            self.table_run = close_year(evaluator, scope, year, opening).state()
        except NotComputableError:
            return False
        return True

    def _more_than_any_reserve(self, booked: State) -> Decimal:
        """An amount that stands for a balance of unknown size."""
        amounts = [carried.balance for carried in booked.values()]
        for line in self.accounts.scope.within(Level.LINE):
            for row in line.years.values():
                if "earned_premium" in row:
                    amounts.append(Decimal(row["earned_premium"].value))
        largest = max(map(abs, amounts), default=NIL)
        return Decimal(10) ** (max(0, largest.adjusted()) + 5)

    @cached_property
    def closings(self) -> list[State]:
        """The states in which the extreme runs end. The plain run's is the first."""
        rules = self.accounts.rules
        # Where the accounts may have begun full, that outdoes any mixture of elections.
        plans = [no_elections(rules)] if self.may_be_older else extreme_elections(rules)
        closings = [self.table_run]
        for evaluator in self.evaluators:
            for elections in plans:
                closings += self._run(evaluator, [{}], self.years, elections)
        law_begins = rules.file.in_force.first
        if law_begins and law_begins in self.years[1:] and not self.evaluators[0].as_of:
            under_the_law = range(law_begins, self.years.stop)
            closings += self._run(self.evaluators[0], [{}], under_the_law, no_elections(rules))
        return closings + self.closings_from_full

    @cached_property
    def closings_from_full(self) -> list[State]:
        """The states in which the runs from full accounts end. There are none if they all fail."""
        if not self.may_be_older:
            return []
        rules, own_law = self.accounts.rules, self.evaluators[0]
        everything = extreme_elections(rules)[0]
        closings = self._run(own_law, self._full_openings(), self.years, everything)
        if everything and self.accounts.money_memos:
            closings += self._run(own_law, self._full_openings(), self.years, no_elections(rules))
        return closings

    def stands_alone(self, key: Key) -> bool:
        """Returns whether a reserve ends alike with the other reserves full and with them empty."""
        accounts, reserves = self.accounts, self.accounts.reserves
        if accounts.schedules or accounts.fixings:
            return False  # when an instalment or a fixing falls matters, so no run is the highest
        if len(reserves) == 1:
            return True
        if no_elections(accounts.rules) or accounts.money_memos:
            return False  # what is elected for one may leave less for another
        if len({name for name, _ in reserves}) < len(reserves):
            return False  # the lines of one account are grouped only because they share a limit

        def closing(full: Sequence[Key]) -> CarriedBalance | None:
            closings = self._from_full(full, self.years, {})
            return closings[0].get(key) if closings else None

        others = [each for each in reserves if each != key]
        from_full, from_empty = closing([key]), closing([])
        if from_full is None or from_empty is None:
            return False
        return from_full == closing(reserves) and from_empty == closing(others)

    def most_after_last_year(self, key: Key) -> Decimal:
        """Returns the most that the last year alone can leave, whatever was held before it."""
        accounts, balances = self.accounts, []
        for full in ([key], accounts.reserves):
            for elections in extreme_elections(accounts.rules):
                keys = [*full, *self._memos_to_fill()]
                closings = self._from_full(keys, self.years[-1:], elections)
                if not closings or key not in closings[0]:
                    return UNLIMITED
                balances.append(closings[0][key].balance)
        return max(balances)

    def _from_full(self, keys: Sequence[Key], years: range, elections: Elections) -> list[State]:
        """The state after these years, if these accounts began full. There is none if one fails."""
        opening = self._full_balances(keys, years.start - 1, years.start)
        return self._run(self.evaluators[0], [opening], years, elections)

    def _full_balances(self, keys: Sequence[Key], added_in: int, year: int) -> State:
        """Those of the accounts that can be held before `year`, each with more than it can need."""
        accounts = self.accounts
        state = {}
        for key in keys:
            if not accounts.holders[key].holds(accounts.rules.accounts[key[0]], year - 1):
                continue
            is_by_year = key in accounts.layered or key in accounts.schedules
            state[key] = CarriedBalance(self.plenty, {added_in: self.plenty} if is_by_year else {})
        return state

    def _memos_to_fill(self) -> list[Key]:
        """A full schedule would empty its reserve at once, and so is tried apart."""
        return [key for key in self.accounts.money_memos if key not in self.accounts.schedules]

    def full_accounts(self, year: int) -> State:
        """Returns the most that the accounts can have held before these years, as from `year`."""
        if not self.may_be_older:
            return {}
        keys = [*self.accounts.reserves, *self._memos_to_fill()]
        return self._full_balances(keys, year, self.years.start)

    def _full_openings(self) -> list[State]:
        """Full accounts before the first year, once with each value that a count may have had."""
        accounts, year = self.accounts, self.years.start - 1
        full = self.full_accounts(year)
        openings: list[State] = [full]
        if accounts.schedules:
            openings.append({**full, **self._full_balances(accounts.schedules, year, year + 1)})
        for key in accounts.counters:
            if key in accounts.fixings:
                continue
            is_year = accounts.rules.accounts[key[0]].unit == YEAR
            for count in range(1, self.largest_count + 1):
                value = year + 1 - count if is_year else count
                openings.append({**full, key: CarriedBalance(Decimal(value))})
        return openings

    @cached_property
    def largest_count(self) -> int:
        """The largest value that is tried for a count of which nothing is known."""
        rules = self.accounts.rules
        of_windows = {read.name for w in rules.windows.values() for read in w.years.tree.reads}
        counts = [_COUNTS_TRIED]
        for name, parameter in rules.parameters.items():
            if parameter.unit == COUNT and name not in of_windows:
                for _, table in parameter.periods:
                    counts += [int(setting.value) for setting in table.values()]
        return min(max(counts), 10 * _COUNTS_TRIED)

    def _run(
        self, evaluator: LedgerEvaluator, states: list[State], years: range, elections: Elections
    ) -> list[State]:
        """Runs several openings side by side. Those that fail or that meet another drop out."""
        for year in years:
            closings: list[State] = []
            for state in states:
                try:
                    outcome = outcome_of(evaluator, self.accounts.scope, year, state, elections)
                except NotComputableError:
                    continue
                if outcome.closing not in closings:
                    closings.append(outcome.closing)
            states = closings
        return states


class EarlierLayers:
    """What each of the earlier years can have added to the layered accounts, and what can be left.

    It follows the fullest history: the greatest balance, in the youngest layers. No other history
    holds more, loses less by age, or has less room for an addition.
    """

    def __init__(self, earlier: EarlierYears) -> None:
        self._earlier = earlier
        self._accounts = earlier.accounts
        self._evaluator = earlier.evaluators[0]
        self._added: dict[tuple[Key, int], Span] = {}
        before = earlier.years.start - 1
        self.fullest: dict[int, State] = {before: earlier.full_accounts(before)}
        for year in earlier.years:
            self.fullest[year] = self._fullest_closing(year, self.fullest[year - 1])

    def added(self, key: Key, year: int) -> Span:
        """Returns the least and the most that one year can have added to an account."""
        if year in self._earlier.years:
            return self._added.get((key, year), Span(NIL, NIL))
        return Span(NIL, UNLIMITED if self._earlier.may_be_older else NIL)

    def most_left(self, key: Key, year: int) -> Decimal:
        """Returns the most that can still be held of this year's and earlier additions.

        That is what remains of the fullest balance of that year, if no more is added than must be.
        """
        years = self._earlier.years
        state = self.fullest[year] if year in years else self._earlier.full_accounts(year)
        elections = no_elections(self._accounts.rules)
        for later in range(max(year + 1, years.start), years.stop):
            if not _older_part(state, key, year):
                break
            outcome = outcome_of(self._evaluator, self._accounts.scope, later, state, elections)
            state = outcome.closing
        return _older_part(state, key, year)

    def _fullest_closing(self, year: int, opening: State) -> State:
        # An empty account has the most room for an addition, and the fullest one the least.
        scope = self._accounts.scope
        outcomes = list(extreme_outcomes(self._evaluator, scope, year, opening))
        if opening:
            outcomes += extreme_outcomes(self._evaluator, scope, year, {})
        closing = dict(outcomes[0].closing)
        for key in self._accounts.layered:
            if key in closing:
                additions = [outcome.additions(key) for outcome in outcomes]
                self._added[key, year] = Span(min(additions), max(additions))
                greatest = max(outcome.closing[key].balance for outcome in outcomes)
                closing[key] = self._in_youngest_layers(key, greatest, year)
        return closing

    def _in_youngest_layers(self, key: Key, balance: Decimal, year: int) -> CarriedBalance:
        layers, rest = {}, balance
        while rest and year in self._earlier.years:
            layers[year] = min(rest, self.added(key, year).most)
            rest -= layers[year]
            year -= 1
        if rest:
            layers[year] = rest
        return CarriedBalance(balance, layers)


def _older_part(state: State, key: Key, year: int) -> Decimal:
    return part_through(state[key], year) if key in state else NIL
