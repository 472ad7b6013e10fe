"""Why a balance is what it is: one year of the walk, traced."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext

from regengine.errors import refusal, suggest
from regengine.formula.numbers import EXACT, NIL
from regengine.formula.tree import Operation
from regengine.formula.units import MONEY
from regengine.ledger.basis import Basis
from regengine.ledger.case import Case
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.postings import balance_of, breaches_of
from regengine.ledger.records import Assumption, Balance, Breach, NotComputed
from regengine.ledger.scope import Scope
from regengine.ledger.trace import TraceNode, TracingEvaluator
from regengine.ledger.walk import Walk
from regengine.ledger.year import ClosedYear, Decision
from regengine.rulefile.ruleset import Account, Test
from regengine.words import quoted, year_spans

MOST_COMPANIES = 5


@dataclass(frozen=True, slots=True)
class StepExplanation:
    """What one step did to a balance. `amount` is signed; `limits` is empty if it did not run.

    `limit` names the one that bound, or is 'balance' or 'election'.
    """

    step: str
    part: str
    amount: Decimal
    limit: str
    cite: str
    condition: TraceNode | None
    limits: Sequence[TraceNode]

    @property
    def least(self) -> TraceNode:
        """The least of the step's amounts. A step that did not run has none."""
        return min(self.limits, key=lambda limit: limit.value)

    @property
    def calculation(self) -> str:
        """The figures behind the least amount, through any names that only stand for another."""
        node = self.least
        while node.formula.isidentifier() and node.parts and node.parts[0].formula:
            node = node.parts[0]
        return node.worked if node.worked != node.shown else node.formula


@dataclass(frozen=True, slots=True)
class BalanceExplanation:
    """One balance, with every step that could have moved it."""

    balance: Balance
    steps: Sequence[StepExplanation]
    maximum: TraceNode | None

    def figures(self) -> list[TraceNode]:
        """Returns every figure behind the balance, each once."""
        waiting = [self.maximum]
        for step in self.steps:
            waiting += [step.condition, *step.limits]
        found: dict[TraceNode, None] = {}
        while waiting:
            node = waiting.pop()
            if node and node not in found:
                found[node] = None
                waiting += node.parts
        return list(found)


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
    notices: Sequence[str]


def explain_case(case: Case, year: int, account: str | None, segment: str | None) -> Explanation:
    rules = case.rules
    accounts = {name: each for name, each in rules.accounts.items() if each.unit == MONEY}
    if account is not None and account not in accounts:
        raise refusal(
            f"{rules.id} has no account {quoted(account)}", "--account", suggest(account, accounts)
        )
    wanted = [
        each for name, each in accounts.items() if name == account or not (account or each.is_memo)
    ]
    _check_choice(case, wanted, segment)
    basis = Basis(case)
    balances: list[BalanceExplanation] = []
    findings: list[Breach] = []
    failures: list[NotComputed] = []
    late: list[NotComputed] = []
    with localcontext(EXACT):
        for company in case.companies:
            tracer = TracingEvaluator(rules, case.options.as_of)
            walk = Walk(case, company, tracer)
            walk.years = range(walk.years.start, min(walk.years.stop, year + 1))
            holders = {
                holder: None
                for each in wanted
                for holder in case.companies[company].within(each.level)
                if segment in (None, holder.segment)
            }
            walk.groups = [
                book for book in walk.groups if any(book.scope in holder.up for holder in holders)
            ]
            for closed in walk:
                basis.note_year(company, closed.year, closed.cautions)
                if closed.year == year:
                    balances += [
                        explain_balance(tracer, company, closed, each, holder)
                        for each in wanted
                        for holder in holders
                        if (each.name, holder) in closed.balances
                    ]
                    findings += breaches_of(tracer, company, closed)
            basis.note_company(company, tracer)
            gaps = [each for each in walk.gaps()[0] if year in each.years]
            waiting = {book.scope.segment for book in walk.groups if not book.unknown}
            can_wait = balances and case.options.from_year is None
            for gap in gaps:
                (late if can_wait and gap.segment in waiting else failures).append(gap)
    if not balances and not failures:
        spans = year_spans(each for company in case.companies for each in case.years(company))
        hint = f"the run covers {spans}, for the lines that {rules.id} covers"
        raise refusal(f"there is no balance of {year} to explain", "--year", hint)
    return Explanation(
        rules.id, year, balances, findings, failures, late, basis.assumptions(), basis.notices()
    )


def explain_balance(
    tracer: TracingEvaluator, company: str, closed: ClosedYear, account: Account, holder: Scope
) -> BalanceExplanation:
    """Call it while the tracer still holds this year."""
    steps = []
    for decision in closed.decisions:
        if account in (decision.step.account, decision.step.to) and holder in decision.scope.up:
            own = (
                each
                for each in closed.movements
                if each.decision is decision and each.account is account
            )
            steps.append(_step(tracer, decision, holder, sum((each.amount for each in own), NIL)))
    maximum = None
    if account.maximum:
        maximum = replace(tracer.traced[account.maximum, holder], name="maximum", cite=account.cite)
    return BalanceExplanation(
        balance_of(tracer.rules, company, closed, account.name, holder), steps, maximum
    )


def _step(
    tracer: TracingEvaluator, decision: Decision, holder: Scope, amount: Decimal
) -> StepExplanation:
    step, scope = decision.step, decision.scope
    limits = [
        replace(tracer.traced[limit.amount, scope], name=limit.name, cite=limit.cite)
        for limit, _ in decision.limits
    ]
    condition = tracer.traced[step.when, scope] if step.when else None
    part = "" if scope is holder else scope.segment
    return StepExplanation(
        step.name, part, amount, decision.bound, decision.cite, condition, limits
    )


def _check_choice(case: Case, accounts: list[Account], segment: str | None) -> None:
    case.refuse_more_companies_than(MOST_COMPANIES)
    segments = {
        holder.segment: None
        for company in case.companies.values()
        for account in accounts
        for holder in company.within(account.level)
    }
    if segment is not None and segment not in segments:
        hint = suggest(segment, filter(None, segments)) if any(segments) else "leave it out"
        raise refusal(f"there is no account for {quoted(segment)}", "--segment", hint)


def bounds_of(
    evaluator: LedgerEvaluator, test: Test, scope: Scope
) -> tuple[Decimal | None, Decimal | None, Decimal | None]:
    """For a test of balances against an amount: those balances, their least and their most."""
    tree = test.formula.tree
    if not (
        isinstance(tree, Operation) and tree.operator[0] in "<>" and tree.operands[0].unit == MONEY
    ):
        return None, None, None
    left, right = (
        evaluator.rounded(
            evaluator.amount(replace(test.formula, tree=each), scope, evaluator.year), MONEY
        )
        for each in tree.operands
    )
    is_left = any(read.what == "closing" for read in tree.operands[0].reads)
    held, bound = (left, right) if is_left else (right, left)
    return (held, bound, None) if (tree.operator[0] == ">") == is_left else (held, None, bound)
