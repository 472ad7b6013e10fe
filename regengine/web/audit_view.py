"""The view Audit: booked balances against the law."""

from regengine.api import jobs
from regengine.web import tasks
from regengine.web.common_fields import booked_field, regime_field
from regengine.web.option_list import OptionList
from regengine.web.pane import Pane
from regengine.web.session import Session, options_of
from regengine.web.tabs import Follow
from regengine.web.widgets import box
from regengine.web.work import Task


def audit_view(session: Session) -> Follow:
    """Adds the view, and returns what brings it up to date."""
    bench, fields = session.bench, session.bench.fields
    own_options = options_of([jobs.audit], "booked", "tolerance", "opening_scale")
    options = OptionList(session, "audit", own_options)

    def wanted() -> Task | str:
        if lacking := bench.lacking_for_a_regime():
            return lacking
        if not fields.get("audit booked"):
            return "Drop in the booked balances: a table with year, segment and closing."
        keywords = {"booked": fields["audit booked"], "tolerance": fields.get("tolerance")}
        keywords |= bench.options("audit")
        return bench.task(tasks.audit, bench.command("audit", [fields["regime"]], keywords))

    with box("split"):
        with box("side", "aside"):
            regime_field(session)
            booked_field(session, "audit")
            session.text("Tolerance", "tolerance", "1.00, or twice the scale")
            options.draw()
        pane = Pane(session, "Audit", options)
    return lambda: pane.show(wanted())
