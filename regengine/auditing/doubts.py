"""What puts a whole audit in doubt: the scale of the books, their totals, or a wide tolerance."""

from collections.abc import Sequence
from decimal import Decimal

from regengine.auditing.results import Condition
from regengine.auditing.workings import Checked
from regengine.errors import Notice
from regengine.formula.numbers import NIL
from regengine.ledger.case import Case
from regengine.ledger.opening_doubts import premium_behind, scale_notices
from regengine.messages import mention

_WIDEST_TOLERANCE = Decimal("0.1")  # as a share of the largest balance

# By the code of a notice: the condition that it puts on the books, and what would settle it.
_CONDITIONS: dict[str, tuple[str, str]] = {
    "books_look_too_small": (
        "the balances are in whole currency units, although they are tiny",
        "the unit in which the books are kept. Give it as their scale.",
    ),
    "tolerance_is_wide": (
        "the unrounded balances are lawful too",
        "the balances in whole currency units.",
    ),
    "total_differs": (
        "their rows are right, and not their total, which differs",
        "the ledger behind the total. Correct the row or the total.",
    ),
}


def small_books_notices(case: Case, checked: Sequence[Checked], source: str) -> list[Notice]:
    """Returns a notice if every booked balance could be a thousand times as large."""
    balances = []
    for each in checked:
        company, key = case.companies[each.company], (each.account, each.segment)
        premium = premium_behind(case.rules, company, key, each.year)
        yardstick = max(each.highest, each.clean or NIL, premium)
        balances.append((max(each.booked or NIL, each.opening), yardstick))
    return scale_notices(balances, source, "booked_scale")


def tolerance_notices(checked: Sequence[Checked], tolerance: Decimal, source: str) -> list[Notice]:
    """Returns a notice if the tolerance that goes with a scale would hide a large error."""
    largest = max((max(each.booked or NIL, each.highest) for each in checked), default=NIL)
    if not largest or tolerance <= _WIDEST_TOLERANCE * largest:
        return []
    text = (
        f"The tolerance of {tolerance:,f} follows from the scale, and is wide beside the largest"
        f" balance, {largest:,f}. If the books have decimals, give a narrower one with "
    )
    return [Notice(text, mention("tolerance"), ".", code="tolerance_is_wide", place=source)]


def conditions_on_all(notices: Sequence[Notice], checked: Sequence[Checked]) -> list[Condition]:
    """Returns a condition for each kind of doubt in the notices. It names no account."""
    if not checked:
        return []
    first_year = min(each.year for each in checked)
    codes = {notice.code for notice in notices}
    conditions = []
    for code, (what, document) in _CONDITIONS.items():
        if code in codes:
            conditions.append(Condition("", first_year, "", "", f"lawful only if {what}", document))
    return conditions
