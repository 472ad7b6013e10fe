"""The first sheet of a paper, and its roll-forward. Both only show what other sheets compute."""

from collections.abc import Sequence
from decimal import Decimal
from math import isqrt
from typing import NamedTuple

from regengine.data.own_papers import STATUS_ROW, statuses_in
from regengine.formula.units import MONEY
from regengine.language import ENGLISH
from regengine.words import printable, year_spans
from regengine.workbook.calculation import AccountYear, Calculation
from regengine.workbook.calculation_sheet import CHECK, CalculationSheet, money_tolerance
from regengine.workbook.formulas import cell_name, number_constant, reference, text_constant
from regengine.workbook.grid import Cell, Look, NumberFormats, Sheet, width_for
from regengine.workbook.source_sheets import ParametersSheet
from regengine.workbook.terms import Address, Term
from regengine.workbook.vocabulary import Vocabulary

_OPENING, _MOVEMENT, _CLOSING, _MAXIMUM, _ARTICLE, _CHECK = 1, 2, 3, 4, 5, 6


class Note(NamedTuple):
    """Sentences under a title. Those that need attention stand before the figures."""

    title: str
    sentences: Sequence[str]
    needs_attention: bool = False


class Parts(NamedTuple):
    """The other sheets, whose checks the summary gathers."""

    calculations: Sequence[CalculationSheet]
    roll_forward: Sheet
    parameters: ParametersSheet
    input_checks: str  # a range, with its sheet


def _cell_of(term: Term, sheet: str) -> str:
    assert term.address
    return reference(term.address, sheet)


def _range_on(sheet: Sheet, cells: str) -> str:
    return f"'{sheet.name}'!{cells}"


def roll_forward_sheet(years: Sequence[AccountYear], vocabulary: Vocabulary) -> Sheet:
    """Returns a row for each reserve and year."""
    say, formats = vocabulary.say, NumberFormats(vocabulary.language)
    is_english = vocabulary.language.code == ENGLISH
    keys = []
    for each in years:
        account, segment = each.account.name, printable(each.holder.segment)
        if not is_english:
            account = vocabulary.label(account)
            segment = vocabulary.segment(segment, each.holder.level)
        keys.append((printable(each.company), str(each.year), account, segment))
    widths: list[float] = [min(44, max(12, *(len(key[n]) + 2 for key in keys))) for n in range(4)]
    amounts = [
        term.value for each in years for term in (each.closing, each.maximum) if term is not None
    ]
    sheet = Sheet(say("Roll-forward"), widths + [width_for(amounts, 16)] * 5)
    header = [say("company"), say("year"), say("account"), say("segment"), say("opening")]
    header += [say("additions"), say("releases"), say("closing"), say("maximum")]
    for number, name in enumerate(header):
        sheet.text(0, number, name, "column header" if number > 3 else "header")
    for row, (each, key) in enumerate(zip(years, keys, strict=True), 1):
        sheet.cells += [Cell(row, n, key[n], "text") for n in (0, 2, 3) if key[n]]
        sheet.cells.append(Cell(row, 1, each.year, "text", formats.count))
        terms = (each.opening, each.additions, each.releases, each.closing, each.maximum)
        for column, term in enumerate(terms, 4):
            if term is not None:
                form, formula = formats.of(MONEY), _cell_of(term, sheet.name)
                sheet.cells.append(Cell(row, column, float(term.value), "figure", form, formula))
    return sheet


class Summary:
    """Writes the first sheet from the top down."""

    def __init__(self, calculations: Sequence[Calculation], vocabulary: Vocabulary) -> None:
        self._calculations = calculations
        self._vocabulary = vocabulary
        self._say = vocabulary.say
        self._formats = NumberFormats(vocabulary.language)
        self._years = [each for calculation in calculations for each in calculation.years]
        figures = [(each.closing, each.maximum) for each in self._years]
        amounts = [10 * term.value for pair in figures for term in pair if term is not None]
        widths: list[float] = [44, *[width_for(amounts, 15)] * 4, 26, 9]
        self._sheet = Sheet(self._say("Summary"), widths, frozen=(3, 0), is_upright=True)
        self._row = STATUS_ROW + 1
        self._row_total = Decimal(0)

    def sheet(self, parts: Parts, notes: Sequence[Note]) -> Sheet:
        """Returns the last year's movements, the checks, the notes and the place to sign."""
        say, sheet = self._say, self._sheet
        title = say("Working paper {years}", years=year_spans(each.year for each in self._years))
        names = [printable(each.company) for each in self._calculations]
        if len(names) == 1 and names[0]:
            title += f": {names[0]}"
        sheet.text(0, 0, title, "title", last_column=_CHECK)
        rules = f"{self._vocabulary.label('title')} ({self._vocabulary.rules.id})"
        sheet.text(1, 0, rules, "note", last_column=_CHECK)
        self._write_notes([note for note in notes if note.needs_attention])
        for calculation in self._calculations:
            if calculation.years:
                self._write_movements(calculation)
        self._write_checks(parts)
        self._write_signatures()
        self._write_notes([self._guide(), *(note for note in notes if not note.needs_attention)])
        return sheet

    def _heading(self, title: str) -> None:
        self._sheet.blocks.append(self._row + 1)
        self._sheet.text(self._row + 1, 0, title, "heading", last_column=_CHECK)
        self._row += 2

    def _write_notes(self, notes: Sequence[Note]) -> None:
        for note in notes:
            if note.sentences:
                self._heading(note.title)
            for sentence in note.sentences:
                look: Look = "urgent note" if note.needs_attention else "note"
                self._sheet.text(self._row, 0, sentence, look, last_column=_CHECK)
                self._row += 1

    def _amount(self, column: int, value: Decimal, formula: str, look: Look) -> None:
        form = self._formats.change if column == _MOVEMENT else self._formats.of(MONEY)
        self._sheet.cells.append(Cell(self._row, column, float(value), look, form, formula))
        self._row_total += value

    def _write_movements(self, calculation: Calculation) -> None:
        say, sheet = self._say, self._sheet
        year = max(each.year for each in calculation.years)
        accounts = [each for each in calculation.years if each.year == year]
        title = say("The movement of the reserve in {year}", year=year)
        if len(self._calculations) > 1:
            title = f"{printable(calculation.company)}: {title}"
        self._heading(title)
        header = [say("end of {year}", year=year - 1), say("movement")]
        header += [say("end of {year}", year=year), say("maximum")]
        sheet.text(self._row, 0, say("reserve"), "header")
        for column, name in enumerate(header, 1):
            sheet.text(self._row, column, name, "column header")
        sheet.text(self._row, _ARTICLE, say("article"), "indented header")
        sheet.text(self._row, _CHECK, say("check"), "column header")
        self._row += 1
        has_several = len({each.account for each in accounts}) > 1
        counted = {}
        for each in accounts:
            if each.account.counts_in_total:
                counted[self._row] = each
            self._write_account(each, has_several)
        if len(counted) > 1 or year in calculation.partial_years:
            self._write_total(counted, year in calculation.partial_years)

    def _write_account(self, each: AccountYear, names_its_account: bool) -> None:
        sheet = self._sheet
        name = self._vocabulary.segment(each.holder.segment, each.holder.level)
        if names_its_account or not name:
            name = ", ".join(filter(None, [self._vocabulary.label(each.account.name), name]))
        if each.account.part_of:
            name = self._say("of which {name}", name=name)
        sheet.text(self._row, 0, name, "strong text")
        terms = {_OPENING: each.opening, _CLOSING: each.closing, _MAXIMUM: each.maximum}
        for column, term in terms.items():
            if term is not None:
                self._amount(column, term.value, _cell_of(term, sheet.name), "strong figure")
        change = f"{cell_name(self._row, _CLOSING)}-{cell_name(self._row, _OPENING)}"
        self._amount(_MOVEMENT, each.closing.value - each.opening.value, change, "strong figure")
        self._end_row()
        for posted in each.postings:
            sheet.text(self._row, 0, posted.label, "indented text")
            formula = ("-" if posted.sign < 0 else "") + _cell_of(posted.term, sheet.name)
            self._amount(_MOVEMENT, 0 + posted.sign * posted.term.value, formula, "figure")
            sheet.text(self._row, _ARTICLE, posted.cite, "small text")
            self._end_row()

    def _write_total(self, counted: dict[int, AccountYear], is_partial: bool) -> None:
        label = self._say("total (partial)") if is_partial else self._say("total")
        self._sheet.text(self._row, 0, label, "strong text")
        opening = sum((each.opening.value for each in counted.values()), Decimal(0))
        closing = sum((each.closing.value for each in counted.values()), Decimal(0))
        totals = {_OPENING: opening, _MOVEMENT: closing - opening, _CLOSING: closing}
        for column, total in totals.items():
            cells = "+".join(cell_name(row, column) for row in counted)
            self._amount(column, total, cells or "0", "total")
        self._end_row()

    def _count(self, label: str, formula: str, link: str = "") -> str:
        """Writes a number of differences, and returns the name of its cell."""
        self._sheet.text(self._row, 0, label, "text")
        if link:
            self._sheet.cells[-1] = self._sheet.cells[-1]._replace(link=link)
        self._sheet.cells.append(Cell(self._row, 1, 0, "figure", self._formats.check, formula))
        self._row += 1
        return cell_name(self._row - 1, 1)

    def _write_checks(self, parts: Parts) -> None:
        say, parameters = self._say, parts.parameters

        def total_of(checks: Sequence[str]) -> str:
            ranges = [_range_on(parameters.sheet, cells) for cells in checks]
            return f"SUM({','.join(ranges) or 0})"

        own_checks = f"SUM({cell_name(STATUS_ROW + 1, _CHECK)}:{cell_name(self._row, _CHECK)})"
        self._heading(say("Comparison with the engine's figures"))
        first = self._count(say("Summary"), own_checks)
        for each in parts.calculations:
            cell = reference(Address(each.name, 0, CHECK), self._sheet.name)
            self._count(each.title, cell, link=each.name)
        self._count(say("Roll-forward"), self._roll_forward_check(parts.roll_forward))
        label = say("Parameters and opening balances")
        last = self._count(label, total_of(parameters.live_checks), link=parameters.sheet.name)
        lacking = [
            f"{count}-COUNT({_range_on(parameters.sheet, cells)})"
            for cells, count in parameters.live_values.items()
        ]
        faults = [
            self._count(say("Parameters that are not live"), total_of(parameters.fixed_checks)),
            self._count(
                say("Parameters and opening balances are numbers"), "+".join(lacking) or "0"
            ),
            self._count(say("Inputs are numbers, and in their rows"), f"SUM({parts.input_checks})"),
        ]
        statuses = statuses_in(self._vocabulary.language)
        is_partial = any(each.partial_years for each in self._calculations)
        stored = statuses.is_partial if is_partial else statuses.agrees
        broken, changed, agrees = map(
            text_constant, (statuses.is_broken, statuses.is_changed, stored)
        )
        status = f"IF({'+'.join(faults)}>0,{broken},IF(SUM({first}:{last})>0,{changed},{agrees}))"
        self._sheet.cells.append(Cell(STATUS_ROW, 0, stored, "status", "", status, _CHECK))

    def _roll_forward_check(self, sheet: Sheet) -> str:
        """It keeps the columns of the results, so its amounts are compared here, by their sum."""
        amounts = [cell for cell in sheet.cells if cell.formula]
        total = Decimal(sum(float(cell.value or 0) for cell in amounts))
        cells = f"{cell_name(1, 4)}:{cell_name(amounts[-1].row, 8)}"
        return self._check(f"SUM({_range_on(sheet, cells)})", total, isqrt(len(amounts)))

    def _check(self, formula: str, engine: Decimal, allowance: int = 1) -> str:
        tolerance = allowance * money_tolerance(self._vocabulary)
        tolerance = max(tolerance, Decimal(10) ** (engine.adjusted() - 11))
        gap = f"{formula}-({number_constant(engine)})"
        return f"IFERROR(IF(ABS({gap})<={number_constant(tolerance)},0,1),1)"

    def _end_row(self) -> None:
        """Compares the row's amounts with the engine's, by their sum."""
        total, self._row_total = self._row_total, Decimal(0)
        cells = f"SUM({cell_name(self._row, _OPENING)}:{cell_name(self._row, _MAXIMUM)})"
        check = self._check(cells, total, allowance=2)
        self._sheet.cells.append(Cell(self._row, _CHECK, 0, "figure", self._formats.check, check))
        self._row += 1

    def _write_signatures(self) -> None:
        say = self._say
        self._heading(say("Sign-off"))
        for role in (
            say("Prepared by (name, date, signature)"),
            say("Checked by (name, date, signature)"),
        ):
            self._sheet.text(self._row, 0, role, "note")
            self._sheet.text(self._row, 1, "", "signature", last_column=_CHECK)
            self._sheet.heights[self._row] = 2
            self._row += 1

    def _guide(self) -> Note:
        say, vocabulary = self._say, self._vocabulary
        rounding, amount = vocabulary.rules.rounding, vocabulary.language.amount
        sentences = [
            say("Yellow cells are inputs. Change one, and every figure that rests on it follows."),
            say(
                "Not live are the lines, their kinds and the years, the grey parameters, the bounds"
                " of bands, transfers' partners, and all texts. To change them, make a new paper."
            ),
            say(
                "A dash marks a year that does not count, and “{none}” a figure that does not exist"
                " and is not needed. An error means that the changed figures cannot be computed.",
                none=say("n/a"),
            ),
            say(
                "An amount agrees if it is within {tolerance} of the engine's. A row of a table is"
                " compared by its sum.",
                tolerance=amount(money_tolerance(vocabulary)),
            ),
        ]
        if not rounding.is_off:
            step = amount(rounding.step)
            sentences.append(say("Postings and maximums are rounded to {step}.", step=step))
        return Note(say("How to read this paper"), sentences)
