"""Audits one group of accounts year by year, and turns each judgement into records."""

from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial

from regengine.auditing.requirements import requirement_findings
from regengine.auditing.results import Finding
from regengine.auditing.stretch import Stretch
from regengine.auditing.tally import Tally
from regengine.auditing.wording import calculation_of, diagnose, fault_of, fault_of_detail
from regengine.auditing.workings import Checked, Explanations
from regengine.formula.numbers import NIL
from regengine.ledger.balances import CarriedBalance, Key, State
from regengine.ledger.books import Books
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.explanation import BalanceExplanation, explain_balance
from regengine.ledger.inference.accounts import GroupAccounts
from regengine.ledger.inference.elections import Elections, Outcome, close_with_elections
from regengine.ledger.inference.judgement import Judgement, WrongDetail
from regengine.ledger.inference.opening import PossibleOpening
from regengine.ledger.inference.trial import BookedYear
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.postings import balances_of, postings_of
from regengine.ledger.records import NotComputed
from regengine.ledger.trace import TracingEvaluator
from regengine.ledger.walk import detail_of
from regengine.ledger.workings import MOST_EXPLAINED
from regengine.ledger.year import close_year


@dataclass(slots=True)
class _UncheckedYears:
    """The years that could not be checked for one reason, as the first of them tells it."""

    reason: str
    detail: str
    years: list[int] = field(default_factory=list)


class GroupWalk:
    """Walks the years of one group of accounts, and notes in the tally what it finds.

    Beside the books it keeps a clean run: the balances that the law gives from the audit's opening,
    whatever was booked since. That shows how far an old error still carries.
    """

    def __init__(
        self,
        tally: Tally,
        company: str,
        accounts: GroupAccounts,
        evaluators: list[LedgerEvaluator],
        books: Books,
    ) -> None:
        self._tally = tally
        self._company = company
        self._accounts = accounts
        self._books = books
        self._group = accounts.scope
        self._rules = tally.case.rules
        self._tolerance = tally.tolerance
        self._evaluators = evaluators
        self._evaluator = evaluators[0]
        self._tracers = {each: TracingEvaluator(each.rules, each.as_of) for each in evaluators}
        # None while the opening is not known.
        self._stretch: Stretch | None = Stretch(tally, company, accounts, evaluators)
        self._has_started = False
        self._clean_state: State | None = None
        self._clean_run_has_started = False
        # By reason, and by whether the group was only waiting for enough history.
        self._unchecked: dict[tuple[str, bool], _UncheckedYears] = {}
        self._last_years_gaps: dict[Key, Decimal] = {}

    def walk(self, years: range) -> None:
        """Audits these years in order. Call it once."""
        self._open(years)
        for year in years:
            booked = self._books.get(year) or BookedYear(year, {}, {})
            self._note_balances_out_of_time(year, booked.balances)
            if self._is_due(year):
                self._audit_year(booked)
        self._open_from(None)
        self._report_unchecked_years()

    def _open(self, years: range) -> None:
        """Opens from the year before the first. Without any row for it, the accounts are empty."""
        year, tally = years.start - 1, self._tally
        if any((self._company, key) in tally.empty_openings for key in self._accounts.reserves):
            self._open_from(None)
        elif year in self._books:
            self._open_from(self._books[year])
        elif self._stretch and years and tally.is_audited(years.start):
            empty = PossibleOpening(self._accounts, self._evaluators, year, {}, self._tolerance)
            self._stretch.note_doubts(empty)

    def _is_due(self, year: int) -> bool:
        """Returns whether the group is in business under the law, or may still hold money."""
        if self._group.is_due(year, self._evaluator.as_of or year):
            return True
        if self._stretch is None:
            return False
        for possibility in self._stretch.history.possibilities:
            for (account, _), balance in possibility.balances.items():
                if balance and not self._rules.accounts[account].is_memo:
                    return True
        return False

    def _open_from(self, booked: BookedYear | None) -> None:
        """Ends the present stretch of years. The next opens from these balances, if any."""
        if self._stretch:
            self._stretch.end()
        self._stretch = None
        if booked:
            self._stretch = Stretch(
                self._tally, self._company, self._accounts, self._evaluators, booked
            )
            self._has_started = self._stretch.history.has_started

    def _audit_year(self, booked: BookedYear) -> None:
        year = booked.year
        opening = None
        if self._stretch and not self._clean_run_has_started:
            opening = self._stretch.likeliest_state(year - 1)
        judgement = self._judgement(booked)
        if not self._tally.is_audited(year):
            return
        if judgement and not self._clean_run_has_started:
            self._clean_state = opening
            self._clean_run_has_started = True
        self._advance_clean_run(year)
        if judgement:
            self._record(year, booked.balances, judgement)
            self._test_requirements(year, booked.balances, judgement.nearest)

    def _advance_clean_run(self, year: int) -> None:
        if self._clean_state is None:
            return
        try:
            closed = close_year(self._evaluator, self._group, year, self._clean_state)
        except NotComputableError:
            self._clean_state = None
        else:
            self._clean_state = closed.state()

    def _note_balances_out_of_time(self, year: int, booked: State) -> None:
        """Notes balances of a line or class that has no row, or that the law does not yet cover."""
        if not self._tally.is_audited(year):
            return
        law_year = self._evaluator.as_of or year
        for account in self._rules.accounts.values():
            for holder in self._group.within(account.level):
                key = (account.name, holder.segment)
                if key not in booked or abs(booked[key].balance) <= self._tolerance:
                    continue
                if holder.covered_from and law_year < holder.covered_from:
                    message = (
                        f"{self._rules.id} allows no reserve for {holder.segment}"
                        f" before {holder.covered_from}."
                    )
                    balance = booked[key].balance
                    self._tally.note_not_allowed(self._company, year, key, balance, message)
                elif not holder.holds(account, year):
                    message = f"{self._rules.id} allows no reserve for {holder.segment}"
                    if holder.split_off_in:
                        message += f" before it is split off in {holder.split_off_in}"
                    balance = booked[key].balance
                    self._tally.note_not_allowed(self._company, year, key, balance, f"{message}.")
                elif not holder.is_active(year, law_year):
                    reason = "a balance is booked in a year for which the table has no row"
                    error = NotComputableError(reason, holder, year)
                    self._note_unchecked(year, error, detail=holder.segment)

    def _judgement(self, booked: BookedYear) -> Judgement | None:
        """Returns the judgement on a year, or None after noting why there is none."""
        if self._stretch is None:
            reason = "the opening balance is not known, since the books do not give it"
            self._pass_over(booked, NotComputableError(reason, self._group, booked.year))
            return None
        try:
            judgement = self._stretch.follow(booked)
        except NotComputableError as error:
            self._pass_over(booked, error)
            return None
        self._has_started = True
        return judgement

    def _pass_over(self, booked: BookedYear, error: NotComputableError) -> None:
        """Notes a year as not checked. The next one opens from whatever was booked in it."""
        is_empty = self._stretch is not None and self._stretch.is_empty()
        is_waiting = error.lacks_history and is_empty and not booked.balances
        self._note_unchecked(booked.year, error, is_waiting)
        if booked.balances:
            self._open_from(booked)
        elif not is_waiting:
            self._open_from(None)
        self._last_years_gaps = {}

    def _note_unchecked(
        self, year: int, error: NotComputableError, is_waiting: bool = False, detail: str = ""
    ) -> None:
        if self._tally.is_audited(year):
            new = _UncheckedYears(error.reason_with_count, detail or detail_of(error, self._group))
            self._unchecked.setdefault((error.reason, is_waiting), new).years.append(year)

    def _report_unchecked_years(self) -> None:
        may_start_late = self._tally.case.options.from_year is None
        for (_, was_waiting), unchecked in self._unchecked.items():
            record = NotComputed(
                company=self._company,
                segment=self._group.segment,
                years=tuple(unchecked.years),
                reason=unchecked.reason,
                detail=unchecked.detail,
            )
            if was_waiting and self._has_started and may_start_late:
                self._tally.late_starts.append(record)
            else:
                self._tally.not_checked.append(record)

    def _record(self, year: int, booked: State, judgement: Judgement) -> None:
        tally = self._tally
        nearest = judgement.nearest
        tally.basis.note_year(self._company, year, nearest.closed.cautions)
        tally.nearest.balances += balances_of(self._rules, self._company, nearest.closed)
        tally.nearest.journal += postings_of(self._company, nearest.closed)
        tracer = self._tracers[nearest.evaluator]
        explain = partial(self._explanations, tracer, year, nearest.opening, nearest.elections)
        if judgement.violations or judgement.wrong_details or len(tally.checked) < MOST_EXPLAINED:
            tally.nearest.explainers.append(explain)
        explanations = explain() if judgement.violations else {}
        tally.findings += [self._detail_finding(year, each) for each in judgement.wrong_details]
        gaps = {}
        for key in judgement.lowest:
            checked = self._checked_balance(year, key, booked, judgement)
            tally.checked.append(checked)
            if not checked.is_lawful:
                gaps[key] = (checked.booked or NIL) - nearest.closing[key].balance
                explanation = explanations[self._company, year, *key]
                finding = self._finding(checked, gaps[key], judgement.choices[key], explanation)
                tally.findings.append(finding)
        self._last_years_gaps = gaps

    def _explanations(
        self, tracer: TracingEvaluator, year: int, opening: State, elections: Elections
    ) -> Explanations:
        """Closes a lawful year again with a trace, and explains each of its reserves."""
        closed = close_with_elections(tracer, self._group, year, opening, elections)
        explanations = {}
        for name, holder in closed.balances:
            account = tracer.rules.accounts[name]
            if not account.is_memo:
                explanation = explain_balance(tracer, self._company, closed, account, holder)
                explanations[self._company, year, name, holder.segment] = explanation
        return explanations

    def _detail_finding(self, year: int, detail: WrongDetail) -> Finding:
        account, segment = detail.key
        kind, message = fault_of_detail(detail)
        return Finding(
            company=self._company,
            year=year,
            account=account,
            segment=segment,
            booked=detail.booked,
            lowest=detail.lowest,
            highest=detail.highest,
            cite=self._rules.accounts[account].cite or self._rules.title,
            kind=kind,
            message=message,
            calculation="",
        )

    def _checked_balance(self, year: int, key: Key, booked: State, judgement: Judgement) -> Checked:
        rounded = self._rules.rounding.apply
        account, segment = key
        booked_balance = booked[key].balance if key in booked else None
        clean = drift = None
        if self._clean_state and key in self._clean_state:
            clean = rounded(self._clean_state[key].balance)
            drift = (booked_balance or NIL) - clean
        return Checked(
            company=self._company,
            year=year,
            account=account,
            segment=segment,
            opening=rounded(judgement.nearest.opening.get(key, CarriedBalance()).balance),
            booked=booked_balance,
            lowest=rounded(judgement.lowest[key]),
            highest=rounded(judgement.highest[key]),
            is_lawful=key not in judgement.violations,
            clean=clean,
            drift=drift,
        )

    def _finding(
        self,
        checked: Checked,
        gap: Decimal,
        choices: frozenset[Decimal],
        explanation: BalanceExplanation,
    ) -> Finding:
        kind, message = fault_of(checked, choices)
        cause, cite = diagnose(explanation, gap, self._tolerance)
        last_gap = self._last_years_gaps.get((checked.account, checked.segment))
        if last_gap is not None and abs(gap + last_gap) <= self._tolerance:
            cause = f"It reverses the gap of {checked.year - 1}."
        if cause and checked.booked is not None:
            message = f"{message} {cause}"
        return Finding(
            company=checked.company,
            year=checked.year,
            account=checked.account,
            segment=checked.segment,
            booked=checked.booked,
            lowest=checked.lowest,
            highest=checked.highest,
            cite=cite or self._rules.title,
            kind=kind,
            message=message,
            calculation=calculation_of(explanation),
        )

    def _test_requirements(self, year: int, booked: State, nearest: Outcome) -> None:
        try:
            self._tally.findings += requirement_findings(
                self._company, self._group, nearest, booked, self._tolerance
            )
        except NotComputableError as error:
            self._note_unchecked(year, error)
