"""A company's future: a row for every year to come, and the draws that give its claims."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

import numpy as np

from regengine.data.experience import Cell, Company, Experience, Line, Years
from regengine.errors import Notice, refusal, suggest
from regengine.formula.units import Value
from regengine.ledger.balances import State
from regengine.ledger.case import Case, case_of
from regengine.ledger.records import Assumption
from regengine.ledger.settings import adapted
from regengine.ledger.walk import history_needed
from regengine.messages import Message, mention
from regengine.options.model import RunOptions
from regengine.options.simulation import COST_RATIO, PREMIUM, SimulationOptions
from regengine.rulefile.ruleset import RuleSet
from regengine.simulation.arrays.machine import Floats
from regengine.simulation.draws import DiscreteModel, Draws, NormalModel
from regengine.simulation.supplied_columns import NOWHERE, KeptDifference
from regengine.vocabulary import OTHER, kind_named, kind_names, kinds, stand_ins
from regengine.words import listed, quoted

_MOVING_AVERAGE_YEARS = 4
_EARLIEST_START = 2000

RulesWithOptions = tuple[RuleSet, RunOptions]


@dataclass(frozen=True, slots=True, kw_only=True)
class Future:
    """One company under one rule set, with a row in its `case` for each of the `years` to come.

    `drawn_rows` names the line and the year of each row with random claims, in the order of the
    draws. `left_out` gives the reason for each segment whose accounts cannot be projected.
    `differences` has the supplied amounts that move with the claims.
    """

    case: Case
    years: range
    drawn_rows: Sequence[tuple[str, int]]
    draws: Draws
    assumptions: Sequence[str]
    is_synthetic: bool = True
    opening: State = field(default_factory=dict)
    opening_assumptions: Sequence[Assumption] = ()
    opening_notices: Sequence[Notice] = ()
    left_out: Mapping[str, str] = field(default_factory=dict)
    differences: Sequence[KeptDifference] = ()

    @property
    def company(self) -> str:
        """The company's name. It is empty for a synthetic line."""
        return next(iter(self.case.companies))


def synthetic_futures(
    runs: Sequence[RulesWithOptions], scenario: SimulationOptions
) -> list[Future]:
    """Returns the future of one synthetic line under each rule set with its options.

    All get the longest history that any of them needs, so that they have the same draws.
    """
    _check_synthetic(scenario)
    rule_sets = [adapted(rules, options) for rules, options in runs]
    kind = synthetic_kind(rule_sets, scenario.kind)
    start = year_of_latest_law(rule_sets)
    history = max(history_needed(rules, kind, in_full=True) for rules in rule_sets)
    all_years = range(start - history, start + scenario.years)
    draws = Draws(_synthetic_model(scenario), len(all_years), scenario.seed)
    assumptions = _synthetic_assumptions(scenario, kind, start, history)
    futures = []
    for rules, options in runs:
        rows = _synthetic_rows(scenario, all_years, start)
        future = Future(
            case=synthetic_case(rules, options, kind, rows),
            years=all_years[history:],
            drawn_rows=[(kind, year) for year in all_years],
            draws=draws,
            assumptions=assumptions,
        )
        futures.append(future)
    return futures


def synthetic_kind(rule_sets: Sequence[RuleSet], given: str | None) -> str:
    """Returns the kind that was given, or else the first that most rule sets keep a reserve for."""

    def rule_sets_for(kind: str) -> list[RuleSet]:
        return [rules for rules in rule_sets if rules.reserves_for(kind)]

    own_kinds = [kind for rules in rule_sets for kind in rules.kinds_for_tables]
    if given is None:
        candidates = (OTHER, *kinds(), *(kind.full_name for kind in own_kinds))
        return max(candidates, key=lambda kind: len(rule_sets_for(kind)))
    kind = kind_named(given, own_kinds)
    if kind is None:
        raise refusal(
            f"{quoted(given)} is not a kind of line",
            mention("kind"),
            suggest(
                given, kind_names(own_kinds), f"choose from {listed(kind_names(own_kinds), 99)}"
            ),
            code="unknown_kind",
        )
    covered = [each for each in rule_sets[0].kinds if rule_sets[0].reserves_for(each)]
    if covered and not rule_sets_for(kind):
        raise refusal(
            f"{listed(rules.id for rules in rule_sets)} keeps no reserve for {kind}",
            mention("kind"),
            f"choose from {listed(covered, 12)}",
            code="conflicting_options",
        )
    return kind


def year_of_latest_law(rule_sets: Sequence[RuleSet]) -> int:
    """Returns a year from which each rule set has come into force, and changes no more."""
    years = [_EARLIEST_START]
    for rules in rule_sets:
        years += [year for year in (rules.file.in_force.first, *rules.law_changes) if year]
    return max(years)


def synthetic_case(rules: RuleSet, options: RunOptions, kind: str, rows: Years) -> Case:
    """Returns the case of a company with one line of this kind, which has these rows.

    A column that the rule set needs and the rows lack gets a stand-in, which is reported.
    """
    columns = frozenset(next(iter(rows.values())))
    needed = {}
    for name, formula in stand_ins().items():
        column = rules.inputs.get(name)
        if column and name not in columns and not (column.default or column.is_optional):
            needed[name] = formula
    company = Company("", {kind: Line(name=kind, kind=kind, years=rows)})
    experience = Experience({"": company}, columns, ["the simulated line"])
    with_stand_ins = replace(options, assume={**needed, **options.assume})
    case = case_of(adapted(rules, with_stand_ins), experience, with_stand_ins)
    return replace(case, options=options)


def cells_of(values: Mapping[str, Value]) -> dict[str, Cell]:
    """Returns a row of a table with these values, by column."""
    return {name: Cell(value, NOWHERE) for name, value in values.items()}


def normal_model(scenario: SimulationOptions, mean: Floats, covariance: Floats) -> NormalModel:
    """Returns the scenario's model and cycle, for lines with these means and covariances."""
    average_of = 1
    if scenario.cycle == "moving-average":
        average_of = scenario.cycle_years or _MOVING_AVERAGE_YEARS
    return NormalModel(
        mean=mean,
        covariance=covariance,
        is_lognormal=scenario.model != "normal",
        average_of=average_of,
        rho=float(scenario.rho or 0),
    )


def model_in_words(scenario: SimulationOptions) -> str:
    """Returns the scenario's model and cycle, as the words that follow 'Loss ratios are'."""
    if scenario.cycle == "moving-average":
        years = scenario.cycle_years or _MOVING_AVERAGE_YEARS
        cycle = f"cyclical, as a moving average of {years} years"
    elif scenario.cycle == "ar1":
        cycle = f"cyclical, as AR(1) with a correlation of {scenario.rho}"
    else:
        cycle = "independent from year to year"
    return f"{scenario.model or 'lognormal'} and {cycle}"


def _check_synthetic(scenario: SimulationOptions) -> None:
    if not scenario.claims and (scenario.mean is None or scenario.sd is None):
        both = Message(mention("mean"), " and ", mention("sd"))
        example = Message(mention("mean", "70%"), " ", mention("sd", "15%"))
        raise refusal(
            "there is nothing to draw the claims from",
            hint=Message("give ", both, ", as in ", example, ", or a company's table"),
            code="missing_option",
        )
    if scenario.model == "resample":
        raise refusal(
            "there is no history to resample",
            mention("model"),
            "give a company's table",
            code="conflicting_options",
        )


def _first_premium(scenario: SimulationOptions) -> Decimal:
    return scenario.premium or PREMIUM


def _cost_ratio(scenario: SimulationOptions) -> Decimal:
    if scenario.cost_ratio is not None:
        return scenario.cost_ratio
    return Decimal(0) if scenario.claims else COST_RATIO


def _synthetic_model(scenario: SimulationOptions) -> DiscreteModel | NormalModel:
    if scenario.claims:
        premium = _first_premium(scenario)
        outcomes = np.array([[float(amount / premium)] for amount in scenario.claims])
        chances = np.array([float(chance) for chance in scenario.claims.values()])
        return DiscreteModel(outcomes, chances / chances.sum())
    assert scenario.mean is not None
    assert scenario.sd is not None
    variance = float(scenario.sd) ** 2
    return normal_model(scenario, np.array([float(scenario.mean)]), np.array([[variance]]))


def _synthetic_rows(scenario: SimulationOptions, years: range, start: int) -> Years:
    """The claims are placeholders, which the projection replaces with the draws."""
    rows = {}
    for year in years:
        premium = _first_premium(scenario) * (1 + scenario.growth) ** (year - start)
        expenses = _cost_ratio(scenario) * premium
        rows[year] = cells_of({"earned_premium": premium, "expenses": expenses, "claims": premium})
    return rows


def _synthetic_assumptions(
    scenario: SimulationOptions, kind: str, start: int, history: int
) -> list[str]:
    line = (
        f"The line is synthetic, of the kind {kind}, with a first premium of"
        f" {_first_premium(scenario):,f} and costs of {_cost_ratio(scenario):.1%} of premium."
    )
    if scenario.claims:
        claims = "Claims take the given amounts, in step with premium."
    else:
        claims = f"Loss ratios are {model_in_words(scenario)}."
    after_history = f", after {history} years of history" if history else ""
    return [line, claims, f"Accounts start empty, in {start}{after_history}."]
