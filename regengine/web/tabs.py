"""Tabs whose choice the server keeps. Only the open one is built and kept up to date."""

from collections.abc import Callable, Mapping

from nicegui import ui

from regengine.web.session import Session
from regengine.web.widgets import box

Follow = Callable[[], None]
Build = Callable[[], Follow]  # adds a tab's content, and returns what brings it up to date


class Tabs:
    """Adds the row of tabs at once, and their content where `place` is called."""

    def __init__(self, session: Session, field: str, builders: Mapping[str, Build]) -> None:
        self._session, self._field, self._builders = session, field, builders
        self._built: dict[str, tuple[ui.element, Follow]] = {}
        self._place: ui.element | None = None
        session.bench.fields.setdefault(field, next(iter(builders)))
        with ui.tabs().props("dense no-caps align=left") as self._row:
            for name in builders:
                ui.tab(name)
        self._row.value = self._open
        self._row.on_value_change(lambda event: session.set(field, event.value))

    @property
    def _open(self) -> str:
        return str(self._session.bench.fields[self._field])

    def place(self) -> Follow:
        """Adds the room for the content, and returns what brings the open tab up to date."""
        self._place = box("fill")
        return self._follow

    def _follow(self) -> None:
        assert self._place
        name = self._open
        if name not in self._built:
            before = len(self._session.followers)
            with self._place, box("fill") as content:
                self._built[name] = (content, self._builders[name]())
            content.props["data-tab"] = name
            for follow in self._session.followers[before:]:
                follow()
        for each, (content, _) in self._built.items():
            content.set_visibility(each == name)
        self._row.value = name
        self._built[name][1]()
