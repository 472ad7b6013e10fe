"""Exact numbers: their precision, how they are written, and how they are shown."""

import re
from dataclasses import dataclass
from decimal import ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal

from regengine.formula.units import COUNT, RATIO, YEAR, YES_NO, Unit, Value
from regengine.words import quoted

EXACT = Context(prec=60, Emax=999, Emin=-999)
MOST_DIGITS = 40
LARGEST_EXPONENT = 36
FIRST_YEAR, LAST_YEAR = 1800, 2400
NIL = Decimal(0)

NUMBER_PATTERN = r"(?:[0-9]+(?:_[0-9]{3})*(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,4})?(?: ?%)?"
_NUMBER = re.compile(f"[-+]?{NUMBER_PATTERN}")
_YES_NO = {"yes": True, "true": True, "no": False, "false": False}


class BadValueError(ValueError):
    def __init__(self, message: str, hint: str, *, code: str = "") -> None:
        super().__init__(message)
        self.code = code
        self.hint = hint


def parse_number(text: str) -> Decimal:
    if not _NUMBER.fullmatch(text):
        hint = "write digits with a decimal point, such as 1250000, 0.035 or 3.5%"
        if re.fullmatch(r"[-+]?[0-9.]+,[0-9.,]+ ?%?", text):
            hint = "write a decimal point, and no comma: 3.5, or 250000"
        raise BadValueError(f"{quoted(text)} is not a number", hint)
    number = Decimal(text.rstrip("% "))
    if len(number.as_tuple().digits) > MOST_DIGITS or abs(number.adjusted()) > LARGEST_EXPONENT:
        raise BadValueError(
            f"{quoted(text)} has too many digits",
            f"the limits are {MOST_DIGITS} digits and 1e{LARGEST_EXPONENT}",
        )
    return number.scaleb(-2, EXACT) if text.endswith("%") else number


def parse_year(text: str) -> int:
    if not re.fullmatch("[0-9]{4}", text) or not FIRST_YEAR <= int(text) <= LAST_YEAR:
        raise BadValueError(
            f"{quoted(text)} is not a year", f"write four digits, from {FIRST_YEAR} to {LAST_YEAR}"
        )
    return int(text)


def parse_yes_no(text: str) -> bool:
    if text.lower() not in _YES_NO:
        raise BadValueError(f"{quoted(text)} is neither yes nor no", "write yes or no")
    return _YES_NO[text.lower()]


def parse_value(text: str, unit: Unit) -> Value:
    if unit.words:
        if text not in unit.words:
            hint = f"choose from {', '.join(unit.words)}"
            raise BadValueError(f"{quoted(text)} is not one of the choices", hint)
        return text
    if unit == YES_NO:
        return parse_yes_no(text)
    if unit == YEAR:
        return Decimal(parse_year(text))
    if text.endswith("%") and (unit.money_power or unit == COUNT):
        raise BadValueError(
            f"{quoted(text)} is a percentage, not {unit}", "write the figure itself"
        )
    return parse_number(text)


def shown(value: Value, unit: Unit) -> str:
    """A figure for people to read. Ratios and plain numbers lose their far decimals."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    if unit == YEAR:
        return f"{value:f}"
    if unit.money_power == 1:
        return f"{Rounding().apply(value) if value.adjusted() < 50 else value:,f}"
    digits = f"{value.scaleb(2, EXACT):z,.4f}" if unit == RATIO else f"{value:z,.6f}"
    return digits.rstrip("0").rstrip(".") + ("%" if unit == RATIO else "")


@dataclass(frozen=True, slots=True)
class Range:
    """The values that an input or a parameter may take, ends included."""

    least: Decimal | None = None
    most: Decimal | None = None

    def allows(self, value: Value) -> bool:
        return not isinstance(value, Decimal) or (
            (self.least is None or value >= self.least)
            and (self.most is None or value <= self.most)
        )

    def __str__(self) -> str:
        if self.least is not None and self.most is not None:
            return f"from {self.least:f} to {self.most:f}"
        if self.least is not None:
            return f"at least {self.least:f}"
        return "" if self.most is None else f"at most {self.most:f}"


@dataclass(frozen=True, slots=True)
class Rounding:
    """How a posting or a maximum is rounded: to a power of ten, in one of decimal's modes."""

    step: Decimal = Decimal("0.01")
    mode: str = ROUND_HALF_UP

    def apply(self, amount: Decimal, mode: str | None = None) -> Decimal:
        rounded = amount.quantize(self.step, mode or self.mode, EXACT)
        return rounded if rounded else rounded.copy_abs()

    def apportion(self, total: Decimal, weights: list[Decimal]) -> list[Decimal]:
        """Rounded shares that add up to the rounded total, by largest remainder."""
        total, whole = self.apply(total), sum(weights, NIL)
        if not total:
            return [total] * len(weights)
        exact = [total * weight / whole for weight in weights]
        shares = [self.apply(share, ROUND_FLOOR) for share in exact]
        spare = int((total - sum(shares, NIL)) / self.step)
        for index in sorted(range(len(shares)), key=lambda i: shares[i] - exact[i])[:spare]:
            shares[index] += self.step
        return shares
