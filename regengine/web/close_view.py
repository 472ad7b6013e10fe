"""The view Close: one year with its papers, the forecast of the next, and restated history."""

from functools import partial

from nicegui import ui

from regengine.api import year_end
from regengine.errors import InputError
from regengine.inspection.marks import Marking
from regengine.language import ENGLISH
from regengine.web import tasks
from regengine.web.answers import Keywords, whole_number
from regengine.web.bench import NO_OPENING
from regengine.web.common_fields import opening_field, regime_field
from regengine.web.folder import Content
from regengine.web.option_list import OptionList
from regengine.web.pane import Pane
from regengine.web.session import Session, options_of
from regengine.web.tabs import Follow, Tabs
from regengine.web.widgets import box, error_text, named
from regengine.web.work import Task

_LANGUAGES = {"en": "English", "de": "Deutsch", "fr": "Français"}
_FIRST_LOSS_RATIO = "70%"
_HIGHEST_PERCENT = 300  # of the slider
_SECONDS_OF_SLIDING = 0.2


def close_view(session: Session) -> Follow:
    """Adds the view, and returns what brings it up to date."""
    return _CloseView(session).follow


def _on_the_slider(typed: str) -> int | None:
    """The field takes all that the command does, and the slider only whole percentages."""
    percent = whole_number(typed.removesuffix("%")) if typed.endswith("%") else None
    return min(percent, _HIGHEST_PERCENT) if isinstance(percent, int) else None


class _Slider(ui.slider):
    LOOPBACK = False  # the next key must not wait for the server


class _CloseView:
    def __init__(self, session: Session) -> None:
        self._session, self._bench, self._fields = session, session.bench, session.bench.fields
        self._fields.setdefault("language", ENGLISH)
        options = options_of([year_end.close], "year", "opening", "language")
        self._options = OptionList(session, "close", options)
        with box("split"):
            with box("side", "aside"):
                regime_field(session)
                opening_field(session, "close", "None: start empty, and compute every year")
                with box("stack") as self._of_the_year:
                    session.text("Year", "year", "the year after the opening")
                    session.choice("Language of the papers", "language", lambda: _LANGUAGES)
                self._options.draw()
            with box("fill"):
                builders = {
                    "The year": self._year,
                    "Forecast": self._forecast,
                    "Restated": self._restated,
                }
                self._follow_tabs = Tabs(session, "close tab", builders).place()

    def follow(self) -> None:
        self._of_the_year.set_visibility(self._fields["close tab"] == "The year")
        self._follow_tabs()

    def _keywords(self) -> Keywords:
        opening = self._fields.get("close opening")
        return {"opening": opening, **self._bench.options("close")}

    def _lacking(self) -> str:
        if lacking := self._bench.lacking_for_a_regime():
            return lacking
        if self._fields.get("close opening") is None:
            return "Choose the opening: last year's closing state, or a table of booked balances."
        return ""

    def _year(self) -> Follow:
        pane = Pane(self._session, "The year", self._options)
        return lambda: pane.show(self._lacking() or self._year_task())

    def _year_task(self) -> Task:
        bench, regime = self._bench, [self._fields["regime"]]
        year, language = whole_number(self._fields.get("year", "")), self._fields["language"]
        language = None if language == ENGLISH else language
        if self._fields["close opening"] == NO_OPENING:
            keywords = {"show_from": year, "to_year": year, **self._keywords()}
            return bench.task(tasks.run, bench.command("run", regime, keywords), language)
        keywords = {"year": year, **self._keywords(), "language": language}
        return bench.task(tasks.close, bench.command("close", regime, keywords))

    def _forecast(self) -> Follow:
        session, fields = self._session, self._fields
        fields.setdefault("loss ratio", _FIRST_LOSS_RATIO)
        fields.setdefault("line", "")
        lines: dict[str, str] = {}
        with box("toolbar"):
            line = session.choice("Line", "line", lambda: {"": "All lines"} | lines)
            typed = session.text("Loss ratio", "loss ratio", "last year's")
            slider = _Slider(min=0, max=_HIGHEST_PERCENT, value=0).props('aria-label="Loss ratio"')
            slider.on_value_change(lambda event: slide(event.value))
            session.text("Growth", "growth", "0%")
        pane = Pane(session, "Forecast", self._options, keeps_place=True)

        def slide(percent: int) -> None:
            if percent != _on_the_slider(fields["loss ratio"]):
                typed.set_value(f"{percent}%")

        def list_lines(marking: Marking) -> None:
            lines.clear()
            lines.update(named(list(marking.kinds)))
            line.follow()

        def follow() -> None:
            if (percent := _on_the_slider(fields["loss ratio"])) is not None:
                slider.value = percent
            pane.show(self._lacking() or self._forecast_task(), _SECONDS_OF_SLIDING)
            session.with_marking(list_lines)

        return follow

    def _forecast_task(self) -> Task:
        bench, fields = self._bench, self._fields
        ratio = fields["loss ratio"]
        keywords = {
            "loss_ratio": {fields["line"]: ratio} if fields["line"] and ratio else ratio,
            "growth": fields.get("growth"),
            **self._keywords(),
        }
        return bench.task(tasks.forecast, bench.command("forecast", [fields["regime"]], keywords))

    def _restated(self) -> Follow:
        session, bench = self._session, self._bench
        with box("toolbar"):
            tables = partial(bench.folder.names, Content.TABLE)
            session.choice("Earlier table", "earlier table", lambda: named(tables()))
        pane = Pane(session, "Restated", self._options)

        def wanted() -> Task | str:
            if lacking := self._lacking():
                return lacking
            if not (earlier := self._fields.get("earlier table")):
                return (
                    "Choose an earlier version of the table. To see the effect on your balances"
                    " themselves, choose an opening from before the restated years, or none."
                )
            try:
                bench.require_read_alike(earlier)
            except InputError as error:
                return error_text(error)
            command = bench.command("diff", [], {"new_data": bench.tables, **self._keywords()})
            regime = self._fields["regime"]
            return bench.task(tasks.diff, command._replace(arguments=[regime, regime, earlier]))

        return lambda: pane.show(wanted())
