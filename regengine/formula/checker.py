"""Checks a tree's names, units and levels, and returns it with each node described."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Protocol, TypeVar

from regengine.errors import suggest
from regengine.formula import units
from regengine.formula.functions import FUNCTIONS, OPERATORS, Function
from regengine.formula.tree import (
    LEDGER_READS,
    Among,
    Call,
    Choose,
    FormulaError,
    Literal,
    Logic,
    Name,
    Node,
    Operation,
    Read,
)
from regengine.formula.units import ANY, NUMBER, YES_NO, Level, Unit, UnitError

LARGEST_POWER = 12
MOST_HEIGHT = 64

# What `over` may name besides a window: the level of the members, and of the result.
GROUPS = {
    "lines": (Level.LINE, Level.COMPANY),
    "lines_of_class": (Level.LINE, Level.CLASS),
    "classes": (Level.CLASS, Level.COMPANY),
}

N = TypeVar("N", bound=Node)


@dataclass(frozen=True, slots=True)
class Meaning:
    """What the checker needs to know of a name."""

    unit: Unit = ANY
    level: Level = Level.COMPANY
    reads: frozenset[Read] = frozenset()
    height: int = 0


class Vocabulary(Protocol):
    """The names of one rule set. A lookup raises FormulaError for a name it does not know."""

    depth: int  # of the nodes being checked, across the definitions that they lead into

    def defines(self, name: str) -> bool: ...
    def figure(self, name: Name) -> Meaning: ...
    def window(self, name: Name) -> Meaning: ...
    def group(self, name: Name) -> Meaning: ...
    def named(self, function: str, name: Name) -> Meaning: ...


class Checker:
    """Collects every fault in `faults`. A faulty part gets the unit ANY, which fits everywhere.

    `account` is the one that a bare `balance` or `maximum` means. With `loose_numbers`, a plain
    number may stand for any unit, money included.
    """

    def __init__(self, vocabulary: Vocabulary, account: str, loose_numbers: bool = False) -> None:
        self.vocabulary = vocabulary
        self.account = account
        self.loose_numbers = loose_numbers
        self.faults: list[FormulaError] = []

    def check(self, node: Node) -> Node:
        self.vocabulary.depth += 1
        try:
            checked = self._check(node) if self.vocabulary.depth <= MOST_HEIGHT else None
            if checked is None or checked.height > MOST_HEIGHT:
                message = f"formulas build on each other deeper than the limit of {MOST_HEIGHT}"
                raise _fault(message, node, "shorten the chain of values")
            return checked
        except UnitError as error:
            hint = (
                "an amount is a ratio times an amount; a fixed amount is a parameter of unit money"
            )
            is_money = "money" in str(error)
            self.faults.append(_fault(str(error), node, hint if is_money else "check the units"))
        except FormulaError as fault:
            self.faults.append(fault)
        finally:
            self.vocabulary.depth -= 1
        return Node(node.start, node.end)

    def _check(self, node: Node) -> Node:
        match node:
            case Literal():
                return (
                    replace(node, unit=ANY) if self.loose_numbers and node.unit == NUMBER else node
                )
            case Name():
                return self._name(node)
            case Operation():
                return self._operation(node)
            case Logic():
                left, right = self._test(node.left), self._test(node.right)
                return _of(replace(node, left=left, right=right), YES_NO, left, right)
            case Choose():
                test = self._test(node.condition)
                then, otherwise = self.check(node.then), self.check(node.otherwise)
                chosen = replace(node, condition=test, then=then, otherwise=otherwise)
                return _of(chosen, units.common(then.unit, otherwise.unit), test, then, otherwise)
            case Among():
                return self._among(node)
        assert isinstance(node, Call)
        return self._call(node)

    def _test(self, node: Node) -> Node:
        test = self.check(node)
        if not units.fits(test.unit, YES_NO):
            message = f"expected yes or no, but this is {units.described(test.unit)}"
            self.faults.append(_fault(message, node, "compare it with something, as in x > 0"))
        return test

    def _name(self, node: Name) -> Node:
        function = FUNCTIONS.get(node.name)
        is_bare = function and function.names == "account" and function.arguments == (1, 1)
        if is_bare and not self.vocabulary.defines(node.name):
            return self._call(Call(node.start, node.end, node.name, ()))
        meaning = self.vocabulary.figure(node)
        return _of(node, meaning.unit, meaning)

    def _operation(self, node: Operation) -> Node:
        operands = tuple(self.check(operand) for operand in node.operands)
        unit = OPERATORS[node.operator].unit([operand.unit for operand in operands])
        if node.operator == "^":
            power = _constant(node.operands[1])
            if power is None or abs(power) > LARGEST_POWER:
                hint = f"write a number from -{LARGEST_POWER} to {LARGEST_POWER}"
                raise _fault("an exponent must be a small plain number", node.operands[1], hint)
            if unit.money_power:
                if power != int(power):
                    raise UnitError("money can only be raised to a whole power")
                unit = units.money(unit.money_power * int(power)) if power else NUMBER
        return _of(replace(node, operands=operands), unit, *operands)

    def _among(self, node: Among) -> Node:
        subject = self.check(node.subject)
        if subject.unit != ANY and not subject.unit.words:
            message = f"'is' and 'in' test a choice, but this is {units.described(subject.unit)}"
            raise _fault(message, subject, "compare figures with == or !=")
        for word in node.words:
            if subject.unit.words and word.name not in subject.unit.words:
                hint = suggest(word.name, subject.unit.words)
                self.faults.append(_fault(f"'{word.name}' is not one of the choices", word, hint))
        return _of(replace(node, subject=subject), YES_NO, subject)

    def _call(self, node: Call) -> Node:
        function = FUNCTIONS.get(node.function)
        if function is None:
            hint = suggest(node.function, FUNCTIONS)
            end = node.start + len(node.function)
            raise FormulaError(f"unknown function '{node.function}'", node.start, end, hint)
        given = node.arguments
        least, most = function.arguments or (0, 0)
        if function.names == "account" and len(given) == least - 1:
            given = (*given, Name(node.start, node.end, self.account))
        if node.over and function.aggregates and len(given) == 1:
            return self._aggregate(node, node.over, function)
        if node.over or not least <= len(given) <= most:
            raise _fault(
                f"wrong arguments for {node.function}", node, f"write {function.signature}"
            )
        if function.names:
            return self._naming(node, given, function)
        arguments = tuple(self.check(argument) for argument in given)
        unit = function.unit([argument.unit for argument in arguments])
        call = _of(replace(node, arguments=arguments), unit, *arguments)
        if node.function == "pro_rata":
            total, weight = arguments
            if weight.level <= total.level and weight.unit != ANY:
                hint = "share a company's total by a figure of each line or class"
                raise _fault("the weight must be of a finer level than the total", weight, hint)
            return _joining(call, total.level)
        if node.function == "next_year":
            in_another_year(arguments[0])
            return replace(call, reads=call.reads | {Read("next_year")})
        if node.function == "previous":
            in_another_year(arguments[0])
            for years in arguments[1:]:
                fixed_by_law(years)
        return call

    def _naming(self, node: Call, given: tuple[Node, ...], function: Function) -> Node:
        *figures, name = given
        if not isinstance(name, Name):
            message = f"expected the name of the {function.names}"
            raise _fault(message, name, f"write {function.signature}")
        arguments = tuple(fixed_by_law(self.check(figure)) for figure in figures)
        function.unit([argument.unit for argument in arguments])
        meaning = self.vocabulary.named(node.function, name)
        call = replace(node, arguments=arguments, target=name.name)
        return _of(call, meaning.unit, meaning, *arguments)

    def _aggregate(self, node: Call, over: Name, function: Function) -> Node:
        argument = self.check(node.arguments[0])
        where = self._test(node.where) if node.where else None
        parts = [argument, where] if where else [argument]
        unit = function.unit([argument.unit])
        call = replace(node, arguments=(argument,), where=where)
        if over.name not in GROUPS:
            for part in parts:
                in_another_year(part)
            return _of(call, unit, self.vocabulary.window(over), *parts)
        members, whole = GROUPS[over.name]
        for part in parts:
            if part.level > members:
                hint = "total it for each class first: sum(... over lines_of_class)"
                raise _fault(f"this is a figure of each {part.level.word}", part, hint)
        call = _of(call, unit, self.vocabulary.group(over), *parts)
        return _joining(replace(call, level=whole), whole)


def fixed_by_law(node: Node) -> Node:
    """A number of years may not vary with the figures, so that all runs have one shape."""
    for read in sorted(node.reads):
        if read.what not in ("parameter", "value", "line"):
            message = f"a number of years cannot depend on {read.name or read.what}"
            raise _fault(message, node, "use numbers and parameters only")
    return node


def in_another_year(node: Node) -> None:
    if Read("next_year") in node.reads:
        hint = "look ahead only from the year being closed"
        raise _fault("next_year cannot be read in another year", node, hint)
    if node.reads_ledger:
        hint = "use 'opening', or carry the figure forward in a memo account"
        raise _fault("the accounts of another year cannot be read", node, hint)


def _joining(call: Call, level: Level) -> Call:
    """Notes that the accounts of several lines or classes can no longer be kept apart."""
    reads = {Read("joins", level.word)} if call.reads_ledger else {Read("group")}
    return replace(call, reads=call.reads | reads)


def _of(node: N, unit: Unit, *parts: Node | Meaning) -> N:
    reads = frozenset[Read]().union(*(part.reads for part in parts))
    return replace(
        node,
        unit=unit,
        level=max(part.level for part in parts),
        reads=reads,
        reads_ledger=any(read.what in LEDGER_READS for read in reads),
        height=1 + max(part.height for part in parts),
    )


def _constant(node: Node) -> Decimal | None:
    if isinstance(node, Operation) and node.operator == "negate":
        inner = _constant(node.operands[0])
        return None if inner is None else -inner
    return node.value if isinstance(node, Literal) and isinstance(node.value, Decimal) else None


def _fault(message: str, node: Node, hint: str) -> FormulaError:
    return FormulaError(message, node.start, node.end, hint)
