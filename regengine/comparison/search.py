"""Searches for a small company on which two laws differ. Finding none proves nothing."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal, localcontext
from typing import NamedTuple

from regengine.checking.histories import History, HistoryDrawer, Row, require_plausible
from regengine.checking.shrinking import shrunk
from regengine.comparison.aims import Sighting, WatchingEvaluator, aim_at, touched_in
from regengine.comparison.changes import Change, Law, changes
from regengine.comparison.outcomes import (
    CLOSING,
    FINDING,
    MAXIMUM,
    NOT_COMPUTED,
    ORDER,
    Difference,
    Outcome,
    differences,
    outcome_of,
    outcome_of_refusal,
    sides_of,
)
from regengine.comparison.parting import Parting, first_parting, parting_of_maximums
from regengine.comparison.thresholds import move_to_a_threshold
from regengine.errors import InputError
from regengine.formula.numbers import EXACT
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.options.model import RunOptions
from regengine.rulefile.assumptions import with_assumptions
from regengine.rulefile.settings import with_settings

# Work is counted in formulas computed, and not in seconds, so that a seed gives one result.
_MOST_WORK = 350_000
_WORK_FOR_A_CLOSING = 60_000  # spent on looking further, once a lesser difference is known
_WORK_OF_A_ROW = 15
_WORK_OF_A_TABLE = 150


@dataclass(frozen=True, slots=True)
class LawOptions:
    """The settings, the assumptions and the year of the law with which one side was run."""

    settings: Mapping[str, str]
    assumed: Mapping[str, str]
    as_of: int | None


@dataclass(frozen=True, slots=True)
class FoundCompany:
    """A synthetic company on which the two laws differ. Its accounts start empty.

    `difference` is the figure that shows it, and `parting` the first step behind that, if there is
    one. Both sides start in `from_year`, where that is given.
    """

    rows: Sequence[Row]
    from_year: int | None
    old_options: LawOptions
    new_options: LawOptions
    difference: Difference
    parting: Parting | None


@dataclass(frozen=True, slots=True)
class DiffSearch:
    """What a search for a difference tried and found. With `mean_the_same`, none was needed.

    `stopped` counts the companies that neither law computed to their end, and `not_computed` counts
    them by reason. If no `company` was found, `not_reached` names the changes that none put to use.
    """

    seed: int
    mean_the_same: bool
    companies: int = 0
    years: int = 0
    stopped: int = 0
    not_computed: Mapping[str, int] = field(default_factory=dict)
    not_reached: Sequence[str] = ()
    company: FoundCompany | None = None


class _Find(NamedTuple):
    history: History
    difference: Difference


def search_for_difference(
    laws: Sequence[Law], options: Sequence[RunOptions], companies: int | None, seed: int
) -> DiffSearch:
    """Runs synthetic companies under the old and the new law, each with its options.

    Without a number of `companies`, it does a fixed amount of work. The same seed gives the same
    result. Raises InputError for a setting or an assumption that a law cannot take.
    """
    as_set = []
    for law, own in zip(laws, options, strict=True):
        rules = with_settings(with_assumptions(law.rules, own.assume), own.set)
        as_set.append(replace(law, rules=rules))
    edits = [change for change in changes(*as_set) if not change.is_wording]
    # A setting for one line is not among the changes, so the options must be alike too.
    old, new = options
    if not edits and (old.set, old.assume) == (new.set, new.assume):
        return DiffSearch(seed, mean_the_same=True)
    with localcontext(EXACT):
        searcher = _Searcher(laws, options, edits, companies, seed)
        searcher.run()
        company = searcher.found_company()
    not_reached: list[str] = []
    if company is None:
        for touched in searcher.touched:
            not_reached += touched.not_reached()
    return DiffSearch(
        seed=seed,
        mean_the_same=False,
        companies=searcher.companies,
        years=searcher.years,
        stopped=searcher.reasons.total(),
        not_computed=dict(searcher.reasons.most_common()),
        not_reached=tuple(dict.fromkeys(not_reached)),
        company=company,
    )


class _Searcher:
    """Tries companies until a closing balance differs, and keeps the most telling one in `best`."""

    def __init__(
        self,
        laws: Sequence[Law],
        options: Sequence[RunOptions],
        edits: Sequence[Change],
        most_companies: int | None,
        seed: int,
    ) -> None:
        old, new = laws
        self.rule_sets = [old.rules, new.rules]
        self.sides = sides_of(self.rule_sets, list(options))
        self.touched = [touched_in(old, new, edits), touched_in(new, old, edits)]
        fixed = (options[0].set.keys() & options[1].set.keys()) | (
            options[0].assume.keys() & options[1].assume.keys()
        )
        self.drawer = HistoryDrawer(self.rule_sets, seed, aim_at(laws, self.touched, edits), fixed)
        self.most_companies = most_companies
        self.most_work = None if most_companies else _MOST_WORK
        self.work = 0
        self.companies = 0
        self.years = 0
        self.reasons: Counter[str] = Counter()
        self.best: _Find | None = None

    @property
    def is_done(self) -> bool:
        if self.best and self.best.difference.what == CLOSING:
            return True
        if self.most_companies and self.companies >= self.most_companies:
            return True
        return self.most_work is not None and self.work >= self.most_work

    def run(self) -> None:
        random = self.drawer.random
        while self.drawer.covered and not self.is_done:
            history = self.drawer.draw()
            distances = self.try_company(history)
            if random.random() < 0.4:
                move_to_a_threshold(history, distances, self.rule_sets, random, self.try_company)

    def try_company(self, history: History) -> dict[Sighting, Decimal]:
        """Returns how near the company came to each threshold that the edit has touched."""
        if self.is_done:
            return {}
        (old, new), distances = self.watched_outcomes(history)
        self.companies += 1
        self.years += len([year for year in new.years.values() if year.computed])
        if old.first_failure() and new.first_failure():
            self.reasons[new.first_failure()] += 1
        found = differences(old, new)
        self.keep_if_better(history, found)
        if NOT_COMPUTED in found and history.from_year is None:
            # A side that only needs more history may also give other figures once both can start.
            start = _first_common_year(old, new, found[NOT_COMPUTED])
            if start:
                self.try_company(replace(history, from_year=start))
        return distances

    def keep_if_better(self, history: History, found: Mapping[str, Difference]) -> None:
        better_sorts = ORDER[: ORDER.index(self.best.difference.what)] if self.best else ORDER
        for what in better_sorts:
            if what in found and what in differences(*self.outcomes(history)):
                if self.best is None:
                    enough = self.work + _WORK_FOR_A_CLOSING
                    self.most_work = min(self.most_work or enough, enough)
                self.best = _Find(history, found[what])
                return

    def watched_outcomes(self, history: History) -> tuple[list[Outcome], dict[Sighting, Decimal]]:
        outcomes = []
        distances: dict[Sighting, Decimal] = {}
        for side, touched in zip(self.sides, self.touched, strict=True):
            self.work += _WORK_OF_A_TABLE + _WORK_OF_A_ROW * len(history.rows)
            try:
                case = side.case(history)
                evaluator = WatchingEvaluator(case.rules, case.options.as_of, touched)
                outcome = outcome_of(side, case, evaluator)
            except InputError as error:
                outcomes.append(outcome_of_refusal(history, error))
                continue
            outcomes.append(outcome)
            distances |= evaluator.distances
            self.work += evaluator.work
            touched.posted |= outcome.posted
            touched.names_used.update(clause.name for clause in evaluator.used)
        return outcomes, distances

    def outcomes(self, history: History) -> list[Outcome]:
        """The outcomes exactly as `run` computes them."""
        outcomes = []
        for side in self.sides:
            try:
                case = side.case(history)
                require_plausible(case)
                evaluator = LedgerEvaluator(case.rules, case.options.as_of)
                outcomes.append(outcome_of(side, case, evaluator))
            except InputError as error:
                outcomes.append(outcome_of_refusal(history, error))
        return outcomes

    def found_company(self) -> FoundCompany | None:
        if self.best is None:
            return None
        what = self.best.difference.what

        def differs_in(history: History) -> int | None:
            found = differences(*self.outcomes(history))
            return found[what].year if what in found else None

        year = differs_in(self.best.history)
        assert year is not None
        history = shrunk(self.best.history, year, differs_in)
        found = differences(*self.outcomes(history))
        old, new = (side.options_for(history) for side in self.sides)
        return FoundCompany(
            rows=history.rows,
            from_year=history.from_year,
            old_options=LawOptions(old.set, old.assume, old.as_of),
            new_options=LawOptions(new.set, new.assume, new.as_of),
            difference=found[what],
            parting=self.parting(history, found),
        )

    def parting(self, history: History, found: Mapping[str, Difference]) -> Parting | None:
        years = [each.year for what, each in found.items() if what not in (MAXIMUM, FINDING)]
        parting = first_parting(self.sides, history, min(years)) if years else None
        if parting is None and MAXIMUM in found:
            return parting_of_maximums(self.sides, history, found[MAXIMUM])
        return parting


def _first_common_year(old: Outcome, new: Outcome, gap: Difference) -> int | None:
    """Returns the first later year in which both laws compute the line that one of them did not."""
    for year in sorted(old.years.keys() & new.years.keys()):
        if year > gap.year and gap.segment in old.years[year].computed & new.years[year].computed:
            return year
    return None
