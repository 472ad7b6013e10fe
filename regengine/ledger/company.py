"""A company as one rule set sees it: its classes, its lines, and its groups of accounts."""

from regengine.data.experience import Cell, Company, Line
from regengine.errors import InputError, refusal, suggest
from regengine.formula.units import Level
from regengine.ledger.decisions import OUTSIDE
from regengine.ledger.scope import LinkedScopes, Scope
from regengine.rulefile.ruleset import RuleSet, Step
from regengine.vocabulary import folded
from regengine.words import listed, quoted


def company_scope(rules: RuleSet, company: Company) -> Scope:
    """Returns the company's scope, with the classes and lines that the rule set covers in it.

    Raises InputError if the table names a transfer between lines that cannot be made.
    """
    root = Scope(Level.COMPANY, "", None, company.years)
    root.first_year, _ = company.span()
    lines = [line for line in company.lines.values() if rules.covers(line.kind)]
    if not rules.classes:
        _add_lines(rules, root, lines)
    for line_class in rules.classes.values():
        members = [line for line in lines if rules.class_of(line.kind) is line_class]
        if members:
            class_scope = Scope(Level.CLASS, line_class.name, root, {})
            class_scope.covered_from = line_class.first_year
            class_scope.counts_only = line_class.counts_only
            _add_lines(rules, class_scope, members)
    root.groups = list(root.within(rules.grouping_level))
    for step in rules.steps:
        if step.partner:
            _note_transfers(root, step, step.partner.name)
    return root


def _add_lines(rules: RuleSet, parent: Scope, lines: list[Line]) -> None:
    for line in lines:
        scope = Scope(Level.LINE, line.name, parent, line.years)
        scope.kind = rules.kind_of(line.kind)
        scope.covered_from = parent.covered_from
        scope.counts_only = parent.counts_only


def _note_transfers(company: Scope, step: Step, column: str) -> None:
    """Finds the line that each cell of a step's column names, and links the two."""
    lines = {line.segment: line for line in company.within(Level.LINE) if not line.counts_only}
    for line in lines.values():
        for year, row in sorted(line.years.items()):
            if column not in row:
                continue
            cell = row[column]
            partner = _partner_named(cell, lines, may_be_outside=step.action == "hand_over")
            line.partners[step.name, year] = partner
            if partner is None:
                continue
            _check_partner(line, partner, column, year)
            if step.action == "split_by":
                if line.split_off_in:
                    message = f"{quoted(line.segment)} was already split off in {line.split_off_in}"
                    raise _bad_transfer(
                        message, cell, "fill the cell in the year of the split only"
                    )
                line.split_off_in = year
            _link(company, line, partner)


def _partner_named(cell: Cell, lines: dict[str, Scope], may_be_outside: bool) -> Scope | None:
    name = str(cell.value)
    if name in lines:
        return lines[name]
    alike = [line for line in lines.values() if folded(line.segment) == folded(name)]
    if len(alike) == 1:
        return alike[0]
    if may_be_outside and folded(name) == OUTSIDE:
        return None
    advice = f"name one of {listed(lines, 12)}"
    if may_be_outside:
        advice += f", or write '{OUTSIDE}' for another insurer"
    message = f"the company has no line {quoted(name)} with a reserve under this rule set"
    raise refusal(message, cell.place, suggest(name, lines, advice), code="unknown_name")


def _check_partner(line: Scope, partner: Scope, column: str, year: int) -> None:
    cell = line.years[year][column]
    if partner is line:
        raise _bad_transfer("a line names itself", cell, "name the other line of the transfer")
    if year not in partner.years:
        message = f"{quoted(partner.segment)} has no row for {year}, the year of the transfer"
        hint = "add one; if the line has ended, give it 0 premium and 0 claims"
        raise _bad_transfer(message, cell, hint)
    if column in partner.years[year]:
        message = f"{quoted(partner.segment)} both gives and receives in {year}"
        raise _bad_transfer(message, cell, "name the first giver and the last receiver directly")


def _bad_transfer(message: str, cell: Cell, hint: str) -> InputError:
    return refusal(message, cell.place, hint, code="bad_transfer")


def _link(company: Scope, line: Scope, partner: Scope) -> None:
    """Makes one group of those of the two lines, in the place of the earlier one."""
    first, second = sorted(map(company.group_of, (line, partner)), key=company.groups.index)
    if first is not second:
        members = [*first.within(first.level), *second.within(second.level)]
        company.groups[company.groups.index(first)] = LinkedScopes(members)
        company.groups.remove(second)
