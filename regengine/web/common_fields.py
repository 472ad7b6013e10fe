"""The fields that several views have."""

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


def opening_field(session: Session, field: str, none_means: str) -> None:
    """Adds the choice of an opening, and a place to drop one."""
    bench = session.bench

    def openings() -> dict[str, str]:
        return named(bench.folder.names(Content.STATE, Content.TABLE)) | {NO_OPENING: none_means}

    def use(name: str) -> None:
        bench.fields[field] = name

    session.choice("Opening", field, openings)
    session.drop_zone("Drop a state or balances", use, (".json", *TABLE_SUFFIXES))
