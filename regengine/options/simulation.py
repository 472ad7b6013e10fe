"""The options of a simulation: which futures to draw, and how many."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Annotated

from regengine.errors import refusal
from regengine.messages import Message, joined, mention
from regengine.options.declaration import Form, Limits, Option, Words

PREMIUM, COST_RATIO = Decimal(10_000_000), Decimal("0.3")
YEARS_WITH_A_TABLE = 30
MOST_CASES = 200
_MOST_GROWTH = Decimal("1e30")


@dataclass(frozen=True, slots=True, kw_only=True)
class SimulationOptions:
    """One kind of future. What is None comes from the company's table, or else has a default."""

    mean: Annotated[
        Decimal | None,
        Option(Form.NUMBERS, "RATIO", "The mean loss ratio.", limits=Limits("0.0001", "10", "70%")),
    ] = None
    sd: Annotated[
        Decimal | None,
        Option(
            Form.NUMBERS,
            "RATIO",
            "The standard deviation of the loss ratio.",
            limits=Limits("0", "4", "15%"),
        ),
    ] = None
    claims: Annotated[
        Mapping[Decimal, Decimal],
        Option(
            Form.CHANCES,
            "AMOUNT=CHANCE,...",
            "The amounts that a year's claims can come to, each with its probability.",
            limits=Limits("0", "1", {3: 0.2, 5: 0.8}),
        ),
    ] = field(default_factory=dict)
    premium: Annotated[
        Decimal | None,
        Option(
            Form.NUMBER,
            "AMOUNT",
            "The first year's premium. Default: 10,000,000, unless claims are given as amounts.",
            limits=Limits("0.000001", "1e15", 10_000_000),
        ),
    ] = None
    cost_ratio: Annotated[
        Decimal | None,
        Option(
            Form.NUMBERS,
            "RATIO",
            "Expenses as a share of premium. Default: 30%, or 0 if claims are given as amounts.",
            limits=Limits("0", "1", "30%"),
            other_names=("expense_ratio",),
        ),
    ] = None
    kind: Annotated[
        str | None,
        Option(Form.WORD_OR_PAIRS, "KIND", "The kind of the line. With a table, write LINE=KIND."),
    ] = None
    growth: Annotated[
        Decimal,
        Option(
            Form.NUMBERS,
            "RATE",
            "The yearly growth of premium. Default: 0.",
            limits=Limits("-0.5", "0.5", "10%"),
        ),
    ] = Decimal(0)
    model: Annotated[
        str | None,
        Option(
            Form.TEXT,
            "NAME",
            "lognormal or normal. With a table there is also resample, which is then the default.",
            words=Words("a known model", ("lognormal", "normal", "resample")),
        ),
    ] = None
    cycle: Annotated[
        str | None,
        Option(
            Form.TEXT,
            "NAME",
            "How one year depends on those before it: moving-average or ar1.",
            words=Words("a known cycle", ("moving-average", "ar1")),
        ),
    ] = None
    cycle_years: Annotated[
        int | None,
        Option(
            Form.WHOLE_NUMBER,
            "N",
            "The years of the moving average. Default: 4.",
            limits=Limits("1", "50", 4),
        ),
    ] = None
    rho: Annotated[
        Decimal | None,
        Option(
            Form.NUMBER,
            "R",
            "The correlation of one year with the next, for the cycle ar1.",
            limits=Limits("-0.999", "0.999", 0.6),
        ),
    ] = None
    years: Annotated[
        int,
        Option(
            Form.WHOLE_NUMBER,
            "N",
            f"The years of each path. Default: 100, or {YEARS_WITH_A_TABLE} with a table.",
            limits=Limits("1", "1000", 100),
        ),
    ] = 100
    paths: Annotated[
        int,
        Option(
            Form.WHOLE_NUMBER,
            "N",
            "How many futures to draw. Default: 10,000.",
            limits=Limits("1", "10000000", 10_000),
        ),
    ] = 10_000
    seed: Annotated[
        int,
        Option(
            Form.WHOLE_NUMBER,
            "N",
            "Another seed gives other draws. Default: 0.",
            limits=Limits("0", "1e30", 1),
        ),
    ] = 0

    def __post_init__(self) -> None:
        if not 1 / _MOST_GROWTH < (1 + self.growth) ** self.years < _MOST_GROWTH:
            raise refusal(
                "premium would change more than 1e30-fold",
                mention("growth"),
                "take less growth, or fewer years",
                code="out_of_range",
            )
        self._check_cycle()
        if self.claims:
            self._check_claims()

    def _check_cycle(self) -> None:
        if (self.cycle == "ar1") != (self.rho is not None):
            raise refusal(
                Message(mention("cycle", "ar1"), " and ", mention("rho"), " go together"),
                hint=Message("give both, such as ", mention("rho", 0.6)),
                code="missing_option",
            )
        if self.cycle_years and self.cycle != "moving-average":
            raise refusal(
                "only a moving average has a number of years",
                mention("cycle_years"),
                Message("add ", mention("cycle", "moving-average")),
                code="missing_option",
            )

    def _check_claims(self) -> None:
        total = sum(self.claims.values(), Decimal(0))
        if abs(total - 1) > Decimal("1e-9"):
            raise refusal(
                f"the probabilities add up to {total}",
                mention("claims"),
                "they must add up to 1",
                code="bad_option",
            )
        if self.premium is None:
            raise refusal(
                "these are amounts, so they need the premium",
                mention("claims"),
                Message("give ", mention("premium")),
                code="missing_option",
            )
        others = {"mean": self.mean, "sd": self.sd, "model": self.model, "cycle": self.cycle}
        if given := [mention(name) for name, value in others.items() if value is not None]:
            raise refusal(
                "it is the whole distribution",
                mention("claims"),
                Message("leave out ", joined(" and ", given)),
                code="conflicting_options",
            )
