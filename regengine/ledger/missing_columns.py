"""Finds the columns that a rule set needs and a table lacks."""

import re
from collections.abc import Mapping, Sequence

from regengine.data.experience import STANDARD_COLUMNS, Experience
from regengine.errors import InputError, Problem, closest
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.scope import Scope
from regengine.messages import Message, joined, mention
from regengine.options.model import RunOptions
from regengine.rulefile.ruleset import Formula, Input, RuleSet
from regengine.words import listed, quoted


class MissingColumnsError(InputError):
    """A table lacks columns that a rule set needs. `columns` holds their names."""

    def __init__(self, *problems: Problem, columns: Sequence[str] = ()) -> None:
        super().__init__(*problems)
        self.columns = columns


def needs_columns(names: Sequence[str]) -> str:
    """Returns words such as "needs the column 'claims'", to follow the name of a rule set."""
    noun = "column" if len(names) == 1 else "columns"
    return f"needs the {noun} {listed(map(quoted, names), 20)}"


def require_columns(
    rules: RuleSet, experience: Experience, companies: Mapping[str, Scope], options: RunOptions
) -> None:
    """Raises MissingColumnsError if the table lacks a column that these companies need."""
    missing = []
    for name, entry in rules.inputs.items():
        if name in experience.columns or entry.is_optional or entry.default or entry.assumed:
            continue
        if _only_fills_given_columns(entry, rules, experience):
            continue
        if _is_needed(entry, rules, experience, companies, options):
            missing.append(entry)
    if not missing:
        return
    names = [entry.name for entry in missing]
    hints = [_description(entry, experience) for entry in missing]
    hints.append(_remedies(names[0]))
    problem = Problem(
        f"the rule set '{rules.id}' {needs_columns(names)}",
        listed(experience.sources),
        joined("\n", hints),
        code="missing_column",
    )
    raise MissingColumnsError(problem, columns=names)


def _only_fills_given_columns(entry: Input, rules: RuleSet, experience: Experience) -> bool:
    """Returns whether the input is named only in the defaults of columns that are given."""
    spare_defaults = []
    for name, other in rules.inputs.items():
        if other.default and (name in experience.columns or other.assumed):
            spare_defaults.append(other.default)
    names_it = re.compile(rf"\b{re.escape(entry.name)}\b").search
    if not any(names_it(default.text) for default in spare_defaults):
        return False
    return all(each in spare_defaults for each in _all_formulas(rules) if names_it(each.text))


def _all_formulas(rules: RuleSet) -> list[Formula]:
    formulas: list[Formula | None] = list(rules.formulas())
    for entry in rules.inputs.values():
        formulas += [entry.assumed or entry.default, entry.needed_if]
    for value in rules.values.values():
        formulas += value.formulas()
    formulas += [parameter.figure for parameter in rules.parameters.values()]
    for window in rules.windows.values():
        formulas += window.formulas()
    return [formula for formula in formulas if formula]


def _is_needed(
    entry: Input,
    rules: RuleSet,
    experience: Experience,
    companies: Mapping[str, Scope],
    options: RunOptions,
) -> bool:
    """Returns whether any company needs the input in any year up to the last that is asked for."""
    for name, company in companies.items():
        evaluator = LedgerEvaluator(rules, options.as_of)
        first, last = experience.companies[name].span()
        for year in range(first, min(last, options.to_year or last) + 1):
            evaluator.begin(year)
            for scope in evaluator.members(company, entry.column.level, year):
                if _is_needed_in(entry, evaluator, scope, year):
                    return True
    return False


def _is_needed_in(entry: Input, evaluator: LedgerEvaluator, scope: Scope, year: int) -> bool:
    if entry.needed_if is None:
        return True
    try:
        return bool(evaluator.compute(entry.needed_if, scope, year))
    except NotComputableError:  # a gap in one year must not refuse the whole table
        return False


def _description(entry: Input, experience: Experience) -> str:
    text = f"{entry.name}: {entry.description}"
    if entry.needed_if:
        text += f" (needed if {entry.needed_if})"
    unread_headers = set(experience.ignored) - STANDARD_COLUMNS.keys()
    similar = closest(entry.name, unread_headers, cutoff=0.8)
    if similar:
        text += f". Is it {quoted(similar)}?"
    return text


def _remedies(column: str) -> Message:
    formula = "0.3*earned_premium" if column == "expenses" else "FORMULA"
    return Message(
        "Add the figures, name their header with ",
        mention("column", {column: "HEADER"}),
        ", or assume them: ",
        mention("assume", {column: formula}),
    )
