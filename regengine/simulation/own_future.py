"""The future of a company's own lines, from its table and its present balances."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from regengine.data.experience import STANDARD_COLUMNS, Company, Line, Years
from regengine.data.sources import Sheet
from regengine.errors import refusal
from regengine.formula.tree import Read
from regengine.formula.units import COUNT, MONEY, Value
from regengine.ledger.case import case_of, prepare
from regengine.ledger.opening import OpeningSource
from regengine.ledger.run import run_case
from regengine.options.model import RunOptions
from regengine.options.simulation import SimulationOptions
from regengine.rulefile.ruleset import RuleSet
from regengine.simulation.draws import Draws
from regengine.simulation.futures import Future, cells_of, fitted, model_text
from regengine.words import year_spans

_FEWEST_YEARS = 5


def own_future(
    rules: RuleSet,
    options: RunOptions,
    sheets: Sequence[Sheet],
    scenario: SimulationOptions,
    opening: OpeningSource | None,
) -> Future:
    """Starts from the balances of `opening`, rolled forward to the table's last year, or else from
    those of a run.
    """
    if scenario.claims or any(
        each is not None for each in (scenario.mean, scenario.sd, scenario.premium, scenario.kind)
    ):
        raise refusal(
            "the table gives the lines, their premium and their loss ratios",
            hint="leave out --mean, --sd, --claims, --premium and a lone --kind",
        )
    case = prepare(rules, sheets, options, opening, may_be_closed=True)
    case.refuse_more_companies_than(1)
    (name,) = case.companies
    company, run = case.experience.companies[name], run_case(case)
    last = min(company.span()[1], options.to_year or 9999)
    position = run._positions.get(name)
    if position is None or position.year != last:
        raise refusal(
            f"there are no balances of {last} to start from",
            hint="give --opening, with balances of that year or before",
        )
    live = [line for line in company.lines.values() if _premium(line, last) > 0]
    years = range(last + 1, last + 1 + scenario.years)
    draws, text = _own_draws(live, last, scenario)
    ahead = {line.name: _ahead(case.rules, line.years, last, years, scenario) for line in live}
    lines = {
        key: replace(
            line, years={y: row for y, row in line.years.items() if y <= last} | ahead.get(key, {})
        )
        for key, line in company.lines.items()
    }
    own = {y: row for y, row in company.years.items() if y <= last} | _ahead(
        case.rules, company.years, last, years, scenario
    )
    experience = replace(
        case.experience,
        companies={name: Company(name, {k: v for k, v in lines.items() if v.years}, own)},
    )
    texts = [
        text,
        (
            f"Premium, expenses and other needed amounts stay as in {last}, times the growth."
            " Columns with a default, other than premiums, take it."
        ),
        f"Accounts open with their balances of {last}, "
        + (
            f"rolled forward from {case.opening.source}."
            if case.opening
            else "as a run of the table gives them."
        ),
    ]
    left_out = {
        gap.segment: f"{gap.reason}: {gap.detail}" for gap in run.not_computed if last in gap.years
    }
    drawn = [(line.name, year) for year in years for line in live]
    projected = case_of(case.rules, experience, replace(case.options, from_year=None, to_year=None))
    return Future(projected, years, drawn, draws, texts, position.held, left_out)


def _premium(line: Line, year: int) -> Decimal:
    row = line.years.get(year, {})
    return (
        Decimal(row["earned_premium"].value)
        if "earned_premium" in row and "claims" in row
        else Decimal(0)
    )


def _own_draws(lines: list[Line], last: int, scenario: SimulationOptions) -> tuple[Draws, str]:
    """From the years that all lines have, so that they keep their dependence on each other."""
    years = (
        [
            year
            for year in sorted(lines[0].years)
            if year <= last and all(_premium(line, year) > 0 for line in lines)
        ]
        if lines
        else []
    )
    if len(years) < _FEWEST_YEARS:
        message = (
            f"the lines of {last} have only {len(years)} years of premium and claims in common"
        )
        raise refusal(
            message, hint=f"{_FEWEST_YEARS} are needed: add years, or leave out the youngest line"
        )
    ratios = np.array(
        [
            [
                float(Decimal(line.years[year]["claims"].value) / _premium(line, year))
                for line in lines
            ]
            for year in years
        ]
    )
    if (scenario.model or ("lognormal" if scenario.cycle else "resample")) == "resample":
        if scenario.cycle:
            raise refusal(
                "resampled years have no cycle", "--cycle", "use --model lognormal or normal"
            )
        return (
            Draws(scenario.years, scenario.seed, ratios),
            (
                f"Each year repeats all lines' loss ratios of one of {year_spans(years)}. None is"
                " worse than the worst of those."
            ),
        )
    if scenario.model != "normal" and (ratios.mean(0) <= 0).any():
        raise refusal(
            "a line's mean loss ratio is not positive", "--model", "use resample or normal"
        )
    text = (
        f"Loss ratios are {model_text(scenario)}, with the means and covariances of"
        f" {year_spans(years)}, which are taken as true."
    )
    return fitted(scenario, scenario.years, ratios.mean(0), np.atleast_2d(np.cov(ratios.T))), text


def _ahead(
    rules: RuleSet, rows: Years, last: int, years: range, scenario: SimulationOptions
) -> Years:
    carried: dict[str, tuple[Value, bool]] = {}
    for name, cell in rows.get(last, {}).items():
        entry = rules.inputs.get(name)
        unit = entry.column.unit if entry else MONEY
        default = entry.default if entry and name not in STANDARD_COLUMNS else None
        is_left = default and (unit == MONEY or Read("input", "claims") in default.tree.reads)
        if not is_left and (name in rules.file.inputs or name in STANDARD_COLUMNS):
            carried[name] = (cell.value, unit in (MONEY, COUNT))
    if scenario.cost_ratio is not None and "earned_premium" in carried:
        carried["expenses"] = (scenario.cost_ratio * Decimal(carried["earned_premium"][0]), True)
    return {
        year: cells_of(
            {
                name: Decimal(value) * (1 + scenario.growth) ** (year - last) if grows else value
                for name, (value, grows) in carried.items()
            }
        )
        for year in years
    }
