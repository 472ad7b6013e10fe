"""One unbroken stretch of audited years, and what it demands of its opening."""

from regengine.auditing.conditions import condition_of, unreachable_condition
from regengine.auditing.tally import Tally
from regengine.ledger.balances import State
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.inference.accounts import GroupAccounts
from regengine.ledger.inference.demands import Demand, LayerDemand
from regengine.ledger.inference.history import BookedHistory
from regengine.ledger.inference.judgement import Judgement
from regengine.ledger.inference.opening import PossibleOpening
from regengine.ledger.inference.trial import BookedYear
from regengine.ledger.opening_doubts import unreachable_notice


class Stretch:
    """Follows a group's books from booked balances, or from empty accounts, until it is ended."""

    def __init__(
        self,
        tally: Tally,
        company: str,
        accounts: GroupAccounts,
        evaluators: list[LedgerEvaluator],
        booked: BookedYear | None = None,
    ) -> None:
        self._tally = tally
        self._company = company
        self._accounts = accounts
        opening = None
        if booked:
            opening = PossibleOpening(
                accounts, evaluators, booked.year, booked.balances, tally.tolerance
            )
        self.history = BookedHistory(accounts, evaluators, tally.tolerance, opening)
        self._is_audited = False
        self._demands: list[Demand] = []
        self._first_years: dict[tuple[object, ...], int] = {}

    def is_empty(self) -> bool:
        """Returns whether no reserve can be held, so that the accounts may wait for history."""
        possibilities, reserves = self.history.possibilities, self._accounts.reserves
        return not any(each.balances.get(key) for each in possibilities for key in reserves)

    def likeliest_state(self, year: int) -> State:
        """Returns the likeliest state in which the last year, which is `year`, has ended."""
        opening = self.history.opening
        if opening and opening.year == year:
            return opening.likeliest()
        return self.history.possibilities[0].youngest()

    def follow(self, booked: BookedYear) -> Judgement:
        """Judges the next year. Raises NotComputableError if a figure is lacking."""
        history, is_audited = self.history, self._tally.is_audited(booked.year)
        if is_audited and not self._is_audited and history.opening:
            # Years before the first audited one are taken as true, and so demand nothing.
            history.take_as_opening(booked.year - 1)
        judgement = history.follow(booked)
        if is_audited:
            if not self._is_audited:
                self._note_opening(booked.year - 1)
            self._is_audited = True
            self._demands = history.demands()
            for demand in self._demands:
                self._first_years.setdefault(_subject(demand), booked.year)
        return judgement

    def end(self) -> None:
        """Notes in the tally the conditions of the stretch, and what it had to assume."""
        rules, opening_year = self._accounts.rules, self.history.opening_year
        for demand in self._demands:
            year = self._first_years[_subject(demand)]
            condition = condition_of(demand, rules, self._company, opening_year, year)
            self._tally.conditions.append(condition)
        if self._is_audited and self.history.had_unknown_additions:
            self._assume("error")
        if self._is_audited and self.history.had_missing_row:
            self._assume("row")

    def _note_opening(self, year: int) -> None:
        opening = self.history.opening
        if opening is None:
            return
        if opening.lacks_detail:
            self._assume("hidden")
        if opening.year == year:
            self.note_doubts(opening)

    def note_doubts(self, opening: PossibleOpening) -> None:
        """Notes in the tally where an opening does not follow from the table's earlier years."""
        tally, rules = self._tally, self._accounts.rules
        if not opening.earlier.years and any(opening.possibilities[0].balances.values()):
            self._assume("untested")
        for fault in opening.unreachable:
            tally.notices.append(unreachable_notice(fault, rules, self._company, tally.source))
            tally.conditions.append(unreachable_condition(fault, self._company))
        for key in opening.left_out:
            tally.without_opening.append(" ".join(filter(None, [self._company, *key])))

    def _assume(self, topic: str) -> None:
        name = f"{self._company} {self._accounts.scope.segment}".strip() or "the company"
        names = self._tally.assumed.setdefault(topic, [])
        if name not in names[-1:]:
            names.append(name)


def _subject(demand: Demand) -> tuple[object, ...]:
    """What a demand is about, whatever its amounts have become."""
    return (demand.key, demand.last_year if isinstance(demand, LayerDemand) else None)
