"""The functions that read other years, other lines or the accounts of one company."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from itertools import compress, pairwise
from typing import Any, cast

from regengine.formula.checker import GROUPS
from regengine.formula.decimals import UndefinedError
from regengine.formula.evaluator import Prepared
from regengine.formula.functions import FUNCTIONS, OPERATORS, Function
from regengine.formula.numbers import NIL
from regengine.formula.tree import Call, Node
from regengine.formula.units import MONEY, Level, Unit, Value
from regengine.ledger.balances import RunningBalance
from regengine.ledger.name_evaluator import NameEvaluator, NotComputableError
from regengine.ledger.scope import Scope
from regengine.ledger.windows import CachingWindowReader, WindowReader, number_of_years
from regengine.rulefile.ruleset import (
    OTHERWISE,
    Account,
    Formula,
    NamedValue,
    Parameter,
    RuleSet,
    Window,
)


class LedgerEvaluator(NameEvaluator):
    """Evaluates any formula of a rule set, and holds the accounts of the year being closed.

    The year loop does its arithmetic through `apply`, `least`, `greatest`, `pick`, `compute_if`,
    `share` and `rounded`, so that a subclass can run it on vectors or on cells.
    """

    balance_type: type[RunningBalance] = RunningBalance

    def __init__(self, rules: RuleSet, as_of: int | None = None) -> None:
        super().__init__(rules, as_of)
        self.balances: dict[tuple[str, Scope], RunningBalance] = {}  # by account and holder
        self.posted: dict[tuple[str, Scope], Decimal] = {}  # by step and scope
        self.fixings: dict[tuple[Account, Scope], int] = {}  # the years of the fixed values used
        self.windows = self._new_window_reader()
        self._maximums: dict[tuple[Account, Scope], Decimal] = {}
        self._shares: dict[tuple[Call, Scope, int], dict[Scope, Decimal]] = {}
        self._functions: dict[str, Callable[[Call, Scope, int], Value]] = {
            "previous": self._previous,
            "next_year": self._next_year,
            "ever": self._ever,
            "first_year": self._first_year,
            "has_history": self._has_history,
            "scheduled": self._scheduled,
            "given": self._given,
            "rounded": self._rounded,
            "pro_rata": self._pro_rata,
            "maximum": self._maximum,
            "older_than": self._older_than,
            "posted": self._posted,
            "opening": self._account_figure,
            "balance": self._account_figure,
            "closing": self._account_figure,
            "additions": self._account_figure,
            "releases": self._account_figure,
        }

    def begin(self, year: int) -> None:
        """Makes this the year being closed, with no account open yet."""
        super().begin(year)
        self.windows.year_began()
        self._maximums.clear()
        self.balances = {}
        self.posted = {}
        self.fixings = {}

    def _law_changed(self) -> None:
        super()._law_changed()
        self.windows = self._new_window_reader()

    def _new_window_reader(self) -> WindowReader:
        return CachingWindowReader(self) if self.saves_work else WindowReader(self)

    def accounts_moved(self) -> None:
        super().accounts_moved()
        self._shares.clear()

    def openings_moved(self) -> None:
        super().openings_moved()
        self._maximums.clear()

    def apply(self, function: Function, values: list[Any]) -> Any:
        """Returns the result of an operator or a function of the table."""
        assert function.exact
        return function.exact(values)

    def least(self, first: Decimal, second: Decimal) -> Decimal:
        """Returns the smaller of two amounts."""
        return min(first, second)

    def greatest(self, first: Decimal, second: Decimal) -> Decimal:
        """Returns the larger of two amounts."""
        return max(first, second)

    def pick(self, test: Value, then: Any, otherwise: Any) -> Any:
        """Returns `then` where the test holds, and `otherwise` where it does not."""
        return then if test else otherwise

    def compute_if(
        self, test: Value, formula: Formula, scope: Scope, stand_in: Value, years_on: int = 0
    ) -> Any:
        """Returns this year's value of the formula where the test holds, and else the stand-in."""
        return self.compute(formula, scope, self.year + years_on) if test else stand_in

    def amount_if(self, test: Value, formula: Formula, scope: Scope, looks_ahead: Value) -> Any:
        """Returns a formula's amount where the test holds: next year's where it `looks_ahead`."""
        if looks_ahead is False:
            return self.compute_if(test, formula, scope, NIL)
        next_year = self.compute_if(looks_ahead, formula, scope, NIL, years_on=1)
        this_year = self.compute_if(self.pick(looks_ahead, False, test), formula, scope, NIL)
        return self.pick(looks_ahead, next_year, this_year)

    def rounded(self, amount: Decimal, unit: Unit) -> Decimal:
        """Returns money rounded as the rule file says, and any other figure as it is."""
        return self.rules.rounding.apply(amount) if unit.money_power == 1 else amount

    def share(self, total: Decimal, weights: list[Decimal]) -> list[Decimal]:
        """Returns a share of the total for each weight. The shares add up to the rounded total."""
        has_negative_weight = any(weight < 0 for weight in weights)
        if has_negative_weight or (self.rounded(total, MONEY) and not any(weights)):
            raise UndefinedError("weights that are negative, or all zero")
        return self.rules.rounding.apportion(total, weights)

    def maximum(self, account: Account, scope: Scope) -> Decimal | None:
        """Returns the account's rounded maximum for this year, or None if it has no maximum."""
        if account.maximum is None:
            return None
        maximum = self._maximums.get((account, scope))
        if maximum is None:
            looks_ahead: Value = False
            if account.next_year_if:
                looks_ahead = self.compute(account.next_year_if, scope, self.year)
            amount = self.amount_if(True, account.maximum, scope, looks_ahead)
            maximum = self.rounded(amount, account.unit)
            if self.saves_work:  # the checker lets a maximum read nothing that a posting changes
                self._maximums[account, scope] = maximum
        return maximum

    def years_of(self, formula: Formula, scope: Scope) -> int:
        """Returns the length of a fixing or of a schedule, which is a year at least."""
        years = number_of_years(self, self.compute(formula, scope, self.year), scope, self.year)
        if not years:
            raise NotComputableError(f"{formula} is 0 years in {formula.owner}", scope, self.year)
        return years

    def fixed_value(self, entry: NamedValue, scope: Scope, year: int) -> Value:
        assert entry.fixed_for
        assert entry.fixed_in
        memo = self.balances.get((entry.fixed_in.name, scope))
        fixed_in = int(memo.opening) if memo else 0
        if not 0 < self.year - fixed_in < self.years_of(entry.fixed_for, scope):
            fixed_in = self.year
        value = self.value(entry, scope, fixed_in)
        if memo:
            self.fixings[entry.fixed_in, scope] = fixed_in
        return value

    def banded_value(self, parameter: Parameter, figure: Decimal) -> Value:
        bands = parameter.bands(self.law_year)
        below_all = parameter.table(self.law_year).get(OTHERWISE)
        if not parameter.is_interpolated:
            assert below_all
            value = self.setting_value(parameter, below_all)
            for band, setting in bands:
                is_reached = self.apply(
                    OPERATORS[">" if band.is_above else ">="], [figure, band.bound]
                )
                value = self.pick(is_reached, self.setting_value(parameter, setting), value)
            return value
        points = [
            (band.bound, cast(Decimal, self.setting_value(parameter, setting)))
            for band, setting in bands
        ]
        lowest, on_the_line = points[0]
        for (start, at_start), (end, at_end) in pairwise(points):
            covered = self.least(self.greatest(figure, start), end) - start
            on_the_line += self.apply(OPERATORS["/"], [covered * (at_end - at_start), end - start])
        if below_all is None:
            return on_the_line
        is_below = self.apply(OPERATORS["<"], [figure, lowest])
        below = self.setting_value(parameter, below_all)
        return cast(Value, self.pick(is_below, below, on_the_line))

    def _prepare_ledger_call(self, node: Call) -> Prepared[Scope]:
        if node.over is None:
            return partial(self._functions[node.function], node)
        if node.over.name in GROUPS:
            member_level, _ = GROUPS[node.over.name]
            return partial(self._over_group, node, member_level)
        return partial(self._over_window, node, self.rules.windows[node.over.name])

    def _over_group(self, node: Call, level: Level, scope: Scope, year: int) -> Value:
        members = self.members(scope, level, year)
        if node.where:
            members = [each for each in members if self.evaluate(node.where, each, year)]
        values = [self.evaluate(node.arguments[0], each, year) for each in members]
        return _aggregated(node, values)

    def _over_window(self, node: Call, window: Window, scope: Scope, year: int) -> Value:
        try:
            return self._over_years(node, window, scope, year)
        except NotComputableError as error:
            if error.year < self.year:
                error.lacks_history = True
            raise

    def _over_years(self, node: Call, window: Window, scope: Scope, year: int) -> Value:
        years = self.windows.kept_years(window, scope, year)
        if node.where:
            passes = self.windows.by_year(self.evaluate, node.where, scope, years)
            years = list(compress(years, passes))
        values = self.windows.by_year(self.evaluate, node.arguments[0], scope, years)
        return _aggregated(node, values)

    def _previous(self, node: Call, scope: Scope, year: int) -> Value:
        years_back = 1
        if len(node.arguments) > 1:
            years_back = number_of_years(
                self, self.evaluate(node.arguments[1], scope, year), scope, year
            )
        earlier = year - years_back
        if earlier < scope.first_year:
            reason = "too short a history: a figure of an earlier year is needed"
            too_early = NotComputableError(reason, scope, earlier, lacks_history=True)
            too_early.is_too_short = True
            too_early.rows_to_add = scope.first_year - earlier
            raise too_early
        try:
            return self.evaluate(node.arguments[0], scope, earlier)
        except NotComputableError as error:
            error.lacks_history = True
            raise

    def _has_history(self, node: Call, scope: Scope, year: int) -> bool:
        return self._unless_too_short(node.arguments[0], scope, year) is not None

    def _unless_too_short(self, node: Node, scope: Scope, year: int) -> Value | None:
        try:
            return self.evaluate(node, scope, year)
        except NotComputableError as error:
            if error.is_too_short:
                return None
            error.lacks_history = error.lacks_history or year < self.year
            raise

    def _years_it_may_hold(self, node: Call, scope: Scope, year: int) -> list[tuple[int, Value]]:
        """The years so far in which a test may hold, up to the first in which it surely does."""
        found: list[tuple[int, Value]] = []
        for each in range(scope.first_year, year + 1):
            holds = self._unless_too_short(node.arguments[0], scope, each)
            if holds is not None and holds is not False:
                found.append((each, holds))
            if holds is True:
                break
        return found

    def _ever(self, node: Call, scope: Scope, year: int) -> Value:
        has_held: Value = False
        for _, holds in self._years_it_may_hold(node, scope, year):
            has_held = self.pick(has_held, True, holds)
        return has_held

    def _first_year(self, node: Call, scope: Scope, year: int) -> Value:
        first: Value = NIL
        for each, holds in reversed(self._years_it_may_hold(node, scope, year)):
            first = self.pick(holds, Decimal(each), first)
        return self.unless(
            self.apply(OPERATORS["=="], [first, NIL]), first, "a test that never held"
        )

    def unless(self, is_undefined: Value, value: Value, reason: str) -> Value:
        """Returns the value, or raises UndefinedError with the reason where it has none."""
        if is_undefined:
            raise UndefinedError(reason)
        return value

    def _next_year(self, node: Call, scope: Scope, year: int) -> Value:
        figure = node.arguments[0]
        if len(node.arguments) > 1 and not self.evaluate(node.arguments[1], scope, year):
            return self.evaluate(figure, scope, year)
        return self.evaluate(figure, scope, year + 1)

    def _given(self, node: Call, scope: Scope, year: int) -> bool:
        is_given = self.is_given(self.rules.inputs[node.target], scope, year)
        if not is_given:
            self.absent.add(node.target)
        return is_given

    def _number(self, node: Node, scope: Scope, year: int) -> Decimal:
        return cast(Decimal, self.evaluate(node, scope, year))

    def _rounded(self, node: Call, scope: Scope, year: int) -> Decimal:
        return self.rounded(self._number(node.arguments[0], scope, year), MONEY)

    def _pro_rata(self, node: Call, scope: Scope, year: int) -> Decimal:
        total_node, weight_node = node.arguments
        whole = scope.up[total_node.level]
        key = (node, whole, year)
        if key not in self._shares:
            members = self.members(whole, node.level, year)
            total = self._number(total_node, whole, year)
            weights = [self._number(weight_node, member, year) for member in members]
            self._shares[key] = dict(zip(members, self.share(total, weights), strict=True))
        return self._shares[key].get(scope, NIL)

    def _maximum(self, node: Call, scope: Scope, year: int) -> Decimal:
        account = self.rules.accounts[node.target]
        maximum = self.maximum(account, scope) if scope.holds(account, self.year) else NIL
        assert maximum is not None
        return maximum

    def _posted(self, node: Call, scope: Scope, year: int) -> Decimal:
        return self.posted.get((node.target, scope), NIL)

    def _account_figure(self, node: Call, scope: Scope, year: int) -> Decimal:
        """A line or class that keeps no such account holds nothing in it."""
        running_balance = self.balances.get((node.target, scope))
        if running_balance is None:
            return NIL
        attribute = "start" if node.function == "opening" else node.function
        return cast(Decimal, getattr(running_balance, attribute))

    def _scheduled(self, node: Call, scope: Scope, year: int) -> Decimal:
        step = next(step for step in self.rules.steps if step.name == node.target)
        assert step.schedule
        schedule = self.balances.get((step.schedule.name, scope))
        return schedule.balance if schedule else NIL

    def _older_than(self, node: Call, scope: Scope, year: int) -> Decimal:
        age = number_of_years(self, self.evaluate(node.arguments[0], scope, year), scope, year)
        holder = scope.up[self.rules.accounts[node.target].level]
        running_balance = self.balances.get((node.target, holder))
        return running_balance.added_before(self.year - age) if running_balance else NIL


def _aggregated(node: Call, values: list[Value]) -> Value:
    exact = FUNCTIONS[node.function].exact
    assert exact
    return exact(values)
