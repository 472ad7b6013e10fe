"""Step 3: one booked year, tried from one possible opening.

Where the ages of a balance are open, the year depends on one amount: the part that the law counts
as old. The trial finds how small and how large that part can be for the year to end as booked.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from regengine.formula.numbers import NIL
from regengine.ledger.balances import Key, State
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.inference.accounts import GroupAccounts, Possibility
from regengine.ledger.inference.ages import UNLIMITED, LayerAges, Span
from regengine.ledger.inference.elections import Outcome, extreme_outcomes, nearest_outcome


@dataclass(frozen=True, slots=True)
class BookedYear:
    """What the books show of one group's year. `additions` are given by a schedule only."""

    year: int
    balances: State
    additions: Mapping[Key, Decimal]


@dataclass(frozen=True, slots=True)
class _OldPart:
    """How much of a balance dates from `cutoff` or earlier."""

    cutoff: int
    span: Span


class Trial:
    """Tries the year. Raises NotComputableError if a figure is lacking.

    `extremes` are the outcomes of the extreme elections and ages. `nearest` are those that come
    nearest to the books: with the smallest old parts that fit, and with the largest if they differ.
    `is_rough` says that the books may fit although none of these does.
    """

    def __init__(
        self,
        accounts: GroupAccounts,
        evaluator: LedgerEvaluator,
        opening: Possibility,
        booked: BookedYear,
        tolerance: Decimal,
    ) -> None:
        self.opening = opening
        self._accounts = accounts
        self._evaluator = evaluator
        self._booked = booked
        self._tolerance = tolerance
        self._outcomes: list[tuple[State, list[Outcome]]] = []
        youngest = opening.youngest()
        self.extremes = list(self._extremes_from(youngest))
        self.reserves = {}  # a reserve without a row counts as zero
        for key in accounts.reserves:
            if key in self.extremes[0].closing:
                row = booked.balances.get(key)
                self.reserves[key] = row.balance if row else NIL
        open_cutoffs = self._open_cutoffs()
        self.is_rough = sum(map(len, open_cutoffs.values())) > 1
        if open_cutoffs:
            self.extremes += self._extremes_from(opening.oldest())
        # Where layers move, a balance depends on the ages of another, so neither can be narrowed.
        has_moves = any(map(self.moves_layers, accounts.layered))
        self.is_rough = self.is_rough or (has_moves and bool(open_cutoffs))
        self._old_parts = {
            key: self._fitting_old_part(key, cutoffs[0])
            for key, cutoffs in open_cutoffs.items()
            if len(cutoffs) == 1 and not has_moves
        }
        narrowed = self._narrowed()
        self.nearest = [self._nearest_from(narrowed.youngest())]
        if open_cutoffs:
            self.nearest.append(self._nearest_from(narrowed.oldest()))

    def distance(self) -> Decimal:
        """Returns how far the nearest outcome is from the books."""
        return min(outcome.distance(self.reserves) for outcome in self.nearest)

    def with_later_steps_first(self) -> Outcome:
        """Returns the nearest outcome with the later of two steps that explain a change."""
        return self._nearest_from(self.nearest[0].opening, latest_first=True)

    def lawful_additions(self, key: Key) -> Decimal:
        """Returns the most that the year can have added to an account, given its booked closing."""
        return max(self._added(outcome, key) for outcome in self.nearest)

    def ages_after(self, key: Key) -> list[LayerAges]:
        """Returns the ages of a balance at the end of the year, taking the books as lawful.

        There are two where the year may have gone in either of two ways.
        """
        year = self._booked.year
        if self.moves_layers(key):
            return [self.ages_after_moved_layers(key, NIL)]
        ages = self._narrowed().ages.get(key) or LayerAges.starting_after(year - 1)
        added = [self._added(outcome, key) for outcome in self.nearest]
        unrelated = ages.with_year(year, Span(min(added), max(added)))
        if key not in self._old_parts or added[-1] <= added[0]:
            return [unrelated]
        # A release for age may be hidden by an addition of the same size. That starts at some size
        # of the old part, and from there on each unit more that is old is a unit more added.
        balance = self.opening.balances[key]
        cutoff, (least, most) = self._old_parts[key].cutoff, self._old_parts[key].span
        start = most - (added[-1] - added[0])
        if start < least:
            return [unrelated]
        if start > least:
            outcome = self._nearest_from(self._with_old_part(key, cutoff, start))
            if self._added(outcome, key) != added[0]:
                return [unrelated]
        young_part = balance - most + added[-1]
        hidden = ages.with_added(cutoff, None, Span(balance - most, balance - start))
        hidden = hidden.with_year(year, Span(added[0], added[-1]))
        found = [hidden.with_added(cutoff, year, Span(young_part, young_part))]
        if ages.added(cutoff).most > balance - start:
            not_hidden = ages.with_added(cutoff, None, Span(balance - start, UNLIMITED))
            found.append(not_hidden.with_year(year, Span(added[0], added[0])))
        return found

    def moves_layers(self, key: Key) -> bool:
        """Returns whether layers may come into a balance or leave it with their own years."""
        return any(outcome.moves_layers(key) for outcome in self.extremes)

    def ages_after_moved_layers(self, key: Key, more: Decimal) -> LayerAges:
        """Returns ages between the closings from the youngest and from the oldest opening.

        As much as `more` may have been added besides.
        """
        states = (self.opening.youngest(), self.opening.oldest())
        outcomes = [self._nearest_from(state) for state in states]
        if self.is_rough or more:
            outcomes += [outcome for state in states for outcome in self._extremes_from(state)]
        closings = [outcome.closing[key] for outcome in outcomes]
        year = self._booked.year
        first = min([year - 1, *(each.years[0] + 1 for each in self.opening.ages.values())])
        ages = LayerAges.between(closings, range(first, year + 1), more)
        return ages.with_total_of_at_least(self.reserves.get(key, NIL))

    def rests_on_ages(self) -> bool:
        """Returns whether the year fits only some of the ages that its opening may have."""
        return self._narrowed().ages != self.opening.ages

    def _added(self, outcome: Outcome, key: Key) -> Decimal:
        """What rounding leaves between the books and the law counts as part of the addition."""
        closing = outcome.closing[key].balance
        return max(NIL, outcome.additions(key) + self.reserves.get(key, closing) - closing)

    def _extremes_from(self, state: State) -> list[Outcome]:
        for known, outcomes in self._outcomes:
            if known == state:
                return outcomes
        scope, year = self._accounts.scope, self._booked.year
        outcomes = list(extreme_outcomes(self._evaluator, scope, year, state))
        self._outcomes.append((state, outcomes))
        return outcomes

    def _nearest_from(self, state: State, latest_first: bool = False) -> Outcome:
        electing_nothing = next(
            outcome
            for outcome in self._extremes_from(state)
            if None not in outcome.elections.values()
        )
        return nearest_outcome(electing_nothing, self._accounts.scope, self.reserves, latest_first)

    def _open_cutoffs(self) -> dict[Key, list[int]]:
        """For each account, the years at which the law parts its layers and the ages are open."""
        found = {}
        for key, ages in self.opening.ages.items():
            cutoffs = []
            for cutoff in self._accounts.cutoff_years(self._evaluator, key, self._booked.year):
                least, most = ages.older_part(self.opening.balances[key], cutoff)
                if least < most:
                    cutoffs.append(cutoff)
            if cutoffs:
                found[key] = cutoffs
        return found

    def _with_old_part(self, key: Key, cutoff: int, amount: Decimal) -> State:
        balance = self.opening.balances[key]
        ages = self.opening.ages[key].with_older_part(balance, cutoff, Span(amount, amount))
        return self.opening.youngest() | {key: ages.youngest(balance)}

    def _narrowed(self) -> Possibility:
        ages = dict(self.opening.ages)
        for key, part in self._old_parts.items():
            ages[key] = ages[key].with_older_part(
                self.opening.balances[key], part.cutoff, part.span
            )
        return replace(self.opening, ages=ages)

    def _fitting_old_part(self, key: Key, cutoff: int) -> _OldPart:
        """The sizes of the old part with which the books fit, or else come nearest."""
        span = self.opening.ages[key].older_part(self.opening.balances[key], cutoff)
        if key not in self.reserves:
            return _OldPart(cutoff, span)

        def closings(amount: Decimal) -> list[Decimal]:
            outcomes = self._extremes_from(self._with_old_part(key, cutoff, amount))
            return [outcome.closing[key].balance for outcome in outcomes]

        def too_high_by(amount: Decimal) -> Decimal:
            return self.reserves[key] - max(closings(amount))

        def too_low_by(amount: Decimal) -> Decimal:
            return min(closings(amount)) - self.reserves[key]

        def added_too_much(amount: Decimal) -> Decimal:
            outcome = self._nearest_from(self._with_old_part(key, cutoff, amount))
            return self._booked.additions[key] - self._added(outcome, key)

        span = self._without_excess(self._without_excess(span, too_high_by), too_low_by)
        if key in self._booked.additions:
            span = self._without_excess(span, added_too_much)
        return _OldPart(cutoff, span)

    def _without_excess(self, span: Span, excess: Callable[[Decimal], Decimal]) -> Span:
        """The part of a span in which an excess that only rises, or only falls, is least."""
        at_least, at_most = excess(span.least), excess(span.most)
        if max(at_least, at_most) <= self._tolerance or at_least == at_most:
            return span
        allowed = max(NIL, min(at_least, at_most))
        good_end, bad = (span.least, span.most) if at_least < at_most else (span.most, span.least)
        # Mostly the excess grows unit for unit with the old part, so that point is tried first.
        beyond = max(at_least, at_most) - allowed
        guess = bad - beyond if bad > good_end else bad + beyond
        good = good_end
        rounding = self._accounts.rules.rounding
        step = rounding.step
        guesses = [guess, guess + step if bad > good_end else guess - step]
        while abs(bad - good) > step:
            middle = guesses.pop(0) if guesses else rounding.apply((good + bad) / 2)
            if not min(good, bad) < middle < max(good, bad):
                continue
            if excess(middle) <= allowed:
                good = middle
            else:
                bad = middle
        return Span(min(good_end, good), max(good_end, good))
