"""Parameters: their tables of values, and the values that a run sets in their place."""

from collections.abc import Mapping
from dataclasses import replace

from regengine.errors import Problem, refusal, suggest
from regengine.formula import units
from regengine.formula.numbers import BadValueError, Range, parse_value
from regengine.formula.units import Level, Unit, Value
from regengine.messages import Message, mention
from regengine.rulefile import model
from regengine.rulefile.ruleset import OTHERWISE, Parameter, RuleSet, Setting, clause_fields
from regengine.rulefile.timetable import Change, Periods, apply_change, changes_of
from regengine.vocabulary import kinds
from regengine.words import listed, quoted
from regengine.yamlfile.text import Text

UNREADABLE = ""  # stands in for a value with a fault, while the rest of the file is checked

_LEVELS = {"kind": Level.LINE, "class": Level.CLASS}


def table_keys(file: model.RuleFile, by: str) -> tuple[str, ...]:
    """Returns the keys that a table may have: the kinds, the classes, or a parameter's choices.

    `by` is 'kind', 'class' or that parameter's name. For anything else there are no keys.
    """
    if by == "kind":
        return kinds()
    if by == "class":
        return tuple(file.classes)
    for name, parameter in file.parameters.items():
        if name == by and not parameter.by:
            return tuple(parameter.choices)
    return ()


def build_parameter(name: Text, file: model.RuleFile, problems: list[Problem]) -> Parameter:
    """Returns the file's parameter of this name, and adds each of its faults to `problems`."""
    return _ParameterBuilder(name, file, problems).build()


class _ParameterBuilder:
    def __init__(self, name: Text, file: model.RuleFile, problems: list[Problem]) -> None:
        entry = file.parameters[name]
        self.name = name
        self.file = file
        self.entry = entry
        self.problems = problems
        self.unit = units.choice(tuple(entry.choices)) if entry.choices else units.UNITS[entry.unit]
        self.range = Range(entry.range.least, entry.range.most)
        self.changes = changes_of(entry, problems)
        self.by: str = entry.by or ""
        if not self.by and any(isinstance(change.entry.value, dict) for change in self.changes):
            self.by = "kind"
        self.keys = table_keys(file, self.by)

    def build(self) -> Parameter:
        if self.entry.by and (not self.keys or self.by == self.name):
            message = f"a table cannot be by {quoted(self.by)}"
            hint = "write kind, class (in a file with classes), or a parameter that has choices"
            self.problems.append(Problem(message, self.entry.by.place, hint, code="bad_rule"))
        periods: Periods = {}
        for change in self.changes:
            apply_change(periods, change, self.settings(change))
        for first_year, table in periods.items():
            self.check_complete(table, first_year)
        for text in self.entry.may_choose:
            self.value(text)
        return Parameter(
            **clause_fields(self.name, self.entry),
            unit=self.unit,
            level=_LEVELS.get(self.by, Level.COMPANY),
            by=self.by if self.keys else "",
            range=self.range,
            periods=tuple((first or None, periods[first]) for first in sorted(periods)),
            may_choose=tuple(map(str, self.entry.may_choose)),
        )

    def settings(self, change: Change) -> dict[str, Setting]:
        given = change.entry.value
        texts: dict[str, Text] = {}
        if isinstance(given, dict):
            for key, text in given.items():
                self.check_key(key)
                texts[str(key)] = text
        else:
            texts[OTHERWISE] = given
        return {
            key: Setting(
                value=self.value(text),
                text=text,
                cite=change.entry.cite or self.entry.cite,
                unverified=change.entry.unverified,
                first_year=change.first or None,
            )
            for key, text in texts.items()
        }

    def check_key(self, key: Text) -> None:
        if not self.keys or key in self.keys or key == OTHERWISE:
            return
        message = f"{quoted(key)} is not a {self.by}"
        hint = suggest(key, self.keys)
        if self.by == "kind":
            if key in self.file.classes:
                hint = "for a table by class, add 'by: class'"
            self.problems.append(Problem(message, key.place, hint, code="unknown_kind"))
        else:
            self.problems.append(Problem(message, key.place, hint, code="unknown_name"))

    def value(self, text: Text) -> Value:
        try:
            return _allowed_value(text, self.unit, self.range)
        except BadValueError as error:
            message = f"{error} (parameter '{self.name}')"
            self.problems.append(Problem(message, text.place, error.hint, code=error.code))
            return UNREADABLE

    def check_complete(self, table: Mapping[str, Setting], first_year: int) -> None:
        has_unknown_key = any(key not in self.keys for key in table)  # it may be the lacking one
        if OTHERWISE in table or has_unknown_key:
            return
        lacking = [key for key in self.needed_keys(first_year) if key not in table]
        if lacking:
            message = f"'{self.name}' has no value for {listed(lacking)}"
            hint = "add them, or an 'otherwise'"
            self.problems.append(Problem(message, self.name.place, hint, code="missing_key"))

    def needed_keys(self, first_year: int) -> list[str]:
        """A table may leave out any kind, and a class that the law does not cover yet."""
        if self.by == "kind":
            return []
        if self.by == "class" and first_year:
            classes = self.file.classes.items()
            return [name for name, entry in classes if (entry.first or 0) <= first_year]
        return list(self.keys)


def with_settings(rules: RuleSet, settings: Mapping[str, str], keyword: str = "set") -> RuleSet:
    """Returns the rule set with other values for some parameters, in all years.

    The key 'name' sets a whole parameter, and 'name.key' one entry of its table. `keyword` is the
    option that the settings came from, which an error gives as its place.
    """
    parameters = dict(rules.parameters)
    for target, text in sorted(settings.items()):
        name, _, key = target.partition(".")
        place = mention(keyword, {str(target): str(text)})
        _require_target(rules, name, key, text, place)
        parameter = parameters[name]
        try:
            value = _allowed_value(text, parameter.unit, parameter.range)
        except BadValueError as error:
            raise refusal(str(error), place, error.hint, code=error.code) from None
        setting = Setting(value, text, cite="set for this run")
        parameters[name] = _with_setting(parameter, key, setting)
    return replace(rules, parameters=parameters)


def _require_target(rules: RuleSet, name: str, key: str, text: str, place: Message) -> None:
    """Refuses a setting for a parameter, or for an entry of its table, that does not exist."""
    if name not in rules.parameters:
        known = listed(rules.parameters, 30) or "none"
        hint = suggest(name, rules.parameters, f"its parameters are {known}")
        if name in rules.inputs:
            hint = Message("it is a column of the table: use ", mention("assume", {name: text}))
        message = f"{rules.id} has no parameter {quoted(name)}"
        raise refusal(message, place, hint, code="unknown_name")
    keys = table_keys(rules.file, rules.parameters[name].by)
    if key and key not in keys:
        hint = suggest(key, keys) if keys else f"it has one value: write {name}={text}"
        raise refusal(f"'{name}' has no entry for {quoted(key)}", place, hint, code="unknown_name")


def _with_setting(parameter: Parameter, key: str, setting: Setting) -> Parameter:
    periods = parameter.periods or ((None, {}),)
    if key:
        periods = tuple((year, {**table, key: setting}) for year, table in periods)
        return replace(parameter, periods=periods)
    periods = tuple((year, {OTHERWISE: setting}) for year, _ in periods)
    return replace(parameter, periods=periods, unverified="")


def _allowed_value(text: str, unit: Unit, allowed: Range) -> Value:
    value = parse_value(text, unit)
    if not allowed.allows(value):
        hint = f"it must be {allowed}"
        is_bare_ratio = unit == units.RATIO and not text.endswith("%")
        if is_bare_ratio and allowed.allows(parse_value(f"{text}%", unit)):
            hint += f"; for a percentage, write {text}%"
        raise BadValueError(f"{text} is outside its range", hint, code="out_of_range")
    if unit == units.COUNT and not isinstance(value, str) and value != int(value):
        hint = "a count has no decimals"
        raise BadValueError(f"{text} is not a whole number", hint, code="not_a_number")
    return value
