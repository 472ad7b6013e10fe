"""Windows and groups as ranges: each year or line has a cell, which a dash leaves out."""

from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from regengine.formula.checker import GROUPS
from regengine.formula.numbers import NIL
from regengine.formula.tree import Call, Name
from regengine.formula.units import COUNT, YEAR, YES_NO
from regengine.ledger.branching import Member
from regengine.ledger.scope import Scope
from regengine.ledger.windows import Span
from regengine.rulefile.ruleset import Window
from regengine.workbook.names import NamingEvaluator
from regengine.workbook.sources import Sources
from regengine.workbook.terms import (
    NoValue,
    Section,
    TableKey,
    Term,
    applied,
    chosen,
    computed,
    has_failed,
)
from regengine.workbook.vocabulary import Vocabulary

_EXTREMES = ("min", "max")  # a spreadsheet gives 0 for those of no figures


class AggregatingEvaluator(NamingEvaluator):
    """Shares the cell of a year among all the windows that hold it.

    Where a window is filled up, it depends on the other years whether one counts. Such a window
    has a table of its own in each year.
    """

    def __init__(
        self, vocabulary: Vocabulary, as_of: int | None, sources: Sources, company: str
    ) -> None:
        super().__init__(vocabulary, as_of, sources, company)
        self._made: dict[Hashable, Any] = {}
        self._members_made: dict[Hashable, Member] = {}
        self._tables: dict[Term, TableKey] = {}  # of the tests that stand in a window's own table

    def _law_changed(self) -> None:
        super()._law_changed()
        self._made.clear()
        self._members_made.clear()

    def _once(self, key: tuple[Hashable, ...], year: int, make: Callable[[], Any]) -> Any:
        """Makes a figure of a year once. One of next year rests on this year's row."""
        key = (*key, year, min(year, self.year))
        if key not in self._made:
            self._made[key] = make()
        return self._made[key]

    # Which years count

    def _passes(self, window: Window, scope: Scope, year: int) -> Any:
        def make() -> Any:
            test = super(AggregatingEvaluator, self)._passes(window, scope, year)
            if isinstance(test, Term) and not test.has_cell:
                self._name_keep(test, window, scope, year, None)
            return _in_a_window(test)

        return self._once((window, scope), year, make)

    def _name_keep(
        self, test: Term, window: Window, scope: Scope, year: int, table: TableKey | None
    ) -> None:
        label = self.vocabulary.say(
            "counts in: {window}", window=self.vocabulary.label(window.name)
        )
        fields = {"cite": window.cite, "column": window, "table": table, "row": year}
        self.named(test, label, YES_NO, scope, Section.GIVEN, year, **fields)

    def _year_of(self, window: Window, span: Span) -> int:
        """The year from which the span is seen."""
        return span.years.stop - 1 if window.includes_this_year else span.years.stop

    def _is_short(self, window: Window, scope: Scope, span: Span, keeps: list[Any]) -> Any:
        seen_from = self._year_of(window, span)
        for year, keep in zip(span.years, keeps, strict=True):
            if isinstance(keep, Term) and not keep.has_cell:
                title = f"{self.vocabulary.label(window.name)} {seen_from}"
                section = Section.LOOK_AHEAD if seen_from > self.year else Section.GIVEN
                self._tables[keep] = TableKey(title, self.vocabulary.say("year"), section)
                self._name_keep(keep, window, scope, year, self._tables[keep])
        certain = sum(keep is True for keep in keeps)
        tests = [keep for keep in keeps if isinstance(keep, Term)]
        if certain >= span.least or not tests:
            return certain < span.least
        found = Term("count", tests, computed("count", tests)) + Decimal(certain)
        return applied("<", [found, Decimal(span.least)])

    def _window_filter(self, window: Window, scope: Scope, span: Span) -> tuple[list[Any], Any]:
        seen_from = self._year_of(window, span)

        def make() -> tuple[list[Any], Any]:
            keeps, is_short = super(AggregatingEvaluator, self)._window_filter(window, scope, span)
            if isinstance(is_short, Term):
                label = self.vocabulary.say(
                    "usable years in: {window}", window=self.vocabulary.label(window.name)
                )
                fields = {"cite": window.cite, "column": (window, COUNT), "stays_in_its_year": True}
                fields["note"] = self.vocabulary.say(
                    "at least {count} are needed", count=span.least
                )
                fields["rank"] = 0
                found = is_short.parts[0]
                self.named(found, label, COUNT, scope, Section.STATISTICS, seen_from, **fields)
            return keeps, is_short

        result: tuple[list[Any], Any] = self._once((window, scope, "filter"), seen_from, make)
        return result

    # The figures that are taken together

    def _member(self, node: Call, scope: Scope, year: int, keep: Any) -> Member:
        if _is_over_a_group(node):
            return super()._member(node, scope, year, keep)  # it may change with each posting
        key = (_column_of(node), scope, keep, year, min(year, self.year))
        member = self._members_made.get(key)
        if member is None:
            member = self._members_made[key] = super()._member(node, scope, year, keep)
            if keep in self._tables and isinstance(member.keep, Term):
                self._tables[member.keep] = self._tables[keep]
        return member

    def _aggregate(self, node: Call, members: Sequence[Member]) -> Any:
        is_filtered = any(isinstance(each.keep, Term) for each in members)
        if not is_filtered and not any(isinstance(each.value, Term) for each in members):
            return applied(node.function, [each.value for each in members])
        cells = self._cells_for(node, members, is_filtered)
        if len(cells) == 1 and not is_filtered and node.function in ("sum", "mean", *_EXTREMES):
            return cells[0]
        term = Term(node.function, cells, computed(node.function, cells))
        if node.function in ("mean", *_EXTREMES) and not any(each.keep is True for each in members):
            term.may_fail = True
            if node.function in _EXTREMES:
                return Term("of_some", (term,), term.value)
        return term

    def _cells_for(self, node: Call, members: Sequence[Member], is_filtered: bool) -> list[Any]:
        if _is_over_a_group(node):
            return [self._cell_for(node, each, is_filtered, None) for each in members]
        tables = [self._tables[each.keep] for each in members if each.keep in self._tables]
        table = tables[0] if tables else None
        cells = []
        for each in members:
            key = (id(each), is_filtered, table)  # a member of a window is made once, and kept
            if key not in self._made:
                self._made[key] = self._cell_for(node, each, is_filtered, table)
            cells.append(self._made[key])
        return cells

    def _cell_for(
        self, node: Call, member: Member, is_filtered: bool, table: TableKey | None
    ) -> Any:
        """Returns the cell of one year or line, which holds a dash where it does not count."""
        figure, argument = member.value, node.arguments[0]
        is_over_a_group = _is_over_a_group(node)
        while _is_second_name(figure):
            figure = figure.parts[0]
        if not is_filtered and isinstance(figure, Term) and figure.figure:
            return figure if is_over_a_group else _in_a_window(figure)
        label = ""
        if isinstance(argument, Name) and not node.where:
            label = self.vocabulary.label(argument.name)
        if label and is_filtered:
            label = self.vocabulary.say("{figure}, where it counts", figure=label)
        assert node.over
        window = self.rules.windows.get(node.over.name)
        return self.named(
            chosen(member.keep, figure, NoValue.LEFT_OUT),
            label,
            argument.unit,
            member.scope,
            self.section_of(node) if is_over_a_group else Section.GIVEN,
            member.year,
            cite=window.cite if window else "",
            column=(_column_of(node), is_filtered),
            table=table,
            row=member.year,
            is_of_history=not is_over_a_group or member.year < self.year,
        )

    # Tests over the whole history

    def _has_history(self, node: Call, scope: Scope, year: int) -> Any:
        figure: Any = self._unless_too_short(node.arguments[0], scope, year)
        if not isinstance(figure, Term) or not figure.may_be_short:
            return figure is not None
        if figure.operator == "failure":
            return False
        term = Term("has_history", (figure,), figure.value is not NoValue.TOO_SHORT)
        term.may_fail = term.may_be_short = False
        return term

    def _ever(self, node: Call, scope: Scope, year: int) -> Any:
        return applied(">", [self._first_so_far(node, scope, year), NIL])

    def _first_year(self, node: Call, scope: Scope, year: int) -> Any:
        first = self._first_so_far(node, scope, year)
        return self.unless(applied("==", [first, NIL]), first, "a test that never held")

    def _first_so_far(self, node: Call, scope: Scope, year: int) -> Any:
        """The first year in which a test held, or 0. Each year's cell reads the one above it."""
        first: Any = NIL
        for each in range(scope.first_year, year + 1):
            if isinstance(first, Decimal) and first:
                break
            first = self._once(
                (node, scope), each, partial(self._first_by, node, scope, each, first)
            )
        return first

    def _first_by(self, node: Call, scope: Scope, year: int, earlier: Any) -> Any:
        has_held = applied(">", [earlier, NIL])
        test = partial(self._unless_too_short, node.arguments[0], scope, year)
        holds = self._guarded(applied("not", [has_held]), test, False)
        if isinstance(holds, Term) and holds.may_be_short:
            value = False if holds.value is NoValue.TOO_SHORT else holds.value
            holds = Term("unless_short", (holds,), value)
            holds.is_test, holds.may_be_short = True, False
            holds.may_fail = holds.may_fail or has_failed(value)
        first = chosen(has_held, earlier, chosen(holds, Decimal(year), NIL))
        if not isinstance(first, Term):
            return first
        label = self.vocabulary.say("first year in which the test held")
        fields = {"column": node, "is_of_history": True}
        return self.named(first, label, YEAR, scope, Section.TESTS, year, **fields)


def _is_over_a_group(node: Call) -> bool:
    return node.over is not None and node.over.name in GROUPS


def _column_of(node: Call) -> Hashable:
    """A mean and a deviation of the same name over the same years read one column."""
    assert node.over
    argument = node.arguments[0]
    return node.over.name, argument.name if isinstance(argument, Name) else argument, node.where


def _is_second_name(figure: Any) -> bool:
    if not (isinstance(figure, Term) and figure.operator == "same"):
        return False
    return isinstance(figure.parts[0], Term) and figure.parts[0].figure is not None


def _in_a_window(figure: Any) -> Any:
    if isinstance(figure, Term) and figure.figure:
        figure.figure.is_of_history = True
    return figure
