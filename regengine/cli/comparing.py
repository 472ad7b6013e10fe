"""The commands that compare regimes: `compare`, `simulate`, `steady-state` and `tune`."""

from typing import Annotated

import typer

from regengine.api import jobs, simulation
from regengine.cli.arguments import AllNotices, Bom, Data, FormatFlag, Output, Rules
from regengine.cli.flags import Keywords, argument, with_flags_of
from regengine.cli.output import deliver, plan_outputs, progress_bar
from regengine.ledger.totals import CompanyYear
from regengine.options.declaration import declared
from regengine.options.model import ImportOptions
from regengine.render.machine import records_csv

OwnTable = Annotated[
    list[str] | None, argument("DATA", "A company's table, to simulate its own lines.")
]

# `steady-state` reads no table. Its --kind is that of the synthetic line.
_ONLY_WITH_A_TABLE = {
    "from_year",
    "to_year",
    "company",
    "opening_scale",
    *declared(ImportOptions),
} - {"kind"}


@with_flags_of(jobs.compare)
def compare(
    data: Data,
    *,
    keywords: Keywords,
    form: FormatFlag = None,
    output: Output = None,
    bom: Bom = False,
    all_notices: AllNotices = False,
) -> None:
    """Put a company under several rule sets, beside having no reserve."""
    from regengine.report.compare import comparison_document

    plan_outputs(output)
    result = jobs.compare(data, **keywords)
    deliver(
        comparison_document(result),
        form,
        output,
        json=result,
        bom=bom,
        csv=lambda: records_csv(result.years, CompanyYear),
        all_notices=all_notices,
    )
    raise typer.Exit(0 if result.ok else 1)


@with_flags_of(simulation.simulate)
def simulate(
    rules: Annotated[
        str, argument("RULES", "An id or a rule file, or several with commas between.")
    ],
    data: OwnTable = None,
    *,
    keywords: Keywords,
    form: FormatFlag = None,
    output: Output = None,
    bom: Bom = False,
) -> None:
    """Run rule sets over many random futures.

    --mean, --sd, --cost-ratio and --growth may each be a list: 0.6,0.7,0.8.
    """
    from regengine.report.simulate import simulation_document
    from regengine.simulation.results import StatisticRow

    plan_outputs(output)
    with progress_bar("Simulating paths") as progress:
        result = simulation.simulate(rules, data or None, progress=progress, **keywords)
    deliver(
        simulation_document(result),
        form,
        output,
        json=result,
        bom=bom,
        csv=lambda: records_csv(result.statistics, StatisticRow),
    )
    raise typer.Exit(0 if result.ok else 1)


@with_flags_of(simulation.steady_state, without=_ONLY_WITH_A_TABLE)
def steady_state(
    rules: Rules,
    *,
    keywords: Keywords,
    form: FormatFlag = None,
    output: Output = None,
    bom: Bom = False,
) -> None:
    """Give the exact long run of a rule set that carries only one balance."""
    from regengine.report.steady_state import steady_state_document
    from regengine.simulation.steady_state import StateChance

    plan_outputs(output)
    result = simulation.steady_state(rules, **keywords)
    deliver(
        steady_state_document(result),
        form,
        output,
        json=result,
        bom=bom,
        csv=lambda: records_csv(result.states, StateChance),
    )


@with_flags_of(simulation.tune)
def tune(
    rules: Rules,
    data: OwnTable = None,
    *,
    keywords: Keywords,
    form: FormatFlag = None,
    output: Output = None,
    bom: Bom = False,
) -> None:
    """Find the parameter values that smooth the result best.

    With --premium and --claims it is exact where 'steady-state' applies. Otherwise it simulates.
    """
    from regengine.report.tune import tuning_document
    from regengine.simulation.tune import CurvePoint

    plan_outputs(output)
    with progress_bar("Trying values") as progress:
        result = simulation.tune(rules, data or None, progress=progress, **keywords)
    deliver(
        tuning_document(result),
        form,
        output,
        json=result,
        bom=bom,
        csv=lambda: records_csv(result.curve, CurvePoint),
    )
