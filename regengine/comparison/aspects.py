"""The aspects of a rule set and of its clauses: all that can change a figure, each by a name."""

from dataclasses import fields

from regengine.formula.tree import Node
from regengine.formula.units import Level
from regengine.rulefile.ruleset import (
    Account,
    Clause,
    Formula,
    Input,
    Kind,
    LineClass,
    NamedValue,
    Parameter,
    RuleSet,
    Step,
    Test,
    Window,
)
from regengine.words import listed

Aspects = dict[str, object]

MOST_LISTED = 99

# Every node has these. They hold its place in the text and what the checker inferred.
_COMMON_NODE_FIELDS = {each.name for each in fields(Node)}


def rule_set_aspects(rules: RuleSet) -> Aspects:
    """Returns the aspects that belong to a rule set as a whole, and to none of its clauses."""
    in_force = rules.file.in_force
    return {
        "in force": f"{in_force.first or ''} to {in_force.last or 'today'}".strip(),
        "currency": rules.file.currency,
        "rounding": "none"
        if rules.rounding.is_off
        else f"{rules.rounding.step:f}, {rules.file.rounding.mode}",
        "start needs": listed(map(str, rules.start_needs)),
    }


def clause_aspects(clause: Clause, as_of: int | None) -> Aspects:
    """Returns a clause's aspects, but not a parameter's values. With `as_of` it has no dates."""
    match clause:
        case Kind():
            return {"under": clause.under, "aliases": listed(clause.aliases, MOST_LISTED)}
        case LineClass():
            return {
                "kinds": listed(clause.kinds_as_written, MOST_LISTED),
                "from": None if as_of else clause.first_year,
                "counts only": clause.counts_only,
                "joins": f"{clause.joins} if {clause.joins_if}" if clause.joins else None,
            }
        case Input():
            return {
                "unit": clause.column.unit,
                "per": clause.column.level,
                "range": str(clause.column.range),
                "default": clause.default,
                "needed if": clause.needed_if,
                "optional": clause.is_optional,
            }
        case Parameter():
            return {
                "unit": clause.unit.name,
                "choices": listed(clause.unit.words, MOST_LISTED),
                "range": str(clause.range),
                "by": clause.figure,
                "interpolated": clause.is_interpolated,
                "may choose": listed(clause.may_choose, MOST_LISTED),
            }
        case Window():
            return {
                "years": clause.years,
                "at least": clause.at_least,
                "includes this year": clause.includes_this_year,
                "where": clause.where,
                "if too few": clause.if_too_few,
                "filled up from": clause.filled_up_from,
            }
        case NamedValue():
            return {"formula": clause.formula, "needs": clause.needs, "fixed for": clause.fixed_for}
        case Account():
            return {
                "per": clause.level,
                "unit": clause.unit,
                "maximum": clause.maximum,
                "shared": clause.maximum_is_shared,
                "layered": clause.is_layered,
                "memo": clause.is_memo,
                "next year if": clause.next_year_if,
                "part of": clause.part_of or None,
            }
        case Step():
            return _step_aspects(clause)
    assert isinstance(clause, Test)
    return {"that": clause.formula}


def _step_aspects(step: Step) -> Aspects:
    aspects: Aspects = {
        "action": step.action,
        "account": step.account.name,
        "to": step.to.name if step.to else None,
        "per": step.level,
        "when": step.when,
        "elective": step.election is not None,
        "at least": step.at_least,
        "spread over": step.spread_over,
        "next year if": step.next_year_if,
        "keeps years": step.keeps_years,
        "partner": step.partner.name if step.partner else None,
    }
    for limit in step.limits:
        label = f"limit {limit.name}" if limit.name else "amount"
        aspects[label] = limit.amount
        aspects[f"{label} when"] = limit.when
    return aspects


def meaning_of(value: object) -> object:
    """Returns an aspect's value in a form to compare.

    A formula becomes its tree, so that spaces, extra brackets and 0.5 for 50% make no difference.
    """
    if isinstance(value, Formula):
        return meaning_of(value.tree)
    if isinstance(value, Node):
        names = [each.name for each in fields(value) if each.name not in _COMMON_NODE_FIELDS]
        return type(value), [meaning_of(getattr(value, name)) for name in names]
    if isinstance(value, tuple):
        return [meaning_of(part) for part in value]
    return value


def text_of(value: object) -> str:
    """Returns an aspect's value as a rule file would write it. It is empty for None."""
    if value is None:
        return ""
    if isinstance(value, Level):
        return value.word
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value)
