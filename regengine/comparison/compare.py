"""One company under several rule sets, over the same years, beside having no reserve."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal, localcontext
from statistics import stdev
from typing import Any

from regengine.data.sources import Sheet
from regengine.export import frame_of
from regengine.formula.numbers import EXACT, NIL, Rounding
from regengine.formula.units import Level
from regengine.inspection.tables import Fitness, attempt
from regengine.ledger.case import Case, prepare
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.records import Assumption, Breach, NotComputed
from regengine.ledger.run import Run, merged_assumptions, run_case
from regengine.ledger.settings import options_for_each
from regengine.ledger.technical_result import NO_RESERVE, technical_results
from regengine.ledger.totals import CompanyYear, company_years
from regengine.options.model import RunOptions
from regengine.rulefile.loader import load
from regengine.rulefile.ruleset import RuleSet

_RATIO = Rounding(Decimal("0.000001"))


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
    years: Sequence[CompanyYear]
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

    def runs_of(self, company: str) -> dict[str, Run]:
        """Returns a company's run under each rule set, by the names in `rule_sets`."""
        return {name: run for name, run in self._runs if company in run.workings.companies}

    def ranking(self, company: str) -> list[Summary]:
        """Returns a company's summaries, from the steadiest result to the least steady.

        Having no reserve is not ranked, nor is a rule set for which some figure is lacking.
        """
        ranked = [
            summary
            for summary in self.summaries
            if summary.company == company
            and summary.rule_set != NO_RESERVE
            and summary.is_complete
            and summary.sd_after_ratio is not None
        ]
        return sorted(ranked, key=lambda summary: summary.sd_after_ratio or NIL)

    def to_frame(self, summary: bool = False) -> Any:
        """The years, or the summaries, as a pandas frame."""
        return frame_of(self.summaries, Summary) if summary else frame_of(self.years, CompanyYear)


def compare_rules(
    rule_sets: Sequence[RuleSet],
    are_chosen: bool,
    sheets: Sequence[Sheet],
    options: RunOptions,
    tax_rate: Decimal | None,
) -> Comparison:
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
    years: list[CompanyYear] = []
    summaries = []
    with localcontext(EXACT):
        for name, run in runs:
            if name == NO_RESERVE:
                results = technical_results(run._case)
            own_years = company_years(
                name, run._case, run.balances, (*run.not_computed, *run.late_starts), results
            )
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
    options = replace(case.options, from_year=case.options.from_year or max(firsts + waits) or None)
    return run_case(replace(case, options=options, companies={company: case.companies[company]}))


def _summary(years: list[CompanyYear], run: Run, tax_rate: Decimal | None) -> Summary:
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


def _covered(run: Run, years: list[CompanyYear]) -> Decimal | None:
    """The share of all the years' premium that is of lines with a reserve."""
    case, company = run._case, years[0].company
    failed = {(gap.segment, year) for gap in run.not_computed for year in gap.years}
    evaluator, covered = LedgerEvaluator(case.rules, case.options.as_of), NIL
    premiums = {each.year: each.premium for each in years if each.premium is not None}
    for year in premiums:
        evaluator.begin(year)
        for line in evaluator.members(case.companies[company], Level.LINE, year):
            if (
                case.rules.reserves_for(line.kind)
                and (line.up[case.rules.grouping_level].segment, year) not in failed
            ):
                cell = line.years.get(year, {}).get("earned_premium")
                if cell is None and "earned_premium" in case.rules.inputs:
                    covered += Decimal(
                        evaluator.input(case.rules.inputs["earned_premium"], line, year)
                    )
                covered += Decimal(cell.value) if cell else NIL
    whole = sum(premiums.values(), NIL)
    return _RATIO.apply(covered / whole) if whole > 0 else None
