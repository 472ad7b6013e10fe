"""Which kinds of line a rule set tells apart."""

import re
from collections.abc import Hashable

from regengine.formula.checker import GROUPS
from regengine.formula.units import Level
from regengine.rulefile.ruleset import Formula, RuleSet
from regengine.vocabulary import folded

_LIST_OR_WORD = re.compile(r"\[[^\]]*\]|\w+")
_GROUP = re.compile(r"\bover\s+(\w+)")


def all_formulas(rules: RuleSet) -> list[Formula]:
    """Returns every formula of a rule set, with those of its inputs, parameters and windows."""
    formulas: list[Formula | None] = list(rules.formulas())
    for entry in rules.inputs.values():
        formulas += [entry.assumed or entry.default, entry.needed_if]
    for value in rules.values.values():
        formulas += value.formulas()
    formulas += [parameter.figure for parameter in rules.parameters.values()]
    for window in rules.windows.values():
        formulas += window.formulas()
    return [formula for formula in formulas if formula]


def treatment_in_tables(rules: RuleSet, kind: str) -> Hashable:
    """Returns a key that is equal for two kinds which no class or table tells apart."""
    entries = []
    for parameter in rules.parameters.values():
        if parameter.by == "kind":
            entries += [table[kind].text if kind in table else "" for _, table in parameter.periods]
    return rules.covers(kind), rules.class_of(kind), tuple(entries)


def kinds_treated_alike(rules: RuleSet) -> list[list[str]]:
    """Returns all the rule set's kinds, in groups that no class, formula or setting tells apart.

    The kinds that it does not cover are one group.
    """
    mentions = _mentions(rules)
    groups: dict[Hashable, list[str]] = {}
    for kind in rules.kinds:
        common = rules.common_kind_of(kind)
        key: Hashable = None
        if rules.covers(kind):
            names = {folded(kind), folded(common)}
            key = (
                treatment_in_tables(rules, kind),
                treatment_in_tables(rules, common),
                tuple(bool(names & mention) for mention in mentions),
                tuple(folded(kind) in mention for mention in mentions),
            )
        groups.setdefault(key, []).append(kind)
    return list(groups.values())


def reads_whole_company(rules: RuleSet) -> bool:
    """Returns whether any formula takes a figure over all lines or classes of a company."""
    for formula in all_formulas(rules):
        for name in _GROUP.findall(formula.text):
            if name in GROUPS and GROUPS[name].whole == Level.COMPANY:
                return True
    return False


def _mentions(rules: RuleSet) -> list[frozenset[str]]:
    """The folded kinds that a formula or a setting names together, as in [credit, surety]."""
    texts = []
    for formula in all_formulas(rules):
        texts += _LIST_OR_WORD.findall(formula.text)
    for parameter in rules.parameters.values():
        texts += [value for value in parameter.all_values() if isinstance(value, str)]
        texts += parameter.for_segments
    kinds = {folded(kind) for kind in rules.kinds}
    mentions = set()
    for text in set(texts):
        mentions.add(frozenset(kinds & {folded(word) for word in re.findall(r"\w+", text)}))
    return [mention for mention in mentions if mention]
