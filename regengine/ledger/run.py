"""A run: every company's walk, as balances, a journal and what was found on the way."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import localcontext
from functools import cached_property
from typing import Any

from regengine.export import frame_of
from regengine.formula.numbers import EXACT
from regengine.ledger.basis import Basis
from regengine.ledger.case import Case
from regengine.ledger.postings import balances_of, breaches_of, postings_of
from regengine.ledger.records import Assumption, Balance, Breach, NotComputed, Posting
from regengine.ledger.state import ClosingState, Position, stored, stored_options
from regengine.ledger.walk import Walk
from regengine.ledger.workings import RunWorkings


@dataclass(frozen=True)
class Run:
    """The result of `run`. A year that could not be computed has no balance: see `not_computed`.

    `late_starts` holds the lines that had enough history only later than the rest of their company.
    """

    rule_set: str
    balances: Sequence[Balance]
    journal: Sequence[Posting]
    findings: Sequence[Breach]
    not_computed: Sequence[NotComputed]
    late_starts: Sequence[NotComputed]
    assumptions: Sequence[Assumption]
    notices: Sequence[str]
    _case: Case = field(repr=False, compare=False)
    _positions: Mapping[str, Position] = field(repr=False, compare=False)

    @property
    def ok(self) -> bool:
        """Whether everything was computed, with no finding."""
        return not (self.findings or self.not_computed)

    @property
    def closing(self) -> ClosingState:
        """The state to open next year's run with."""
        return stored(self.rule_set, stored_options(self._case.options), self._positions)

    @cached_property
    def workings(self) -> RunWorkings:
        """What a report shows besides the balances: totals, inputs, layers and explanations."""
        gaps = (*self.not_computed, *self.late_starts)
        return RunWorkings(self._case, self.balances, self.journal, gaps)

    def to_frame(self, journal: bool = False) -> Any:
        """The balances, or the journal, as a pandas frame. Amounts stay Decimal."""
        return frame_of(self.journal, Posting) if journal else frame_of(self.balances, Balance)


def run_case(case: Case) -> Run:
    balances: list[Balance] = []
    journal: list[Posting] = []
    findings: list[Breach] = []
    failures: list[NotComputed] = []
    late: list[NotComputed] = []
    positions = {}
    basis = Basis(case)
    with localcontext(EXACT):
        for company in case.companies:
            walk = Walk(case, company)
            for closed in walk:
                balances += balances_of(case.rules, company, closed)
                journal += postings_of(company, closed)
                findings += breaches_of(walk.evaluator, company, closed)
                basis.note_year(company, closed.year, closed.cautions)
            basis.note_company(company, walk.evaluator)
            failed, started_late = walk.gaps()
            failures += failed or _without_rows(walk)
            late += started_late
            if position := walk.position():
                positions[company] = position
    order = list(case.rules.accounts)
    balances.sort(
        key=lambda each: (each.company, each.year, order.index(each.account), each.segment)
    )
    return Run(
        case.rules.id,
        tuple(balances),
        tuple(journal),
        tuple(dict.fromkeys(findings)),
        tuple(failures),
        tuple(late),
        tuple(basis.assumptions()),
        tuple(basis.notices()),
        case,
        positions,
    )


def _without_rows(walk: Walk) -> list[NotComputed]:
    """A company whose rows end before the years asked for."""
    start, last = (
        walk.case.options.from_year,
        walk.case.experience.companies[walk.company].span()[1],
    )
    if start is None or last >= start or not walk.groups:
        return []
    end = max(walk.case.years(name).stop for name in walk.case.companies)
    reason = "the company has no rows in these years"
    return [
        NotComputed(walk.company, "", tuple(range(start, end)), reason, f"its last is of {last}")
    ]


def merged_assumptions(
    names: Sequence[str], lists: Sequence[Sequence[Assumption]]
) -> tuple[Assumption, ...]:
    """Those of several runs, each once. One that not all share says whose it is."""
    owners: dict[Assumption, dict[str, None]] = {}
    for name, assumptions in zip(names, lists, strict=True):
        for assumption in assumptions:
            owners.setdefault(assumption, {})[name] = None
    return tuple(
        each
        if len(whose) == len(set(names))
        else replace(each, text=f"{', '.join(whose)}: {each.text}")
        for each, whose in owners.items()
    )
