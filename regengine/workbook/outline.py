"""What stands on each sheet of a company, and in which order."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field

from regengine.ledger.scope import Scope
from regengine.workbook.calculation import Calculation
from regengine.workbook.terms import Figure, Section, TableKey, Term
from regengine.workbook.vocabulary import Vocabulary
from regengine.workbook.wording import TermWords

_LONGEST_HEADER = 60

Column = dict[int, Term]  # by the year of its row


@dataclass(slots=True)
class YearHeading:
    """Where the calculation of a year begins."""

    year: int


@dataclass(slots=True)
class FigureList:
    """Figures that have a row each."""

    title: str
    terms: list[Term]


@dataclass(slots=True)
class FigureTable:
    """Figures with a row for each year. `oldest_row` also holds all earlier years."""

    title: str
    row_name: str
    oldest_row: int = 0
    has_total: bool = False
    columns: list[Column] = field(default_factory=list)

    @property
    def years(self) -> list[int]:
        """The years of its rows."""
        return sorted({year for column in self.columns for year in column})


Part = YearHeading | FigureList | FigureTable


def figure_of(term: Term) -> Figure:
    """Returns the figure of a term that is known to have a cell."""
    assert term.figure
    return term.figure


def outlines_of(
    calculation: Calculation, terms: Sequence[Term], vocabulary: Vocabulary
) -> dict[Scope, list[Part]]:
    """Returns the parts of a sheet for each line or class that has an account or a history.

    The figures of any other stand on the sheet of its class, or of the company.
    """
    cells = [term for term in terms if term.figure]
    _find_history(cells)
    with_a_sheet = {calculation.scope, *calculation.holders}
    for figure in map(figure_of, cells):
        if figure.is_in_a_table and not figure.table:
            with_a_sheet.add(figure.scope)
    by_sheet: dict[Scope, list[Term]] = {scope: [] for scope in _in_order(calculation.scope)}
    for term in cells:
        home = next(each for each in reversed(figure_of(term).scope.up) if each in with_a_sheet)
        by_sheet[home].append(term)
    outliner = _Outliner(vocabulary)
    return {scope: outliner.parts_of(own) for scope, own in by_sheet.items() if own}


def _in_order(scope: Scope) -> Iterator[Scope]:
    """Lines come before their class, since its figures rest on theirs."""
    for child in scope.children:
        yield from _in_order(child)
    yield scope


def _find_history(cells: Sequence[Term]) -> None:
    """A figure that other years read stands in the table of years, with all its like."""
    figures = [figure_of(term) for term in cells]
    of_history = {(each.scope, each.column) for each in figures if each.is_of_history}
    for each in figures:
        if each.table:
            each.is_in_a_table = True
        elif each.column is not None and (each.scope, each.column) in of_history:
            is_of_its_year = each.year == each.closing_year and each.stays_in_its_year
            each.is_in_a_table = each.year <= each.closing_year and not is_of_its_year


class _Outliner:
    def __init__(self, vocabulary: Vocabulary) -> None:
        say = self._say = vocabulary.say
        self._words = TermWords(vocabulary)
        self._titles = {
            Section.GIVEN: say("Figures of the year"),
            Section.STATISTICS: say("Statistics"),
            Section.TESTS: say("Tests"),
            Section.AMOUNTS: say("Amounts"),
            Section.STEPS: say("Steps"),
            Section.RESULT: say("Result"),
            Section.REQUIREMENTS: say("Requirements"),
            Section.LOOK_AHEAD: say("Next year, on this year's figures"),
        }

    def parts_of(self, cells: Sequence[Term]) -> list[Part]:
        """Each law's table of years comes before the years that are computed under it."""
        histories: dict[int, list[Term]] = defaultdict(list)
        years: dict[int, list[Term]] = defaultdict(list)
        for term in cells:
            figure = figure_of(term)
            if figure.is_in_a_table and not figure.table:
                histories[figure.law_from].append(term)
            else:
                years[figure.closing_year].append(term)
        parts: list[Part] = []
        for year in sorted({*histories, *years}):
            if year in histories:
                title = self._say("Figures by year")
                if len(histories) > 1:
                    title = self._say("Figures by year, under the law from {year}", year=year)
                table = FigureTable(title, self._say("year"))
                parts.append(self._filled(table, histories[year]))
            if year in years:
                parts += [YearHeading(year), *self._parts_of_year(years[year])]
        return parts

    def _parts_of_year(self, cells: Sequence[Term]) -> Iterator[Part]:
        lists: dict[Section, list[Term]] = defaultdict(list)
        tables: dict[tuple[TableKey, Scope], list[Term]] = defaultdict(list)
        for term in cells:
            figure = figure_of(term)
            if figure.table:
                tables[figure.table, figure.scope].append(term)
            else:
                lists[figure.section].append(term)
        for section in Section:
            if section in lists:
                yield FigureList(self._titles[section], sorted(lists[section], key=_place_in_list))
            for (key, _), own in tables.items():
                if key.section == section:
                    table = FigureTable(key.title, key.row_name, key.oldest_row)
                    table.has_total = section == Section.STEPS
                    yield self._filled(table, own)

    def _filled(self, table: FigureTable, cells: Sequence[Term]) -> FigureTable:
        """Inputs come first, and then each column after those that it is made of."""
        columns: dict[tuple[Hashable, int], Column] = {}
        for term in cells:
            figure = figure_of(term)
            year, number = figure.row if figure.table else figure.year, 0
            while year in columns.setdefault((figure.column, number), {}):
                number += 1
            columns[figure.column, number][year] = term
        table.columns = sorted(columns.values(), key=_place_of)
        auxiliary = [each for each in table.columns if _first_figure(each).is_auxiliary]
        for number, column in enumerate(auxiliary, 1):
            label = self._words.of_counted(column[max(column)])
            if len(label) > _LONGEST_HEADER:
                label = self._say("part of: {figure}", figure=_first_figure(column).label)
            label += f" [{number}]"
            for term in column.values():
                figure_of(term).label = label
        return table


def _first_figure(column: Column) -> Figure:
    return figure_of(next(iter(column.values())))


def _place_in_list(term: Term) -> tuple[int, int]:
    """Values stand as in the rule file, and steps in the order in which they run."""
    figure = figure_of(term)
    if figure.section in (Section.GIVEN, Section.STEPS, Section.RESULT):
        return 0, figure.order
    return figure.rank or 0, figure.order


def _place_of(column: Column) -> tuple[bool, int]:
    figure = _first_figure(column)
    return not figure.is_entered, figure.order
