"""Keeps a caller's decimal context away from the engine, and the engine's flags from the caller."""

import functools
import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import localcontext
from typing import ParamSpec, TypeVar

from regengine.formula.numbers import context_of

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Class = TypeVar("Class", bound=type)

# What Python starts with. The balances themselves are computed in EXACT.
_STANDARD = context_of(28, largest_exponent=999_999)
_is_inside = ContextVar("is_inside", default=False)


@contextmanager
def own_context() -> Iterator[None]:
    """Sets the standard context, unless the engine has set one of its own already."""
    if _is_inside.get():
        yield
        return
    token = _is_inside.set(True)
    try:
        with localcontext(_STANDARD):
            yield
    finally:
        _is_inside.reset(token)


def in_own_context(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Returns the function, made to run in the engine's context."""

    @functools.wraps(function)
    def call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        if _is_inside.get():
            return function(*arguments, **keywords)
        with own_context():
            return function(*arguments, **keywords)

    return call


def computes_later(result_class: Class) -> Class:
    """Marks a result whose public properties and methods compute, after its job has returned."""
    for name, member in list(vars(result_class).items()):
        if name.startswith("_"):
            continue
        if isinstance(member, functools.cached_property):
            member.func = in_own_context(member.func)
        elif isinstance(member, property) and member.fget:
            setattr(result_class, name, member.getter(in_own_context(member.fget)))
        elif inspect.isfunction(member):
            setattr(result_class, name, in_own_context(member))
    return result_class
