"""One open page: what its views share, and how a change reaches them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from nicegui import context, ui
from nicegui.events import UploadEventArguments

from regengine.errors import InputError
from regengine.inspection.marks import Marking
from regengine.options.declaration import Option, declared
from regengine.web import tasks
from regengine.web.answers import PROFILE_OPTIONS, Answer, with_answer
from regengine.web.bench import Bench
from regengine.web.dialogs import ask_for_answer, ask_to_choose
from regengine.web.folder import SUFFIXES, most_bytes
from regengine.web.widgets import Choice, complain, error_text, refusals_shown, text_field
from regengine.web.work import Outcome, Task
from regengine.web.workers import Lane
from regengine.words import listed

_MILLISECONDS_OF_TYPING = 500


class Session:
    """Whatever changes the bench then calls `refresh`, and each part of the page follows it."""

    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.client = context.client
        self.followers: list[Callable[[], None]] = []
        self._lanes: list[Lane] = []
        self._marking_lane = self.lane()
        self._marked: tuple[Task, Marking] | None = None

    def refresh(self) -> None:
        """Brings the page up to date. A part whose inputs are unchanged does nothing."""
        for follow in list(self.followers):
            with self.client:
                follow()

    def lane(self) -> Lane:
        """Returns a lane whose work ends with this page."""
        self._lanes.append(Lane(self.bench.workers))
        return self._lanes[-1]

    def end(self) -> None:
        """Stops all work for this page."""
        self.followers.clear()
        for lane in self._lanes:
            lane.cancel()

    # Fields

    def set(self, field: str, value: object) -> None:
        """Keeps the value of a field."""
        self.bench.fields[field] = value
        self.refresh()

    def choice(self, label: str, field: str, choices: Callable[[], Mapping[str, str]]) -> Choice:
        """Adds a list for a field."""
        fields = self.bench.fields
        made = Choice(label, choices, lambda: fields.get(field), lambda new: self.set(field, new))
        self.followers.append(made.follow)
        return made

    def text(self, label: str, field: str, hint: str) -> ui.input:
        """Adds a line of text for a field. The hint says what an empty one means."""
        made = text_field(label, self.bench.fields.get(field, ""), hint)
        made.props["debounce"] = _MILLISECONDS_OF_TYPING
        made.on_value_change(lambda event: self.set(field, (event.value or "").strip()))
        return made

    # Options

    def marking_task(self) -> Task:
        """Returns the task that reads the chosen tables, with the columns of the chosen regime."""
        bench = self.bench
        command = bench.command("inspect", [], {})
        return bench.task(tasks.marks, command, bench.fields.get("regime"))

    def with_marking(self, use: Callable[[Marking], None]) -> None:
        """Calls a function with what the chosen tables hold, as soon as that is known."""
        task = self.marking_task()
        if not self.bench.tables:
            use(Marking())
        elif self._marked and self._marked[0] == task:
            use(self._marked[1])
        else:

            def deliver(outcome: Outcome) -> None:
                self.remember_marking(task, outcome.marking or Marking())
                with self.client:
                    use(outcome.marking or Marking())

            self._marking_lane.start(task, deliver)

    def remember_marking(self, task: Task, marking: Marking) -> None:
        """Keeps the outcome of a marking task for the lists of later dialogs."""
        self._marked = (task, marking)

    def ask(self, suggested: Answer, view: str, options: Mapping[str, Option]) -> None:
        """Asks for an option. One that a profile can hold then applies in every view."""
        bench, name = self.bench, suggested.option

        def give(answer: Answer) -> None:
            if name in PROFILE_OPTIONS:
                bench.reading.answers = with_answer(bench.reading.answers, answer, options[name])
            else:
                bench.set_options(view, with_answer(bench.options(view), answer, options[name]))
            self.refresh()

        self.with_marking(lambda marking: ask_for_answer(suggested, options[name], marking, give))

    # Files

    def drop_zone(
        self, label: str, use: Callable[[str], None], suffixes: tuple[str, ...] = SUFFIXES
    ) -> None:
        """Adds a place to drop a file. It is copied into the folder, and `use` gets its name."""

        async def take(event: UploadEventArguments) -> None:
            zone.reset()
            with refusals_shown():
                self.bench.folder.check_name(event.file.name, suffixes)
                self.keep(event.file.name, await event.file.read(), use)

        def refuse() -> None:
            zone.reset()
            limit = f"{most / 2**20:g} MiB"
            complain(
                f"Drop one file of at most {limit}. Its name must end in {listed(suffixes, 20)}."
            )

        most = max(map(most_bytes, suffixes))
        zone = ui.upload(auto_upload=True, max_file_size=most, on_upload=take, on_rejected=refuse)
        zone.props("flat no-thumbnails").classes("drop")
        zone.props["accept"] = ",".join(suffixes)
        zone.on("failed", lambda: complain("The file could not be read. Is it still open?"), [])
        # One large button, which a keyboard reaches too. The label is never a user's text.
        zone.add_slot(
            "header",
            f'<q-btn flat no-caps icon="upload_file" class="full-width" label="{label}" type="a"'
            ' @click="props.pickFiles" :loading="props.isUploading">'
            "<q-uploader-add-trigger /></q-btn>",
        )

    def keep(
        self,
        name: str,
        content: bytes,
        use: Callable[[str], None],
        is_still_wanted: Callable[[], bool] = lambda: True,
    ) -> None:
        """Saves a file in the folder. If another has its name, the user decides first."""
        folder = self.bench.folder

        def save(as_name: str, replaces: bytes | None = None) -> None:
            if not is_still_wanted():
                return
            try:
                folder.save(as_name, content, replaces)
            except InputError as error:
                complain(error_text(error))
                return
            use(as_name)
            self.refresh()

        present = folder.read(name)
        if present in (None, content):
            save(name)
            return
        other = folder.free_name(name)
        ask_to_choose(
            "The folder has another file of this name",
            name,
            {
                f"Keep both, this as {other}": lambda: save(other),
                "Replace it": lambda: save(name, present),
            },
        )


def options_of(jobs: Sequence[Callable[..., Any]], *in_fields: str) -> dict[str, Option]:
    """Returns the options of some jobs, without those that have a field of their own."""
    found = dict(PROFILE_OPTIONS)
    for job in jobs:
        found |= declared(job)
    return {name: each for name, each in found.items() if name not in ("profile", *in_fields)}
