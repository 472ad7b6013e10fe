"""A company with a row for every year to come, and the synthetic one of a single line."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

import numpy as np

from regengine.data.experience import Cell, Company, Experience, Line, Years
from regengine.errors import RowPlace, refusal, suggest
from regengine.formula.units import Value
from regengine.ledger.balances import State
from regengine.ledger.case import Case, case_of
from regengine.ledger.settings import adapted
from regengine.ledger.walk import history_needed
from regengine.options.model import RunOptions
from regengine.options.simulation import COST_RATIO, PREMIUM, SimulationOptions
from regengine.rulefile.ruleset import RuleSet
from regengine.simulation.draws import Draws
from regengine.vocabulary import OTHER, kind_named, kinds, stand_ins
from regengine.words import listed, quoted

NOWHERE = RowPlace("the simulation", 0)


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


def cells_of(values: Mapping[str, Value]) -> dict[str, Cell]:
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


def synthetic_case(rules: RuleSet, options: RunOptions, kind: str, rows: Years) -> Case:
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
    with_stand_ins = replace(options, assume={**needed, **options.assume})
    return replace(
        case_of(adapted(rules, with_stand_ins), experience, with_stand_ins), options=options
    )


def synthetic_futures(
    pairs: Sequence[tuple[RuleSet, RunOptions]], scenario: SimulationOptions
) -> list[Future]:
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
        draws = fitted(scenario, len(every_year), np.array([mean]), np.array([[sd**2]]))
        text = f"Loss ratios are {model_text(scenario)}."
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
            year: cells_of({"earned_premium": size, "expenses": costs * size, "claims": size})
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


def fitted(
    scenario: SimulationOptions, years: int, mean: np.ndarray, covariance: np.ndarray
) -> Draws:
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


def model_text(scenario: SimulationOptions) -> str:
    cycle = {
        None: "independent from year to year",
        "moving-average": f"cyclical, as a moving average of {scenario.cycle_years or 4} years",
        "ar1": f"cyclical, as AR(1) with a correlation of {scenario.rho}",
    }
    return f"{scenario.model or 'lognormal'} and {cycle[scenario.cycle]}"
