"""All that a user has chosen or typed. The server keeps it, so a reload loses nothing."""

import asyncio
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any

from nicegui import background_tasks

from regengine.report.rules import RuleSetListed
from regengine.web import tasks
from regengine.web.answers import Keywords
from regengine.web.drafts import Draft
from regengine.web.folder import Content, Folder
from regengine.web.reading import Reading
from regengine.web.tasks import Command, Outcome, Task
from regengine.web.workers import Workers

NO_OPENING = ""
NO_TABLE = "Choose a table at the top of the page, or drop one in under Data."

_SECONDS_BETWEEN_LOOKS = 1


class Bench:
    """The state of one workbench. `fields` and `options` hold those of each view, by its name."""

    def __init__(self, folder: Path) -> None:
        self.folder = Folder(folder)
        self.workers = Workers(folder)
        self.tables: list[str] = []
        self.fields: dict[str, Any] = {}
        self.options: dict[str, Keywords] = {}
        self.drafts: dict[str, Draft] = {}
        self.shipped: Sequence[RuleSetListed] = ()
        self.end_page: Callable[[], None] = lambda: None
        self.refresh_page: Callable[[], None] = lambda: None
        self._readings: dict[tuple[str, ...], Reading] = {(): Reading(self.folder)}
        self._listing: asyncio.Task[Outcome] | None = None

    def start(self) -> None:
        """Begins to load the shipped rule sets and to watch the folder. Takes its only table."""
        self._listing = asyncio.create_task(self.workers.run(Task(tasks.shipped)))
        self.folder.look()
        if len(tables := self.folder.names(Content.TABLE)) == 1:
            self.choose_tables(tables)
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

    def choose_tables(self, names: Sequence[str]) -> None:
        """Answers stay with their tables, since one's scale would misread another in silence."""
        key = tuple(sorted(names))
        if key not in self._readings:
            if self.tables and set(self.tables) < set(key):
                self._readings[key] = replace(self.reading)
            else:
                profile = profile_name_for(key[0])
                is_there = profile in self.folder.names(Content.PROFILE)
                self._readings[key] = Reading(self.folder, profile if is_there else None)
        self.tables = list(key)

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
