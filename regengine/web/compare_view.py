"""The view Compare: one company under the regimes that are ticked, and their fan charts."""

from itertools import groupby

from nicegui import ui

from regengine.api import jobs
from regengine.options.simulation import YEARS_WITH_A_TABLE
from regengine.report.rules import HEADINGS
from regengine.web import tasks
from regengine.web.answers import whole_number
from regengine.web.bench import NO_OPENING, NO_TABLE
from regengine.web.common_fields import opening_field, unsaved_remark
from regengine.web.folder import Content
from regengine.web.option_list import OptionList
from regengine.web.pane import Pane
from regengine.web.session import Session, options_of
from regengine.web.tabs import Follow, Tabs
from regengine.web.widgets import box, button, heading
from regengine.web.work import Task

_SECONDS_OF_TICKING = 0.4


def compare_view(session: Session) -> Follow:
    """Adds the view, and returns what brings it up to date."""
    return _CompareView(session).follow


class _CompareView:
    def __init__(self, session: Session) -> None:
        self._session, self._bench, self._fields = session, session.bench, session.bench.fields
        self._fields.setdefault("ticked", [])
        self._fields.setdefault("compare opening", NO_OPENING)
        options = options_of([jobs.compare], "rules", "tax_rate", "opening")
        self._options = OptionList(session, "compare", options)
        self._own_files: list[str] | None = None
        with box("split"):
            with box("side wide", "aside"):
                opening_field(session, "compare", "None: run the table from empty accounts")
                session.text("Tax rate", "tax rate", "none, or such as 30%")
                self._options.draw()
                unsaved_remark(session, "ticked")
                self._regimes = box("ticks")
            with box("fill"):
                builders = {"Comparison": self._comparison, "Fan chart": self._fan_chart}
                self._follow_tabs = Tabs(session, "compare tab", builders).place()

    def follow(self) -> None:
        own = self._bench.folder.names(Content.RULES)
        shipped = [each.id for each in self._bench.shipped]
        own += [each for each in self._fields["ticked"] if each not in (*own, *shipped)]
        if own != self._own_files:
            self._own_files = own
            self._regimes.clear()
            with self._regimes:
                self._draw_ticks("Your rule files", dict.fromkeys(own, ""))
                for status, group in groupby(self._bench.shipped, lambda each: each.status):
                    self._draw_ticks(HEADINGS[status], {each.id: each.title for each in group})
        self._follow_tabs()

    def _draw_ticks(self, title: str, titles: dict[str, str]) -> None:
        def tick(name: str, is_ticked: bool) -> None:
            others = [each for each in self._fields["ticked"] if each != name]
            self._session.set("ticked", [*others, name] if is_ticked else others)

        if titles:
            heading(title)
        for name, text in titles.items():
            made = ui.checkbox(f"{name}: {text}" if text else name).props("dense size=sm")
            made.value = name in self._fields["ticked"]
            made.props["title"] = text or name
            made.on_value_change(lambda event, name=name: tick(name, event.value))

    def _lacking(self) -> str:
        if not self._bench.tables:
            return NO_TABLE
        return "" if self._fields["ticked"] else "Tick the regimes to compare."

    def _keywords(self) -> dict[str, object]:
        return {
            "opening": self._fields["compare opening"],
            **self._bench.options("compare"),
        }

    def _comparison(self) -> Follow:
        pane, bench = Pane(self._session, "Comparison", self._options), self._bench

        def task() -> Task:
            keywords = {"rules": self._fields["ticked"], "tax_rate": self._fields.get("tax rate")}
            return bench.task(
                tasks.compare, bench.command("compare", [], keywords | self._keywords())
            )

        return lambda: pane.show(self._lacking() or task(), _SECONDS_OF_TICKING)

    def _fan_chart(self) -> Follow:
        bench, fields = self._bench, self._fields
        asked: Task | None = None

        def task() -> Task:
            keywords = {name: whole_number(fields.get(name, "")) for name in ("years", "paths")}
            ticked = fields["ticked"]
            command = bench.command("simulate", [",".join(ticked)], keywords | self._keywords())
            return bench.task(tasks.simulate, command, ticked)

        def follow() -> None:
            is_asked = not self._lacking() and task() == asked
            prompt = (
                "The fan chart shows the reserve over many random futures of this company. They"
                " begin with the balances at the end of the table."
            )
            pane.show(asked if asked and is_asked else self._lacking() or prompt)

        def draw() -> None:
            nonlocal asked
            asked = task()
            follow()
            pane.resume()

        with box("toolbar"):
            button("Draw the fan chart", draw, is_main=True)
            self._session.text("Years", "years", str(YEARS_WITH_A_TABLE))
            self._session.text("Paths", "paths", "10000")
        pane = Pane(self._session, "Fan chart", self._options)
        return follow
