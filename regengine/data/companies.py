"""Sorts the rows of tables into companies, lines and years, and leaves out the totals."""

from collections.abc import Sequence

from regengine.data.adding import Adder, telling_apart
from regengine.data.cells import CellReader, Column
from regengine.data.experience import ONLY_LINE, Cell, Company, Line
from regengine.data.grid import Unreadable
from regengine.data.headers import label_key
from regengine.data.labels import is_a_part
from regengine.data.left_out import SKIPPED
from regengine.data.notation import is_dash
from regengine.data.table import PART, Row, Table
from regengine.data.triangles import is_a_listed_triangle, triangle_error
from regengine.errors import Notice, RowPlace, refusal, suggest
from regengine.formula.units import Level
from regengine.messages import Message, mention
from regengine.options.model import ImportOptions
from regengine.vocabulary import OTHER, TOTAL, OwnKind, folded, is_total, kind_named, kind_names
from regengine.words import listed, quoted

_NAME_THE_LINE = "name the line in every row of its figures"


def read_companies(
    tables: Sequence[Table], columns: Sequence[Column], cells: CellReader, options: ImportOptions
) -> tuple[dict[str, Company], list[Notice]]:
    """Returns the companies with the figures of the given columns, and notices.

    Companies and lines are in the order of their names. Faults go to the problems of `cells`.
    """
    reader = _CompanyReader(tables, cells, options)
    for table in tables:
        source = _TableColumns(table, columns)
        if source.columns or source.names_lines or len(tables) == 1:
            reader.read_table(source)
    reader.check_figures_without_line()
    of_sums = reader.adder.finish() if reader.adder else []
    for company in reader.companies.values():
        company.lines = dict(sorted(company.lines.items()))
    return dict(sorted(reader.companies.items())), [*reader.notices(), *of_sums]


class _TableColumns:
    """A table, with those of the wanted columns that it fills."""

    def __init__(self, table: Table, wanted: Sequence[Column]) -> None:
        self.table = table
        self.columns = []
        for column in wanted:
            is_sum = len(table.keys(column.name)) > 1
            if is_sum or table.has(column.name):
                self.columns.append(column)
        self.keys = {column.name: table.keys(column.name) for column in self.columns}
        self.names_companies = table.has("company")
        self.names_lines = table.has("line")
        self.has_line_columns = any(column.level == Level.LINE for column in self.columns)

    def filled_in(self, row: Row) -> list[Column]:
        return [each for each in self.columns if any(map(row.cells.get, self.keys[each.name]))]

    def has_figure(self, row: Row, level: Level) -> bool:
        return any(row.cells.get(column.name) for column in self.columns if column.level == level)


class _CompanyReader:
    def __init__(self, tables: Sequence[Table], cells: CellReader, options: ImportOptions) -> None:
        self.cells = cells
        self.problems = cells.problems
        self.own_kinds = options.own_kinds
        self.given_kinds = _given_kinds(options)
        self.skipped = set(map(label_key, options.skip))
        self.adder = Adder(self.problems) if options.add_up else None
        self.companies: dict[str, Company] = {}

        # What the notices tell of, each with the first place at which it was seen.
        self.totals: dict[str, RowPlace] = {}  # by name
        self.parts: dict[str, RowPlace] = {}  # by name
        self.company_figures_in_lines: dict[str, RowPlace] = {}  # by column
        self.figures_without_line: dict[tuple[str, int], RowPlace] = {}  # by company and year

        # A row is left out as a total only if its parts are there, so all names are needed first.
        names = _line_names_by_company(tables)
        self.real_companies = {name for name in names if name and not is_total(name, wholly=True)}
        self.only_company = ""
        if len(self.real_companies) == 1:
            (self.only_company,) = self.real_companies
            names[self.only_company] |= names.get("", set())
        self.real_lines = {}
        for company, lines in names.items():
            self.real_lines[company] = {line for line in lines if line and not self._is_total(line)}

    def _is_total(self, line: str) -> bool:
        """Whether other rows hold the line's figures too, or it is skipped."""
        given_kind = self.given_kinds.get(folded(line))
        if given_kind:
            return given_kind == TOTAL
        return is_total(line) or is_a_part(line) or label_key(line) in self.skipped

    def read_table(self, source: _TableColumns) -> None:
        first_rows: dict[tuple[str, str, int], int] = {}
        if self.adder and source.table.rows and _repeats_years(source.table):
            raise triangle_error(source.table.source)
        for row in source.table.rows:
            company = self._company_of(row, source)
            if company is None:
                continue
            line = self._line_of(row, company, source)
            if line is None:
                continue
            year = self.cells.year(row, "year")
            has_good_names = self._check_names(row, company)
            if not year or not has_good_names:
                continue
            first_row = first_rows.setdefault((company, line, year), row.number)
            if first_row == row.number or (self.adder and line):
                self._read_row(source, row, company, line, year)
            elif not line and source.has_figure(row, Level.LINE):
                place = row.place("line")
                self.problems.add("the line is missing", place, _NAME_THE_LINE, code="missing_cell")
            else:
                self._report_second_row(source.table, row, first_row, [company, line, str(year)])

    def _company_of(self, row: Row, source: _TableColumns) -> str | None:
        """The name of a row's company. It is None for a total of companies."""
        company = row.text("company")
        if not company and not source.names_companies:
            return self.only_company
        if company and self.real_companies and company not in self.real_companies:
            self.totals.setdefault(company, row.place())
            source.table.leave_out(row, company, "it is a total", "company")
            return None
        return company

    def _line_of(self, row: Row, company: str, source: _TableColumns) -> str | None:
        """The name of a row's line. It is empty for the company's own row, and None for a total."""
        line = row.text("line")
        real_lines = self.real_lines[company]
        if line and real_lines and line not in real_lines:
            self._leave_out_line(source, row, line)
            # A total's row is a natural place for the figures of the whole company.
            return "" if source.has_figure(row, Level.COMPANY) else None
        if not line and not source.names_lines and source.has_line_columns and len(real_lines) <= 1:
            return next(iter(real_lines), ONLY_LINE)
        return line

    def _leave_out_line(self, source: _TableColumns, row: Row, line: str) -> None:
        if label_key(line) in self.skipped:
            reason = SKIPPED
        elif is_a_part(line):
            reason = "it is a part of another line"
            self.parts.setdefault(line, row.place())
        else:
            reason = "it is a total"
            self.totals.setdefault(line, row.place())
        source.table.leave_out(row, line, reason, "line")

    def _check_names(self, row: Row, company: str) -> bool:
        """Returns whether the row's company and line can be used, and reports it if not."""
        for key in ("company", "line"):
            cell = row.cells.get(key)
            if isinstance(cell, Unreadable):
                self.problems.add(cell, row.place(key), "write the name", code="unreadable_cell")
                return False
        if self.real_companies and not company:
            self.problems.add(
                "the company is missing",
                row.place("company"),
                "name the company in every row",
                code="missing_cell",
            )
            return False
        return True

    def _report_second_row(self, table: Table, row: Row, first_row: int, names: list[str]) -> None:
        if not self.problems.found and is_a_listed_triangle(table):
            raise triangle_error(table.source)
        hint = Message(f"the first is row {first_row}: keep one")
        column = telling_apart(table, first_row, row.number)
        if column and "line" not in table.headers:
            hint = Message(hint, ". If each is a line, give ", mention("column", {"line": column}))
        elif column and "company" not in table.headers:
            choice = mention("column", {"company": column})
            hint = Message(hint, ". If each is a company, give ", choice)
        elif table.notes and "company" not in table.headers:
            choice = mention("layout", {"company": "heading"})
            hint = Message(hint, ". If the headings name companies, give ", choice)
        if column:
            hint = Message(hint, "; if they are parts of one line, ", mention("add_up", True))
            hint = Message(hint, "; if one is not needed, name it with ", mention("skip"))
        message = f"a second row for {listed(name for name in names if name)}"
        self.problems.add(message, row.place(), hint, code="given_twice")

    def _read_row(
        self, source: _TableColumns, row: Row, company_name: str, line_name: str, year: int
    ) -> None:
        if company_name not in self.companies:
            self.companies[company_name] = Company(company_name)
        company = self.companies[company_name]
        filled = source.filled_in(row)
        is_company_row = bool(filled) and all(column.level == Level.COMPANY for column in filled)
        line = None
        if line_name and not is_company_row:
            if line_name not in company.lines:
                company.lines[line_name] = Line(line_name)
            line = company.lines[line_name]
            self._read_kind(row, line)
            line.years.setdefault(year, {})
        else:
            company.years.setdefault(year, {})

        if self.adder and line:
            self.adder.check_row(source.table, row)
            for column in source.columns:
                if column not in filled:
                    self.adder.note_empty(line, year, column, row)
        for column in filled:
            if column.level == Level.COMPANY:
                self._read_company_figure(source.table, row, column, company, line, year)
            elif line:
                self._read_figure(source.table, row, column, line, year)
            elif not is_dash(row.cells.get(column.name, "")):
                self.figures_without_line.setdefault((company_name, year), row.place(column.name))
                source.table.leave_out(row, "", "it names no line", "line", [column.name])

    def _read_company_figure(
        self, table: Table, row: Row, column: Column, company: Company, line: Line | None, year: int
    ) -> None:
        """In a line's row, a dash says that the column does not apply there. It is no zero."""
        is_in_line = line is not None and line.name != ONLY_LINE
        if is_in_line and is_dash(row.cells.get(column.name, "")):
            return
        self._read_figure(table, row, column, company, year)
        if is_in_line:
            self.company_figures_in_lines.setdefault(column.name, row.place(column.name))

    def _read_figure(
        self, table: Table, row: Row, column: Column, owner: Company | Line, year: int
    ) -> None:
        value = self.cells.value(table, row, column)
        if value is None:
            return
        cell = Cell(value, row.place(column.name))
        if (
            self.adder
            and isinstance(owner, Line)
            and self._is_a_further_part(owner, year, column, row, cell)
        ):
            return
        first = owner.years.setdefault(year, {}).setdefault(column.name, cell)
        if first.value == value:
            return
        whose = "the company's" if isinstance(owner, Company) else "a line's"
        hint = f"give {whose} figure once a year"
        if table.grid and table.grid.sheet and first.place.source != table.source:
            hint = Message(hint, ", or choose with ", mention("sheet"))
            role = "company" if "line" in table.headers else "line"
            if role not in table.headers:
                hint = Message(
                    f"if each sheet is a {role}, give ",
                    mention("layout", {role: "sheet"}),
                    ". If not, ",
                    hint,
                )
        message = f"{quoted(row.cells[column.name])} differs from {first.place}"
        self.problems.add(message, cell.place, hint, code="conflicting_figures")

    def _is_a_further_part(
        self, line: Line, year: int, column: Column, row: Row, cell: Cell
    ) -> bool:
        """Whole years in different sheets are compared, and not added up."""
        assert self.adder
        first = line.years[year].get(column.name)
        if first and first.place.source != cell.place.source and PART not in row.cells:
            return False
        return self.adder.add(line, year, column, row, cell)

    def _read_kind(self, row: Row, line: Line) -> None:
        """A kind that the options give overrides the table's."""
        text = row.cells.get("kind", "")
        kind = self.given_kinds.get(folded(line.name)) if self.given_kinds else None
        if kind == TOTAL:  # it is read only if the company has no other lines
            kind = OTHER
        if not kind and not text:
            return
        kind = kind or kind_named(text, self.own_kinds)
        if kind is None:
            message = f"{quoted(text)} is not a kind of line"
            hint = hint_of_kinds(text, self.own_kinds)
            self.problems.add(message, row.place("kind"), hint, code="unknown_kind")
        elif line.kind and line.kind != kind:
            message = f"the line {quoted(line.name)} is '{kind}' here and '{line.kind}' elsewhere"
            hint = "give a line one kind in all its years"
            self.problems.add(message, row.place("kind"), hint, code="conflicting_figures")
        else:
            line.kind = kind

    def check_figures_without_line(self) -> None:
        """Such a figure passes for a total only in a year for which some line has a row."""
        for (company, year), place in self.figures_without_line.items():
            lines = self.companies[company].lines.values()
            if not any(year in line.years for line in lines):
                message = "this figure belongs to no line"
                self.problems.add(message, place, _NAME_THE_LINE, code="missing_cell")

    def notices(self) -> list[Notice]:
        notices = []
        for column, place in self.company_figures_in_lines.items():
            text = (
                f"'{column}' stands in a line's row, and is read as the whole company's figure,"
                " once a year."
            )
            notices.append(Notice(text, code="company_figure_in_line", place=place))
        if self.figures_without_line:
            place = next(iter(self.figures_without_line.values()))
            text = (
                "A line's figures in a row that names no line are taken for totals, and left out;"
                f" the first is at {place}."
            )
            notices.append(Notice(text, code="totals_left_out", place=place))
        if absent := self._absent_lines_with_given_kind():
            text = f"A kind is given for lines that the table lacks: {listed(absent)}."
            notices.append(Notice(text, code="option_not_used", option="kind"))
        if self.parts:
            name, place = next(iter(self.parts.items()))
            text = f"These rows are parts of other lines, and are left out: {listed(self.parts)}. "
            advice = Message(
                "If one is a line of its own, give ", mention("kind", {name: "KIND"}), "."
            )
            notices.append(Notice(text, advice, code="totals_left_out", place=place))
        if self.totals:
            place = next(iter(self.totals.values()))
            text = f"These rows are totals, and are left out: {listed(self.totals)}."
            notices.append(Notice(text, code="totals_left_out", place=place))
        return notices

    def _absent_lines_with_given_kind(self) -> list[str]:
        present = {folded(line) for company in self.companies.values() for line in company.lines}
        given = self.given_kinds.items()
        return [line for line, kind in given if kind != TOTAL and line not in present]


def _repeats_years(table: Table) -> bool:
    return PART not in table.rows[0].cells and is_a_listed_triangle(table)


def _given_kinds(options: ImportOptions) -> dict[str, str]:
    """The kinds that the options give, by the folded names of their lines."""
    given = {}
    for line, text in options.kind.items():
        kind = TOTAL if text == TOTAL else kind_named(text, options.own_kinds)
        if kind is None:
            hint = hint_of_kinds(text, options.own_kinds)
            place = mention("kind", entry=line)
            raise refusal(f"{quoted(text)} is not a kind of line", place, hint, code="unknown_kind")
        given[folded(line)] = kind
    return given


def hint_of_kinds(text: str, own_kinds: Sequence[OwnKind]) -> str:
    """Returns the kind that a text may be meant for, or else says how to write one."""
    names = kind_names(own_kinds)
    advice = (
        f"choose from {', '.join(names)}. Write a kind of another rule file after its common"
        " kind, as in other/crops"
    )
    return suggest(text, names, advice)


def _line_names_by_company(tables: Sequence[Table]) -> dict[str, set[str]]:
    """All names as they are written, the empty ones and those of totals included."""
    names: dict[str, set[str]] = {}
    for table in tables:
        for row in table.rows:
            names.setdefault(row.text("company"), set()).add(row.text("line"))
    return names
