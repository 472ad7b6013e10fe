"""Recognises a working paper among the files that are read, and what it says of itself."""

from collections.abc import Sequence
from typing import NamedTuple

from regengine.data.grid import Grid, cell_at
from regengine.errors import refusal
from regengine.language import ENGLISH, LANGUAGES, Language
from regengine.messages import Message, mention

STATUS_ROW = 2  # of the first sheet


class Statuses(NamedTuple):
    """The sentences with which a paper says whether its figures are the engine's."""

    agrees: str
    is_partial: str
    is_changed: str
    is_broken: str


def statuses_in(language: Language) -> Statuses:
    """Returns the four sentences in a language."""
    say = language.say
    return Statuses(
        say("Every figure agrees with the engine's."),
        say(
            "NOT COMPLETE: a part could not be computed. The rest agrees with the engine's figures."
        ),
        say("CHANGED: the figures differ from the engine's. The check columns show where."),
        say("DO NOT USE: the formulas cannot follow a change that was made. See the checks below."),
    )


def balances_of_paper(grids: Sequence[Grid]) -> list[Grid] | None:
    """Returns the roll-forward of a working paper, or None if the file is no such paper.

    Raises InputError unless it is in English and unchanged.
    """
    for code in LANGUAGES:
        language = Language(code)
        names = [grid.sheet for grid in grids]
        if names[0] != language.say("Summary") or language.say("Roll-forward") not in names:
            continue
        rows = grids[0].rows
        status = cell_at(rows[STATUS_ROW], 0) if len(rows) > STATUS_ROW else ""
        if status not in statuses_in(language):
            continue
        if code == ENGLISH and status == statuses_in(language).agrees:
            return [grids[names.index("Roll-forward")]]
        message = "this is a working paper, whose figures may be a trial"
        hint = Message("give the state that ", mention("closing"), " saved, or the booked balances")
        raise refusal(message, grids[0].file, hint, code="bad_balances")
    return None
