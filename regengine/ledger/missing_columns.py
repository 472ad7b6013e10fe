"""Finds the columns that a rule set needs and a table lacks."""

import re
from collections.abc import Mapping, Sequence

from regengine.data.experience import Experience
from regengine.errors import InputError, Problem, closest
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.kind_groups import all_formulas
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.scope import Scope
from regengine.messages import Message, joined, mention
from regengine.options.model import RunOptions
from regengine.rulefile.ruleset import Input, RuleSet
from regengine.vocabulary import column_named, folded
from regengine.words import listed, quoted

_MOST_LABELS_LISTED = 30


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
    if experience.ignored:
        labels = listed(map(quoted, experience.ignored), _MOST_LABELS_LISTED)
        hints.append(f"These labels of the table were not read: {labels}.")
    hints.append(_remedies(names, experience))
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
    return all(each in spare_defaults for each in all_formulas(rules) if names_it(each.text))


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
    if similar := _misspelt_as(entry.name, experience):
        text += f". Is it {quoted(similar)}?"
    return text


def _misspelt_as(column: str, experience: Experience) -> str | None:
    """The unread label that is the column's name with a slip in it.

    A label with more to it, such as 'unearned premium' or 'commissions paid', is another figure.
    """
    labels = []
    for label in experience.ignored:
        further_letters = len(folded(label)) - len(folded(column))
        if further_letters <= 1 and not column_named(label):
            labels.append(label)
    return closest(column, labels, cutoff=0.8)


def _remedies(columns: Sequence[str], experience: Experience) -> Message:
    """Names every missing column, so that following it does not end in the same error."""
    headers = {}
    formulas = {}
    for column in columns:
        headers[column] = _misspelt_as(column, experience) or "HEADER"
        formulas[column] = "0.3*earned_premium" if column == "expenses" else "FORMULA"
    return Message(
        "Add the figures, name their header with ",
        mention("column", headers),
        ", or assume them: ",
        mention("assume", formulas),
    )
