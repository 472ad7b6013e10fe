"""T. Pentikäinen, Reserves of Motor-Vehicle Insurance in Finland, formulas (2) to (4)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from regengine.errors import refusal
from regengine.risk.checks import check, doubts, lacking, refuse_unused
from regengine.words import flag

Samples = Sequence[float] | Sequence[Sequence[float]]


@dataclass(frozen=True, slots=True)
class Provision:
    """By accident year, the latest first: the mean ratio, and the factor of its premium."""

    observed: Sequence[float]
    coefficients: Sequence[float]
    reserve: float | None

    @property
    def total_coefficient(self) -> float:
        """The reserve as a share of premium, if the premium is the same in every year."""
        return sum(self.coefficients)


@dataclass(frozen=True, slots=True)
class Settlement:
    """`factor` is the reserve over a year's premium. The error is that of the sample."""

    mean_days: float
    mean_days_error: float | None
    factor: float | None
    reserve: float | None


@dataclass(frozen=True, slots=True)
class Lags:
    """The result of `risk lags`.

    `settlement` is another estimate of `unknown` and `known` together.
    """

    unknown: Provision | None
    known: Provision | None
    settlement: Settlement | None
    assumptions: Sequence[str]
    notices: Sequence[str]


def lags(
    *,
    unknown: Samples | None = None,
    known: Samples | None = None,
    unknown_margin: float | None = None,
    known_margin: float | None = None,
    premiums: Sequence[float] | None = None,
    amounts: Sequence[float] | None = None,
    days: Sequence[float] | None = None,
    paid: float | None = None,
    paid_ratio: float | None = None,
) -> Lags:
    """Claims reserves from a company's own statistics.

    `unknown` is what one year was notified of each earlier accident year, and `known` what was
    outstanding, over that accident year's premium. Both start with the latest, as `premiums` does,
    and may be a list of several such observations. `amounts` and `days` are a sample of payments.
    """
    check(unknown_margin=unknown_margin, known_margin=known_margin, premiums=premiums)
    check(amounts=amounts, days=days, paid=paid, paid_ratio=paid_ratio)
    if unknown is None and known is None and amounts is None:
        raise refusal("there are no statistics", hint="give a table of lags, or --settlements")
    if amounts is None:
        refuse_unused("without --settlements", paid=paid, paid_ratio=paid_ratio, days=days)
    assumptions = [
        f"The latest year's coefficient for {name} claims holds "
        + (f"a margin of {margin:.2%}." if margin else "no security margin.")
        for name, given, margin in (
            ("unknown", unknown, unknown_margin),
            ("known", known, known_margin),
        )
        if given is not None
    ]
    if amounts is not None:
        assumptions.append(
            "The settlement time holds for steady business, without its large claims."
        )
    return Lags(
        _provision("unknown", unknown, unknown_margin, premiums),
        _provision("known", known, known_margin, premiums),
        None if amounts is None else _settlement(amounts, days, paid, paid_ratio, premiums),
        assumptions,
        doubts(paid_ratio=paid_ratio),
    )


def _provision(
    name: str, samples: Samples | None, margin: float | None, premiums: Sequence[float] | None
) -> Provision | None:
    if samples is None:
        refuse_unused(f"without figures of {name} claims", **{f"{name}_margin": margin})
        return None
    if len({np.shape(each) for each in samples}) != 1 or not np.size(samples):
        raise refusal("every observation needs the same lags", flag(name), "write 0 for no claims")
    ratios = np.atleast_2d(np.array(samples, dtype=float))
    check(**{name: ratios.ravel()})
    observed = ratios.mean(0)
    # An accident year's unknown claims are all that later years will be notified of.
    coefficients = observed[::-1].cumsum()[::-1] if name == "unknown" else observed.copy()
    coefficients[0] += margin or 0
    needed = np.trim_zeros(coefficients, "b")
    if premiums is not None and len(premiums) < len(needed):
        message = f"{name} claims go back {len(needed)} years, and these only {len(premiums)}"
        raise refusal(message, "--premiums", "write 0 for a year without business")
    reserve = None if premiums is None else float(needed @ np.array(premiums[: len(needed)], float))
    return Provision(observed.tolist(), coefficients.tolist(), reserve)


def _settlement(
    amounts: Sequence[float],
    days: Sequence[float] | None,
    paid: float | None,
    paid_ratio: float | None,
    premiums: Sequence[float] | None,
) -> Settlement:
    if days is None or len(days) != len(amounts) or not sum(amounts) > 1e-9:
        raise refusal("the sample is empty or uneven", "--settlements", "give each amount its days")
    if paid is None and paid_ratio is None:
        raise lacking("the settlement-time reserve", "paid, or --paid-ratio")
    if paid is not None:
        refuse_unused("beside --paid", paid_ratio=paid_ratio)
    weights, count = np.array(amounts, dtype=float) / sum(amounts), len(amounts)
    mean = float(weights @ np.array(days, dtype=float))
    scatter = float(((weights * (np.array(days, dtype=float) - mean)) ** 2).sum())
    error = (scatter * count / (count - 1)) ** 0.5 if count > 1 else None
    if paid_ratio is not None and premiums is not None and len(premiums):
        paid = paid_ratio * premiums[0]
    return Settlement(
        mean, error, paid_ratio and paid_ratio * mean / 365, paid and paid * mean / 365
    )
