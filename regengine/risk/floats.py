"""Risk theory computes in floats, so that a caller's decimal context plays no part."""

import functools
from collections.abc import Callable
from decimal import Decimal
from typing import Any, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def in_floats(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Returns the function, made to take a float in place of each Decimal that it is given."""

    @functools.wraps(function)
    def call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        named = {name: _as_floats(value) for name, value in keywords.items()}
        return function(*_as_floats(arguments), **named)

    return call


def _as_floats(value: Any) -> Any:
    if isinstance(value, Decimal):
        return float(value)
    if type(value) in (list, tuple):
        return type(value)(map(_as_floats, value))
    if getattr(value, "dtype", None) == "object" and hasattr(value, "tolist"):
        return _as_floats(value.tolist())  # an array, or the column of a frame
    return value
