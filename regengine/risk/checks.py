"""The ranges of the arguments. Within them every figure is finite."""

import math
from collections.abc import Collection, Iterable

import numpy as np
from numpy.typing import NDArray

from regengine.errors import InputError, refusal, suggest
from regengine.words import flag, quoted

Floats = NDArray[np.float64]

_AMOUNT, _RATIO = (1e-9, 1e15), (0.0, 100.0)
RANGES = {
    **dict.fromkeys(("severity", "retention", "premium"), _AMOUNT),
    **dict.fromkeys(("premiums", "paid", "amounts", "days", "sizes"), (0.0, 1e15)),
    **dict.fromkeys(("cv", "mean_cv", "frequency_cv", "fluctuation_constant"), _RATIO),
    **dict.fromkeys(("unknown", "known", "paid_ratio", "swing", "swing_years"), _RATIO),
    **dict.fromkeys(("count_variance", "unit_cv", "unit_skewness", "pattern"), _RATIO),
    **dict.fromkeys(("expense_ratio", "investment_income"), (0.0, 1.0)),
    **dict.fromkeys(("unknown_margin", "known_margin"), (0.0, 1.0)),
    **dict.fromkeys(("loss_ratios", "expense_ratios"), (-1e6, 1e6)),
    **dict.fromkeys(("retained_share", "net_premium_share", "evenness"), (1e-6, 1.0)),
    **dict.fromkeys(("mean", "upper", "loss_ratio"), (1e-6, 10.0)),
    "across": _AMOUNT,
    "claims": (1e-3, 1e8),
    "confidence": (0.5, 0.9999),
    "deviate": (0.0, 10.0),
    "free_capital": (-1e15, 1e15),
    "interest": (0.0, 1.0),
    "loading": (-1.0, 10.0),
    "paths": (100, 10_000_000),
    "ruin": (1e-8, 0.5),
    "sd": (0.0, 4.0),
    "seed": (0, 1e30),
    "excess_share": (1e-3, 1.0),
    "trend": (-0.5, 1.0),
    "years": (1, 400),
}
_USUAL = {
    **dict.fromkeys(("loading", "mean_cv", "frequency_cv", "swing", "paid_ratio", "sd"), 1.5),
    **dict.fromkeys(("mean", "loss_ratio"), 2),
    "fluctuation_constant": 6,
    "interest": 0.25,
    "ruin": 0.09,
}
_WHOLE = ("paths", "seed", "years")


def check(**arguments: float | Iterable[float] | None) -> None:
    for name, given in arguments.items():
        least, most = RANGES[name]
        for value in _each(given):
            if not (math.isfinite(value) and least <= value <= most):
                is_percentage = most <= 10 and least <= value / 100 <= most
                hint = f"write {value:g}% or {value / 100:g}" if is_percentage else "check its unit"
                message = f"{value:g} is outside its range, from {least:g} to {most:g}"
                raise refusal(message, flag(name), hint)
            if name in _WHOLE and value != int(value):
                raise refusal(f"{value:g} is not a whole number", flag(name), "round it")


def doubts(**arguments: float | Iterable[float] | None) -> list[str]:
    """Values that are possible, but more likely lack a per cent sign."""
    return [
        f"{flag(name)} {value:g} is taken as {value:.0%}. Did you mean {value:g}%?"
        for name, given in arguments.items()
        for value in _each(given)
        if value > _USUAL[name]
    ]


def _each(given: float | Iterable[float] | None) -> Iterable[float]:
    return () if given is None else given if isinstance(given, Iterable) else (given,)


def check_choice(name: str, word: str, known: Collection[str]) -> None:
    if word not in known:
        raise refusal(f"{quoted(word)} is not known", flag(name), suggest(word, known))


def lacking(what: str, *names: str) -> InputError:
    return refusal(f"{what} cannot be computed", hint=f"give {' and '.join(map(flag, names))}")


def refuse_unused(why: str, **arguments: object) -> None:
    """An argument that would change nothing is more likely a mistake than a wish."""
    for name, value in arguments.items():
        if value is not None:
            raise refusal(f"it has no part {why}", flag(name), "leave it out")
