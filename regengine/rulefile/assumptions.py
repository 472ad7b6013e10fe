"""Formulas that a run supplies for columns which its table lacks."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from regengine.data.experience import STANDARD_COLUMNS
from regengine.errors import refusal, suggest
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


def with_assumptions(rules: RuleSet, assumptions: Mapping[str, str]) -> RuleSet:
    """Returns the rule set with a checked formula for each of these columns.

    An assumption may read the rule set's names and the standard columns. It may be for a column
    that only other rule sets read, so that one set of options serves all.
    """
    if not assumptions:
        return rules
    formulas = {}
    for name, formula in assumptions.items():
        _require_known_column(rules, name, formula)
        as_typed = SourceText(_SOURCE, f"{name}={formula}")
        formulas[name] = Text.at(formula or " ", as_typed, len(name) + 1, len(as_typed.text))
    file = rules.file.model_copy(update={"inputs": _inputs_for(rules, formulas)})
    rebuilt = build(file, formulas)
    for entry in rebuilt.inputs.values():
        _refuse_share_as_amount(entry)
    return replace(rebuilt, documents=rules.documents)


def _require_known_column(rules: RuleSet, name: str, formula: str) -> None:
    if name in rules.inputs or name in STANDARD_COLUMNS:
        return
    if any(name in load(other).inputs for other in shipped_ids()):
        return
    hint = suggest(name, rules.inputs, f"its columns are {listed(rules.inputs, 30)}")
    if name in rules.parameters:
        hint = Message("it is a parameter: use ", mention("set", {name: formula}))
    message = f"{rules.id} reads no column {quoted(name)}"
    raise refusal(message, mention("assume", {name: formula}), hint, code="unknown_name")


def _inputs_for(rules: RuleSet, formulas: Mapping[str, Text]) -> dict[Text, model.Input]:
    """The file's inputs, and the standard columns that only the assumptions read."""
    inputs = dict(rules.file.inputs)
    to_visit = [name for name in formulas if name in rules.inputs]
    while to_visit:
        formula = formulas[to_visit.pop(0)]
        for column in STANDARD_COLUMNS:
            is_defined = column in inputs or column in rules.values or column in rules.parameters
            if column in formula and not is_defined:
                inputs[Text.alone(column, _SOURCE)] = _standard_input(column, formula)
                if column in formulas:  # its own assumption may read further columns
                    to_visit.append(column)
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
