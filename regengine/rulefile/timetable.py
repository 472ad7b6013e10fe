"""The dates of a parameter: from a list of changes to the table that is in force in each period."""

from typing import NamedTuple

from regengine.errors import InputError, Problem, refusal
from regengine.formula.numbers import BadValueError, parse_year
from regengine.rulefile import model
from regengine.rulefile.ruleset import OTHERWISE, Setting
from regengine.yamlfile.text import Text

ALWAYS = 0  # the first year of a value that has no date

# The whole table of a parameter, by the first year in which it is in force.
Periods = dict[int, dict[str, Setting]]


class Change(NamedTuple):
    """A value that a parameter takes from one year on. `last` is None unless it lapses."""

    first: int
    last: int | None
    entry: model.Dated


def changes_of(parameter: model.Parameter, problems: list[Problem]) -> list[Change]:
    """Returns a parameter's changes, each file's after those of the file that it extends.

    A change with a faulty date is left out, and added to `problems`.
    """
    changes = []
    if parameter.value:
        changes.append(Change(ALWAYS, None, model.Dated.model_construct(value=parameter.value)))
    for timetable in parameter.dated:
        previous = None
        for year, entry in timetable.items():
            try:
                change = _change(year, entry, previous)
            except InputError as error:
                problems.extend(error.problems)
            else:
                changes.append(change)
                previous = change
    return changes


def apply_change(periods: Periods, change: Change, settings: dict[str, Setting]) -> None:
    """Writes a change's settings into all periods that it covers, over what was there before.

    Settings with an 'otherwise' replace a period's table. Others change only their own entries.
    """
    _begin_period(periods, change.first)
    if change.last:
        _begin_period(periods, change.last + 1)
    for first, table in periods.items():
        if first < change.first or (change.last and first > change.last):
            continue
        if OTHERWISE in settings:
            table.clear()
        table.update(settings)


def _begin_period(periods: Periods, year: int) -> None:
    """Begins a period with a copy of the table in force, or of the earliest if none is yet."""
    if not periods:
        periods[year] = {}
        return
    in_force = max((first for first in periods if first <= year), default=min(periods))
    periods[year] = dict(periods[in_force])


def _change(year: Text, entry: model.Dated, previous: Change | None) -> Change:
    first = _year(year)
    last = None
    if entry.until:
        last = _year(entry.until)
        if last < first:
            message = f"this ends before it begins in {first}"
            raise refusal(message, entry.until.place, "check the years", code="bad_dates")
    if previous and first < previous.first:
        message = f"{first} comes after {previous.first}"
        raise refusal(message, year.place, "put the years in their order", code="bad_dates")
    if previous and previous.last and first <= previous.last:
        message = f"overlapping dates: the value from {previous.first} runs until {previous.last}"
        raise refusal(message, year.place, "end the one before the other begins", code="bad_dates")
    return Change(first, last, entry)


def _year(text: Text) -> int:
    try:
        return parse_year(text)
    except BadValueError as error:
        raise refusal(str(error), text.place, error.hint, code=error.code) from None
