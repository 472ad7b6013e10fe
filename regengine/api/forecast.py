"""The job that looks one year ahead: `forecast`."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated, Any

from regengine.api.jobs import RUN_OPTIONS, Data, Opening
from regengine.api.keywords import own_argument, run_options, takes
from regengine.data.sources import read_sheets
from regengine.ledger.case import prepare
from regengine.options.declaration import Form, Number, Option, declared
from regengine.options.simulation import SimulationOptions
from regengine.rulefile.loader import Rules, load

if TYPE_CHECKING:
    from regengine.closing.forecast_results import Forecast

_Ratios = Number | Mapping[str, Number | Sequence[Number]]

LossRatio = Annotated[
    _Ratios | Sequence[_Ratios] | None,
    Option(
        Form.NAMES,
        "[LINE=]RATIO,...",
        "The loss ratios to try, such as 60%,95%, or hail=120% for one line. Default: last year's.",
    ),
]
Growth = Annotated[
    Number | None,
    Option(
        Form.NUMBER,
        "RATE",
        "The growth of premium, expenses and other amounts, such as 5%. Default: 0.",
        limits=declared(SimulationOptions)["growth"].limits,
    ),
]


@takes(RUN_OPTIONS)
def forecast(
    rules: Rules,
    data: Data,
    *,
    opening: Opening = None,
    loss_ratio: LossRatio = None,
    growth: Growth = None,
    **keywords: Any,
) -> "Forecast":
    """Computes the year after the table's last, under each of several loss ratios.

    `loss_ratio` is a ratio for all lines, a mapping from a line to its ratios, or a list of these.
    Each combination is a scenario, and a line without a ratio keeps that of the last year.
    `opening` may close the table's last year or an earlier one. Without it, the whole table is run.

    Returns a Forecast with each scenario's balances and result, and the loss ratios at which each
    reserve fills and runs out. Raises InputError for input that cannot be used.
    """
    from regengine.closing.forecast import forecast_case
    from regengine.closing.forecast_ratios import read_ratios

    asked = read_ratios(loss_ratio)
    rate = own_argument(forecast, "growth", growth) or Decimal(0)
    options = run_options(keywords)
    rule_set, sheets = load(rules), read_sheets(data, options.encoding)
    # A first year is tested against the opening, as for a run, so that no year is skipped.
    history = prepare(rule_set, sheets, options, opening, may_be_closed=options.from_year is None)
    return forecast_case(history, asked, rate)
