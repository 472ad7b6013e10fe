"""A forecast: the year after the table's last, closed once for each scenario of loss ratios."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal, localcontext

from regengine.closing.forecast_basis import forecast_assumptions, forecast_notices
from regengine.closing.forecast_ratios import (
    HIGHEST_RATIO,
    OTHER_LINES,
    AskedRatios,
    Choice,
    name_of,
    names_by_line,
)
from regengine.closing.forecast_results import Curve, Forecast, Scenario, Threshold
from regengine.closing.forecast_table import NextYearTable
from regengine.closing.forecast_thresholds import Sweep
from regengine.errors import Notice, refusal
from regengine.formula.numbers import EXACT
from regengine.ledger.case import Case
from regengine.ledger.earlier_years import earlier_years_notices
from regengine.ledger.records import NotComputed
from regengine.ledger.run import Run, merged_assumptions, run_case
from regengine.ledger.state import Position
from regengine.ledger.totals import company_years
from regengine.messages import Message, mention
from regengine.words import quoted

_MOST_SEARCHED = 20  # companies


def forecast_case(history: Case, asked: AskedRatios, growth: Decimal) -> Forecast:
    """Returns the forecast of each company of a case. Raises InputError if there can be none."""
    with localcontext(EXACT):
        return _forecast(history, asked, growth)


def _forecast(history: Case, asked: AskedRatios, growth: Decimal) -> Forecast:
    choices = asked.choices()
    last_year = max(map(history.last_year, history.companies))
    last_year = min(last_year, history.options.to_year or last_year)
    table = NextYearTable(history, _positions(history, last_year), last_year + 1, growth)
    lines = [line for company in table.positions for line in table.lines_with_premium(company)]
    if not lines:
        raise refusal(
            f"no line has an earned premium in {last_year}, so a loss ratio means nothing",
            history.table_name,
            Message("fill the column, or name an earlier last year with ", mention("to_year")),
            code="not_computable",
        )
    named = names_by_line(asked, lines, history.options.own_kinds, last_year)

    scenarios = []
    runs: list[Run] = []
    for choice in choices:
        is_said = any(each.code == "unknown_kind" for run in runs for each in run.notices)
        scenario, run = _scenario(history, table, choice, named, tries_kinds=not is_said)
        scenarios.append(scenario)
        runs.append(run)
    names = [scenario.name for scenario in scenarios]
    notices = [
        *asked.notices,
        *_merged_notices(names, runs),
        *forecast_notices(table, scenarios, asked, named),
    ]
    assumptions = forecast_assumptions(history, table, growth, asked, named)
    for each in merged_assumptions(names, [run.assumptions for run in runs]):
        if each.kind != "opening" or history.opening:
            assumptions.append(each)

    thresholds: list[Threshold] = []
    curves: list[Curve] = []
    if len(table.positions) > _MOST_SEARCHED:
        text = (
            "The loss ratios at which reserves fill and run out are searched for at most"
            f" {_MOST_SEARCHED} companies. Choose some with "
        )
        notices.append(Notice(text, mention("company"), ".", code="thresholds_left_out"))
    else:
        for sweep in _sweeps(table, asked, named):
            found = sweep.thresholds()
            thresholds += found
            curves.append(sweep.curve(found))
    return Forecast(
        rule_set=history.rules.id,
        year=table.year,
        growth=growth,
        companies=tuple(history.companies),
        scenarios=tuple(scenarios),
        thresholds=tuple(thresholds),
        highest_loss_ratio=HIGHEST_RATIO,
        curves=tuple(curves),
        earlier_findings=tuple(each for each in runs[0].findings if each.year < table.year),
        late_starts=runs[0].late_starts,
        assumptions=tuple(assumptions),
        notices=tuple(notices),
    )


def _positions(history: Case, last_year: int) -> dict[str, Position]:
    """The balances at the end of the last year, of each company that has rows in it."""
    opening = history.opening
    if opening and opening.last_year > last_year:
        raise refusal(
            f"the balances close {opening.last_year}, but the forecast is for {last_year + 1}",
            opening.source,
            f"give balances of {last_year} or before, or use the table up to {opening.last_year}",
            code="bad_balances",
        )
    closed = run_case(history, tries_kinds=False)._positions
    positions = {}
    for name in history.companies:
        rows = history.experience.companies[name].rows()
        if any(year == last_year for _, year, _ in rows):
            positions[name] = closed.get(name, Position(last_year))
    if not positions:
        message = f"the table has no row for {last_year}"
        raise refusal(message, mention("to_year"), "name a year of the table", code="no_years")
    return positions


def _ratios_by_line(
    table: NextYearTable, company: str, choice: Choice, named: Mapping[str, str]
) -> dict[str, Decimal]:
    ratios = {}
    for line in table.lines_with_premium(company):
        name = named.get(line.name, OTHER_LINES)
        if name in choice:
            ratios[line.name] = choice[name]
    return ratios


def _scenario(
    history: Case, table: NextYearTable, choice: Choice, named: Mapping[str, str], tries_kinds: bool
) -> tuple[Scenario, Run]:
    """A scenario is a whole run of the longer table, so it says all that `run` would say."""
    case, year = table.case, table.year
    lines = []
    for company in table.positions:
        lines += table.set_loss_ratios(company, _ratios_by_line(table, company, choice, named))
    run = run_case(case, tries_kinds)
    balances = [each for each in run.balances if each.year == year]
    gaps = [gap for gap in run.not_computed if year in gap.years]
    for company in history.companies:
        if company not in table.positions:
            reason = f"the company has no rows in {year - 1}"
            detail = f"{quoted(company)} has nothing to carry on"
            gaps.append(NotComputed(company, "", (year,), reason, detail))
    results = table.results(list(table.positions))
    totals = company_years(case.rules.id, case, balances, gaps, results)
    scenario = Scenario(
        name=name_of(choice, year - 1),
        lines=tuple(lines),
        totals=tuple(each for each in totals if each.year == year),
        balances=tuple(balances),
        journal=tuple(each for each in run.journal if each.year == year),
        findings=tuple(each for each in run.findings if each.year == year),
        not_computed=tuple(gaps),
        ranges=tuple(each for each in run.ranges if each.year == year),
    )
    return scenario, replace(run, notices=(*run.notices, *earlier_years_notices(case, balances)))


def _merged_notices(names: Sequence[str], runs: Sequence[Run]) -> Iterator[Notice]:
    """Each notice once. One that not all scenarios share starts with those that have it."""
    owners: dict[Notice, list[str]] = {}
    for name, run in zip(names, runs, strict=True):
        for notice in dict.fromkeys(run.notices):
            owners.setdefault(notice, []).append(name)
    for notice, own in owners.items():
        if len(own) == len(names):
            yield notice
        else:
            start = f"Scenario {' and '.join(own)}: "
            yield Notice(start, notice, code=notice.code, place=notice.place, option=notice.option)


def _sweeps(table: NextYearTable, asked: AskedRatios, named: Mapping[str, str]) -> Iterator[Sweep]:
    """For each company, one sweep for each name that was given, and one for all other lines."""
    first_choice = asked.choices()[0]
    for company in table.positions:
        ratios = _ratios_by_line(table, company, first_choice, named)
        with_premium = [line.name for line in table.lines_with_premium(company)]
        for name in dict.fromkeys([*first_choice, OTHER_LINES]):
            lines = [line for line in with_premium if named.get(line, OTHER_LINES) == name]
            if lines:
                yield Sweep(table, company, lines, ratios, asked.by_name.get(name, ()))
