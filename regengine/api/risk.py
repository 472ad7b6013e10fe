"""Risk theory as the fronts offer it: on numbers as a user writes them, and on users' tables.

Each function reads its tables, and hands plain numbers to the function of the same name in
regengine.risk. It returns that result, with the notices of the reading in front.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

from regengine.api import risk_samples
from regengine.api.jobs import Data
from regengine.api.keywords import run_options, some_of, takes
from regengine.data.sources import Sheet, read_sheets
from regengine.errors import Notice, refusal
from regengine.messages import Message, joined, mention
from regengine.options import risk as risk_options
from regengine.options.declaration import Form, Option, declared, number_of
from regengine.options.model import ImportOptions, RunOptions

if TYPE_CHECKING:
    from regengine.risk import Lags, Limits, Margin, Period, Ruin, Surplus

Result = TypeVar("Result", "Lags", "Limits", "Margin", "Period", "Ruin", "Surplus")

_FOR_A_LIST = some_of(
    ImportOptions, "profile", "scale", "decimal", "column", "negative", "sheet", "encoding"
)
_FOR_EXPERIENCE = {
    **some_of(RunOptions, "from_year", "to_year", "company", "assume"),
    **declared(ImportOptions),
}


@takes(risk_options.SURPLUS)
def surplus(**keywords: Any) -> "Surplus":
    """Returns Finger's minimum surplus for the reserves of one line."""
    from regengine import risk

    return _Request(risk_options.SURPLUS, keywords, "claims", "cv", "mean_cv").answer(risk.surplus)


@takes(risk_options.MARGIN, _FOR_EXPERIENCE)
def margin(data: Data | None = None, **keywords: Any) -> "Margin":
    """Returns a solvency margin, from moments or from the experience table in `data`."""
    from regengine import risk

    request = _Request(risk_options.MARGIN, keywords, "method")
    method = request.arguments["method"]
    has_own_expenses = "expense_ratio" in request.arguments or "loading" in request.arguments
    request.read_yearly_ratios(
        data,
        with_expenses=method != "three-sigma" and not has_own_expenses,
        may_pool=method != "company",
    )
    return request.answer(risk.margin)


@takes(risk_options.LIMITS, _FOR_A_LIST)
def limits(**keywords: Any) -> "Limits":
    """Returns the Finnish minimum and maximum. Each table in `sizes` has one line's claims."""
    from regengine import risk

    request = _Request(risk_options.LIMITS, keywords, "claims", "fluctuation_constant")
    if tables := request.arguments.get("sizes"):
        request.arguments["sizes"] = [request.claim_sizes(table) for table in tables]
    return request.answer(risk.limits)


@takes(risk_options.RUIN, _FOR_A_LIST)
def ruin(**keywords: Any) -> "Ruin":
    """Returns Pentikäinen's bounds on the reserve. The tables in `sizes` are one list of claims."""
    from regengine import risk

    request = _Request(risk_options.RUIN, keywords, "loading", "ruin")
    if tables := request.arguments.get("sizes"):
        request.arguments["sizes"] = request.claim_sizes(tables)
    return request.answer(risk.ruin)


@takes(risk_options.PERIOD, _FOR_EXPERIENCE)
def period(data: Data | None = None, **keywords: Any) -> "Period":
    """Returns a line's equalisation period, from moments or from the experience table in `data`."""
    from regengine import risk

    request = _Request(risk_options.PERIOD, keywords)
    request.read_yearly_ratios(data, with_expenses=False, may_pool=False)
    return request.answer(risk.period)


@takes(risk_options.LAGS, _FOR_A_LIST)
def lags(data: Data | None = None, **keywords: Any) -> "Lags":
    """Returns Pentikäinen's claims reserves, from a table of lags or a sample of payments."""
    from regengine import risk

    request = _Request(risk_options.LAGS, keywords)
    if data:
        request.add(risk_samples.lag_ratios(request.sheets(data), request.options))
    if payments := request.arguments.pop("settlements", None):
        request.add(risk_samples.settlements(request.sheets(payments), request.options))
    return request.answer(risk.lags)


class _Request:
    """Gathers the arguments of one function of regengine.risk, and the notices on the way."""

    def __init__(self, own: Mapping[str, Option], keywords: dict[str, Any], *needed: str) -> None:
        if absent := [mention(name) for name in needed if keywords.get(name) is None]:
            message = Message("this needs ", joined(" and ", absent))
            raise refusal(message, hint="the help says what each one is", code="missing_option")
        self.options = run_options(keywords)
        self.notices: list[Notice] = []
        self.arguments: dict[str, Any] = {}
        for name, option in own.items():
            value = keywords.get(name)
            if value is None:
                continue
            if option.form == Form.NUMBER:
                value = float(number_of(value, mention(name)))
            elif option.form == Form.NUMBERS:
                value = [float(number_of(each, mention(name))) for each in value]
            self.arguments[name] = value

    def sheets(self, data: Data) -> list[Sheet]:
        return read_sheets(data, self.options.encoding)

    def add(self, sample: risk_samples.Sample) -> None:
        self.arguments |= sample.arguments
        self.notices += sample.notices

    def claim_sizes(self, data: Data) -> list[float]:
        amounts, notices = risk_samples.claim_sizes(self.sheets(data), self.options)
        self.notices += notices
        return amounts

    def read_yearly_ratios(self, data: Data | None, with_expenses: bool, may_pool: bool) -> None:
        line = self.arguments.pop("line", None)
        if data:
            sheets = self.sheets(data)
            self.add(
                risk_samples.yearly_ratios(sheets, self.options, line, with_expenses, may_pool)
            )
            return
        choices = {
            "line": line,
            "company": self.options.company,
            "from_year": self.options.from_year,
            "to_year": self.options.to_year,
        }
        for name, value in choices.items():
            if value:
                hint = "give a table, or leave this out"
                raise refusal("it needs a table", mention(name), hint, code="conflicting_options")

    def answer(self, function: Callable[..., Result]) -> Result:
        result: Any = function(**self.arguments)
        answer: Result = replace(result, notices=[*self.notices, *result.notices])
        return answer
