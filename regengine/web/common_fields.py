"""The fields that several views have."""

from collections.abc import Callable, Mapping

from regengine.web.bench import NO_OPENING
from regengine.web.folder import TABLE_SUFFIXES, Content
from regengine.web.session import Session
from regengine.web.widgets import Choice, named, remark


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

    choose = _balances_field(session, view, "opening", openings)
    session.drop_zone("Drop a state or balances", choose, (".json", *TABLE_SUFFIXES))


def booked_field(session: Session, view: str) -> None:
    """Adds the choice of the books, which is kept in the field '<view> booked'."""
    folder = session.bench.folder
    choose = _balances_field(session, view, "booked", lambda: named(folder.names(Content.TABLE)))
    session.drop_zone("Drop the booked balances", choose, TABLE_SUFFIXES)


def _balances_field(
    session: Session, view: str, option: str, choices: Callable[[], Mapping[str, str]]
) -> Callable[[str], None]:
    """Returns what chooses a file. The scale that was given for the one before goes with that."""
    bench, field = session.bench, f"{view} {option}"

    def choose(name: str) -> None:
        if name != bench.fields.get(field):
            bench.options.get(view, {}).pop(f"{option}_scale", None)
        session.set(field, name)

    choice = Choice(option.capitalize(), choices, lambda: bench.fields.get(field), choose)
    session.followers.append(choice.follow)
    return choose
