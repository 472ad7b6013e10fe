"""A company's premium and its result before any transfer to or from a reserve.

What the result consists of is not the engine's to say. It stands in the rule set without a reserve.
"""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal, localcontext
from typing import NamedTuple

from regengine.errors import InputError
from regengine.formula.numbers import EXACT
from regengine.ledger.case import Case, case_of, columns_of, prepare
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.settings import adapted
from regengine.rulefile.loader import load

NO_RESERVE = "none"


class TechnicalResult(NamedTuple):
    premium: Decimal
    result: Decimal


TechnicalResults = Mapping[tuple[str, int], TechnicalResult]


def technical_results(case: Case) -> TechnicalResults:
    """Returns the figures by company and year. A year for which the table lacks one is left out."""
    try:
        baseline = without_a_reserve(case)
    except InputError:
        return {}
    values, rounding = baseline.rules.values, baseline.rules.rounding
    results = {}
    with localcontext(EXACT):
        for company, scope in baseline.companies.items():
            evaluator = LedgerEvaluator(baseline.rules)
            for year in baseline.years(company):
                evaluator.begin(year)
                try:
                    premium = evaluator.amount(values["premium"].formula, scope, year)
                    result = evaluator.amount(values["result"].formula, scope, year)
                except NotComputableError:
                    continue
                results[company, year] = TechnicalResult(
                    rounding.apply(premium), rounding.apply(result)
                )
    return results


def without_a_reserve(case: Case) -> Case:
    """The same companies and years. The table is read again only if more columns are needed."""
    options = replace(case.options, set={}, company=tuple(case.companies))
    rules = adapted(load(NO_RESERVE), options)
    columns_read = {column.name for column in columns_of(case.rules)}
    if all(column.name in columns_read for column in columns_of(rules)):
        return case_of(rules, case.experience, options)
    return prepare(load(NO_RESERVE), case.sheets, options)
