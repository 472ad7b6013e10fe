"""How the values of one parameter differ between two rule sets, by year and by key."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from regengine.comparison.aspects import MOST_LISTED
from regengine.formula.units import Value
from regengine.rulefile.parameters import table_keys
from regengine.rulefile.ruleset import OTHERWISE, Parameter, RuleSet, Setting
from regengine.words import listed

_ALWAYS = 0  # stands for the years before the first date


@dataclass(frozen=True, slots=True)
class ParameterVersion:
    """A parameter as one rule set has it: with all its dates, or as of one year."""

    parameter: Parameter
    rules: RuleSet
    as_of: int | None

    def setting(self, key: str, year: int) -> Setting | None:
        """Returns the value for a key in a year, or None if the law gives none."""
        law_year = self.as_of or year
        if self.parameter.by == "class" and key in self.rules.classes:
            first_year = self.rules.classes[key].first_year
            if first_year and law_year < first_year:
                return None
        table = self.parameter.table(law_year)
        if self.parameter.figure:
            return table.get(key)
        common = self.rules.common_kind_of(key) if self.parameter.by == "kind" else key
        return table.get(key) or table.get(common) or table.get(OTHERWISE)

    def dates(self) -> set[int]:
        """Returns the years from which a value may be another than in the year before."""
        if self.as_of:
            return set()
        years = [first_year for first_year, _ in self.parameter.periods]
        if self.parameter.by == "class":
            years += [line_class.first_year for line_class in self.rules.classes.values()]
        return {year for year in years if year}


class ValueChange(NamedTuple):
    """The old and the new value as they are written, the years in words, and the new article."""

    years: str
    old: str
    new: str
    cite: str


def value_changes(old: ParameterVersion, new: ParameterVersion) -> list[tuple[str, ValueChange]]:
    """Returns one change for each stretch of years and each group of keys that change alike.

    Each comes after its label, such as 'hail, storm, from 2024'.
    """
    first_years = [_ALWAYS, *sorted(old.dates() | new.dates())]
    all_keys = _keys(old, new)
    keys_by_change: dict[ValueChange, list[str]] = {}
    for key in all_keys:
        for change in _changes_of_key(old, new, key, first_years):
            keys_by_change.setdefault(change, []).append(key)
    labelled = []
    for change, keys in keys_by_change.items():
        label = []
        if len(keys) != len(all_keys):
            label.append(listed(keys, MOST_LISTED))
        if change.years:
            label.append(change.years)
        labelled.append((", ".join(label) or "value", change))
    return labelled


def _keys(old: ParameterVersion, new: ParameterVersion) -> list[str]:
    """Returns the keys to compare. Classes and choices are all named, so need no 'otherwise'."""
    keys: list[str] = []
    for version in (old, new):
        for _, table in version.parameter.periods:
            keys += table
    for version in (old, new):
        if version.parameter.by not in ("", "kind"):
            keys += table_keys(version.rules.file, version.parameter.by)
    tables_by = {old.parameter.by, new.parameter.by} - {""}
    if tables_by and "kind" not in tables_by and not (old.parameter.figure or new.parameter.figure):
        keys = [key for key in keys if key != OTHERWISE]
    return list(dict.fromkeys(keys))


def _changes_of_key(
    old: ParameterVersion, new: ParameterVersion, key: str, first_years: list[int]
) -> Iterator[ValueChange]:
    def values_in(year: int) -> tuple[Value | None, Value | None]:
        return _value(old.setting(key, year)), _value(new.setting(key, year))

    # A stretch of years lasts until the old or the new value changes.
    starts = [first_years[0]]
    for year in first_years[1:]:
        if values_in(year) != values_in(starts[-1]):
            starts.append(year)
    for start, next_start in zip_longest(starts, starts[1:]):
        before = old.setting(key, start)
        after = new.setting(key, start)
        if _value(before) != _value(after):
            yield ValueChange(
                years=_stretch(start, next_start),
                old=str(before.text) if before else "",
                new=str(after.text) if after else "",
                cite=after.cite if after else "",
            )


def _value(setting: Setting | None) -> Value | None:
    return setting.value if setting else None


def _stretch(start: int, next_start: int | None) -> str:
    words = []
    if start != _ALWAYS:
        words.append(f"from {start}")
    if next_start:
        words.append(f"until {next_start - 1}")
    return " ".join(words)
