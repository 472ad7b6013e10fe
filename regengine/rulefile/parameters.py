"""Parameters: their dated tables, and the values that a run sets in their place."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from regengine.data.vocabulary import kinds
from regengine.errors import Problem, refusal, suggest
from regengine.formula import units
from regengine.formula.numbers import BadValueError, Range, parse_value, parse_year
from regengine.formula.units import Level, Unit, Value
from regengine.rulefile import model
from regengine.rulefile.ruleset import OTHERWISE, Parameter, RuleSet, Setting
from regengine.rulefile.yamltext import Text
from regengine.words import listed, quoted

_LEVELS = {"kind": Level.LINE, "class": Level.CLASS}


def sourced(name: str, entry: model.Sourced) -> dict[str, Any]:
    """The fields that every provision has."""
    return {"name": str(name), **{key: getattr(entry, key) for key in model.Sourced.model_fields}}


def table_keys(file: model.RuleFile, by: str) -> tuple[str, ...]:
    if by in _LEVELS:
        return kinds() if by == "kind" else tuple(file.classes)
    chooser = next((entry for name, entry in file.parameters.items() if name == by), None)
    return tuple(chooser.choices) if chooser and not chooser.by else ()


def build_parameter(name: Text, file: model.RuleFile, problems: list[Problem]) -> Parameter:
    entry = file.parameters[name]
    unit = units.choice(tuple(entry.choices)) if entry.choices else units.UNITS[entry.unit]
    allowed = Range(entry.range.least, entry.range.most)
    dated = _by_year(entry, problems)
    by = entry.by or ("kind" if any(isinstance(d.value, dict) for _, d in dated) else "")
    keys = table_keys(file, by)
    if entry.by and (not keys or by == name):
        hint = "write kind, class (in a file with classes), or a parameter that has choices"
        problems.append(Problem(f"a table cannot be by {quoted(by)}", entry.by.place, hint))
    periods: list[tuple[int | None, Mapping[str, Setting]]] = []
    for year, given in dated:
        cells = given.value if isinstance(given.value, dict) else {OTHERWISE: given.value}
        table = {} if OTHERWISE in cells or not periods else dict(periods[-1][1])
        for key, text in cells.items():
            if isinstance(key, Text) and keys and key not in (*keys, OTHERWISE):
                hint = suggest(key, keys)
                if by == "kind" and key in file.classes:
                    hint = "for a table by class, add 'by: class'"
                problems.append(Problem(f"{quoted(key)} is not a {by}", key.place, hint))
            try:
                value = _value(text, unit, allowed)
            except BadValueError as error:
                problems.append(Problem(f"{error} (parameter '{name}')", text.place, error.hint))
                value = ""
            table[key] = Setting(value, text, given.cite or entry.cite, given.unverified, year)
        lacking = [key for key in keys if key not in table and _is_law(file, by, key, year)]
        if lacking and OTHERWISE not in table and table.keys() <= set(keys):
            message = f"'{name}' has no value for {listed(lacking)}"
            problems.append(Problem(message, name.place, "add them, or an 'otherwise'"))
        periods.append((year, table))
    return Parameter(
        **sourced(name, entry),
        unit=unit,
        level=_LEVELS.get(by, Level.COMPANY),
        by=by if keys else "",
        range=allowed,
        periods=tuple(periods),
    )


def with_settings(rules: RuleSet, settings: Mapping[str, str]) -> RuleSet:
    """`name` sets a parameter for all years and keys; `name.key` sets one entry of its table."""
    parameters = dict(rules.parameters)
    for target, text in sorted(settings.items()):
        name, _, key = target.partition(".")
        place = f"--set {target}={text}"
        if name not in parameters:
            hint = suggest(
                name, parameters, f"its parameters are {listed(parameters, 30) or 'none'}"
            )
            if name in rules.inputs:
                hint = f"it is a column of the table: use --assume '{name}={text}'"
            raise refusal(f"{rules.id} has no parameter {quoted(name)}", place, hint)
        parameter = parameters[name]
        keys = table_keys(rules.file, parameter.by)
        if key and key not in keys:
            hint = suggest(key, keys) if keys else f"it has one value: write {name}={text}"
            raise refusal(f"'{name}' has no entry for {quoted(key)}", place, hint)
        try:
            setting = Setting(
                _value(text, parameter.unit, parameter.range), text, "set for this run"
            )
        except BadValueError as error:
            raise refusal(str(error), place, error.hint) from None
        periods = tuple(
            (year, {**table, key: setting} if key else {OTHERWISE: setting})
            for year, table in parameter.periods or [(None, {})]
        )
        unverified = parameter.unverified if key else ""
        parameters[name] = replace(parameter, periods=periods, unverified=unverified)
    return replace(rules, parameters=parameters)


def _value(text: str, unit: Unit, allowed: Range) -> Value:
    value = parse_value(text, unit)
    if not allowed.allows(value):
        raise BadValueError(f"{text} is outside its range", f"it must be {allowed}")
    if unit == units.COUNT and not isinstance(value, str) and value != int(value):
        raise BadValueError(f"{text} is not a whole number", "a count has no decimals")
    return value


def _by_year(
    entry: model.Parameter, problems: list[Problem]
) -> list[tuple[int | None, model.Dated]]:
    dated: list[tuple[int | None, model.Dated]] = []
    if entry.value is not None:
        dated.append((None, model.Dated.model_construct(value=entry.value)))
    for key, given in entry.dated.items():
        try:
            year = parse_year(key)
        except BadValueError as error:
            problems.append(Problem(str(error), key.place, error.hint))
            continue
        if dated and (before := dated[-1][0]) and year < before:
            message = f"{year} comes after {before}"
            problems.append(Problem(message, key.place, "put the years in their order"))
        dated.append((year, given))
    return dated


def _is_law(file: model.RuleFile, by: str, key: str, year: int | None) -> bool:
    """Whether a table of this year must cover the key. One by kind may leave kinds out."""
    if by == "class":
        first = next(entry.first for name, entry in file.classes.items() if name == key)
        return first is None or year is None or first <= year
    return by != "kind"
