"""The document of `simulate`."""

from functools import partial

from regengine.render.cells import Cell, Fixed, Percent, percent
from regengine.render.document import Block, Chart, Document, Row, Section, Series, Table
from regengine.report.common import alerts_of, assumption_points, readings_of
from regengine.simulation.results import FAN_PATHS, Simulated, SimulatedAccount, Simulation, Spread
from regengine.words import counted, listed

_MOST_FANS = 12
_MEANING = (
    "The smoothed loss ratio is claims plus the change in the reserve, divided by premium. Each"
    " statistic is taken over the years of one path. Errors are standard errors of the simulation,"
    " and say nothing of how well its model fits."
)
_MEANING_OF_ACCOUNTS = (
    "An account runs out when a balance that it held falls to zero, so one that stays empty does"
    " not run out. Years empty, peak and closing are means over the paths. The last two columns"
    " are the closing balances that 5% and 95% of the paths stay below."
)
_ACCOUNTS_HEADER = (
    "account",
    "segment",
    "opening",
    "runs out",
    "its error",
    "years empty",
    "peak",
    "closing",
    "closing, 5%",
    "closing, 95%",
)
_STATISTICS_HEADER = (
    "statistic",
    "mean",
    "its error",
    "5% of paths",
    "median",
    "95% of paths",
    "largest error",
)


def simulation_document(simulation: Simulation) -> Document:
    """Returns the statistics of each simulated case, and a fan chart of its reserve."""
    results = simulation.results
    meaning = _MEANING
    if simulation.years == 1:
        meaning += " With one year, the standard deviations are taken over the paths instead."
    sections = [Section("", [meaning])]
    if len(results) == 1 and results[0].accounts:
        sections.append(Section("Each account", [_accounts(results[0]), _MEANING_OF_ACCOUNTS]))
    elif any(result.accounts for result in results):
        blocks: list[Block] = [_accounts_of_all_cases(simulation), _MEANING_OF_ACCOUNTS]
        sections.append(Section("Each account", blocks, is_detail=True))
    for result in results[:_MOST_FANS]:
        blocks = [_statistics(result)] if len(results) > 1 else []
        fan = partial(_fan_charts, result, not simulation.is_synthetic)
        sections.append(Section(_name(result), blocks, fan, is_detail=True))
    remarks = [f"The fan charts are drawn from at most {FAN_PATHS:,} of the paths."]
    if len(results) > _MOST_FANS:
        remarks.append(f"Only the first {_MOST_FANS} cases are charted.")
    sections.append(Section("", remarks, is_detail=True))
    subject = "A synthetic line" if simulation.is_synthetic else "The company's own lines"
    return Document(
        title="Simulation of an equalisation reserve",
        subject=simulation.company or subject,
        conclusion=_conclusion(simulation),
        tone="" if simulation.ok else "bad",
        summary=_statistics(results[0]) if len(results) == 1 else _side_by_side(simulation),
        sections=sections,
        assumptions=assumption_points(simulation.assumptions),
        readings=readings_of(simulation.assumptions),
        alerts=alerts_of(simulation.notices),
        sheets=partial(_sheets, simulation),
    )


def _name(result: Simulated) -> str:
    return f"{result.rule_set} {result.label}".strip()


def _account_name(account: SimulatedAccount) -> str:
    return f"{account.segment} ({account.account})" if account.segment else account.account


def _conclusion(simulation: Simulation) -> list[str]:
    best = simulation.smoothest
    reserve = "The total reserve" if len(best.accounts) > 1 else "The reserve"
    cost = (
        f"That changes the mean result by {best.change_in_mean_result:+.2%} of premium. {reserve}"
        f" peaks at {best.peak_reserve.mean:.0%} of premium, and runs out at least once on"
        f" {best.runs_out:.1%} of the paths."
    )
    basis = (
        f"These figures are from {counted(simulation.paths, 'path')} of"
        f" {counted(simulation.years, 'year')}, with the seed {simulation.seed}."
    )
    return [_smoothing(simulation), cost, *_account_sentences(best), basis]


def _smoothing(simulation: Simulation) -> str:
    best = simulation.smoothest
    subject = _name(best)
    if best.sd_before is None or best.sd_after is None:
        return (
            f"One path of one year has no standard deviation. {subject} takes its loss ratio from"
            f" {best.raw_mean.mean:.1%} to {best.smoothed_mean.mean:.1%}."
        )
    if len(simulation.results) > 1:
        subject = f"Of the {len(simulation.results)} cases, {subject} smooths most: it"
    taken = "on average" if best.raw_sd else "measured over the paths of the one year"
    return (
        f"{subject} takes the loss ratio's standard deviation from {best.sd_before:.1%} to"
        f" {best.sd_after:.1%}, {taken}."
    )


def _account_sentences(result: Simulated) -> list[str]:
    sentences = []
    count, worst = len(result.accounts), result.most_at_risk
    if count > 1 and worst:
        sentences.append(
            f"At least one of its {count} accounts runs out on {result.any_account_runs_out:.2%} of"
            f" the paths. The one most at risk is {_account_name(worst)}, with"
            f" {worst.runs_out:.2%}."
        )
    elif count > 1:
        sentences.append(f"None of its {count} accounts runs out on any path.")
    elif count == 1:
        sentences.append(f"Its only account is {_account_name(result.accounts[0])}.")
    empty = [_account_name(each) for each in result.accounts if each.starts_empty]
    if empty:
        verb = "is" if len(empty) == 1 else "are"
        sentences.append(
            f"{counted(len(empty), 'account')} {verb} empty at the start: {listed(empty)}."
        )
    return sentences


def _statistics(result: Simulated) -> Table:
    rows: list[Row] = [
        _spread_row("loss ratio, mean", result.raw_mean, Percent),
        _spread_row("smoothed loss ratio, mean", result.smoothed_mean, Percent),
    ]
    if result.raw_sd and result.smoothed_sd:
        rows.append(_spread_row("loss ratio, sd", result.raw_sd, Percent))
        rows.append(_spread_row("smoothed loss ratio, sd", result.smoothed_sd, Percent))
    elif result.sd_before is not None:
        rows.append(_single_row("loss ratio, sd over paths", result.sd_before))
        rows.append(_single_row("smoothed loss ratio, sd over paths", result.sd_after))
    rows += [
        _spread_row("peak reserve over premium", result.peak_reserve, Percent),
        _spread_row("years empty", result.empty_years, Fixed),
        _single_row("chance of running out", result.runs_out, result.runs_out_error),
    ]
    if len(result.accounts) > 1:
        chance, error = result.any_account_runs_out, result.any_account_runs_out_error
        rows.append(_single_row("chance that any account does", chance, error))
    return Table(_STATISTICS_HEADER, rows)


def _single_row(name: str, ratio: float | None, error: float | None = None) -> list[Cell]:
    return [name, percent(ratio, 2), percent(error, 3), None, None, None, None]


def _accounts(result: Simulated) -> Table:
    rows: list[Row] = []
    for each in result.accounts:
        amounts = (each.peak.mean, each.closing.mean, each.closing.p05, each.closing.p95)
        rows.append(
            [
                each.account,
                each.segment,
                Fixed(each.opening, 0),
                Percent(each.runs_out, 2),
                Percent(each.runs_out_error, 3),
                Fixed(each.empty_years.mean, 2),
                *(Fixed(amount, 0) for amount in amounts),
            ]
        )
    return Table(_ACCOUNTS_HEADER, rows, key_columns=2)


def _accounts_of_all_cases(simulation: Simulation) -> Table:
    rows: list[Row] = []
    for result in simulation.results:
        rows += [[_name(result), *row] for row in _accounts(result).rows]
    return Table(["case", *_ACCOUNTS_HEADER], rows, key_columns=3)


def _spread_row(name: str, spread: Spread, shown_as: type[Fixed]) -> list[Cell]:
    percentile_errors = (spread.p05_error, spread.median_error, spread.p95_error)
    errors = [error for error in percentile_errors if error is not None]
    return [
        name,
        shown_as(spread.mean, 2),
        None if spread.mean_error is None else shown_as(spread.mean_error, 3),
        shown_as(spread.p05, 2),
        shown_as(spread.median, 2),
        shown_as(spread.p95, 2),
        shown_as(max(errors), 3) if errors else None,
    ]


def _side_by_side(simulation: Simulation) -> Table:
    header = ["rule set", "settings", "smoothed mean", "sd before", "sd after", "its error"]
    header += ["peak reserve", "years empty", "runs out"]
    if not simulation.is_synthetic:
        header += ["any account runs out", "most at risk"]
    rows: list[Row] = []
    for result in simulation.results:
        row: list[Cell] = [
            result.rule_set,
            result.label,
            Percent(result.smoothed_mean.mean, 2),
            percent(result.sd_before, 2),
            percent(result.sd_after, 2),
            percent(result.smoothed_sd.mean_error, 3) if result.smoothed_sd else None,
            Percent(result.peak_reserve.mean),
            Fixed(result.empty_years.mean, 1),
            Percent(result.runs_out),
        ]
        if not simulation.is_synthetic:
            worst = result.most_at_risk
            row += [percent(result.any_account_runs_out), _account_name(worst) if worst else None]
        rows.append(row)
    return Table(header, rows, key_columns=2)


def _fan_charts(result: Simulated, has_calendar_years: bool) -> list[Chart]:
    fan = result.fan
    years = [each.year for each in fan] if has_calendar_years else range(1, len(fan) + 1)
    series = [
        Series("90% of paths", [each.p95 for each in fan], "band", [each.p05 for each in fan]),
        Series("half of them", [each.p75 for each in fan], "core", [each.p25 for each in fan]),
        Series("median", [each.median for each in fan]),
    ]
    return [Chart("The reserve, as a share of premium, by year", years, series, is_ratio=True)]


def _sheets(simulation: Simulation) -> dict[str, Table]:
    statistics: list[Row] = []
    fans: list[Row] = []
    for result in simulation.results:
        statistics += [[_name(result), *row] for row in _statistics(result).rows]
        for each in result.fan:
            percentiles = (each.p05, each.p25, each.median, each.p75, each.p95)
            fans.append([_name(result), each.year, *map(Percent, percentiles)])
    sheets = {
        "Statistics": Table(["case", *_STATISTICS_HEADER], statistics),
        "Fan": Table(["case", "year", "5%", "25%", "median", "75%", "95%"], fans),
    }
    if any(result.accounts for result in simulation.results):
        sheets["Accounts"] = _accounts_of_all_cases(simulation)
    return sheets
