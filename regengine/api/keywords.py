"""How a job takes the shared options as keyword arguments, and how a profile joins them."""

import functools
import inspect
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, ParamSpec, TypeVar

from regengine.errors import InputError, Problem, TextPlace, suggest
from regengine.files import noting_files
from regengine.formula.context import own_context
from regengine.messages import Message, first_option
from regengine.options.declaration import Form, Option, build, checked, declared
from regengine.options.model import RunOptions

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def takes(
    *shared: Mapping[str, Option],
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Returns a decorator that lets a job take these options through its `**keywords`.

    They become part of the job's signature, where `help` and the fronts find them. Any other
    keyword is a TypeError. Of two options with one name, the earlier declaration counts.

    The job runs in the engine's decimal context, and the files that it reads are noted.
    """

    def decorate(job: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        signature = inspect.signature(job)
        parameters = {
            name: parameter
            for name, parameter in signature.parameters.items()
            if parameter.kind != parameter.VAR_KEYWORD
        }
        for options in shared:
            for name, option in options.items():
                parameters.setdefault(name, _keyword(name, option))

        @functools.wraps(job)
        def call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
            for name in keywords:
                if name not in parameters:
                    message = f"{job.__name__}() got an unexpected keyword argument '{name}'"
                    raise TypeError(f"{message}: {suggest(name, parameters)}")
            try:
                with own_context(), noting_files():
                    return job(*arguments, **keywords)
            except InputError as error:
                error.problems = [_traced_to_profile(each, keywords) for each in error.problems]
                raise

        vars(call)["__signature__"] = signature.replace(parameters=list(parameters.values()))
        lines = [f"{name}: {option.help}" for name, option in declared(call).items()]
        call.__doc__ = "\n".join([inspect.getdoc(job) or "", "", *lines])
        return call

    return decorate


def some_of(model: type, *names: str) -> dict[str, Option]:
    """Returns the named options of a model, for a job that has no use for the others."""
    options = declared(model)
    return {name: options[name] for name in names}


def own_argument(job: Callable[..., Any], name: str, value: object) -> Any:
    """Returns one of a job's own arguments, tested as its declaration says. None stays None."""
    return None if value is None else checked(name, declared(job)[name], value)


def run_options(keywords: Mapping[str, Any]) -> RunOptions:
    """Returns the options of a run. A keyword overrides the profile; in a mapping, by entry."""
    if not keywords.get("profile"):
        return build(RunOptions, keywords)
    from regengine.data.profile import read_profile

    merged = read_profile(Path(keywords["profile"]))
    for name, option in declared(RunOptions).items():
        given = keywords.get(name)
        if isinstance(given, Mapping) and name in merged:
            merged[name] = _without_overridden(merged[name], given, option) | dict(given)
        elif given is not None:
            merged[name] = given
    return build(RunOptions, merged)


def _traced_to_profile(problem: Problem, keywords: Mapping[str, Any]) -> Problem:
    """A fault of an option that the user did not give must lie in the profile."""
    place = problem.place.source if isinstance(problem.place, TextPlace) else problem.place
    option = first_option(place)
    if not option or not keywords.get("profile") or keywords.get(option) is not None:
        return problem
    declaration = declared(RunOptions).get(option)
    if not declaration or not declaration.in_profile:
        return problem
    where = f" (under '{option}' in the profile {keywords['profile']})"
    return replace(problem, message=Message(problem.message, where))


def _without_overridden(
    kept: Mapping[str, Any], given: Mapping[str, Any], option: Option
) -> dict[str, Any]:
    """A setting for all rule sets also overrides the profile's setting for one of them."""
    if option.form != Form.SETTINGS:
        return dict(kept)
    return {target: text for target, text in kept.items() if target.rpartition(":")[2] not in given}


def _keyword(name: str, option: Option) -> inspect.Parameter:
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[Any, option]
    )
