"""The years that count in a window, and a formula's figure in each of them."""

from bisect import insort
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial
from itertools import compress
from typing import NamedTuple, TypeVar

from regengine.formula.tree import Node
from regengine.formula.units import Value
from regengine.ledger.name_evaluator import NameEvaluator, NotComputableError
from regengine.ledger.scope import Scope
from regengine.rulefile.ruleset import LONGEST_WINDOW, Formula, Window
from regengine.words import counted

# A window's filter is a whole formula. An aggregate's argument and filter are nodes of one.
Expression = TypeVar("Expression", Formula, Node)
Evaluate = Callable[[Expression, Scope, int], Value]


class Span(NamedTuple):
    """A window's years since its scope began, before any filter, and how many must count.

    `length` is the number of years that it has when it is full.
    """

    years: range
    least: int
    length: int


class WindowReader:
    """Reads the windows of a rule set, and evaluates every year of them each time."""

    def __init__(self, evaluator: NameEvaluator) -> None:
        self._evaluator = evaluator

    def year_began(self) -> None:
        """Is called when the evaluator begins a year. Only a reader with a cache has work to do."""

    def span(self, window: Window, scope: Scope, year: int) -> Span:
        """Returns the span of the window as it is seen from that year."""
        evaluator = self._evaluator
        evaluator.used.add(window)
        length = number_of_years(
            evaluator, evaluator.compute(window.years, scope, year), scope, year
        )
        least = length
        if window.at_least:
            at_least = number_of_years(
                evaluator, evaluator.compute(window.at_least, scope, year), scope, year
            )
            least = min(length, at_least)
        end = year + 1 if window.includes_this_year else year
        return Span(range(max(scope.first_year, end - length), end), least, length)

    def sufficient_span(self, window: Window, scope: Scope, year: int) -> Span:
        """Returns the span, or raises NotComputableError if the scope began too late for it."""
        span = self.span(window, scope, year)
        if len(span.years) < span.least:
            raise self._lack_of_history(window, span, len(span.years), scope, year)
        return span

    def kept_years(self, window: Window, scope: Scope, year: int) -> Sequence[int]:
        """Returns the years that pass the window's filters, the oldest first.

        Raises NotComputableError if they are fewer than the window needs.
        """
        if window.where is None:
            return self.sufficient_span(window, scope, year).years
        span = self.span(window, scope, year)
        try:
            kept = self._filtered(window, window.where, span, scope)
        except NotComputableError:
            self.sufficient_span(window, scope, year)  # too few years are the first thing to mend
            raise
        if len(kept) < span.least:
            seen_from = min(year, self._evaluator.year)
            raise self._lack_of_history(window, span, len(kept), scope, seen_from)
        return kept

    def _filtered(self, window: Window, where: Formula, span: Span, scope: Scope) -> list[int]:
        years = span.years
        compute = self._evaluator.compute
        kept = list(compress(years, self.by_year(compute, where, scope, years)))
        if len(kept) < span.least and window.if_too_few:
            dropped = [each for each in years if each not in kept]
            kept += compress(dropped, self.by_year(compute, window.if_too_few, scope, dropped))
            kept.sort()
        if window.filled_up_from:
            for year in reversed(years):
                is_wanted = len(kept) < span.least and year not in kept
                if is_wanted and compute(window.filled_up_from, scope, year):
                    insort(kept, year)
        return kept

    def _lack_of_history(
        self, window: Window, span: Span, found: int, scope: Scope, year: int
    ) -> NotComputableError:
        """Returns the error for a window with too few years, and what would supply the rest."""
        error = too_short(window, found, span.least, scope, year)
        missing = span.least - found
        if missing <= span.length - len(span.years):  # rows before the window would not count
            error.rows_to_add = missing
        read_by_filters: set[str] = set()
        for condition in (window.where, window.if_too_few, window.filled_up_from):
            if condition:
                read_by_filters.update(read.name for read in condition.tree.reads)
        for name, entry in self._evaluator.rules.inputs.items():
            if entry.is_optional and name in read_by_filters:
                error.inputs_to_give.append(name)
        return error

    def by_year(
        self,
        evaluate: Evaluate[Expression],
        expression: Expression,
        scope: Scope,
        years: Sequence[int],
    ) -> list[Value]:
        """Returns what `evaluate` gives for the expression in each of the years, oldest first."""
        values = []
        for year in years:
            values.append(evaluate(expression, scope, year))
        return values


class _ValuesByYear(dict[int, Value]):
    """Evaluates a year when it is first asked for, and keeps the value."""

    def __init__(self, evaluate: Callable[[int], Value]) -> None:
        self._evaluate = evaluate

    def __missing__(self, year: int) -> Value:
        value = self[year] = self._evaluate(year)
        return value


class CachingWindowReader(WindowReader):
    """Evaluates each year of a window once, since next year's window shares all but one of them.

    The checker lets nothing in a window read an account, so a posting changes none of these
    figures. A change of the law does, and the evaluator then takes a new reader.
    """

    def __init__(self, evaluator: NameEvaluator) -> None:
        super().__init__(evaluator)
        self._kept_years: dict[tuple[Window, Scope, int], Sequence[int]] = {}
        self._values: dict[tuple[Formula | Node, Scope], _ValuesByYear] = {}

    def year_began(self) -> None:
        self._kept_years.clear()  # those seen from next year rest on a stand-in for its row

    def kept_years(self, window: Window, scope: Scope, year: int) -> Sequence[int]:
        key = (window, scope, year)
        kept = self._kept_years.get(key)
        if kept is None:
            kept = self._kept_years[key] = super().kept_years(window, scope, year)
        return kept

    def by_year(
        self,
        evaluate: Evaluate[Expression],
        expression: Expression,
        scope: Scope,
        years: Sequence[int],
    ) -> list[Value]:
        if years and years[-1] > self._evaluator.year:
            # This year's row stands in for next year's, and must not be kept as the real one.
            return super().by_year(evaluate, expression, scope, years)
        values = self._values.get((expression, scope))
        if values is None:
            values = _ValuesByYear(partial(evaluate, expression, scope))
            self._values[expression, scope] = values
        return [values[year] for year in years]


def number_of_years(evaluator: NameEvaluator, figure: Value, scope: Scope, year: int) -> int:
    """Returns a figure as a number of years, or raises NotComputableError if it cannot be one."""
    count = evaluator.settled(figure)
    if isinstance(count, Decimal) and 0 <= count <= LONGEST_WINDOW and count == int(count):
        return int(count)
    reason = f"a number of years must be whole, and from 0 to {LONGEST_WINDOW}"
    raise NotComputableError(reason, scope, year, str(count))


def too_short(
    window: Window, found: int, least: int, scope: Scope, year: int
) -> NotComputableError:
    """Returns the error for a window that has `found` years, and needs at least `least`."""
    reason = f"too short a history: {window.name} needs {counted(least, 'year')}"
    detail = f"has {counted(found, 'usable year')}"
    error = NotComputableError(reason, scope, year, detail, lacks_history=True)
    error.is_too_short = True
    return error
