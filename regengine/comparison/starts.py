"""Starts the two sides of a `diff` alike, so that a longer wait for history is no difference."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from regengine.formula.units import Level
from regengine.ledger.case import Case
from regengine.ledger.records import Assumption, NotComputed
from regengine.ledger.run import Run, run_case
from regengine.ledger.scope import Scope
from regengine.ledger.walk import keys_of
from regengine.words import listed


@dataclass(frozen=True, slots=True)
class Group:
    """One side's accounts that are computed together, and the years in which they have balances."""

    side: int
    company: str
    segment: str
    lines: frozenset[str]
    segments: frozenset[str]  # those of its balances
    first_due: int | None  # the first year of the run in which the law applies to it
    years: frozenset[int]
    start: int | None  # the first year with a balance, after its last wait for history
    has_opening: bool

    @property
    def has_waited(self) -> bool:
        """Whether it started, but later than it was due."""
        return bool(self.start and self.first_due and self.start > self.first_due)


@dataclass(frozen=True, slots=True)
class AlikeRuns:
    """The run of each side. `unlike` holds, by side, what could not be started with the other."""

    runs: Sequence[Run]
    assumptions: Sequence[Assumption]
    unlike: Sequence[Sequence[NotComputed]]


def run_alike(names: Sequence[str], cases: Sequence[Case]) -> AlikeRuns:
    """Runs both cases, with each line starting in the later of the years in which it can start.

    Lines that share a group of accounts on either side start together. An account with an opening
    balance cannot skip years, so it is never moved.
    """
    runs = [run_case(case) for case in cases]
    moves: dict[tuple[int, str, str], tuple[Group, Group]] = {}  # with the group it waits for
    while True:  # a group that was moved may lack history in its new first year, and wait again
        starts = [dict(run._case.starts) for run in runs]
        unlike: list[list[NotComputed]] = [[] for _ in runs]
        for joined in _joined_groups(runs):
            waiting = [group for group in joined if group.has_waited]
            if not waiting:
                continue
            latest = max(waiting, key=lambda group: group.start or 0)
            start = latest.start or 0
            earlier = [group for group in joined if group.start and group.start < start]
            if any(group.has_opening for group in earlier):
                unlike[latest.side].append(_unlike(latest, runs[latest.side]._case))
                continue
            for group in earlier:
                starts[group.side][group.company, group.segment] = start
                moves[group.side, group.company, group.segment] = (group, latest)
        if starts == [run._case.starts for run in runs]:
            return AlikeRuns(runs, _assumptions(moves.values(), names), unlike)
        for side, run in enumerate(runs):
            if starts[side] != run._case.starts:
                runs[side] = run_case(replace(run._case, starts=starts[side]))


def groups_by_company(run: Run, side: int) -> dict[str, list[Group]]:
    """Returns the groups of accounts of a run. `side` is its position among the runs."""
    case = run._case
    years_of: dict[tuple[str, str, str], set[int]] = {}
    for balance in run.balances:
        key = (balance.company, balance.account, balance.segment)
        years_of.setdefault(key, set()).add(balance.year)
    gap_years: dict[tuple[str, str], set[int]] = {}
    for gap in (*run.late_starts, *run.not_computed):
        gap_years.setdefault((gap.company, gap.segment), set()).update(gap.years)
    groups: dict[str, list[Group]] = {}
    for company, company_scope in case.companies.items():
        groups[company] = []
        for scope in company_scope.groups:
            keys = keys_of(case.rules, scope)
            years: set[int] = set()
            for account, segment in keys:
                years |= years_of.get((company, account, segment), set())
            group = Group(
                side=side,
                company=company,
                segment=scope.segment,
                lines=frozenset(line.segment for line in scope.within(Level.LINE)),
                segments=frozenset(segment for _, segment in keys),
                first_due=_first_due(case, company, scope),
                years=frozenset(years),
                start=_start(years, gap_years.get((company, scope.segment), set())),
                has_opening=_has_opening(case, company, scope),
            )
            groups[company].append(group)
    return groups


def _start(years: set[int], gap_years: set[int]) -> int | None:
    """A group may have balances of zero before it waits, as a line that is still small has."""
    if not years:
        return None
    last_wait = max((year for year in gap_years if year < max(years)), default=0)
    return min(year for year in years if year > last_wait)


def _first_due(case: Case, company: str, scope: Scope) -> int | None:
    for year in case.years(company):
        if scope.is_due(year, case.options.as_of or year):
            return year
    return None


def _has_opening(case: Case, company: str, scope: Scope) -> bool:
    if case.opening is None or company not in case.opening.positions:
        return False
    balances = case.opening.positions[company].balances
    return any(key in balances and balances[key].balance for key in keys_of(case.rules, scope))


def _joined_groups(runs: Sequence[Run]) -> list[list[Group]]:
    """Returns the groups of both sides, in sets that are linked by the lines which they share."""
    sides = [groups_by_company(run, side) for side, run in enumerate(runs)]
    all_sets = []
    for company in sides[0]:
        sets: list[list[Group]] = []
        for side in sides:
            for group in side.get(company, ()):
                linked = []
                apart = []
                for members in sets:
                    if any(group.lines & member.lines for member in members):
                        linked += members
                    else:
                        apart.append(members)
                sets = [*apart, [*linked, group]]
        all_sets += sets
    return all_sets


def _assumptions(moves: Iterable[tuple[Group, Group]], names: Sequence[str]) -> list[Assumption]:
    """Returns one sentence for the groups of a side and a company that move to the same year."""
    together: dict[tuple[int, int, str, int | None], list[tuple[Group, Group]]] = {}
    for group, latest in moves:
        key = (group.side, latest.side, group.company, latest.start)
        together.setdefault(key, []).append((group, latest))
    assumptions = []
    for (side, waiting_side, company, start), pairs in together.items():
        moved = listed((group.segment or "the whole company" for group, _ in pairs), 20)
        waiting = dict.fromkeys(latest.segment or "the whole company" for _, latest in pairs)
        reason = "for them" if moved == listed(waiting, 20) else f"for {listed(waiting, 20)}"
        whose = f" of {company}" if company else ""
        text = (
            f"So that both sides start alike, these accounts{whose} start empty in {start} under"
            f" {names[side]}, although they could start earlier: {moved}. Until then,"
            f" {names[waiting_side]} has too short a history {reason}."
        )
        if any(group.lines != latest.lines for group, latest in pairs):
            text += " Lines that share an account on one side start together."
        assumptions.append(Assumption("opening", "start", text))
    return assumptions


def _unlike(group: Group, case: Case) -> NotComputed:
    return NotComputed(
        company=group.company,
        segment=group.segment,
        years=tuple(range(group.first_due or 0, case.years(group.company).stop)),
        reason="the two sides cannot start alike",
        detail=(
            f"{case.rules.id} has enough history for {listed(sorted(group.lines))} only in"
            f" {group.start}, and the other side goes on from an opening balance"
        ),
    )
