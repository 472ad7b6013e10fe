"""The sheet of one line, class or company: its table of years, and each year's calculation."""

from collections.abc import Sequence
from decimal import Decimal
from math import ceil

from regengine.formula.units import MONEY, Unit
from regengine.ledger.scope import Scope
from regengine.workbook.formulas import LEFT_OUT, FormulaWriter, cell_name, number_constant
from regengine.workbook.grid import Cell, Look, NumberFormats, Sheet, width_for
from regengine.workbook.outline import Column, FigureList, FigureTable, Part, figure_of
from regengine.workbook.terms import Address, Figure, NoValue, Term, has_failed
from regengine.workbook.vocabulary import Vocabulary
from regengine.workbook.wording import TermWords

_LABEL, _VALUE, _ARTICLE, _RULE, _ENGINE, CHECK = 0, 1, 2, 4, 8, 9
_MOST_COLUMNS = _ENGINE - _VALUE  # a wider table goes on below
_RELATIVE_TOLERANCE = Decimal("1e-6")
_ROWS_KEPT = 5
_SUM_TOLERANCE = Decimal("0.0001")


def money_tolerance(vocabulary: Vocabulary) -> Decimal:
    """Returns by how much an amount may differ from the engine's, since shares round apart."""
    return max(Decimal("1.00"), vocabulary.rules.rounding.step)


def _bands(table: FigureTable) -> list[list[Column]]:
    """The columns in as few bands as fit the page, of about equal width."""
    count = len(table.columns)
    width = -(-count // -(-count // _MOST_COLUMNS))
    return [table.columns[first : first + width] for first in range(0, count, width)]


def _row_label(figure: Figure) -> str:
    return f"({figure.sign}) {figure.label}" if figure.sign else figure.label


def _years_of(band: Sequence[Column]) -> list[int]:
    years = {year for column in band for year in column}
    return sorted(years)


def _computed_columns(band: Sequence[Column]) -> list[Term]:
    """For each column that needs explaining, the cell with the fullest formula."""
    found = []
    for column in band:
        cells = [column[year] for year in sorted(column, reverse=True)]
        if any(each.operator != "same" for each in cells) or not figure_of(cells[0]).is_entered:
            found.append(max(cells, key=lambda term: term.operator != "same"))
    return found


class CalculationSheet:
    """Gives each of its terms an address at once. It is written when all sheets have done so."""

    def __init__(
        self, name: str, title: str, scope: Scope, parts: Sequence[Part], vocabulary: Vocabulary
    ) -> None:
        self.name = name
        self.title = title
        self._scope = scope
        self._vocabulary = vocabulary
        self._say = vocabulary.say
        self._formats = NumberFormats(vocabulary.language)
        self._formulas = FormulaWriter(name, vocabulary)
        self._words = TermWords(vocabulary)
        self._tolerance = money_tolerance(vocabulary)
        self._terms: list[Term] = []
        self._parts: list[tuple[int, Part]] = []
        self.rows = 1
        for part in parts:
            self._parts.append((self.rows + 1, part))
            self.rows = self._place(part, self.rows + 1)
        amounts = [term.value for term in self._terms if figure_of(term).unit in (MONEY, None)]
        labels = {each.label for each in map(figure_of, self._terms) if each.is_in_a_table}
        longest_word = max((len(word) for label in labels for word in label.split()), default=0)
        least = min(20, max(15, ceil(0.9 * longest_word)))
        self._sheet = Sheet(name, [38, *[width_for(amounts, least)] * _ENGINE, 9], frozen=(1, 1))

    def _place(self, part: Part, row: int) -> int:
        """Returns the row after the part."""
        if isinstance(part, FigureList):
            for number, term in enumerate(part.terms, row + 1):
                term.address = Address(self.name, number, _VALUE)
            self._terms += part.terms
            return row + 1 + len(part.terms)
        if not isinstance(part, FigureTable):
            return row + 1
        for band in _bands(part):
            rows = {year: number for number, year in enumerate(_years_of(band), row + 2)}
            for number, column in enumerate(band, _VALUE):
                for year, term in column.items():
                    term.address = Address(self.name, rows[year], number)
                self._terms += column.values()
            row += 3 + len(rows) + part.has_total + len(_computed_columns(band))
        return row - 1

    def sheet(self) -> Sheet:
        """Returns the sheet with its formulas."""
        sheet = self._sheet
        sheet.text(0, _LABEL, self.title, "title", last_column=_ENGINE - 2)
        sheet.text(0, _ENGINE - 1, self._say("whole sheet"), "engine", last_column=_ENGINE)
        all_checks = f"SUM({cell_name(1, CHECK)}:{cell_name(self.rows, CHECK)})"
        sheet.cells.append(Cell(0, CHECK, 0, "figure", self._formats.check, all_checks))
        has_a_year = False
        for row, part in self._parts:
            if sheet.blocks[-1:] != [row - 2]:  # a year's title stays with its first figures
                sheet.blocks.append(row)
            if isinstance(part, FigureList):  # a long list may go on on the next page
                sheet.blocks += range(row + _ROWS_KEPT, row + len(part.terms) - 1)
            if isinstance(part, FigureList):
                self._write_list(part, row)
            elif isinstance(part, FigureTable):
                for band in _bands(part):
                    row = self._write_band(part, band, row)
            else:
                title = self._say("Calculation for {year}", year=part.year)
                sheet.text(row, _LABEL, title, "title", last_column=CHECK)
                if has_a_year:
                    sheet.new_pages.add(row)
                has_a_year = True
        return sheet

    def _write_list(self, part: FigureList, row: int) -> None:
        sheet, say = self._sheet, self._say
        sheet.text(row, _LABEL, part.title, "header")
        sheet.text(row, _VALUE, say("value"), "column header")
        sheet.text(row, _ARTICLE, say("article"), "indented header", last_column=_RULE - 1)
        sheet.text(
            row, _RULE, say("how it is computed"), "indented header", last_column=_ENGINE - 1
        )
        sheet.text(row, _ENGINE, say("engine"), "column header")
        sheet.text(row, CHECK, say("check"), "column header")
        for number, term in enumerate(part.terms, row + 1):
            figure = figure_of(term)
            label = _row_label(figure)
            if figure.year != figure.closing_year:
                label += f" {figure.year}"
            if figure.scope is not self._scope:
                label += f" ({self._vocabulary.scope(figure.scope)})"
            sheet.text(number, _LABEL, label, "strong text" if figure.is_strong else "text")
            self._write_figure(term)
            self._write_rule(term, number)
            self._write_check(term, number)

    def _stored(self, term: Term) -> str | float:
        if has_failed(term.value):
            return self._say("n/a")
        if term.value is NoValue.LEFT_OUT:
            return LEFT_OUT
        return term.value if isinstance(term.value, str) else float(term.value)

    def _write_figure(self, term: Term) -> None:
        assert term.address
        figure = figure_of(term)
        look: Look = "strong figure" if figure.is_strong else "figure"
        _, row, column = term.address
        form, formula = self._formats.of(figure.unit), self._formulas.of_cell(term)
        self._sheet.cells.append(Cell(row, column, self._stored(term), look, form, formula))

    def _write_rule(self, term: Term, row: int, names_its_row: bool = False) -> None:
        figure = figure_of(term)
        rule = figure.rule or self._words.of_cell(term)
        if names_its_row and not figure.rule:
            rule = self._say("in the row of {year}: {rule}", year=figure.row, rule=rule)
        self._sheet.text(row, _ARTICLE, figure.cite, "small text", last_column=_RULE - 1)
        self._sheet.text(row, _RULE, rule, "small text", last_column=_ENGINE - 1)

    def _write_check(self, term: Term, row: int) -> None:
        unit, stored = figure_of(term).unit, self._stored(term)
        self._sheet.cells.append(Cell(row, _ENGINE, stored, "engine", self._formats.of(unit)))
        live, engine = cell_name(row, _VALUE), cell_name(row, _ENGINE)
        if isinstance(term.value, Decimal):
            agrees = f"ABS({live}-{engine})<={number_constant(self._tolerance_of(term, unit))}"
        else:
            agrees = f"{live}={engine}"
        self._add_check(row, agrees)

    def _tolerance_of(self, term: Term, unit: Unit | None) -> Decimal:
        size = abs(term.value)
        if unit == MONEY or (unit is None and size > 100):
            return max(self._tolerance, Decimal(10) ** (size.adjusted() - 11))
        return _RELATIVE_TOLERANCE.scaleb(max(0, size.adjusted()))

    def _add_check(self, row: int, agrees: str) -> None:
        formula = f"IFERROR(IF({agrees},0,1),1)"
        self._sheet.cells.append(Cell(row, CHECK, 0, "figure", self._formats.check, formula))

    def _write_band(self, table: FigureTable, band: Sequence[Column], row: int) -> int:
        """Returns the row at which the next band begins."""
        sheet, say = self._sheet, self._say
        sheet.blocks.append(row)
        sheet.text(row, _LABEL, table.title, "heading", last_column=CHECK)
        sheet.text(row + 1, _LABEL, table.row_name, "header")
        for number in range(_VALUE, _ENGINE):
            columns = band[number - _VALUE : number]
            label = _row_label(figure_of(next(iter(columns[0].values())))) if columns else ""
            sheet.text(row + 1, number, label, "column header")
        sheet.text(row + 1, _ENGINE, say("engine: checksum"), "column header")
        sheet.text(row + 1, CHECK, say("check"), "column header")
        first = row = row + 2
        for year in _years_of(band):
            name = say("{year} and earlier", year=year) if year == table.oldest_row else str(year)
            sheet.text(row, _LABEL, name if year else say("not known"), "text")
            self._write_row([column[year] for column in band if year in column], row, len(band))
            row += 1
        if table.has_total:
            sheet.text(row, _LABEL, say("total"), "strong text")
            for number, column in enumerate(band, _VALUE):
                formula = f"SUM({cell_name(first, number)}:{cell_name(row - 1, number)})"
                total = float(_sum_of(list(column.values())))
                sheet.cells.append(
                    Cell(row, number, total, "total", self._formats.of(MONEY), formula)
                )
            self._add_checksum(
                [term for column in band for term in column.values()], row, len(band)
            )
            row += 1
        for term in _computed_columns(band):
            sheet.text(row, _LABEL, figure_of(term).label, "small text", last_column=_VALUE)
            self._write_rule(term, row, names_its_row=table.has_total)
            row += 1
        return row + 1

    def _write_row(self, terms: Sequence[Term], row: int, width: int) -> None:
        for term in terms:
            self._write_figure(term)
        self._add_checksum(terms, row, width)

    def _add_checksum(self, terms: Sequence[Term], row: int, width: int) -> None:
        """The engine's figures of a row are compared by their sum."""
        total = _sum_of(terms)
        self._sheet.cells.append(
            Cell(row, _ENGINE, float(total), "engine", self._formats.of(MONEY))
        )
        tolerance = max(_SUM_TOLERANCE, Decimal(10) ** (total.adjusted() - 12))
        if figure_of(terms[0]).table and figure_of(terms[0]).unit == MONEY:
            tolerance = self._tolerance * len(terms)
        cells = f"{cell_name(row, _VALUE)}:{cell_name(row, _VALUE + width - 1)}"
        gap = f"SUM({cells})-{cell_name(row, _ENGINE)}"
        self._add_check(row, f"ABS({gap})<={number_constant(tolerance)}")


def _sum_of(terms: Sequence[Term]) -> Decimal:
    values = [Decimal(term.value) for term in terms if isinstance(term.value, Decimal | bool)]
    return sum(values, Decimal(0))
