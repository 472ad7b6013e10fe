"""The text of a rule file, with its faults underlined and its names explained.

Once it is made, the element is never updated from here: an update carries the text, and would take
back what was typed since. All goes through static/editor.js, which leaves the text alone.
"""

import json
from collections.abc import Callable, Sequence

from nicegui import ui

from regengine.errors import TextPlace
from regengine.report.editing import NameShown
from regengine.web.drafts import Draft
from regengine.web.work import Doubt


class Editor:
    """Keeps a draft's text as it is typed."""

    def __init__(self, draft: Draft, typed: Callable[[], None], save: Callable[[], None]) -> None:
        def keep(text: str) -> None:
            draft.text = text
            typed()

        self.draft = draft
        self._names: Sequence[NameShown] = ()
        self._element = ui.codemirror(
            draft.text,
            language="YAML",
            theme="githubLight",
            indent="  ",
            line_wrapping=True,
            on_change=lambda event: keep(event.value),
            keymap={"Mod-s": lambda: save()},
        )
        self._call("attach")

    def _call(self, function: str, *arguments: object) -> None:
        values = json.dumps([self._element.id, *arguments])
        self._element.client.run_javascript(f"ruleEditor.{function}(...{values})")

    def underline(self, text: str, doubts: Sequence[Doubt]) -> None:
        """Marks the doubts that were found in this text, unless it has changed since."""
        marks = [
            [each.place.line, each.place.column, each.place.width, each.text, each.is_fault]
            for each in doubts
            if self.holds(each.place) and each.place
        ]
        self._call("underline", text, marks)

    def holds(self, place: TextPlace | None) -> bool:
        """Returns whether a place is in this file, and not in one that it extends."""
        return place is not None and place.source == self.draft.name

    def explain(self, names: Sequence[NameShown]) -> None:
        """Lets the editor describe and complete these names."""
        if names != self._names:
            self._names = names
            self._call("explain", [each._asdict() for each in names])

    def go_to(self, place: TextPlace) -> None:
        """Puts the cursor on a place."""
        self._call("goTo", place.line, place.column, place.width)

    def insert(self, text: str) -> None:
        """Types a text at the cursor."""
        self._call("insert", text)
