"""The document of `steady-state`."""

from collections.abc import Sequence

from regengine.messages import Message, mention
from regengine.render.cells import Fixed, places_needed
from regengine.render.document import Block, Document, Row, Section, Table
from regengine.report.common import alerts_of, assumption_points, readings_of
from regengine.simulation.steady_state import SteadyState

_MOST_ROWS = 60
_LONGEST_BAR = 30


def steady_state_document(result: SteadyState) -> Document:
    """Returns the long-run mean and deviation of the profit, and the two distributions."""
    reserves = [(each.reserve, each.probability) for each in result.states]
    profits = [(each.profit, each.probability) for each in result.profits]
    blocks = [
        _distribution("reserve", reserves, result.cumulative()),
        _distribution("profit", profits, result.cumulative(profits=True)),
    ]
    with_reserve = (
        f"In the long run under {result.rule_set}, profit has a mean of {result.profit_mean:z,.6f}"
        f" and a standard deviation of {result.profit_sd:,.6f}."
    )
    return Document(
        title=f"The long run under {result.rule_set}",
        conclusion=[
            with_reserve,
            f"With no reserve they are {result.raw_mean:z,.6f} and {result.raw_sd:,.6f}.",
            f"The reserve holds {result.reserve_mean:,.6f} on average.",
        ],
        sections=[Section("", blocks)],
        assumptions=assumption_points(result.assumptions),
        readings=readings_of(result.assumptions),
        alerts=alerts_of(result.notices),
    )


def _distribution(
    name: str, chances: Sequence[tuple[float, float]], cumulative: Sequence[float]
) -> Block:
    if len(chances) > _MOST_ROWS:
        text = f"The {name} takes {len(chances):,} values: "
        return Message(text, mention("format", "json"), " gives their probabilities.")
    places = places_needed([value for value, _ in chances], most=12)
    likeliest = max(chance for _, chance in chances)
    rows: list[Row] = []
    for (value, chance), so_far in zip(chances, cumulative, strict=True):
        bar = "#" * round(_LONGEST_BAR * chance / likeliest)
        rows.append([Fixed(value, places), Fixed(chance, 12), Fixed(so_far, 6), bar])
    return Table([name, "probability", "cumulative", ""], rows)
