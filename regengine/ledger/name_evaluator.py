"""The value of each name of a rule set, for one company: its inputs, parameters and values."""

from abc import ABC, abstractmethod
from collections import defaultdict
from decimal import Decimal, DecimalException
from functools import partial
from typing import cast

from regengine.errors import refusal
from regengine.formula.decimals import UndefinedError
from regengine.formula.evaluator import Evaluator, Prepared
from regengine.formula.numbers import shown
from regengine.formula.tree import RUNNING_READS, Call, Choose, Name, Node
from regengine.formula.units import Level, Value
from regengine.ledger.scope import Scope
from regengine.rulefile.ruleset import (
    OTHERWISE,
    Clause,
    Formula,
    Input,
    NamedValue,
    Parameter,
    RuleSet,
    Setting,
)
from regengine.vocabulary import folded
from regengine.words import counted

# Figures by scope, then by year, and then by the text of a name or by the node of a call.
_Cache = defaultdict[Scope, defaultdict[int, dict[str | Call, Value]]]


class NotComputableError(Exception):
    """A figure has no value.

    Failures of one kind share a `reason`, and `detail` holds what is particular to this one.
    `lacks_history` says that the cause lies in earlier years, so that a later year may succeed.
    Where that history can be supplied, `rows_to_add` and `inputs_to_give` say how. `is_too_short`
    says that the earlier years are too few, and not that one of them has a gap.
    """

    def __init__(
        self, reason: str, scope: Scope, year: int, detail: str = "", *, lacks_history: bool = False
    ) -> None:
        super().__init__(reason)
        self._cause = reason
        self.scope = scope
        self.year = year
        self.detail = detail
        self.lacks_history = lacks_history
        self.is_too_short = False
        self.rows_to_add = 0
        self.inputs_to_give: list[str] = []

    @property
    def reason(self) -> str:
        """The cause, with what would supply a missing history. It is the same in every year."""
        return self._with_remedies("earlier rows")

    @property
    def reason_with_count(self) -> str:
        """The reason, with the number of earlier rows that this year lacks."""
        return self._with_remedies(f"at least {counted(self.rows_to_add, 'earlier row')}")

    def _with_remedies(self, rows: str) -> str:
        remedies = []
        if self.rows_to_add:
            remedies.append(f"add {rows}")
        if self.inputs_to_give:
            remedies.append(f"give {' or '.join(dict.fromkeys(self.inputs_to_give))}")
        if not remedies:
            return self._cause
        return f"{self._cause} ({', or '.join(remedies)})"


class NameEvaluator(Evaluator[Scope], ABC):
    """Evaluates formulas under the law of the year being closed, whatever year they look at.

    It notes what the results rest on: the clauses and settings that were used, the cells that a
    default or an assumption `filled`, and the inputs that were looked for but `absent`.

    A figure is cached for as long as nothing that it reads can change: until the law changes, until
    the year ends, or until the next posting.
    """

    # A subclass that records its work turns this off, since it would miss the work that is saved.
    # Every window is then read in full, and every figure of the accounts again after a posting.
    saves_work = True

    def __init__(self, rules: RuleSet, as_of: int | None = None) -> None:
        super().__init__()
        self.rules = rules
        self.as_of = as_of
        self.year = 0  # the year being closed
        self.law_year = 0
        self.used: set[Clause] = set()
        self.settings_used: set[tuple[str, Setting]] = set()
        self.filled: dict[str, set[tuple[str, int]]] = defaultdict(set)  # segments and years
        self.absent: set[str] = set()
        self._law_changes = rules.law_changes
        # Prepared functions hold on to these, so they are cleared and never replaced.
        self._cache_for_law = _new_cache()
        self._cache_for_year = _new_cache()
        self._cache_until_posting = _new_cache()
        self._settings: dict[tuple[Parameter, Scope], Setting] = {}
        self._members: dict[tuple[Scope, Level, int], list[Scope]] = {}

    def begin(self, year: int) -> None:
        """Makes this the year being closed, and drops the cached figures that no longer hold."""
        earlier_law_year = self.law_year
        self.year = year
        self.law_year = self.as_of or year
        for change in self._law_changes:
            if (change <= earlier_law_year) != (change <= self.law_year):
                self._law_changed()
                break
        self._members.clear()
        self._cache_for_year.clear()
        self.accounts_moved()

    def _law_changed(self) -> None:
        self._cache_for_law.clear()
        self._settings.clear()

    def accounts_moved(self) -> None:
        """Drops the cached figures that a posting may have changed."""
        self._cache_until_posting.clear()
        if not self.saves_work:
            self._cache_for_year.clear()

    def openings_moved(self) -> None:
        """Drops the cached figures that a transfer between lines may have changed."""
        self._cache_for_year.clear()
        self.accounts_moved()

    def members(self, scope: Scope, level: Level, year: int) -> list[Scope]:
        """Returns the scope's lines or classes that count in that year. Do not change the list."""
        key = (scope, level, year)
        members = self._members.get(key)
        if members is None:
            year = min(year, self.year)
            members = [each for each in scope.within(level) if each.is_active(year, self.law_year)]
            self._members[key] = members
        return members

    def compute(self, formula: Formula, scope: Scope, year: int) -> Value:
        """Returns the value of a formula, or raises NotComputableError if it has none."""
        try:
            return self.prepared(formula.tree)(scope, year)
        except UndefinedError as error:
            cause = str(error)
        except DecimalException:
            cause = "a number too large to hold"
        raise NotComputableError(f"{cause} in {formula.owner}: {formula}", scope, year)

    def settled(self, figure: Value) -> Value:
        """Returns a figure that shapes the calculation, such as the length of a window."""
        return figure

    def amount(self, formula: Formula, scope: Scope, year: int) -> Decimal:
        """Returns the value of a formula that is known to give a number."""
        return cast(Decimal, self.compute(formula, scope, year))

    def _prepare_look_up(self, node: Name | Call) -> Prepared[Scope]:
        """Returns the function that gives a name or a call from the cache, or works it out.

        A figure of next year is kept for this year only, since this year's row stands in for it.
        """
        level = int(node.level)  # a plain int is the faster index
        key = node.name if isinstance(node, Name) else node
        work_out = self._prepare_work_out(node)
        cache = self._cache_of(node)
        later_cache = self._cache_for_year if cache is self._cache_for_law else cache

        def look_up(scope: Scope, year: int) -> Value:
            scope = scope.up[level]
            known = cache[scope][year] if year <= self.year else later_cache[scope][year]
            if key in known:
                return known[key]
            value = known[key] = work_out(scope, year)
            return value

        return look_up

    def _cache_of(self, node: Name | Call) -> _Cache:
        """Returns the cache that is cleared when anything that the node reads may have changed."""
        if not node.reads_ledger:
            return self._cache_for_law
        for read in node.reads:
            if read.what in RUNNING_READS:
                return self._cache_until_posting
        return self._cache_for_year

    def _prepare_work_out(self, node: Name | Call) -> Prepared[Scope]:
        """Returns the function that works out a name or a call which is not in the cache."""
        if isinstance(node, Call):
            return self._prepare_ledger_call(node)
        name = node.name
        rules = self.rules
        if name in rules.values:
            entry = rules.values[name]
            return partial(self.fixed_value if entry.fixed_in else self.value, entry)
        if name in rules.inputs:
            return partial(self.input, rules.inputs[name])
        if name in rules.parameters:
            parameter = rules.parameters[name]
            return partial(self.parameter, parameter)
        if name == "year":
            return lambda scope, year: Decimal(year)
        if name == "kind":
            return lambda scope, year: scope.kind
        return lambda scope, year: scope.segment  # the only name left is `class`

    @abstractmethod
    def _prepare_ledger_call(self, node: Call) -> Prepared[Scope]:
        """Returns the function for a call that reads other years, other lines or the accounts."""

    @abstractmethod
    def fixed_value(self, entry: NamedValue, scope: Scope, year: int) -> Value:
        """Returns a value that is fixed for some years, as of the year in which it was fixed."""

    @abstractmethod
    def banded_value(self, parameter: Parameter, figure: Decimal) -> Value:
        """Returns what a parameter's table by a figure gives for this one."""

    def value(self, entry: NamedValue, scope: Scope, year: int) -> Value:
        """Returns a named value of the rule file, after testing what it needs."""
        self.used.add(entry)
        if entry.needs and not self.compute(entry.needs, scope, year):
            reason = f"{entry.otherwise} ({entry.name} needs {entry.needs})"
            raise NotComputableError(reason, scope, year)
        try:
            return self.compute(entry.formula, scope, year)
        except NotComputableError as error:
            if error.is_too_short:
                error.inputs_to_give += _inputs_in_place_of(entry.formula.tree)
            raise

    def is_given(self, entry: Input, scope: Scope, year: int) -> bool:
        """Returns whether the table or an assumption supplies the input for that year."""
        if entry.assumed is not None:
            return True
        return entry.name in scope.years.get(min(year, self.year), ())

    def input(self, entry: Input, scope: Scope, year: int) -> Value:
        """Returns an input from its cell, or else from its assumption or its default.

        No row after the year being closed is ever read: that year's row stands in for it.
        """
        self.used.add(entry)
        row = scope.years.get(min(year, self.year))
        if row and entry.name in row:
            return row[entry.name].value
        if row is None and scope.level == Level.LINE:
            reason = (
                "a line has no row for a year (a line ends with a row of 0 premium and 0 claims)"
            )
            raise NotComputableError(reason, scope, year)
        return self._fill(entry, scope, year)

    def _fill(self, entry: Input, scope: Scope, year: int) -> Value:
        formula = entry.assumed or entry.default
        if formula is None:
            raise NotComputableError(f"the table gives no {entry.name}", scope, year)
        self.filled[entry.name].add((scope.segment, min(year, self.year)))
        try:
            value = self.compute(formula, scope, year)
        except NotComputableError as error:
            if error.lacks_history:  # a figure in the input's own cell would need none
                error.inputs_to_give.append(entry.name)
            raise
        if entry.column.range.allows(value):
            return value
        reason = f"{formula.owner} is outside its range: it must be {entry.column.range}"
        if not formula.tree.reads:  # a constant is wrong for every line and year
            hint = "give a value in that range"
            raise refusal(reason, formula.text.place, hint, code="out_of_range")
        raise NotComputableError(reason, scope, year, shown(value, entry.column.unit))

    def parameter(self, parameter: Parameter, scope: Scope, year: int) -> Value:
        """Returns a parameter's value for the scope, under the law of the year being closed."""
        if not self.is_by_figure(parameter, scope):
            return self.setting_value(parameter, self.setting(parameter, scope))
        assert parameter.figure
        self.used.add(parameter)
        for setting in parameter.table(self.law_year).values():
            self.settings_used.add((parameter.name, setting))
        return self.banded_value(parameter, self.amount(parameter.figure, scope, year))

    def setting_value(self, parameter: Parameter, setting: Setting) -> Value:
        """Returns the figure that formulas read for one entry of a parameter's table."""
        return setting.value

    def is_by_figure(self, parameter: Parameter, scope: Scope) -> bool:
        """Returns whether the parameter has bands or points, which no setting has replaced."""
        if parameter.figure is None or self._set_for(parameter, scope):
            return False
        return bool(parameter.bands(self.law_year))

    def setting(self, parameter: Parameter, scope: Scope) -> Setting:
        """Returns the parameter's setting for the scope, under the law of the year being closed."""
        setting = self._settings.get((parameter, scope))
        if setting is None:
            setting = self._settings[parameter, scope] = self._find_setting(parameter, scope)
        return setting

    def _find_setting(self, parameter: Parameter, scope: Scope) -> Setting:
        self.used.add(parameter)
        key: Value
        if parameter.by in self.rules.parameters:
            key = self.setting(self.rules.parameters[parameter.by], scope).value
        elif parameter.by == "kind":
            key = scope.kind
        elif parameter.by == "class":
            key = scope.up[Level.CLASS].segment
        else:
            key = ""
        table = parameter.table(self.law_year)
        setting = self._set_for(parameter, scope) or table.get(str(key))
        if setting is None and parameter.by == "kind":
            setting = table.get(self.rules.common_kind_of(scope.kind))
        setting = setting or table.get(OTHERWISE)
        if setting is None:
            reason = f"the parameter {parameter.name} has no value for {key or 'this company'}"
            raise NotComputableError(reason, scope, self.year)
        self.settings_used.add((parameter.name, setting))
        return setting

    def _set_for(self, parameter: Parameter, scope: Scope) -> Setting | None:
        """What the run sets for this line, or else for its kind or its class."""
        if not parameter.for_segments:
            return None
        names = [scope.segment, scope.kind, self.rules.common_kind_of(scope.kind)]
        names += [each.segment for each in scope.up]
        for name in filter(None, names):
            if setting := parameter.for_segments.get(folded(name)):
                return setting
        return None


def _inputs_in_place_of(formula: Node) -> list[str]:
    """The input of a formula 'if given(x) then x else ...', which would make the rest needless."""
    if isinstance(formula, Choose) and isinstance(formula.condition, Call):
        return [formula.condition.target] if formula.condition.function == "given" else []
    return []


def _new_cache() -> _Cache:
    return defaultdict(partial(defaultdict, dict))
