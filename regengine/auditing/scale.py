"""Notices books that may be kept in thousands, although no scale was given."""

from collections.abc import Sequence
from decimal import Decimal

from regengine.auditing.workings import Checked
from regengine.errors import Notice
from regengine.formula.numbers import NIL
from regengine.formula.units import Level
from regengine.ledger.case import Case
from regengine.messages import mention

_THOUSAND = 1000
_ROOM = 3  # in a line with large losses, a reserve may be a few times the premium


def scale_notices(case: Case, checked: Sequence[Checked], source: str) -> list[Notice]:
    """Returns a notice if every booked balance could be a thousand times as large."""
    booked = [each for each in checked if each.booked or each.opening]
    for each in booked:
        plausible = max(each.highest, each.clean or NIL, _premium(case, each))
        if _THOUSAND * max(each.booked or NIL, each.opening) > _ROOM * plausible:
            return []
    if not booked:
        return []
    text = "The booked balances are tiny beside the premiums. If they are in thousands, give "
    scale = mention("booked_scale", _THOUSAND)
    return [Notice(text, scale, ".", code="books_look_too_small", place=source)]


def _premium(case: Case, checked: Checked) -> Decimal:
    """The year's premium of the lines behind a balance."""
    level = case.rules.accounts[checked.account].level
    total = NIL
    for line in case.companies[checked.company].within(Level.LINE):
        row = line.years.get(checked.year, {})
        if line.up[level].segment == checked.segment and "earned_premium" in row:
            total += Decimal(row["earned_premium"].value)
    return total
