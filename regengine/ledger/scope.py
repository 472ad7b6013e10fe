"""A company as one rule set sees it: its classes, its lines, and the years in which each counts."""

from collections.abc import Iterator

from regengine.data.experience import Company, Years
from regengine.formula.units import Level
from regengine.rulefile.ruleset import RuleSet


class Scope:
    """A company, a class or a line. `up[level]` is the scope of that level which contains it."""

    def __init__(self, level: Level, segment: str, parent: "Scope | None", years: Years) -> None:
        self.level = level
        self.segment = segment  # empty for the company
        self.years = years
        self.kind = ""
        self.covered_from: int | None = None
        self.first_year = min(years, default=9999)
        self.children: list[Scope] = []
        above: tuple[Scope, ...] = parent.up if parent else ()
        self.up: tuple[Scope, ...] = (*above, *above[-1:] * (level - len(above)), self)
        if parent:
            parent.children.append(self)
        for scope in above:
            scope.first_year = min(scope.first_year, self.first_year)

    def within(self, level: Level) -> Iterator["Scope"]:
        """Every scope of that level inside this one, or else the one that contains it."""
        if level <= self.level:
            yield self.up[level]
        else:
            for child in self.children:
                yield from child.within(level)

    def is_active(self, year: int, law_year: int) -> bool:
        """A line counts from its first row on. It ends only with a row of no premium and no claims.

        Any other missing row is a gap. The test looks at no later year, so no later row changes it.
        A class outlasts its lines, since a window may still hold their years.
        """
        if year < self.first_year or law_year < (self.covered_from or 0):
            return False
        if self.level != Level.LINE or year in self.years:
            return True
        last = self.years[max(each for each in self.years if each < year)]
        return not all(
            name in last and last[name].value == 0 for name in ("earned_premium", "claims")
        )

    def has_row(self, year: int) -> bool:
        return year in self.years or any(child.has_row(year) for child in self.children)


def company_scope(rules: RuleSet, company: Company) -> Scope:
    root = Scope(Level.COMPANY, "", None, company.years)
    root.first_year = company.span()[0]
    lines = [line for line in company.lines.values() if rules.covers(line.kind)]
    for group in rules.classes.values() or [None]:
        members = [line for line in lines if group is None or line.kind in group.kinds]
        parent = Scope(Level.CLASS, group.name, root, {}) if group and members else root
        for line in members:
            scope = Scope(Level.LINE, line.name, parent, line.years)
            scope.kind = line.kind
            scope.covered_from = parent.covered_from = group.first_year if group else None
    return root
