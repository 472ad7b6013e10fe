"""Terms as spreadsheet formulas, in functions that Excel 2016 and LibreOffice both have.

A yes is 1 and a no is 0, so that ranges of tests can be added up. A cell that has no figure, in a
branch that is not taken, shows a word in place of an error, and a formula that reads it fails.
"""

from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_UP, Decimal
from functools import cache
from typing import Any

from regengine.workbook.shapes import AGGREGATES, connective_of, flattened, runs_of, summands
from regengine.workbook.terms import (
    Address,
    NoValue,
    Source,
    Term,
    has_failed,
)
from regengine.workbook.vocabulary import Vocabulary

LEFT_OUT = "–"

# How tightly a formula binds.
_TEST, _SUM, _PRODUCT, _POWER, _WHOLE = range(5)

_SIGNS = {"<": "<", "<=": "<=", ">": ">", ">=": ">=", "==": "=", "!=": "<>"}
_BELOW = "_xlfn.POISSON.DIST({0}%s,{1},TRUE)<{2}"
_NORMAL = "_xlfn.NORM.S.INV({1})"

# The forms of the functions. {0} is an argument that binds as a whole, and {all} is the list.
FORMS = {
    "min": ("MIN({all})", _WHOLE),
    "max": ("MAX({all})", _WHOLE),
    "sum": ("SUM({all})", _WHOLE),
    "count": ("SUM({all})", _WHOLE),
    "mean": ("AVERAGE({all})", _WHOLE),
    "sd": ("_xlfn.STDEV.S({all})", _WHOLE),
    "population_sd": ("_xlfn.STDEV.P({all})", _WHOLE),
    "any": ("SUM({all})>0", _TEST),
    "all": ("SUM({all})=COUNT({all})", _TEST),
    "abs": ("ABS({all})", _WHOLE),
    "sqrt": ("SQRT({all})", _WHOLE),
    "not": ("NOT({all})", _WHOLE),
    "^": ("{0}^{1}", _POWER),
    "round": ("ROUND(ROUND({0}/{1},9),0)*{1}", _PRODUCT),
    "round_down": ("INT(ROUND({0}/{1},9))*{1}", _PRODUCT),
    "round_up": ("-INT(-ROUND({0}/{1},9))*{1}", _SUM),
    "is_given": ('{0}<>""', _TEST),
    "has_history": ("NOT(ISNA({all}))", _WHOLE),
    "unless_short": ("_xlfn.IFNA({all},FALSE)", _WHOLE),
    "poisson_start": (f"MAX(0,INT({{0}}+{_NORMAL}*SQRT({{0}})+({_NORMAL}^2-1)/6)-2)", _WHOLE),
    "poisson_search": ("{0}" + "".join(f"+IF({_BELOW % f'+{n}'},1,0)" for n in range(5)), _SUM),
    "poisson_test": (
        f"IF({_BELOW % ''},#VALUE!,IF({{0}}=0,0,IF({_BELOW % '-1'},{{0}},#VALUE!)))",
        _WHOLE,
    ),
}


@cache
def _letters(column: int) -> str:
    higher, last = divmod(column, 26)
    return (_letters(higher - 1) if higher else "") + chr(ord("A") + last)


def cell_name(row: int, column: int) -> str:
    """Returns a cell's name, such as B7."""
    return f"{_letters(column)}{row + 1}"


def reference(address: Address, sheet: str, is_absolute: bool = False) -> str:
    """Returns what a formula on `sheet` calls a cell."""
    name = cell_name(address.row, address.column)
    if is_absolute:
        name = f"${_letters(address.column)}${address.row + 1}"
    if address.sheet == sheet:
        return name
    is_plain = address.sheet.isascii() and address.sheet.isalpha() and len(address.sheet) > 5
    return f"{address.sheet}!{name}" if is_plain else f"'{address.sheet}'!{name}"


def text_constant(text: str) -> str:
    """Returns a text as it stands in a formula."""
    return '"' + text.replace('"', '""') + '"'


def number_constant(number: Decimal) -> str:
    """Returns a number as it stands in a formula."""
    return f"{float(number):.15g}".upper()


class FormulaWriter:
    """Writes the formulas of one sheet. Every term that has a cell must have its address."""

    def __init__(self, sheet: str, vocabulary: Vocabulary) -> None:
        self._sheet = sheet
        self._rounding = vocabulary.rules.rounding
        self._none = text_constant(vocabulary.say("n/a"))
        self._yes = text_constant(vocabulary.say("yes"))
        self._no = text_constant(vocabulary.say("no"))

    def of_cell(self, term: Term) -> str:
        """Returns the formula of a term's own cell."""
        text = self._test_as_number(term) if term.is_test else self._written_out(term)[0]
        return f"IFERROR({text},{self._none})" if has_failed(term.value) else text

    def _part(self, part: Any, binding: int = _TEST) -> str:
        """Returns a part of a formula, in brackets unless it binds as tightly as needed."""
        if not isinstance(part, Term):
            return _constant(part)
        if part.has_cell:
            return self._reference(part)
        text, own_binding = self._written_out(part)
        return text if own_binding >= binding else f"({text})"

    def _reference(self, term: Term) -> str:
        assert term.address
        name = reference(term.address, self._sheet, isinstance(term, Source) and not term.origin)
        if has_failed(term.value):
            return f"IF({name}={self._none},{_error(term.value)},{name})"
        return name

    def _number(self, part: Any) -> str:
        """Returns a test as 1 or 0."""
        if isinstance(part, bool):
            return str(int(part))
        if isinstance(part, Term) and not part.has_cell:
            return self._test_as_number(part)
        return self._part(part)

    def _test_as_number(self, term: Term) -> str:
        if term.operator == "same":
            return self._number(term.parts[0])
        connective = connective_of(term)
        if connective and not _is_eager(connective):
            return self._in_turn(*connective, self._number)
        if term.operator in ("if", "or_else") and not connective:
            test, then, otherwise = term.parts
            return f"IF({self._part(test)},{self._number(then)},{self._number(otherwise)})"
        text, _ = self._written_out(term)
        return text if term.operator in ("failure", "is_yes") else f"IF({text},1,0)"

    def _written_out(self, term: Term) -> tuple[str, int]:
        operator, parts = term.operator, term.parts
        if operator in ("+", "-", "negate"):
            return self._sum(term), _SUM
        if operator in ("*", "/"):
            first, second = self._part(parts[0], _PRODUCT), self._part(parts[1], _POWER)
            return f"{first}{operator}{second}", _PRODUCT
        if operator in _SIGNS:
            first, second = (self._part(each, _SUM) for each in parts)
            return f"{first}{_SIGNS[operator]}{second}", _TEST
        if operator in ("if", "or_else"):
            return self._choice(term), _WHOLE
        if operator in ("posted", "tidy", "same"):
            return self._rounded(operator, parts[0])
        if operator == "failure":
            return _error(term.value), _WHOLE
        if operator == "is_yes":
            cell = self._part(parts[0])
            return f"IF({cell}={self._yes},1,IF({cell}={self._no},0,#VALUE!))", _WHOLE
        if operator == "of_some":
            cells = self._list(parts[0].parts)
            return f"IF(COUNT({cells})>0,{self._part(parts[0])},#VALUE!)", _WHOLE
        return self._function(term)

    def _sum(self, term: Term) -> str:
        text = ""
        for sign, run in summands(term):
            if len(run) > 1:
                summand = f"SUM({self._list(run)})"
            else:
                is_first_negated = sign < 0 and not text  # a leading minus binds before a power
                summand = self._part(run[0], _WHOLE if is_first_negated else _PRODUCT)
            text += f"{'+' if sign > 0 else '-'}{summand}"
        return text.removeprefix("+")

    def _choice(self, term: Term) -> str:
        connective = connective_of(term)
        if connective and _is_eager(connective):
            word, tests = connective
            return f"{word.upper()}({','.join(map(self._part, tests))})"
        if connective:
            return self._in_turn(*connective, self._part)
        return f"IF({','.join(map(self._part, term.parts))})"

    def _in_turn(self, word: str, tests: list[Any], write: Callable[[Any], str]) -> str:
        """A chain in which a test is evaluated only if those before it do not settle it."""
        text = write(tests[-1])
        for test in reversed(tests[:-1]):
            branches = (text, write(False)) if word == "and" else (write(True), text)
            text = f"IF({self._part(test)},{','.join(branches)})"
        return text

    def _rounded(self, operator: str, part: Any) -> tuple[str, int]:
        """A posting is rounded as the rule file says, and a sum of postings to their decimals."""
        step, mode = self._rounding.step.normalize(), self._rounding.mode
        if operator == "same" or self._rounding.is_off or not isinstance(part, Term):
            if isinstance(part, Term) and not part.has_cell:
                return self._written_out(part)
            return self._part(part), _WHOLE
        places = -int(step.as_tuple().exponent)
        if operator == "tidy":
            return f"ROUND({self._part(part)},{max(0, places)})", _WHOLE
        function = {ROUND_DOWN: "ROUNDDOWN", ROUND_UP: "ROUNDUP"}.get(mode)
        if step.as_tuple().digits == (1,) and function is None:
            return f"ROUND({self._part(part)},{places})", _WHOLE
        size = number_constant(step)
        steps = f"ROUND({self._part(part, _PRODUCT)}/{size},4)"  # without floating point's noise
        return f"{function or 'ROUND'}({steps},0)*{size}", _PRODUCT

    def _function(self, term: Term) -> tuple[str, int]:
        form, binding = FORMS[term.operator]
        if "{all}" not in form:
            return form.format(*(self._part(each, _WHOLE) for each in term.parts)), binding
        if term.operator not in AGGREGATES:
            return form.format(all=self._part(term.parts[0])), binding
        parts = flattened(term)
        text = form.format(all=self._list(parts))
        lacking = [
            each
            for each in parts
            if isinstance(each, Term) and each.figure and has_failed(each.value)
        ]
        if not lacking:
            return text, binding
        # A range passes over a word, so the formula must look for it.
        tests = []
        for run in runs_of(lacking):
            cells = self._list(run)
            tests.append(f"COUNTIF({cells},{self._none})>0" if run[1:] else f"{cells}={self._none}")
        test = f"OR({','.join(tests)})" if tests[1:] else tests[0]
        return f"IF({test},{_error(lacking[0].value)},{text})", _WHOLE

    def _list(self, parts: Any) -> str:
        texts: list[str] = []
        for run in runs_of(parts):
            first, last = run[0], run[-1]
            if not (isinstance(first, Term) and first.figure):
                texts += map(self._part, run)
                continue
            assert first.address
            text = reference(first.address, self._sheet)
            if len(run) > 1:
                text += f":{cell_name(last.address.row, last.address.column)}"
            texts.append(text)
        return ",".join(texts)


def _is_eager(connective: tuple[str, list[Any]] | None) -> bool:
    """AND and OR evaluate all their tests, so only the first may be one that can fail."""
    if connective is None:
        return False
    return not any(isinstance(each, Term) and each.may_fail for each in connective[1][1:])


def _error(why: NoValue) -> str:
    return "NA()" if why is NoValue.TOO_SHORT else "#VALUE!"


def _constant(value: Any) -> str:
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, Decimal):
        return f"({number_constant(value)})" if value < 0 else number_constant(value)
    return text_constant(LEFT_OUT if value is NoValue.LEFT_OUT else value)
