"""Exact numbers: their precision, how they are written, and how they are shown."""

import re
from dataclasses import dataclass
from decimal import (
    ROUND_FLOOR,
    ROUND_HALF_EVEN,
    ROUND_HALF_UP,
    Context,
    Decimal,
    DivisionByZero,
    InvalidOperation,
    Overflow,
)

from regengine.formula.units import COUNT, LINE_NAME, RATIO, YEAR, YES_NO, Unit, Value
from regengine.words import quoted


def context_of(digits: int, largest_exponent: int = 999) -> Context:
    """Returns a context that takes nothing from decimal.DefaultContext, which a caller may set."""
    return Context(
        prec=digits,
        rounding=ROUND_HALF_EVEN,
        Emin=-largest_exponent,
        Emax=largest_exponent,
        capitals=1,
        clamp=0,
        flags=[],
        traps=[InvalidOperation, DivisionByZero, Overflow],
    )


EXACT = context_of(60)
MOST_DIGITS = 40
LARGEST_EXPONENT = 36
FIRST_YEAR, LAST_YEAR = 1800, 2400
NIL = Decimal(0)

NUMBER_PATTERN = r"(?:[0-9]+(?:_[0-9]{3})*(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,4})?(?: ?%)?"
_NUMBER = re.compile(f"[-+]?{NUMBER_PATTERN}")
_NUMBER_WITH_COMMA = re.compile(r"[-+]?[0-9.]+,[0-9.,]+ ?%?")
_FRACTION = re.compile(r"([-+]?)(?:([0-9]{1,9}) )?([0-9]{1,9}) ?/ ?([0-9]{1,9})( ?%)?")
_YES_NO = {"yes": True, "true": True, "no": False, "false": False}
_MOST_DIGITS_TO_ROUND = 50  # with its cents, a longer amount would not fit the precision
_CENT = Decimal("0.01")
_WITHOUT_LAST_DIGITS = context_of(55)


class BadValueError(ValueError):
    """A text that is not the value that was expected. The caller knows its place, and adds it."""

    def __init__(self, message: str, hint: str, *, code: str) -> None:
        super().__init__(message)
        self.code = code
        self.hint = hint


def parse_number(text: str) -> Decimal:
    """Returns the exact value of a number such as 1250000, 0.035 or 3.5%."""
    if text.isascii() and text.isdigit() and len(text) <= LARGEST_EXPONENT:
        return Decimal(text)  # most cells of a table, which need none of the tests below
    if not _NUMBER.fullmatch(text):
        hint = "write digits with a decimal point, such as 1250000, 0.035 or 3.5%"
        if _NUMBER_WITH_COMMA.fullmatch(text):
            hint = "write a decimal point, and no comma: 3.5, or 250000"
        raise BadValueError(f"{quoted(text)} is not a number", hint, code="not_a_number")
    number = Decimal(text.rstrip("% "))
    if len(number.as_tuple().digits) > MOST_DIGITS or abs(number.adjusted()) > LARGEST_EXPONENT:
        hint = f"the limits are {MOST_DIGITS} digits and 1e{LARGEST_EXPONENT}"
        raise BadValueError(f"{quoted(text)} has too many digits", hint, code="out_of_range")
    return number.scaleb(-2, EXACT) if text.endswith("%") else number


def parse_number_or_fraction(text: str) -> Decimal:
    """Returns the value of a number, or of a fraction such as 1/3 or 33 1/3%."""
    fraction = _FRACTION.fullmatch(text)
    if fraction is None:
        return parse_number(text)
    sign, whole, numerator, denominator, percent = fraction.groups()
    if not int(denominator):
        message = f"{quoted(text)} divides by zero"
        raise BadValueError(message, "write a fraction such as 1/3", code="not_a_number")
    parts = int(whole or 0) * int(denominator) + int(numerator)
    return EXACT.divide(Decimal(f"{sign}{parts}"), int(denominator) * (100 if percent else 1))


def parse_year(text: str) -> int:
    """Returns the year that four digits give."""
    if not re.fullmatch("[0-9]{4}", text) or not FIRST_YEAR <= int(text) <= LAST_YEAR:
        hint = f"write four digits, from {FIRST_YEAR} to {LAST_YEAR}"
        raise BadValueError(f"{quoted(text)} is not a year", hint, code="not_a_year")
    return int(text)


def parse_yes_no(text: str) -> bool:
    """Returns True for 'yes' or 'true', and False for 'no' or 'false', in capitals or not."""
    if text.lower() not in _YES_NO:
        message = f"{quoted(text)} is neither yes nor no"
        raise BadValueError(message, "write yes or no", code="not_a_choice")
    return _YES_NO[text.lower()]


def parse_value(text: str, unit: Unit) -> Value:
    """Returns the word, the yes or no, or the number that a text gives for this unit."""
    if unit.words:
        if text not in unit.words:
            message = f"{quoted(text)} is not one of the choices"
            hint = f"choose from {', '.join(unit.words)}"
            raise BadValueError(message, hint, code="not_a_choice")
        return text
    if unit == LINE_NAME:
        return text
    if unit == YES_NO:
        return parse_yes_no(text)
    if unit == YEAR:
        return Decimal(parse_year(text))
    if text.endswith("%") and (unit.money_power or unit == COUNT):
        message = f"{quoted(text)} is a percentage, not {unit}"
        raise BadValueError(message, "write the figure itself", code="wrong_unit")
    return parse_number_or_fraction(text)


def shown(value: Value, unit: Unit) -> str:
    """Returns a figure for people to read: money in cents, and other numbers to six decimals."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    if unit == YEAR:
        return f"{value:f}"
    if unit.money_power == 1:
        if value.adjusted() < _MOST_DIGITS_TO_ROUND:
            value = Rounding().apply(value)
        return f"{value:,f}"
    if unit == RATIO:
        return _without_trailing_zeros(f"{value.scaleb(2, EXACT):z,.4f}") + "%"
    return _without_trailing_zeros(f"{value:z,.6f}")


def _without_trailing_zeros(digits: str) -> str:
    return digits.rstrip("0").rstrip(".")


@dataclass(frozen=True, slots=True)
class Range:
    """The values that an input or a parameter may take, ends included."""

    least: Decimal | None = None
    most: Decimal | None = None

    def allows(self, value: Value) -> bool:
        """Returns whether the value lies in the range. A word, or yes or no, always does."""
        if not isinstance(value, Decimal):
            return True
        if self.least is not None and value < self.least:
            return False
        return self.most is None or value <= self.most

    def __str__(self) -> str:
        if self.least is not None and self.most is not None:
            return f"from {self.least:f} to {self.most:f}"
        if self.least is not None:
            return f"at least {self.least:f}"
        if self.most is not None:
            return f"at most {self.most:f}"
        return ""


def to_multiple(number: Decimal, step: Decimal, mode: str) -> Decimal:
    """Returns the multiple of `step` that a number rounds to, in one of decimal's modes.

    The last digits are dropped first, so that a third of 300 is not rounded down to 99.99.
    """
    steps = _WITHOUT_LAST_DIGITS.divide(number, step).quantize(1, mode, EXACT)
    return EXACT.multiply(steps if steps else steps.copy_abs(), step)


@dataclass(frozen=True, slots=True)
class Rounding:
    """How a posting or a maximum is rounded: to a multiple of `step`, in one of decimal's modes.

    With `is_off`, the step is far below anything that matters, and its zeros are not written.
    """

    step: Decimal = _CENT
    mode: str = ROUND_HALF_UP
    is_off: bool = False

    def apply(self, amount: Decimal, mode: str | None = None) -> Decimal:
        """Returns the rounded amount, in another mode if one is given. A zero has no minus sign."""
        rounded = to_multiple(amount, self.step, mode or self.mode)
        if not self.is_off:
            return rounded
        in_cents = rounded.quantize(_CENT, context=EXACT)
        return in_cents if in_cents == rounded else rounded.normalize(EXACT)

    def apportion(self, total: Decimal, weights: list[Decimal]) -> list[Decimal]:
        """Returns a rounded share of the total for each weight. They add up to the rounded total.

        Each share is rounded down, and what is left goes to those with the largest remainders.
        """
        total = self.apply(total)
        if not total:
            return [total] * len(weights)
        total_weight = sum(weights, NIL)
        exact = [total * weight / total_weight for weight in weights]
        shares = [self.apply(share, ROUND_FLOOR) for share in exact]
        steps_left = int((total - sum(shares, NIL)) / self.step)
        by_remainder = sorted(range(len(shares)), key=lambda index: shares[index] - exact[index])
        for index in by_remainder[:steps_left]:
            shares[index] += self.step
        return shares


# Twenty decimals leave room in the 60 digits, so that sums of postings stay exact.
NO_ROUNDING = Rounding(Decimal("1e-20"), is_off=True)
