"""The balances that an audit tested, and what a report shows of them."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal, localcontext
from functools import cached_property

from regengine.formula.context import computes_later
from regengine.formula.numbers import EXACT, NIL
from regengine.ledger.case import Case
from regengine.ledger.explanation import BalanceExplanation
from regengine.ledger.records import Balance, Posting
from regengine.ledger.technical_result import technical_results
from regengine.ledger.totals import by_company_and_year, total_maximum
from regengine.ledger.workings import BalanceKey, Workings

Explanations = Mapping[BalanceKey, BalanceExplanation]


@dataclass(frozen=True, slots=True)
class Checked:
    """One balance that was tested.

    `clean` is that of a run from the audit's opening, and `drift` the books' lead on it.
    """

    company: str
    year: int
    account: str
    segment: str
    opening: Decimal
    booked: Decimal | None
    lowest: Decimal
    highest: Decimal
    is_lawful: bool
    clean: Decimal | None
    drift: Decimal | None


@dataclass(slots=True)
class NearestYears:
    """For each checked balance, the lawful year that comes nearest to the books."""

    balances: list[Balance] = field(default_factory=list)
    journal: list[Posting] = field(default_factory=list)
    # Tracing a year is slow, so each is a function that does it when it is wanted.
    explainers: list[Callable[[], Explanations]] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class BookedYear:
    """One company's booked reserve in one year, against the totals of its limits."""

    year: int
    booked: Decimal
    lowest: Decimal
    highest: Decimal
    maximum: Decimal | None
    result_before: Decimal | None
    result_after: Decimal | None


@computes_later
class AuditWorkings(Workings):
    """Its balances and its journal are those of the lawful years that come nearest to the books."""

    def __init__(
        self, case: Case, nearest: NearestYears, checked: Sequence[Checked], tolerance: Decimal
    ) -> None:
        super().__init__(case, nearest.balances, nearest.journal)
        self._explainers = nearest.explainers
        self._checked = checked
        self._tolerance = tolerance

    @cached_property
    def explanations(self) -> Explanations:
        """The steps behind every balance with a finding, and behind the first lawful ones."""
        explanations: dict[BalanceKey, BalanceExplanation] = {}
        with localcontext(EXACT):
            for explain in self._explainers:
                explanations |= explain()
        return explanations

    @cached_property
    def drifts(self) -> list[Checked]:
        """Each account's last checked year, if it is off a clean run. The largest comes first."""
        last = {(each.company, each.account, each.segment): each for each in self._checked}
        drifted = [each for each in last.values() if abs(each.drift or NIL) > self._tolerance]
        return sorted(drifted, key=lambda each: -abs(each.drift or NIL))

    @cached_property
    def years(self) -> Mapping[str, list[BookedYear]]:
        """The checked years of each company."""
        results = technical_results(self._case)
        lawful = by_company_and_year(self.balances)
        checked: dict[tuple[str, int], list[Checked]] = defaultdict(list)
        for each in self._checked:
            if not self.rules.accounts[each.account].part_of:
                checked[each.company, each.year].append(each)
        years = defaultdict(list)
        with localcontext(EXACT):
            for (company, year), rows in checked.items():
                booked = sum((row.booked or NIL for row in rows), NIL)
                before = after = None
                if (company, year) in results:
                    before = results[company, year].result
                    after = before - booked + sum((row.opening for row in rows), NIL)
                lowest = sum((row.lowest for row in rows), NIL)
                highest = sum((row.highest for row in rows), NIL)
                maximum = total_maximum(self.rules, lawful[company, year])
                years[company].append(
                    BookedYear(year, booked, lowest, highest, maximum, before, after)
                )
        return dict(years)
