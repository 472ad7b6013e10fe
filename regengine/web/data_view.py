"""The view Data: a table with each row and column marked as it was read, and its doubts."""

from collections.abc import Sequence
from typing import Any

from nicegui import ui

from regengine.api import jobs
from regengine.data.grid import column_letters
from regengine.inspection.marks import Mark, MarkedSheet
from regengine.render.machine import company_csv
from regengine.web import tasks
from regengine.web.answers import PROFILE_OPTIONS, Answer
from regengine.web.bench import NO_TABLE, profile_name_for
from regengine.web.dialogs import ask_for_values
from regengine.web.folder import TABLE_SUFFIXES, YAML_SUFFIXES, Content
from regengine.web.option_list import OptionList
from regengine.web.pane import Pane, draw_doubts
from regengine.web.session import Session
from regengine.web.tabs import Follow, Tabs
from regengine.web.widgets import box, button, heading, refusals_shown, remark
from regengine.web.work import Outcome
from regengine.words import printable

_STATES = {"read": "read", "left_out": "not read", "doubtful": "in doubt", "fault": "at fault"}


def data_view(session: Session) -> Follow:
    """Adds the view, and returns what brings it up to date."""
    return _DataView(session).follow


class _DataView:
    def __init__(self, session: Session) -> None:
        self._session, self._bench = session, session.bench
        self._options = OptionList(session, "data", PROFILE_OPTIONS)
        self._follow_cells: Follow | None = None
        session.bench.fields["data tab"] = "Cells"
        with box("split"):
            with box("side wide", "aside"):
                suffixes = (*TABLE_SUFFIXES, *YAML_SUFFIXES)
                session.drop_zone("Drop a workbook, a CSV file or a profile", self._use, suffixes)
                self._example = button("Try the synthetic insurer", self._use_example, is_main=True)
                with box("stack") as self._of_table:
                    self._doubts = box("stack")
                    self._options.draw("Answers")
                    self._save = button("Save as the profile…", self._ask_to_save, is_main=True)
                    self._lines = box("stack")
            with box("fill"):
                builders = {"Cells": self._cells, "Summary": self._summary}
                self._follow_tabs = Tabs(session, "data tab", builders).place()

    def follow(self) -> None:
        bench = self._bench
        self._example.set_visibility(not bench.tables)
        self._of_table.set_visibility(bool(bench.tables))
        self._save.set_enabled(bool(bench.reading.answers))
        self._follow_tabs()
        if self._follow_cells:  # the doubts at the side come with the cells
            self._follow_cells()

    def _use(self, name: str) -> None:
        bench = self._bench
        if name in bench.folder.names(Content.TABLE):
            bench.choose_table(name)
        elif bench.tables and name in bench.folder.names(Content.PROFILE):
            bench.reading.profile = name
        else:
            ui.notify(f"Saved as {name}")

    def _use_example(self) -> None:
        with refusals_shown():
            content = company_csv(jobs.example()).encode()
            self._session.keep("synthetic-insurer.csv", content, self._use)

    def _ask_to_save(self) -> None:
        reading = self._bench.reading

        def save(name: str) -> None:
            reading.save(name)
            ui.notify(f"Saved as {name}")
            self._session.refresh()

        text = "The profile keeps these answers for next year. Its comments are not kept."
        name = reading.profile or profile_name_for(self._bench.tables[0])
        ask_for_values("Save the profile", text, [("File name", (), name)], "Save", save)

    def _prompt(self) -> str:
        if self._bench.folder.names(Content.TABLE):
            return NO_TABLE
        return "This folder has no table yet. Drop in your own, or try the synthetic insurer."

    def _summary(self) -> Follow:
        pane, bench = Pane(self._session, "Summary", self._options), self._bench
        return lambda: pane.show(
            bench.task(tasks.inspect, bench.command("inspect", [], {}))
            if bench.tables
            else self._prompt()
        )

    def _cells(self) -> Follow:
        def draw(outcome: Outcome) -> None:
            self._draw_side(outcome)
            if outcome.marking and pane.task:
                self._session.remember_marking(pane.task, outcome.marking)
                with pane.body:
                    self._draw_sheets(outcome.marking.sheets)

        def follow() -> None:
            pane.show(self._session.marking_task() if self._bench.tables else self._prompt())

        pane = Pane(self._session, "Cells", self._options, draw)
        self._follow_cells = follow
        return follow

    def _draw_side(self, outcome: Outcome) -> None:
        self._doubts.clear()
        self._lines.clear()
        with self._doubts:
            heading("Doubts")
            draw_doubts(outcome.doubts, self._options)
            if outcome.marking and not outcome.doubts:
                remark("The table is read without a doubt.")
        if outcome.marking and outcome.marking.kinds:
            with self._lines:
                heading("Kinds of line")
                with box("buttons"):
                    for line, kind in list(outcome.marking.kinds.items())[:60]:
                        answer = Answer("kind", line, kind)
                        text = printable(f"{line}: {kind}" if line != kind else line)
                        button(text, lambda _, answer=answer: self._options.ask(answer))

    def _draw_sheets(self, sheets: Sequence[MarkedSheet]) -> None:
        of_file = f"{self._bench.tables[0]}, sheet " if len(self._bench.tables) == 1 else ""
        by_name = {printable(each.name.removeprefix(of_file)): each for each in sheets}
        read = [name for name, each in by_name.items() if each.cell_marks]
        chosen = self._bench.fields.get("sheet")
        chosen = chosen if chosen in by_name else next(iter([*read, *by_name]), None)

        def show(name: str) -> None:
            self._bench.fields["sheet"] = name
            place.clear()
            with place:
                _draw_sheet(by_name[name])

        with box("legend"):
            field = ui.select(list(by_name), label="Sheet", value=chosen)
            field.props("dense outlined options-dense").on_value_change(lambda new: show(new.value))
            for state, text in _STATES.items():
                ui.label(text).classes(f"mark-{state}")
        place = box("fill")
        if chosen:
            show(chosen)


def _draw_sheet(sheet: MarkedSheet) -> None:
    if not sheet.is_opened:
        ui.label("This sheet is not opened: it is hidden, not chosen, or damaged.").classes(
            "prompt"
        )
        return
    width = max(map(len, sheet.rows), default=0)
    columns: list[dict[str, Any]] = [
        {"field": "number", "headerName": "", "width": 56, "pinned": "left", "cellClass": "number"},
        _column("as", "read as", None) | {"pinned": "left", "width": 190},
    ]
    for index in range(width):
        longest = max(len(row[index]) for row in sheet.rows if index < len(row))
        column = _column(f"c{index}", column_letters(index), sheet.column_marks.get(index))
        columns.append(column | {"width": min(170, max(96, 24 + 7 * longest))})
    rows = []
    for index, cells in enumerate(sheet.rows):
        row: dict[str, object] = {"number": index + sheet.first_row}
        if mark := sheet.row_marks.get(index):
            row |= _cell("as", mark.text, mark)
        for column_index, cell in enumerate(cells):
            row |= _cell(f"c{column_index}", cell, sheet.cell_marks.get((index, column_index)))
        rows.append(row)
    options = {
        "columnDefs": columns,
        "rowData": rows,
        "defaultColDef": {"sortable": False, "suppressMovable": True, "cellDataType": False},
        "headerHeight": 44,
        "tooltipShowDelay": 200,
        "suppressFieldDotNotation": True,
    }
    grid = ui.aggrid(options, theme="balham", auto_size_columns=False).classes("cells")
    status = remark("Select a cell to see what it is read as.").props('role="status"')

    def describe(row: int | None, column: str | None) -> None:
        if row is not None and column:
            status.text = str(rows[row].get(f"{column}_text", "This cell is not read as a figure."))

    grid.on(
        "cellFocused",
        lambda event: describe(event.args.get("rowIndex"), event.args.get("colId")),
        ["rowIndex", "colId"],
    )
    if not sheet.is_whole:
        remark("Only the start of this large sheet is shown. The summary covers all of it.")


def _column(field: str, name: str, mark: Mark | None) -> dict[str, Any]:
    """The rules are expressions that the grid evaluates, so no user's text may get into them."""
    column: dict[str, Any] = {
        "field": field,
        "headerName": f"{name}\n{printable(mark.text)}" if mark else name,
        "tooltipField": f"{field}_text",
        "cellClassRules": {f"mark-{each}": f"data.{field}_state == '{each}'" for each in _STATES},
    }
    if mark:
        column |= {"headerClass": f"mark-{mark.state}", "headerTooltip": printable(mark.text)}
    return column


def _cell(field: str, text: str, mark: Mark | None) -> dict[str, object]:
    cell: dict[str, object] = {field: printable(text)}
    if mark:
        cell |= {f"{field}_state": mark.state, f"{field}_text": printable(mark.text)}
    return cell
