"""A statistic over a window as a table of years, from what the trace read in each of them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from regengine.formula.numbers import shown
from regengine.formula.tree import Call, Node
from regengine.formula.units import Value
from regengine.ledger.reasons import causes_in_words
from regengine.ledger.trace_nodes import FILLED_UP, LEFT_OUT, Outcome, TraceNode, YearRow
from regengine.rulefile.ruleset import Formula, RuleSet


class YearRead(NamedTuple):
    """What a filter or a statistic's argument gave in one year, and what it read for that."""

    value: Value
    parts: tuple[TraceNode, ...]
    outcome: Outcome | None


Reads = Mapping[Formula | Node, Mapping[int, YearRead]]


class RowMaker:
    """Makes the rows of tables. Next year's window shares most of them, so each is made once."""

    def __init__(self, rules: RuleSet) -> None:
        self._rules = rules
        self._rows: dict[tuple[object, ...], YearRow] = {}

    def rows(self, call: Call, segment: str, reads: Reads) -> list[YearRow]:
        """Returns a row for each year that the call looked at."""
        assert call.over
        window = self._rules.windows[call.over.name]
        argument = call.arguments[0]
        counted = reads.get(argument, {})
        of_window = reads.get(window.where, {}) if window.where else {}
        of_call = reads.get(call.where, {}) if call.where else {}
        rows = []
        for year in sorted({*counted, *of_window, *of_call}):
            filters = [each[year] for each in (of_call, of_window) if year in each]
            failed = next((each for each in filters if not each.value), None)
            read = counted.get(year)
            parts = read.parts if read else ()
            for each in filters:
                parts += each.parts
            key = (argument, segment, year, read is None, failed is None, parts)
            if key not in self._rows:
                self._rows[key] = self._row(argument, segment, year, read, failed, parts)
            rows.append(self._rows[key])
        return rows

    def _row(
        self,
        argument: Node,
        segment: str,
        year: int,
        read: YearRead | None,
        failed: YearRead | None,
        parts: Sequence[TraceNode],
    ) -> YearRow:
        status = why = ""
        if failed:
            status = FILLED_UP if read else LEFT_OUT
            if failed.outcome:
                why = causes_in_words(self._rules, failed.outcome)
        cells: dict[str, TraceNode] = {}
        if read:
            _gather(read.parts, segment, year, cells, is_direct=True)
        elif failed:
            _gather(failed.parts, segment, year, cells, is_direct=False)
        return YearRow(
            year=year,
            shown=shown(read.value, argument.unit) if read else "",
            status=status,
            why=why,
            cells=cells,
            parts=tuple(dict.fromkeys(parts)),
        )


def _gather(
    figures: Iterable[TraceNode],
    segment: str,
    year: int,
    cells: dict[str, TraceNode],
    is_direct: bool,
) -> None:
    """Adds the figures that the argument names, and the inputs and lookups that they rest on."""
    for figure in figures:
        is_elsewhere = figure.year != year or figure.segment not in ("", segment)
        is_end = figure.kind in ("input", "lookup") or figure.table is not None
        if figure.kind == "value" and not (is_end or is_elsewhere):
            _gather(figure.parts, segment, year, cells, is_direct=False)
            if is_direct:
                cells[figure.name] = figure
        elif is_end or figure.kind == "value":
            cells[figure.name] = figure
