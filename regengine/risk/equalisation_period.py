"""Where the German 4.5 comes from: M. W. Oakes, Fluctuation Reserves: The German System, §6."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv

from regengine.errors import refusal
from regengine.risk.approximations import deviate_for
from regengine.risk.checks import (
    RANGES,
    Floats,
    check,
    check_choice,
    doubts,
    lacking,
    refuse_unused,
)
from regengine.risk.sizes import Listed, Size, modelled
from regengine.risk.totals import convolved

MODELS = ("lognormal", "gamma", "normal", "resample")
_FEWEST_YEARS = 5
_LEGAL_MULTIPLE = 4.5  # what §6.2 sets out to justify


@dataclass(frozen=True, slots=True)
class Period:
    """The result of `risk period`. `years` is `period` rounded, and `deviate` is Oakes's lambda.

    `multiple` is the maximum reserve in standard deviations, and `maximum` is it over premium.
    """

    mean: float
    sd: float
    highest_ratio: float
    period: float
    years: int
    deviate: float
    grid_error: float
    discount: float
    multiple: float
    maximum: float
    legal_multiple: float
    assumptions: Sequence[str]
    notices: Sequence[str]


def period(
    *,
    mean: float | None = None,
    sd: float | None = None,
    loss_ratios: Sequence[float] | None = None,
    model: str = "lognormal",
    interest: float = 0.055,
    confidence: float = 0.95,
    excess_share: float = 0.05,
    years: int | None = None,
    deviate: float | None = None,
) -> Period:
    """A line's equalisation period, and the multiple of its standard deviation that follows."""
    check(mean=mean, sd=sd, loss_ratios=loss_ratios, interest=interest, confidence=confidence)
    check(excess_share=excess_share, years=years, deviate=deviate)
    check_choice("model", model, MODELS)
    ratios = np.array([] if loss_ratios is None else loss_ratios, dtype=float)
    source = "Loss ratios are resampled" if model == "resample" else f"Loss ratios are {model}"
    if loss_ratios is not None:
        refuse_unused("beside a table", mean=mean, sd=sd)
        if len(ratios) < _FEWEST_YEARS:
            raise refusal(
                f"there are only {len(ratios)} ratios", hint=f"give {_FEWEST_YEARS} years"
            )
        mean, sd = float(ratios.mean()), float(ratios.std(ddof=model != "resample"))
        source += f", as {len(ratios):,} years show them"
    elif model == "resample":
        raise refusal("there is no history to resample", "--model", "give a company's table")
    if mean is None or sd is None:
        raise lacking("the period", "mean", "sd")
    if not (mean > 0 and sd >= 1e-3 * mean and sd <= 100 * mean):
        message = f"a mean of {mean:g} with an sd of {sd:g} has no equalisation period"
        raise refusal(message, hint="the mean must be positive, and the sd 0.001 to 100 times it")
    highest = _highest(model, mean, sd, ratios, confidence)
    exact = (highest - mean) / (excess_share * mean)
    whole = int(years or max(1, round(exact)))
    if (exact <= 0 or whole > RANGES["years"][1]) and years is None:
        raise refusal(f"the period comes to {exact:.1f} years", hint="choose one with --years")
    error = 0.0
    if deviate is None and model == "normal":
        deviate = deviate_for(1 - confidence)
    elif deviate is None:
        spread = sd * math.sqrt(whole)
        # A year above this takes the total past its quantile (Cantelli), so it may be cut there.
        cap = whole * mean + 1.01 * spread * math.sqrt(confidence / (1 - confidence))
        shift = float(ratios.min()) if model == "resample" else 0.0
        size: Size = (
            Listed(ratios - shift, float(ratios.max()) - shift)
            if model == "resample"
            else modelled(model, mean, sd / mean, cap)
        )
        total, error = convolved(size, whole, confidence)
        deviate = (float(total.quantile(confidence)) - whole * (mean - shift)) / spread
        error /= spread
    discount = float((1 + interest) ** (-whole / 2))
    multiple = discount * deviate * math.sqrt(whole)
    assumptions = [
        f"{source}. Years are independent.",
        (
            f"With {100 * confidence:g}% confidence, one year's excess stays within"
            f" {100 * excess_share:g}% of the period's expected claims."
        ),
        f"The excess of the period is discounted at {interest:.2%}, over half its length.",
    ]
    notices = ["So skew a line is poorly described by this method."] * (sd > 2 * mean)
    notices += doubts(interest=interest, **({"mean": mean, "sd": sd} if not len(ratios) else {}))
    if years is not None:
        notices.append(
            f"The multiple is for the {whole} years given, and not for the computed period."
        )
    figures = (mean, sd, highest, exact, whole, deviate, error, discount, multiple, multiple * sd)
    return Period(*figures, _LEGAL_MULTIPLE, assumptions, notices)


def _highest(model: str, mean: float, sd: float, ratios: Floats, confidence: float) -> float:
    deviate, variance = deviate_for(1 - confidence), math.log1p((sd / mean) ** 2)
    if model == "lognormal":
        return mean * math.exp(deviate * math.sqrt(variance) - variance / 2)
    if model == "gamma":
        return float(gammaincinv((mean / sd) ** 2, confidence)) * sd**2 / mean
    if model == "normal":
        return mean + deviate * sd
    return float(np.quantile(ratios, confidence, method="inverted_cdf"))
