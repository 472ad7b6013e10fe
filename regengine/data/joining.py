"""Joins tables on company, line and year into one checked experience."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from regengine.data.cells import Cells, Column
from regengine.data.experience import ONLY_LINE, Cell, Company, Experience, Line
from regengine.data.grid import Unreadable
from regengine.data.headers import Headers
from regengine.data.layout import find_tables
from regengine.data.notation import is_dash
from regengine.data.plausibility import doubts
from regengine.data.sources import Sheet
from regengine.data.table import Row, Table
from regengine.errors import Notice, RowPlace, closest, refusal, suggest
from regengine.formula.numbers import EXACT
from regengine.formula.units import RATIO, Level
from regengine.messages import mention
from regengine.options.model import ImportOptions
from regengine.vocabulary import OTHER, TOTAL, folded, is_total, kind_named, kinds, words_in
from regengine.words import listed, quoted

LONGEST_SPAN = 300

# The amount that each ratio may stand in for, and the premiums that it is a ratio of.
_RATIOS = {
    "loss_ratio": ("claims", ("earned_premium",)),
    "cost_ratio": ("expenses", ("gross_earned_premium", "earned_premium")),
}


def tables_for(
    sheets: Sequence[Sheet], columns: Sequence[Column], reading: ImportOptions
) -> list[Table]:
    names = [column.name for column in columns]
    ratios = [ratio for ratio, (amount, _) in _RATIOS.items() if amount in names]
    premiums = ["gross_earned_premium"] * ("cost_ratio" in ratios)
    wanted = dict.fromkeys(["company", "line", "kind", "year", *names, *ratios, *premiums])
    return find_tables(sheets, Headers(wanted, reading))


def read_experience(
    tables: Sequence[Table], columns: Sequence[Column], reading: ImportOptions
) -> Experience:
    """Only the given columns are read."""
    wanted = {column.name: column for column in columns}
    stand_ins = {}
    for ratio, (amount, premiums) in _RATIOS.items():
        if (
            amount in wanted
            and any(t.has(ratio) for t in tables)
            and not any(t.has(amount) for t in tables)
        ):
            premium = next(
                (name for name in premiums if any(t.has(name) for t in tables)), premiums[-1]
            )
            stand_ins[ratio] = (amount, premium)
            wanted = {
                ratio: Column(ratio, RATIO, Level.LINE),
                premium: replace(wanted[amount], name=premium),
                **wanted,
            }
    joiner = _Joiner(tables, list(wanted.values()), reading)
    joiner.cells.finish()
    companies = {
        name: Company(name, dict(sorted(company.lines.items())), company.years)
        for name, company in sorted(joiner.companies.items())
    }
    _check_span(companies, tables)
    for ratio, (amount, premium) in stand_ins.items():
        _apply_ratio(companies, ratio, amount, premium)
    present = frozenset(
        name for company in companies.values() for _, _, row in company.rows() for name in row
    )
    ignored = list({header: None for table in tables for header in table.ignored})
    notices = [
        *joiner.cells.notices,
        *joiner.notices,
        *_slips(ignored, wanted.keys() - present, tables),
    ]
    if any(table.grid for table in tables):
        notices += doubts(companies, reading, "loss_ratio" in stand_ins)
    assumptions = [*_renamings(tables, [*wanted, "company", "line", "kind", "year"], reading)]
    assumptions += [
        f"{amount} = {ratio} * {premium}" for ratio, (amount, premium) in stand_ins.items()
    ]
    notices += _settle_kinds(companies)
    sources = [table.source for table in tables]
    return Experience(
        companies,
        present,
        sources,
        ignored,
        assumptions,
        list(dict.fromkeys(notices)),
        joiner.cells.marks,
    )


class _Joiner:
    def __init__(
        self, tables: Sequence[Table], columns: list[Column], reading: ImportOptions
    ) -> None:
        self.cells = Cells(tables, columns, reading)
        self.problems = self.cells.problems
        self.told_kinds = {folded(line): kind for line, kind in reading.kind.items()}
        self.companies: dict[str, Company] = {}
        self.notices: dict[str, None] = {}
        self.totals: dict[str, None] = {}
        self.strays: dict[tuple[str, int], RowPlace] = {}  # a line's figure in a row without a line
        self.lines: dict[str, set[str]] = {}
        for table in tables:
            for row in table.rows:
                self.lines.setdefault(row.text("company"), set()).add(
                    row.text("line") or _sheet_line(table)
                )
        self.named = {name for name in self.lines if name and not is_total(name, wholly=True)}
        if len(self.named) == 1 and "" in self.lines:
            self.lines[min(self.named)] |= self.lines[""]
        self.parts = {
            company: {n for n in names if n and not self._names_total(n)}
            for company, names in self.lines.items()
        }
        for table in tables:
            self._read(
                table,
                [
                    column
                    for column in columns
                    if table.has(column.name) or len(table.keys(column.name)) > 1
                ],
            )
        self._check_strays()
        if self.totals:
            self.notices[f"These rows are totals, and are left out: {listed(self.totals)}."] = None

    def _names_total(self, line: str) -> bool:
        told = self.told_kinds.get(folded(line))
        return told == TOTAL if told else is_total(line)

    def _read(self, table: Table, columns: list[Column]) -> None:
        has_lines, has_companies = table.has("line"), table.has("company")
        has_line_figures = any(column.level == Level.LINE for column in columns)
        seen: dict[tuple[str, str, int], int] = {}
        for row in table.rows:
            company, line = row.text("company"), row.text("line") or _sheet_line(table)
            if not company and not has_companies and len(self.named) == 1:
                company = min(self.named)
            if company and self.named and company not in self.named:
                self.totals[company] = None
                continue
            if line and line not in self.parts[company] and self.parts[company]:
                self.totals[line] = None
                if not any(
                    column.level == Level.COMPANY and row.cells.get(column.name)
                    for column in columns
                ):
                    continue
                line = ""
            elif not line and not has_lines and has_line_figures and len(self.parts[company]) <= 1:
                line = next(iter(self.parts[company]), ONLY_LINE)
            year = self.cells.year(row, "year")
            if broken := next(
                (key for key in ("company", "line") if isinstance(row.cells.get(key), Unreadable)),
                None,
            ):
                self.problems.add(row.cells[broken], row.place(broken), "write the name")
            elif self.named and not company:
                self.problems.add(
                    "the company is missing", row.place("company"), "name the company in every row"
                )
            elif (
                year and (first := seen.setdefault((company, line, year), row.number)) != row.number
            ):
                if line or not has_line_figures or not self._holds_line_figures(row, columns):
                    who = listed(str(part) for part in (company, line, year) if part)
                    self.problems.add(
                        f"a second row for {who}",
                        row.place(),
                        f"the first is row {first}: keep one, or add them up",
                    )
                else:
                    self.problems.add(
                        "the line is missing",
                        row.place("line"),
                        "name the line in every row of its figures",
                    )
            elif year:
                self._read_row(table, row, company, line, year, columns)

    def _holds_line_figures(self, row: Row, columns: list[Column]) -> bool:
        return any(row.cells.get(column.name) for column in columns if column.level == Level.LINE)

    def _read_row(
        self, table: Table, row: Row, name: str, line_name: str, year: int, columns: list[Column]
    ) -> None:
        company = self.companies.get(name) or self.companies.setdefault(name, Company(name))
        filled = [column for column in columns if any(map(row.cells.get, table.keys(column.name)))]
        line = None
        is_company_only = filled and all(column.level == Level.COMPANY for column in filled)
        if line_name and not is_company_only:
            line = company.lines.get(line_name) or company.lines.setdefault(
                line_name, Line(line_name)
            )
            self._read_kind(row, line)
        (line or company).years.setdefault(year, {})
        for column in filled:
            owner = company if column.level == Level.COMPANY else line
            is_out_of_place = owner is None or (
                line and owner is company and line.name != ONLY_LINE
            )
            if is_out_of_place and is_dash(row.cells.get(column.name, "")):
                continue
            if owner is None:
                self.strays.setdefault((name, year), row.place(column.name))
            elif (value := self.cells.value(table, row, column)) is not None:
                if is_out_of_place:
                    self.notices[
                        f"'{column.name}' stands in a line's row, and is read as the whole"
                        " company's figure, once a year."
                    ] = None
                cell = Cell(value, row.place(column.name))
                first = owner.years.setdefault(year, {}).setdefault(column.name, cell)
                if first.value != value:
                    hint = (
                        f"give {'the company' if owner is company else 'a line'}'s figure once a"
                        " year"
                    )
                    hint += (
                        ", or choose with --sheet"
                        if table.grid and table.grid.sheet and first.place.source != table.source
                        else ""
                    )
                    self.problems.add(
                        f"{quoted(row.cells[column.name])} differs from {first.place}",
                        cell.place,
                        hint,
                    )

    def _read_kind(self, row: Row, line: Line) -> None:
        text = row.cells.get("kind", "")
        told = self.told_kinds.get(folded(line.name)) if self.told_kinds else None
        kind = (OTHER if told == TOTAL else told) or (kind_named(text) if text else line.kind)
        if kind is None:
            hint = suggest(text, kinds(), f"choose from {', '.join(kinds())}")
            self.problems.add(f"{quoted(text)} is not a kind of line", row.place("kind"), hint)
        elif line.kind not in ("", kind):
            message = f"the line {quoted(line.name)} is '{kind}' here and '{line.kind}' elsewhere"
            self.problems.add(message, row.place("kind"), "give a line one kind in all its years")
        else:
            line.kind = kind

    def _check_strays(self) -> None:
        for (name, year), place in self.strays.items():
            if not any(year in line.years for line in self.companies[name].lines.values()):
                self.problems.add(
                    "this figure belongs to no line",
                    place,
                    "name the line in every row of its figures",
                )
        if self.strays:
            place = next(iter(self.strays.values()))
            self.notices[
                "A line's figures in a row that names no line are taken for totals, and left out;"
                f" the first is at {place}."
            ] = None
        lines = {folded(name) for company in self.companies.values() for name in company.lines}
        if unknown := [
            line for line in self.told_kinds if line not in lines and self.told_kinds[line] != TOTAL
        ]:
            self.notices[f"A kind is given for lines that the table lacks: {listed(unknown)}."] = (
                None
            )


def _sheet_line(table: Table) -> str:
    """A sheet that is named for a kind of line, and has no column of lines, holds that line."""
    sheet = table.grid.sheet if table.grid and "line" not in table.headers else ""
    return sheet if sheet and (kind_named(sheet) or is_total(sheet, wholly=True)) else ""


def _check_span(companies: dict[str, Company], tables: Sequence[Table]) -> None:
    where = listed(table.source for table in tables)
    if not companies:
        raise refusal("there are no rows of figures", where, "give a header and at least one row")
    years = [year for company in companies.values() for year in company.span()]
    if max(years) - min(years) >= LONGEST_SPAN:
        message = (
            f"the years run from {min(years)} to {max(years)}, more than the limit of"
            f" {LONGEST_SPAN}"
        )
        raise refusal(message, where, "look for a mistyped year")


def _apply_ratio(companies: dict[str, Company], ratio: str, amount: str, premium: str) -> None:
    for _, _, row in (row for company in companies.values() for row in company.rows()):
        base = row.get(premium) or row.get("earned_premium")
        if ratio in row and base:
            row[amount] = Cell(
                EXACT.multiply(Decimal(row[ratio].value), Decimal(base.value)), row[ratio].place
            )


def _slips(ignored: list[str], absent: set[str], tables: Sequence[Table]) -> list[str]:
    names = sorted(
        absent
        | {key for key in ("company", "line", "kind") if not any(key in t.headers for t in tables)}
    )
    slips = (
        (header, closest(header, names, 0.85))
        for header in ignored[:200]
        if header not in words_in("columns")
    )
    return [
        f"The column {quoted(header)} is not used. Is it '{meant}'?"
        for header, meant in slips
        if meant
    ]


def _renamings(tables: Sequence[Table], names: list[str], reading: ImportOptions) -> list[str]:
    renamed = {
        f"{name} is {'minus ' * (name in reading.negative)}{' + '.join(map(quoted, headers))}": None
        for table in tables
        for name, headers in table.headers.items()
        if name in names
        and (list(map(folded, headers)) != [folded(name)] or name in reading.negative)
    }
    kinds_told = listed((f"{line} is {kind}" for line, kind in reading.kind.items()), 30)
    return [
        f"{label}: {text}."
        for label, text in (("In the table", "; ".join(renamed)), ("Kinds", kinds_told))
        if text
    ]


def _settle_kinds(companies: dict[str, Company]) -> list[str]:
    unknown = set()
    for line in (line for company in companies.values() for line in company.lines.values()):
        line.kind = line.kind or kind_named(line.name) or ""
        if not line.kind:
            line.kind = OTHER
            unknown.add(line.name)
    names = listed(sorted(unknown), 20)
    return (
        [
            Notice(
                f"These lines are of no known kind, and count as '{OTHER}': {names}."
                " A 'kind' column or ",
                mention("kind"),
                " says what they are.",
                code="unknown_kind",
            )
        ]
        if unknown
        else []
    )
