"""The charts and the roll-forward of a run, as several reports show them."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal

from regengine.analysis.compare import (
    NO_RESERVE,
    ComparedYear,
    Results,
    company_results,
    compared_years,
)
from regengine.analysis.explain import BalanceAccount, explain_every
from regengine.errors import InputError
from regengine.ledger.case import Case, prepare
from regengine.ledger.run import Run
from regengine.report.document import Chart, Section, Series, Tabular
from regengine.report.run import BALANCE_HEADER, balance_rows
from regengine.rulefile.loader import load
from regengine.words import counted, listed

MOST_EXPLAINED = 1_500
MOST_CHARTED = 8
CLICK = "Select a row for its postings, formulas and articles, down to the input cells."


def subject_of(companies: Sequence[str], otherwise: str = "The company") -> str:
    return (
        (listed(companies) or otherwise)
        if len(companies) <= 2
        else counted(len(companies), "company", "companies")
    )


def whose(title: str, company: str, companies: Sequence[str]) -> str:
    return f"{company}: {title[0].lower()}{title[1:]}" if len(companies) > 1 else title


def results_of(case: Case) -> Results:
    """None where the table lacks what the result is made of."""
    with suppress(InputError):
        return company_results(
            prepare(load(NO_RESERVE), case.sheets, replace(case.options, settings={}))
        )
    return {}


def result_chart(
    years: Sequence[int],
    before: Sequence[Decimal | None],
    afters: Mapping[str, Sequence[Decimal | None]],
    colour: int = 0,
) -> list[Chart]:
    series = [
        Series(label, values, colour=colour + index)
        for index, (label, values) in enumerate(afters.items())
    ]
    chart = Chart(
        "The result before and after transfers", years, [Series("before", before, "faint"), *series]
    )
    return [chart] if any(each is not None for each in before) else []


@dataclass(slots=True)
class RunView:
    run: Run
    years: dict[str, list[ComparedYear]]  # by company, from its first balance on
    explained: dict[tuple[str, int, str, str], BalanceAccount]
    floors: dict[tuple[str, int], Decimal]

    @classmethod
    def of(cls, run: Run, results: Results, most: int = MOST_EXPLAINED) -> "RunView":
        years: dict[str, list[ComparedYear]] = {}
        for each in compared_years(run.rule_set, run, results):
            if each.reserve is not None or each.company in years:
                years.setdefault(each.company, []).append(each)
        accounts, floors = explain_every(run._case, most)
        explained = {
            (a.balance.company, a.balance.year, a.balance.account, a.balance.segment): a
            for a in accounts
        }
        return cls(run, years, explained, floors)

    def charts(self, company: str, colour: int = 0) -> list[Chart]:
        own = self.years.get(company, [])
        years, floors = (
            [each.year for each in own],
            [self.floors.get((company, each.year)) for each in own],
        )
        series = [Series("reserve", [each.reserve for each in own], "area", colour=colour)]
        series += (
            [Series("maximum", [each.maximum for each in own], "limit")]
            if any(each.maximum for each in own)
            else []
        )
        series += [Series("minimum", floors, "floor")] if any(floors) else []
        results = result_chart(
            years,
            [each.result_before for each in own],
            {"after": [each.result_after for each in own]},
            colour,
        )
        return [Chart("The reserve against its limits", years, series), *results] if own else []

    def roll_forward(self, title: str, company: str, is_folded: bool) -> Section:
        run = self.run
        balances = [each for each in run.balances if each.company == company]
        gaps = [each for each in (*run.not_computed, *run.late_starts) if each.company == company]
        pairs = list(balance_rows(run._case.rules, balances, gaps))
        keys = {
            index: (company, b.year, b.account, b.segment)
            for index, (_, b) in enumerate(pairs)
            if b
        }
        explained = {
            index: self.explained[key] for index, key in keys.items() if key in self.explained
        }
        table = Tabular(
            BALANCE_HEADER,
            [row for row, _ in pairs],
            explained,
            frozenset(set(range(len(pairs))) - keys.keys()),
        )
        text = (
            CLICK
            if explained
            else "For the explanation of each figure, report on this company alone."
            if keys
            else "No line has an account."
        )
        return Section(title, text, table=table, is_folded=is_folded)
