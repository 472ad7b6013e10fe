"""Units and levels: what a figure measures, and whose figure it is."""

from dataclasses import dataclass
from decimal import Decimal
from enum import IntEnum

Value = Decimal | bool | str


class Level(IntEnum):
    """Whose figure it is, from coarse to fine. A formula has the finest level of its parts."""

    COMPANY = 0
    CLASS = 1
    LINE = 2

    @property
    def word(self) -> str:
        """The level as a rule file writes it, such as 'line'."""
        return self.name.lower()


@dataclass(frozen=True, slots=True)
class Unit:
    """What a figure measures.

    `money_power` is 1 for an amount, 2 for the variance of an amount, and 0 where there is no
    money in it. `words` holds what a choice may be, and is empty for every other unit.
    """

    name: str
    money_power: int = 0
    words: tuple[str, ...] = ()

    def __str__(self) -> str:
        return self.name


class UnitError(Exception):
    """An operation that its operands' units do not allow. It is given the units at fault."""

    def __init__(self, message: str, *at_fault: Unit) -> None:
        super().__init__(message)
        self.involves_money = any(unit.money_power for unit in at_fault)


def money(power: int) -> Unit:
    """Returns the unit of money to this power."""
    return Unit("money" if power == 1 else f"money^{power}", power)


def choice(words: tuple[str, ...]) -> Unit:
    """Returns the unit of a choice among these words."""
    return Unit("choice", words=words)


MONEY = money(1)
RATIO = Unit("ratio")
COUNT = Unit("count")
YEAR = Unit("year")
YES_NO = Unit("yes/no")
LINE_NAME = Unit("line")  # the name of another line, which only a transfer can read
NUMBER = Unit("number")  # fits a ratio, a count or a year, but never money
ZERO = Unit("zero")  # fits every quantity
ANY = Unit("anything")  # stands in after a fault, so that one fault gives one message

UNITS = {
    unit.name: unit
    for unit in (MONEY, money(2), money(3), RATIO, NUMBER, COUNT, YEAR, YES_NO, LINE_NAME)
}

_VAGUENESS = {ZERO: 3, ANY: 2, NUMBER: 1}


def described(unit: Unit) -> str:
    """Returns the unit as it stands in a sentence, such as 'money' or 'a ratio'."""
    if unit in (NUMBER, ZERO):
        return "a plain number"
    if unit.money_power or unit == YES_NO:
        return unit.name
    return f"a {unit.name}"


def quantity(unit: Unit) -> Unit:
    """Returns the unit unchanged if one can calculate with it, and raises UnitError if not."""
    if unit in (YES_NO, LINE_NAME) or unit.words:
        raise UnitError(f"expected a quantity, but this is {described(unit)}", unit)
    return unit


def fits(unit: Unit, wanted: Unit) -> bool:
    """Returns whether a figure of this unit may stand where the wanted unit is needed."""
    if unit == wanted or ANY in (unit, wanted):
        return True
    if unit == ZERO:
        return wanted not in (YES_NO, LINE_NAME) and not wanted.words
    return NUMBER in (unit, wanted) and {unit, wanted} <= {NUMBER, RATIO, COUNT, YEAR}


def common(first: Unit, second: Unit) -> Unit:
    """Returns the more definite unit of two figures that are added, compared or chosen between."""
    if not (fits(first, second) or fits(second, first)):
        raise UnitError(f"cannot mix {described(first)} with {described(second)}", first, second)
    return min(first, second, key=lambda unit: _VAGUENESS.get(unit, 0))


def added(first: Unit, second: Unit) -> Unit:
    """Returns the unit of `first + second`."""
    if first == second == YEAR:
        raise UnitError("cannot add two years", YEAR)
    if {first, second} == {YEAR, COUNT}:
        return YEAR
    return common(quantity(first), quantity(second))


def subtracted(first: Unit, second: Unit) -> Unit:
    """Returns the unit of `first - second`."""
    if first == YEAR and second == COUNT:
        return YEAR
    if first == second == YEAR:
        return COUNT
    if {first, second} == {YEAR, NUMBER}:  # the number may mean a year, or a count of years
        return NUMBER
    return common(quantity(first), quantity(second))


def product(first: Unit, second: Unit, sign: int = 1) -> Unit:
    """Returns the unit of `first * second`, or with a sign of -1 that of `first / second`."""
    both = {quantity(first), quantity(second)}
    if YEAR in both:
        raise UnitError("a year cannot be multiplied or divided", YEAR)
    if ANY in both:
        return ANY
    if ZERO in both:
        return ZERO
    power = first.money_power + sign * second.money_power
    if power:
        return money(power)
    if first.money_power:  # the money has cancelled out
        return RATIO
    if RATIO in both and COUNT not in both:
        return RATIO
    return NUMBER


def root(unit: Unit) -> Unit:
    """Returns the unit of the square root of a figure."""
    if quantity(unit).money_power % 2:
        raise UnitError(f"cannot take the square root of {unit}", unit)
    if unit.money_power:
        return money(unit.money_power // 2)
    return product(unit, NUMBER)
