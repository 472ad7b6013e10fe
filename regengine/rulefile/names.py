"""The names of one rule file: checks each definition once, on first use, and finds cycles."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from regengine.errors import Problem, suggest
from regengine.formula import units
from regengine.formula.checker import GROUPS, Checker, Meaning
from regengine.formula.parser import KEYWORDS, parse
from regengine.formula.tree import FormulaError, Name, Node, Read, fault_at
from regengine.formula.units import UNITS, YEAR, YES_NO, Level, Unit
from regengine.rulefile import model
from regengine.rulefile.demands import Demand
from regengine.rulefile.ruleset import Formula
from regengine.vocabulary import kinds
from regengine.yamlfile.text import Text

RESERVED = KEYWORDS | {"year", "kind", "class", "company", "line", "otherwise", *GROUPS}

# Checks the definition of a name, and returns what the name means.
Define = Callable[[Text], Meaning]


class _Declaration(NamedTuple):
    name: Text
    define: Define


class Names:
    """The checker's Vocabulary for one rule file. It adds every fault to `problems`.

    `dropped` holds the names of entries that were lost to an earlier fault. Their uses are not
    reported again.
    """

    def __init__(self, file: model.RuleFile, problems: list[Problem], dropped: set[str]) -> None:
        self.file = file
        self.problems = problems
        self.dropped = dropped
        self.depth = 0
        self.main_account: str = next(iter(file.accounts), "")
        self.faulty_formulas: set[Formula] = set()
        self._inputs = {str(name): entry for name, entry in file.inputs.items()}
        self._accounts = {str(name): entry for name, entry in file.accounts.items()}
        self._steps = {str(step.id): step for step in file.steps}
        self._meanings = _built_in_meanings(file)
        self._declared: dict[str, _Declaration] = {}
        self._maximums: dict[str, _Declaration] = {}
        self._being_defined: list[str] = []

    def declare(self, names: Iterable[Text], define: Define) -> None:
        """Makes these names known. `define` is called for each of them when it is first needed."""
        for name in names:
            if name in RESERVED:
                message = f"'{name}' is a word of the language"
                self.fault(message, name, "choose another name", code="bad_name")
            elif name in self._declared:
                hint = f"the other is at {self._declared[name].name.place}: rename one"
                self.fault(f"'{name}' is defined twice", name, hint, code="given_twice")
            else:
                self._declared[name] = _Declaration(name, define)

    def declare_accounts(self, names: Iterable[Text], define: Define) -> None:
        """Makes the accounts known. `define` returns the meaning of an account's maximum."""
        for name in names:
            self._maximums[f"maximum({name})"] = _Declaration(name, define)

    def define_all(self) -> None:
        """Checks the definition of every declared name that no formula has needed yet."""
        for key, declaration in (self._declared | self._maximums).items():
            self._meaning(key, Name(0, 0, declaration.name))

    def fault(self, message: str, at: Text, hint: str, *, code: str) -> None:
        """Adds a problem at the place of a text of the file."""
        self.problems.append(Problem(message, at.place, hint, code=code))

    def level(self, word: str, name: Text) -> Level:
        """Returns the level that the 'per' of the entry with this name gives."""
        if word == "class" and self._lacks_classes():
            message = f"'{name}' is per class, but there are no classes"
            self.fault(message, name, "add 'classes'", code="bad_rule")
        return Level[word.upper()]

    def formula(
        self, text: Text, owner: str, demand: Demand, cite: str = "", is_assumed: bool = False
    ) -> Formula:
        """Returns the parsed and checked formula of a text.

        `owner`, such as "step 'allocate'", and `cite` are named with each of its faults. In an
        assumption, a plain number may be an amount.
        """
        checker = Checker(self, demand.account or self.main_account, loose_numbers=is_assumed)
        try:
            tree = checker.check(parse(text))
            demand.check(tree)
        except FormulaError as fault:
            checker.faults.append(fault)
            tree = Node(0, len(text))
        formula = Formula(text, tree, owner)
        context = f"{owner}, {cite}" if cite else owner
        for error in checker.faults:
            place = text.place_of(error.start, error.end)
            message = f"{error} ({context})"
            self.problems.append(Problem(message, place, error.hint, code=error.code))
            self.faulty_formulas.add(formula)
        return formula

    def defines(self, name: str) -> bool:
        """Returns whether the file has an input, a parameter, a window or a value of this name."""
        return name in self._declared

    def figure(self, name: Name) -> Meaning:
        """Returns the meaning of a name that stands by itself in a formula."""
        word = name.name
        if word in self.file.windows or word in GROUPS:
            hint = f"take a figure over it, as in mean(x over {word})"
            raise fault_at(name, f"'{word}' is not a figure", hint, code="bad_formula")
        if word in self._meanings or word in self._declared:
            return self._meaning(word, name)
        if word in self._accounts:
            return self._unknown("name", name, [], f"write balance({word})")
        if word in self._steps:
            return self._unknown("name", name, [], f"write posted({word})")
        known = [key for key in (*self._meanings, *self._declared) if key not in self._maximums]
        known += ["balance", "opening", "closing", "maximum"]
        return self._unknown("name", name, known, "declare it under inputs, parameters or values")

    def window(self, name: Name) -> Meaning:
        """Returns the meaning of the window that `over` names."""
        if name.name not in self.file.windows or name.name not in self._declared:
            return self._unknown("window", name, [*self.file.windows, *GROUPS])
        return self._meaning(name.name, name)

    def group(self, name: Name) -> Meaning:
        """Returns the meaning of the lines or the classes that `over` names."""
        if Level.CLASS in GROUPS[name.name] and self._lacks_classes():
            raise fault_at(name, "there are no classes", "add 'classes'", code="bad_rule")
        return Meaning()

    def words_under(self, unit: Unit, word: str) -> list[str]:
        """Returns the file's own kinds under a common one. No other choice has any."""
        if unit != self._meanings["kind"].unit:
            return []
        return [name for name, entry in self.file.kinds.items() if entry.under == word]

    def target(self, function: str, name: Name) -> Meaning:
        """Returns the meaning of a call that names an input, a step or an account."""
        if function == "given":
            return self._given(name)
        if function in ("posted", "scheduled"):
            return self._figure_of_step(function, name)
        return self._figure_of_account(function, name)

    def _given(self, name: Name) -> Meaning:
        step = self._steps.get(name.name.removeprefix("elected_"))
        if name.name.startswith("elected_") and step and step.elective:
            account = self._accounts.get(step.account or self.main_account)
            is_of_company = (step.per or (account.per if account else "")) == "company"
            level = Level.COMPANY if is_of_company else Level.LINE
            return Meaning(YES_NO, level, frozenset({Read("input", name.name)}))
        if name.name not in self._inputs:
            return self._unknown("input", name, self._inputs)
        level = Level[self._inputs[name.name].per.upper()]
        return Meaning(YES_NO, level, frozenset({Read("input", name.name)}))

    def _figure_of_step(self, function: str, name: Name) -> Meaning:
        if name.name not in self._steps:
            return self._unknown("step", name, self._steps)
        step = self._steps[name.name]
        if function == "scheduled" and not step.spread_over:
            message = f"the step '{name.name}' has no 'spread_over'"
            raise fault_at(name, message, "add it to the step", code="bad_rule")
        account = self._accounts.get(step.account or self.main_account)
        if account is None:  # reported with the step
            return Meaning()
        level = Level[(step.per or account.per).upper()]
        return Meaning(UNITS[account.unit], level, frozenset({Read(function, name.name)}))

    def _figure_of_account(self, function: str, name: Name) -> Meaning:
        if not name.name:  # the file has no accounts, which is reported once
            return Meaning()
        if name.name not in self._accounts:
            return self._unknown("account", name, self._accounts)
        account = self._accounts[name.name]
        if function == "maximum" and not account.maximum:
            raise _account_lacks(name, "maximum")
        if function == "older_than" and not account.layered_by_year:
            raise _account_lacks(name, "layered_by_year")
        reads = frozenset({Read(function, name.name)})
        if function == "maximum":
            meaning = self._meaning(f"maximum({name.name})", name)
            return replace(meaning, reads=meaning.reads | reads)
        return Meaning(UNITS[account.unit], Level[account.per.upper()], reads)

    def _meaning(self, key: str, use: Name) -> Meaning:
        if key in self._being_defined:
            cycle = [*self._being_defined[self._being_defined.index(key) :], key]
            hint = "a figure cannot rest on itself; a memo account carries one into the next year"
            raise fault_at(use, f"a cycle: {' -> '.join(cycle)}", hint, code="cycle")
        if key not in self._meanings:
            name, define = self._declared.get(key) or self._maximums[key]
            self._being_defined.append(key)
            self._meanings[key] = define(name)
            self._being_defined.pop()
        return self._meanings[key]

    def _unknown(self, what: str, name: Name, known: Iterable[str], advice: str = "") -> Meaning:
        """Raises FormulaError, unless the name's own entry has been reported already."""
        if name.name in self.dropped:
            return Meaning()
        hint = suggest(name.name, known, advice)
        for _, removed_names in self.file.remove:
            for removed in removed_names:
                if removed == name.name:
                    hint = f"it is removed at {removed.place}: keep it, or change this too"
        raise fault_at(name, f"unknown {what} '{name.name}'", hint, code="unknown_name")

    def _lacks_classes(self) -> bool:
        """Whether the file has no classes, and that is not because an earlier fault lost them."""
        return not self.file.classes and not self.dropped


def _built_in_meanings(file: model.RuleFile) -> dict[str, Meaning]:
    reads_line = frozenset({Read("line")})
    meanings = {
        "year": Meaning(YEAR, reads=frozenset({Read("year")})),
        "kind": Meaning(units.choice((*kinds(), *file.kinds)), Level.LINE, reads_line),
    }
    if file.classes:
        meanings["class"] = Meaning(units.choice(tuple(file.classes)), Level.CLASS, reads_line)
    return meanings


def _account_lacks(name: Name, key: str) -> FormulaError:
    message = f"the account '{name.name}' has no '{key}'"
    return fault_at(name, message, "add it to the account", code="bad_rule")
