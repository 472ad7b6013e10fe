"""What two laws give for one synthetic company, and in which figures they differ.

Only what a run reports is compared. Names of accounts, classes, steps and requirements are not,
and neither are memos, so that a file which is only tidied up has the same outcome.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

from regengine.checking.histories import History
from regengine.errors import InputError
from regengine.formula.numbers import EXACT, NIL
from regengine.formula.units import Level
from regengine.ledger.case import Case
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.scope import Scope
from regengine.ledger.walk import Walk, detail_of
from regengine.ledger.year import BrokenInvariantError, ClosedYear
from regengine.options.model import RunOptions
from regengine.rulefile.ruleset import Account, RuleSet

CLOSING = "closing balance"
NOT_COMPUTED = "not computed"
FINDING = "finding"
MAXIMUM = "maximum"
ADDITIONS = "additions"
RELEASES = "releases"
POSTING = "posting"

# From the difference that matters most to the one that matters least.
ORDER = (CLOSING, NOT_COMPUTED, FINDING, MAXIMUM, ADDITIONS, RELEASES, POSTING)

_LAST_DIGITS = Decimal("1e-20")

Lines = tuple[str, ...]  # the lines that share a balance; none for a whole company


@dataclass(frozen=True, slots=True)
class Difference:
    """A figure that is not the same under the two laws. A side that has no such figure is None.

    `what` is 'closing balance', 'not computed', 'finding', 'maximum', 'additions', 'releases' or
    'posting'. The notes hold the finding, or the reason why a side was not computed.
    """

    what: str
    year: int
    account: str
    segment: str
    old: Decimal | None = None
    new: Decimal | None = None
    old_note: str = ""
    new_note: str = ""


class Figure(NamedTuple):
    """Which figure of a year is meant, in words that are the same for both laws."""

    what: str
    account: str
    lines: Lines
    step: str = ""
    part: Lines = ()


class Gap(NamedTuple):
    """Why a line has no figures in a year."""

    reason: str
    is_waiting: bool = False
    is_broken_invariant: bool = False


@dataclass(frozen=True, slots=True)
class Side:
    """One of the two laws, with the user's options, and what it has in common with the other.

    `account_names` gives the name under which each reserve is compared. Those in `as_totals` are
    compared for the whole company, and those in `by_step` also posting by posting.
    """

    rules: RuleSet
    options: RunOptions
    account_names: Mapping[str, str]
    as_totals: frozenset[str]
    by_step: frozenset[str]
    has_same_requirements: bool

    def options_for(self, history: History) -> RunOptions:
        """Returns the user's options, with the company's settings that this law has a use for."""
        drawn = {
            name: text for name, text in history.settings.items() if name in self.rules.parameters
        }
        return replace(self.options, set={**drawn, **self.options.set}, from_year=history.from_year)

    def case(self, history: History) -> Case:
        """Returns the company under this law. Raises InputError if the law refuses its table."""
        return history.case(self.rules, self.options_for(history))

    def figure(self, what: str, account: str, holder: Scope) -> Figure:
        """Returns the key of one of a reserve's figures."""
        name = self.account_names[account]
        return Figure(what, name, () if name in self.as_totals else lines_of(holder))


@dataclass(slots=True)
class YearOutcome:
    """One year under one law. `computed` and `gaps` are by line."""

    amounts: dict[Figure, Decimal] = field(default_factory=dict)
    findings: dict[Figure, str] = field(default_factory=dict)
    segments: dict[Lines, str] = field(default_factory=dict)
    computed: set[str] = field(default_factory=set)
    gaps: dict[str, Gap] = field(default_factory=dict)

    def add(self, figure: Figure, amount: Decimal) -> None:
        """Adds an amount to a figure, which may be a total over several lines."""
        self.amounts[figure] = EXACT.add(self.amounts.get(figure, NIL), amount)


@dataclass(slots=True)
class Outcome:
    """One company under one law. `posted` holds each step that posted, with what settled it."""

    years: dict[int, YearOutcome] = field(default_factory=dict)
    posted: set[tuple[str, str]] = field(default_factory=set)

    def of_year(self, year: int) -> YearOutcome:
        """Returns the outcome of a year, which is empty until something is noted in it."""
        if year not in self.years:
            self.years[year] = YearOutcome()
        return self.years[year]

    def first_failure(self) -> str:
        """Returns why the first year that failed was not computed, or nothing if none did."""
        gaps = [gap for _, year in sorted(self.years.items()) for gap in year.gaps.values()]
        if any(year.computed for year in self.years.values()):
            gaps = [gap for gap in gaps if not gap.is_waiting]
        return gaps[0].reason if gaps else ""


def sides_of(rule_sets: list[RuleSet], options: list[RunOptions]) -> list[Side]:
    """Returns the old and the new side. Reserves that only changed their names are paired."""
    old, new = rule_sets
    old_names = {name: name for name in _reserves(old)}
    new_names = {name: name for name in _reserves(new)}
    removed = [name for name in old_names if name not in new_names]
    added = [name for name in new_names if name not in old_names]
    if len(removed) == len(added):
        old_names.update(zip(removed, added, strict=True))
    as_totals = set()
    by_step = set()
    for old_name, name in old_names.items():
        if name not in new_names:
            continue
        before, after = old.accounts[old_name], new.accounts[name]
        if before.level != after.level:
            as_totals.add(name)
        elif _steps_of(old, before) == _steps_of(new, after):
            by_step.add(name)
    requirements = [{test.name for test in rules.requirements} for rules in rule_sets]
    are_same = requirements[0] == requirements[1]
    return [
        Side(rules, own_options, names, frozenset(as_totals), frozenset(by_step), are_same)
        for rules, own_options, names in zip(
            rule_sets, options, (old_names, new_names), strict=True
        )
    ]


def _reserves(rules: RuleSet) -> list[str]:
    return [name for name, account in rules.accounts.items() if not account.is_memo]


def _steps_of(rules: RuleSet, account: Account) -> set[tuple[str, Level]]:
    return {(step.name, step.level) for step in rules.steps if account in (step.account, step.to)}


def lines_of(scope: Scope) -> Lines:
    """Returns the names of a class's or a line's lines, and none for a whole company."""
    if scope.level == Level.COMPANY:
        return ()
    return tuple(line.segment for line in scope.within(Level.LINE))


def outcome_of(side: Side, case: Case, evaluator: LedgerEvaluator) -> Outcome:
    """Walks through the company's years, and returns all that is compared."""
    outcome = Outcome()
    walk = Walk(case, "", evaluator)
    for closed in walk:
        _note_figures(side, closed, outcome.of_year(closed.year))
        _note_findings(side, closed, outcome.of_year(closed.year))
        for decision in closed.decisions:
            if decision.amount:
                outcome.posted.add((decision.step.name, decision.bound))
    for group in walk.groups:
        gaps = {}
        for year, error in group.waiting_years.items():
            gaps[year] = Gap(error.reason, is_waiting=True)
        if group.error:
            reason = group.error.reason
            is_broken = isinstance(group.error, BrokenInvariantError)
            if is_broken:
                reason += f": {detail_of(group.error, group.scope)}"
            gaps |= dict.fromkeys(group.failed_years, Gap(reason, is_broken_invariant=is_broken))
        for year, gap in gaps.items():
            for line in group.scope.within(Level.LINE):
                outcome.of_year(year).gaps[line.segment] = gap
    return outcome


def outcome_of_refusal(history: History, error: InputError) -> Outcome:
    """Returns the outcome of a company whose table the law refuses: no year is computed."""
    outcome = Outcome()
    for row in history.rows:
        outcome.of_year(int(row["year"])).gaps[row["line"]] = Gap(error.problems[0].message)
    return outcome


def _note_figures(side: Side, closed: ClosedYear, year: YearOutcome) -> None:
    for (name, holder), balance in closed.balances.items():
        if name not in side.account_names:
            continue
        _, account, lines, _, _ = side.figure(CLOSING, name, holder)
        year.computed.update(line.segment for line in holder.within(Level.LINE))
        year.segments[lines] = holder.segment if lines else ""
        year.add(Figure(CLOSING, account, lines), balance.balance)
        year.add(Figure(ADDITIONS, account, lines), balance.additions)
        year.add(Figure(RELEASES, account, lines), balance.releases)
        maximum = closed.maximums[name, holder]
        if maximum is not None and side.rules.accounts[name].maximum_is_shared:
            year.amounts[Figure(MAXIMUM, account, lines)] = maximum
        elif maximum is not None:
            year.add(Figure(MAXIMUM, account, lines), maximum)
    for movement in closed.movements:
        if side.account_names.get(movement.account.name) in side.by_step:
            _, account, lines, _, _ = side.figure(POSTING, movement.account.name, movement.holder)
            step, part = movement.decision.step.name, lines_of(movement.decision.scope)
            year.add(Figure(POSTING, account, lines, step, part), movement.amount)


def _note_findings(side: Side, closed: ClosedYear, year: YearOutcome) -> None:
    findings = []
    for test, scope in closed.findings:
        name = test.name if side.has_same_requirements else ""
        findings.append((name, scope, test.otherwise or f"{test.formula} does not hold."))
    for decision in closed.decisions:
        if decision.elected is not None and decision.elected != decision.amount:
            text = (
                f"The table elects an amount that the step '{decision.step.name}' does not allow."
            )
            findings.append((decision.step.name, decision.scope, text))
    for name, scope, text in findings:
        year.segments.setdefault(lines_of(scope), scope.segment)
        year.findings[Figure(FINDING, "", lines_of(scope), name)] = text


def differences(old: Outcome, new: Outcome) -> dict[str, Difference]:
    """Returns the first difference of each sort, by `what`.

    The comparison ends with the first year in which a closing balance differs, or in which only one
    side is computed, since all that follows may be a mere consequence.
    """
    found: dict[str, Difference] = {}
    for year in sorted(old.years.keys() | new.years.keys()):
        before, after = old.of_year(year), new.of_year(year)
        for difference in _differences_of_year(year, before, after):
            found.setdefault(difference.what, difference)
        if CLOSING in found or NOT_COMPUTED in found:
            break
    return found


def _differences_of_year(year: int, old: YearOutcome, new: YearOutcome) -> Iterator[Difference]:
    for line in sorted((old.gaps.keys() & new.computed) | (new.gaps.keys() & old.computed)):
        old_note = old.gaps[line].reason if line in old.gaps else ""
        new_note = new.gaps[line].reason if line in new.gaps else ""
        yield Difference(NOT_COMPUTED, year, "", line, old_note=old_note, new_note=new_note)
        return
    segments = old.segments | new.segments
    if old.amounts != new.amounts:
        for figure in old.amounts | new.amounts:
            before, after = old.amounts.get(figure), new.amounts.get(figure)
            if figure.what == MAXIMUM and not _both_keep(figure, old, new):
                continue
            if figure.what != MAXIMUM and not _are_apart(before or NIL, after or NIL):
                continue
            if _are_apart(before, after):
                segment = segments[figure.lines]
                yield Difference(figure.what, year, figure.account, segment, before, after)
    for figure in sorted(old.findings.keys() ^ new.findings.keys()):
        old_note, new_note = old.findings.get(figure, ""), new.findings.get(figure, "")
        segment = segments[figure.lines]
        yield Difference(FINDING, year, "", segment, old_note=old_note, new_note=new_note)


def _are_apart(old: Decimal | None, new: Decimal | None) -> bool:
    """Without rounding, two ways to write one formula can differ in the last of 60 digits."""
    if old is None or new is None:
        return old is not new
    return abs(old - new) > _LAST_DIGITS


def _both_keep(figure: Figure, old: YearOutcome, new: YearOutcome) -> bool:
    """A reserve that one law does not keep at all differs only once it holds money."""
    closing = Figure(CLOSING, figure.account, figure.lines)
    return closing in old.amounts and closing in new.amounts
