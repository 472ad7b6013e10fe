"""The checks on the arguments. Within the ranges given here, every result is a finite number."""

import math
from collections.abc import Collection, Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from regengine.errors import InputError, Notice, refusal, suggest
from regengine.messages import Message, joined, mention
from regengine.words import quoted

Floats = NDArray[np.float64]
Argument = float | Iterable[float] | None

_POSITIVE_AMOUNT = (1e-9, 1e15)
_AMOUNT = (0.0, 1e15)
_RATIO = (0.0, 100.0)
_POSITIVE_SHARE = (1e-6, 1.0)
_SHARE = (0.0, 1.0)
_LOSS_RATIO = (1e-6, 10.0)
_OBSERVED_RATIO = (-1e6, 1e6)

# The lowest and the highest value of each argument.
RANGES: dict[str, tuple[float, float]] = {
    "across": _POSITIVE_AMOUNT,
    "amounts": _AMOUNT,
    "claims": (1e-3, 1e8),
    "confidence": (0.5, 0.9999),
    "count_variance": _RATIO,
    "cv": _RATIO,
    "days": _AMOUNT,
    "deviate": (0.0, 10.0),
    "evenness": _POSITIVE_SHARE,
    "excess_share": (1e-3, 1.0),
    "expense_ratio": _SHARE,
    "expense_ratios": _OBSERVED_RATIO,
    "fluctuation_constant": _RATIO,
    "free_capital": (-1e15, 1e15),
    "frequency_cv": _RATIO,
    "interest": _SHARE,
    "investment_income": _SHARE,
    "known": _RATIO,
    "known_margin": _SHARE,
    "loading": (-1.0, 10.0),
    "loss_ratio": _LOSS_RATIO,
    "loss_ratios": _OBSERVED_RATIO,
    "mean": _LOSS_RATIO,
    "mean_cv": _RATIO,
    "net_premium_share": _POSITIVE_SHARE,
    "paid": _AMOUNT,
    "paid_ratio": _RATIO,
    "paths": (100, 10_000_000),
    "pattern": _RATIO,
    "premium": _POSITIVE_AMOUNT,
    "premiums": _AMOUNT,
    "retained_share": _POSITIVE_SHARE,
    "retention": _POSITIVE_AMOUNT,
    "ruin": (1e-8, 0.5),
    "sd": (0.0, 4.0),
    "seed": (0, 1e30),
    "severity": _POSITIVE_AMOUNT,
    "sizes": _AMOUNT,
    "swing": _RATIO,
    "swing_years": _RATIO,
    "trend": (-0.5, 1.0),
    "unit_cv": _RATIO,
    "unit_skewness": _RATIO,
    "unknown": _RATIO,
    "unknown_margin": _SHARE,
    "upper": _LOSS_RATIO,
    "years": (1, 400),
}
_WHOLE_NUMBERS = ("paths", "seed", "years")

# A larger value is possible, but it is more likely that a percent sign is missing.
_HIGHEST_USUAL = {
    "fluctuation_constant": 6,
    "frequency_cv": 1.5,
    "interest": 0.25,
    "loading": 1.5,
    "loss_ratio": 2,
    "mean": 2,
    "mean_cv": 1.5,
    "paid_ratio": 1.5,
    "ruin": 0.09,
    "sd": 1.5,
    "swing": 1.5,
}


def check_ranges(**arguments: Argument) -> None:
    """Refuses the first value that is outside its range. An argument may be a list, or None."""
    for name, given in arguments.items():
        lowest, highest = RANGES[name]
        for value in _values_of(given):
            if not (math.isfinite(value) and lowest <= value <= highest):
                raise _out_of_range(name, value)
            if name in _WHOLE_NUMBERS and value != int(value):
                message = f"{value:g} is not a whole number"
                raise refusal(message, mention(name), "round it", code="not_a_number")


def check_choice(name: str, word: str, choices: Collection[str]) -> None:
    """Refuses the word given for the argument `name`, unless it is one of the choices."""
    if word not in choices:
        message = f"{quoted(word)} is not known"
        raise refusal(message, mention(name), suggest(word, choices), code="not_a_choice")


def refuse_unused(circumstance: str, **arguments: object) -> None:
    """Refuses any of the arguments that is given, since it would have no effect.

    `circumstance` completes the sentence "it is not used ...".
    """
    for name, value in arguments.items():
        if value is not None:
            message = Message("it is not used ", circumstance)
            raise refusal(message, mention(name), "leave it out", code="conflicting_options")


def missing_arguments(result: str, *names: str, instead: Sequence[str] = ()) -> InputError:
    """Returns the error for a result that needs all the arguments in `names`.

    `instead` names other arguments that would serve as well.
    """
    hint = Message("give ", _all_of(names))
    if instead:
        hint = Message(hint, ", or ", _all_of(instead))
    return refusal(f"{result} cannot be computed", hint=hint, code="missing_option")


def percentage_doubts(**arguments: Argument) -> list[Notice]:
    """Returns a notice for each value that is so large that its percent sign may be missing."""
    notices = []
    for name, given in arguments.items():
        for value in _values_of(given):
            if value > _HIGHEST_USUAL[name]:
                as_written = int(value) if value == int(value) else float(value)
                question = f" is taken as {value:.0%}. Did you mean {value:g}%?"
                notices.append(
                    Notice(mention(name, as_written), question, code="doubtful_percentage")
                )
    return notices


def _values_of(given: Argument) -> Iterable[float]:
    if given is None:
        return ()
    if isinstance(given, Iterable):
        return given
    return (given,)


def _out_of_range(name: str, value: float) -> InputError:
    lowest, highest = RANGES[name]
    message = f"{value:g} is outside its range, from {lowest:g} to {highest:g}"
    is_ratio = highest <= 10
    if is_ratio and lowest <= value / 100 <= highest:
        hint = f"write {value:g}% or {value / 100:g}"
    else:
        hint = "check its unit"
    return refusal(message, mention(name), hint, code="out_of_range")


def _all_of(names: Sequence[str]) -> Message:
    *others, last = map(mention, names)
    if not others:
        return last
    return Message(joined(", ", others), " and ", last)
