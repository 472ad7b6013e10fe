"""The basis of a result: what the calculation used, told as assumptions and notices."""

from collections.abc import Iterable

from regengine.errors import Notice
from regengine.formula.units import Level
from regengine.ledger.assumptions import assumptions_of
from regengine.ledger.case import Case
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.notices import caution_notices, notices_of, uncovered_line_notices
from regengine.ledger.ranges import Spread, range_notices, spread_of
from regengine.ledger.records import Assumption, BalanceRange
from regengine.ledger.scope import Scope
from regengine.ledger.usage import Usage
from regengine.rulefile.ruleset import Test


class Basis:
    """Gathers what the calculation of a case uses. Note each year and company, and then ask."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self._usage = Usage()
        self.spreads: dict[str, Spread] = {}

    def note_year(self, company: str, year: int, cautions: Iterable[tuple[Test, Scope]]) -> None:
        """Notes that a year was computed, with the cautions that did not hold in it."""
        self._usage.years.add(year)
        self.note_cautions(company, year, cautions)

    def note_cautions(
        self, company: str, year: int, cautions: Iterable[tuple[Test, Scope]]
    ) -> None:
        """Notes the cautions that did not hold in a year, each with its line, class or company."""
        for test, scope in cautions:
            occurrences = self._usage.failed_cautions.setdefault(test, {})
            occurrences.setdefault((company, scope.segment), set()).add(year)

    def note_company(self, company: str, evaluator: LedgerEvaluator) -> None:
        """Notes all that an evaluator used. Call it after the company's last year."""
        self.spreads[company] = spread_of(self.case, company)
        usage = self._usage
        self._note_classes(company, evaluator)
        usage.clauses |= evaluator.used
        usage.settings |= evaluator.settings_used
        usage.absent_inputs |= evaluator.absent
        for name, cells in evaluator.filled.items():
            for segment, year in cells:
                occurrences = usage.filled_inputs.setdefault(name, {})
                occurrences.setdefault((company, segment), set()).add(year)

    def _note_classes(self, company: str, evaluator: LedgerEvaluator) -> None:
        """Notes the kinds and classes of the company's lines, and the switches that join them."""
        rules, scope = self.case.rules, self.case.companies[company]
        for kind in {line.kind for line in scope.within(Level.LINE)}:
            if kind in rules.own_kinds:
                self._usage.clauses.add(rules.own_kinds[kind])
            for line_class in rules.classes.values():
                if kind in (*line_class.kinds, *line_class.kinds_as_written):
                    self._usage.clauses.add(line_class)
                    if line_class.joins_if:
                        evaluator.setting(rules.parameters[line_class.joins_if], scope)

    def assumptions(self) -> list[Assumption]:
        """Returns what the result rests on besides the table and the plain text of the law."""
        return assumptions_of(self.case, self._usage)

    def notices(self, of_kinds: Iterable[Notice] = ()) -> list[Notice]:
        """Returns every notice of the case, those from reading its table and `of_kinds` first."""
        last_year = max(self._usage.years, default=0)
        ranges = [each for each in self.ranges() if each.year <= last_year]
        return [*notices_of(self.case, self._usage, of_kinds), *range_notices(self.case, ranges)]

    def ranges(self) -> list[BalanceRange]:
        """Returns the balances that depend on what the opening does not show."""
        return [each for spread in self.spreads.values() for each in spread.ranges]

    def caution_notices(self) -> list[Notice]:
        """Returns only the notices of cautions that did not hold."""
        return caution_notices(self._usage)

    def lines_left_out(self) -> list[Notice]:
        """Returns only the notice of lines that the rule set does not cover, if there is one."""
        return uncovered_line_notices(self.case)
