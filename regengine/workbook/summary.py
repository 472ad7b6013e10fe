"""The first sheet of a paper, and its roll-forward. Both only show what other sheets compute."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from regengine.formula.units import MONEY
from regengine.language import ENGLISH
from regengine.words import printable, year_spans
from regengine.workbook.calculation import AccountYear, Calculation
from regengine.workbook.calculation_sheet import CHECK, CalculationSheet, money_tolerance
from regengine.workbook.formulas import cell_name, reference, text_constant
from regengine.workbook.grid import Cell, Look, NumberFormats, Sheet, width_for
from regengine.workbook.source_sheets import InputsSheet, ParametersSheet
from regengine.workbook.terms import Address, Term
from regengine.workbook.vocabulary import Vocabulary

_OPENING, _MOVEMENT, _CLOSING, _MAXIMUM, _LAST = 1, 2, 3, 4, 5


class Note(NamedTuple):
    """Sentences under a title. Those that need attention stand before the figures."""

    title: str
    sentences: Sequence[str]
    needs_attention: bool = False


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
        widths: list[float] = [44, *[width_for(amounts, 15)] * 4, 30]
        self._sheet = Sheet(self._say("Summary"), widths, frozen=(3, 0), is_upright=True)
        self._row = 3

    def sheet(
        self,
        sheets: Sequence[CalculationSheet],
        inputs: InputsSheet,
        parameters: ParametersSheet,
        notes: Sequence[Note],
    ) -> Sheet:
        """Returns the last year's movements, the checks, the notes and the place to sign."""
        say, sheet = self._say, self._sheet
        title = say("Working paper {years}", years=year_spans(each.year for each in self._years))
        names = [printable(each.company) for each in self._calculations]
        if len(names) == 1 and names[0]:
            title += f": {names[0]}"
        sheet.text(0, 0, title, "title", last_column=_LAST)
        rules = f"{self._vocabulary.label('title')} ({self._vocabulary.rules.id})"
        sheet.text(1, 0, rules, "note", last_column=_LAST)
        self._write_notes([note for note in notes if note.needs_attention])
        for calculation in self._calculations:
            if calculation.years:
                self._write_movements(calculation)
        self._write_checks(sheets, inputs, parameters)
        self._write_signatures()
        self._write_notes([self._guide(), *(note for note in notes if not note.needs_attention)])
        return sheet

    def _heading(self, title: str) -> None:
        self._sheet.blocks.append(self._row + 1)
        self._sheet.text(self._row + 1, 0, title, "heading", last_column=_LAST)
        self._row += 2

    def _write_notes(self, notes: Sequence[Note]) -> None:
        for note in notes:
            if note.sentences:
                self._heading(note.title)
            for sentence in note.sentences:
                look: Look = "urgent note" if note.needs_attention else "note"
                self._sheet.text(self._row, 0, sentence, look, last_column=_LAST)
                self._row += 1

    def _amount(self, column: int, value: Decimal, formula: str, look: Look) -> None:
        form = self._formats.change if column == _MOVEMENT else self._formats.of(MONEY)
        self._sheet.cells.append(Cell(self._row, column, float(value), look, form, formula))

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
        sheet.text(self._row, _LAST, say("article"), "indented header")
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
        self._row += 1
        for posted in each.postings:
            sheet.text(self._row, 0, posted.label, "indented text")
            formula = ("-" if posted.sign < 0 else "") + _cell_of(posted.term, sheet.name)
            self._amount(_MOVEMENT, 0 + posted.sign * posted.term.value, formula, "figure")
            sheet.text(self._row, _LAST, posted.cite, "small text")
            self._row += 1

    def _write_total(self, counted: dict[int, AccountYear], is_partial: bool) -> None:
        label = self._say("total (partial)") if is_partial else self._say("total")
        self._sheet.text(self._row, 0, label, "strong text")
        opening = sum((each.opening.value for each in counted.values()), Decimal(0))
        closing = sum((each.closing.value for each in counted.values()), Decimal(0))
        totals = {_OPENING: opening, _MOVEMENT: closing - opening, _CLOSING: closing}
        for column, total in totals.items():
            cells = "+".join(cell_name(row, column) for row in counted)
            self._amount(column, total, cells or "0", "total")
        self._row += 1

    def _count(self, label: str, formula: str, link: str = "") -> str:
        """Writes a number of differences, and returns the name of its cell."""
        self._sheet.text(self._row, 0, label, "text")
        if link:
            self._sheet.cells[-1] = self._sheet.cells[-1]._replace(link=link)
        self._sheet.cells.append(Cell(self._row, 1, 0, "figure", self._formats.check, formula))
        self._row += 1
        return cell_name(self._row - 1, 1)

    def _write_checks(
        self, sheets: Sequence[CalculationSheet], inputs: InputsSheet, parameters: ParametersSheet
    ) -> None:
        say = self._say

        def total_of(checks: Sequence[str]) -> str:
            ranges = [_range_on(parameters.sheet, cells) for cells in checks]
            return f"SUM({','.join(ranges) or 0})"

        self._heading(say("Comparison with the engine's figures"))
        first = self._row
        for each in sheets:
            cell = reference(Address(each.name, 0, CHECK), self._sheet.name)
            self._count(each.title, cell, link=each.name)
        label = say("Parameters and opening balances")
        last = self._count(label, total_of(parameters.live_checks), link=parameters.sheet.name)
        fixed = self._count(say("Parameters that are not live"), total_of(parameters.fixed_checks))
        lacking = f"MAX(0,{inputs.numbers}-COUNT({_range_on(inputs.sheet, inputs.figures)}))"
        emptied = self._count(say("Inputs are complete"), lacking, link=inputs.sheet.name)
        agrees = say("Every figure agrees with the engine's.")
        changed = say(
            "CHANGED: the figures differ from the engine's. The check columns show where."
        )
        broken = say("DO NOT USE: an input was emptied, or a value that is not live was changed.")
        status = f"IF(SUM({cell_name(first, 1)}:{last})>0,{text_constant(changed)},"
        status = f"IF({fixed}+{emptied}>0,{text_constant(broken)},{status}{text_constant(agrees)}))"
        self._sheet.cells.append(Cell(2, 0, agrees, "status", "", status, last_column=_LAST))

    def _write_signatures(self) -> None:
        say = self._say
        self._heading(say("Sign-off"))
        for role in (
            say("Prepared by (name, date, signature)"),
            say("Checked by (name, date, signature)"),
        ):
            self._sheet.text(self._row, 0, role, "note")
            self._sheet.text(self._row, 1, "", "signature", last_column=_LAST)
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
