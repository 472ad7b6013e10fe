"""What the page gives a worker to do, and what it gets back."""

import gc
import os
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from regengine.errors import InputError, Problem, TextPlace
from regengine.files import confined_to, noting_files
from regengine.formula.context import own_context
from regengine.inspection.marks import Marking
from regengine.messages import Mention, Message
from regengine.options.flags import command_line
from regengine.report.editing import NameShown
from regengine.report.rules import RuleSetListed
from regengine.web.answers import Answer, answers_meant, on_the_page
from regengine.words import printable_lines


class Command(NamedTuple):
    """A job with its arguments, as a terminal would be given it."""

    name: str
    arguments: Sequence[str]
    keywords: Mapping[str, Any]

    def __str__(self) -> str:
        return command_line(*self)

    @property
    def files(self) -> list[str]:
        """The names that may be those of files that it reads."""
        named = [self.keywords.get(name) for name in ("profile", "opening", "booked")]
        return [*self.arguments, *filter(None, named), *self.keywords.get("new_data", ())]


Function = Callable[..., "Outcome"]


class Task(NamedTuple):
    """A function of `tasks` with its arguments. Equal tasks have equal outcomes.

    That is why a task holds the `stamps` of its files. `commands` give the same result.
    """

    function: Function
    arguments: tuple[Any, ...] = ()
    commands: Sequence[Command] = ()
    stamps: object = None


class Doubt(NamedTuple):
    """A fault or a notice in the page's spelling, with the answers that it suggests."""

    text: str
    answers: Sequence[Answer] = ()
    is_fault: bool = True
    place: TextPlace | None = None


class Download(NamedTuple):
    """A file that goes with a result. The task's `command` writes it too, with these `keywords`."""

    label: str
    name: str
    content: bytes | Task
    keywords: Mapping[str, object]
    command: int = 0


@dataclass(slots=True)
class Outcome:
    """All that the page gets back. Without a `page`, the doubts say why there is none."""

    page: str = ""
    doubts: Sequence[Doubt] = ()
    suggested: Sequence[Answer] = ()  # by the notices on the page
    downloads: Sequence[Download] = ()
    content: bytes | None = None  # of a download
    marking: Marking | None = None
    names: Sequence[NameShown] = ()
    rule_sets: Sequence[RuleSetListed] = ()
    base: str = ""  # what an edited file extends


def warm_up() -> None:
    """Prepares a new worker, so that its first chart comes as fast as the later ones."""
    gc.set_threshold(50_000)  # a run makes many records and few cycles
    for module in ("regengine.web.tasks", "regengine.render.charts"):
        import_module(module)


def perform(folder: Path, task: Task) -> Outcome:
    """Does a task within the folder, so that its files have the names that the page shows."""
    try:
        os.chdir(folder)
        with confined_to(folder), own_context(), noting_files():
            return task.function(*task.arguments)
    except InputError as error:
        return Outcome(doubts=[doubt_of(each) for each in error.problems])
    except Exception as error:
        traceback.print_exc()
        text = f"regengine has failed on this, and has no result: {error!r}"
        return Outcome(doubts=[Doubt(printable_lines(text))])


def doubt_of(problem: Problem, is_fault: bool = True) -> Doubt:
    """Returns a problem as the page shows it. The editor quotes its line by marking it."""
    shown = problem.worded(on_the_page)
    text = f"{shown.place}: {shown.message}" if shown.place else shown.message
    place = None
    if isinstance(problem.place, TextPlace):
        where = problem.place
        place = TextPlace(str(where.source), where.line, where.column, where.width)
    answers = answers_suggested_by([problem.hint, problem.message, problem.place])
    return Doubt(printable_lines(f"{text}\n{shown.hint}".strip()), answers, is_fault, place)


def answers_suggested_by(texts: Iterable[object]) -> list[Answer]:
    """Returns the answers that some sentences mention, each once."""
    answers = []
    for text in texts:
        if not isinstance(text, Message):
            continue
        for part in text.parts:
            if isinstance(part, Mention):
                answers += answers_meant(part)
    return list(dict.fromkeys(answers))
