"""Runs the year loop once on vectors, and so records the program of one future."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal, localcontext
from typing import Any

from regengine.data.experience import Cell
from regengine.errors import refusal
from regengine.formula.numbers import EXACT, NIL
from regengine.formula.units import Level
from regengine.ledger.balances import CarriedBalance, Key, State
from regengine.ledger.basis import Basis
from regengine.ledger.evaluator import NotComputableError
from regengine.ledger.records import Assumption
from regengine.ledger.scope import Scope
from regengine.ledger.walk import check_start, detail_of, keys_of
from regengine.ledger.year import elected_in_data, open_year, run_steps
from regengine.simulation.arrays.evaluator import PathEvaluator
from regengine.simulation.arrays.machine import Plan, planned
from regengine.simulation.arrays.program import Program, fault_of
from regengine.simulation.futures import NOWHERE, Future

OUTPUTS = (
    "smoothed_mean",
    "smoothed_sd",
    "peak_reserve",
    "empty_years",
    "raw_mean",
    "raw_sd",
    "runs_out",
    "fault",
)


@dataclass(frozen=True, slots=True)
class Projection:
    """`statistics` gives OUTPUTS for each path; `yearly` each year's reserve over premium, and then
    the fault.
    """

    statistics: Plan
    yearly: Plan
    reasons: Sequence[str]
    assumptions: Sequence[Assumption]
    notices: Sequence[str]


def closings(
    evaluator: PathEvaluator, books: Sequence[Scope], years: range, state: State
) -> Iterator[dict[Key, CarriedBalance]]:
    """The state at the end of each year."""
    states = {
        book: {key: state[key] for key in keys_of(evaluator.rules, book) if key in state}
        for book in books
    }
    for year in years:
        for book in books:
            if book.is_active(year, evaluator.as_of or year):
                if not states[book]:
                    check_start(evaluator, book, year)
                closed = open_year(evaluator, book, year, states[book])
                run_steps(evaluator, book, closed, elected_in_data)
                states[book] = closed.state()
        yield {key: held for own in states.values() for key, held in own.items()}


def project(future: Future) -> Projection:
    case, program = future.case, Program()
    rules, root, lines = (
        case.rules,
        case.companies[future.company],
        case.experience.companies[future.company].lines,
    )
    evaluator, basis = PathEvaluator(rules, case.options.as_of, program), Basis(case)
    every_book = list(root.within(rules.grouping_level))
    left_out = dict(future.left_out)
    left_out |= {
        b.segment: "it has no premium to carry on"
        for b in every_book
        if b.level == Level.LINE and not b.has_row(future.years[0])
    }
    books = [book for book in every_book if book.segment not in left_out]
    if every_book and not books:
        raise refusal(
            f"{rules.id} cannot be projected: {next(iter(left_out.values()))}",
            hint="'regengine run' shows more",
        )
    totals: dict[int, list[Any]] = {year: [NIL, NIL] for year in future.years}  # claims and premium
    with localcontext(EXACT):
        for index, (name, year) in enumerate(future.drawn):
            row = lines[name].years[year]
            premium = row["earned_premium"].value
            row["claims"] = Cell(program.input(index) * premium, NOWHERE)
            if year in totals:
                totals[year] = [totals[year][0] + row["claims"].value, totals[year][1] + premium]
        own = {key for book in books for key in keys_of(rules, book)}
        tally = _Statistics(
            program,
            _reserve(evaluator, {key: held for key, held in future.state.items() if key in own}),
            rules.rounding.step / 2,
        )
        try:
            for year, state in zip(
                future.years, closings(evaluator, books, future.years, future.state), strict=True
            ):
                tally.add(_reserve(evaluator, state), *totals[year])
                if year == future.years[0]:
                    basis.note_cautions(future.company, year, _cautions(evaluator, books[-1:]))
        except NotComputableError as error:
            raise refusal(
                f"{rules.id} cannot be simulated: {error.reason} ({detail_of(error, root)})",
                hint="check the options against the rule set",
            ) from None
        outputs = tally.outputs()
    basis.note_company(future.company, evaluator)
    assumptions = [Assumption("simulation", "simulation", text) for text in future.texts]
    assumptions += [each for each in basis.assumptions() if each.kind != "opening"]
    notices = [
        f"{rules.id} keeps no reserve for {segment} here, since {why}."
        for segment, why in left_out.items()
    ]
    if (negative := future.draws.chance_below_zero()) > 0.01:
        notices.append(f"A normal loss ratio is negative in up to {negative:.0%} of these years.")
    notices += [*case.experience.notices, *basis.lines_left_out(), *basis.caution_notices()]
    return Projection(
        planned(program, outputs),
        planned(program, [*tally.ratios, outputs[-1]]),
        list(program.reasons),
        assumptions,
        notices,
    )


def _reserve(evaluator: PathEvaluator, state: State) -> Any:
    return sum(
        (
            held.balance
            for (name, _), held in state.items()
            if not evaluator.rules.accounts[name].is_memo
        ),
        NIL,
    )


def _cautions(evaluator: PathEvaluator, books: Sequence[Scope]) -> Iterator[Any]:
    """Those that fail on every path alike."""
    for test in evaluator.rules.cautions:
        for scope in (
            each
            for book in books
            for each in evaluator.members(book, test.formula.tree.level, evaluator.year)
        ):
            with suppress(NotComputableError):
                if evaluator.compute(test.formula, scope, evaluator.year) is False:
                    yield test, scope


class _Statistics:
    """Each path's statistics, gathered year by year so that no year need be kept."""

    def __init__(self, program: Program, opening: Any, nil_below: Decimal) -> None:
        self.program, self.reserve, self.nil_below = program, opening, nil_below
        self.ratios: list[Any] = []
        self.sums: dict[str, list[Any]] = {"smoothed": [NIL, NIL], "raw": [NIL, NIL]}
        self.peak: Any = NIL
        self.empty_years: Any = NIL
        self.runs_out: Any = False

    def add(self, reserve: Any, claims: Any, premium: Decimal) -> None:
        apply = self.program.apply
        raw = apply("divide", claims, premium)
        for name, ratio in (
            ("smoothed", raw + apply("divide", reserve - self.reserve, premium)),
            ("raw", raw),
        ):
            self.sums[name] = [self.sums[name][0] + ratio, self.sums[name][1] + ratio * ratio]
        self.ratios.append(apply("divide", reserve, premium))
        self.peak = apply("maximum", self.peak, self.ratios[-1])
        is_empty, was_empty = (
            apply("less", each, self.nil_below) for each in (reserve, self.reserve)
        )
        self.empty_years += apply("as_number", is_empty)
        self.runs_out = self.program.any_of(
            [self.runs_out, apply("logical_and", is_empty, apply("logical_not", was_empty))]
        )
        self.reserve = reserve

    def outputs(self) -> list[Any]:
        apply, years, found = self.program.apply, Decimal(len(self.ratios)), {}
        for name, (total, squares) in self.sums.items():
            found[f"{name}_mean"] = mean = apply("divide", total, years)
            found[f"{name}_sd"] = apply(
                "sqrt", apply("maximum", apply("divide", squares - total * mean, years - 1), 0)
            )
        found |= {
            "peak_reserve": self.peak,
            "empty_years": self.empty_years,
            "runs_out": self.runs_out,
        }
        found["fault"] = fault_of(found["smoothed_mean"])
        return [found[name] for name in OUTPUTS]
