"""The names of one rule file: checks each definition once, on first use, and finds cycles."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Literal

from regengine.data.cells import Column
from regengine.data.experience import STANDARD_COLUMNS
from regengine.errors import Problem, suggest
from regengine.formula import units
from regengine.formula.checker import GROUPS, Checker, Meaning, fixed_by_law
from regengine.formula.numbers import Range
from regengine.formula.parser import KEYWORDS, parse
from regengine.formula.tree import FormulaError, Name, Node, Read
from regengine.formula.units import ANY, COUNT, MONEY, UNITS, YEAR, YES_NO, Level, Unit
from regengine.rulefile import model
from regengine.rulefile.lengths import check_length
from regengine.rulefile.parameters import build_parameter, sourced
from regengine.rulefile.ruleset import Account, Formula, Input, NamedValue, Parameter, Window
from regengine.vocabulary import kinds
from regengine.yamlfile.text import Text

RESERVED = KEYWORDS | {"year", "kind", "class", "company", "line", "otherwise", *GROUPS}

# How much of the ledger a formula may read, by when in the year it is evaluated.
Moment = Literal["data", "opening", "step", "closing"]
_RUNNING = {"balance", "additions", "releases", "posted", "older_than"}
_TOO_EARLY: dict[Moment, tuple[set[str], str]] = {
    "data": (
        {"opening", "maximum", "closing", "next_year", *_RUNNING},
        "use inputs and parameters only",
    ),
    "opening": ({"closing", *_RUNNING}, "it is fixed before the steps run: use 'opening'"),
    "step": ({"closing"}, "the year is not closed yet: use 'balance'"),
    "closing": (set(), ""),
}


class Names:
    def __init__(
        self,
        file: model.RuleFile,
        assumptions: Mapping[str, Text],
        problems: list[Problem],
        dropped: set[str],
    ) -> None:
        self.file = file
        self.assumptions = assumptions
        self.problems = problems
        self.dropped = dropped
        self.depth = 0
        self.main_account: str = next(iter(file.accounts), "")
        self.inputs: dict[str, Input] = {}
        self.parameters: dict[str, Parameter] = {}
        self.windows: dict[str, Window] = {}
        self.values: dict[str, NamedValue] = {}
        self.accounts: dict[str, Account] = {}
        self._step_accounts: dict[str, tuple[str, str | None]] = {
            step.id: (step.account or self.main_account, step.per) for step in file.steps
        }
        self._account_entries: dict[str, model.Account] = {
            str(k): v for k, v in file.accounts.items()
        }
        self._meanings: dict[str, Meaning] = {
            "year": Meaning(YEAR, reads=frozenset({Read("year")})),
            "kind": Meaning(units.choice(kinds()), Level.LINE, frozenset({Read("line")})),
        }
        if file.classes:
            choices = units.choice(tuple(file.classes))
            self._meanings["class"] = Meaning(choices, Level.CLASS, frozenset({Read("line")}))
        self._underway: list[str] = []
        self._pending: dict[str, tuple[Text, Callable[[Text], Meaning]]] = {}
        self._declare(file.inputs, self._input)
        self._declare(file.parameters, self._parameter)
        self._declare(file.windows, self._window)
        self._declare(file.values, self._value)
        for name in file.accounts:
            self._pending[f"maximum({name})"] = (name, self._account)

    def check_all(self) -> None:
        for key, (name, _) in self._pending.items():
            self._meaning(key, Name(0, 0, name))
        for name, entry in self.file.inputs.items():  # apart, since it may ask given() of itself
            if entry.needed_if and name in self.inputs:
                level = self.level(entry.per, name)
                test = self.formula(
                    entry.needed_if, f"input '{name}'", entry, YES_NO, level, "data"
                )
                self.inputs[name] = replace(self.inputs[name], needed_if=test)

    def fault(self, message: str, at: Text, hint: str) -> None:
        self.problems.append(Problem(message, at.place, hint))

    def level(self, word: str, at: Text) -> Level:
        if word == "class" and not self.file.classes and not self.dropped:
            self.fault(f"'{at}' is per class, but there are no classes", at, "add 'classes'")
        return Level[word.upper()]

    def formula(
        self,
        text: Text,
        owner: str,
        entry: model.Sourced | None,
        unit: Unit = ANY,
        level: Level = Level.LINE,
        moment: Moment = "closing",
        account: str = "",
        is_assumed: bool = False,
    ) -> Formula:
        """Parses and checks a formula that must have this unit, and this level or a coarser one."""
        checker = Checker(self, account or self.main_account, loose_numbers=is_assumed)
        try:
            tree = checker.check(parse(text))
            _suits(tree, unit, level, moment)
        except FormulaError as fault:
            checker.faults.append(fault)
            tree = Node(0, len(text))
        context = f"{owner}, {entry.cite}" if entry and entry.cite else owner
        for found in checker.faults:
            place = text.place_of(found.start, found.end)
            self.problems.append(Problem(f"{found} ({context})", place, found.hint))
        return Formula(text, tree, owner)

    def defines(self, name: str) -> bool:
        return name in self._pending

    def figure(self, name: Name) -> Meaning:
        if name.name in self.file.windows or name.name in GROUPS:
            hint = f"take a figure over it, as in mean(x over {name.name})"
            raise FormulaError(f"'{name.name}' is not a figure", name.start, name.end, hint)
        if name.name in self._meanings or name.name in self._pending:
            return self._meaning(name.name, name)
        known = [*self._meanings, *self._pending, "balance", "opening", "closing", "maximum"]
        advice = "declare it under inputs, parameters or values"
        if name.name in self._account_entries or name.name in self._step_accounts:
            function = "balance" if name.name in self._account_entries else "posted"
            known, advice = [], f"write {function}({name.name})"
        return self._unknown("name", name, (key for key in known if "(" not in key), advice)

    def window(self, name: Name) -> Meaning:
        if name.name not in self.file.windows or name.name not in self._pending:
            return self._unknown("window", name, [*self.file.windows, *GROUPS])
        return self._meaning(name.name, name)

    def group(self, name: Name) -> Meaning:
        if Level.CLASS in GROUPS[name.name] and not self.file.classes and not self.dropped:
            raise FormulaError("there are no classes", name.start, name.end, "add 'classes'")
        return Meaning()

    def named(self, function: str, name: Name) -> Meaning:
        if function == "given":
            entry = next((e for key, e in self.file.inputs.items() if key == name.name), None)
            if entry is None:
                return self._unknown("input", name, self.file.inputs)
            return Meaning(YES_NO, Level[entry.per.upper()], frozenset({Read("input", name.name)}))
        if function == "posted" and name.name not in self._step_accounts:
            return self._unknown("step", name, self._step_accounts)
        key, per = self._step_accounts[name.name] if function == "posted" else (name.name, None)
        account = self._account_entries.get(key)
        if account is None:
            is_reported = function == "posted" or not key
            return Meaning() if is_reported else self._unknown("account", name, self.file.accounts)
        for needed, has in (("maximum", account.maximum), ("older_than", account.layered_by_year)):
            if function == needed and not has:
                lack = "maximum" if needed == "maximum" else "layered_by_year"
                message = f"the account '{key}' has no '{lack}'"
                raise FormulaError(message, name.start, name.end, "add it to the account")
        reads = frozenset({Read(function, name.name)})
        if function == "maximum":
            meaning = self._meaning(f"maximum({key})", name)
            return replace(meaning, reads=meaning.reads | reads)
        return Meaning(UNITS[account.unit], Level[(per or account.per).upper()], reads)

    def _declare(self, names: Iterable[Text], build: Callable[[Text], Meaning]) -> None:
        for name in names:
            if name in RESERVED:
                self.fault(f"'{name}' is a word of the language", name, "choose another name")
            elif name in self._pending:
                first = self._pending[name][0].place
                self.fault(
                    f"'{name}' is defined twice", name, f"the other is at {first}: rename one"
                )
            else:
                self._pending[name] = (name, build)

    def _meaning(self, key: str, use: Name) -> Meaning:
        if key in self._underway:
            cycle = " -> ".join([*self._underway[self._underway.index(key) :], key])
            hint = "a figure cannot rest on itself; a memo account carries one into the next year"
            raise FormulaError(f"a cycle: {cycle}", use.start, use.end, hint)
        if key not in self._meanings:
            name, build = self._pending[key]
            self._underway.append(key)
            self._meanings[key] = build(name)
            self._underway.pop()
        return self._meanings[key]

    def _unknown(self, what: str, name: Name, known: Iterable[str], advice: str = "") -> Meaning:
        if name.name in self.dropped:
            return Meaning()
        hint = suggest(name.name, known, advice)
        for _, removed in self.file.remove:
            for each in (each for each in removed if each == name.name):
                hint = f"it is removed at {each.place}: keep it, or change this too"
        raise FormulaError(f"unknown {what} '{name.name}'", name.start, name.end, hint)

    def _input(self, name: Text) -> Meaning:
        entry = self.file.inputs[name]
        unit, level = UNITS[entry.unit], self.level(entry.per, name)
        standard = STANDARD_COLUMNS.get(name)
        if standard and (unit, level) != (standard.unit, standard.level):
            hint = "write 'unit: money' and 'per: line', so that one table serves every rule set"
            self.fault(f"'{name}' is a standard column", name, hint)
        default = assumed = None
        if entry.default:
            default = self.formula(
                entry.default, f"the default of '{name}'", entry, unit, level, "data"
            )
        if text := self.assumptions.get(name):
            owner = f"the assumption for '{name}'"
            assumed = self.formula(text, owner, None, unit, level, "data", is_assumed=True)
        self.inputs[name] = Input(
            **sourced(name, entry),
            column=Column(str(name), unit, level, Range(entry.range.least, entry.range.most)),
            default=default,
            assumed=assumed,
            if_absent=entry.if_absent,
            is_optional=bool(entry.if_absent),
        )
        return replace(_resting_on(Read("input", name), unit, assumed or default), level=level)

    def _parameter(self, name: Text) -> Meaning:
        parameter = self.parameters[name] = build_parameter(name, self.file, self.problems)
        reads = {
            Read("parameter", key) for key in (name, parameter.by) if key in self.file.parameters
        }
        return Meaning(parameter.unit, parameter.level, frozenset(reads))

    def _window(self, name: Text) -> Meaning:
        entry, owner = self.file.windows[name], f"window '{name}'"
        years = self._years(entry.years, owner, entry)
        at_least = self._years(entry.at_least, owner, entry) if entry.at_least else None
        where, if_too_few = (
            self._filter(text, owner, entry) if text else None
            for text in (entry.where, entry.if_too_few)
        )
        self.windows[name] = Window(
            **sourced(name, entry),
            years=years,
            at_least=at_least,
            includes_this_year=entry.includes_this_year,
            where=where,
            if_too_few=if_too_few,
        )
        return _resting_on(Read("window", name), ANY, years, at_least, where, if_too_few)

    def _filter(self, text: Text, owner: str, entry: model.Sourced) -> Formula:
        return self.formula(text, owner, entry, YES_NO, moment="data")

    def _years(self, text: Text, owner: str, entry: model.Sourced) -> Formula:
        faults = len(self.problems)
        formula = self.formula(text, owner, entry, COUNT)
        try:
            fixed_by_law(formula.tree)
            if not self.problems[faults:]:
                check_length(formula.tree, self.parameters, self.values)
        except FormulaError as fault:
            self.fault(f"{fault} ({owner})", text, fault.hint)
        return formula

    def _value(self, name: Text) -> Meaning:
        entry, owner = self.file.values[name], f"value '{name}'"
        unit = UNITS[entry.unit] if entry.unit else ANY
        level = self.level(entry.per or "line", name)
        formula = self.formula(entry.formula, owner, entry, unit, level)
        needs = self.formula(entry.needs.that, owner, entry, YES_NO, level) if entry.needs else None
        unit = unit if entry.unit else formula.tree.unit
        self.values[name] = NamedValue(
            **sourced(name, entry),
            formula=formula,
            unit=unit,
            needs=needs,
            otherwise=entry.needs.otherwise if entry.needs else "",
        )
        return _resting_on(Read("value", name), unit, formula, needs)

    def _account(self, name: Text) -> Meaning:
        entry, owner = self.file.accounts[name], f"the maximum of '{name}'"
        unit, level = UNITS[entry.unit], self.level(entry.per, name)
        if unit == YES_NO or (unit != MONEY and (entry.layered_by_year or not entry.memo)):
            hint = "only a memo account without layers may hold a count, a ratio or a year"
            self.fault(f"the account '{name}' cannot hold {units.described(unit)}", name, hint)
        if entry.memo and name == self.main_account and not self.dropped:
            self.fault("the first account is the main reserve", name, "put memo accounts after it")
        maximum = None
        if entry.maximum:
            finest = Level.COMPANY if entry.maximum_is_shared else level
            maximum = self.formula(entry.maximum, owner, entry, unit, finest, "opening", name)
        self.accounts[name] = Account(
            **sourced(name, entry),
            level=level,
            unit=unit,
            maximum=maximum,
            maximum_is_shared=entry.maximum_is_shared,
            is_layered=entry.layered_by_year,
            is_memo=entry.memo,
        )
        return _resting_on(Read("maximum", name), unit, maximum)


def _resting_on(read: Read, unit: Unit, *formulas: Formula | None) -> Meaning:
    trees = [formula.tree for formula in formulas if formula]
    return Meaning(
        unit,
        max((tree.level for tree in trees), default=Level.COMPANY),
        frozenset({read}).union(*(tree.reads for tree in trees)),
        max((tree.height for tree in trees), default=0),
    )


def _suits(tree: Node, unit: Unit, level: Level, moment: Moment) -> None:
    if not units.fits(tree.unit, unit):
        message = f"expected {units.described(unit)}, but this is {units.described(tree.unit)}"
        hint = "check the units"
        if unit == MONEY:
            hint = "multiply a ratio by an amount; a fixed amount is a parameter of unit money"
        elif unit == YES_NO:
            hint = "compare it with something, as in x > 0"
        raise FormulaError(message, tree.start, tree.end, hint)
    if tree.level > level:
        group = {Level.CLASS: "lines_of_class"}.get(
            level, "lines" if tree.level == Level.LINE else "classes"
        )
        message = f"a figure of each {tree.level.word} is used for the whole {level.word}"
        raise FormulaError(message, tree.start, tree.end, f"total it: sum(... over {group})")
    forbidden, hint = _TOO_EARLY[moment]
    for read in sorted(tree.reads):
        if read.what in forbidden:
            message = f"{read.what}({read.name or '...'}) cannot be read here"
            raise FormulaError(message, tree.start, tree.end, hint)
