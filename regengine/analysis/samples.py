"""The figures that risk theory takes from a user's tables, each with the notices of its reading."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from regengine.analysis.compare import NO_RESERVE
from regengine.data.cells import Column
from regengine.data.joining import NO_KNOWN_KIND
from regengine.data.records import read_records
from regengine.data.sources import Sheet
from regengine.errors import refusal, suggest
from regengine.formula.numbers import NIL, Range
from regengine.formula.units import COUNT, MONEY, Level
from regengine.ledger.case import prepare
from regengine.ledger.figures import Figures, NotComputableError
from regengine.ledger.options import Options
from regengine.rulefile.loader import load
from regengine.words import counted, listed, quoted

Sample = tuple[dict[str, Any], list[str]]  # arguments of a function of regengine.risk, and notices

_AMOUNT, _PREMIUM, _UNKNOWN, _KNOWN = (
    Column(name, MONEY, Level.LINE, Range(NIL))
    for name in ("amount", "premium", "unknown", "known")
)
_DAYS = Column("days", COUNT, Level.LINE, Range(NIL))
_LAG = Column("lag", COUNT, Level.LINE, Range(Decimal(1), Decimal(100)))


def claim_sizes(sheets: Sequence[Sheet], options: Options) -> tuple[list[float], list[str]]:
    records, notices = read_records(sheets, options.reading, [_AMOUNT])
    return [float(each.figures["amount"]) for each in records], notices


def settlements(sheets: Sequence[Sheet], options: Options) -> Sample:
    records, notices = read_records(sheets, options.reading, [_DAYS, _AMOUNT])
    amounts, days = ([float(each.figures[name]) for each in records] for name in ("amount", "days"))
    return {"amounts": amounts, "days": days}, notices


def lag_ratios(sheets: Sequence[Sheet], options: Options) -> Sample:
    records, notices = read_records(sheets, options.reading, [_LAG, _PREMIUM], [_UNKNOWN, _KNOWN])
    by_lag = defaultdict(list)
    for figures, place in records:
        if not figures["premium"] or figures["lag"] % 1:
            raise refusal("a row needs a whole lag, and a premium above zero", place, "mend it")
        by_lag[int(figures["lag"])].append(figures)
    rows = [by_lag[lag] for lag in range(1, max(by_lag, default=1) + 1)]
    for lag, own in enumerate(rows, 1):
        if len(own) != len(rows[0]) or not own:
            message = (
                f"lag {lag} has {counted(len(own), 'row')}, and another has {max(map(len, rows))}"
            )
            raise refusal(message, sheets[0].source, "give all lags, with 0 for no claims")
    names = [name for name in ("unknown", "known") if name in rows[0][0]]
    if not names:
        raise refusal("there is no column 'unknown' or 'known'", sheets[0].source, "add either")
    observations = list(zip(*rows, strict=True))
    return {
        name: [[float(row[name] / row["premium"]) for row in each] for each in observations]
        for name in names
    }, notices


def yearly_ratios(
    sheets: Sequence[Sheet], options: Options, line: str | None, with_expenses: bool, may_pool: bool
) -> Sample:
    """Each company's years in order, with its lines added up unless one is named."""
    rules = load(NO_RESERVE)
    if not with_expenses:
        options = replace(options, assumptions={"expenses": "0", **options.assumptions})
    case = prepare(rules, sheets, options)
    names = {key: None for name in case.companies for key in case.experience.companies[name].lines}
    if line is not None and line not in names:
        raise refusal(f"the table has no line {quoted(line)}", "--line", suggest(line, names))
    if not may_pool:
        case.refuse_more_companies_than(1)
    losses, costs, left_out = [], [], []
    for company, scope in case.companies.items():
        figures = Figures(case.rules)
        for year in case.years(company):
            figures.begin(year)
            lines = [
                e for e in figures.members(scope, Level.LINE, year) if line in (None, e.segment)
            ]
            try:
                premium, claims, expenses = (
                    sum(float(figures.input(case.rules.inputs[name], e, year)) for e in lines)
                    for name in ("earned_premium", "claims", "expenses")
                )
            except NotComputableError:
                premium = 0
            if premium > 0:
                losses.append(claims / premium)
                costs.append(expenses / premium)
            elif lines:
                left_out.append(f"{company} {year}".strip())
    notices = [each for each in case.experience.notices if not each.startswith(NO_KNOWN_KIND)]
    notices += case.experience.assumptions
    notices += [
        f"{k} = {v} is assumed."
        for k, v in options.assumptions.items()
        if with_expenses or k != "expenses"
    ]
    if left_out:
        notices.append(
            f"These years lack a figure or a premium, and are left out: {listed(left_out)}."
        )
    if len(case.companies) > 1:
        notices.append(
            f"The years of {len(case.companies):,} companies are pooled, whatever their size."
        )
    if line is None and len(names) > 1:
        notices.append("A company's lines are added up. --line takes one.")
    return {"loss_ratios": losses} | ({"expense_ratios": costs} if with_expenses else {}), notices
