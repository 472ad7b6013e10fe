"""One company under several rule sets, over the same years, beside having no reserve."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal, localcontext
from statistics import stdev
from typing import Any

from regengine.analysis.inspection import Fitness, attempt
from regengine.data.sources import Sheet
from regengine.errors import refusal
from regengine.formula.numbers import EXACT, NIL, Rounding
from regengine.formula.units import Level
from regengine.ledger.case import Case, prepare
from regengine.ledger.figures import Figures, NotComputableError
from regengine.ledger.options import Options, options_for_each
from regengine.ledger.records import Assumption, Balance, Breach, NotComputed, frame_of
from regengine.ledger.run import Run, merged_assumptions, run_case
from regengine.rulefile.loader import load
from regengine.rulefile.ruleset import RuleSet

NO_RESERVE = "none"
_RATIO = Rounding(Decimal("0.000001"))


@dataclass(frozen=True, slots=True)
class ComparedYear:
    """The result is premium less claims and expenses, of all lines. What is not known is None.

    `is_complete` is False where the reserve leaves out a line that could not be computed.
    """

    company: str
    rule_set: str
    year: int
    premium: Decimal | None
    reserve: Decimal | None
    maximum: Decimal | None
    result_before: Decimal | None
    transfer: Decimal | None
    result_after: Decimal | None
    is_complete: bool


@dataclass(frozen=True, slots=True)
class Summary:
    """A `_ratio` is over each year's premium. Deviations have the divisor n - 1."""

    company: str
    rule_set: str
    closing: Decimal | None
    closing_ratio: Decimal | None
    peak_ratio: Decimal | None
    sd_before: Decimal | None
    sd_after: Decimal | None
    sd_before_ratio: Decimal | None
    sd_after_ratio: Decimal | None
    years_empty: int
    years_at_maximum: int | None
    premium_covered: Decimal | None
    tax_deferred: Decimal | None
    is_complete: bool


@dataclass(frozen=True, slots=True)
class Comparison:
    """The result of `compare`. `left_out` holds the shipped rule sets that the table cannot run."""

    rule_sets: Sequence[str]
    tax_rate: Decimal | None
    summaries: Sequence[Summary]
    years: Sequence[ComparedYear]
    left_out: Sequence[Fitness]
    findings: Sequence[Breach]
    not_computed: Sequence[NotComputed]
    assumptions: Sequence[Assumption]
    notices: Sequence[str]
    _runs: Sequence[tuple[str, Run]] = field(repr=False, compare=False)

    @property
    def ok(self) -> bool:
        """Whether every year was computed under every rule set."""
        return not self.not_computed

    def to_frame(self, summary: bool = False) -> Any:
        """The years, or the summaries, as a pandas frame."""
        return frame_of(self.summaries, Summary) if summary else frame_of(self.years, ComparedYear)


def compare_rules(
    rule_sets: Sequence[RuleSet],
    are_chosen: bool,
    sheets: Sequence[Sheet],
    options: Options,
    tax_rate: Decimal | None,
) -> Comparison:
    if tax_rate is not None and not 0 <= tax_rate <= 1:
        raise refusal(f"{tax_rate} is outside its range", "--tax-rate", "write 30% or 0.3")
    rule_sets = [
        load(NO_RESERVE),
        *(each for each in dict.fromkeys(rule_sets) if each is not load(NO_RESERVE)),
    ]
    probes, left_out = list[Run](), list[Fitness]()
    for rules, own in zip(rule_sets, options_for_each(rule_sets, options), strict=True):
        if are_chosen or not probes:
            probes.append(run_case(prepare(rules, sheets, own)))
        elif (tried := attempt(rules, sheets, own))[1]:
            probes.append(tried[1])
        else:
            left_out.append(tried[0])
    ids = Counter(run.rule_set for run in probes)
    names = [
        run.rule_set if ids[run.rule_set] == 1 or run is probes[0] else run._case.rules.source
        for run in probes
    ]
    runs = [
        (name, _from_common_start(run._case, company, probes))
        for company in probes[0]._case.companies
        for name, run in zip(names, probes, strict=True)
    ]
    years: list[ComparedYear] = []
    summaries = []
    with localcontext(EXACT):
        for name, run in runs:
            if name == NO_RESERVE:
                results = company_results(run._case)
            own_years = list(compared_years(name, run, results))
            years += own_years
            summaries += [_summary(own_years, run, tax_rate)] if own_years else []
    return Comparison(
        names,
        tax_rate,
        summaries,
        years,
        left_out,
        [
            replace(each, message=f"{name}: {each.message}")
            for name, run in runs
            for each in run.findings
        ],
        [
            replace(each, reason=f"{name}: {each.reason}")
            for name, run in runs
            for each in run.not_computed
        ],
        merged_assumptions([name for name, _ in runs], [run.assumptions for _, run in runs]),
        list(dict.fromkeys(notice for _, run in runs for notice in run.notices)),
        runs,
    )


def _from_common_start(case: Case, company: str, probes: list[Run]) -> Run:
    """The first year in which every rule set has the history that it needs, unless one is given."""
    firsts = [
        min((b.year for b in run.balances if b.company == company), default=0) for run in probes
    ]
    waits = [
        gap.years[-1] + 1 for run in probes for gap in run.late_starts if gap.company == company
    ]
    options = replace(case.options, start=case.options.start or max(firsts + waits) or None)
    return run_case(replace(case, options=options, companies={company: case.companies[company]}))


Results = Mapping[tuple[str, int], tuple[Decimal, Decimal]]


def company_results(baseline: Case) -> Results:
    """Premium and result by company and year, from a case of the rule set without a reserve."""
    found = {}
    for name, scope in baseline.companies.items():
        figures = Figures(baseline.rules)
        for year in baseline.years(name):
            figures.begin(year)
            with suppress(NotComputableError), localcontext(EXACT):
                premium, result = (
                    figures.amount(baseline.rules.values[each].formula, scope, year)
                    for each in ("premium", "result")
                )
                found[name, year] = (
                    baseline.rules.rounding.apply(premium),
                    baseline.rules.rounding.apply(result),
                )
    return found


def total_maximum(rules: RuleSet, balances: Sequence[Balance]) -> Decimal | None:
    limits = {
        (b.account, "" if rules.accounts[b.account].maximum_is_shared else b.segment): b.maximum
        for b in balances
    }
    known = [each for each in limits.values() if each is not None]
    return sum(known, NIL) if known and len(known) == len(limits) else None


def compared_years(name: str, run: Run, results: Results) -> Iterator[ComparedYear]:
    rules, zero = run._case.rules, run._case.rules.rounding.apply(NIL)
    by_year: dict[tuple[str, int], list[Balance]] = defaultdict(list)
    for balance in run.balances:
        by_year[balance.company, balance.year].append(balance)
    failed = {
        (gap.company, year) for gap in (*run.not_computed, *run.late_starts) for year in gap.years
    }
    for company in run._case.companies:
        for year in run._case.years(company):
            own, is_complete = by_year[company, year], (company, year) not in failed
            premium, before = results.get((company, year), (None, None))
            reserve = sum((each.closing for each in own), zero) if own or is_complete else None
            transfer = (
                None if reserve is None else reserve - sum((each.opening for each in own), NIL)
            )
            after = None if before is None or transfer is None else before - transfer
            yield ComparedYear(
                company,
                name,
                year,
                premium,
                reserve,
                total_maximum(rules, own),
                before,
                transfer,
                after,
                is_complete,
            )


def _summary(years: list[ComparedYear], run: Run, tax_rate: Decimal | None) -> Summary:
    def ratios(part: str) -> list[Decimal | None]:
        pairs = [(getattr(each, part), each.premium) for each in years]
        return [
            None if value is None or not premium or premium < 0 else value / premium
            for value, premium in pairs
        ]

    def deviation(values: list[Decimal | None], rounding: Rounding) -> Decimal | None:
        known = [each for each in values if each is not None]
        return rounding.apply(stdev(known)) if len(known) == len(values) > 1 else None

    money, closing, held = Rounding(), years[-1].reserve, ratios("reserve")
    peak = max((each for each in held if each is not None), default=None)
    return Summary(
        years[0].company,
        years[0].rule_set,
        closing,
        None if held[-1] is None else _RATIO.apply(held[-1]),
        None if peak is None else _RATIO.apply(peak),
        deviation([each.result_before for each in years], money),
        deviation([each.result_after for each in years], money),
        deviation(ratios("result_before"), _RATIO),
        deviation(ratios("result_after"), _RATIO),
        sum(each.reserve == 0 for each in years),
        sum(bool(each.reserve) and each.reserve == each.maximum for each in years)
        if all(each.maximum or each.is_memo for each in run._case.rules.accounts.values())
        else None,
        _covered(run, years),
        None if tax_rate is None or closing is None else money.apply(tax_rate * closing),
        all(each.is_complete for each in years),
    )


def _covered(run: Run, years: list[ComparedYear]) -> Decimal | None:
    """The share of all the years' premium that is of lines with a reserve."""
    case, company = run._case, years[0].company
    failed = {(gap.segment, year) for gap in run.not_computed for year in gap.years}
    figures, covered = Figures(case.rules, case.options.as_of), NIL
    premiums = {each.year: each.premium for each in years if each.premium is not None}
    for year in premiums:
        figures.begin(year)
        for line in figures.members(case.companies[company], Level.LINE, year):
            if (
                case.rules.reserves_for(line.kind)
                and (line.up[case.rules.book_level].segment, year) not in failed
            ):
                cell = line.years.get(year, {}).get("earned_premium")
                if cell is None and "earned_premium" in case.rules.inputs:
                    covered += Decimal(
                        figures.input(case.rules.inputs["earned_premium"], line, year)
                    )
                covered += Decimal(cell.value) if cell else NIL
    whole = sum(premiums.values(), NIL)
    return _RATIO.apply(covered / whole) if whole > 0 else None
