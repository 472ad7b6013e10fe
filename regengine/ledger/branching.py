"""The ledger on figures that are not settled: vectors of paths, or the cells of a spreadsheet.

A test on such a figure is neither true nor false. So both branches are followed, and a failure in
one of them counts only where it is taken.
"""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from decimal import DecimalException
from functools import partial
from typing import Any, NamedTuple

from regengine.formula.decimals import UndefinedError
from regengine.formula.evaluator import Prepared
from regengine.formula.functions import FUNCTIONS, OPERATORS, Function
from regengine.formula.numbers import NIL
from regengine.formula.tree import Call, Choose, Logic, Node, Operation
from regengine.formula.units import YES_NO, Level
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.scope import Scope
from regengine.ledger.windows import Span, too_short
from regengine.rulefile.ruleset import Formula, NamedValue, Window


class Member(NamedTuple):
    """One year of a window or one line of a group, its figure, and whether it counts."""

    scope: Scope
    year: int
    keep: Any
    value: Any


class BranchingEvaluator(LedgerEvaluator):
    """What all such number systems share. A figure that is settled stays an exact value."""

    @abstractmethod
    def varies(self, figure: Any) -> bool:
        """Returns whether a figure is not settled."""

    @abstractmethod
    def faulty(self, value: Any, where: Any, reason: str, is_too_short: bool = False) -> Any:
        """Returns a figure that is the value, but has none where the test holds."""

    @abstractmethod
    def _either(self, first: Any, second: Any) -> Any:
        """Returns the test that one of two holds."""

    @abstractmethod
    def _is_short(self, window: Window, scope: Scope, span: Span, keeps: list[Any]) -> Any:
        """Returns the test that too few years of the span count."""

    @abstractmethod
    def _aggregate(self, node: Call, members: Sequence[Member]) -> Any:
        """Returns the aggregate of the members that count."""

    def least(self, first: Any, second: Any) -> Any:
        return self.apply(FUNCTIONS["min"], [first, second])

    def greatest(self, first: Any, second: Any) -> Any:
        return self.apply(FUNCTIONS["max"], [first, second])

    def compute_if(
        self, test: Any, formula: Formula, scope: Scope, stand_in: Any, years_on: int = 0
    ) -> Any:
        evaluate = partial(self.compute, formula, scope, self.year + years_on)
        return self._guarded(test, evaluate, stand_in)

    def unless(self, is_undefined: Any, value: Any, reason: str) -> Any:
        if self.varies(is_undefined):
            return self.faulty(value, is_undefined, reason)
        return super().unless(is_undefined, value, reason)

    def value(self, entry: NamedValue, scope: Scope, year: int) -> Any:
        has_needs: Any = entry.needs is None or self.compute(entry.needs, scope, year)
        if not self.varies(has_needs):
            return super().value(entry, scope, year)
        self.used.add(entry)
        value = self.compute(entry.formula, scope, year)
        return self.faulty(value, self._not(has_needs), entry.otherwise)

    # Branches

    def _guarded(self, test: Any, evaluate: Callable[[], Any], stand_in: Any) -> Any:
        """Returns what `evaluate` gives, for use only where the test holds."""
        if not self.varies(test):
            return evaluate() if test else stand_in
        try:
            return evaluate()
        except NotComputableError as error:
            return self.faulty(stand_in, True, str(error), error.is_too_short)
        except (UndefinedError, DecimalException) as error:
            return self.faulty(stand_in, True, str(error))

    def _not(self, test: Any) -> Any:
        return self.apply(OPERATORS["not"], [test])

    def _both(self, first: Any, evaluate_second: Callable[[], Any]) -> Any:
        return self.pick(first, self._guarded(first, evaluate_second, False), False)

    def _branch(self, test: Any, node: Node, scope: Scope, year: int) -> Any:
        """Evaluates a node for use where the test holds."""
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

    # Groups and windows

    def _over_group(self, node: Call, level: Level, scope: Scope, year: int) -> Any:
        scopes = self.members(scope, level, year)
        members = [self._member(node, each, year, True) for each in scopes]
        return self._aggregate(node, [each for each in members if each.keep is not False])

    def _over_years(self, node: Call, window: Window, scope: Scope, year: int) -> Any:
        span = self.windows.sufficient_span(window, scope, year)
        keeps, is_short = self._window_filter(window, scope, span)
        members = [
            self._member(node, scope, each, keep)
            for each, keep in zip(span.years, keeps, strict=True)
        ]
        result = self._aggregate(node, [each for each in members if each.keep is not False])
        return self.faulty(result, is_short, "too short a history", is_too_short=True)

    def _member(self, node: Call, scope: Scope, year: int, keep: Any) -> Member:
        if node.where:
            keep = self._both(keep, partial(self.evaluate, node.where, scope, year))
        return Member(scope, year, keep, self._branch(keep, node.arguments[0], scope, year))

    def _passes(self, window: Window, scope: Scope, year: int) -> Any:
        """Returns the test that a year passes the window's own filter."""
        assert window.where
        return self.compute(window.where, scope, year)

    def _window_filter(self, window: Window, scope: Scope, span: Span) -> tuple[list[Any], Any]:
        """Returns whether each year of the span counts, and whether too few of them do."""
        if window.where is None:
            return [True] * len(span.years), False
        keeps = [self._passes(window, scope, year) for year in span.years]
        is_short = self._is_short(window, scope, span, keeps)
        if window.if_too_few and is_short is not False:
            fallbacks = [
                self._both(is_short, partial(self.compute, window.if_too_few, scope, year))
                for year in span.years
            ]
            keeps = [self._either(*pair) for pair in zip(keeps, fallbacks, strict=True)]
            is_short = self._is_short(window, scope, span, keeps)
        if window.filled_up_from and is_short is not False:
            for index, year in reversed(list(enumerate(span.years))):
                is_wanted = self.pick(keeps[index], False, is_short)
                fills = self._both(
                    is_wanted, partial(self.compute, window.filled_up_from, scope, year)
                )
                keeps[index] = self._either(keeps[index], fills)
                is_short = self._is_short(window, scope, span, keeps)
        if is_short is True:
            found = sum(keep is True for keep in keeps)
            raise too_short(window, found, span.least, scope, self.year)
        return keeps, is_short
