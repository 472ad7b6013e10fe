"""Applies a run's settings and assumptions to the rule sets that they are for."""

from collections.abc import Sequence
from dataclasses import replace

from regengine.errors import closest, refusal, suggest
from regengine.options.model import RunOptions
from regengine.rulefile.assumptions import with_assumptions
from regengine.rulefile.loader import shipped_ids
from regengine.rulefile.parameters import with_settings
from regengine.rulefile.ruleset import RuleSet
from regengine.words import listed, quoted


def options_for_each(rule_sets: Sequence[RuleSet], options: RunOptions) -> list[RunOptions]:
    """A setting goes to the rule sets that have its parameter. 'ID:NAME' goes to that one alone.

    It may be for a rule set that is not in this run, so that one profile serves all.
    """
    ids = [each.id for each in rule_sets]
    own: list[dict[str, str]] = [{} for _ in rule_sets]
    for target, text in sorted(options.set.items(), key=lambda pair: ":" in pair[0]):
        owner, _, name = target.rpartition(":")
        named = [index for index, each in enumerate(ids) if owner in ("", each)]
        if not named and owner not in shipped_ids():
            known = [*ids, *(name for each in rule_sets for name in each.parameters)]
            if meant := closest(owner, known, 0.8):
                hint = (
                    f"for one entry of a table, write {meant}.{name}"
                    if meant not in ids
                    else f"did you mean '{meant}'?"
                )
                raise refusal(
                    f"{quoted(owner)} is not one of these rule sets", f"--set {target}", hint
                )
        takers = [index for index in named if name.partition(".")[0] in rule_sets[index].parameters]
        if len(named) > 1 and not takers:
            parameters = {
                parameter: None for index in named for parameter in rule_sets[index].parameters
            }
            raise refusal(
                f"no rule set here has a parameter {quoted(name)}",
                f"--set {target}={text}",
                suggest(name, parameters),
            )
        for index in takers or named:
            own[index][name] = text
    return [replace(options, set=settings) for settings in own]


def adapted(rules: RuleSet, options: RunOptions) -> RuleSet:
    rules = with_settings(with_assumptions(rules, options.assume), options.set)
    if unset := [name for name, parameter in rules.parameters.items() if not parameter.periods]:
        hint = "give " + " ".join(f"--set {name}=..." for name in unset)
        raise refusal(f"{rules.id} leaves {listed(unset)} to the company", hint=hint)
    return rules
