"""What a change of the law does to a company."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal, localcontext
from typing import Any

from regengine.comparison.changes import Change, Law, changes
from regengine.data.sources import Sheet
from regengine.export import frame_of
from regengine.formula.numbers import EXACT, NIL
from regengine.ledger.case import prepare
from regengine.ledger.opening import OpeningSource
from regengine.ledger.records import Assumption, NotComputed, Posting
from regengine.ledger.run import Run, merged_assumptions, run_case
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
class Diff:
    """The result of `diff`. Without data it has only `changes`.

    `totals` is `effects` by year and account, and has None where a part was not computed.
    """

    old: str
    new: str
    changes: Sequence[Change]
    effects: Sequence[Effect] = ()
    totals: Sequence[Effect] = ()
    partings: Sequence[FirstDivergence] = ()
    assumptions: Sequence[Assumption] = ()
    notices: Sequence[str] = ()
    not_computed: Sequence[NotComputed] = ()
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
            old = sum((each.old for each in last if each.old is not None), NIL)
            new = sum((each.new for each in last if each.new is not None), NIL)
            return Effect(company, last[0].year, "", "", old, new, new - old)

    def to_frame(self) -> Any:
        """The effects, or without data the changes, as a pandas frame."""
        return frame_of(self.effects, Effect) if self._runs else frame_of(self.changes, Change)


def diff_laws(
    old: Law, new: Law, sheets: Sequence[Sheet], options: RunOptions, opening: OpeningSource | None
) -> Diff:
    old, new = (replace(law, as_of=law.as_of or options.as_of) for law in (old, new))
    names = (old.name, new.name) if old.name != new.name else (old.rules.source, new.rules.source)
    result = Diff(*names, tuple(changes(old, new)))
    if not sheets:
        return result
    laws = zip((old, new), options_for_each([old.rules, new.rules], options), strict=True)
    before, after = (
        run_case(prepare(law.rules, sheets, replace(own, as_of=law.as_of), opening))
        for law, own in laws
    )
    with localcontext(EXACT):
        return replace(
            result,
            effects=tuple(_effects(before, after, by_segment=True)),
            totals=tuple(_effects(before, after, by_segment=False)),
            partings=tuple(_partings(before, after)),
            assumptions=merged_assumptions(names, (before.assumptions, after.assumptions)),
            notices=tuple(dict.fromkeys([*before.notices, *after.notices])),
            not_computed=tuple(dict.fromkeys([*before.not_computed, *after.not_computed])),
            _runs=(before, after),
        )


def _effects(before: Run, after: Run, by_segment: bool) -> Iterator[Effect]:
    sides = []
    for run in (before, after):
        closing: dict[tuple[str, int, str, str], Decimal] = defaultdict(Decimal)
        failed = {(gap.company, year) for gap in run.not_computed for year in gap.years}
        for each in run.balances:
            if by_segment or (each.company, each.year) not in failed:
                closing[each.company, each.year, each.account, each.segment * by_segment] += (
                    each.closing
                )
        sides.append(closing)
    for key in sorted(
        {
            (b.company, b.year, b.account, b.segment * by_segment)
            for run in (before, after)
            for b in run.balances
        }
    ):
        old, new = (side.get(key) for side in sides)
        yield Effect(*key, old, new, None if old is None or new is None else new - old)


def _partings(before: Run, after: Run) -> Iterator[FirstDivergence]:
    """Years that either side could not compute are passed over."""
    failed = {
        (gap.company, gap.segment, year)
        for run in (before, after)
        for gap in run.not_computed
        for year in gap.years
    }
    order: dict[str, int] = {}
    for run in (before, after):
        for index, step in enumerate(run._case.rules.steps):
            order[step.name] = min(index, order.get(step.name, index))
    old, new = (
        {
            (p.company, p.year, order[p.step], p.step, p.account, p.segment, p.part): p
            for p in run.journal
            if not {(p.company, p.segment, p.year), (p.company, "", p.year)} & failed
        }
        for run in (before, after)
    )
    parted = set()
    for key in sorted(old.keys() | new.keys()):
        was, now = old.get(key), new.get(key)
        either = now or old[key]
        if either.company not in parted and _amount(was) != _amount(now):
            parted.add(either.company)
            limits = (was.limit if was else "", now.limit if now else "")
            where = (
                either.company,
                either.year,
                either.account,
                either.segment or either.part,
                either.step,
            )
            yield FirstDivergence(*where, _amount(was), _amount(now), *limits, either.cite)


def _amount(posting: Posting | None) -> Decimal:
    return posting.amount if posting else NIL
