"""The ledger on many paths at once: the same year loop, recording a program and not computing.

Nothing is rounded or traced. Where exact evaluation would fail, the path gets a fault.
"""

from collections.abc import Callable
from decimal import Decimal, DecimalException
from functools import partial
from typing import Any

from regengine.errors import refusal
from regengine.formula import vectors
from regengine.formula.functions import FUNCTIONS, OPERATORS, Function, UndefinedError
from regengine.formula.numbers import NIL
from regengine.formula.tree import Call, Choose, Logic, Operation
from regengine.formula.units import YES_NO, Unit
from regengine.ledger.balances import CarriedBalance, RunningBalance
from regengine.ledger.evaluator import LedgerEvaluator, NotComputableError, too_short
from regengine.ledger.scope import Scope
from regengine.rulefile.ruleset import NamedValue, RuleSet, Window
from regengine.simulation.arrays.program import Program, Vector


class PathBalance(RunningBalance):
    """Its `layers` keep each year's whole addition. The balance consists of the latest of them."""

    __slots__ = ()

    def release(self, amount: Decimal) -> dict[int, Decimal]:
        self.balance -= amount
        self.releases += amount
        return {}

    def added_before(self, year: int) -> Any:
        older: Any = self.balance - sum(
            (layer for added, layer in (self.layers or {}).items() if added >= year), NIL
        )
        return (
            older.program.apply("maximum", older, 0)
            if isinstance(older, Vector)
            else max(older, NIL)
        )

    def held(self) -> CarriedBalance:
        return CarriedBalance(self.balance, self.layers or {})


class PathEvaluator(LedgerEvaluator):
    running = PathBalance

    def __init__(self, rules: RuleSet, as_of: int | None, program: Program) -> None:
        super().__init__(rules, as_of)
        self.program = program

    def least(self, first: Any, second: Any) -> Any:
        return self._apply(FUNCTIONS["min"], [first, second])

    def greatest(self, first: Any, second: Any) -> Any:
        return self._apply(FUNCTIONS["max"], [first, second])

    def pick(self, test: Any, then: Any, otherwise: Any) -> Any:
        if isinstance(test, Vector) and isinstance(then, str):
            raise refusal(
                "a choice that depends on the claims cannot be simulated",
                self.rules.source,
                "test the claims where the choice is used",
            )
        return self.program.select(test, then, otherwise)

    def guarded(self, test: Any, evaluate: Callable[[], Any], stand_in: Any = NIL) -> Any:
        """A failure in a branch that only some paths take is a fault of those paths."""
        if not isinstance(test, Vector):
            return evaluate() if test else stand_in
        try:
            return self.program.given(test, evaluate())
        except (NotComputableError, UndefinedError, DecimalException) as error:
            return self.program.faulty(stand_in, True, str(error))

    def rounded(self, amount: Decimal, unit: Unit) -> Decimal:
        return amount

    def value(self, entry: NamedValue, scope: Scope, year: int) -> Any:
        holds: Any = entry.needs is None or self.compute(entry.needs, scope, year)
        if not isinstance(holds, Vector):
            return super().value(entry, scope, year)
        self.used.add(entry)
        return self.program.faulty(
            self.compute(entry.formula, scope, year), self._not(holds), entry.otherwise
        )

    def combine(
        self, node: Call, cases: list[tuple[Scope, int]], window: Window | None, least: int
    ) -> Any:
        program = self.program
        keeps: list[Any] = [True] * len(cases)
        is_short: Any = False
        if window and window.where:
            keeps = [self.compute(window.where, *case) for case in cases]
            is_short = program.apply("less", vectors.number_kept(program, keeps), least)
            if (spare := window.if_too_few) and is_short is not False:
                spares = [
                    self._both(is_short, partial(self.compute, spare, *case)) for case in cases
                ]
                keeps = [program.any_of(pair) for pair in zip(keeps, spares, strict=True)]
                is_short = program.apply("less", vectors.number_kept(program, keeps), least)
            if is_short is True:
                raise too_short(
                    window, int(vectors.number_kept(program, keeps)), least, cases[0][0], self.year
                )
        values, kept = [], []
        for case, keep in zip(cases, keeps, strict=True):
            if node.where:
                keep = self._both(keep, partial(self.evaluate, node.where, *case))
            if keep is not False:
                values.append(self._branch(keep, node.arguments[0], *case))
                kept.append(keep)
        return program.faulty(
            self._apply(FUNCTIONS[node.function], values, kept), is_short, "too short a history"
        )

    def share(self, total: Any, weights: list[Any]) -> list[Any]:
        program, whole = self.program, sum(weights, NIL)
        is_nil = program.apply("equal", whole, 0)
        is_wrong = [
            *(program.apply("less", each, 0) for each in weights),
            self._both(is_nil, lambda: program.apply("not_equal", total, 0)),
        ]
        each_unit = vectors.divide(program, [total, whole + program.apply("as_number", is_nil)])
        each_unit = program.faulty(
            each_unit, program.any_of(is_wrong), "weights that are negative, or all zero"
        )
        return [weight * each_unit for weight in weights]

    def _apply(self, function: Function, values: list[Any], keeps: list[Any] | None = None) -> Any:
        keeps = keeps or [True] * len(values)
        assert function.exact
        assert function.vector
        if any(isinstance(each, Vector) for each in (*values, *keeps)):
            return function.vector(self.program, values, keeps)
        return function.exact(values)

    def _not(self, test: Any) -> Any:
        return self._apply(OPERATORS["not"], [test])

    def _both(self, first: Any, second: Callable[[], Any]) -> Any:
        return self.pick(first, self.guarded(first, second, False), False)

    def _branch(self, test: Any, node: Any, scope: Scope, year: int) -> Any:
        return self.guarded(
            test, lambda: self.evaluate(node, scope, year), False if node.unit == YES_NO else NIL
        )

    def _operation(self, node: Operation, scope: Scope, year: int) -> Any:
        return self._apply(
            OPERATORS[node.operator], [self.evaluate(each, scope, year) for each in node.operands]
        )

    def _logic(self, node: Logic, scope: Scope, year: int) -> Any:
        left = self.evaluate(node.left, scope, year)
        if node.operator == "and":
            return self.pick(left, self._branch(left, node.right, scope, year), False)
        return self.pick(left, True, self._branch(self._not(left), node.right, scope, year))

    def _choose(self, node: Choose, scope: Scope, year: int) -> Any:
        test = self.evaluate(node.condition, scope, year)
        return self.pick(
            test,
            self._branch(test, node.then, scope, year),
            self._branch(self._not(test), node.otherwise, scope, year),
        )

    def _call(self, node: Call, scope: Scope, year: int) -> Any:
        function = FUNCTIONS[node.function]
        if function.exact is None or node.over:
            return self.look_up(node, scope, year)
        return self._apply(function, [self.evaluate(each, scope, year) for each in node.arguments])

    def _next_year(self, node: Call, scope: Scope, year: int) -> Any:
        figure, *given = node.arguments
        test = self.evaluate(given[0], scope, year) if given else True
        return self.pick(
            test,
            self._branch(test, figure, scope, year + 1),
            self._branch(self._not(test), figure, scope, year),
        )
