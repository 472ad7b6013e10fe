"""The view Audit: booked balances against the law."""

from regengine.api import jobs
from regengine.web import tasks
from regengine.web.common_fields import regime_field
from regengine.web.folder import TABLE_SUFFIXES, Content
from regengine.web.option_list import OptionList
from regengine.web.pane import Pane
from regengine.web.session import Session, options_of
from regengine.web.tabs import Follow
from regengine.web.tasks import Task
from regengine.web.widgets import box, named


def audit_view(session: Session) -> Follow:
    """Adds the view, and returns what brings it up to date."""
    bench, fields = session.bench, session.bench.fields
    own_options = options_of([jobs.audit], "booked", "tolerance", "opening_scale")
    options = OptionList(session, "audit", own_options)

    def use(name: str) -> None:
        fields["booked"] = name

    def wanted() -> Task | str:
        if lacking := bench.lacking_for_a_regime():
            return lacking
        if not fields.get("booked"):
            return "Drop in the booked balances: a table with year, segment and closing."
        keywords = {name: fields.get(name) for name in ("booked", "tolerance")}
        keywords |= bench.options.get("audit", {})
        return bench.task(tasks.audit, bench.command("audit", [fields["regime"]], keywords))

    with box("split"):
        with box("side", "aside"):
            regime_field(session)
            session.choice("Booked", "booked", lambda: named(bench.folder.names(Content.TABLE)))
            session.drop_zone("Drop the booked balances", use, TABLE_SUFFIXES)
            session.text("Tolerance", "tolerance", "1.00, or twice the scale")
            options.draw()
        pane = Pane(session, "Audit", options)
    return lambda: pane.show(wanted())
