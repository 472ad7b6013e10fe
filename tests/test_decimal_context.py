"""A caller's decimal context changes nothing, and is not changed."""

import dataclasses
import decimal
import inspect
import subprocess
import sys
from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import cached_property

import pytest

import regengine
from regengine import risk
from tests.support import ROOT

FILES = ROOT / "tests" / "released" / "files"
ROWS = [row for row in regengine.example() if row["line"] in ("hail", "storm")]
OPENING = [{"year": 2024, "segment": "hail", "closing": "123456.78"}]
LINE = {"mean": Decimal("0.7123"), "sd": Decimal("0.2345"), "paths": 50, "years": 5}
LOTTERY = {"premium": 10, "claims": {8: "0.6", 12: "0.4"}}


def closed():
    return regengine.close("fr-cgi", ROWS, opening=OPENING)


JOBS = {
    "audit": lambda: regengine.audit(
        "fr-cgi", ROWS, booked=[*OPENING, OPENING[0] | {"year": 2025}]
    ),
    "check": lambda: regengine.check("nl-1972", companies=1),
    "close": closed,
    "compare": lambda: regengine.compare(ROWS, rules="fr-cgi", tax_rate="31.7%", from_year=2023),
    "diff": lambda: regengine.diff("fr-cgi", "nl-1972", ROWS, from_year=2024),
    "example": regengine.example,
    "explain": lambda: regengine.explain("fr-cgi", ROWS, year=2025, opening=OPENING),
    "forecast": lambda: regengine.forecast("fr-cgi", ROWS, opening=OPENING, growth="3.33%"),
    "inspect": lambda: regengine.inspect(ROWS, rules="fr-cgi", scale="1.2345"),
    "risk": lambda: [
        risk.margin(mean=LINE["mean"], sd=LINE["sd"], method="normal", ruin=Decimal("0.01")),
        risk.surplus(claims=228, cv=Decimal(2), retention=Decimal(2), mean_cv=Decimal("0.2")),
    ],
    "rules": lambda: regengine.rules(FILES / "fr-cgi.yaml"),
    "run": lambda: regengine.run("fr-cgi", ROWS, show_from=2023, scale="1.2345"),
    "simulate": lambda: regengine.simulate("de-1978", **LINE),
    "steady_state": lambda: regengine.steady_state("model-halmstad", **LOTTERY),
    "tune": lambda: regengine.tune("model-halmstad", vary={"maximum": (1, 9)}, **LOTTERY),
    "verify": lambda: regengine.verify(FILES / "record.json"),
    "working_paper": lambda: regengine.working_paper(closed()),
}
ARGUMENTS = {"company": ROWS[0]["company"], "amount": Decimal("1234567.89"), "year": 2025}


def hostile():
    """Nearly any arithmetic in this context raises an exception."""
    traps = list(decimal.getcontext().traps)
    return decimal.Context(1, decimal.ROUND_UP, -1, 1, capitals=0, clamp=1, traps=traps)


def outcome(function, *arguments):
    """Some members have no answer for some results, such as the bands of a plain parameter."""
    try:
        return function(*arguments)
    except (KeyError, ValueError) as error:
        return repr(error)


def all_of(value, seen):
    """All that can be reached from a result by its public fields, properties and methods."""
    if isinstance(value, Decimal):
        return value.as_tuple()
    if isinstance(value, str | bytes | int | float | None):
        return value if value == value else "nan"
    if id(value) in seen:
        return None
    seen[id(value)] = value
    if isinstance(value, Mapping):
        return [all_of(each, seen) for each in value.values()]
    if isinstance(value, list | tuple | Iterator):
        return [all_of(each, seen) for each in value]
    if not type(value).__module__.startswith("regengine") or ".formula." in type(value).__module__:
        return None
    if hasattr(value, "model_dump_json"):
        return value.model_dump_json() if hasattr(value, "save") else None
    names = set(getattr(value, "__dict__", ()))
    if dataclasses.is_dataclass(value):
        names |= {each.name for each in dataclasses.fields(value)}
    found = {}
    for name, member in inspect.getmembers(type(value)):
        if isinstance(member, property | cached_property):
            names.add(name)
        elif inspect.isfunction(member) and name[0] != "_" and name != "to_frame":
            parameters = list(inspect.signature(member).parameters.values())[1:]
            needed = [each.name for each in parameters if each.default is each.empty]
            if ARGUMENTS.keys() >= set(needed):
                found[name] = all_of(outcome(member, value, *map(ARGUMENTS.get, needed)), seen)
    for name in sorted(names):
        if not name.startswith("_"):
            found[name] = all_of(outcome(getattr, value, name), seen)
    return found


def test_every_job_is_tried():
    assert {*JOBS, "serve"} == {name for name in regengine.__all__ if name.islower()}


@pytest.mark.parametrize("name", JOBS)
def test_a_job_and_its_result_ignore_the_callers_context(name):
    with decimal.localcontext(hostile()) as context:
        found = all_of(JOBS[name](), {})
        assert decimal.getcontext() is context
    assert not any(context.flags.values())
    assert found == all_of(JOBS[name](), {})


def test_a_context_that_was_set_before_the_import_changes_nothing():
    script = """
import decimal, importlib, pkgutil
default = decimal.DefaultContext
default.prec, default.rounding = 1, decimal.ROUND_UP
for signal in default.traps:
    default.traps[signal] = True
decimal.setcontext(decimal.Context())
import regengine
print(regengine.run("de-rechversv", regengine.example()).balances[-1].closing)
for name in regengine.__all__:
    name == "risk" or getattr(regengine, name)
"""
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True)
    usual = regengine.run("de-rechversv", regengine.example())
    assert printed.strip() == str(usual.balances[-1].closing)
