"""Step 4: follows one group's books year by year, with every state that they leave possible."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import product

from regengine.formula.numbers import NIL
from regengine.ledger.balances import Key
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.inference.accounts import GroupAccounts, Possibility
from regengine.ledger.inference.ages import LayerAges, Span
from regengine.ledger.inference.demands import (
    Demand,
    LayerDemand,
    MemoDemand,
    layer_demands,
    memo_demands,
)
from regengine.ledger.inference.elections import Outcome
from regengine.ledger.inference.judgement import Judgement, WrongDetail, judge
from regengine.ledger.inference.merging import merged
from regengine.ledger.inference.opening import PossibleOpening
from regengine.ledger.inference.trial import BookedYear, Trial
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.year import check_start


class BookedHistory:
    """One unbroken stretch of a group's books, from an opening or from empty accounts.

    `evaluators` has one for each set of values that the company may choose for the parameters.
    `possibilities` are the states in which the last year can have ended, the likeliest first.

    Where two elective steps could explain a change, the earlier is taken to have been used first,
    which leaves the company the most room later. With `in_any_order` the other way is kept too.
    """

    def __init__(
        self,
        accounts: GroupAccounts,
        evaluators: Sequence[LedgerEvaluator],
        tolerance: Decimal,
        opening: PossibleOpening | None = None,
        in_any_order: bool = False,
    ) -> None:
        self.opening = opening
        self.possibilities = opening.possibilities if opening else [Possibility({}, {})]
        self.has_started = any(self.possibilities[0].balances.get(k) for k in accounts.reserves)
        self.had_unknown_additions = False
        self.had_missing_row = False
        self._accounts = accounts
        self._evaluators = evaluators
        self._tolerance = tolerance
        self._last_gap = NIL
        self._in_any_order = in_any_order
        self.take_as_opening(opening.year if opening else 0)

    def take_as_opening(self, year: int) -> None:
        """Makes the present possibilities, at the end of `year`, those that demands are about."""
        self.opening_year = year
        self.possibilities = self._openings = [
            replace(possibility, origins=frozenset({number}))
            for number, possibility in enumerate(self.possibilities)
        ]
        self._memo_changes = dict.fromkeys(self._accounts.money_memos, NIL)
        self._drawn = dict.fromkeys(self._accounts.money_memos, NIL)
        self._rough_demands: dict[Key, Demand] = {}
        # Once layers have moved between balances, later years no longer bound the opening's own.
        self._layer_demands_before_move: list[LayerDemand] | None = None

    def follow(self, booked: BookedYear) -> Judgement:
        """Judges the next year, and goes on from its booked balances whether lawful or not.

        Raises NotComputableError, and then changes nothing.
        """
        trials = self._trials(booked)
        judgement = judge(self._accounts, trials, booked.balances, self._tolerance)
        gap = judgement.nearest.distance(trials[0].reserves) if judgement.violations else NIL
        fitting = [trial for trial in trials if trial.distance() <= self._tolerance]
        if not judgement.violations:
            self._note_rough_fit(trials, fitting)
            fitting = self._with_lawful_additions(fitting, booked, judgement)
        if gap or self._last_gap or not fitting:
            # An error, and its correction a year on, hide what was really added.
            successors = self._after_unknown_year(fitting, trials, max(gap, self._last_gap))
        else:
            successors = [each for trial in fitting for each in self._after_lawful_year(trial)]
        if not (fitting or judgement.violations):
            successors += self._with_open_schedules(successors, booked.year)
        if judgement.violations - booked.balances.keys():
            successors = self._after_missing_row(trials, booked) + successors
        has_moved = any(map(trials[0].moves_layers, self._accounts.layered))
        if has_moved and self._layer_demands_before_move is None:
            self._layer_demands_before_move = self._layer_demands()
            self._note_rough_fit(trials, fitting)
        successors = self._with_booked_memos(successors, fitting or trials, booked, judgement)
        successors = self._with_booked_layers(successors, booked, judgement)
        self._note_memo_changes(judgement.nearest, booked)
        self.possibilities = merged(map(self._without_used_years, successors), self._accounts)
        self.has_started = True
        self._last_gap = gap
        return judgement

    def demands(self) -> list[Demand]:
        """Returns what the opening must have been for the years so far to be as judged."""
        demands: list[Demand] = [
            *memo_demands(self._accounts, self._openings, self.possibilities, self._drawn),
            *self._layer_demands(),
        ]
        stated = {demand.key for demand in demands}
        return demands + [each for key, each in self._rough_demands.items() if key not in stated]

    def _layer_demands(self) -> list[LayerDemand]:
        if self._layer_demands_before_move is not None:
            return self._layer_demands_before_move
        return layer_demands(self._openings, self.possibilities, self._tolerance)

    def _trials(self, booked: BookedYear) -> list[Trial]:
        accounts = self._accounts
        if not self.has_started:
            check_start(self._evaluators[0], accounts.scope, booked.year)
        if any(self.possibilities[0].balances.get(key, NIL) < 0 for key in accounts.reserves):
            reason = "the booked opening balance is negative"
            raise NotComputableError(reason, accounts.scope, booked.year)
        trials, errors = [], []
        for evaluator, opening in product(self._evaluators, self.possibilities):
            try:
                trials.append(Trial(accounts, evaluator, opening, booked, self._tolerance))
            except NotComputableError as error:
                errors.append(error)
        if not trials:
            raise errors[0]
        return trials

    def _note_rough_fit(self, trials: list[Trial], fitting: list[Trial]) -> None:
        """Notes that the year rests on the opening, where the trials cannot say just how."""
        if not self.opening_year:
            return
        if not fitting:
            for key in self._accounts.money_memos:
                self._rough_demands[key] = MemoDemand(key)
        for trial in trials:
            distances = [outcome.distance(trial.reserves) for outcome in trial.nearest]
            is_hidden = self._layer_demands_before_move is not None and trial.rests_on_ages()
            if is_hidden or (trial.is_rough and max(distances) > self._tolerance):
                for key in trial.opening.ages:
                    demand = LayerDemand(key, None, self.opening_year, None, None)
                    self._rough_demands[key] = demand

    # The states after the year

    def _after_lawful_year(self, trial: Trial) -> list[Possibility]:
        outcomes = [min(trial.nearest, key=lambda each: each.distance(trial.reserves))]
        if self._in_any_order and self._accounts.memos and len(outcomes[0].elections) > 1:
            other = trial.with_later_steps_first()
            if other.distance(trial.reserves) <= self._tolerance:
                outcomes.append(other)
        keys = [key for key in self._accounts.layered if key in outcomes[0].closing]
        successors = []
        for outcome, ages in product(outcomes, product(*map(trial.ages_after, keys))):
            ages_by_key = dict(zip(keys, ages, strict=True))
            successors.append(self._successor(trial, outcome, trial.reserves, ages_by_key))
        return successors

    def _after_unknown_year(
        self, fitting: list[Trial], trials: list[Trial], gap: Decimal
    ) -> list[Possibility]:
        """Any lawful addition may have been made, and as much more as the error was."""
        successors = []
        for trial in fitting or trials:
            ages = self._ages_after_any_addition(trial, gap)
            self.had_unknown_additions = self.had_unknown_additions or bool(ages and gap)
            for outcome in trial.nearest if fitting else trial.nearest + trial.extremes:
                successors.append(self._successor(trial, outcome, trial.reserves, ages))
        return successors

    def _with_open_schedules(self, successors: list[Possibility], year: int) -> list[Possibility]:
        """The books follow from schedules between those tried, so only their bounds are known."""
        keys = [key for key in self._accounts.schedules if key in successors[0].balances]
        known = [*self.possibilities, *successors]
        most = {key: max(each.balances.get(key, NIL) for each in known) for key in keys}
        extremes = [dict.fromkeys(keys, NIL), most] if keys else []
        return [successors[0].with_all_due(amounts, year + 1) for amounts in extremes]

    def _after_missing_row(self, trials: list[Trial], booked: BookedYear) -> list[Possibility]:
        """The row may be all that is missing, so each extreme lawful balance is possible too."""
        self.had_missing_row = True
        successors = []
        for trial in trials:
            ages = self._ages_after_any_addition(trial, NIL)
            shown = {key: trial.reserves[key] for key in trial.reserves if key in booked.balances}
            for outcome in trial.extremes:
                successors.append(self._successor(trial, outcome, shown, ages))
        return successors

    def _successor(
        self, trial: Trial, outcome: Outcome, booked: dict[Key, Decimal], ages: dict[Key, LayerAges]
    ) -> Possibility:
        """The state after an outcome, with the booked balances in place of its own."""
        balances = {key: carried.balance for key, carried in outcome.closing.items()}
        instalments = self._accounts.instalments_in(outcome.closing)
        return Possibility(balances | booked, ages, trial.opening.origins, instalments)

    def _ages_after_any_addition(self, trial: Trial, more: Decimal) -> dict[Key, LayerAges]:
        year, ages = trial.extremes[0].closed.year, {}
        for key in self._accounts.layered:
            if trial.moves_layers(key):
                ages[key] = trial.ages_after_moved_layers(key, more)
            elif key in trial.extremes[0].closing:
                additions = [outcome.additions(key) for outcome in trial.extremes]
                before = trial.opening.ages.get(key) or LayerAges.starting_after(year - 1)
                after = before.with_year(year, Span(min(additions), max(additions) + more))
                ages[key] = after
        return ages

    def _without_used_years(self, possibility: Possibility) -> Possibility:
        """The opening's years are kept, since the demands are about them."""
        ages = {}
        for key, own in possibility.ages.items():
            keep_through = max(self.opening_year, own.years[0])
            ages[key] = own.without_used_years(possibility.balances[key], keep_through)
        return replace(possibility, ages=ages)

    # What the books show besides the closing balances

    def _with_lawful_additions(
        self, fitting: list[Trial], booked: BookedYear, judgement: Judgement
    ) -> list[Trial]:
        """A schedule may net its movements. But more added than allowed would renew old layers."""
        for key, added in booked.additions.items():
            if not fitting or key not in self._accounts.layered or key not in fitting[0].reserves:
                continue
            allowed = [trial.lawful_additions(key) for trial in fitting]
            if added > max(allowed) + self._tolerance:
                detail = WrongDetail(key, "additions", added, highest=max(allowed))
                judgement.wrong_details.append(detail)
            else:
                least = added - self._tolerance
                fitting = [trial for trial in fitting if trial.lawful_additions(key) >= least]
        return fitting

    def _with_booked_memos(
        self,
        successors: list[Possibility],
        trials: list[Trial],
        booked: BookedYear,
        judgement: Judgement,
    ) -> list[Possibility]:
        for key in self._accounts.memos:
            if key not in booked.balances or key not in judgement.nearest.closing:
                continue
            shown = booked.balances[key].balance
            outcomes = [outcome for trial in trials for outcome in trial.nearest + trial.extremes]
            lawful = [outcome.closing[key].balance for outcome in outcomes]
            if key in self._accounts.counters:
                is_lawful = shown in lawful
                successors = [e for e in successors if e.balances[key] == shown] or successors
            else:
                is_lawful = min(lawful) - self._tolerance <= shown <= max(lawful) + self._tolerance
            if not is_lawful:
                detail = WrongDetail(key, "memo", shown, min(lawful), max(lawful))
                judgement.wrong_details.append(detail)
            instalments = self._accounts.instalments_in({key: booked.balances[key]})
            successors = [
                replace(
                    each,
                    balances={**each.balances, key: shown},
                    instalments={**each.instalments, **instalments},
                )
                for each in successors
            ]
        return successors

    def _with_booked_layers(
        self, successors: list[Possibility], booked: BookedYear, judgement: Judgement
    ) -> list[Possibility]:
        for key in self._accounts.layered:
            shown = booked.balances.get(key)
            if not shown or not shown.layers or key not in successors[0].ages:
                continue
            fitting = [e for e in successors if e.ages[key].admits(shown, self._tolerance)]
            if not fitting and key not in judgement.violations:
                judgement.wrong_details.append(WrongDetail(key, "layers", shown.balance))
            narrowed = []
            for each in fitting or successors:
                ages = LayerAges.of_layers(shown.layers, booked.year)
                if fitting:
                    ages = each.ages[key].with_layers(shown)
                narrowed.append(replace(each, ages={**each.ages, key: ages}))
            successors = narrowed
        return successors

    def _note_memo_changes(self, nearest: Outcome, booked: BookedYear) -> None:
        for key in list(self._memo_changes):
            if key in nearest.closing:
                before = nearest.opening[key].balance if key in nearest.opening else NIL
                self._memo_changes[key] += nearest.closing[key].balance - before
                self._drawn[key] = max(self._drawn[key], -self._memo_changes[key])
            if key in booked.balances:  # from here on it no longer rests on the opening
                del self._memo_changes[key]
