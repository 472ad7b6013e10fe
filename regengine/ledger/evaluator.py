"""What each name of a rule set comes to, for one company."""

from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal, DecimalException
from typing import Any, cast

from regengine.errors import refusal
from regengine.formula.checker import GROUPS
from regengine.formula.evaluator import Evaluator
from regengine.formula.functions import FUNCTIONS, UndefinedError
from regengine.formula.numbers import NIL, shown
from regengine.formula.tree import Call, Name
from regengine.formula.units import MONEY, Level, Unit, Value
from regengine.ledger.balances import RunningBalance
from regengine.ledger.scope import Scope
from regengine.rulefile.ruleset import (
    LONGEST_WINDOW,
    OTHERWISE,
    Account,
    Clause,
    Formula,
    Input,
    NamedValue,
    Parameter,
    RuleSet,
    Setting,
    Window,
)
from regengine.words import counted

MemoryKey = tuple[object, Scope, int]


class NotComputableError(Exception):
    """A figure has no value. Like cases share a `reason`; `detail` is this one's own."""

    def __init__(self, reason: str, scope: Scope, year: int, detail: str = "") -> None:
        super().__init__(reason)
        self.reason, self.scope, self.year, self.detail = reason, scope, year, detail
        self.lacks_history = False


class LedgerEvaluator(Evaluator[Scope]):
    """Evaluates formulas under the law of the year being closed, whatever year they look at.

    The year loop does its arithmetic through `least`, `greatest`, `pick` and `guarded`, so that a
    subclass can run it on vectors.
    """

    running = RunningBalance

    def __init__(self, rules: RuleSet, as_of: int | None = None) -> None:
        super().__init__()
        self.rules = rules
        self.as_of = as_of
        self.year = self.law_year = 0
        self.balances: dict[tuple[str, Scope], RunningBalance] = {}
        self.posted: dict[tuple[str, Scope], Decimal] = {}
        self.used: set[Clause] = set()
        self.settings_used: set[tuple[str, Setting]] = set()
        self.filled: dict[str, set[tuple[str, int]]] = defaultdict(set)  # by segment and year
        self.absent: set[str] = set()
        self._cache: dict[MemoryKey, Value] = {}
        self._cache_until_posting: dict[MemoryKey, Value] = {}
        self._shares: dict[MemoryKey, dict[Scope, Decimal]] = {}
        self._law_changes = rules.law_changes
        self._calls: dict[str, Callable[[Call, Scope, int], Value]] = {
            "previous": self._previous,
            "next_year": self._next_year,
            "given": self._given,
            "rounded": self._rounded,
            "pro_rata": self._pro_rata,
            "maximum": self._maximum,
            "older_than": self._older_than,
            "posted": lambda node, scope, year: self.posted.get((node.target, scope), NIL),
            **dict.fromkeys(["opening", "balance", "closing", "additions", "releases"], self._held),
        }

    def begin(self, year: int) -> None:
        earlier, self.year, self.law_year = self.law_year, year, self.as_of or year
        if any((first <= earlier) != (first <= self.law_year) for first in self._law_changes):
            self._cache.clear()
        self.balances, self.posted = {}, {}
        self.accounts_moved()

    def accounts_moved(self) -> None:
        self._cache_until_posting.clear()
        self._shares.clear()

    def members(self, scope: Scope, level: Level, year: int) -> list[Scope]:
        year = min(year, self.year)
        return [each for each in scope.within(level) if each.is_active(year, self.law_year)]

    def compute(self, formula: Formula, scope: Scope, year: int) -> Value:
        try:
            return self.evaluate(formula.tree, scope, year)
        except (UndefinedError, DecimalException) as error:
            cause = error if isinstance(error, UndefinedError) else "a number too large to hold"
            raise NotComputableError(
                f"{cause} in {formula.owner}: {formula}", scope, year
            ) from None

    def amount(self, formula: Formula, scope: Scope, year: int) -> Decimal:
        return cast(Decimal, self.compute(formula, scope, year))

    def least(self, first: Decimal, second: Decimal) -> Decimal:
        return min(first, second)

    def greatest(self, first: Decimal, second: Decimal) -> Decimal:
        return max(first, second)

    def pick(self, test: Value, then: Decimal, otherwise: Decimal) -> Decimal:
        return then if test else otherwise

    def guarded(self, test: Value, evaluate: Callable[[], Any], stand_in: Any = NIL) -> Any:
        """Evaluates only where the test holds."""
        return evaluate() if test else stand_in

    def rounded(self, amount: Decimal, unit: Unit) -> Decimal:
        return self.rules.rounding.apply(amount) if unit == MONEY else amount

    def maximum(self, account: Account, scope: Scope) -> Decimal | None:
        if account.maximum is None:
            return None
        return self.rounded(self.amount(account.maximum, scope, self.year), account.unit)

    def is_given(self, entry: Input, scope: Scope, year: int) -> bool:
        return entry.assumed is not None or entry.name in scope.years.get(min(year, self.year), ())

    def look_up(self, node: Name | Call, scope: Scope, year: int) -> Value:
        scope = scope.up[node.level]
        memory = self._cache_until_posting if node.reads_ledger or year > self.year else self._cache
        key = (node.name if isinstance(node, Name) else node, scope, year)
        value = memory.get(key)
        if value is None:
            value = memory[key] = self.work_out(node, scope, year)
        return value

    def work_out(self, node: Name | Call, scope: Scope, year: int) -> Value:
        if isinstance(node, Call):
            return (self._aggregate if node.over else self._calls[node.function])(node, scope, year)
        name, rules = node.name, self.rules
        if name in rules.values:
            return self.value(rules.values[name], scope, year)
        if name in rules.inputs:
            return self.input(rules.inputs[name], scope, year)
        if name in rules.parameters:
            return self.setting(rules.parameters[name], scope).value
        return Decimal(year) if name == "year" else scope.kind if name == "kind" else scope.segment

    def value(self, entry: NamedValue, scope: Scope, year: int) -> Value:
        self.used.add(entry)
        if entry.needs and not self.compute(entry.needs, scope, year):
            raise NotComputableError(
                f"{entry.otherwise} ({entry.name} needs {entry.needs})", scope, year
            )
        return self.compute(entry.formula, scope, year)

    def input(self, entry: Input, scope: Scope, year: int) -> Value:
        self.used.add(entry)
        row = scope.years.get(min(year, self.year))  # no later row is ever read
        if row is None and scope.level == Level.LINE:
            reason = (
                "a line has no row for a year (a line ends with a row of 0 premium and 0 claims)"
            )
            raise NotComputableError(reason, scope, year)
        if row and entry.name in row:
            return row[entry.name].value
        formula = entry.assumed or entry.default
        if formula is None:
            raise NotComputableError(f"the table gives no {entry.name}", scope, year)
        self.filled[entry.name].add((scope.segment, min(year, self.year)))
        value = self.compute(formula, scope, year)
        if not entry.column.range.allows(value):
            reason = f"{formula.owner} is outside its range: it must be {entry.column.range}"
            if not formula.tree.reads:
                raise refusal(reason, formula.text.place, "give a value in that range")
            raise NotComputableError(reason, scope, year, shown(value, entry.column.unit))
        return value

    def setting(self, parameter: Parameter, scope: Scope) -> Setting:
        self.used.add(parameter)
        key: Value = scope.kind if parameter.by == "kind" else scope.segment
        if parameter.by in self.rules.parameters:
            key = self.setting(self.rules.parameters[parameter.by], scope).value
        table = parameter.table(self.law_year)
        setting = table.get(str(key)) or table.get(OTHERWISE)
        if setting is None:
            reason = f"the parameter {parameter.name} has no value for {key or 'this company'}"
            raise NotComputableError(reason, scope, self.year)
        self.settings_used.add((parameter.name, setting))
        return setting

    def window_years(self, window: Window, scope: Scope, year: int) -> tuple[range, int]:
        """The years of the window since the scope began, and how many of them must count."""
        self.used.add(window)
        length = least = self._years(self.compute(window.years, scope, year), scope, year)
        if window.at_least:
            least = min(
                length, self._years(self.compute(window.at_least, scope, year), scope, year)
            )
        end = year + window.includes_this_year
        return range(max(scope.first_year, end - length), end), least

    def _years(self, count: Value, scope: Scope, year: int) -> int:
        if not (
            isinstance(count, Decimal) and 0 <= count <= LONGEST_WINDOW and count == int(count)
        ):
            reason = f"a number of years must be whole, and from 0 to {LONGEST_WINDOW}"
            raise NotComputableError(reason, scope, year, str(count))
        return int(count)

    def _aggregate(self, node: Call, scope: Scope, year: int) -> Value:
        assert node.over
        if node.over.name in GROUPS:
            members = self.members(scope, GROUPS[node.over.name][0], year)
            return self.combine(node, [(member, year) for member in members], None, 0)
        window = self.rules.windows[node.over.name]
        years, least = self.window_years(window, scope, year)
        try:
            if len(years) < least:
                raise too_short(window, len(years), least, scope, year)
            return self.combine(node, [(scope, each) for each in years], window, least)
        except NotComputableError as error:
            error.lacks_history |= error.year < self.year
            raise

    def combine(
        self, node: Call, cases: list[tuple[Scope, int]], window: Window | None, least: int
    ) -> Value:
        """Applies an aggregate to the lines, classes or years that its filters let through."""
        if window and window.where:
            kept = [case for case in cases if self.compute(window.where, *case)]
            if len(kept) < least and (spare := window.if_too_few):
                kept = [case for case in cases if case in kept or self.compute(spare, *case)]
            if len(kept) < least:
                raise too_short(window, len(kept), least, cases[0][0], self.year)
            cases = kept
        if node.where:
            cases = [case for case in cases if self.evaluate(node.where, *case)]
        exact, argument = FUNCTIONS[node.function].exact, node.arguments[0]
        assert exact
        return exact([self.evaluate(argument, scope, year) for scope, year in cases])

    def _previous(self, node: Call, scope: Scope, year: int) -> Value:
        figure, *count = node.arguments
        earlier = year - (
            self._years(self.evaluate(count[0], scope, year), scope, year) if count else 1
        )
        try:
            if earlier < scope.first_year:
                reason = "too short a history: a figure of an earlier year is needed"
                raise NotComputableError(reason, scope, earlier)
            return self.evaluate(figure, scope, earlier)
        except NotComputableError as error:
            error.lacks_history = True
            raise

    def _next_year(self, node: Call, scope: Scope, year: int) -> Value:
        figure, *test = node.arguments
        looks_ahead = not test or self.evaluate(test[0], scope, year)
        return self.evaluate(figure, scope, year + bool(looks_ahead))

    def _given(self, node: Call, scope: Scope, year: int) -> bool:
        is_given = self.is_given(self.rules.inputs[node.target], scope, year)
        if not is_given:
            self.absent.add(node.target)
        return is_given

    def _number(self, node: Call, index: int, scope: Scope, year: int) -> Decimal:
        return cast(Decimal, self.evaluate(node.arguments[index], scope, year))

    def _rounded(self, node: Call, scope: Scope, year: int) -> Decimal:
        return self.rounded(self._number(node, 0, scope, year), MONEY)

    def _pro_rata(self, node: Call, scope: Scope, year: int) -> Decimal:
        whole = scope.up[node.arguments[0].level]
        if (node, whole, year) not in self._shares:
            members = self.members(whole, node.level, year)
            total = self._number(node, 0, whole, year)
            weights = [self._number(node, 1, member, year) for member in members]
            self._shares[node, whole, year] = dict(
                zip(members, self.share(total, weights), strict=True)
            )
        return self._shares[node, whole, year].get(scope, NIL)

    def share(self, total: Decimal, weights: list[Decimal]) -> list[Decimal]:
        if any(weight < 0 for weight in weights) or (
            self.rounded(total, MONEY) and not any(weights)
        ):
            raise UndefinedError("weights that are negative, or all zero")
        return self.rules.rounding.apportion(total, weights)

    def _maximum(self, node: Call, scope: Scope, year: int) -> Decimal:
        maximum = self.maximum(self.rules.accounts[node.target], scope)
        assert maximum is not None
        return maximum

    def _held(self, node: Call, scope: Scope, year: int) -> Decimal:
        amount: Decimal = getattr(self.balances[node.target, scope], node.function)
        return amount

    def _older_than(self, node: Call, scope: Scope, year: int) -> Decimal:
        age = self._years(self.evaluate(node.arguments[0], scope, year), scope, year)
        holder = scope.up[self.rules.accounts[node.target].level]
        return self.balances[node.target, holder].added_before(year - age)


def too_short(
    window: Window, found: int, least: int, scope: Scope, year: int
) -> NotComputableError:
    reason = f"too short a history: {window.name} needs {counted(least, 'year')}"
    error = NotComputableError(reason, scope, year, f"has {found}")
    error.lacks_history = True
    return error
