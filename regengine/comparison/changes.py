"""What differs between two rule sets, in the law's own terms."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from regengine.comparison.aspects import (
    MOST_LISTED,
    Aspects,
    clause_aspects,
    meaning_of,
    rule_set_aspects,
    text_of,
)
from regengine.comparison.parameters import ParameterVersion, value_changes
from regengine.rulefile import model
from regengine.rulefile.ruleset import OTHERWISE, Clause, Parameter, RuleSet, Setting, Step, Test
from regengine.words import listed

_WORDING = ("cite", "description", "reading", "unverified")


@dataclass(frozen=True, slots=True)
class Change:
    """One difference between two rule sets. `part` is the kind of clause, such as 'step'.

    `aspect` is 'added', 'removed' or 'order', or names a formula, a key or a stretch of years.
    """

    part: str
    name: str
    aspect: str
    old: str
    new: str
    cite: str = ""
    is_wording: bool = False  # a citation or a note, which changes no figure


@dataclass(frozen=True, slots=True)
class Law:
    """A rule set with all its dates, or as of one year."""

    rules: RuleSet
    as_of: int | None = None

    @property
    def name(self) -> str:
        """The id of the rule set, with '@' and the year if there is one."""
        return f"{self.rules.id}@{self.as_of}" if self.as_of else self.rules.id

    def parts(self) -> dict[str, Mapping[str, Clause]]:
        """Returns the clauses by their kind and their name, in the order of the rule file."""
        rules = self.rules
        return {
            "kind": rules.own_kinds,
            "class": self._classes(),
            # The columns and memos that the engine adds come and go with their step or value.
            "input": {str(name): rules.inputs[name] for name in rules.file.inputs},
            "parameter": rules.parameters,
            "window": rules.windows,
            "value": rules.values,
            "account": {str(name): rules.accounts[name] for name in rules.file.accounts},
            "step": {step.name: step for step in rules.steps},
            "invariant": _by_name(rules.invariants, rules.file.invariants),
            "requirement": _by_name(rules.requirements, rules.file.requirements),
            "caution": _by_name(rules.cautions, rules.file.cautions),
        }

    def _classes(self) -> dict[str, Clause]:
        classes: dict[str, Clause] = {}
        for name, line_class in self.rules.classes.items():
            if not self.as_of or (line_class.first_year or 0) <= self.as_of:
                classes[name] = line_class
        if self.rules.outside:
            classes["outside"] = self.rules.outside
        return classes


def _by_name(tests: Sequence[Test], entries: Sequence[model.Test]) -> dict[str, Clause]:
    """A test without an id goes by its formula, because its number shifts when one is inserted."""
    named: dict[str, Clause] = {}
    for test, entry in zip(tests, entries, strict=True):
        name = test.name if entry.id else str(test.formula)
        named[name] = test
    return named


def changes(old: Law, new: Law) -> Iterator[Change]:
    """Yields each difference between two laws, in the order of a rule file's sections."""
    old_aspects = rule_set_aspects(old.rules)
    new_aspects = rule_set_aspects(new.rules)
    yield from _changed_aspects("rule set", "", old_aspects, new_aspects, cite="")
    new_parts = new.parts()
    for part, old_clauses in old.parts().items():
        new_clauses = new_parts[part]
        for name, clause in old_clauses.items():
            if name not in new_clauses:
                summary = _summary(old, clause)
                yield Change(part, name, "removed", old=summary, new="", cite=clause.cite)
        for name, clause in new_clauses.items():
            if name not in old_clauses:
                summary = _summary(new, clause)
                yield Change(part, name, "added", old="", new=summary, cite=clause.cite)
                continue
            if part == "parameter":
                yield from _changed_values(old, new, name)
            old_aspects = clause_aspects(old_clauses[name], old.as_of)
            new_aspects = clause_aspects(clause, new.as_of)
            yield from _changed_aspects(part, name, old_aspects, new_aspects, clause.cite)
            yield from _changed_wording(part, name, old_clauses[name], clause)
        if _order_matters(part, new.rules):
            yield from _changed_order(part, list(old_clauses), list(new_clauses))


def _changed_aspects(
    part: str, name: str, old: Aspects, new: Aspects, cite: str
) -> Iterator[Change]:
    for aspect in old | new:
        before = old.get(aspect)
        after = new.get(aspect)
        if meaning_of(before) != meaning_of(after):
            yield Change(part, name, aspect, old=text_of(before), new=text_of(after), cite=cite)


def _changed_values(old: Law, new: Law, name: str) -> Iterator[Change]:
    before = ParameterVersion(old.rules.parameters[name], old.rules, old.as_of)
    after = ParameterVersion(new.rules.parameters[name], new.rules, new.as_of)
    for label, change in value_changes(before, after):
        yield Change("parameter", name, label, old=change.old, new=change.new, cite=change.cite)


def _changed_wording(part: str, name: str, old: Clause, new: Clause) -> Iterator[Change]:
    for note in _WORDING:
        before = getattr(old, note)
        after = getattr(new, note)
        if before != after:
            yield Change(part, name, note, old=before, new=after, is_wording=True)


def _order_matters(part: str, rules: RuleSet) -> bool:
    """The order of classes matters only where they take turns on an account."""
    if part == "class":
        return any(step.level != step.account.level for step in rules.steps)
    return part == "step"


def _changed_order(part: str, old_names: list[str], new_names: list[str]) -> Iterator[Change]:
    """Yields the clauses that moved, and not those that only made room for them."""
    old_order = [name for name in old_names if name in new_names]
    new_order = [name for name in new_names if name in old_names]
    unmoved = set()
    matcher = SequenceMatcher(a=old_order, b=new_order, autojunk=False)
    for start, _, length in matcher.get_matching_blocks():
        unmoved.update(old_order[start : start + length])
    for name in new_order:
        if name not in unmoved:
            before = _position(old_names, name)
            after = _position(new_names, name)
            yield Change(part, name, "order", old=before, new=after)


def _position(names: list[str], name: str) -> str:
    index = names.index(name)
    return f"after {names[index - 1]}" if index else "first"


def _summary(law: Law, clause: Clause) -> str:
    """Returns in one line a clause that only this law has."""
    if isinstance(clause, Parameter):
        return _parameter_summary(clause, law.as_of)
    if isinstance(clause, Step):
        step_names = [step.name for step in law.rules.steps]
        return f"{clause}; {_position(step_names, clause.name)}"
    texts = {}
    for aspect, value in clause_aspects(clause, law.as_of).items():
        if value is not False and text_of(value):
            texts[aspect] = text_of(value)
    if len(texts) == 1:
        (text,) = texts.values()
        return text
    return "; ".join(f"{aspect}: {text}" for aspect, text in texts.items())


def _parameter_summary(parameter: Parameter, as_of: int | None) -> str:
    if as_of:
        return _table_summary(parameter.table(as_of))
    periods = []
    for first_year, table in parameter.periods:
        date = f"from {first_year}: " if first_year else ""
        periods.append(date + _table_summary(table))
    return "; ".join(periods)


def _table_summary(table: Mapping[str, Setting]) -> str:
    if list(table) == [OTHERWISE]:
        return str(table[OTHERWISE].text)
    return listed((f"{key} {setting.text}" for key, setting in table.items()), MOST_LISTED)
