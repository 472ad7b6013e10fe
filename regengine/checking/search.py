"""Searches for a company that breaks a rule set's invariants. Finding none proves nothing."""

import tempfile
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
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
_ROUND = 10  # past this many, hypothesis mostly varies what it has, and rare branches stay unseen


@dataclass(frozen=True, slots=True)
class Counterexample:
    """A synthetic company. Running `rows` with `settings` breaks the invariant in `year`."""

    rows: Sequence[Mapping[str, str]]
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
class _Trials:
    rules: RuleSet
    most: int = 0
    tried: set[int] = field(default_factory=set)
    companies: int = 0
    years: int = 0
    fired: Counter[str] = field(default_factory=Counter)
    reasons: Counter[str] = field(default_factory=Counter)
    found: dict["History", Counterexample] = field(default_factory=dict)
    shrinks: int = 0

    def breaks(self, history: "History") -> bool:
        self.shrinks += bool(self.found)
        if self.shrinks > MOST_SHRINKS:
            raise _SmallEnough
        if hash(history) in self.tried or (self.companies >= self.most and not self.found):
            return history in self.found
        self.tried.add(hash(history))
        if found := self.run(history.table(), dict(history.settings)):
            self.found[history] = found
        return history in self.found

    def run(
        self, rows: Sequence[Mapping[str, str]], settings: Mapping[str, str]
    ) -> Counterexample | None:
        """Only the trials before the first find are counted: the rest are shrinking."""
        counts = self if not self.found else _Trials(self.rules)
        counts.companies += 1
        try:
            walk = Walk(
                prepare(self.rules, [made_table("the search", rows)], RunOptions(set=settings)),
                "",
            )
            for closed in walk:
                counts.years += 1
                counts.fired.update(each.step.name for each in closed.decisions if each.amount)
        except InputError as refused:
            counts.reasons[refused.problems[0].message] += 1
            return None
        broken = [
            (book.error, book.scope)
            for book in walk.groups
            if isinstance(book.error, BrokenInvariantError)
        ]
        if not broken:
            counts.reasons.update({each.reason: 1 for each in walk.gaps()[0]})
            return None
        error, book = min(broken, key=lambda pair: pair[0].year)
        until = [row for row in rows if int(row["year"]) <= error.year]
        return Counterexample(
            until, settings, error.year, book.segment, error.reason, detail_of(error, book)
        )

    def tidied(self, best: Counterexample) -> Counterexample:
        """Drops the lines, the columns and the first years that the breach does not need."""
        for line in dict.fromkeys(row["line"] for row in best.rows):
            best = (
                self.run([row for row in best.rows if row["line"] != line], best.settings) or best
            )
        for column in dict.fromkeys(key for row in best.rows for key in row if key != "year"):
            rows = [{key: cell for key, cell in row.items() if key != column} for row in best.rows]
            rows = [
                row
                for row in rows
                if row.get("line", True) or any(row[key] for key in row if key != "year")
            ]
            if column not in ("line", "earned_premium", "claims"):
                best = self.run(rows, best.settings) or best
        while later := [
            row for row in best.rows if row["year"] != min(each["year"] for each in best.rows)
        ]:
            if (shorter := self.run(later, best.settings)) is None:
                break
            best = shorter
        return replace(
            best,
            rows=sorted(best.rows, key=lambda row: (not row["line"], row["line"], row["year"])),
        )


def search(rules: RuleSet, companies: int, seed: int) -> Search:
    import hypothesis
    from hypothesis.configuration import set_hypothesis_home_dir
    from hypothesis.errors import NoSuchExample

    from regengine.checking.histories import histories

    trials, strategy, seeds = _Trials(rules, companies), histories(rules), Random(seed)
    settings = hypothesis.settings(
        max_examples=_ROUND,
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
            for _ in range(companies):
                if trials.found or trials.companies >= companies:
                    break
                with suppress(NoSuchExample, _SmallEnough):
                    hypothesis.find(
                        strategy, trials.breaks, settings=settings, random=Random(seeds.random())
                    )
        finally:
            set_hypothesis_home_dir(None)
    last = next(reversed(trials.found.values()), None)
    fired = {step.name: trials.fired[step.name] for step in rules.steps}
    reasons = dict(trials.reasons.most_common())
    return Search(
        seed, trials.companies, trials.years, fired, reasons, last and trials.tidied(last)
    )
