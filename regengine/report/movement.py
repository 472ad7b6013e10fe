"""The chart of one year: the movement from the opening to the closing, by step."""

from collections.abc import Callable
from functools import partial

from regengine.language import Language
from regengine.ledger.movements import YearMovement
from regengine.ledger.run import Run
from regengine.render.document import Chart, Series

_IN_ENGLISH = Language()


def movement_charts(run: Run, company: str, language: Language = _IN_ENGLISH) -> list[Chart]:
    """Returns the chart of the company's reserve in its last year, or none if that is all zero."""
    movement = run.workings.movement(company)
    if movement is None:
        return []
    label = partial(run.workings.rules.label, language=language.code)
    return waterfalls(movement, label, language)


def waterfalls(
    movement: YearMovement, label: Callable[[str], str], language: Language = _IN_ENGLISH
) -> list[Chart]:
    """Returns a chart with a bar for each step between two balances, unless all would be empty."""
    if not (movement.opening or movement.steps):
        return []
    series = [Series(language.say("opening balance"), [movement.opening], "area")]
    for each in movement.steps:
        series.append(Series(label(each.step), [each.after], "change", lower=[each.before]))
    series.append(Series(language.say("closing balance"), [movement.closing], "area"))
    if movement.maximum:
        series.append(Series(language.say("maximum"), [movement.maximum], "limit"))
    title = language.say("The movement of the reserve in {year}", year=movement.year)
    if not movement.is_complete:
        title = language.say("{title} (only the part that could be computed)", title=title)
    return [Chart(title, [movement.year], series, language=language)]
