"""Quantiles from moments."""

from scipy.special import ndtri

from regengine.messages import Message, mention
from regengine.risk.checks import refuse_unused

# Above this skewness, an expansion with only two terms is not reliable.
MOST_SKEWNESS = 1.0


def deviate_for(ruin: float) -> float:
    """Returns the value that a standard normal variable exceeds with the probability `ruin`."""
    return -float(ndtri(ruin))


def chosen_deviate(ruin: float | None, deviate: float | None) -> float | None:
    """Returns the deviate that is given, or the one for the probability of ruin.

    The result is None if neither is given. Giving both is an error.
    """
    if ruin is None:
        return deviate
    refuse_unused(Message("together with ", mention("ruin")), deviate=deviate)
    return deviate_for(ruin)


def normal_power(sd: float, skewness: float, deviate: float) -> float:
    """Returns how far a quantile lies above the mean, by the Normal Power approximation.

    This is the same as the first two terms of the Cornish-Fisher expansion.
    """
    return sd * (deviate + skewness * (deviate**2 - 1) / 6)
