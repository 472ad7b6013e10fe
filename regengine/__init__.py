"""A rules-as-data engine for insurers' equalisation reserves.

The names in `__all__` are the public interface. Of the subpackages, only `risk` is.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from regengine.api.books import (
    audit,
    check,
    compare,
    diff,
    example,
    explain,
    inspect,
    rules,
    run,
    verify,
)
from regengine.api.futures import simulate, steady_state, tune
from regengine.errors import InputError
from regengine.ledger.records import Balance, Posting
from regengine.ledger.run import Run
from regengine.rulefile.ruleset import RuleSet

if TYPE_CHECKING:
    from regengine import risk
    from regengine.analysis.audit.record import Verification
    from regengine.analysis.audit.results import Audit
    from regengine.analysis.check import Check
    from regengine.analysis.compare import Comparison
    from regengine.analysis.diff import Diff
    from regengine.analysis.explain import Explanation
    from regengine.analysis.inspection import Inspection
    from regengine.analysis.simulation.results import Simulation
    from regengine.analysis.simulation.steady_state import SteadyState
    from regengine.analysis.simulation.tune import Tuning

__all__ = [
    "Audit",
    "Balance",
    "Check",
    "Comparison",
    "Diff",
    "Explanation",
    "InputError",
    "Inspection",
    "Posting",
    "RuleSet",
    "Run",
    "Simulation",
    "SteadyState",
    "Tuning",
    "Verification",
    "audit",
    "check",
    "compare",
    "diff",
    "example",
    "explain",
    "inspect",
    "risk",
    "rules",
    "run",
    "simulate",
    "steady_state",
    "tune",
    "verify",
]

_ON_FIRST_USE = {
    "Audit": "audit.results",
    "Check": "check",
    "Simulation": "simulation.results",
    "SteadyState": "simulation.steady_state",
    "Tuning": "simulation.tune",
    "Comparison": "compare",
    "Verification": "audit.record",
    "Diff": "diff",
    "Explanation": "explain",
    "Inspection": "inspection",
}


def __getattr__(name: str) -> object:
    if name == "risk":
        return import_module("regengine.risk")
    if name not in _ON_FIRST_USE:
        raise AttributeError(f"module 'regengine' has no attribute '{name}'")
    return getattr(import_module(f"regengine.analysis.{_ON_FIRST_USE[name]}"), name)
