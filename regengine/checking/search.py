"""Searches for a company that breaks a rule set's invariants. Finding none proves nothing."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from regengine.checking.histories import History, HistoryDrawer, Row, require_plausible
from regengine.checking.shrinking import shrunk
from regengine.errors import InputError
from regengine.ledger.walk import Walk, detail_of
from regengine.ledger.year import BrokenInvariantError
from regengine.options.model import RunOptions
from regengine.rulefile.ruleset import RuleSet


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
    """`fired` counts each step's postings. `not_computed` counts companies by reason.

    `stopped` is the number of companies that were not computed to their last year, in all lines.
    """

    seed: int
    companies: int
    years: int
    fired: Mapping[str, int]
    not_computed: Mapping[str, int]
    counterexample: Counterexample | None
    stopped: int = 0


@dataclass(slots=True)
class _Trial:
    """What came of running one company. `reasons` says why any part of it was not computed."""

    years: int = 0
    steps_fired: Counter[str] = field(default_factory=Counter)
    reasons: list[str] = field(default_factory=list)
    breach: Counterexample | None = None


def search(rules: RuleSet, companies: int, seed: int) -> Search:
    """Runs up to this many synthetic companies, and stops at one that breaks an invariant.

    Returns what was tried, and that company in a small form. The same seed gives the same result.
    """
    drawer = HistoryDrawer([rules], seed)
    trials: list[_Trial] = []
    counterexample = None
    while len(trials) < companies and counterexample is None:
        history = drawer.draw()
        trial = _run_company(rules, history)
        trials.append(trial)
        if trial.breach:
            counterexample = _smallest_breach(rules, history, trial.breach.year)
    steps_fired: Counter[str] = Counter()
    reasons: Counter[str] = Counter()
    for trial in trials:
        steps_fired.update(trial.steps_fired)
        reasons.update(trial.reasons)
    return Search(
        seed=seed,
        companies=len(trials),
        years=sum(trial.years for trial in trials),
        fired={step.name: steps_fired[step.name] for step in rules.steps},
        not_computed=dict(reasons.most_common()),
        counterexample=counterexample,
        stopped=len([trial for trial in trials if trial.reasons]),
    )


def _smallest_breach(rules: RuleSet, history: History, year: int) -> Counterexample | None:
    def breaks_in(smaller: History) -> int | None:
        try:
            require_plausible(smaller.case(rules, RunOptions(set=smaller.settings)))
        except InputError:
            return None
        breach = _run_company(rules, smaller).breach
        return breach.year if breach else None

    return _run_company(rules, shrunk(history, year, breaks_in)).breach


def _run_company(rules: RuleSet, history: History) -> _Trial:
    trial = _Trial()
    try:
        walk = Walk(history.case(rules, RunOptions(set=history.settings)), "")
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
        if not trial.years and not failures:
            trial.reasons.append("no account was opened")
        return trial
    error, scope = min(broken, key=lambda pair: pair[0].year)
    trial.breach = Counterexample(
        rows=history.rows,
        settings=history.settings,
        year=error.year,
        segment=scope.segment,
        reason=error.reason,
        detail=detail_of(error, scope),
    )
    return trial
