"""The company to simulate: a synthetic line, or the future of a company's own table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

import numpy as np

from regengine.analysis.simulation.draws import Draws
from regengine.analysis.simulation.scenario import COST_RATIO, PREMIUM, Scenario
from regengine.data.experience import STANDARD_COLUMNS, Cell, Company, Experience, Line, Years
from regengine.data.sources import Sheet
from regengine.data.vocabulary import OTHER, kind_named, kinds, stand_ins
from regengine.errors import RowPlace, refusal, suggest
from regengine.formula.tree import Read
from regengine.formula.units import COUNT, MONEY, Value
from regengine.ledger.case import Case, case_of, prepare
from regengine.ledger.holding import State
from regengine.ledger.opening import OpeningSource
from regengine.ledger.options import Options, adapted
from regengine.ledger.run import run_case
from regengine.ledger.walk import history_needed
from regengine.rulefile.ruleset import RuleSet
from regengine.words import listed, quoted, year_spans

NOWHERE = RowPlace("the simulation", 0)
_FEWEST_YEARS = 5


@dataclass(frozen=True, slots=True)
class Future:
    """`case` has a row for every year to come.

    `drawn` lists those whose claims are random, in the order of the draws.
    """

    case: Case
    years: range
    drawn: Sequence[tuple[str, int]]
    draws: Draws
    texts: Sequence[str]  # what it assumes
    state: State = field(default_factory=dict)
    left_out: Mapping[str, str] = field(default_factory=dict)  # books, with the reason

    @property
    def company(self) -> str:
        return next(iter(self.case.companies))


def _cells(values: Mapping[str, Value]) -> dict[str, Cell]:
    return {name: Cell(value, NOWHERE) for name, value in values.items()}


def kind_for(rule_sets: Sequence[RuleSet], given: str | None) -> str:
    if given is None:
        return max(
            (OTHER, *kinds()), key=lambda kind: sum(rules.reserves_for(kind) for rules in rule_sets)
        )
    if (kind := kind_named(given)) is None:
        raise refusal(
            f"{quoted(given)} is not a kind of line",
            "--kind",
            suggest(given, kinds(), f"choose from {', '.join(kinds())}"),
        )
    if any(map(rule_sets[0].reserves_for, kinds())) and not any(
        rules.reserves_for(kind) for rules in rule_sets
    ):
        covered = listed((each for each in kinds() if rule_sets[0].reserves_for(each)), 12)
        raise refusal(
            f"{listed(rules.id for rules in rule_sets)} keeps no reserve for {kind}",
            "--kind",
            f"choose from {covered}",
        )
    return kind


def latest_law(rule_sets: Sequence[RuleSet]) -> int:
    dates = [
        year
        for rules in rule_sets
        for year in (rules.file.in_force.first, *rules.law_changes)
        if year
    ]
    return max([2000, *dates])


def synthetic_case(rules: RuleSet, options: Options, kind: str, rows: Years) -> Case:
    """One line. Columns that it lacks and the rule set needs get stand-ins, which are reported."""
    columns = frozenset(next(iter(rows.values())))
    needed = {
        name: formula
        for name, formula in stand_ins().items()
        if name in rules.inputs
        and name not in columns
        and not (rules.inputs[name].default or rules.inputs[name].is_optional)
    }
    experience = Experience(
        {"": Company("", {kind: Line(kind, kind, rows)})}, columns, ["the simulated line"]
    )
    with_stand_ins = replace(options, assumptions={**needed, **options.assumptions})
    return replace(
        case_of(adapted(rules, with_stand_ins), experience, with_stand_ins), options=options
    )


def synthetic_futures(pairs: Sequence[tuple[RuleSet, Options]], scenario: Scenario) -> list[Future]:
    """All get the longest warm-up that any needs, and so the same draws."""
    if not scenario.claims and (scenario.mean is None or scenario.sd is None):
        raise refusal(
            "there is nothing to draw the claims from",
            hint="give --mean and --sd, as in --mean 70% --sd 15%, or a company's table",
        )
    if scenario.model == "resample":
        raise refusal("there is no history to resample", "--model", "give a company's table")
    rule_sets = [adapted(rules, options) for rules, options in pairs]
    kind, first = kind_for(rule_sets, scenario.kind), latest_law(rule_sets)
    warm_up = max(history_needed(rules, kind, in_full=True) for rules in rule_sets)
    every_year = range(first - warm_up, first + scenario.years)
    premium = scenario.premium or PREMIUM
    costs = (
        (Decimal(0) if scenario.claims else COST_RATIO)
        if scenario.cost_ratio is None
        else scenario.cost_ratio
    )
    if scenario.claims:
        outcomes = np.array([[float(amount / premium)] for amount in scenario.claims])
        weights = np.array(list(map(float, scenario.claims.values())))
        draws, text = (
            Draws(len(every_year), scenario.seed, outcomes, weights / weights.sum()),
            "Claims take the given amounts, in step with premium.",
        )
    else:
        mean, sd = float(scenario.mean or 0), float(scenario.sd or 0)
        draws = _fitted(scenario, len(every_year), np.array([mean]), np.array([[sd**2]]))
        text = f"Loss ratios are {_model(scenario)}."
    texts = [
        (
            f"The line is synthetic, of the kind {kind}, with a first premium of {premium:,f} and"
            f" costs of {costs:.1%} of premium."
        ),
        text,
        f"Accounts start empty, in {first}"
        + (f", after {warm_up} years of history." if warm_up else "."),
    ]
    futures = []
    for rules, options in pairs:
        sizes = {year: premium * (1 + scenario.growth) ** (year - first) for year in every_year}
        rows = {
            year: _cells({"earned_premium": size, "expenses": costs * size, "claims": size})
            for year, size in sizes.items()
        }
        drawn = [(kind, year) for year in every_year]
        futures.append(
            Future(
                synthetic_case(rules, options, kind, rows),
                every_year[warm_up:],
                drawn,
                draws,
                texts,
            )
        )
    return futures


def _fitted(scenario: Scenario, years: int, mean: np.ndarray, covariance: np.ndarray) -> Draws:
    average_of = (scenario.cycle_years or 4) if scenario.cycle == "moving-average" else 1
    is_lognormal = scenario.model != "normal"
    return Draws(
        years,
        scenario.seed,
        None,
        None,
        mean,
        covariance,
        is_lognormal,
        average_of,
        float(scenario.rho or 0),
    )


def _model(scenario: Scenario) -> str:
    cycle = {
        None: "independent from year to year",
        "moving-average": f"cyclical, as a moving average of {scenario.cycle_years or 4} years",
        "ar1": f"cyclical, as AR(1) with a correlation of {scenario.rho}",
    }
    return f"{scenario.model or 'lognormal'} and {cycle[scenario.cycle]}"


def own_future(
    rules: RuleSet,
    options: Options,
    sheets: Sequence[Sheet],
    scenario: Scenario,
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
    if len(case.companies) > 1:
        raise refusal(
            f"the table has {len(case.companies):,} companies",
            hint=f"choose one with --company: {listed(map(quoted, case.companies), 3)}",
        )
    (name,) = case.companies
    company, run = case.experience.companies[name], run_case(case)
    last = min(company.span()[1], options.end or 9999)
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
    projected = case_of(case.rules, experience, replace(case.options, start=None, end=None))
    return Future(projected, years, drawn, draws, texts, position.held, left_out)


def _premium(line: Line, year: int) -> Decimal:
    row = line.years.get(year, {})
    return (
        Decimal(row["earned_premium"].value)
        if "earned_premium" in row and "claims" in row
        else Decimal(0)
    )


def _own_draws(lines: list[Line], last: int, scenario: Scenario) -> tuple[Draws, str]:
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
        f"Loss ratios are {_model(scenario)}, with the means and covariances of"
        f" {year_spans(years)}, which are taken as true."
    )
    return _fitted(scenario, scenario.years, ratios.mean(0), np.atleast_2d(np.cov(ratios.T))), text


def _ahead(rules: RuleSet, rows: Years, last: int, years: range, scenario: Scenario) -> Years:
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
        year: _cells(
            {
                name: Decimal(value) * (1 + scenario.growth) ** (year - last) if grows else value
                for name, (value, grows) in carried.items()
            }
        )
        for year in years
    }
