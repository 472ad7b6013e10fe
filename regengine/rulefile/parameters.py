"""Parameters: their dated tables, and the values that a run sets in their place."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from regengine.errors import Problem, refusal, suggest
from regengine.formula import units
from regengine.formula.numbers import BadValueError, Range, parse_value, parse_year
from regengine.formula.units import Level, Unit, Value
from regengine.rulefile import model
from regengine.rulefile.ruleset import OTHERWISE, Parameter, RuleSet, Setting
from regengine.vocabulary import kinds
from regengine.words import listed, quoted
from regengine.yamlfile.text import Text

_LEVELS = {"kind": Level.LINE, "class": Level.CLASS}


class _Change(NamedTuple):
    first: int
    last: int | None
    given: model.Dated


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
    changes = _changes(entry, problems)
    by = entry.by or ("kind" if any(isinstance(c.given.value, dict) for c in changes) else "")
    keys = table_keys(file, by)
    if entry.by and (not keys or by == name):
        hint = "write kind, class (in a file with classes), or a parameter that has choices"
        problems.append(Problem(f"a table cannot be by {quoted(by)}", entry.by.place, hint))
    periods: dict[int, dict[str, Setting]] = {}  # by first year; 0 is "always"
    for first, last, given in changes:
        cells = given.value if isinstance(given.value, dict) else {OTHERWISE: given.value}
        settings = {}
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
            settings[str(key)] = Setting(
                value, text, given.cite or entry.cite, given.unverified, first or None
            )
        _apply(periods, first, last, settings)
    for first, table in periods.items():
        lacking = [
            key for key in keys if key not in table and _is_law(file, by, key, first or None)
        ]
        if lacking and OTHERWISE not in table and table.keys() <= set(keys):
            message = f"'{name}' has no value for {listed(lacking)}"
            problems.append(Problem(message, name.place, "add them, or an 'otherwise'"))
    for text in entry.may_choose:
        try:
            _value(text, unit, allowed)
        except BadValueError as error:
            problems.append(Problem(f"{error} (parameter '{name}')", text.place, error.hint))
    return Parameter(
        may_choose=tuple(map(str, entry.may_choose)),
        **sourced(name, entry),
        unit=unit,
        level=_LEVELS.get(by, Level.COMPANY),
        by=by if keys else "",
        range=allowed,
        periods=tuple((first or None, periods[first]) for first in sorted(periods)),
    )


def with_settings(rules: RuleSet, settings: Mapping[str, str], flag: str = "--set") -> RuleSet:
    """`name` sets a parameter for all years and keys; `name.key` sets one entry of its table."""
    parameters = dict(rules.parameters)
    for target, text in sorted(settings.items()):
        name, _, key = target.partition(".")
        place = f"{flag} {target}={text}"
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


def _changes(entry: model.Parameter, problems: list[Problem]) -> list[_Change]:
    """In the order in which they take effect: each file's after those of the file it extends."""
    changes = (
        [_Change(0, None, model.Dated.model_construct(value=entry.value))] if entry.value else []
    )
    for timetable in entry.dated:
        before: _Change | None = None
        for key, given in timetable.items():
            at = key
            try:
                first = parse_year(at)
                last = parse_year(at := given.until) if given.until else None
                if last and last < first:
                    raise BadValueError(f"this ends before it begins in {first}", "check the years")
                at = key
                if before and first < before.first:
                    raise BadValueError(
                        f"{first} comes after {before.first}", "put the years in their order"
                    )
                if before and before.last and first <= before.last:
                    message = (
                        f"overlapping dates: the value from {before.first} runs until {before.last}"
                    )
                    raise BadValueError(message, "end the one before the other begins")
            except BadValueError as error:
                problems.append(Problem(str(error), at.place, error.hint))
                continue
            changes.append(before := _Change(first, last, given))
    return changes


def _apply(
    periods: dict[int, dict[str, Setting]],
    first: int,
    last: int | None,
    settings: dict[str, Setting],
) -> None:
    """A change holds from its first year on, over any later values that were there before it."""
    for start in (first, last + 1) if last else (first,):
        earlier = max(
            (year for year in periods if year <= start), default=min(periods, default=None)
        )
        periods[start] = {} if earlier is None else dict(periods[earlier])
    for start, table in periods.items():
        if first <= start <= (last or start):
            periods[start] = dict(settings) if OTHERWISE in settings else table | settings


def _is_law(file: model.RuleFile, by: str, key: str, year: int | None) -> bool:
    """Whether a table of this year must cover the key. One by kind may leave kinds out."""
    if by == "class":
        first = next(entry.first for name, entry in file.classes.items() if name == key)
        return first is None or year is None or first <= year
    return by != "kind"
