"""The audit of one book, year by year.

The books show balances, but not memos or layers. So the auditor keeps every state that they leave
possible, and a year is lawful if it follows from one of them.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal

from regengine.auditing.ages import Ages
from regengine.auditing.lawful import (
    Outcome,
    extreme_elections,
    extreme_outcomes,
    nearest_outcome,
    outcome_of,
)
from regengine.formula.numbers import NIL
from regengine.ledger.balances import CarriedBalance, Key, State
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.scope import Scope
from regengine.ledger.walk import check_start, keys_of

_MOST_CANDIDATES = 8
_YEARS_REPLAYED = 6


@dataclass(frozen=True, slots=True)
class Verdict:
    """The lawful bounds of one year's balances. `violations` are the balances that are not lawful.

    `nearest` is the lawful year closest to the books.
    """

    lowest: Mapping[Key, Decimal]
    highest: Mapping[Key, Decimal]
    nearest: Outcome
    violations: frozenset[Key]
    choices: Mapping[Key, frozenset[Decimal]]  # each possible state's and variant's nearest closing


@dataclass(slots=True)
class BookAudit:
    """The audit of one group of accounts, with every state that the books so far leave possible."""

    scope: Scope
    variants: list[LedgerEvaluator]
    tolerance: Decimal
    candidate_states: list[dict[Key, CarriedBalance]] = field(
        default_factory=lambda: [{}]
    )  # none while the opening is not known
    ages: dict[Key, Ages] = field(default_factory=dict)
    has_started: bool = False
    last_gap: Decimal = NIL
    assumed: set[str] = field(default_factory=set)

    def _is_memo(self, key: Key) -> bool:
        return self.variants[0].rules.accounts[key[0]].is_memo

    def _is_layered(self, key: Key) -> bool:
        return self.variants[0].rules.accounts[key[0]].is_layered

    def open_from(self, year: int, booked: State) -> None:
        """Takes a year's closing as it stands, and infers what it does not show."""
        reserves = {key: held.balance for key, held in booked.items() if not self._is_memo(key)}
        self.candidate_states, self.ages, self.has_started = [{}], {}, False
        is_new = False
        with suppress(NotComputableError):
            is_new = not self.check(year, reserves).violations
        memos = [
            key
            for key in keys_of(self.variants[0].rules, self.scope)
            if self._is_memo(key) and key not in booked
        ]
        holds = any(reserves.values())
        if not is_new:
            self.candidate_states = (
                self._replayed(year, memos) if memos and (holds or self.scope.children) else [{}]
            )
            self.assumed |= {"memos"} if memos and holds else set()
        elif any(key[0] not in self.variants[0].rules.counters for key in memos) or any(
            self._is_layered(key) and booked[key].balance and not booked[key].layers
            for key in reserves
        ):
            self.assumed.add("new")
        for key in filter(self._is_layered, booked):
            if booked[key].layers:
                self.ages[key] = Ages(dict(booked[key].layers), dict(booked[key].layers))
            elif not is_new:
                self.ages[key] = Ages(most={year: booked[key].balance})
                self.assumed |= {"layers"} if booked[key].balance else set()
        self.candidate_states = _distinct(
            [
                {**{k: v for k, v in each.items() if k in memos}, **booked}
                for each in self.candidate_states
            ]
        )
        self.has_started, self.last_gap = self.has_started or holds, NIL

    def _replayed(self, year: int, memos: list[Key]) -> list[dict[Key, CarriedBalance]]:
        """The memos that runs through the table's earlier years would leave."""
        evaluator, first = self.variants[0], self.scope.first_year
        elections = extreme_elections(evaluator.rules)
        plans = [(first, each) for each in elections]
        plans += [
            (start, elections[0]) for start in range(max(first, year - _YEARS_REPLAYED), year + 1)
        ]
        found: list[dict[Key, CarriedBalance]] = []
        for start, chosen in plans:
            state: State = {}
            for each in range(start, year + 1):
                try:
                    state = outcome_of(evaluator, self.scope, each, state, chosen).closing
                except NotComputableError:
                    state = {}
            found.append({key: state[key] for key in memos if key in state})
        return sorted(found, key=lambda state: -sum(held.balance for held in state.values()))

    def openings(self, candidate: State) -> list[State]:
        """With the youngest layers that it can have, and if they differ, with the oldest."""
        ages = {key: self.ages.get(key, Ages()) for key in candidate if self._is_layered(key)}
        young = {
            **candidate,
            **{key: each.youngest(candidate[key].balance) for key, each in ages.items()},
        }
        old = {
            **candidate,
            **{key: each.oldest(candidate[key].balance) for key, each in ages.items()},
        }
        return [young] if young == old else [young, old]

    def check(self, year: int, rows: Mapping[Key, Decimal]) -> Verdict:
        """Raises NotComputableError, and then changes nothing.

        A reserve without a row counts as 0.
        """
        if not self.has_started:
            check_start(self.variants[0], self.scope, year)
        if any(
            held.balance < 0 and not self._is_memo(key)
            for key, held in self.candidate_states[0].items()
        ):
            raise NotComputableError("the booked opening balance is negative", self.scope, year)
        extremes: list[Outcome] = []
        nearests: list[Outcome] = []
        is_open = False
        for evaluator in self.variants:
            for candidate in self.candidate_states:
                openings = self.openings(candidate)
                is_open |= len(openings) > 1
                for opening in openings:
                    extremes += extreme_outcomes(evaluator, self.scope, year, opening)
                    booked = {
                        key: rows.get(key, NIL)
                        for key in extremes[-1].closing
                        if not self._is_memo(key)
                    }
                    least = min(
                        extremes[-len(extreme_elections(evaluator.rules)) :],
                        key=lambda o: None in o.elections.values(),
                    )
                    nearests.append(nearest_outcome(least, self.scope, booked))
        best = min(nearests, key=lambda each: each.distance(booked))
        closings = {
            key: [each.closing[key].balance for each in (*extremes, *nearests)] for key in booked
        }
        lowest, highest = (
            {key: pick(values) for key, values in closings.items()} for pick in (min, max)
        )
        violations = {
            k
            for k, amount in booked.items()
            if not lowest[k] - self.tolerance <= amount <= highest[k] + self.tolerance
        }
        choices = {key: frozenset(each.closing[key].balance for each in nearests) for key in booked}
        if (
            not violations and not is_open
        ):  # each may be within its own bounds, and yet no election gives them all
            violations = {
                key
                for key, amount in booked.items()
                if abs(best.closing[key].balance - amount) > self.tolerance
            }
            for key in (key for key in violations if best.elections and len(self.variants) == 1):
                (highest if booked[key] > best.closing[key].balance else lowest)[key] = (
                    best.closing[key].balance
                )
        for key in booked.keys() - rows.keys():  # a reserve does not end by being left out
            if highest[key] > self.tolerance and all(
                each.get(key, CarriedBalance()).balance for each in self.candidate_states
            ):
                violations.add(key)
        verdict = Verdict(lowest, highest, best, frozenset(violations), choices)
        self._learn(year, rows, booked, verdict, nearests, extremes)
        return verdict

    def _learn(
        self,
        year: int,
        rows: Mapping[Key, Decimal],
        booked: Mapping[Key, Decimal],
        verdict: Verdict,
        nearests: list[Outcome],
        extremes: list[Outcome],
    ) -> None:
        gap = verdict.nearest.distance(booked) if verdict.violations else NIL
        doubt = max(
            gap, self.last_gap
        )  # an error, and its correction a year on, hide what was added
        for key in filter(self._is_layered, booked):
            holder = next(
                pair
                for pair in verdict.nearest.closed.balances
                if (pair[0], pair[1].segment) == key
            )
            added = [
                each.closed.balances[holder].additions for each in (extremes if doubt else nearests)
            ]
            rounding = (
                NIL
                if doubt or len(set(verdict.choices[key])) > 1
                else booked[key] - verdict.nearest.closing[key].balance
            )
            self.ages.setdefault(key, Ages()).note(
                year, min(added) + rounding, max(added) + rounding + doubt
            )
            self.assumed |= {"error"} if doubt else set()
        fitting = [each for each in nearests if each.distance(booked) <= self.tolerance] or [
            verdict.nearest,
            *extremes,
        ]
        held = {key: CarriedBalance(amount) for key, amount in rows.items()}
        candidate_states = [
            {
                **each.closing,
                **{key: CarriedBalance(amount) for key, amount in booked.items()},
                **held,
            }
            for each in fitting
        ]
        if verdict.violations - rows.keys():  # the row may be all that is missing
            candidate_states = [{**each.closing, **held} for each in extremes] + candidate_states
            self.assumed.add("row")
        self.candidate_states, self.has_started, self.last_gap = (
            _distinct(candidate_states),
            True,
            gap,
        )


def _distinct(candidate_states: list[dict[Key, CarriedBalance]]) -> list[dict[Key, CarriedBalance]]:
    return list(
        {
            tuple(sorted((key, held.balance) for key, held in each.items())): each
            for each in candidate_states
        }.values()
    )[:_MOST_CANDIDATES]
