"""Units and levels: what a figure measures, and what it belongs to."""

from dataclasses import dataclass
from decimal import Decimal
from enum import IntEnum

Value = Decimal | bool | str


class Level(IntEnum):
    """Ordered from coarse to fine, so a formula's level is the greatest of its parts'."""

    COMPANY = 0
    CLASS = 1
    LINE = 2

    @property
    def word(self) -> str:
        return self.name.lower()


@dataclass(frozen=True, slots=True)
class Unit:
    name: str
    money_power: int = 0
    words: tuple[str, ...] = ()

    def __str__(self) -> str:
        return self.name


class UnitError(Exception):
    pass


def money(power: int) -> Unit:
    return Unit("money" if power == 1 else f"money^{power}", power)


def choice(words: tuple[str, ...]) -> Unit:
    return Unit("choice", words=words)


MONEY = money(1)
RATIO = Unit("ratio")
COUNT = Unit("count")
YEAR = Unit("year")
YES_NO = Unit("yes/no")
NUMBER = Unit("number")  # fits a ratio, a count or a year, but never money
ZERO = Unit("zero")  # fits every quantity
ANY = Unit("anything")  # stands in after a fault, so that one fault gives one message

UNITS = {
    unit.name: unit for unit in (MONEY, money(2), money(3), RATIO, NUMBER, COUNT, YEAR, YES_NO)
}


def described(unit: Unit) -> str:
    if unit in (NUMBER, ZERO):
        return "a plain number"
    return unit.name if unit.money_power or unit == YES_NO else f"a {unit.name}"


def quantity(unit: Unit) -> Unit:
    if unit == YES_NO or unit.words:
        raise UnitError(f"expected a quantity, but this is {described(unit)}")
    return unit


def fits(unit: Unit, wanted: Unit) -> bool:
    if unit == wanted or ANY in (unit, wanted):
        return True
    if unit == ZERO:
        return wanted != YES_NO and not wanted.words
    return NUMBER in (unit, wanted) and {unit, wanted} <= {NUMBER, RATIO, COUNT, YEAR}


def common(first: Unit, second: Unit) -> Unit:
    """The unit of two figures that are added, compared or chosen between."""
    if not (fits(first, second) or fits(second, first)):
        raise UnitError(f"cannot mix {described(first)} with {described(second)}")
    vagueness = {ZERO: 3, ANY: 2, NUMBER: 1}
    return min(first, second, key=lambda unit: vagueness.get(unit, 0))


def added(first: Unit, second: Unit) -> Unit:
    if first == second == YEAR:
        raise UnitError("cannot add two years")
    if {first, second} == {YEAR, COUNT}:
        return YEAR
    return common(quantity(first), quantity(second))


def subtracted(first: Unit, second: Unit) -> Unit:
    if (first, second) == (YEAR, COUNT):
        return YEAR
    if YEAR in (first, second) and {first, second} <= {YEAR, NUMBER}:
        return COUNT if first == second else NUMBER
    return common(quantity(first), quantity(second))


def product(first: Unit, second: Unit, sign: int = 1) -> Unit:
    """The unit of `first * second`, or with a sign of -1 of `first / second`."""
    units = {quantity(first), quantity(second)}
    if YEAR in units:
        raise UnitError("a year cannot be multiplied or divided")
    if ANY in units:
        return ANY
    if ZERO in units:
        return ZERO
    if power := first.money_power + sign * second.money_power:
        return money(power)
    return RATIO if first.money_power or (RATIO in units and COUNT not in units) else NUMBER


def root(unit: Unit) -> Unit:
    if quantity(unit).money_power % 2:
        raise UnitError(f"cannot take the square root of {unit}")
    return money(unit.money_power // 2) if unit.money_power else product(unit, NUMBER)
