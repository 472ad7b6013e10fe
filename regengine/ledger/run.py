"""A run: every company's walk, as balances, a journal and what was found on the way."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import localcontext
from functools import cached_property
from typing import Any

from regengine.errors import Notice
from regengine.export import frame_of
from regengine.formula.context import computes_later
from regengine.formula.numbers import EXACT
from regengine.ledger.basis import Basis
from regengine.ledger.case import Case
from regengine.ledger.kind_notices import kind_notices
from regengine.ledger.postings import balances_of, breaches_of, postings_of
from regengine.ledger.records import Assumption, Balance, BalanceRange, Breach, NotComputed, Posting
from regengine.ledger.remembered import closing_histories
from regengine.ledger.state import ClosingState, Position, stored, stored_options
from regengine.ledger.walk import Walk
from regengine.ledger.workings import RunWorkings


@computes_later
@dataclass(frozen=True)
class Run:
    """The result of `run`. A year that could not be computed has no balance: see `not_computed`.

    `late_starts` holds the lines that had enough history only later than the rest of their company.
    `ranges` holds the balances that depend on layers or memos which the opening does not show.
    """

    rule_set: str
    balances: Sequence[Balance]
    journal: Sequence[Posting]
    findings: Sequence[Breach]
    not_computed: Sequence[NotComputed]
    late_starts: Sequence[NotComputed]
    assumptions: Sequence[Assumption]
    notices: Sequence[Notice]
    ranges: Sequence[BalanceRange]
    _case: Case = field(repr=False, compare=False)
    _positions: Mapping[str, Position] = field(repr=False, compare=False)

    @property
    def ok(self) -> bool:
        """Whether everything was computed, with no finding."""
        return not (self.findings or self.not_computed)

    @property
    def closing(self) -> ClosingState:
        """The state to open next year's run with. It remembers the history that was used."""
        histories = closing_histories(self._case, self._positions)
        options = stored_options(self._case.options)
        state = stored(self.rule_set, options, self._positions, histories)
        state._files = self._case.files
        return state

    @cached_property
    def workings(self) -> RunWorkings:
        """What a report shows besides the balances: totals, inputs, layers and explanations."""
        gaps = (*self.not_computed, *self.late_starts)
        return RunWorkings(self._case, self.balances, self.journal, gaps, None, self.assumptions)

    def to_frame(self, journal: bool = False, floats: bool = False) -> Any:
        """Returns the balances, or the journal, as a pandas frame.

        Amounts are Decimal, or with `floats` floats.
        """
        if journal:
            return frame_of(self.journal, Posting, floats)
        return frame_of(self.balances, Balance, floats)


def run_case(case: Case, tries_kinds: bool = True) -> Run:
    """Walks through the years of every company of the case, and returns the result.

    Without `tries_kinds` it is faster, but has no notice of the lines of no known kind.
    """
    balances: list[Balance] = []
    journal: list[Posting] = []
    findings: list[Breach] = []
    not_computed: list[NotComputed] = []
    late_starts: list[NotComputed] = []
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
            failures, started_late = walk.gaps()
            not_computed += failures or _years_without_rows(walk)
            late_starts += started_late
            if position := walk.position():
                alternatives = basis.spreads[company].alternatives
                positions[company] = replace(position, alternatives=alternatives)
    account_order = list(case.rules.accounts)
    balances.sort(
        key=lambda each: (each.company, each.year, account_order.index(each.account), each.segment)
    )
    return Run(
        rule_set=case.rules.id,
        balances=tuple(balances),
        journal=tuple(journal),
        findings=tuple(dict.fromkeys(findings)),
        not_computed=tuple(not_computed),
        late_starts=tuple(late_starts),
        assumptions=tuple(basis.assumptions()),
        notices=tuple(basis.notices(kind_notices(case) if tries_kinds else ())),
        ranges=tuple(basis.ranges()),
        _case=case,
        _positions=positions,
    )


def _years_without_rows(walk: Walk) -> list[NotComputed]:
    """Returns the years that were asked for, if the company's rows end before the first of them."""
    case = walk.case
    from_year = case.options.from_year
    _, last_year = case.experience.companies[walk.company].span()
    if from_year is None or last_year >= from_year or not walk.groups:
        return []
    end = max(case.years(company).stop for company in case.companies)
    gap = NotComputed(
        company=walk.company,
        segment="",
        years=tuple(range(from_year, end)),
        reason="the company has no rows in these years",
        detail=f"its last is of {last_year}",
    )
    return [gap]


def merged_assumptions(
    names: Sequence[str], lists: Sequence[Sequence[Assumption]]
) -> tuple[Assumption, ...]:
    """Takes the name and the assumptions of several runs, and returns each assumption once.

    One that not all runs share starts with the names of those that have it.
    """
    owners: dict[Assumption, list[str]] = {}
    for name, assumptions in zip(names, lists, strict=True):
        for assumption in assumptions:
            run_names = owners.setdefault(assumption, [])
            if name not in run_names:
                run_names.append(name)
    merged = []
    for assumption, run_names in owners.items():
        if set(run_names) == set(names):
            merged.append(assumption)
        else:
            merged.append(replace(assumption, text=f"{', '.join(run_names)}: {assumption.text}"))
    return tuple(merged)
