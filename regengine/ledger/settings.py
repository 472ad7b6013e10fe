"""Applies a run's settings and assumptions to the rule sets that they are for."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from regengine.data.experience import Experience
from regengine.errors import closest, refusal, suggest
from regengine.messages import Message, joined, mention
from regengine.options.model import RunOptions
from regengine.rulefile.assumptions import (
    names_in,
    names_of,
    require_known_column,
    with_assumptions,
)
from regengine.rulefile.loader import shipped_ids
from regengine.rulefile.ruleset import RuleSet
from regengine.rulefile.settings import with_settings
from regengine.vocabulary import folded
from regengine.words import listed, quoted


def options_for_each(rule_sets: Sequence[RuleSet], options: RunOptions) -> list[RunOptions]:
    """Returns the options once for each rule set, with the settings and assumptions meant for it.

    A setting goes to the rule sets that have its parameter, and an assumption to those that read
    its column. 'ID:NAME' goes to that one alone. The id may be of a rule set that is not in this
    run, so that one profile serves all. Each gets the kinds that any of them declares, its own
    first, so that one table serves all.
    """
    general = [target for target in options.set if ":" not in target]
    specific = [target for target in options.set if ":" in target]
    settings: list[dict[str, str]] = [{} for _ in rule_sets]
    for target in [*general, *specific]:  # so a setting for one rule set overrides a general one
        _, _, name = target.rpartition(":")
        text = options.set[target]
        for index in _receivers(rule_sets, target, text):
            settings[index][name] = text
    assumptions = _assumptions_for_each(rule_sets, options.assume)
    all_kinds = [kind for rules in rule_sets for kind in rules.kinds_for_tables]
    each_own = []
    for rules, own_settings, assumed in zip(rule_sets, settings, assumptions, strict=True):
        kinds = tuple(dict.fromkeys([*rules.kinds_for_tables, *options.own_kinds, *all_kinds]))
        each_own.append(replace(options, set=own_settings, assume=assumed, own_kinds=kinds))
    return each_own


def adapted(rules: RuleSet, options: RunOptions) -> RuleSet:
    """Returns the rule set with the options' assumptions and settings.

    Raises InputError if a parameter is then still without a value.
    """
    rules = with_assumptions(rules, options.assume)
    rules = with_settings(rules, options.set)
    unset = [name for name, parameter in rules.parameters.items() if not parameter.periods]
    if unset:
        examples = [mention("set", {name: "..."}) for name in unset]
        raise refusal(
            f"{rules.id} leaves {listed(unset)} to the company",
            hint=Message("give ", joined(" ", examples)),
            code="missing_option",
        )
    return rules


def require_known_segments(rules: RuleSet, experience: Experience, options: RunOptions) -> None:
    """Raises InputError for a setting that is for a line which no company of the table has."""
    for target, text in options.set.items():
        name, _, key = target.partition(".")
        if name not in rules.parameters or folded(key) not in rules.parameters[name].for_segments:
            continue
        lines = [line for company in experience.companies.values() for line in company.lines]
        known = list(dict.fromkeys([*lines, *rules.classes, *rules.kinds]))
        if folded(key) not in map(folded, known):
            hint = suggest(key, known, f"the lines are {listed(dict.fromkeys(lines), 12)}")
            message = f"'{name}' has no entry for {quoted(key)}, and the table has no such line"
            raise refusal(message, mention("set", {target: text}), hint, code="unknown_name")


def _assumptions_for_each(
    rule_sets: Sequence[RuleSet], given: Mapping[str, str]
) -> list[dict[str, str]]:
    """One that no rule set reads goes to all, so that their runs say that it is not used."""
    general = {name: formula for name, formula in given.items() if ":" not in name}
    for name, formula in general.items():
        require_known_column(rule_sets, name, formula)
    offered = []
    for rules in rule_sets:
        own = {}
        for name, formula in general.items():
            if not _does_without(rules, name, formula, rule_sets):
                own[name] = formula
        offered.append(own | _assumptions_for_one(rules, given))
    for target in given.keys() - general.keys():
        rule_set_id, _, _ = target.rpartition(":")
        if all(rules.id != rule_set_id for rules in rule_sets):
            _refuse_misspelt_id(rule_sets, target, "assume")
    read = [_columns_read(rules, own) for rules, own in zip(rule_sets, offered, strict=True)]
    read_by_any: set[str] = set().union(*read)
    assumptions = []
    for own, columns in zip(offered, read, strict=True):
        names = [name for name in own if name in columns or name not in read_by_any]
        assumptions.append({name: own[name] for name in names})
    return assumptions


def _assumptions_for_one(rules: RuleSet, given: Mapping[str, str]) -> dict[str, str]:
    own = {}
    for target, formula in given.items():
        rule_set_id, _, name = target.rpartition(":")
        if rule_set_id == rules.id:
            require_known_column([rules], name, formula)
            own[name] = formula
    return own


def _does_without(rules: RuleSet, column: str, formula: str, rule_sets: Sequence[RuleSet]) -> bool:
    """Returns whether the formula is written for other rule sets, and this one can do without it.

    A rule set that always needs the column gets the formula, and says which name it lacks.
    """
    entry = rules.inputs.get(column)
    if entry is None or not (entry.default or entry.is_optional or entry.needed_if):
        return False
    lacking = names_in(formula) - names_of(rules)
    return any(column in other.inputs and lacking & names_of(other) for other in rule_sets)


def _columns_read(rules: RuleSet, assumptions: Mapping[str, str]) -> set[str]:
    """Returns the assumed columns that the rule set reads, itself or through another assumption."""
    columns = set()
    to_visit = [name for name in assumptions if name in rules.inputs]
    while to_visit:
        name = to_visit.pop()
        if name not in columns:
            columns.add(name)
            to_visit += names_in(assumptions[name]) & assumptions.keys()
    return columns


def _receivers(rule_sets: Sequence[RuleSet], target: str, text: str) -> list[int]:
    """Returns the positions of the rule sets that one setting goes to."""
    rule_set_id, _, name = target.rpartition(":")
    addressed = [index for index, rules in enumerate(rule_sets) if rule_set_id in ("", rules.id)]
    if not addressed:
        _refuse_misspelt_id(rule_sets, target, "set")
        return []
    if len(addressed) == 1:  # it can best say itself what is wrong with an unknown name
        return addressed
    parameter, _, _ = name.partition(".")
    receivers = [index for index in addressed if parameter in rule_sets[index].parameters]
    if not receivers:
        known: list[str] = []
        for index in addressed:
            known += rule_sets[index].parameters
        raise refusal(
            f"no rule set here has a parameter {quoted(name)}",
            mention("set", {target: text}),
            suggest(name, dict.fromkeys(known)),
            code="unknown_name",
        )
    return receivers


def _refuse_misspelt_id(rule_sets: Sequence[RuleSet], target: str, option: str) -> None:
    """Refuses an id that is close to a name of this run. Any other may be a user's own rule set."""
    rule_set_id, _, name = target.rpartition(":")
    if rule_set_id in shipped_ids():
        return
    ids = [rules.id for rules in rule_sets]
    known = list(ids)
    if option == "set":
        for rules in rule_sets:
            known += rules.parameters
    meant = closest(rule_set_id, known, cutoff=0.8)
    if not meant:
        return
    if meant in ids:
        hint = f"did you mean '{meant}'?"
    else:
        hint = f"for one entry of a table, write {meant}.{name}"
    message = f"{quoted(rule_set_id)} is not one of these rule sets"
    raise refusal(message, mention(option, entry=target), hint, code="unknown_name")
