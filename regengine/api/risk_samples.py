"""The figures that risk theory takes from users' tables, each with the notices of its reading."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

from regengine.data.cells import Column
from regengine.data.records import read_records
from regengine.data.sources import Sheet
from regengine.errors import Notice, refusal, suggest
from regengine.formula.numbers import NIL, Range
from regengine.formula.units import COUNT, MONEY, Level
from regengine.ledger.case import Case, prepare
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.scope import Scope
from regengine.ledger.technical_result import NO_RESERVE
from regengine.messages import mention
from regengine.options.model import RunOptions
from regengine.rulefile.loader import load
from regengine.words import counted, listed, quoted

_AMOUNT = Column("amount", MONEY, Level.LINE, Range(NIL))
_PREMIUM = Column("premium", MONEY, Level.LINE, Range(NIL))
_UNKNOWN = Column("unknown", MONEY, Level.LINE, Range(NIL))
_KNOWN = Column("known", MONEY, Level.LINE, Range(NIL))
_DAYS = Column("days", COUNT, Level.LINE, Range(NIL))
_LAG = Column("lag", COUNT, Level.LINE, Range(Decimal(1), Decimal(100)))
_HIGHEST_RATIO = 100


class Sample(NamedTuple):
    """Arguments for a function of regengine.risk, and the notices of reading them."""

    arguments: dict[str, Any]
    notices: list[Notice]


def claim_sizes(sheets: Sequence[Sheet], options: RunOptions) -> tuple[list[float], list[Notice]]:
    """Returns the column 'amount' of a list of claims, and the notices."""
    records, notices = read_records(sheets, options, [_AMOUNT])
    return [float(record.figures["amount"]) for record in records], notices


def settlements(sheets: Sequence[Sheet], options: RunOptions) -> Sample:
    """Returns the amount of each payment in a table, and the days that it took to settle."""
    records, notices = read_records(sheets, options, [_DAYS, _AMOUNT])
    amounts = [float(record.figures["amount"]) for record in records]
    days = [float(record.figures["days"]) for record in records]
    return Sample({"amounts": amounts, "days": days}, notices)


def lag_ratios(sheets: Sequence[Sheet], options: RunOptions) -> Sample:
    """Returns unknown and known claims as shares of premium: for each observation, by lag."""
    records, notices = read_records(sheets, options, [_LAG, _PREMIUM], [_UNKNOWN, _KNOWN])
    rows_by_lag = defaultdict(list)
    for record in records:
        if not record.figures["premium"] or record.figures["lag"] % 1:
            message = "a row needs a whole lag, and a premium above zero"
            raise refusal(message, record.place, "correct the row", code="out_of_range")
        for name in ("unknown", "known"):
            if record.figures.get(name, NIL) > _HIGHEST_RATIO * record.figures["premium"]:
                message = f"the {name} claims are more than {_HIGHEST_RATIO} times the premium"
                hint = "check that both are in the same unit"
                raise refusal(message, record.place, hint, code="unclear_scale")
        rows_by_lag[int(record.figures["lag"])].append(record.figures)
    lags = [rows_by_lag[lag] for lag in range(1, max(rows_by_lag, default=1) + 1)]
    for lag, rows in enumerate(lags, 1):
        if not rows or len(rows) != len(lags[0]):
            raise refusal(
                f"lag {lag} has {counted(len(rows), 'row')}, and another has {max(map(len, lags))}",
                sheets[0].source,
                "give all lags, with 0 for no claims",
                code="missing_cell",
            )
    ratios: dict[str, list[list[float]]] = {}
    for name in ("unknown", "known"):
        if name in lags[0][0]:
            ratios[name] = [
                [float(row[name] / row["premium"]) for row in observation]
                for observation in zip(*lags, strict=True)
            ]
    if not ratios:
        message = "there is no column 'unknown' or 'known'"
        raise refusal(message, sheets[0].source, "add one of them", code="missing_column")
    return Sample(ratios, notices)


def yearly_ratios(
    sheets: Sequence[Sheet],
    options: RunOptions,
    line: str | None,
    with_expenses: bool,
    may_pool: bool,
) -> Sample:
    """Returns each company's loss ratios in the order of the years, and optionally its expenses.

    A company's lines are added up, unless `line` names one. Without `may_pool`, a table with
    several companies is refused.
    """
    if not with_expenses:
        options = replace(options, assume={"expenses": "0", **options.assume})
    case = prepare(load(NO_RESERVE), sheets, options)
    line_names = _line_names(case)
    if line is not None and line not in line_names:
        message = f"the table has no line {quoted(line)}"
        raise refusal(message, mention("line"), suggest(line, line_names), code="unknown_name")
    if not may_pool:
        case.refuse_more_companies_than(1)
    loss_ratios, expense_ratios, left_out = [], [], []
    for company, scope in case.companies.items():
        evaluator = LedgerEvaluator(case.rules)
        for year in case.years(company):
            evaluator.begin(year)
            members = evaluator.members(scope, Level.LINE, year)
            lines = [member for member in members if line in (None, member.segment)]
            premium, claims, expenses = _totals(evaluator, lines, year)
            if premium > 0:
                loss_ratios.append(claims / premium)
                expense_ratios.append(expenses / premium)
            elif lines:
                left_out.append(f"{company} {year}".strip())
    notices = _notices_of_ratios(case, with_expenses, left_out)
    if line is None and len(line_names) > 1:
        text = "A company's lines are added up. "
        notices.append(Notice(text, mention("line"), " takes one.", code="figures_pooled"))
    arguments = {"loss_ratios": loss_ratios}
    if with_expenses:
        arguments["expense_ratios"] = expense_ratios
    return Sample(arguments, notices)


def _line_names(case: Case) -> list[str]:
    names: list[str] = []
    for company in case.companies:
        names += case.experience.companies[company].lines
    return list(dict.fromkeys(names))


def _totals(evaluator: LedgerEvaluator, lines: list[Scope], year: int) -> list[float]:
    """The premium, claims and expenses of the lines. All are 0 if any figure is lacking."""
    totals = []
    for name in ("earned_premium", "claims", "expenses"):
        column = evaluator.rules.inputs[name]
        try:
            totals.append(sum(float(evaluator.input(column, line, year)) for line in lines))
        except NotComputableError:
            return [0.0, 0.0, 0.0]
    return totals


def _notices_of_ratios(case: Case, with_expenses: bool, left_out: list[str]) -> list[Notice]:
    # Risk theory treats all kinds of line alike.
    beside_the_point = ["unknown_kind"]
    if not with_expenses:
        beside_the_point.append("gross_and_net_expenses")
    notices = [each for each in case.experience.notices if each.code not in beside_the_point]
    notices += [Notice(text, code="table_assumption") for text in case.experience.assumptions]
    for name, formula in case.options.assume.items():
        if with_expenses or name != "expenses":
            text = f"{name} = {formula} is assumed."
            notices.append(Notice(text, code="table_assumption", option="assume"))
    if left_out:
        text = f"These years lack a figure or a premium, and are left out: {listed(left_out)}."
        notices.append(Notice(text, code="years_left_out"))
    if len(case.companies) > 1:
        text = f"The years of {len(case.companies):,} companies are pooled, whatever their size."
        notices.append(Notice(text, code="figures_pooled", option="company"))
    return notices
