"""What a forecast assumes about next year, and what a user should know of that."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from regengine.closing.forecast_ratios import OTHER_LINES, AskedRatios, as_percent
from regengine.closing.forecast_results import Scenario
from regengine.closing.forecast_table import NextYearTable
from regengine.errors import Notice
from regengine.ledger.case import Case
from regengine.ledger.records import Assumption
from regengine.messages import mention
from regengine.simulation.carried_columns import columns_in, default_assumptions, start_assumption
from regengine.words import listed, quoted


def forecast_assumptions(
    history: Case,
    table: NextYearTable,
    growth: Decimal,
    asked: AskedRatios,
    named: Mapping[str, str],
) -> list[Assumption]:
    """Returns how next year's rows were made, and where its opening balances come from."""
    last_year = table.year - 1
    change = f"times {(1 + growth).normalize():f} for a growth of {as_percent(growth)}"
    texts = {
        "growth": [
            f"Premium, expenses and other amounts and counts of {table.year} are those of"
            f" {last_year}, {change if growth else 'with no growth'}. Other columns stay as they"
            " are. Elections and transfers between lines are not repeated."
        ],
        "loss_ratio": list(_of_loss_ratios(table, asked, named)),
        "columns": [
            *_of_fixed_columns(table),
            *default_assumptions(table.case, last_year, table.differences),
        ],
        "result": ["The result is earned premium less claims and expenses, of all lines."],
        "opening": [],
    }
    if any(map(history.years, table.positions)):
        texts["opening"].append(start_assumption(history, last_year))
    return [Assumption("forecast", name, text) for name, own in texts.items() for text in own]


def forecast_notices(
    table: NextYearTable,
    scenarios: Sequence[Scenario],
    asked: AskedRatios,
    named: Mapping[str, str],
) -> Iterator[Notice]:
    """Yields notices of loss ratios that have no effect, and of results that are not known."""
    case, last_year = table.case, table.year - 1
    place = mention("loss_ratio")
    if "claims" not in case.rules.inputs:
        text = f"{case.rules.id} does not read the claims, so no loss ratio changes its reserves."
        yield Notice(text, code="option_not_used", place=place, option="loss_ratio")
    if OTHER_LINES in asked.by_name and not _unnamed_lines(table, named):
        text = "Each line has a loss ratio of its own, so those for all lines are not used."
        yield Notice(text, code="option_not_used", place=place, option="loss_ratio")
    in_run_off = []
    for company in table.positions:
        in_run_off += [_whose(table, company, line) for line in table.lines_in_run_off(company)]
    if in_run_off:
        text = (
            f"These lines had claims but no premium in {last_year}. The forecast gives them no"
            f" claims: {listed(in_run_off)}."
        )
        yield Notice(text, code="line_without_premium", place=case.table_name)
    unknown = [each for one in scenarios for each in one.totals if each.result_before is None]
    if unknown:
        companies = listed(dict.fromkeys(each.company for each in unknown))
        whose = f" of {companies}" if len(table.positions) > 1 else ""
        yield Notice(
            f"The result{whose} is not known. It needs the premium, claims and expenses of every"
            f" line in {last_year}. If the table has no expenses, give them as in ",
            mention("assume", {"expenses": "0.3*earned_premium"}),
            ".",
            code="result_not_known",
            place=case.table_name,
        )


def _whose(table: NextYearTable, company: str, line: str) -> str:
    return f"{company} {line}" if len(table.positions) > 1 else line


def _unnamed_lines(table: NextYearTable, named: Mapping[str, str]) -> list[tuple[str, str]]:
    lines = []
    for company in table.positions:
        for line in table.lines_with_premium(company):
            if line.name not in named:
                lines.append((company, line.name))
    return lines


def _of_loss_ratios(
    table: NextYearTable, asked: AskedRatios, named: Mapping[str, str]
) -> Iterator[str]:
    yield f"A line's claims of {table.year} are its loss ratio times its earned premium."
    for name in dict.fromkeys(named.values()):
        lines = [line for line in named if named[line] == name]
        if lines != [name]:
            yield f"The loss ratio for {quoted(name)} applies to {listed(lines, 20)}."
    if OTHER_LINES in asked.by_name:
        return
    kept = []
    for company, line in _unnamed_lines(table, named):
        ratio = table.last_loss_ratio(company, line)
        figure = "not known" if ratio is None else f"{ratio:.1%}"
        kept.append(f"{_whose(table, company, line)} {figure}")
    if kept:
        yield f"These lines keep their loss ratio of {table.year - 1}: {listed(kept, 20)}."


def _of_fixed_columns(table: NextYearTable) -> Iterator[str]:
    """Names the columns that stay the same in every scenario, although a bad year may move them."""
    carried = columns_in(table.case, table.year)
    carried -= {"earned_premium", "claims", "expenses"}
    carried -= {each.column for each in table.differences}
    if carried:
        yield f"These columns do not change with the loss ratio: {listed(sorted(carried), 30)}."
