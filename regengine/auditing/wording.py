"""A finding in words: the gap, the step that may explain it, and the calculation."""

from collections.abc import Sequence
from decimal import Decimal

from regengine.ledger.explanation import BalanceExplanation


def calculation_of(account: BalanceExplanation) -> str:
    parts = [f"opening {account.balance.opening:,f}"]
    for step in account.steps:
        if step.amount:
            working = (
                f": {step.calculation}"
                if step.limit not in ("balance", "election")
                else f": held by the {step.limit}"
            )
            parts.append(
                f"{'+' if step.amount > 0 else '-'} {abs(step.amount):,f} ({step.step}{working})"
            )
    return " ".join([*parts, f"= {account.balance.closing:,f}"])


def diagnosis(account: BalanceExplanation, gap: Decimal, tolerance: Decimal) -> tuple[str, str]:
    """A sentence and an article, where the gap is one step's amount.

    Otherwise only the articles of the year.
    """
    posted = [step for step in account.steps if step.amount]
    for times, verdict in ((-1, "be missing"), (1, "be booked twice"), (-2, "have the wrong sign")):
        for step in posted:
            if abs(gap - times * step.amount) <= tolerance < abs(step.amount):
                what = (
                    f"the {step.step} of"
                    if step.step.isalpha() and not step.limit
                    else f"the step '{step.step}' of"
                )
                return f"{what.capitalize()} {abs(step.amount):,f} seems to {verdict}.", step.cite
    cites: Sequence[str] = [step.cite for step in posted] or [
        account.maximum.cite if account.maximum else ""
    ]
    return "", "; ".join(filter(None, dict.fromkeys(cites)))
