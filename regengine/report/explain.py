"""The document of `explain`: shallow at first, and deeper on request."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from regengine.errors import refusal, suggest
from regengine.ledger.explanation import BalanceExplanation, Explanation
from regengine.ledger.readings import Reading
from regengine.ledger.records import Assumption, Breach, NotComputed
from regengine.ledger.step_explanation import StepExplanation
from regengine.ledger.trace_nodes import TraceNode, YearTable
from regengine.messages import Message, mention
from regengine.render.cells import Signed
from regengine.render.document import Block, Document, Line, Outline, Points, Row, Section, Table
from regengine.render.indexed import (
    FigureIndex,
    IndexedBalance,
    IndexedFigure,
    IndexedYear,
    sides,
    step_name,
)
from regengine.report.common import MOST_CHARTED, alerts_of, assumption_points, who
from regengine.report.movement import waterfalls
from regengine.report.readings import alternative_sentences, reading_points
from regengine.report.years import behind_the_years, years_blocks
from regengine.rulefile.loader import SHIPPED_PREFIX
from regengine.words import listed, quoted

_ONE_SCREEN = 36
_LINES_AROUND_A_BALANCE = 7  # its title, the head of its table, and the empty lines between
_OVERRULED_BY = {"balance": "the balance", "election": "the company's election"}

_TO_GO_DEEPER = Message(
    mention("depth", 2),
    " shows one more level of figures, and ",
    mention("depth", "all"),
    " goes down to the input rows. ",
    mention("figure", "NAME"),
    " follows one figure.",
)
_TO_SEE_ONE = Message(
    mention("company"),
    ", ",
    mention("account"),
    " or ",
    mention("segment"),
    " shows one balance with its formulas.",
)


def explanation_document(
    explanation: Explanation, depth: int | None = None, figure: str | None = None
) -> Document:
    """Returns each balance with `depth` levels of the figures behind it, or with only one `figure`.

    If neither is given, several balances that do not fit on a screen are shown as an overview.
    """
    balances, tip = explanation.balances, _TO_GO_DEEPER
    if figure:
        sections = _named_figure(balances, figure, depth or 1)
    else:
        sections = [_in_detail(balance, depth or 1) for balance in balances]
        if depth is None and len(balances) > 1 and _length(sections) > _ONE_SCREEN:
            sections, tip = [_overview(balance) for balance in balances], _TO_SEE_ONE
        for index, explained in enumerate(balances[:MOST_CHARTED]):
            charts = partial(waterfalls, explained.movement, str)
            sections[index] = replace(sections[index], charts=charts)
    readings = explanation.readings
    companies = list(dict.fromkeys(each.balance.company for each in balances))
    texts = [replace(each, alternatives=()) for each in readings]  # those have their own section
    others = []
    for reading in readings:
        others += alternative_sentences(reading, with_company=len(companies) > 1)
    gaps = [
        Line(f"not computed: {gap}: {gap.reason}")
        for gap in (*explanation.not_computed, *explanation.late_starts)
    ]
    return Document(
        title=f"The balances of {explanation.year} under {explanation.rule_set}",
        sections=[
            *sections,
            Section("", [Outline(gaps)]),
            Section("Under other readings", [Points(others)]),
        ],
        assumptions=assumption_points(explanation.assumptions),
        readings=[(each.name, each.text) for each in readings],
        readings_in_full=partial(reading_points, texts, explanation.assumptions, companies),
        alerts=alerts_of(explanation.notices, explanation.findings),
        tip=tip if balances and depth is None else "",
    )


@dataclass(frozen=True, slots=True)
class IndexedExplanation:
    """The result of `explain`.

    Each figure stands once under `figures`, and is referred to by its index there.
    So does each row of a statistic's table, under `years`.
    """

    rule_set: str
    year: int
    balances: Sequence[IndexedBalance]
    figures: Sequence[IndexedFigure]
    findings: Sequence[Breach]
    not_computed: Sequence[NotComputed]
    late_starts: Sequence[NotComputed]
    assumptions: Sequence[Assumption]
    notices: Sequence[str]
    years: Sequence[IndexedYear]
    readings: Sequence[Reading]


def indexed_explanation(explanation: Explanation) -> IndexedExplanation:
    """Returns an explanation in the form that its JSON has."""
    index = FigureIndex()
    balances = [index.add(balance) for balance in explanation.balances]
    return IndexedExplanation(
        rule_set=explanation.rule_set,
        year=explanation.year,
        balances=balances,
        figures=index.figures,
        findings=explanation.findings,
        not_computed=explanation.not_computed,
        late_starts=explanation.late_starts,
        assumptions=explanation.assumptions,
        notices=explanation.notices,
        years=index.years,
        readings=explanation.readings,
    )


def _length(sections: list[Section]) -> int:
    length = _LINES_AROUND_A_BALANCE * len(sections)
    for section in sections:
        for block in section.blocks:
            if isinstance(block, Table):
                length += len(block.rows)
            elif isinstance(block, Outline):
                length += len(block.lines)
    return length


def _title(explained: BalanceExplanation) -> str:
    balance = explained.balance
    whose = who(balance.company, balance.account, balance.segment)
    return f"{whose}: the {balance.year} closing balance is {balance.closing:,f}"


def _movements(explained: BalanceExplanation) -> list[Row]:
    """From the opening to the closing: each row's name, amount, limit, article and calculation."""
    balance = explained.balance
    rows: list[Row] = [["opening", balance.opening, "", "", ""]]
    for step in explained.steps:
        if step.amount:
            amount = Signed(step.amount)
            rows.append([step_name(step), amount, step.limit, step.cite, step.calculation])
    rows.append(["closing", balance.closing, "", "", ""])
    if explained.maximum:
        rows.append(["maximum", balance.maximum, "", explained.maximum.cite, ""])
    return rows


def _overview(explained: BalanceExplanation) -> Section:
    table = Table([""] * 5, _movements(explained), optional_columns=1)
    return Section(_title(explained), [*_reason(explained), table])


def _reason(explained: BalanceExplanation) -> list[Block]:
    return [explained.reason] if explained.reason else []


def _in_detail(explained: BalanceExplanation, depth: int) -> Section:
    is_deep = depth > 1
    shown = [
        step for step in explained.steps if step.amount or step.limit in _OVERRULED_BY or is_deep
    ]
    steps = []
    for step in shown:
        steps += _step_lines(step, is_deep)
    shown_names = {step.step for step in shown}
    if idle := [step.step for step in explained.steps if step.step not in shown_names]:
        steps.append(Line(f"nothing to post: {listed(dict.fromkeys(idle), 20)}"))
    if layers := explained.balance.layers:
        parts = "; ".join(f"{year}: {amount:,f}" for year, amount in layers.items())
        steps.append(Line(f"layers: {parts}"))
    behind = _all_behind(explained, shown) if is_deep else _main_figures(explained, shown)
    figures = _FigureTree(explained, is_deep).lines(behind, depth)
    if figures:
        figures.insert(0, Line("where"))
    rows = [row[:-1] for row in _movements(explained)]
    table = Table(["step", "amount", "limit", "article"], rows)
    return Section(
        _title(explained), [*_reason(explained), table, Outline(steps), *_blocks(figures)]
    )


def _blocks(items: Iterable[Line | Block]) -> list[Block]:
    """Joins each run of lines into an outline."""
    blocks: list[Block] = []
    lines: list[Line] | None = None
    for item in items:
        if not isinstance(item, Line):
            blocks.append(item)
            lines = None
        elif lines is None:
            lines = [item]
            blocks.append(Outline(lines))
        else:
            lines.append(item)
    return blocks


def _conditions(explained: BalanceExplanation, shown: list[StepExplanation]) -> list[TraceNode]:
    """Those of the steps that are shown. If none is, those of all steps say why."""
    return [step.condition for step in shown or explained.steps if step.condition]


def _all_behind(explained: BalanceExplanation, shown: list[StepExplanation]) -> list[TraceNode]:
    roots = [limit for step in shown for limit in step.limits] + _conditions(explained, shown)
    roots += [step.settled_by for step in shown if step.settled_by]
    figures = [part for root in roots for part in root.parts]
    return [*figures, explained.maximum] if explained.maximum else figures


def _main_figures(explained: BalanceExplanation, shown: list[StepExplanation]) -> list[TraceNode]:
    """The named values behind the amounts that were posted, or behind the reason why none was."""
    candidates: list[TraceNode] = []
    roots = [step.least for step in shown] + [step.settled_by for step in shown if step.settled_by]
    for root in roots + _conditions(explained, shown):
        for part in root.parts:
            if part.formula or not part.parts or part.table:
                candidates.append(part)
            else:  # a call such as a total, which has no name to show
                candidates += part.parts
    own_segments = ("", explained.balance.segment, *(step.part for step in shown))
    figures = [
        figure
        for figure in candidates
        if (figure.formula or figure.table or _written_at(figure, is_deep=False))
        and figure.segment in own_segments
    ]
    if not figures and explained.maximum:
        return [explained.maximum]
    return figures


def _written_at(figure: TraceNode, is_deep: bool) -> str:
    """A user's own file is always named. A shipped one is named only in depth."""
    if figure.written_at.startswith(SHIPPED_PREFIX) and not is_deep:
        return ""
    return figure.written_at


def _equation(lead: str, figure: TraceNode, tail: str = "", depth: int = 0) -> Line:
    first, *others = sides(figure)
    if not others:
        return Line(lead + first + tail, depth)
    return Line(lead + first, depth, rest=f"= {' = '.join(others)}{tail}")


def _step_lines(step: StepExplanation, is_deep: bool) -> list[Line]:
    name = step_name(step)
    if not step.limits:
        assert step.condition
        return [_equation(f"{name}: does not run, as ", step.condition)]
    lines = _limit_lines(step, is_deep)
    if step.settled_by:
        lines.append(_equation(f"> {step.settled_by.name}: ", step.settled_by, depth=1))
    if step.looks_ahead:
        lines.append(_equation("with next year's figures, as ", step.looks_ahead, depth=2))
    return lines


def _limit_lines(step: StepExplanation, is_deep: bool) -> list[Line]:
    name = step_name(step)
    remark = ""
    if step.limit in _OVERRULED_BY and not step.settled_by:
        remark = f", held to {step.amount.copy_abs():,f} by {_OVERRULED_BY[step.limit]}"
    if place := _written_at(step.limits[0], is_deep):
        remark += f"  [{place}]"
    if not step.limits[0].name:
        return [_equation(f"{name}: ", step.limits[0], remark)]
    lines = [Line(f"{name}: the least of these{remark}")]
    for limit in step.limits:
        if limit.name == step.limit:
            lines.append(_equation(f"> {limit.name}: ", limit, depth=1))
        else:
            lines.append(_equation(f"{limit.name}: ", limit, depth=2))
    return lines


def _named_figure(balances: Sequence[BalanceExplanation], name: str, depth: int) -> list[Section]:
    sections, known = [], set()
    for explained in balances:
        every = explained.figures()
        known |= {figure.name for figure in every if figure.name.isidentifier()}
        named = [figure for figure in every if figure.name == name]
        of_this_year = [figure for figure in named if figure.year == explained.balance.year]
        if chosen := sorted(of_this_year or named, key=lambda each: (each.year, each.segment)):
            lines = _FigureTree(explained, is_deep=True).lines(chosen, depth + 1)
            sections.append(Section(_title(explained), _blocks(lines)))
    if not sections:
        raise refusal(
            f"no figure {quoted(name)} lies behind these balances",
            mention("figure"),
            suggest(name, sorted(known)),
            code="unknown_name",
        )
    return sections


class _FigureTree:
    """Gives each figure one line, and only once. A figure of another year or segment says so."""

    def __init__(self, explained: BalanceExplanation, is_deep: bool) -> None:
        self.balance = explained.balance
        self.is_deep = is_deep
        self.seen: set[tuple[object, ...]] = set()
        self.tables: set[tuple[object, ...]] = set()

    def lines(
        self, figures: Iterable[TraceNode], levels: int, depth: int = 1
    ) -> list[Line | Block]:
        # All figures of a level are claimed first, so that each stands as high up as it can.
        fresh = []
        for figure in figures:
            key = (figure.name, figure.segment, figure.year, figure.worked, figure.shown)
            if key not in self.seen:
                self.seen.add(key)
                fresh.append(figure)
        lines: list[Line | Block] = []
        for figure in fresh:
            lines.append(self._line(figure, depth))
            # A statistic without a name of its own belongs to the figure above it.
            if figure.table and (levels > 1 or (depth > 1 and not figure.formula)):
                lines += self._years(figure, figure.table, levels - 1, depth + 1)
            elif levels > 1:
                lines += self.lines(figure.parts, levels - 1, depth + 1)
        return lines

    def _years(
        self, figure: TraceNode, table: YearTable, levels: int, depth: int
    ) -> list[Line | Block]:
        rows = [(row.year, row.shown, row.status) for row in table.rows]
        key = (figure.segment, table.window, table.figure, *rows)
        if key in self.tables:
            return [Line(f"with the years of {table.figure} in the table above", depth)]
        self.tables.add(key)
        lines: list[Line | Block] = [*years_blocks(table, with_sources=levels > 1)]
        if levels > 1:
            formulas, others = behind_the_years(table)
            for each in formulas:
                source = "; ".join(filter(None, [each.origin, each.cite, each.written_at]))
                lines.append(Line(f"{each.name} = {each.formula}  [{source}]", depth))
            lines += self.lines(others, levels - 1, depth)
        return lines

    def _line(self, figure: TraceNode, depth: int) -> Line:
        is_law = figure.kind == "parameter" and not figure.formula  # the same in all years
        elsewhere = who(
            figure.segment if figure.segment != self.balance.segment else "",
            figure.year if figure.year != self.balance.year and not is_law else "",
        )
        name = f"{figure.name} ({elsewhere})" if elsewhere else figure.name
        sources = [figure.origin, figure.cite, _written_at(figure, self.is_deep)]
        source = "; ".join(filter(None, sources))
        return _equation(f"{name} = ", figure, f"  [{source}]" if source else "", depth)
