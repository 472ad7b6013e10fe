"""de-1978 in OpenFisca-core, with an entity for each path, in two styles.

`by_value` has a variable for each value of the rule file, with amounts and a parameter tree.
`condensed` is the fastest that we could write: six variables, in ratios, with the numbers inline.

As always in OpenFisca, a formula takes the entities and the period, and may take the parameters.
"""

import numpy as np
from openfisca_core.entities import build_entity
from openfisca_core.parameters import ParameterNode
from openfisca_core.periods import DateUnit
from openfisca_core.simulations import SimulationBuilder
from openfisca_core.taxbenefitsystems import TaxBenefitSystem
from openfisca_core.variables import Variable

from tests.benchmarks.peers import COSTS, HISTORY, PREMIUM, YEARS, closing_reserve

FIRST_YEAR = 2000
PATH = build_entity("path", "paths", "A path", is_person=True)
LAW = {
    "borderline": 0.95,
    "premium": 250_000,
    "deviation": 0.05,
    "multiple": 4.5,
    "margins": 3,
    "for_claims": 0.6,
    "interest": 0.035,
    "years": 5,
}
YES_NO_VARIABLES = ("large_enough", "volatile_enough", "had_a_loss", "required")


def history(path, name, year):
    """Returns a variable in each of the fifteen years before this one."""
    return np.array([path(name, year.offset(-back)) for back in range(1, HISTORY + 1)])


def recent(path, name, year):
    """Returns a variable in this year and the two before it."""
    return np.array([path(name, year.offset(-back)) for back in range(3)])


def large_enough(path, year, law):
    return recent(path, "premium", year).mean(0) > law(year).premium


def had_a_loss(path, year):
    return (history(path, "loss_ratio", year) + history(path, "cost_ratio", year) > 1).any(0)


def required(path, year):
    return path("large_enough", year) & path("volatile_enough", year) & path("had_a_loss", year)


def target(path, year, law):
    ratio = law(year).multiple * path("sd", year) - law(year).margins * path("margin", year)
    return np.maximum(0, ratio * path("premium", year))


def below_mean(path, year):
    return np.maximum(0, (path("mean", year) - path("loss_ratio", year)) * path("premium", year))


def above_margin(path, year, law):
    above_mean = path("loss_ratio", year) - path("mean", year)
    ratio = above_mean - law(year).for_claims * path("margin", year)
    return np.maximum(0, ratio * path("premium", year))


def instalment(path, year, law):
    years_left = law(year).years - path("years_released", year.last_year)
    return path("reserve", year.last_year) / np.maximum(1, years_left)


def years_released(path, year):
    return np.where(path("required", year), 0, path("years_released", year.last_year) + 1)


def reserve(path, year, law):
    opening = path("reserve", year.last_year)
    maximum = path("target", year)
    change = law(year).interest * maximum + path("below_mean", year) - path("above_margin", year)
    if_required = np.clip(opening + change, 0, maximum)
    return np.where(path("required", year), if_required, opening - path("instalment", year))


BY_VALUE = {
    "loss_ratio": lambda path, year: path("claims", year) / path("premium", year),
    "cost_ratio": lambda path, year: path("expenses", year) / path("premium", year),
    "mean": lambda path, year: history(path, "loss_ratio", year).mean(0),
    "sd": lambda path, year: history(path, "loss_ratio", year).std(0, ddof=1),
    "mean_cost_ratio": lambda path, year: recent(path, "cost_ratio", year).mean(0),
    "borderline": lambda path, year, law: law(year).borderline - path("mean_cost_ratio", year),
    "margin": lambda path, year: np.maximum(0, path("borderline", year) - path("mean", year)),
    "large_enough": large_enough,
    "volatile_enough": lambda path, year, law: path("sd", year) >= law(year).deviation,
    "had_a_loss": had_a_loss,
    "required": required,
    "target": target,
    "below_mean": below_mean,
    "above_margin": above_margin,
    "instalment": instalment,
    "years_released": years_released,
    "reserve": reserve,
}


def condensed_required(path, year):
    return (path("sd", year) >= 0.05) & (history(path, "ratio", year).max(0) + COSTS > 1)


def condensed_reserve(path, year):
    return closing_reserve(
        reserve=path("reserve", year.last_year),
        years_released=path("years_released", year.last_year),
        ratio=path("ratio", year),
        mean=path("mean", year),
        sd=path("sd", year),
        required=path("required", year),
    )


CONDENSED = {
    "mean": lambda path, year: history(path, "ratio", year).mean(0),
    "sd": lambda path, year: history(path, "ratio", year).std(0, ddof=1),
    "required": condensed_required,
    "years_released": years_released,
    "reserve": condensed_reserve,
}


def variable(name, **more):
    """Returns the class of a yearly variable of each path."""
    value_type = bool if name in YES_NO_VARIABLES else float
    attributes = {"entity": PATH, "definition_period": DateUnit.YEAR, "value_type": value_type}
    return type(name, (Variable,), attributes | more)


def system_of(formulas, input_names):
    """Returns an OpenFisca system with the law's parameters, these inputs and these formulas."""
    system = TaxBenefitSystem([PATH])
    dated = {name: {"values": {"1978-01-01": {"value": value}}} for name, value in LAW.items()}
    system.parameters = ParameterNode("", data=dated)
    for name in input_names:
        system.add_variable(variable(name))
    for name, formula in formulas.items():
        system.add_variable(variable(name, formula=formula))
    return system


def reserves(formulas, inputs):
    """Returns the reserve by year and path. Each input has a row for each year, with history."""
    paths = next(iter(inputs.values())).shape[1]
    simulation = SimulationBuilder().build_default_simulation(system_of(formulas, inputs), paths)
    for name, rows in inputs.items():
        for year, row in enumerate(rows, FIRST_YEAR - HISTORY):
            simulation.set_input(name, str(year), row)
    for name in ("reserve", "years_released"):
        simulation.set_input(name, str(FIRST_YEAR - 1), np.zeros(paths))
    by_year = []
    for year in range(FIRST_YEAR, FIRST_YEAR + YEARS):
        simulation.calculate("years_released", str(year))
        by_year.append(simulation.calculate("reserve", str(year)))
    return np.array(by_year, dtype=float)


def by_value(ratios):
    """Returns the reserve over premium by year and path, with a variable for each value."""
    inputs = {
        "premium": np.broadcast_to(PREMIUM, ratios.shape),
        "expenses": np.broadcast_to(COSTS * PREMIUM, ratios.shape),
        "claims": ratios * PREMIUM,
    }
    return reserves(BY_VALUE, inputs) / PREMIUM


def condensed(ratios):
    """Returns the reserve over premium by year and path, with as few variables as can be."""
    return reserves(CONDENSED, {"ratio": ratios})
