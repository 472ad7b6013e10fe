"""The job `diff`: what a change of the law, or of the data, does to a company."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal, localcontext
from typing import Any, NamedTuple

from regengine.comparison.changes import Change, Law, changes
from regengine.comparison.new_data import over_the_same_years, require_opening_lines, restated_cells
from regengine.comparison.notices import merged_notices
from regengine.comparison.opening_rows import OpeningRows, read_opening_rows
from regengine.comparison.openings import SideOpening, opening_for
from regengine.comparison.search import DiffSearch, search_for_difference
from regengine.comparison.starts import Group, groups_by_company, run_alike
from regengine.data.sources import Sheet
from regengine.errors import Notice
from regengine.export import frame_of
from regengine.formula.context import computes_later
from regengine.formula.numbers import EXACT, NIL
from regengine.ledger.case import Case, prepare
from regengine.ledger.earlier_years import earlier_years_notices
from regengine.ledger.opening_source import OpeningSource
from regengine.ledger.records import Assumption, Balance, NotComputed, Posting
from regengine.ledger.restatements import Restatement
from regengine.ledger.run import Run, merged_assumptions
from regengine.ledger.settings import options_for_each
from regengine.options.model import RunOptions


@dataclass(frozen=True, slots=True)
class Effect:
    """One closing balance under both laws. A side that has no such balance is None."""

    company: str
    year: int
    account: str
    segment: str
    old: Decimal | None
    new: Decimal | None
    difference: Decimal | None


@dataclass(frozen=True, slots=True)
class FirstDivergence:
    """The first step at which a company's two ledgers differ. A step that posts nothing is 0."""

    company: str
    year: int
    account: str
    segment: str
    step: str
    old: Decimal
    new: Decimal
    old_limit: str
    new_limit: str
    cite: str


@dataclass(frozen=True, slots=True)
class StepEffect:
    """What one step posts to a reserve in one year, where the two sides differ.

    Additions are positive and releases negative. A step that posts nothing is 0.
    """

    company: str
    year: int
    account: str
    segment: str
    step: str
    old: Decimal
    new: Decimal
    difference: Decimal
    cite: str


@computes_later
@dataclass(frozen=True, slots=True)
class Diff:
    """The result of `diff`. Without data it has only `changes`.

    `totals` is `effects` by year and account, and has None where a part was not computed.
    `partings` holds, for each company, the first posting that differs. `differs` says whether a
    search found a company on which the figures differ, and is None if there was no search.
    `step_effects` holds every posting that differs. Where the new side has a table of its own,
    `old_data` and `new_data` name the tables, and `restatements` holds the cells that differ.
    """

    old: str
    new: str
    changes: Sequence[Change]
    effects: Sequence[Effect] = ()
    totals: Sequence[Effect] = ()
    partings: Sequence[FirstDivergence] = ()
    assumptions: Sequence[Assumption] = ()
    notices: Sequence[Notice] = ()
    not_computed: Sequence[NotComputed] = ()
    differs: bool | None = None
    search: DiffSearch | None = None
    step_effects: Sequence[StepEffect] = ()
    restatements: Sequence[Restatement] = ()
    old_data: str | None = None
    new_data: str | None = None
    _runs: Sequence[Run] = field(default=(), repr=False, compare=False)

    @property
    def runs(self) -> Sequence[Run]:
        """The old and the new run, each with its assumptions and notices."""
        return self._runs

    @property
    def ok(self) -> bool:
        """Whether both runs computed everything."""
        return not self.not_computed

    def last_total(self, company: str) -> Effect | None:
        """Returns a company's whole reserve in its last year, or None if a part is lacking."""
        totals = [each for each in self.totals if each.company == company]
        last = [each for each in totals if each.year == totals[-1].year]
        if not last or any(each.difference is None for each in last):
            return None
        with localcontext(EXACT):
            old_parts, new_parts = (run.workings.rules.beside_the_reserve for run in self._runs)
            old = sum((each.old or NIL for each in last if each.account not in old_parts), NIL)
            new = sum((each.new or NIL for each in last if each.account not in new_parts), NIL)
            year = last[0].year
            return Effect(
                company, year, account="", segment="", old=old, new=new, difference=new - old
            )

    def to_frame(self, floats: bool = False) -> Any:
        """Returns the effects, or without data the changes, as a pandas frame.

        Amounts stay Decimal, unless `floats` is given.
        """
        if self._runs:
            return frame_of(self.effects, Effect, floats)
        return frame_of(self.changes, Change, floats)


_Gaps = set[tuple[str, str, int]]  # company, segment and year


class _BalanceKey(NamedTuple):
    company: str
    year: int
    account: str
    segment: str


class _PostingKey(NamedTuple):
    """It sorts each company's postings in the order in which they were made."""

    company: str
    year: int
    step_number: int
    step: str
    account: str
    segment: str
    part: str


def diff_laws(
    old: Law,
    new: Law,
    sheets: Sequence[Sheet],
    options: RunOptions,
    opening: OpeningSource | None,
    new_sheets: Sequence[Sheet] = (),
) -> Diff:
    """Returns the changes from one law to another, and their effects if there are sheets.

    With `new_sheets`, the new law is applied to those.
    """
    old = replace(old, as_of=old.as_of or options.as_of)
    new = replace(new, as_of=new.as_of or options.as_of)
    names = (old.name, new.name)
    if new_sheets:
        names = (f"{old.name} on the old data", f"{new.name} on the new data")
    elif old.name == new.name:
        names = (old.rules.source, new.rules.source)
    diff = Diff(old=names[0], new=names[1], changes=tuple(changes(old, new)))
    if not sheets:
        return diff
    tables = [sheets, new_sheets or sheets]
    sides, opening_rows = _sides([old, new], tables, options, opening)
    cases = [
        side.named(prepare(law.rules, table, side.options, side.balances))
        for law, table, side in zip((old, new), tables, sides, strict=True)
    ]
    of_years: list[Assumption] = []
    if new_sheets:
        diff = _with_restatements(diff, *cases)
        cases, of_years = over_the_same_years(*cases)
    alike = run_alike(names, cases)
    before, after = alike.runs
    old_failures = [*before.not_computed, *alike.unlike[0]]
    new_failures = [*after.not_computed, *alike.unlike[1]]
    old_gaps = _gaps(old_failures, before, after)
    new_gaps = _gaps(new_failures, after, before)
    assumptions = [
        [*run.assumptions, *side.assumptions] for run, side in zip(alike.runs, sides, strict=True)
    ]
    notices = merged_notices(alike.runs, options, opening_rows)
    notices += [*sides[0].notices, *sides[1].notices]
    for run in alike.runs:
        notices += earlier_years_notices(run._case, run.balances)
    with localcontext(EXACT):
        totals = _effects(_account_totals(before, old_gaps), _account_totals(after, new_gaps))
        return replace(
            diff,
            effects=tuple(_effects(_closings(before), _closings(after))),
            totals=tuple(totals),
            partings=tuple(_first_divergences(before, after, old_gaps | new_gaps)),
            step_effects=tuple(_step_effects(before, after, old_gaps | new_gaps)),
            assumptions=(*of_years, *alike.assumptions, *merged_assumptions(names, assumptions)),
            notices=tuple(dict.fromkeys(notices)),
            not_computed=tuple(dict.fromkeys([*old_failures, *new_failures])),
            _runs=(before, after),
        )


def _with_restatements(diff: Diff, old: Case, new: Case) -> Diff:
    restatements = tuple(restated_cells(old, new))
    return replace(
        diff, restatements=restatements, old_data=old.table_name, new_data=new.table_name
    )


def diff_with_search(
    old: Law, new: Law, options: RunOptions, companies: int | None, seed: int
) -> Diff:
    """Returns the changes from one law to another, and a synthetic company that they affect."""
    diff = diff_laws(old, new, (), options, None)
    laws = [replace(law, as_of=law.as_of or options.as_of) for law in (old, new)]
    of_law = RunOptions(set=options.set, assume=options.assume)  # a profile may say more
    search = search_for_difference(laws, _own_options(laws, of_law), companies, seed)
    return replace(diff, differs=search.company is not None, search=search)


def _own_options(laws: Sequence[Law], options: RunOptions) -> list[RunOptions]:
    rule_sets = [law.rules for law in laws]
    all_options = []
    for law, own_options in zip(laws, options_for_each(rule_sets, options), strict=True):
        all_options.append(replace(own_options, as_of=law.as_of))
    return all_options


def _sides(
    laws: Sequence[Law],
    tables: Sequence[Sequence[Sheet]],
    options: RunOptions,
    opening: OpeningSource | None,
) -> tuple[list[SideOpening], OpeningRows | None]:
    """Returns the options and the opening balances of each law, and the balances as given."""
    rule_sets = [law.rules for law in laws]
    all_options = _own_options(laws, options)
    if opening is None:
        return [SideOpening(None, own_options) for own_options in all_options], None
    case = prepare(rule_sets[0], tables[0], all_options[0])
    rows = read_opening_rows(opening, rule_sets, case)
    sides = []
    for rules, own_options, table in zip(rule_sets, all_options, tables, strict=True):
        companies = case.experience.companies
        if table is not tables[0]:
            new_case = prepare(rules, table, own_options)
            require_opening_lines(rows, new_case)
            companies = new_case.experience.companies
        sides.append(opening_for(rules, own_options, rows, companies))
    return sides, rows


def _key_of(balance: Balance) -> _BalanceKey:
    return _BalanceKey(balance.company, balance.year, balance.account, balance.segment)


def _closings(run: Run) -> dict[_BalanceKey, Decimal]:
    # Adding zero writes a balance that is rounded to thousands in full, as a total is.
    return {_key_of(balance): NIL + balance.closing for balance in run.balances}


def _account_totals(run: Run, gaps: _Gaps) -> dict[_BalanceKey, Decimal | None]:
    """Returns each account's total over its segments, or None in a year with any gap."""
    incomplete = {(company, year) for company, _, year in gaps}
    totals: dict[_BalanceKey, Decimal | None] = {}
    for balance in run.balances:
        key = _BalanceKey(balance.company, balance.year, balance.account, segment="")
        if (balance.company, balance.year) in incomplete:
            totals[key] = None
        else:
            totals[key] = (totals.get(key) or NIL) + balance.closing
    return totals


def _gaps(failures: Sequence[NotComputed], run: Run, other: Run) -> _Gaps:
    """Returns all that a run did not compute, and the other side's balances for the same lines."""
    gaps: _Gaps = set()
    if not failures:
        return gaps
    groups = groups_by_company(run, 0)
    other_groups = groups_by_company(other, 1)
    for failure in failures:
        company = failure.company
        gaps.update((company, failure.segment, year) for year in failure.years)
        for group in groups[company]:
            if group.segment == failure.segment:
                gaps |= _without_counterpart(failure, group, other_groups.get(company, []))
    return gaps


def _without_counterpart(failure: NotComputed, group: Group, others: Sequence[Group]) -> _Gaps:
    """The other side may begin before a failure is reported, and hold money after the line ends."""
    gaps: _Gaps = set()
    for other in others:
        if not other.lines & group.lines:
            continue
        for year in other.years:
            is_lacking = year not in group.years and year >= (group.first_due or 0)
            if is_lacking or year in failure.years:
                gaps.update((group.company, segment, year) for segment in other.segments)
    return gaps


def _effects(
    before: Mapping[_BalanceKey, Decimal | None], after: Mapping[_BalanceKey, Decimal | None]
) -> Iterator[Effect]:
    for key in sorted(before.keys() | after.keys()):
        old = before.get(key)
        new = after.get(key)
        difference = None if old is None or new is None else new - old
        yield Effect(*key, old=old, new=new, difference=difference)


def _first_divergences(before: Run, after: Run, gaps: _Gaps) -> list[FirstDivergence]:
    """Years that either side could not compute are passed over."""
    step_numbers = _step_numbers(before, after)
    old_postings = _postings(before, step_numbers, gaps)
    new_postings = _postings(after, step_numbers, gaps)
    by_company: dict[str, FirstDivergence] = {}
    for key in sorted(old_postings.keys() | new_postings.keys()):
        old = old_postings.get(key)
        new = new_postings.get(key)
        if key.company in by_company or _amount(old) == _amount(new):
            continue
        by_company[key.company] = FirstDivergence(
            company=key.company,
            year=key.year,
            account=key.account,
            segment=key.segment or key.part,
            step=key.step,
            old=_amount(old),
            new=_amount(new),
            old_limit=old.limit if old else "",
            new_limit=new.limit if new else "",
            cite=_cite(old, new, after),
        )
    return list(by_company.values())


def _step_effects(before: Run, after: Run, gaps: _Gaps) -> Iterator[StepEffect]:
    """Memos are left out, so that the differences add up to that of the balances."""
    step_numbers = _step_numbers(before, after)
    old_postings = _postings(before, step_numbers, gaps)
    new_postings = _postings(after, step_numbers, gaps)
    in_both = before._case.companies.keys() & after._case.companies.keys()
    for key in sorted(old_postings.keys() | new_postings.keys()):
        old = old_postings.get(key)
        new = new_postings.get(key)
        is_memo = (new or old_postings[key]).memo
        if is_memo or key.company not in in_both or _amount(old) == _amount(new):
            continue
        yield StepEffect(
            company=key.company,
            year=key.year,
            account=key.account,
            segment=key.segment or key.part,
            step=key.step,
            old=_amount(old),
            new=_amount(new),
            difference=_amount(new) - _amount(old),
            cite=_cite(old, new, after),
        )


def _cite(old: Posting | None, new: Posting | None, after: Run) -> str:
    """Returns the article of the new law, and of the old one only for a step that is gone."""
    if new:
        return new.cite
    assert old is not None
    for step in after._case.rules.steps:
        if step.name == old.step:
            return step.cite
    return old.cite


def _step_numbers(before: Run, after: Run) -> dict[str, int]:
    """Returns the earliest position that each step has in either rule set."""
    numbers: dict[str, int] = {}
    for run in (before, after):
        for number, step in enumerate(run.workings.rules.steps):
            numbers[step.name] = min(number, numbers.get(step.name, number))
    return numbers


def _postings(run: Run, step_numbers: Mapping[str, int], gaps: _Gaps) -> dict[_PostingKey, Posting]:
    postings = {}
    for posting in run.journal:
        segment_failed = (posting.company, posting.segment, posting.year) in gaps
        company_failed = (posting.company, "", posting.year) in gaps
        if segment_failed or company_failed:
            continue
        key = _PostingKey(
            company=posting.company,
            year=posting.year,
            step_number=step_numbers[posting.step],
            step=posting.step,
            account=posting.account,
            segment=posting.segment,
            part=posting.part,
        )
        postings[key] = posting
    return postings


def _amount(posting: Posting | None) -> Decimal:
    return posting.amount if posting else NIL
