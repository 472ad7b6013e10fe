"""The ledger on many paths at once: the same year loop, recording a program and not computing.

Nothing is rounded or traced. Where exact evaluation would fail, the path gets a fault.
"""

from collections.abc import Callable
from decimal import Decimal, DecimalException
from functools import partial
from typing import Any

from regengine.errors import refusal
from regengine.formula import vectors
from regengine.formula.decimals import UndefinedError
from regengine.formula.evaluator import Prepared
from regengine.formula.functions import FUNCTIONS, OPERATORS, Function
from regengine.formula.numbers import NIL
from regengine.formula.tree import Call, Choose, Logic, Node, Operation
from regengine.formula.units import YES_NO, Level, Unit
from regengine.ledger.balances import CarriedBalance, RunningBalance
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.scope import Scope
from regengine.ledger.windows import Span, too_short
from regengine.rulefile.ruleset import Formula, NamedValue, RuleSet, Window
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


class PathEvaluator(LedgerEvaluator):
    """Records into `program` what the ledger does with figures that differ from path to path.

    Such a figure is a Vector. Any other stays an exact number, or True or False.
    """

    balance_type = PathBalance
    saves_work = False

    def __init__(self, rules: RuleSet, as_of: int | None, program: Program) -> None:
        super().__init__(rules, as_of)
        self.program = program

    def least(self, first: Any, second: Any) -> Any:
        return self.apply(FUNCTIONS["min"], [first, second])

    def greatest(self, first: Any, second: Any) -> Any:
        return self.apply(FUNCTIONS["max"], [first, second])

    def pick(self, test: Any, then: Any, otherwise: Any) -> Any:
        if isinstance(test, Vector) and isinstance(then, str):
            raise refusal(
                "a choice that depends on the claims cannot be simulated",
                self.rules.source,
                "test the claims where the choice is used",
                code="not_computable",
            )
        return self.program.select(test, then, otherwise)

    def compute_if(
        self, test: Any, formula: Formula, scope: Scope, stand_in: Any, years_on: int = 0
    ) -> Any:
        evaluate = partial(self.compute, formula, scope, self.year + years_on)
        return self._guarded(test, evaluate, stand_in)

    def unless(self, is_undefined: Any, value: Any, reason: str) -> Any:
        if isinstance(is_undefined, Vector):
            return self.program.faulty(value, is_undefined, reason)
        return super().unless(is_undefined, value, reason)

    def _guarded(self, test: Any, evaluate: Callable[[], Any], stand_in: Any) -> Any:
        """Returns what `evaluate` gives, for use only on the paths where the test holds.

        A failure in a branch that only some paths take is a fault of those paths.
        """
        if not isinstance(test, Vector):
            return evaluate() if test else stand_in
        try:
            return evaluate()
        except (NotComputableError, UndefinedError, DecimalException) as error:
            return self.program.faulty(stand_in, True, str(error))

    def rounded(self, amount: Decimal, unit: Unit) -> Decimal:
        return amount

    def value(self, entry: NamedValue, scope: Scope, year: int) -> Any:
        has_needs: Any = entry.needs is None or self.compute(entry.needs, scope, year)
        if not isinstance(has_needs, Vector):
            return super().value(entry, scope, year)
        self.used.add(entry)
        value = self.compute(entry.formula, scope, year)
        return self.program.faulty(value, self._not(has_needs), entry.otherwise)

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

    def _over_group(self, node: Call, level: Level, scope: Scope, year: int) -> Any:
        members = self.members(scope, level, year)
        return self._aggregate(node, [(member, year, True) for member in members])

    def _over_years(self, node: Call, window: Window, scope: Scope, year: int) -> Any:
        span = self.windows.sufficient_span(window, scope, year)
        keeps, is_short = self._window_filter(window, scope, span)
        terms = [(scope, each, keep) for each, keep in zip(span.years, keeps, strict=True)]
        return self.program.faulty(self._aggregate(node, terms), is_short, "too short a history")

    def _window_filter(self, window: Window, scope: Scope, span: Span) -> tuple[list[Any], Any]:
        """Returns whether each year of the span counts, and whether too few of them do."""
        if window.where is None:
            return [True] * len(span.years), False
        program = self.program
        keeps = [self.compute(window.where, scope, year) for year in span.years]
        is_short = program.apply("less", vectors.number_kept(program, keeps), span.least)
        if window.if_too_few and is_short is not False:
            fallbacks = [
                self._both(is_short, partial(self.compute, window.if_too_few, scope, year))
                for year in span.years
            ]
            keeps = [program.any_of(pair) for pair in zip(keeps, fallbacks, strict=True)]
            is_short = program.apply("less", vectors.number_kept(program, keeps), span.least)
        if window.filled_up_from and is_short is not False:
            for index, year in reversed(list(enumerate(span.years))):
                is_wanted = self.pick(keeps[index], False, is_short)
                fills = self._both(
                    is_wanted, partial(self.compute, window.filled_up_from, scope, year)
                )
                keeps[index] = program.any_of([keeps[index], fills])
                is_short = program.apply("less", vectors.number_kept(program, keeps), span.least)
        if is_short is True:
            found = int(vectors.number_kept(program, keeps))
            raise too_short(window, found, span.least, scope, self.year)
        return keeps, is_short

    def _aggregate(self, node: Call, terms: list[tuple[Scope, int, Any]]) -> Any:
        """Applies an aggregate. Each term is a scope, a year, and whether it counts."""
        values = []
        keeps = []
        for scope, year, keep in terms:
            if node.where:
                keep = self._both(keep, partial(self.evaluate, node.where, scope, year))
            if keep is not False:
                values.append(self._branch(keep, node.arguments[0], scope, year))
                keeps.append(keep)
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

    def _not(self, test: Any) -> Any:
        return self.apply(OPERATORS["not"], [test])

    def _both(self, first: Any, evaluate_second: Callable[[], Any]) -> Any:
        return self.pick(first, self._guarded(first, evaluate_second, False), False)

    def _branch(self, test: Any, node: Node, scope: Scope, year: int) -> Any:
        """Evaluates a node for the paths on which the test holds."""
        stand_in = False if node.unit == YES_NO else NIL
        return self._guarded(test, partial(self.evaluate, node, scope, year), stand_in)

    def _prepare_operation(self, node: Operation) -> Prepared[Scope]:
        return partial(self._apply_to, OPERATORS[node.operator], node.operands)

    def _prepare_call(self, node: Call) -> Prepared[Scope]:
        return partial(self._apply_to, FUNCTIONS[node.function], node.arguments)

    def _prepare_logic(self, node: Logic) -> Prepared[Scope]:
        return partial(self._logic, node)

    def _prepare_choice(self, node: Choose) -> Prepared[Scope]:
        return partial(self._choose, node)

    def _apply_to(
        self, function: Function, arguments: tuple[Node, ...], scope: Scope, year: int
    ) -> Any:
        return self.apply(function, [self.evaluate(each, scope, year) for each in arguments])

    def _logic(self, node: Logic, scope: Scope, year: int) -> Any:
        left = self.evaluate(node.left, scope, year)
        if node.operator == "and":
            return self.pick(left, self._branch(left, node.right, scope, year), False)
        return self.pick(left, True, self._branch(self._not(left), node.right, scope, year))

    def _choose(self, node: Choose, scope: Scope, year: int) -> Any:
        test = self.evaluate(node.condition, scope, year)
        then = self._branch(test, node.then, scope, year)
        otherwise = self._branch(self._not(test), node.otherwise, scope, year)
        return self.pick(test, then, otherwise)

    def _next_year(self, node: Call, scope: Scope, year: int) -> Any:
        figure = node.arguments[0]
        looks_ahead: Any = True
        if len(node.arguments) > 1:
            looks_ahead = self.evaluate(node.arguments[1], scope, year)
        next_year = self._branch(looks_ahead, figure, scope, year + 1)
        this_year = self._branch(self._not(looks_ahead), figure, scope, year)
        return self.pick(looks_ahead, next_year, this_year)
