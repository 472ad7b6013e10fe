"""`simulate`, `steady-state` and `tune`."""

from typing import Annotated, Any

import typer

from regengine.api import futures as api
from regengine.cli import options as o
from regengine.cli.options import Format
from regengine.cli.output import Renderers, deliver, progress_bar, protect, reports, tell
from regengine.errors import refusal
from regengine.report.machine import json_text, records_csv
from regengine.report.notices import assumption_lines, notice_lines
from regengine.words import quoted

_CLAIMS: o.Shared = {
    "claims": (str, "--claims", "AMOUNT=CHANCE,...", "The year's claims, as in 3=0.2,5=0.8."),
    "premium": (
        str,
        "--premium",
        "AMOUNT",
        "The first year's premium. Default: 10,000,000, except with --claims.",
    ),
    "cost_ratio": (
        str,
        "--cost-ratio --expense-ratio",
        "RATIO",
        "Expenses over premium. Default: 30%, or 0 with --claims.",
    ),
    "kind": (list[str], "--kind", "KIND", "The kind of the line. With a table, LINE=KIND."),
}
_DRAWS: o.Shared = {
    "mean": (str, "--mean", "RATIO", "The mean loss ratio."),
    "sd": (str, "--sd", "RATIO", "The loss ratio's standard deviation."),
    **_CLAIMS,
    "growth": (str, "--growth", "RATE", "The yearly growth of premium. Default: 0."),
    "model": (
        str,
        "--model",
        "NAME",
        "lognormal or normal; with a table also resample, its default.",
    ),
    "cycle": (str, "--cycle", "NAME", "moving-average or ar1."),
    "cycle_years": (int, "--cycle-years", "N", "The years of the moving average. Default: 4."),
    "rho": (str, "--rho", "R", "The correlation of one year with the next, for ar1."),
    "years": (int, "--years", "N", "The years of each path. Default: 100, or 30 with a table."),
    "paths": (int, "--paths", "N", "How many futures to draw. Default: 10,000."),
    "seed": (int, "--seed", "N", "Another seed gives other draws. Default: 0."),
    "opening": (str, "--opening", "FILE", "With a table: the balances to start from."),
    "workers": (int, "--workers", "N", "Processes. Default: one for each core."),
    "scheduler": (str, "--scheduler", "ADDRESS", "Run the blocks of paths on this Dask cluster."),
}
OptionalData = Annotated[
    list[str] | None, o.argument("DATA", "A company's table, to project its own lines.")
]
Step = Annotated[
    str | None,
    o.option("--step", "AMOUNT", "Between two balances. Default: 1, or the amounts' last decimal."),
]


def _arguments(choices: dict[str, Any]) -> dict[str, Any]:
    """The options as the API takes them."""
    given = dict(choices)
    given |= {
        key: o.listed_values(given[key])
        for key in ("mean", "sd", "cost_ratio", "growth")
        if key in given
    }
    if "claims" in given:
        given["claims"] = o.pairs("--claims", given["claims"].split(","))
    if "kind" in given:
        is_lone = len(given["kind"]) == 1 and "=" not in given["kind"][0]
        given["kind"] = given["kind"][0] if is_lone else o.pairs("--kind", given["kind"])
    return given


def _finish(renderers: Renderers, form: o.Format | None, output: o.Output, result: Any) -> None:
    if deliver(renderers | {Format.JSON: lambda: json_text(result)}, form, output) == Format.CSV:  # type: ignore[operator]
        tell(assumption_lines(result.assumptions)[1:])
    tell(notice_lines(result.notices))


@o.with_choices("kind", more=_DRAWS)
def simulate(
    rules: Annotated[
        str, o.argument("RULES", "An id or a rule file, or several with commas between.")
    ],
    data: OptionalData = None,
    *,
    choices: dict[str, Any],
    grid: Annotated[
        list[str] | None, o.option("--grid", "PARAMETER=A,B,C", "Run each of these values.")
    ] = None,
    form: o.FormatOption = None,
    output: o.Output = None,
) -> None:
    """Run rule sets over many random futures.

    --mean, --sd, --cost-ratio and --growth may each be a list: 0.6,0.7,0.8.
    """
    from regengine.analysis.simulation.results import StatisticRow, statistic_rows
    from regengine.report.simulation import simulation_lines, simulation_report

    protect(
        [output], [*rules.split(","), *(data or ()), choices.get("opening"), choices.get("profile")]
    )
    values = {name: o.listed_values(text) for name, text in o.pairs("--grid", grid).items()}
    with progress_bar("Simulating paths") as progress:
        result = api.simulate(
            rules, data or None, grid=values, progress=progress, **_arguments(choices)
        )
    renderers: Renderers = {
        Format.TABLE: lambda: simulation_lines(result),
        Format.CSV: lambda: records_csv(statistic_rows(result), StatisticRow),
        **reports(lambda _: simulation_report(result)),
    }
    _finish(renderers, form, output, result)
    raise typer.Exit(0 if result.ok else 1)


@o.with_choices("from_year", "to_year", "company", "opening_scale", *o.READING, more=_CLAIMS)
def steady_state(
    rules: o.Rules,
    *,
    choices: dict[str, Any],
    step: Step = None,
    form: o.FormatOption = None,
    output: o.Output = None,
) -> None:
    """Give the exact long run of a rule set whose only state is one balance."""
    from regengine.analysis.simulation.steady_state import StateChance
    from regengine.report.long_run import steady_state_lines

    protect([output], [rules])
    if not {"premium", "claims"} <= choices.keys():
        raise refusal(
            "the chain needs --premium and --claims",
            hint="as in --premium 13 --claims 3=0.5,20=0.5",
        )
    result = api.steady_state(rules, step=step, **_arguments(choices))
    renderers: Renderers = {
        Format.TABLE: lambda: steady_state_lines(result),
        Format.CSV: lambda: records_csv(result.states, StateChance),
    }
    _finish(renderers, form, output, result)


@o.with_choices("kind", more=_DRAWS)
def tune(
    rules: o.Rules,
    data: OptionalData = None,
    *,
    vary: Annotated[
        list[str],
        o.option("--vary", "NAME=LOW:HIGH", "A parameter and its range. May be repeated."),
    ],
    choices: dict[str, Any],
    step: Step = None,
    form: o.FormatOption = None,
    output: o.Output = None,
) -> None:
    """Find the parameter values that smooth the result best.

    It is exact with --premium and --claims where 'steady-state' applies, and otherwise simulated.
    """
    from regengine.analysis.simulation.tune import CurvePoint
    from regengine.report.long_run import tuning_lines, tuning_report

    protect([output], [rules, *(data or ()), choices.get("opening"), choices.get("profile")])
    ranges = {}
    for name, text in o.pairs("--vary", vary).items():
        low, colon, high = text.partition(":")
        if not colon:
            raise refusal(
                f"{quoted(text)} is not a range", f"--vary {name}", "write LOW:HIGH, as in 0:1"
            )
        ranges[name] = (low.strip(), high.strip())
    with progress_bar("Trying values") as progress:
        result = api.tune(
            rules, data or None, vary=ranges, step=step, progress=progress, **_arguments(choices)
        )
    renderers: Renderers = {
        Format.TABLE: lambda: tuning_lines(result),
        Format.CSV: lambda: records_csv(result.curve, CurvePoint),
        **reports(lambda _: tuning_report(result)),
    }
    _finish(renderers, form, output, result)
