"""One company's reserve over the years, as several documents show it: its table and its charts."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from regengine.ledger.explanation import BalanceExplanation
from regengine.ledger.records import Balance, NotComputed
from regengine.ledger.run import Run
from regengine.render.document import GAP, Block, Chart, Line, Outline, Row, Series, Table, Values
from regengine.report.movement import movement_charts
from regengine.words import year_spans

_HEADER = ("year", "account", "segment", "opening", "additions", "releases", "closing", "maximum")


def gaps_of(run: Run, company: str) -> list[NotComputed]:
    """Returns the years of a company that have no figures, including those before a late start."""
    return [gap for gap in (*run.not_computed, *run.late_starts) if gap.company == company]


def gap_lines(gaps: Sequence[NotComputed]) -> Outline:
    """Returns a line for each gap, to stand under the table that lacks those years."""
    lines = []
    for gap in gaps:
        when = f"{gap.segment} {year_spans(gap.years)}".strip()
        lines.append(Line(f"not computed: {when}: {gap.reason}"))
    return Outline(lines)


def roll_forward(
    run: Run, company: str, balances: Sequence[Balance], is_explained: bool = True
) -> list[Block]:
    """Returns the table of one company's balances, with a total for each year that has several."""
    gaps = gaps_of(run, company)
    has_accounts = len({balance.account for balance in balances}) > 1
    years = [list(group) for _, group in groupby(balances, lambda balance: balance.year)]
    has_totals = any(len(group) > 1 for group in years)
    rows: list[Row] = []
    balance_in_row: dict[int, Balance] = {}
    total_rows = set()
    for group in years:
        if has_totals and rows:
            rows.append(GAP)
        # A maximum that limits all lines together stands once, beside their total.
        is_shared = (
            len(group) > 1
            and not has_accounts
            and run.workings.rules.accounts[group[0].account].maximum_is_shared
        )
        for each in group:
            balance_in_row[len(rows)] = each
            account = each.account if has_accounts else ""
            if each.part_of:
                account = f"of which {account}"
            amounts = [each.opening, each.additions, each.releases, each.closing]
            maximum = None if is_shared else each.maximum
            rows.append([each.year, account, each.segment, *amounts, maximum])
        if len([each for each in group if not each.part_of]) > 1:
            year = group[0].year
            total = run.workings.totals[company, year]
            label = "total (partial)" if any(year in gap.years for gap in gaps) else "total"
            labels = [label, ""] if has_accounts else ["", label]
            amounts = [total.opening, total.additions, total.releases, total.closing]
            total_rows.add(len(rows))
            rows.append([year, *labels, *amounts, group[0].maximum if is_shared else None])

    def explain(row: int) -> BalanceExplanation | None:
        if not is_explained or row not in balance_in_row:
            return None
        balance = balance_in_row[row]
        key = (company, balance.year, balance.account, balance.segment)
        return run.workings.explanations.get(key)

    if not rows and not gaps:
        if run.workings.show_from:
            return [f"There is no balance from {run.workings.show_from} on."]
        return ["No line of the table has an account under this rule set."]
    return [Table(_HEADER, rows, explain, strong=total_rows), gap_lines(gaps)]


def reserve_charts(run: Run, company: str, colour: int = 0) -> list[Chart]:
    """Returns the charts of a company's reserve against its limits, and of its result.

    For a single year, the first is the movement from the opening to the closing.
    """
    own = run.workings.years.get(company)
    if not own:
        return []
    years = [each.year for each in own]
    series = [Series("reserve", [each.reserve for each in own], "area", colour=colour)]
    maximums = [each.maximum for each in own]
    if any(maximums):
        series.append(Series("maximum", maximums, "limit"))
    minimums = [run.workings.minimums.get((company, year)) for year in years]
    if any(minimums):
        series.append(Series("minimum", minimums, "floor"))
    before = [each.result_before for each in own]
    after = [each.result_after for each in own]
    results = result_charts(years, before, {"after": after}, colour)
    if len(years) > 1:
        return [Chart("The reserve against its limits", years, series), *results]
    limits = [each for each in series if each.style == "floor"]
    movements = movement_charts(run, company)
    return [*(replace(each, series=[*each.series, *limits]) for each in movements), *results]


def result_charts(
    years: Sequence[int], before: Values, afters: Mapping[str, Values], colour: int = 0
) -> list[Chart]:
    """Returns the chart of the result before and after transfers, or none if it is not known."""
    if all(result is None for result in before):
        return []
    series = [Series("before", before, "faint")]
    for number, (label, values) in enumerate(afters.items(), colour):
        series.append(Series(label, values, colour=number))
    return [Chart("The result before and after transfers", years, series)]
