"""Builds a parameter: its tables of values, by date and by kind, class, choice or band."""

from collections.abc import Mapping
from decimal import Decimal

from regengine.errors import Problem, suggest
from regengine.formula import units
from regengine.formula.numbers import BadValueError, Range, parse_value
from regengine.formula.units import Level, Unit, Value
from regengine.rulefile import model
from regengine.rulefile.ruleset import (
    OTHERWISE,
    Band,
    Formula,
    Parameter,
    Setting,
    clause_fields,
)
from regengine.rulefile.timetable import Change, Periods, apply_change, changes_of
from regengine.vocabulary import kinds
from regengine.words import listed, quoted
from regengine.yamlfile.text import Text

UNREADABLE = ""  # stands in for a value with a fault, while the rest of the file is checked

_LARGE_RATIO = 10  # without a percent sign, this is more likely a slip than meant
_LEVELS = {"kind": Level.LINE, "class": Level.CLASS}


def table_keys(file: model.RuleFile, by: str) -> tuple[str, ...]:
    """Returns the keys that a table may have: the kinds, the classes, or a parameter's choices.

    `by` is 'kind', 'class' or that parameter's name. For anything else there are no keys.
    """
    if by == "kind":
        return (*kinds(), *file.kinds)
    if by == "class":
        return tuple(file.classes)
    for name, parameter in file.parameters.items():
        if name == by and not parameter.by:
            return tuple(parameter.choices)
    return ()


def build_parameter(
    name: Text, file: model.RuleFile, problems: list[Problem], figure: Formula | None
) -> Parameter:
    """Returns the file's parameter of this name, and adds each of its faults to `problems`.

    `figure` is the input or the value that its table is by, if it is by one.
    """
    return _ParameterBuilder(name, file, problems, figure).build()


class _ParameterBuilder:
    def __init__(
        self, name: Text, file: model.RuleFile, problems: list[Problem], figure: Formula | None
    ) -> None:
        entry = file.parameters[name]
        self.name = name
        self.file = file
        self.entry = entry
        self.problems = problems
        self.figure = figure
        self.bounds: dict[str, Band] = {}
        self.unit = units.choice(tuple(entry.choices)) if entry.choices else units.UNITS[entry.unit]
        self.range = Range(entry.range.least, entry.range.most)
        self.changes = changes_of(entry, problems)
        self.by: str = entry.by or ""
        if not self.by and any(isinstance(change.entry.value, dict) for change in self.changes):
            self.by = "kind"
        self.keys = table_keys(file, self.by)

    def build(self) -> Parameter:
        self.check_by()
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
            by=self.by if self.keys or self.figure else "",
            range=self.range,
            periods=tuple((first or None, periods[first]) for first in sorted(periods)),
            may_choose=tuple(map(str, self.entry.may_choose)),
            figure=self.figure,
            bounds=self.bounds,
            is_interpolated=self.entry.interpolate,
        )

    def check_by(self) -> None:
        is_usable = bool(self.keys) and self.by != self.name
        if self.figure:
            is_usable = _is_quantity(self.figure.tree.unit)
        if self.entry.by and not is_usable:
            message = f"a table cannot be by {quoted(self.by)}"
            hint = (
                "write kind, class (in a file with classes), a parameter that has choices, or an"
                " input or a value that is a number"
            )
            self.problems.append(Problem(message, self.entry.by.place, hint, code="bad_rule"))
            self.figure = None
        elif self.entry.interpolate and not (self.figure and _is_quantity(self.unit)):
            message = f"'{self.name}' cannot be interpolated"
            hint = "its values must be numbers, and 'by' must name an input or a value"
            self.problems.append(Problem(message, self.name.place, hint, code="bad_rule"))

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

    def note_band(self, key: Text, unit: Unit) -> None:
        number = key.removeprefix("above ").strip()
        try:
            bound = parse_value(number, unit)
        except BadValueError as error:
            hint = "write where the band begins, as in 100% or 'above 120%'"
            self.problems.append(Problem(str(error), key.place, hint, code=error.code))
            return
        if unit == units.RATIO and not number.endswith("%") and Decimal(bound) >= _LARGE_RATIO:
            message = f"{number} would be a ratio of {Decimal(bound):,.0%}"
            hint = f"write {number}%, or {Decimal(bound):.0%} if that is meant"
            self.problems.append(Problem(message, key.place, hint, code="out_of_range"))
        band = Band(Decimal(bound), is_above=number != key)
        for other, its_band in self.bounds.items():
            if its_band == band and other != key:
                message = f"{quoted(key)} is the same as {quoted(other)}"
                hint = "keep one, or write both alike"
                self.problems.append(Problem(message, key.place, hint, code="given_twice"))
        if band.is_above and self.entry.interpolate:
            message = "an interpolated table has points, and no bands"
            self.problems.append(Problem(message, key.place, "remove 'above'", code="bad_rule"))
        self.bounds[str(key)] = band

    def check_key(self, key: Text) -> None:
        if self.figure and key != OTHERWISE:
            self.note_band(key, self.figure.tree.unit)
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
            return allowed_value(text, self.unit, self.range)
        except BadValueError as error:
            message = f"{error} (parameter '{self.name}')"
            self.problems.append(Problem(message, text.place, error.hint, code=error.code))
            return UNREADABLE

    def check_complete(self, table: Mapping[str, Setting], first_year: int) -> None:
        if self.figure and OTHERWISE not in table and not self.entry.interpolate:
            message = f"'{self.name}' has no value below its lowest band"
            hint = "add an 'otherwise'"
            self.problems.append(Problem(message, self.name.place, hint, code="missing_key"))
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


def _is_quantity(unit: Unit) -> bool:
    return unit not in (units.YES_NO, units.LINE_NAME) and not unit.words


def allowed_value(text: str, unit: Unit, allowed: Range) -> Value:
    """Returns the value of a text for a parameter, or raises BadValueError if it cannot have it."""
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
