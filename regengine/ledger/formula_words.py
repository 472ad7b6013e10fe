"""A part of a formula as a reader would say it, with the rule file's labels for its names."""

from collections.abc import Mapping
from decimal import Decimal

from regengine.formula.numbers import shown
from regengine.formula.tree import Among, Call, Choose, Literal, Logic, Name, Node, Operation
from regengine.formula.units import Unit, Value
from regengine.language import Language
from regengine.rulefile.ruleset import RuleSet

_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "^": 3}


class FormulaWords:
    """Words the formulas of one rule set in one language."""

    def __init__(self, rules: RuleSet, language: Language) -> None:
        self._rules = rules
        self._language = language

    def label(self, name: str) -> str:
        """Returns what the rule file calls a name or a choice."""
        return self._rules.label(name, self._language.code)

    def value(self, value: Value, unit: Unit) -> str:
        """Returns a number with the language's separators, or a yes, a no or a choice."""
        if isinstance(value, bool):
            return self._language.say("yes") if value else self._language.say("no")
        if isinstance(value, str):
            return self.label(value)
        return self._language.digits(shown(value, unit))

    def of(self, node: Node, tests: Mapping[Node, bool]) -> str:
        """Returns the node in words. Of an `if` whose condition is in `tests`, only its branch."""
        say = self._language.say
        node = simplified(node, tests)
        match node:
            case Name():
                return self.label(node.name)
            case Literal():
                return self.value(node.value, node.unit)
            case Operation():
                return self._operation(node, tests)
            case Logic():
                first, second = (self._within(each, 0, tests) for each in (node.left, node.right))
                if node.operator == "and":
                    return say("{first} and {second}", first=first, second=second)
                return say("{first} or {second}", first=first, second=second)
            case Among():
                choices = " / ".join(self.label(word.name) for word in node.words)
                return f"{self.of(node.subject, tests)} {'≠' if node.negated else '='} {choices}"
            case Choose():
                test, then, other = (
                    self.of(each, tests) for each in (node.condition, node.then, node.otherwise)
                )
                return say("({then} if {test}, else {other})", then=then, test=test, other=other)
        assert isinstance(node, Call)
        return self._call(node, tests)

    def _operation(self, node: Operation, tests: Mapping[Node, bool]) -> str:
        if len(node.operands) == 1:
            operand = self._within(node.operands[0], 2, tests)
            if node.operator == "not":
                return self._language.say("not {test}", test=operand)
            return f"-{operand}"
        binding = _BINDING.get(node.operator, 0)
        left = self._within(node.operands[0], binding if binding == 3 else binding - 1, tests)
        right = self._within(node.operands[1], binding, tests)
        return f"{left} {node.operator} {right}"

    def _within(self, node: Node, binding: int, tests: Mapping[Node, bool]) -> str:
        """An operand, in brackets unless it binds more tightly than `binding`."""
        node = simplified(node, tests)
        words = self.of(node, tests)
        is_loose = isinstance(node, Operation) and _BINDING.get(node.operator, 0.5) <= binding
        return f"({words})" if is_loose or isinstance(node, Logic) else words

    def _call(self, node: Call, tests: Mapping[Node, bool]) -> str:
        say = self._language.say
        function = self._function(node.function)
        if node.over:
            figure = self._within(node.arguments[0], 2, {})
            over = self.label(node.over.name)
            words = say(
                "{statistic} of {figure} over {over}", statistic=function, figure=figure, over=over
            )
            if node.where:
                return say("{figure} where {test}", figure=words, test=self.of(node.where, {}))
            return words
        if node.function == "previous" and len(node.arguments) == 1:
            return say("last year's {figure}", figure=self._within(node.arguments[0], 2, {}))
        arguments = [self.of(each, tests) for each in node.arguments]
        if node.target and node.target != self._rules.main_account.name:
            arguments.append(self.label(node.target))
        return f"{function}({'; '.join(dict.fromkeys(arguments))})" if arguments else function

    def _function(self, name: str) -> str:
        say = self._language.say
        names = {
            "mean": say("mean"),
            "sum": say("sum"),
            "sd": say("standard deviation"),
            "population_sd": say("standard deviation"),
            "count": say("number of cases"),
            "opening": say("opening balance"),
            "balance": say("balance"),
            "maximum": say("maximum"),
        }
        return names.get(name, name.replace("_", " "))


def simplified(node: Node, tests: Mapping[Node, bool]) -> Node:
    """Returns the branch of an `if` that was taken, and a product without its factor of 1."""
    if isinstance(node, Choose) and node.condition in tests:
        return simplified(node.then if tests[node.condition] else node.otherwise, tests)
    if isinstance(node, Operation) and node.operator == "*":
        factor = simplified(node.operands[1], tests)
        if isinstance(factor, Literal) and factor.value == Decimal(1):
            return simplified(node.operands[0], tests)
    return node
