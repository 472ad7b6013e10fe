"""The place of a result: its progress, its faults, its page, its files and its command."""

from collections.abc import Callable, Sequence

from nicegui import ui

from regengine.web.option_list import OptionList
from regengine.web.session import Session
from regengine.web.widgets import box, button, complain, icon_button, refusals_shown, remark
from regengine.web.work import Doubt, Download, Outcome, Task


class Pane:
    """Shows the outcome of a task. One that is out of date is dimmed or gone."""

    def __init__(
        self,
        session: Session,
        title: str,
        options: OptionList,
        draw: Callable[[Outcome], None] | None = None,
        keeps_place: bool = False,
    ) -> None:
        """With `draw`, the view shows the doubts itself, and may put more into `body`.

        With `keeps_place`, a new page is scrolled as far as the one before it.
        """
        self._session, self._options, self._draw = session, options, draw
        self._lane, self._download_lane = session.lane(), session.lane()
        self._wanted: Task | str | None = None
        self._downloads: Sequence[Download] = ()
        self._is_cancelled = False
        with box("pane", "section") as self.element:
            with box("working").props('role="status"') as self._working:
                self._bar = ui.linear_progress(show_value=False).props("instant-feedback")
                self._done = remark()
                button("Cancel", self._cancel)
            self._top = box("pane-top")
            self.body = box("pane-body")
            with box("command"):
                self.command_remark = remark()
                self._command = box("command-line")
        self.element.props["aria-label"] = self._title = title
        self._keeps_place = keeps_place
        self._working.set_visibility(False)

    @property
    def task(self) -> Task | None:
        """The task that is shown or is running."""
        return self._wanted if isinstance(self._wanted, Task) else None

    def show(self, wanted: Task | str, delay: float = 0) -> None:
        """Shows the outcome of a task, or a sentence that says what is still needed for one."""
        if wanted == self._wanted:
            return
        self._wanted, self._downloads, self._is_cancelled = wanted, (), False
        self._download_lane.cancel()
        self._show_command()
        if isinstance(wanted, str):
            self._lane.cancel()
            self._prompt(wanted)
        else:
            self._set_working(True)
            self._lane.start(wanted, self._deliver, self._progress, delay)

    def wait(self) -> None:
        """Dims what is shown, since it is out of date and its new task is not known yet."""
        self._lane.cancel()
        self._download_lane.cancel()
        self._wanted, self._downloads = None, ()
        self._set_working(True)

    def resume(self) -> None:
        """Starts a task again that was cancelled."""
        if self._is_cancelled:
            wanted, self._wanted = self._wanted, None
            self.show(wanted or "")

    def _set_working(self, is_working: bool) -> None:
        self._bar.props["indeterminate"] = True
        self._done.text = "Computing"
        self._working.set_visibility(is_working)
        self.element.props["aria-busy"] = str(is_working).lower()
        self._top.props["inert"] = self.body.props["inert"] = is_working or None

    def _progress(self, done: int, total: int) -> None:
        if self._working.visible:
            self._bar.props["indeterminate"] = False
            self._bar.value = done / max(total, 1)
            self._done.text = f"{done:,} of {total:,}"

    def _cancel(self) -> None:
        self._lane.cancel()
        self._download_lane.cancel()
        self._prompt("Cancelled.")
        self._is_cancelled = True
        with self._top:
            button("Compute again", self.resume).classes("centred")

    def _prompt(self, sentence: str) -> None:
        self._deliver(Outcome())
        with self._top:
            ui.label(sentence).classes("prompt")

    def _deliver(self, outcome: Outcome) -> None:
        self._set_working(False)
        self._downloads = outcome.downloads
        self._show_command()
        self.body.clear()
        if outcome.page:
            with self.body:  # the sandbox keeps the page's script away from the workbench
                frame = ui.element("iframe").props('sandbox="allow-scripts"')
            frame.props.update(title=self._title, srcdoc=outcome.page)
            frame.classes("keeps-place" if self._keeps_place else "")
        self._top.clear()
        with self._top:
            if self._draw:
                self._draw(outcome)
            else:
                draw_doubts(outcome.doubts, self._options)
            self._draw_buttons(outcome)

    def _draw_buttons(self, outcome: Outcome) -> None:
        if outcome.downloads:
            with box("buttons"):
                for each in outcome.downloads:
                    made = button(each.label, lambda _, each=each: self._fetch(each, _download))
                    made.props("icon=download")
                keep = button("Keep in the folder", lambda: None).props("icon=save")
                with keep, ui.menu():
                    for each in outcome.downloads:
                        ui.menu_item(each.name, lambda _, each=each: self._fetch(each, self._keep))
        self._options.offer(outcome.suggested, "The notices suggest:")

    def _is_current(self, download: Download) -> bool:
        """Looks at the folder once more, so that no file holds figures that are out of date."""
        if self._session.bench.folder.look():
            self._session.refresh()
        if any(each is download for each in self._downloads):
            return True
        complain("A file has changed meanwhile. Check the new result, and ask again.")
        return False

    def _fetch(self, download: Download, use: Callable[[Download, bytes], None]) -> None:
        """A file that takes long is made only when it is asked for."""

        def deliver(outcome: Outcome) -> None:
            self._working.set_visibility(False)
            with self._session.client:
                if outcome.content is None:
                    complain("\n".join(each.text for each in outcome.doubts))
                elif self._is_current(download):
                    use(download, outcome.content)

        if not self._is_current(download):
            return
        if isinstance(download.content, bytes):
            use(download, download.content)
        else:
            self._working.set_visibility(True)
            self._download_lane.start(download.content, deliver)

    def _keep(self, download: Download, content: bytes) -> None:
        assert self.task
        name = download.name
        if any(name in command.files for command in self.task.commands):
            name = self._session.bench.folder.free_name(name)

        def tell(saved_as: str) -> None:
            ui.notify(f"Saved as {saved_as}")

        with refusals_shown():
            self._session.keep(name, content, tell, lambda: self._is_current(download))

    def _show_command(self) -> None:
        self._command.clear()
        commands = self.task.commands if self.task else ()
        text = "\n".join(map(str, commands))
        if not text:
            return
        with self._command:
            with box("typed", "code").props('tabindex="0" aria-label="The same at a terminal"'):
                ui.label(text)
            with icon_button("content_copy", "Copy the command", lambda: None), ui.menu():
                ui.menu_item("For this result", lambda: _copy(text))
                for each in self._downloads:
                    command = commands[each.command]
                    line = str(command._replace(keywords={**command.keywords, **each.keywords}))
                    ui.menu_item(f"For {each.name}", lambda _, line=line: _copy(line))


def _download(download: Download, content: bytes) -> None:
    ui.download.content(content, download.name, "application/octet-stream")


def _copy(text: str) -> None:
    ui.clipboard.write(text)
    ui.notify("Copied")


def draw_doubts(doubts: Sequence[Doubt], options: OptionList) -> None:
    """Adds each fault or notice, with a button for each answer that it suggests."""
    for doubt in doubts:
        with box("doubt fault" if doubt.is_fault else "doubt") as made:
            ui.label(doubt.text).classes("sentence")
            options.offer(doubt.answers)
        if doubt.is_fault:
            made.props('role="alert"')
