"""Formulas that a run supplies for columns which its table lacks."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from regengine.data.experience import STANDARD_COLUMNS
from regengine.errors import refusal, suggest
from regengine.formula.tree import Literal
from regengine.formula.units import MONEY, Level
from regengine.rulefile import model
from regengine.rulefile.builder import build
from regengine.rulefile.loader import load, shipped_ids
from regengine.rulefile.ruleset import RuleSet
from regengine.words import listed, quoted
from regengine.yamlfile.text import SourceText, Text


def with_assumptions(rules: RuleSet, assumptions: Mapping[str, str]) -> RuleSet:
    """An assumption may read the rule set's names and the standard columns.

    It may be for a column that only other rule sets read, so that one set of options serves all.
    """
    if not assumptions:
        return rules
    texts = {}
    for name, formula in assumptions.items():
        whole = SourceText("--assume", f"{name}={formula}")
        texts[name] = Text.at(formula or " ", whole, len(name) + 1, len(whole.text))
        is_known = name in rules.inputs or name in STANDARD_COLUMNS
        if not is_known and not any(name in load(each).inputs for each in shipped_ids()):
            hint = suggest(name, rules.inputs, f"its columns are {listed(rules.inputs, 30)}")
            if name in rules.parameters:
                hint = f"it is a parameter: use --set {name}={formula}"
            raise refusal(
                f"{rules.id} reads no column {quoted(name)}", f"--assume {whole.text}", hint
            )
    inputs = dict(rules.file.inputs)
    wanted = [name for name in texts if name in rules.inputs]
    for name in wanted:
        for column in STANDARD_COLUMNS:
            if column in texts[name] and column not in (*inputs, *rules.values, *rules.parameters):
                inputs[Text.alone(column, "--assume")] = _standard_input(column, texts[name])
                wanted += [column] if column in texts else []
    assumed = build(rules.file.model_copy(update={"inputs": inputs}), texts)
    for each in assumed.inputs.values():
        tree = each.assumed.tree if each.assumed else None
        value = tree.value if isinstance(tree, Literal) else None
        if each.column.unit == MONEY and isinstance(value, Decimal) and 0 < value < 1:
            base = (
                "earned_premium"
                if each.column.level == Level.LINE
                else "sum(earned_premium over lines)"
            )
            hint = f"for a share of premium, write '{each.name}={value}*{base}'"
            raise refusal(f"'{each.name}' is an amount", f"--assume {each.name}={value}", hint)
    return replace(assumed, documents=rules.documents)


def _standard_input(column: str, user: Text) -> model.Input:
    is_premium = column.endswith("_premium") and column != "earned_premium"
    return model.Input.model_construct(
        unit="money",
        per="line",
        description=f"read by the assumption {user.document.text}",
        default=Text.alone("earned_premium", "--assume") if is_premium else None,
    )
