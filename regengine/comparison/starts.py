"""Starts the two sides of a `diff` alike, so that a longer wait for history is no difference."""

from collections.abc import Sequence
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
    has_opening: bool

    @property
    def start(self) -> int | None:
        """The first year with a balance."""
        return min(self.years, default=None)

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
    moves: dict[tuple[int, str, str], Assumption] = {}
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
                moves[group.side, group.company, group.segment] = _move(group, latest, names)
        if starts == [run._case.starts for run in runs]:
            return AlikeRuns(runs, list(moves.values()), unlike)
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
    groups: dict[str, list[Group]] = {}
    for company, company_scope in case.companies.items():
        groups[company] = []
        for scope in company_scope.within(case.rules.grouping_level):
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
                has_opening=_has_opening(case, company, scope),
            )
            groups[company].append(group)
    return groups


def _first_due(case: Case, company: str, scope: Scope) -> int | None:
    for year in case.years(company):
        if scope.is_active(year, case.options.as_of or year):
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


def _name_of(group: Group) -> str:
    return group.segment or "the company's reserve"


def _move(group: Group, latest: Group, names: Sequence[str]) -> Assumption:
    whose = f" of {group.company}" if group.company else ""
    text = (
        f"Under {names[group.side]}, {_name_of(group)}{whose} starts empty in {latest.start}, and"
        f" not in {group.start}, so that both sides start alike: under {names[latest.side]},"
        f" {_name_of(latest)} has too short a history until then."
    )
    if not group.lines & latest.lines:
        text += " One side keeps their accounts together."
    return Assumption("opening", "start", text)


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
