"""Refuses at load a window that is too long, before any table is read."""

from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal, localcontext

from regengine.formula.evaluator import Evaluator
from regengine.formula.numbers import EXACT
from regengine.formula.tree import Call, FormulaError, Name, Node
from regengine.formula.units import Value
from regengine.rulefile.ruleset import LONGEST_WINDOW, NamedValue, Parameter


class _Largest(Evaluator[None]):
    """Evaluates with each parameter at its largest. What this misses is refused when it is used."""

    def __init__(
        self, parameters: Mapping[str, Parameter], values: Mapping[str, NamedValue]
    ) -> None:
        super().__init__()
        self.values = values
        self.known: dict[str, Value] = {}
        for name, parameter in parameters.items():
            settings = [each.value for _, table in parameter.periods for each in table.values()]
            if settings and len(set(map(type, settings))) == 1:
                self.known[name] = max(settings)

    def look_up(self, node: Name | Call, scope: None, year: int) -> Value:
        name = node.name if isinstance(node, Name) else ""
        if name not in self.known:
            self.known[name] = self.evaluate(self.values[name].formula.tree, scope, year)
        return self.known[name]


def check_length(
    tree: Node, parameters: Mapping[str, Parameter], values: Mapping[str, NamedValue]
) -> None:
    length: Value = Decimal(0)
    with suppress(LookupError, TypeError, AttributeError), localcontext(EXACT):
        try:
            length = _Largest(parameters, values).evaluate(tree, None, 0)
        except ArithmeticError:
            length = Decimal(-1)
    if isinstance(length, Decimal) and not (
        0 <= length <= LONGEST_WINDOW and length == int(length)
    ):
        message = f"a window's length must be whole, and within the limit of {LONGEST_WINDOW} years"
        raise FormulaError(message, tree.start, tree.end, "check the number, or its parameter")
