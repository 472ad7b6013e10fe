"""The job `compare`: a company under several rule sets, beside having no reserve."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal, localcontext
from statistics import mean, stdev
from typing import Any

from regengine.comparison.notices import kind_notices_by_law, merged_notices
from regengine.comparison.opening_rows import OpeningRows, read_opening_rows
from regengine.comparison.openings import SideOpening, empty_opening, opening_for
from regengine.data.sources import Sheet
from regengine.errors import InputError, Notice
from regengine.export import frame_of
from regengine.formula.context import computes_later
from regengine.formula.numbers import EXACT, NIL, Rounding
from regengine.formula.units import Level
from regengine.inspection.fitness import Fitness, attempt
from regengine.ledger.case import prepare
from regengine.ledger.earlier_years import earlier_years_notices
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.missing_columns import MissingColumnsError, needs_columns
from regengine.ledger.opening_source import OpeningSource
from regengine.ledger.records import Assumption, Breach, NotComputed
from regengine.ledger.run import Run, merged_assumptions, run_case
from regengine.ledger.scope import Scope
from regengine.ledger.settings import options_for_each
from regengine.ledger.technical_result import NO_RESERVE, technical_results
from regengine.ledger.totals import CompanyYear, company_years
from regengine.messages import Message, mention
from regengine.options.model import RunOptions
from regengine.rulefile.loader import load
from regengine.rulefile.ruleset import RuleSet
from regengine.words import listed

_MONEY_ROUNDING = Rounding()
_RATIO_ROUNDING = Rounding(Decimal("0.000001"))


@dataclass(frozen=True, slots=True)
class Summary:
    """One company under one rule set, over all the years that are compared.

    A `_ratio` is a share of each year's premium. Standard deviations have the divisor n - 1.
    `_before` and `_after` are of the result before and after the transfers.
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
    mean_before: Decimal | None = None
    mean_after: Decimal | None = None
    loss_years_before: int | None = None
    loss_years_after: int | None = None


@computes_later
@dataclass(frozen=True, slots=True)
class Comparison:
    """The result of `compare`.

    `left_out` holds the shipped rule sets that the table or the opening balances cannot run, and
    those that would start too late for a company.
    """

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

    def has_opening(self, company: str) -> bool:
        """Returns whether a company starts from opening balances, and not from empty accounts."""
        for run in self.runs_of(company).values():
            if run._case.opening and company in run._case.opening.positions:
                return True
        return False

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

    def to_frame(self, summary: bool = False, floats: bool = False) -> Any:
        """Returns the years, or with `summary` the summaries, as a pandas frame.

        Amounts stay Decimal, unless `floats` is given.
        """
        if summary:
            return frame_of(self.summaries, Summary, floats)
        return frame_of(self.years, CompanyYear, floats)


@dataclass(frozen=True, slots=True)
class _Side:
    """One rule set, with a trial run from its own first year."""

    name: str
    trial: Run
    opening: SideOpening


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
    Otherwise it is left out, and so is one that would leave a company less than half of its years.
    """
    if not are_chosen:
        rule_sets = sorted(rule_sets, key=_laws_in_force_first)
    sides, left_out, opening_rows = _sides(rule_sets, are_chosen, sheets, options, opening)
    baseline = sides[0].trial._case
    opened_years = opening_rows.years if opening_rows else {}
    side_runs: list[tuple[_Side, Run]] = []
    too_late: dict[tuple[str, int], list[str]] = {}
    years: list[CompanyYear] = []
    summaries = []
    for company in baseline.companies:
        if options.from_year:
            start, own_sides = options.from_year, sides
        elif not baseline.years(company):
            continue
        elif company in opened_years:
            start, own_sides = baseline.years(company)[0], sides
        else:
            start, own_sides = _common_start(company, sides, are_chosen, too_late)
        runs = [_run_from(start, side, company) for side in own_sides]
        with localcontext(EXACT):
            results = technical_results(runs[0]._case)
            for side, run in zip(own_sides, runs, strict=True):
                side_runs.append((side, run))
                gaps = (*run.not_computed, *run.late_starts)
                own_years = company_years(side.name, run._case, run.balances, gaps, results)
                years += own_years
                if own_years:
                    summaries.append(_summary(own_years, run, tax_rate))
    findings = []
    not_computed = []
    assumptions = []
    notices = merged_notices([run for _, run in side_runs], options, opening_rows)
    notices += kind_notices_by_law([(side.name, run) for side, run in side_runs], options)
    for side, run in side_runs:
        name = side.name
        findings += [replace(each, message=f"{name}: {each.message}") for each in run.findings]
        not_computed += [replace(gap, reason=f"{name}: {gap.reason}") for gap in run.not_computed]
        assumptions.append([*run.assumptions, *side.opening.assumptions])
        notices += side.opening.notices
        if options.from_year:
            notices += earlier_years_notices(run._case, run.balances)
    names = [side.name for side, _ in side_runs]
    return Comparison(
        rule_sets=[side.name for side in sides if side.name in names],
        tax_rate=tax_rate,
        summaries=summaries,
        years=years,
        left_out=[*_starting_too_late(too_late), *left_out],
        findings=findings,
        not_computed=not_computed,
        assumptions=merged_assumptions(names, assumptions),
        notices=list(dict.fromkeys(notices)),
        _runs=[(side.name, run) for side, run in side_runs],
    )


def _laws_in_force_first(rules: RuleSet) -> int:
    """Of the laws in force, the newest comes first."""
    return -(rules.file.in_force.first or 1) if rules.status == "in_force" else 0


def _sides(
    rule_sets: Sequence[RuleSet],
    are_chosen: bool,
    sheets: Sequence[Sheet],
    options: RunOptions,
    opening: OpeningSource | None,
) -> tuple[list[_Side], list[Fitness], OpeningRows | None]:
    """Returns the rule sets that can run, those that cannot, and the opening balances.

    The first side is that of having no reserve. A table that cannot run even this is refused.
    """
    no_reserve = load(NO_RESERVE)
    rule_sets = [rules for rules in dict.fromkeys(rule_sets) if rules is not no_reserve]
    plain_options, *all_options = options_for_each([no_reserve, *rule_sets], options)
    try:
        baseline = prepare(no_reserve, sheets, plain_options)
    except MissingColumnsError as error:
        message = f"the result, which every comparison shows, {needs_columns(error.columns)}"
        raise InputError(replace(error.problems[0], message=message)) from None
    rows = None
    if opening is not None:
        rows = read_opening_rows(opening, rule_sets, baseline)
        plain_options = replace(plain_options, opening_scale=None)
        baseline = prepare(no_reserve, sheets, plain_options, empty_opening(rows))
    sides = [
        _Side(NO_RESERVE, run_case(baseline, tries_kinds=False), SideOpening(None, plain_options))
    ]
    left_out = []
    id_counts = Counter(rules.id for rules in [no_reserve, *rule_sets])
    for rules, own_options in zip(rule_sets, all_options, strict=True):
        name = rules.id if id_counts[rules.id] == 1 else rules.source
        try:
            own = opening_for(rules, own_options, rows, baseline.experience.companies)
        except InputError as error:
            if are_chosen:
                raise
            left_out.append(Fitness(rules.id, runs=False, detail=error.problems[0].message))
            continue
        if are_chosen:
            case = prepare(rules, sheets, own.options, own.balances)
            sides.append(_Side(name, run_case(case, tries_kinds=False), own))
            continue
        fitness, run = attempt(rules, sheets, own.options, own.balances)
        if run:
            sides.append(_Side(name, run, own))
        else:
            left_out.append(fitness)
    return sides, left_out, rows


def _common_start(
    company: str, sides: list[_Side], are_chosen: bool, too_late: dict[tuple[str, int], list[str]]
) -> tuple[int, list[_Side]]:
    """Returns the first year in which the sides have their history, and the sides that take part.

    A company is noted in `too_late` under each other side's name and first year.
    """
    years = sides[0].trial._case.years(company)
    start = years[0]
    taking_part = []
    for side in sides:
        own_start = _own_start(company, side.trial) or years[0]
        years_left = years.stop - own_start
        if are_chosen or 2 * years_left >= len(years):
            start = max(start, own_start)
            taking_part.append(side)
        else:
            too_late.setdefault((side.name, own_start), []).append(company)
    return start, taking_part


def _own_start(company: str, trial: Run) -> int | None:
    """Returns the first year in which all the lines that can start have enough history."""
    starts = [gap.years[-1] + 1 for gap in trial.late_starts if gap.company == company]
    years = [balance.year for balance in trial.balances if balance.company == company]
    if years:
        starts.append(min(years))
    return max(starts, default=None)


def _starting_too_late(too_late: dict[tuple[str, int], list[str]]) -> list[Fitness]:
    left_out = []
    for (name, start), companies in too_late.items():
        whose = f" for {listed(companies)}" if any(companies) else ""
        detail = Message(
            f"it could start{whose} only in {start}, which would leave fewer than half of the"
            " years. To include it, name it in ",
            mention("rules"),
        )
        left_out.append(Fitness(name, runs=True, detail=detail))
    return left_out


def _run_from(start: int, side: _Side, company: str) -> Run:
    case = side.opening.named(side.trial._case)
    if side.opening.balances is None:  # the baseline's trial opened at zero only to get its years
        case = replace(case, opening=None)
    options = replace(case.options, from_year=start)
    alone = replace(case, options=options, companies={company: case.companies[company]})
    return run_case(alone, tries_kinds=False)


def _summary(years: list[CompanyYear], run: Run, tax_rate: Decimal | None) -> Summary:
    closing = years[-1].reserve
    reserve_ratios = [_ratio(year.reserve, year.premium) for year in years]
    peak_ratio = max((ratio for ratio in reserve_ratios if ratio is not None), default=None)
    ratios_before = [_ratio(year.result_before, year.premium) for year in years]
    ratios_after = [_ratio(year.result_after, year.premium) for year in years]
    before = [year.result_before for year in years]
    after = [year.result_after for year in years]
    tax_deferred = None
    if tax_rate is not None and closing is not None:
        tax_deferred = _MONEY_ROUNDING.apply(tax_rate * closing)
    return Summary(
        company=years[0].company,
        rule_set=years[0].rule_set,
        closing=closing,
        closing_ratio=_rounded_ratio(reserve_ratios[-1]),
        peak_ratio=_rounded_ratio(peak_ratio),
        sd_before=_deviation(before, _MONEY_ROUNDING),
        sd_after=_deviation(after, _MONEY_ROUNDING),
        sd_before_ratio=_deviation(ratios_before, _RATIO_ROUNDING),
        sd_after_ratio=_deviation(ratios_after, _RATIO_ROUNDING),
        years_empty=len([year for year in years if year.reserve == 0]),
        years_at_maximum=_years_at_maximum(years, run._case.rules),
        premium_covered=_premium_covered(years, run),
        tax_deferred=tax_deferred,
        is_complete=all(year.is_complete for year in years),
        mean_before=_mean(before),
        mean_after=_mean(after),
        loss_years_before=_years_of_loss(before),
        loss_years_after=_years_of_loss(after),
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


def _mean(results: list[Decimal | None]) -> Decimal | None:
    known = [result for result in results if result is not None]
    if len(known) < len(results):
        return None
    return _MONEY_ROUNDING.apply(mean(known))


def _years_of_loss(results: list[Decimal | None]) -> int | None:
    if None in results:
        return None
    return len([result for result in results if result and result < 0])


def _years_at_maximum(years: list[CompanyYear], rules: RuleSet) -> int | None:
    """Returns None if one of the reserves has no maximum."""
    if not all(
        account.maximum or not account.counts_in_total for account in rules.accounts.values()
    ):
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
            has_failed = company.group_of(line).segment in failed_segments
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
