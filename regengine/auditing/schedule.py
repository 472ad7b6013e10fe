"""Tests a schedule of movements against itself. No law is needed for that."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from regengine.auditing.results import Finding
from regengine.data.balances import BookedBalance
from regengine.formula.numbers import NIL


def schedule_findings(rows: Sequence[BookedBalance], tolerance: Decimal) -> Iterator[Finding]:
    """Yields a finding where a year does not add up, or does not open as the last one closed."""
    layers: dict[tuple[str, str, str, int], list[BookedBalance]] = {}
    for row in rows:
        if row.year is not None:
            layers.setdefault((row.company, row.account, row.segment, row.year), []).append(row)
    totals = {key: _added_up(own) for key, own in layers.items()}
    for (company, account, segment, year), row in totals.items():
        opening = row.opening
        if before := totals.get((company, account, segment, year - 1)):
            if opening is None:
                opening = before.amount
            elif abs(opening - before.amount) > tolerance:
                message = (
                    f"The opening of {opening:,f} is not the closing balance of {year - 1}, which"
                    f" is {before.amount:,f}. The audit goes on from that closing balance."
                )
                yield _finding(row, "opening_differs", opening, before.amount, message)
        if opening is not None and (finding := _sum_finding(row, opening, tolerance)):
            yield finding


def _added_up(layers: list[BookedBalance]) -> BookedBalance:
    return replace(
        layers[0],
        amount=sum((row.amount for row in layers), NIL),
        opening=_total(row.opening for row in layers),
        additions=_total(row.additions for row in layers),
        releases=_total(row.releases for row in layers),
    )


def _total(amounts: Iterable[Decimal | None]) -> Decimal | None:
    given = [amount for amount in amounts if amount is not None]
    return sum(given, NIL) if given else None


def _sum_finding(row: BookedBalance, opening: Decimal, tolerance: Decimal) -> Finding | None:
    """Without a column of additions, a higher closing is no fault; without releases, a lower."""
    total = opening + (row.additions or NIL) - (row.releases or NIL)
    is_too_high = row.additions is not None and row.amount > total + tolerance
    is_too_low = row.releases is not None and row.amount < total - tolerance
    if not (is_too_high or is_too_low):
        return None
    terms = [f"opening {opening:,f}"]
    if row.additions is not None:
        terms.append(f"+ additions {row.additions:,f}")
    if row.releases is not None:
        terms.append(f"- releases {row.releases:,f}")
    message = f"The schedule does not add up: {' '.join(terms)} = {total:,f}, not {row.amount:,f}."
    return _finding(row, "does_not_add_up", row.amount, total, message)


def _finding(row: BookedBalance, kind: str, booked: Decimal, due: Decimal, message: str) -> Finding:
    assert row.year is not None
    return Finding(
        company=row.company,
        year=row.year,
        account=row.account,
        segment=row.segment,
        booked=booked,
        lowest=due,
        highest=due,
        cite="the schedule's own figures",
        kind=kind,
        message=message,
        calculation="",
    )
