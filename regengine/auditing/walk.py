"""Walks one book's years, and turns each verdict into records."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal

from regengine.auditing.book import BookAudit, Verdict
from regengine.auditing.lawful import Outcome, electing
from regengine.auditing.results import Finding
from regengine.auditing.wording import calculation_of, diagnosis
from regengine.auditing.workings import Checked, NearestYears
from regengine.formula.numbers import NIL
from regengine.formula.units import MONEY
from regengine.ledger.balances import CarriedBalance, Key, State
from regengine.ledger.basis import Basis
from regengine.ledger.case import Case
from regengine.ledger.evaluator import NotComputableError
from regengine.ledger.explanation import BalanceExplanation, bounds_of, explain_balance
from regengine.ledger.postings import balances_of, postings_of
from regengine.ledger.records import NotComputed
from regengine.ledger.trace import TracingEvaluator, worked_out
from regengine.ledger.walk import detail_of
from regengine.ledger.year import close_year, failed_tests
from regengine.words import listed

Books = dict[int, dict[Key, CarriedBalance]]  # one company's balances, by year

MOST_EXPLAINED = 1_500  # lawful balances; every finding is explained


@dataclass(slots=True)
class Tally:
    """What an audit has found so far."""

    case: Case
    tolerance: Decimal
    findings: list[Finding] = field(default_factory=list)
    checked: list[Checked] = field(default_factory=list)
    not_checked: list[NotComputed] = field(default_factory=list)
    late: list[NotComputed] = field(default_factory=list)
    nearest: NearestYears = field(default_factory=NearestYears)
    assumed: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    openings: set[int] = field(default_factory=set)
    basis: Basis = field(init=False)

    def __post_init__(self) -> None:
        self.basis = Basis(self.case)

    def is_asked(self, year: int) -> bool:
        return (self.case.options.from_year or 0) <= year <= (self.case.options.to_year or 9999)

    def not_allowed(self, company: str, year: int, key: Key, amount: Decimal, why: str) -> None:
        rules = self.case.rules
        cites = [
            each.cite
            for each in (*rules.classes.values(), rules.outside, rules.main_account)
            if each and each.cite
        ]
        message, zero = (
            f"{rules.id} allows no reserve {why}".rstrip("?") + ("?" if why.endswith("?") else "."),
            rules.rounding.apply(NIL),
        )
        cite = (
            listed(dict.fromkeys(cites), 1)
            if len(set(cites)) == 1
            else next(reversed(cites), rules.title)
        )
        self.findings.append(
            Finding(
                company,
                year,
                *key,
                rules.rounding.apply(amount),
                zero,
                zero,
                cite,
                "not_allowed",
                message,
                "",
            )
        )


class BookWalk:
    """Turns one book's verdicts into records."""

    def __init__(self, tally: Tally, company: str, book: BookAudit, booked: Books) -> None:
        self.tally, self.company, self.book, self.booked = tally, company, book, booked
        self.rules, self.tolerance = tally.case.rules, tally.tolerance
        self.evaluator = book.variants[0]
        self.gaps: dict[
            tuple[str, bool], tuple[list[int], str]
        ] = {}  # by reason, and whether it only waits
        self.tracers = {each: TracingEvaluator(each.rules, each.as_of) for each in book.variants}
        self.last_gaps: dict[Key, Decimal] = {}

    def walk(self, years: range) -> None:
        clean: State | None = None
        is_clean_started = False
        for year in years:
            held = self.booked.get(year, {})
            self._outside_their_years(year, held)
            holds = any(
                each.balance and self.rules.accounts[key[0]].unit == MONEY
                for candidate in self.book.candidate_states
                for key, each in candidate.items()
            )
            if not (self.book.scope.is_active(year, self.evaluator.as_of or year) or holds):
                continue
            opening = (
                self.book.openings(self.book.candidate_states[0])[0]
                if self.book.candidate_states
                else None
            )
            verdict = self._verdict(year, held)
            if not self.tally.is_asked(year):
                continue
            if verdict and not is_clean_started:
                clean, is_clean_started = opening, True
            if clean is not None:
                before, clean = clean, None
                with suppress(NotComputableError):
                    clean = close_year(self.evaluator, self.book.scope, year, before).state()
            if verdict:
                self._record(year, held, verdict, clean)
        for (reason, only_waits), (gap_years, detail) in self.gaps.items():
            is_late = (
                only_waits and self.book.has_started and self.tally.case.options.from_year is None
            )
            record = NotComputed(
                self.company, self.book.scope.segment, tuple(gap_years), reason, detail
            )
            (self.tally.late if is_late else self.tally.not_checked).append(record)

    def _gap(self, year: int, reason: str, detail: str, only_waits: bool = False) -> None:
        if self.tally.is_asked(year):
            self.gaps.setdefault((reason, only_waits), ([], detail))[0].append(year)

    def _outside_their_years(self, year: int, held: State) -> None:
        law_year = self.evaluator.as_of or year
        for account in self.rules.accounts.values():
            for holder in self.book.scope.within(account.level):
                key = (account.name, holder.segment)
                if (
                    key in held
                    and abs(held[key].balance) > self.tolerance
                    and not holder.is_active(year, law_year)
                ):
                    if law_year >= (holder.covered_from or 0):
                        self._gap(
                            year,
                            "a balance is booked in a year for which the table has no row",
                            holder.segment,
                        )
                    elif self.tally.is_asked(year):
                        self.tally.not_allowed(
                            self.company,
                            year,
                            key,
                            held[key].balance,
                            f"for {holder.segment} before {holder.covered_from}",
                        )

    def _verdict(self, year: int, held: State) -> Verdict | None:
        try:
            if not self.book.candidate_states:
                raise NotComputableError(
                    "the opening balance is not known, since the year before has no booked row",
                    self.book.scope,
                    year,
                )
            return self.book.check(year, {key: each.balance for key, each in held.items()})
        except NotComputableError as error:
            only_waits = error.lacks_history and not self.book.has_started and not held
            self._gap(year, error.reason, detail_of(error, self.book.scope), only_waits)
            if held:
                self.book.open_from(year, held)
            elif not only_waits:
                self.book.candidate_states = []
            self.last_gaps = {}
            return None

    def _record(self, year: int, held: State, verdict: Verdict, clean: State | None) -> None:
        tally, best, rounded = self.tally, verdict.nearest, self.rules.rounding.apply
        tally.basis.note_year(self.company, year, best.closed.cautions)
        tally.nearest.balances += balances_of(self.rules, self.company, best.closed)
        tally.nearest.journal += postings_of(self.company, best.closed)
        explained = (
            self._explained(best)
            if verdict.violations or len(tally.checked) < MOST_EXPLAINED
            else {}
        )
        tally.nearest.explained |= {
            (self.company, year, *key): each for key, each in explained.items()
        }
        gaps = {}
        for key in verdict.lowest:
            booked = held[key].balance if key in held else None
            lowest, highest = rounded(verdict.lowest[key]), rounded(verdict.highest[key])
            of_run = rounded(clean[key].balance) if clean and key in clean else None
            drift = None if of_run is None else (booked or NIL) - of_run
            opening = rounded(best.opening.get(key, CarriedBalance()).balance)
            where = (self.company, year, *key)
            tally.checked.append(
                Checked(
                    *where,
                    opening,
                    booked,
                    lowest,
                    highest,
                    key not in verdict.violations,
                    of_run,
                    drift,
                )
            )
            if key in verdict.violations:
                gaps[key] = (booked or NIL) - best.closing[key].balance
                kind, message = self._fault(booked, lowest, highest, sorted(verdict.choices[key]))
                hint, cite = diagnosis(explained[key], gaps[key], self.tolerance)
                if key in self.last_gaps and abs(gaps[key] + self.last_gaps[key]) <= self.tolerance:
                    hint = f"It reverses the gap of {year - 1}."
                message = f"{message} {hint}".strip() if booked is not None else message
                tally.findings.append(
                    Finding(
                        *where,
                        booked,
                        lowest,
                        highest,
                        cite or self.rules.title,
                        kind,
                        message,
                        calculation_of(explained[key]),
                    )
                )
        self.last_gaps = gaps
        self._requirements(year, held, best)

    def _fault(
        self, booked: Decimal | None, lowest: Decimal, highest: Decimal, choices: list[Decimal]
    ) -> tuple[str, str]:
        if booked is None and not lowest:
            return (
                "not_booked",
                (
                    "A reserve was held a year ago, but the books have no row. If it was released,"
                    " book 0."
                ),
            )
        if booked is None:
            return (
                "not_booked",
                (
                    f"A reserve of {'at least ' * (lowest < highest)}{lowest:,f} is required, but"
                    " the books have no row."
                ),
            )
        if booked > highest:
            return (
                ("too_high", f"It is {booked - highest:,f} too high.")
                if highest
                else ("not_allowed", "No reserve is allowed in this year.")
            )
        if booked < lowest:
            return "too_low", f"It is {lowest - booked:,f} too low."
        return (
            "not_a_lawful_choice",
            f"The law allows {' or '.join(f'{each:,f}' for each in choices)}, and nothing between.",
        )

    def _explained(self, best: Outcome) -> dict[Key, BalanceExplanation]:
        tracer = self.tracers[best.evaluator]
        closed = close_year(
            tracer, self.book.scope, best.closed.year, best.opening, electing(best.elections)
        )
        accounts = tracer.rules.accounts
        return {
            (name, holder.segment): explain_balance(
                tracer, self.company, closed, accounts[name], holder
            )
            for name, holder in closed.balances
            if not accounts[name].is_memo
        }

    def _requirements(self, year: int, held: State, best: Outcome) -> None:
        """They are tested on the booked balances, and not on the lawful ones."""
        if not self.rules.requirements:
            return
        evaluator = best.evaluator
        closed = close_year(
            evaluator, self.book.scope, year, best.opening, electing(best.elections)
        )
        for (name, holder), running in closed.balances.items():
            if not self.rules.accounts[name].is_memo:
                running.balance = held.get((name, holder.segment), CarriedBalance()).balance
        evaluator.accounts_moved()
        try:
            broken = [
                (test, scope, bounds_of(evaluator, test, scope))
                for test, scope in failed_tests(evaluator, self.rules.requirements, self.book.scope)
            ]
        except NotComputableError as error:
            self._gap(year, error.reason, detail_of(error, self.book.scope))
            return
        for test, scope, (booked, lowest, highest) in broken:
            bound = highest if lowest is None else lowest
            if booked is None or bound is None or abs(booked - bound) > self.tolerance:
                account = next(
                    (
                        read.name
                        for read in sorted(test.formula.tree.reads)
                        if read.what == "closing"
                    ),
                    self.rules.main_account.name,
                )
                if highest is None and self.rules.accounts[account].maximum_is_shared:
                    highest = next(
                        most for (name, _), most in closed.maximums.items() if name == account
                    )
                message, worked = (
                    test.otherwise or "A requirement is not met.",
                    f"{test.formula} is {worked_out(evaluator, test.formula, scope)}",
                )
                self.tally.findings.append(
                    Finding(
                        self.company,
                        year,
                        account,
                        scope.segment,
                        booked,
                        lowest,
                        highest,
                        test.cite,
                        "requirement",
                        message,
                        worked,
                    )
                )
