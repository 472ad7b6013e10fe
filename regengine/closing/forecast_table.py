"""The table with one more year, whose claims can be set again and again."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from regengine.closing.forecast_results import LineForecast
from regengine.data.experience import Cell, Line
from regengine.errors import InputError
from regengine.formula.numbers import NIL
from regengine.formula.units import MONEY, Level
from regengine.ledger.case import Case, case_of
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.state import Position
from regengine.ledger.technical_result import (
    TechnicalResults,
    technical_results,
    without_a_reserve,
)
from regengine.simulation.carried_columns import carried_on
from regengine.simulation.supplied_columns import NOWHERE, kept_differences, put_in

_Figures = dict[str, dict[str, Decimal]]  # by company, and then by line


class NextYearTable:
    """A case that goes on into `year`. `set_loss_ratios` changes that year's rows in place.

    `positions` holds the companies to forecast, each at the end of the year before.
    """

    def __init__(
        self, history: Case, positions: Mapping[str, Position], year: int, growth: Decimal
    ) -> None:
        self.year = year
        self.positions = positions
        self._growth = growth
        # The result may need columns that the rule set does not read, so it has a case of its own.
        try:
            sources = [history, without_a_reserve(history)]
        except InputError:
            sources = [history]
        self._premiums = self._last_figures(sources, "earned_premium")
        self._claims = self._last_figures(sources, "claims")
        self._going_on = {company: self._lines_going_on(history, company) for company in positions}
        self._cases = [self._extended(source) for source in sources]
        self.case = replace(self._cases[0], opening=history.opening)
        self.differences = kept_differences(self.case, range(year, year + 1), growth)

    def lines_with_premium(self, company: str) -> list[Line]:
        """Returns the lines to which a loss ratio applies."""
        lines = self.case.experience.companies[company].lines
        return [lines[name] for name in self._going_on[company] if self._premiums[company][name]]

    def lines_in_run_off(self, company: str) -> list[str]:
        """Returns the lines that had claims in the last year, but no premium."""
        premiums, claims = self._premiums[company], self._claims[company]
        return [name for name in self._going_on[company] if not premiums[name] and claims.get(name)]

    def last_loss_ratio(self, company: str, line: str) -> Decimal | None:
        """Returns the last year's loss ratio of a line with a premium, or None without claims."""
        claims = self._claims[company].get(line)
        return None if claims is None else claims / self._premiums[company][line]

    def set_loss_ratios(self, company: str, ratios: Mapping[str, Decimal]) -> list[LineForecast]:
        """Sets a company's claims, and the amounts that move with them. Returns each line's claims.

        A line that is not in `ratios` keeps its loss ratio of the last year.
        """
        lines = []
        for name in self._going_on[company]:
            premium = self._premiums[company][name] * (1 + self._growth)
            ratio: Decimal | None
            claims: Decimal | None
            if not premium:
                ratio, claims = None, NIL
            elif name in ratios:
                ratio, claims = ratios[name], ratios[name] * premium
            elif name in self._claims[company]:
                ratio = self.last_loss_ratio(company, name)
                claims = self._claims[company][name] * (1 + self._growth)
            else:
                ratio, claims = None, None
            self._write_claims(company, name, claims)
            if claims is not None:
                lines.append(LineForecast(company, name, premium, ratio, claims))
        self._move_amounts(company)
        return lines

    def results(self, companies: Sequence[str]) -> TechnicalResults:
        """Returns the premium and the result before transfers, with the claims as they stand."""
        if len(self._cases) == 1:
            return {}
        baseline = self._cases[1]
        scopes = {name: baseline.companies[name] for name in companies}
        options = replace(baseline.options, from_year=self.year)
        return technical_results(replace(baseline, companies=scopes, options=options))

    def _last_figures(self, sources: Sequence[Case], column: str) -> _Figures:
        """Each line's figure of the last year, from its cell or else from an assumption."""
        last_year = self.year - 1
        figures: _Figures = {company: {} for company in self.positions}
        for company, own in figures.items():
            for line in sources[0].experience.companies[company].lines.values():
                if column in line.years.get(last_year, {}):
                    own[line.name] = Decimal(line.years[last_year][column].value)
        for case in sources:
            if column not in case.rules.inputs:
                continue
            evaluator = LedgerEvaluator(case.rules, case.options.as_of)
            evaluator.begin(last_year)
            for company, own in figures.items():
                for scope in case.companies[company].within(Level.LINE):
                    try:
                        figure = evaluator.input(case.rules.inputs[column], scope, last_year)
                    except NotComputableError:
                        continue
                    own.setdefault(scope.segment, Decimal(figure))
        return figures

    def _lines_going_on(self, history: Case, company: str) -> list[str]:
        """The lines that get a row. One that has ended needs it only while it holds money."""
        holding = set()
        for (account, segment), carried in self.positions[company].balances.items():
            if carried.balance and history.rules.accounts[account].unit == MONEY:
                holding.add(segment)
        names = []
        for name, premium in self._premiums[company].items():
            has_ended = premium == 0 and self._claims[company].get(name) == 0
            if premium >= 0 and (not has_ended or name in holding):
                names.append(name)
        return names

    def _extended(self, case: Case) -> Case:
        years = range(self.year, self.year + 1)
        companies = dict(case.experience.companies)
        for name, lines in self._going_on.items():
            companies[name] = carried_on(case.rules, companies[name], lines, years, self._growth)
        options = replace(case.options, to_year=self.year, company=tuple(self.positions))
        return case_of(case.rules, replace(case.experience, companies=companies), options)

    def _write_claims(self, company: str, line: str, claims: Decimal | None) -> None:
        for case in self._cases:
            row = case.experience.companies[company].lines[line].years[self.year]
            if claims is None:
                row.pop("claims", None)
            else:
                row["claims"] = Cell(claims, NOWHERE)

    def _move_amounts(self, company: str) -> None:
        scope = self.case.companies[company]
        differences = [each for each in self.differences if scope.contains(each.scope)]
        if not differences:
            return
        evaluator = LedgerEvaluator(self.case.rules, self.case.options.as_of)
        evaluator.begin(self.year)
        for each in differences:
            try:
                put_in(each, evaluator, self.year)
            except NotComputableError:
                # Without the cell, whatever needs it fails as its default did, and says why.
                each.scope.years[self.year].pop(each.column, None)
