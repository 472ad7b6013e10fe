"""The moments of a year's claims, and the Normal Power formula on them: Karsten §6 and §7."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from regengine.risk.approximations import deviate_for, normal_power


@dataclass(frozen=True, slots=True)
class LineMoments:
    """The claims of one line, before their number is raised by the fluctuation constant.

    Except for `risk_premium`, the names are those of the columns that the Finnish rule set reads.
    """

    risk_premium: float
    claim_count: float
    claim_moment_2: float
    claim_moment_3: float
    retention: float
    fluctuation_constant: float


@dataclass(frozen=True, slots=True)
class Moments:
    """The mean, standard deviation and skewness of a year's total claims."""

    mean: float
    sd: float
    skewness: float


@dataclass(frozen=True, slots=True)
class Coefficients:
    """The three factors of the Normal Power formula for a reserve.

    `loading` multiplies the excess of mean claims over premium, `deviation` the standard deviation,
    and `skew` the third central moment divided by the variance.
    """

    loading: float
    deviation: float
    skew: float

    def need(self, total: Moments, premium: float) -> float:
        """Returns the reserve that is needed for a year's total claims and risk premium."""
        fluctuation = total.sd * (self.deviation + self.skew * total.skewness)
        return self.loading * (total.mean - premium) + fluctuation


def moments_from(mean: float, variance: float, third_central_moment: float) -> Moments:
    """Returns the same three moments as a mean, a standard deviation and a skewness."""
    return Moments(mean, sd=math.sqrt(variance), skewness=third_central_moment / variance**1.5)


def coefficients_for(interest: float, ruin: float, years: int) -> Coefficients:
    """Returns the coefficients for the discounted claims of that many years: §7.9 and §7.14."""
    discounts = (1 + interest) ** (0.5 - np.arange(1, years + 1))
    sum_of_squares = float((discounts**2).sum())
    sum_of_cubes = float((discounts**3).sum())
    deviate = deviate_for(ruin)
    return Coefficients(
        loading=float(discounts.sum()),
        deviation=math.sqrt(sum_of_squares) * deviate,
        skew=normal_power(1, sum_of_cubes / sum_of_squares, deviate) - deviate,
    )


def with_random_frequency(lines: Sequence[LineMoments], cv: float) -> Moments:
    """Returns the moments of the total where the claim frequency is random: §6.5 and §6.9.

    The frequency has a gamma distribution with this CV. It replaces the fluctuation constants.
    """
    mean = sum(line.risk_premium for line in lines)
    poisson_variance = sum(line.claim_count * line.claim_moment_2 for line in lines)
    variance = poisson_variance + (mean * cv) ** 2
    third_moment = sum(line.claim_count * line.claim_moment_3 for line in lines)
    third_moment += 3 * mean * poisson_variance * cv**2 + mean**3 * 2 * cv**4
    return moments_from(mean, variance, third_moment)
