"""The frame of the page: the chosen tables and profile, and the views."""

from functools import partial
from pathlib import Path

from nicegui import context, ui

from regengine.errors import refusal
from regengine.web.audit_view import audit_view
from regengine.web.bench import Bench
from regengine.web.close_view import close_view
from regengine.web.compare_view import compare_view
from regengine.web.data_view import data_view
from regengine.web.dialogs import ask_for_values
from regengine.web.folder import Content
from regengine.web.rules_view import rules_view
from regengine.web.session import Session
from regengine.web.tabs import Tabs
from regengine.web.widgets import Choice, box, icon_button, named

_STATIC = Path(__file__).parent / "static"
_VIEWS = {
    "Data": data_view,
    "Close": close_view,
    "Rules": rules_view,
    "Compare": compare_view,
    "Audit": audit_view,
}


async def open_page(bench: Bench) -> None:
    """Builds the page. An older one is closed, so that two cannot undo each other's edits."""
    ui.colors(primary="#1f5fa0", negative="#b8433a")
    ui.add_css((_STATIC / "workbench.css").read_text(encoding="utf-8"))
    for script in sorted(_STATIC.glob("*.js")):
        ui.add_head_html(f"<script>{script.read_text(encoding='utf-8')}</script>")
    with box("workbench") as frame:
        ui.label("Loading the rule sets…").classes("prompt")
    client = context.client
    await client.connected()
    await bench.until_ready()
    if not client.has_socket_connection:  # a browser may fetch a page that it never shows
        return
    bench.end_page()
    bench.folder.look()
    session = Session(bench)

    def end() -> None:
        session.end()
        if not frame.is_deleted:
            frame.clear()
            with frame:
                text = "The workbench is now open in another tab. Reload this one to go on here."
                ui.label(text).classes("prompt")

    bench.end_page, bench.refresh_page = end, session.refresh
    client.on_delete(session.end)
    frame.clear()
    with frame:
        with box("bar", "header"):
            ui.label("regengine").classes("brand").props["title"] = str(bench.folder.path)
            views = {name: partial(view, session) for name, view in _VIEWS.items()}
            tabs = Tabs(session, "view", views)
            _table_and_profile(session)
        with box("fill", "main"):
            session.followers.append(tabs.place())
    session.refresh()


def _table_and_profile(session: Session) -> None:
    bench, folder = session.bench, session.bench.folder

    def choose_table(name: str) -> None:
        bench.choose_table(name)
        session.refresh()

    def add_table(name: str) -> None:
        if name not in tables():
            raise refusal("there is no such table", name, "choose one", code="unreadable_file")
        bench.join_table(name)
        session.refresh()

    def ask_for_another() -> None:
        text = "They are joined by company, line and year. The present answers apply to both."
        others = [name for name in tables() if name not in bench.tables]
        ask_for_values("Read another table too", text, [("Table", others, "")], "Add", add_table)

    def choose_profile(name: str) -> None:
        bench.reading.profile = name or None
        session.refresh()

    def profiles() -> dict[str, str]:
        return {"": "None"} | named(folder.names(Content.PROFILE))

    def tables() -> dict[str, str]:
        return named(folder.names(Content.TABLE))

    def entries() -> dict[str, str]:
        joined = _in_one_entry(bench.tables) if len(bench.tables) > 1 else None
        return tables() | ({joined: f"{joined}: {', '.join(bench.tables)}"} if joined else {})

    table = Choice("Table", entries, lambda: _in_one_entry(bench.tables), choose_table)
    another = icon_button("add", "Read another table too", ask_for_another)
    profile = Choice("Profile", profiles, lambda: bench.reading.profile or "", choose_profile)

    def follow() -> None:
        table.follow()
        profile.follow()
        for each in (another, profile.field):
            each.set_enabled(bool(bench.tables))

    session.followers.append(follow)


def _in_one_entry(tables: list[str]) -> str | None:
    return f"{len(tables)} tables" if len(tables) > 1 else next(iter(tables), None)
