"""The fields that several views have."""

from collections.abc import Callable, Mapping

from regengine.web.bench import NO_OPENING
from regengine.web.folder import TABLE_SUFFIXES, Content
from regengine.web.session import Session
from regengine.web.widgets import named, remark


def regime_field(session: Session) -> None:
    """Adds the choice of a regime, which Close and Audit share."""
    session.choice("Regime", "regime", session.bench.regimes)
    unsaved_remark(session, "regime")


def unsaved_remark(session: Session, field: str) -> None:
    """Adds a warning for as long as a chosen rule file has edits that this view does not see."""
    bench, label = session.bench, remark().classes("warning")

    def follow() -> None:
        chosen = bench.fields.get(field)
        names = chosen if isinstance(chosen, list) else [chosen]
        edited = [name for name, draft in bench.drafts.items() if name in names and draft.is_edited]
        label.text = f"This uses the saved {', '.join(edited)}, without your edits under Rules."
        label.set_visibility(bool(edited))

    session.followers.append(follow)


def opening_field(session: Session, view: str, none_means: str) -> None:
    """Adds the choice of a view's opening, which is kept in the field '<view> opening'."""
    folder = session.bench.folder

    def openings() -> dict[str, str]:
        return named(folder.names(Content.STATE, Content.TABLE)) | {NO_OPENING: none_means}

    _file_field(session, view, "opening", openings, "Drop a state or balances")


def booked_field(session: Session, view: str) -> None:
    """Adds the choice of the books, which is kept in the field '<view> booked'."""

    def tables() -> dict[str, str]:
        return named(session.bench.folder.names(Content.TABLE))

    _file_field(session, view, "booked", tables, "Drop the booked balances")


def _file_field(
    session: Session, view: str, option: str, choices: Callable[[], Mapping[str, str]], label: str
) -> None:
    field = f"{view} {option}"
    session.choice(option.capitalize(), field, choices)
    suffixes = (".json", *TABLE_SUFFIXES) if option == "opening" else TABLE_SUFFIXES
    session.drop_zone(label, lambda name: session.set(field, name), suffixes)
