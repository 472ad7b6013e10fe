"""The records of a year in the making: what each step decided, and what that moved."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from regengine.formula.numbers import NIL
from regengine.formula.units import Value
from regengine.ledger.scope import Scope
from regengine.rulefile.ruleset import FLOOR, Account, Limit, Step

OUTSIDE = "outside"  # in place of a partner line: another insurer


class Instalments(NamedTuple):
    """A year of a release that is spread. `new` has this year's `total` in parts, by year."""

    total: Decimal
    new: Mapping[int, Decimal]
    first: Decimal  # the part that is released this year
    of_earlier_years: Decimal  # what earlier schedules have for this year

    @property
    def due(self) -> Decimal:
        """All that is to be released this year."""
        return self.first + self.of_earlier_years


class Transfer(NamedTuple):
    """Reserve that passes between two lines. A `receiver` of None is another insurer.

    `weights` has those of all the lines of a split, and is empty for a hand-over.
    """

    giver: Scope
    receiver: Scope | None
    opening: Decimal  # the giver's
    weights: Mapping[Scope, Decimal]

    def partner_of(self, line: Scope) -> str:
        """Returns the name of the line at the other end."""
        other = self.receiver if line is self.giver else self.giver
        return other.segment if other else OUTSIDE


class Decision(NamedTuple):
    """What one step did for one line, class or company, and why."""

    step: Step
    scope: Scope
    limits: tuple[tuple[Limit, Decimal], ...] = ()  # empty where its condition failed
    wanted: Decimal = NIL  # the least of the limits
    allowed: Decimal = NIL  # that, as far as the balance goes
    amount: Decimal = NIL  # as posted(step) gives it
    elected: Decimal | None = None
    floor: Decimal | None = None  # of an elective step that has one
    looks_ahead: Value = False  # whether its amounts are next year's
    instalments: Instalments | None = None
    transfer: Transfer | None = None

    @property
    def least(self) -> Limit | None:
        """The first limit with the smallest amount, or None if the step did not run."""
        if not self.limits:
            return None
        limit, _ = min(self.limits, key=lambda pair: pair[1])
        return limit

    @property
    def overruled_by(self) -> str:
        """What kept the amount below the least limit: FLOOR, 'election', 'balance' or nothing."""
        if self.instalments:
            return "balance" if self.instalments.total < self.wanted else ""
        if self.amount < self.allowed and self.amount == self.floor:
            return FLOOR
        if self.amount < self.allowed:
            return "election"
        if self.allowed < self.wanted:
            return "balance"
        return ""

    @property
    def bound(self) -> str:
        """What settled the amount: the name of a limit, or what overruled it."""
        if overruled_by := self.overruled_by:
            return overruled_by
        least = self.least
        return least.name if least else ""

    @property
    def cite(self) -> str:
        """The article of the limit that settled the amount, or else that of the step."""
        least = self.least
        if least and least.cite and not self.overruled_by:
            return least.cite
        return self.step.cite

    def part_for(self, holder: Scope) -> str:
        """Returns the other line of a transfer, or else the part of the holder that it ran for."""
        if self.transfer:
            return self.transfer.partner_of(self.scope)
        return "" if self.scope is holder else self.scope.segment


class Movement(NamedTuple):
    """What one decision added to one account, or released from it."""

    decision: Decision
    account: Account
    holder: Scope
    amount: Decimal  # additions are positive
    balance: Decimal  # after the movement
    layers: Mapping[int, Decimal]  # what it put into or took from each


def is_nil(amount: object) -> bool:
    """Returns whether an amount is known to be zero, which a vector never is."""
    return isinstance(amount, Decimal) and not amount
