"""The future of a company's own lines, from its table and its present balances."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from regengine.data.experience import Line
from regengine.data.sources import Sheet
from regengine.errors import refusal
from regengine.ledger.case import Case, case_of, prepare
from regengine.ledger.kind_notices import kind_notices
from regengine.ledger.opening_source import OpeningSource
from regengine.ledger.run import run_case
from regengine.messages import Message, joined, mention
from regengine.options.model import RunOptions
from regengine.options.simulation import SimulationOptions
from regengine.rulefile.ruleset import RuleSet
from regengine.simulation.carried_columns import carried_on, default_assumptions, start_assumption
from regengine.simulation.draws import DiscreteModel, Draws, NormalModel
from regengine.simulation.futures import Future, model_in_words, normal_model
from regengine.simulation.notices import opening_assumptions, opening_notices
from regengine.simulation.supplied_columns import kept_differences
from regengine.words import year_spans

_FEWEST_YEARS = 5


def own_future(
    rules: RuleSet,
    options: RunOptions,
    sheets: Sequence[Sheet],
    scenario: SimulationOptions,
    opening: OpeningSource | None,
) -> Future:
    """Returns the future of the one company in the sheets, from the year after its last.

    It opens with the balances that a run of the table closes with. That run starts from `opening`,
    if there is one.
    """
    _refuse_synthetic_options(scenario)
    case = prepare(rules, sheets, options, opening, may_be_closed=True)
    case.refuse_more_companies_than(1)
    (name,) = case.companies
    company = case.experience.companies[name]
    _, last_year = company.span()
    if options.to_year:
        last_year = min(last_year, options.to_year)

    _refuse_skipped_years(case, name)
    run = run_case(case, tries_kinds=False)
    position = run._positions.get(name)
    if position is None or position.year != last_year:
        raise refusal(
            f"there are no balances of {last_year} to start from",
            hint=Message("give ", mention("opening"), ", with balances of that year or before"),
            code="missing_option",
        )
    left_out = {
        gap.segment: Message(gap.reason, ": ", gap.detail)
        for gap in run.not_computed
        if last_year in gap.years
    }

    active_lines = [line for line in company.lines.values() if _has_loss_ratio(line, last_year)]
    model, model_text = _fitted_model(active_lines, last_year, scenario)
    years = _years_after(last_year, scenario)
    drawn_rows = []
    for year in years:
        drawn_rows += [(line.name, year) for line in active_lines]
    going_on = [line.name for line in active_lines]
    longer = carried_on(case.rules, company, going_on, years, scenario.growth, scenario.cost_ratio)
    experience = replace(case.experience, companies={name: longer})
    extended = case_of(case.rules, experience, replace(case.options, from_year=None, to_year=None))
    differences = kept_differences(extended, years, scenario.growth)
    assumptions = [
        model_text,
        f"Premium, expenses and other amounts and counts stay as in {last_year}, times the growth."
        f" Other columns stay as they are. A column with no figure in {last_year} takes its"
        " default.",
        *default_assumptions(extended, last_year, differences),
        start_assumption(case, last_year),
    ]
    return Future(
        case=extended,
        years=years,
        drawn_rows=drawn_rows,
        draws=Draws(model, scenario.years, scenario.seed),
        assumptions=assumptions,
        is_synthetic=False,
        opening=position.balances,
        opening_assumptions=opening_assumptions(case, run),
        opening_notices=[*kind_notices(case, goes_on=True), *opening_notices(case, run, position)],
        left_out=left_out,
        differences=differences,
    )


def _refuse_synthetic_options(scenario: SimulationOptions) -> None:
    of_a_synthetic_line = (scenario.mean, scenario.sd, scenario.premium, scenario.kind)
    if scenario.claims or any(value is not None for value in of_a_synthetic_line):
        options = joined(", ", map(mention, ("mean", "sd", "claims", "premium")))
        raise refusal(
            "the table gives the lines, their premium and their loss ratios",
            hint=Message("leave out ", options, " and a lone ", mention("kind")),
            code="conflicting_options",
        )


def _refuse_skipped_years(case: Case, company: str) -> None:
    """The opening must be rolled forward through every later year of the table."""
    position = case.opening.positions.get(company) if case.opening else None
    years = case.years(company)
    if position and years and years.start > position.year + 1:
        raise refusal(
            f"the balances close {position.year}, so the run cannot start in {years.start}",
            mention("from_year"),
            Message("use ", mention("from_year", position.year + 1), ", or leave it out"),
            code="bad_balances",
        )


def _years_after(last_year: int, scenario: SimulationOptions) -> range:
    return range(last_year + 1, last_year + 1 + scenario.years)


def _has_loss_ratio(line: Line, year: int) -> bool:
    row = line.years.get(year, {})
    return "claims" in row and "earned_premium" in row and Decimal(row["earned_premium"].value) > 0


def _loss_ratio(line: Line, year: int) -> float:
    row = line.years[year]
    return float(Decimal(row["claims"].value) / Decimal(row["earned_premium"].value))


def _common_years(lines: list[Line], last_year: int) -> list[int]:
    """The years in which all lines have a loss ratio. Only those show how they move together."""
    years = []
    if lines:
        for year in sorted(lines[0].years):
            if year <= last_year and all(_has_loss_ratio(line, year) for line in lines):
                years.append(year)
    if len(years) < _FEWEST_YEARS:
        raise refusal(
            f"the lines of {last_year} have only {len(years)} years of premium and claims in"
            " common",
            hint=f"{_FEWEST_YEARS} are needed: add years, or leave out the youngest line",
            code="too_few_years",
        )
    return years


def _fitted_model(
    lines: list[Line], last_year: int, scenario: SimulationOptions
) -> tuple[DiscreteModel | NormalModel, str]:
    """The model of the lines' loss ratios, and the assumption that describes it."""
    years = _common_years(lines, last_year)
    ratios = np.empty((len(years), len(lines)))
    for index, year in enumerate(years):
        ratios[index] = [_loss_ratio(line, year) for line in lines]

    if scenario.model == "resample" and scenario.cycle:
        raise refusal(
            "resampled years have no cycle",
            mention("cycle"),
            Message("use ", mention("model", "lognormal"), " or normal"),
            code="conflicting_options",
        )
    if scenario.model in (None, "resample") and not scenario.cycle:
        text = (
            f"Each year repeats all lines' loss ratios of one of {year_spans(years)}. None is"
            " worse than the worst of those."
        )
        return DiscreteModel(ratios), text

    model = normal_model(scenario, ratios.mean(axis=0), np.atleast_2d(np.cov(ratios.T)))
    if model.is_lognormal and (model.mean <= 0).any():
        raise refusal(
            "a line's mean loss ratio is not positive",
            mention("model"),
            "use resample or normal",
            code="not_computable",
        )
    text = (
        f"Loss ratios are {model_in_words(scenario)}, with the means and covariances of"
        f" {year_spans(years)}, which are taken as true."
    )
    return model, text
