"""The sheets of plain values: the inputs, and the parameters with the opening balances."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from regengine.formula.units import LINE_NAME, MONEY, YES_NO, Unit
from regengine.language import ENGLISH
from regengine.rulefile.ruleset import OTHERWISE, Parameter, Setting
from regengine.words import printable
from regengine.workbook.formulas import cell_name
from regengine.workbook.grid import Cell, Look, NumberFormats, Sheet, width_for
from regengine.workbook.sources import Sources
from regengine.workbook.terms import Address, Source, Term
from regengine.workbook.vocabulary import Vocabulary

YEAR_COLUMN, FIRST_FIGURE = 3, 4
_WIDEST_UPRIGHT = 140  # characters
_VALUE, _ENGINE, _CHECK = 3, 7, 8


@dataclass(slots=True)
class ParametersSheet:
    """The sheet, and the ranges of the checks on its live values and on the others."""

    sheet: Sheet
    live_checks: list[str] = field(default_factory=list)
    fixed_checks: list[str] = field(default_factory=list)
    live_values: dict[str, int] = field(default_factory=dict)  # the numbers in each range


def _plain(value: Any, vocabulary: Vocabulary) -> str | float | None:
    if isinstance(value, bool):
        return vocabulary.say("yes") if value else vocabulary.say("no")
    if isinstance(value, str):
        return printable(value)
    return None if value is None else float(value)


def inputs_sheet(sources: Sources, needed: set[Term], vocabulary: Vocabulary) -> Sheet:
    """Returns the table as it was read. Only the cells that a formula reads look like inputs."""
    say, columns, rows = vocabulary.say, sources.columns, sources.rows
    is_english = vocabulary.language.code == ENGLISH
    names = [name if is_english else vocabulary.label(name) for name in columns]
    header = [say("company"), say("line"), say("kind"), say("year"), *names, say("source")]
    keys = [(printable(each.company), printable(each.line), each.kind) for each in rows]
    widths: list[float] = [max(9, *(min(40, len(each[n])) + 2 for each in keys)) for n in range(3)]
    widths.append(9)
    for column, name in zip(columns, names, strict=True):
        longest_word = max(map(len, name.split()))
        widths.append(width_for((each.figures.get(column) for each in rows), longest_word + 2))
    widths.append(min(60, max(len(each.source) for each in rows) + 2))
    sheet = Sheet(say("Inputs"), widths, frozen=(1, FIRST_FIGURE))
    sheet.is_upright = sum(widths) < _WIDEST_UPRIGHT
    for number, name in enumerate(header):
        of_texts: Look = "header" if number < 3 else "indented header"
        sheet.text(0, number, name, "column header" if 3 <= number < len(header) - 1 else of_texts)
    formats = NumberFormats(vocabulary.language)
    for number, (row, texts) in enumerate(zip(rows, keys, strict=True), 1):
        sheet.cells += [Cell(number, n, text, "text") for n, text in enumerate(texts) if text]
        sheet.cells.append(Cell(number, YEAR_COLUMN, row.year, "figure", formats.count))
        for index, column in enumerate(columns, FIRST_FIGURE):
            value, unit = row.figures.get(column), sources.units.get(column, MONEY)
            source = sources.inputs.get((row.company, row.line, row.year, column))
            look: Look = "fixed" if unit == LINE_NAME and value else "engine"
            if source is not None and source in needed:
                source.address, look = Address(sheet.name, number, index), "input"
            if value is not None or look == "input":
                form = "General" if unit in (YES_NO, LINE_NAME) else formats.of(unit)
                sheet.cells.append(Cell(number, index, _plain(value, vocabulary), look, form))
        sheet.cells.append(Cell(number, len(header) - 1, printable(row.source), "small text"))
    return sheet


@dataclass(frozen=True, slots=True)
class _Entry:
    """One row of the parameters."""

    label: str
    applies_to: str
    year: int | None
    source: Source
    cite: str
    remark: str
    name: str


def parameters_sheet(
    sources: Sources, needed: set[Term], vocabulary: Vocabulary
) -> ParametersSheet:
    """Returns the parameters that bear on the paper, and the balances that it starts from."""
    say = vocabulary.say
    settings = [
        entry
        for entry in _settings(sources, vocabulary)
        if entry.source in needed or not entry.source.is_live
    ]
    openings = [entry for entry in _openings(sources, vocabulary) if entry.source in needed]
    width = width_for((entry.source.value for entry in (*settings, *openings)), 18)
    result = ParametersSheet(Sheet(say("Parameters"), [44, 22, 9, width, 36, 36, 24, width, 10]))
    header = [say("parameter"), say("for"), say("from"), say("value"), say("article")]
    header += [say("remark"), say("name in the rule file"), say("engine"), say("check")]
    for number, name in enumerate(header):
        look: Look = "header" if number < 2 else "indented header"
        is_figure = number in (2, _VALUE, _ENGINE, _CHECK)
        result.sheet.text(0, number, name, "column header" if is_figure else look)
    live = [entry for entry in settings if entry.source.is_live]
    fixed = [entry for entry in settings if not entry.source.is_live]
    not_live = say("Not live: these shape the formulas. To change one, make a new paper.")
    row = 1
    for title, entries, checks in (
        (say("Parameters that can be changed here"), live, result.live_checks),
        (say("Opening balances"), openings, result.live_checks),
        (not_live, fixed, result.fixed_checks),
    ):
        if entries:
            result.sheet.text(row, 0, title, "heading", last_column=_CHECK)
            _write_entries(result.sheet, entries, row + 1, vocabulary)
            checks.append(f"{cell_name(row + 1, _CHECK)}:{cell_name(row + len(entries), _CHECK)}")
            if checks is result.live_checks:
                values = f"{cell_name(row + 1, _VALUE)}:{cell_name(row + len(entries), _VALUE)}"
                result.live_values[values] = len(entries)
            row += len(entries) + 2
    return result


def _write_entries(
    sheet: Sheet, entries: Sequence[_Entry], first_row: int, vocabulary: Vocabulary
) -> None:
    formats = NumberFormats(vocabulary.language)
    for row, entry in enumerate(entries, first_row):
        source = entry.source
        source.address = Address(sheet.name, row, _VALUE)
        sheet.text(row, 0, entry.label, "text")
        sheet.text(row, 1, entry.applies_to, "text")
        sheet.cells.append(Cell(row, 2, entry.year, "figure", formats.count))
        value = source.value
        if isinstance(value, str):
            value = vocabulary.label(value)
        plain, form = _plain(value, vocabulary), _format_of(source.unit, formats)
        sheet.cells.append(Cell(row, _VALUE, plain, "input" if source.is_live else "fixed", form))
        for column, text in enumerate((entry.cite, entry.remark, entry.name), _VALUE + 1):
            sheet.text(row, column, text, "small text")
        sheet.cells.append(Cell(row, _ENGINE, plain, "engine", form))
        check = f"IF({cell_name(row, _VALUE)}={cell_name(row, _ENGINE)},0,1)"
        sheet.cells.append(Cell(row, _CHECK, 0, "figure", formats.check, check))


def _format_of(unit: Unit, formats: NumberFormats) -> str:
    return "General" if unit == YES_NO or unit.words else formats.of(unit)


def _settings(sources: Sources, vocabulary: Vocabulary) -> Iterator[_Entry]:
    for name, parameter in vocabulary.rules.parameters.items():
        seen = set()
        tables = [*parameter.periods, (None, parameter.for_segments)]
        for first_year, table in tables:
            for key, setting in table.items():
                source = sources.used_setting(parameter, setting)
                if source is None or source in seen:
                    continue
                seen.add(source)
                applies_to = "" if list(table) == [OTHERWISE] else _key(parameter, key, vocabulary)
                remark = _remark(parameter, setting, vocabulary)
                year = setting.first_year or first_year
                yield _Entry(source.label, applies_to, year, source, setting.cite, remark, name)


def _key(parameter: Parameter, key: str, vocabulary: Vocabulary) -> str:
    """A band is said with its bound, which is not live."""
    say, rules = vocabulary.say, vocabulary.rules
    if key == OTHERWISE:
        return say("all others")
    if key in parameter.bounds:
        bound = vocabulary.language.digits(key.removeprefix("above "))
        if parameter.is_interpolated:
            return bound
        if parameter.bounds[key].is_above:
            return say("above {bound}", bound=bound)
        return say("from {bound}", bound=bound)
    has_another_meaning = key in rules.parameters or key in rules.accounts
    return printable(key) if has_another_meaning else printable(vocabulary.label(key))


def _remark(parameter: Parameter, setting: Setting, vocabulary: Vocabulary) -> str:
    remarks = []
    if parameter.reading:
        remarks.append(vocabulary.say("rests on a reading of the law"))
    if setting.unverified or parameter.unverified:
        remarks.append(vocabulary.say("not verified"))
    return "; ".join(remarks)


def _openings(sources: Sources, vocabulary: Vocabulary) -> Iterator[_Entry]:
    say = vocabulary.say
    has_companies = len({each.company for each in sources.openings}) > 1
    for each in sources.openings:
        account = each.account
        holder = [printable(each.company) if has_companies else ""]
        holder.append(vocabulary.segment(each.segment, account.level))
        label = f"{vocabulary.label(account.name)}, {say('end of {year}', year=each.year)}"
        remark = ""
        if each.layer is not None:
            remark = f"{say('due in') if account.schedule_of else say('added in')} {each.layer}"
        whose = ", ".join(filter(None, holder))
        yield _Entry(label, whose, None, each.source, account.cite, remark, account.name)
