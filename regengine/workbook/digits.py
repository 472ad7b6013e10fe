"""Which figures are too long for a spreadsheet."""

from decimal import Decimal

from regengine.formula.numbers import Rounding, context_of

_DIGITS = 15
_SPREADSHEET = context_of(_DIGITS)
_LONGEST_TO_ROUND = 50


def loses_cents(figure: object) -> bool:
    """Returns whether this is an exact figure that a spreadsheet shows with other cents."""
    if not isinstance(figure, Decimal) or not figure.is_finite():
        return False
    if figure.adjusted() < _DIGITS - 2:
        return False
    in_cents = Rounding().apply(figure) if figure.adjusted() < _LONGEST_TO_ROUND else figure
    return _SPREADSHEET.plus(in_cents) != in_cents
