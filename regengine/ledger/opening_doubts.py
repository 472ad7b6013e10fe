"""Notices of opening balances that cannot be right: too high for the table, or far too small."""

from collections.abc import Iterable
from decimal import Decimal

from regengine.errors import Notice
from regengine.formula.numbers import NIL, shown
from regengine.formula.units import Level
from regengine.ledger.balances import Key
from regengine.ledger.inference.opening import Unreachable
from regengine.ledger.scope import Scope
from regengine.messages import mention
from regengine.rulefile.ruleset import RuleSet
from regengine.words import listed

_THOUSAND = 1000
_ROOM = 3  # in a line with large losses, a reserve may be a few times the premium


def unreachable_notice(opening: Unreachable, rules: RuleSet, company: str, place: str) -> Notice:
    """Returns the notice of an opening that the table's earlier years cannot have led to."""
    whose = listed(filter(None, [company, *opening.key]))
    booked = shown(opening.booked, rules.accounts[opening.key[0]].unit)
    limit = f"{rules.rounding.apply(opening.limit):,f}"
    due = opening.due_years
    reasons = {
        "too_high": f"The table's earlier years can have left at most {limit}.",
        "too_low": f"The table's earlier years must have left at least {limit}.",
        "layers": "The table's earlier years cannot have left these layers.",
        "memo": "The table's earlier years lead to another value.",
        "parts": f"Its parts are {limit}, and it must include them.",
        "instalments": (
            f"Each instalment needs as its 'layer' the year in which it is due, {due.stop - 1} at"
            f" the latest, and none can be overdue. Together they can be at most {limit}."
        ),
    }
    text = (
        f"{whose}: under {rules.id}, no lawful history through the table gives the balance of"
        f" {booked} at the end of {opening.year}. {reasons[opening.fault]} The calculation goes on"
        " from it."
    )
    return Notice(text, code="opening_not_reachable", place=place)


def premium_behind(rules: RuleSet, company: Scope, key: Key, year: int) -> Decimal:
    """Returns one year's premium of the lines that belong to a balance."""
    account, segment = key
    level = rules.accounts[account].level
    total = NIL
    for line in company.within(Level.LINE):
        row = line.years.get(year, {})
        if line.up[level].segment == segment and "earned_premium" in row:
            total += Decimal(row["earned_premium"].value)
    return total


def scale_notices(
    balances: Iterable[tuple[Decimal, Decimal]], source: str, option: str
) -> list[Notice]:
    """Returns a notice if every balance could be a thousand times as large.

    Each balance comes with an amount of the size to be expected, such as its premium. `option` is
    the one that gives their scale.
    """
    held = [(balance, yardstick) for balance, yardstick in balances if balance]
    if not held or any(_THOUSAND * balance > _ROOM * yardstick for balance, yardstick in held):
        return []
    text = "The booked balances are tiny beside the premiums. If they are in thousands, give "
    scale = mention(option, _THOUSAND)
    return [Notice(text, scale, ".", code="books_look_too_small", place=source, option=option)]
