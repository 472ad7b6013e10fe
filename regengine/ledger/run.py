"""A run: every company's walk, as balances, a journal and what was found on the way."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import localcontext
from typing import Any

from regengine.formula.numbers import EXACT, shown
from regengine.formula.units import MONEY
from regengine.ledger.basis import Basis
from regengine.ledger.case import Case
from regengine.ledger.figures import Figures
from regengine.ledger.records import Assumption, Balance, Breach, NotComputed, Posting, frame_of
from regengine.ledger.scope import Scope
from regengine.ledger.state import ClosingState, Position, stored
from regengine.ledger.trace import worked_out
from regengine.ledger.walk import Walk
from regengine.ledger.year import ClosedYear
from regengine.rulefile.ruleset import RuleSet


@dataclass(frozen=True, slots=True)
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
        return stored(self.rule_set, self._case.options.lasting(), self._positions)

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
                findings += breaches_of(walk.figures, company, closed)
                basis.note_year(company, closed.year, closed.cautions)
            basis.note_company(company, walk.figures)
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


def balances_of(rules: RuleSet, company: str, closed: ClosedYear) -> Iterator[Balance]:
    for name, holder in closed.holdings:
        if not rules.accounts[name].is_memo:
            yield balance_of(rules, company, closed, name, holder)


def balance_of(
    rules: RuleSet, company: str, closed: ClosedYear, account: str, holder: Scope
) -> Balance:
    holding, rounded = closed.holdings[account, holder], rules.rounding.apply
    return Balance(
        company=company,
        year=closed.year,
        account=account,
        segment=holder.segment,
        opening=rounded(holding.opening),
        additions=rounded(holding.additions),
        releases=rounded(holding.releases),
        closing=rounded(holding.balance),
        maximum=closed.maximums[account, holder],
        layers=holding.held().layers,
    )


def postings_of(company: str, closed: ClosedYear) -> Iterator[Posting]:
    for decision, account, holder, amount, balance, layers in closed.movements:
        if account.unit == MONEY:
            yield Posting(
                company=company,
                year=closed.year,
                account=account.name,
                segment=holder.segment,
                step=decision.step.name,
                part="" if decision.scope is holder else decision.scope.segment,
                amount=amount,
                balance=balance,
                limit=decision.bound,
                cite=decision.cite,
                memo=account.is_memo,
                layers=layers,
            )


def breaches_of(figures: Figures, company: str, closed: ClosedYear) -> Iterator[Breach]:
    """Call it while `figures` still holds this book's accounts."""
    for test, scope in closed.findings:
        worked = worked_out(figures, test.formula, scope)
        message = test.otherwise or "A requirement is not met."
        yield Breach(
            company,
            closed.year,
            scope.segment,
            test.name,
            message,
            f"{test.formula} is {worked}",
            test.cite,
        )
    for decision in closed.decisions:
        step, unit = decision.step, decision.step.account.unit
        if step.election and decision.elected is not None and decision.elected > decision.amount:
            yield Breach(
                company,
                closed.year,
                decision.scope.segment,
                step.election.name,
                f"The table elects more than the step '{step.name}' allows, so the limit was"
                " posted.",
                f"{shown(decision.elected, unit)} against {shown(decision.amount, unit)}",
                decision.cite,
            )


def _without_rows(walk: Walk) -> list[NotComputed]:
    """A company whose rows end before the years asked for."""
    start, last = walk.case.options.start, walk.case.experience.companies[walk.company].span()[1]
    if start is None or last >= start or not walk.books:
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
