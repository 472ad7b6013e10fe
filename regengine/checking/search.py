"""Searches for a company that breaks a rule set's invariants. Finding none proves nothing."""

import tempfile
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain
from random import Random
from typing import TYPE_CHECKING

from regengine.data.table import made_table
from regengine.errors import InputError
from regengine.ledger.case import prepare
from regengine.ledger.walk import Walk, detail_of
from regengine.ledger.year import BrokenInvariantError
from regengine.options.model import RunOptions
from regengine.rulefile.ruleset import RuleSet

if TYPE_CHECKING:
    from regengine.checking.histories import History

MOST_SHRINKS = 150

# Past this many, hypothesis mostly varies what it has, and rare branches stay unseen. So the search
# is made of many short rounds.
_COMPANIES_PER_ROUND = 10
_COLUMNS_ALWAYS_KEPT = ("line", "year", "earned_premium", "claims")

Row = Mapping[str, str]


@dataclass(frozen=True, slots=True)
class Counterexample:
    """A synthetic company. Running `rows` with `settings` breaks the invariant in `year`."""

    rows: Sequence[Row]
    settings: Mapping[str, str]
    year: int
    segment: str
    reason: str
    detail: str


@dataclass(frozen=True, slots=True)
class Search:
    """`fired` counts each step's postings. `not_computed` counts companies by reason."""

    seed: int
    companies: int
    years: int
    fired: Mapping[str, int]
    not_computed: Mapping[str, int]
    counterexample: Counterexample | None


class _SmallEnough(BaseException):
    """Ends the shrinking. Hypothesis would take an Exception for another failure to shrink."""


@dataclass(slots=True)
class _Trial:
    """What came of running one company. `reasons` says why any part of it was not computed."""

    years: int = 0
    steps_fired: Counter[str] = field(default_factory=Counter)
    reasons: list[str] = field(default_factory=list)
    breach: Counterexample | None = None


class _Searcher:
    """Answers hypothesis, and counts the companies up to the first that breaks an invariant.

    Those after it are only attempts to make that one smaller, which hypothesis calls shrinking.
    """

    def __init__(self, rules: RuleSet, most_companies: int) -> None:
        self.rules = rules
        self.most_companies = most_companies
        self.companies = 0
        self.years = 0
        self.steps_fired: Counter[str] = Counter()
        self.reasons: Counter[str] = Counter()
        self.breaches: dict[History, Counterexample] = {}
        self._tried: set[int] = set()
        self._shrinks = 0

    @property
    def is_done(self) -> bool:
        return bool(self.breaches) or self.companies >= self.most_companies

    def breaks_an_invariant(self, history: "History") -> bool:
        if self.breaches:
            self._shrinks += 1
            if self._shrinks > MOST_SHRINKS:
                raise _SmallEnough
        elif self.companies >= self.most_companies:
            return False
        if hash(history) not in self._tried:
            self._tried.add(hash(history))
            trial = _run_company(self.rules, history.table(), dict(history.settings))
            if not self.breaches:
                self._count(trial)
            if trial.breach:
                self.breaches[history] = trial.breach
        return history in self.breaches

    def _count(self, trial: _Trial) -> None:
        self.companies += 1
        self.years += trial.years
        self.steps_fired.update(trial.steps_fired)
        self.reasons.update(trial.reasons)


def search(rules: RuleSet, companies: int, seed: int) -> Search:
    """Runs up to this many synthetic companies, and stops at one that breaks an invariant.

    Returns what was tried, and that company in a small form. The same seed gives the same result.
    """
    searcher = _Searcher(rules, companies)
    _draw_companies(searcher, seed)
    counterexample = None
    if searcher.breaches:
        smallest = list(searcher.breaches.values())[-1]
        counterexample = _simplified(rules, smallest)
    return Search(
        seed=seed,
        companies=searcher.companies,
        years=searcher.years,
        fired={step.name: searcher.steps_fired[step.name] for step in rules.steps},
        not_computed=dict(searcher.reasons.most_common()),
        counterexample=counterexample,
    )


def _draw_companies(searcher: _Searcher, seed: int) -> None:
    import hypothesis
    from hypothesis.configuration import set_hypothesis_home_dir
    from hypothesis.errors import NoSuchExample

    from regengine.checking.histories import histories

    strategy = histories(searcher.rules)
    seeds = Random(seed)
    settings = hypothesis.settings(
        max_examples=_COMPANIES_PER_ROUND,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    with tempfile.TemporaryDirectory() as folder:
        set_hypothesis_home_dir(folder)  # or it leaves a cache in the user's folder
        try:
            for _ in range(searcher.most_companies):
                if searcher.is_done:
                    break
                random = Random(seeds.random())
                with suppress(NoSuchExample, _SmallEnough):
                    hypothesis.find(
                        strategy, searcher.breaks_an_invariant, settings=settings, random=random
                    )
        finally:
            set_hypothesis_home_dir(None)


def _run_company(rules: RuleSet, rows: Sequence[Row], settings: Mapping[str, str]) -> _Trial:
    trial = _Trial()
    try:
        case = prepare(rules, [made_table("the search", rows)], RunOptions(set=settings))
        walk = Walk(case, "")
        for closed in walk:
            trial.years += 1
            trial.steps_fired.update(each.step.name for each in closed.decisions if each.amount)
    except InputError as refused:
        trial.reasons.append(refused.problems[0].message)
        return trial

    broken = []
    for group in walk.groups:
        if isinstance(group.error, BrokenInvariantError):
            broken.append((group.error, group.scope))
    if not broken:
        failures, _ = walk.gaps()
        trial.reasons.extend(dict.fromkeys(failure.reason for failure in failures))
        return trial
    error, scope = min(broken, key=lambda pair: pair[0].year)
    trial.breach = Counterexample(
        rows=[row for row in rows if int(row["year"]) <= error.year],
        settings=settings,
        year=error.year,
        segment=scope.segment,
        reason=error.reason,
        detail=detail_of(error, scope),
    )
    return trial


def _simplified(rules: RuleSet, found: Counterexample) -> Counterexample:
    """Drops the lines, the columns and the first years that the breach does not need."""
    settings = found.settings

    def breach_of(rows: Sequence[Row]) -> Counterexample | None:
        return _run_company(rules, rows, settings).breach

    for line in dict.fromkeys(row["line"] for row in found.rows):
        other_lines = [row for row in found.rows if row["line"] != line]
        found = breach_of(other_lines) or found
    for column in dict.fromkeys(chain.from_iterable(found.rows)):
        if column not in _COLUMNS_ALWAYS_KEPT:
            found = breach_of(_without_column(found.rows, column)) or found
    while later_years := _without_first_year(found.rows):
        shorter = breach_of(later_years)
        if shorter is None:
            break
        found = shorter
    # The company's own rows, which have no line, come last.
    rows = sorted(found.rows, key=lambda row: (not row["line"], row["line"], row["year"]))
    return replace(found, rows=rows)


def _without_column(rows: Sequence[Row], column: str) -> list[Row]:
    """A row that is left with nothing but its year is dropped too."""
    narrower: list[Row] = []
    for row in rows:
        cells = {name: cell for name, cell in row.items() if name != column}
        if any(cell for name, cell in cells.items() if name != "year"):
            narrower.append(cells)
    return narrower


def _without_first_year(rows: Sequence[Row]) -> list[Row]:
    first_year = min((row["year"] for row in rows), default="")
    return [row for row in rows if row["year"] != first_year]
