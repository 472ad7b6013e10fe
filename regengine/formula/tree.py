"""The expression tree. The parser builds it; the checker fills in units, levels and reads."""

from dataclasses import dataclass, field
from typing import NamedTuple

from regengine.formula.units import ANY, Level, Unit, Value


class Read(NamedTuple):
    """Something a formula depends on, such as ('input', 'claims') or ('posted', 'interest')."""

    what: str
    name: str = ""


# The figures of the accounts that change from step to step.
RUNNING_READS = frozenset({"balance", "additions", "releases", "posted", "older_than", "scheduled"})
LEDGER_READS = frozenset({"opening", "closing", "maximum"} | RUNNING_READS)


@dataclass(frozen=True, slots=True, eq=False)
class Node:
    """A part of a formula, which stands from `start` to `end` in its text.

    `reads` and `height` also cover the named definitions that it refers to. A bare Node, of none of
    the classes below, stands in for a part that has a fault.
    """

    start: int
    end: int
    unit: Unit = field(default=ANY, kw_only=True)
    level: Level = field(default=Level.COMPANY, kw_only=True)
    reads: frozenset[Read] = field(default=frozenset(), kw_only=True)
    reads_ledger: bool = field(default=False, kw_only=True)
    height: int = field(default=1, kw_only=True)


@dataclass(frozen=True, slots=True, eq=False)
class Literal(Node):
    """A number, or `yes` or `no`."""

    value: Value


@dataclass(frozen=True, slots=True, eq=False)
class Name(Node):
    """A name, such as that of an input, a parameter or a value."""

    name: str


@dataclass(frozen=True, slots=True, eq=False)
class Operation(Node):
    """Arithmetic, a comparison or `not`: every operand is evaluated."""

    operator: str
    operands: tuple[Node, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Logic(Node):
    """`and` or `or`: the right side is evaluated only where the left does not settle it."""

    operator: str
    left: Node
    right: Node


@dataclass(frozen=True, slots=True, eq=False)
class Choose(Node):
    """`if ... then ... else ...`: only the branch that is taken is evaluated."""

    condition: Node
    then: Node
    otherwise: Node


@dataclass(frozen=True, slots=True, eq=False)
class Among(Node):
    """`kind is hail`, or `insurer not in [life, war]`."""

    subject: Node
    words: tuple[Name, ...]
    negated: bool


@dataclass(frozen=True, slots=True, eq=False)
class Call(Node):
    """A call of a function. `target` is the account, step or input that it names, once checked."""

    function: str
    arguments: tuple[Node, ...]
    over: Name | None = None
    where: Node | None = None
    target: str = ""


def parts_of(node: Node) -> list[Node]:
    """Returns the nodes that a node is made of, without the definitions that its names lead to."""
    match node:
        case Operation():
            return list(node.operands)
        case Logic():
            return [node.left, node.right]
        case Choose():
            return [node.condition, node.then, node.otherwise]
        case Among():
            return [node.subject]
        case Call():
            return [*node.arguments, node.where] if node.where else list(node.arguments)
    return []


class FormulaError(Exception):
    """A fault in a formula, placed by offsets into its text."""

    def __init__(self, message: str, start: int, end: int, hint: str, *, code: str) -> None:
        super().__init__(message)
        self.start = start
        self.end = end
        self.hint = hint
        self.code = code


def fault_at(node: Node, message: str, hint: str, *, code: str) -> FormulaError:
    """Returns the error for a fault in this part of a formula."""
    return FormulaError(message, node.start, node.end, hint, code=code)
