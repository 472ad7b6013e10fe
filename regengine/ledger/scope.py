"""A company, a class or a line, and the years in which it counts."""

from collections.abc import Iterator, Sequence

from regengine.data.experience import Years
from regengine.formula.units import Level
from regengine.rulefile.ruleset import Account

_NEVER = 9999  # the first year of a scope that has no rows


class Scope:
    """A company, a class or a line. `up[level]` is the scope of that level which contains it."""

    def __init__(self, level: Level, segment: str, parent: "Scope | None", years: Years) -> None:
        self.level = level
        self.segment = segment  # empty for the company
        self.years = years
        self.kind = ""
        self.covered_from: int | None = None  # the first year in which the law covers it
        self.counts_only = False
        self.split_off_in = 0  # before that year, its rows are only its history
        self.partners: dict[tuple[str, int], Scope | None] = {}  # by transfer step and year
        self.groups: list[Scope] = []  # of a company: the parts whose accounts are computed apart
        self.first_year = min(years, default=_NEVER)
        self.children: list[Scope] = []
        above: list[Scope] = []
        if parent:
            parent.children.append(self)
            above += parent.up
            if len(above) < level:  # without classes, the company stands in for a line's class
                above.append(parent)
        self.up: tuple[Scope, ...] = (*above, self)
        for scope in above:
            scope.first_year = min(scope.first_year, self.first_year)

    def within(self, level: Level) -> Iterator["Scope"]:
        """Yields every scope of that level inside this one, or else the one that contains it."""
        if level <= self.level:
            yield self.up[level]
        else:
            for child in self.children:
                yield from child.within(level)

    def is_active(self, year: int, law_year: int) -> bool:
        """Returns whether the scope counts in that year, under the law of `law_year`.

        A line counts from its first row on, and ends only with a row of no premium and no claims.
        Any other missing row is a gap. The test looks at no later year, so no later row changes it.
        A class outlasts its lines, since a window may still hold their years.
        """
        if year < self.first_year or law_year < (self.covered_from or 0):
            return False
        if year in self.years or self.level != Level.LINE:
            return True
        last_row = self.years[max(each for each in self.years if each < year)]
        has_ended = all(
            name in last_row and last_row[name].value == 0 for name in ("earned_premium", "claims")
        )
        return not has_ended

    def keeps_reserves(self, year: int) -> bool:
        """Returns whether it has reserves of its own in a year in which it counts."""
        return not self.counts_only and year >= self.split_off_in

    def holds(self, account: Account, year: int) -> bool:
        """Returns whether it has that account in a year in which it counts."""
        if self.counts_only:
            return account.is_memo and not account.schedule_of
        return year >= self.split_off_in

    def is_due(self, year: int, law_year: int) -> bool:
        """Returns whether a group of accounts has a year to close."""
        return self.is_active(year, law_year) and self.keeps_reserves(year)

    def group_of(self, scope: "Scope") -> "Scope":
        """Returns that one of a company's groups which has the accounts of a line or class."""
        return next(group for group in self.groups if group.contains(scope))

    def contains(self, scope: "Scope") -> bool:
        """Returns whether a scope is this one, or lies inside it."""
        return self in scope.up

    def has_row(self, year: int) -> bool:
        """Returns whether the table has a row of that year for this scope, or for one inside it."""
        return year in self.years or any(child.has_row(year) for child in self.children)


class LinkedScopes(Scope):
    """Lines or classes that are computed together, because reserves pass between them."""

    def __init__(self, members: Sequence[Scope]) -> None:
        segment = " and ".join(member.segment for member in members)
        super().__init__(members[0].level, segment, None, {})
        self.children = list(members)
        self.up = (*members[0].up[:-1], self)
        self.first_year = min(member.first_year for member in members)

    def within(self, level: Level) -> Iterator[Scope]:
        yield from dict.fromkeys(each for member in self.children for each in member.within(level))

    def is_active(self, year: int, law_year: int) -> bool:
        return any(member.is_active(year, law_year) for member in self.children)

    def is_due(self, year: int, law_year: int) -> bool:
        return any(member.is_due(year, law_year) for member in self.children)

    def contains(self, scope: Scope) -> bool:
        return any(member.contains(scope) for member in self.children)
