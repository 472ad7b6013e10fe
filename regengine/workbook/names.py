"""The names of a rule file as cells: its inputs, its parameters and its values."""

from decimal import Decimal
from functools import partial
from typing import Any

from regengine.formula.tree import RUNNING_READS, Call, Node, parts_of
from regengine.formula.units import YES_NO, Unit
from regengine.ledger.branching import BranchingEvaluator
from regengine.ledger.scope import Scope
from regengine.rulefile.ruleset import Account, Input, NamedValue, Parameter, Setting
from regengine.workbook.sources import Sources
from regengine.workbook.terms import Figure, Section, Source, Term, alike, value_of
from regengine.workbook.vocabulary import Vocabulary


class NamingEvaluator(BranchingEvaluator):
    """Gives a cell to each named figure of one company that is not a constant."""

    def __init__(
        self, vocabulary: Vocabulary, as_of: int | None, sources: Sources, company: str
    ) -> None:
        super().__init__(vocabulary.rules, as_of)
        self.vocabulary = vocabulary
        self.sources = sources
        self.company = company
        self.law_from = 0
        self._ranks = {entry: rank for rank, entry in enumerate(self.rules.values.values(), 1)}
        self._filled_cells: dict[Source, Term] = {}

    def begin(self, year: int) -> None:
        super().begin(year)
        self.law_from = self.law_from or year

    def _law_changed(self) -> None:
        super()._law_changed()
        self.law_from = self.year
        self._filled_cells.clear()

    def named(
        self,
        figure: Any,
        label: str,
        unit: Unit | None,
        scope: Scope,
        section: Section,
        year: int | None = None,
        **more: Any,
    ) -> Term:
        """Returns the figure as a term with a cell of its own. `more` are fields of a Figure."""
        has_a_cell = not isinstance(figure, Term) or figure.has_cell
        term: Term = alike("same", figure) if has_a_cell else figure
        year = year or self.year
        more.setdefault("order", term.serial)
        more.setdefault("is_of_history", year < self.year)
        if year > self.year:
            section = Section.LOOK_AHEAD
        term.figure = Figure(label, unit, scope, year, self.year, self.law_from, section, **more)
        term.is_test = term.is_test or unit == YES_NO
        return term

    def settled(self, figure: Any) -> Any:
        """Returns the engine's figure, and marks the cells behind it as not live."""
        waiting = [figure]
        while waiting:
            term = waiting.pop()
            if isinstance(term, Source):
                term.is_live = False
            elif isinstance(term, Term):
                waiting += term.parts
        return value_of(figure)

    def setting_value(self, parameter: Parameter, setting: Setting) -> Any:
        source = self.sources.setting(parameter, setting)
        if isinstance(setting.value, Decimal):
            return source
        source.is_live = False  # a switch selects the formulas
        return setting.value

    def setting(self, parameter: Parameter, scope: Scope) -> Setting:
        setting = super().setting(parameter, scope)
        self.setting_value(parameter, setting)  # it may only select from another table
        return setting

    def _cell_of(self, entry: Input, scope: Scope, year: int) -> Source | None:
        return self.sources.input(self.company, scope.segment, min(year, self.year), entry.name)

    def is_given(self, entry: Input, scope: Scope, year: int) -> Any:
        if super().is_given(entry, scope, year):
            return True
        source = self._cell_of(entry, scope, year)
        return False if source is None else Term("is_given", (source,), False)

    def _given(self, node: Call, scope: Scope, year: int) -> Any:
        return self.is_given(self.rules.inputs[node.target], scope, year)

    def input(self, entry: Input, scope: Scope, year: int) -> Any:
        source, unit = self._cell_of(entry, scope, year), entry.column.unit
        name = partial(self._named_input, entry, scope)
        if source is None:
            figure = super().input(entry, scope, year)
            return (
                name(figure, year) if isinstance(figure, Term) and not figure.has_cell else figure
            )
        entered: Term = source
        if unit == YES_NO:
            entered = Term("is_yes", (source,), source.value)
        if source.value is not None:
            if source not in self._filled_cells:
                self._filled_cells[source] = name(entered, min(year, self.year))
            return self._filled_cells[source]
        is_given = Term("is_given", (source,), False)
        fill = partial(super().input, entry, scope, year)
        otherwise = self._guarded(is_given, fill, False if unit == YES_NO else Decimal(0))
        return name(Term("or_else", (is_given, entered, otherwise), value_of(otherwise)), year)

    def _named_input(self, entry: Input, scope: Scope, figure: Term, year: int) -> Term:
        label = self.vocabulary.label(entry.name)
        fields = {"cite": entry.cite, "column": entry, "is_entered": True}
        return self.named(figure, label, entry.column.unit, scope, Section.GIVEN, year, **fields)

    def value(self, entry: NamedValue, scope: Scope, year: int) -> Any:
        figure = super().value(entry, scope, year)
        if not isinstance(figure, Term) or figure.operator == "failure":
            return figure
        is_a_copy = figure.is_test and figure.figure and figure.figure.year == year
        if figure.has_cell and (year != self.year or is_a_copy):
            return figure  # a second name for this cell would only be in the way
        tree = entry.formula.tree
        reads_a_window = any(read.what == "window" for read in tree.reads)
        return self.named(
            figure,
            self.vocabulary.label(entry.name),
            entry.unit,
            scope,
            self.section_of(tree),
            year,
            cite=entry.cite or (figure.figure.cite if figure.figure else ""),
            column=entry,
            rank=self._ranks[entry],
            stays_in_its_year=reads_a_window or tree.reads_ledger,
        )

    def section_of(self, tree: Node) -> Section:
        """Returns the part of a year's calculation in which a formula's figure stands."""
        if any(read.what in RUNNING_READS for read in tree.reads):
            return Section.STEPS
        if tree.unit == YES_NO:
            return Section.TESTS
        is_from_a_window = any(read.what == "window" for read in tree.reads)
        if self._takes_a_window(tree) or (is_from_a_window and not tree.unit.money_power):
            return Section.STATISTICS
        return Section.AMOUNTS

    def _takes_a_window(self, node: Node) -> bool:
        if isinstance(node, Call) and node.over and node.over.name in self.rules.windows:
            return True
        return any(map(self._takes_a_window, parts_of(node)))

    def maximum(self, account: Account, scope: Scope) -> Any:
        figure: Any = super().maximum(account, scope)
        if isinstance(figure, Term) and not figure.has_cell:
            label = self.vocabulary.of_account(account, self.vocabulary.say("maximum"))
            fields: dict[str, Any] = {"cite": account.cite, "rank": len(self._ranks) + 1}
            self.named(figure, label, account.unit, scope, Section.AMOUNTS, **fields)
        return figure
