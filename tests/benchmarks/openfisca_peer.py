"""de-1978 in OpenFisca-core, with an entity for each path, in two styles.

`by_value` has a variable for each value of the rule file, with amounts and a parameter tree.
`condensed` is the fastest that we could write: six variables, in ratios, with the numbers inline.
"""

import numpy as np
from openfisca_core.entities import build_entity
from openfisca_core.parameters import ParameterNode
from openfisca_core.periods import DateUnit
from openfisca_core.simulations import SimulationBuilder
from openfisca_core.taxbenefitsystems import TaxBenefitSystem
from openfisca_core.variables import Variable

from tests.benchmarks.peers import COSTS, HISTORY, YEARS, close_year

FIRST, PREMIUM = 2000, 1e7
PATH = build_entity("path", "paths", "A path", is_person=True)
LAW = {"borderline": 0.95, "premium": 250_000, "deviation": 0.05, "multiple": 4.5, "margins": 3}
LAW |= {"for_claims": 0.6, "interest": 0.035, "years": 5}
TESTS = ("large_enough", "volatile_enough", "had_a_loss", "required")


def over(path, name, year, backs=range(1, HISTORY + 1)):
    return np.array([path(name, year.offset(-back)) for back in backs])


def reserve(p, y, law):
    opening, target = p("reserve", y.last_year), p("target", y)
    change = law(y).interest * target + p("below_mean", y) - p("above_margin", y)
    kept = np.clip(opening + change, 0, target)
    return np.where(p("required", y), kept, opening - p("instalment", y))


BY_VALUE = {
    "loss_ratio": lambda p, y: p("claims", y) / p("premium", y),
    "cost_ratio": lambda p, y: p("expenses", y) / p("premium", y),
    "mean": lambda p, y: over(p, "loss_ratio", y).mean(0),
    "sd": lambda p, y: over(p, "loss_ratio", y).std(0, ddof=1),
    "mean_cost_ratio": lambda p, y: over(p, "cost_ratio", y, range(3)).mean(0),
    "borderline": lambda p, y, law: law(y).borderline - p("mean_cost_ratio", y),
    "margin": lambda p, y: np.maximum(0, p("borderline", y) - p("mean", y)),
    "large_enough": lambda p, y, law: over(p, "premium", y, range(3)).mean(0) > law(y).premium,
    "volatile_enough": lambda p, y, law: p("sd", y) >= law(y).deviation,
    "had_a_loss": lambda p, y: (over(p, "loss_ratio", y) + over(p, "cost_ratio", y) > 1).any(0),
    "required": lambda p, y: p("large_enough", y) & p("volatile_enough", y) & p("had_a_loss", y),
    "target": lambda p, y, law: np.maximum(
        0, (law(y).multiple * p("sd", y) - law(y).margins * p("margin", y)) * p("premium", y)
    ),
    "below_mean": lambda p, y: np.maximum(0, (p("mean", y) - p("loss_ratio", y)) * p("premium", y)),
    "above_margin": lambda p, y, law: np.maximum(
        0,
        (p("loss_ratio", y) - p("mean", y) - law(y).for_claims * p("margin", y)) * p("premium", y),
    ),
    "instalment": lambda p, y, law: (
        p("reserve", y.last_year) / np.maximum(1, law(y).years - p("wound", y.last_year))
    ),
    "wound": lambda p, y: np.where(p("required", y), 0, p("wound", y.last_year) + 1),
    "reserve": reserve,
}


def condensed_reserve(p, y):
    before = p("reserve", y.last_year), p("wound", y.last_year)
    return close_year(p("ratio", y), p("mean", y), p("sd", y), p("required", y), *before)


CONDENSED = {
    "mean": lambda p, y: over(p, "ratio", y).mean(0),
    "sd": lambda p, y: over(p, "ratio", y).std(0, ddof=1),
    "required": lambda p, y: (p("sd", y) >= 0.05) & (over(p, "ratio", y).max(0) + COSTS > 1),
    "wound": BY_VALUE["wound"],
    "reserve": condensed_reserve,
}


def reserves(formulas, inputs):
    system = TaxBenefitSystem([PATH])
    dated = {name: {"values": {"1978-01-01": {"value": value}}} for name, value in LAW.items()}
    system.parameters = ParameterNode("", data=dated)
    for name, formula in (dict.fromkeys(inputs) | formulas).items():
        fields = {"entity": PATH, "definition_period": DateUnit.YEAR}
        fields |= {"value_type": bool if name in TESTS else float}
        system.add_variable(
            type(name, (Variable,), fields | ({"formula": formula} if formula else {}))
        )
    paths = next(iter(inputs.values())).shape[1]
    simulation = SimulationBuilder().build_default_simulation(system, paths)
    for name, rows in inputs.items():
        for year, row in enumerate(rows, FIRST - HISTORY):
            simulation.set_input(name, str(year), row)
    for name in ("reserve", "wound"):
        simulation.set_input(name, str(FIRST - 1), np.zeros(paths))
    found = []
    for year in map(str, range(FIRST, FIRST + YEARS)):
        simulation.calculate("wound", year)
        found.append(simulation.calculate("reserve", year))
    return np.array(found, dtype=float)


def by_value(ratios):
    level = {"premium": PREMIUM, "expenses": COSTS * PREMIUM}
    inputs = {name: np.broadcast_to(value, ratios.shape) for name, value in level.items()}
    return reserves(BY_VALUE, inputs | {"claims": ratios * PREMIUM}) / PREMIUM


def condensed(ratios):
    return reserves(CONDENSED, {"ratio": ratios})
