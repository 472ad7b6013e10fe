"""How large a reserve ought to be: the papers' risk theory, as functions of plain numbers.

The names in `__all__` are public. docs/risk.md describes the methods and their arguments.
"""

from regengine.risk.equalisation_period import Period, period
from regengine.risk.finnish_limits import Limits, limits
from regengine.risk.lag_statistics import Lags, lags
from regengine.risk.minimum_surplus import Surplus, surplus
from regengine.risk.ruin_bounds import Ruin, ruin
from regengine.risk.solvency_margin import Margin, margin

__all__ = [
    "Lags",
    "Limits",
    "Margin",
    "Period",
    "Ruin",
    "Surplus",
    "lags",
    "limits",
    "margin",
    "period",
    "ruin",
    "surplus",
]
