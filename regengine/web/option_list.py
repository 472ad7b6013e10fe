"""The options that are in force in a view, each of which can be taken back, and a menu of all."""

from collections.abc import Callable, Mapping, Sequence

from nicegui import ui

from regengine.options.declaration import Option
from regengine.web.answers import PROFILE_OPTIONS, Answer, answers_in, label_of, without_answer
from regengine.web.dialogs import ask_to_choose
from regengine.web.session import Session
from regengine.web.widgets import box, button, heading, icon_button, refusals_shown, remark


class OptionList:
    """Lists the answers of the profile, those not yet saved in it, and the view's own."""

    def __init__(self, session: Session, view: str, options: Mapping[str, Option]) -> None:
        self._session, self._bench = session, session.bench
        self._view, self._options = view, options
        self._shown: object = None
        self._list: ui.element | None = None

    def draw(self, title: str = "Options") -> None:
        """Adds the list to the page."""
        with box("title-row"):
            heading(title)
            with button("Add…", lambda: None), ui.menu().classes("option-menu"):
                for name in sorted(self._options):
                    item = ui.menu_item(on_click=lambda _, name=name: self.ask(Answer(name)))
                    with item, box(""):
                        ui.label(label_of(name))
                        remark(self._options[name].help)
        self._list = box("answers")
        self._session.followers.append(self._follow)

    def ask(self, answer: Answer) -> None:
        """Asks for the value of an option."""
        self._session.ask(answer, self._view, self._options)

    def offer(self, answers: Sequence[Answer], lead: str = "") -> None:
        """Adds a button for each suggested answer that this view can take."""
        usable = [each for each in answers if each.option in self._options]
        if not usable:
            return
        with box("buttons"):
            if lead:
                remark(lead)
            for answer in usable:
                as_given = answer._replace(value=str(answer.value))
                in_force = [
                    each
                    for each in self._removers()
                    if each == as_given or (each.option, None) == (answer.option, answer.value)
                ]
                is_single = len(in_force) == 1 and not in_force[0].entry
                if answer.value is None or not is_single:
                    button(f"{answer}…", lambda _, answer=answer: self.ask(answer))
                if is_single:
                    button(f"Take back {in_force[0]}", self._removers()[in_force[0]])

    def _removers(self) -> dict[Answer, Callable[[], None]]:
        """What takes back each answer that is in force."""
        bench = self._bench

        def of_profile(answer: Answer) -> Callable[[], None]:
            def remove() -> None:
                with refusals_shown():
                    bench.reading.remove_from_profile(answer)
                self._session.refresh()

            text = (
                f"This rewrites {bench.reading.profile} without '{answer}', and without comments."
            )
            return lambda: ask_to_choose("Change the profile?", text, {"Remove it": remove})

        def of_page(answer: Answer) -> Callable[[], None]:
            def remove() -> None:
                if answer.option in PROFILE_OPTIONS:
                    reading = bench.reading
                    reading.answers = without_answer(reading.answers, answer, PROFILE_OPTIONS)
                else:
                    kept = without_answer(bench.options(self._view), answer, self._options)
                    bench.set_options(self._view, kept)
                self._session.refresh()

            return remove

        removers = {each: of_profile(each) for each in bench.reading.saved_answers()}
        given = bench.reading.answers | bench.options(self._view)
        return removers | {each: of_page(each) for each in answers_in(given)}

    def _follow(self) -> None:
        assert self._list
        removers, saved = self._removers(), self._bench.reading.saved_answers()
        if (shown := (list(removers), saved, self._bench.reading.profile)) == self._shown:
            return
        self._shown = shown
        self._list.clear()
        with self._list:
            for answer, remove in removers.items():
                with box("answer saved" if answer in saved else "answer"):
                    ui.label(str(answer))
                    if answer in saved:
                        remark("profile")
                    icon_button("close", f"Take back {answer}", remove)
            if not removers:
                remark("None is given.")
