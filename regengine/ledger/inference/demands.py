"""Step 5: what the opening must have been, where the books are lawful from only some openings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache, reduce
from itertools import combinations

from regengine.formula.numbers import NIL
from regengine.ledger.balances import CarriedBalance, Key
from regengine.ledger.inference.accounts import GroupAccounts, Possibility
from regengine.ledger.inference.ages import LayerAges, Span


@dataclass(frozen=True, slots=True)
class LayerDemand:
    """Bounds on the part of the opening that was added in some years. None is no bound."""

    key: Key
    first_year: int | None
    last_year: int
    least: Decimal | None
    most: Decimal | None


@dataclass(frozen=True, slots=True)
class MemoDemand:
    """A count must have been one of `values`, or an amount at `least` so much.

    With neither, the books are lawful for some amounts, of which only the `example` is known.
    """

    key: Key
    values: tuple[Decimal, ...] = ()
    least: Decimal | None = None
    example: CarriedBalance | None = None


Demand = LayerDemand | MemoDemand


def memo_demands(
    accounts: GroupAccounts,
    openings: Sequence[Possibility],
    left: Sequence[Possibility],
    drawn: Mapping[Key, Decimal],
) -> list[MemoDemand]:
    """Returns a demand for each memo of which some possible opening value has dropped out.

    `openings` are in the order of their origins. `drawn` is by how much each memo of money has
    stood below its opening, at the most.
    """
    origins = frozenset[int]().union(*(possibility.origins for possibility in left))
    demands = []
    for key in accounts.memos:
        possible = [each.balances.get(key, NIL) for each in openings]
        fitting = {possible[origin] for origin in origins}
        if fitting == set(possible):
            continue
        if key in accounts.counters:
            demands.append(MemoDemand(key, tuple(sorted(fitting))))
        elif key in accounts.schedules:
            example = openings[min(origins)].instalments.get(key)
            demands.append(MemoDemand(key, example=example))
        elif max(possible) in fitting and drawn.get(key, NIL) > min(possible):
            demands.append(MemoDemand(key, least=drawn[key]))
        else:
            demands.append(MemoDemand(key, example=CarriedBalance(possible[min(origins)])))
    return demands


def layer_demands(
    openings: Sequence[Possibility], left: Sequence[Possibility], tolerance: Decimal
) -> list[LayerDemand]:
    """Returns the bounds that the books put on the opening's layers, each unless implied."""
    demands: list[LayerDemand] = []
    first = openings[0]
    for key in first.ages:
        if first.balances[key] and all(key in each.ages for each in (*openings, *left)):
            possible = reduce(LayerAges.widened_by, [each.ages[key] for each in openings])
            now = possible.years[-1]
            fitting = reduce(LayerAges.widened_by, [each.ages[key].through(now) for each in left])
            if set(possible.years) <= set(fitting.years):  # or the books have replaced the layers
                demands += _layer_demands(key, first.balances[key], possible, fitting, tolerance)
    return demands


@lru_cache(maxsize=16)  # most years of the books tell nothing new about the opening
def _layer_demands(
    key: Key, balance: Decimal, possible: LayerAges, fitting: LayerAges, tolerance: Decimal
) -> Sequence[LayerDemand]:
    now = possible.years[-1]
    demands: list[LayerDemand] = []
    for year in possible.years[1:-1]:
        younger = fitting.added(year, now)
        needed = Span(max(NIL, balance - younger.most), max(NIL, balance - younger.least))
        least, most = _narrower(needed, possible.older_part(balance, year), tolerance)
        if least is not None or most is not None:
            can_be_older = possible.older_part(balance, year - 1).most > 0
            if most is not None:  # a limit on more years implies the same limit on fewer
                demands = [each for each in demands if each.least or (each.most or NIL) < most]
            demands.append(LayerDemand(key, None if can_be_older else year, year, least, most))
            possible = possible.with_older_part(balance, year, needed)
    if possible.added(possible.years[0]).most > balance:
        return demands  # the additions exceed the balance, so not all of them are its layers
    for after, through in combinations(possible.years[1:], 2):
        needed = fitting.added(after, through)
        least, most = _narrower(needed, possible.added(after, through), tolerance)
        if least is not None or most is not None:
            demands.append(LayerDemand(key, after + 1, through, least, most))
            possible = possible.with_added(after, through, needed)
    return demands


def _narrower(
    needed: Span, possible: Span, tolerance: Decimal
) -> tuple[Decimal | None, Decimal | None]:
    """Each end of what is needed, if it lies clearly within what was possible."""
    least = needed.least if needed.least > possible.least + tolerance else None
    most = needed.most if needed.most < possible.most - tolerance else None
    return least, most
