"""`risk` and its six commands."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from regengine.api.choices import Choices, number_of, options_of
from regengine.cli import options as o
from regengine.cli.options import Format
from regengine.cli.output import Renderers, deliver, protect, reports, tell
from regengine.data.sources import read_sheets
from regengine.errors import refusal
from regengine.report.machine import json_text
from regengine.report.notices import notice_lines
from regengine.words import flag

if TYPE_CHECKING:
    from regengine.report.document import Report

app = typer.Typer(help="Say how large a reserve ought to be, by risk theory.", no_args_is_help=True)

# By the name of an argument of regengine.risk: what its value is called, and its help.
_HELP = {
    "claims": ("N", "The expected number of claims."),
    "severity": ("AMOUNT", "The mean claim, before the retention. Default: 1."),
    "cv": ("CV", "A claim's standard deviation over its mean."),
    "retention": ("AMOUNT", "The most kept of one claim, in the unit of --severity."),
    "mean_cv": ("CV", "The uncertainty of the reserves' mean. 0 if it is known."),
    "pattern": ("A,B,C", "The shares paid in each year. --claims is then one year's."),
    "trend": ("RATE", "The yearly growth of losses, with --pattern."),
    "interest": ("RATE", "The yearly rate. Default: 5%, or 5.5% for period."),
    "loss_ratio": ("RATIO", "With --pattern, for premium over surplus."),
    "net_premium_share": ("RATIO", "What is left after reinsurance. Default: as of claims."),
    "ruin": ("CHANCE", "The probability of ruin. For surplus and limits, 1% by default."),
    "deviate": ("Z", "A deviate of your own, in place of the computed one."),
    "count_variance": ("FACTOR", "The variance of the count over its mean. Default: 1.2."),
    "retained_share": ("RATIO", "A value from Finger's figure 1, in place of the exact one."),
    "unit_cv": ("CV", "The same, from his figure 2."),
    "unit_skewness": ("SKEWNESS", "The same, from his figure 3."),
    "across": ("A,B,C", "The retentions of the table. Default: 1, 2, 5 and 10 mean claims."),
    "mean": ("RATIO", "The mean loss ratio."),
    "sd": ("RATIO", "The loss ratio's standard deviation."),
    "expense_ratio": ("RATIO", "Expenses over premium. With a table, it replaces the table's."),
    "upper": ("RATIO", "For beta: the highest possible loss ratio. Default: 100%."),
    "investment_income": ("RATIO", "Over premium, for normal and company."),
    "loading": ("RATIO", "The safety loading, over premium."),
    "fluctuation_constant": ("Q", "It raises the count. Most classes have 0.2 to 0.4."),
    "free_capital": ("AMOUNT", "Capital and free reserves, which lower the minimum."),
    "frequency_cv": ("CV", "Also give the moments where the claim frequency is this uncertain."),
    "paths": ("N", "How many futures to draw for the maximum. Default: 200,000."),
    "seed": ("N", "Another seed gives other draws. Default: 0."),
    "evenness": ("K", "Pentikäinen's k, from 0 to 1, where no claim size is given."),
    "premium": ("AMOUNT", "A year's risk premium, for the bounds of one year."),
    "swing": ("RATIO", "By how much a bad spell raises claims, for formula (18)."),
    "swing_years": ("N", "How long it may last."),
    "confidence": ("CHANCE", "How surely the bounds hold. Default: 95%."),
    "excess_share": ("RATIO", "One year's excess over the period's claims. Default: 5%."),
    "premiums": ("A,B,C", "This year's premium, and each earlier one, for the reserves."),
    "unknown_margin": ("RATIO", "Added to the latest year's coefficient of unknown claims."),
    "known_margin": ("RATIO", "The same for known claims."),
    "paid": ("AMOUNT", "The claims paid in a year, with --settlements."),
    "paid_ratio": ("RATIO", "Or those over premium."),
}
_LISTS = ("pattern", "across", "premiums")
_BY_LINE = ("claims", "severity", "cv", "retention", "fluctuation_constant")
_WORDS = ("method", "model", "line", "settlements", "sizes", "one_year")
_SIZE: o.Shared = {
    "model": (str, "--model", "NAME", "Of a claim's size: lognormal, the default, or gamma."),
    "sizes": (list[str], "--sizes", "FILE", "In place of a model: claims, in a column 'amount'."),
}
_LINE: o.Shared = {"line": (str, "--line", "NAME", "Only this line of the table.")}
_OF_LAW = ("set", "as_of", "opening_scale")
_OF_EXPERIENCE = (*_OF_LAW, "from_year", "to_year", "company", "assume", "kind", "percent")
Table = Annotated[list[str] | None, o.argument("DATA", "An experience table, in place of moments.")]


def _options(names: str) -> o.Shared:
    also = {"expense_ratio": " --cost-ratio"}  # as `simulate` calls it
    return {name: (str, flag(name) + also.get(name, ""), *_HELP[name]) for name in names.split()}


def _years(text: str) -> o.Shared:
    return {"years": (str, "--years", "N", text)}


class _Job:
    """The options, split into a function's arguments and the way to read its tables."""

    def __init__(
        self, given: dict[str, Any], *needed: str, lists: tuple[str, ...] = _LISTS
    ) -> None:
        if absent := [flag(name) for name in needed if name not in given]:
            raise refusal(f"this needs {' and '.join(absent)}", hint="--help says what each is")
        reading = {key: value for key, value in given.items() if key in Choices.__annotations__}
        self.options, self.notices = options_of(cast(Choices, reading)), list[str]()
        self.files: list[str] = [given["profile"]] if "profile" in given else []
        self.arguments: dict[str, Any] = {}
        for key, text in given.items():
            if key in _WORDS:
                self.arguments[key] = text
            elif key not in reading:
                parts = o.listed_values(text) if key in lists else [text]
                if key != "pattern" and len(parts) > 1:
                    self._doubt_commas(flag(key), parts)
                values = [float(number_of(e, flag(key)) or 0) for e in parts]
                self.arguments[key] = values if key in lists else values[0]

    def _doubt_commas(self, option: str, parts: list[str]) -> None:
        """A comma separates values, but may have been meant to mark thousands."""
        hint = "write thousands without commas"
        if any(re.fullmatch(r"0[0-9]{2}(\.[0-9]*)?", each) for each in parts[1:]):
            raise refusal("commas separate the values of a list here", option, hint)
        if any(
            re.search(r"^[0-9]{1,3},[0-9]{3}(\.|$)", ",".join(pair)) for pair in pairwise(parts)
        ):
            self.notices.append(
                f"{option} is read as {len(parts)} values: {' and '.join(parts)}. If not, {hint}."
            )

    def read(
        self, reader: Callable[..., tuple[Any, list[str]]], files: list[str], *more: Any
    ) -> Any:
        self.files += files
        found, notices = reader(
            read_sheets(files, self.options.reading.encoding), self.options, *more
        )
        self.notices += notices
        return found

    def read_ratios(self, data: list[str] | None, with_expenses: bool, may_pool: bool) -> None:
        from regengine.analysis.samples import yearly_ratios

        line = self.arguments.pop("line", None)
        if data:
            self.arguments |= self.read(yearly_ratios, data, line, with_expenses, may_pool)
        elif line or self.options.companies or self.options.start or self.options.end:
            raise refusal("--line, --company, --from and --to need a table", hint="give one")

    def finish(
        self,
        function: Callable[..., Any],
        worksheet: Callable[[Any], "Report"],
        form: Format | None,
        output: o.Output,
    ) -> None:
        from regengine.report.worksheets import worksheet_csv, worksheet_lines

        protect([output], self.files)
        result = function(**self.arguments)
        result = replace(result, notices=[*self.notices, *result.notices])
        renderers: Renderers = {
            Format.TABLE: lambda: worksheet_lines(worksheet(result)),
            Format.CSV: lambda: worksheet_csv(worksheet(result)),
            Format.JSON: lambda: json_text(result),
            **reports(lambda _: worksheet(result)),
        }
        if deliver(renderers, form, output) == Format.CSV:
            tell(result.assumptions)
        tell(notice_lines(result.notices))


@app.command()
@o.with_choices(
    *_OF_EXPERIENCE,
    *o.READING,
    more=_options(
        "claims cv retention mean_cv severity pattern trend interest loss_ratio net_premium_share"
        " ruin deviate count_variance retained_share unit_cv unit_skewness across"
    )
    | {"method": (str, "--method", "NAME", "text, the default, or exhibit: Finger's two ways.")},
)
def surplus(
    *, choices: dict[str, Any], form: o.FormatOption = None, output: o.Output = None
) -> None:
    """Give Finger's minimum surplus for the reserves of one line."""
    from regengine import risk
    from regengine.report.worksheets import surplus_sheet

    _Job(choices, "claims", "cv", "mean_cv").finish(risk.surplus, surplus_sheet, form, output)


@app.command()
@o.with_choices(
    *_OF_LAW,
    more={"method": (str, "--method", "NAME", "beta, three-sigma, normal, company or k-year.")}
    | _options("mean sd expense_ratio ruin deviate upper investment_income loading")
    | _years("The horizon of k-year.")
    | _LINE,
)
def margin(
    data: Table = None,
    *,
    choices: dict[str, Any],
    form: o.FormatOption = None,
    output: o.Output = None,
) -> None:
    """Give a solvency margin, from moments or from a table."""
    from regengine import risk
    from regengine.report.worksheets import margin_sheet

    job = _Job(choices, "method")
    has_own = choices["method"] == "three-sigma" or choices.keys() & {"expense_ratio", "loading"}
    job.read_ratios(data, not has_own, may_pool=choices["method"] != "company")
    job.finish(risk.margin, margin_sheet, form, output)


@app.command()
@o.with_choices(
    *_OF_EXPERIENCE,
    more=_options(" ".join(_BY_LINE))
    | _SIZE
    | _options("free_capital interest ruin frequency_cv paths seed")
    | _years("The horizon of the maximum. Default: 5."),
)
def limits(
    *, choices: dict[str, Any], form: o.FormatOption = None, output: o.Output = None
) -> None:
    """Give the Finnish minimum and maximum, by three methods.

    For several lines, write a value for each with commas between, and repeat --sizes.
    """
    from regengine import risk
    from regengine.analysis.samples import claim_sizes
    from regengine.report.worksheets import limits_sheet

    job = _Job(choices, "claims", "fluctuation_constant", lists=_BY_LINE)
    if "sizes" in choices:
        job.arguments["sizes"] = [job.read(claim_sizes, [each]) for each in choices["sizes"]]
    job.finish(risk.limits, limits_sheet, form, output)


@app.command()
@o.with_choices(
    *_OF_EXPERIENCE,
    more=_options("loading ruin retention evenness severity cv")
    | _SIZE
    | _options("premium swing swing_years")
    | {"one_year": (bool, "--one-year", None, "Leave out the infinite horizon.")},
)
def ruin(*, choices: dict[str, Any], form: o.FormatOption = None, output: o.Output = None) -> None:
    """Give Pentikäinen's bounds on the reserve, and the adjustment coefficient."""
    from regengine import risk
    from regengine.analysis.samples import claim_sizes
    from regengine.report.worksheets import ruin_sheet

    job = _Job(choices, "loading", "ruin")
    if "sizes" in choices:
        job.arguments["sizes"] = job.read(claim_sizes, choices["sizes"])
    job.finish(risk.ruin, ruin_sheet, form, output)


@app.command()
@o.with_choices(
    *_OF_LAW,
    more=_options("mean sd")
    | {"model": (str, "--model", "NAME", "lognormal, the default; gamma, normal or resample.")}
    | _options("interest confidence excess_share deviate")
    | _years("A period of your own, in place of the computed one.")
    | _LINE,
)
def period(
    data: Table = None,
    *,
    choices: dict[str, Any],
    form: o.FormatOption = None,
    output: o.Output = None,
) -> None:
    """Give a line's equalisation period, and its own multiple beside the German law's."""
    from regengine import risk
    from regengine.report.worksheets import period_sheet

    job = _Job(choices)
    job.read_ratios(data, with_expenses=False, may_pool=False)
    job.finish(risk.period, period_sheet, form, output)


@app.command()
@o.with_choices(
    *_OF_EXPERIENCE,
    more=_options("premiums unknown_margin known_margin")
    | {"settlements": (str, "--settlements", "FILE", "A sample of payments: amount, days.")}
    | _options("paid paid_ratio"),
)
def lags(
    data: Annotated[
        list[str] | None,
        o.argument("DATA", "A table of lag, premium, and unknown or known claims."),
    ] = None,
    *,
    choices: dict[str, Any],
    form: o.FormatOption = None,
    output: o.Output = None,
) -> None:
    """Give Pentikäinen's coefficients and reserves, from a company's own statistics."""
    from regengine import risk
    from regengine.analysis.samples import lag_ratios, settlements
    from regengine.report.worksheets import lags_sheet

    job = _Job(choices)
    if data:
        job.arguments |= job.read(lag_ratios, data)
    if file := job.arguments.pop("settlements", None):
        job.arguments |= job.read(settlements, [file])
    job.finish(risk.lags, lags_sheet, form, output)
