"""Step 2: the states that are possible behind the balances that a company opens with."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal

from regengine.formula.numbers import NIL
from regengine.ledger.balances import Key, State
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.inference.accounts import GroupAccounts, Possibility, lacks_layers
from regengine.ledger.inference.ages import UNLIMITED, LayerAges, Span
from regengine.ledger.inference.earlier_years import EarlierLayers, EarlierYears
from regengine.ledger.name_evaluator import NotComputableError

Memos = dict[Key, Decimal]


@dataclass(frozen=True, slots=True)
class Unreachable:
    """A booked opening that no lawful history gives. `limit` is the nearest that one does."""

    key: Key
    year: int
    fault: Literal["too_high", "too_low", "layers", "memo", "instalments", "parts"]
    booked: Decimal
    limit: Decimal = NIL
    due_years: range = range(0)  # those that an instalment may have


class PossibleOpening:
    """The possibilities behind one group's booked balances at the end of `year`.

    The first possibility is the likeliest. What the books show is taken as it stands, even where it
    is `unreachable`.
    """

    def __init__(
        self,
        accounts: GroupAccounts,
        evaluators: Sequence[LedgerEvaluator],
        year: int,
        booked: State,
        tolerance: Decimal,
    ) -> None:
        self.year = year
        self.unreachable: list[Unreachable] = []
        self.lacks_detail = accounts.lacks_detail(booked)
        self._accounts = accounts
        self._booked = booked
        self._tolerance = tolerance
        self._hidden_schedules = [key for key in accounts.schedules if key not in booked]
        # Evaluators note what they use, and the earlier years are no part of the result.
        own_evaluators = [LedgerEvaluator(each.rules, each.as_of) for each in evaluators]
        self.earlier = EarlierYears(accounts, own_evaluators, year, booked)
        self._layers = self._earlier_layers()
        self._test_reach()
        self._test_parts()
        self._test_instalments()
        balances = {key: carried.balance for key, carried in booked.items()}
        ages = {key: self._ages(key) for key in accounts.layered if key in booked}
        self.possibilities: list[Possibility] = []
        for memos, state in self._possible_memos():
            instalments = accounts.instalments_in({**state, **booked})
            possibility = Possibility(memos | balances, ages, instalments=instalments)
            if possibility not in self.possibilities:
                self.possibilities.append(possibility)
        if self._hidden_schedules and not self._is_as_the_table_gives():
            self.possibilities.insert(0, self._without_instalments())
        for possibility in [*self._with_other_fixings(), *self._with_extreme_instalments()]:
            if possibility not in self.possibilities:
                self.possibilities.append(possibility)

    @property
    def left_out(self) -> list[Key]:
        """The reserves that have no row, although they may well have held a balance."""
        keys = []
        for key in self._accounts.reserves:
            if self.earlier.years:
                may_be_held = _balance(self.earlier.table_run, key) > 0
            else:
                may_be_held = bool(self._booked) and self._existed(key)
            if may_be_held and key not in self._booked:
                keys.append(key)
        return keys

    def _existed(self, key: Key) -> bool:
        holder = self._accounts.holders[key]
        return holder.first_year <= self.year and holder.keeps_reserves(self.year)

    def likeliest(self) -> State:
        """Returns the state of a plain run if it has the booked balances, or else the youngest."""
        state = self.possibilities[0].youngest()
        for key in self._accounts.layered:
            of_run, booked = self.earlier.table_run.get(key), self._booked.get(key)
            if of_run and booked and lacks_layers(booked) and of_run.balance == booked.balance:
                state[key] = of_run
        return state

    def _earlier_layers(self) -> EarlierLayers | None:
        if not self._accounts.layered or self.earlier.has_moved_layers:
            return None
        try:
            return EarlierLayers(self.earlier)
        except NotComputableError:  # the extremes fail where a plain run does not: assume nothing
            return None

    # The balances themselves

    def _test_reach(self) -> None:
        """A reserve without a row is tested as zero, if the table's years have begun it."""
        for key in self._accounts.reserves:
            if key not in self._booked and key not in self.earlier.table_run:
                continue
            balance = _balance(self._booked, key)
            least, most = self._reach(key)
            if balance > most + self._tolerance:
                self.unreachable.append(Unreachable(key, self.year, "too_high", balance, most))
            elif balance < least - self._tolerance:
                self.unreachable.append(Unreachable(key, self.year, "too_low", balance, least))

    def _test_parts(self) -> None:
        """The parts of a reserve cannot be more than the reserve."""
        accounts = self._accounts
        parts: dict[Key, Decimal] = {}
        for key, carried in self._booked.items():
            if accounts.rules.accounts[key[0]].part_of:
                whole = accounts.whole_of(key)
                parts[whole] = parts.get(whole, NIL) + carried.balance
        for whole, total in parts.items():
            balance = _balance(self._booked, whole)
            if total > balance + self._tolerance:
                self.unreachable.append(Unreachable(whole, self.year, "parts", balance, total))

    def _test_instalments(self) -> None:
        """Instalments fall due within the years of a schedule, and their reserve holds them."""
        accounts = self._accounts
        for key, schedule in accounts.instalments_in(self._booked).items():
            due = accounts.due_years(self.earlier.evaluators, key, self.year)
            is_misdated = any(year not in due for year, part in schedule.layers.items() if part)
            held = _balance(self._booked, accounts.whole_of(key))
            if is_misdated or schedule.balance > held + self._tolerance:
                fault = Unreachable(key, self.year, "instalments", schedule.balance, held, due)
                self.unreachable.append(fault)

    def _reach(self, key: Key) -> Span:
        """The least and the most that the earlier years can leave in an account."""
        earlier = self.earlier
        if not earlier.years:
            return Span(NIL, UNLIMITED)
        if not earlier.stands_alone(key):
            # One reserve may grow at the cost of another, so the extreme runs bound none of them.
            return Span(NIL, earlier.most_after_last_year(key))
        closings = list(earlier.closings)
        if self._layers:
            closings.append(self._layers.fullest[self.year])
        balances = [state[key].balance for state in closings if key in state]
        if not balances or (earlier.may_be_older and not earlier.closings_from_full):
            return Span(min(balances, default=NIL), UNLIMITED)
        return Span(min(balances), max(balances))

    # Layers

    def _ages(self, key: Key) -> LayerAges:
        booked = self._booked[key]
        possible = self._possible_ages(key, booked.balance)
        if lacks_layers(booked):
            return possible
        if not possible.admits(booked, self._tolerance):
            self.unreachable.append(Unreachable(key, self.year, "layers", booked.balance))
        return LayerAges.of_layers(booked.layers, self.year)

    def _possible_ages(self, key: Key, balance: Decimal) -> LayerAges:
        """No layer exceeds what its year allowed, nor what losses and time have left of it."""
        oldest_year = self._oldest_year_that_matters(key)
        is_too_high = any(each.key == key and each.fault == "too_high" for each in self.unreachable)
        layers = None if is_too_high else self._layers
        # The oldest year stands for all earlier ones too.
        ages = LayerAges.starting_after(oldest_year - 1)
        ages = ages.with_year(oldest_year, Span(NIL, UNLIMITED))
        is_compulsory = False
        for year in range(oldest_year + 1, self.year + 1):
            added = layers.added(key, year) if layers else Span(NIL, UNLIMITED)
            is_compulsory = is_compulsory or added.least > 0
            ages = ages.with_year(year, added)
        # Where nothing had to be added, what is used up may as well never have been added.
        in_all = Span(balance, UNLIMITED if is_compulsory else balance)
        ages = ages.with_added(oldest_year - 1, None, in_all)
        if layers is None or len(self._accounts.reserves) > 1:
            return ages
        for year in range(oldest_year, self.year):
            if year == oldest_year or layers.added(key, year).most:
                ages = ages.with_older_part(balance, year, Span(NIL, self._most_left(key, year)))
        return ages

    def _most_left(self, key: Key, year: int) -> Decimal:
        assert self._layers
        try:
            return self._layers.most_left(key, year)
        except NotComputableError:
            return UNLIMITED

    def _oldest_year_that_matters(self, key: Key) -> int:
        """From next year on, the law treats the layers of this year and all older ones alike."""
        try:
            cutoffs = self._accounts.cutoff_years(self.earlier.evaluators[0], key, self.year + 1)
        except NotComputableError:
            cutoffs = []
        return min(self.year, min(cutoffs, default=self.earlier.years.start) - 1)

    # Memos

    def _possible_memos(self) -> list[tuple[Memos, State]]:
        """Every count that an extreme run leaves, and the least and the most of each amount.

        Each comes with the state of that run.
        """
        accounts = self._accounts
        if not accounts.memos:
            return [({}, {})]
        closings = self.earlier.closings
        if not accounts.money_memos and self._holds_a_reserve(self._booked):
            # A count that goes with empty accounts cannot be that of a reserve which is still held.
            with_a_reserve = [state for state in closings if self._holds_a_reserve(state)]
            closings = with_a_reserve or closings
        found = [{key: _balance(state, key) for key in accounts.memos} for state in closings]
        for key in accounts.counters:
            shown = self._booked.get(key)
            if (
                shown
                and key not in accounts.fixings
                and all(memos[key] != shown.balance for memos in found)
            ):
                self.unreachable.append(Unreachable(key, self.year, "memo", shown.balance))
        hidden = [key for key in accounts.memos if key not in self._booked]
        found = [{key: memos[key] for key in hidden} for memos in found]
        pairs = list(zip(found, closings, strict=True))
        return [
            pair for memos in extreme_memos(found, accounts) for pair in pairs if pair[0] == memos
        ]

    def _with_other_fixings(self) -> Iterator[Possibility]:
        """A value may have been fixed in any of its years: in all lines alike, or in one alone."""
        if not (self.earlier.years or self._holds_a_reserve(self._booked)):
            return  # the accounts have yet to begin
        likeliest = self.possibilities[0]
        evaluator = self.earlier.evaluators[0]
        evaluator.begin(self.year + 1)
        by_year: dict[int, Memos] = {}
        for key, length in self._accounts.fixings.items():
            if key not in self._booked:
                for age in range(evaluator.years_of(length, self._accounts.holders[key])):
                    by_year.setdefault(self.year - age, {})[key] = Decimal(self.year - age)
        for fixed in by_year.values():
            for memos in (fixed, *({key: year} for key, year in fixed.items())):
                yield replace(likeliest, balances={**likeliest.balances, **memos})

    def _with_extreme_instalments(self) -> Iterator[Possibility]:
        """Nothing may be scheduled. The extreme runs give the most, but not how soon it is due."""
        most = {}
        for key in self._hidden_schedules:
            most[key] = max(each.balances[key] for each in self.possibilities)
        if any(most.values()):
            yield self._without_instalments()
            yield self.possibilities[0].with_all_due(most, self.year + 1)

    def _without_instalments(self) -> Possibility:
        nothing = dict.fromkeys(self._hidden_schedules, NIL)
        return self.possibilities[0].with_all_due(nothing, self.year + 1)

    def _is_as_the_table_gives(self) -> bool:
        """Only then are the instalments of a plain run likelier than none."""
        for key in self._accounts.reserves:
            gap = _balance(self._booked, key) - _balance(self.earlier.table_run, key)
            if abs(gap) > self._tolerance:
                return False
        return True

    def _holds_a_reserve(self, state: State) -> bool:
        return any(_balance(state, key) for key in self._accounts.reserves)


def extreme_memos(found: list[Memos], accounts: GroupAccounts) -> list[Memos]:
    """Returns the first of these memos, and for each set of counts those with an extreme amount."""
    by_counts: dict[tuple[Decimal | None, ...], list[Memos]] = {}
    for memos in found:
        by_counts.setdefault(tuple(memos.get(key) for key in accounts.counters), []).append(memos)
    kept: list[Memos] = []
    for alike in by_counts.values():
        chosen = [alike[0]]
        for key in accounts.money_memos:
            amounts = [memos.get(key, NIL) for memos in alike]
            chosen += [alike[amounts.index(min(amounts))], alike[amounts.index(max(amounts))]]
        for memos in chosen:
            if memos not in kept:
                kept.append(memos)
    return kept


def _balance(state: State, key: Key) -> Decimal:
    return state[key].balance if key in state else NIL
