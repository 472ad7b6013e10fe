"""The values that a run sets in place of a rule file's: for all lines, or for one."""

from collections.abc import Mapping
from dataclasses import replace

from regengine.errors import InputError, refusal, suggest
from regengine.formula.numbers import BadValueError
from regengine.formula.units import Level
from regengine.messages import Message, mention
from regengine.rulefile.builder import build, with_switches_applied
from regengine.rulefile.parameters import allowed_value, table_keys
from regengine.rulefile.ruleset import OTHERWISE, Parameter, RuleSet, Setting
from regengine.vocabulary import folded
from regengine.words import listed, quoted


def with_settings(rules: RuleSet, settings: Mapping[str, str], keyword: str = "set") -> RuleSet:
    """Returns the rule set with other values for some parameters, in all years.

    The key 'name' sets a whole parameter. 'name.key' sets one entry of its table, or else its value
    for the line, the kind or the class of that name. `keyword` is the option that the settings came
    from, which an error gives as its place.
    """
    if not settings:
        return rules
    for target, text in sorted(settings.items()):
        name, _, key = target.partition(".")
        place = mention(keyword, {str(target): str(text)})
        _require_parameter(rules, name, text, place)
        parameter = rules.parameters[name]
        try:
            value = allowed_value(text, parameter.unit, parameter.range)
        except BadValueError as error:
            raise refusal(str(error), place, error.hint, code=error.code) from None
        setting = Setting(value, text, cite="set for this run")
        if key and key not in entries_of(rules, parameter):
            rules = _with_finer_parameter(rules, parameter, key, text, place)
            segments = {**parameter.for_segments, folded(key): setting}
            parameter = replace(rules.parameters[name], for_segments=segments)
        else:
            parameter = _with_setting(parameter, key, setting)
        rules = replace(rules, parameters={**rules.parameters, name: parameter})
    return with_switches_applied(rules)


def entries_of(rules: RuleSet, parameter: Parameter) -> tuple[str, ...]:
    """Returns the keys that a parameter's table may have."""
    if parameter.figure:
        return (*parameter.bounds, OTHERWISE)
    return table_keys(rules.file, parameter.by)


def _require_parameter(rules: RuleSet, name: str, text: str, place: Message) -> None:
    if name in rules.parameters:
        return
    known = listed(rules.parameters, 30) or "none"
    hint = suggest(name, rules.parameters, f"its parameters are {known}")
    if name in rules.inputs:
        hint = Message("it is a column of the table: use ", mention("assume", {name: text}))
    raise refusal(f"{rules.id} has no parameter {quoted(name)}", place, hint, code="unknown_name")


def _with_setting(parameter: Parameter, key: str, setting: Setting) -> Parameter:
    """What is set is no longer open to the company's choice."""
    periods = parameter.periods or ((None, {}),)
    if key:
        periods = tuple((year, {**table, key: setting}) for year, table in periods)
        return replace(parameter, periods=periods, may_choose=())
    periods = tuple((year, {OTHERWISE: setting}) for year, _ in periods)
    return replace(parameter, periods=periods, unverified="", may_choose=())


def _with_finer_parameter(
    rules: RuleSet, parameter: Parameter, segment: str, text: str, place: Message
) -> RuleSet:
    """Checks all formulas again, now that the parameter may differ between lines or classes."""
    level = Level.CLASS if segment in rules.classes else Level.LINE
    if parameter.level >= level:
        return rules
    levels = {name: each.level for name, each in rules.parameters.items()}
    levels[parameter.name] = level
    assumptions = {name: each.assumed.text for name, each in rules.inputs.items() if each.assumed}
    if any(each.joins_if == parameter.name for each in rules.classes.values()):
        raise _not_for_one_segment(rules, parameter, segment, text, place)
    try:
        rebuilt = build(rules.file, assumptions, levels=levels)
    except InputError:
        raise _not_for_one_segment(rules, parameter, segment, text, place) from None
    parameters = {}
    for name, each in rebuilt.parameters.items():
        parameters[name] = replace(rules.parameters[name], level=each.level, figure=each.figure)
    return replace(
        rebuilt, parameters=parameters, documents=rules.documents, rounding=rules.rounding
    )


def _not_for_one_segment(
    rules: RuleSet, parameter: Parameter, segment: str, text: str, place: Message
) -> InputError:
    name = parameter.name
    entries = entries_of(rules, parameter)
    hint = f"{rules.id} uses it for several lines together: write {name}={text}"
    if entries:
        hint = suggest(segment, entries, f"its entries are {listed(entries, 12)}")
    return refusal(f"'{name}' has no entry for {quoted(segment)}", place, hint, code="unknown_name")
