"""A company's balances added up by year, and set beside its premium and its result."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext

from regengine.formula.context import computes_later
from regengine.formula.numbers import EXACT, NIL
from regengine.ledger.case import Case
from regengine.ledger.records import Balance, NotComputed
from regengine.ledger.technical_result import TechnicalResults
from regengine.rulefile.ruleset import RuleSet


@computes_later
@dataclass(frozen=True, slots=True)
class CompanyYear:
    """The result is premium less claims and expenses, of all lines. What is not known is None.

    `is_complete` is False where the reserve leaves out a line that could not be computed.
    """

    company: str
    rule_set: str
    year: int
    premium: Decimal | None
    reserve: Decimal | None
    maximum: Decimal | None
    result_before: Decimal | None
    transfer: Decimal | None
    result_after: Decimal | None
    is_complete: bool

    def share_of_premium(self, amount: Decimal | None) -> Decimal | None:
        """Returns an amount divided by this year's premium, or None without a positive premium."""
        if amount is None or self.premium is None or self.premium <= 0:
            return None
        return EXACT.divide(amount, self.premium)


@dataclass(frozen=True, slots=True)
class YearTotal:
    """The sums of one company's balances in one year."""

    opening: Decimal
    additions: Decimal
    releases: Decimal
    closing: Decimal


def by_company_and_year(balances: Sequence[Balance]) -> dict[tuple[str, int], list[Balance]]:
    """Returns the balances in groups. A company and year that has none gives an empty list."""
    groups = defaultdict(list)
    for balance in balances:
        groups[balance.company, balance.year].append(balance)
    return groups


def year_total(balances: Sequence[Balance]) -> YearTotal:
    """Returns the sums of the balances' columns. A part of another reserve is not added again."""
    balances = [balance for balance in balances if not balance.part_of]
    with localcontext(EXACT):
        return YearTotal(
            sum((each.opening for each in balances), NIL),
            sum((each.additions for each in balances), NIL),
            sum((each.releases for each in balances), NIL),
            sum((each.closing for each in balances), NIL),
        )


def total_maximum(rules: RuleSet, balances: Sequence[Balance]) -> Decimal | None:
    """Returns the sum of one year's maximums, or None if an account has none.

    A maximum that several lines share counts once.
    """
    maximums = {}
    for balance in balances:
        if balance.part_of:
            continue
        if balance.maximum is None:
            return None
        is_shared = rules.accounts[balance.account].maximum_is_shared
        maximums[balance.account, "" if is_shared else balance.segment] = balance.maximum
    return sum(maximums.values(), NIL) if maximums else None


def company_years(
    name: str,
    case: Case,
    balances: Sequence[Balance],
    gaps: Sequence[NotComputed],
    results: TechnicalResults,
) -> list[CompanyYear]:
    """Returns a record for each company and year of a run. `name` is that of its rule set."""
    grouped = by_company_and_year(balances)
    incomplete = {(gap.company, year) for gap in gaps for year in gap.years}
    zero = case.rules.rounding.apply(NIL)
    years = []
    with localcontext(EXACT):
        for company in case.companies:
            for year in case.years(company):
                own, is_complete = grouped[company, year], (company, year) not in incomplete
                premium, before = results.get((company, year), (None, None))
                reserve = transfer = after = None
                if own or is_complete:
                    total = year_total(own)
                    reserve = zero + total.closing
                    transfer = reserve - total.opening
                    if before is not None:
                        after = before - transfer
                years.append(
                    CompanyYear(
                        company=company,
                        rule_set=name,
                        year=year,
                        premium=premium,
                        reserve=reserve,
                        maximum=total_maximum(case.rules, own),
                        result_before=before,
                        transfer=transfer,
                        result_after=after,
                        is_complete=is_complete,
                    )
                )
    return years
