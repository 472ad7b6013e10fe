"""How old the parts of a layered balance may be.

The oldest layers are used first, so a balance consists of the latest additions. Its layers
therefore follow from one thing: how much was added after each year. For every two years, this
module keeps the least and the most that can have been added between them.
"""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from regengine.formula.numbers import NIL
from regengine.ledger.balances import CarriedBalance

UNLIMITED = Decimal("Infinity")


class Span(NamedTuple):
    """The least and the most that an amount can be."""

    least: Decimal
    most: Decimal


@dataclass(frozen=True, slots=True)
class LayerAges:
    """Bounds on what was added to one account between any two of `years`.

    `gains[i][j]` is the most by which the total of all additions can have grown from the end of
    `years[i]` to the end of `years[j]`. Read backwards it is minus the least. Every bound is kept
    as tight as the others imply.
    """

    years: tuple[int, ...]
    gains: tuple[tuple[Decimal, ...], ...]

    @classmethod
    def starting_after(cls, year: int) -> "LayerAges":
        """Returns the ages of an account that holds nothing from this year or an earlier one."""
        return cls((year,), ((NIL,),))

    @classmethod
    def of_layers(cls, layers: Mapping[int, Decimal], year: int) -> "LayerAges":
        """Returns the ages of a balance whose layers at the end of `year` are all known."""
        ages = cls.starting_after(min(layers, default=year + 1) - 1)
        for added_in, amount in sorted({year: NIL, **layers}.items()):
            if added_in - 1 > ages.years[-1]:  # the years between added nothing that is left
                ages = ages.with_year(added_in - 1, Span(NIL, NIL))
            ages = ages.with_year(added_in, Span(amount, amount))
        return ages

    @classmethod
    def between(
        cls, balances: Sequence[CarriedBalance], years: range, more: Decimal
    ) -> "LayerAges":
        """Returns ages that allow each of these balances, which have layers of these `years`.

        As much as `more` may have been added besides, in any year.
        """
        first, year = years[0], years[-1]
        ages = cls.starting_after(first - 1)
        for added_in in range(first, year):
            ages = ages.with_year(added_in, Span(NIL, UNLIMITED))
        for after in range(first, year - 1):
            younger = [
                part_through(each, year - 1) - part_through(each, after) for each in balances
            ]
            ages = ages.with_added(after, None, Span(min(younger), max(younger) + more))
        # The last year stands apart, since an addition may make up for what was released by age.
        latest = [each.layers.get(year, NIL) for each in balances]
        return ages.with_year(year, Span(min(latest), max(latest) + more))

    def added(self, after: int, through: int | None = None) -> Span:
        """Returns what can have been added after one year, through another or up to now."""
        start, end = self._index(after), self._index(through)
        return Span(-self.gains[end][start], self.gains[start][end])

    def older_part(self, balance: Decimal, year: int) -> Span:
        """Returns how much of today's balance can date from this year or an earlier one."""
        younger = self.added(year)
        return Span(max(NIL, balance - younger.most), max(NIL, balance - younger.least))

    def youngest(self, balance: Decimal) -> CarriedBalance:
        """Returns the balance in the youngest layers that it can have."""
        return self._layered(balance, [balance - row[-1] for row in self.gains])

    def oldest(self, balance: Decimal) -> CarriedBalance:
        """Returns the balance in the oldest layers that it can have."""
        return self._layered(balance, [balance + gain for gain in self.gains[-1]])

    def with_year(self, year: int, added: Span) -> "LayerAges":
        """Returns the ages one year on, with bounds on what that year added."""
        last = len(self.years) - 1
        rows = [(*row, row[last] + added.most) for row in self.gains]
        new_row = (*(gain - added.least for gain in self.gains[last]), NIL)
        return LayerAges((*self.years, year), (*rows, new_row))

    def with_added(self, after: int, through: int | None, added: Span) -> "LayerAges":
        """Returns the ages once more is known of what was added in a stretch of years.

        A bound that contradicts what is known is met as nearly as can be. Books are rounded, so a
        small contradiction is no error.
        """
        start, end = self._index(after), self._index(through)
        return self._tightened(start, end, added.most)._tightened(end, start, -added.least)

    def with_total_of_at_least(self, balance: Decimal) -> "LayerAges":
        """Returns the ages once it is known that all additions together cover this balance."""
        return self.with_added(self.years[0], None, Span(balance, UNLIMITED))

    def with_older_part(self, balance: Decimal, year: int, part: Span) -> "LayerAges":
        """Returns the ages once it is known how much of the balance is from this year or before."""
        # A part of zero only says that the later additions came to the balance or more.
        most_added = balance - part.least if part.least > 0 else UNLIMITED
        return self.with_added(year, None, Span(balance - part.most, most_added))

    def with_layers(self, booked: CarriedBalance) -> "LayerAges":
        """Returns the ages once all the layers of the balance are known."""
        ages = self
        for year in self.years:
            older = part_through(booked, year)
            ages = ages.with_older_part(booked.balance, year, Span(older, older))
        return ages

    def admits(self, booked: CarriedBalance, tolerance: Decimal) -> bool:
        """Returns whether a balance can have the layers with which it is booked."""
        for earlier, year in pairwise(self.years):
            older = part_through(booked, year)
            least, most = self.older_part(booked.balance, year)
            if not least - tolerance <= older <= most + tolerance:
                return False
            if older - part_through(booked, earlier) > self.added(earlier, year).most + tolerance:
                return False
        return True

    def without_used_years(self, balance: Decimal, keep_through: int) -> "LayerAges":
        """Returns the ages without the years after `keep_through` of which nothing can be left."""
        used = [
            index
            for index, year in enumerate(self.years)
            if year > keep_through and balance + self.gains[-1][index] <= 0
        ]
        # The latest of them stays, as the year after which the balance begins.
        return self._only([index for index in range(len(self.years)) if index not in used[:-1]])

    def through(self, year: int) -> "LayerAges":
        """Returns what is known of the additions up to the end of a year."""
        return self._only(list(range(self._index(year) + 1)))

    def includes(self, other: "LayerAges") -> bool:
        """Returns whether everything that `other` allows is allowed here too."""
        return self.widened_by(other) == self

    def widened_by(self, other: "LayerAges") -> "LayerAges":
        """Returns the narrowest ages that allow all that either allows, for the years both have."""
        own = self._only([i for i, year in enumerate(self.years) if year in other.years])
        others = other._only([i for i, year in enumerate(other.years) if year in self.years])
        rows = zip(own.gains, others.gains, strict=True)
        return LayerAges(own.years, tuple(tuple(map(max, *pair)) for pair in rows))

    def _only(self, indexes: list[int]) -> "LayerAges":
        if len(indexes) == len(self.years):
            return self
        rows = [tuple([self.gains[row][column] for column in indexes]) for row in indexes]
        return LayerAges(tuple(self.years[index] for index in indexes), tuple(rows))

    def _index(self, year: int | None) -> int:
        if year is None:
            return len(self.years) - 1
        return max(0, bisect_right(self.years, year) - 1)

    def _tightened(self, start: int, end: int, gain: Decimal) -> "LayerAges":
        """With one bound lowered, and with each other that is reached by way of it."""
        gain = max(gain, -self.gains[end][start])
        if gain >= self.gains[start][end]:
            return self
        onward = self.gains[end]
        rows = []
        for row in self.gains:
            to_end = row[start] + gain
            if to_end < row[end]:
                rows.append(tuple(map(min, row, [to_end + on for on in onward])))
            else:
                rows.append(row)
        return LayerAges(self.years, tuple(rows))

    def _layered(self, balance: Decimal, older_parts: list[Decimal]) -> CarriedBalance:
        layers = {}
        so_far = NIL
        for year, part in zip(self.years, older_parts, strict=True):
            if part > so_far:
                layers[year] = part - so_far
                so_far = part
        return CarriedBalance(balance, layers)


def part_through(carried: CarriedBalance, year: int) -> Decimal:
    """Returns the total of a balance's layers of this year and earlier ones."""
    return sum((amount for added_in, amount in carried.layers.items() if added_in <= year), NIL)
