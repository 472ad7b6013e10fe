"""A rules-as-data engine for insurers' equalisation reserves.

The names in `__all__` are the public interface. The subpackages are not.
"""

from regengine.analysis.explain import Explanation
from regengine.api import example, explain, rules, run
from regengine.errors import InputError
from regengine.ledger.records import Balance, Posting
from regengine.ledger.run import Run
from regengine.rulefile.ruleset import RuleSet

__all__ = [
    "Balance",
    "Explanation",
    "InputError",
    "Posting",
    "RuleSet",
    "Run",
    "example",
    "explain",
    "rules",
    "run",
]
