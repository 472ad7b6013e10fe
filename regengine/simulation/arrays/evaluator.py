"""The ledger on many paths at once: the same year loop, recording a program and not computing.

Nothing is rounded or traced. Where exact evaluation would fail, the path gets a fault.
"""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from regengine.errors import refusal
from regengine.formula import vectors
from regengine.formula.functions import FUNCTIONS, Function
from regengine.formula.numbers import NIL
from regengine.formula.tree import Call
from regengine.formula.units import Unit
from regengine.ledger.balances import CarriedBalance, RunningBalance
from regengine.ledger.branching import BranchingEvaluator, Member
from regengine.ledger.scope import Scope
from regengine.ledger.windows import Span
from regengine.rulefile.ruleset import RuleSet, Window
from regengine.simulation.arrays.program import Program, Vector


class PathBalance(RunningBalance):
    """A running balance that may differ from path to path.

    A release leaves its `layers` alone, so each keeps its year's whole addition. Releases take the
    oldest layers first, and so the balance always consists of the latest additions.
    """

    __slots__ = ()

    def release(self, amount: Decimal) -> dict[int, Decimal]:
        self.balance -= amount
        self.releases += amount
        return {}

    def added_before(self, year: int) -> Any:
        layers = self.layers or {}
        added_since = sum((layer for added_in, layer in layers.items() if added_in >= year), NIL)
        return _not_below_zero(self.balance - added_since)

    def held_layers(self) -> dict[int, Any]:
        years = sorted(self.layers or {})
        return {year: self.added_before(year + 1) - self.added_before(year) for year in years}

    def carried(self) -> CarriedBalance:
        return CarriedBalance(self.balance, self.layers or {})


def _not_below_zero(amount: Any) -> Any:
    if isinstance(amount, Vector):
        return amount.program.apply("maximum", amount, 0)
    return max(amount, NIL)


class PathEvaluator(BranchingEvaluator):
    """Records into `program` what the ledger does with figures that differ from path to path.

    Such a figure is a Vector. Any other stays an exact number, or True or False.
    """

    balance_type = PathBalance
    saves_work = False

    def __init__(self, rules: RuleSet, as_of: int | None, program: Program) -> None:
        super().__init__(rules, as_of)
        self.program = program

    def varies(self, figure: Any) -> bool:
        return isinstance(figure, Vector)

    def faulty(self, value: Any, where: Any, reason: str, is_too_short: bool = False) -> Any:
        return self.program.faulty(value, where, reason)

    def pick(self, test: Any, then: Any, otherwise: Any) -> Any:
        if isinstance(test, Vector) and isinstance(then, str):
            raise refusal(
                "a choice that depends on the claims cannot be simulated",
                self.rules.source,
                "test the claims where the choice is used",
                code="not_computable",
            )
        return self.program.select(test, then, otherwise)

    def rounded(self, amount: Decimal, unit: Unit) -> Decimal:
        return amount

    def share(self, total: Any, weights: list[Any]) -> list[Any]:
        program = self.program
        total_weight = sum(weights, NIL)
        has_no_weight = program.apply("equal", total_weight, 0)
        faults = [program.apply("less", weight, 0) for weight in weights]
        faults.append(self._both(has_no_weight, lambda: program.apply("not_equal", total, 0)))
        # A total of zero may be shared by weights of zero, so those paths divide by one.
        divisor = total_weight + program.apply("as_number", has_no_weight)
        per_weight = vectors.divide(program, [total, divisor])
        per_weight = program.faulty(
            per_weight, program.any_of(faults), "weights that are negative, or all zero"
        )
        return [weight * per_weight for weight in weights]

    def _either(self, first: Any, second: Any) -> Any:
        return self.program.any_of([first, second])

    def _is_short(self, window: Window, scope: Scope, span: Span, keeps: list[Any]) -> Any:
        return self.program.apply("less", vectors.number_kept(self.program, keeps), span.least)

    def _aggregate(self, node: Call, members: Sequence[Member]) -> Any:
        values, keeps = [each.value for each in members], [each.keep for each in members]
        return self.apply(FUNCTIONS[node.function], values, keeps)

    def apply(self, function: Function, values: list[Any], keeps: list[Any] | None = None) -> Any:
        """Evaluates the function exactly, unless a value or a filter differs between paths."""
        assert function.exact
        assert function.vector
        if keeps is None:
            keeps = [True] * len(values)
        if any(isinstance(each, Vector) for each in (*values, *keeps)):
            return function.vector(self.program, values, keeps)
        return function.exact(values)
