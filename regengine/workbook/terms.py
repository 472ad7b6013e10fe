"""The number system of the working paper: terms, which become spreadsheet formulas.

A term carries the engine's own figure, in exact decimals. A term with a `figure` gets a cell, and
any other is written out in the formulas that use it. What no cell can change stays a plain value.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal, DecimalException
from enum import Enum, IntEnum
from itertools import count
from typing import Any, NamedTuple

from regengine.formula.decimals import UndefinedError
from regengine.formula.functions import FUNCTIONS, OPERATORS
from regengine.formula.units import Unit
from regengine.ledger.scope import Scope

_EXACT = {name: function.exact for name, function in (OPERATORS | FUNCTIONS).items()}
_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
_TESTS = {*_OPPOSITES, "not", "any", "all", "is_given", "is_yes", "has_history"}
_MAY_FAIL = {"/", "^", "sqrt", "sd", "population_sd", "round", "round_up", "round_down"}
_serials = count()


class NoValue(Enum):
    """Why a term has no figure."""

    TOO_SHORT = "too short a history"
    UNDEFINED = "undefined"
    LEFT_OUT = "left out"  # a year or a line that an aggregate does not count


class Section(IntEnum):
    """The parts of a year's calculation, in the order of the paper."""

    GIVEN = 0
    STATISTICS = 1
    TESTS = 2
    AMOUNTS = 3
    STEPS = 4
    RESULT = 5
    REQUIREMENTS = 6
    LOOK_AHEAD = 7


class TableKey(NamedTuple):
    """A table that belongs to one year's calculation, and stands at the end of its section."""

    title: str
    row_name: str
    section: Section
    oldest_row: int = 0  # a row that also holds all earlier years


class Address(NamedTuple):
    """Where a cell is. Rows and columns count from 0."""

    sheet: str
    row: int
    column: int


@dataclass(slots=True)
class Figure:
    """What a term is called, and where it belongs. Without a label, its formula names it.

    `year` is the year that it is of, and `closing_year` the one whose calculation made it. Figures
    of several years that share a `column` may stand together in a table.
    """

    label: str
    unit: Unit | None
    scope: Scope
    year: int
    closing_year: int
    law_from: int  # the first year of the paper that has the same law
    section: Section
    cite: str = ""
    column: Hashable = None
    table: TableKey | None = None
    row: int = 0  # in its table
    rank: int | None = None  # its place in the rule file, or that of the figure that uses it
    order: int = 0  # among the steps, or among figures of one rank
    is_of_history: bool = False  # a window or a later year reads it
    stays_in_its_year: bool = False  # even if so
    is_in_a_table: bool = False  # settled once all figures are known
    is_entered: bool = False  # it shows a cell of the inputs
    is_auxiliary: bool = False  # it has no name of its own
    is_strong: bool = False
    sign: str = ""  # with which it goes into its account
    rule: str = ""  # in place of its formula in words
    note: str = ""  # after them


class Term:
    """An operator or a function of the paper, applied to terms and plain values."""

    __slots__ = (
        "address",
        "figure",
        "is_test",
        "may_be_short",
        "may_fail",
        "operator",
        "parts",
        "serial",
        "value",
    )

    def __init__(self, operator: str, parts: Sequence[Any], value: Any) -> None:
        self.operator = operator
        self.parts = parts
        self.value = value
        self.serial = next(_serials)  # a term is younger than all its parts
        self.figure: Figure | None = None
        self.address: Address | None = None
        self.is_test = operator in _TESTS or isinstance(value, bool)
        is_failed = has_failed(value)
        self.may_fail = is_failed or operator in _MAY_FAIL
        self.may_be_short = is_failed and value is NoValue.TOO_SHORT
        for part in parts:
            if isinstance(part, Term):
                self.may_fail = self.may_fail or part.may_fail
                self.may_be_short = self.may_be_short or part.may_be_short

    @property
    def has_cell(self) -> bool:
        """Whether formulas refer to it, and do not write it out."""
        return self.figure is not None

    def __bool__(self) -> bool:
        raise TypeError("a term is neither true nor false")

    def __add__(self, other: Any) -> Any:
        return applied("+", [self, other])

    def __radd__(self, other: Any) -> Any:
        return applied("+", [other, self])

    def __sub__(self, other: Any) -> Any:
        return applied("-", [self, other])

    def __rsub__(self, other: Any) -> Any:
        return applied("-", [other, self])

    def __mul__(self, other: Any) -> Any:
        return applied("*", [self, other])

    def __rmul__(self, other: Any) -> Any:
        return applied("*", [other, self])

    def __neg__(self) -> Any:
        return applied("negate", [self])


class Source(Term):
    """A cell that holds a plain value: an input, a parameter or an opening balance.

    One that `is_live` changes the paper's figures. The value of an empty cell is None. `origin`
    says where a figure is taken from, and is empty for a parameter, which formulas name.
    """

    __slots__ = ("is_live", "label", "origin", "unit")

    def __init__(self, label: str, value: Any, unit: Unit, origin: str = "") -> None:
        super().__init__("source", (), value)
        self.label = label
        self.unit = unit
        self.origin = origin
        self.is_live = True

    @property
    def has_cell(self) -> bool:
        return True


def next_in_order() -> int:
    """Returns a place after every term that was made so far."""
    return next(_serials)


def value_of(figure: Any) -> Any:
    """Returns the engine's figure for a term or a plain value."""
    return figure.value if isinstance(figure, Term) else figure


def has_failed(value: Any) -> bool:
    """Returns whether the engine has no figure, where a spreadsheet has an error."""
    return type(value) is NoValue and value is not NoValue.LEFT_OUT


def is_test(figure: Any) -> bool:
    """Returns whether a term or a plain value is a yes or a no."""
    return figure.is_test if isinstance(figure, Term) else isinstance(figure, bool)


def is_written_out(figure: Any, *operators: str) -> bool:
    """Returns whether it is a term of one of these operators that has no cell of its own."""
    return isinstance(figure, Term) and figure.operator in operators and not figure.has_cell


def computed(operator: str, parts: Sequence[Any]) -> Any:
    """Returns the engine's figure for a function of the table, or why it has none."""
    values = []
    for part in parts:
        value = part.value if isinstance(part, Term) else part
        if type(value) is not NoValue:
            values.append(value)
        elif value is not NoValue.LEFT_OUT:
            return value
    exact = _EXACT[operator]
    assert exact
    try:
        return exact(values)
    except (UndefinedError, DecimalException):
        return NoValue.UNDEFINED


def applied(operator: str, parts: Sequence[Any]) -> Any:
    """Returns a function of the table applied to its parts, without what changes nothing."""
    parts = [Decimal(part) if type(part) is int else part for part in parts]
    if not any(isinstance(part, Term) for part in parts):
        exact = _EXACT[operator]
        assert exact
        return exact(parts)
    shorter = _shortened(operator, parts[0], parts[-1])
    if shorter is not None:
        return shorter
    term = Term(operator, parts, computed(operator, parts))
    if operator == "/" and not isinstance(parts[1], Term) and parts[1]:
        term.may_fail = parts[0].may_fail
    return term


def _shortened(operator: str, first: Any, last: Any) -> Any:
    """Returns a shorter form of an operation, or None. A term is equal only to itself."""
    if operator in ("+", "-") and last == 0:
        return first
    if operator == "+" and first == 0:
        return last
    if operator == "-" and first == 0:
        return applied("negate", [last])
    if operator == "-" and first is last:
        return Decimal(0)
    if operator in ("*", "/") and last == 1:
        return first
    if operator == "*" and first in (1, -1):
        return last if first == 1 else applied("negate", [last])
    if operator == "*" and 0 in (first, last):
        return Decimal(0)
    if operator in ("negate", "not") and is_written_out(first, operator):
        return first.parts[0]
    if operator == "not" and is_written_out(first, *_OPPOSITES):
        return applied(_OPPOSITES[first.operator], first.parts)
    return None


def chosen(test: Any, then: Any, otherwise: Any) -> Any:
    """Returns `then` where the test holds, and `otherwise` where it does not."""
    if not isinstance(test, Term):
        return then if test else otherwise
    then, otherwise = _branch_taken(then, test, True), _branch_taken(otherwise, test, False)
    if then is True and otherwise is False:
        return test
    if then is False and otherwise is True:
        return applied("not", [test])
    if then is test and otherwise is False:
        return test
    if _are_alike(then, otherwise):
        return then
    value = test.value
    if not has_failed(value):
        value = value_of(then if value else otherwise)
    term = Term("if", (test, then, otherwise), value)
    term.is_test = is_test(then) or is_test(otherwise)
    return term


def _are_alike(first: Any, second: Any) -> bool:
    if first == second:
        return True
    if not (isinstance(first, Term) and is_written_out(second, first.operator)) or first.has_cell:
        return False
    has_same_shape = first.value == second.value and len(first.parts) == len(second.parts)
    return has_same_shape and all(map(_are_alike, first.parts, second.parts))


def _branch_taken(figure: Any, test: Term, holds: bool) -> Any:
    """Returns a figure without its outer choices, as far as the outcome of a test settles them."""
    if not is_written_out(figure, "if"):
        return figure
    facts: dict[Term, bool] = {}
    _note_facts(test, holds, facts)
    while is_written_out(figure, "if"):
        outcome = _outcome(figure.parts[0], facts)
        if outcome is None:
            break
        figure = figure.parts[1 if outcome else 2]
    return figure


def _note_facts(test: Any, holds: bool, facts: dict[Term, bool]) -> None:
    """If 'a and b' holds, so do both. If 'a or b' does not hold, neither does."""
    if not isinstance(test, Term) or test in facts:
        return
    facts[test] = holds
    if test.operator in ("same", "not"):
        _note_facts(test.parts[0], holds == (test.operator == "same"), facts)
    elif test.operator == "if" and test.parts[2 if holds else 1] is (not holds):
        _note_facts(test.parts[0], holds, facts)
        _note_facts(test.parts[1 if holds else 2], holds, facts)


def _outcome(test: Term, facts: dict[Term, bool]) -> bool | None:
    """Returns whether a test holds, or None if the facts do not say."""
    if test in facts:
        return facts[test]
    if test.operator != "if" or test.parts[0] not in facts:
        return None
    branch = test.parts[1 if facts[test.parts[0]] else 2]
    return _outcome(branch, facts) if isinstance(branch, Term) else bool(branch)


def failure(why: NoValue, is_a_test: bool = False) -> Term:
    """Returns a term that never has a figure."""
    term = Term("failure", (), why)
    term.is_test = is_a_test
    return term


def alike(operator: str, figure: Any, value: Any = None) -> Term:
    """Returns a term of one part, with that part's figure unless another is given."""
    term = Term(operator, (figure,), value_of(figure) if value is None else value)
    term.is_test = is_test(figure)
    return term
