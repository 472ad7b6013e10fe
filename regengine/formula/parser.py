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
_DECIMAL_COMMA = re.compile(r"\b[0-9]+,[0-9]+")

# How tightly each operator binds, from the loosest to the tightest.
_OR, _AND, _NOT, _COMPARISON, _SUM, _PRODUCT, _NEGATION, _POWER = range(1, 9)
_PRECEDENCE = {
    "or": _OR,
    "and": _AND,
    **dict.fromkeys(["<", "<=", ">", ">=", "==", "!=", "is", "in", "not"], _COMPARISON),
    "+": _SUM,
    "-": _SUM,
    "*": _PRODUCT,
    "/": _PRODUCT,
    "^": _POWER,
}
_SPLIT_IT = "give its parts names under 'values'"
_STRAY_HINTS = {
    "=": "write == to compare",
    "%": "a percent sign follows a number, as in 75%",
    "\u00d7": "write * to multiply",
    "\u2212": "write a plain hyphen to subtract",
    "\u2013": "write a plain hyphen to subtract",
    ";": "separate arguments with commas",
}


class _Token(NamedTuple):
    kind: str  # number, name, sign or end; a keyword counts as a sign
    text: str
    start: int
    end: int


def parse(text: str) -> Node:
    """Returns the unchecked tree of a formula. Raises FormulaError at the first fault."""
    if len(text) > MOST_CHARACTERS:
        message = f"the formula is longer than the limit of {MOST_CHARACTERS:,} characters"
        raise FormulaError(message, 0, 1, _SPLIT_IT, code="limit_exceeded")
    parser = _Parser(list(_tokens(text)))
    tree = parser.expression()
    if parser.ahead.kind != "end":
        raise parser.unexpected("an operator or the end of the formula")
    return tree


def _tokens(text: str) -> Iterator[_Token]:
    if comma := _DECIMAL_COMMA.search(text):
        message = f"'{comma[0]}' is not a number"
        hint = "write a decimal point; between two arguments, put a space after the comma"
        raise FormulaError(message, comma.start(), comma.end(), hint, code="not_a_number")
    for match in _TOKEN.finditer(text):
        if match.lastgroup == "stray":
            message = f"'{match[0]}' has no meaning in a formula"
            hint = _STRAY_HINTS.get(match[0], "a formula holds names, numbers and + - * / ^ ( )")
            raise FormulaError(message, match.start(), match.end(), hint, code="bad_formula")
        kind = "sign" if match[0] in KEYWORDS else str(match.lastgroup)
        yield _Token(kind, match[0], match.start(), match.end())
    end = len(text.rstrip())
    yield _Token("end", "", max(0, end - 1), end)


class _Parser:
    def __init__(self, tokens: list[_Token]) -> None:
        self.tokens = tokens
        self.position = 0
        self.depth = 0

    @property
    def ahead(self) -> _Token:
        """The next token, which is not yet taken."""
        return self.tokens[self.position]

    @property
    def end(self) -> int:
        """Where the last token that was taken ends."""
        return self.tokens[self.position - 1].end

    def take(self) -> _Token:
        token = self.ahead
        self.position += 1
        return token

    def accept(self, text: str) -> bool:
        """Takes the next token if it has this text, and returns whether it did."""
        if self.ahead.text != text:
            return False
        self.take()
        return True

    def expect(self, text: str, wanted: str = "") -> None:
        if not self.accept(text):
            raise self.unexpected(wanted or f"'{text}'")

    def unexpected(self, wanted: str) -> FormulaError:
        token = self.ahead
        message = f"unexpected '{token.text}'" if token.text else "the formula ends too soon"
        hint = f"expected {wanted}"
        return FormulaError(message, token.start, token.end, hint, code="bad_formula")

    def descend(self) -> None:
        self.depth += 1
        if self.depth > MOST_NESTING:
            message = f"the formula is nested deeper than the limit of {MOST_NESTING}"
            token = self.ahead
            raise FormulaError(message, token.start, token.end, _SPLIT_IT, code="limit_exceeded")

    def expression(self, tighter_than: int = 0) -> Node:
        """Reads an operand, and goes on as long as the operators bind more tightly than this."""
        outer_depth = self.depth
        self.descend()
        start = self.ahead.start
        left = self.operand()
        while _PRECEDENCE.get(self.ahead.text, 0) > tighter_than:
            self.descend()
            if _PRECEDENCE[self.ahead.text] == _COMPARISON:
                left = self.comparison(start, left)
            else:
                left = self.binary_operation(start, left)
        self.depth = outer_depth
        return left

    def binary_operation(self, start: int, left: Node) -> Node:
        operator = self.take().text
        precedence = _PRECEDENCE[operator]
        if operator == "^":  # a ^ b ^ c means a ^ (b ^ c)
            precedence -= 1
        right = self.expression(precedence)
        if operator in ("and", "or"):
            return Logic(start, self.end, operator, left, right)
        return Operation(start, self.end, operator, (left, right))

    def comparison(self, start: int, left: Node) -> Node:
        if self.ahead.text in ("is", "in", "not"):
            return self.among(start, left)
        operator = self.take().text
        right = self.expression(_COMPARISON)
        test = Operation(start, self.end, operator, (left, right))
        if _PRECEDENCE.get(self.ahead.text) != _COMPARISON:
            return test
        # a <= b <= c means a <= b and b <= c
        self.descend()
        rest = self.comparison(right.start, right)
        return Logic(start, self.end, "and", test, rest)

    def among(self, start: int, subject: Node) -> Among:
        if self.accept("is"):
            negated = self.accept("not")
            words = [self.name("one of the choices")]
        else:
            negated = self.accept("not")
            self.expect("in")
            self.expect("[")
            words = [self.name("one of the choices")]
            while self.accept(","):
                words.append(self.name("one of the choices"))
            self.expect("]", "',' or ']'")
        return Among(start, self.end, subject, tuple(words), negated)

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
        if self.accept("-"):
            operand = self.expression(_NEGATION)
            return Operation(token.start, self.end, "negate", (operand,))
        if self.accept("not"):
            operand = self.expression(_NOT)
            return Operation(token.start, self.end, "not", (operand,))
        if self.accept("if"):
            return self.if_then_else(token.start)
        name = self.name("a name, a number or '('")
        return self.call(name) if self.accept("(") else name

    def if_then_else(self, start: int) -> Choose:
        condition = self.expression()
        self.expect("then", "'then': write if ... then ... else ...")
        then = self.expression()
        self.expect("else", "'else': write if ... then ... else ...")
        otherwise = self.expression()
        return Choose(start, self.end, condition, then, otherwise)

    def call(self, function: Name) -> Call:
        arguments = [self.expression()]
        while self.accept(","):
            arguments.append(self.expression())
        over = where = None
        if self.accept("over"):
            over = self.name("a window, or 'lines'")
            if self.accept("where"):
                where = self.expression()
        self.expect(")", "',' or ')'")
        return Call(function.start, self.end, function.name, tuple(arguments), over, where)


def _number(token: _Token) -> Literal:
    try:
        value = parse_number(token.text)
    except BadValueError as bad:
        raise FormulaError(str(bad), token.start, token.end, bad.hint, code=bad.code) from None
    if token.text.endswith("%"):
        unit = RATIO
    elif value == 0:
        unit = ZERO
    else:
        unit = NUMBER
    return Literal(token.start, token.end, value, unit=unit)
