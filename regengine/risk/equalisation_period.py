"""Where the German 4.5 comes from: M. W. Oakes, Fluctuation Reserves: The German System, §6."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv

from regengine.errors import Notice, refusal
from regengine.messages import Message, mention
from regengine.risk.approximations import deviate_for
from regengine.risk.checks import (
    RANGES,
    Floats,
    check_choice,
    check_ranges,
    missing_arguments,
    percentage_doubts,
    refuse_unused,
)
from regengine.risk.floats import in_floats
from regengine.risk.sizes import ClaimSize, ListedSize, modelled_size
from regengine.risk.totals import convolved

MODELS = ("lognormal", "gamma", "normal", "resample")
_FEWEST_YEARS = 5
_LEGAL_MULTIPLE = 4.5  # what §6.2 sets out to justify


@dataclass(frozen=True, slots=True)
class Period:
    """The result of `risk period`.

    `years` is `period` in whole years, and `deviate` is Oakes's lambda. `multiple` is the maximum
    reserve in standard deviations, and `maximum` is the same as a share of premium.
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
    notices: Sequence[Notice]


@dataclass(frozen=True)
class _LossRatio:
    """The distribution of one year's loss ratio. `observed` is empty if the moments were given."""

    model: str
    mean: float
    sd: float
    observed: Floats


@in_floats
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
    """Returns a line's equalisation period, and the maximum reserve that follows from it.

    The line is given by the `mean` and `sd` of its loss ratio, or by its yearly `loss_ratios`.
    `years` and `deviate` replace the figures that would be computed.
    """
    check_ranges(
        mean=mean,
        sd=sd,
        loss_ratios=loss_ratios,
        interest=interest,
        confidence=confidence,
        excess_share=excess_share,
        years=years,
        deviate=deviate,
    )
    check_choice("model", model, MODELS)
    ratio = _loss_ratio(model, mean, sd, loss_ratios)
    highest_ratio = _quantile(ratio, confidence)
    exact_period = (highest_ratio - ratio.mean) / (excess_share * ratio.mean)
    whole_years = _whole_years(exact_period) if years is None else int(years)
    grid_error = 0.0
    if deviate is None:
        deviate, grid_error = _deviate_of_total(ratio, whole_years, confidence)
    discount = float((1 + interest) ** (-whole_years / 2))
    multiple = discount * deviate * math.sqrt(whole_years)

    notices = []
    if ratio.sd > 2 * ratio.mean:
        text = "The sd is more than twice the mean. This method describes such a line poorly."
        notices.append(Notice(text, code="method_unreliable"))
    notices += percentage_doubts(interest=interest, mean=mean, sd=sd)
    if years is not None:
        text = (
            f"The multiple is for the {whole_years} years given, and not for the computed period."
        )
        notices.append(Notice(text, code="unusual_result", option="years"))
    return Period(
        mean=ratio.mean,
        sd=ratio.sd,
        highest_ratio=highest_ratio,
        period=exact_period,
        years=whole_years,
        deviate=deviate,
        grid_error=grid_error,
        discount=discount,
        multiple=multiple,
        maximum=multiple * ratio.sd,
        legal_multiple=_LEGAL_MULTIPLE,
        assumptions=_assumptions(ratio, confidence, excess_share, interest),
        notices=notices,
    )


def _loss_ratio(
    model: str, mean: float | None, sd: float | None, loss_ratios: Sequence[float] | None
) -> _LossRatio:
    observed = np.array([] if loss_ratios is None else loss_ratios, dtype=float)
    if loss_ratios is not None:
        refuse_unused("together with a table", mean=mean, sd=sd)
        if len(observed) < _FEWEST_YEARS:
            message = f"there are only {len(observed)} ratios"
            raise refusal(message, hint=f"give {_FEWEST_YEARS} years", code="too_few_years")
        mean = float(observed.mean())
        # Resampled years are the whole population, and not a sample of it.
        sd = float(observed.std(ddof=0 if model == "resample" else 1))
    elif model == "resample":
        message = "there is no history to resample"
        raise refusal(message, mention("model"), "give a company's table", code="missing_option")
    if mean is None or sd is None:
        raise missing_arguments("the period", "mean", "sd")
    if not (mean > 0 and 1e-3 * mean <= sd <= 100 * mean):
        raise refusal(
            f"a mean of {mean:g} with an sd of {sd:g} has no equalisation period",
            hint="the mean must be positive, and the sd 0.001 to 100 times it",
            code="not_computable",
        )
    return _LossRatio(model, mean, sd, observed)


def _quantile(ratio: _LossRatio, confidence: float) -> float:
    """The loss ratio that one year does not exceed, with this confidence: §6.1."""
    deviate = deviate_for(1 - confidence)
    if ratio.model == "lognormal":
        log_variance = math.log1p((ratio.sd / ratio.mean) ** 2)
        return ratio.mean * math.exp(deviate * math.sqrt(log_variance) - log_variance / 2)
    if ratio.model == "gamma":
        shape = (ratio.mean / ratio.sd) ** 2
        return float(gammaincinv(shape, confidence)) * ratio.sd**2 / ratio.mean
    if ratio.model == "normal":
        return ratio.mean + deviate * ratio.sd
    return float(np.quantile(ratio.observed, confidence, method="inverted_cdf"))


def _whole_years(exact_period: float) -> int:
    whole_years = max(1, round(exact_period))
    _, most_years = RANGES["years"]
    if exact_period <= 0 or whole_years > most_years:
        message = f"the period comes to {exact_period:.1f} years"
        hint = Message("choose one with ", mention("years"))
        raise refusal(message, hint=hint, code="not_computable")
    return whole_years


def _deviate_of_total(ratio: _LossRatio, years: int, confidence: float) -> tuple[float, float]:
    """By how many of its sds the total of the years may exceed its mean, and the error: §6.2."""
    if ratio.model == "normal":
        return deviate_for(1 - confidence), 0.0
    sd_of_total = ratio.sd * math.sqrt(years)
    one_year: ClaimSize
    if ratio.model == "resample":
        # A grid starts at zero, but an observed ratio may be negative.
        shift = float(ratio.observed.min())
        one_year = ListedSize(ratio.observed - shift, cap=float(ratio.observed.max()) - shift)
    else:
        shift = 0.0
        # By Cantelli's inequality, one year above this takes the total past its quantile. So the
        # year can be cut off there without changing the quantile.
        cap = years * ratio.mean + 1.01 * sd_of_total * math.sqrt(confidence / (1 - confidence))
        one_year = modelled_size(ratio.model, ratio.mean, ratio.sd / ratio.mean, cap)
    total, error = convolved(one_year, years, confidence)
    excess = float(total.quantile(confidence)) - years * (ratio.mean - shift)
    return excess / sd_of_total, error / sd_of_total


def _assumptions(
    ratio: _LossRatio, confidence: float, excess_share: float, interest: float
) -> list[str]:
    distribution = "resampled" if ratio.model == "resample" else ratio.model
    if len(ratio.observed):
        distribution += f", as {len(ratio.observed):,} years show them"
    return [
        f"Loss ratios are {distribution}. Years are independent.",
        (
            f"With {100 * confidence:g}% confidence, one year's excess stays within"
            f" {100 * excess_share:g}% of the period's expected claims."
        ),
        f"The excess of the period is discounted at {interest:.2%}, over half its length.",
    ]
