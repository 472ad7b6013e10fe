"""Quantiles from moments."""

from scipy.special import ndtri

from regengine.risk.checks import refuse_unused

MOST_SKEWNESS = 1.0  # beyond which the two-term expansion is not to be trusted


def deviate_for(ruin: float) -> float:
    """What a standard normal variable exceeds with this probability."""
    return -float(ndtri(ruin))


def chosen_deviate(ruin: float | None, deviate: float | None) -> float | None:
    if ruin is None:
        return deviate
    refuse_unused("beside --ruin", deviate=deviate)
    return deviate_for(ruin)


def normal_power(sd: float, skewness: float, deviate: float) -> float:
    """The quantile's distance from the mean. It is also Cornish and Fisher's first two terms."""
    return sd * (deviate + skewness * (deviate**2 - 1) / 6)
