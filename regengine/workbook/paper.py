"""The sheets of a working paper, from a run."""

from collections.abc import Sequence
from decimal import localcontext

from regengine.errors import refusal
from regengine.formula.numbers import EXACT
from regengine.formula.units import MONEY
from regengine.language import Language
from regengine.ledger.run import Run
from regengine.ledger.scope import Scope
from regengine.messages import mention
from regengine.words import printable
from regengine.workbook.calculation import Calculation, calculation_of
from regengine.workbook.calculation_sheet import CalculationSheet
from regengine.workbook.digits import loses_cents
from regengine.workbook.grid import Sheet, SheetNames
from regengine.workbook.input_checks import input_checks_sheet
from regengine.workbook.interim import name_interim_figures, terms_behind
from regengine.workbook.outline import outlines_of
from regengine.workbook.size import MOST_FIGURES, require_short_formulas, too_large
from regengine.workbook.source_sheets import inputs_sheet, parameters_sheet
from regengine.workbook.sources import Sources
from regengine.workbook.summary import Note, Parts, Summary, roll_forward_sheet
from regengine.workbook.terms import Term
from regengine.workbook.vocabulary import Vocabulary


def paper_sheets(run: Run, language: Language, notes: Sequence[Note]) -> list[Sheet]:
    """Returns the summary, a sheet for each line or class, the roll-forward and the plain values.

    Raises InputError if the run has no balance, or is too large.
    """
    case, show_from = run._case, run.workings.show_from
    if not run.balances:
        reasons = "; ".join(dict.fromkeys(gap.reason for gap in run.not_computed))
        hint = reasons or "check the kinds of the lines"
        message = "no reserve is computed, so there is no working paper"
        raise refusal(message, mention("output"), hint, code="not_computable")
    vocabulary = Vocabulary(case.rules, language)
    say = language.say
    sources = Sources(run.workings, vocabulary)
    names = SheetNames([say("Summary"), say("Roll-forward"), say("Parameters"), say("Inputs")])
    name_of_checks = names.new(say("Input checks"))
    calculations: list[Calculation] = []
    sheets: list[CalculationSheet] = []
    needed: set[Term] = set()
    with localcontext(EXACT):
        for company in case.companies:
            calculation = calculation_of(case, company, show_from or 0, sources, vocabulary)
            for gap in run.not_computed:
                if gap.company == company:
                    calculation.partial_years.update(gap.years)
            calculations.append(calculation)
            terms = terms_behind(calculation.shown)
            needed.update(terms)
            name_interim_figures(terms, language)
            for scope, parts in outlines_of(calculation, terms, vocabulary).items():
                title = _title(company, scope, vocabulary)
                name = title if len(case.companies) > 1 else vocabulary.scope(scope)
                sheets.append(CalculationSheet(names.new(name), title, scope, parts, vocabulary))
            if sum(each.rows for each in sheets) > 2 * MOST_FIGURES:
                raise too_large(f"it needs more than {2 * MOST_FIGURES:,} rows")
        inputs = inputs_sheet(sources, needed, vocabulary)
        parameters = parameters_sheet(sources, needed, vocabulary)
        order = list(case.rules.accounts.values())
        for calculation in calculations:
            calculation.years.sort(
                key=lambda each: (each.year, order.index(each.account), each.holder.segment)
            )
        years = [each for calculation in calculations for each in calculation.years]
        roll_forward = roll_forward_sheet(years, vocabulary)
        checks, cells = input_checks_sheet(name_of_checks, inputs.name, sources)
        checked = Parts(sheets, roll_forward, parameters, f"'{checks.name}'!{cells}")
        notes = [*_lost_cents(run, needed, language), *notes]
        paper = [
            Summary(calculations, vocabulary).sheet(checked, notes),
            *(each.sheet() for each in sheets),
            roll_forward,
            parameters.sheet,
            inputs,
            checks,
        ]
    require_short_formulas(paper)
    return paper


def _lost_cents(run: Run, terms: set[Term], language: Language) -> list[Note]:
    """Returns a warning if the paper has an amount that is too long for a spreadsheet."""
    amounts: list[object] = [
        term.value for term in terms if term.figure and term.figure.unit == MONEY
    ]
    for balance in run.balances:
        amounts += [balance.opening, balance.additions, balance.releases, balance.closing]
    for total in run.workings.totals.values():
        amounts += [total.opening, total.closing]
    for row in run.workings.inputs:
        amounts += row.figures.values()
    if not any(map(loses_cents, amounts)):
        return []
    sentence = language.say(
        "A spreadsheet keeps only 15 digits, so some amounts in this paper have lost their cents."
        " Book the exact amounts, which the result has as CSV or JSON."
    )
    return [Note(language.say("Amounts that are not exact"), [sentence], needs_attention=True)]


def _title(company: str, scope: Scope, vocabulary: Vocabulary) -> str:
    if not company:
        return vocabulary.scope(scope)
    if not scope.segment:
        return printable(company)
    return f"{printable(company)}: {vocabulary.scope(scope)}"
