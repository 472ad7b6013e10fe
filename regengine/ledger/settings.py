"""Applies a run's settings and assumptions to the rule sets that they are for."""

from collections.abc import Sequence
from dataclasses import replace

from regengine.errors import closest, refusal, suggest
from regengine.messages import Message, joined, mention
from regengine.options.model import RunOptions
from regengine.rulefile.assumptions import with_assumptions
from regengine.rulefile.loader import shipped_ids
from regengine.rulefile.parameters import with_settings
from regengine.rulefile.ruleset import RuleSet
from regengine.words import listed, quoted


def options_for_each(rule_sets: Sequence[RuleSet], options: RunOptions) -> list[RunOptions]:
    """Returns the options once for each rule set, with only the settings that are meant for it.

    A setting goes to the rule sets that have its parameter. 'ID:NAME' goes to that one alone. The
    id may be of a rule set that is not in this run, so that one profile serves all.
    """
    general = [target for target in options.set if ":" not in target]
    specific = [target for target in options.set if ":" in target]
    settings: list[dict[str, str]] = [{} for _ in rule_sets]
    for target in [*general, *specific]:  # so a setting for one rule set overrides a general one
        _, _, name = target.rpartition(":")
        text = options.set[target]
        for index in _receivers(rule_sets, target, text):
            settings[index][name] = text
    return [replace(options, set=own_settings) for own_settings in settings]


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


def _receivers(rule_sets: Sequence[RuleSet], target: str, text: str) -> list[int]:
    """Returns the positions of the rule sets that one setting goes to."""
    rule_set_id, _, name = target.rpartition(":")
    addressed = [index for index, rules in enumerate(rule_sets) if rule_set_id in ("", rules.id)]
    if not addressed:
        _refuse_misspelt_id(rule_sets, target)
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


def _refuse_misspelt_id(rule_sets: Sequence[RuleSet], target: str) -> None:
    """Refuses an id that is close to a name of this run. Any other may be a user's own rule set."""
    rule_set_id, _, name = target.rpartition(":")
    if rule_set_id in shipped_ids():
        return
    ids = [rules.id for rules in rule_sets]
    known = list(ids)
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
    raise refusal(message, mention("set", entry=target), hint, code="unknown_name")
