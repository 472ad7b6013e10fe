"""What stands behind a result's balances. Each part is computed when it is first asked for."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from functools import cached_property
from statistics import stdev

from regengine.formula.context import computes_later
from regengine.formula.numbers import EXACT, NIL
from regengine.formula.units import Level, Value
from regengine.ledger.case import Case
from regengine.ledger.explanation import BalanceExplanation, bounds_of, explain_balance
from regengine.ledger.movements import YearMovement, step_movements
from regengine.ledger.readings import Reading, readings_that_bear
from regengine.ledger.records import Assumption, Balance, NotComputed, Posting
from regengine.ledger.technical_result import technical_results
from regengine.ledger.totals import (
    CompanyYear,
    YearTotal,
    by_company_and_year,
    company_years,
    year_total,
)
from regengine.ledger.trace import TracingEvaluator
from regengine.ledger.walk import Walk

MOST_EXPLAINED = 1_500

BalanceKey = tuple[str, int, str, str]  # company, year, account and segment


@dataclass(frozen=True, slots=True)
class InputRow:
    """One row of the table as it was read: in whole units, and with nothing assumed.

    A row without a line holds the company's own figures. `source` names its file and its row.
    """

    company: str
    line: str
    kind: str
    year: int
    figures: Mapping[str, Value]
    source: str


@dataclass(frozen=True, slots=True)
class LayerYear:
    """What became, in one year, of the amount that was added in `added_in`.

    `posted` is by step. `added_in` is None for a part whose age the books do not show.
    """

    balance: Balance
    added_in: int | None
    opening: Decimal
    posted: Mapping[str, Decimal]
    closing: Decimal


@computes_later
class Workings:
    """The rule set, the inputs and the layers behind some balances and their journal."""

    def __init__(self, case: Case, balances: Sequence[Balance], journal: Sequence[Posting]) -> None:
        self._case = case
        self.rules = case.rules  # with the settings and assumptions applied
        self.as_of = case.options.as_of
        self.companies = list(case.companies)
        self.balances = balances
        self.journal = journal

    @cached_property
    def inputs(self) -> list[InputRow]:
        """The rows of the table, by company and line."""
        rows = []
        for name in self.companies:
            company = self._case.experience.companies[name]
            for line, year, cells in company.rows():
                kind = company.lines[line].kind if line else ""
                figures = {column: cell.value for column, cell in cells.items()}
                places = [cell.place for cell in cells.values()]
                source = f"{places[0].source}, row {places[0].row}" if places else ""
                rows.append(InputRow(name, line, kind, year, figures, source))
        return rows

    @cached_property
    def layers(self) -> list[LayerYear]:
        """The layers of each balance of a layered account, the oldest first."""
        postings = defaultdict(list)
        for each in self.journal:
            postings[each.company, each.year, each.account, each.segment].append(each)
        layers = []
        with localcontext(EXACT):
            for balance in self.balances:
                key = (balance.company, balance.year, balance.account, balance.segment)
                layers += _layers_of(balance, postings[key])
        return layers


def _layers_of(balance: Balance, postings: list[Posting]) -> list[LayerYear]:
    posted: dict[int, dict[str, Decimal]] = {added_in: {} for added_in in balance.layers}
    for posting in postings:
        for added_in, amount in posting.layers.items():
            by_step = posted.setdefault(added_in, {})
            by_step[posting.step] = by_step.get(posting.step, NIL) + amount
    layers = []
    for added_in, by_step in sorted(posted.items()):
        closing = balance.layers.get(added_in, NIL.quantize(balance.closing))
        opening = closing - sum(by_step.values(), NIL)
        layers.append(LayerYear(balance, added_in or None, opening, by_step, closing))
    return layers


@computes_later
class RunWorkings(Workings):
    """The workings of a run, with its totals by year and the explanation of its balances.

    With `show_from`, they leave out the earlier years, as the balances and the journal do.
    """

    def __init__(
        self,
        case: Case,
        balances: Sequence[Balance],
        journal: Sequence[Posting],
        gaps: Sequence[NotComputed],
        show_from: int | None = None,
        assumptions: Sequence[Assumption] = (),
    ) -> None:
        super().__init__(case, balances, journal)
        self._gaps = gaps
        self._assumptions = assumptions
        self.show_from = show_from

    def _is_shown(self, year: int) -> bool:
        return self.show_from is None or year >= self.show_from

    @cached_property
    def totals(self) -> Mapping[tuple[str, int], YearTotal]:
        """The sums of the balances, by company and year."""
        grouped = by_company_and_year(self.balances)
        return {key: year_total(balances) for key, balances in grouped.items()}

    @cached_property
    def years(self) -> Mapping[str, list[CompanyYear]]:
        """Each company's reserve beside its premium and result, from its first balance on."""
        results = technical_results(self._case)
        years: dict[str, list[CompanyYear]] = {}
        first_years: dict[str, int] = {}
        for balance in self.balances:
            first_years.setdefault(balance.company, balance.year)
        for each in company_years(self.rules.id, self._case, self.balances, self._gaps, results):
            if not self._is_shown(each.year):
                continue
            has_begun = each.reserve is not None and each.year >= first_years.get(each.company, 0)
            if has_begun or each.company in years:
                years.setdefault(each.company, []).append(each)
        return years

    @cached_property
    def readings(self) -> Sequence[Reading]:
        """The readings that bear on the result. Each other value of a switch takes another run."""
        return readings_that_bear(
            self._case, self._assumptions, lambda balance: self._is_shown(balance.year)
        )

    def movement(self, company: str) -> YearMovement | None:
        """Returns the last year of a company's whole reserve by step, or None if it has none."""
        years = [year for name, year in self.totals if name == company]
        if not years:
            return None
        year = max(years)
        postings = []
        for each in self.journal:
            is_of_year = each.company == company and each.year == year
            if is_of_year and self.rules.accounts[each.account].counts_in_total:
                postings.append((each.step, each.amount))
        order = [step.name for step in self.rules.steps]
        postings.sort(key=lambda posting: order.index(posting[0]))
        total = self.totals[company, year]
        whole = next(each for each in self.years[company] if each.year == year)
        steps = step_movements(total.opening, postings)
        return YearMovement(
            year, total.opening, steps, total.closing, whole.maximum, whole.is_complete
        )

    def deviations(self, company: str) -> tuple[Decimal, Decimal] | None:
        """Returns the result's standard deviation before and after transfers, as shares of premium.

        It is None with fewer than three years, or if a year lacks its result.
        """
        before, after = [], []
        for year in self.years[company]:
            share_before = year.share_of_premium(year.result_before)
            share_after = year.share_of_premium(year.result_after)
            if share_before is None or share_after is None:
                return None
            before.append(share_before)
            after.append(share_after)
        return (stdev(before), stdev(after)) if len(before) > 2 else None

    @cached_property
    def minimums(self) -> Mapping[tuple[str, int], Decimal]:
        """The least that a requirement demands of the whole reserve, by company and year."""
        requirements = [
            test for test in self.rules.requirements if test.formula.tree.level == Level.COMPANY
        ]
        if not requirements or self.rules.grouping_level != Level.COMPANY:
            return {}
        minimums = {}
        with localcontext(EXACT):
            for company, scope in self._case.companies.items():
                walk = Walk(self._case, company)
                for closed in walk:
                    for test in requirements:
                        _, least, _ = bounds_of(walk.evaluator, test, scope)
                        if least is not None and self._is_shown(closed.year):
                            minimums[company, closed.year] = least
        return minimums

    @cached_property
    def explanations(self) -> Mapping[BalanceKey, BalanceExplanation]:
        """The steps behind each balance. No further company is begun after MOST_EXPLAINED."""
        explanations: dict[BalanceKey, BalanceExplanation] = {}
        with localcontext(EXACT):
            for company in self.companies:
                if len(explanations) >= MOST_EXPLAINED:
                    break
                tracer = TracingEvaluator(self.rules, self.as_of)
                for closed in Walk(self._case, company, tracer):
                    if not self._is_shown(closed.year):
                        continue
                    for name, holder in closed.balances:
                        account = self.rules.accounts[name]
                        if not account.is_memo:
                            explanations[company, closed.year, name, holder.segment] = (
                                explain_balance(tracer, company, closed, account, holder)
                            )
        return explanations
