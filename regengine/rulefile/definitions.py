"""Builds what a rule file defines by name: its inputs, parameters, windows, values and accounts."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from regengine.data.cells import Column
from regengine.data.experience import STANDARD_COLUMNS
from regengine.errors import suggest
from regengine.formula.checker import (
    Meaning,
    require_fixed_by_law,
    require_readable_in_another_year,
)
from regengine.formula.numbers import Range
from regengine.formula.tree import FormulaError, Node, Read
from regengine.formula.units import (
    ANY,
    COUNT,
    LINE_NAME,
    MONEY,
    UNITS,
    YEAR,
    YES_NO,
    Level,
    Unit,
    described,
)
from regengine.rulefile import model
from regengine.rulefile.demands import Demand
from regengine.rulefile.lengths import check_length
from regengine.rulefile.names import Names
from regengine.rulefile.parameters import build_parameter
from regengine.rulefile.ruleset import (
    Account,
    Formula,
    Input,
    NamedValue,
    Parameter,
    Window,
    clause_fields,
)
from regengine.yamlfile.text import Text


class Definitions:
    """The named parts of a rule set, which `build_all` fills in.

    A definition may read one that stands later in the file, so `names` asks for each when it is
    first needed. `assumptions` holds a run's formulas for columns, by their names. `levels` names
    the parameters that it sets for single lines or classes.
    """

    def __init__(
        self, names: Names, assumptions: Mapping[str, Text], levels: Mapping[str, Level]
    ) -> None:
        self.names = names
        self.inputs: dict[str, Input] = {}
        self.parameters: dict[str, Parameter] = {}
        self.windows: dict[str, Window] = {}
        self.values: dict[str, NamedValue] = {}
        self.accounts: dict[str, Account] = {}
        self._file = names.file
        self._assumptions = assumptions
        self._levels = levels
        self._faultless_values: dict[str, Node] = {}

    def build_all(self) -> None:
        """Builds and checks every definition. The faults go to `names.problems`."""
        self.names.declare(self._file.inputs, self._input)
        self.names.declare(self._file.parameters, self._parameter)
        self.names.declare(self._file.windows, self._window)
        self.names.declare(self._file.values, self._value)
        self.names.declare_accounts(self._file.accounts, self._account)
        self.names.define_all()
        # 'needed_if' may read its own input, which would be a cycle while that is being defined.
        for name, entry in self._file.inputs.items():
            if entry.needed_if and name in self.inputs:
                demand = Demand(YES_NO, self.names.level(entry.per, name), "data")
                test = self.names.formula(entry.needed_if, f"input '{name}'", demand, entry.cite)
                self.inputs[name] = replace(self.inputs[name], needed_if=test)
        for name, account in self._file.accounts.items():
            if account.part_of:
                self._check_part(self.accounts[name], account.part_of)

    def assumption_for(self, column: Column) -> Formula | None:
        """Returns the run's checked formula for a column, or None if it gives none."""
        text = self._assumptions.get(column.name)
        if not text:
            return None
        owner = f"the assumption for '{column.name}'"
        demand = Demand(column.unit, column.level, "data")
        return self.names.formula(text, owner, demand, is_assumed=True)

    def new_memo(self, name: str, at: Text, **facts: Any) -> Account:
        """Returns a memo account that the engine keeps for the entry which stands `at` a text."""
        if name in self._file.accounts:
            message = f"'{name}' is the name of this entry's own memo"
            self.names.fault(message, at, "rename the account of that name", code="bad_name")
        return Account(name=name, is_memo=True, **facts)

    def _input(self, name: Text) -> Meaning:
        entry = self._file.inputs[name]
        unit = UNITS[entry.unit]
        level = self.names.level(entry.per, name)
        standard = STANDARD_COLUMNS.get(name)
        if standard and (unit != standard.unit or level != standard.level):
            hint = "write 'unit: money' and 'per: line', so that one table serves every rule set"
            self.names.fault(f"'{name}' is a standard column", name, hint, code="bad_rule")
        if unit == LINE_NAME and (level != Level.LINE or entry.default or entry.needed_if):
            hint = "write 'per: line', and give it no default and no 'needed_if'"
            self.names.fault(f"'{name}' names another line", name, hint, code="bad_rule")
        column = Column(str(name), unit, level, Range(entry.range.least, entry.range.most))
        default = None
        if entry.default:
            demand = Demand(unit, level, "data")
            owner = f"the default of '{name}'"
            default = self.names.formula(entry.default, owner, demand, entry.cite)
        assumed = self.assumption_for(column)
        self.inputs[name] = Input(
            **clause_fields(name, entry),
            column=column,
            default=default,
            assumed=assumed,
            if_absent=entry.if_absent,
            is_optional=bool(entry.if_absent) or unit == LINE_NAME,
        )
        meaning = _meaning_of(Read("input", name), unit, assumed or default)
        return replace(meaning, level=level)

    def _parameter(self, name: Text) -> Meaning:
        entry = self._file.parameters[name]
        figure = None
        if entry.by and (entry.by in self._file.inputs or entry.by in self._file.values):
            figure = self.names.formula(entry.by, f"parameter '{name}'", Demand(), entry.cite)
        parameter = build_parameter(name, self._file, self.names.problems, figure)
        meaning = _meaning_of(Read("parameter", name), parameter.unit, figure)
        levels = [meaning.level, parameter.level, self._levels.get(name, Level.COMPANY)]
        if parameter.by in self._file.parameters:
            meaning = replace(meaning, reads=meaning.reads | {Read("parameter", parameter.by)})
            levels.append(self._levels.get(parameter.by, Level.COMPANY))
        self.parameters[name] = replace(parameter, level=max(levels))
        return replace(meaning, level=max(levels))

    def _window(self, name: Text) -> Meaning:
        entry = self._file.windows[name]
        owner = f"window '{name}'"
        years = self.number_of_years(entry.years, owner, entry.cite)
        at_least = where = if_too_few = filled_up_from = None
        if entry.at_least:
            at_least = self.number_of_years(entry.at_least, owner, entry.cite)
        condition = Demand(YES_NO, moment="data")
        if entry.where:
            where = self.names.formula(entry.where, owner, condition, entry.cite)
        if entry.if_too_few:
            if_too_few = self.names.formula(entry.if_too_few, owner, condition, entry.cite)
        if entry.filled_up_from:
            filled_up_from = self.names.formula(entry.filled_up_from, owner, condition, entry.cite)
            if entry.if_too_few or not entry.where:
                message = (
                    f"'filled_up_from' needs 'where', and cannot go with 'if_too_few' ({owner})"
                )
                hint = "say with 'where' which years are the line's own"
                self.names.fault(message, entry.filled_up_from, hint, code="bad_rule")
        self.windows[name] = Window(
            **clause_fields(name, entry),
            years=years,
            at_least=at_least,
            includes_this_year=entry.includes_this_year,
            where=where,
            if_too_few=if_too_few,
            filled_up_from=filled_up_from,
        )
        return _meaning_of(Read("window", name), ANY, *self.windows[name].formulas())

    def number_of_years(self, text: Text, owner: str, cite: str) -> Formula:
        """Returns the checked formula of a length of time, which no company's figure may change."""
        problems_before = len(self.names.problems)
        formula = self.names.formula(text, owner, Demand(COUNT), cite)
        try:
            require_fixed_by_law(formula.tree)
            if len(self.names.problems) == problems_before:
                check_length(formula.tree, self.parameters, self._faultless_values)
        except FormulaError as fault:
            self.names.fault(f"{fault} ({owner})", text, fault.hint, code=fault.code)
        return formula

    def _value(self, name: Text) -> Meaning:
        entry = self._file.values[name]
        owner = f"value '{name}'"
        unit = UNITS[entry.unit] if entry.unit else ANY
        level = self.names.level(entry.per or "line", name)
        formula = self.names.formula(entry.formula, owner, Demand(unit, level), entry.cite)
        if formula not in self.names.faulty_formulas:
            self._faultless_values[name] = formula.tree
        if not entry.unit:
            unit = formula.tree.unit
        needs = None
        if entry.needs:
            needs = self.names.formula(entry.needs.that, owner, Demand(YES_NO, level), entry.cite)
        self.values[name] = NamedValue(
            **clause_fields(name, entry),
            formula=formula,
            unit=unit,
            needs=needs,
            otherwise=entry.needs.otherwise if entry.needs else "",
        )
        meaning = _meaning_of(Read("value", name), unit, formula, needs)
        return self._fixed(name, entry, meaning) if entry.fixed_for else meaning

    def _fixed(self, name: Text, entry: model.Value, meaning: Meaning) -> Meaning:
        """Gives a value that is fixed for some years its memo, and returns its meaning."""
        assert entry.fixed_for
        value, owner = self.values[name], f"value '{name}'"
        self._faultless_values.pop(name, None)
        for formula in value.formulas():
            try:
                require_readable_in_another_year(formula.tree)
            except FormulaError as fault:
                message = f"a value with 'fixed_for' cannot read the accounts ({owner})"
                self.names.fault(
                    message, formula.text, "use inputs and parameters", code=fault.code
                )
        years = self.number_of_years(entry.fixed_for, owner, entry.cite)
        level = max(meaning.level, years.tree.level)
        memo = self.new_memo(
            f"{name}_fixed_in",
            name,
            cite=entry.cite,
            description=f"the year in which {name} was last fixed",
            level=level,
            unit=YEAR,
        )
        self.values[name] = replace(value, fixed_for=years, fixed_in=memo)
        reads = meaning.reads | years.tree.reads | {Read("opening", memo.name)}
        return replace(meaning, level=level, reads=reads)

    def _account(self, name: Text) -> Meaning:
        entry = self._file.accounts[name]
        unit = UNITS[entry.unit]
        level = self.names.level(entry.per, name)
        must_hold_money = entry.layered_by_year or not entry.memo
        if unit == YES_NO or (must_hold_money and unit != MONEY):
            message = f"the account '{name}' cannot hold {described(unit)}"
            hint = "only a memo account without layers may hold a count, a ratio or a year"
            self.names.fault(message, name, hint, code="wrong_unit")
        if entry.memo and name == self.names.main_account and not self.names.dropped:
            message = "the first account is the main reserve"
            self.names.fault(message, name, "put memo accounts after it", code="bad_rule")
        maximum = next_year_if = None
        if entry.next_year_if and not entry.maximum:
            message = f"'next_year_if' needs a 'maximum' (account '{name}')"
            self.names.fault(message, entry.next_year_if, "add one", code="bad_rule")
        if entry.maximum:
            finest = Level.COMPANY if entry.maximum_is_shared else level
            demand = Demand(unit, finest, "opening", account=name)
            owner = f"the maximum of '{name}'"
            maximum = self.names.formula(entry.maximum, owner, demand, entry.cite)
            if entry.next_year_if:
                demand = replace(demand, unit=YES_NO)
                next_year_if = self.names.formula(entry.next_year_if, owner, demand, entry.cite)
        self.accounts[name] = Account(
            **clause_fields(name, entry),
            level=level,
            unit=unit,
            maximum=maximum,
            maximum_is_shared=entry.maximum_is_shared,
            is_layered=entry.layered_by_year,
            is_memo=entry.memo,
            next_year_if=next_year_if,
            part_of=str(entry.part_of or ""),
        )
        return _meaning_of(Read("maximum", name), unit, maximum, next_year_if)

    def _check_part(self, part: Account, name_of_whole: Text) -> None:
        whole = self.accounts.get(name_of_whole)
        if whole is None:
            if name_of_whole not in self.names.dropped:
                hint = suggest(name_of_whole, self.accounts)
                message = f"unknown account '{name_of_whole}'"
                self.names.fault(message, name_of_whole, hint, code="unknown_name")
            return
        is_main = part.name == self.names.main_account
        if is_main or part.is_memo or not whole.counts_in_total or whole.level > part.level:
            message = f"'{part.name}' cannot be a part of '{whole.name}'"
            hint = (
                "both must be reserves, and the whole must stand first, be no part itself, and be"
                " of the same or a coarser level"
            )
            self.names.fault(message, name_of_whole, hint, code="bad_rule")


def _meaning_of(read: Read, unit: Unit, *formulas: Formula | None) -> Meaning:
    """The meaning of a name: to read it is to read all that its formulas read."""
    trees = [formula.tree for formula in formulas if formula]
    return Meaning(
        unit=unit,
        level=max((tree.level for tree in trees), default=Level.COMPANY),
        reads=frozenset({read}).union(*(tree.reads for tree in trees)),
        height=max((tree.height for tree in trees), default=0),
    )
