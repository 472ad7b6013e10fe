"""An explanation as text or JSON: shallow at first, and deeper on request."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Any

from regengine.analysis.explain import (
    BalanceAccount,
    Explanation,
    StepAccount,
    binding,
    calculation,
)
from regengine.errors import refusal, suggest
from regengine.ledger.records import Assumption, Breach, NotComputed
from regengine.ledger.trace import Figure
from regengine.report.indexed import IndexedBalance, IndexedFigure, indexed
from regengine.report.notices import assumption_lines
from regengine.report.text import Cell, page_width, table, wrapped
from regengine.rulefile.loader import SHIPPED_PREFIX
from regengine.words import listed, printable, quoted

ONE_SCREEN = 36
OVERRULED = {"balance": "the balance", "election": "the company's election"}


def explanation_lines(explanation: Explanation, depth: int | None, name: str | None) -> list[str]:
    """With no depth asked for, several balances that do not fit a screen become an overview."""
    lines: list[str] = []
    for account in explanation.balances:
        lines += [
            "",
            *(_named(account, name, depth or 1) if name else _detail(account, depth or 1)),
        ]
    further = (
        "--depth 2, 3, ... or --depth all goes down to the input rows; --figure NAME follows one"
        " figure."
    )
    if depth is None and name is None and len(lines) > ONE_SCREEN and len(explanation.balances) > 1:
        lines = [line for account in explanation.balances for line in ["", *_overview(account)]]
        further = "--company, --account or --segment shows one balance with its formulas."
    if name and not any(lines):
        known = {
            figure.name for account in explanation.balances for figure in every_figure(account)
        }
        hint = suggest(name, sorted(each for each in known if each.isidentifier()))
        raise refusal(f"no figure {quoted(name)} lies behind these balances", "--figure", hint)
    for gap in (*explanation.not_computed, *explanation.late_starts):
        lines += ["", *wrapped(f"{gap}: {gap.reason}", "not computed: ", "  ")]
    lines += assumption_lines(explanation.assumptions)
    return lines[1:] + (["", *wrapped(further)] if depth is None and explanation.balances else [])


@dataclass(frozen=True, slots=True)
class ExplanationDocument:
    """The result of `explain`.

    Each figure stands once under `figures`, and is referred to by its index there.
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


def explanation_document(explanation: Explanation) -> ExplanationDocument:
    balances, figures = indexed(explanation.balances)
    own: dict[str, Any] = {
        each.name: getattr(explanation, each.name) for each in fields(explanation)
    }
    own.update(balances=balances, figures=figures)
    return ExplanationDocument(**own)


def every_figure(account: BalanceAccount) -> Iterator[Figure]:
    waiting = [
        account.maximum,
        *(f for step in account.steps for f in (step.condition, *step.limits)),
    ]
    seen = set()
    while waiting:
        if (figure := waiting.pop()) and figure not in seen:
            seen.add(figure)
            waiting += figure.parts
            yield figure


def sides(figure: Figure | IndexedFigure) -> list[str]:
    """The formula, the formula with its values, and the result, without saying anything twice."""
    return list(dict.fromkeys(filter(None, [figure.formula, figure.worked, figure.shown])))


def _written(figure: Figure, is_deep: bool) -> str:
    """A user's own file is always named; a shipped one only in depth."""
    return figure.written_at if is_deep or not figure.written_at.startswith(SHIPPED_PREFIX) else ""


def _equation(lead: str, figure: Figure, tail: str = "", indent: str = "") -> list[str]:
    """On one line where it fits, and otherwise broken before its equals signs."""
    first, *rest = sides(figure)
    whole = wrapped(" = ".join([lead + first, *rest]) + tail, indent)
    if len(whole) == 1 or not rest:
        return whole
    deeper = " " * (len(indent) + 4)
    return wrapped(lead + first, indent, deeper + "  ") + wrapped(
        " = ".join(rest) + tail, deeper + "= "
    )


def step_name(step: StepAccount) -> str:
    return f"{step.step} ({step.part})" if step.part else step.step


def _title(account: BalanceAccount) -> str:
    balance = account.balance
    who = ", ".join(filter(None, [balance.company, balance.account, balance.segment]))
    return printable(f"{who}: the {balance.year} closing balance is {balance.closing:,f}")


def _rows(account: BalanceAccount) -> list[Sequence[Cell]]:
    balance = account.balance
    rows: list[Sequence[Cell]] = [["opening", balance.opening, "", ""]]
    rows += [
        [step_name(step), f"{step.amount:+,f}", step.limit, step.cite]
        for step in account.steps
        if step.amount
    ]
    rows.append(["closing", balance.closing, "", ""])
    if account.maximum:
        rows.append(["maximum", balance.maximum, "", account.maximum.cite])
    return rows


def _overview(account: BalanceAccount) -> list[str]:
    rows = [[*row, ""] for row in _rows(account)]
    for row, step in zip(rows[1:], (step for step in account.steps if step.amount), strict=False):
        row[-1] = calculation(step)
    lines = table([""] * 5, rows)[2:]
    if max(map(len, lines)) + 2 > page_width():
        lines = table([""] * 4, _rows(account))[2:]
    return [_title(account), *(f"  {line}" for line in lines)]


def _detail(account: BalanceAccount, depth: int) -> list[str]:
    lines = [
        _title(account),
        "",
        *table(["step", "amount", "limit", "article"], _rows(account)),
        "",
    ]
    shown = [step for step in account.steps if step.amount or step.limit in OVERRULED or depth > 1]
    lines += [line for step in shown for line in _step_lines(step, depth > 1)]
    idle = {
        step.step: None for step in account.steps if all(step.step != each.step for each in shown)
    }
    lines += wrapped(f"nothing to post: {listed(idle, 20)}", hanging="    ") if idle else []
    if layers := account.balance.layers:
        parts = "; ".join(f"{year}: {part:,f}" for year, part in layers.items())
        lines += wrapped(f"layers: {parts}", hanging="    ")
    where = list(_Tree(account, depth > 1).lines(_behind(account, shown, depth), depth, "  "))
    return lines + (["", "where", *where] if where else [])


def _behind(account: BalanceAccount, shown: list[StepAccount], depth: int) -> list[Figure]:
    """At depth 1, only the named values behind what bound, or behind why nothing did."""
    maximum = [account.maximum] if account.maximum else []
    conditions = [step.condition for step in shown or account.steps if step.condition]
    if depth > 1:
        roots = [*(limit for step in shown for limit in step.limits), *conditions]
        return [part for root in roots for part in root.parts] + maximum
    parts = [part for root in [*map(binding, shown), *conditions] for part in root.parts]
    parts = [
        inner for part in parts for inner in ([part] if part.formula else part.parts or [part])
    ]
    own = ("", account.balance.segment, *(step.part for step in shown))
    is_telling = (part for part in parts if part.formula or _written(part, is_deep=False))
    return [part for part in is_telling if part.segment in own] or maximum


def _step_lines(step: StepAccount, is_deep: bool) -> list[str]:
    name = step_name(step)
    if not step.limits:
        assert step.condition
        return _equation(f"{name}: does not run, as ", step.condition)
    held = (
        f", held to {abs(step.amount):,f} by {OVERRULED[step.limit]}"
        if step.limit in OVERRULED
        else ""
    )
    if place := _written(step.limits[0], is_deep):
        held += f"  [{place}]"
    if not step.limits[0].name:
        return _equation(f"{name}: ", step.limits[0], held)
    lines = [printable(f"{name}: the least of these{held}")]
    for limit in step.limits:
        marker = "  > " if limit.name == step.limit else "    "
        lines += _equation(f"{limit.name}: ", limit, indent=marker)
    return lines


def _named(account: BalanceAccount, name: str, depth: int) -> list[str]:
    found = [figure for figure in every_figure(account) if figure.name == name]
    found = [figure for figure in found if figure.year == account.balance.year] or found
    ordered = sorted(found, key=lambda figure: (figure.year, figure.segment))
    return [_title(account), *_Tree(account, True).lines(ordered, depth + 1, "  ")] if found else []


class _Tree:
    """Prints each figure once. A figure of another year or segment says so."""

    def __init__(self, account: BalanceAccount, is_deep: bool) -> None:
        self.is_deep = is_deep
        self.balance = account.balance
        self.seen: set[tuple[object, ...]] = set()

    def lines(self, figures: Iterable[Figure], depth: int, indent: str) -> Iterator[str]:
        fresh = []
        for figure in figures:
            key = (figure.name, figure.segment, figure.year, figure.worked, figure.shown)
            if key not in self.seen:
                self.seen.add(key)
                fresh.append(figure)
        for figure in fresh:
            others = [
                figure.segment if figure.segment != self.balance.segment else "",
                str(figure.year) if figure.year != self.balance.year else "",
            ]
            label = figure.name + (f" ({listed(filter(None, others))})" if any(others) else "")
            source = "; ".join(
                filter(None, [figure.origin, figure.cite, _written(figure, self.is_deep)])
            )
            yield from _equation(f"{label} = ", figure, f"  [{source}]" if source else "", indent)
            if depth > 1:
                yield from self.lines(figure.parts, depth - 1, indent + "  ")
