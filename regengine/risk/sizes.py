"""The size of one claim, as far as the insurer keeps it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special
from scipy.integrate import simpson

from regengine.errors import refusal
from regengine.risk.checks import Floats, check, check_choice, lacking, refuse_unused

MODELS = ("lognormal", "gamma")
_LARGEST_EXPONENT = 600
_LEAST_CV = 1e-3


@dataclass(frozen=True)
class Listed:
    """Each of these amounts is equally likely."""

    amounts: Floats
    cap: float

    def moment(self, order: int) -> float:
        return float((self.amounts**order).mean())

    def on_grid(self, step: float, points: int) -> Floats:
        """The chance of each multiple of `step`. A size between two is split, keeping the mean."""
        whole, part = np.divmod(self.amounts / step, 1)
        places = np.concatenate([whole, whole + 1]).astype(int) % points
        return np.bincount(places, np.concatenate([1 - part, part]), points) / len(whole)

    def tilted_excess(self, rate: float) -> float:
        """(E exp(rate x) - 1) / rate, less the mean."""
        exponents = np.minimum(rate * self.amounts, _LARGEST_EXPONENT)
        return float((np.expm1(exponents) - exponents).mean()) / rate


@dataclass(frozen=True)
class Modelled:
    model: str
    mean: float  # before the cap
    cv: float
    cap: float

    def tail(self, order: int, amount: Any, is_above: bool = True) -> Any:
        """The part of the unlimited moment that lies above, or below, an amount."""
        if self.model == "gamma":
            shape, scale = self.cv**-2, self.mean * self.cv**2
            part = special.gammaincc if is_above else special.gammainc
            whole = math.prod(scale * (shape + each) for each in range(order))
            return whole * part(shape + order, amount / scale)
        variance = math.log1p(self.cv**2)
        with np.errstate(divide="ignore"):
            score = (np.log(amount / self.mean) + (0.5 - order) * variance) / math.sqrt(variance)
        whole = self.mean**order * math.exp(order * (order - 1) * variance / 2)
        return whole * special.ndtr(-score if is_above else score)

    def moment(self, order: int) -> float:
        at_cap = self.cap**order * self.tail(0, self.cap) if self.cap < math.inf else 0
        return float(self.tail(order, self.cap, is_above=False) + at_cap)

    def on_grid(self, step: float, points: int) -> Floats:
        amounts = np.minimum(step * np.arange(math.ceil(self.cap / step) + 2), self.cap)
        excess = self.tail(1, amounts) - amounts * self.tail(0, amounts)
        chances = -np.diff(-np.diff(excess) / step, prepend=1)
        return np.bincount(np.arange(len(chances)) % points, chances, points).astype(float)

    def tilted_excess(self, rate: float) -> float:
        if self.cap == math.inf:  # a gamma distribution
            room = max(1 - rate * self.mean * self.cv**2, 1e-300)
            exponent = min(-math.log(room) / self.cv**2, _LARGEST_EXPONENT)
            return math.expm1(exponent) / rate - self.mean
        logs = np.linspace(math.log(min(self.mean, self.cap) * 1e-9), math.log(self.cap), 40_001)
        amounts = np.exp(logs)
        growth = np.expm1(np.minimum(rate * amounts, _LARGEST_EXPONENT))
        return float(simpson(growth * self.tail(0, amounts) * amounts, x=logs))


Size = Listed | Modelled


def modelled(model: str, mean: float, cv: float, cap: float) -> Size:
    if cv == 0:
        return Listed(np.array([min(mean, cap)]), min(mean, cap))
    if cv < _LEAST_CV:
        raise refusal("so little spread cannot be computed", hint="write 0 for none")
    return Modelled(model, mean, cv, cap)


def size_of(
    model: str | None,
    severity: float | None,
    cv: float | None,
    sizes: Sequence[float] | None,
    retention: float | None,
) -> Size:
    check(severity=severity, cv=cv, sizes=sizes, retention=retention)
    if sizes is not None:
        refuse_unused("beside a list of claims", model=model, severity=severity, cv=cv)
        amounts = np.minimum(np.array(sizes, dtype=float), retention or math.inf)
        if not (amounts > 1e-9).any():
            raise refusal("there is no claim above zero", "--sizes", "give one on each row")
        return Listed(amounts, retention or float(amounts.max()))
    if cv is None:
        raise lacking("the size of a claim", "cv, or --sizes")
    check_choice("model", model or MODELS[0], MODELS)
    mean = severity or 1.0
    if retention is not None and not 0.01 <= retention / mean <= 1e9:
        raise refusal(
            f"it is {retention / mean:g} times the mean claim",
            "--retention",
            "write it in the unit of --severity, or leave that out and write a multiple",
        )
    return modelled(model or MODELS[0], mean, cv, retention or math.inf)
