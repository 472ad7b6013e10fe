"""Checks a tree's names, units and levels, and returns it with each node described."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple, Protocol, TypeVar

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
    fault_at,
)
from regengine.formula.units import ANY, NUMBER, YES_NO, Level, Unit, UnitError

LARGEST_POWER = 12
MOST_HEIGHT = 64


class Group(NamedTuple):
    """What `over` may name besides a window: the level of its members, and of the result."""

    members: Level
    whole: Level


GROUPS = {
    "lines": Group(Level.LINE, Level.COMPANY),
    "lines_of_class": Group(Level.LINE, Level.CLASS),
    "classes": Group(Level.CLASS, Level.COMPANY),
}

SomeNode = TypeVar("SomeNode", bound=Node)


@dataclass(frozen=True, slots=True)
class Meaning:
    """What the checker needs to know of a name. The fields are those of a checked Node."""

    unit: Unit = ANY
    level: Level = Level.COMPANY
    reads: frozenset[Read] = frozenset()
    height: int = 0


class Vocabulary(Protocol):
    """The names of one rule set. A lookup raises FormulaError for a name it does not know."""

    depth: int  # of the nodes being checked, across the definitions that they lead into

    def defines(self, name: str) -> bool:
        """Returns whether the rule file has an input, parameter, window or value of this name."""

    def figure(self, name: Name) -> Meaning:
        """Returns the meaning of a name that stands by itself in a formula."""

    def window(self, name: Name) -> Meaning:
        """Returns the meaning of the window that `over` names."""

    def group(self, name: Name) -> Meaning:
        """Returns the meaning of the one of GROUPS that `over` names."""

    def words_under(self, unit: Unit, word: str) -> list[str]:
        """Returns the choices that are a narrower case of this one, as a file's own kinds are."""

    def target(self, function: str, name: Name) -> Meaning:
        """Returns the meaning of a call that names an account, a step or an input."""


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
        """Returns the node with its unit, level and reads, or a bare Node if it has a fault."""
        self.vocabulary.depth += 1
        try:
            _limit_height(node, self.vocabulary.depth)
            checked = self._check(node)
            _limit_height(node, checked.height)
            return checked
        except UnitError as error:
            self.faults.append(_unit_fault(node, error))
        except FormulaError as fault:
            self.faults.append(fault)
        finally:
            self.vocabulary.depth -= 1
        return Node(node.start, node.end)

    def _check(self, node: Node) -> Node:
        match node:
            case Literal():
                if self.loose_numbers and node.unit == NUMBER:
                    return replace(node, unit=ANY)
                return node
            case Name():
                return self._name(node)
            case Operation():
                return self._operation(node)
            case Logic():
                left = self._condition(node.left)
                right = self._condition(node.right)
                return _made_of(replace(node, left=left, right=right), YES_NO, left, right)
            case Choose():
                return self._choose(node)
            case Among():
                return self._among(node)
        assert isinstance(node, Call)
        return self._call(node)

    def _condition(self, node: Node) -> Node:
        condition = self.check(node)
        if not units.fits(condition.unit, YES_NO):
            message = f"expected yes or no, but this is {units.described(condition.unit)}"
            hint = "compare it with something, as in x > 0"
            self.faults.append(fault_at(node, message, hint, code="wrong_unit"))
        return condition

    def _name(self, node: Name) -> Node:
        if _takes_only_an_account(node.name) and not self.vocabulary.defines(node.name):
            return self._call(Call(node.start, node.end, node.name, arguments=()))
        meaning = self.vocabulary.figure(node)
        return _made_of(node, meaning.unit, meaning)

    def _operation(self, node: Operation) -> Node:
        operands = tuple(map(self.check, node.operands))
        unit = OPERATORS[node.operator].unit([operand.unit for operand in operands])
        if node.operator == "^":
            unit = _unit_of_power(unit, exponent=node.operands[1])
        return _made_of(replace(node, operands=operands), unit, *operands)

    def _choose(self, node: Choose) -> Node:
        condition = self._condition(node.condition)
        then = self.check(node.then)
        otherwise = self.check(node.otherwise)
        unit = units.common(then.unit, otherwise.unit)
        node = replace(node, condition=condition, then=then, otherwise=otherwise)
        return _made_of(node, unit, condition, then, otherwise)

    def _among(self, node: Among) -> Node:
        subject = self.check(node.subject)
        choices = subject.unit.words
        if subject.unit != ANY and not choices:
            message = f"'is' and 'in' test a choice, but this is {units.described(subject.unit)}"
            raise fault_at(subject, message, "compare figures with == or !=", code="wrong_unit")
        for word in node.words:
            if choices and word.name not in choices:
                message = f"'{word.name}' is not one of the choices"
                hint = suggest(word.name, choices)
                self.faults.append(fault_at(word, message, hint, code="not_a_choice"))
        words = list(node.words)
        for word in node.words:
            narrower = self.vocabulary.words_under(subject.unit, word.name)
            words += [replace(word, name=name) for name in narrower]
        return _made_of(replace(node, subject=subject, words=tuple(words)), YES_NO, subject)

    def _call(self, node: Call) -> Node:
        function = _function_of(node)
        given = node.arguments
        least, most = function.arguments or (0, 0)
        if function.names == "account" and len(given) == least - 1:
            given = (*given, Name(node.start, node.end, self.account))
        if node.over and function.aggregates and len(given) == 1:
            return self._aggregate(node, node.over, function)
        if node.over or not least <= len(given) <= most:
            message = f"wrong arguments for {node.function}"
            raise fault_at(node, message, f"write {function.signature}", code="bad_formula")
        if function.names:
            return self._call_with_target(node, given, function)
        arguments = tuple(map(self.check, given))
        unit = function.unit([argument.unit for argument in arguments])
        return _with_own_rules(_made_of(replace(node, arguments=arguments), unit, *arguments))

    def _call_with_target(self, node: Call, given: tuple[Node, ...], function: Function) -> Node:
        """Checks a call whose last argument names an account, a step or an input."""
        *terms, name = given
        if not isinstance(name, Name):
            message = f"expected the name of the {function.names}"
            raise fault_at(name, message, f"write {function.signature}", code="bad_formula")
        arguments = []
        for term in terms:
            years = self.check(term)
            require_fixed_by_law(years)
            arguments.append(years)
        function.unit([argument.unit for argument in arguments])  # raises if they do not fit
        meaning = self.vocabulary.target(node.function, name)
        call = replace(node, arguments=tuple(arguments), target=name.name)
        return _made_of(call, meaning.unit, meaning, *arguments)

    def _aggregate(self, node: Call, over: Name, function: Function) -> Node:
        argument = self.check(node.arguments[0])
        where = self._condition(node.where) if node.where else None
        parts = [argument, where] if where else [argument]
        unit = function.unit([argument.unit])
        call = replace(node, arguments=(argument,), where=where)
        group = GROUPS.get(over.name)
        if group is None:
            for part in parts:
                require_readable_in_another_year(part)
            return _made_of(call, unit, self.vocabulary.window(over), *parts)
        for part in parts:
            if part.level > group.members:
                message = f"this is a figure of each {part.level.word}"
                hint = "total it for each class first: sum(... over lines_of_class)"
                raise fault_at(part, message, hint, code="wrong_level")
        call = _made_of(call, unit, self.vocabulary.group(over), *parts)
        return _reading_across(replace(call, level=group.whole), group.whole)


def require_fixed_by_law(years: Node) -> None:
    """Raises FormulaError if a number of years depends on a company's figures.

    It may not, so that every company and every simulated path takes the same steps.
    """
    for read in sorted(years.reads):
        if read.what not in ("parameter", "value", "line"):
            message = f"a number of years cannot depend on {read.name or read.what}"
            raise fault_at(years, message, "use numbers and parameters only", code="bad_rule")


def require_readable_in_another_year(node: Node) -> None:
    """Raises FormulaError if a figure reads the accounts, or looks ahead."""
    if Read("next_year") in node.reads:
        message = "next_year cannot be read in another year"
        hint = "look ahead only from the year being closed"
        raise fault_at(node, message, hint, code="not_known_yet")
    if node.reads_ledger:
        message = "the accounts of another year cannot be read"
        hint = "use 'opening', or carry the figure forward in a memo account"
        raise fault_at(node, message, hint, code="not_known_yet")


def _limit_height(node: Node, height: int) -> None:
    if height > MOST_HEIGHT:
        message = f"formulas build on each other deeper than the limit of {MOST_HEIGHT}"
        raise fault_at(node, message, "shorten the chain of values", code="limit_exceeded")


def _unit_fault(node: Node, error: UnitError) -> FormulaError:
    hint = "check the units"
    if error.involves_money:
        hint = "an amount is a ratio times an amount; a fixed amount is a parameter of unit money"
    return fault_at(node, str(error), hint, code="wrong_unit")


def _function_of(call: Call) -> Function:
    if call.function not in FUNCTIONS:
        message = f"unknown function '{call.function}'"
        end = call.start + len(call.function)
        hint = suggest(call.function, FUNCTIONS)
        raise FormulaError(message, call.start, end, hint, code="unknown_name")
    return FUNCTIONS[call.function]


def _takes_only_an_account(name: str) -> bool:
    """Whether it is a function such as `balance`, which may be written without brackets."""
    function = FUNCTIONS.get(name)
    return function is not None and function.names == "account" and function.arguments == (1, 1)


def _with_own_rules(call: Call) -> Call:
    """Applies the rules of the functions that look at other lines or other years."""
    if call.function == "pro_rata":
        total, weight = call.arguments
        if weight.level <= total.level and weight.unit != ANY:
            message = "the weight must be of a finer level than the total"
            hint = "share a company's total by a figure of each line or class"
            raise fault_at(weight, message, hint, code="wrong_level")
        return _reading_across(call, total.level)
    if call.function == "next_year":
        require_readable_in_another_year(call.arguments[0])
        return replace(call, reads=call.reads | {Read("next_year")})
    if call.function in ("ever", "first_year", "has_history"):
        require_readable_in_another_year(call.arguments[0])
        return replace(call, reads=call.reads | {Read("history")})
    if call.function == "previous":
        require_readable_in_another_year(call.arguments[0])
        for years in call.arguments[1:]:
            require_fixed_by_law(years)
    return call


def _reading_across(call: Call, level: Level) -> Call:
    """Notes that a call reads all members of a class or a company.

    If it reads their accounts, those can no longer be computed apart.
    """
    read = Read("joins", level.word) if call.reads_ledger else Read("group")
    return replace(call, reads=call.reads | {read})


def _made_of(node: SomeNode, unit: Unit, *parts: Node | Meaning) -> SomeNode:
    """Returns the node with this unit, and with the level, reads and height of its parts."""
    reads = frozenset[Read]().union(*(part.reads for part in parts))
    return replace(
        node,
        unit=unit,
        level=max(part.level for part in parts),
        reads=reads,
        reads_ledger=any(read.what in LEDGER_READS for read in reads),
        height=1 + max(part.height for part in parts),
    )


def _unit_of_power(base: Unit, exponent: Node) -> Unit:
    power = _plain_number(exponent)
    if power is None or abs(power) > LARGEST_POWER:
        message = "an exponent must be a small plain number"
        hint = f"write a number from -{LARGEST_POWER} to {LARGEST_POWER}"
        raise fault_at(exponent, message, hint, code="bad_formula")
    if not base.money_power:
        return base
    if power != int(power):
        raise UnitError("money can only be raised to a whole power", base)
    return units.money(base.money_power * int(power)) if power else NUMBER


def _plain_number(node: Node) -> Decimal | None:
    """The value of a number with or without a minus sign, and None for anything else."""
    if isinstance(node, Literal) and isinstance(node.value, Decimal):
        return node.value
    if isinstance(node, Operation) and node.operator == "negate":
        number = _plain_number(node.operands[0])
        return None if number is None else -number
    return None
