"""Formulas that a run supplies for columns which its table lacks."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from regengine.data.experience import STANDARD_COLUMNS
from regengine.errors import InputError, Problem, refusal, suggest
from regengine.formula.tree import Literal
from regengine.formula.units import MONEY, Level
from regengine.messages import Message, mention
from regengine.rulefile import model
from regengine.rulefile.builder import build
from regengine.rulefile.loader import load, shipped_ids
from regengine.rulefile.ruleset import Input, RuleSet
from regengine.words import listed, quoted
from regengine.yamlfile.text import SourceText, Text

_SOURCE = mention("assume")  # stands where a formula of a rule file has the file's name
_NAME = re.compile(r"[^\W\d]\w*")


def with_assumptions(rules: RuleSet, assumptions: Mapping[str, str]) -> RuleSet:
    """Returns the rule set with a checked formula for each of these columns.

    An assumption may read the rule set's names and the standard columns. It may be for a column
    that only other rule sets read, so that one set of options serves all.
    """
    if not assumptions:
        return rules
    formulas = {}
    for name, formula in assumptions.items():
        as_typed = SourceText(_SOURCE, f"{name}={formula}")
        formulas[name] = Text.at(formula or " ", as_typed, len(name) + 1, len(as_typed.text))
    file = rules.file.model_copy(update={"inputs": _inputs_for(rules, formulas)})
    try:
        rebuilt = build(file, formulas)
    except InputError as error:
        raise InputError(*(_with_own_hint(each, rules) for each in error.problems)) from None
    for entry in rebuilt.inputs.values():
        _refuse_share_as_amount(entry)
    return replace(rebuilt, documents=rules.documents)


def names_in(formula: str) -> set[str]:
    """Returns every word of a formula that could be a name."""
    return set(_NAME.findall(formula))


def names_of(rules: RuleSet) -> set[str]:
    """Returns the columns and the rule set's own names that an assumption may read."""
    return {*STANDARD_COLUMNS, *rules.inputs, *rules.parameters, *rules.windows, *rules.values}


def require_known_column(rule_sets: Sequence[RuleSet], name: str, formula: str) -> None:
    """Raises InputError unless one of these rule sets, or a shipped one, reads the column."""
    columns = dict.fromkeys(column for rules in rule_sets for column in rules.inputs)
    if name in columns or name in STANDARD_COLUMNS:
        return
    if any(name in load(other).inputs for other in shipped_ids()):
        return
    if len(rule_sets) == 1:
        message = f"{rule_sets[0].id} reads no column {quoted(name)}"
        hint = suggest(name, columns, f"its columns are {listed(columns, 30)}")
    else:
        message = f"no rule set here reads a column {quoted(name)}"
        hint = suggest(name, columns, f"their columns are {listed(columns, 30)}")
    if any(name in rules.parameters for rules in rule_sets):
        hint = Message("it is a parameter: use ", mention("set", {name: formula}))
    raise refusal(message, mention("assume", {name: formula}), hint, code="unknown_name")


def _with_own_hint(problem: Problem, rules: RuleSet) -> Problem:
    """The advice to declare a name is for the author of a rule file, and names no rule set."""
    if problem.code != "unknown_name" or not problem.hint.startswith("declare it"):
        return problem
    hint = Message(
        f"{rules.id} has no such name. A formula for it alone is given with ",
        mention("assume", {f"{rules.id}:COLUMN": "FORMULA"}),
    )
    return replace(problem, hint=hint)


def _inputs_for(rules: RuleSet, formulas: Mapping[str, Text]) -> dict[Text, model.Input]:
    """The file's inputs, and the standard columns that only the assumptions read."""
    inputs = dict(rules.file.inputs)
    to_visit = [name for name in formulas if name in rules.inputs]
    while to_visit:
        formula = formulas[to_visit.pop(0)]
        for column in STANDARD_COLUMNS:
            is_defined = column in inputs or column in rules.values or column in rules.parameters
            if column in names_in(formula) and not is_defined:
                inputs[Text.alone(column, _SOURCE)] = _standard_input(column, formula)
                if column in formulas:  # its own assumption may read further columns
                    to_visit.append(column)
    for column, entry in inputs.items():
        # A column that an assumption reads cannot in turn take its default from the assumed one.
        sources = names_in(entry.default or "") & formulas.keys()
        if column not in formulas and any(column in names_in(formulas[each]) for each in sources):
            inputs[column] = entry.model_copy(update={"default": None})
    return inputs


def _standard_input(column: str, read_by: Text) -> model.Input:
    default = None
    if column.endswith("_premium") and column != "earned_premium":
        default = Text.alone("earned_premium", _SOURCE)
    return model.Input.model_construct(
        unit="money",
        per="line",
        description=f"read by the assumption {read_by.document.text}",
        default=default,
    )


def _refuse_share_as_amount(entry: Input) -> None:
    """An assumed amount between 0 and 1 is surely meant as a share of premium."""
    if entry.column.unit != MONEY or entry.assumed is None:
        return
    tree = entry.assumed.tree
    if not (isinstance(tree, Literal) and isinstance(tree.value, Decimal) and 0 < tree.value < 1):
        return
    premium = "earned_premium"
    if entry.column.level != Level.LINE:
        premium = "sum(earned_premium over lines)"
    raise refusal(
        f"'{entry.name}' is an amount",
        mention("assume", {entry.name: str(tree.value)}),
        f"for a share of premium, write '{entry.name}={tree.value}*{premium}'",
        code="wrong_unit",
    )
