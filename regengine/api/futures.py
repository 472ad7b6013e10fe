"""The jobs that look ahead: `simulate`, `steady_state` and `tune`."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from decimal import Decimal
from itertools import product
from typing import TYPE_CHECKING, Any, Unpack, cast

from regengine.api.books import Data, several
from regengine.api.choices import Choices, Number, number_of, options_of
from regengine.data.sources import read_sheets
from regengine.errors import refusal
from regengine.ledger.opening import OpeningSource
from regengine.ledger.options import options_for_each
from regengine.rulefile.loader import Rules, load
from regengine.words import flag

if TYPE_CHECKING:
    from regengine.analysis.simulation.results import Simulation
    from regengine.analysis.simulation.scenario import Scenario
    from regengine.analysis.simulation.simulate import Setup
    from regengine.analysis.simulation.steady_state import SteadyState
    from regengine.analysis.simulation.tune import Tuning

Numbers = Number | Sequence[Number]
Claims = Mapping[Any, Number]
_LISTS = ("mean", "sd", "cost_ratio", "growth")


class Futures(Choices, total=False):
    """Each is like the option of the same name. `scheduler` is an address, or any Executor."""

    mean: Numbers | None
    sd: Numbers | None
    cost_ratio: Numbers | None
    growth: Numbers | None
    claims: Claims | None
    premium: Number | None
    model: str | None
    cycle: str | None
    cycle_years: int | None
    rho: Number | None
    years: int | None
    paths: int | None
    seed: int | None
    opening: OpeningSource | None
    workers: int | None
    scheduler: str | Executor | None
    progress: Callable[[int, int], None] | None


def simulate(
    rules: Rules | Sequence[Rules],
    data: Data | None = None,
    *,
    grid: Mapping[str, Sequence[Number]] | None = None,
    **futures: Unpack[Futures],
) -> "Simulation":
    """Rule sets on the same random futures, of a synthetic line or of the company in `data`.

    `grid` lists values of parameters. `mean`, `sd`, `cost_ratio` and `growth` may be lists too.
    """
    from regengine.analysis.simulation.simulate import simulate_rules

    names = rules if isinstance(rules, Sequence) else [rules]
    values = {name: [str(each) for each in own] for name, own in (grid or {}).items()}
    if not (names and all(values.values())):
        raise refusal(
            "there is nothing to simulate",
            hint="give a rule set, and values for each parameter of the grid",
        )
    return simulate_rules(several(names), _scenarios(futures, data), values, _setup(futures, data))


def steady_state(
    rules: Rules,
    *,
    premium: Number,
    claims: Claims,
    cost_ratio: Number | None = None,
    step: Number | None = None,
    **choices: Unpack[Choices],
) -> "SteadyState":
    """The exact long run of a rule set whose only state is one balance.

    `claims` maps amounts to probabilities.
    """
    from regengine.analysis.simulation.steady_state import steady_state_of

    futures = cast(
        Futures, {**choices, "premium": premium, "claims": claims, "cost_ratio": cost_ratio}
    )
    loaded = load(rules)
    (options,) = options_for_each([loaded], _setup(futures, None).options)
    return steady_state_of(loaded, options, _one_scenario(futures, None), number_of(step, "--step"))


def tune(
    rules: Rules,
    data: Data | None = None,
    *,
    vary: Mapping[str, tuple[Number, Number]],
    step: Number | None = None,
    **futures: Unpack[Futures],
) -> "Tuning":
    """The values within `vary` that give the result its least standard deviation."""
    from regengine.analysis.simulation.tune import tune_rules

    ranges = {
        name: (_number(low, f"--vary {name}"), _number(high, f"--vary {name}"))
        for name, (low, high) in vary.items()
    }
    return tune_rules(
        load(rules),
        ranges,
        _one_scenario(futures, data),
        number_of(step, "--step"),
        _setup(futures, data),
    )


def _number(value: Number, flag: str) -> Decimal:
    return cast(Decimal, number_of(value, flag))


def _setup(futures: Futures, data: Data | None) -> "Setup":
    from regengine.analysis.simulation.simulate import Setup

    own = Futures.__annotations__.keys() - Choices.__annotations__.keys()
    choices = {
        key: value
        for key, value in futures.items()
        if key not in own and not (key == "kind" and isinstance(value, str))
    }
    options = options_of(cast(Choices, choices))
    sheets = [] if data is None else read_sheets(data, options.reading.encoding)
    progress = futures.get("progress") or (lambda done, total: None)
    return Setup(
        options,
        sheets,
        futures.get("opening"),
        futures.get("workers"),
        futures.get("scheduler"),
        progress,
    )


def _scenarios(futures: Futures, data: Data | None) -> list[tuple[Mapping[str, str], "Scenario"]]:
    """Each with the values that set it apart from the others."""
    from regengine.analysis.simulation.scenario import Scenario

    given: dict[str, Any] = {key: value for key, value in futures.items() if value is not None}
    fixed: dict[str, Any] = {
        key: given[key]
        for key in ("model", "cycle", "cycle_years", "years", "paths", "seed")
        if key in given
    }
    fixed |= {key: _number(given[key], flag(key)) for key in ("premium", "rho") if key in given}
    fixed |= {"kind": given["kind"]} if isinstance(given.get("kind"), str) else {}
    claims = {
        _number(amount, "--claims"): _number(chance, "--claims")
        for amount, chance in given.get("claims", {}).items()
    }
    fixed.setdefault("years", 100 if data is None else 30)
    lists = {
        key: [given[key]] if isinstance(given[key], Number) else list(given[key])
        for key in _LISTS
        if key in given
    }
    points = [dict(zip(lists, values, strict=True)) for values in product(*lists.values())]
    if not points:
        raise refusal("a list of values is empty", hint="give at least one")
    scenarios: list[tuple[Mapping[str, str], Scenario]] = []
    for point in points:
        fixed |= {key: _number(value, flag(key)) for key, value in point.items()}
        label = {key: str(value) for key, value in point.items() if len(lists[key]) > 1}
        scenarios.append((label, Scenario(claims=claims, **fixed)))
    return scenarios


def _one_scenario(futures: Futures, data: Data | None) -> "Scenario":
    (label, scenario), *others = _scenarios(futures, data)
    if others:
        raise refusal(
            f"{', '.join(label)} may have only one value here", hint="a list is for 'simulate'"
        )
    return scenario
