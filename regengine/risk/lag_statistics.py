"""T. Pentikäinen, Reserves of Motor-Vehicle Insurance in Finland, formulas (2) to (4)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from regengine.errors import Notice, refusal
from regengine.messages import Message, mention
from regengine.risk.checks import check_ranges, missing_arguments, percentage_doubts, refuse_unused
from regengine.risk.floats import in_floats

# One ratio for each lag, or several such lists.
Observations = Sequence[float] | Sequence[Sequence[float]]
_DAYS_IN_A_YEAR = 365


@dataclass(frozen=True, slots=True)
class ClaimsReserve:
    """The reserve for unknown claims, or for known claims. It is None without premiums.

    Both lists have an entry for each accident year, the latest first. `observed` is the mean ratio
    of claims to premium, and `coefficients` is what that year's premium is multiplied by.
    """

    observed: Sequence[float]
    coefficients: Sequence[float]
    reserve: float | None

    @property
    def total_coefficient(self) -> float:
        """The reserve as a share of premium, if the premium is the same in every year."""
        return sum(self.coefficients)


@dataclass(frozen=True, slots=True)
class Settlement:
    """The reserve by the mean time from accident to payment, with each payment weighted by amount.

    `mean_days_error` is the standard error of that time. `factor` is the reserve as a share of a
    year's premium.
    """

    mean_days: float
    mean_days_error: float | None
    factor: float | None
    reserve: float | None


@dataclass(frozen=True, slots=True)
class Lags:
    """The result of `risk lags`.

    `settlement` is another estimate of `unknown` and `known` together.
    """

    unknown: ClaimsReserve | None
    known: ClaimsReserve | None
    settlement: Settlement | None
    assumptions: Sequence[str]
    notices: Sequence[Notice]


@in_floats
def lags(
    *,
    unknown: Observations | None = None,
    known: Observations | None = None,
    unknown_margin: float | None = None,
    known_margin: float | None = None,
    premiums: Sequence[float] | None = None,
    amounts: Sequence[float] | None = None,
    days: Sequence[float] | None = None,
    paid: float | None = None,
    paid_ratio: float | None = None,
) -> Lags:
    """Returns claims reserves from a company's own statistics.

    For each earlier accident year, `unknown` has the claims that were first notified during one
    year, and `known` those that were outstanding. Both are shares of that accident year's premium.
    They start with the latest year, as `premiums` does, and each may be a list of several such
    observations. `amounts` and `days` are a sample of payments.
    """
    check_ranges(unknown_margin=unknown_margin, known_margin=known_margin, premiums=premiums)
    check_ranges(amounts=amounts, days=days, paid=paid, paid_ratio=paid_ratio)
    if unknown is None and known is None and amounts is None:
        hint = Message("give a table of lags, or ", mention("amounts"))
        raise refusal("there are no statistics", hint=hint, code="missing_option")
    if amounts is None:
        circumstance = Message("without ", mention("amounts"))
        refuse_unused(circumstance, paid=paid, paid_ratio=paid_ratio, days=days)

    unknown_reserve = known_reserve = settlement = None
    assumptions = []
    if unknown is None:
        refuse_unused("without figures of unknown claims", unknown_margin=unknown_margin)
    else:
        unknown_reserve = _claims_reserve("unknown", unknown, unknown_margin, premiums)
        assumptions.append(_assumed_margin("unknown", unknown_margin))
    if known is None:
        refuse_unused("without figures of known claims", known_margin=known_margin)
    else:
        known_reserve = _claims_reserve("known", known, known_margin, premiums)
        assumptions.append(_assumed_margin("known", known_margin))
    if amounts is not None:
        settlement = _settlement(amounts, days, paid, paid_ratio, premiums)
        assumptions.append(
            "The settlement time holds for steady business, without its large claims."
        )
    return Lags(
        unknown=unknown_reserve,
        known=known_reserve,
        settlement=settlement,
        assumptions=assumptions,
        notices=percentage_doubts(paid_ratio=paid_ratio),
    )


def _claims_reserve(
    name: str, observations: Observations, margin: float | None, premiums: Sequence[float] | None
) -> ClaimsReserve:
    """Formula (2) if `name` is 'unknown', and formula (4) if it is 'known'."""
    shapes = {np.shape(each) for each in observations}
    if len(shapes) != 1 or not np.size(observations):
        message = "every observation needs the same lags"
        raise refusal(message, mention(name), "write 0 for no claims", code="bad_option")
    ratios = np.atleast_2d(np.array(observations, dtype=float))
    check_ranges(**{name: ratios.ravel()})
    observed = ratios.mean(axis=0)
    coefficients = observed.copy()
    if name == "unknown":
        # An accident year's unknown claims are all those that will be notified in later years.
        coefficients = observed[::-1].cumsum()[::-1]
    coefficients[0] += margin or 0
    reserve = None
    if premiums is not None:
        needed = np.trim_zeros(coefficients, "b")
        if len(premiums) < len(needed):
            raise refusal(
                f"{name} claims go back {len(needed)} years, and these only {len(premiums)}",
                mention("premiums"),
                "write 0 for a year without business",
                code="too_few_years",
            )
        reserve = float(needed @ np.array(premiums[: len(needed)], dtype=float))
    return ClaimsReserve(observed.tolist(), coefficients.tolist(), reserve)


def _assumed_margin(name: str, margin: float | None) -> str:
    held = f"a margin of {margin:.2%}" if margin else "no security margin"
    return f"The latest year's coefficient for {name} claims holds {held}."


def _settlement(
    amounts: Sequence[float],
    days: Sequence[float] | None,
    paid: float | None,
    paid_ratio: float | None,
    premiums: Sequence[float] | None,
) -> Settlement:
    """Formula (3): a year's payments, times the mean time to settle in years."""
    if days is None or len(days) != len(amounts) or sum(amounts) <= 1e-9:
        raise refusal(
            "the sample has no payments, or its amounts and days do not match",
            mention("amounts"),
            "give each amount its days",
            code="bad_option",
        )
    if paid is None and paid_ratio is None:
        raise missing_arguments("the settlement-time reserve", "paid", instead=["paid_ratio"])
    if paid is not None:
        refuse_unused(Message("together with ", mention("paid")), paid_ratio=paid_ratio)
    mean_days, error = _weighted_mean_and_error(days, amounts)
    factor = reserve = None
    if paid_ratio is not None:
        factor = paid_ratio * mean_days / _DAYS_IN_A_YEAR
        if premiums is not None and len(premiums):
            paid = paid_ratio * premiums[0]
    if paid is not None:
        reserve = paid * mean_days / _DAYS_IN_A_YEAR
    return Settlement(mean_days=mean_days, mean_days_error=error, factor=factor, reserve=reserve)


def _weighted_mean_and_error(
    days: Sequence[float], amounts: Sequence[float]
) -> tuple[float, float | None]:
    """A single payment gives no standard error."""
    weights = np.array(amounts, dtype=float) / sum(amounts)
    times = np.array(days, dtype=float)
    mean = float(weights @ times)
    count = len(amounts)
    if count == 1:
        return mean, None
    sum_of_squares = float(((weights * (times - mean)) ** 2).sum())
    return mean, (sum_of_squares * count / (count - 1)) ** 0.5
