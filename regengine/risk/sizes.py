"""The distribution of the size of one claim, as far as the insurer keeps it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special
from scipy.integrate import simpson

from regengine.errors import refusal
from regengine.messages import Message, mention
from regengine.risk.checks import (
    Floats,
    check_choice,
    check_ranges,
    missing_arguments,
    refuse_unused,
)

MODELS = ("lognormal", "gamma")
_LARGEST_EXPONENT = 600  # a float overflows above exp(709)
_SMALLEST_CV = 1e-3
_INTEGRATION_POINTS = 40_001


@dataclass(frozen=True)
class ListedSize:
    """A claim that is any of these amounts, with equal probability. None is above `cap`."""

    amounts: Floats
    cap: float

    def moment(self, order: int) -> float:
        """Returns the expected value of the claim to the power `order`."""
        return float((self.amounts**order).mean())

    def on_grid(self, step: float, points: int) -> Floats:
        """Returns the probability of each of the first `points` multiples of `step`.

        A size between two multiples is split between them, so that the mean stays the same. A size
        beyond the last multiple wraps round, as it does in a Fourier transform.
        """
        whole_steps, fractions = np.divmod(self.amounts / step, 1)
        positions = np.concatenate([whole_steps, whole_steps + 1]).astype(int) % points
        weights = np.concatenate([1 - fractions, fractions])
        return np.bincount(positions, weights, minlength=points) / len(self.amounts)

    def needed_loading(self, rate: float) -> float:
        """Returns the loading per claim, in money, that makes `rate` the adjustment coefficient.

        For a claim X, that is (E exp(rate X) - 1) / rate - E X.
        """
        exponents = np.minimum(rate * self.amounts, _LARGEST_EXPONENT)
        return float((np.expm1(exponents) - exponents).mean()) / rate


@dataclass(frozen=True)
class ModelledSize:
    """A lognormal or gamma claim that is cut off at `cap`. `mean` and `cv` are before the cut."""

    model: str
    mean: float
    cv: float
    cap: float

    def moment(self, order: int) -> float:
        """Returns the expected value of the claim to the power `order`."""
        below_cap = self._partial_moment(order, self.cap, is_above=False)
        if self.cap == math.inf:
            return float(below_cap)
        return float(below_cap + self.cap**order * self._chance_above(self.cap))

    def on_grid(self, step: float, points: int) -> Floats:
        """Returns the probability of each multiple of `step`, as `ListedSize.on_grid` does."""
        amounts = np.minimum(step * np.arange(math.ceil(self.cap / step) + 2), self.cap)
        claims_above = self._partial_moment(1, amounts, is_above=True)
        expected_excess = claims_above - amounts * self._chance_above(amounts)
        chances_above = -np.diff(expected_excess) / step
        chances = -np.diff(chances_above, prepend=1)
        positions = np.arange(len(chances)) % points
        return np.bincount(positions, chances, minlength=points).astype(float)

    def needed_loading(self, rate: float) -> float:
        """Returns the loading per claim for this adjustment coefficient, as `ListedSize` does.

        It is infinite for a lognormal claim without a cap, so that must not be asked for.
        """
        if self.cap == math.inf:
            # The moment generating function of a gamma claim is this base to the power -1 / cv².
            base = max(1 - rate * self.mean * self.cv**2, 1e-300)
            exponent = min(-math.log(base) / self.cv**2, _LARGEST_EXPONENT)
            return math.expm1(exponent) / rate - self.mean
        smallest = min(self.mean, self.cap) * 1e-9
        logarithms = np.linspace(math.log(smallest), math.log(self.cap), _INTEGRATION_POINTS)
        amounts = np.exp(logarithms)
        growth = np.expm1(np.minimum(rate * amounts, _LARGEST_EXPONENT))
        return float(simpson(growth * self._chance_above(amounts) * amounts, x=logarithms))

    def _chance_above(self, amount: Any) -> Any:
        return self._partial_moment(0, amount, is_above=True)

    def _partial_moment(self, order: int, amount: Any, *, is_above: bool) -> Any:
        """The part of the uncut claim's moment that lies above, or below, an amount or an array."""
        if self.model == "gamma":
            shape = self.cv**-2
            scale = self.mean * self.cv**2
            whole_moment = math.prod(scale * (shape + term) for term in range(order))
            share = special.gammaincc if is_above else special.gammainc
            return whole_moment * share(shape + order, amount / scale)
        log_variance = math.log1p(self.cv**2)
        with np.errstate(divide="ignore"):  # the first amount of a grid is 0
            log_amount = np.log(amount / self.mean)
        deviate = (log_amount + (0.5 - order) * log_variance) / math.sqrt(log_variance)
        whole_moment = self.mean**order * math.exp(order * (order - 1) * log_variance / 2)
        return whole_moment * special.ndtr(-deviate if is_above else deviate)


ClaimSize = ListedSize | ModelledSize


def constant_size(amount: float) -> ListedSize:
    """Returns the distribution in which every claim has this amount."""
    return ListedSize(np.array([amount], dtype=float), cap=amount)


def modelled_size(model: str, mean: float, cv: float, cap: float) -> ClaimSize:
    """Returns the distribution of one of `MODELS` with this mean and CV, cut off at `cap`."""
    if cv == 0:
        return constant_size(min(mean, cap))
    if cv < _SMALLEST_CV:
        message = f"a CV below {_SMALLEST_CV:g} is too small to compute with"
        hint = "write 0 if all claims have the same size"
        raise refusal(message, mention("cv"), hint, code="out_of_range")
    return ModelledSize(model, mean, cv, cap)


def claim_size(
    *,
    severity: float | None,
    cv: float | None,
    retention: float | None,
    model: str | None = None,
    sizes: Sequence[float] | None = None,
) -> ClaimSize:
    """Checks a user's arguments, and returns the distribution that they describe.

    That is the list in `sizes` if there is one. Otherwise it is the model, lognormal by default.
    """
    check_ranges(severity=severity, cv=cv, sizes=sizes, retention=retention)
    if sizes is not None:
        refuse_unused("together with a list of claims", model=model, severity=severity, cv=cv)
        return _listed_size(sizes, retention)
    if cv is None:
        raise missing_arguments("the size of a claim", "cv", instead=["sizes"])
    model = model or "lognormal"
    check_choice("model", model, MODELS)
    mean = severity or 1.0
    if retention is not None and not 0.01 <= retention / mean <= 1e9:
        hint = Message(
            "write ",
            mention("retention"),
            " in the unit of ",
            mention("severity"),
            ", or leave that out and write a multiple",
        )
        message = f"it is {retention / mean:g} times the mean claim"
        raise refusal(message, mention("retention"), hint, code="out_of_range")
    return modelled_size(model, mean, cv, cap=retention or math.inf)


def _listed_size(sizes: Sequence[float], retention: float | None) -> ListedSize:
    amounts = np.minimum(np.array(sizes, dtype=float), retention or math.inf)
    if not (amounts > 1e-9).any():
        message = "there is no claim above zero"
        raise refusal(message, mention("sizes"), "give one on each row", code="not_computable")
    return ListedSize(amounts, cap=retention or float(amounts.max()))
