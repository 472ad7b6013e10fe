"""All that a user has chosen or typed. The server keeps it, so a reload loses nothing."""

import asyncio
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any

from nicegui import background_tasks

from regengine.errors import refusal
from regengine.report.rules import RuleSetListed
from regengine.web import tasks
from regengine.web.answers import Keywords
from regengine.web.drafts import Draft
from regengine.web.folder import Content, Folder
from regengine.web.reading import Reading
from regengine.web.work import Command, Outcome, Task
from regengine.web.workers import Workers
from regengine.words import listed

NO_OPENING = ""
NO_TABLE = "Choose a table at the top of the page, or drop one in under Data."

_SECONDS_BETWEEN_LOOKS = 1


class Bench:
    """The state of one workbench. `fields` holds the value of each field, by its name."""

    def __init__(self, folder: Path) -> None:
        self.folder = Folder(folder)
        self.workers = Workers(folder)
        self.tables: list[str] = []
        self.fields: dict[str, Any] = {}
        self.drafts: dict[str, Draft] = {}
        self.shipped: Sequence[RuleSetListed] = ()
        self.end_page: Callable[[], None] = lambda: None
        self.refresh_page: Callable[[], None] = lambda: None
        self._readings: dict[tuple[str, ...], Reading] = {(): Reading(self.folder)}
        self._options: dict[str, Keywords] = {}  # by view
        self._scales: dict[str, object] = {}  # by file of balances
        self._listing: asyncio.Task[Outcome] | None = None

    def start(self) -> None:
        """Begins to load the shipped rule sets and to watch the folder. Takes its only table."""
        self._listing = asyncio.create_task(self.workers.run(Task(tasks.shipped)))
        self.folder.look()
        if len(tables := self.folder.names(Content.TABLE)) == 1:
            self.choose_table(tables[0])
        background_tasks.create(self._watch())

    async def _watch(self) -> None:
        """No figure stays on the page after its file was changed, as by Excel."""
        while True:
            await asyncio.sleep(_SECONDS_BETWEEN_LOOKS)
            if await asyncio.to_thread(self.folder.look):
                asyncio.get_running_loop().call_soon(self.refresh_page)

    async def until_ready(self) -> None:
        """Waits for the list of the shipped rule sets."""
        assert self._listing
        self.shipped = (await asyncio.shield(self._listing)).rule_sets

    @property
    def reading(self) -> Reading:
        """How the chosen tables are read."""
        return self._readings[tuple(self.tables)]

    def choose_table(self, name: str) -> None:
        """Answers stay with their table, since one's scale would misread another in silence."""
        self._readings.setdefault((name,), self._own_reading(name))
        self.tables = [name]
        for keywords in self._options.values():
            keywords.pop("company", None)

    def join_table(self, name: str) -> None:
        """Reads a further table, in the way that the chosen ones are read."""
        self.require_read_alike(name)
        joined = sorted({*self.tables, name})
        self._readings[tuple(joined)] = replace(self.reading)
        self.tables = joined

    def require_read_alike(self, name: str) -> None:
        """Refuses a second table that has other answers, since one job takes one set of them."""
        own = set(self._own_reading(name).all_answers())
        if lost := own - set(self.reading.all_answers()):
            answers = listed(sorted(map(str, lost)), 4)
            message = f"it is read with answers that the chosen table lacks: {answers}"
            hint = "both are read in one way, so give them the same answers or profile"
            raise refusal(message, name, hint, code="conflicting_options")

    def _own_reading(self, name: str) -> Reading:
        profile = profile_name_for(name)
        is_there = profile in self.folder.names(Content.PROFILE)
        return self._readings.get((name,)) or Reading(self.folder, profile if is_there else None)

    def options(self, view: str) -> Keywords:
        """Returns the options of one view. The scale of its balances belongs to their file."""
        option, file = self._balances_of(view)
        scale = {option: self._scales[file]} if self._scales.get(file) else {}
        return self._options.get(view, {}) | scale

    def set_options(self, view: str, keywords: Keywords) -> None:
        """Keeps the options of one view."""
        option, file = self._balances_of(view)
        self._scales[file] = keywords.pop(option, None)
        self._options[view] = keywords

    def _balances_of(self, view: str) -> tuple[str, str]:
        """The option for the scale of a view's balances, and their file."""
        what = "booked" if view == "audit" else "opening"
        return f"{what}_scale", self.fields.get(f"{view} {what}") or f"none for {view}"

    def regimes(self) -> dict[str, str]:
        """Returns the label of each rule file in the folder, and of each shipped rule set."""
        own = {name: name for name in self.folder.names(Content.RULES)}
        return own | {each.id: f"{each.id}: {each.title}" for each in self.shipped}

    def command(self, name: str, before: Sequence[str], keywords: Mapping[str, Any]) -> Command:
        """Returns a job on the chosen tables, which follow the arguments `before`."""
        given = {key: value for key, value in keywords.items() if value not in (None, "")}
        return Command(name, [*before, *self.tables], given | self.reading.keywords())

    def task(self, function: Callable[..., Outcome], command: Command, *more: object) -> Task:
        """Returns the task that gives a command's result, from its files as they now are."""
        return Task(function, (command, *more), [command], self.folder.stamps(command.files))

    def lacking_for_a_regime(self) -> str:
        """Returns what is still to be chosen for a job on a table under one regime, or nothing."""
        if not self.tables:
            return NO_TABLE
        return "" if self.fields.get("regime") else "Choose a regime."


def profile_name_for(table: str) -> str:
    """Returns the name of the profile that is chosen together with a table."""
    return str(PurePosixPath(table).with_suffix(".profile.yaml"))
