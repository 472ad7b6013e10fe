"""From a formula's text to its tree, by precedence climbing."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from regengine.formula.numbers import NUMBER_PATTERN, BadValueError, parse_number
from regengine.formula.tree import (
    Among,
    Call,
    Choose,
    FormulaError,
    Literal,
    Logic,
    Name,
    Node,
    Operation,
)
from regengine.formula.units import NUMBER, RATIO, YES_NO, ZERO

MOST_CHARACTERS = 2_000
MOST_NESTING = 40
KEYWORDS = frozenset(
    {"if", "then", "else", "and", "or", "not", "is", "in", "over", "where", "yes", "no"}
)

_TOKEN = re.compile(
    rf"(?P<number>{NUMBER_PATTERN})|(?P<name>[^\W\d]\w*)|(?P<sign><=|>=|==|!=|[-+*/^<>(),\[\]])"
    r"|(?P<stray>\S)"
)
_NOT, _COMPARISON, _NEGATION = 3, 4, 7
_BINDING = {
    "or": 1,
    "and": 2,
    **dict.fromkeys(["<", "<=", ">", ">=", "==", "!=", "is", "in", "not"], _COMPARISON),
    **{"+": 5, "-": 5, "*": 6, "/": 6, "^": 8},
}
_STRAY_HINTS = {
    "=": "write == to compare",
    "%": "a percent sign follows a number, as in 75%",
    "\u00d7": "write * to multiply",
    "\u2212": "write a plain hyphen to subtract",
    "\u2013": "write a plain hyphen to subtract",
    ";": "separate arguments with commas",
}


class _Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


def parse(text: str) -> Node:
    if len(text) > MOST_CHARACTERS:
        message = f"the formula is longer than the limit of {MOST_CHARACTERS:,} characters"
        raise FormulaError(message, 0, 1, "give its parts names under 'values'")
    parser = _Parser(list(_tokens(text)))
    tree = parser.expression()
    parser.expect("", "an operator or the end of the formula")
    return tree


def _tokens(text: str) -> Iterator[_Token]:
    if comma := re.search(r"\b[0-9]+,[0-9]+", text):
        hint = "write a decimal point; between two arguments, put a space after the comma"
        raise FormulaError(f"'{comma[0]}' is not a number", *comma.span(), hint)
    for match in _TOKEN.finditer(text):
        if match.lastgroup == "stray":
            hint = _STRAY_HINTS.get(match[0], "a formula holds names, numbers and + - * / ^ ( )")
            raise FormulaError(f"'{match[0]}' has no meaning in a formula", *match.span(), hint)
        kind = "sign" if match[0] in KEYWORDS else str(match.lastgroup)
        yield _Token(kind, match[0], *match.span())
    end = len(text.rstrip())
    yield _Token("end", "", max(0, end - 1), end)


class _Parser:
    def __init__(self, tokens: list[_Token]) -> None:
        self.tokens = tokens
        self.position = 0
        self.depth = 0

    @property
    def ahead(self) -> _Token:
        return self.tokens[self.position]

    @property
    def end(self) -> int:
        return self.tokens[self.position - 1].end

    def take(self) -> _Token:
        self.position += 1
        return self.tokens[self.position - 1]

    def accept(self, text: str) -> bool:
        found = self.ahead.text == text
        self.position += found
        return found

    def expect(self, text: str, wanted: str = "") -> None:
        if not self.accept(text):
            raise self.unexpected(wanted or f"'{text}'")

    def unexpected(self, wanted: str) -> FormulaError:
        token = self.ahead
        message = f"unexpected '{token.text}'" if token.text else "the formula ends too soon"
        return FormulaError(message, token.start, token.end, f"expected {wanted}")

    def expression(self, binding: int = 0) -> Node:
        outer_depth = self.depth
        self.descend()
        start = self.ahead.start
        left = self.operand()
        while (tightness := _BINDING.get(self.ahead.text, 0)) > binding:
            self.descend()
            if tightness == _COMPARISON:
                left = self.comparison(start, left)
                continue
            operator = self.take().text
            right = self.expression(tightness - (operator == "^"))
            if operator in ("and", "or"):
                left = Logic(start, self.end, operator, left, right)
            else:
                left = Operation(start, self.end, operator, (left, right))
        self.depth = outer_depth
        return left

    def descend(self) -> None:
        self.depth += 1
        if self.depth > MOST_NESTING:
            message = f"the formula is nested deeper than the limit of {MOST_NESTING}"
            raise FormulaError(message, *self.ahead[2:], "give its parts names under 'values'")

    def comparison(self, start: int, left: Node) -> Node:
        if self.accept("is"):
            negated = self.accept("not")
            word = self.name("one of the choices")
            return Among(start, self.end, left, (word,), negated)
        if self.ahead.text in ("in", "not"):
            negated = self.accept("not")
            self.expect("in")
            self.expect("[")
            words = [self.name("one of the choices")]
            while self.accept(","):
                words.append(self.name("one of the choices"))
            self.expect("]", "',' or ']'")
            return Among(start, self.end, left, tuple(words), negated)
        operator = self.take().text
        right = self.expression(_COMPARISON)
        test: Node = Operation(start, self.end, operator, (left, right))
        if _BINDING.get(self.ahead.text) == _COMPARISON:  # a <= b <= c
            self.descend()
            rest = self.comparison(right.start, right)
            return Logic(start, self.end, "and", test, rest)
        return test

    def name(self, wanted: str) -> Name:
        if self.ahead.kind != "name":
            raise self.unexpected(wanted)
        token = self.take()
        return Name(token.start, token.end, token.text)

    def operand(self) -> Node:
        token = self.ahead
        if token.kind == "number":
            return _number(self.take())
        if self.accept("yes") or self.accept("no"):
            return Literal(token.start, token.end, token.text == "yes", unit=YES_NO)
        if self.accept("("):
            inner = self.expression()
            self.expect(")")
            return inner
        if self.accept("-") or self.accept("not"):
            operator, binding = ("negate", _NEGATION) if token.text == "-" else ("not", _NOT)
            operand = self.expression(binding)
            return Operation(token.start, self.end, operator, (operand,))
        if self.accept("if"):
            condition = self.expression()
            self.expect("then", "'then': write if ... then ... else ...")
            then = self.expression()
            self.expect("else", "'else': write if ... then ... else ...")
            otherwise = self.expression()
            return Choose(token.start, self.end, condition, then, otherwise)
        name = self.name("a name, a number or '('")
        return self.call(name) if self.accept("(") else name

    def call(self, function: Name) -> Call:
        arguments = [self.expression()]
        while self.accept(","):
            arguments.append(self.expression())
        over = self.name("a window, or 'lines'") if self.accept("over") else None
        where = self.expression() if over and self.accept("where") else None
        self.expect(")", "',' or ')'")
        return Call(function.start, self.end, function.name, tuple(arguments), over, where)


def _number(token: _Token) -> Literal:
    try:
        value = parse_number(token.text)
    except BadValueError as error:
        raise FormulaError(str(error), token.start, token.end, error.hint) from None
    unit = RATIO if token.text.endswith("%") else NUMBER if value else ZERO
    return Literal(token.start, token.end, value, unit=unit)
