"""The job `compare`: a company under several rule sets, beside having no reserve."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal, localcontext
from statistics import stdev
from typing import Any

from regengine.data.sources import Sheet
from regengine.errors import Notice
from regengine.export import frame_of
from regengine.formula.numbers import EXACT, NIL, Rounding
from regengine.formula.units import Level
from regengine.inspection.fitness import Fitness, attempt
from regengine.ledger.case import Case, prepare
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.opening import OpeningSource
from regengine.ledger.records import Assumption, Breach, NotComputed
from regengine.ledger.run import Run, merged_assumptions, run_case
from regengine.ledger.scope import Scope
from regengine.ledger.settings import options_for_each
from regengine.ledger.technical_result import NO_RESERVE, technical_results
from regengine.ledger.totals import CompanyYear, company_years
from regengine.options.model import RunOptions
from regengine.rulefile.loader import load
from regengine.rulefile.ruleset import RuleSet

_MONEY_ROUNDING = Rounding()
_RATIO_ROUNDING = Rounding(Decimal("0.000001"))


@dataclass(frozen=True, slots=True)
class Summary:
    """One company under one rule set, over all the years that are compared.

    A `_ratio` is a share of each year's premium. Standard deviations have the divisor n - 1.
    """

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
    notices: Sequence[Notice]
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
        """Returns the years, or with `summary` the summaries, as a pandas frame."""
        if summary:
            return frame_of(self.summaries, Summary)
        return frame_of(self.years, CompanyYear)


def compare_rules(
    rule_sets: Sequence[RuleSet],
    are_chosen: bool,
    sheets: Sequence[Sheet],
    options: RunOptions,
    tax_rate: Decimal | None,
    opening: OpeningSource | None,
) -> Comparison:
    """Returns the comparison of each company in the sheets under these rule sets.

    If the rule sets `are_chosen` by the user, one that the table cannot run raises InputError.
    Otherwise it is left out.
    """
    trials, left_out = _trial_runs(rule_sets, are_chosen, sheets, options)
    names = _names(trials)
    named_runs: list[tuple[str, Run]] = []
    years: list[CompanyYear] = []
    summaries = []
    for company in trials[0]._case.companies:
        start = options.from_year or _common_start(company, trials)
        runs = [_run_from(start, trial._case, company) for trial in trials]
        with localcontext(EXACT):
            results = technical_results(runs[0]._case)
            for name, run in zip(names, runs, strict=True):
                named_runs.append((name, run))
                gaps = (*run.not_computed, *run.late_starts)
                own_years = company_years(name, run._case, run.balances, gaps, results)
                years += own_years
                if own_years:
                    summaries.append(_summary(own_years, run, tax_rate))
    findings = []
    not_computed = []
    notices: list[Notice] = []
    for name, run in named_runs:
        findings += [replace(each, message=f"{name}: {each.message}") for each in run.findings]
        not_computed += [replace(gap, reason=f"{name}: {gap.reason}") for gap in run.not_computed]
        notices += run.notices
    return Comparison(
        rule_sets=names,
        tax_rate=tax_rate,
        summaries=summaries,
        years=years,
        left_out=left_out,
        findings=findings,
        not_computed=not_computed,
        assumptions=merged_assumptions(
            [name for name, _ in named_runs], [run.assumptions for _, run in named_runs]
        ),
        notices=list(dict.fromkeys(notices)),
        _runs=named_runs,
    )


def _trial_runs(
    rule_sets: Sequence[RuleSet], are_chosen: bool, sheets: Sequence[Sheet], options: RunOptions
) -> tuple[list[Run], list[Fitness]]:
    """Returns a run of each rule set from its own first year, and those that could not run.

    The first run is that of having no reserve. A table that cannot run even this is refused.
    """
    no_reserve = load(NO_RESERVE)
    rule_sets = list(dict.fromkeys([no_reserve, *rule_sets]))
    runs = []
    left_out = []
    for rules, own_options in zip(rule_sets, options_for_each(rule_sets, options), strict=True):
        if are_chosen or rules is no_reserve:
            runs.append(run_case(prepare(rules, sheets, own_options)))
            continue
        fitness, run = attempt(rules, sheets, own_options)
        if run:
            runs.append(run)
        else:
            left_out.append(fitness)
    return runs, left_out


def _names(trials: list[Run]) -> list[str]:
    """A rule set goes by its id, or by its file if another has the same id."""
    id_counts = Counter(run.rule_set for run in trials)
    names = [NO_RESERVE]
    for run in trials[1:]:
        is_unique = id_counts[run.rule_set] == 1
        names.append(run.rule_set if is_unique else run._case.rules.source)
    return names


def _common_start(company: str, trials: list[Run]) -> int | None:
    """Returns the first year in which every rule set has the history that it needs."""
    starts = []
    for run in trials:
        years = [balance.year for balance in run.balances if balance.company == company]
        if years:
            starts.append(min(years))
        starts += [gap.years[-1] + 1 for gap in run.late_starts if gap.company == company]
    return max(starts, default=None)


def _run_from(start: int | None, case: Case, company: str) -> Run:
    options = replace(case.options, from_year=start)
    return run_case(replace(case, options=options, companies={company: case.companies[company]}))


def _summary(years: list[CompanyYear], run: Run, tax_rate: Decimal | None) -> Summary:
    closing = years[-1].reserve
    reserve_ratios = [_ratio(year.reserve, year.premium) for year in years]
    peak_ratio = max((ratio for ratio in reserve_ratios if ratio is not None), default=None)
    ratios_before = [_ratio(year.result_before, year.premium) for year in years]
    ratios_after = [_ratio(year.result_after, year.premium) for year in years]
    tax_deferred = None
    if tax_rate is not None and closing is not None:
        tax_deferred = _MONEY_ROUNDING.apply(tax_rate * closing)
    return Summary(
        company=years[0].company,
        rule_set=years[0].rule_set,
        closing=closing,
        closing_ratio=_rounded_ratio(reserve_ratios[-1]),
        peak_ratio=_rounded_ratio(peak_ratio),
        sd_before=_deviation([year.result_before for year in years], _MONEY_ROUNDING),
        sd_after=_deviation([year.result_after for year in years], _MONEY_ROUNDING),
        sd_before_ratio=_deviation(ratios_before, _RATIO_ROUNDING),
        sd_after_ratio=_deviation(ratios_after, _RATIO_ROUNDING),
        years_empty=len([year for year in years if year.reserve == 0]),
        years_at_maximum=_years_at_maximum(years, run._case.rules),
        premium_covered=_premium_covered(years, run),
        tax_deferred=tax_deferred,
        is_complete=all(year.is_complete for year in years),
    )


def _ratio(amount: Decimal | None, premium: Decimal | None) -> Decimal | None:
    if amount is None or premium is None or premium <= 0:
        return None
    return amount / premium


def _rounded_ratio(ratio: Decimal | None) -> Decimal | None:
    return None if ratio is None else _RATIO_ROUNDING.apply(ratio)


def _deviation(values: list[Decimal | None], rounding: Rounding) -> Decimal | None:
    """Returns the standard deviation, or None if a value is lacking or there is only one."""
    known = [value for value in values if value is not None]
    if len(known) < len(values) or len(known) < 2:
        return None
    return rounding.apply(stdev(known))


def _years_at_maximum(years: list[CompanyYear], rules: RuleSet) -> int | None:
    """Returns None if one of the reserves has no maximum."""
    if not all(account.maximum or account.is_memo for account in rules.accounts.values()):
        return None
    return len([year for year in years if year.reserve and year.reserve == year.maximum])


def _premium_covered(years: list[CompanyYear], run: Run) -> Decimal | None:
    """Returns the share of all the years' premium that is of lines with a reserve."""
    rules = run._case.rules
    company = run._case.companies[years[0].company]
    evaluator = LedgerEvaluator(rules, run._case.options.as_of)
    total = covered = NIL
    for year in years:
        if year.premium is None:
            continue
        total += year.premium
        failed_segments = {gap.segment for gap in run.not_computed if year.year in gap.years}
        evaluator.begin(year.year)
        for line in evaluator.members(company, Level.LINE, year.year):
            has_failed = line.up[rules.grouping_level].segment in failed_segments
            if rules.reserves_for(line.kind) and not has_failed:
                covered += _premium_of(line, year.year, evaluator)
    return _RATIO_ROUNDING.apply(covered / total) if total > 0 else None


def _premium_of(line: Scope, year: int, evaluator: LedgerEvaluator) -> Decimal:
    """Returns the premium in the table, or else the one that the rule set assumes."""
    cell = line.years.get(year, {}).get("earned_premium")
    if cell is not None:
        return Decimal(cell.value)
    entry = evaluator.rules.inputs.get("earned_premium")
    if entry is None:
        return NIL
    return Decimal(evaluator.input(entry, line, year))
