"""Why a balance is what it is: one year of the walk, traced."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal, localcontext
from functools import cache, partial
from typing import NamedTuple

from regengine.errors import Notice, refusal, suggest
from regengine.formula.context import computes_later
from regengine.formula.numbers import EXACT, NIL, shown
from regengine.formula.tree import Node, Operation
from regengine.formula.units import MONEY
from regengine.language import Language
from regengine.ledger.basis import Basis
from regengine.ledger.case import Case
from regengine.ledger.decisions import Decision
from regengine.ledger.earlier_years import earlier_years_notices
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.kind_notices import kind_notices
from regengine.ledger.movements import YearMovement, step_movements
from regengine.ledger.not_required import reason_for
from regengine.ledger.postings import balance_of, breaches_of
from regengine.ledger.readings import Reading, readings_that_bear
from regengine.ledger.reasons import Reason
from regengine.ledger.records import Assumption, Balance, Breach, NotComputed
from regengine.ledger.scope import Scope
from regengine.ledger.step_explanation import StepExplanation, explain_step
from regengine.ledger.trace import TraceNode, TracingEvaluator
from regengine.ledger.walk import Walk
from regengine.ledger.year import ClosedYear
from regengine.messages import mention
from regengine.rulefile.ruleset import Account, RuleSet, Test
from regengine.words import quoted, year_spans

MOST_COMPANIES = 5


@computes_later
@dataclass(frozen=True, slots=True)
class BalanceExplanation:
    """One balance, with every step that could have moved it."""

    balance: Balance
    steps: Sequence[StepExplanation]
    maximum: TraceNode | None
    _reason: Reason | None = field(default=None, repr=False)

    @property
    def reason(self) -> str:
        """The failed test, if no reserve is required or nothing may be added; or else empty."""
        return self.reason_in(Language())

    def reason_in(self, language: Language) -> str:
        """Returns `reason` in a language, with the rule file's labels for it."""
        return self._reason.sentence(language) if self._reason else ""

    @property
    def movement(self) -> YearMovement:
        """The way from the opening to the closing, by step."""
        balance = self.balance
        steps = step_movements(balance.opening, [(each.step, each.amount) for each in self.steps])
        return YearMovement(balance.year, balance.opening, steps, balance.closing, balance.maximum)

    def figures(self) -> list[TraceNode]:
        """Returns every figure behind the balance, each once."""
        waiting = [self.maximum]
        for step in self.steps:
            waiting += [step.condition, step.looks_ahead, *step.limits, step.settled_by]
        figures = []
        seen = set()
        while waiting:
            node = waiting.pop()
            if node and node not in seen:
                seen.add(node)
                figures.append(node)
                waiting += node.parts
        return figures


@computes_later
@dataclass(frozen=True, slots=True)
class Explanation:
    """The result of `explain`."""

    rule_set: str
    year: int
    balances: Sequence[BalanceExplanation]
    findings: Sequence[Breach]
    not_computed: Sequence[NotComputed]
    late_starts: Sequence[NotComputed]
    assumptions: Sequence[Assumption]
    notices: Sequence[Notice]
    _readings: Callable[[], Sequence[Reading]] = field(default=tuple, repr=False, compare=False)

    @property
    def readings(self) -> Sequence[Reading]:
        """The readings that bear on these balances. They are computed when first asked for."""
        return self._readings()


class Bounds(NamedTuple):
    """The balance that a test looks at, and the least or the most that the test allows."""

    balance: Decimal | None = None
    lowest: Decimal | None = None
    highest: Decimal | None = None


def explain_case(case: Case, year: int, account: str | None, segment: str | None) -> Explanation:
    """Returns the explanation of a year's balances, or only of one account or one segment.

    Raises InputError if there is no such balance, and no reason to give for its absence.
    """
    accounts = _chosen_accounts(case.rules, account)
    case.refuse_more_companies_than(MOST_COMPANIES)
    if segment is not None:
        _require_segment(case, accounts, segment)
    explainer = _YearExplainer(case, year, accounts, segment)
    with localcontext(EXACT):
        for company in case.companies:
            explainer.explain_company(company)
    if not explainer.balances and not explainer.not_computed:
        years: list[int] = []
        for company in case.companies:
            years += case.years(company)
        raise refusal(
            f"there is no balance of {year} to explain",
            mention("year"),
            f"the run covers {year_spans(years)}, for the lines that {case.rules.id} covers",
            code="no_years",
        )
    balances = [explained.balance for explained in explainer.balances]
    assumptions = explainer.basis.assumptions()
    notices = explainer.basis.notices(kind_notices(case, year))
    names = [each.name for each in accounts]

    def is_shown(balance: Balance) -> bool:
        is_chosen = balance.account in names and segment in (None, balance.segment)
        return is_chosen and balance.year == year

    return Explanation(
        rule_set=case.rules.id,
        year=year,
        balances=explainer.balances,
        findings=explainer.findings,
        not_computed=explainer.not_computed,
        late_starts=explainer.late_starts,
        assumptions=assumptions,
        notices=[*notices, *earlier_years_notices(case, balances)],
        _readings=cache(partial(readings_that_bear, case, assumptions, is_shown, year)),
    )


def _chosen_accounts(rules: RuleSet, name: str | None) -> list[Account]:
    """Returns the account of this name, or without a name all reserves."""
    accounts = {each.name: each for each in rules.accounts.values() if each.unit == MONEY}
    if name is None:
        return [account for account in accounts.values() if not account.is_memo]
    if name not in accounts:
        message = f"{rules.id} has no account {quoted(name)}"
        raise refusal(message, mention("account"), suggest(name, accounts), code="unknown_name")
    return [accounts[name]]


def _holders(company: Scope, accounts: list[Account]) -> list[Scope]:
    """Returns each line, class or company that keeps one of the accounts, once."""
    holders: list[Scope] = []
    for account in accounts:
        holders += company.within(account.level)
    return list(dict.fromkeys(holders))


def _require_segment(case: Case, accounts: list[Account], segment: str) -> None:
    segments = []
    for company in case.companies.values():
        segments += [holder.segment for holder in _holders(company, accounts)]
    if segment not in segments:
        names = [name for name in dict.fromkeys(segments) if name]
        hint = suggest(segment, names) if names else "leave it out"
        message = f"there is no account for {quoted(segment)}"
        raise refusal(message, mention("segment"), hint, code="unknown_name")


class _YearExplainer:
    """Walks each company up to one year, and gathers what there is to say of that year."""

    def __init__(self, case: Case, year: int, accounts: list[Account], segment: str | None) -> None:
        self.case = case
        self.year = year
        self.accounts = accounts
        self.segment = segment
        self.basis = Basis(case)
        self.balances: list[BalanceExplanation] = []
        self.findings: list[Breach] = []
        self.not_computed: list[NotComputed] = []
        self.late_starts: list[NotComputed] = []

    def explain_company(self, company: str) -> None:
        holders = _holders(self.case.companies[company], self.accounts)
        if self.segment is not None:
            holders = [holder for holder in holders if holder.segment == self.segment]
        tracer = TracingEvaluator(self.case.rules, self.case.options.as_of)
        walk = self._shortest_walk(company, holders, tracer)
        for closed in walk:
            self.basis.note_year(company, closed.year, closed.cautions)
            if closed.year == self.year:
                self._explain_year(company, holders, tracer, closed)
        self.basis.note_company(company, tracer)
        self._note_gaps(walk)

    def _shortest_walk(self, company: str, holders: list[Scope], tracer: TracingEvaluator) -> Walk:
        """Returns a walk that ends with the year, and leaves out accounts that are not needed."""
        walk = Walk(self.case, company, tracer)
        walk.years = range(walk.years.start, min(walk.years.stop, self.year + 1))
        walk.groups = [group for group in walk.groups if any(map(group.scope.contains, holders))]
        return walk

    def _explain_year(
        self, company: str, holders: list[Scope], tracer: TracingEvaluator, closed: ClosedYear
    ) -> None:
        for account in self.accounts:
            for holder in holders:
                if (account.name, holder) in closed.balances:
                    self.balances.append(explain_balance(tracer, company, closed, account, holder))
        self.findings += breaches_of(tracer, company, closed)

    def _note_gaps(self, walk: Walk) -> None:
        """The walk was cut short, so a line that only waits for its history may yet start late."""
        gaps, _ = walk.gaps()
        waiting = {group.scope.segment for group in walk.groups if not group.unknown}
        has_balances = any(each.balance.company == walk.company for each in self.balances)
        may_start_late = has_balances and self.case.options.from_year is None
        for gap in gaps:
            if self.year not in gap.years:
                continue
            if may_start_late and gap.segment in waiting:
                self.late_starts.append(gap)
            else:
                self.not_computed.append(gap)


def explain_balance(
    tracer: TracingEvaluator, company: str, closed: ClosedYear, account: Account, holder: Scope
) -> BalanceExplanation:
    """Returns the steps behind one balance. Call it before the tracer closes another year."""
    steps = []
    for decision in closed.decisions:
        if account in (decision.step.account, decision.step.to) and holder in decision.scope.up:
            amount = _amount_posted(closed, decision, account)
            steps.append(explain_step(tracer, decision, holder, amount))
    balance = balance_of(tracer.rules, company, closed, account.name, holder)
    maximum = None
    if account.maximum:
        maximum = replace(tracer.traced[account.maximum, holder], name="maximum", cite=account.cite)
        if balance.maximum != tracer.maximum(account, holder):
            maximum = _with_instalments(maximum, balance.closing)
    reason = reason_for(tracer.rules, balance, steps, maximum)
    return BalanceExplanation(balance, steps, maximum, reason)


def _with_instalments(maximum: TraceNode, closing: Decimal) -> TraceNode:
    """The maximum of a reserve that still holds an excess, whose release is spread."""
    excess = shown(closing - Decimal(maximum.value), MONEY)
    return replace(
        maximum,
        value=closing,
        shown=shown(closing, MONEY),
        formula=f"({maximum.formula}) + the excess that is still to be released",
        worked=f"{maximum.shown} + {excess}",
    )


def _amount_posted(closed: ClosedYear, decision: Decision, account: Account) -> Decimal:
    amount = NIL
    for movement in closed.movements:
        if movement.decision is decision and movement.account is account:
            amount += movement.amount
    return amount


def bounds_of(evaluator: LedgerEvaluator, test: Test, scope: Scope) -> Bounds:
    """Returns both sides of a test that compares a balance with an amount, in the current year.

    For a test of any other form, all is None.
    """
    tree = test.formula.tree
    if not isinstance(tree, Operation) or tree.operator not in ("<", "<=", ">", ">="):
        return Bounds()
    left, right = tree.operands
    if left.unit != MONEY:
        return Bounds()

    def amount_of(side: Node) -> Decimal:
        amount = evaluator.amount(replace(test.formula, tree=side), scope, evaluator.year)
        return evaluator.rounded(amount, MONEY)

    left_amount = amount_of(left)
    right_amount = amount_of(right)
    left_must_be_greater = tree.operator in (">", ">=")
    if any(read.what == "closing" for read in left.reads):
        if left_must_be_greater:
            return Bounds(left_amount, lowest=right_amount)
        return Bounds(left_amount, highest=right_amount)
    if left_must_be_greater:
        return Bounds(right_amount, highest=left_amount)
    return Bounds(right_amount, lowest=left_amount)
