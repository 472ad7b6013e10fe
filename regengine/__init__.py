"""A rules-as-data engine for insurers' equalisation reserves.

The names in `__all__` are the public interface. Of the subpackages, only `risk` is.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from regengine.api.forecast import forecast
from regengine.api.jobs import (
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
from regengine.api.simulation import simulate, steady_state, tune
from regengine.api.year_end import close, working_paper
from regengine.errors import InputError
from regengine.ledger.records import Balance, Posting
from regengine.ledger.run import Run
from regengine.rulefile.ruleset import RuleSet
from regengine.web.serve import serve

if TYPE_CHECKING:
    from regengine import risk
    from regengine.auditing.results import Audit
    from regengine.auditing.verification import Verification
    from regengine.checking.check import Check
    from regengine.closing.close import Close
    from regengine.closing.forecast_results import Forecast
    from regengine.comparison.compare import Comparison
    from regengine.comparison.diff import Diff
    from regengine.inspection.tables import Inspection
    from regengine.ledger.explanation import Explanation
    from regengine.simulation.results import Simulation
    from regengine.simulation.steady_state import SteadyState
    from regengine.simulation.tune import Tuning

__all__ = [
    "Audit",
    "Balance",
    "Check",
    "Close",
    "Comparison",
    "Diff",
    "Explanation",
    "Forecast",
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
    "close",
    "compare",
    "diff",
    "example",
    "explain",
    "forecast",
    "inspect",
    "risk",
    "rules",
    "run",
    "serve",
    "simulate",
    "steady_state",
    "tune",
    "verify",
    "working_paper",
]

# The modules of these results import much, so each is loaded when its name is first used.
_MODULES = {
    "Audit": "regengine.auditing.results",
    "Check": "regengine.checking.check",
    "Close": "regengine.closing.close",
    "Comparison": "regengine.comparison.compare",
    "Diff": "regengine.comparison.diff",
    "Explanation": "regengine.ledger.explanation",
    "Forecast": "regengine.closing.forecast_results",
    "Inspection": "regengine.inspection.tables",
    "Simulation": "regengine.simulation.results",
    "SteadyState": "regengine.simulation.steady_state",
    "Tuning": "regengine.simulation.tune",
    "Verification": "regengine.auditing.verification",
}


def __getattr__(name: str) -> object:
    if name == "risk":
        return import_module("regengine.risk")
    if name not in _MODULES:
        raise AttributeError(f"module 'regengine' has no attribute '{name}'")
    return getattr(import_module(_MODULES[name]), name)
