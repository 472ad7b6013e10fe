"""The view Rules: the text of a rule file, and beside it what that text does."""

from collections.abc import Sequence

from nicegui import ui

from regengine.api import jobs
from regengine.report.editing import NameShown
from regengine.web import tasks
from regengine.web.bench import NO_OPENING
from regengine.web.common_fields import opening_field
from regengine.web.editor import Editor
from regengine.web.folder import YAML_SUFFIXES
from regengine.web.option_list import OptionList
from regengine.web.pane import Pane, draw_doubts
from regengine.web.rule_files import RuleFiles
from regengine.web.session import Session, options_of
from regengine.web.tabs import Follow, Tabs
from regengine.web.widgets import Choice, box, button, remark, text_field
from regengine.web.work import Command, Doubt, Function, Outcome, Task
from regengine.words import listed

_SECONDS_OF_TYPING = 0.12
_KEYS = "Ctrl+Space lists the names. Ctrl+S saves. Esc and then Tab leaves the editor."
_NO_FILE = "Start an amendment, or open a rule file."
_DOES_NOT_LOAD = "Nothing is computed until the faults under the text are corrected."
_NAME_COLUMNS = {"name": "name", "what": "what", "description": "meaning", "cite": "article"}


def rules_view(session: Session) -> Follow:
    """Adds the view, and returns what brings it up to date."""
    return _RulesView(session).follow


class _RulesView:
    """Each text is first only loaded, which is quick. Then the open tab computes with it."""

    def __init__(self, session: Session) -> None:
        self._session, self._bench = session, session.bench
        not_here = ("new_data", "opening", "search", "companies", "seed")
        self._options = OptionList(session, "rules", options_of([jobs.diff], *not_here))
        self._bench.fields.setdefault("rules opening", NO_OPENING)
        self._lane = session.lane()
        self._editor: Editor | None = None
        self._loading: Task | None = None  # the latest text that was sent to be loaded
        self._loaded: tuple[Task, Outcome] | None = None
        self._names: Sequence[NameShown] = ()
        self._searched: Task | None = None
        self._is_search_asked = False
        with box("split"):
            with box("writing"):
                self._files = RuleFiles(session)
                with box("start") as self._start:
                    button("Start an amendment…", self._files.ask_for_new, is_main=True)
                    session.drop_zone("Drop a rule file", self._files.open, YAML_SUFFIXES)
                self._text = box("fill editor")
                self._faults = box("faults").props('role="log" aria-label="Faults"')
            with box("fill"):
                builders = {
                    "Effect": self._effect,
                    "Names": self._name_list,
                    "Whole law": self._law,
                    "Search": self._search,
                    "Options": self._option_list,
                }
                with box("title-row"):
                    tabs = Tabs(session, "rules tab", builders)
                    self._search_button = button("Run the search", self._run_search)
                self._follow_tabs = tabs.place()

    def follow(self) -> None:
        self._files.follow_the_disk()
        draft = self._files.draft
        if draft is not (self._editor.draft if self._editor else None):
            self._text.clear()
            self._faults.clear()
            self._editor = self._loading = self._loaded = None
            self._names = ()
            if draft:
                with self._text:
                    self._editor = Editor(draft, self._session.refresh, self._files.save)
        self._start.set_visibility(draft is None)
        self._faults.set_visibility(draft is not None)
        self._search_button.set_enabled(draft is not None)
        if draft:
            stamps = self._bench.folder.stamps([], draft.name)
            task = Task(tasks.faults, (draft.name, draft.text), (), stamps)
            if task != self._loading:
                self._loading = task
                self._lane.start(
                    task, lambda found: self._has_loaded(task, found), delay=_SECONDS_OF_TYPING
                )
        else:
            self._lane.cancel()
        self._follow_tabs()

    def _has_loaded(self, task: Task, outcome: Outcome) -> None:
        assert self._editor
        self._loaded = (task, outcome)
        if not (outcome.doubts and self._names):
            self._names = outcome.names
        self._editor.explain(self._names)
        self._show_doubts(outcome.doubts)
        self._session.refresh()

    def _show_doubts(self, doubts: Sequence[Doubt]) -> None:
        editor = self._editor
        if not (editor and self._loaded):
            return
        editor.underline(self._loaded[0].arguments[1], doubts)
        self._faults.clear()
        with self._faults:
            if not doubts:
                remark(f"No fault is found. {_KEYS}")
            for doubt in doubts:
                with box("doubt fault" if doubt.is_fault else "doubt", "button") as made:
                    ui.label(doubt.text).classes("sentence")
                if editor.holds(place := doubt.place):
                    made.on("click", lambda _, place=place: editor.go_to(place))

    def _show(self, pane: Pane, task: Task | None) -> None:
        """Shows a task on the present text, once that is known to load."""
        is_edited = self._editor is not None and self._editor.draft.is_edited
        pane.command_remark.text = "Once the file is saved:" if is_edited else ""
        if not self._editor:
            pane.show(_NO_FILE)
        elif not self._loaded or self._loaded[0] != self._loading:
            pane.wait()
        elif self._loaded[1].doubts or task is None:
            pane.show(_DOES_NOT_LOAD)
        else:
            pane.show(task)

    def _old_law(self) -> str:
        """What the text is compared with. A new file that extends nothing has only itself."""
        assert self._editor
        draft, base = self._editor.draft, self._loaded[1].base if self._loaded else ""
        return draft.compared_with or base or (draft.name if draft.on_disk else "")

    def _basis(self) -> list[str]:
        """Says what the effect rests on, where that is out of sight."""
        bench, sentences = self._bench, []
        if not bench.tables:
            return ["Choose a table at the top of the page to see the reserve move."]
        if bench.fields["rules opening"] == NO_OPENING:
            sentences.append("From empty accounts. Choose your opening under Options.")
        if settings := [str(each) for each in bench.reading.all_answers() if each.option == "set"]:
            sentences.append(f"This overrides both laws, and your text too: {listed(settings)}.")
        base = bench.drafts.get(self._loaded[1].base if self._loaded else "")
        if base and base.is_edited:
            sentences.append(f"This extends the saved {base.name}, without your edits to it.")
        return sentences

    def _effect(self) -> Follow:
        def draw(outcome: Outcome) -> None:
            in_text = [each for each in outcome.doubts if each.place]
            if outcome.page:
                self._show_doubts(in_text)
            others = [each for each in outcome.doubts if not (outcome.page and each.place)]
            draw_doubts(others, self._options)
            if outcome.page:
                for sentence in self._basis():
                    remark(sentence).classes("warning")

        def follow() -> None:
            task = None
            if self._editor:
                bench, draft = self._bench, self._editor.draft
                laws = [self._old_law() or draft.name, draft.name]
                command = Command("diff", laws, {})
                if bench.tables:
                    keywords = {"opening": bench.fields["rules opening"]}
                    command = bench.command("diff", laws, keywords | bench.options("rules"))
                task = bench.task(tasks.effect, command, bool(self._old_law()), draft.text)
            self._show(pane, task)

        pane = Pane(self._session, "Effect", self._options, draw, keeps_place=True)
        return follow

    def _law(self) -> Follow:
        pane = Pane(self._session, "Whole law", self._options)
        return lambda: self._show(pane, self._on_text(tasks.law, "rules"))

    def _on_text(self, function: Function, command: str, *others: str) -> Task | None:
        if not self._editor:
            return None
        draft = self._editor.draft
        commands = [Command(command, [draft.name], {})]
        stamps = self._bench.folder.stamps(others, draft.name)
        return Task(function, (draft.name, draft.text, *others), commands, stamps)

    def _search_task(self) -> Task | None:
        old = self._old_law() if self._editor else ""
        task = self._on_text(tasks.search, "check", old)
        if task and old:
            of_diff = Command("diff", [old, task.arguments[0]], {"search": True})
            return task._replace(commands=[*task.commands, of_diff])
        return task

    def _run_search(self) -> None:
        self._searched = None
        self._is_search_asked = True
        self._session.set("rules tab", "Search")

    def _search(self) -> Follow:
        pane = Pane(self._session, "Search", self._options)

        def follow() -> None:
            if self._is_search_asked and self._loaded and self._loaded[0] == self._loading:
                self._is_search_asked, self._searched = False, self._search_task()
                pane.resume()
            if self._is_search_asked or self._searched == self._search_task():
                self._show(pane, self._searched)
            else:
                pane.show(
                    "The search looks for a synthetic company that breaks this file, and for one"
                    " on which your change shows. It has not run on this text."
                )

        return follow

    def _name_list(self) -> Follow:
        with box("toolbar"):
            wanted = text_field("Find a name or a function", hint="a word of its name or meaning")
        columns = [
            {"name": key, "field": key, "label": label, "align": "left"}
            for key, label in _NAME_COLUMNS.items()
        ]
        table = ui.table(columns=columns, rows=[], row_key="key").classes("names")
        table.props("dense flat wrap-cells hide-bottom")
        wanted.on_value_change(lambda event: table.set_filter(event.value or ""))
        table.on(
            "rowClick", lambda event: self._insert(event.args[1]["name"]), [[], ["name"], None]
        )
        remark("A click on a name types it at the cursor.")
        shown: Sequence[NameShown] | None = None

        def follow() -> None:
            nonlocal shown
            if self._names != shown:
                shown = self._names
                table.rows = [_name_row(number, each) for number, each in enumerate(shown)]

        return follow

    def _insert(self, name: object) -> None:
        if self._editor:
            self._editor.insert(str(name))

    def _option_list(self) -> Follow:
        def compared_with() -> str | None:
            return (self._old_law() or None) if self._editor else None

        def choose(name: str) -> None:
            if self._editor:
                self._editor.draft.compared_with = name
            self._session.refresh()

        with box("side whole"):
            choice = Choice("Compare the text with", self._bench.regimes, compared_with, choose)
            opening_field(self._session, "rules", "None: both laws start from empty accounts")
            self._options.draw()
        return choice.follow


def _name_row(number: int, shown: NameShown) -> dict[str, object]:
    what = ", ".join(filter(None, [shown.what, shown.unit]))
    meaning = "\n".join(filter(None, [shown.description, shown.definition]))
    return shown._asdict() | {"key": number, "what": what, "description": meaning}
