"""The jobs that look ahead: `simulate`, `steady_state` and `tune`."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from itertools import product
from typing import TYPE_CHECKING, Annotated, Any

from regengine.api.jobs import RUN_OPTIONS, Data, Opening, Progress, load_several
from regengine.api.keywords import own_argument, run_options, some_of, takes
from regengine.data.sources import read_sheets
from regengine.errors import refusal
from regengine.ledger.opening_source import OpeningSource
from regengine.ledger.settings import options_for_each
from regengine.messages import Message, mention
from regengine.options.declaration import Form, Limits, Number, Option, build, declared, number_of
from regengine.options.model import RunOptions
from regengine.options.simulation import YEARS_WITH_A_TABLE, SimulationOptions
from regengine.rulefile.loader import Rules, load

if TYPE_CHECKING:
    from regengine.simulation.blocks import Execution
    from regengine.simulation.inputs import SimulationInputs
    from regengine.simulation.results import Simulation
    from regengine.simulation.steady_state import SteadyState
    from regengine.simulation.tune import Tuning

SIMULATION_OPTIONS = declared(SimulationOptions)

Workers = Annotated[
    int | None,
    Option(
        Form.WHOLE_NUMBER,
        "N",
        "How many processes to use. Default: one for each core.",
        limits=Limits("1", "1024", 2),
    ),
]
Scheduler = Annotated[
    str | Executor | None, Option(Form.TEXT, "ADDRESS", "Run the paths on this Dask cluster.")
]
Step = Annotated[
    Number | None,
    Option(
        Form.NUMBER,
        "AMOUNT",
        "The distance between two possible balances. Default: 1, or the amounts' last decimal.",
    ),
]


@takes(SIMULATION_OPTIONS, RUN_OPTIONS)
def simulate(
    rules: Rules | Sequence[Rules],
    data: Data | None = None,
    *,
    grid: Annotated[
        Mapping[str, Sequence[Number]] | None,
        Option(Form.GRID, "PARAMETER=A,B,C", "Simulate each of these values of a parameter."),
    ] = None,
    opening: Opening = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    progress: Progress | None = None,
    **keywords: Any,
) -> "Simulation":
    """Runs one rule set or several on the same random futures.

    The futures are those of the company in `data`, or else of a synthetic line with a `mean` and an
    `sd`. These two, `cost_ratio` and `growth` may be lists, and `grid` lists values of parameters:
    every combination is simulated. `scheduler` is a Dask address or any Executor. Returns a
    Simulation with the statistics of each combination, and with `data` those of each account.
    """
    from regengine.simulation.simulate import simulate_rules

    names = rules if isinstance(rules, Sequence) else [rules]
    grid_texts = {name: [str(value) for value in values] for name, values in (grid or {}).items()}
    if not names or not all(grid_texts.values()):
        raise refusal(
            "there is nothing to simulate",
            hint="give a rule set, and values for each parameter of the grid",
            code="missing_option",
        )
    rule_sets, scenarios = load_several(names), _scenarios(keywords, data)
    inputs = _inputs(keywords, data, opening)
    execution = _execution(own_argument(simulate, "workers", workers), scheduler, progress)
    return simulate_rules(rule_sets, scenarios, grid_texts, inputs, execution)


@takes(some_of(SimulationOptions, "claims", "premium", "cost_ratio", "kind"), RUN_OPTIONS)
def steady_state(rules: Rules, *, step: Step = None, **keywords: Any) -> "SteadyState":
    """Computes the exact long run of a rule set that carries only one balance from year to year.

    It needs the `premium`, and `claims` as a mapping from amounts to probabilities. Returns a
    SteadyState with the distributions of the reserve and of the profit.
    """
    from regengine.simulation.steady_state import steady_state_of

    if keywords.get("premium") is None or keywords.get("claims") is None:
        raise refusal(
            Message("the long run needs ", mention("premium"), " and ", mention("claims")),
            hint=Message(
                "give both, such as ",
                mention("premium", 13),
                " and ",
                mention("claims", {3: 0.5, 20: 0.5}),
            ),
            code="missing_option",
        )
    rule_set = load(rules)
    (options,) = options_for_each([rule_set], _run_options(keywords))
    scenario = _one_scenario(keywords, None)
    return steady_state_of(rule_set, options, scenario, own_argument(steady_state, "step", step))


@takes(SIMULATION_OPTIONS, RUN_OPTIONS)
def tune(
    rules: Rules,
    data: Data | None = None,
    *,
    vary: Annotated[
        Mapping[str, tuple[Number, Number]],
        Option(Form.RANGES, "NAME=LOW:HIGH", "A parameter to tune, and its range."),
    ],
    step: Step = None,
    opening: Opening = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    progress: Progress | None = None,
    **keywords: Any,
) -> "Tuning":
    """Finds the values of parameters that give the result its least standard deviation.

    `vary` gives the lowest and the highest value of each. The other arguments are those of
    `simulate`, but `years` must be at least 2. Returns a Tuning with the best values, and a curve
    along each parameter.
    """
    from regengine.simulation.tune import tune_rules

    ranges = {}
    for name, (low, high) in vary.items():
        place = mention("vary", entry=name)
        ranges[name] = (number_of(low, place), number_of(high, place))
    rule_set, scenario = load(rules), _one_scenario(keywords, data)
    inputs = _inputs(keywords, data, opening)
    execution = _execution(own_argument(tune, "workers", workers), scheduler, progress)
    return tune_rules(
        rule_set, ranges, scenario, own_argument(tune, "step", step), inputs, execution
    )


def _run_options(keywords: dict[str, Any]) -> RunOptions:
    if isinstance(keywords.get("kind"), str):  # that of the synthetic line, and not of a table's
        keywords = keywords | {"kind": None}
    return run_options(keywords)


def _inputs(
    keywords: dict[str, Any], data: Data | None, opening: OpeningSource | None
) -> "SimulationInputs":
    from regengine.simulation.inputs import SimulationInputs

    options = _run_options(keywords)
    sheets = [] if data is None else read_sheets(data, options.encoding)
    return SimulationInputs(options, sheets, opening)


def _execution(
    workers: int | None, scheduler: str | Executor | None, progress: Progress | None
) -> "Execution":
    from regengine.simulation.blocks import Execution

    return Execution(workers=workers, scheduler=scheduler, progress=progress or _ignore_progress)


def _ignore_progress(done: int, total: int) -> None:
    pass


def _scenarios(
    keywords: dict[str, Any], data: Data | None
) -> list[tuple[Mapping[str, str], SimulationOptions]]:
    """One for each combination of the listed values, with those that set it apart as a label."""
    given = {name: value for name, value in keywords.items() if value is not None}
    if not isinstance(given.get("kind"), str):
        given.pop("kind", None)
    if data is not None:
        given.setdefault("years", YEARS_WITH_A_TABLE)
    lists = {}
    for name, option in SIMULATION_OPTIONS.items():
        if option.form == Form.NUMBERS and name in given:
            lists[name] = [given[name]] if isinstance(given[name], Number) else list(given[name])
            if not lists[name]:
                hint = "give at least one value"
                raise refusal("the list is empty", mention(name), hint, code="bad_option")
    scenarios: list[tuple[Mapping[str, str], SimulationOptions]] = []
    for values in product(*lists.values()):
        combination = dict(zip(lists, values, strict=True))
        label = {name: str(value) for name, value in combination.items() if len(lists[name]) > 1}
        scenarios.append((label, build(SimulationOptions, given | combination)))
    return scenarios


def _one_scenario(keywords: dict[str, Any], data: Data | None) -> SimulationOptions:
    label, scenario = _scenarios(keywords, data)[0]
    if label:
        raise refusal(
            "it may have only one value here",
            mention(next(iter(label))),
            "a list is for 'simulate'",
            code="bad_option",
        )
    return scenario
