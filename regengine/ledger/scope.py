"""A company as one rule set sees it: its classes, its lines, and the years in which each counts."""

from collections.abc import Iterator

from regengine.data.experience import Company, Line, Years
from regengine.formula.units import Level
from regengine.rulefile.ruleset import RuleSet

_NEVER = 9999  # the first year of a scope that has no rows


class Scope:
    """A company, a class or a line. `up[level]` is the scope of that level which contains it."""

    def __init__(self, level: Level, segment: str, parent: "Scope | None", years: Years) -> None:
        self.level = level
        self.segment = segment  # empty for the company
        self.years = years
        self.kind = ""
        self.covered_from: int | None = None  # the first year in which the law covers it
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

    def has_row(self, year: int) -> bool:
        """Returns whether the table has a row of that year for this scope, or for one inside it."""
        return year in self.years or any(child.has_row(year) for child in self.children)


def company_scope(rules: RuleSet, company: Company) -> Scope:
    """Returns the company's scope, with the classes and lines that the rule set covers in it."""
    root = Scope(Level.COMPANY, "", None, company.years)
    root.first_year, _ = company.span()
    lines = [line for line in company.lines.values() if rules.covers(line.kind)]
    if not rules.classes:
        _add_lines(root, lines)
    for line_class in rules.classes.values():
        members = [line for line in lines if line.kind in line_class.kinds]
        if members:
            class_scope = Scope(Level.CLASS, line_class.name, root, {})
            class_scope.covered_from = line_class.first_year
            _add_lines(class_scope, members)
    return root


def _add_lines(parent: Scope, lines: list[Line]) -> None:
    for line in lines:
        scope = Scope(Level.LINE, line.name, parent, line.years)
        scope.kind = line.kind
        scope.covered_from = parent.covered_from
