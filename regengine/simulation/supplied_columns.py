"""Supplied amounts whose default follows the year's claims, such as a taxable income.

Held fixed, such an amount would ignore a bad year. Replaced by its default, it would ignore the
table. So the future keeps the difference between the two.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, localcontext

from regengine.data.experience import STANDARD_COLUMNS, Cell
from regengine.errors import RowPlace
from regengine.formula.numbers import EXACT
from regengine.formula.tree import Call, Name, Node, Read, parts_of
from regengine.formula.units import MONEY
from regengine.ledger.case import Case
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.scope import Scope
from regengine.rulefile.ruleset import Formula, RuleSet

NOWHERE = RowPlace("the projection", 0)  # the place of a cell that stands in no table


@dataclass(frozen=True, slots=True)
class KeptDifference:
    """A column of one line or company, which is its default plus an amount for each year."""

    column: str
    default: Formula
    scope: Scope
    amounts: dict[int, Decimal]


def kept_differences(case: Case, years: range, growth: Decimal) -> list[KeptDifference]:
    """Returns the differences of the year before `years`, grown to each of them.

    `case` has the rows of these years. A column comes after those that its
    default reads. One whose default has no value in that year is left out, and so stays fixed.
    """
    last_year = years[0] - 1
    evaluator = LedgerEvaluator(case.rules, case.options.as_of)
    evaluator.begin(last_year)
    differences = []
    with localcontext(EXACT):
        for column, default in _defaults_that_follow_claims(case.rules):
            for scope in _scopes_with(case, column):
                if column not in scope.years.get(years[0], {}):
                    continue
                supplied = Decimal(scope.years[last_year][column].value)
                try:
                    difference = supplied - evaluator.amount(default, scope, last_year)
                except NotComputableError:
                    continue
                amounts = {year: difference * (1 + growth) ** (year - last_year) for year in years}
                differences.append(KeptDifference(column, default, scope, amounts))
    return sorted(differences, key=lambda each: each.default.tree.height)


def put_in(difference: KeptDifference, evaluator: LedgerEvaluator, year: int) -> None:
    """Writes the column's default plus its difference into the row of the evaluator's year."""
    amount = evaluator.amount(difference.default, difference.scope, year) + difference.amounts[year]
    difference.scope.years[year][difference.column] = Cell(amount, NOWHERE)


def _scopes_with(case: Case, column: str) -> Iterator[Scope]:
    for company in case.companies.values():
        yield from company.within(case.rules.inputs[column].column.level)


def _defaults_that_follow_claims(rules: RuleSet) -> Iterator[tuple[str, Formula]]:
    for column, entry in rules.inputs.items():
        if column in STANDARD_COLUMNS or entry.column.unit != MONEY:
            continue
        if entry.default and _follows_claims(rules, entry.default.tree):
            yield column, entry.default


def _follows_claims(rules: RuleSet, formula: Node) -> bool:
    """Whether a formula reads the claims of the year for which it is computed."""
    to_visit = [formula]
    visited = set()
    while to_visit:
        node = to_visit.pop()
        if node in visited or Read("input", "claims") not in node.reads:
            continue
        if isinstance(node, Name) and node.name == "claims":
            return True
        visited.add(node)
        to_visit += _parts_of_same_year(rules, node)
    return False


def _parts_of_same_year(rules: RuleSet, node: Node) -> list[Node]:
    match node:
        case Name(name=name) if name in rules.values:
            return [rules.values[name].formula.tree]
        case Name(name=name) if name in rules.inputs:
            formula = rules.inputs[name].assumed or rules.inputs[name].default
            return [formula.tree] if formula else []
        case Name(name=name) if name in rules.parameters:
            figure = rules.parameters[name].figure
            return [figure.tree] if figure else []
        case Call() if _reads_only_earlier_years(rules, node):
            return []
    return parts_of(node)


def _reads_only_earlier_years(rules: RuleSet, call: Call) -> bool:
    if call.over and call.over.name in rules.windows:
        return not rules.windows[call.over.name].includes_this_year
    return call.function == "previous"
